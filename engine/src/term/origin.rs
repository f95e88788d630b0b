//! Which parts of a formula a term came from.

use std::hash::{Hash, Hasher};

/// A set of up to 64 items of the formula. A product has the items of both its factors, and a sum of equal diagrams
/// those of all. It is no part of a term's value, so any two compare as equal.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) struct Origin(u64);

impl Origin {
    pub const SIZE: usize = u64::BITS as usize;
    pub const NONE: Origin = Origin(0);

    pub fn only(item: usize) -> Self {
        Origin(1 << item)
    }

    pub fn with(self, other: Origin) -> Self {
        Origin(self.0 | other.0)
    }

    pub fn items(self) -> impl Iterator<Item = usize> {
        (0..Self::SIZE).filter(move |item| self.0 >> item & 1 == 1)
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
