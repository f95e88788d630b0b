//! No square root of a number stays in a denominator that has nothing but numbers:
//!
//! ```text
//! 1/(a + b√p) = (a − b√p)/(a² − p b²)
//! ```
//!
//! The new denominator has no √p, so doing this for one root after another ends in a plain number.

use super::scalar::{raised_sum, with_body, with_composites};
use crate::error::Result;
use crate::reduce::{Budget, Sum, multiply};
use crate::term::{Composite, Orders, POWER_UNIT, Symbol, Term};

/// √3, but not √(1 + √2).
fn is_root_of_number(&(symbol, power): &(Symbol, i32)) -> bool {
    let Some(Composite::Power(body)) = symbol.composite() else { return false };
    let is_rational = matches!(&body[..], [only] if only.symbols().next().is_none() && only.factors.is_empty() && only.coefficient.as_rational().is_some());
    is_rational && power == POWER_UNIT / 2
}

fn is_over_roots(&(symbol, power): &(Symbol, i32)) -> bool {
    let Some(Composite::Power(body)) = symbol.composite() else { return false };
    let is_numeric = body.iter().all(|term| term.factors.is_empty() && term.scalars.iter().all(is_root_of_number));
    power < 0 && power % POWER_UNIT == 0 && body.len() > 1 && is_numeric
}

/// With √p √p as p.
fn product(left: &[Term], right: &[Term], budget: &Budget) -> Result<Sum> {
    let whole = |_, composite: &Composite, power: i32| with_body(composite, power, composite.body(), budget).map(Some);
    with_composites(multiply(&[left, right], Orders::ALL, budget)?.terms(), &whole, budget)
}

fn reciprocal(body: &[Term], budget: &Budget) -> Result<Sum> {
    let (mut above, mut below) = (Sum::one(), Sum::sorted(body.to_vec()));
    while let Some(root) = below.terms().iter().find_map(|term| Some(term.scalars.first()?.0)) {
        let flipped = |term: &Term| if term.power_of(root) == 0 { term.clone() } else { term.clone().negated() };
        let conjugate: Vec<Term> = below.terms().iter().map(flipped).collect();
        (above, below) = (product(above.terms(), &conjugate, budget)?, product(below.terms(), &conjugate, budget)?);
    }

    product(above.terms(), &raised_sum(below.terms(), -1, budget)?, budget)
}

pub(crate) fn rationalised(sum: Sum, budget: &Budget) -> Result<Sum> {
    if !sum.any(|term| term.scalars.iter().any(is_over_roots)) {
        return Ok(sum);
    }

    let value = |symbol: Symbol, composite: &Composite, power: i32| {
        if !is_over_roots(&(symbol, power)) {
            return Ok(None);
        }

        let (once, mut all) = (reciprocal(composite.body(), budget)?, Sum::one());
        for _ in 0..-power / POWER_UNIT {
            all = product(all.terms(), once.terms(), budget)?;
        }
        Ok(Some(all.into_terms()))
    };
    with_composites(sum.terms(), &value, budget)
}
