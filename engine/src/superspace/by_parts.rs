//! Integration by parts: (∂_a f) R = ∂_m (η^m_a f R) − f ∂_a R.
//!
//! Vary a field, and take all derivatives off the variation in this way. What is left is the variation times the
//! Euler-Lagrange expression, which is zero for every field exactly if the sum is a total derivative.

use super::leibniz::{derivative_terms, each_field, without_curl};
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce_each};
use crate::term::{Coefficient, Factor, Index, Symbol, Term};

/// −f ∂_a R, for the derivative in this slot of the field at `position`. Factors keep their positions.
fn move_derivative(term: &Term, position: usize, slot: usize) -> Result<Vec<Term>> {
    let mut rest = term.clone().negated();
    let derivative = rest.factors[position].indices.remove(slot);
    derivative_terms(&rest, derivative, Some(position), 0)
}

/// The terms that are reached by moving any one derivative off its field. Curls stay whole.
pub(crate) fn one_step_by_parts(term: &Term) -> Result<Vec<Term>> {
    let mut reached = Vec::new();
    for (position, factor) in term.factors.iter().enumerate() {
        for slot in factor.indices.len() - factor.derivatives().len()..factor.indices.len() {
            reached.append(&mut move_derivative(term, position, slot)?);
        }
    }
    Ok(with_scalars_gathered(reached))
}

/// The sum over these fields φ of δφ times the Euler-Lagrange expression for φ, with φ's probe as δφ.
pub(crate) fn euler(terms: &[Term], fields: &[Symbol], budget: &Budget) -> Result<Sum> {
    let probes: Vec<Symbol> = fields.iter().map(|field| field.probe()).collect();
    let mut open = reduce_each(terms.len(), budget, |n| {
        let mut varied = Vec::new();
        for (mut term, position) in each_field(&terms[n], 0)? {
            let head = term.factors[position].head;
            if let Some((symbol, slots)) = head.field()
                && let Some(number) = fields.iter().position(|&field| field == symbol)
            {
                term.factors[position].head = head.with_field(probes[number], slots);
                varied.append(&mut without_curl(term, position));
            }
        }
        Ok(with_scalars_gathered(varied))
    })?;

    // One derivative at a time, so that equal terms are collected on the way.
    let differentiated_probe = |term: &Term| {
        let is_probe = |factor: &Factor| factor.head.symbol().is_some_and(|symbol| probes.contains(&symbol));
        term.factors.iter().position(|factor| is_probe(factor) && !factor.derivatives().is_empty())
    };
    while open.terms().iter().any(|term| differentiated_probe(term).is_some()) {
        open = reduce_each(open.terms().len(), budget, |n| {
            let term = &open.terms()[n];
            let Some(position) = differentiated_probe(term) else { return Ok(vec![term.clone()]) };
            Ok(with_scalars_gathered(move_derivative(term, position, term.factors[position].indices.len() - 1)?))
        })?;
    }
    Ok(open)
}

fn with_scalars_gathered(mut terms: Vec<Term>) -> Vec<Term> {
    for term in &mut terms {
        term.gather_scalars();
    }
    terms
}

/// The current K^index of a total derivative whose terms all have this power of the field, outside any function.
///
/// Vary the field by itself, δφ = φ, which multiplies the sum by the power. The Euler-Lagrange expression is zero, so
/// the boundary terms alone give that.
pub(crate) fn boundary_terms(
    terms: &[Term],
    field: Symbol,
    power: i32,
    index: Index,
    budget: &Budget,
) -> Result<Vec<Term>> {
    let share = Coefficient::ONE.over(&Coefficient::integer(power.into()));
    let mut boundary = Vec::new();
    for term in terms {
        for position in (0..term.factors.len()).filter(|&at| term.factors[at].head.symbol() == Some(field)) {
            let mut open = without_curl(term.clone().scaled(&share), position);
            while let Some(mut term) = open.pop() {
                let Some(&derivative) = term.factors[position].derivatives().last() else { continue };
                budget.spend(budget.cost(&term)?)?;
                budget.hold(boundary.len())?;

                let last = term.factors[position].indices.len() - 1;
                open.append(&mut move_derivative(&term, position, last)?);
                term.factors[position].indices.pop();
                term.factors.push(Factor::eta(index.levelled(), derivative));
                term.gather_scalars();
                boundary.push(term);
            }
        }
    }
    Ok(boundary)
}
