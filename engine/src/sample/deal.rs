//! The sum over the ways of dealing waves to a diagram's fields.
//!
//! The fields choose one after another, along the diagram's lines. What is still to come depends only on the choices
//! of the *frontier*, the fields with a line to one that has not chosen, and on which fermion waves are gone. So that
//! part of the sum is calculated once for each such state. A ring of k like bosons then costs in proportion to k, and
//! k like fermions cost 2ᵏ rather than k!.

use super::diagram::{Diagram, End, Line, Matrix, Piece, Source};
use super::internal::Tensor;
use super::lorentz::{Vector, current, dot, generator, levi_civita, wedge};
use super::modular::Residue;
use super::point::{Free, Point};
use super::taker::{Choice, Taker};
use crate::term::is_odd_permutation;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::borrow::Cow;

/// One taker's turn.
struct Turn {
    taker: usize,
    /// The pieces that its choice completes.
    pieces: SmallVec<[usize; 4]>,
    /// The frontier before this turn, if the sum from here on is worth remembering.
    frontier: Option<SmallVec<[usize; 6]>>,
    /// The bit of its first wave among those that are gone.
    first_bit: usize,
}

/// The order in which the takers choose. One that has a single choice needs no turn.
#[derive(Default)]
pub(super) struct Plan {
    turns: Vec<Turn>,
    /// The pieces that depend on no turn; `None` if there are no turns, and so all do.
    fixed: Option<Vec<usize>>,
    /// Whether the fermions choose in an odd permutation of their order in the term.
    odd: bool,
    fermion_bits: u64,
    steps: u64,
}

/// With fewer deals than this, looking a sum up takes longer than making it again.
const FEW_DEALS: u64 = 16;

impl Plan {
    pub fn of(diagram: &Diagram) -> Plan {
        if diagram.is_too_large {
            return Plan { steps: u64::MAX, ..Plan::default() };
        }
        let has_choice = |&taker: &usize| diagram.takers[taker].choices() > 1;
        let mut waiting: Vec<usize> = (0..diagram.takers.len()).filter(has_choice).collect();
        if waiting.is_empty() {
            return Plan { steps: 1, ..Plan::default() };
        }

        let needs: Vec<SmallVec<[usize; 6]>> = diagram
            .pieces
            .iter()
            .map(|piece| diagram.takers_of(piece).into_iter().filter(has_choice).collect())
            .collect();
        let fixed = (0..needs.len()).filter(|&piece| needs[piece].is_empty()).collect();
        let mut plan = Plan { fixed: Some(fixed), ..Plan::default() };
        let mut done: Vec<usize> = Vec::new();
        let mut states = 1u64;

        while !waiting.is_empty() {
            let frontier = frontier(&needs, &done);
            let distinct = distinct_states(diagram, &done, &frontier);
            let is_worth_remembering = distinct < states && states >= FEW_DEALS;
            states = states.min(if is_worth_remembering { distinct } else { states });

            let taker = waiting.remove(closest(&needs, &done, &waiting));
            done.push(taker);
            let is_completed =
                |&piece: &usize| needs[piece].contains(&taker) && needs[piece].iter().all(|t| done.contains(t));
            let taken = |other: &&usize| {
                diagram.takers[taker].is_exclusive && diagram.takers[**other].waves == diagram.takers[taker].waves
            };
            let share = diagram.takers[taker].choices() / diagram.takers[taker].waves.len().max(1);
            let gone = done[..done.len() - 1].iter().filter(taken).count();
            states = states.saturating_mul((diagram.takers[taker].choices() - gone * share) as u64);
            plan.steps = plan.steps.saturating_add(states);

            let (own, first_bit) = (&diagram.takers[taker], first_bit(diagram, taker));
            if is_dealt_once(own) && first_bit + own.waves.len() >= u64::BITS as usize {
                plan.steps = u64::MAX;
            } else if is_dealt_once(own) && own.is_fermion {
                plan.fermion_bits |= ((1 << own.waves.len()) - 1) << first_bit;
            }
            plan.turns.push(Turn {
                taker,
                pieces: (0..needs.len()).filter(is_completed).collect(),
                frontier: if is_worth_remembering { Some(frontier) } else { None },
                first_bit,
            });
        }

        // Fermions with a single wave stay where they are, between whole runs of like ones, and add no sign.
        done.retain(|&taker| is_dealt_once(&diagram.takers[taker]) && diagram.takers[taker].is_fermion);
        plan.odd = is_odd_permutation(&done);

        plan
    }
}

/// Whether it shares its waves with others, and each of them goes to one.
fn is_dealt_once(taker: &Taker) -> bool {
    taker.is_exclusive && taker.waves.len() > 1
}

