//! Complex numbers that are known to lie within a distance of a centre.
//!
//! **Invariant.** The exact result of each operation, on any numbers in its balls, lies in the ball that it returns. So
//! a ball that keeps clear of zero proves that a number is not zero. All parts are whole multiples of 2⁻⁵¹².

use crate::term::Coefficient;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::sync::LazyLock;

const PLACES: u64 = 512;

/// Covers the rounding of both parts of a centre, and that of the radius.
const ROUNDING: u8 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Ball {
    real: BigInt,
    imaginary: BigInt,
    radius: BigInt,
}

fn unit() -> BigInt {
    BigInt::one() << PLACES
}

impl Ball {
    pub fn rational(value: &BigRational) -> Ball {
        Ball { real: (value.numer() << PLACES) / value.denom(), imaginary: BigInt::zero(), radius: BigInt::one() }
    }

    pub fn ratio(numerator: i64, denominator: i64) -> Ball {
        Ball::rational(&BigRational::new(numerator.into(), denominator.into()))
    }

    pub fn of(number: &Coefficient) -> Ball {
        static ROOT_TWO: LazyLock<Ball> =
            LazyLock::new(|| Ball { real: (BigInt::from(2) << (2 * PLACES)).sqrt(), ..Ball::ratio(0, 1) });

        let [a, b, c, d] = number.parts().map(|part| Ball::rational(&part));
        let complex = |x: Ball, y: Ball| Ball { real: x.real, imaginary: y.real, radius: x.radius + y.radius };
        complex(a, b).plus(&complex(c, d).times(&ROOT_TWO))
    }

    /// log((1 + z)/(1 − z)) at z = i/3 and i/7 is 2i arctan ⅓ and 2i arctan ⅐, and π = 8 arctan ⅓ + 4 arctan ⅐.
    pub fn pi() -> Ball {
        let i = Ball::of(&Coefficient::I);
        let angle =
            |denominator, times| i.times(&Ball::ratio(1, denominator)).twice_artanh().times(&Ball::ratio(times, 1));
        angle(3, 4).plus(&angle(7, 2)).times(&Ball::of(&-&Coefficient::I))
    }

    /// No less than the modulus of the centre.
    fn extent(&self) -> BigInt {
        self.real.abs() + self.imaginary.abs()
    }

    /// No more than that.
    fn larger_part(&self) -> BigInt {
        self.real.abs().max(self.imaginary.abs())
    }

    pub fn excludes_zero(&self) -> bool {
        self.larger_part() > self.radius
    }

    /// Whether it is larger, by some thirty digits, than anything in the other ball.
    pub fn dwarfs(&self, other: &Ball) -> bool {
        self.larger_part() - &self.radius > (other.extent() + &other.radius) << 100
    }

    pub fn plus(&self, other: &Ball) -> Ball {
        Ball {
            real: &self.real + &other.real,
            imaginary: &self.imaginary + &other.imaginary,
            radius: &self.radius + &other.radius,
        }
    }

    /// |xy − ab| ≤ |a| |y − b| + |b| |x − a| + |x − a| |y − b|
    pub fn times(&self, other: &Ball) -> Ball {
        let error = self.extent() * &other.radius + other.extent() * &self.radius + &self.radius * &other.radius;
        Ball {
            real: (&self.real * &other.real - &self.imaginary * &other.imaginary) >> PLACES,
            imaginary: (&self.real * &other.imaginary + &self.imaginary * &other.real) >> PLACES,
            radius: (error >> PLACES) + ROUNDING,
        }
    }

    /// |1/x − 1/a| = |x − a| / (|x| |a|). `None` if it may be zero.
    pub fn inverse(&self) -> Option<Ball> {
        if !self.excludes_zero() {
            return None;
        }
        let square = &self.real * &self.real + &self.imaginary * &self.imaginary;
        let least = self.larger_part() * (self.larger_part() - &self.radius);
        Some(Ball {
            real: (&self.real << (2 * PLACES)) / &square,
            imaginary: (-&self.imaginary << (2 * PLACES)) / &square,
            radius: (&self.radius << (2 * PLACES)) / least + ROUNDING,
        })
    }

