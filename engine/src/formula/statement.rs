//! One line of a file, or one row of a sheet.

use super::{Expr, Item, MultipletKind, Product};
use crate::error::Place;
use crate::term::{Coefficient, Field, Index, Name};

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Formula(Formula),
    Declaration(Declaration),
}

/// An expression, which may be given a name and may be compared with others.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Formula {
    pub defines: Option<Defined>,
    pub first: Expr,
    /// Each relates the expression before it to its own.
    pub relations: Vec<(Relation, Expr)>,
    pub place: Place,
}

/// The left side of `:=`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Defined {
    pub name: Name,
    pub indices: Vec<Index>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    Equal,
    Unequal,
    /// Equal up to a total derivative.
    Equivalent,
    Inequivalent,
}

/// New fields, constants or a superfield. [`parse`](crate::parse) makes one and [`Printer`](crate::Printer) writes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub(crate) declared: Declared,
    pub(crate) place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Declared {
    Fields(Vec<Name>, Field),
    /// With the names of its components.
    Superfield(Name, MultipletKind, Vec<Name>),
}

impl Statement {
    pub fn place(&self) -> Place {
        match self {
            Statement::Formula(formula) => formula.place,
            Statement::Declaration(declaration) => declaration.place,
        }
    }
}

impl Formula {
    /// Each relation with its two sides.
    pub fn comparisons(&self) -> impl Iterator<Item = (&Expr, Relation, &Expr)> {
        self.sides().zip(&self.relations).map(|(left, (relation, right))| (left, *relation, right))
    }

    pub fn sides(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.first).chain(self.relations.iter().map(|(_, side)| side))
    }
}

impl From<Expr> for Formula {
    fn from(first: Expr) -> Self {
        Formula { first, ..Formula::default() }
    }
}

impl Defined {
    pub fn new(name: Name, indices: Vec<Index>) -> Self {
        Defined { name, indices, place: Place::default() }
    }

    /// The name as an expression. Reducing it, once it is defined, does not repeat the work.
    pub fn expr(&self) -> Expr {
        let item = Item::symbol(self.name, false, self.indices.clone()).at(self.place);
        Product::new(Coefficient::ONE, vec![item]).into()
    }
}

impl Relation {
    pub const ALL: &[Relation] = &[Self::Equal, Self::Unequal, Self::Equivalent, Self::Inequivalent];

    pub fn latex(self) -> &'static str {
        ["=", r"\neq", r"\simeq", r"\not\simeq"][self as usize]
    }
}
