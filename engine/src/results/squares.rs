//! A potential that came from F and D, written as the sum of squares that it is.
//!
//! The sources of the auxiliary fields only propose the squares. These are evaluated afresh and subtracted, and what
//! they leave is written out, so the value does not depend on what was done to the Lagrangian in between.

use super::census::is_potential;
use super::factor_order::in_usual_order;
use super::reduced::Components;
use crate::error::Result;
use crate::evaluate::{Evaluator, Source};
use crate::formula::{Atom, Expr, Item, Node, Product, Setting, Wrap};
use crate::reduce::{Budget, Sum};
use crate::simplify::Modulo;
use crate::superspace::conjugate;
use crate::term::{Coefficient, Index, Name, Term};
use std::collections::{BTreeSet, HashMap};

impl Components {
    /// The squares, and the rest. There are no squares unless they leave fewer terms.
    pub(super) fn with_squares(&self, budget: &Budget) -> (Vec<Product>, Components) {
        match self.tried_squares(budget) {
            Ok(Some(found)) => found,
            // Past the limits, the terms are as right as the squares would be.
            Ok(None) | Err(_) => (Vec::new(), self.clone()),
        }
    }

    fn tried_squares(&self, budget: &Budget) -> Result<Option<(Vec<Product>, Components)>> {
        let (potential, others): (Vec<Term>, Vec<Term>) =
            self.sum.terms().iter().cloned().partition(|term| is_potential(term, &self.scope));
        let present: BTreeSet<Name> =
            potential.iter().flat_map(Term::elementary_symbols).map(|own| own.name()).collect();
        let mut squares: Vec<Product> =
            self.sources.iter().filter_map(|source| self.square(source, &present)).collect();
        if squares.is_empty() {
            return Ok(None);
        }

        // The squares of D come last, as in textbooks.
        squares.sort_by_key(|square| square.items.iter().any(|item| item.power == 2 && item.as_atom().is_none()));
        let no_definitions = HashMap::new();
        let mut evaluator = Evaluator::new(&self.scope, &no_definitions, budget);
        for square in &mut squares {
            if let Some(shorter) = without_epsilons(square) {
                let difference =
                    evaluator.value(&square.clone().into())?.minus(evaluator.value(&shorter.clone().into())?);
                if evaluator.plain(difference, Modulo::Nothing, false)?.sum.is_zero() {
                    *square = shorter;
                }
            }
        }
        let total = evaluator.value(&Expr { terms: squares.clone() })?;

        // A Lagrangian holds them, and a potential their negative.
        for sign in [Coefficient::ONE, Coefficient::integer(-1)] {
            let rest = Sum::sorted(potential.clone()).minus(total.clone().scaled(&sign));
            let rest = evaluator.plain(rest, Modulo::Nothing, false)?.sum;
            if rest.terms().len() < potential.len() {
                for square in &mut squares {
                    square.coefficient = &square.coefficient * &sign;
                }
                let mut reduced = self.clone();
                reduced.sum = Sum::total([Sum::sorted(others), rest]);
                return Ok(Some((squares, reduced)));
            }
        }
        Ok(None)
    }

    /// −b†b/M or −b²/2M, of the part of b that has only scalars which are `present`.
    fn square(&self, source: &Source, present: &BTreeSet<Name>) -> Option<Product> {
        let scope = &self.scope;
        let is_kept = |term: &&Term| {
            let mut fields = term.elementary_symbols().into_iter().filter(|symbol| !symbol.is_constant());
            is_potential(term, scope) && fields.all(|symbol| present.contains(&symbol.name()))
        };
        let mut names: Vec<Index> = Vec::new();
        for index in &source.indices {
            names.push(scope.unused_index(index.space(), index.space().usual_height(), &names));
        }
        // The source of F is the conjugate of ∂P/∂A, and it is that derivative which is written.
        let written =
            |term: &Term| if source.is_real { term.clone() } else { conjugate(term) }.renamed(&source.indices, &names);
        let terms: Vec<Term> = source.terms.iter().filter(is_kept).map(written).collect();
        let mut body = Setting::new(scope, &names).sum(&terms);
        if self.is_one_field(&body) {
            return None;
        }
        for term in &mut body.terms {
            *term = in_usual_order(term, scope);
        }

        let mut square = Setting::new(scope, &[]).sum(&source.reciprocal).into_product();
        square.coefficient = -&square.coefficient;
        if source.is_real {
            square.coefficient = &square.coefficient * &Coefficient::ratio(1, 2);
        }
        self.take_out_common_factor(&mut body, &mut square, source.is_real)?;

        if source.is_real {
            square.items.push(Item { power: 2, ..Item::bracket(Wrap::Plain, body) });
        } else {
            square.items.extend([Item::bracket(Wrap::Conjugate, body.clone()), Item::bracket(Wrap::Plain, body)]);
        }
        Some(square)
    }

    /// The square of m A is a mass term, and stands with the others.
    fn is_one_field(&self, body: &Expr) -> bool {
        let [term] = &body.terms[..] else { return false };
        let fields: Vec<&Item> = term.items.iter().filter(|item| !self.scope.is_constant(item)).collect();
        matches!(fields[..], [field] if field.as_symbol().is_some() && field.power == 1)
    }

    /// The g of ½g²(A*TA + …)², and a number that all terms have up to a sign. `None` if there is no term.
    fn take_out_common_factor(&self, body: &mut Expr, square: &mut Product, is_real: bool) -> Option<()> {
        let first = body.terms.first()?.clone();
        let is_real_constant = |item: &Item| {
            let field = item.as_symbol().and_then(|(name, _)| self.scope.field(name));
            item.indices.is_empty() && field.is_some_and(|field| field.constant && field.real)
        };
        for item in first.items.iter().filter(|item| is_real_constant(item)) {
            if body.terms.iter().all(|term| term.items.contains(item) && term.items.len() > 1) {
                body.terms.iter_mut().for_each(|term| term.items.retain(|own| own != item));
                square.items.push(Item { power: 2 * item.power, ..item.clone() });
            }
        }

        let number = first.coefficient;
        if body.terms.iter().all(|term| term.coefficient == number || term.coefficient == -&number) {
            body.terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.over(&number));
            square.coefficient =
                &(&square.coefficient * &number) * &if is_real { number.clone() } else { number.conjugate() };
        }
        Some(())
    }
}

/// |ε_{rst} X_{st}|² as 2 |X_{st}|². That holds if X is antisymmetric, which the caller has to check.
fn without_epsilons(square: &Product) -> Option<Product> {
    let mut shorter = square.clone();
    let mut size = 0;
    for item in shorter.items.iter_mut().filter(|item| item.power == 1) {
        let Node::Bracket(_, body) = &mut item.node else { continue };
        let [term] = &mut body.terms[..] else { return None };
        let epsilon = term.items.iter().position(|own| own.as_atom() == Some(Atom::InternalEpsilon))?;
        size = term.items.remove(epsilon).indices.len();
    }
    if size < 3 {
        return None;
    }

    // Each order of the contracted indices gives the same.
    for factor in 2..size {
        shorter.coefficient = &shorter.coefficient * &Coefficient::integer(factor as i64);
    }
    Some(shorter)
}
