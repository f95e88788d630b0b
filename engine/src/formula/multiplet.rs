//! Which component fields belong to which superfield.

use super::{Representation, Weight};
use crate::term::{Field, GaugeGroup, Name, Spin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MultipletKind {
    Chiral,
    /// In Wess-Zumino gauge.
    Vector,
    General,
    /// A gauge field that has no superfield, and stands in its place.
    Potential,
}

impl MultipletKind {
    pub const ALL: [MultipletKind; 3] = [Self::Chiral, Self::Vector, Self::General];

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Chiral => "chiral",
            Self::Vector => "vector",
            Self::General => "general",
            Self::Potential => "gauge",
        }
    }

    /// Whether `basis` offers the superfield itself, rather than its field strength.
    pub fn is_listed(self) -> bool {
        self != Self::Vector
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Vector | Self::Potential)
    }

    /// Whether its components are a massless field, a fermion and an auxiliary field, as far as it has them.
    pub fn has_equations(self) -> bool {
        matches!(self, Self::Chiral | Self::Vector | Self::Potential)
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
        const CHIRAL: &[(Name, Field)] = &[complex('A', Scalar, 2), complex('ψ', Spinor, 3), complex('F', Scalar, 4)];
        const VECTOR: &[(Name, Field)] = &[real('v', Vector, 2), complex('λ', Spinor, 3), real('D', Scalar, 4)];
        const GENERAL: &[(Name, Field)] = &[
            complex('f', Scalar, 0),
            complex('ρ', Spinor, 1),
            complex('ω', Spinor, 1),
            complex('M', Scalar, 2),
            complex('N', Scalar, 2),
            complex('w', Vector, 2),
            complex('κ', Spinor, 3),
            complex('τ', Spinor, 3),
            complex('d', Scalar, 4),
        ];

        match self {
            Self::Chiral => CHIRAL,
            Self::Vector => VECTOR,
            Self::General => GENERAL,
            Self::Potential => &VECTOR[..1],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Multiplet {
    pub kind: MultipletKind,
    pub superfield: Name,
    /// In the order of [`MultipletKind::components`].
    pub names: Vec<Name>,
    pub representation: Representation,
    /// Of a vector multiplet that gauges a group.
    pub coupling: Option<Weight>,
}

impl Multiplet {
    /// Where A or v, ψ or λ, and F or D stand among the components.
    pub const LOWEST: usize = 0;
    pub const FERMION: usize = 1;
    pub const AUXILIARY: usize = 2;

    pub fn neutral(kind: MultipletKind, superfield: Name, names: Vec<Name>) -> Self {
        Multiplet { kind, superfield, names, representation: Representation::default(), coupling: None }
    }

    /// Which component has this name.
    pub fn position(&self, name: Name) -> usize {
        match self.names.iter().position(|&component| component == name) {
            Some(position) => position,
            None => unreachable!("a field knows only the multiplet that lists it"),
        }
    }

    /// The group that a gauge multiplet gauges; `None` for U(1).
    pub fn group(&self) -> Option<GaugeGroup> {
        self.representation.slots.first()?.space.group()
    }
}
