//! Products of σ's (the paper's Figs. 8 to 10):
//!
//! ```text
//! σ^m_{αα̇} σ_{mββ̇} = −2 ε_{αβ} ε_{α̇β̇}
//! tr(σ^m σ̄^n) = −2 η^{mn}
//! σ^l σ̄^m σ^n = −σ^l η^{mn} + σ^m η^{nl} − σ^n η^{lm} + i ε^{lmns} σ_s      (−i for σ̄σσ̄)
//! σ^m σ̄^n = 2 σ^{mn} − η^{mn}
//! ```

use super::{Action, Identity, Rule, Site};
use crate::term::{Coefficient, Factor, Head, Index, IndexKind, Term};
use smallvec::smallvec;

pub(crate) const COMPLETENESS: Rule = Rule {
    identity: Identity::Completeness,
    possible: |census| census.sigmas > 1,
    find: |term| term.positions(Head::Sigma).find_map(|first| Some(smallvec![first, neighbour(term, first, 0)?])),
    action: Action::Rewrite(complete),
};

pub(crate) const TRACE_OF_TWO: Rule = Rule {
    identity: Identity::TraceOfTwo,
    possible: |census| census.sigmas > 1,
    find: |term| {
        neighbours(term).find_map(|(first, [left, right])| {
            (left? == right?).then(|| left.map(|second| smallvec![first, second]))?
        })
    },
    action: Action::Rewrite(trace),
};

pub(crate) const THREE: Rule = Rule {
    identity: Identity::ThreeSigmas,
    possible: |census| census.sigmas > 2,
    find: find_three,
    action: Action::Branch(reduce_three),
};

pub(crate) const TWO: Rule = Rule {
    identity: Identity::TwoSigmas,
    possible: |census| census.sigmas > 1,
    find: |term| neighbours(term).find_map(|(first, [left, right])| Some(smallvec![first, left.or(right)?])),
    action: Action::Branch(split_two),
};

/// The σ that this slot of a σ is contracted with.
fn neighbour(term: &Term, position: usize, slot: usize) -> Option<usize> {
    let index = term.factors[position].indices[slot];
    let joined = |&other: &usize| other != position && term.factors[other].indices[slot].meets(index);
    index.is_summed().then(|| term.positions(Head::Sigma).find(joined)).flatten()
}

/// Each σ, with the σ's at its undotted and its dotted leg.
fn neighbours(term: &Term) -> impl Iterator<Item = (usize, [Option<usize>; 2])> + '_ {
    term.positions(Head::Sigma).map(|position| (position, [1, 2].map(|slot| neighbour(term, position, slot))))
}

fn complete(term: &mut Term, site: &[usize]) {
    let [first, second] = [site[0], site[1]].map(|position| term.factors[position].clone());
    term.factors[site[0]] = Factor::wire(first.indices[1], second.indices[1]);
    term.factors[site[1]] = Factor::wire(first.indices[2], second.indices[2]);
    term.scale(&Coefficient::integer(-2));
}

fn trace(term: &mut Term, site: &[usize]) {
    let (first, second) = (&term.factors[site[0]].indices, &term.factors[site[1]].indices);
    let weight = Coefficient::integer(if first[1].height() == first[2].height() { -2 } else { 2 });
    term.factors[site[0]] = Factor::eta(first[0], second[0]);
    term.factors.remove(site[1]);
    term.scale(&weight);
}

/// Three σ's in a row. A σ that ends on a Levi-Civita tensor goes first: the new tensor then shares
/// an index with the old, and their product has 6 terms rather than 24.
fn find_three(term: &Term) -> Option<Site> {
    let from = |first: usize| {
        [2, 1].into_iter().find_map(|slot| {
            let middle = neighbour(term, first, slot)?;
            let last = neighbour(term, middle, 3 - slot).filter(|&last| last != first)?;
            Some(smallvec![first, middle, last])
        })
    };
    let on_tensor = |&position: &usize| {
        term.partner(position, 0).is_some_and(|(far, _)| term.factors[far].head == Head::LeviCivita)
    };
    term.positions(Head::Sigma).filter(on_tensor).chain(term.positions(Head::Sigma)).find_map(from)
}

/// The outer legs of a row of σ's, and the sign that brings its wedges to standard heights.
fn ends(term: &Term, site: &[usize]) -> (Index, Index, i64) {
    let leg = |position: usize, slot: usize| term.factors[position].indices[slot];
    let mut slot = if leg(site[0], 2).meets(leg(site[1], 2)) { 2 } else { 1 };
    let entry = leg(site[0], 3 - slot);
    let mut sign = 1;
    for &position in &site[..site.len() - 1] {
        sign *= if leg(position, slot).is_leading() { 1 } else { -1 };
        slot = 3 - slot;
    }
    (entry, leg(site[site.len() - 1], slot), sign)
}

fn reduce_three(term: &Term, site: &[usize]) -> Vec<Term> {
    let (entry, exit, sign) = ends(term, site);
    let [l, m, n] = [0, 1, 2].map(|k| term.factors[site[k]].indices[0]);
    let s = term.fresh(IndexKind::Vector);
    let branch =
        |weight: Coefficient, port, tensor| term.replacing(site, &weight, [Factor::sigma(port, entry, exit), tensor]);
    let dual = Coefficient::integer(if entry.kind() == IndexKind::Chiral { sign } else { -sign });
    vec![
        branch(Coefficient::integer(-sign), l, Factor::eta(m, n)),
        branch(Coefficient::integer(sign), m, Factor::eta(n, l)),
        branch(Coefficient::integer(-sign), n, Factor::eta(l, m)),
        branch(&dual * &Coefficient::I, s, Factor::new(Head::LeviCivita, &[l, m, n, s])),
    ]
}

fn split_two(term: &Term, site: &[usize]) -> Vec<Term> {
    let (entry, exit, sign) = ends(term, site);
    let [m, n] = [0, 1].map(|k| term.factors[site[k]].indices[0]);
    vec![
        term.replacing(site, &Coefficient::integer(2 * sign), [Factor::new(Head::Generator, &[m, n, entry, exit])]),
        term.replacing(site, &Coefficient::integer(-sign), [Factor::eta(m, n), Factor::unit_matrix(entry, exit)]),
    ]
}
