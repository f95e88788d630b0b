//! Colour refinement: tells like factors apart by what they are contracted with.

use crate::term::{Factor, IndexKind};
use smallvec::{SmallVec, smallvec};

/// One end of a contraction.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct End {
    pub position: usize,
    /// Whether it is among the factor's leading, antisymmetric indices.
    pub antisymmetric: bool,
}

impl End {
    pub fn rank(self) -> usize {
        2 * self.position + usize::from(!self.antisymmetric)
    }
}

/// The kind and the two ends of each contraction, by the number of its index.
pub(super) struct Ends(SmallVec<[Option<Line>; 12]>);

type Line = (IndexKind, [End; 2]);

impl Ends {
    pub fn new(factors: &[Factor]) -> Self {
        let mut ends = Ends(SmallVec::new());
        for (position, factor) in factors.iter().enumerate() {
            for (slot, index) in factor.indices.iter().enumerate() {
                let Some(serial) = index.serial() else { continue };
                let end = End { position, antisymmetric: slot < factor.head.antisymmetric() };
                while ends.0.len() <= serial {
                    ends.0.push(None);
                }
                ends.0[serial].get_or_insert((index.kind(), [end; 2])).1[1] = end;
            }
        }
        ends
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The earlier end, then the later.
    pub fn of(&self, serial: usize) -> [End; 2] {
        self.0[serial].map(|(_, ends)| ends).unwrap_or_default()
    }
}

/// For each factor: the first position of its outline, and a hash of its surroundings.
/// A hash collision only leaves a tie for the search to break; it cannot make a labelling wrong.
#[derive(Clone)]
pub(super) struct Colouring(SmallVec<[(usize, u64); 16]>);

fn mix(value: u64, salt: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * u128::from(salt.wrapping_mul(2) ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

impl Colouring {
    /// `factors` are sorted, so those that are `alike` are neighbours.
    pub fn new(factors: &[Factor], alike: impl Fn(&Factor, &Factor) -> bool) -> Self {
        let mut colours = SmallVec::new();
        for run in factors.chunk_by(alike) {
            let start = colours.len();
            colours.extend(run.iter().map(|_| (start, mix(start as u64, 0))));
        }
        Colouring(colours)
    }

    pub fn order(&self) -> SmallVec<[usize; 16]> {
        let mut order: SmallVec<[usize; 16]> = (0..self.0.len()).collect();
        order.sort_unstable_by_key(|&at| (self.0[at], at));
        order
    }

    fn classes(&self) -> usize {
        let mut colours = self.0.clone();
        colours.sort_unstable();
        colours.chunk_by(|a, b| a == b).count()
    }

    /// The first set of factors that are still alike.
    pub fn first_tie(&self) -> Option<SmallVec<[usize; 16]>> {
        let order = self.order();
        order.chunk_by(|&a, &b| self.0[a] == self.0[b]).find(|cell| cell.len() > 1).map(SmallVec::from_slice)
    }

    pub fn singling_out(&self, position: usize) -> Self {
        let mut colouring = self.clone();
        colouring.0[position].1 = mix(self.0[position].1, 1 << 20 | self.classes() as u64);
        colouring
    }

    pub fn refined(mut self, ends: &Ends) -> Self {
        let mut classes = self.classes();
        while classes < self.0.len() {
            let mut seen: SmallVec<[u64; 16]> = smallvec![0; self.0.len()];
            for &(kind, [a, b]) in ends.0.iter().flatten() {
                for (near, far) in [(a, b), (b, a)] {
                    let line = (kind as u64) << 2 | u64::from(near.antisymmetric) << 1 | u64::from(far.antisymmetric);
                    let line = line << 1 | u64::from(near.position == far.position);
                    seen[near.position] = seen[near.position].wrapping_add(mix(self.0[far.position].1, line));
                }
            }
            let finer =
                Colouring(self.0.iter().zip(seen).map(|(&(start, own), seen)| (start, mix(own, seen))).collect());
            let count = finer.classes();
            if count <= classes {
                break;
            }
            (self, classes) = (finer, count);
        }
        self
    }
}
