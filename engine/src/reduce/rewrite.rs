//! Applies the rules until none fits: θ's first, then σ's, then vector tensors, as the paper does.
//!
//! What is left has chains with no σ, one σ or one σ^{mn}, no dotted line between two of them,
//! and at most one Levi-Civita tensor.

use super::{Budget, PARALLEL, Sum};
use crate::error::Result;
use crate::graph::{canonical, canonical_at_a_cost};
use crate::rules::{
    Action, Census, Identity, Rule, Site, colour, diagonal, generator, inverse_metric, levi_civita, metric, sigma,
    theta,
};
use crate::term::Term;
use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

type Rules = &'static [Rule];

/// Rules that give at most one term come first, so a term is as small as it gets before it branches.
const RULES: Rules = &[
    metric::CONTRACT,
    theta::THETA_CUBED,
    theta::THETA_PAIR,
    theta::SPINOR_CUBED,
    theta::SPINOR_PAIR,
    sigma::COMPLETENESS,
    sigma::TRACE_OF_TWO,
    inverse_metric::CANCEL,
    diagonal::JOIN,
    colour::TRACELESS,
    colour::DIMENSION,
    levi_civita::CONTRACTED_PRODUCT,
    generator::EXPAND,
    sigma::THREE,
    levi_civita::PRODUCT,
    sigma::TWO,
    generator::SELF_DUALITY,
    levi_civita::INTERNAL_PRODUCT,
];
const METRIC_STEP: Rules = &[metric::CONTRACT];
const THETA_STEP: Rules = &[metric::CONTRACT, theta::THETA_CUBED, theta::THETA_PAIR];

/// The two ways of writing colour. Each undoes the other, so neither is among `RULES`.
const TO_TRACES: Rules = &[
    metric::CONTRACT,
    inverse_metric::CANCEL,
    diagonal::JOIN,
    colour::TRACELESS,
    colour::DIMENSION,
    colour::NORMALISATION,
    colour::COMPLETENESS,
    colour::AS_TRACES,
    levi_civita::INTERNAL_PRODUCT,
];
const TO_F_AND_D: Rules =
    &[metric::CONTRACT, colour::TRACELESS, colour::DIMENSION, colour::NORMALISATION, colour::PRODUCT];

fn first_match(term: &Term, rules: Rules) -> Option<(&'static Rule, Site)> {
    let census = Census::of(term);
    rules.iter().filter(|rule| (rule.possible)(&census)).find_map(|rule| Some((rule, rule.first_site(term)?)))
}

/// What became of a term under the rules that do not branch.
#[derive(PartialEq)]
enum Settled {
    Vanishes,
    Finished,
    AboutToBranch,
}

fn settle(term: &mut Term, rules: Rules) -> Settled {
    while let Some((rule, site)) = first_match(term, rules) {
        match rule.action {
            Action::Vanish => return Settled::Vanishes,
            Action::Rewrite(rewrite) => rewrite(term, &site),
            Action::Branch(_) => return Settled::AboutToBranch,
        }
    }
    Settled::Finished
}

pub(crate) fn absorb_metrics(mut term: Term) -> Term {
    settle(&mut term, METRIC_STEP);
    term
}

/// The term at the point where the paper classifies it; `None` if it vanishes there.
pub(crate) fn after_theta_step(mut term: Term) -> Option<Term> {
    if settle(&mut term, THETA_STEP) == Settled::Vanishes { None } else { Some(term) }
}

/// Canonical terms: those that no rule fits, and those that are about to branch. They stay in the chunks that they were
/// made in, so that each is moved only once.
#[derive(Default)]
struct Generation {
    finished: Chunks,
    branching: Chunks,
}

#[derive(Default)]
struct Chunks(SmallVec<[Vec<Term>; 1]>);

impl Chunks {
    fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    fn collected(mut self) -> Sum {
        if self.0.len() == 1 {
            return Sum::collect(self.0.swap_remove(0));
        }
        let mut all = Vec::with_capacity(self.len());
        for mut chunk in self.0 {
            all.append(&mut chunk);
        }
        Sum::collect(all)
    }
}

impl Generation {
    /// The terms that `make` gives for each of `0..count`, settled, on as many threads as pay.
    fn from<I: IntoIterator<Item = Term>>(
        count: usize,
        rules: Rules,
        budget: &Budget,
        make: impl Fn(usize) -> Result<I> + Sync,
    ) -> Result<Self> {
        const CHUNK: usize = 128;
        let held = AtomicUsize::new(0);
        let run = |chunk: usize| {
            let made = (chunk * CHUNK..count.min((chunk + 1) * CHUNK)).map(&make);
            let generation = Generation::settled(made, rules, budget)?;
            let made = generation.finished.len() + generation.branching.len();
            budget.hold(held.fetch_add(made, Relaxed) + made)?;
            Ok(generation)
        };
        if count <= CHUNK {
            return run(0);
        }

        let chunks = 0..count.div_ceil(CHUNK);
        let chunks: Vec<Generation> = if count < PARALLEL {
            chunks.map(run).collect::<Result<_>>()
        } else {
            chunks.into_par_iter().map(run).collect()
        }?;

        let mut all = Generation::default();
        for chunk in chunks {
            all.finished.0.extend(chunk.finished.0);
            all.branching.0.extend(chunk.branching.0);
        }
        Ok(all)
    }

