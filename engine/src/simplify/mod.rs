//! The last stage: from distinct diagrams to independent ones, in the form that a textbook prints.

mod at_rest;
mod blocks;
mod colour;
mod columns;
mod constants;
mod current;
mod denominators;
mod echelon;
mod eliminate;
mod exponents;
mod factors;
mod goal;
mod hidden;
mod inverse_metric;
mod normal_form;
mod sizes;
mod stages;
mod strength;
mod witness;

pub(crate) use current::current;
pub use goal::Modulo;
pub(crate) use goal::{Doubt, FixedSizes, Goal, Simplified};
pub(crate) use hidden::{is_witnessed, simplified, simplify};
