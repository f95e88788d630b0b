//! Takes the arguments of roots and logarithms apart into factors that have nothing in common, so that
//! √((1 + A*A)²) becomes 1 + A*A, and log(1 − m²) meets log(1 + m) + log(1 − m).
//!
//! That is right only for positive factors. Variables count as positive, and so does whatever a root or a logarithm is
//! taken of. A factor whose sign does not follow from those, as in √((1 − A)²), stays under its root.

use super::denominators::{clear, pieces};
use crate::error::Result;
use crate::functions::{Polynomial, coprime_basis, raised_sum};
use crate::reduce::{Budget, multiply, reduce};
use crate::term::{Coefficient, Orders, Symbol, Term};
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeMap;

/// Positive sums, each with its power.
pub(super) type Factors = Vec<(Vec<Term>, i32)>;

/// A body as a number times powers of variables and of the polynomials of the basis.
struct Product {
    number: Coefficient,
    of_variables: Vec<i32>,
    of_basis: Vec<i32>,
}

/// The factors of each of these roots and logarithms that has several.
pub(super) fn factored(symbols: &[(Symbol, &[Term])], budget: &Budget) -> Result<BTreeMap<Symbol, Factors>> {
    // A body with denominators is a quotient of two polynomials.
    let mut quotients = Vec::new();
    for (_, body) in symbols {
        let mut quotient = [body.to_vec(), vec![Term::one()]];
        clear(&mut quotient, budget)?;
        quotients.push(quotient);
    }
    if quotients.iter().flatten().any(Vec::is_empty) {
        return Ok(BTreeMap::new());
    }

    let variables = Variables::of(quotients.iter().flatten().flatten());
    let quotients: Vec<_> = quotients.iter().map(|pair| pair.each_ref().map(|sum| variables.polynomial(sum))).collect();
    let basis = coprime_basis(quotients.iter().flatten().map(|(_, polynomial)| polynomial.clone()).collect(), budget)?;

    let mut products = Vec::new();
    for [above, below] in quotients {
        products.push(Product::of(above, &basis, budget)?.over(&Product::of(below, &basis, budget)?));
    }
    let signs = signs(&basis, &products)?;

    let mut all = BTreeMap::new();
    for (&(symbol, _), product) in symbols.iter().zip(&products) {
        let factors = product.factors(&variables, &basis, &signs, budget)?;
        let is_taken_apart = factors
            .iter()
            .filter(|(sum, _)| sum.iter().any(|term| term.diagram() != Term::one()))
            .map(|(_, power)| power.abs())
            .sum::<i32>()
            > 1;
        if is_taken_apart {
            all.insert(symbol, factors);
        }
    }
    Ok(all)
}

/// For each polynomial of the basis, the number that makes it positive, if that is known.
fn signs(basis: &[Polynomial], products: &[Product]) -> Result<Vec<Option<Coefficient>>> {
    let is_positive = |number: &Coefficient| number.as_rational().is_some_and(|number| number.is_positive());
    let is_real = |at: &usize| basis[*at].terms().all(|(_, number)| number.as_rational().is_some());
    let evident = |polynomial: &Polynomial| polynomial.terms().all(|(_, number)| is_positive(number));
    let mut signs: Vec<_> = basis.iter().map(|own| if evident(own) { Some(Coefficient::ONE) } else { None }).collect();

    // Each product is positive, which settles one more sign wherever a single one is open.
    for _ in basis {
        for product in products {
            let open: Vec<usize> =
                (0..basis.len()).filter(|&at| product.of_basis[at] != 0 && signs[at].is_none()).collect();
            let odd: Vec<usize> = open.iter().copied().filter(|&at| product.of_basis[at].is_odd()).collect();
            let number = product.number_left(&signs)?;

            match (&open[..], &odd[..]) {
                (&[only], _) if product.of_basis[only].abs() == 1 => {
                    signs[only] = Some(number.power(product.of_basis[only])?)
                }
                (_, &[only]) if open.iter().all(is_real) && number.as_rational().is_some() => {
                    signs[only] = Some(Coefficient::integer(if is_positive(&number) { 1 } else { -1 }));
                }
                (_, _) => {}
            }
        }
    }
    Ok(signs)
}

impl Product {
    fn of((of_variables, mut rest): (Vec<i32>, Polynomial), basis: &[Polynomial], budget: &Budget) -> Result<Product> {
        let mut of_basis = vec![0; basis.len()];
        for (power, factor) in of_basis.iter_mut().zip(basis) {
            while let Some(quotient) = rest.over(factor, budget)? {
                rest = quotient;
                *power += 1;
            }
        }

        let Some((_, number)) = rest.terms().next() else { unreachable!("a number is left, which is not zero") };
        Ok(Product { number: number.clone(), of_variables, of_basis })
    }

