//! What is left of a value beside an O(xⁿ).
//!
//! x and its conjugate are replaced by t x, or by x/t if n is negative. The value is then expanded about t = 0, its terms
//! below t^|n| are kept, and t is set to 1.

use super::evaluator::Evaluator;
use super::substitute::Rules;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Product, Remainder};
use crate::functions::{with_body, with_composites};
use crate::reduce::{Sum, reduce, with_traces};
use crate::rules::colour::size_symbol;
use crate::simplify::Modulo;
use crate::superspace::Species;
use crate::term::{Coefficient, Composite, Factor, Field, Head, Name, POWER_UNIT, Slots, Symbol, Term, Word};
use std::collections::{BTreeMap, BTreeSet};

/// The t that counts orders. No formula can name it, since it has as many primes as no name may.
fn counter() -> Symbol {
    Symbol::new(Name { word: Word::new("order"), primes: u8::MAX, ..Name::of('t') }, Field::COUPLING)
}

fn no_series(remainder: Remainder) -> Error {
    let point = if remainder.power > 0 { "small" } else { "large" };
    Error::beyond(
        format!("no series in whole powers was found for {point} {}", remainder.variable),
        "a root, a logarithm or a denominator may be singular there; take its leading power out",
    )
}

impl Evaluator<'_> {
    /// Without all that these O's stand for.
    pub fn truncated(&self, mut value: Sum, remainders: &[Product]) -> Result<Sum> {
        let mut earlier: Vec<Remainder> = Vec::new();
        for item in remainders.iter().filter_map(Product::as_remainder) {
            let own = self.scope.remainder(item)?;
            if earlier.iter().any(|other| other.variable == own.variable && (other.power > 0) != (own.power > 0)) {
                let cause = format!("{} is taken to be both small and large", own.variable);
                return Err(Error::input(item.place, cause, "keep one of the two O's"));
            }
            // The field equations of a gauge theory hold its coupling, and so would bring back what is left out.
            if self.uses_equations && self.scope.is_gauged() {
                let cause = "an O cannot be used with the field equations of a gauge theory";
                return Err(Error::input(item.place, cause, "substitute for the derivatives instead"));
            }

            value = self.below(value, own).map_err(|error| error.at(item.place))?;
            earlier.push(own);
        }
        Ok(value)
    }

    fn below(&self, value: Sum, remainder: Remainder) -> Result<Sum> {
        let t = counter();
        let mut by_power: BTreeMap<i32, Vec<Term>> = BTreeMap::new();
        for mut term in self.with_leading_powers_out(self.counted(value, remainder)?.terms())?.into_terms() {
            let power = term.power_of(t);
            term.raise(t, -power);
            by_power.entry(power).or_default().push(term);
        }

        // Of t^p f(t), the terms t^{p + k} f^{(k)}(0)/k! with p + k < |n| are kept.
        let mut kept = Vec::new();
        for (power, terms) in by_power {
            if !self.is_regular(&terms)? {
                return Err(no_series(remainder));
            }

            let mut derivative = reduce(&terms, self.budget)?;
            for k in 0..i64::from(remainder.power).abs() - i64::from(power) {
                if k > 0 {
                    let by = Factor::new(Head::Scalar(t, Slots::NONE), &[]);
                    derivative =
                        self.derivative_by_constant(derivative.terms(), &by)?.scaled(&Coefficient::ratio(1, k));
                }
                if derivative.is_zero() {
                    break;
                }
                kept.push(self.with_value(derivative.terms(), t, &Sum::ZERO)?);
            }
        }
        Ok(Sum::total(kept))
    }

    /// With t or 1/t beside the variable, and for a superfield beside each of its components.
    fn counted(&self, mut value: Sum, remainder: Remainder) -> Result<Sum> {
        // Colour has to show all its N's before they are counted.
        let mut sizes = self.scope.internal_spaces().into_iter().filter_map(|space| size_symbol(space.size()?));
        if sizes.any(|size| size.name() == remainder.variable) {
            value = with_traces(value.terms(), self.budget)?;
        }

        let names = [vec![remainder.variable], self.scope.family(remainder.variable)].concat();
        let mut rules = Rules::default();
        for species in Species::with_constants_in(value.terms()) {
            if names.contains(&species.symbol.name()) {
                let field = self.scope.generic_factor(species.symbol, &species.spaces);
                let mut scaled = Term::of(Coefficient::ONE, [field.clone()]);
                scaled.raise(counter(), remainder.power.signum());
                rules.insert(&field, Sum::sorted(vec![scaled]))?;
            }
        }
        self.substitute(value.terms(), &rules)
    }

    /// (tᵖ u)ʳ = tᵖʳ uʳ, where tᵖ is the lowest power in the bracket and p r is whole.
    fn with_leading_powers_out(&self, terms: &[Term]) -> Result<Sum> {
        let t = counter();
        let value = |symbol: Symbol, composite: &Composite, power: i32| {
            if !Term::symbols_within(symbol).contains(&t) {
                return Ok(None);
            }
            let mut body = self.with_leading_powers_out(composite.body())?.into_terms();

            let lowest = body.iter().map(|term| term.power_of(t)).min();
            let outside = lowest.and_then(|lowest| lowest.checked_mul(power)).filter(|units| units % POWER_UNIT == 0);
            let (Composite::Power(_), Some(lowest), Some(outside)) = (composite, lowest, outside) else {
                return with_body(composite, power, &body, self.budget).map(Some);
            };

            for term in &mut body {
                term.raise(t, -lowest);
            }
            let mut value = with_body(composite, power, Sum::collect(body).terms(), self.budget)?;
            for term in &mut value {
                term.raise(t, outside / POWER_UNIT);
            }
            Ok(Some(value))
        };
        with_composites(terms, &value, self.budget)
    }

    /// Whether every function in these terms has a Taylor series about t = 0.
    fn is_regular(&self, terms: &[Term]) -> Result<bool> {
        let symbols: BTreeSet<Symbol> = terms.iter().flat_map(Term::symbols).collect();
        for symbol in symbols.into_iter().filter(|&own| Term::symbols_within(own).contains(&counter())) {
            let (arguments, is_singular_at_zero) = match (symbol.function(), symbol.composite()) {
                (Some(derivative), _) => (derivative.values(), false),
                (_, Some(Composite::Exp(body))) => (vec![body.clone()], false),
                (_, Some(Composite::Power(body) | Composite::Log(body))) => (vec![body.clone()], true),
                (None, None) => continue,
            };

            for argument in arguments {
                if !self.is_regular(&argument)? {
                    return Ok(false);
                }
                match self.with_value(&argument, counter(), &Sum::ZERO) {
                    Ok(at_zero) if is_singular_at_zero && self.vanishes(at_zero.clone(), Modulo::Nothing)? => {
                        return Ok(false);
                    }
                    Ok(_) => {}
                    // It has been divided by zero.
                    Err(error) if error.kind == ErrorKind::Input => return Ok(false),
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(true)
    }
}
