//! Roots, exponentials and logarithms of sums of commuting scalars: their symbols, the factors of their arguments, and
//! their values at a point.

mod ball;
mod polynomial;
mod scalar;
mod surds;

pub(crate) use ball::Ball;
pub(crate) use polynomial::{Polynomial, coprime_basis};
pub(crate) use scalar::{exponential, logarithm, raised, raised_sum, with_body, with_composites};
pub(crate) use surds::rationalised;
