//! Integration by parts as a move: (∂f) R ≃ −f ∂R, with ∂R written out factor by factor.

use super::splice::names_in;
use super::{Change, Chosen, Mover};
use crate::error::Result;
use crate::formula::{Atom, Expr, Item, Product};
use crate::rules::Identity;
use crate::simplify::Modulo;
use crate::term::{Height, Space};

impl Mover<'_> {
    /// Takes off the derivative that is selected, or else each one of the chosen factors in turn.
    pub(super) fn by_parts(&self, chosen: &Chosen) -> Result<Vec<Change>> {
        let factors: Vec<&[Item]> = chosen.term.groups().collect();
        let mut derivatives = Vec::new();
        for &factor in &chosen.factors {
            let commutes = |item: &&Item| matches!(item.as_atom(), Some(Atom::Partial | Atom::Box));
            let outermost = factors[factor].iter().take_while(commutes).count();
            let starts_with_other = factors[factor][0].as_atom() == Some(Atom::Nabla)
                || self.is_in_d_term && factors[factor][0].as_atom() == Some(Atom::Covariant);
            derivatives.extend((0..outermost.max(starts_with_other.into())).map(|at| (factor, at)));
        }
        let is_selected = |&(factor, at): &(usize, usize)| self.selection.contains(&factors[factor][at].place);
        if derivatives.iter().any(is_selected) {
            derivatives.retain(is_selected);
        }

        let mut changes = Vec::new();
        for (factor, at) in derivatives {
            let terms = self.moved(chosen.term, factor, at);
            // ∇ of the whole term is a total derivative only if that term is gauge invariant.
            if factors[factor][at].as_atom() == Some(Atom::Nabla) && !self.is_equivalent(chosen.term, &terms)? {
                continue;
            }
            changes.push(Change::of_term(Identity::ByParts, chosen.position, terms).at(&[factor]));
        }
        Ok(changes)
    }

    fn moved(&self, term: &Product, source: usize, at: usize) -> Vec<Product> {
        let mut factors: Vec<Vec<Item>> = term.groups().map(<[Item]>::to_vec).collect();
        let mut derivative = factors[source].remove(at);
        if derivative.as_atom() == Some(Atom::Box) {
            // □ is ∂^m ∂_m, and only one of the two moves.
            let port = self.scope.unused_index(Space::Vector, Height::Lower, &names_in(&term.items));
            factors[source].insert(at, Item::atom(Atom::Partial, vec![port.opposite()]));
            derivative = Item::atom(Atom::Partial, vec![port]);
        }

        let mut terms = Vec::new();
        for target in (0..factors.len()).filter(|&target| target != source) {
            if factors[target].last().is_some_and(|item| self.feels(&derivative, item)) {
                let mut derived = factors.clone();
                derived[target].insert(0, derivative.clone());
                // A 𝒟 passes the factors from the one place to the other.
                let passed = factors[source.min(target)..source.max(target)].concat();
                let mut coefficient = -&term.coefficient;
                coefficient.negate_if(self.scope.anticommutes(&derivative) && self.scope.is_odd_product(&passed));
                terms.push(Product::new(coefficient, derived.concat()));
            }
        }
        terms
    }

    fn is_equivalent(&self, term: &Product, terms: &[Product]) -> Result<bool> {
        let value = |terms: &[Product]| self.calculator.value(&Expr { terms: terms.to_vec() }, self.budget);
        let difference = value(std::slice::from_ref(term))?.minus(value(terms)?);
        self.calculator.evaluator(self.budget).vanishes(difference, Modulo::TotalDerivatives)
    }
}
