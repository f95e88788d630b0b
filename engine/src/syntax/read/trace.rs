//! Traces over σ's, colour and flavour. With a bracket of its own, `tr` takes that. Without one it reaches to the end
//! of its matrix product.

use super::cursor::{Checkpoint, Parser};
use super::matrix::link_lines;
use super::open::{Line, Open, Spanned, number, rename};
use super::scripts::Script;
use crate::error::{Error, Place, Result};
use crate::formula::suggest::ADJOINT_INDICES;
use crate::formula::{Atom, Expr, Item, Node, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::Coefficient;

impl Parser<'_> {
    /// After `tr`.
    pub(super) fn trace(&mut self, start: Place) -> Result<Open<Item>> {
        let in_chain = self.in_chain;
        let mut traced = match self.own_bracket(start)? {
            Some(bracket) => bracket,
            None => self.matrix_product(in_chain, start)?,
        };
        traced.value.place = self.since(start);

        if is_one_adjoint_field(&traced.value) {
            let hint = "put a bracket around the whole product that is traced";
            self.warn(start, "this is zero, since the trace is read as ending after a single traceless matrix", hint);
        }
        self.closed(traced, in_chain, start)
    }

    /// The bracket that follows, unless it is only the first factor of the product: a commutator, or the (∇A) of
    /// tr (∇A)†(∇A), whose own trace is zero.
    fn own_bracket(&mut self, start: Place) -> Result<Option<Open<Item>>> {
        if !matches!(self.peek(), Some(Token::Open(_))) || self.commutator_follows() {
            return Ok(None);
        }
        let before = self.checkpoint();
        let bracket = self.argument()?;
        if bracket.lines.is_empty() {
            return Ok(Some(bracket));
        }

        let (has_power, has_more) = self.what_follows(&bracket)?;
        if (has_power || has_more) && is_one_adjoint_field(&bracket.value) {
            self.charge(self.at - before.at)?;
            self.go_back(before);
            return Ok(None);
        }

        if has_power {
            let cause = r"$\mathrm{tr}(X)^n$ is read as a power of the trace, not as the trace of the power";
            self.warn(start, cause, r"write (\mathrm{tr}\,X)^2 or \mathrm{tr}((X)^2)");
        } else if has_more {
            let cause = "the trace is read as ending with its bracket, and not as reaching over the matrices after it";
            self.warn(start, cause, r"write \mathrm{tr}((X) Y), or put the matrix Y before \mathrm{tr}(X)");
        }
        Ok(Some(bracket))
    }

    fn commutator_follows(&self) -> bool {
        let mut depth = 0;
        let mut inside = self.rest().take(self.bracket_length());
        let has_comma = inside.any(|token| {
            depth += token.nesting();
            depth == 1 && token == Token::Comma
        });
        has_comma && matches!(self.peek(), Some(Token::Open(Bracket::Square | Bracket::Curly)))
    }

    /// Whether the bracket has a power, and whether matrices of its kind follow it. Nothing is taken.
    fn what_follows(&mut self, bracket: &Open<Item>) -> Result<(bool, bool)> {
        let before = self.checkpoint();
        let has_power = self.scripts(true, true)?.iter().any(|script| matches!(script, Script::Power(_)));
        let factors = self.factors_up_to_next_trace()?;
        self.charge(self.at - before.at)?;
        self.go_back(before);

        let mut lines = factors.iter().flat_map(|((factor, _), _)| &factor.lines);
        let next = lines.find(|line| bracket.lines.iter().any(|own| own.space == line.space));
        Ok((has_power, next.is_some_and(Line::is_matrix)))
    }

    /// Each with the place to go back to if it is not wanted.
    fn factors_up_to_next_trace(&mut self) -> Result<Vec<(Spanned, Checkpoint)>> {
        let mut factors: Vec<(Spanned, _)> = Vec::new();
        while factors.len() < self.limits.factors {
            let before = self.checkpoint();
            while !factors.is_empty() && self.eat(Token::Times) {}
            let Some(token) = self.peek().filter(|&token| token.starts_factor() && token != Token::Trace) else {
                self.go_back(before);
                break;
            };

            let position = self.at;
            let factor = self.next_factor(token, factors.last().map(|((last, _), _)| &last.value))?;
            factors.push(((factor, position..self.at), before));
        }
        Ok(factors)
    }

    fn matrix_product(&mut self, in_chain: bool, start: Place) -> Result<Open<Item>> {
        let (mut factors, checkpoints): (Vec<Spanned>, Vec<_>) = self.factors_up_to_next_trace()?.into_iter().unzip();
        if factors.is_empty() {
            return Err(self.unexpected("the matrices of the trace"));
        }

        // What lies beyond the trace is read again by the product around it.
        let length = reach(&factors, in_chain);
        if let Some(&first_beyond) = checkpoints.get(length) {
            self.charge(self.at - first_beyond.at)?;
            self.go_back(first_beyond);

            factors.truncate(length);
        }

        let spinors = factors.iter().filter(|(factor, _)| factor.ends.len() == 1).count();
        if in_chain && spinors > 1 {
            let cause = "the spinors in this trace could be contracted with each other, or with the one before it";
            return self.refuse(start, cause, "put a bracket around what is traced");
        }
        let product = self.finish_product(factors, start)?;
        self.wrap(Wrap::Plain, product.map(Expr::from), start)
    }

    /// Joins each row to its column, and the two ends of a chain of σ's.
    fn closed(&mut self, mut traced: Open<Item>, in_chain: bool, start: Place) -> Result<Open<Item>> {
        let is_spinor_matrix = matches!(traced.ends[..], [left, right] if left.space() == right.space());
        let has_lines = !traced.lines.is_empty();
        if traced.is_closed() {
            return self.trace_of_number(traced, start);
        }
        if !traced.lines.iter().all(Line::is_matrix) || !has_lines && !is_spinor_matrix {
            let cause =
                "a trace needs matrices of a group or a flavour, or an even number of σ's and no spinor at its ends";
            return self.refuse(start, cause, r"write \mathrm{tr}(\sigma^m\bar\sigma^n) or \mathrm{tr}(T^a T^b)");
        }
        if has_lines && is_spinor_matrix && in_chain {
            let cause = "the σ's in this trace could be traced too, or belong to the chain around it";
            return self.refuse(start, cause, "put them before the trace");
        }

        if let (true, &[left, right]) = (is_spinor_matrix, &traced.ends[..]) {
            rename(&mut traced.value, left, right.opposite());
            traced.ends.clear();
        }
        for (row, column) in std::mem::take(&mut traced.lines).into_iter().filter_map(|line| line.row.zip(line.column))
        {
            traced = self.close_line(traced, [row, column], column)?;
        }
        Ok(traced)
    }

    /// Where there is no other kind of matrix, a constant is a multiple of the 2 × 2 unit matrix.
    fn trace_of_number(&mut self, traced: Open<Item>, start: Place) -> Result<Open<Item>> {
        let spaces = self.scope.internal_spaces();
        let has_groups = spaces.iter().any(|space| space.group().is_some());
        let has_internal_index = Expr::from(traced.value.clone())
            .all_items()
            .iter()
            .flat_map(|item| &item.indices)
            .any(|index| index.is_internal());
        if !has_groups && !has_internal_index && self.scope.is_constant(&traced.value) {
            if !spaces.is_empty() {
                let cause = r"this is read as a trace over spinors, with $\mathrm{tr}\,1 = 2$, not as one over flavour";
                self.warn(start, cause, r"declare a flavour matrix with its indices, as in Y_{ij} : complex constant");
            }
            return self.bracketed(vec![number(Coefficient::integer(2), start), traced], start);
        }

        let declaration = ADJOINT_INDICES;
        let hint = format!(
            "leave the indices of the matrices out. For colour, declare {declaration}, and then V^a : gauge superfield, \
             coupling g. For flavour, declare Y_{{ij}} : complex constant"
        );
        let error = Error::input(self.since(start), "this is a trace of something that is no matrix", hint);
        Err(if spaces.is_empty() { error.mended_by(declaration.into()) } else { error })
    }
}

