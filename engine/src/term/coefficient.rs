//! Exact numbers in ℚ(i, √2).

use num_bigint::BigInt;
use num_complex::Complex;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use std::ops::{Add, Mul, Neg};

type Gaussian = Complex<BigRational>;

/// An exact number a + b i + c √2 + d i√2 with rational a, b, c, d. It never overflows or rounds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coefficient(Form);

/// Each number has one form, so derived equality is equality of value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    /// Nearly every coefficient is a small fraction times one unit, and needs no allocation.
    Small { numerator: i32, denominator: i32, unit: u8 },
    /// x + y √2.
    General(Box<[Gaussian; 2]>),
}

// Bits of `unit`, which is also the position in `parts`.
const IMAGINARY: u8 = 1;
const ROOT_TWO: u8 = 2;

impl Coefficient {
    /// 0
    pub const ZERO: Self = Self::whole(0, 0);
    /// 1
    pub const ONE: Self = Self::whole(1, 0);
    /// The imaginary unit.
    pub const I: Self = Self::whole(1, IMAGINARY);
    /// √2
    pub const ROOT_TWO: Self = Self::whole(1, ROOT_TWO);
    /// 1, i, √2 and i√2, in the order of [`Self::parts`].
    pub(crate) const UNITS: [Self; 4] = [Self::ONE, Self::I, Self::ROOT_TWO, Self::whole(1, IMAGINARY | ROOT_TWO)];

    const fn whole(numerator: i32, unit: u8) -> Self {
        Self(Form::Small { numerator, denominator: 1, unit })
    }

    /// For the engine's own constants, whose denominator is positive.
    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::fraction(numerator, denominator, 0)
    }

    pub(crate) fn integer(value: i64) -> Self {
        Self::ratio(value, 1)
    }

    pub(crate) fn rational(value: BigRational) -> Self {
        Self::from_parts([value, Zero::zero(), Zero::zero(), Zero::zero()])
    }

    fn fraction(mut numerator: i64, mut denominator: i64, unit: u8) -> Self {
        if numerator == 0 {
            return Self::ZERO;
        }
        if denominator != 1 {
            let common = numerator.gcd(&denominator);
            (numerator, denominator) = (numerator / common, denominator / common);
        }
        Self::small(numerator, denominator, unit).unwrap_or_else(|| {
            let mut parts: [BigRational; 4] = Default::default();
            parts[usize::from(unit)] = BigRational::new(numerator.into(), denominator.into());
            Self::from_parts(parts)
        })
    }

    /// Thirty bits leave room for a sum of two products in an `i64`.
    fn small(numerator: i64, denominator: i64, unit: u8) -> Option<Self> {
        if numerator.unsigned_abs().max(denominator.unsigned_abs()) >= 1 << 30 {
            return None;
        }
        Some(Self(Form::Small { numerator: numerator as i32, denominator: denominator as i32, unit }))
    }

    fn from_parts(parts: [BigRational; 4]) -> Self {
        let mut present = (0u8..).zip(&parts).filter(|(_, part)| !part.is_zero());
        let small = match (present.next(), present.next()) {
            (None, _) => Some(Self::ZERO),
            (Some((unit, part)), None) => {
                part.numer().to_i64().zip(part.denom().to_i64()).and_then(|(n, d)| Self::small(n, d, unit))
            }
            _ => None,
        };
        let [a, b, c, d] = parts;
        small.unwrap_or_else(|| Self(Form::General(Box::new([Complex::new(a, b), Complex::new(c, d)]))))
    }

    fn from_gaussians(x: Gaussian, y: Gaussian) -> Self {
        Self::from_parts([x.re, x.im, y.re, y.im])
    }

    fn gaussians(&self) -> [Gaussian; 2] {
        let [a, b, c, d] = self.parts();
        [Complex::new(a, b), Complex::new(c, d)]
    }

    /// The rational multiples of 1, i, √2 and i√2.
    pub fn parts(&self) -> [BigRational; 4] {
        match &self.0 {
            &Form::Small { numerator, denominator, unit } => {
                let mut parts: [BigRational; 4] = Default::default();
                parts[usize::from(unit)] = BigRational::new_raw(numerator.into(), denominator.into());
                parts
            }
            Form::General(pair) => [&pair[0].re, &pair[0].im, &pair[1].re, &pair[1].im].map(Clone::clone),
        }
    }

    /// The numerator, denominator and position in [`Self::parts`] of a number that has one small part.
    pub(crate) fn as_small(&self) -> Option<(i32, i32, usize)> {
        match self.0 {
            Form::Small { numerator, denominator, unit } => Some((numerator, denominator, unit.into())),
            Form::General(_) => None,
        }
    }

    /// The number, if it is rational.
    pub(crate) fn as_rational(&self) -> Option<BigRational> {
        let [rational, rest @ ..] = self.parts();
        if rest.iter().all(Zero::is_zero) { Some(rational) } else { None }
    }

    /// For a divisor that is known not to be zero.
    pub(crate) fn over(&self, divisor: &Coefficient) -> Self {
        let Some(inverse) = divisor.inverse() else { unreachable!("the divisor is known not to be zero") };
        self * &inverse
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Form::Small { numerator: 0, .. })
    }

    /// Whether it is written with a leading minus sign.
    pub fn is_negative(&self) -> bool {
        match self.0 {
            Form::Small { numerator, .. } => numerator < 0,
            Form::General(_) => self.parts().iter().find(|p| !p.is_zero()).is_some_and(|p| *p < Zero::zero()),
        }
    }

    /// The size in memory of its digits, which is what arithmetic on it costs.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small { .. } => 0,
            Form::General(pair) => {
                pair.iter().flat_map(|z| [&z.re, &z.im]).map(|q| q.numer().bits() + q.denom().bits()).sum()
            }
        }
    }

    /// Past about 12,000 digits arithmetic takes too long to be of use.
    pub(crate) fn is_huge(&self) -> bool {
        self.bits() > 40_000
    }

    /// With −i for i.
    pub fn conjugate(&self) -> Self {
        match &self.0 {
            Form::Small { unit, .. } if unit & IMAGINARY == 0 => self.clone(),
            Form::Small { .. } => -self,
            Form::General(pair) => Self::from_gaussians(pair[0].conj(), pair[1].conj()),
        }
    }

    /// `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        if self.is_zero() {
            return None;
        }
        if let Form::Small { numerator, denominator, unit } = self.0 {
            // 1/u = u/u², where u² is 1, −1, 2 or −2.
            let divisor = i64::from(numerator) * square_of_unit(unit);
            return Some(Self::fraction(i64::from(denominator) * divisor.signum(), divisor.abs(), unit));
        }

        // 1/(x + y√2) = (x − y√2)/(x² − 2y²)
        let [x, y] = self.gaussians();
        let norm = &x * &x - (&y * &y).scale(two());
        Some(Self::from_gaussians(x / &norm, -y / norm))
    }

    /// Fails for a negative power of zero, and for a result that is too large.
    pub(crate) fn power(&self, exponent: i32) -> crate::Result<Self> {
        let inverse =
            || self.inverse().ok_or_else(|| crate::Error::unplaced("division by zero", "check the denominator"));
        let mut square = if exponent < 0 { inverse()? } else { self.clone() };
        let (mut result, mut rest) = (Self::ONE, exponent.unsigned_abs());
        while rest > 0 {
            if rest % 2 == 1 {
                result = (&result * &square).bounded()?;
            }
            rest /= 2;
            if rest > 0 {
                square = (&square * &square).bounded()?;
            }
        }
        Ok(result)
    }

    pub(crate) fn bounded(self) -> crate::Result<Self> {
        if self.is_huge() { Err(crate::Error::huge()) } else { Ok(self) }
    }

    pub(crate) fn negate_if(&mut self, odd: bool) {
        if odd {
            *self = -&*self;
        }
    }
}

