//! The identities that rewrite one term. Each lists its sites and applies at any one; `reduce` chooses among them.

pub(crate) mod colour;
pub(crate) mod diagonal;
pub(crate) mod generator;
mod identity;
pub(crate) mod inverse_metric;
pub(crate) mod levi_civita;
pub(crate) mod metric;
mod rule;
pub(crate) mod sigma;
pub(crate) mod theta;

pub use identity::Identity;
pub(crate) use rule::{Action, Census, Rule, Site, Visit};