    fn settled<I: IntoIterator<Item = Term>>(
        made: impl Iterator<Item = Result<I>>,
        rules: Rules,
        budget: &Budget,
    ) -> Result<Self> {
        /// Threads share one count of work, so each adds to it only now and then.
        const UNREPORTED: u64 = 10_000;
        let (mut finished, mut branching) = (Vec::new(), Vec::new());
        let mut work = 0;
        for terms in made {
            for mut term in terms? {
                work += budget.cost(&term)?;
                if work > UNREPORTED {
                    budget.spend(std::mem::take(&mut work))?;
                }

                let kept = match settle(&mut term, rules) {
                    Settled::Vanishes => continue,
                    Settled::Finished => &mut finished,
                    Settled::AboutToBranch => {
                        budget.hold(levi_civita::terms_of_product(&term))?;
                        &mut branching
                    }
                };
                if let Some(term) = canonical_at_a_cost(term, &mut work) {
                    kept.push(term);
                }
            }
        }
        budget.spend(work)?;
        Ok(Generation { finished: Chunks(smallvec![finished]), branching: Chunks(smallvec![branching]) })
    }
}

/// About the least that these terms can give. Long rows of σ's may cancel each other in part, as those of an
/// anticommutator do, so each further one is taken to spare four σ's.
fn fewest_terms(parents: &[Term]) -> u128 {
    let sizes: Vec<u128> = parents.iter().map(sigma::terms_of_row).filter(|&size| size > 0).collect();
    let Some(largest) = sizes.iter().max() else { return 0 };

    largest / 36u128.saturating_pow(sizes.len() as u32 - 1)
}

/// Equal terms are collected before each branching, so a long chain of like σ's stays small.
fn rewrite<I: IntoIterator<Item = Term>>(
    count: usize,
    rules: Rules,
    budget: &Budget,
    make: impl Fn(usize) -> Result<I> + Sync,
) -> Result<Sum> {
    let Generation { mut finished, mut branching } = Generation::from(count, rules, budget, make)?;
    let mut is_first = true;
    while branching.len() > 0 {
        let parents = branching.collected();
        if std::mem::take(&mut is_first) {
            budget.foresee(fewest_terms(parents.terms()))?;
        }

        let next = Generation::from(parents.terms().len(), rules, budget, |n| {
            let parent = &parents.terms()[n];
            match first_match(parent, rules) {
                Some((Rule { action: Action::Branch(branch), .. }, site)) => Ok(branch(parent, &site)),
                _ => unreachable!("relabelling a term does not change which rule fits it first"),
            }
        })?;

        finished.0.extend(next.finished.0);
        branching = next.branching;
        budget.hold(finished.len() + branching.len())?;
    }
    Ok(finished.collected())
}

/// Reduces the terms that `make` gives for each of `0..count`.
pub(crate) fn reduce_each<I: IntoIterator<Item = Term>>(
    count: usize,
    budget: &Budget,
    make: impl Fn(usize) -> Result<I> + Sync,
) -> Result<Sum> {
    rewrite(count, RULES, budget, make)
}

pub(crate) fn reduce(terms: &[Term], budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| Ok([terms[n].clone()]))
}

/// Reduced terms with no f, no d, and no adjoint line between two T's.
pub(crate) fn with_traces(terms: &[Term], budget: &Budget) -> Result<Sum> {
    rewrite(terms.len(), TO_TRACES, budget, |n| Ok([terms[n].clone()]))
}

/// Reduced terms with no product of two T's.
pub(crate) fn with_f_and_d(terms: &[Term], budget: &Budget) -> Result<Sum> {
    rewrite(terms.len(), TO_F_AND_D, budget, |n| Ok([terms[n].clone()]))
}

/// One use of one rule.
pub(crate) struct Rewriting {
    pub identity: Identity,
    pub before: Term,
    pub site: Site,
    pub after: Vec<Term>,
}

/// Reduces one term by the same rules in the same order, and keeps every step.
pub(crate) fn reduce_recording(term: Term, steps: &mut Vec<Rewriting>, budget: &Budget) -> Result<Sum> {
    let mut open = vec![term];
    let mut finished = Vec::new();
    while let Some(before) = open.pop() {
        budget.record(steps.len())?;
        budget.spend(budget.cost(&before)?)?;

        if let Some((rule, site)) = first_match(&before, RULES) {
            // Absorbing a δ or η is part of the step that made it.
            let after: Vec<Term> = rule.apply(before.clone(), &site).into_iter().map(absorb_metrics).collect();
            open.extend(after.iter().rev().cloned());
            steps.push(Rewriting { identity: rule.identity, before, site, after });
        } else if let Some(term) = canonical(before.clone()) {
            finished.push(term);
        } else {
            steps.push(Rewriting { identity: Identity::Symmetry, before, site: Site::new(), after: Vec::new() });
        }
    }
    Ok(Sum::collect(finished))
}
