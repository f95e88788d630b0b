//! The covariant derivatives and supercharges:
//!
//! ```text
//! 𝒟_α = ∂_α + i (σ^m θ̄)_α ∂_m      𝒟̄_α̇ = −∂̄_α̇ − i (θ σ^m)_α̇ ∂_m
//! Q_α = ∂_α − i (σ^m θ̄)_α ∂_m      Q̄_α̇ = −∂̄_α̇ + i (θ σ^m)_α̇ ∂_m
//! ```

use super::differentiate;
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce_each};
use crate::term::{Chirality, Coefficient, Factor, Height, Index, Space, Term};

pub(crate) fn covariant_derivative(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    apply(terms, index, &Coefficient::I, budget)
}

pub(crate) fn supercharge(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    apply(terms, index, &-&Coefficient::I, budget)
}

/// ∂_α or ∂̄_α̇ alone, with its index raised as a spinor's is.
pub(crate) fn theta_derivative(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| Ok(grassmann_derivative(&terms[n], index)))
}

fn apply(terms: &[Term], index: Index, weight: &Coefficient, budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| {
        let mut result = grassmann_derivative(&terms[n], index);
        result.append(&mut translation(&terms[n].clone().scaled(weight), index)?);

        // Both terms of a barred operator have the opposite sign.
        for term in &mut result {
            term.coefficient.negate_if(index.chirality() == Chirality::Dotted);
        }
        Ok(result)
    })
}

/// ∂/∂θ^index from the left.
fn grassmann_derivative(term: &Term, index: Index) -> Vec<Term> {
    let chirality = index.chirality();
    let mut result = Vec::new();

    // ∂_α θθ = 2θ_α, but ∂̄_α̇ θ̄θ̄ = −2θ̄_α̇, since θ̄θ̄ = θ̄_β̇ θ̄^β̇ is contracted the other way round.
    if term.has_square(chirality) {
        let mut derived = term.clone().scaled(&Coefficient::integer(2));
        derived.coefficient.negate_if(chirality == Chirality::Dotted);
        derived.squares[chirality as usize] = false;
        derived.factors.insert(0, Factor::theta(index));
        result.push(derived);
    }

    // ∂_α θ^β = δ^β_α, with a sign for each fermion that the derivative passes.
    for (position, factor) in term.factors.iter().enumerate() {
        if factor.is_theta() && factor.indices[0].chirality() == chirality {
            let mut derived = term.clone();
            derived.factors[position] = Factor::wire(factor.indices[0], index);
            derived.coefficient.negate_if(term.is_odd(0..position));
            result.push(derived);
        }
    }

    for derived in &mut result {
        derived.sum_repeated();
    }
    result
}

/// (σ^m θ̄)_α ∂_m = σ^m_{αα̇} θ̄^α̇ ∂_m, or (θ σ^m)_α̇ ∂_m = θ^α σ^m_{αα̇} ∂_m. In both the θ has the upper index.
fn translation(term: &Term, index: Index) -> Result<Vec<Term>> {
    let serial = term.next_serial();
    let port = Index::summed(Space::Vector, serial);
    let wedge = Index::summed(index.chirality().other().space(), serial + 1).at(Height::Upper);

    let mut term = term.clone();
    term.factors.splice(0..0, [Factor::sigma(port, index, wedge.opposite()), Factor::theta(wedge)]);
    differentiate(&term, port)
}
