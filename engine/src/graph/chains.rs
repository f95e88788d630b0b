//! The solid lines of a term: open chains and closed loops.

use crate::term::{Chirality, Index, Term};
use smallvec::SmallVec;

/// Factors joined by spinor indices, in the order that they are written.
pub(crate) struct Chain {
    /// Each factor's position, with the leg by which the chain goes on to the right.
    pub links: SmallVec<[(usize, Option<Index>); 4]>,
    pub closed: bool,
}

/// What a chain can begin with, from the most natural to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    /// (σ^m ξ̄)_α, (σ̄^m ξ)^α̇
    FreeIndex(Chirality),
    /// ψ σ^m χ̄
    Spinor(Chirality),
    /// (σ^m ξ̄)^α
    MovedFreeIndex,
    /// tr(σ σ̄ …)
    Loop(Chirality),
}

impl Start {
    /// For a factor that is entered by `entry` and left by `exit`.
    fn of(entry: Option<Index>, exit: Index) -> Start {
        match entry {
            None => Start::Spinor(exit.chirality()),
            Some(entry) if entry.is_summed() => Start::Loop(entry.chirality()),
            Some(free) if free.is_leading() => Start::MovedFreeIndex,
            Some(free) => Start::FreeIndex(free.chirality()),
        }
    }
}

/// Every factor that has a spinor index is in exactly one chain, which reads as a textbook writes it.
pub(crate) fn chains(term: &Term) -> SmallVec<[Chain; 4]> {
    let mut starts: SmallVec<[(Start, usize, Index); 16]> = SmallVec::new();
    for (position, factor) in term.factors.iter().enumerate() {
        for &exit in factor.legs() {
            starts.push((Start::of(factor.other_leg(exit), exit), position, exit));
        }
    }
    starts.sort_by_key(|&(start, ..)| start);

    let mut found: SmallVec<[Chain; 4]> = SmallVec::new();
    for (_, position, exit) in starts {
        let is_used = found.iter().flat_map(|chain| &chain.links).any(|&(used, _)| used == position);
        if !is_used {
            found.push(walk(term, position, exit));
        }
    }
    found.sort_by_key(|chain| chain.links.iter().map(|&(at, _)| at).min());
    found
}

fn walk(term: &Term, start: usize, first_exit: Index) -> Chain {
    let mut links = SmallVec::new();
    let (mut position, mut exit) = (start, Some(first_exit));
    loop {
        links.push((position, exit));
        let Some(leg) = exit else { return Chain { links, closed: false } };
        let Some(next) = term.across(leg) else { return Chain { links, closed: false } };
        if next == start {
            return Chain { links, closed: true };
        }
        position = next;
        exit = term.factors[next].other_leg(leg.opposite());
    }
}
