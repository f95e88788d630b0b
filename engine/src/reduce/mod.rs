//! Strategy: which rule runs when, how sums multiply, and which diagrams are independent.

mod budget;
mod eliminate;
mod invariants;
mod modular;
mod product;
mod rewrite;
mod sample;
mod simplify;
mod strength;
mod sum;

pub(crate) use budget::HIGHEST_POWER;
pub use budget::{Budget, Limits};
pub(crate) use product::multiply;
pub(crate) use rewrite::{Rewriting, absorb_metrics, after_theta_step, reduce, reduce_each, reduce_recording};
pub use sample::Modulo;
pub(crate) use simplify::{Simplified, simplify};
pub(crate) use sum::Sum;
