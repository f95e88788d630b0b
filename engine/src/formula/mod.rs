//! Formulas as they are written or drawn, and what their names mean.

mod multiplet;
mod present;
mod scope;
mod statement;
mod tree;
mod validate;

pub(crate) use multiplet::{Multiplet, MultipletKind};
pub(crate) use present::Presented;
pub(crate) use scope::Meaning;
pub use scope::{Scope, Signature};
pub(crate) use statement::Declared;
pub use statement::{Declaration, Defined, Formula, Relation, Statement};
pub(crate) use tree::unpaired;
pub use tree::{Atom, Component, Expr, Item, Node, Product, Series, Wrap};
