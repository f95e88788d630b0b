//! Numbers, read and written exactly.

use super::cursor::Parser;
use super::token::Token;
use crate::error::{Error, Place, Result};
use crate::term::Coefficient;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::fmt::{Display, Write};

impl Parser<'_> {
    /// Digits with no space between them.
    pub fn digits(&mut self) -> String {
        let mut digits = String::new();
        while let Some(Token::Digit(digit)) =
            self.peek().filter(|_| digits.is_empty() || self.touches() || self.here() == self.previous())
        {
            digits.push(char::from(b'0' + digit));
            self.at += 1;
        }
        digits
    }

    /// `12`, `0.5` or `.5`.
    pub fn decimal(&mut self) -> Result<Coefficient> {
        let start = self.here();
        let mut text = self.digits();
        if matches!(self.rest().take(2).collect::<Vec<_>>()[..], [Token::Point, Token::Digit(_)]) {
            self.at += 1;
            text = format!("{text}.{}", self.digits());
        }
        let value = decimal(&text).ok_or_else(|| {
            Error::input(
                self.since(start),
                "this is not a number that can be read",
                "write 2, 0.5 or 1/2, with at most 10,000 digits",
            )
        })?;
        Ok(Coefficient::rational(value))
    }
}

pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits: BigInt = (text.len() <= 10_000).then(|| format!("{whole}{fraction}").parse().ok())??;
    Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len() as u32)))
}

pub(super) fn bounded(value: Coefficient, place: Place) -> Result<Coefficient> {
    if value.is_huge() { Err(Error::huge().at(place)) } else { Ok(value) }
}

pub(super) fn power(base: &Coefficient, exponent: i32, place: Place) -> Result<Coefficient> {
    let inverse = || base.inverse().ok_or_else(|| Error::input(place, "division by zero", "check the denominator"));
    let mut square = if exponent < 0 { inverse()? } else { base.clone() };
    let (mut result, mut rest) = (Coefficient::ONE, exponent.unsigned_abs());
    while rest > 0 {
        if rest % 2 == 1 {
            result = bounded(&result * &square, place)?;
        }
        rest /= 2;
        if rest > 0 {
            square = bounded(&square * &square, place)?;
        }
    }
    Ok(result)
}

/// The root of a rational number, if it is in the field.
pub(super) fn square_root(value: &Coefficient) -> Option<Coefficient> {
    let [rational, rest @ ..] = value.parts();
    if rational.is_negative() || rest.iter().any(|part| !part.is_zero()) {
        return None;
    }
    let exact = |n: &BigInt| Some(n.sqrt()).filter(|root| root * root == *n);
    let root = |q: &BigRational| Some(Coefficient::rational(BigRational::new(exact(q.numer())?, exact(q.denom())?)));
    root(&rational).or_else(|| Some(&root(&(rational / BigInt::from(2)))? * &Coefficient::ROOT_TWO))
}

/// The number without its leading sign. A factor of one is left out unless it stands `alone`.
pub(super) fn write_magnitude(out: &mut String, value: &Coefficient, alone: bool) {
    if let Some((numerator, denominator, unit)) = value.as_small() {
        return write_part(out, numerator.abs(), denominator, unit, alone);
    }
    let magnitude = if value.is_negative() { -value } else { value.clone() };
    let parts: Vec<_> = magnitude.parts().into_iter().enumerate().filter(|(_, part)| !part.is_zero()).collect();
    out.push_str(if parts.len() > 1 { "(" } else { "" });
    for (position, (unit, part)) in parts.iter().enumerate() {
        out.push_str(if position == 0 {
            ""
        } else if part.is_negative() {
            " - "
        } else {
            " + "
        });
        write_part(out, part.numer().abs(), part.denom().clone(), *unit, true);
    }
    out.push_str(if parts.len() > 1 { ")" } else { "" });
}

fn write_part<N: Integer + Display>(out: &mut String, numerator: N, mut denominator: N, unit: usize, alone: bool) {
    let (imaginary, root) = (unit & 1 != 0, unit & 2 != 0);
    // i/√2 rather than i√2/2
    let root_below = root && denominator.is_even();
    if root_below {
        denominator = denominator / (N::one() + N::one());
    }
    let fraction = root_below || !denominator.is_one();
    let side = |out: &mut String, whole: &N, imaginary: bool, root: bool, needed: bool| {
        if !whole.is_one() || needed && !imaginary && !root {
            let _ = write!(out, "{whole}");
        }
        out.push_str(if imaginary { "i" } else { "" });
        out.push_str(if root { r"\sqrt{2}" } else { "" });
    };
    out.push_str(if fraction { r"\frac{" } else { "" });
    side(out, &numerator, imaginary, root && !root_below, alone || fraction);
    if fraction {
        out.push_str("}{");
        side(out, &denominator, false, root_below, true);
        out.push('}');
    }
}
