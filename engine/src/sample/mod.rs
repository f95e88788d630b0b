//! The value of reduced diagrams at a random point, modulo a prime.
//!
//! **Invariant.** A linear combination of diagrams of one content is zero as a tensor expression exactly if its
//! value, a polynomial in the random numbers, is zero. So every Fierz, Schouten, Bianchi and group identity holds
//! among the values, and nothing else does.
//!
//! A field with some derivatives (a *jet*) is made a sum of plane *waves*. A wave has a random amplitude, a random
//! momentum for the derivatives, and a random vector or traceless matrix for each internal index. Free indices are
//! contracted with random vectors too. A diagram's value is then a sum over the ways of *dealing* a wave to each field:
//!
//! - A boson that stands k times needs k waves at most, and each copy may take any of them.
//! - A fermion that stands k times has k waves with anticommuting amplitudes. Each is dealt once, with the sign of
//!   the permutation.
//!
//! **Example.** ψψ = ψ^α ψ_α has two waves u and v. Dealing them gives u∧v − v∧u = 2 u∧v, which is not zero. In
//! ψσ^{mn}ψ the bracket of u and v is symmetric, and the two deals cancel.

mod deal;
mod diagram;
mod exact;
mod internal;
mod lorentz;
mod modular;
mod plan;
mod point;
mod sampler;
mod scattering;
mod taker;

pub(crate) use modular::{FIRST, Residue, SECOND};
pub(crate) use sampler::Sampler;
pub(crate) use scattering::{Equation, Equations, Kinematics};

pub(crate) use exact::{CommonPoints, Entries};
