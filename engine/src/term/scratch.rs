//! A supply of free indices for the engine's own use, which no formula can name.

use super::{Index, Space};

/// Each index that it gives is different from those before. The default knows of none that is in use.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scratch {
    issued: usize,
}

impl Scratch {
    /// One that gives none of these.
    pub fn avoiding(taken: impl IntoIterator<Item = Index>) -> Self {
        let highest = taken.into_iter().filter_map(Index::scratch_number).max();
        Scratch { issued: highest.map_or(0, |number| number + 1) }
    }

    pub fn index(&mut self, space: Space) -> Index {
        self.issued += 1;
        Index::scratch(space, self.issued - 1)
    }

    pub fn indices(&mut self, spaces: &[Space]) -> Vec<Index> {
        spaces.iter().map(|&space| self.index(space)).collect()
    }
}
