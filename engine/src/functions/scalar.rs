//! Powers, exponentials and logarithms of a sum of commuting scalars, as [`Composite`] symbols.
//!
//! Equal values should get equal symbols. So products and numbers are taken apart, as for positive quantities:
//! √(12 A²) is 2√3 A, and log(2A) is log 2 + log A.

use crate::error::{Error, Result};
use crate::reduce::{Budget, HIGHEST_POWER, Sum, multiply, reduce};
use crate::term::{Coefficient, Composite, Name, Orders, POWER_UNIT, Symbol, Term};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::{BigRational, Rational64};
use num_traits::{One, Signed, ToPrimitive, Zero};

/// u^exponent
pub(crate) fn raised(body: &[Term], exponent: Rational64) -> Result<Term> {
    let Some(first) = body.first() else {
        let hint = "add a part that has no θ and no fermion, as 1 + V does";
        return Err(Error::unplaced(
            "this cannot be inverted, nor a root or logarithm of it expanded: it is zero where θ and the fermions are",
            hint,
        ));
    };

    if is_monomial(body) {
        let mut result = number_raised(&first.coefficient, exponent)?;
        for &(symbol, power) in &first.scalars {
            let total = exponent * i64::from(power);
            let counts_in_units = matches!(symbol.composite(), Some(Composite::Power(_) | Composite::Exp(_)));
            if total.is_integer() || counts_in_units {
                result.raise(symbol, whole(total)?);
            } else {
                result.raise(power_symbol(vec![Term::power(symbol, 1)]), in_units(total)?);
            }
        }
        return Ok(result);
    }

    // 1/(1 − 1/N) is N/(N − 1), so that a numerator can be divided by it.
    let mut scalars = body.iter().flat_map(|term| &term.scalars);
    if exponent.is_integer()
        && let Some(&(symbol, power)) = scalars.find(|(symbol, power)| symbol.is_elementary() && *power < 0)
    {
        let cleared = body.iter().map(|term| term.clone().times_plain(&Term::power(symbol, -power)));
        let mut result = raised(Sum::collect(cleared.collect()).terms(), exponent)?;
        result.raise(symbol, whole(exponent * i64::from(power))?);
        return Ok(result);
    }

    let scale = if exponent.is_integer() { first.coefficient.clone() } else { positive_part(&first.coefficient) };
    let mut result = number_raised(&scale, exponent)?;
    result.raise(power_symbol(divided(body, &scale)), in_units(exponent)?);
    Ok(result)
}

/// e^u, with one symbol for each term of u.
pub(crate) fn exponential(body: &[Term]) -> Result<Term> {
    let mut result = Term::one();
    for term in body {
        let parts = term.coefficient.parts().into_iter().zip(Coefficient::UNITS).filter(|(part, _)| !part.is_zero());
        for (part, unit) in parts {
            let rate = small(&part)?;
            let lone = match term.scalars[..] {
                [(symbol, 1)] if term.factors.is_empty() => Some(symbol),
                _ => None,
            };
            if unit == Coefficient::I
                && lone.is_some_and(|symbol| symbol.is_elementary() && symbol.name() == Name::of('π'))
            {
                return Err(Error::unplaced("a phase of π is not evaluated", "write its value, such as -1 or i"));
            }

            match lone.and_then(Symbol::composite) {
                // e^{r log u} = uʳ
                Some(Composite::Log(inner)) if unit == Coefficient::ONE => {
                    result = result.times_plain(&raised(inner, rate)?)
                }
                Some(_) | None => {
                    let symbol = Symbol::of_composite(Composite::Exp(vec![term.diagram().scaled(&unit)]));
                    result.raise(symbol, in_units(rate)?);
                }
            }
        }
    }
    Ok(result)
}

