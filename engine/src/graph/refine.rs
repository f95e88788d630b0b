//! Colour refinement: tells like factors apart by what they are contracted with.

use crate::term::{Factor, Space};
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;

/// One end of a contraction. Slots of one run are the same end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End {
    pub position: u32,
    /// The first slot of its run.
    pub run: u8,
    pub antisymmetric: bool,
}

/// The space and the two ends of each contraction, by the number of its index.
pub(super) struct Ends(SmallVec<[Option<Line>; 12]>);

type Line = (Space, [End; 2]);

impl Ends {
    pub fn new(factors: &[Factor]) -> Self {
        let mut lines: SmallVec<[Option<Line>; 12]> = SmallVec::new();
        for (position, factor) in (0..).zip(factors) {
            let signature = factor.signature();
            for (slot, index) in factor.indices.iter().enumerate() {
                let Some(serial) = index.serial() else { continue };
                let end =
                    End { position, run: signature.run(slot) as u8, antisymmetric: signature.is_antisymmetric(slot) };

                while lines.len() <= serial {
                    lines.push(None);
                }
                match &mut lines[serial] {
                    Some((_, [_, later])) => *later = end,
                    unseen @ None => *unseen = Some((index.space(), [end; 2])),
                }
            }
        }
        Ends(lines)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The earlier end, then the later.
    pub fn of(&self, serial: usize) -> [End; 2] {
        let Some((_, ends)) = self.0[serial] else { unreachable!("the index is one of the term's") };
        ends
    }
}

/// A number for what a line looks like from its near end.
fn line_code(space: Space, near: End, far: End) -> u64 {
    let kind = match space {
        Space::Chiral => 0,
        Space::AntiChiral => 1,
        Space::Vector => 2,
        // A factor has several runs of internal slots, as the row and the column of T.
        Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) | Space::Carried => {
            3 + 32 * u64::from(near.run) + u64::from(far.run)
        }
    };
    let flags = [near.antisymmetric, far.antisymmetric, near.position == far.position];
    flags.into_iter().fold(kind, |code, flag| 2 * code + u64::from(flag))
}

fn mix(value: u64, salt: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * u128::from(salt.wrapping_mul(2) ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Colour {
    /// The first position that has the factor's outline, so that refining keeps the sorted order.
    outline: usize,
    /// A hash of its surroundings. A collision only leaves a tie for the search to break; it makes nothing wrong.
    surroundings: u64,
}

/// A colour for each factor. Factors of one colour have not been told apart.
#[derive(Clone)]
pub(super) struct Colouring(SmallVec<[Colour; 16]>);

impl Colouring {
    /// `factors` are sorted, so those that are `alike` are neighbours.
    pub fn new(factors: &[Factor], alike: impl Fn(&Factor, &Factor) -> bool) -> Self {
        let mut colours = SmallVec::new();
        for run in factors.chunk_by(alike) {
            let outline = colours.len();
            colours.extend(run.iter().map(|_| Colour { outline, surroundings: mix(outline as u64, 0) }));
        }
        Colouring(colours)
    }

    /// The positions of the factors, by colour.
    pub fn order(&self) -> SmallVec<[usize; 16]> {
        let mut order: SmallVec<[usize; 16]> = (0..self.0.len()).collect();
        order.sort_unstable_by_key(|&at| (self.0[at], at));
        order
    }

    /// How many colours differ. Each is a hash already, so it tells its own place in a table, and nothing is sorted.
    fn count(&self) -> usize {
        const VACANT: u32 = u32::MAX;
        let size = (2 * self.0.len()).next_power_of_two();
        let mut positions: SmallVec<[u32; 256]> = smallvec![VACANT; size];

        let mut count = 0;
        for (position, colour) in (0..).zip(&self.0) {
            let mut place = colour.surroundings as usize & (size - 1);
            while positions[place] != VACANT && self.0[positions[place] as usize] != *colour {
                place = (place + 1) & (size - 1);
            }
            if positions[place] == VACANT {
                positions[place] = position;
                count += 1;
            }
        }
        count
    }

    /// The first set of factors that are still alike.
    pub fn first_tie(&self) -> Option<SmallVec<[usize; 16]>> {
        let order = self.order();
        order.chunk_by(|&a, &b| self.0[a] == self.0[b]).find(|alike| alike.len() > 1).map(SmallVec::from_slice)
    }

    pub fn singling_out(&self, position: usize) -> Self {
        /// Keeps the salt apart from every code of a line.
        const SINGLED_OUT: u64 = 1 << 20;
        let mut colouring = self.clone();
        colouring.0[position].surroundings = mix(self.0[position].surroundings, SINGLED_OUT | self.count() as u64);
        colouring
    }

    /// Mixes each factor's colour with those of its neighbours, for as long as that tells more of them apart.
    /// `rounds` counts how often.
    pub fn refined(mut self, ends: &Ends, rounds: &Cell<u64>) -> Self {
        let mut count = self.count();
        while count < self.0.len() {
            rounds.set(rounds.get() + 1);
            let mut seen: SmallVec<[u64; 16]> = smallvec![0; self.0.len()];
            for &(space, [a, b]) in ends.0.iter().flatten() {
                for (near, far) in [(a, b), (b, a)] {
                    let neighbour = mix(self.0[far.position as usize].surroundings, line_code(space, near, far));
                    seen[near.position as usize] = seen[near.position as usize].wrapping_add(neighbour);
                }
            }

            let mut finer = self.clone();
            for (colour, seen) in finer.0.iter_mut().zip(seen) {
                colour.surroundings = mix(colour.surroundings, seen);
            }
            let finer_count = finer.count();
            if finer_count <= count {
                break;
            }
            self = finer;
            count = finer_count;
        }
        self
    }
}
