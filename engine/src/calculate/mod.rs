//! From a formula to its value: evaluation, derivations, and the questions that can be asked of an expression.

mod calculator;
mod components;
mod derivation;
mod evaluate;
mod library;
mod operators;
mod reduced;
mod series;
mod value;

pub use calculator::{Calculator, Divergence, Origins, Verdict};
pub use components::Superfield;
pub use derivation::{Classified, Derivation, Fate, Group, Step};
pub use reduced::Reduced;
