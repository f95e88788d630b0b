//! Polynomials in several commuting variables, and their common factors.

use crate::error::Result;
use crate::reduce::Budget;
use crate::term::Coefficient;
use std::collections::BTreeMap;

/// The power of each variable, with a coefficient that is not zero. The last term is the leading one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polynomial(BTreeMap<Vec<u32>, Coefficient>);

impl Polynomial {
    /// All terms list the same variables.
    pub fn of(terms: impl IntoIterator<Item = (Vec<u32>, Coefficient)>) -> Self {
        let mut polynomial = Polynomial::default();
        for (powers, coefficient) in terms {
            polynomial.add(powers, &coefficient);
        }
        polynomial
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Vec<u32>, &Coefficient)> {
        self.0.iter()
    }

    fn add(&mut self, powers: Vec<u32>, coefficient: &Coefficient) {
        let sum = match self.0.remove(&powers) {
            Some(held) => &held + coefficient,
            None => coefficient.clone(),
        };
        if !sum.is_zero() {
            self.0.insert(powers, sum);
        }
    }

    /// Adds a monomial times the other.
    fn add_multiple(&mut self, powers: &[u32], coefficient: &Coefficient, other: &Self, budget: &Budget) -> Result<()> {
        for (own, number) in other.terms() {
            let product = (coefficient * number).bounded()?;
            budget.spend(4 + product.bits())?;
            self.add(own.iter().zip(powers).map(|(a, b)| a + b).collect(), &product);
        }
        Ok(())
    }

    /// The first variable that it depends on; `None` for a number.
    fn first_variable(&self) -> Option<usize> {
        self.0.last_key_value()?.0.iter().position(|&power| power > 0)
    }

    fn degree(&self, variable: usize) -> u32 {
        self.0.keys().fold(0, |degree, powers| degree.max(powers[variable]))
    }

    /// What multiplies this power of the variable.
    fn coefficient(&self, variable: usize, power: u32) -> Self {
        let terms = self.0.clone().into_iter().filter(|(powers, _)| powers[variable] == power);
        Self::of(terms.map(|(mut powers, coefficient)| {
            powers[variable] = 0;
            (powers, coefficient)
        }))
    }

    fn derivative(&self, variable: usize) -> Self {
        let terms = self.0.clone().into_iter().filter(|(powers, _)| powers[variable] > 0);
        Self::of(terms.map(|(mut powers, coefficient)| {
            let factor = Coefficient::integer(powers[variable].into());
            powers[variable] -= 1;
            (powers, &coefficient * &factor)
        }))
    }

    /// With 1 as its leading coefficient.
    fn monic(&self) -> Self {
        let Some((_, leading)) = self.0.last_key_value() else { return Polynomial::default() };
        Self::of(self.terms().map(|(powers, coefficient)| (powers.clone(), coefficient.over(leading))))
    }

    /// The quotient, if nothing is left over.
    pub fn over(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        let Some((lead, leading)) = divisor.0.last_key_value() else { unreachable!("no factor is zero") };
        let (mut rest, mut quotient) = (self.clone(), Polynomial::default());

        while let Some((powers, coefficient)) = rest.0.last_key_value() {
            let lowered = powers.iter().zip(lead).map(|(own, lead)| own.checked_sub(*lead));
            let Some(powers) = lowered.collect::<Option<Vec<u32>>>() else { return Ok(None) };
            let coefficient = coefficient.over(leading);
            rest.add_multiple(&powers, &-&coefficient, divisor, budget)?;
            quotient.add(powers, &coefficient);
        }
        Ok(Some(quotient))
    }

    fn over_factor(&self, factor: &Self, budget: &Budget) -> Result<Self> {
        let Some(quotient) = self.over(factor, budget)? else { unreachable!("a common factor divides") };
        Ok(quotient)
    }

    /// The common factor of its coefficients as a polynomial in this variable, and the rest.
    fn content_and_rest(&self, variable: usize, budget: &Budget) -> Result<(Self, Self)> {
        let powers: std::collections::BTreeSet<u32> = self.0.keys().map(|powers| powers[variable]).collect();
        let mut content = Polynomial::default();
        for power in powers {
            content = content.gcd(&self.coefficient(variable, power), budget)?;
        }
        let rest = self.over_factor(&content, budget)?.monic();
        Ok((content, rest))
    }

