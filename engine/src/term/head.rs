//! The kinds of factor, with the one description of each invariant tensor.

use super::tensor::{Conjugate, End, Ends, Exchange, Outline, Tensor};
use super::{Slots, Symbol};
use End::{Adjoint, Dotted, Fundamental, Spinor, Undotted, Vector};

/// What a factor is. The comments give its indices in order.
///
/// A field has its Lorentz indices, then its internal ones, then one for each derivative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Head {
    /// Also a derivative of a function.
    Scalar(Symbol, Slots),
    Spinor(Symbol, Slots),
    /// ∂_m v_n − ∂_n v_m: m, n. In a non-abelian theory this is not yet the field strength.
    Curl(Symbol, Slots),
    Vector(Symbol, Slots),
    /// σ^m_{αα̇}: m, α, α̇. With both raised it is σ̄.
    Sigma,
    /// σ^{mn} or σ̄^{mn}: m, n and two spinor indices, in which it is symmetric.
    Generator,
    LeviCivita,
    Eta,
    /// ε_{ab}. With a raised it is δ^a_b; with both raised it is −ε^{ab}.
    Wire,
    /// T^a_{ij}: a, the row i, the column j.
    Colour,
    /// f^{abc}
    Structure,
    /// d^{abc}
    Anticommutator,
    /// ε with as many flavour or fundamental indices as they have values.
    InternalEpsilon,
    /// δ of two internal indices.
    Delta,
    /// δ of one flavour index, or of three or more: 1 where all are equal. It is what a written Σ binds.
    Diagonal,
}

impl Head {
    /// `None` for an invariant tensor.
    #[inline]
    pub fn field(self) -> Option<(Symbol, Slots)> {
        match self {
            Head::Scalar(symbol, slots)
            | Head::Spinor(symbol, slots)
            | Head::Curl(symbol, slots)
            | Head::Vector(symbol, slots) => Some((symbol, slots)),
            _tensor => None,
        }
    }

    #[inline]
    pub fn symbol(self) -> Option<Symbol> {
        self.field().map(|(symbol, _)| symbol)
    }

    /// Another field of the same spin.
    pub fn with_field(self, symbol: Symbol, slots: Slots) -> Head {
        match self {
            Head::Scalar(..) => Head::Scalar(symbol, slots),
            Head::Spinor(..) => Head::Spinor(symbol, slots),
            Head::Curl(..) => Head::Curl(symbol, slots),
            Head::Vector(..) => Head::Vector(symbol, slots),
            invariant => unreachable!("{invariant:?} is no field"),
        }
    }

    /// How many Lorentz indices a field has of its own.
    pub fn lorentz_slots(self) -> usize {
        match self {
            Head::Scalar(..) => 0,
            Head::Spinor(..) | Head::Vector(..) => 1,
            Head::Curl(..) => 2,
            invariant => unreachable!("{invariant:?} is no field"),
        }
    }

    pub fn is_sigma_or_generator(self) -> bool {
        matches!(self, Head::Sigma | Head::Generator)
    }

    /// T, f or d.
    pub fn is_colour(self) -> bool {
        self.tensor().is_some_and(Tensor::is_of_group)
    }
}

impl Head {
    /// Of what is no field.
    #[inline]
    pub fn described(self) -> &'static Tensor {
        let Some(tensor) = self.tensor() else { unreachable!("{self:?} is a field") };
        tensor
    }

    /// `None` for a field.
    #[rustfmt::skip]
    #[inline]
    pub fn tensor(self) -> Option<&'static Tensor> {
        Some(match self {
            Head::Scalar(..) | Head::Spinor(..) | Head::Curl(..) | Head::Vector(..) => return None,
            // σ is Hermitian. Its legs have changed their dots, and the undotted one comes first again.
            Head::Sigma => &Tensor {
                word: "Sigma", title: "σ", letter: 'σ', foreign: "sigma", outline: Outline::Sigma { is_filled: true },
                ends: Ends::Listed(&[Vector, Undotted, Dotted]), exchange: Exchange::Nothing, conjugate: Conjugate::Transposed,
            },
            // (σ^m σ̄^n)† = σ̄^n σ^m, so (σ^{mn})† = σ̄^{nm} = −σ̄^{mn}.
            Head::Generator => &Tensor {
                word: "Generator", title: "a generator", letter: 'σ', foreign: "sigmamn", outline: Outline::Sigma { is_filled: false },
                ends: Ends::Listed(&[Vector, Vector, Spinor, Spinor]), exchange: Exchange::PortsAndLegs, conjugate: Conjugate::Negative,
            },
            Head::LeviCivita => &Tensor {
                word: "LeviCivita", title: "the Levi-Civita tensor", letter: 'ε', foreign: "levicivita", outline: Outline::Letter,
                ends: Ends::Listed(&[Vector; 4]), exchange: Exchange::Antisymmetric, conjugate: Conjugate::Itself,
            },
            Head::Eta => &Tensor {
                word: "Eta", title: "η", letter: 'η', foreign: "eta", outline: Outline::Line,
                ends: Ends::Listed(&[Vector; 2]), exchange: Exchange::Symmetric, conjugate: Conjugate::Itself,
            },
            Head::Wire => &Tensor {
                word: "Epsilon", title: "the spinor ε or δ", letter: 'ε', foreign: "epsilon", outline: Outline::Letter,
                ends: Ends::Listed(&[Spinor; 2]), exchange: Exchange::Antisymmetric, conjugate: Conjugate::Itself,
            },
            // T is Hermitian: (Tᵃ_{ij})* = Tᵃ_{ji}.
            Head::Colour => &Tensor {
                word: "Colour", title: "Generator T", letter: 'T', foreign: "SUT", outline: Outline::Junction { is_filled: true },
                ends: Ends::Listed(&[Adjoint, Fundamental, Fundamental]), exchange: Exchange::Nothing, conjugate: Conjugate::Transposed,
            },
            Head::Structure => &Tensor {
                word: "Structure", title: "Structure constant f", letter: 'f', foreign: "SUF", outline: Outline::Junction { is_filled: true },
                ends: Ends::Listed(&[Adjoint; 3]), exchange: Exchange::Antisymmetric, conjugate: Conjugate::Itself,
            },
            Head::Anticommutator => &Tensor {
                word: "Anticommutator", title: "Symmetric d", letter: 'd', foreign: "SUD", outline: Outline::Junction { is_filled: false },
                ends: Ends::Listed(&[Adjoint; 3]), exchange: Exchange::Symmetric, conjugate: Conjugate::Itself,
            },
            Head::Delta | Head::Diagonal => &Tensor {
                word: "Delta", title: "Delta", letter: 'δ', foreign: "kronecker", outline: Outline::Line,
                ends: Ends::Equal, exchange: Exchange::Symmetric, conjugate: Conjugate::Itself,
            },
            Head::InternalEpsilon => &Tensor {
                word: "InternalEpsilon", title: "Epsilon", letter: 'ε', foreign: "SUEps", outline: Outline::Letter,
                ends: Ends::AllValues, exchange: Exchange::Antisymmetric, conjugate: Conjugate::Itself,
            },
        })
    }
}
