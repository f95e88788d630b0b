//! Operations on sums: ∂, 𝒟, Q, derivations, conjugation and currents.

mod conjugate;
mod current;
mod derivation;
mod spinor_derivative;

pub(crate) use conjugate::conjugate;
pub(crate) use current::current;
pub(crate) use derivation::{differentiate, partial, vary};
pub(crate) use spinor_derivative::{covariant_derivative, supercharge};
