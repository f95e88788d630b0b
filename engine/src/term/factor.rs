//! One factor of a term, with its indices.
//!
//! Every spinor index of every factor is raised and lowered as a spinor's is, so each rule holds at all heights.

use super::{Chirality, Index, Indices, Slots, Symbol, TensorSignature};
use std::cmp::Ordering;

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

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Factor {
    pub head: Head,
    pub indices: Indices,
}

// `SmallVec::clone` copies one element at a time, and this is the engine's most common operation.
impl Clone for Factor {
    fn clone(&self) -> Self {
        Self::new(self.head, &self.indices)
    }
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
            Head::Sigma | Head::Generator | Head::LeviCivita | Head::Eta | Head::Wire => None,
            Head::Colour | Head::Structure | Head::Anticommutator | Head::InternalEpsilon | Head::Delta => None,
            Head::Diagonal => None,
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
        matches!(self, Head::Colour | Head::Structure | Head::Anticommutator)
    }
}

impl Factor {
    pub fn new(head: Head, indices: &[Index]) -> Self {
        let indices = match *indices {
            [] => Indices::new(),
            [a] => Indices::from_buf_and_len([a; 4], 1),
            [a, b] => Indices::from_buf_and_len([a, b, b, b], 2),
            [a, b, c] => Indices::from_buf_and_len([a, b, c, c], 3),
            _ => Indices::from_slice(indices),
        };
        Factor { head, indices }
    }

    /// The legs may come in either order.
    pub fn sigma(vector: Index, a: Index, b: Index) -> Self {
        Self::new(Head::Sigma, &[vector, a.min(b), a.max(b)])
    }

    pub fn eta(m: Index, n: Index) -> Self {
        Self::new(Head::Eta, &[m, n])
    }

    pub fn wire(a: Index, b: Index) -> Self {
        Self::new(Head::Wire, &[a, b])
    }

    pub fn delta(i: Index, j: Index) -> Self {
        Self::new(Head::Delta, &[i, j])
    }

    /// δ of one or more indices.
    pub fn diagonal(indices: &[Index]) -> Self {
        Self::new(if indices.len() == 2 { Head::Delta } else { Head::Diagonal }, indices)
    }

    /// T^a_{ij}
    pub fn colour(a: Index, row: Index, column: Index) -> Self {
        Self::new(Head::Colour, &[a, row, column])
    }

    /// The unit matrix in a chain: δ_α^β or δ^α̇_β̇.
    pub fn unit_matrix(left: Index, right: Index) -> Self {
        // A wire is δ when its first index is the upper one. That is the right one of δ_α^β, and the left of δ^α̇_β̇.
        match left.chirality() {
            Chirality::Undotted => Self::wire(right, left),
            Chirality::Dotted => Self::wire(left, right),
        }
    }

    pub fn theta(index: Index) -> Self {
        let symbol = Symbol::THETA.conjugate_if(index.chirality() == Chirality::Dotted);
        Self::new(Head::Spinor(symbol, Slots::NONE), &[index])
    }

    #[inline]
    pub fn signature(&self) -> TensorSignature {
        const EMPTY: TensorSignature = TensorSignature::EMPTY;
        match self.head {
            Head::Scalar(_, slots) => EMPTY.internal(slots),
            Head::Spinor(_, slots) | Head::Vector(_, slots) => EMPTY.lone().internal(slots),
            Head::Curl(_, slots) => EMPTY.antisymmetric(2).internal(slots),
            // Its legs are of two spaces, so sorting them as one run exchanges nothing.
            Head::Sigma => EMPTY.lone().symmetric(2),
            Head::Generator => EMPTY.antisymmetric(2).symmetric(2),
            Head::Eta | Head::Delta => EMPTY.symmetric(2),
            // Slots past its own are one symmetric run, of any length.
            Head::Diagonal => EMPTY,
            Head::Colour => EMPTY.lone().lone().lone(),
            Head::Anticommutator => EMPTY.symmetric(3),
            Head::LeviCivita | Head::Wire | Head::Structure | Head::InternalEpsilon => {
                EMPTY.antisymmetric(self.indices.len())
            }
        }
    }

    pub fn anticommutes(&self) -> bool {
        self.head.symbol().is_some_and(Symbol::anticommutes)
    }

    pub fn is_theta(&self) -> bool {
        matches!(self.head, Head::Spinor(symbol, _) if symbol.is_theta())
    }

    /// Whether it depends on x.
    pub fn varies(&self) -> bool {
        self.head.symbol().is_some_and(|symbol| !symbol.is_constant())
    }

    /// Whether it is ∂v outside a curl.
    pub fn is_potential_gradient(&self) -> bool {
        matches!(self.head, Head::Vector(..)) && !self.derivatives().is_empty()
    }

    /// Its spinor indices.
    pub fn legs(&self) -> &[Index] {
        match self.head {
            Head::Spinor(..) => &self.indices[..1],
            Head::Sigma => &self.indices[1..],
            Head::Generator => &self.indices[2..],
            Head::Wire => &self.indices,
            Head::Scalar(..) | Head::Curl(..) | Head::Vector(..) | Head::LeviCivita | Head::Eta => &[],
            Head::Colour | Head::Structure | Head::Anticommutator | Head::InternalEpsilon | Head::Delta => &[],
            Head::Diagonal => &[],
        }
    }

    /// The far leg of a matrix entered by `leg`; `None` for a spinor.
    pub fn other_leg(&self, leg: Index) -> Option<Index> {
        let &[a, b] = self.legs() else { return None };
        Some(if a == leg { b } else { a })
    }

    /// Where a field's internal indices stand. An invariant has none.
    #[inline]
    pub fn internal_slots(&self) -> std::ops::Range<usize> {
        let Some((_, slots)) = self.head.field() else { return 0..0 };
        self.head.lorentz_slots()..self.head.lorentz_slots() + slots.len()
    }

    pub fn internal(&self) -> &[Index] {
        &self.indices[self.internal_slots()]
    }

    pub fn derivatives(&self) -> &[Index] {
        if self.head.symbol().is_some() { &self.indices[self.internal_slots().end..] } else { &[] }
    }

    /// How often the field is differentiated, counting the derivative inside a curl.
    pub fn derivative_order(&self) -> usize {
        self.derivatives().len() + usize::from(matches!(self.head, Head::Curl(..)))
    }

    /// Compares the *jets*: the fields with their numbers of derivatives. Factors of different jets share no component.
    /// Invariants are all alike, and come after the fields.
    #[inline]
    pub fn cmp_jet(&self, other: &Factor) -> Ordering {
        let ((own, own_slots), (far, far_slots)) = match (self.head.field(), other.head.field()) {
            (Some(own), Some(far)) => (own, far),
            (own, far) => return own.is_none().cmp(&far.is_none()),
        };
        let by_outline = (own, self.indices.len()).cmp(&(far, other.indices.len()));
        if by_outline.is_ne() || own_slots.len() + far_slots.len() == 0 {
            return by_outline;
        }
        self.internal().iter().map(|index| index.space()).cmp(other.internal().iter().map(|index| index.space()))
    }
}
