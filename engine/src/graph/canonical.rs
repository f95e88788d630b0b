//! Canonical labelling: one way of writing each diagram.
//!
//! **Invariant.** Two terms that differ only in the order of their factors, the order of indices within a run of
//! slots, and the names and heights of their summed indices, come out with identical factors. The value never
//! changes, because each of these moves puts its sign into the coefficient:
//!
//! | move | sign |
//! | --- | --- |
//! | two anticommuting factors change places | − |
//! | two slots of an antisymmetric run change places | − |
//! | a contracted spinor index is raised here and lowered there: ψ_α χ^α = −ψ^α χ_α | − |
//! | any other exchange, or a new name for a summed index | + |
//!
//! If some moves lead from a diagram back to itself with the sign −, it is zero.
//!
//! **Example.** χ_β ψ^β. Sorting the factors gives −ψ^β χ_β. Its first summed index becomes number 0, upper at its
//! first end, as it is already. So the result is −ψ^0 χ_0, the same diagram as ψχ.
//!
//! Sorting settles the order unless two factors look alike. Then [`Search`] tries the ways of telling them apart, and
//! takes the one that gives the least factors.

use super::refine::{Colouring, Ends};
use crate::term::{Factor, Height, Index, Term, is_odd_permutation};
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;
use std::cmp::Ordering;

/// The one way of writing this diagram, or `None` if it is its own negative.
pub(crate) fn canonical(term: Term) -> Option<Term> {
    canonical_at_a_cost(term, &mut 0)
}

/// The same, adding to `work` what the search among like factors took. The size of a term does not tell that beforehand.
pub(crate) fn canonical_at_a_cost(mut term: Term, work: &mut u64) -> Option<Term> {
    /// In a round of refinement, with its share of the labellings, about this many factors take one unit of work.
    const FACTORS_A_UNIT: u64 = 2;
    let mut odd = false;
    for factor in &mut term.factors {
        odd ^= sort_slots(factor, Index::anonymous);
    }
    odd ^= sort_factors(&mut term.factors);

    let has_ties = term.factors.windows(2).any(|pair| cmp_outline(&pair[0], &pair[1]).is_eq());
    if has_ties {
        let search = Search { ends: Ends::new(&term.factors), factors: &term.factors, rounds: Cell::new(0) };
        let colouring = Colouring::new(&term.factors, |a, b| cmp_outline(a, b).is_eq());
        let best = search.best(&colouring.refined(&search.ends, &search.rounds));
        *work += search.rounds.get() * term.factors.len() as u64 / FACTORS_A_UNIT;

        let best = best?;
        odd ^= best.odd;
        term.factors = best.factors;
    } else if term.indices().any(Index::is_summed) {
        odd ^= number_contractions(&mut term.factors)?;
    }

    term.coefficient.negate_if(odd);
    Some(term)
}

