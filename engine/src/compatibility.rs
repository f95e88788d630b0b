//! Names that released programs use, in terms of today's model. The engine only fills them in for those programs.

use crate::term::{Alphabet, Height, Index, IndexNames, Letter, Space};

/// The three Lorentz [`Space`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IndexKind {
    /// Undotted.
    Chiral,
    /// Dotted.
    AntiChiral,
    /// A vector index. An internal index is reported as this too; [`Index::space`] tells them apart.
    Vector,
}

impl IndexKind {
    /// Dotted for undotted and back.
    pub fn conjugate(self) -> Self {
        Self::of(self.space().conjugate())
    }

    /// See [`Space::leading_height`].
    pub fn leading_height(self) -> Height {
        self.space().leading_height()
    }

    fn space(self) -> Space {
        match self {
            Self::Chiral => Space::Chiral,
            Self::AntiChiral => Space::AntiChiral,
            Self::Vector => Space::Vector,
        }
    }

    pub(crate) fn of(space: Space) -> Self {
        match space {
            Space::Chiral => Self::Chiral,
            Space::AntiChiral => Self::AntiChiral,
            Space::Vector | Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) | Space::Carried => {
                Self::Vector
            }
        }
    }
}

impl Index {
    /// [`Index::named`] for a Lorentz index.
    pub fn new(kind: IndexKind, letter: Letter, number: Option<u16>, height: Height) -> Self {
        Self::named(kind.space(), letter, number, height)
    }

    /// [`Scope::unused_index`](crate::Scope::unused_index) where no index is declared.
    pub fn unused(kind: IndexKind, height: Height, taken: &[Index]) -> Self {
        IndexNames::avoiding(taken, Alphabet::standard()).next(kind.space()).at(height)
    }

    /// [`Index::space`] for a Lorentz index.
    pub fn kind(self) -> IndexKind {
        IndexKind::of(self.space())
    }
}
