//! Flavour and colour in components, modulo a prime.
//!
//! A flavour or fundamental index gets a random vector. An adjoint vector Xᵃ gets a random traceless matrix, which
//! stands for XᵃTᵃ; then XᵃYᵃ = 2 tr XY. So no explicit T is needed, and no i.

use super::modular::Residue;
use crate::term::Space;

/// A vector, or a square matrix row by row.
#[derive(Clone)]
pub(super) struct Tensor<const C: u64> {
    dimension: usize,
    entries: Vec<Residue<C>>,
}

/// The length of vectors and the size of matrices, among these ends of lines.
///
/// With a number of values it is that number, so that the group's own identities hold. Otherwise it is more than the
/// number of lines: an identity of one N antisymmetrises N + 1 lines, so none can then hold.
pub(super) fn dimension(space: Space, ends: &[Space]) -> usize {
    let (own, adjoint) = match space.group() {
        Some(group) => (Space::Fundamental(group), Some(Space::Adjoint(group))),
        None => (space, None),
    };
    let count = |wanted: Option<Space>| ends.iter().filter(|&&end| Some(end) == wanted).count();
    own.values().unwrap_or(count(Some(own)) / 2 + count(adjoint) + 1)
}

impl<const C: u64> Tensor<C> {
    pub fn random(space: Space, dimension: usize, draw: &mut impl FnMut() -> Residue<C>) -> Self {
        let is_matrix = matches!(space, Space::Adjoint(_));
        let count = if is_matrix { dimension * dimension } else { dimension };
        let mut tensor = Tensor { dimension, entries: (0..count).map(|_| draw()).collect() };
        if is_matrix {
            let trace = (0..dimension).fold(Residue::ZERO, |sum, i| sum + tensor.entry(i, i, false));
            tensor.entries[0] = tensor.entries[0] - trace;
        }
        tensor
    }

    pub fn basis_vector(dimension: usize, number: usize) -> Self {
        let mut entries = vec![Residue::ZERO; dimension];
        entries[number] = Residue::ONE;
        Tensor { dimension, entries }
    }

    fn entry(&self, row: usize, column: usize, transposed: bool) -> Residue<C> {
        self.entries[if transposed { column * self.dimension + row } else { row * self.dimension + column }]
    }

    /// This row vector times a matrix.
    pub fn times(&self, matrix: &Self, transposed: bool) -> Self {
        let column = |j: usize| {
            (0..self.dimension).fold(Residue::ZERO, |sum, i| sum + self.entries[i] * matrix.entry(i, j, transposed))
        };
        Tensor { dimension: self.dimension, entries: (0..self.dimension).map(column).collect() }
    }

    /// u_i v_i
    pub fn dot(&self, other: &Self) -> Residue<C> {
        self.entries.iter().zip(&other.entries).fold(Residue::ZERO, |sum, (&a, &b)| sum + a * b)
    }

    /// XᵃYᵃ
    pub fn adjoint_dot(&self, other: &Self) -> Residue<C> {
        let mut trace = Residue::ZERO;
        for i in 0..self.dimension {
            for j in 0..self.dimension {
                trace = trace + self.entry(i, j, false) * other.entry(j, i, false);
            }
        }
        trace + trace
    }

    /// The trace of a product of matrices, each of which may be transposed.
    pub fn trace(matrices: &[(&Self, bool)]) -> Residue<C> {
        let dimension = matrices[0].0.dimension;
        let mut trace = Residue::ZERO;
        for i in 0..dimension {
            let mut row = Self::basis_vector(dimension, i);
            for &(matrix, transposed) in matrices {
                row = row.times(matrix, transposed);
            }
            trace = trace + row.entries[i];
        }
        trace
    }
}
