//! The order of the stages.

use super::blocks::{Grouping, Key};
use super::colour::{has_colour, refuse_unknown_sizes, with_textbook_colour};
use super::constants::with_shared_diagrams;
use super::denominators::{cancel, has_denominator};
use super::eliminate::{Certainty, eliminate};
use super::goal::{Change, Doubt, Goal, Modulo, Simplified};
use super::strength::with_field_strengths;
use crate::error::Result;
use crate::functions::rationalised;
use crate::reduce::{Budget, Limits, PARALLEL, Sum, with_traces};
use crate::rules::Identity;
use crate::term::{Coefficient, Factor, Term};
use rayon::prelude::*;

/// Whether it has no function and no internal index. A sum of such terms needs only [`polynomial`].
pub(crate) fn is_plain(term: &Term) -> bool {
    !term.has_compound_scalar() && !term.indices().any(|index| index.is_internal())
}

pub(super) fn polynomial(sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    relations(sum, false, goal, budget)
}

/// Finds every relation that holds with each root, logarithm, exponential and K⁻¹ taken as a variable of its own.
pub(super) fn as_independent(mut sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    refuse_unknown_sizes(sum.terms())?;
    let mut changes = Vec::new();
    let mut note = |identity, before: &Sum, after: &Sum| {
        if goal.records && before != after {
            changes.push(Change { identity, before: before.terms().to_vec(), after: after.terms().to_vec() });
        }
    };

    if sum.any(has_denominator) {
        let cancelled = cancel(rationalised(sum.clone(), budget)?.into_terms(), budget)?;
        note(Identity::Cancel, &sum, &cancelled);
        sum = cancelled;
    }

    let has_denominators = sum.any(has_denominator);
    let mut simplified = if sum.any(has_colour) {
        // The way through the traces and back is shown as one step.
        let mut simplified =
            relations(with_traces(sum.terms(), budget)?, has_denominators, Goal { records: false, ..goal }, budget)?;
        simplified.sum = with_textbook_colour(simplified.sum, sum.terms(), goal.modulo, budget)?;
        note(if goal.modulo == Modulo::Nothing { Identity::Colour } else { Identity::ByParts }, &sum, &simplified.sum);
        simplified
    } else {
        relations(sum, has_denominators, goal, budget)?
    };

    simplified.changes.splice(0..0, changes);
    Ok(simplified)
}

/// Whether a polynomial counts as zero. Its value at one point tells that, with no search for the relations among its
/// terms. `None` for any other sum, and for one that is too large.
pub(crate) fn polynomial_vanishes(sum: &Sum, goal: Goal, budget: &Budget) -> Result<Option<bool>> {
    let is_constrained = goal.constraints.is_some() || goal.fixed_sizes.is_some_and(|fixed| !fixed.is_empty());
    if is_constrained || sum.any(|term| term.symbols().any(|symbol| !symbol.is_elementary())) {
        return Ok(None);
    }
    refuse_unknown_sizes(sum.terms())?;
    let traced = if sum.any(has_colour) { with_traces(sum.terms(), budget)? } else { sum.clone() };
    let budget = &budget.with_limits(Limits { diagrams: 0, ..budget.limits });

    if goal.modulo == Modulo::TotalDerivatives {
        let left = relations(traced, false, goal, budget)?;
        return Ok(Some(left.sum.is_zero()).filter(|&is_zero| is_zero || left.doubt.is_none()));
    }

    // The smallest diagrams are the quickest to show that it is not zero.
    let mut terms = traced.into_terms();
    let mut contents: Vec<&mut [Term]> = terms.chunk_by_mut(|a, b| a.cmp_content(b).is_eq()).collect();
    contents.sort_by_key(|content| content[0].factors.len());
    for content in contents {
        if eliminate(content, None, budget)? == Certainty::Undecided {
            return Ok(None);
        }
        if content.iter().any(|term| !term.coefficient.is_zero()) {
            return Ok(Some(false));
        }
    }
    Ok(Some(true))
}

/// First the exact relations, and then those up to total derivatives.
fn relations(sum: Sum, has_denominators: bool, goal: Goal, budget: &Budget) -> Result<Simplified> {
    let exact = Goal { modulo: Modulo::Nothing, ..goal };
    let mut simplified = if has_denominators { by_key(sum, exact, budget)? } else { by_content(sum, exact, budget)? };

    if goal.modulo == Modulo::TotalDerivatives {
        let earlier = simplified.changes;
        simplified = by_key(simplified.sum, goal, budget)?;
        simplified.changes.splice(0..0, earlier);
    }
    Ok(simplified)
}

