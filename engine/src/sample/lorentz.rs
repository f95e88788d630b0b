//! The Lorentz tensors in components, modulo a prime.
//!
//! Multiplying the second axis by i makes every σ real, with η = diag(−1, 1, −1, 1) and iε^{0123} = −1.
//! So no i is needed, and relations between diagrams have rational coefficients once ε is taken times i.

use super::modular::Residue;
use crate::term::Chirality;

/// Lower components; a spinor keeps its upper components in the first two.
pub(super) type Vector<const C: u64> = [Residue<C>; 4];

pub(super) fn dot<const C: u64>(p: Vector<C>, q: Vector<C>) -> Residue<C> {
    p[1] * q[1] + p[3] * q[3] - p[0] * q[0] - p[2] * q[2]
}

/// ε_{ab} u^a v^b
pub(super) fn wedge<const C: u64>(u: Vector<C>, v: Vector<C>) -> Residue<C> {
    u[1] * v[0] - u[0] * v[1]
}

/// u^α σ_{mαα̇} v^α̇
pub(super) fn current<const C: u64>(u: Vector<C>, v: Vector<C>) -> Vector<C> {
    let (a, b, c, d) = (u[0] * v[0], u[0] * v[1], u[1] * v[0], u[1] * v[1]);
    [a + d, b + c, c - b, a - d]
}

/// p_m q_n u^a v^b σ^{mn}_{ab}, or σ̄^{mn} for dotted spinors.
pub(super) fn generator<const C: u64>([p, q, u, v]: [Vector<C>; 4], chirality: Chirality) -> Residue<C> {
    let dotted = chirality == Chirality::Dotted;

    // u^α (p·σ)_{αα̇}, or (p·σ)_{αα̇} u^α̇. The second is the transpose, and only the matrix σ² is antisymmetric.
    let through = |spinor: Vector<C>, p: Vector<C>| {
        let skew = if dotted { -p[2] } else { p[2] };
        [spinor[0] * (p[3] - p[0]) + spinor[1] * (p[1] - skew), spinor[0] * (p[1] + skew) - spinor[1] * (p[0] + p[3])]
    };
    // The two σ's meet in a wedge of the other chirality. In standard order that is ψ̄_α̇ χ̄^α̇ inside σ^{mn} and
    // ψ^α χ_α inside σ̄^{mn}, which differ by a sign.
    let chain = |p, q| {
        let (x, y) = (through(u, p), through(v, q));
        x[0] * y[1] - x[1] * y[0]
    };
    let value = (chain(p, q) - chain(q, p)) * Residue::HALF * Residue::HALF;
    if dotted { -value } else { value }
}

/// iε^{klmn} a_k b_l c_m d_n
pub(super) fn levi_civita<const C: u64>([a, b, c, d]: [Vector<C>; 4]) -> Residue<C> {
    // ε^{0123} = +1 and the second axis brings an i, so this is minus the determinant, expanded in 2 × 2 minors.
    let minors = |k: usize, l: usize, m: usize, n: usize| (a[k] * b[l] - a[l] * b[k]) * (c[m] * d[n] - c[n] * d[m]);
    -(minors(0, 1, 2, 3)
        + minors(0, 2, 3, 1)
        + minors(0, 3, 1, 2)
        + minors(1, 2, 0, 3)
        + minors(1, 3, 2, 0)
        + minors(2, 3, 0, 1))
}
