//! Unknowns in a denominator. An equation is multiplied through, and a value at which that was a zero is no solution.

use crate::error::Result;
use crate::functions::{raised_sum, with_composites};
use crate::reduce::{Budget, Sum};
use crate::term::{Composite, POWER_UNIT, Symbol, Term};
use std::collections::BTreeMap;

/// All that these terms divide by or take the logarithm of, at any depth.
pub(super) fn denominators(terms: &[Term]) -> Vec<Vec<Term>> {
    let mut all = Vec::new();
    for &(symbol, power) in terms.iter().flat_map(|term| &term.scalars) {
        match symbol.composite() {
            Some(Composite::Power(body)) if power < 0 => all.push(body.clone()),
            Some(Composite::Log(body)) => all.push(body.clone()),
            None if power < 0 => all.push(vec![Term::power(symbol, 1)]),
            Some(Composite::Power(_) | Composite::Exp(_)) | None => {}
        }
        all.extend(symbol.composite().map(|composite| denominators(composite.body())).unwrap_or_default());
    }

    all.dedup();
    all
}

/// The sum times the least whole power of each denominator that `is_cleared`.
pub(super) fn multiplied_through(sum: &Sum, is_cleared: impl Fn(Symbol) -> bool, budget: &Budget) -> Result<Sum> {
    let mut lowest: BTreeMap<Symbol, i32> = BTreeMap::new();
    for &(symbol, power) in sum.terms().iter().flat_map(|term| &term.scalars) {
        let is_whole = symbol.is_elementary()
            || matches!(symbol.composite(), Some(Composite::Power(_))) && power % POWER_UNIT == 0;
        if power < 0 && is_whole && is_cleared(symbol) {
            lowest.entry(symbol).and_modify(|known| *known = power.min(*known)).or_insert(power);
        }
    }

    let mut terms = sum.terms().to_vec();
    for (&symbol, &power) in &lowest {
        terms.iter_mut().for_each(|term| term.raise(symbol, -power));
    }

    let multiplied_out = |symbol: Symbol, composite: &Composite, power: i32| {
        let is_whole = lowest.contains_key(&symbol) && power % POWER_UNIT == 0;
        if is_whole { raised_sum(composite.body(), power / POWER_UNIT, budget).map(Some) } else { Ok(None) }
    };
    with_composites(&terms, &multiplied_out, budget)
}