    /// `None` for the inverse of what may be zero, and for a result with thousands of digits.
    pub fn power(&self, exponent: i32) -> Option<Ball> {
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        let mut result = Ball::ratio(1, 1);
        for bit in (0..u32::BITS - exponent.unsigned_abs().leading_zeros()).rev() {
            result = result.times(&result);
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                result = result.times(&base);
            }
            if (result.extent() + &result.radius).bits() > 20 * PLACES {
                return None;
            }
        }
        Some(result)
    }

    /// `None` for an argument beyond 64.
    pub fn exp(&self) -> Option<Ball> {
        if self.extent() + &self.radius > unit() * 64 {
            return None;
        }

        // eˣ = (e^{x/2¹⁶})^{2¹⁶}. With |x/2¹⁶| ≤ 2⁻¹⁰, the terms after the 52nd add up to less than the last place.
        let small = self.times(&Ball::ratio(1, 1 << 16));
        let (mut sum, mut term) = (Ball::ratio(1, 1), Ball::ratio(1, 1));
        for order in 1..=52 {
            term = term.times(&small).times(&Ball::ratio(1, order));
            sum = sum.plus(&term);
        }
        sum.radius += 1;
        sum.power(1 << 16)
    }

    /// The principal value. `None` unless the argument is well to the right of the imaginary axis.
    pub fn log(&self) -> Option<Ball> {
        static LOG_TWO: LazyLock<Ball> = LazyLock::new(|| Ball::ratio(1, 3).twice_artanh());
        if self.real <= self.radius {
            return None;
        }

        // x = 2ᵏ u with u near 1, and log u = 2 artanh((u − 1)/(u + 1)).
        let doublings = i32::try_from(self.larger_part().bits()).ok()? - PLACES as i32 - 1;
        let u = self.times(&Ball::ratio(2, 1).power(-doublings)?);
        let z = u.plus(&Ball::ratio(-1, 1)).times(&u.plus(&Ball::ratio(1, 1)).inverse()?);
        if (z.extent() + &z.radius) * 4 > unit() * 3 {
            return None;
        }
        Some(z.twice_artanh().plus(&LOG_TWO.times(&Ball::ratio(doublings.into(), 1))))
    }

    /// 2 (z + z³/3 + …), for |z| ≤ ¾.
    fn twice_artanh(&self) -> Ball {
        let square = self.times(self);
        let (mut sum, mut power, mut order) = (Ball::ratio(0, 1), self.clone(), 1);
        while power.extent() > BigInt::from(256) {
            sum = sum.plus(&power.times(&Ball::ratio(2, order)));
            power = power.times(&square);
            order += 2;
        }

        // What is left is at most 2 |zⁿ| / (1 − |z|²) < 5 |zⁿ|.
        sum.radius += (power.extent() + &power.radius) * 5;
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_equal(left: &Ball, right: &Ball) -> bool {
        let difference = left.plus(&right.times(&Ball::ratio(-1, 1)));
        !difference.excludes_zero() && left.dwarfs(&difference)
    }

    #[test]
    fn known_values_are_met_and_near_ones_are_not() {
        let root = Ball::ratio(2, 1).log().unwrap().times(&Ball::ratio(1, 2)).exp().unwrap();
        assert!(are_equal(&root, &Ball::of(&Coefficient::ROOT_TWO)));
        assert!(are_equal(&Ball::pi().times(&Ball::of(&Coefficient::I)).exp().unwrap(), &Ball::ratio(-1, 1)));
        assert!(!are_equal(&Ball::pi(), &Ball::ratio(21_053_343_141, 6_701_487_259)));

        let complex = Ball::of(&(&Coefficient::ratio(700, 3) + &(&Coefficient::I * &Coefficient::integer(40))));
        assert!(are_equal(&complex.log().unwrap().exp().unwrap(), &complex));
        assert!(Ball::ratio(-1, 1).log().is_none() && Ball::ratio(0, 1).inverse().is_none());
    }
}
