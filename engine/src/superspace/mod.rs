//! Operations on sums: ∂, 𝒟, Q, variations of the fields, integration by parts and conjugation.

mod by_parts;
mod conjugate;
mod leibniz;
mod spinor_derivative;
mod variation;

pub(crate) use by_parts::{boundary_terms, euler, one_step_by_parts};
pub(crate) use conjugate::{conjugate, conjugate_sum};
pub(crate) use leibniz::{dalembertian, differentiate, each_field, partial, without_curl, without_curls};
pub(crate) use spinor_derivative::{covariant_derivative, supercharge, theta_derivative};
pub(crate) use variation::{Parity, Replacement, Species, vary};
