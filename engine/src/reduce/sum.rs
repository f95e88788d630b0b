//! Sums of canonical terms.

use super::sort::{add_up, collect_content};
use crate::term::{Coefficient, Order, Term};
use rayon::prelude::*;

/// Below this many terms, starting other threads costs more than it saves.
pub(crate) const PARALLEL: usize = 512;

pub(crate) fn map_in_parallel<A: Sync, B: Send>(items: &[A], map: impl Fn(&A) -> B + Sync + Send) -> Vec<B> {
    if items.len() < PARALLEL { items.iter().map(map).collect() } else { items.par_iter().map(map).collect() }
}

pub(crate) fn any_in_parallel<A: Sync>(items: &[A], wanted: impl Fn(&A) -> bool + Sync + Send) -> bool {
    if items.len() < PARALLEL { items.iter().any(wanted) } else { items.par_iter().any(wanted) }
}

/// Distinct canonical terms with coefficients other than zero, in writing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sum(Vec<Term>);

impl Sum {
    pub const ZERO: Sum = Sum(Vec::new());

    pub fn one() -> Self {
        Sum(vec![Term::one()])
    }

    /// Sorts canonical terms and adds up equal ones.
    pub fn collect(mut terms: Vec<Term>) -> Self {
        if terms.len() < PARALLEL {
            terms.sort_by(Term::cmp_diagram);
            terms.chunk_by_mut(Term::is_same_diagram).for_each(|equal| add_up(equal.iter_mut()));
        } else if terms.par_iter().all(|term| term.cmp_content(&terms[0]).is_eq()) {
            collect_content(&mut terms);
        } else {
            terms.par_sort_by(Term::cmp_content);
            terms.par_chunk_by_mut(|a, b| a.cmp_content(b).is_eq()).for_each(collect_content);
        }
        Self::sorted(terms)
    }

    /// From distinct canonical terms that are in order already.
    pub fn sorted(mut terms: Vec<Term>) -> Self {
        terms.retain(|term| !term.coefficient.is_zero());
        Sum(terms)
    }

    pub fn total(sums: impl IntoIterator<Item = Sum>) -> Self {
        let mut sums: Vec<Sum> = sums.into_iter().filter(|sum| !sum.is_zero()).collect();
        if sums.len() > 1 {
            return Self::collect(sums.into_iter().flat_map(Sum::into_terms).collect());
        }
        sums.pop().unwrap_or(Sum::ZERO)
    }

    pub fn minus(self, other: Sum) -> Self {
        Self::total([self, other.scaled(&Coefficient::integer(-1))])
    }

    pub fn scaled(mut self, by: &Coefficient) -> Self {
        if *by != Coefficient::ONE {
            for term in &mut self.0 {
                term.scale(by);
            }
        }
        Self::sorted(self.0)
    }

    /// The coefficient of 1, θθ, θ̄θ̄ or θθθ̄θ̄.
    pub fn component(mut self, order: Order) -> Self {
        if self.any(|term| term.order() != order) {
            self.0.retain(|term| term.order() == order);
        }
        for term in &mut self.0 {
            term.squares = [false; 2];
        }
        self
    }

    pub fn any(&self, wanted: impl Fn(&Term) -> bool + Sync + Send) -> bool {
        any_in_parallel(&self.0, wanted)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.0
    }
}