/// Compares what can be seen of two factors without following their contractions. Fields come first.
fn cmp_outline(a: &Factor, b: &Factor) -> Ordering {
    let (own, far) = (a.indices.iter().map(|index| index.anonymous()), b.indices.iter().map(|index| index.anonymous()));
    a.cmp_jet(b).then_with(|| a.head.cmp(&b.head)).then_with(|| own.cmp(far))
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

/// Sorts the indices within each run of slots, and returns whether the sign changed.
fn sort_slots<K: Ord>(factor: &mut Factor, key: impl Fn(Index) -> K) -> bool {
    if factor.indices.len() < 2 {
        return false;
    }

    let signature = factor.signature();
    let indices = factor.indices.as_mut_slice();
    let mut odd = false;
    for next in 1..indices.len() {
        let mut at = next;
        while !signature.starts_run(at) && key(indices[at - 1]) > key(indices[at]) {
            indices.swap(at - 1, at);
            odd ^= signature.is_antisymmetric(at);
            at -= 1;
        }
    }
    odd
}

/// Numbers the summed indices of factors whose order is settled, in the order in which they are first met.
/// Returns whether the sign changed, or `None` if the diagram is zero.
fn number_contractions(factors: &mut [Factor]) -> Option<bool> {
    let ends = Ends::new(factors);
    let mut new_numbers: SmallVec<[Option<usize>; 16]> = smallvec![None; ends.len()];
    let mut next = 0;
    let mut odd = false;

    for factor in factors {
        // In a run, lines that have their number come first, and then the others by where they end.
        odd ^= sort_slots(factor, |index| match index.serial() {
            None => (index.anonymous(), None, 0),
            Some(serial) => match new_numbers[serial] {
                Some(number) => (index.anonymous(), None, number),
                None => (index.anonymous(), Some(ends.of(serial)[1]), serial),
            },
        });

        let mut previous_line = None;
        for index in &mut factor.indices {
            let Some(serial) = index.serial() else { continue };
            if let Some(number) = new_numbers[serial] {
                *index = index.summed_as(number).at(Height::Lower).levelled();
                continue;
            }

            // The metric of every space but the spinors' is symmetric. So the trace of an antisymmetric run is
            // zero, and so are two lines from a symmetric run to an antisymmetric one.
            if !index.is_spinor() {
                let [near, far] = ends.of(serial);
                let is_antisymmetric_trace = near == far && near.antisymmetric;
                let symmetries_clash = previous_line == Some([near, far]) && near.antisymmetric != far.antisymmetric;
                if is_antisymmetric_trace || symmetries_clash {
                    return None;
                }
                previous_line = Some([near, far]);
            }

            // The first end is made the upper one: X_α Y^α = −X^α Y_α. No other index is ever lower in a term.
            odd ^= index.height() == Height::Lower;
            *index = index.summed_as(next).at(Height::Upper);
            new_numbers[serial] = Some(next);
            next += 1;
        }
    }
    Some(odd)
}

/// The factors in one order, with their contractions numbered, and whether that changed the sign.
#[derive(Clone)]
struct Labelling {
    factors: Vec<Factor>,
    odd: bool,
    /// Where each of them stood before.
    order: SmallVec<[usize; 16]>,
}

/// Individualisation and refinement: single out one of the factors that still look alike, see what that tells of the
/// others, and repeat until all differ. `None` means throughout that the diagram is zero.
struct Search<'a> {
    factors: &'a [Factor],
    ends: Ends,
    /// Of refinement, so far.
    rounds: Cell<u64>,
}

impl Search<'_> {
    fn best(&self, colouring: &Colouring) -> Option<Labelling> {
        let Some(alike) = colouring.first_tie() else { return self.label(colouring) };
        let mut best: Option<Labelling> = None;
        let mut seen: Vec<Labelling> = Vec::new();

        // Branches that a symmetry relates hold the same labellings. Skipping them avoids n! for n like factors.
        // Two equal labellings show such a symmetry, and those of the first and the last factor mostly one that
        // relates all the others too.
        let mut orbits: SmallVec<[usize; 16]> = (0..self.factors.len()).collect();
        let mut tried: SmallVec<[usize; 4]> = SmallVec::new();
        for &position in alike[..1].iter().chain(alike[1..].iter().rev()) {
            if tried.iter().any(|&other| orbits[other] == orbits[position]) {
                continue;
            }
            tried.push(position);

            let branch = colouring.singling_out(position).refined(&self.ends, &self.rounds);
            let sample = self.any(&branch)?;
            if let Some(twin) = twin(&sample, &seen)? {
                join_orbits(&mut orbits, &sample.order, &twin.order);
                continue;
            }

            let found = if branch.first_tie().is_some() { self.best(&branch)? } else { sample.clone() };
            seen.push(sample);
            let is_new = twin(&found, best.as_slice())?.is_none();
            if is_new && best.as_ref().is_none_or(|best| found.factors < best.factors) {
                best = Some(found);
            }
        }
        best
    }

    /// The labelling that comes of always singling out the first.
    fn any(&self, colouring: &Colouring) -> Option<Labelling> {
        let mut colouring = colouring.clone();
        while let Some(alike) = colouring.first_tie() {
            colouring = colouring.singling_out(alike[0]).refined(&self.ends, &self.rounds);
        }
        self.label(&colouring)
    }

    fn label(&self, colouring: &Colouring) -> Option<Labelling> {
        let order = colouring.order();
        let fermions: SmallVec<[usize; 16]> =
            order.iter().copied().filter(|&at| self.factors[at].anticommutes()).collect();

        let mut factors: Vec<Factor> = order.iter().map(|&at| self.factors[at].clone()).collect();
        let odd = is_odd_permutation(&fermions) ^ number_contractions(&mut factors)?;
        Some(Labelling { factors, odd, order })
    }
}