/// log u
pub(crate) fn logarithm(body: &[Term]) -> Result<Vec<Term>> {
    let log = |body: Vec<Term>| Term::power(Symbol::of_composite(Composite::Log(body)), 1);
    let Some(first) = body.first() else { return raised(body, (-1).into()).map(|term| vec![term]) };
    let scale = if is_monomial(body) { first.coefficient.clone() } else { positive_part(&first.coefficient) };

    let mut terms = Vec::new();
    let primes = if is_positive_surd(&scale) {
        terms.push(log(vec![Term::number(scale.clone())]));
        Vec::new()
    } else {
        prime_factors(&scale)?
    };
    for (prime, power) in primes {
        let weight = Coefficient::ratio(*power.numer(), *power.denom());
        terms.push(log(vec![Term::number(Coefficient::rational(prime.into()))]).scaled(&weight));
    }
    if !is_monomial(body) {
        terms.push(log(divided(body, &scale)));
        return Ok(terms);
    }

    for &(symbol, power) in &first.scalars {
        let share = Coefficient::ratio(power.into(), POWER_UNIT.into());
        let (own, weight) = match symbol.composite() {
            Some(Composite::Exp(exponent)) => (exponent.clone(), share),
            Some(Composite::Power(inner)) => (logarithm(inner)?, share),
            Some(Composite::Log(_)) | None => {
                (vec![log(vec![Term::power(symbol, 1)])], Coefficient::integer(power.into()))
            }
        };
        terms.extend(own.into_iter().map(|term| term.scaled(&weight)));
    }
    Ok(terms)
}

/// A whole power of a sum of commuting scalars, multiplied out if it is positive.
pub(crate) fn raised_sum(base: &[Term], exponent: i32, budget: &Budget) -> Result<Vec<Term>> {
    if exponent < 0 {
        return Ok(vec![raised(reduce(base, budget)?.terms(), i64::from(exponent).into())?]);
    }
    let mut power = Sum::one();
    for _ in 0..exponent {
        power = multiply(&[power.terms(), base], Orders::ALL, budget)?;
    }
    Ok(power.into_terms())
}

/// A power of a composite, with another body in place of its own.
pub(crate) fn with_body(composite: &Composite, power: i32, body: &[Term], budget: &Budget) -> Result<Vec<Term>> {
    match composite {
        Composite::Power(_) if body.is_empty() && power > 0 => Ok(Vec::new()),
        Composite::Power(_) => Ok(vec![raised(body, Rational64::new(power.into(), POWER_UNIT.into()))?]),
        Composite::Log(_) => raised_sum(&logarithm(body)?, power, budget),
        Composite::Exp(_) => {
            let rate = Coefficient::ratio(power.into(), POWER_UNIT.into());
            Ok(vec![exponential(&body.iter().map(|term| term.clone().scaled(&rate)).collect::<Vec<_>>())?])
        }
    }
}

/// The value of a power of a composite; `None` for one that stays.
type PowerOf<'a> = dyn Fn(Symbol, &Composite, i32) -> Result<Option<Vec<Term>>> + 'a;

/// The terms, with what `value` gives for each power of a composite.
pub(crate) fn with_composites(terms: &[Term], value: &PowerOf, budget: &Budget) -> Result<Sum> {
    let mut sums = Vec::new();
    for term in terms {
        let mut rest = term.clone();
        let mut operands = Vec::new();
        for &(symbol, power) in &term.scalars {
            if let Some(composite) = symbol.composite()
                && let Some(new) = value(symbol, composite, power)?
            {
                rest.raise(symbol, -power);
                operands.push(new);
            }
        }

        operands.push(vec![rest]);
        sums.push(multiply(&operands.iter().map(Vec::as_slice).collect::<Vec<_>>(), Orders::ALL, budget)?);
    }
    Ok(Sum::total(sums))
}

fn is_monomial(body: &[Term]) -> bool {
    matches!(body, [only] if only.factors.is_empty())
}

fn power_symbol(body: Vec<Term>) -> Symbol {
    Symbol::of_composite(Composite::Power(body))
}

fn divided(body: &[Term], scale: &Coefficient) -> Vec<Term> {
    let inverse = Coefficient::ONE.over(scale);
    body.iter().map(|term| term.clone().scaled(&inverse)).collect()
}

