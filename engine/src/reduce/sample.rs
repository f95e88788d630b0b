//! The value of reduced diagrams on plane waves with random amplitudes and momenta.
//!
//! A field that appears k times is a sum of k waves, and the value is the part linear in each: a sum over the
//! ways of dealing the waves out, with signs for fermions. Free indices are contracted with random tensors.
//! When the momenta add up to zero, exactly the total derivatives vanish.

use super::invariants::{Vector, current, dot, generator, levi_civita, wedge};
use super::modular::Residue;
use super::sum::map_in_parallel;
use crate::term::{Factor, Head, Height, Index, IndexKind, Symbol, Term, is_odd_permutation};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// What counts as zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Modulo {
    /// Only zero itself.
    #[default]
    Nothing,
    /// Also every total derivative.
    TotalDerivatives,
}

/// Where the vector or spinor comes from that an index is contracted with.
#[derive(Clone, Copy)]
enum Source {
    Free(usize),
    /// The amplitude or the momentum of the wave that this field of the diagram is dealt.
    Amplitude(usize),
    Momentum(usize),
    /// Index 0 or 1 of a field strength p ∧ e.
    Strength(usize, usize),
    /// A chain with one σ whose port goes to the Levi-Civita tensor, by its place in `currents`.
    Current(usize),
}

enum Piece {
    Dot([Source; 2]),
    Wedge([Source; 2]),
    Sigma([Source; 3]),
    Generator([Source; 4], IndexKind),
    LeviCivita([Source; 4]),
}

struct Occurrence {
    waves: std::ops::Range<usize>,
    /// Whether all copies of this field take the same wave.
    shared: bool,
    anticommutes: bool,
}

struct Diagram {
    fields: Vec<Occurrence>,
    strengths: Vec<usize>,
    pieces: Vec<Piece>,
    currents: Vec<[Source; 2]>,
    odd: bool,
    /// Undifferentiated scalars take the waves that are left in any order: a factor n! for each n here.
    spectators: Vec<usize>,
}

/// Reduced diagrams of one field content, ready to be evaluated.
pub(super) struct Sampler {
    diagrams: Vec<Diagram>,
    /// Whether each wave counts in the balance of momenta.
    balanced: Vec<bool>,
    free: Vec<Index>,
}

impl Sampler {
    pub fn new(terms: &[&Term], modulo: Modulo) -> Self {
        let by_parts = modulo == Modulo::TotalDerivatives;
        let class = |symbol: Symbol, indices: usize| (symbol, if by_parts { 0 } else { indices });
        let spectators = |term: &'_ Term| -> Vec<(Symbol, usize)> {
            let fields = term.scalars.iter().filter(|(symbol, _)| by_parts && !symbol.is_constant());
            fields.map(|&(symbol, power)| (symbol, power.unsigned_abs() as usize)).collect()
        };
        let mut classes: BTreeMap<(Symbol, usize), std::ops::Range<usize>> = BTreeMap::new();
        let mut free = Vec::new();
        if let Some(first) = terms.first() {
            let fields = first.factors.iter().filter_map(|f| Some((class(f.head.symbol()?, f.indices.len()), 1)));
            for (class, copies) in fields.chain(spectators(first).into_iter().map(|(symbol, n)| (class(symbol, 0), n)))
            {
                classes.entry(class).or_default().end += copies;
            }
            free.extend(first.indices().filter(|index| !index.is_summed()));
        }
        let mut balanced = Vec::new();
        for ((symbol, _), waves) in &mut classes {
            *waves = balanced.len()..balanced.len() + waves.end;
            balanced.resize(waves.end, by_parts && !symbol.is_constant());
        }
        let occurrence = |factor: &Factor| {
            let symbol = factor.head.symbol()?;
            let waves = classes.get(&class(symbol, factor.indices.len()))?.clone();
            // One random vector is as general as any, so bosons with one index need no dealing.
            let shared = !symbol.anticommutes() && factor.indices.len() == 1 && (!by_parts || symbol.is_constant());
            Some(Occurrence { waves, shared, anticommutes: symbol.anticommutes() })
        };
        let diagram = |term: &&Term| {
            let fields = term.factors.iter().filter_map(occurrence).collect();
            Diagram::new(term, fields, spectators(term).into_iter().map(|(_, n)| n).collect(), &free)
        };
        Sampler { diagrams: map_in_parallel(terms, diagram), balanced, free }
    }

    /// How many single evaluations one sample of all diagrams takes.
    pub fn evaluations(&self) -> u64 {
        self.diagrams.iter().fold(self.balanced.len() as u64, |all, diagram| all.saturating_add(diagram.evaluations()))
    }

    /// The value of each diagram at the point that `seed` chooses.
    pub fn sample<const C: u64>(&self, seed: u64) -> Vec<Residue<C>> {
        let mut generator = fastrand::Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ C);
        let mut vectors = |count: usize| -> Vec<Vector<C>> {
            (0..count).map(|_| std::array::from_fn(|_| Residue::random(&mut generator))).collect()
        };
        let mut point = Point {
            amplitudes: vectors(self.balanced.len()),
            momenta: vectors(self.balanced.len()),
            free: vectors(self.free.len()),
        };
        let mut balanced = (0..self.balanced.len()).filter(|&wave| self.balanced[wave]);
        if let Some(first) = balanced.next() {
            point.momenta[first] =
                balanced.fold([Residue::ZERO; 4], |sum, wave| std::array::from_fn(|m| sum[m] - point.momenta[wave][m]));
        }
        map_in_parallel(&self.diagrams, |diagram| diagram.value(&point))
    }
}

