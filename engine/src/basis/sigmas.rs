//! The paper's tables: every way to join some σ's to each other, by its graph indices.

use crate::error::{Error, Result};
use crate::formula::{Product, Scope, Setting};
use crate::graph::SigmaIndices;
use crate::term::{Coefficient, Factor, Height, Index, Space, Term};

const MOST: usize = 6;

/// Every set of pairs among these σ's in which none stands twice.
fn pairings(sigmas: &[usize]) -> Vec<Vec<[usize; 2]>> {
    let Some((&first, others)) = sigmas.split_first() else { return vec![Vec::new()] };
    let mut all = pairings(others);
    for (at, &second) in others.iter().enumerate() {
        all.extend(
            pairings(&[&others[..at], &others[at + 1..]].concat())
                .into_iter()
                .map(|rest| [vec![[first, second]], rest].concat()),
        );
    }
    all
}

/// One diagram of each class, with its other ends free.
#[doc(hidden)]
pub fn sigma_classes(count: usize, scope: &Scope) -> Result<Vec<(SigmaIndices, Product)>> {
    if !(1..=MOST).contains(&count) {
        return Err(Error::beyond(format!("classes are listed for 1 to {MOST} σ's"), "ask for fewer"));
    }
    let spaces = [Space::Vector, Space::Chiral, Space::AntiChiral];
    let mut free: Vec<Index> = Vec::new();
    for space in (0..count).flat_map(|_| spaces) {
        free.push(scope.unused_index(space, if space.is_spinor() { Height::Lower } else { Height::Upper }, &free));
    }

    // Dotted lines are only counted, so one way to draw each number of them will do.
    let wedges = pairings(&Vec::from_iter(0..count));
    let dotted = (0..=count / 2).map(|lines| (0..lines).map(|line| [2 * line, 2 * line + 1]).collect::<Vec<_>>());
    let mut classes: Vec<(SigmaIndices, Product)> = Vec::new();
    for dotted in dotted {
        for (left, right) in wedges.iter().flat_map(|left| wedges.iter().map(move |right| (left, right))) {
            let mut indices = free.clone();
            for (slot, pairs) in [&dotted, left, right].into_iter().enumerate() {
                for &[first, second] in pairs {
                    indices[3 * second + slot] = indices[3 * first + slot].opposite().levelled();
                }
            }
            let term = Term::of(Coefficient::ONE, indices.chunks(3).map(|own| Factor::sigma(own[0], own[1], own[2])));
            let class = SigmaIndices::of(&term);
            if classes.iter().all(|(known, _)| *known != class) {
                classes.push((
                    class,
                    Product { coefficient: Coefficient::ONE, ..Setting::new(scope, &[]).product(&term) },
                ));
            }
        }
    }
    classes.sort_by_key(|(class, _)| {
        (class.vpairno, class.ncpair_o, class.ncpair_e, class.closed_loops, class.division.clone())
    });
    Ok(classes)
}
