//! The names that need no declaration.

use super::{Meaning, Multiplet, MultipletKind};
use crate::term::{Accent, Field, Letter, Name, Spin, Word};
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

/// Whose letters the built-in fields have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Letters {
    /// A, ψ, F; v, λ, D; W; ξ; bars.
    #[default]
    WessBagger,
    /// φ, ψ, F; A, λ, D; 𝒲; ε; daggers and Greek vector indices.
    Martin,
}

/// The general superfield 𝒰, on which both sides of an identity between operators act.
pub(crate) const TEST_SUPERFIELD: Name = Name::new(Letter::of('U'), Accent::Calligraphic, None);

type Names = BTreeMap<Name, Meaning>;

impl Letters {
    pub const ALL: [Letters; 2] = [Letters::WessBagger, Letters::Martin];

    pub fn spelling(self) -> &'static str {
        match self {
            Letters::WessBagger => "Wess-Bagger",
            Letters::Martin => "Martin",
        }
    }

    /// The components of Φ, of V, or of a general superfield.
    pub fn components(self, kind: MultipletKind) -> Vec<Name> {
        let mut names: Vec<Name> = kind.components().iter().map(|&(name, _)| name).collect();
        match (self, kind) {
            (Letters::Martin, MultipletKind::Chiral) => names[Multiplet::LOWEST] = Name::of('ϕ'),
            (Letters::Martin, MultipletKind::Vector) => names[Multiplet::LOWEST] = Name::of('A'),
            (Letters::WessBagger, _) | (Letters::Martin, _) => {}
        }
        names
    }

    /// The usual parameter of a variation.
    pub fn parameter(self) -> Name {
        match self {
            Letters::WessBagger => Name::of('ξ'),
            Letters::Martin => Name::of('ε'),
        }
    }

    pub(super) fn names(self) -> &'static Names {
        static NAMES: LazyLock<[Names; 2]> = LazyLock::new(|| Letters::ALL.map(Letters::make_names));
        &NAMES[self as usize]
    }

    fn make_names(self) -> Names {
        let fields = [
            ('θ', Field::CONSTANT_SPINOR),
            ('ξ', Field::CONSTANT_SPINOR),
            ('ζ', Field::CONSTANT_SPINOR),
            ('m', Field { dimension: 2, ..Field::COUPLING }),
            ('g', Field::COUPLING),
            ('y', Field::COUPLING),
            ('χ', Field::complex(Spin::Spinor, 3)),
            ('ϕ', Field::complex(Spin::Scalar, 2)),
            ('φ', Field::complex(Spin::Scalar, 2)),
        ];
        let mut names: Names =
            fields.map(|(letter, field)| (Name::of(letter), Meaning::Field(field, Arc::default()))).into();
        names.insert(self.parameter(), Meaning::Field(Field::CONSTANT_SPINOR, Arc::default()));

        for (letter, kind) in [('Φ', MultipletKind::Chiral), ('V', MultipletKind::Vector)] {
            names.extend(multiplet_names(Multiplet::neutral(kind, Name::of(letter), self.components(kind))));
        }
        // Martin's W is the superpotential.
        if self == Letters::WessBagger {
            names.insert(Name::of('W'), Meaning::SuperStrength(Name::of('V')));
        }
        names
    }
}

/// π, 𝒲 and 𝒰. Unlike the others, these do not keep their letter from being given to a new component.
pub(super) fn auxiliary_meaning(name: Name) -> Option<Meaning> {
    static NAMES: LazyLock<Names> = LazyLock::new(|| {
        let components = MultipletKind::General.components().iter();
        let components = components.map(|&(name, _)| Name { word: Word::new("U"), ..name }).collect();
        let mut names =
            Names::from_iter(multiplet_names(Multiplet::neutral(MultipletKind::General, TEST_SUPERFIELD, components)));
        names.extend(super::carrier::carriers().map(|(name, field)| (name, Meaning::Field(field, Arc::default()))));
        names.insert(Name::of('π'), Meaning::Field(Field::COUPLING, Arc::default()));
        names
    });

    if name.letter == Letter::of('W') && name.accent == Accent::Calligraphic {
        return Some(Meaning::SuperStrength(Name { letter: Letter::of('V'), accent: Accent::None, ..name }));
    }
    NAMES.get(&name).cloned()
}

pub(super) fn multiplet_names(multiplet: Multiplet) -> Vec<(Name, Meaning)> {
    let multiplet = Arc::new(multiplet);
    let mut names = Vec::new();
    for (&name, &(_, field)) in multiplet.names.iter().zip(multiplet.kind.components()) {
        names.push((name, Meaning::Component(field, multiplet.clone())));
    }
    if multiplet.kind != MultipletKind::Potential {
        names.push((multiplet.superfield, Meaning::Superfield(multiplet)));
    }
    names
}
