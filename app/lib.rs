//! The susygraph program: an editor and a command line for supersymmetry calculations in Ichinose's notation.
//!
//! For the algebra itself, use the `susygraph-engine` crate.

mod claims;
mod cli;
mod editor;
mod export;
mod figure;
mod files;
mod findings;

mod message;
mod sheet;
mod task;
mod words;

pub use cli::run;
pub use editor::Editor;

#[cfg(test)]
#[path = "../tests/inside/mod.rs"]
mod tests;