/// The same labelling among `known`, if it is there. The outer `None` says that it is there with the other sign.
fn twin<'a>(labelling: &Labelling, known: &'a [Labelling]) -> Option<Option<&'a Labelling>> {
    match known.iter().find(|other| other.factors == labelling.factors) {
        Some(twin) if twin.odd != labelling.odd => None,
        twin => Some(twin),
    }
}

/// Gives the same number to the factors that a symmetry takes from `from` to `to`.
fn join_orbits(orbits: &mut [usize], from: &[usize], to: &[usize]) {
    for (&a, &b) in from.iter().zip(to) {
        let (kept, dropped) = (orbits[a], orbits[b]);
        if kept != dropped {
            for orbit in orbits.iter_mut().filter(|orbit| **orbit == dropped) {
                *orbit = kept;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Coefficient, Field, Head, Name, Slots, Space, Spin, Symbol};

    fn spinor(letter: char, index: Index) -> Factor {
        let symbol = Symbol::new(Name::of(letter), Field::complex(Spin::Spinor, 3));
        Factor::new(Head::Spinor(symbol, Slots::NONE), &[index])
    }

    fn product<const N: usize>(factors: [Factor; N]) -> Option<Term> {
        canonical(Term::of(Coefficient::ONE, factors))
    }

    #[test]
    fn a_bilinear_is_symmetric_because_two_signs_cancel() {
        let (upper, lower) = (Index::summed(Space::Chiral, 7), Index::summed(Space::Chiral, 7).opposite());
        let psi_chi = product([spinor('ψ', upper), spinor('χ', lower)]).unwrap();
        assert_eq!(product([spinor('χ', upper), spinor('ψ', lower)]), Some(psi_chi.clone()));
        assert_eq!(product([spinor('χ', lower), spinor('ψ', upper)]), Some(psi_chi.negated()));
    }

    #[test]
    fn telling_like_factors_apart_costs_more_than_their_number_says() {
        let work = |letters: &str| {
            let wedge = |(serial, letter)| {
                let index = Index::summed(Space::Chiral, serial);
                [spinor('χ', index), spinor(letter, index.opposite())]
            };
            let mut work = 0;
            canonical_at_a_cost(Term::of(Coefficient::ONE, letters.chars().enumerate().flat_map(wedge)), &mut work);
            work
        };
        assert_eq!(work("ψ"), 0);
        assert!(work("ψψψψψψψψ") > 4 * work("ψψψψ") && work("ψψψψ") > work("ψλξζ"));
    }

    #[test]
    fn a_generator_between_equal_fermions_is_zero() {
        let [m, n] = [0, 1].map(|serial| Index::scratch(Space::Vector, serial));
        let [a, b] = [0, 1].map(|serial| Index::summed(Space::Chiral, serial));
        let between = |letter| {
            product([
                spinor('ψ', a),
                Factor::new(Head::Generator, &[m, n, a.opposite(), b.opposite()]),
                spinor(letter, b),
            ])
        };
        assert!(between('ψ').is_none() && between('χ').is_some());
    }
}