/// How many of these factors a trace without a bracket takes: at least one.
fn reach(factors: &[Spanned], in_chain: bool) -> usize {
    let factors: Vec<&Open<Item>> = factors.iter().map(|(factor, _)| factor).collect();
    let first_spinor = factors.iter().take_while(|factor| factor.ends.len() != 1).count();
    let sigmas = factors[..first_spinor].iter().rposition(|factor| factor.ends.len() == 2).map_or(0, |last| last + 1);

    // tr σσ̄ ψχ: a trace that begins with σ's ends before the first spinor.
    let first_matrix = factors.iter().find(|factor| !factor.is_closed());
    let begins_with_sigma = first_matrix.is_some_and(|first| first.ends.len() == 2);
    let available = if begins_with_sigma && !in_chain { first_spinor } else { factors.len() };

    // The longest start that is a matrix. A row that cannot continue it, as in tr TᵃTᵇ A†TᶜA, begins something else.
    let (mut open, mut matrices) = (Vec::new(), 0);
    for (position, factor) in factors[..available].iter().enumerate().filter(|(_, factor)| !factor.lines.is_empty()) {
        let outline = |lines| Open { value: Item::atom(Atom::Delta, Vec::new()), ends: Vec::new(), lines };
        let Ok(linked) = link_lines(&mut [outline(open), outline(factor.lines.clone())]) else { break };
        open = linked;
        if !open.is_empty() && open.iter().all(Line::is_matrix) {
            matrices = position + 1;
        }
    }

    // σ's after the last matrix are traced too, unless they are part of a chain of spinors.
    let leads_to_spinor = !begins_with_sigma && first_spinor < factors.len();
    let sigmas = if matrices > 0 && (in_chain || leads_to_spinor) { 0 } else { sigmas };
    matrices.max(sigmas).max(1)
}

/// Whether each of its terms is a field times a single T, and so has no trace.
fn is_one_adjoint_field(item: &Item) -> bool {
    let is_declared_matrix = |inner: &&Item| {
        inner.as_symbol().is_some()
            && inner.indices.iter().any(|index| index.is_summed() && index.space().has_matrices())
    };
    let whole = Expr::from(item.clone());
    generators(item) == Some(1) && !whole.names().is_empty() && !whole.all_items().iter().any(is_declared_matrix)
}

/// How many T's each term has; `None` if the terms differ in that, or have a function of them.
fn generators(item: &Item) -> Option<usize> {
    let Node::Bracket(wrap, body) = &item.node else { return Some(usize::from(item.as_atom() == Some(Atom::Colour))) };
    let mut counts = body.nonzero_terms().map(|term| term.items.iter().map(generators).sum::<Option<usize>>());
    let Some(first) = counts.next() else { return Some(0) };
    first.filter(|&count| counts.all(|other| other == first) && (count == 0 || wrap.is_additive() && item.power == 1))
}
