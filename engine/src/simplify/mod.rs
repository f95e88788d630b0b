//! The last stage: from distinct diagrams to independent ones, in the form that a textbook prints.

mod at_rest;
mod blocks;
mod colour;
mod columns;
mod conserved;
mod constants;
mod coordinates;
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
mod span;
mod stages;
mod strength;
mod witness;

pub(crate) use conserved::simplify;
pub(crate) use coordinates::{Coordinates, Vector, coordinates, independent, is_polynomial, split};
pub(crate) use current::current;
pub(crate) use eliminate::{complexity, pool};
pub use goal::Modulo;
pub(crate) use goal::{Doubt, FixedSizes, Goal, Simplified};
pub(crate) use hidden::{is_witnessed, simplified};
pub(crate) use span::{Span, is_number, product, reciprocal, through, tidied};

pub(crate) use stages::{is_plain, polynomial_vanishes};
