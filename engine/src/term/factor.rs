//! One factor of a term, with its indices.
//!
//! Every spinor index of every factor is raised and lowered as a spinor's is, so each rule holds at all heights.

use super::{Chirality, Head, Index, Indices, Slots, Symbol, TensorSignature};
use std::cmp::Ordering;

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
            tensor => tensor.described().signature(self.indices.len()),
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
            Head::Scalar(..) | Head::Curl(..) | Head::Vector(..) => &[],
            // Those of a tensor come last.
            _tensor => &self.indices[self.indices.iter().take_while(|index| !index.is_spinor()).count()..],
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
