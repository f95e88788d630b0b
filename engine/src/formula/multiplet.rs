//! Which component fields belong to which superfield.

use super::{Representation, Weight};
use crate::term::{Field, GaugeGroup, Index, Name, Spin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MultipletKind {
    Chiral,
    /// In Wess-Zumino gauge.
    Vector,
    General,
    /// A vector multiplet in any gauge. It begins with the components of one in Wess-Zumino gauge.
    Real,
    /// Real, with 𝒟²L = 0. Its vector is conserved.
    Linear,
    /// A gauge field that has no superfield, and stands in its place.
    Potential,
}

impl MultipletKind {
    pub const ALL: [MultipletKind; 5] = [Self::Chiral, Self::Vector, Self::General, Self::Real, Self::Linear];

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Chiral => "chiral",
            Self::Vector => "vector",
            Self::General => "general",
            Self::Real => "real",
            Self::Linear => "linear",
            Self::Potential => "gauge",
        }
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Vector | Self::Potential | Self::Real | Self::Linear)
    }

    pub fn has_auxiliary(self) -> bool {
        matches!(self, Self::Chiral | Self::Vector | Self::Real)
    }

    /// By how many places a declaration lists the components further on, so that a real superfield starts with C.
    pub fn listing_offset(self) -> usize {
        if self == Self::Real { 3 } else { 0 }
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
        const REAL: &[(Name, Field)] = &[
            VECTOR[0],
            VECTOR[1],
            VECTOR[2],
            real('C', Scalar, 0),
            complex('χ', Spinor, 1),
            real('M', Scalar, 2),
            real('N', Scalar, 2),
        ];
        const LINEAR: &[(Name, Field)] = &[real('C', Scalar, 4), complex('χ', Spinor, 5), real('v', Vector, 6)];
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
            Self::Real => REAL,
            Self::Linear => LINEAR,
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
    /// The Lorentz index that it and its components carry, as it was declared.
    pub lorentz: Option<Index>,
}

impl Multiplet {
    /// Where A or v, ψ or λ, and F or D stand among the components.
    pub const LOWEST: usize = 0;
    pub const FERMION: usize = 1;
    pub const AUXILIARY: usize = 2;

    pub fn neutral(kind: MultipletKind, superfield: Name, names: Vec<Name>) -> Self {
        Multiplet { kind, superfield, names, representation: Representation::default(), coupling: None, lorentz: None }
    }

    /// Its components as a declaration lists them.
    pub fn listed_names(&self) -> Vec<Name> {
        let mut names = self.names.clone();
        names.rotate_left(self.kind.listing_offset());
        names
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
