//! Applies the rules until none fits: θ's first, then σ's, then vector tensors, as the paper does.
//!
//! What is left has chains with no σ, one σ or one σ^{mn}, no dotted line between two of them,
//! and at most one Levi-Civita tensor.

use super::sum::PARALLEL;
use super::{Budget, Sum};
use crate::error::Result;
use crate::graph::canonical;
use crate::rules::{Action, Census, Identity, Rule, Site, generator, levi_civita, metric, sigma, theta};
use crate::term::Term;
use rayon::prelude::*;

/// Rules that give at most one term come first, so a term is as small as it gets before it branches.
const RULES: &[Rule] = &[
    metric::CONTRACT,
    theta::THETA_CUBED,
    theta::THETA_PAIR,
    theta::SPINOR_CUBED,
    theta::SPINOR_PAIR,
    sigma::COMPLETENESS,
    sigma::TRACE_OF_TWO,
    levi_civita::CONTRACTED_PRODUCT,
    generator::EXPAND,
    sigma::THREE,
    levi_civita::PRODUCT,
    sigma::TWO,
    generator::SELF_DUALITY,
];
const METRIC_STEP: usize = 1;
const THETA_STEP: usize = 3;

fn first_match(term: &Term, rules: &'static [Rule]) -> Option<(&'static Rule, Site)> {
    let census = Census::of(term);
    rules.iter().filter(|rule| (rule.possible)(&census)).find_map(|rule| Some((rule, (rule.find)(term)?)))
}

/// Applies rules up to the first that branches. Returns whether one does, or `None` if the term vanishes.
fn settle(term: &mut Term, rules: &'static [Rule]) -> Option<bool> {
    while let Some((rule, site)) = first_match(term, rules) {
        match rule.action {
            Action::Vanish => return None,
            Action::Rewrite(apply) => apply(term, &site),
            Action::Branch(_) => return Some(true),
        }
    }
    Some(false)
}

fn step(mut term: Term, rule: &Rule, site: &[usize]) -> Vec<Term> {
    match rule.action {
        Action::Vanish => Vec::new(),
        Action::Branch(apply) => apply(&term, site),
        Action::Rewrite(apply) => {
            apply(&mut term, site);
            vec![term]
        }
    }
}

pub(crate) fn absorb_metrics(mut term: Term) -> Term {
    settle(&mut term, &RULES[..METRIC_STEP]);
    term
}

/// The term at the point where the paper classifies it.
pub(crate) fn after_theta_step(mut term: Term) -> Option<Term> {
    settle(&mut term, &RULES[..THETA_STEP]).map(|_| term)
}

/// Canonical terms: those that no rule fits, and those that are about to branch.
#[derive(Default)]
struct Generation {
    finished: Vec<Term>,
    branching: Vec<Term>,
}

impl Generation {
    /// The terms that `make` gives for each of `0..count`, settled, on as many threads as pay.
    fn from<I: IntoIterator<Item = Term>>(
        count: usize,
        budget: &Budget,
        make: impl Fn(usize) -> I + Sync,
    ) -> Result<Self> {
        const CHUNK: usize = 128;
        let held = std::sync::atomic::AtomicUsize::new(0);
        let run = |chunk: usize| {
            let mut generation = Generation::default();
            let mut work = 0;
            for mut term in (chunk * CHUNK..count.min((chunk + 1) * CHUNK)).flat_map(&make) {
                work += budget.cost(&term)?;
                if work > 10_000 {
                    budget.spend(std::mem::take(&mut work))?;
                }
                let Some(branches) = settle(&mut term, RULES) else { continue };
                if branches { &mut generation.branching } else { &mut generation.finished }.extend(canonical(term));
            }
            let made = generation.finished.len() + generation.branching.len();
            budget.hold(held.fetch_add(made, std::sync::atomic::Ordering::Relaxed) + made)?;
            budget.spend(work).map(|()| generation)
        };
        let chunks = 0..count.div_ceil(CHUNK);
        let chunks: Result<Vec<Generation>> =
            if count < PARALLEL { chunks.map(run).collect() } else { chunks.into_par_iter().map(run).collect() };
        let mut all = Generation::default();
        all.finished.reserve(held.into_inner());
        for mut chunk in chunks? {
            all.finished.append(&mut chunk.finished);
            all.branching.append(&mut chunk.branching);
        }
        Ok(all)
    }
}

/// Reduces the terms that `make` gives for each of `0..count`. Equal terms are collected before each
/// branching, so a long chain of like σ's stays small.
pub(crate) fn reduce_each<I: IntoIterator<Item = Term>>(
    count: usize,
    budget: &Budget,
    make: impl Fn(usize) -> I + Sync,
) -> Result<Sum> {
    let Generation { mut finished, mut branching } = Generation::from(count, budget, make)?;
    while !branching.is_empty() {
        let parents = Sum::collect(branching);
        let mut next = Generation::from(parents.terms().len(), budget, |n| {
            let term = parents.terms()[n].clone();
            match first_match(&term, RULES) {
                Some((rule, site)) => step(term, rule, &site),
                None => vec![term],
            }
        })?;
        finished.append(&mut next.finished);
        branching = next.branching;
        budget.hold(finished.len() + branching.len())?;
    }
    Ok(Sum::collect(finished))
}

pub(crate) fn reduce(terms: &[Term], budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| [terms[n].clone()])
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
    let (mut open, mut finished) = (vec![term], Vec::new());
    while let Some(before) = open.pop() {
        budget.record(steps.len())?;
        budget.spend(budget.cost(&before)?)?;
        if let Some((rule, site)) = first_match(&before, RULES) {
            let after = step(before.clone(), rule, &site);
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
