//! The covariant derivatives and supercharges:
//!
//! ```text
//! 𝒟_α = ∂_α + i (σ^m θ̄)_α ∂_m      𝒟̄_α̇ = −∂̄_α̇ − i (θ σ^m)_α̇ ∂_m
//! Q_α = ∂_α − i (σ^m θ̄)_α ∂_m      Q̄_α̇ = −∂̄_α̇ + i (θ σ^m)_α̇ ∂_m
//! ```

use super::differentiate;
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce_each};
use crate::term::{Coefficient, Factor, Height, Index, IndexKind, Term};

pub(crate) fn covariant_derivative(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    apply(terms, index, &Coefficient::I, budget)
}

pub(crate) fn supercharge(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    apply(terms, index, &-&Coefficient::I, budget)
}

fn apply(terms: &[Term], index: Index, weight: &Coefficient, budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| {
        let mut result = grassmann_derivative(&terms[n], index);
        result.extend(translation(&terms[n], index, weight));
        for term in &mut result {
            term.coefficient.negate_if(index.kind() == IndexKind::AntiChiral);
            term.sum_repeated();
        }
        result
    })
}

/// ∂/∂θ^index from the left: ∂_α θ^β = δ^β_α, ∂_α θθ = 2θ_α and ∂̄_α̇ θ̄θ̄ = −2θ̄_α̇.
fn grassmann_derivative(term: &Term, index: Index) -> Vec<Term> {
    let mut result = Vec::new();
    if term.squares[index.kind() as usize] {
        let mut term =
            term.clone().scaled(&Coefficient::integer(if index.kind() == IndexKind::Chiral { 2 } else { -2 }));
        term.squares[index.kind() as usize] = false;
        term.factors.insert(0, Factor::theta(index));
        result.push(term);
    }
    for (position, factor) in term.factors.iter().enumerate() {
        if factor.is_theta() && factor.indices[0].kind() == index.kind() {
            let mut derived = term.clone();
            derived.factors[position] = Factor::wire(factor.indices[0], index);
            derived.coefficient.negate_if(term.is_odd(0..position));
            result.push(derived);
        }
    }
    result
}

/// `weight` times (σ^m θ̄)_α ∂_m or (θ σ^m)_α̇ ∂_m.
fn translation(term: &Term, index: Index, weight: &Coefficient) -> Vec<Term> {
    let serial = term.next_serial();
    let port = Index::summed(IndexKind::Vector, serial);
    let wedge = Index::summed(index.kind().conjugate(), serial + 1).at(Height::Upper);
    let mut result = differentiate(term, port, None);
    for term in &mut result {
        term.factors.splice(0..0, [Factor::sigma(port, index, wedge.opposite()), Factor::theta(wedge)]);
        term.scale(weight);
    }
    result
}
