//! Two Levi-Civita tensors are a determinant of η's. With k shared indices in front,
//!
//! ```text
//! ε^{s… a…} ε_{s…}^{b…} = −k! det(η^{ab})
//! ```
//!
//! For example ε^{klmn} ε_{kl}^{pq} = −2 (η^{mp} η^{nq} − η^{mq} η^{np}).

use super::{Action, Identity, Rule, Site};
use crate::term::{Coefficient, Factor, Head, Term, is_odd_permutation};
use smallvec::{SmallVec, smallvec};

pub(crate) const PRODUCT: Rule = Rule {
    identity: Identity::LeviCivitaProduct,
    possible: |census| census.levi_civitas > 1,
    find: closest_pair,
    action: Action::Branch(determinant),
};

/// Tensors that share no index give 24 terms, so they wait: the σ's may yet give one of them a closer partner.
pub(crate) const CONTRACTED_PRODUCT: Rule =
    Rule { find: |term| closest_pair(term).filter(|site| !shared(term, site[0], site[1]).0.is_empty()), ..PRODUCT };

type Slots = SmallVec<[usize; 4]>;

/// The slots of each tensor that are contracted with the other, in matching order.
fn shared(term: &Term, first: usize, second: usize) -> (Slots, Slots) {
    let joined = |slot| term.partner(first, slot).filter(|far| far.0 == second).map(|far| (slot, far.1));
    (0..4).filter_map(joined).unzip()
}

/// The more indices two tensors share, the fewer terms they give.
fn closest_pair(term: &Term) -> Option<Site> {
    let tensors = || term.positions(Head::LeviCivita);
    let pairs =
        tensors().flat_map(|first| tensors().filter(move |&second| second > first).map(move |second| (first, second)));
    pairs
        .min_by_key(|&(first, second)| 4 - shared(term, first, second).0.len())
        .map(|(first, second)| smallvec![first, second])
}

fn determinant(term: &Term, site: &[usize]) -> Vec<Term> {
    let (mut rows, mut columns) = shared(term, site[0], site[1]);
    let common = rows.len();
    for slots in [&mut rows, &mut columns] {
        let rest: Slots = (0..4).filter(|slot| !slots.contains(slot)).collect();
        slots.extend(rest);
    }
    let weight: i64 = if is_odd_permutation(&rows) { 1 } else { -1 } * (1..=common as i64).product::<i64>();
    let (first, second) = (&term.factors[site[0]].indices, &term.factors[site[1]].indices);
    let mut terms = Vec::with_capacity((1..=4 - common).product());
    permute(&mut columns, common, &mut |columns| {
        let weight = Coefficient::integer(if is_odd_permutation(columns) { -weight } else { weight });
        let etas = (common..4).map(|k| Factor::eta(first[rows[k]], second[columns[k]]));
        terms.push(term.replacing(site, &weight, etas));
    });
    terms
}

fn permute(slots: &mut [usize], from: usize, visit: &mut impl FnMut(&[usize])) {
    if from == slots.len() {
        visit(slots);
    }
    for other in from..slots.len() {
        slots.swap(from, other);
        permute(slots, from + 1, visit);
        slots.swap(from, other);
    }
}