struct Point<const C: u64> {
    amplitudes: Vec<Vector<C>>,
    momenta: Vec<Vector<C>>,
    free: Vec<Vector<C>>,
}

impl Diagram {
    /// In a canonical term the fields come first, so a field's position is its place in `fields`.
    fn new(term: &Term, fields: Vec<Occurrence>, spectators: Vec<usize>, free: &[Index]) -> Self {
        let own = |position: usize, slot: usize| match term.factors[position].head {
            Head::Strength(_) if slot < 2 => Source::Strength(position, slot),
            head if slot < head.antisymmetric() => Source::Amplitude(position),
            _ => Source::Momentum(position),
        };
        let far = |position: usize, slot: usize| match term.partner(position, slot) {
            Some((other, at)) => own(other, at),
            None => Source::Free(
                free.iter().position(|index| index.meets(term.factors[position].indices[slot])).unwrap_or(0),
            ),
        };
        let mut diagram = Diagram {
            fields,
            spectators,
            strengths: Vec::new(),
            pieces: Vec::with_capacity(term.factors.len()),
            currents: Vec::new(),
            odd: false,
        };
        for (position, factor) in term.factors.iter().enumerate() {
            let sources = |slot: usize| far(position, slot);
            // Sources have upper spinor indices, so each upper index that meets one costs a sign.
            let upper = |index: &Index| index.is_spinor() && index.height() == Height::Upper;
            if factor.head.symbol().is_some() {
                diagram.strengths.extend(matches!(factor.head, Head::Strength(_)).then_some(position));
                for (slot, index) in factor.indices.iter().enumerate() {
                    if term.partner(position, slot).is_none_or(|other| other < (position, slot)) {
                        let ends = [sources(slot), own(position, slot)];
                        diagram.pieces.push(if index.is_spinor() { Piece::Wedge(ends) } else { Piece::Dot(ends) });
                        diagram.odd ^= upper(index);
                    }
                }
                continue;
            }
            diagram.odd ^= factor.indices.iter().filter(|index| upper(index)).count() % 2 == 1;
            let joined = |slot: usize, head: Head| {
                term.partner(position, slot).filter(|other| term.factors[other.0].head == head)
            };
            let piece = match factor.head {
                Head::Sigma if joined(0, Head::LeviCivita).is_some() => continue,
                Head::Sigma => Piece::Sigma(std::array::from_fn(sources)),
                Head::Generator => Piece::Generator(std::array::from_fn(sources), factor.legs()[0].kind()),
                Head::LeviCivita => Piece::LeviCivita(std::array::from_fn(|slot| match joined(slot, Head::Sigma) {
                    Some((sigma, _)) => {
                        diagram.currents.push([far(sigma, 1), far(sigma, 2)]);
                        Source::Current(diagram.currents.len() - 1)
                    }
                    None => sources(slot),
                })),
                Head::Wire => Piece::Wedge(std::array::from_fn(sources)),
                _ => Piece::Dot(std::array::from_fn(sources)),
            };
            diagram.pieces.push(piece);
        }
        diagram
    }

