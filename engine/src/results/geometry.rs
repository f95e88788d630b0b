//! A sigma model written with Γ, 𝒟ψ and R.
//!
//! A term such as K_{ij k̄ l̄} ψψ ψ̄ψ̄ only proposes its covariant form. What that form adds is evaluated and subtracted,
//! and the form is taken if this leaves fewer terms. So the value never depends on the model being covariant.

use super::reduced::Components;
use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::formula::{Atom, Derivatives, Expr, Function, FunctionForm, Item, Kahler, Meaning, Multiplet, Product};
use crate::formula::{Scope, Setting, Wrap};
use crate::reduce::{Budget, Sum};
use crate::term::{Coefficient, Height, Index, Orders, Term};
use std::collections::HashMap;

/// Each proposal costs a simplification.
const MOST_TERMS: usize = 100;

impl Components {
    /// What is left, and those of its terms that stand for their [covariant form](covariant_form).
    pub(super) fn with_geometry(self, budget: &Budget) -> (Components, Vec<Term>) {
        let has_function = |term: &Term| term.symbols().any(|symbol| symbol.function().is_some());
        if self.derivatives != Derivatives::Partial
            || self.sum.terms().len() > MOST_TERMS
            || !self.sum.any(has_function)
        {
            return (self, Vec::new());
        }
        match self.tried_geometry(budget) {
            Ok((sum, covariant)) => (Components { sum, ..self }, covariant),
            // Past the limits, the terms are as right as their covariant form would be.
            Err(_) => (self, Vec::new()),
        }
    }

    fn tried_geometry(&self, budget: &Budget) -> Result<(Sum, Vec<Term>)> {
        let (scope, no_definitions) = (&self.scope, HashMap::new());
        let mut evaluator = Evaluator::new(scope, &no_definitions, budget);
        let (mut sum, mut covariant) = (self.sum.clone(), Vec::new());

        for term in self.sum.terms() {
            let written = Setting::new(scope, &[]).product(term);
            let proposed = covariant_form(&written, scope);
            if proposed == written {
                continue;
            }

            // All proposals together have one budget.
            let proposed = Expr::from(proposed);
            scope.validate([&proposed])?;
            let added = evaluator.sum(&proposed, Orders::ALL)?.minus(Sum::sorted(vec![term.clone()]));
            let rest = evaluator.plain(sum.clone().minus(added), self.modulo, false)?.sum;
            let is_kept = |own: &Term| {
                rest.terms().iter().any(|far| far.is_same_diagram(own) && far.coefficient == own.coefficient)
            };
            if rest.terms().len() < sum.terms().len() && is_kept(term) && covariant.iter().all(is_kept) {
                covariant.push(term.clone());
                sum = rest;
            }
        }
        Ok((sum, covariant))
    }
}

/// With 𝒟ψ for ∂ψ, R for K_{ij k̄ l̄}, and P_{ij} − Γ^k_{ij} P_k for P_{ij}.
pub(super) fn covariant_form(term: &Product, scope: &Scope) -> Product {
    let (mut covariant, mut taken) = (term.clone(), term.open_indices());
    for (at, item) in term.items.iter().enumerate() {
        let next = term.items.get(at + 1).and_then(|next| scope.coordinate(next));
        if item.as_atom() == Some(Atom::Partial) && next.is_some_and(|(_, position)| position == Multiplet::FERMION) {
            covariant.items[at] = Item::atom(Atom::KahlerNabla, item.indices.clone());
        }

        let Some((function, kahler)) = with_potential(item, scope) else { continue };
        if function == kahler.function(FunctionForm::Lowest, [2, 2]) {
            let curvature = kahler.function(FunctionForm::Curvature, [2, 2]);
            covariant.items[at] = Item::atom(Atom::Function(curvature), item.indices.clone());
        } else if let [i, j] = item.indices[..]
            && function.orders[0] == 2
            && is_holomorphic(function, kahler, scope)
        {
            let k = scope.unused_index(kahler.space, Height::Lower, &taken);
            taken.push(k);
            let mut gradient = function;
            gradient.orders[0] = 1;
            let turned =
                vec![kahler.connection(function.barred, [k, i, j]), Item::atom(Atom::Function(gradient), vec![k])];
            let terms = vec![
                Product::new(Coefficient::ONE, vec![item.clone()]),
                Product::new(Coefficient::integer(-1), turned),
            ];
            covariant.items[at] = Item::bracket(Wrap::Plain, Expr { terms });
        }
    }
    covariant
}

/// A function, and the potential that goes with its indices.
fn with_potential(item: &Item, scope: &Scope) -> Option<(Function, Kahler)> {
    let Atom::Function(function) = item.as_atom()? else { return None };
    Some((function, scope.kahler_with_letters(item.indices.first()?.space())?))
}

/// Whether it depends on the A_i of this sigma model alone.
fn is_holomorphic(function: Function, kahler: Kahler, scope: &Scope) -> bool {
    let Some(Meaning::Function(declared)) = scope.meaning(function.name) else { return false };
    matches!(&declared.arguments[..], [only] if only.lowest == kahler.scalar && !only.barred)
}

/// With Γ^i_{jk} for each (K⁻¹)^{i l̄} K_{jk l̄}, and likewise for its conjugate.
pub(super) fn with_connections(mut term: Product, scope: &Scope) -> Product {
    while let Some((inverse, third, connection)) = next_connection(&term.items, scope) {
        term.items[inverse] = connection;
        term.items.remove(third);
    }
    term
}

/// The positions of the inverse metric and of the third derivative, and the Γ that they are.
fn next_connection(items: &[Item], scope: &Scope) -> Option<(usize, usize, Item)> {
    for (at, inverse) in items.iter().enumerate() {
        let Some((function, kahler)) = with_potential(inverse, scope) else { continue };
        if function != kahler.function(FunctionForm::InverseMetric, [1, 1]) {
            continue;
        }

        let is_derivative =
            |item: &Item, orders| item.as_atom() == Some(Atom::Function(kahler.function(FunctionForm::Lowest, orders)));
        let [i, i_bar]: [Index; 2] = [inverse.indices[0], inverse.indices[1]];
        for (third, item) in items.iter().enumerate() {
            match item.indices[..] {
                [j, k, l] if is_derivative(item, [2, 1]) && l.meets(i_bar) => {
                    return Some((at, third, kahler.connection(false, [i, j, k])));
                }
                [l, j, k] if is_derivative(item, [1, 2]) && l.meets(i) => {
                    return Some((at, third, kahler.connection(true, [i_bar, j, k])));
                }
                _ => {}
            }
        }
    }
    None
}
