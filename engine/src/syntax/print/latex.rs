//! Writes LaTeX that compiles with amsmath and amssymb, and reads back as an equal expression.

use super::implicit::{Chain, find_chain, group_length};
use super::number::{sign, write_coefficient};
use super::spacer::{Piece, Spacer};
use super::spelling::{separate, write_scripts, write_superscript};
use crate::formula::{Atom, Choice, Defined, Expr, Item, Node, Parameter, Product, Scope, Statement, Wrap};
use crate::term::{Coefficient, Height, Index, Name, Space};
use std::fmt::Write;

/// Writes formulas, with the names of a [`Scope`].
#[derive(Clone, Copy, Debug)]
pub struct Printer<'a> {
    pub(super) scope: &'a Scope,
    pub(super) explicit: bool,
    pub(super) moduli: bool,
    pub(super) fractions: bool,
    /// Whether it writes a commutator that is a link of a chain, whose one spinor then shows no index.
    pub(super) in_chain: bool,
}

/// Whether an item's spinor indices are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Legs {
    Shown,
    /// With the space of the index by which the chain enters it, unless it is the chain's first spinor.
    Hidden(Option<Space>),
}

pub(super) const AUXILIARY: Name = Name::of('D');

impl<'a> Printer<'a> {
    /// Leaves out the spinor indices of chains in standard order.
    pub fn new(scope: &'a Scope) -> Self {
        Printer { scope, explicit: false, moduli: false, fractions: false, in_chain: false }
    }

    /// Whether to write every index.
    pub fn explicit(self, explicit: bool) -> Self {
        Printer { explicit, ..self }
    }

    /// On one line.
    pub fn statement(&self, statement: &Statement) -> String {
        let formula = match statement {
            Statement::Declaration(declaration) => return self.declaration(&declaration.declared),
            Statement::Formula(formula) => formula,
        };

        let mut out = String::new();
        if let Some(defined) = &formula.defines {
            out.push_str(&self.defined(defined));
            out.push_str(" := ");
        }
        self.write_sum(&mut out, &formula.first);
        for (relation, side) in &formula.relations {
            let _ = write!(out, " {} ", relation.latex());
            self.write_sum(&mut out, side);
        }
        out
    }

    /// On one line.
    pub fn expr(&self, expr: &Expr) -> String {
        let mut out = String::new();
        self.write_sum(&mut out, expr);
        out
    }

    /// The left side of `:=`.
    #[doc(hidden)]
    pub fn defined(&self, defined: &Defined) -> String {
        self.expr(&defined.expr()) + &Self::parameters(&defined.parameters)
    }

    /// In their bracket, if there are any.
    #[doc(hidden)]
    pub fn parameters(parameters: &[Parameter]) -> String {
        let spelled = |own: &Parameter| format!("{}{}", if own.barred { r"\bar " } else { "" }, own.name);
        let list: Vec<String> = parameters.iter().map(spelled).collect();
        if list.is_empty() { String::new() } else { format!("({})", list.join(", ")) }
    }

    /// Writes (X)†(X) as |X|², and μμ* as |μ|².
    #[doc(hidden)]
    pub fn with_moduli(self) -> Self {
        Printer { moduli: true, ..self }
    }

    /// Whether to write negative powers below a line, and the power of a root as a fraction.
    #[doc(hidden)]
    pub fn with_fractions(self, fractions: bool) -> Self {
        Printer { fractions, ..self }
    }

    /// |μ|², if these items start with a constant and its conjugate, in either order and to the same power.
    #[doc(hidden)]
    pub fn modulus_of_constant(&self, items: &[Item]) -> Option<String> {
        let [first, second, ..] = items else { return None };
        let ((name, is_barred), other) = (first.as_symbol()?, second.as_symbol()?);
        let is_number = self.scope.is_constant(first) && first.indices.is_empty() && second.indices.is_empty();
        let is_pair = other == (name, !is_barred) && first.power == second.power && first.power > 0;
        if !is_number || !is_pair {
            return None;
        }
        let power = 2 * i64::from(first.power);
        Some(if power < 10 { format!("|{name}|^{power}") } else { format!("|{name}|^{{{power}}}") })
    }

