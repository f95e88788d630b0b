//! The inverse of the matrix M in the equation M F + b = 0 of the auxiliary fields.

use super::matrix::{Matrix, without_deltas};
use super::series;
use super::superfields::function_term;
use crate::error::Result;
use crate::reduce::{Budget, Sum, multiply};
use crate::simplify::simplified;
use crate::term::{Coefficient, Derivative, Index, Orders, Term};

/// Square, row by row. Each entry is a scalar.
pub(super) type Entries = Vec<Vec<Sum>>;

fn product(left: &[Term], right: &[Term], budget: &Budget) -> Result<Sum> {
    multiply(&[left, right], Orders::ALL, budget)
}

fn reciprocal(scalar: &[Term], budget: &Budget) -> Result<Sum> {
    series::power(scalar, -1, Orders::ALL, budget)
}

/// (M⁻¹)_{cr}, if M is a multiple of the unit matrix, of K_{c r̄}, or of the unit matrix plus one of rank one.
pub(super) fn of_tensor(
    matrix: &[Term],
    rows: &[Index],
    columns: &[Index],
    budget: &Budget,
) -> Result<Option<Vec<Term>>> {
    if let [term] = matrix
        && let [metric] = &term.factors[..]
        && let Some(derivative) = metric.head.symbol().and_then(|symbol| symbol.function())
        && derivative.function.real
        && derivative.orders == [1, 1]
        && metric.indices.len() == 2
        && !derivative.inverted
    {
        let inverse = function_term(Derivative { inverted: true, ..derivative.clone() }, &metric.indices)?;
        let scalar = reciprocal(&[term.replacing(&[0], &Coefficient::ONE, [])], budget)?;
        return Ok(Some(scalar.terms().iter().map(|term| term.times_plain(&inverse)).collect()));
    }

    // M = a + R
    let diagonal: Vec<Term> = matrix.iter().filter_map(|term| without_deltas(term, rows, columns)).collect();
    let rest: Vec<Term> = matrix.iter().filter(|term| without_deltas(term, rows, columns).is_none()).cloned().collect();
    if diagonal.is_empty() {
        return Ok(None);
    }
    let (shape, over_diagonal) = (Matrix::between(rows, columns), reciprocal(&diagonal, budget)?);
    let mut inverse: Vec<Term> = over_diagonal.terms().iter().map(|term| term.times_plain(&shape.unit())).collect();
    if rest.is_empty() {
        return Ok(Some(inverse));
    }

    // If R² = t R with t = tr R, then (a + R)(1 − R/(a + t)) = a + R − (a + t) R/(a + t) = a.
    let trace = shape.trace(&rest, budget)?;
    let excess = shape.product(&rest, &rest, budget)?.minus(product(trace.terms(), &rest, budget)?);
    let eigenvalue = simplified(Sum::total([Sum::collect(diagonal), trace]), budget)?;
    if !simplified(excess, budget)?.is_zero() || eigenvalue.is_zero() {
        return Ok(None);
    }
    let transposed: Vec<Term> =
        rest.iter().map(|term| term.clone().renamed(&[rows, columns].concat(), &[columns, rows].concat())).collect();
    let weight = product(over_diagonal.terms(), reciprocal(eigenvalue.terms(), budget)?.terms(), budget)?;
    inverse.extend(
        simplified(product(weight.terms(), &transposed, budget)?, budget)?.into_terms().into_iter().map(Term::negated),
    );
    Ok(Some(inverse))
}

/// `None` if the determinant is zero. By Faddeev and LeVerrier's recursion, which divides only at the end:
///
/// ```text
/// B₁ = 1,   c_k = −tr(M B_k)/k,   B_{k+1} = M B_k + c_k,   and   M⁻¹ = −B_n/c_n
/// ```
pub(super) fn of_entries(matrix: &Entries, budget: &Budget) -> Result<Option<Entries>> {
    let size = matrix.len();
    let each = |entry: &dyn Fn(usize, usize) -> Result<Sum>| -> Result<Entries> {
        (0..size).map(|row| (0..size).map(|column| simplified(entry(row, column)?, budget)).collect()).collect()
    };

    let mut adjugate = each(&|row, column| Ok(if row == column { Sum::one() } else { Sum::ZERO }))?;
    let mut coefficient = Sum::ZERO;
    for k in 1..=size {
        let next = each(&|row, column| {
            let parts =
                (0..size).map(|inner| product(matrix[row][inner].terms(), adjugate[inner][column].terms(), budget));
            Ok(Sum::total(parts.collect::<Result<Vec<_>>>()?))
        })?;
        let trace = Sum::total((0..size).map(|at| next[at][at].clone()));
        coefficient = simplified(trace.scaled(&Coefficient::ratio(-1, k as i64)), budget)?;
        if k < size {
            adjugate = each(&|row, column| {
                Ok(Sum::total([next[row][column].clone(), if row == column { coefficient.clone() } else { Sum::ZERO }]))
            })?;
        }
    }

    if coefficient.is_zero() {
        return Ok(None);
    }
    let weight = reciprocal(coefficient.terms(), budget)?.scaled(&Coefficient::integer(-1));
    each(&|row, column| product(weight.terms(), adjugate[row][column].terms(), budget)).map(Some)
}
