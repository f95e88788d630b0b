//! Carries out an [`Edit`](super::command::Edit) on the desk.

mod apply;
mod declare;
mod lines;
mod moving;
mod parts;

pub use moving::{GRID, ranks};

mod unknowns;
