//! The last stage: from distinct diagrams to independent ones, in the form that a textbook prints.

mod blocks;
mod colour;
mod columns;
mod current;
mod denominators;
mod echelon;
mod eliminate;
mod stages;
mod strength;

pub(crate) use current::current;

pub use stages::Modulo;
pub(crate) use stages::{Goal, Simplified, simplify};