    /// |X|², if these items start with (X)†(X) or are those of a constant.
    fn modulus(&self, items: &[Item]) -> Option<String> {
        if !self.moduli {
            return None;
        }
        if let Some(modulus) = self.modulus_of_constant(items) {
            return Some(modulus);
        }
        let [
            first @ Item { node: Node::Bracket(Wrap::Conjugate, own), .. },
            second @ Item { node: Node::Bracket(Wrap::Plain, body), .. },
            ..,
        ] = items
        else {
            return None;
        };
        let is_plain =
            (first.power, second.power) == (1, 1) && body.free_indices().iter().all(|index| index.is_internal());
        if is_plain {
            let text = self.expr(body);
            if !text.contains('|') && text == self.expr(own) { Some(format!("|{text}|^2")) } else { None }
        } else {
            None
        }
    }

    /// One term of a sum, with its sign: `-x` or `x` if it is the `first`, else `- x` or `+ x`.
    pub fn term(&self, product: &Product, first: bool) -> String {
        let mut out = String::new();
        self.write_product(&mut out, product, first);
        out
    }

    /// A symbol with only the indices that it is given.
    pub(crate) fn bare(&self, item: &Item) -> String {
        self.explicit(true).expr(&item.clone().into())
    }

    pub(super) fn write_sum(&self, out: &mut String, expr: &Expr) {
        if expr.terms.is_empty() {
            out.push('0');
        }
        for (position, term) in expr.terms.iter().enumerate() {
            if position > 0 {
                out.push(' ');
            }
            self.write_product(out, term, position == 0);
        }
    }

    pub(super) fn write_product(&self, out: &mut String, product: &Product, first: bool) {
        if self.fractions
            && let Some(fraction) = self.fraction(product)
        {
            out.push_str(sign(&product.coefficient, first));
            out.push_str(&fraction.latex);
            let rest = (0..product.items.len()).filter(|at| !fraction.items.contains(at));
            let rest: Vec<Item> = rest.map(|at| product.items[at].clone()).collect();
            return self.write_items(out, &rest, &mut Spacer::AfterSingle);
        }

        write_coefficient(out, &product.coefficient, first, product.items.is_empty());
        match &product.items[..] {
            [item @ Item { node: Node::Bracket(..), .. }] if product.coefficient == Coefficient::ONE => {
                self.write_bracket(out, item, true);
            }
            items => self.write_items(out, items, &mut Spacer::AtStart),
        }
    }

    fn write_items(&self, out: &mut String, mut items: &[Item], spacer: &mut Spacer) {
        while !items.is_empty() {
            if let Some(modulus) = self.modulus(items) {
                spacer.before(out, false);
                out.push_str(&modulus);
                items = &items[2..];
                continue;
            }

            let piece = self.first_piece(items);
            spacer.around(out, &piece);
            self.write_piece(out, items, &piece);
            // Or else a bracket after it would be read as its arguments.
            if let [last, Item { node: Node::Bracket(..), .. }, ..] = &items[piece.length - 1..]
                && let Some((name, _)) = last.as_symbol()
            {
                out.push_str(&Self::parameters(self.scope.parameters(name)));
            }
            items = &items[piece.length..];
        }
    }

    pub(super) fn first_piece(&self, items: &[Item]) -> Piece {
        let chain = if self.explicit { None } else { find_chain(items) };
        let length = chain.as_ref().map_or_else(|| group_length(items), |chain| chain.length);
        let precedes_bracket = matches!(
            items,
            [Item { node: Node::Atom(Atom::Function(_)), .. }, Item { node: Node::Bracket(Wrap::Plain, _), .. }, ..]
        );
        Piece { chain, length, precedes_bracket }
    }

    /// The piece that `items` start with.
    pub(super) fn write_piece(&self, out: &mut String, items: &[Item], piece: &Piece) {
        match &piece.chain {
            Some(chain) => self.write_chain(out, items, chain),
            None => {
                self.write_run(out, items, piece.length, if self.in_chain { Legs::Hidden(None) } else { Legs::Shown })
            }
        }
    }

    fn write_chain(&self, out: &mut String, items: &[Item], chain: &Chain) {
        let ends: Vec<Index> = chain.entry.into_iter().chain(chain.exit).collect();
        let is_trace = matches!(ends[..], [entry, exit] if exit.is_leading() && entry == exit.opposite());
        if is_trace {
            out.push_str(r"\mathrm{tr}");
        }
        if !ends.is_empty() {
            out.push('(');
        }

        self.write_run(out, items, chain.length, Legs::Hidden(chain.entry.map(Index::space)));

        if !ends.is_empty() {
            out.push(')');
        }
        if !is_trace {
            write_scripts(out, None, "", &ends);
        }
    }

