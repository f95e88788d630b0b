//! The whole simplification: all relations among diagrams, and then the conservation of a linear superfield's vector.

use super::goal::{Change, Goal, Modulo, Simplified};
use super::hidden::unconstrained;
use super::span::through;
use crate::error::Result;
use crate::reduce::{Budget, Sum};
use crate::rules::Identity;
use crate::sample::{Equation, Kinematics};

pub(crate) fn simplify(sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    let mut simplified = unconstrained(sum, goal, budget)?;
    let is_conserved = |symbol| goal.constraints.is_some_and(|equations| equations.of(symbol) == Equation::Conserved);
    if goal.constraints.is_none() || !simplified.sum.any(|term| term.symbols().any(is_conserved)) {
        return Ok(simplified);
    }

    let kinematics =
        Kinematics { by_parts: goal.modulo == Modulo::TotalDerivatives, on_shell: None, constraints: goal.constraints };
    let before = std::mem::take(&mut simplified.sum).into_terms();
    simplified.sum = through(&[], &before, kinematics, budget)?.1;
    if goal.records && before != simplified.sum.terms() {
        simplified.changes.push(Change {
            identity: Identity::Conservation,
            before,
            after: simplified.sum.terms().to_vec(),
        });
    }
    Ok(simplified)
}
