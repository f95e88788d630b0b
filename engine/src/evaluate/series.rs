//! Powers and functions of a sum. They are expanded about its *body*, the part with no θ and no fermion, in powers of
//! the rest, its *soul*. The soul is nilpotent, so the series ends.

use super::matrix::Matrix;
use crate::error::{Error, Result};
use crate::formula::Series;
use crate::functions::{exponential, logarithm, raised};
use crate::graph::components_by;
use crate::reduce::{Budget, Sum, multiply, reduce};
use crate::simplify::simplified;
use crate::term::{Coefficient, Factor, Index, Order, Orders, Symbol, Term};
use num_rational::Rational64;
use std::collections::HashMap;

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
        return expand(Expansion::Power(i64::from(exponent).into()), reduce(base, budget)?, &[], wanted, budget);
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

    budget.foresee(terms_of_power(base, exponent, wanted))?;

    // Squaring a sum makes far more pairs than multiplying by it again and again.
    for _ in 0..exponent {
        result = multiply(&[result.terms(), base], wanted, budget)?;
        if result.is_zero() {
            break;
        }
    }
    Ok(result)
}

/// At least how many terms a power has. Those terms of the base that are a power of a scalar which no other term has
/// cannot cancel, and k of them give (n + k − 1)! / n! (k − 1)! in the n-th power.
fn terms_of_power(base: &[Term], exponent: i32, wanted: Orders) -> u128 {
    let mut uses: HashMap<Symbol, usize> = HashMap::new();
    for symbol in base.iter().flat_map(Term::symbols) {
        *uses.entry(symbol).or_default() += 1;
    }

    let is_variable = |term: &&Term| {
        let has_own_scalar = term.scalars.iter().any(|(symbol, _)| symbol.is_elementary() && uses[symbol] == 1);
        has_own_scalar && term.factors.is_empty() && term.order() == Order::default()
    };
    let variables = if wanted.contains(Order::default()) { base.iter().filter(is_variable).count() } else { 0 };

    let mut terms: u128 = 1;
    for k in 1..variables as u128 {
        let Some(product) = terms.checked_mul(u128::from(exponent.unsigned_abs()) + k) else { break };
        terms = product / k;
    }
    terms
}

/// The function of a scalar, or of the matrix whose rows and columns are the `free` indices. It is right in the
/// `wanted` orders of θ.
pub(crate) fn expand(
    function: Expansion,
    argument: Sum,
    free: &[Index],
    wanted: Orders,
    budget: &Budget,
) -> Result<Sum> {
    let (body, soul) = body_and_soul(argument);
    let is_ended_by_theta = free.is_empty() && soul.iter().all(|term| term.order() != Order::default());
    let useful = wanted.less(Orders::ALL);
    let matrix = Matrix::of(free);
    let body = matrix.scalar_part(simplified(body, budget)?, budget)?;
    if body.is_empty() && soul.is_empty() && matches!(function, Expansion::Power(r) if r > 0.into()) {
        return Ok(Sum::ZERO);
    }

    let mut sums = Vec::new();
    let mut power = reduce(&[matrix.unit()], budget)?;
    while !power.is_zero() {
        let coefficient = function.taylor_coefficient(&body, sums.len() as i64)?;
        sums.push(multiply(&[&coefficient, power.terms()], Orders::ALL, budget)?);
        power = matrix.product_in(power.terms(), &soul, useful, budget)?;
        if is_ended_by_theta {
            continue;
        }

        // A power of differentiated fermions vanishes only by a Fierz identity.
        power = simplified(power, budget)?;
        if power.any(is_never_nilpotent) {
            let cause = "this series does not end: the number of its fermions has no bound";
            return Err(Error::unplaced(
                cause,
                "declare the size, as in SU(3) or flavour index, 3 values, or write the first terms",
            ));
        }
    }
    Ok(Sum::total(sums))
}

/// Whether it has no θ, and lines of any number of values join its fermions in even groups, as in ψ_iψ_i. Such a group is
/// a boson like any other: its k-th power is not zero once there are k flavours.
fn is_never_nilpotent(term: &Term) -> bool {
    let is_unbounded = |index: Index| index.is_summed() && index.space().values().is_none();
    let has_even_fermions =
        |piece: &Vec<usize>| piece.iter().filter(|&&at| term.factors[at].anticommutes()).count() % 2 == 0;
    let has_fermion = term.factors.iter().any(Factor::anticommutes);
    term.squares == [false; 2] && has_fermion && components_by(term, is_unbounded).iter().all(has_even_fermions)
}

pub(super) fn body_and_soul(sum: Sum) -> (Sum, Vec<Term>) {
    let is_body = |term: &Term| term.squares == [false; 2] && !term.factors.iter().any(Factor::anticommutes);
    let (body, soul) = sum.into_terms().into_iter().partition(is_body);
    (Sum::sorted(body), soul)
}
