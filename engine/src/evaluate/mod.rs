//! From an expression as it is written to its value, a sum of canonical terms.

mod brackets;
mod cited;
mod determinant;
mod evaluator;
mod inverse;
mod journal;
mod library;
mod matrix;
mod onshell;
mod operators;
mod postpone;
mod series;
mod source;
mod substitute;
mod substitution;
mod super_operators;
mod superfields;
mod truncate;
mod value;

pub(crate) use brackets::conjugated;
pub use cited::Cited;
pub(crate) use evaluator::Evaluator;
pub use journal::{Classified, Derivation, Fate, Group, Step};
pub(crate) use journal::{Journal, classify, graph_indices};
pub(crate) use superfields::function_of;
pub(crate) use value::Value;

pub(crate) use source::Source;

pub(crate) use postpone::Unfinished;