    fn over(&self, divisor: &Product) -> Product {
        let less = |own: &[i32], far: &[i32]| own.iter().zip(far).map(|(own, far)| own - far).collect();
        Product {
            number: self.number.over(&divisor.number),
            of_variables: less(&self.of_variables, &divisor.of_variables),
            of_basis: less(&self.of_basis, &divisor.of_basis),
        }
    }

    /// Its number, once each polynomial has taken the one that makes it positive.
    fn number_left(&self, signs: &[Option<Coefficient>]) -> Result<Coefficient> {
        let mut number = self.number.clone();
        for (sign, &power) in signs.iter().zip(&self.of_basis) {
            if let Some(sign) = sign {
                number = &number * &sign.power(-power)?;
            }
        }
        Ok(number)
    }

    fn factors(
        &self,
        variables: &Variables,
        basis: &[Polynomial],
        signs: &[Option<Coefficient>],
        budget: &Budget,
    ) -> Result<Factors> {
        let mut factors: Factors = variables
            .0
            .iter()
            .zip(&self.of_variables)
            .map(|(variable, &power)| (vec![variable.clone()], power))
            .collect();

        // What has no known sign stays together, and is positive as a whole.
        let mut rest = vec![Term::number(self.number_left(signs)?)];
        for ((polynomial, sign), &power) in basis.iter().zip(signs).zip(&self.of_basis) {
            let sum = reduce(&variables.sum(polynomial), budget)?;
            match sign {
                Some(sign) => factors.push((sum.scaled(sign).into_terms(), power)),
                None => {
                    rest =
                        multiply(&[&rest, &raised_sum(sum.terms(), power, budget)?], Orders::ALL, budget)?.into_terms()
                }
            }
        }
        factors.push((rest, 1));
        factors.retain(|&(_, power)| power != 0);
        Ok(factors)
    }
}

/// Each is a closed piece of a diagram, such as A*_i A_i, or a scalar. A root counts from its lowest power in use.
struct Variables(Vec<Term>);

impl Variables {
    fn of<'a>(terms: impl Iterator<Item = &'a Term>) -> Self {
        let (mut closed, mut steps) = (Vec::new(), BTreeMap::new());
        for term in terms {
            closed.extend(pieces(term).into_iter().map(|(piece, _)| piece.diagram()));
            for &(symbol, power) in &term.scalars {
                let step = steps.entry(symbol).or_insert(0);
                *step = power.gcd(step);
            }
        }
        closed.sort_by(Term::cmp_diagram);
        closed.dedup();

        closed.extend(steps.into_iter().map(|(symbol, step)| Term::power(symbol, step)));
        Variables(closed)
    }

    /// The powers of the variables that all terms share, and the polynomial that is left.
    fn polynomial(&self, sum: &[Term]) -> (Vec<i32>, Polynomial) {
        let mut monomials = Vec::new();
        for term in sum {
            let own = pieces(term);
            let power = |variable: &Term| match variable.scalars[..] {
                [(symbol, step)] => term.power_of(symbol) / step,
                _ => own.iter().filter(|(piece, _)| piece.is_same_diagram(variable)).count() as i32,
            };
            // Each piece is its canonical diagram times a sign.
            let number = own.iter().fold(term.coefficient.clone(), |number, (piece, _)| &number * &piece.coefficient);
            monomials.push((self.0.iter().map(power).collect::<Vec<i32>>(), number));
        }

        let lowest = |at: usize| monomials.iter().fold(i32::MAX, |lowest, (powers, _)| lowest.min(powers[at]));
        let shared: Vec<i32> = (0..self.0.len()).map(lowest).collect();
        let lowered =
            |powers: Vec<i32>| powers.iter().zip(&shared).map(|(own, shared)| own.abs_diff(*shared)).collect();
        let polynomial = Polynomial::of(monomials.into_iter().map(|(powers, number)| (lowered(powers), number)));
        (shared, polynomial)
    }

    fn sum(&self, polynomial: &Polynomial) -> Vec<Term> {
        let mut terms = Vec::new();
        for (powers, number) in polynomial.terms() {
            let mut term = Term::number(number.clone());
            for (variable, &power) in self.0.iter().zip(powers) {
                match variable.scalars[..] {
                    [(symbol, step)] => term.raise(symbol, step.saturating_mul(power as i32)),
                    _ => term = (0..power).fold(term, |term, _| term.times_plain(variable)),
                }
            }
            terms.push(term);
        }
        terms
    }
}
