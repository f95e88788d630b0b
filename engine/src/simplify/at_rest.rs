//! The value of a term where the fields are constant.
//!
//! The Euler-Lagrange expressions do not see a constant, and 1/(1 + e^X) + 1/(1 + e^{−X}) with X = ∂A·∂A is one. A total
//! derivative is zero at rest, so the two together tell whether a sum is one.

use super::blocks::hides_derivatives;
use crate::error::{ErrorKind, Result};
use crate::functions::{with_body, with_composites};
use crate::reduce::{Budget, Sum};
use crate::term::{Composite, POWER_UNIT, Term};
use num_rational::Rational64;
use num_traits::{Signed, Zero};

/// `None` if it is singular there.
pub(super) fn at_rest(term: &Term, budget: &Budget) -> Result<Option<Vec<Term>>> {
    let Some(order) = order(term) else { return Ok(None) };
    if order.is_positive() {
        return Ok(Some(Vec::new()));
    }
    if !is_regular(term) {
        return Ok(None);
    }

    match without_derivatives(std::slice::from_ref(term), budget) {
        // The terms of a denominator may still cancel.
        Err(error) if error.kind == ErrorKind::Input => Ok(None),
        value => Ok(Some(value?.into_terms())),
    }
}

/// The power of ε with which it falls if each ∂ is taken times ε. A logarithm counts as 0. `None` if no power says it.
fn order(term: &Term) -> Option<Rational64> {
    if term.symbols().any(|symbol| symbol.function().is_some() && hides_derivatives(symbol)) {
        return None;
    }

    let mut total = Rational64::from(term.derivative_count() as i64);
    for &(symbol, power) in &term.scalars {
        let Some(composite) = symbol.composite() else { continue };
        let lowest = lowest_order(composite)?;
        match composite {
            Composite::Power(_) => total += lowest * Rational64::new(power.into(), POWER_UNIT.into()),
            Composite::Exp(_) if lowest.is_negative() => return None,
            Composite::Exp(_) | Composite::Log(_) => {}
        }
    }
    Some(total)
}

fn lowest_order(composite: &Composite) -> Option<Rational64> {
    composite.body().iter().map(order).collect::<Option<Vec<_>>>()?.into_iter().min()
}

/// Whether each of its composites has a finite value at rest.
fn is_regular(term: &Term) -> bool {
    let is_finite = |composite: &Composite| {
        let keeps_a_term = lowest_order(composite).is_some_and(|order| order.is_zero());
        let may_vanish = matches!(composite, Composite::Exp(_));
        let is_harmless = |inner: &Term| order(inner).is_some_and(|order| order.is_positive()) || is_regular(inner);
        (keeps_a_term || may_vanish) && composite.body().iter().all(is_harmless)
    };
    term.symbols().filter_map(|symbol| symbol.composite()).all(is_finite)
}

fn without_derivatives(terms: &[Term], budget: &Budget) -> Result<Sum> {
    let kept: Vec<Term> =
        terms.iter().filter(|term| order(term).is_some_and(|order| order.is_zero())).cloned().collect();
    let value = |symbol, composite: &Composite, power| {
        if !hides_derivatives(symbol) {
            return Ok(None);
        }
        with_body(composite, power, without_derivatives(composite.body(), budget)?.terms(), budget).map(Some)
    };
    with_composites(&kept, &value, budget)
}