/// How many waves before those of this taker are dealt once.
fn first_bit(diagram: &Diagram, taker: usize) -> usize {
    let is_earlier = |other: &&Taker| is_dealt_once(other) && other.waves.start < diagram.takers[taker].waves.start;
    let mut earlier: SmallVec<[(usize, usize); 8]> =
        diagram.takers.iter().filter(is_earlier).map(|other| (other.waves.start, other.waves.len())).collect();
    earlier.sort_unstable();
    earlier.dedup();
    earlier.iter().map(|(_, count)| count).sum()
}

fn frontier(needs: &[SmallVec<[usize; 6]>], done: &[usize]) -> SmallVec<[usize; 6]> {
    let is_unfinished = |need: &&SmallVec<[usize; 6]>| need.iter().any(|taker| !done.contains(taker));
    done.iter().copied().filter(|taker| needs.iter().filter(is_unfinished).any(|need| need.contains(taker))).collect()
}

/// The place in `waiting` of the taker that leaves the smallest frontier.
fn closest(needs: &[SmallVec<[usize; 6]>], done: &[usize], waiting: &[usize]) -> usize {
    let ties = |taker: usize| {
        let own = || needs.iter().filter(move |need| need.contains(&taker));
        let backwards = own().filter(|need| need.iter().any(|other| done.contains(other))).count();
        let forwards = own().filter(|need| need.iter().any(|other| *other != taker && !done.contains(other))).count();
        (std::cmp::Reverse(backwards), forwards)
    };
    let Some(place) = (0..waiting.len()).min_by_key(|&place| ties(waiting[place])) else {
        unreachable!("a taker is waiting")
    };
    place
}

/// At most how many states there are once these takers have chosen.
fn distinct_states(diagram: &Diagram, done: &[usize], frontier: &[usize]) -> u64 {
    let mut states =
        frontier.iter().fold(1u64, |all, &taker| all.saturating_mul(diagram.takers[taker].choices() as u64));

    // Of the fermions behind the frontier only the set of their waves counts: a binomial coefficient for each jet.
    let behind: Vec<&Taker> = done
        .iter()
        .filter(|taker| !frontier.contains(taker))
        .map(|&t| &diagram.takers[t])
        .filter(|t| is_dealt_once(t))
        .collect();
    for (count, taker) in behind.iter().enumerate() {
        let earlier = behind[..count].iter().filter(|other| other.waves == taker.waves).count() as u64;
        states = states.saturating_mul(taker.waves.len() as u64 - earlier).div_ceil(earlier + 1);
    }
    states
}

impl Plan {
    /// About how many choices are made in one evaluation.
    pub fn evaluations(&self) -> u64 {
        self.steps
    }

    pub fn value<const C: u64>(&self, diagram: &Diagram, point: &Point<C>) -> Residue<C> {
        let choices = diagram.takers.iter().map(|taker| taker.choice(0)).collect();
        let mut deal = Deal { diagram, plan: self, point, choices, known: FxHashMap::default() };
        let value = match &self.fixed {
            None => deal.product(0..diagram.pieces.len()),
            Some(fixed) => deal.product(fixed.iter().copied()) * deal.sum_from(0, 0),
        };
        if diagram.odd == self.odd { value } else { -value }
    }
}

/// The turn, the fermion waves that are gone, and the choices of the frontier as the digits of one number.
type State = (usize, u64, u64);

struct Deal<'a, const C: u64> {
    diagram: &'a Diagram,
    plan: &'a Plan,
    point: &'a Point<C>,
    choices: SmallVec<[Choice; 8]>,
    known: FxHashMap<State, Residue<C>>,
}

