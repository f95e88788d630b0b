//! The solid lines of a term: open chains and closed loops.

use crate::term::{Index, IndexKind, Term};
use smallvec::SmallVec;

/// Factors joined by spinor indices, in the order that they are written.
pub(crate) struct Chain {
    /// Each factor's position, with the leg by which the chain goes on to the right.
    pub links: SmallVec<[(usize, Option<Index>); 4]>,
    pub closed: bool,
}

/// Every factor that has a spinor index is in exactly one chain.
pub(crate) fn chains(term: &Term) -> SmallVec<[Chain; 4]> {
    let mut found: SmallVec<[Chain; 4]> = SmallVec::new();
    let mut starts: SmallVec<[(u8, usize, Index); 16]> = SmallVec::new();
    for (position, factor) in term.factors.iter().enumerate() {
        starts
            .extend(factor.legs().iter().map(|&exit| (start_preference(factor.other_leg(exit), exit), position, exit)));
    }
    // Ends are tried from the most natural start on, so each chain reads as a textbook writes it.
    starts.sort_by_key(|&(preference, ..)| preference);
    for (_, position, exit) in starts {
        if !found.iter().flat_map(|chain| &chain.links).any(|&(used, _)| used == position) {
            found.push(walk(term, position, exit));
        }
    }
    found.sort_by_key(|chain| chain.links.iter().map(|&(at, _)| at).min());
    found
}

/// How good a start a factor is, when it is entered by `entry` and left by `exit`. Lower is better.
fn start_preference(entry: Option<Index>, exit: Index) -> u8 {
    let dotted = |leg: Index| u8::from(leg.kind() == IndexKind::AntiChiral);
    match entry {
        // (σ^m ξ̄)_α, (σ̄^m ξ)^α̇
        Some(free) if !free.is_summed() && !free.is_leading() => dotted(free),
        // ψ σ^m χ̄
        None => 2 + dotted(exit),
        Some(free) if !free.is_summed() => 4,
        // tr(σ σ̄ …)
        Some(entry) => 5 + dotted(entry),
    }
}

fn walk(term: &Term, start: usize, first_exit: Index) -> Chain {
    let mut links = SmallVec::new();
    let (mut position, mut exit) = (start, Some(first_exit));
    loop {
        links.push((position, exit));
        match exit.and_then(|leg| Some((term.across(leg)?, leg.opposite()))) {
            None => return Chain { links, closed: false },
            Some((next, _)) if next == start => return Chain { links, closed: true },
            Some((next, entry)) => (position, exit) = (next, term.factors[next].other_leg(entry)),
        }
    }
}
