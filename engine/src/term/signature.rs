//! The slots of a tensor, and which of them may be exchanged.

/// What a declaration says of a field's internal indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symmetry {
    #[default]
    None,
    /// In all indices of one space.
    Symmetric,
    Antisymmetric,
    /// h_{ij}* = h_{ji}
    Hermitian,
}

/// The internal indices of a field, sorted by their space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slots {
    count: u8,
    /// Bit s is set if slot s may be exchanged with slot s − 1.
    tied: u8,
    pub symmetry: Symmetry,
}

impl Slots {
    pub const MOST: usize = 8;
    pub const NONE: Slots = Slots { count: 0, tied: 0, symmetry: Symmetry::None };

    /// For indices of these spaces, which are sorted.
    pub fn new<S: PartialEq>(spaces: &[S], symmetry: Symmetry) -> Slots {
        assert!(spaces.len() <= Self::MOST, "a field with more than {} internal indices is refused", Self::MOST);
        let mut tied = 0;
        if matches!(symmetry, Symmetry::Symmetric | Symmetry::Antisymmetric) {
            for slot in (1..spaces.len()).filter(|&slot| spaces[slot] == spaces[slot - 1]) {
                tied |= 1 << slot;
            }
        }
        Slots { count: spaces.len() as u8, tied, symmetry }
    }

    /// With this many more, which are symmetric among themselves.
    pub fn and_symmetric(mut self, more: usize) -> Option<Slots> {
        if self.len() + more > Self::MOST {
            return None;
        }
        for slot in self.len() + 1..self.len() + more {
            self.tied |= 1 << slot;
        }
        self.count += more as u8;
        Some(self)
    }

    pub fn len(self) -> usize {
        self.count.into()
    }
}

/// A factor's own slots fall into *runs* of neighbours that may be exchanged, each symmetric or antisymmetric.
/// Derivatives are held apart: they follow the own slots, as one more run, which is symmetric.
///
/// | factor | runs |
/// | --- | --- |
/// | ∂_k ∂_l v^a_{mn} | [m n], a, (k l) |
/// | y_{ijk} | (i j k) |
/// | T^a_{ij} | a, i, j |
/// | σ^{mn}_{αβ} | [m n], (α β) |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TensorSignature {
    /// How many slots are its own.
    pub own: usize,
    /// Bit s is set if own slot s is the first of its run.
    starts: u32,
    /// Bit s is set if own slot s is in an antisymmetric run.
    antisymmetric: u32,
}

const fn first(slots: usize) -> u32 {
    (1 << slots) - 1
}

impl TensorSignature {
    /// The most slots that a factor has of its own.
    pub const MOST: usize = 16;
    pub const EMPTY: Self = TensorSignature { own: 0, starts: 0, antisymmetric: 0 };

    pub const fn symmetric(mut self, slots: usize) -> Self {
        if slots > 0 {
            self.starts |= 1 << self.own;
            self.own += slots;
        }
        self
    }

    pub const fn antisymmetric(mut self, slots: usize) -> Self {
        self.antisymmetric |= first(slots) << self.own;
        self.symmetric(slots)
    }

    /// A slot that cannot be exchanged.
    pub const fn lone(self) -> Self {
        self.antisymmetric(1)
    }

    pub fn internal(mut self, slots: Slots) -> Self {
        let all = first(slots.len());
        self.starts |= (all & !u32::from(slots.tied)) << self.own;
        if slots.symmetry == Symmetry::Antisymmetric {
            self.antisymmetric |= all << self.own;
        }
        self.own += slots.len();
        self
    }

    /// The first slot of the run that this slot is in.
    pub fn run(self, slot: usize) -> usize {
        if slot >= self.own { self.own } else { (self.starts & first(slot + 1)).ilog2() as usize }
    }

    pub fn starts_run(self, slot: usize) -> bool {
        if slot >= self.own { slot == self.own } else { self.starts >> slot & 1 == 1 }
    }

    pub fn is_antisymmetric(self, slot: usize) -> bool {
        slot < self.own && self.antisymmetric >> slot & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_symmetric_coupling_under_two_derivatives_has_three_runs() {
        let slots = Slots::new(&["flavour", "flavour", "colour"], Symmetry::Symmetric);
        let signature = TensorSignature::EMPTY.internal(slots);
        assert_eq!([0, 1, 2, 3, 4].map(|slot| signature.run(slot)), [0, 0, 2, 3, 3]);
        assert!((0..5).all(|slot| !signature.is_antisymmetric(slot)));
    }
}
