//! Canonical labelling: equal diagrams get equal terms, and a diagram equal to its own negative vanishes.

use super::refine::{Colouring, Ends};
use crate::term::{Factor, Index, Term, is_odd_permutation};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// The one way of writing this diagram, or `None` if it cancels against itself.
pub(crate) fn canonical(mut term: Term) -> Option<Term> {
    let mut odd = false;
    let mut contracted = false;
    for factor in &mut term.factors {
        contracted |= factor.indices.iter().any(|index| index.is_summed());
        odd ^= sort_slots(factor, |index| index.anonymous());
    }
    odd ^= sort_factors(&mut term.factors);
    let ties = || term.factors.windows(2).any(|pair| cmp_outline(&pair[0], &pair[1]).is_eq());
    if ties() {
        let search = Search { ends: Ends::new(&term.factors), factors: &term.factors };
        let colouring = Colouring::new(&term.factors, |a, b| cmp_outline(a, b).is_eq()).refined(&search.ends);
        let best = search.best(&colouring)?;
        odd ^= best.odd;
        term.factors = best.factors;
    } else if contracted {
        odd ^= number_contractions(&mut term.factors)?;
    }
    term.coefficient.negate_if(odd);
    Some(term)
}

/// Compares what can be seen of two factors without following their contractions. Fields come first.
fn cmp_outline(a: &Factor, b: &Factor) -> Ordering {
    let key = |factor: &Factor| (factor.jet().unwrap_or(u64::MAX), factor.head);
    key(a)
        .cmp(&key(b))
        .then_with(|| a.indices.iter().map(|i| i.anonymous()).cmp(b.indices.iter().map(|i| i.anonymous())))
}

/// Returns whether the sign changed.
fn sort_factors(factors: &mut [Factor]) -> bool {
    let mut odd = false;
    for next in 1..factors.len() {
        let mut at = next;
        while at > 0 && cmp_outline(&factors[at - 1], &factors[at]).is_gt() {
            odd ^= factors[at - 1].anticommutes() && factors[at].anticommutes();
            factors.swap(at - 1, at);
            at -= 1;
        }
    }
    odd
}

/// Sorts the indices as far as the factor's symmetry allows, and returns whether the sign changed.
fn sort_slots<K: Ord>(factor: &mut Factor, key: impl Fn(Index) -> K) -> bool {
    let split = factor.head.antisymmetric();
    let indices = factor.indices.as_mut_slice();
    let mut odd = false;
    for next in 1..indices.len() {
        let mut at = next;
        while at > 0 && at != split && key(indices[at - 1]) > key(indices[at]) {
            indices.swap(at - 1, at);
            odd ^= at < split;
            at -= 1;
        }
    }
    odd
}

/// Numbers the summed indices of factors whose order is settled. Returns whether the sign changed,
/// or `None` where a symmetric pair of indices meets an antisymmetric one.
fn number_contractions(factors: &mut [Factor]) -> Option<bool> {
    let ends = Ends::new(factors);
    let mut numbers: SmallVec<[Option<usize>; 16]> = smallvec::smallvec![None; ends.len()];
    let (mut next, mut odd) = (0, false);
    for (position, factor) in factors.iter_mut().enumerate() {
        odd ^= sort_slots(factor, |index| match index.serial() {
            None => (index.anonymous(), 0, 0),
            Some(serial) => match numbers[serial] {
                Some(number) => (index.anonymous(), 0, number),
                None => (index.anonymous(), 1 + ends.of(serial)[1].rank(), serial),
            },
        });
        let mut previous = None;
        for index in &mut factor.indices {
            let Some(serial) = index.serial() else { continue };
            let summed = |number| Index::summed(index.kind(), number);
            if let Some(number) = numbers[serial] {
                *index = summed(number).opposite().levelled();
                continue;
            }
            let [near, far] = ends.of(serial);
            if !index.is_spinor() {
                let traced = far.position == position && near.antisymmetric && far.antisymmetric;
                if traced || previous == Some([near, far]) && near.antisymmetric != far.antisymmetric {
                    return None;
                }
                previous = Some([near, far]);
            }
            odd ^= index.height() != summed(next).height();
            *index = summed(next);
            numbers[serial] = Some(next);
            next += 1;
        }
    }
    Some(odd)
}

#[derive(Clone)]
struct Labelling {
    factors: Vec<Factor>,
    odd: bool,
}

/// Individualisation and refinement. `None` means throughout that the diagram vanishes.
struct Search<'a> {
    factors: &'a [Factor],
    ends: Ends,
}

impl Search<'_> {
    fn best(&self, colouring: &Colouring) -> Option<Labelling> {
        let mut best: Option<Labelling> = None;
        let mut seen: Vec<Labelling> = Vec::new();
        let Some(cell) = colouring.first_tie() else { return self.label(colouring) };
        for position in cell {
            let branch = colouring.singling_out(position).refined(&self.ends);
            // Branches related by a symmetry hold the same labellings. Skipping them avoids n! for n like factors.
            let sample = self.any(&branch)?;
            if is_known(&sample, &seen)? {
                continue;
            }
            let found = if branch.first_tie().is_some() { self.best(&branch)? } else { sample.clone() };
            seen.push(sample);
            if !is_known(&found, best.as_slice())? && best.as_ref().is_none_or(|best| found.factors < best.factors) {
                best = Some(found);
            }
        }
        best
    }

    fn any(&self, colouring: &Colouring) -> Option<Labelling> {
        let mut colouring = colouring.clone();
        while let Some(cell) = colouring.first_tie() {
            colouring = colouring.singling_out(cell[0]).refined(&self.ends);
        }
        self.label(&colouring)
    }

    fn label(&self, colouring: &Colouring) -> Option<Labelling> {
        let order = colouring.order();
        let fermions: SmallVec<[usize; 16]> =
            order.iter().copied().filter(|&at| self.factors[at].anticommutes()).collect();
        let mut factors: Vec<Factor> = order.iter().map(|&at| self.factors[at].clone()).collect();
        let odd = is_odd_permutation(&fermions) ^ number_contractions(&mut factors)?;
        Some(Labelling { factors, odd })
    }
}

/// Whether the labelling is among `known`; `None` if it is there with the other sign.
fn is_known(labelling: &Labelling, known: &[Labelling]) -> Option<bool> {
    match known.iter().find(|other| other.factors == labelling.factors) {
        Some(twin) => (twin.odd == labelling.odd).then_some(true),
        None => Some(false),
    }
}