/// What can be taken out of a root or a logarithm.
fn positive_part(number: &Coefficient) -> Coefficient {
    number.as_rational().map_or(Coefficient::ONE, |rational| Coefficient::rational(rational.abs()))
}

fn number_raised(number: &Coefficient, exponent: Rational64) -> Result<Term> {
    if exponent.is_integer() {
        return Ok(Term::number(number.power(whole(exponent)?)?));
    }

    if is_positive_surd(number) {
        return Ok(Term::power(power_symbol(vec![Term::number(number.clone())]), in_units(exponent)?));
    }

    let mut result = Term::one();
    for (prime, power) in prime_factors(number)? {
        let (prime, total) = (Coefficient::rational(prime.into()), power * exponent);
        let mut fraction = total - total.floor();
        result.scale(&prime.power(whole(total.floor())?)?);

        // √2 is a coefficient.
        let half = Rational64::new(1, 2);
        if prime == Coefficient::integer(2) && fraction >= half {
            result.scale(&Coefficient::ROOT_TWO);
            fraction -= half;
        }
        result.raise(power_symbol(vec![Term::number(prime)]), in_units(fraction)?);
    }
    Ok(result)
}

/// Whether it is a + b√2 > 0 with neither a nor b zero, which is not taken apart.
fn is_positive_surd(number: &Coefficient) -> bool {
    let [a, imaginary, b, imaginary_root] = number.parts();
    if !imaginary.is_zero() || !imaginary_root.is_zero() || a.is_zero() || b.is_zero() {
        return false;
    }
    // The larger of |a| and |b|√2 gives the sign.
    if &a * &a > &b * &b * BigInt::from(2) { a.is_positive() } else { b.is_positive() }
}

/// Of a positive rational number, or of √2 times one.
fn prime_factors(number: &Coefficient) -> Result<Vec<(BigInt, Rational64)>> {
    /// Numbers are factored by trial division up to this.
    const LARGEST_DIVISOR: u32 = 100_000;
    let (rational, mut factors) = match (number.as_rational(), number.over(&Coefficient::ROOT_TWO).as_rational()) {
        (Some(rational), _) if rational.is_positive() => (rational, Vec::new()),
        (_, Some(rational)) if rational.is_positive() => (rational, vec![(BigInt::from(2), Rational64::new(1, 2))]),
        _ => {
            let cause = "a root or logarithm of a number that is not positive has several values";
            return Err(Error::unplaced(cause, r"take the sign or phase out yourself, as in i\sqrt{3}"));
        }
    };

    for (mut rest, sign) in [(rational.numer().clone(), 1), (rational.denom().clone(), -1)] {
        let mut divisor = 2u32;
        while BigInt::from(divisor).pow(2) <= rest {
            if divisor > LARGEST_DIVISOR {
                return Err(Error::huge());
            }
            if rest.is_multiple_of(&divisor.into()) {
                rest /= divisor;
                factors.push((divisor.into(), sign.into()));
            } else {
                divisor += 1;
            }
        }
        if !rest.is_one() {
            factors.push((rest, sign.into()));
        }
    }

    factors.sort();
    let runs = factors.chunk_by(|a, b| a.0 == b.0);
    Ok(runs.map(|run| (run[0].0.clone(), run.iter().map(|(_, power)| power).sum())).collect())
}

fn small(number: &BigRational) -> Result<Rational64> {
    let fits =
        |part: &BigInt| part.to_i32().filter(|part| part.saturating_abs() <= HIGHEST_POWER).ok_or_else(Error::huge);
    Ok(Rational64::new(fits(number.numer())?.into(), fits(number.denom())?.into()))
}

fn in_units(exponent: Rational64) -> Result<i32> {
    whole(exponent * i64::from(POWER_UNIT))
}

fn whole(exponent: Rational64) -> Result<i32> {
    if !exponent.is_integer() {
        let hint = format!("the denominator of an exponent must divide {POWER_UNIT}; let a constant stand for it");
        return Err(Error::beyond("this exponent is too fine a fraction", hint));
    }
    i32::try_from(exponent.to_integer()).map_err(|_| Error::huge())
}
