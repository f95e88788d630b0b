//! Makes terms with different constants choose the same representatives up to total derivatives.
//!
//! Elimination keeps the simplest of the diagrams that a block holds, so a A□F + b ∂A·∂F would stay as it is. If both
//! blocks are offered both diagrams, it becomes (b − a) ∂A·∂F, and a coefficient can be read off.

use super::blocks::{Grouping, Key};
use super::eliminate::pool;
use crate::error::Result;
use crate::reduce::{Budget, reduce};
use crate::superspace::one_step_by_parts;
use crate::term::{Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};

type Constants = Vec<(Symbol, i32)>;

/// Terms with the same fields, and the same constants among their factors, such as y_{ijk} or ξ.
#[derive(Default)]
struct Kin {
    /// Without their plain constants.
    diagrams: Vec<Term>,
    constants: BTreeSet<Constants>,
}

/// The terms, and with coefficient zero the diagrams that they are offered.
pub(super) fn with_shared_diagrams(terms: Vec<Term>, grouping: &Grouping, budget: &Budget) -> Result<Vec<Term>> {
    if !terms.iter().flat_map(Term::symbols).any(|symbol| symbol.is_constant() && !symbol.is_theta()) {
        return Ok(terms);
    }

    let mut families: BTreeMap<Key, BTreeMap<Vec<Symbol>, Kin>> = BTreeMap::new();
    for term in &terms {
        let (constants, fields) = term.constants_and_fields();
        let tensors = term.factors.iter().filter_map(|factor| factor.head.symbol()).filter(|own| own.is_constant());
        let family = families.entry(grouping.key(term).without_constants()).or_default();
        let kin = family.entry(tensors.collect()).or_default();
        kin.diagrams.push(Term { scalars: fields.to_vec(), ..term.diagram() });
        kin.constants.insert(constants.to_vec());
    }

    let mut offers = Vec::new();
    for family in families.into_values() {
        let has_other_tensors = family.len() > 1;
        for Kin { diagrams, constants } in family.into_values() {
            // A diagram cannot be lent to another tensor. But each can be offered all ways to share its derivatives.
            let mut diagrams = pool(&[], diagrams);
            if has_other_tensors {
                diagrams = with_derivatives_moved(diagrams, budget)?;
            }

            let is_small = diagrams.len().saturating_mul(constants.len()) <= budget.limits.diagrams;
            for own in constants.iter().filter(|_| is_small) {
                let scalars = Term { scalars: own.clone(), ..Term::one() };
                offers.extend(diagrams.iter().map(|diagram| diagram.times_plain(&scalars)));
            }
        }
    }
    Ok(pool(&terms, offers))
}

/// All diagrams that integrating these by parts leads to. If those are many, or have functions, only these.
fn with_derivatives_moved(diagrams: Vec<Term>, budget: &Budget) -> Result<Vec<Term>> {
    const MOST: usize = 100;
    if diagrams.iter().flat_map(Term::symbols).any(|symbol| !symbol.is_elementary()) {
        return Ok(diagrams);
    }

    let mut all = diagrams.clone();
    while all.len() <= MOST {
        let mut reached = Vec::new();
        for term in &all {
            for moved in one_step_by_parts(&term.diagram())? {
                reached.append(&mut reduce(&[moved], budget)?.into_terms());
            }
        }

        let more = pool(&all, reached);
        if more.len() == all.len() {
            return Ok(all);
        }
        all = more;
    }
    Ok(diagrams)
}
