//! The choices in which textbooks differ.
//!
//! The engine calculates in Wess and Bagger's conventions alone. Each of the user's objects, with all its vector
//! indices down, is a number times the engine's: its *weight*. A product is multiplied by its weight as it is read, and
//! divided by it as it is written. Fields and ∂_m have weight 1; how the user's fields sit in a superfield is a
//! matter of [`Conventions::component_scale`].

use super::{Atom, Component, Item, Letters, Multiplet, MultipletKind, Node, Wrap};
use crate::term::{Coefficient, Height, Space};

/// One thing that a set of conventions fixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Choice {
    /// Mostly plus or mostly minus.
    Metric,
    /// The sign of σ⁰ times that of ε^{0123}. No formula can tell the two apart.
    LeviCivita,
    /// The factor in σ^{mn}.
    Generator,
    /// The sign of ε_{αβ}.
    LowerEpsilon,
    /// The sign of ε^{αβ}.
    UpperEpsilon,
    /// The sign of ε_{α̇β̇}.
    LowerDottedEpsilon,
    /// The sign of ε^{α̇β̇}.
    UpperDottedEpsilon,
    /// The sign of ∂_m in 𝒟.
    Derivative,
    /// The overall sign of 𝒟̄.
    BarredDerivative,
    /// The overall factor of Q.
    Supercharge,
    /// The overall factor of Q̄.
    BarredSupercharge,
    /// The factor of ψ in Φ.
    ChiralSpinor,
    /// The factor of F in Φ.
    ChiralAuxiliary,
    /// The factor of the potential in V.
    Potential,
    /// The factor of λ in V.
    Gaugino,
    /// The factor of D in V.
    VectorAuxiliary,
    /// The sign of the vector in a general superfield.
    GeneralVector,
    /// The factor of the potential in ∇.
    Nabla,
    /// The overall factor of δ_ξ.
    Variation,
    /// The overall factor of W_α.
    Strength,
    /// θ² over θθ, and likewise for any spinor. ∫d²θ θ² stays 1.
    SpinorSquare,
    /// 𝒟² over 𝒟𝒟, and likewise for 𝒟̄ and Q.
    DerivativeSquare,
    /// The factor in tr TᵃTᵇ. [Tᵃ, Tᵇ] = i fᵃᵇᶜ Tᶜ stays.
    Trace,
}

/// A numerator, a denominator, and 1, i or √2.
type Value = (i64, i64, Unit);

#[derive(Clone, Copy)]
enum Unit {
    One,
    I,
    RootTwo,
}

impl Choice {
    /// Every one.
    #[rustfmt::skip]
    pub const ALL: &[Choice] = &[
        Self::Metric, Self::LeviCivita, Self::Generator,
        Self::LowerEpsilon, Self::UpperEpsilon, Self::LowerDottedEpsilon, Self::UpperDottedEpsilon,
        Self::Derivative, Self::BarredDerivative, Self::Supercharge, Self::BarredSupercharge,
        Self::ChiralSpinor, Self::ChiralAuxiliary, Self::Potential, Self::Gaugino, Self::VectorAuxiliary,
        Self::GeneralVector, Self::Nabla, Self::Variation, Self::Strength,
        Self::SpinorSquare, Self::DerivativeSquare, Self::Trace,
    ];

    /// A few words of plain text.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// How many values it can take. The first is Wess and Bagger's.
    pub fn options(self) -> usize {
        self.row().1.len()
    }

