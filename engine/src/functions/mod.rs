//! Roots, exponentials and logarithms of sums of commuting scalars.

mod scalar;

pub(crate) use scalar::{exponential, logarithm, raised};
