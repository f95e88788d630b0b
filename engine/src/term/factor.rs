//! One factor of a term, with its indices.
//!
//! Every spinor index of every factor is raised and lowered as a spinor's is, so each rule holds at all heights.

use super::{Index, IndexKind, Indices, Symbol};
use smallvec::smallvec;

/// What a factor is. The comments give its indices in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Head {
    /// Derivatives.
    Scalar(Symbol),
    /// The spinor index, then derivatives.
    Spinor(Symbol),
    /// m and n of v_{mn}, then derivatives.
    Strength(Symbol),
    /// The vector index, then derivatives.
    Vector(Symbol),
    /// σ^m_{αα̇}: m, α, α̇. With both raised it is σ̄.
    Sigma,
    /// σ^{mn} or σ̄^{mn}: m, n and two spinor indices, in which it is symmetric.
    Generator,
    LeviCivita,
    Eta,
    /// ε_{ab}. With a raised it is δ^a_b; with both raised it is −ε^{ab}.
    Wire,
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
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Head::Scalar(symbol) | Head::Spinor(symbol) | Head::Vector(symbol) | Head::Strength(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn map_symbol(self, change: impl FnOnce(Symbol) -> Symbol) -> Head {
        match self {
            Head::Scalar(symbol) => Head::Scalar(change(symbol)),
            Head::Spinor(symbol) => Head::Spinor(change(symbol)),
            Head::Vector(symbol) => Head::Vector(change(symbol)),
            Head::Strength(symbol) => Head::Strength(change(symbol)),
            invariant => invariant,
        }
    }

    /// A factor is antisymmetric in this many leading indices, and symmetric in like indices among the rest.
    pub fn antisymmetric(self) -> usize {
        match self {
            Head::Scalar(_) | Head::Eta => 0,
            Head::Spinor(_) | Head::Vector(_) | Head::Sigma => 1,
            Head::Strength(_) | Head::Generator | Head::Wire => 2,
            Head::LeviCivita => 4,
        }
    }

    pub fn is_sigma_or_generator(self) -> bool {
        matches!(self, Head::Sigma | Head::Generator)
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

    /// The unit matrix in a chain: δ_α^β or δ^α̇_β̇.
    pub fn unit_matrix(left: Index, right: Index) -> Self {
        if left.kind() == IndexKind::Chiral { Self::wire(right, left) } else { Self::wire(left, right) }
    }

    pub fn theta(index: Index) -> Self {
        let symbol = Symbol::THETA.conjugate_if(index.kind() == IndexKind::AntiChiral);
        Factor { head: Head::Spinor(symbol), indices: smallvec![index] }
    }

    pub fn anticommutes(&self) -> bool {
        self.head.symbol().is_some_and(Symbol::anticommutes)
    }

    pub fn is_theta(&self) -> bool {
        matches!(self.head, Head::Spinor(symbol) if symbol.is_theta())
    }

    /// Whether it depends on x.
    pub fn varies(&self) -> bool {
        self.head.symbol().is_some_and(|symbol| !symbol.is_constant())
    }

    /// Its spinor indices.
    pub fn legs(&self) -> &[Index] {
        match self.head {
            Head::Spinor(_) => &self.indices[..1],
            Head::Sigma => &self.indices[1..],
            Head::Generator => &self.indices[2..],
            Head::Wire => &self.indices,
            _ => &[],
        }
    }

    /// The far leg of a matrix entered by `leg`.
    pub fn other_leg(&self, leg: Index) -> Option<Index> {
        match *self.legs() {
            [a, b] => Some(if a == leg { b } else { a }),
            _ => None,
        }
    }

    pub fn derivatives(&self) -> &[Index] {
        if self.head.symbol().is_some() { &self.indices[self.head.antisymmetric()..] } else { &[] }
    }

    /// How often the field is differentiated, counting the derivative inside v_{mn}.
    pub fn derivative_order(&self) -> usize {
        self.derivatives().len() + usize::from(matches!(self.head, Head::Strength(_)))
    }

    /// The field with its number of indices. Factors that differ in this share no component.
    pub fn jet(&self) -> Option<u64> {
        self.head.symbol().map(|symbol| u64::from(symbol.bits()) << 32 | self.indices.len() as u64)
    }
}
