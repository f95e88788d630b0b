//! From a formula to its value: evaluation, derivations, and the questions that can be asked of an expression.

mod arrange;
mod brackets;
mod calculator;
mod components;
mod covariant;
mod evaluate;
mod fix_conventions;
mod gauge;
mod invariance;
mod journal;
mod library;
mod moves;
mod onshell;
mod operators;
mod origins;
mod readings;
mod reduced;
mod scalar_functions;
mod series;
mod slips;
mod substitute;
mod superfields;
mod translate;
mod value;

pub use arrange::{Arrangement, Collect};
pub use calculator::{Calculator, Verdict};
pub use components::Superfield;
pub use invariance::{Divergence, GaugeVariation};
pub use journal::{Classified, Derivation, Fate, Group, Step};
pub use moves::Move;
pub use origins::Origins;
pub use reduced::Reduced;
pub use slips::Slip;
