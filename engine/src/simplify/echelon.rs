//! Gauss-Jordan elimination modulo the first prime, one row at a time.

use crate::error::Result;
use crate::reduce::Budget;
use crate::sample::{FIRST, Residue};

type Number = Residue<FIRST>;
/// Columns with their coefficients.
type Combination = Vec<(usize, Number)>;

/// Independent rows, each with the column of its leading 1. A row is zero in the pivots of the rows before it.
#[derive(Default)]
pub(super) struct Echelon {
    rows: Vec<(usize, Vec<Number>)>,
}

/// Products of entries for one unit of work.
const PRODUCTS_IN_A_UNIT: usize = 64;

impl Echelon {
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The columns that are independent of those to their left.
    pub fn pivots(&self) -> Vec<usize> {
        let mut pivots: Vec<usize> = self.rows.iter().map(|&(pivot, _)| pivot).collect();
        pivots.sort_unstable();
        pivots
    }

    /// Returns whether the row told something new.
    pub fn add(&mut self, row: &[Number], budget: &Budget) -> Result<bool> {
        budget.spend((self.rank() * row.len() / PRODUCTS_IN_A_UNIT) as u64)?;
        let mut sums = Number::sums(row);
        for (count, (pivot, other)) in self.rows.iter().enumerate() {
            let multiple = -Number::of_sum(sums[*pivot]);
            Number::add_multiple(&mut sums[*pivot..], multiple, &other[*pivot..]);
            Number::make_room(&mut sums, count);
        }

        let mut rest: Vec<Number> = sums.into_iter().map(Number::of_sum).collect();
        let Some(pivot) = rest.iter().position(|&value| value != Number::ZERO) else { return Ok(false) };
        let inverse = rest[pivot].inverse();
        for value in &mut rest {
            *value = *value * inverse;
        }
        self.rows.push((pivot, rest));
        Ok(true)
    }

    /// Each column that is no pivot, as a combination of the pivots to its left.
    pub fn relations(&self, columns: usize, budget: &Budget) -> Result<Vec<(usize, Combination)>> {
        let mut is_pivot = vec![false; columns];
        for &(pivot, _) in &self.rows {
            is_pivot[pivot] = true;
        }
        let dependent: Vec<usize> = (0..columns).filter(|&column| !is_pivot[column]).collect();

        // From the last row up, each is cleared of the later pivots. Only the dependent columns need be followed.
        let mut solved: Vec<Vec<Number>> = vec![Vec::new(); self.rank()];
        for (number, (_, row)) in self.rows.iter().enumerate().rev() {
            budget.spend(((self.rank() - number) * dependent.len() / PRODUCTS_IN_A_UNIT) as u64)?;
            let mut sums = Number::sums(&dependent.iter().map(|&column| row[column]).collect::<Vec<_>>());
            for (count, later) in (number + 1..self.rank()).enumerate() {
                Number::add_multiple(&mut sums, -row[self.rows[later].0], &solved[later]);
                Number::make_room(&mut sums, count);
            }
            solved[number] = sums.into_iter().map(Number::of_sum).collect();
        }

        let relation = |(place, &column): (usize, &usize)| {
            let entries = self.rows.iter().zip(&solved).map(|((pivot, _), row)| (*pivot, row[place]));
            (column, entries.filter(|&(_, value)| value != Number::ZERO).collect())
        };
        Ok(dependent.iter().enumerate().map(relation).collect())
    }
}
