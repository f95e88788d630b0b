//! Derivations that commute with ∂: δ_ξ, a gauge transformation, the derivative by a field.

use super::leibniz::{derivative_terms, each_field, without_curl};
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce_each};
use crate::term::{Factor, Index, Space, Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};

/// A field whatever its derivatives. A and A_i are two.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Species {
    pub symbol: Symbol,
    /// Of its internal indices.
    pub spaces: Vec<Space>,
}

impl Species {
    pub fn of(factor: &Factor) -> Option<Species> {
        Some(Species { symbol: factor.head.symbol()?, spaces: factor.internal().iter().map(|i| i.space()).collect() })
    }

    /// One that has no internal index.
    pub fn plain(symbol: Symbol) -> Species {
        Species { symbol, spaces: Vec::new() }
    }

    pub fn conjugate(&self) -> Species {
        Species { symbol: self.symbol.conjugate_if(true), spaces: self.spaces.clone() }
    }

    /// The fields that these terms depend on, also through functions and composites.
    pub fn all_in(terms: &[Term]) -> BTreeSet<Species> {
        let mut all = Self::with_constants_in(terms);
        all.retain(|species| !species.symbol.is_constant());
        all
    }

    /// The symbols of those, each once.
    pub fn symbols_in(terms: &[Term]) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = Self::all_in(terms).into_iter().map(|species| species.symbol).collect();
        symbols.dedup();
        symbols
    }

    pub fn with_constants_in(terms: &[Term]) -> BTreeSet<Species> {
        let mut all = BTreeSet::new();
        for term in terms {
            let scalars = term.scalars.iter().map(|&(symbol, _)| Species::plain(symbol));
            for species in scalars.chain(term.factors.iter().filter_map(Species::of)) {
                if let Some(derivative) = species.symbol.function() {
                    all.append(&mut Self::with_constants_in(&derivative.values().concat()));
                } else if let Some(composite) = species.symbol.composite() {
                    all.append(&mut Self::with_constants_in(composite.body()));
                } else {
                    all.insert(species);
                }
            }
        }
        all
    }
}

/// What is put in place of a field.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    /// The free indices of `terms` that stand for the field's own, in the field's order.
    pub indices: Vec<Index>,
    pub terms: Vec<Term>,
}

/// Whether a derivation changes sign as it passes a fermion.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Parity {
    Even,
    Odd,
}

/// Applies the derivation from the left. A field that has no rule is not varied.
pub(crate) fn vary(
    terms: &[Term],
    rules: &BTreeMap<Species, Replacement>,
    parity: Parity,
    budget: &Budget,
) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| {
        let mut varied = Vec::new();
        for (mut term, position) in each_field(&terms[n], 0)? {
            let Some(rule) = Species::of(&term.factors[position]).and_then(|species| rules.get(&species)) else {
                continue;
            };
            let passes_odd_number = term.is_odd(0..position);
            term.coefficient.negate_if(parity == Parity::Odd && passes_odd_number);

            for term in without_curl(term, position) {
                for part in &rule.terms {
                    replace(&term, position, part, &rule.indices, &mut varied)?;
                }
            }
        }
        Ok(varied)
    })
}

/// Puts `part`, whose free indices are `own`, in place of the field at `position`, under that field's derivatives.
fn replace(term: &Term, position: usize, part: &Term, own: &[Index], out: &mut Vec<Term>) -> Result<()> {
    let (field, floor) = (&term.factors[position], term.next_serial());

    // From here on `inner` holds one end of contractions whose other end is in `term`.
    let mut inner = Term { factors: part.shifted_factors(floor).collect(), ..part.clone() };
    for index in inner.indices_mut() {
        if let Some(slot) = own.iter().position(|own| own.meets(*index)) {
            *index = field.indices[slot];
        }
    }

    let mut parts = vec![inner];
    for &derivative in field.derivatives() {
        let mut differentiated = Vec::new();
        for part in &parts {
            differentiated.append(&mut derivative_terms(part, derivative, None, floor)?);
        }
        parts = differentiated;
    }

    for part in parts {
        let mut whole = term.clone().scaled(&part.coefficient);
        for &(symbol, power) in &part.scalars {
            whole.raise(symbol, power);
        }
        whole.factors.splice(position..=position, part.factors);
        whole.gather_scalars();
        whole.sum_repeated();
        out.push(whole);
    }
    Ok(())
}