    fn evaluations(&self) -> u64 {
        let choices = self.fields.iter().enumerate().filter(|(_, field)| !field.shared).map(|(at, field)| {
            field.waves.len() - self.fields[..at].iter().filter(|earlier| earlier.waves == field.waves).count()
        });
        let deals = choices.chain(self.strengths.iter().map(|_| 2)).fold(1u64, |all, n| all.saturating_mul(n as u64));
        deals.saturating_add(self.spectators.iter().sum::<usize>() as u64 / 32)
    }

    fn value<const C: u64>(&self, point: &Point<C>) -> Residue<C> {
        let orderings = self.spectators.iter().flat_map(|&n| 2..=n as i64);
        let value = orderings.fold(self.deal(point, &mut SmallVec::new()), |value, n| value * Residue::integer(n));
        if self.odd { -value } else { value }
    }

    /// Sums over the ways of dealing waves to the fields that have none yet.
    fn deal<const C: u64>(&self, point: &Point<C>, dealt: &mut SmallVec<[usize; 16]>) -> Residue<C> {
        let mut sum = Residue::ZERO;
        if let Some(field) = self.fields.get(dealt.len()) {
            for wave in field.waves.clone().take(if field.shared { 1 } else { usize::MAX }) {
                if field.shared || !dealt.contains(&wave) {
                    dealt.push(wave);
                    sum = sum + self.deal(point, dealt);
                    dealt.pop();
                }
            }
            return sum;
        }
        for swapped in 0..1u64 << self.strengths.len() {
            let deal = Deal { diagram: self, point, dealt, swapped };
            let value = self.pieces.iter().fold(Residue::ONE, |value, piece| value * deal.piece(piece));
            sum = if swapped.count_ones() % 2 == 1 { sum - value } else { sum + value };
        }
        let fermions: SmallVec<[usize; 16]> =
            dealt.iter().zip(&self.fields).filter(|(_, f)| f.anticommutes).map(|(&wave, _)| wave).collect();
        if is_odd_permutation(&fermions) { -sum } else { sum }
    }
}

struct Deal<'a, const C: u64> {
    diagram: &'a Diagram,
    point: &'a Point<C>,
    dealt: &'a [usize],
    /// A bit for each field strength: whether this is the second term of p_m e_n − p_n e_m.
    swapped: u64,
}

impl<const C: u64> Deal<'_, C> {
    fn get(&self, source: Source) -> Vector<C> {
        match source {
            Source::Free(index) => self.point.free[index],
            Source::Amplitude(field) => self.point.amplitudes[self.dealt[field]],
            Source::Momentum(field) => self.point.momenta[self.dealt[field]],
            Source::Strength(field, slot) => {
                let bit = self.diagram.strengths.iter().position(|&at| at == field).unwrap_or(0);
                self.get(if self.swapped >> bit & 1 == slot as u64 {
                    Source::Momentum(field)
                } else {
                    Source::Amplitude(field)
                })
            }
            Source::Current(number) => {
                let [u, v] = self.diagram.currents[number].map(|source| self.get(source));
                current(u, v)
            }
        }
    }

    fn piece(&self, piece: &Piece) -> Residue<C> {
        match piece {
            Piece::Dot(ends) => dot(self.get(ends[0]), self.get(ends[1])),
            Piece::Wedge(ends) => wedge(self.get(ends[0]), self.get(ends[1])),
            Piece::Sigma([p, u, v]) => dot(self.get(*p), current(self.get(*u), self.get(*v))),
            Piece::Generator(ends, kind) => generator(ends.map(|source| self.get(source)), *kind),
            Piece::LeviCivita(ends) => levi_civita(ends.map(|source| self.get(source))),
        }
    }
}
