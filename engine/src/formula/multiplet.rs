//! Which component fields belong to which superfield.

use crate::term::{Field, Name, Spin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MultipletKind {
    Chiral,
    /// In Wess-Zumino gauge.
    Vector,
    General,
}

impl MultipletKind {
    pub const ALL: [MultipletKind; 3] = [Self::Chiral, Self::Vector, Self::General];

    pub fn spelling(self) -> &'static str {
        ["chiral", "vector", "general"][self as usize]
    }

    /// Each component, under the name that the engine's own formulas give it.
    pub fn components(self) -> &'static [(Name, Field)] {
        const fn complex(letter: char, spin: Spin, dimension: i16) -> (Name, Field) {
            (Name::of(letter), Field::complex(spin, dimension))
        }
        const fn real(letter: char, spin: Spin, dimension: i16) -> (Name, Field) {
            (Name::of(letter), Field::real(spin, dimension))
        }
        use Spin::{Scalar, Spinor, Vector};
        match self {
            Self::Chiral => const { &[complex('A', Scalar, 2), complex('ψ', Spinor, 3), complex('F', Scalar, 4)] },
            Self::Vector => const { &[real('v', Vector, 2), complex('λ', Spinor, 3), real('D', Scalar, 4)] },
            Self::General => {
                const {
                    &[
                        complex('f', Scalar, 0),
                        complex('ρ', Spinor, 1),
                        complex('ω', Spinor, 1),
                        complex('M', Scalar, 2),
                        complex('N', Scalar, 2),
                        complex('w', Vector, 2),
                        complex('κ', Spinor, 3),
                        complex('τ', Spinor, 3),
                        complex('d', Scalar, 4),
                    ]
                }
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Multiplet {
    pub kind: MultipletKind,
    /// In the order of [`MultipletKind::components`].
    pub names: Vec<Name>,
}

impl Multiplet {
    pub fn standard(kind: MultipletKind) -> Self {
        Multiplet { kind, names: kind.components().iter().map(|&(name, _)| name).collect() }
    }
}
