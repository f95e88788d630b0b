//! An infinitesimal gauge transformation: δφ = R(Λ)φ and δv_m = R(Λ)v_m − ∂_mΛ, under which ∇φ changes as φ does.

use super::action::{Gauge, potential_symbol};
use crate::error::Result;
use crate::formula::Multiplet;
use crate::reduce::Sum;
use crate::superspace::{Parity, Replacement, Species, vary};
use crate::term::{Factor, Head, Index, Slots, Symmetry, Term};
use std::collections::BTreeMap;

impl Gauge<'_> {
    pub fn transformation(&self, terms: &[Term]) -> Result<Sum> {
        let mut rules = BTreeMap::new();
        for species in Species::all_in(terms) {
            let field = self.scope.generic_factor(species.symbol, &species.spaces);
            let indices = field.indices.to_vec();
            let mut varied = self.rotations(&Term { factors: vec![field], ..Term::one() }, 0, 0, &parameter);

            // A potential has its vector index first, and then its adjoint one.
            if let Some(gauging) = self.scope.gauging_of(species.symbol.name()) {
                let mut gradient = parameter(gauging, &indices[1..]).negated();
                gradient.factors[0].indices.push(indices[0]);
                varied.push(gradient);
            }
            rules.insert(species, Replacement { indices, terms: varied });
        }
        vary(terms, &rules, Parity::Even, self.budget)
    }
}

/// Λ, a real scalar field that no formula can hold.
fn parameter(gauging: &Multiplet, adjoint: &[Index]) -> Term {
    // A probe is a new field, here real and commuting. The first one is taken: it is the δv of the field equations.
    let scalar = potential_symbol(gauging).probe().probe();
    let head = Head::Scalar(scalar, Slots::new(adjoint, Symmetry::None));
    Term { factors: vec![Factor::new(head, adjoint)], ..Term::one() }
}