    /// The first `length` items, with no space between them.
    fn write_run(&self, out: &mut String, items: &[Item], length: usize, mut legs: Legs) {
        let mut at = 0;
        while at < length {
            let (item, start) = (&items[at], out.len());
            let Node::Atom(atom) = item.node else {
                let in_chain = legs != Legs::Shown && matches!(item.node, Node::Bracket(Wrap::Commutator, _));
                Printer { in_chain, ..*self }.write_bracket(out, item, false);
                if let Some(leg) = item.open_indices().into_iter().find(|index| in_chain && index.is_spinor()) {
                    legs = Legs::Hidden(Some(leg.space()));
                }
                at += 1;
                continue;
            };

            let own_legs = if atom.is_operator() { Legs::Shown } else { legs };
            let has_shorthand = !self.explicit && self.scope.conventions().option(Choice::DerivativeSquare) == 0;
            if has_shorthand && is_square_of_operator(&items[at..length]) {
                self.write_atom(out, item, atom, Legs::Hidden(None));
                out.push_str("^2");
                at += 1;
            } else if self.needs_bracket(items, at) {
                out.push('(');
                self.write_atom(out, &Item { power: 1, ..item.clone() }, atom, own_legs);
                out.push(')');
                write_superscript(out, "", item.power);
            } else {
                self.write_atom(out, item, atom, own_legs);
            }
            separate(out, start);
            at += 1;

            if let Legs::Hidden(entry) = own_legs {
                let last_leg = item.indices.iter().rev().find(|index| index.is_spinor()).map(|index| index.space());
                legs = Legs::Hidden(if atom == Atom::Sigma { entry.map(Space::conjugate) } else { last_leg });
            }
        }
    }

    /// Whether this atom would be refused or misread without a bracket.
    fn needs_bracket(&self, items: &[Item], at: usize) -> bool {
        let (item, rest) = (&items[at], &items[at + 1..]);
        if item.power == 0 || item.power != 1 && !item.indices.is_empty() {
            return true;
        }
        let Some((name, _)) = item.as_symbol().filter(|_| !rest.is_empty()) else { return false };

        // ∂ m A is hardly ever meant as (∂m) A.
        let operator = at.checked_sub(1).and_then(|before| items[before].as_atom()).filter(|atom| atom.is_operator());
        if let Some(operator) = operator
            && self.scope.field(name).is_some_and(|field| field.constant)
        {
            return name != Name::of('θ') || !operator.acts_on_theta();
        }

        // D² Φ and D D Φ would be the operator.
        if name != AUXILIARY || !item.indices.is_empty() {
            return false;
        }
        match item.power {
            1 => rest[0].as_symbol() == Some((AUXILIARY, false)),
            2 => self.could_follow_operator(rest),
            _ => false,
        }
    }

    fn could_follow_operator(&self, items: &[Item]) -> bool {
        if find_chain(items).is_some_and(|chain| chain.entry.or(chain.exit).is_some()) {
            return true;
        }
        let is_derivative = |item: &&Item| matches!(item.as_atom(), Some(Atom::Partial | Atom::Box | Atom::Nabla));
        match items.iter().find(|item| !is_derivative(item)).map(|item| (item.as_atom(), item.power)) {
            None => false,
            Some((Some(Atom::Symbol { name, .. }), power)) => {
                power == 0 || name == AUXILIARY || self.scope.signature(name).is_some_and(|own| own.composite)
            }
            Some((Some(atom), _)) => atom.is_operator(),
            Some((None, _)) => true,
        }
    }
}

/// 𝒟^α 𝒟_α, and the same of 𝒟̄, Q and Q̄.
fn is_square_of_operator(items: &[Item]) -> bool {
    let [first, second, ..] = items else { return false };
    let is_spinor_derivative = matches!(first.as_atom(), Some(Atom::Covariant | Atom::Supercharge));
    let contracts =
        matches!((&first.indices[..], &second.indices[..]), ([a], [b]) if a.is_leading() && *b == a.opposite());
    is_spinor_derivative && first.node == second.node && contracts
}

/// Whether both spinor indices of a σ are up, so that it is σ̄.
pub(super) fn is_raised(item: &Item) -> bool {
    item.indices.iter().filter(|index| index.is_spinor()).all(|leg| leg.height() == Height::Upper)
}