/// For polynomials, whose blocks are their contents. These are neighbours in a sum, and are changed where they stand.
fn by_content(sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    let mut terms = sum.into_terms();
    let related = |a: &Term, b: &Term| a.cmp_content(b).is_eq();
    let run = |so_far: Outcome, block: &mut [Term]| Ok(so_far.followed_by(simplify_block(block, None, goal, budget)?));
    let is_one_content = matches!(&terms[..], [first, .., last] if related(first, last));
    let mut outcome = if is_one_content {
        run(Outcome::NOTHING, &mut terms)?
    } else if terms.len() < PARALLEL {
        terms.chunk_by_mut(related).try_fold(Outcome::NOTHING, run)?
    } else {
        let shares = terms.par_chunk_by_mut(related).try_fold(|| Outcome::NOTHING, run);
        shares.try_reduce(|| Outcome::NOTHING, |first, second| Ok(first.followed_by(second)))?
    };

    if outcome.added.is_empty() {
        return Ok(outcome.with(Sum::sorted(terms)));
    }
    terms.append(&mut outcome.added);
    Ok(outcome.with(Sum::collect(terms)))
}

fn by_key(sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    let is_large = sum.terms().len() >= PARALLEL;
    let grouping = Grouping::of(sum.terms());
    let mut terms = sum.into_terms();
    if goal.modulo == Modulo::TotalDerivatives {
        terms = with_shared_diagrams(terms, &grouping, budget)?;
    }
    let mut blocks = Vec::from_iter(grouping.blocks(terms));
    let run = |(key, block): &mut (Key, Vec<Term>)| {
        let by_parts = if goal.modulo == Modulo::TotalDerivatives { Some(&*key) } else { None };
        simplify_block(block, by_parts, goal, budget)
    };
    let outcomes: Vec<Outcome> = if is_large {
        blocks.par_iter_mut().map(run).collect::<Result<_>>()
    } else {
        blocks.iter_mut().map(run).collect()
    }?;

    let mut outcome = outcomes.into_iter().fold(Outcome::NOTHING, Outcome::followed_by);
    let terms = blocks.into_iter().flat_map(|(_, block)| block).chain(std::mem::take(&mut outcome.added));
    Ok(outcome.with(Sum::collect(terms.collect())))
}

/// What became of some blocks of terms, beyond new coefficients.
struct Outcome {
    /// That of the least certain block.
    certainty: Certainty,
    /// Whether one block alone shows that the sum is not zero.
    survives: bool,
    added: Vec<Term>,
    changes: Vec<Change>,
}

impl Outcome {
    const NOTHING: Outcome =
        Outcome { certainty: Certainty::Independent, survives: false, added: Vec::new(), changes: Vec::new() };

    fn followed_by(mut self, mut next: Outcome) -> Self {
        self.added.append(&mut next.added);
        self.changes.append(&mut next.changes);
        Outcome { certainty: self.certainty.min(next.certainty), survives: self.survives || next.survives, ..self }
    }

    fn with(self, sum: Sum) -> Simplified {
        let minimal = self.certainty == Certainty::Independent;
        let doubt = if minimal || self.survives { None } else { Some(Doubt::TooLarge) };
        Simplified { sum, minimal, doubt, changes: self.changes }
    }
}

fn simplify_block(block: &mut [Term], by_parts: Option<&Key>, goal: Goal, budget: &Budget) -> Result<Outcome> {
    let present =
        |terms: &[Term]| -> Vec<Term> { terms.iter().filter(|term| !term.coefficient.is_zero()).cloned().collect() };
    let named = |exact: Identity| if by_parts.is_some() { Identity::ByParts } else { exact };

    let before = if goal.records { block.to_vec() } else { Vec::new() };
    let certainty = eliminate(block, by_parts, budget)?;
    let survives = certainty != Certainty::Undecided && block.iter().any(|term| !term.coefficient.is_zero());
    let mut outcome = Outcome { certainty, survives, ..Outcome::NOTHING };
    if goal.records && before != block {
        outcome.changes.push(Change {
            identity: named(Identity::LinearRelation),
            before: present(&before),
            after: present(block),
        });
    }

    let has_gradient = |term: &Term| term.factors.iter().any(Factor::is_potential_gradient);
    if certainty == Certainty::Independent && block.iter().any(has_gradient) {
        let before = present(block);
        if let Some(after) = with_field_strengths(&before, by_parts, goal.without_curls, budget)? {
            for term in block {
                term.coefficient = Coefficient::ZERO;
            }
            if goal.records {
                outcome.changes.push(Change { identity: named(Identity::FieldStrength), before, after: after.clone() });
            }
            outcome.added = after;
        }
    }
    Ok(outcome)
}