    /// Its name, and the values of the number that stands for it in its [formula](Conventions::formula).
    #[rustfmt::skip]
    fn row(self) -> (&'static str, &'static [Value]) {
        use Unit::{I, One, RootTwo};
        const SIGN: &[Value] = &[(1, 1, One), (-1, 1, One)];
        match self {
            Self::Metric => ("metric", &[(-2, 1, One), (2, 1, One)]),
            Self::LeviCivita => ("Levi-Civita tensor", &[(-1, 1, I), (1, 1, I)]),
            Self::Generator => ("Lorentz generator",
                &[(1, 4, One), (1, 4, I), (1, 2, One), (1, 2, I), (-1, 4, One), (-1, 4, I), (-1, 2, One), (-1, 2, I)]),
            Self::LowerEpsilon => ("lowering an index", SIGN),
            Self::UpperEpsilon => ("raising an index", SIGN),
            Self::LowerDottedEpsilon => ("lowering a dotted index", SIGN),
            Self::UpperDottedEpsilon => ("raising a dotted index", SIGN),
            Self::Derivative => ("spinor derivative", &[(1, 1, I), (-1, 1, I)]),
            Self::BarredDerivative => ("conjugate spinor derivative", &[(-1, 1, One), (1, 1, One)]),
            Self::Supercharge => ("supercharge", &[(1, 1, One), (1, 1, I), (-1, 1, I), (-1, 1, One)]),
            Self::BarredSupercharge => ("conjugate supercharge", &[(-1, 1, One), (-1, 1, I), (1, 1, I), (1, 1, One)]),
            Self::ChiralSpinor => ("fermion of a chiral superfield", &[(1, 1, RootTwo), (1, 1, One), (2, 1, One), (-1, 1, RootTwo)]),
            Self::ChiralAuxiliary => ("auxiliary field F", &[(1, 1, One), (-1, 1, One), (1, 2, One), (-1, 2, One)]),
            Self::Potential => ("gauge potential", &[(-1, 1, One), (1, 1, One), (2, 1, One), (-2, 1, One)]),
            Self::Gaugino => ("gaugino", &[(-1, 1, I), (1, 1, One), (1, 1, I), (-1, 1, One), (2, 1, One), (-2, 1, I), (2, 1, I)]),
            Self::VectorAuxiliary => ("auxiliary field D", &[(1, 2, One), (-1, 2, One), (1, 1, One), (-1, 1, One)]),
            Self::GeneralVector => ("general superfield", SIGN),
            Self::Nabla => ("gauge-covariant derivative", &[(1, 1, I), (-1, 1, I), (1, 2, I), (-1, 2, I)]),
            Self::Variation => ("supersymmetry variation",
                &[(1, 1, RootTwo), (1, 1, One), (2, 1, One), (-1, 1, RootTwo), (-1, 1, One)]),
            Self::Strength => ("field-strength superfield",
                &[(-1, 4, One), (1, 4, One), (-1, 8, One), (1, 8, One), (-1, 2, One), (1, 2, One)]),
            Self::SpinorSquare => ("square of a spinor", &[(1, 1, One), (1, 2, One), (-1, 1, One), (-1, 2, One)]),
            Self::DerivativeSquare => ("square of a spinor derivative",
                &[(1, 1, One), (1, 2, One), (-1, 1, One), (-1, 2, One), (1, 4, One), (-1, 4, One)]),
            Self::Trace => ("trace of two generators", &[(1, 2, One), (1, 1, One), (2, 1, One)]),
        }
    }

    /// Those that are set by an equation of a fixed form. The reader has to know them, and it does not calculate.
    pub(crate) const NORMALISATIONS: [Choice; 3] = [Self::SpinorSquare, Self::DerivativeSquare, Self::Trace];

    fn value(self, option: usize) -> Coefficient {
        let (numerator, denominator, unit) = self.row().1[option];
        let unit = match unit {
            Unit::One => Coefficient::ONE,
            Unit::I => Coefficient::I,
            Unit::RootTwo => Coefficient::ROOT_TWO,
        };
        &Coefficient::ratio(numerator, denominator) * &unit
    }
}

/// An option for each [`Choice`], and the letters of the built-in fields. The default is Wess and Bagger's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Conventions {
    pub(crate) options: [u8; Choice::ALL.len()],
    pub(crate) letters: Letters,
}

impl Conventions {
    /// The sets that have a name.
    pub fn named() -> Vec<(&'static str, Conventions)> {
        use Choice::*;
        let mut mostly_plus = Conventions { letters: Letters::Martin, ..Conventions::default() };
        for choice in [LeviCivita, Generator, Derivative, Supercharge, BarredSupercharge, Gaugino, Variation] {
            mostly_plus = mostly_plus.with(choice, 1);
        }
        let mostly_minus = mostly_plus.with(Metric, 1).with(Potential, 1);
        let mostly_plus = mostly_plus.with(GeneralVector, 1).with(Nabla, 1);
        vec![("Wess-Bagger", Conventions::default()), ("Martin", mostly_plus), ("Martin, mostly minus", mostly_minus)]
    }

