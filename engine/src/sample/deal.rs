//! The sum over the ways of dealing waves to a diagram's fields, in the order of its [`Plan`].

use super::diagram::{Diagram, End, Line, Matrix, Piece, Source};
use super::internal::Tensor;
use super::lorentz::{Vector, current, dot, generator, levi_civita, wedge};
use super::modular::Residue;
use super::plan::{Plan, Turn, is_dealt_once};
use super::point::{Free, Point};
use super::taker::Choice;
use crate::error::Result;
use crate::reduce::Budget;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;

impl Plan {
    /// The caller has spent the plan's steps. `budget` only lets them be cancelled.
    pub fn value<const C: u64>(&self, diagram: &Diagram, point: &Point<C>, budget: &Budget) -> Result<Residue<C>> {
        let choices = diagram.takers.iter().map(|taker| taker.choice(0)).collect();
        let mut deal = Deal {
            diagram,
            plan: self,
            point,
            budget,
            choices,
            known: FxHashMap::default(),
            products: vec![None; self.table_size],
        };
        let value = match &self.fixed {
            None => deal.product(0..diagram.pieces.len()),
            Some(fixed) => deal.product(fixed.iter().copied()) * deal.sum_from(0, 0),
        };
        // A deal that was cancelled has left terms out.
        budget.poll()?;
        Ok(if diagram.odd == self.odd { value } else { -value })
    }
}

/// The turn, the fermion waves that are gone, and the choices of the frontier as the digits of one number.
type State = (usize, u64, u64);

struct Deal<'a, const C: u64> {
    diagram: &'a Diagram,
    plan: &'a Plan,
    point: &'a Point<C>,
    budget: &'a Budget,
    choices: SmallVec<[Choice; 8]>,
    known: FxHashMap<State, Residue<C>>,
    /// The tables of all turns, as far as they are filled.
    products: Vec<Option<Residue<C>>>,
}

impl<const C: u64> Deal<'_, C> {
    /// The sum over the choices from this turn on. `gone` has a bit for each fermion wave that is dealt.
    fn sum_from(&mut self, number: usize, gone: u64) -> Residue<C> {
        let diagram = self.diagram;
        let Some(turn) = self.plan.turns.get(number) else { return Residue::ONE };
        let state = turn.frontier.as_ref().map(|frontier| (number, gone, self.as_digits(frontier)));
        if let Some(&sum) = state.and_then(|state| self.known.get(&state)) {
            return sum;
        }
        if self.budget.is_cancelled() {
            return Residue::ZERO;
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
            let own = self.product_of(turn);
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

    /// The choices of these takers as the digits of one number.
    fn as_digits(&self, takers: &[usize]) -> u64 {
        let digit = |all: u64, &taker: &usize| {
            all * self.diagram.takers[taker].choices() as u64 + self.choices[taker].number as u64
        };
        takers.iter().fold(0, digit)
    }

    /// Of the pieces that this turn completes.
    fn product_of(&mut self, turn: &Turn) -> Residue<C> {
        let entry = turn.table.as_ref().map(|table| table.start + self.as_digits(&table.takers) as usize);
        if let Some(known) = entry.and_then(|entry| self.products[entry]) {
            return known;
        }

        let product = self.product(turn.pieces.iter().copied());
        if let Some(entry) = entry {
            self.products[entry] = Some(product);
        }
        product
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
            Line::Diagonal(ends) => Tensor::diagonal(&ends.iter().map(|&end| self.tensor(end)).collect::<Vec<_>>()),
            Line::Determinant(lines) => Tensor::determinant(
                lines.iter().map(|(start, matrices)| self.row(*start, matrices).into_owned()).collect(),
            ),
            Line::Closed(matrices) => {
                let mut ring: SmallVec<[_; 16]> = SmallVec::new();
                for &(end, transposed) in matrices {
                    let Cow::Borrowed(matrix) = self.tensor(end) else {
                        unreachable!("an adjoint line does not end on an ε")
                    };
                    ring.push((matrix, transposed));
                }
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
