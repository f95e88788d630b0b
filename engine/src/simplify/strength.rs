//! Writes ∂v as the curl v_{mn} where that is possible.
//!
//! The part of ∂_{a…} v_m that is not totally symmetric is a sum of derivatives of v_{am}. Putting those parts
//! in proposes diagrams, and elimination then decides exactly how much of the sum they account for.

use super::blocks::Key;
use super::eliminate::{Certainty, eliminate, pool};
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce};
use crate::term::{Head, Space, Symbol, Term};
use std::collections::BTreeSet;

/// Independent diagrams of one block, with curls, if they read better so.
pub(super) fn with_field_strengths(
    terms: &[Term],
    by_parts: Option<&Key>,
    without_curls: &[Symbol],
    budget: &Budget,
) -> Result<Option<Vec<Term>>> {
    let gradients = terms.iter().flat_map(|term| &term.factors).filter(|factor| factor.is_potential_gradient());
    // A component with a Lorentz index of its superfield has no curl that could be written.
    let gradients = gradients.filter(|factor| factor.internal().iter().all(|index| index.space() != Space::Carried));
    let potentials: BTreeSet<Symbol> = gradients.filter_map(|factor| factor.head.symbol()).collect();

    let mut best: Option<Vec<Term>> = None;
    for potential in potentials.into_iter().filter(|potential| !without_curls.contains(potential)) {
        let current = best.as_deref().unwrap_or(terms);
        let Some(ways) = current.iter().map(|term| with_curls(term, potential, budget)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let mut proposals = Vec::new();
        for way in ways {
            proposals.append(&mut reduce(&way, budget)?.into_terms());
        }

        let mut pool = pool(current, proposals);
        if eliminate(&mut pool, by_parts, budget)? != Certainty::Independent {
            continue;
        }
        let found = Sum::sorted(pool).into_terms();
        let bare = |terms: &[Term]| terms.iter().filter(|term| gradients_of(term, potential).next().is_some()).count();
        let has_fewer_bare_and_is_no_longer = bare(&found) < bare(current) && found.len() <= current.len();
        if bare(&found) == 0 || has_fewer_bare_and_is_no_longer {
            best = Some(found);
        }
    }
    Ok(best)
}

fn gradients_of(term: &Term, potential: Symbol) -> impl Iterator<Item = usize> + '_ {
    (0..term.factors.len()).filter(move |&at| {
        term.factors[at].head.symbol() == Some(potential) && term.factors[at].is_potential_gradient()
    })
}

/// The term with each ∂v turned into a curl, in every way. `None` if there are too many ways.
fn with_curls(term: &Term, potential: Symbol, budget: &Budget) -> Option<Vec<Term>> {
    let mut terms = vec![term.clone()];
    for position in gradients_of(term, potential) {
        let gradient = &term.factors[position];
        let (_, slots) = gradient.head.field()?;
        let derivatives = gradient.internal_slots().end..gradient.indices.len();
        if terms.len() * derivatives.len() > budget.limits.diagrams {
            return None;
        }

        let mut curled = Vec::new();
        for term in &terms {
            for slot in derivatives.clone() {
                let mut term = term.clone();
                let curl = &mut term.factors[position];
                curl.head = Head::Curl(potential, slots);
                curl.indices[1..=slot].rotate_right(1);
                curled.push(term);
            }
        }
        terms = curled;
    }
    Some(terms)
}
