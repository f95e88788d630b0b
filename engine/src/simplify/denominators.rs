//! Powers of sums, such as u⁻² and √u for u = 1 + A*A.
//!
//! To tell whether a sum of them is zero, it is multiplied by the common denominator. To print it, each numerator is
//! divided by the denominator as far as it goes: A*A/u² is 1/u − 1/u².

use crate::error::Result;
use crate::graph::{canonical, components};
use crate::reduce::{Budget, Sum, multiply, reduce_each};
use crate::term::{Coefficient, Composite, Orders, POWER_UNIT, Symbol, Term};
use std::cmp::Ordering;

/// Each power of a sum in the term: its symbol, its body, and its exponent in units of 1 / [`POWER_UNIT`].
fn powers(term: &Term) -> impl Iterator<Item = (Symbol, &'static [Term], i32)> + '_ {
    let compound = term.scalars.iter().filter(|(symbol, _)| !symbol.is_elementary());
    compound.filter_map(|&(symbol, exponent)| match symbol.composite()? {
        Composite::Power(body) => Some((symbol, body.as_slice(), exponent)),
        Composite::Exp(_) | Composite::Log(_) => None,
    })
}

/// Or a root.
pub(super) fn has_denominator(term: &Term) -> bool {
    term.has_compound_scalar() && powers(term).next().is_some()
}

/// Multiplies all sums by one common denominator, and multiplies out, so that every exponent left is between 0 and 1.
pub(super) fn clear(sums: &mut [Vec<Term>], budget: &Budget) -> Result<()> {
    loop {
        let all = || sums.iter().flatten().flat_map(powers);
        let Some((symbol, body, _)) = all().find(|(_, _, exponent)| !(0..POWER_UNIT).contains(exponent)) else {
            return Ok(());
        };
        let lowest = all().filter(|(own, ..)| *own == symbol).map(|(.., exponent)| exponent).fold(0, i32::min);
        let shift = -lowest.div_euclid(POWER_UNIT);

        let mut of_body = vec![Sum::one()];
        for sum in sums.iter_mut() {
            let mut products = Vec::new();
            for mut term in std::mem::take(sum) {
                let whole = term.power_of(symbol).div_euclid(POWER_UNIT);
                term.raise(symbol, -whole * POWER_UNIT);
                while of_body.len() <= (whole + shift) as usize {
                    of_body.push(multiply(&[of_body[of_body.len() - 1].terms(), body], Orders::ALL, budget)?);
                }
                products.push(multiply(&[&[term], of_body[(whole + shift) as usize].terms()], Orders::ALL, budget)?);
            }
            *sum = Sum::total(products).into_terms();
        }
    }
}

/// Divides each numerator by its denominators. Where partial fractions are shorter still, it gives those.
pub(crate) fn cancel(terms: Vec<Term>, budget: &Budget) -> Result<Sum> {
    let divided = repeated(cancel_once, Sum::collect(terms), budget)?;
    if !divided.any(|term| part_once(term).is_some()) {
        return Ok(divided);
    }

    let parted = repeated(|term| cancel_once(term).or_else(|| part_once(term)), divided.clone(), budget)?;
    Ok(if parted.terms().len() < divided.terms().len() { parted } else { divided })
}

/// Takes this step until it fits no term.
fn repeated(step: fn(&Term) -> Option<Vec<Term>>, mut sum: Sum, budget: &Budget) -> Result<Sum> {
    while sum.terms().iter().any(|term| step(term).is_some()) {
        sum = reduce_each(sum.terms().len(), budget, |n| {
            let term = &sum.terms()[n];
            Ok(step(term).unwrap_or_else(|| vec![term.clone()]))
        })?;
    }
    Ok(sum)
}

/// A step towards partial fractions, for a term that is divided both by x and by u = c + x v with a number c:
/// 1 = (u − x v)/c lowers one of the two powers.
fn part_once(term: &Term) -> Option<Vec<Term>> {
    powers(term).filter(|&(.., exponent)| exponent <= -POWER_UNIT).find_map(|(symbol, body, _)| {
        let (numbers, rest): (Vec<&Term>, Vec<&Term>) = body.iter().partition(|own| own.diagram() == Term::one());
        let divides_rest = |&(x, power): &(Symbol, i32)| power < 0 && rest.iter().all(|own| own.power_of(x) > 0);
        let [number] = numbers[..] else { return None };
        if rest.is_empty() || !term.scalars.iter().any(divides_rest) || leading(body).is_none() {
            return None;
        }

        let over_number = term.clone().scaled(&Coefficient::ONE.over(&number.coefficient));
        let mut times_body = over_number.clone();
        times_body.raise(symbol, POWER_UNIT);
        Some(rest.into_iter().map(|own| over_number.times_plain(own).negated()).chain([times_body]).collect())
    })
}

fn cancel_once(term: &Term) -> Option<Vec<Term>> {
    powers(term).find_map(|(symbol, body, exponent)| {
        let with = |change: i32| {
            let mut term = term.clone();
            term.raise(symbol, change);
            term
        };

        if exponent >= POWER_UNIT {
            return Some(body.iter().map(|summand| with(-POWER_UNIT).times_plain(summand)).collect());
        }
        if exponent >= POWER_UNIT / 2 && body == [Term::number(Coefficient::integer(2))] {
            // √2 is a coefficient.
            return Some(vec![with(-POWER_UNIT / 2).scaled(&Coefficient::ROOT_TWO)]);
        }
        if exponent >= 0 {
            return None;
        }
        if let [only] = body
            && only.factors.is_empty()
        {
            return Some(vec![with(POWER_UNIT).times_plain(&only.reciprocal_of_scalars())]);
        }

        // u = lead + rest, so lead · uʳ = uʳ⁺¹ − rest · uʳ.
        let lead = leading(body)?;
        let quotient = divide(term, &body[lead])?;
        let mut higher = quotient.clone();
        higher.raise(symbol, POWER_UNIT);
        let rest = (0..body.len()).filter(|&at| at != lead).map(|at| quotient.times_plain(&body[at]).negated());
        Some(rest.chain([higher]).collect())
    })
}

/// The closed pieces of a term's factors, each canonical, with their positions in the term.
pub(super) fn pieces(term: &Term) -> Vec<(Term, Vec<usize>)> {
    let piece = |positions: Vec<usize>| {
        let factors = positions.iter().map(|&at| term.factors[at].clone()).collect();
        Some((canonical(Term { factors, ..Term::one() })?, positions))
    };
    components(term).into_iter().filter_map(piece).collect()
}

/// The position of the greatest term of a polynomial, in an order that multiplication keeps, so that division ends.
/// `None` if the body is no polynomial.
fn leading(body: &[Term]) -> Option<usize> {
    let is_monomial =
        |term: &Term| term.scalars.iter().all(|&(symbol, power)| symbol.composite().is_none() && power > 0);
    if !body.iter().all(is_monomial) {
        return None;
    }

    // By degree, and then by the greatest piece in which two differ, and then by the greatest scalar.
    let degree = |term: &Term| term.factors.len() as i64 + term.scalars.iter().map(|&(_, p)| i64::from(p)).sum::<i64>();
    let sorted_pieces = |term: &Term| {
        let mut all: Vec<_> = pieces(term).into_iter().map(|(piece, _)| piece.factors).collect();
        all.sort_by(|a, b| b.cmp(a));
        all
    };
    let compare = |a: &Term, b: &Term| -> Ordering {
        let by_scalars = a.scalars.iter().rev().cmp(b.scalars.iter().rev());
        degree(a).cmp(&degree(b)).then_with(|| sorted_pieces(a).cmp(&sorted_pieces(b))).then(by_scalars)
    };
    (0..body.len()).max_by(|&a, &b| compare(&body[a], &body[b]))
}

/// The term over a commuting monomial, if it holds that.
fn divide(term: &Term, monomial: &Term) -> Option<Term> {
    if monomial.scalars.iter().any(|&(symbol, power)| term.power_of(symbol) < power) {
        return None;
    }

    let mut weight = Coefficient::ONE;
    let mut removed = Vec::new();
    if !monomial.factors.is_empty() {
        let mut own = pieces(term);
        for (wanted, _) in pieces(monomial) {
            let (piece, mut positions) = own.remove(own.iter().position(|(piece, _)| piece.is_same_diagram(&wanted))?);
            // Each of the two is its canonical diagram times a sign.
            weight = &weight * &(&piece.coefficient * &wanted.coefficient);
            removed.append(&mut positions);
        }
    }
    Some(term.replacing(&removed, &weight, []).times_plain(&monomial.reciprocal_of_scalars()))
}