impl<const C: u64> Deal<'_, C> {
    /// The sum over the choices from this turn on. `gone` has a bit for each fermion wave that is dealt.
    fn sum_from(&mut self, number: usize, gone: u64) -> Residue<C> {
        let diagram = self.diagram;
        let Some(turn) = self.plan.turns.get(number) else { return Residue::ONE };
        let state = turn.frontier.as_ref().map(|frontier| {
            let digit = |all: u64, &taker: &usize| {
                all * diagram.takers[taker].choices() as u64 + self.choices[taker].number as u64
            };
            (number, gone, frontier.iter().fold(0, digit))
        });
        if let Some(&sum) = state.and_then(|state| self.known.get(&state)) {
            return sum;
        }

        let taker = &diagram.takers[turn.taker];
        let mut sum = Residue::ZERO;
        for choice in (0..taker.choices()).map(|number| taker.choice(number)) {
            let mut odd = choice.crossed;
            odd ^= taker.arrangements.get(choice.arrangement).is_some_and(|arrangement| arrangement.odd);

            let mut now_gone = gone;
            if is_dealt_once(taker) {
                let bit = turn.first_bit + choice.wave - taker.waves.start;
                if gone >> bit & 1 == 1 {
                    continue;
                }
                // To come to its place, this wave's amplitude passes those of the later waves that are dealt.
                odd ^= taker.is_fermion && ((gone & self.plan.fermion_bits) >> bit).count_ones() % 2 == 1;
                now_gone |= 1 << bit;
            }

            self.choices[turn.taker] = choice;
            let own = self.product(turn.pieces.iter().copied());
            if own != Residue::ZERO {
                let value = own * self.sum_from(number + 1, now_gone);
                sum = if odd { sum - value } else { sum + value };
            }
        }

        if let Some(state) = state {
            self.known.insert(state, sum);
        }
        sum
    }

    fn product(&self, pieces: impl Iterator<Item = usize>) -> Residue<C> {
        pieces.fold(Residue::ONE, |value, piece| value * self.piece(&self.diagram.pieces[piece]))
    }

    fn piece(&self, piece: &Piece) -> Residue<C> {
        match piece {
            Piece::Dot([p, q]) => dot(self.vector(*p), self.vector(*q)),
            Piece::Wedge([u, v]) => wedge(self.vector(*u), self.vector(*v)),
            Piece::Sigma([p, u, v]) => dot(self.vector(*p), current(self.vector(*u), self.vector(*v))),
            Piece::Generator(ends, chirality) => generator(ends.map(|source| self.vector(source)), *chirality),
            Piece::LeviCivita(ends) => levi_civita(ends.map(|source| self.vector(source))),
            Piece::Internal(line) => self.line(line),
        }
    }

    fn vector(&self, source: Source) -> Vector<C> {
        let wave = |field: u32| &self.point.waves[self.choices[field as usize].wave];
        match source {
            Source::Amplitude(field) => wave(field).amplitude,
            Source::Momentum(field) => wave(field).momentum,
            Source::Curl(field, slot) => {
                // p_m e_n has the momentum in its first slot, and −p_n e_m in its second.
                let momentum_slot = u8::from(self.choices[field as usize].crossed);
                if slot == momentum_slot { wave(field).momentum } else { wave(field).amplitude }
            }
            Source::Current(number) => {
                let [u, v] = self.diagram.currents[number as usize].map(|source| self.vector(source));
                current(u, v)
            }
            Source::Free(number) => match self.point.free[number as usize] {
                Free::Lorentz(vector) => vector,
                Free::Internal(_) => unreachable!("a Lorentz slot has a Lorentz index"),
            },
        }
    }

    fn line(&self, line: &Line) -> Residue<C> {
        match line {
            Line::Adjoint([a, b]) => self.tensor(*a).adjoint_dot(&self.tensor(*b)),
            Line::Open([start, end], matrices) => self.row(*start, matrices).dot(&self.tensor(*end)),
            Line::Determinant(lines) => Tensor::determinant(
                lines.iter().map(|(start, matrices)| self.row(*start, matrices).into_owned()).collect(),
            ),
            Line::Closed(matrices) => {
                let tensors: SmallVec<[_; 8]> = matrices.iter().map(|&(matrix, _)| self.tensor(matrix)).collect();
                let mut ring: SmallVec<[_; 8]> = smallvec![];
                ring.extend(tensors.iter().zip(matrices).map(|(tensor, &(_, transposed))| (&**tensor, transposed)));
                Tensor::trace(&ring)
            }
        }
    }

    /// The vector at the start of a line, times the matrices along it.
    fn row(&self, start: End, matrices: &[Matrix]) -> Cow<'_, Tensor<C>> {
        let mut row = self.tensor(start);
        for &(matrix, transposed) in matrices {
            row = Cow::Owned(row.times(&self.tensor(matrix), transposed));
        }
        row
    }

    fn tensor(&self, end: End) -> Cow<'_, Tensor<C>> {
        match end {
            End::Free(number) => match &self.point.free[number] {
                Free::Internal(tensor) => Cow::Borrowed(tensor),
                Free::Lorentz(_) => unreachable!("an internal slot has an internal index"),
            },
            End::Slot { taker, slot } => {
                let (own, choice) = (&self.diagram.takers[taker], self.choices[taker]);
                let vectors = &own.arrangements[choice.arrangement].vectors;
                if own.waves.is_empty() {
                    Cow::Owned(Tensor::basis_vector(vectors.len(), vectors[slot]))
                } else {
                    Cow::Borrowed(&self.point.waves[choice.wave].internal[vectors[slot]])
                }
            }
        }
    }
}