    /// The set of this name, whatever its capitals, spaces and punctuation.
    pub fn called(name: &str) -> Option<Conventions> {
        let plain =
            |name: &str| -> String { name.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase() };
        let name = plain(name);
        let name = name.strip_suffix("mostlyplus").unwrap_or(&name);
        Self::named().into_iter().find(|(known, _)| plain(known) == name).map(|(_, conventions)| conventions)
    }

    /// `None` for a set of the user's own.
    pub fn name(&self) -> Option<&'static str> {
        Self::named().into_iter().find(|(_, known)| known == self).map(|(name, _)| name)
    }

    /// Which option is taken.
    pub fn option(&self, choice: Choice) -> usize {
        self.options[choice as usize].into()
    }

    /// With another option, which must be below [`Choice::options`].
    pub fn with(mut self, choice: Choice, option: usize) -> Self {
        assert!(option < choice.options(), "the {} has no option {option}", choice.name());
        self.options[choice as usize] = option as u8;
        self
    }

    /// Whether σ^{mn} is defined with a factor i, so that its conjugate is σ̄^{mn} and not the negative of that.
    pub fn has_hermitian_generators(&self) -> bool {
        let factor = self.value(Choice::Generator);
        factor.conjugate() != factor
    }

    /// The number in the formula of this choice.
    pub(crate) fn value(&self, choice: Choice) -> Coefficient {
        choice.value(self.option(choice))
    }

    /// That number over Wess and Bagger's.
    pub(crate) fn ratio(&self, choice: Choice) -> Coefficient {
        self.value(choice).over(&choice.value(0))
    }

    /// The weight of the product of these items.
    pub(crate) fn weight(&self, items: &[Item]) -> Coefficient {
        let mut weight = Coefficient::ONE;
        if self.options == Conventions::default().options {
            return weight;
        }

        // The user's metric is s times the engine's, so each contraction gives s.
        let mut ports = Vec::new();
        let mut contractions = 0;
        for item in items {
            ports.extend(item.open_indices().into_iter().filter(|index| index.is_vector()));
            if let Node::Bracket(Wrap::Component(component), _) = item.node {
                weight = &weight * &self.component_weight(component, item.power);
            }
            match &item.node {
                Node::Atom(atom) => weight = &weight * &self.atom_weight(*atom, item),
                Node::Bracket(_, body) if item.power == 2 => {
                    contractions += body.free_indices().iter().filter(|index| index.is_vector()).count();
                }
                Node::Bracket(..) => {}
            }
        }
        contractions += (ports.len() - super::unpaired(ports).len()) / 2;
        if contractions % 2 == 1 { &weight * &self.ratio(Choice::Metric) } else { weight }
    }

    fn atom_weight(&self, atom: Atom, item: &Item) -> Coefficient {
        let is_dotted = item.indices.last().is_some_and(|index| index.space() == Space::AntiChiral);
        let by_dot = |undotted, dotted| self.ratio(if is_dotted { dotted } else { undotted });
        match atom {
            // The user's 𝒟 has d · i σθ̄·∂, and that contraction gives s. It is the engine's 𝒟 if σ has the weight s d.
            Atom::Sigma => &self.ratio(Choice::Metric) * &self.ratio(Choice::Derivative),
            Atom::Generator => self.ratio(Choice::Generator),
            Atom::Eta | Atom::Box => self.ratio(Choice::Metric),
            Atom::LeviCivita => self.ratio(Choice::LeviCivita),
            Atom::Epsilon => match [item.indices[0].height(), item.indices[1].height()] {
                [Height::Lower, Height::Lower] => by_dot(Choice::LowerEpsilon, Choice::LowerDottedEpsilon),
                [Height::Upper, Height::Upper] => by_dot(Choice::UpperEpsilon, Choice::UpperDottedEpsilon),
                [Height::Upper, Height::Lower] | [Height::Lower, Height::Upper] => Coefficient::ONE,
            },
            Atom::Covariant | Atom::SuperNabla if is_dotted => self.ratio(Choice::BarredDerivative),
            Atom::Supercharge => by_dot(Choice::Supercharge, Choice::BarredSupercharge),
            Atom::Variation(_) => self.variation_scale(),
            // ∂v^m/∂v_n is the user's η^{mn}.
            Atom::By { .. } if item.indices.iter().any(|index| index.is_vector()) => self.ratio(Choice::Metric),
            Atom::Symbol { .. } | Atom::Function(_) | Atom::By { .. } | Atom::Covariant | Atom::SuperNabla => {
                Coefficient::ONE
            }
            Atom::Partial | Atom::Nabla | Atom::KahlerNabla => Coefficient::ONE,
            // f and d stand on one side of TᵃTᵇ = … and so have the weight of one T.
            tensor if tensor.tensor().is_some_and(|own| own.is_of_group()) => self.generator_scale(),
            _other_tensor => Coefficient::ONE,
        }
    }

    /// `[X]_F` is what multiplies θ². If θ² = c θθ, that is 1/c times what multiplies θθ.
    pub(crate) fn component_weight(&self, component: Component, power: i32) -> Coefficient {
        let squares = (component.order().theta + component.order().theta_bar) as i32 / 2;
        // Past this the weight would be too large a number anyway, which the calculation then refuses.
        let exponent = (-squares).saturating_mul(power).clamp(-50_000, 50_000);
        let square = self.value(Choice::SpinorSquare);
        let factor = if exponent < 0 { Coefficient::ONE.over(&square) } else { square };
        (0..exponent.abs()).fold(Coefficient::ONE, |weight, _| &weight * &factor)
    }

    /// The user's T over the engine's: the root of the ratio of their traces.
    pub(crate) fn generator_scale(&self) -> Coefficient {
        (0..self.option(Choice::Trace)).fold(Coefficient::ONE, |scale, _| &scale * &Coefficient::ROOT_TWO)
    }

    /// The engine's δA is c ξψ where Φ = A + c θψ + …, and the user's has another number in place of c.
    pub(crate) fn variation_scale(&self) -> Coefficient {
        self.value(Choice::Variation).over(&self.value(Choice::ChiralSpinor))
    }

    /// Wess and Bagger's field at this position of a multiplet is this number times the user's.
    pub(crate) fn component_scale(&self, kind: MultipletKind, position: usize) -> Coefficient {
        const GENERAL_VECTOR: usize = 5;
        // The user's θσθ̄·v has the weight s d of σ and the s of its contraction, which leaves d.
        let under_sigma = |choice| &self.ratio(choice) * &self.ratio(Choice::Derivative);
        match (kind, position) {
            (MultipletKind::Chiral, Multiplet::FERMION) => self.ratio(Choice::ChiralSpinor),
            (MultipletKind::Chiral, Multiplet::AUXILIARY) => self.ratio(Choice::ChiralAuxiliary),
            (MultipletKind::Vector | MultipletKind::Real | MultipletKind::Potential, Multiplet::LOWEST) => {
                under_sigma(Choice::Potential)
            }
            (MultipletKind::Vector | MultipletKind::Real, Multiplet::FERMION) => self.ratio(Choice::Gaugino),
            (MultipletKind::Vector | MultipletKind::Real, Multiplet::AUXILIARY) => self.ratio(Choice::VectorAuxiliary),
            (MultipletKind::General, GENERAL_VECTOR) => under_sigma(Choice::GeneralVector),
            (MultipletKind::Real | MultipletKind::Linear | MultipletKind::Potential, _) => Coefficient::ONE,
            (MultipletKind::Chiral | MultipletKind::Vector | MultipletKind::General, _) => Coefficient::ONE,
        }
    }

    /// Wess and Bagger's coupling is this number times the user's, since both make the same ∇.
    pub(crate) fn coupling_scale(&self) -> Coefficient {
        self.ratio(Choice::Nabla).over(&self.component_scale(MultipletKind::Vector, Multiplet::LOWEST))
    }
}
