//! The relations that hide in roots, logarithms, exponentials and K⁻¹.
//!
//! The [stages](super::stages) take each of those as a variable of its own. What they find is right, but they may miss a
//! relation. So a sum that has such symbols is also brought to a normal form, in which the usual identities show. If
//! terms are left even then, only a [witness](super::witness) can say that the sum is not zero.

use super::blocks::{Grouping, hides_derivatives};
use super::goal::{Change, Doubt, Goal, Modulo, Simplified};
use super::inverse_metric::{may_be_related, with_cofactors};
use super::normal_form::{compounds, is_doubtful, normal_form, with_internal_indices};
use super::sizes::StandIns;

use super::stages::{as_independent, is_plain, polynomial};
use super::witness::has_witness;
use crate::error::Result;
use crate::reduce::{Budget, Sum};
use crate::rules::Identity;
use num_traits::Zero;

use crate::term::{Composite, Derivative, POWER_UNIT, Symbol, Term};

pub(super) fn unconstrained(sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    // One look at a long sum spares it all the later ones.
    if !sum.any(|term| !is_plain(term)) {
        return polynomial(sum, goal, budget);
    }
    let Some(stand_ins) = stand_ins(&sum, goal) else { return with_functions(sum, goal, budget) };

    let before = if goal.records { sum.terms().to_vec() } else { Vec::new() };
    let mut simplified = with_functions(stand_ins.put_in(sum, budget)?, Goal { records: false, ..goal }, budget)?;
    simplified.sum = stand_ins.take_out(simplified.sum.into_terms(), budget)?;
    if goal.records && before != simplified.sum.terms() {
        let identity = if goal.modulo == Modulo::Nothing { Identity::Colour } else { Identity::ByParts };
        simplified.changes.push(Change { identity, before, after: simplified.sum.terms().to_vec() });
    }
    Ok(simplified)
}

/// The argument of a function, simplified where the gauge groups are not known. No ∂v with an internal index is made a
/// curl, since that may not be what it is written as.
pub(crate) fn simplified(sum: Sum, budget: &Budget) -> Result<Sum> {
    let without_curls = with_internal_indices(&sum);
    Ok(unconstrained(sum, Goal { without_curls: &without_curls, ..Goal::default() }, budget)?.sum)
}

