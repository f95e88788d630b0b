//! The names of the steps in a derivation.

/// What justifies a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Identity {
    ThetaCubed,
    ThetaPair,
    SpinorCubed,
    SpinorPair,
    Metric,
    Completeness,
    TraceOfTwo,
    ThreeSigmas,
    TwoSigmas,
    GeneratorExpanded,
    SelfDuality,
    LeviCivitaProduct,
    Symmetry,
    Leibniz,
    CovariantDerivative,
    Supercharge,
    Variation,
    Conjugation,
    Component,
    Series,
    Power,
    Collect,
    LinearRelation,
    FieldStrength,
    ByParts,
}

impl Identity {
    /// A few words of plain text.
    pub fn name(self) -> &'static str {
        match self {
            Self::ThetaCubed => "three θ's vanish",
            Self::ThetaPair => "θ rule",
            Self::SpinorCubed => "three equal spinors vanish",
            Self::SpinorPair => "two equal spinors",
            Self::Metric => "contract a metric",
            Self::Completeness => "completeness of the σ's",
            Self::TraceOfTwo => "trace of two σ's",
            Self::ThreeSigmas => "three σ's reduce to one",
            Self::TwoSigmas => "two σ's split into η and a generator",
            Self::GeneratorExpanded => "write out a generator",
            Self::SelfDuality => "self-duality",
            Self::LeviCivitaProduct => "product of two Levi-Civita tensors",
            Self::Symmetry => "equal to its own negative",
            Self::Leibniz => "Leibniz rule",
            Self::CovariantDerivative => "covariant derivative",
            Self::Supercharge => "supercharge",
            Self::Variation => "SUSY variation",
            Self::Conjugation => "Hermitian conjugation",
            Self::Component => "take the component",
            Self::Series => "a series that ends",
            Self::Power => "multiply out a power",
            Self::Collect => "collect equal diagrams",
            Self::LinearRelation => "Fierz, Schouten or Bianchi identity",
            Self::FieldStrength => "field strength",
            Self::ByParts => "drop a total derivative",
        }
    }
}
