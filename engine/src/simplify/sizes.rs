//! After N → 3 the indices of SU(N) that are left take three values, so the identities of SU(3) hold among them.
//!
//! They are turned into indices of such a group while the sum is simplified, and back afterwards. An N that is written,
//! or that a closed loop gives, stays a symbol: only the substitution itself replaces that.

use super::colour::has_closed_loop;
use super::goal::FixedSizes;
use super::normal_form::compounds;
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce, with_traces};
use crate::superspace::Species;
use crate::term::{GaugeGroup, Index, Letter, Size, Space, Tag, Term};

/// Each space, and the one that stands in for it.
pub(super) struct StandIns(Vec<(Space, Space)>);

impl StandIns {
    pub fn new(terms: &[Term], fixed: &FixedSizes) -> Self {
        let mut spaces: Vec<Space> = terms.iter().flat_map(Term::indices).map(Index::space).collect();
        spaces.sort_unstable();
        spaces.dedup();

        // The argument of a function has indices of its own, which would no longer meet the others.
        let is_enclosed = |size: Size| {
            let compound: Vec<Term> =
                compounds(terms).into_iter().map(|(symbol, power)| Term::power(symbol, power)).collect();
            let spaces = Species::with_constants_in(&compound).into_iter().flat_map(|species| species.spaces);
            spaces.into_iter().any(|space| space.size() == Some(size))
        };

        let mut pairs: Vec<(Space, Space)> = Vec::new();
        for &(size, number) in fixed {
            let has_one_value = fixed.iter().filter(|(other, _)| *other == size).count() == 1;
            if !has_one_value || is_enclosed(size) {
                continue;
            }

            for &space in spaces.iter().filter(|space| space.size() == Some(size)) {
                if pairs.iter().any(|&(known, _)| known == space) {
                    continue;
                }
                let is_free = |new: Space| !spaces.contains(&new) && pairs.iter().all(|&(_, taken)| taken != new);
                pairs.append(&mut stand_ins(space, number, is_free));
            }
        }
        StandIns(pairs)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn put_in(&self, sum: Sum, budget: &Budget) -> Result<Sum> {
        let (loops, mut terms): (Vec<Term>, Vec<Term>) = sum.into_terms().into_iter().partition(has_closed_loop);
        terms.append(&mut with_traces(&loops, budget)?.into_terms());
        reduce(&exchanged(terms, self.0.iter().copied()), budget)
    }

    pub fn take_out(&self, terms: Vec<Term>, budget: &Budget) -> Result<Sum> {
        reduce(&exchanged(terms, self.0.iter().map(|&(space, stand_in)| (stand_in, space))), budget)
    }
}

fn exchanged(mut terms: Vec<Term>, pairs: impl Iterator<Item = (Space, Space)> + Clone) -> Vec<Term> {
    for index in terms.iter_mut().flat_map(Term::indices_mut) {
        if let Some((_, new)) = pairs.clone().find(|(old, _)| *old == index.space()) {
            *index = index.in_space(new);
        }
    }
    terms
}

/// For a group, both its spaces, since traces bring in fundamental indices where there were only adjoint ones.
fn stand_ins(space: Space, number: u8, is_free: impl Fn(Space) -> bool) -> Vec<(Space, Space)> {
    let size = Size::Number(number);
    let Some(group) = space.group() else {
        // Flavour has no generators, so the fundamental index of any unused group serves for it.
        return Vec::from_iter(unused_group(size, is_free).map(|own| (space, Space::Fundamental(own))));
    };

    match unused_group(size, is_free) {
        Some(own) if number > 1 => {
            vec![(Space::Fundamental(group), Space::Fundamental(own)), (Space::Adjoint(group), Space::Adjoint(own))]
        }
        Some(_) | None => Vec::new(),
    }
}

fn unused_group(size: Size, is_free: impl Fn(Space) -> bool) -> Option<GaugeGroup> {
    let mut groups = Letter::all().map(|letter| GaugeGroup { size, tag: Some(Tag::Letter(letter)) });
    groups.find(|&group| is_free(Space::Fundamental(group)) && is_free(Space::Adjoint(group)))
}
