//! What is asked of a simplification, and what it gives.

use crate::reduce::Sum;
use crate::rules::Identity;
use crate::sample::Equations;
use crate::term::{Size, Symbol, Term};
use std::collections::BTreeSet;

/// What counts as zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Modulo {
    /// Only zero itself.
    #[default]
    Nothing,
    /// Also every total derivative.
    TotalDerivatives,
}

/// What is asked of [`simplify`](super::simplify).
#[derive(Clone, Copy, Default)]
pub(crate) struct Goal<'a> {
    pub modulo: Modulo,
    /// Whether to note each change.
    pub records: bool,
    /// Potentials whose ∂v is not to be written as a curl, since that is not their field strength.
    pub without_curls: &'a [Symbol],
    pub fixed_sizes: Option<&'a FixedSizes>,
    /// If any vector is conserved.
    pub constraints: Option<&'a dyn Equations>,
}

/// Each N that a substitution has made a number.
pub(crate) type FixedSizes = BTreeSet<(Size, u8)>;

/// Why a sum that has terms left may still be zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// The limits ended its evaluation.
    TooLarge,
    /// Its roots, logarithms or functions were taken as independent, which they need not be.
    HiddenRelation,
}

#[derive(Clone, Debug)]
pub(crate) struct Simplified {
    pub sum: Sum,
    /// Whether the terms are known to be linearly independent.
    pub minimal: bool,
    /// `None` if it is known whether the sum is zero.
    pub doubt: Option<Doubt>,
    /// Each set of diagrams that changed, if that was asked for.
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub identity: Identity,
    pub before: Vec<Term>,
    pub after: Vec<Term>,
}
