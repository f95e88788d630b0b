//! The command line. docs/command-line.md describes it.

mod arguments;
mod ask;
mod audit;
mod basis;
mod check;
mod classify;
mod export;
mod json;
mod progress;
mod reduce;
mod run;
mod session;
mod solve;
mod steps;
mod style;

pub use run::run;
