//! What a rule is.

use super::Identity;
use crate::term::{Coefficient, Factor, Head, Term};
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// The positions of the factors that a rule matched.
pub(crate) type Site = SmallVec<[usize; 3]>;

/// Is shown each site in turn, and breaks when it has seen enough.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&[usize]) -> ControlFlow<()>;

pub(crate) struct Rule {
    pub identity: Identity,
    /// A quick test that spares most searches.
    pub possible: fn(&Census) -> bool,
    /// Visits every site, the most useful first.
    pub search: fn(&Term, Visit) -> ControlFlow<()>,
    pub action: Action,
}

pub(crate) enum Action {
    Vanish,
    Rewrite(fn(&mut Term, &[usize])),
    /// Gives several terms for one.
    Branch(fn(&Term, &[usize]) -> Vec<Term>),
}

impl Rule {
    pub fn first_site(&self, term: &Term) -> Option<Site> {
        let mut first = None;
        let _ = (self.search)(term, &mut |site| {
            first = Some(Site::from_slice(site));
            ControlFlow::Break(())
        });
        first
    }

    /// Each set of factors that the rule fits, once.
    pub fn sites(&self, term: &Term) -> Vec<Site> {
        let mut sites: Vec<Site> = Vec::new();
        let _ = (self.search)(term, &mut |site| {
            let is_same = |known: &Site| known.len() == site.len() && site.iter().all(|at| known.contains(at));
            if !sites.iter().any(is_same) {
                sites.push(Site::from_slice(site));
            }
            ControlFlow::Continue(())
        });
        sites
    }

    /// The terms whose sum equals this one.
    pub fn apply(&self, mut term: Term, site: &[usize]) -> Vec<Term> {
        match self.action {
            Action::Vanish => Vec::new(),
            Action::Branch(branch) => branch(&term, site),
            Action::Rewrite(rewrite) => {
                rewrite(&mut term, site);
                vec![term]
            }
        }
    }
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
    /// T's, f's and d's.
    pub colours: usize,
    pub internal_epsilons: usize,
    pub diagonals: usize,
    /// Derivatives of functions that have indices.
    pub functions: usize,
}

impl Census {
    pub fn of(term: &Term) -> Self {
        let mut census = Census::default();
        for factor in &term.factors {
            match factor.head {
                Head::Spinor(symbol, _) if symbol.is_theta() => census.thetas += 1,
                Head::Spinor(..) => census.spinors += 1,
                Head::Sigma => census.sigmas += 1,
                Head::Generator => census.generators += 1,
                Head::LeviCivita => census.levi_civitas += 1,
                Head::Eta | Head::Wire | Head::Delta => {
                    census.contracted_metrics += usize::from(factor.indices.iter().any(|index| index.is_summed()));
                }

                Head::Diagonal => census.diagonals += 1,
                Head::InternalEpsilon => census.internal_epsilons += 1,
                Head::Scalar(symbol, _) => census.functions += usize::from(!symbol.is_elementary()),
                other => census.colours += usize::from(other.is_colour()),
            }
        }
        census
    }
}

impl Term {
    /// A copy with `weight` times the commuting factors `with` in place of those at `site`, which commute too.
    pub fn replacing(&self, site: &[usize], weight: &Coefficient, with: impl IntoIterator<Item = Factor>) -> Term {
        let with = with.into_iter();
        let mut factors = Vec::with_capacity(self.factors.len() - site.len() + with.size_hint().0);
        for (position, factor) in self.factors.iter().enumerate() {
            if !site.contains(&position) {
                factors.push(factor.clone());
            }
        }
        factors.extend(with);

        let coefficient = &self.coefficient * weight;
        Term { coefficient, squares: self.squares, scalars: self.scalars.clone(), factors, origin: self.origin }
    }

    pub fn positions(&self, head: Head) -> impl Iterator<Item = usize> + '_ {
        self.factors.iter().enumerate().filter(move |(_, factor)| factor.head == head).map(|(position, _)| position)
    }
}
