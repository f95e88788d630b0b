//! How the gauge groups act on fields: ∇, the field strength, and gauge transformations.

mod action;
mod transformation;

pub(crate) use action::{Gauge, potential_symbol};
