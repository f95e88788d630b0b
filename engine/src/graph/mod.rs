//! A term seen as a graph: its chains and loops, its graph indices and its canonical labelling.

mod canonical;
mod chains;
mod components;
mod indices;
mod refine;

pub(crate) use canonical::{canonical, canonical_at_a_cost};
pub(crate) use chains::{Chain, chains};
pub(crate) use components::{components, components_by};
pub use indices::{GraphIndices, SigmaIndices};
