//! The [`Calculator`], and the questions that can be asked of an expression.

mod calculator;
mod components;
mod contracted;
mod definitions;
mod fix_conventions;
mod form;
mod invariance;
mod origins;
mod poles;
mod recipe;
mod solution;
mod solve;

pub use calculator::{Calculator, Verdict};
pub use components::Superfield;
pub(crate) use fix_conventions::changed;
pub use form::Form;
pub use invariance::{Divergence, GaugeVariation};
pub use origins::Origins;

pub use solution::Solution;
pub use solve::Demands;
