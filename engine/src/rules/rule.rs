//! What a rule is.

use super::Identity;
use crate::term::{Coefficient, Factor, Head, Term};
use smallvec::SmallVec;

/// The positions of the factors that a rule matched.
pub(crate) type Site = SmallVec<[usize; 3]>;

pub(crate) struct Rule {
    pub identity: Identity,
    /// A quick test that spares most searches.
    pub possible: fn(&Census) -> bool,
    pub find: fn(&Term) -> Option<Site>,
    pub action: Action,
}

pub(crate) enum Action {
    Vanish,
    Rewrite(fn(&mut Term, &[usize])),
    /// Gives several terms for one.
    Branch(fn(&Term, &[usize]) -> Vec<Term>),
}

/// How many factors of each sort a term has.
#[derive(Default)]
pub(crate) struct Census {
    pub thetas: usize,
    pub spinors: usize,
    pub sigmas: usize,
    pub generators: usize,
    pub levi_civitas: usize,
    /// η's, δ's and spinor ε's that have a summed index.
    pub contracted_metrics: usize,
}

impl Census {
    pub fn of(term: &Term) -> Self {
        let mut census = Census::default();
        for factor in &term.factors {
            match factor.head {
                Head::Spinor(symbol) if symbol.is_theta() => census.thetas += 1,
                Head::Spinor(_) => census.spinors += 1,
                Head::Sigma => census.sigmas += 1,
                Head::Generator => census.generators += 1,
                Head::LeviCivita => census.levi_civitas += 1,
                Head::Eta | Head::Wire => {
                    census.contracted_metrics += usize::from(factor.indices.iter().any(|index| index.is_summed()));
                }
                _ => {}
            }
        }
        census
    }
}

impl Term {
    /// A copy with `weight` times the commuting factors `with` in place of those at `site`.
    pub(super) fn replacing(
        &self,
        site: &[usize],
        weight: &Coefficient,
        with: impl IntoIterator<Item = Factor>,
    ) -> Term {
        let with = with.into_iter();
        let mut factors = Vec::with_capacity(self.factors.len() - site.len() + with.size_hint().0);
        let kept = self.factors.iter().enumerate().filter(|(position, _)| !site.contains(position));
        factors.extend(kept.map(|(_, factor)| factor.clone()));
        factors.extend(with);
        Term { coefficient: &self.coefficient * weight, squares: self.squares, scalars: self.scalars.clone(), factors }
    }

    pub(super) fn positions(&self, head: Head) -> impl Iterator<Item = usize> + '_ {
        self.factors.iter().enumerate().filter(move |(_, factor)| factor.head == head).map(|(position, _)| position)
    }
}
