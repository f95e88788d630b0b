//! The last stage: from distinct diagrams to independent ones, in the form that a textbook prints.

mod blocks;
mod colour;
mod columns;
mod current;
mod denominators;
mod echelon;
mod eliminate;
mod goal;
mod stages;
mod strength;

pub(crate) use current::current;

pub(crate) use goal::Goal;
pub use goal::Modulo;
pub(crate) use stages::{Simplified, simplify};
