//! Formulas as they are written or drawn, and what their names mean.

mod admit;
mod atom;
mod built_in;
mod carrier;
mod conventions;
mod fit;
mod habits;
mod kahler;
mod meaning;
mod multiplet;
mod parts;
mod pattern;
mod present;
mod representation;
mod scope;
mod statement;
pub(crate) mod suggest;
mod tree;
mod validate;
mod warn;
pub(crate) mod wedges;

pub use atom::{Atom, Component, Function, FunctionForm, Series, Wrap};
pub(crate) use built_in::{Letters, TEST_SUPERFIELD};
pub use conventions::{Choice, Conventions};
pub(crate) use kahler::Kahler;
pub(crate) use meaning::{DeclaredFunction, FunctionArgument, Meaning};
pub(crate) use multiplet::{Multiplet, MultipletKind};
pub(crate) use present::{Derivatives, Presented, Setting};
pub(crate) use representation::{Representation, Slot, Weight};
pub use scope::{Scope, Signature};
pub use statement::{Declaration, Defined, Formula, Relation, Statement};
pub(crate) use statement::{Declared, Indexed};
pub(crate) use tree::unpaired;
pub use tree::{Expr, Item, Node, Product};

pub(crate) use pattern::Pattern;
pub(crate) use validate::{has_row_and_column, is_matrix};

pub(crate) use carrier::{carrier, is_carrier};
