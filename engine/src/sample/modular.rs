//! Arithmetic modulo the prime 2⁶¹ − C.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::ops::{Add, Mul, Neg, Sub};

/// Relations are found modulo the first prime and confirmed modulo the second.
pub(crate) const FIRST: u64 = 1;
pub(crate) const SECOND: u64 = 31;
/// Confirms a whole number that is read off from the first two.
pub(super) const THIRD: u64 = 45;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Residue<const C: u64>(u64);

impl<const C: u64> Residue<C> {
    pub(super) const PRIME: u64 = (1 << 61) - C;
    pub const ZERO: Self = Residue(0);
    pub const ONE: Self = Residue(1);
    pub const HALF: Self = Residue(Self::PRIME.div_ceil(2));

    pub fn integer(value: i64) -> Self {
        Residue(value.rem_euclid(Self::PRIME as i64) as u64)
    }

    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        let whole = Self::integer(numerator);
        if denominator == 1 { whole } else { whole * Self::integer(denominator).inverse() }
    }

    /// `None` if the prime divides the numerator or the denominator: the residue would hide the number.
    pub fn rational(value: &BigRational) -> Option<Self> {
        let residue = |n: &BigInt| n.mod_floor(&Self::PRIME.into()).to_u64().filter(|&n| n != 0).map(Residue::<C>);
        Some(residue(value.numer())? * residue(value.denom())?.inverse())
    }

    pub fn random(generator: &mut fastrand::Rng) -> Self {
        Residue(generator.u64(..Self::PRIME))
    }

    /// From 0 to below the prime.
    pub(super) fn representative(self) -> u64 {
        self.0
    }

    /// Zero for zero.
    pub fn inverse(self) -> Self {
        Self::integer((self.0 as i64).extended_gcd(&(Self::PRIME as i64)).x)
    }

    /// The fraction with numerator and denominator below 2³⁰ that has this residue, if there is one.
    pub fn fraction(self) -> Option<(i64, i64)> {
        let (mut before, mut now) = ((Self::PRIME as i64, 0i64), (self.0 as i64, 1i64));
        while now.0 >= 1 << 30 {
            let quotient = before.0 / now.0;
            (before, now) = (now, (before.0 - quotient * now.0, before.1 - quotient * now.1));
        }
        let (numerator, denominator) = (now.0 * now.1.signum(), now.1.abs());
        if denominator < 1 << 30 { Some((numerator, denominator)) } else { None }
    }

    /// A row as sums of products that are not reduced yet, which is what makes elimination quick.
    pub fn sums(row: &[Self]) -> Vec<u128> {
        row.iter().map(|value| value.0.into()).collect()
    }

    pub fn add_multiple(sums: &mut [u128], multiple: Self, row: &[Self]) {
        if multiple != Self::ZERO {
            for (sum, value) in sums.iter_mut().zip(row) {
                *sum += u128::from(multiple.0) * u128::from(value.0);
            }
        }
    }

    /// To be called after each [`Self::add_multiple`], with their count. A product has 122 bits, so 63 of them fit.
    pub fn make_room(sums: &mut [u128], count: usize) {
        if count % 63 == 62 {
            for sum in sums {
                *sum = Self::fold(*sum);
            }
        }
    }

    pub fn of_sum(sum: u128) -> Self {
        Self::below_twice(Self::fold(Self::fold(sum)) as u64)
    }

    /// 2⁶¹ ≡ C, so the high bits fold into the low ones.
    fn fold(number: u128) -> u128 {
        const LOW_BITS: u128 = (1 << 61) - 1;
        (number & LOW_BITS) + (number >> 61) * u128::from(C)
    }

    /// The residue of a number below twice the prime.
    fn below_twice(value: u64) -> Self {
        Residue(value.min(value.wrapping_sub(Self::PRIME)))
    }
}

impl<const C: u64> Add for Residue<C> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::below_twice(self.0 + other.0)
    }
}

impl<const C: u64> Sub for Residue<C> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::below_twice(self.0 + Self::PRIME - other.0)
    }
}

impl<const C: u64> Neg for Residue<C> {
    type Output = Self;
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<const C: u64> Mul for Residue<C> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let once = Self::fold(u128::from(self.0) * u128::from(other.0));
        Self::below_twice(if C == 1 { once } else { Self::fold(once) } as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fractions_come_back<const C: u64>() {
        for (numerator, denominator) in [(0, 1), (-1, 2), (1_000_003, 999_983), (-(1 << 29), 3)] {
            assert_eq!(Residue::<C>::ratio(numerator, denominator).fraction(), Some((numerator, denominator)));
        }
        // Fermat's test: 3^(p−1) = 1.
        let bits = (0..61).rev().map(|bit| (Residue::<C>::PRIME - 1) >> bit & 1);
        let power = bits.fold(Residue::<C>::ONE, |x, bit| x * x * Residue::integer(if bit == 1 { 3 } else { 1 }));
        assert_eq!(power, Residue::ONE);
    }

    #[test]
    fn all_moduli_behave_as_fields() {
        fractions_come_back::<FIRST>();
        fractions_come_back::<SECOND>();
        fractions_come_back::<THIRD>();
    }
}
