//! Linear relations among exponents: 1/(1 + A) + 1/(1 − A) = 2/(1 − A²), so their exponentials are related too.

use super::eliminate::{Certainty, eliminate_preferring, pool};
use crate::error::Result;
use crate::reduce::{Budget, Sum};
use crate::term::{Composite, Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};

/// For each exponential whose exponent is a combination of simpler ones, that combination.
pub(super) fn dependent_exponents(symbols: &BTreeSet<Symbol>, budget: &Budget) -> Result<BTreeMap<Symbol, Vec<Term>>> {
    let exponent = |&symbol: &Symbol| match symbol.composite()? {
        Composite::Exp(body) => Some((symbol, &body[0])),
        Composite::Power(_) | Composite::Log(_) => None,
    };
    let exponents: Vec<(Symbol, &Term)> = symbols.iter().filter_map(exponent).collect();

    // Exponents may also add up to a number.
    let offers: Vec<Term> = exponents.iter().map(|(_, term)| (*term).clone()).chain([Term::one()]).collect();
    let mut dependent = BTreeMap::new();
    for (symbol, term) in exponents.into_iter().filter(|(_, term)| !is_plain_monomial(term)) {
        let mut all = pool(std::slice::from_ref(term), offers.clone());
        let certainty = eliminate_preferring(&mut all, is_plain_monomial, None, budget)?;

        let combination = Sum::sorted(all).into_terms();
        if certainty == Certainty::Independent && combination != std::slice::from_ref(term) {
            dependent.insert(symbol, combination);
        }
    }
    Ok(dependent)
}

/// Whether it is a product of powers of variables. Different ones are never related.
pub(super) fn is_plain_monomial(term: &Term) -> bool {
    term.factors.is_empty() && term.scalars.iter().all(|(symbol, _)| symbol.composite().is_none())
}