    /// The remainder of a multiple of it, which needs no fractions of the other variables.
    fn pseudo_remainder(&self, divisor: &Self, variable: usize, budget: &Budget) -> Result<Self> {
        let degree = divisor.degree(variable);
        let leading = divisor.coefficient(variable, degree);

        let mut rest = self.clone();
        while rest.degree(variable) >= degree {
            let highest = rest.degree(variable);
            let mut next = Polynomial::default();
            for (powers, coefficient) in leading.terms() {
                next.add_multiple(powers, coefficient, &rest, budget)?;
            }
            for (mut powers, coefficient) in rest.coefficient(variable, highest).0 {
                powers[variable] = highest - degree;
                next.add_multiple(&powers, &-&coefficient, divisor, budget)?;
            }
            rest = next;
        }
        Ok(rest)
    }

    /// Euclid's algorithm in the first variable, with the common factors of the coefficients taken out at each step.
    fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.0.is_empty() || other.0.is_empty() {
            return Ok(if self.0.is_empty() { other.monic() } else { self.monic() });
        }
        let variable = match (self.first_variable(), other.first_variable()) {
            (None, _) => return Ok(self.monic()),
            (_, None) => return Ok(other.monic()),
            (Some(own), Some(far)) => own.min(far),
        };

        let (own_content, mut larger) = self.content_and_rest(variable, budget)?;
        let (far_content, mut smaller) = other.content_and_rest(variable, budget)?;
        while smaller.degree(variable) > 0 {
            let rest = larger.pseudo_remainder(&smaller, variable, budget)?;
            if rest.0.is_empty() {
                break;
            }
            (larger, smaller) = (smaller, rest.content_and_rest(variable, budget)?.1);
        }

        let mut product = Polynomial::default();
        for (powers, coefficient) in own_content.gcd(&far_content, budget)?.terms() {
            product.add_multiple(powers, coefficient, &smaller, budget)?;
        }
        Ok(product)
    }
}

/// Polynomials with no repeated factor and none in common, such that each given one is a number times their powers.
///
/// From 1 − x² and (1 + x)² it gives x − 1 and x + 1.
pub(crate) fn coprime_basis(mut open: Vec<Polynomial>, budget: &Budget) -> Result<Vec<Polynomial>> {
    let mut basis: Vec<Polynomial> = Vec::new();
    'open: while let Some(next) = open.pop() {
        let Some(variable) = next.first_variable() else { continue };

        // A repeated factor divides the derivative too, and so does one that lacks this variable.
        let repeated = next.gcd(&next.derivative(variable), budget)?;
        if repeated.first_variable().is_some() {
            open.extend([next.over_factor(&repeated, budget)?, repeated]);
            continue;
        }

        for position in 0..basis.len() {
            let common = next.gcd(&basis[position], budget)?;
            if common.first_variable().is_some() {
                let known = basis.remove(position);
                open.extend([known.over_factor(&common, budget)?, next.over_factor(&common, budget)?, common]);
                continue 'open;
            }
        }
        basis.push(next.monic());
    }
    Ok(basis)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polynomial(terms: &[([u32; 2], i64)]) -> Polynomial {
        Polynomial::of(terms.iter().map(|&(powers, number)| (powers.to_vec(), Coefficient::integer(number))))
    }

    #[test]
    fn squares_and_common_factors_are_found() {
        let difference_of_squares = polynomial(&[([2, 0], 3), ([0, 2], -3)]);
        let square = polynomial(&[([2, 0], 1), ([1, 1], 2), ([0, 2], 1)]);
        let basis = coprime_basis(vec![difference_of_squares, square], &Budget::default()).unwrap();

        assert_eq!(basis.len(), 2);
        for sign in [1, -1] {
            assert!(basis.contains(&polynomial(&[([1, 0], 1), ([0, 1], sign)])));
        }
    }
}
