//! What is asked of a simplification.

use crate::term::Symbol;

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
}
