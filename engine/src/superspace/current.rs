//! The current K^m of a total derivative X = ∂_m K^m.
//!
//! Choose a field, take all derivatives off one copy of it by parts, and average over its copies. What is left
//! is that field times the Euler-Lagrange expression of X, which is zero exactly if X is a total derivative.
//! The boundary terms picked up on the way are K^m.

use super::derivation::{differentiate, without_strength};
use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce};
use crate::term::{Coefficient, Factor, Head, Index, Symbol, Term};
use std::collections::BTreeMap;

/// `divergence` must be a total derivative; `index` is the free index of the current.
pub(crate) fn current(divergence: &Sum, index: Index, budget: &Budget) -> Result<Sum> {
    let mut blocks: BTreeMap<_, Vec<&Term>> = BTreeMap::new();
    divergence.terms().iter().for_each(|term| blocks.entry(term.field_content()).or_default().push(term));
    let mut boundary = Vec::new();
    for ((_, _, powers), block) in &blocks {
        let fields = powers.iter().filter(|(symbol, _)| !symbol.is_constant());
        let Some(&(field, copies)) = fields.min_by_key(|(symbol, _)| effort(block, *symbol)) else { continue };
        for term in block {
            for position in (0..term.factors.len()).filter(|&at| term.factors[at].head.symbol() == Some(field)) {
                let share = (*term).clone().scaled(&Coefficient::ratio(1, copies.into()));
                strip(without_strength(share, position), position, index.levelled(), &mut boundary, budget)?;
            }
        }
    }
    reduce(&boundary, budget)
}

/// Field strengths are left whole where another field will do, which keeps the current gauge invariant.
fn effort(block: &[&Term], field: Symbol) -> (bool, usize) {
    let copies = || block.iter().flat_map(|term| &term.factors).filter(|factor| factor.head.symbol() == Some(field));
    (copies().any(|factor| matches!(factor.head, Head::Strength(_))), copies().map(Factor::derivative_order).sum())
}

/// (∂_a f) R = ∂_m (η^m_a f R) − f ∂_a R, until the field at `position` has no derivative left.
fn strip(mut open: Vec<Term>, position: usize, index: Index, boundary: &mut Vec<Term>, budget: &Budget) -> Result<()> {
    while let Some(mut term) = open.pop() {
        let Some(&derivative) = term.factors[position].derivatives().last() else { continue };
        budget.spend(budget.cost(&term)?)?;
        budget.hold(boundary.len())?;
        term.factors[position].indices.pop();
        let moved = differentiate(&term, derivative, Some(position));
        open.extend(moved.into_iter().map(|term| term.scaled(&Coefficient::integer(-1))));
        let mut piece = Term { factors: Vec::new(), ..term };
        term.factors.into_iter().chain([Factor::eta(index, derivative)]).for_each(|factor| piece.push(factor));
        boundary.push(piece);
    }
    Ok(())
}
