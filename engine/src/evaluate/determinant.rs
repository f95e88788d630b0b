//! The determinant of a matrix X.
//!
//! ```text
//! n × n             e_k = (1/k) Σ_j (−1)^{j−1} e_{k−j} tr Xʲ   for j = 1 … k,   with e_0 = 1 and det X = e_n
//! any size          det X = exp tr log X,   where that series ends
//! spinor indices    det X_{ab} = ½ X_{ab} X^{ab}
//! ```

use super::matrix::Matrix;
use super::series::{self, Expansion, expand};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Series;
use crate::reduce::{Budget, Sum, multiply, reduce};
use crate::simplify::simplified;
use crate::term::{Coefficient, Index, Orders, Term};

pub(super) fn determinant(matrix: Sum, free: &[Index], budget: &Budget) -> Result<Sum> {
    let &[row, column] = free else { unreachable!("a determinant without two free indices is a fault") };
    let is_mixed = row.height() != column.height();

    if row.is_spinor() {
        let raise = |term: &Term| term.clone().renamed(free, &[row.opposite(), column.opposite()]);
        let raised: Vec<Term> = matrix.terms().iter().map(raise).collect();
        // Moving an index keeps the determinant, since det ε = 1. But it turns one contraction over, which costs a sign.
        let half = Coefficient::ratio(if is_mixed { -1 } else { 1 }, 2);
        return Ok(multiply(&[matrix.terms(), &raised], Orders::ALL, budget)?.scaled(&half));
    }

    let Some(size) = row.space().values() else { return of_any_size(matrix, free, budget) };
    // Contracted vector indices make traces of X^m_n, and det X_mn = det η · det X^m_n with det η = −1.
    let sign = if row.is_vector() && !is_mixed { -1 } else { 1 };
    Ok(from_traces(&matrix, size, &Matrix::of(free), budget)?.swap_remove(size).scaled(&Coefficient::integer(sign)))
}

/// X⁻¹ = (e_{n−1} − e_{n−2} X + … ± X^{n−1}) / e_n, by Cayley and Hamilton's theorem. `None` if the size is no number.
pub(super) fn inverse(entries: &Sum, free: &[Index], budget: &Budget) -> Result<Option<Sum>> {
    let (&[row, _], matrix) = (free, Matrix::of(free)) else { return Ok(None) };
    let Some(size) = row.space().values() else { return Ok(None) };
    let symmetric = from_traces(entries, size, &matrix, budget)?;

    let (mut power, mut parts) = (reduce(&[matrix.unit()], budget)?, Vec::new());
    for weight in symmetric[..size].iter().rev() {
        parts.push(multiply(&[weight.terms(), power.terms()], Orders::ALL, budget)?);
        power = matrix.product(power.terms(), entries.terms(), budget)?.scaled(&Coefficient::integer(-1));
    }

    let determinant = simplified(symmetric[size].clone(), budget)?;
    let reciprocal = series::power(determinant.terms(), -1, Orders::ALL, budget)?;
    multiply(&[reciprocal.terms(), Sum::total(parts).terms()], Orders::ALL, budget).map(Some)
}

/// e_0 to e_n.
fn from_traces(entries: &Sum, size: usize, matrix: &Matrix, budget: &Budget) -> Result<Vec<Sum>> {
    let mut power = entries.clone();
    let mut traces = Vec::new();
    let mut symmetric = vec![Sum::one()];

    for k in 1..=size {
        if k > 1 {
            power = matrix.product(power.terms(), entries.terms(), budget)?;
        }
        traces.push(matrix.trace(power.terms(), budget)?);

        let mut parts = Vec::new();
        for j in 1..=k {
            let weight = Coefficient::ratio(if j % 2 == 1 { 1 } else { -1 }, k as i64);
            let product = multiply(&[symmetric[k - j].terms(), traces[j - 1].terms()], Orders::ALL, budget)?;
            parts.push(product.scaled(&weight));
        }
        symmetric.push(Sum::total(parts));
    }
    Ok(symmetric)
}

fn of_any_size(entries: Sum, free: &[Index], budget: &Budget) -> Result<Sum> {
    let logarithm = expand(Expansion::Log, entries, free, Orders::ALL, budget).map_err(|error| {
        if error.kind != ErrorKind::Input {
            return error;
        }
        let cause = "the determinant of this matrix depends on its size, which is no number here";
        Error::unplaced(cause, "declare the size, as in SU(3) or flavour index, 3 values")
    })?;

    let trace = Matrix::of(free).trace(logarithm.terms(), budget)?;
    expand(Expansion::of(Series::Exp), trace, &[], Orders::ALL, budget)
}
