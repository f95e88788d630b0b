//! How a field transforms: its internal indices and its charges.

use crate::term::{Coefficient, Name, Space, Symmetry};

/// The internal indices and charges that a name is declared with. With no slots, it may carry any internal indices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Representation {
    /// Sorted by their space.
    pub slots: Vec<Slot>,
    pub symmetry: Symmetry,
    /// Under each of these gauge superfields of U(1).
    pub charges: Vec<(Name, Weight)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub space: Space,
    pub antifundamental: bool,
}

/// A charge or a coupling: a number, perhaps times a real constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Weight {
    pub number: Coefficient,
    pub constant: Option<Name>,
}

impl Representation {
    pub fn spaces(&self) -> Vec<Space> {
        self.slots.iter().map(|slot| slot.space).collect()
    }
}