fn square_of_unit(unit: u8) -> i64 {
    let of_i = if unit & IMAGINARY == 0 { 1 } else { -1 };
    let of_root = if unit & ROOT_TWO == 0 { 1 } else { 2 };
    of_i * of_root
}

fn two() -> BigRational {
    BigRational::from(BigInt::from(2))
}

impl Neg for &Coefficient {
    type Output = Coefficient;

    fn neg(self) -> Coefficient {
        Coefficient(match &self.0 {
            &Form::Small { numerator, denominator, unit } => Form::Small { numerator: -numerator, denominator, unit },
            Form::General(pair) => Form::General(Box::new([-&pair[0], -&pair[1]])),
        })
    }
}

impl Add for &Coefficient {
    type Output = Coefficient;

    fn add(self, other: Self) -> Coefficient {
        match (self.as_small(), other.as_small()) {
            (Some((0, ..)), _) => other.clone(),
            (_, Some((0, ..))) => self.clone(),
            (Some((a, b, unit)), Some((c, d, same))) if unit == same => {
                let [a, b, c, d] = [a, b, c, d].map(i64::from);
                Coefficient::fraction(a * d + c * b, b * d, unit as u8)
            }
            _ => {
                let ([x, y], [u, v]) = (self.gaussians(), other.gaussians());
                Coefficient::from_gaussians(x + u, y + v)
            }
        }
    }
}

impl Mul for &Coefficient {
    type Output = Coefficient;

    fn mul(self, other: Self) -> Coefficient {
        if let (Some((a, b, left)), Some((c, d, right))) = (self.as_small(), other.as_small()) {
            // What both units hold is squared, and what only one holds stays.
            let square = square_of_unit((left & right) as u8);
            let [a, b, c, d] = [a, b, c, d].map(i64::from);
            return Coefficient::fraction(square * a * c, b * d, (left ^ right) as u8);
        }
        let ([x, y], [u, v]) = (self.gaussians(), other.gaussians());
        Coefficient::from_gaussians(&x * &u + (&y * &v).scale(two()), x * v + y * u)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_square_as_they_should() {
        let both = &Coefficient::I * &Coefficient::ROOT_TWO;
        assert_eq!(&both * &both, Coefficient::integer(-2));
    }

    #[test]
    fn large_numbers_stay_exact_and_come_back_small() {
        let large = (0..40).fold(Coefficient::ONE, |x, _| &x * &Coefficient::ratio(1_000_003, 7));
        let mixed = &(&large + &Coefficient::I) + &Coefficient::ROOT_TWO;
        assert_eq!(mixed.inverse().map(|inverse| &inverse * &mixed), Some(Coefficient::ONE));
        assert_eq!(&mixed + &-&mixed, Coefficient::ZERO);
    }
}
