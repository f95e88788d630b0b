//! Flavour and colour in components, modulo a prime.
//!
//! A flavour or fundamental index gets a random vector. An adjoint vector Xᵃ gets a random traceless matrix, which
//! stands for XᵃTᵃ; then XᵃYᵃ = 2 tr XY. So no explicit T is needed, and no i.
//!
//! Where a diagram is linear in X, a *dyad* X = u vᵀ with v·u = 0 will do, since those span the traceless matrices. A
//! trace of dyads is a product of dot products, which is far quicker than one of matrices.

use super::modular::Residue;
use crate::term::Space;
use smallvec::{SmallVec, smallvec};
use std::borrow::Cow;

/// A vector, a square matrix row by row, or the u and then the v of a dyad.
#[derive(Clone)]
pub(super) struct Tensor<const C: u64> {
    dimension: usize,
    entries: Entries<C>,
    is_dyad: bool,
}

type Entries<const C: u64> = SmallVec<[Residue<C>; 8]>;

/// The length of vectors and the size of matrices, among these ends of lines.
///
/// With a number of values it is that number, so that the group's own identities hold. Otherwise it is more than the
/// number of lines: an identity of one N antisymmetrises N + 1 lines, so none can then hold.
/// In a diagonal sum each end can be a line of its own.
pub(super) fn dimension(space: Space, ends: &[Space], has_diagonals: bool) -> usize {
    let (own, adjoint) = match space.group() {
        Some(group) => (Space::Fundamental(group), Some(Space::Adjoint(group))),
        None => (space, None),
    };
    let count = |wanted: Option<Space>| ends.iter().filter(|&&end| Some(end) == wanted).count();
    let ends_of_a_line = if has_diagonals && adjoint.is_none() { 1 } else { 2 };
    own.values().unwrap_or(count(Some(own)) / ends_of_a_line + count(adjoint) + 1)
}

fn dot<const C: u64>(left: &[Residue<C>], right: &[Residue<C>]) -> Residue<C> {
    left.iter().zip(right).fold(Residue::ZERO, |sum, (&a, &b)| sum + a * b)
}

impl<const C: u64> Tensor<C> {
    /// `is_linear` says that no diagram has it twice.
    pub fn random(space: Space, dimension: usize, is_linear: bool, draw: &mut impl FnMut() -> Residue<C>) -> Self {
        let mut drawn =
            |count: usize, is_dyad| Tensor { dimension, entries: (0..count).map(|_| draw()).collect(), is_dyad };
        if !matches!(space, Space::Adjoint(_)) {
            return drawn(dimension, false);
        }

        if is_linear {
            let mut dyad = drawn(2 * dimension, true);
            let (u, v) = dyad.entries.split_at_mut(dimension);
            (u[0], v[0]) = (Residue::ONE, -dot(&u[1..], &v[1..]));
            return dyad;
        }
        let mut matrix = drawn(dimension * dimension, false);
        let trace = (0..dimension).fold(Residue::ZERO, |sum, i| sum + matrix.entry(i, i, false));
        matrix.entries[0] = matrix.entries[0] - trace;
        matrix
    }

    fn vector(entries: Entries<C>) -> Self {
        Tensor { dimension: entries.len(), entries, is_dyad: false }
    }

    pub fn basis_vector(dimension: usize, number: usize) -> Self {
        let mut entries: Entries<C> = smallvec![Residue::ZERO; dimension];
        entries[number] = Residue::ONE;
        Self::vector(entries)
    }

    fn entry(&self, row: usize, column: usize, transposed: bool) -> Residue<C> {
        self.entries[if transposed { column * self.dimension + row } else { row * self.dimension + column }]
    }

    /// The column and the row of a dyad.
    fn halves(&self, transposed: bool) -> [&[Residue<C>]; 2] {
        let (u, v) = self.entries.split_at(self.dimension);
        if transposed { [v, u] } else { [u, v] }
    }

    /// This row vector times a matrix.
    pub fn times(&self, matrix: &Self, transposed: bool) -> Self {
        let mut product: Entries<C> = smallvec![Residue::ZERO; self.dimension];
        if matrix.is_dyad {
            let [column, row] = matrix.halves(transposed);
            let weight = dot(&self.entries, column);
            for (entry, &own) in product.iter_mut().zip(row) {
                *entry = weight * own;
            }
            return Self::vector(product);
        }

        for (i, &weight) in self.entries.iter().enumerate() {
            for (j, entry) in product.iter_mut().enumerate() {
                *entry = *entry + weight * matrix.entry(i, j, transposed);
            }
        }
        Self::vector(product)
    }

    /// u_i v_i
    pub fn dot(&self, other: &Self) -> Residue<C> {
        dot(&self.entries, &other.entries)
    }

    /// Σ_r u_r v_r w_r …
    pub fn diagonal(vectors: &[Cow<Self>]) -> Residue<C> {
        let product = |r: usize| vectors.iter().fold(Residue::ONE, |all, vector| all * vector.entries[r]);
        (0..vectors[0].dimension).fold(Residue::ZERO, |sum, r| sum + product(r))
    }

    /// XᵃYᵃ
    pub fn adjoint_dot(&self, other: &Self) -> Residue<C> {
        let trace = Self::trace(&[(self, false), (other, false)]);
        trace + trace
    }

    /// The trace of a product of matrices, each of which may be transposed.
    pub fn trace(matrices: &[(&Self, bool)]) -> Residue<C> {
        let halves = |at: usize| matrices[at].0.halves(matrices[at].1);
        if matrices.iter().all(|(matrix, _)| matrix.is_dyad) {
            let closing = dot(halves(matrices.len() - 1)[1], halves(0)[0]);
            return (1..matrices.len()).fold(closing, |all, at| all * dot(halves(at - 1)[1], halves(at)[0]));
        }
        let through = |row: Self, &(matrix, transposed): &(&Self, bool)| row.times(matrix, transposed);

        // tr(u vᵀ M) = vᵀ M u
        if let Some(at) = matrices.iter().position(|(matrix, _)| matrix.is_dyad) {
            let [column, row] = halves(at);
            let others = matrices[at + 1..].iter().chain(&matrices[..at]);
            return dot(&others.fold(Self::vector(Entries::from_slice(row)), through).entries, column);
        }

        let (first, transposed) = matrices[0];
        let diagonal = |i: usize| {
            let row = Self::vector((0..first.dimension).map(|j| first.entry(i, j, transposed)).collect());
            matrices[1..].iter().fold(row, through).entries[i]
        };
        (0..first.dimension).fold(Residue::ZERO, |sum, i| sum + diagonal(i))
    }

    /// ε_{ij…} u_i v_j …, by elimination.
    pub fn determinant(mut rows: Vec<Self>) -> Residue<C> {
        // Multiplying a row by a pivot multiplies the determinant by it, which is divided out at the end.
        let (mut above, mut below) = (Residue::ONE, Residue::ONE);
        for at in 0..rows.len() {
            let Some(found) = (at..rows.len()).find(|&row| rows[row].entries[at] != Residue::ZERO) else {
                return Residue::ZERO;
            };
            rows.swap(at, found);
            let (upper, lower) = rows.split_at_mut(at + 1);
            let (leading, pivot) = (&upper[at].entries, upper[at].entries[at]);
            above = above * if found == at { pivot } else { -pivot };

            for row in lower {
                let multiple = row.entries[at];
                row.entries.iter_mut().zip(leading).for_each(|(entry, &own)| *entry = *entry * pivot - own * multiple);
                below = below * pivot;
            }
        }
        above * below.inverse()
    }
}
