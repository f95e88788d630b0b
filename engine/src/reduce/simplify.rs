//! The last stage: from distinct diagrams to independent ones.

use super::eliminate::{Certainty, eliminate, is_potential_gradient};
use super::strength::with_field_strengths;
use super::sum::PARALLEL;
use super::{Budget, Modulo, Sum};
use crate::error::Result;
use crate::rules::Identity;
use crate::term::{Coefficient, Term};
use rayon::prelude::*;

#[derive(Clone, Debug)]
pub(crate) struct Simplified {
    pub sum: Sum,
    /// Whether the terms are known to be linearly independent.
    pub minimal: bool,
    /// Whether it is known if the sum is zero.
    pub decided: bool,
    /// Each set of diagrams that changed, before and after, if that was asked for.
    pub changes: Vec<Change>,
}

pub(crate) type Change = (Identity, Vec<Term>, Vec<Term>);

pub(crate) fn simplify(sum: Sum, modulo: Modulo, record: bool, budget: &Budget) -> Result<Simplified> {
    let mut simplified = pass(sum.into_terms(), Modulo::Nothing, record, budget)?;
    if modulo == Modulo::TotalDerivatives {
        let mut terms = simplified.sum.into_terms();
        terms.sort_by_cached_key(Term::field_content);
        let changes = simplified.changes;
        simplified = pass(terms, modulo, record, budget)?;
        simplified.changes.splice(0..0, changes);
    }
    Ok(simplified)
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
    fn of_nothing() -> Self {
        Outcome { certainty: Certainty::Independent, survives: false, added: Vec::new(), changes: Vec::new() }
    }

    fn followed_by(mut self, mut next: Outcome) -> Self {
        self.added.append(&mut next.added);
        self.changes.append(&mut next.changes);
        Outcome { certainty: self.certainty.min(next.certainty), survives: self.survives || next.survives, ..self }
    }
}

/// `terms` are sorted so that those which can be related are neighbours.
fn pass(mut terms: Vec<Term>, modulo: Modulo, record: bool, budget: &Budget) -> Result<Simplified> {
    let related = |a: &Term, b: &Term| match modulo {
        Modulo::Nothing => a.cmp_content(b).is_eq(),
        Modulo::TotalDerivatives => a.field_content() == b.field_content(),
    };
    let run =
        |so_far: Outcome, block: &mut [Term]| Ok(so_far.followed_by(simplify_block(block, modulo, record, budget)?));
    let outcome: Result<Outcome> = if terms.len() < PARALLEL {
        terms.chunk_by_mut(related).try_fold(Outcome::of_nothing(), run)
    } else {
        let shares = terms.par_chunk_by_mut(related).try_fold(Outcome::of_nothing, run);
        shares.try_reduce(Outcome::of_nothing, |first, second| Ok(first.followed_by(second)))
    };
    let Outcome { certainty, survives, added, changes } = outcome?;
    let (minimal, sorted) = (certainty == Certainty::Independent, modulo == Modulo::Nothing && added.is_empty());
    terms.extend(added);
    let sum = if sorted { Sum::sorted(terms) } else { Sum::collect(terms) };
    Ok(Simplified { sum, minimal, decided: minimal || survives, changes })
}

fn simplify_block(block: &mut [Term], modulo: Modulo, record: bool, budget: &Budget) -> Result<Outcome> {
    let present =
        |terms: &[Term]| -> Vec<Term> { terms.iter().filter(|term| !term.coefficient.is_zero()).cloned().collect() };
    let before = record.then(|| block.to_vec());
    let certainty = eliminate(block, modulo, budget)?;
    let survives = certainty != Certainty::Undecided && block.iter().any(|term| !term.coefficient.is_zero());
    let mut outcome = Outcome { certainty, survives, added: Vec::new(), changes: Vec::new() };
    let identity = |exact| if modulo == Modulo::Nothing { exact } else { Identity::ByParts };
    if let Some(before) = before.filter(|before| before != block) {
        outcome.changes.push((identity(Identity::LinearRelation), before, present(block)));
    }
    if outcome.certainty == Certainty::Independent
        && block.iter().any(|term| term.factors.iter().any(is_potential_gradient))
    {
        let before = present(block);
        if let Some(after) = with_field_strengths(&before, modulo, budget)? {
            block.iter_mut().for_each(|term| term.coefficient = Coefficient::ZERO);
            outcome.changes.extend(record.then(|| (identity(Identity::FieldStrength), before, after.clone())));
            outcome.added = after;
        }
    }
    Ok(outcome)
}
