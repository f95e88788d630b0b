//! Powers and functions of a sum. They are expanded about its *body*, the part with no θ and no fermion, in powers of
//! the rest, its *soul*. The soul is nilpotent, so the series ends.

use crate::error::{Error, Result};
use crate::formula::Series;
use crate::functions::{exponential, logarithm, raised};
use crate::reduce::{Budget, Sum, multiply, reduce};
use crate::simplify::{Goal, simplify};
use crate::term::{Coefficient, Factor, Index, Orders, Term};
use num_rational::Rational64;

#[derive(Clone, Copy)]
pub(crate) enum Expansion {
    Power(Rational64),
    Log,
    /// a e^{cu} + b e^{−cu}
    Exponentials {
        imaginary: bool,
        parity: Option<i64>,
    },
}

impl Expansion {
    pub fn of(series: Series) -> Self {
        let exponentials = |imaginary, parity| Expansion::Exponentials { imaginary, parity };
        match series {
            Series::Sqrt => Self::root(2),
            Series::Log => Expansion::Log,
            Series::Exp => exponentials(false, None),
            Series::Cosh => exponentials(false, Some(1)),
            Series::Sinh => exponentials(false, Some(-1)),
            Series::Cos => exponentials(true, Some(1)),
            Series::Sin => exponentials(true, Some(-1)),
        }
    }

    pub fn root(degree: u8) -> Self {
        Expansion::Power(Rational64::new(1, degree.into()))
    }

    /// The k-th derivative at the body, over k!.
    fn taylor_coefficient(self, body: &[Term], k: i64) -> Result<Vec<Term>> {
        let product = |factor: &dyn Fn(i64) -> Coefficient| (1..=k).fold(Coefficient::ONE, |all, n| &all * &factor(n));
        match self {
            // r (r − 1) … (r − k + 1) / k! · u^{r − k}
            Expansion::Power(r) => {
                let binomial = product(&|n| Coefficient::ratio(r.numer() - (n - 1) * r.denom(), n * r.denom()));
                Ok(vec![raised(body, r - k)?.scaled(&binomial)])
            }
            Expansion::Log if k == 0 => logarithm(body),
            // (−1)^{k+1} / k · u^{−k}
            Expansion::Log => {
                let weight = Coefficient::ratio(if k % 2 == 0 { -1 } else { 1 }, k);
                Ok(vec![raised(body, Rational64::from(-k))?.scaled(&weight)])
            }
            Expansion::Exponentials { imaginary, parity } => {
                let rate = if imaginary { Coefficient::I } else { Coefficient::ONE };
                // Of e^{cu} it is cᵏ/k! e^{cu}.
                let wave = |c: &Coefficient| -> Result<Term> {
                    let exponent: Vec<Term> = body.iter().map(|term| term.clone().scaled(c)).collect();
                    Ok(exponential(&exponent)?.scaled(&product(&|n| c * &Coefficient::ratio(1, n))))
                };
                let Some(parity) = parity else { return Ok(vec![wave(&rate)?]) };

                // cos u = (e^{iu} + e^{−iu})/2 and sin u = (e^{iu} − e^{−iu})/2i; cosh and sinh have no i.
                let half = Coefficient::ratio(1, 2);
                let weight = if parity < 0 { half.over(&rate) } else { half };
                Ok(vec![
                    wave(&rate)?.scaled(&weight),
                    wave(&-&rate)?.scaled(&(&weight * &Coefficient::integer(parity))),
                ])
            }
        }
    }
}

pub(crate) fn power(base: &[Term], exponent: i32, wanted: Orders, budget: &Budget) -> Result<Sum> {
    if exponent < 0 {
        return expand(Expansion::Power(i64::from(exponent).into()), reduce(base, budget)?, &[], budget);
    }

    let mut result = Sum::one();
    if base.len() == 1 {
        for bit in (0..i32::BITS - exponent.leading_zeros()).rev() {
            let is_set = exponent >> bit & 1 == 1;
            let operands = [result.terms(), result.terms(), base];
            result = multiply(if is_set { &operands } else { &operands[..2] }, wanted, budget)?;
        }
        return Ok(result);
    }

    // Squaring a sum makes far more pairs than multiplying by it again and again.
    for _ in 0..exponent {
        result = multiply(&[result.terms(), base], wanted, budget)?;
        if result.is_zero() {
            break;
        }
    }
    Ok(result)
}

