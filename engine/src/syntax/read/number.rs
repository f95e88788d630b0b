//! Numbers, read exactly.

use super::cursor::Parser;
use crate::error::Result;
use crate::syntax::tex::Token;
use crate::term::Coefficient;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

const MOST_DIGITS: usize = 10_000;

impl Parser<'_> {
    /// Digits with no space between them.
    pub(super) fn digits(&mut self) -> String {
        let mut digits = String::new();
        while let Some(Token::Digit(digit)) = self.peek().filter(|_| digits.is_empty() || self.touches()) {
            digits.push(char::from(b'0' + digit));
            self.at += 1;
        }
        digits
    }

    /// `12`, `0.5` or `.5`.
    pub(super) fn decimal(&mut self) -> Result<Coefficient> {
        let start = self.here();
        let mut text = self.digits();
        if matches!(self.rest().take(2).collect::<Vec<_>>()[..], [Token::Point, Token::Digit(_)]) {
            self.at += 1;
            text = format!("{text}.{}", self.digits());
        }
        match decimal(&text) {
            Some(value) => Ok(Coefficient::rational(value)),
            None => self.refuse(
                start,
                "this is not a number that can be read",
                "write 2, 0.5 or 1/2, with at most 10,000 digits",
            ),
        }
    }
}

pub(crate) fn decimal(text: &str) -> Option<BigRational> {
    if text.len() > MOST_DIGITS {
        return None;
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
    Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len() as u32)))
}

/// The root of a rational number, if that is a coefficient.
pub(super) fn square_root(value: &Coefficient) -> Option<Coefficient> {
    let rational = value.as_rational().filter(|rational| !rational.is_negative())?;
    let exact = |n: &BigInt| Some(n.sqrt()).filter(|root| root * root == *n);
    let root = |q: &BigRational| Some(Coefficient::rational(BigRational::new(exact(q.numer())?, exact(q.denom())?)));
    root(&rational).or_else(|| Some(&root(&(rational / BigInt::from(2)))? * &Coefficient::ROOT_TWO))
}
