//! Writes ∂v as v_{mn} where that is possible.
//!
//! The part of ∂_{a…} v_m that is not totally symmetric is a sum of derivatives of v_{am}. Putting those parts
//! in proposes diagrams, and elimination then decides exactly how much of the sum they account for.

use super::eliminate::{Certainty, eliminate, is_potential_gradient};
use super::{Budget, Modulo, Sum, reduce};
use crate::error::Result;
use crate::term::{Coefficient, Head, Symbol, Term};

/// Independent diagrams of one field content, with field strengths, if they read better so.
pub(super) fn with_field_strengths(terms: &[Term], modulo: Modulo, budget: &Budget) -> Result<Option<Vec<Term>>> {
    let gradients = terms.iter().flat_map(|term| &term.factors).filter(|factor| is_potential_gradient(factor));
    let mut potentials: Vec<Symbol> = gradients.filter_map(|factor| factor.head.symbol()).collect();
    potentials.sort_unstable();
    potentials.dedup();
    let mut best: Option<Vec<Term>> = None;
    for potential in potentials {
        let current = best.as_deref().unwrap_or(terms);
        let proposals: Option<Vec<Vec<Term>>> = current.iter().map(|term| proposals(term, potential, budget)).collect();
        let mut pool = current.to_vec();
        for proposal in proposals.unwrap_or_default() {
            pool.extend(
                reduce(&proposal, budget)?.into_terms().into_iter().map(|term| term.scaled(&Coefficient::ZERO)),
            );
        }
        // The sort is stable, so of equal diagrams the one with the coefficient stays.
        pool.sort_by(Term::cmp_diagram);
        pool.dedup_by(|a, b| a.cmp_diagram(b).is_eq());
        if eliminate(&mut pool, modulo, budget)? == Certainty::Independent {
            let found = Sum::sorted(pool).into_terms();
            let bare = |terms: &[Term]| {
                terms.iter().filter(|term| gradient_positions(term, potential).next().is_some()).count()
            };
            if bare(&found) == 0 || bare(&found) < bare(current) && found.len() <= current.len() {
                best = Some(found);
            }
        }
    }
    Ok(best)
}

fn gradient_positions(term: &Term, potential: Symbol) -> impl Iterator<Item = usize> + '_ {
    (0..term.factors.len())
        .filter(move |&at| term.factors[at].head == Head::Vector(potential) && is_potential_gradient(&term.factors[at]))
}

/// The term with each ∂v turned into a field strength, in every way. `None` if there are too many ways.
fn proposals(term: &Term, potential: Symbol, budget: &Budget) -> Option<Vec<Term>> {
    let mut terms = vec![term.clone()];
    for position in gradient_positions(term, potential) {
        let slots = 1..term.factors[position].indices.len();
        if terms.len() * slots.len() > budget.limits.diagrams {
            return None;
        }
        let curl = |(term, slot): (&Term, usize)| {
            let mut term = term.clone();
            term.factors[position].head = Head::Strength(potential);
            term.factors[position].indices.swap(1, slot);
            term
        };
        terms = terms.iter().flat_map(|term| slots.clone().map(move |slot| (term, slot))).map(curl).collect();
    }
    Some(terms)
}
