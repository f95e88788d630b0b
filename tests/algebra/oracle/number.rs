//! Complex numbers modulo p = 2⁶¹ − 1, where √2 = 2³¹ exists and i does not.

use num_traits::ToPrimitive;
use std::ops::{Add, Mul, Neg};
use susygraph_engine::Coefficient;

const P: i128 = (1 << 61) - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number(i128, i128);

/// Since 2⁶¹ = 1, the high bits can be added to the low ones. That is much quicker than dividing.
fn reduced(mut number: i128) -> i128 {
    while !(0..=P).contains(&number) {
        number = (number & P) + (number >> 61);
        if number < 0 && number > -P {
            number += P;
        }
    }
    if number == P { 0 } else { number }
}

impl Number {
    pub const ZERO: Number = Number(0, 0);
    pub const ONE: Number = Number(1, 0);
    pub const I: Number = Number(0, 1);
    pub const HALF: Number = Number(1 << 60, 0);

    pub fn new(real: i128, imaginary: i128) -> Number {
        Number(reduced(real), reduced(imaginary))
    }

    pub fn of(coefficient: &Coefficient) -> Number {
        let units = [Number::ONE, Number::I, Number(1 << 31, 0), Number(0, 1 << 31)];
        coefficient.parts().iter().zip(units).fold(Number::ZERO, |sum, (part, unit)| {
            let [above, below] = [part.numer(), part.denom()].map(|n| Number::new(n.to_i128().unwrap(), 0));
            sum + unit * above * below.inverse()
        })
    }

    /// A square root of 3. Modulo p it is imaginary, so nothing that holds it may be conjugated.
    pub fn root_three() -> Number {
        // p = 3 modulo 4, so the root of −3 is its (p + 1)/4-th power, and (p + 1)/4 = 2⁵⁹.
        Number::I * (0..59).fold(Number::new(-3, 0), |x, _| x * x)
    }

    pub fn conjugate(self) -> Number {
        Number::new(self.0, -self.1)
    }

    pub fn inverse(self) -> Number {
        if self == Number::ONE {
            return self;
        }
        let norm = self * self.conjugate();
        (0..61).rev().fold(Number::ONE, |x, bit| x * x * if (P - 2) >> bit & 1 == 1 { norm } else { Number::ONE })
            * self.conjugate()
    }

    /// As LaTeX, if it is a Gaussian rational with a small denominator.
    pub fn latex(self) -> Option<String> {
        let centred = |n: i128| if n > P / 2 { n - P } else { n };
        (1..100_000).find_map(|denominator| {
            let Number(real, imaginary) = self * Number(denominator, 0);
            let (real, imaginary) = (centred(real), centred(imaginary));
            let is_small = real.abs().max(imaginary.abs()) < 1 << 30;
            if is_small { Some(format!(r"\frac{{{real} + {imaginary} i}}{{{denominator}}}")) } else { None }
        })
    }
}

impl Add for Number {
    type Output = Number;
    fn add(self, other: Number) -> Number {
        Number::new(self.0 + other.0, self.1 + other.1)
    }
}

impl Neg for Number {
    type Output = Number;
    fn neg(self) -> Number {
        Number::new(-self.0, -self.1)
    }
}

impl Mul for Number {
    type Output = Number;
    fn mul(self, other: Number) -> Number {
        Number::new(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}
