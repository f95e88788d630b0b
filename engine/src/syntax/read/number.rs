//! Numbers, read exactly.

use super::cursor::Parser;
use super::open::{Open, as_number, number};
use crate::error::{Place, Result};
use crate::formula::Item;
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

    /// At the `!` after this number. With two, every other factor is left out.
    pub(super) fn factorial(&mut self, base: &Item, start: Place) -> Result<Open<Item>> {
        const LARGEST: i32 = 1_000;

        self.at += 1;
        let step = if self.eat(Token::Factorial) { 2 } else { 1 };
        let value = as_number(base).filter(|_| base.power == 1);
        let whole = match value.as_ref().and_then(Coefficient::as_small) {
            _ if value.as_ref().is_some_and(Coefficient::is_zero) => 0,
            Some((whole @ 0..=LARGEST, 1, 0)) => whole,
            Some(_) | None => {
                return self.refuse(start, "a factorial is taken of a whole number up to 1,000", "write its value");
            }
        };

        let product: BigInt = (1..=whole).rev().step_by(step).product();
        Ok(number(Coefficient::rational(product.into()), self.since(start)))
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