/// The function of a scalar, or of the matrix whose rows and columns are the `free` indices.
pub(crate) fn expand(function: Expansion, argument: Sum, free: &[Index], budget: &Budget) -> Result<Sum> {
    let is_body = |term: &Term| term.squares == [false; 2] && !term.factors.iter().any(Factor::anticommutes);
    let (body, soul): (Vec<Term>, Vec<Term>) = argument.into_terms().into_iter().partition(is_body);
    let matrix = Matrix::of(free);
    let body = matrix.scalar_part(simplified(Sum::sorted(body), budget)?, budget)?;
    if body.is_empty() && soul.is_empty() && matches!(function, Expansion::Power(r) if r > 0.into()) {
        return Ok(Sum::ZERO);
    }

    let mut sums = Vec::new();
    let mut power = reduce(&[matrix.unit()], budget)?;
    while !power.is_zero() {
        let coefficient = function.taylor_coefficient(&body, sums.len() as i64)?;
        sums.push(multiply(&[&coefficient, power.terms()], Orders::ALL, budget)?);
        // A power of differentiated fermions vanishes only by a Fierz identity.
        power = simplified(matrix.product(power.terms(), &soul, budget)?, budget)?;
    }
    Ok(Sum::total(sums))
}

/// With no new curl, since that may not be what it is written as.
pub(crate) fn simplified(sum: Sum, budget: &Budget) -> Result<Sum> {
    let vectors = sum.terms().iter().flat_map(|term| &term.factors).filter(|factor| !factor.internal().is_empty());
    let without_curls: Vec<_> = vectors.filter_map(|factor| factor.head.symbol()).collect();
    Ok(simplify(sum, Goal { without_curls: &without_curls, ..Goal::default() }, budget)?.sum)
}

/// A row and a column for each group. With none, it is a scalar.
struct Matrix {
    rows: Vec<Index>,
    columns: Vec<Index>,
}

impl Matrix {
    fn of(free: &[Index]) -> Self {
        let sorted = super::value::by_space(free);
        let every_other = |first| sorted.iter().skip(first).step_by(2).map(|index| index.levelled()).collect();
        Matrix { rows: every_other(0), columns: every_other(1) }
    }

    fn unit(&self) -> Term {
        Term::of(
            Coefficient::ONE,
            self.rows.iter().zip(&self.columns).map(|(&row, &column)| Factor::delta(row, column)),
        )
    }

    fn product(&self, left: &[Term], right: &[Term], budget: &Budget) -> Result<Sum> {
        let inner: Vec<Index> = self.rows.iter().map(|row| Index::scratch(row.space(), 0)).collect();
        let renamed = |terms: &[Term], from| -> Vec<Term> {
            terms.iter().map(|term| term.clone().renamed(from, &inner)).collect()
        };
        multiply(&[&renamed(left, &self.columns), &renamed(right, &self.rows)], Orders::ALL, budget)
    }

    /// The body as a multiple of the unit matrix.
    fn scalar_part(&self, body: Sum, budget: &Budget) -> Result<Vec<Term>> {
        let hint =
            "only a multiple of the unit matrix may stand beside the terms that have a θ or a fermion, as V does";
        let refusal = || Error::unplaced("the series of this matrix does not end", hint);
        let stripped =
            body.terms().iter().map(|term| without_deltas(term, &self.rows, &self.columns).ok_or_else(refusal));
        Ok(reduce(&stripped.collect::<Result<Vec<_>>>()?, budget)?.into_terms())
    }
}

/// The term over the product of δ's that joins each row to its column, if it has those.
pub(crate) fn without_deltas(term: &Term, rows: &[Index], columns: &[Index]) -> Option<Term> {
    let mut site = Vec::new();
    for (&row, &column) in rows.iter().zip(columns) {
        let is_delta = |factor: &Factor| [Factor::delta(row, column), Factor::delta(column, row)].contains(factor);
        site.push(term.factors.iter().position(is_delta)?);
    }
    Some(term.replacing(&site, &Coefficient::ONE, []))
}