/// Whether a point is found at which a simplified sum does not count as zero.
pub(crate) fn is_witnessed(sum: &Sum, goal: Goal, budget: &Budget) -> Result<bool> {
    let sum = match stand_ins(sum, goal) {
        Some(stand_ins) => stand_ins.put_in(sum.clone(), budget)?,
        None => sum.clone(),
    };
    let sum = with_cofactors(&sum, budget)?;

    // The smallest block is the quickest, and the least likely to have values that are too large.
    let mut blocks: Vec<Vec<Term>> = Grouping::of(sum.terms()).blocks(sum.into_terms()).into_values().collect();
    blocks.sort_by_key(Vec::len);
    for block in blocks {
        // A witness gives K⁻¹, and a function at each of its points, a value of its own.
        let is_evaluable = !may_be_related(&block) && points_differ(&block, budget)?;
        if is_evaluable && has_witness(&block, goal.modulo, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn stand_ins(sum: &Sum, goal: Goal) -> Option<StandIns> {
    let fixed = goal.fixed_sizes.filter(|fixed| !fixed.is_empty())?;
    Some(StandIns::new(sum.terms(), fixed)).filter(|stand_ins| !stand_ins.is_empty())
}

fn with_functions(sum: Sum, goal: Goal, budget: &Budget) -> Result<Simplified> {
    let mut found = as_independent(sum, goal, budget)?;
    if !found.sum.any(|term| term.symbols().any(|symbol| !symbol.is_elementary())) {
        return Ok(found);
    }
    let (doubtful, mut is_settled) = survey(&found, goal.modulo);
    if doubtful == 0 {
        return Ok(found);
    }

    match normal_form(&found.sum, budget)? {
        None => found.minimal = false,
        Some(normal) if normal == found.sum => {}
        Some(normal) => {
            let other = as_independent(normal, Goal { records: false, ..goal }, budget)?;
            is_settled |= other.doubt.is_none() && survey(&other, goal.modulo).1;

            // The normal form is shown only where it is shorter: log(1 − m²) by itself stays as it is.
            if length(other.sum.terms()) < length(found.sum.terms()) {
                if goal.records {
                    let identity = if goal.modulo == Modulo::Nothing { Identity::Functions } else { Identity::ByParts };
                    let (before, after) = (found.sum.terms().to_vec(), other.sum.terms().to_vec());
                    found.changes.push(Change { identity, before, after });
                }
                found = Simplified { changes: found.changes, ..other };
            }
        }
    }

    found.minimal &= found.sum.terms().len() < 2 || !has_nested_functions(found.sum.terms());
    if !is_settled && !found.sum.is_zero() {
        found.doubt = Some(Doubt::HiddenRelation);
    }
    Ok(found)
}

/// How many blocks may hide a relation, and whether another one shows that the sum is not zero.
fn survey(simplified: &Simplified, modulo: Modulo) -> (usize, bool) {
    let terms = simplified.sum.terms();
    let blocks = Grouping::of(terms).blocks(terms.to_vec());
    let may_hide = |block: &&Vec<Term>| {
        let is_singular =
            |&(symbol, _): &(Symbol, i32)| modulo == Modulo::TotalDerivatives && hides_derivatives(symbol);
        may_be_related(block) || compounds(block).iter().any(|power| is_doubtful(power) || is_singular(power))
    };

    let doubtful = blocks.values().filter(may_hide).count();
    (doubtful, doubtful == 0 || simplified.minimal && doubtful < blocks.len())
}

/// The normal form is not complete for a root or a logarithm of another.
fn has_nested_functions(terms: &[Term]) -> bool {
    let holds_a_root = |body: &[Term]| {
        let is_root = |&(symbol, power): &(Symbol, i32)| {
            matches!(symbol.composite(), Some(Composite::Power(_))) && power % POWER_UNIT != 0
        };
        // √2 is a coefficient.
        let has_root_two = |term: &Term| term.coefficient.parts()[2..].iter().any(|part| !part.is_zero());
        compounds(body).iter().any(is_root) || body.iter().any(has_root_two)
    };
    let doubtful = compounds(terms).into_iter().filter(is_doubtful);
    doubtful.filter_map(|(symbol, _)| symbol.composite()).any(|composite| holds_a_root(composite.body()))
}

/// Whether each two points at which one function is taken are known to be different.
fn points_differ(block: &[Term], budget: &Budget) -> Result<bool> {
    let mut points: Vec<(&Derivative, Vec<Vec<Term>>)> = Vec::new();
    for derivative in compounds(block).into_iter().filter_map(|(symbol, _)| symbol.function()) {
        let values = derivative.values();
        for (earlier, known) in &points {
            let is_same_function = (&earlier.function, earlier.barred) == (&derivative.function, derivative.barred);
            if is_same_function && *known != values && !values_differ(known, &values, budget)? {
                return Ok(false);
            }
        }
        points.push((derivative, values));
    }
    Ok(true)
}

fn values_differ(left: &[Vec<Term>], right: &[Vec<Term>], budget: &Budget) -> Result<bool> {
    for (left, right) in left.iter().zip(right) {
        let difference =
            unconstrained(Sum::sorted(left.clone()).minus(Sum::sorted(right.clone())), Goal::default(), budget)?;
        let is_not_zero = match difference.doubt {
            None => !difference.sum.is_zero(),
            Some(Doubt::HiddenRelation) => is_witnessed(&difference.sum, Goal::default(), budget)?,
            Some(Doubt::TooLarge) => false,
        };
        if is_not_zero {
            return Ok(true);
        }
    }
    Ok(false)
}

/// About how long it is in print.
fn length(terms: &[Term]) -> usize {
    let of_symbol = |symbol: Symbol| 1 + symbol.composite().map_or(0, |composite| length(composite.body()));
    terms.iter().map(|term| 2 + term.symbols().map(of_symbol).sum::<usize>()).sum()
}
