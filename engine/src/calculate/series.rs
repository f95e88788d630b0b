//! Powers, and power series that end because their argument is nilpotent.

use crate::error::{Error, Result};
use crate::formula::Series;
use crate::reduce::{Budget, Modulo, Sum, multiply, reduce, simplify};
use crate::term::{Coefficient, Factor, Orders, Term};

pub(super) fn power(base: &[Term], exponent: i32, wanted: Orders, budget: &Budget) -> Result<Sum> {
    let inverted = (exponent < 0).then(|| inverse(reduce(base, budget)?, budget)).transpose()?;
    let base = inverted.as_ref().map_or(base, Sum::terms);
    let (mut result, count) = (Sum::one(), exponent.unsigned_abs());
    if base.len() == 1 {
        for bit in (0..u32::BITS - count.leading_zeros()).rev() {
            let operands = [result.terms(), result.terms(), base];
            result = multiply(&operands[..2 + (count >> bit & 1) as usize], wanted, budget)?;
        }
        return Ok(result);
    }
    // Squaring a sum makes far more pairs than multiplying by it again and again.
    for _ in 0..count {
        result = multiply(&[result.terms(), base], wanted, budget)?;
        if result.is_zero() {
            break;
        }
    }
    Ok(result)
}

/// The part with no θ and no fermion, and the nilpotent rest.
fn body_and_soul(sum: Sum) -> (Vec<Term>, Vec<Term>) {
    sum.into_terms()
        .into_iter()
        .partition(|term| term.squares == [false; 2] && !term.factors.iter().any(Factor::anticommutes))
}

fn inverse(sum: Sum, budget: &Budget) -> Result<Sum> {
    let (body, soul) = body_and_soul(sum);
    let unit = match &body[..] {
        [term] if term.factors.is_empty() && term.scalars.iter().all(|(symbol, _)| symbol.is_constant()) => {
            term.coefficient.inverse().map(|inverse| Term {
                scalars: term.scalars.iter().map(|&(symbol, power)| (symbol, -power)).collect(),
                ..Term::number(inverse)
            })
        }
        _ => None,
    };
    let hint = "divide by a number or a product of constants, to which terms with θ may be added";
    let unit = [unit.ok_or_else(|| Error::unplaced("this cannot be inverted", hint))?];
    let ratio = multiply(&[&unit, &soul], Orders::ALL, budget)?;
    let series = sum_series(ratio.terms(), |n| Coefficient::integer(if n % 2 == 0 { 1 } else { -1 }), budget)?;
    multiply(&[&unit, series.terms()], Orders::ALL, budget)
}

pub(super) fn function(series: Series, argument: Sum, budget: &Budget) -> Result<Sum> {
    let (body, soul) = body_and_soul(argument);
    let about_one = matches!(series, Series::Log | Series::Sqrt);
    if body != if about_one { Sum::one().into_terms() } else { Vec::new() } {
        let form = if about_one { "1 plus terms that" } else { "made of terms that" };
        return Err(Error::unplaced(
            format!("the series of this {} does not end", series.spelling()),
            format!("its argument must be {form} have a θ or a fermion, as V does"),
        ));
    }
    let product = |n: i64, factor: fn(i64) -> Coefficient| (1..=n).fold(Coefficient::ONE, |all, k| &all * &factor(k));
    let coefficient = |n: i64| {
        let sign = match series {
            Series::Log if n == 0 => return Coefficient::ZERO,
            Series::Log => return Coefficient::ratio(if n % 2 == 0 { -1 } else { 1 }, n),
            Series::Sqrt => return product(n, |k| Coefficient::ratio(3 - 2 * k, 2 * k)),
            Series::Exp => [1, 1, 1, 1],
            Series::Sin => [0, 1, 0, -1],
            Series::Cos => [1, 0, -1, 0],
            Series::Sinh => [0, 1, 0, 1],
            Series::Cosh => [1, 0, 1, 0],
        };
        &product(n, |k| Coefficient::ratio(1, k)) * &Coefficient::integer(sign[n as usize % 4])
    };
    sum_series(&soul, coefficient, budget)
}

fn sum_series(soul: &[Term], coefficient: impl Fn(i64) -> Coefficient, budget: &Budget) -> Result<Sum> {
    let (mut sums, mut power) = (Vec::new(), Sum::one());
    while !power.is_zero() {
        let next = multiply(&[power.terms(), soul], Orders::ALL, budget)?;
        sums.push(power.scaled(&coefficient(sums.len() as i64)));
        // A power of differentiated fermions vanishes only by a Fierz identity.
        power = simplify(next, Modulo::Nothing, false, budget)?.sum;
    }
    Ok(Sum::total(sums))
}
