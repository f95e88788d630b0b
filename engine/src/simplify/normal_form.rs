//! Writes roots, logarithms, exponentials and K⁻¹ through as few independent ones as can be found.

use super::exponents::{dependent_exponents, is_plain_monomial};
use super::factors::{Factors, factored};
use super::goal::Goal;
use super::inverse_metric::with_cofactors;
use super::stages::as_independent;
use crate::error::{ErrorKind, Result};
use crate::functions::{logarithm, raised, raised_sum, with_body, with_composites};
use crate::reduce::{Budget, Limits, Sum, multiply};
use crate::term::{Coefficient, Composite, Orders, POWER_UNIT, Symbol, Term};
use num_rational::Rational64;
use std::collections::{BTreeMap, BTreeSet};

/// `None` if it takes too much work, or meets the root of a negative number.
pub(super) fn normal_form(sum: &Sum, budget: &Budget) -> Result<Option<Sum>> {
    /// Each round reaches one level further out.
    const ROUNDS: usize = 4;

    // Common factors of large polynomials are costly, and a result is right without them.
    budget.poll()?;
    let allowance = budget.apart(Limits { work: budget.limits.work / 20, ..budget.limits });
    let rewrite = || -> Result<Sum> {
        let mut sum = with_cofactors(sum, &allowance)?;
        for _ in 0..ROUNDS {
            let rewriting = Rewriting::of(sum.terms(), &allowance)?;
            if rewriting.exponents.is_empty() && rewriting.factors.is_empty() {
                break;
            }
            sum = rewriting.applied_to(sum.terms(), &allowance)?;
        }
        Ok(sum)
    };

    match rewrite() {
        Err(error) if error.kind != ErrorKind::Cancelled => Ok(None),
        normal => normal.map(Some),
    }
}

/// Whether this power of a function or a composite may be related to others in a way that the stages do not see.
pub(super) fn is_doubtful(&(symbol, power): &(Symbol, i32)) -> bool {
    // Roots and logarithms of different variables and primes are independent, and so are exponentials of monomials.
    let is_variable =
        |body: &[Term]| matches!(body, [only] if is_plain_monomial(only) && only.coefficient.as_rational().is_some());
    match symbol.composite() {
        Some(Composite::Power(body)) => power % POWER_UNIT != 0 && !is_variable(body),
        Some(Composite::Log(body)) => !is_variable(body),
        Some(Composite::Exp(body)) => !is_plain_monomial(&body[0]),
        None => symbol.function().is_some_and(|derivative| derivative.point.is_some()),
    }
}

/// Each power of a function or a composite, at any depth.
pub(super) fn compounds(terms: &[Term]) -> BTreeSet<(Symbol, i32)> {
    let mut outer = BTreeSet::new();
    for term in terms {
        let factors = term.factors.iter().filter_map(|factor| Some((factor.head.symbol()?, 1)));
        outer.extend(term.scalars.iter().copied().chain(factors).filter(|(symbol, _)| !symbol.is_elementary()));
    }

    let composites: BTreeSet<Symbol> = outer.iter().map(|&(symbol, _)| symbol).collect();
    for composite in composites.into_iter().filter_map(Symbol::composite) {
        outer.append(&mut compounds(composite.body()));
    }
    outer
}

pub(super) fn with_internal_indices(sum: &Sum) -> Vec<Symbol> {
    let fields = sum.terms().iter().flat_map(|term| &term.factors).filter(|factor| !factor.internal().is_empty());
    fields.filter_map(|factor| factor.head.symbol()).collect()
}

/// The composites of a sum that can be written with simpler ones.
struct Rewriting {
    exponents: BTreeMap<Symbol, Vec<Term>>,
    factors: BTreeMap<Symbol, Factors>,
}

impl Rewriting {
    fn of(terms: &[Term], budget: &Budget) -> Result<Self> {
        let all = compounds(terms);
        let doubtful: BTreeSet<Symbol> =
            all.iter().filter(|power| is_doubtful(power)).map(|&(symbol, _)| symbol).collect();
        let body = |symbol: Symbol| match symbol.composite()? {
            Composite::Power(body) | Composite::Log(body) => Some((symbol, body.as_slice())),
            Composite::Exp(_) => None,
        };

        Ok(Rewriting {
            exponents: dependent_exponents(&all.iter().map(|&(symbol, _)| symbol).collect(), budget)?,
            factors: factored(&doubtful.into_iter().filter_map(body).collect::<Vec<_>>(), budget)?,
        })
    }

    fn changes(&self, symbol: Symbol) -> bool {
        self.exponents.contains_key(&symbol) || self.factors.contains_key(&symbol)
    }

    fn applied_to(&self, terms: &[Term], budget: &Budget) -> Result<Sum> {
        let value = |symbol: Symbol, composite: &Composite, power: i32| {
            if let Some(exponent) = self.exponents.get(&symbol) {
                return with_body(composite, power, exponent, budget).map(Some);
            }
            if let Some(factors) = self.factors.get(&symbol) {
                return of_factors(composite, power, factors, budget).map(Some);
            }
            if !compounds(composite.body()).iter().any(|&(inner, _)| self.changes(inner)) {
                return Ok(None);
            }
            let body = self.applied_to(composite.body(), budget)?;
            let body = as_independent(
                body.clone(),
                Goal { without_curls: &with_internal_indices(&body), ..Goal::default() },
                budget,
            )?;
            with_body(composite, power, body.sum.terms(), budget).map(Some)
        };
        with_composites(terms, &value, budget)
    }
}

/// (Π uᵏ)ʳ = Π uᵏʳ and log Π uᵏ = Σ k log u.
fn of_factors(composite: &Composite, power: i32, factors: &Factors, budget: &Budget) -> Result<Vec<Term>> {
    match composite {
        Composite::Power(_) => {
            let mut product = Sum::one();
            for (factor, own) in factors {
                let exponent = Rational64::new(power.into(), POWER_UNIT.into()) * i64::from(*own);
                product = multiply(&[product.terms(), &[raised(factor, exponent)?]], Orders::ALL, budget)?;
            }
            Ok(product.into_terms())
        }
        Composite::Log(_) => {
            let mut sum = Vec::new();
            for (factor, own) in factors {
                let weight = Coefficient::integer((*own).into());
                sum.extend(logarithm(factor)?.into_iter().map(|term| term.scaled(&weight)));
            }
            raised_sum(&sum, power, budget)
        }
        Composite::Exp(_) => unreachable!("an exponent is not factored"),
    }
}
