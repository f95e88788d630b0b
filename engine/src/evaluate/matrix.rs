//! A sum whose free indices are the rows and columns of a matrix.

use super::value::by_space;
use crate::error::{Error, Result};
use crate::reduce::{Budget, Sum, multiply, reduce};
use crate::term::{Coefficient, Factor, Index, Orders, Scratch, Term};

/// A row and a column for each of some spaces. With none, it is a scalar.
pub(super) struct Matrix {
    rows: Vec<Index>,
    columns: Vec<Index>,
}

impl Matrix {
    /// Of two indices of one space, the first is the row.
    pub fn of(free: &[Index]) -> Self {
        let sorted = by_space(free);
        let every_other = |first| sorted.iter().skip(first).step_by(2).map(|index| index.levelled()).collect();
        Matrix { rows: every_other(0), columns: every_other(1) }
    }

    pub fn between(rows: &[Index], columns: &[Index]) -> Self {
        Matrix { rows: rows.into(), columns: columns.into() }
    }

    pub fn unit(&self) -> Term {
        let deltas = self.rows.iter().zip(&self.columns).map(|(&row, &column)| Factor::delta(row, column));
        Term::of(Coefficient::ONE, deltas)
    }

    pub fn product(&self, left: &[Term], right: &[Term], budget: &Budget) -> Result<Sum> {
        self.product_in(left, right, Orders::ALL, budget)
    }

    pub fn product_in(&self, left: &[Term], right: &[Term], wanted: Orders, budget: &Budget) -> Result<Sum> {
        let mut scratch = Scratch::avoiding(self.rows.iter().chain(&self.columns).copied());
        let inner: Vec<Index> = self.rows.iter().map(|row| scratch.index(row.space())).collect();
        let renamed = |terms: &[Term], from| -> Vec<Term> {
            terms.iter().map(|term| term.clone().renamed(from, &inner)).collect()
        };
        multiply(&[&renamed(left, &self.columns), &renamed(right, &self.rows)], wanted, budget)
    }

    pub fn trace(&self, terms: &[Term], budget: &Budget) -> Result<Sum> {
        let closed: Vec<Term> = terms.iter().map(|term| term.clone().renamed(&self.rows, &self.columns)).collect();
        reduce(&closed, budget)
    }

    /// The part of a function's argument that has no θ and no fermion, as a multiple of the unit matrix.
    pub fn scalar_part(&self, body: Sum, budget: &Budget) -> Result<Vec<Term>> {
        let hint =
            "only a multiple of the unit matrix may stand beside the terms that have a θ or a fermion, as V does";
        let refusal = || Error::unplaced("the series of this matrix does not end", hint);
        let stripped =
            body.terms().iter().map(|term| without_deltas(term, &self.rows, &self.columns).ok_or_else(refusal));
        Ok(reduce(&stripped.collect::<Result<Vec<_>>>()?, budget)?.into_terms())
    }
}

/// The term over the product of δ's that joins each row to its column, if it has those.
pub(super) fn without_deltas(term: &Term, rows: &[Index], columns: &[Index]) -> Option<Term> {
    let mut site = Vec::new();
    for (&row, &column) in rows.iter().zip(columns) {
        let is_delta = |factor: &Factor| [Factor::delta(row, column), Factor::delta(column, row)].contains(factor);
        site.push(term.factors.iter().position(is_delta)?);
    }
    Some(term.replacing(&site, &Coefficient::ONE, []))
}
