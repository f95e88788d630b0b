//! Carries out an [`Edit`](super::command::Edit) on the desk.

mod apply;
mod moving;
mod parts;

pub use moving::{GRID, ranks};
