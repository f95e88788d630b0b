//! Statements: formulas with their relations, and declarations.

use super::{Choice, Conventions, DeclaredFunction, Expr, Item, Letters, Multiplet, Representation};
use crate::error::{Place, Warning};
use crate::term::{Field, Index, Letter, Name, Space};

/// One line of a file, or one row of a sheet.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// Something to calculate.
    Formula(Formula),
    /// Something to know from here on.
    Declaration(Declaration),
}

/// An expression, which may be given a name and may be compared with others.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Formula {
    /// The name that `first` is given.
    pub defines: Option<Defined>,
    /// The leftmost expression.
    pub first: Expr,
    /// Each relates the expression before it to its own.
    pub relations: Vec<(Relation, Expr)>,
    /// What [`Scope::warnings`](crate::Scope::warnings) could not tell from the expressions, but only from their text.
    #[doc(hidden)]
    pub readings: Vec<Warning>,
    /// Where it is written.
    pub place: Place,
}

/// The left side of `:=`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Defined {
    /// The new name.
    pub name: Name,
    /// The free indices of what it stands for, in the order that the name takes them.
    pub indices: Vec<Index>,
    /// The fields that a bracket after the name gives values to.
    #[doc(hidden)]
    pub parameters: Vec<Parameter>,
    /// Where it is written.
    pub place: Place,
}

/// The Φ of `P(\Phi) := …`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: Name,
    pub barred: bool,
}

/// What is said of two expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// =
    Equal,
    /// ≠
    Unequal,
    /// Equal up to a total derivative.
    Equivalent,
    /// Not even that.
    Inequivalent,
}

/// New indices, fields, functions or conventions. [`parse`](crate::parse) makes one and
/// [`Printer`](crate::Printer) writes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub(crate) declared: Declared,
    pub(crate) place: Place,
}

/// A declared name with the internal indices that it was written with.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Indexed {
    pub name: Name,
    /// Sorted by their space, as the slots of `representation` are.
    pub indices: Vec<Index>,
    pub representation: Representation,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Declared {
    Indices(Vec<Letter>, Space),
    Fields(Vec<Indexed>, Field),
    Superfield(Indexed, Box<Multiplet>),
    Function(Indexed, Box<DeclaredFunction>),
    /// A named set.
    Conventions(Conventions),
    Letters(Letters),
    /// An equation that the conventions have to make true, and the normalisations of squares that it was read with.
    Convention(Box<Formula>, Vec<Choice>),
    /// An equation that names its option outright, and so can be followed while reading.
    Option(Choice, usize),
}

impl Statement {
    /// Where it is written.
    pub fn place(&self) -> Place {
        match self {
            Statement::Formula(formula) => formula.place,
            Statement::Declaration(declaration) => declaration.place,
        }
    }
}

impl Declaration {
    /// Whether it sets conventions, rather than names.
    pub fn is_convention(&self) -> bool {
        matches!(
            self.declared,
            Declared::Conventions(_) | Declared::Letters(_) | Declared::Convention(..) | Declared::Option(..)
        )
    }
}

impl Formula {
    /// Each relation with its two sides.
    pub fn comparisons(&self) -> impl Iterator<Item = (&Expr, Relation, &Expr)> {
        self.sides().zip(&self.relations).map(|(left, (relation, right))| (left, *relation, right))
    }

    /// Its expressions, from left to right.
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
    /// With no place.
    pub fn new(name: Name, indices: Vec<Index>) -> Self {
        Defined { name, indices, parameters: Vec::new(), place: Place::default() }
    }

    /// The name as an expression. Reducing it, once it is defined, does not repeat the work.
    pub fn expr(&self) -> Expr {
        Item::symbol(self.name, false, self.indices.clone()).at(self.place).into()
    }
}

impl Relation {
    /// Every one.
    pub const ALL: &[Relation] = &[Self::Equal, Self::Unequal, Self::Equivalent, Self::Inequivalent];

    /// Its sign.
    pub fn latex(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => r"\neq",
            Self::Equivalent => r"\simeq",
            Self::Inequivalent => r"\not\simeq",
        }
    }

    /// Whether it says that the difference of its sides counts as zero.
    pub fn equates(self) -> bool {
        matches!(self, Self::Equal | Self::Equivalent)
    }
}

/// A field in a list of those that terms are wanted of.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Listed {
    pub name: Name,
    pub barred: bool,
    /// Whether it is the field strength of this vector.
    pub is_strength: bool,
}
