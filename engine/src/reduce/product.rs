//! Products of sums, without ever building a θ order that is not wanted.

use super::{Budget, Sum, reduce_each};
use crate::error::Result;
use crate::term::{Order, Orders, Term};
use std::borrow::Cow;

/// The reduced product of the operands, in the `wanted` orders.
pub(crate) fn multiply(operands: &[&[Term]], wanted: Orders, budget: &Budget) -> Result<Sum> {
    Halves::of(operands, wanted, budget)?.multiplied(budget)
}

/// A product before its last multiplication: two sums, and the pairs of their terms that have a wanted order.
pub(crate) struct Halves<'a> {
    pub left: Cow<'a, [Term]>,
    pub right: Cow<'a, [Term]>,
    /// For each order on the left, the terms on the right that complete it.
    partners: Vec<(Order, Vec<usize>)>,
    /// For each left term: where its pairs start in the list of all pairs, and which partners it has.
    rows: Vec<(usize, usize)>,
    count: usize,
}

impl<'a> Halves<'a> {
    pub fn of(operands: &[&'a [Term]], wanted: Orders, budget: &Budget) -> Result<Self> {
        // Halving keeps the partial products small, and lets each half skip what the other cannot complete.
        let (first, second) = operands.split_at(operands.len() / 2);
        let left = half(first, wanted.less(orders(second)), budget)?;
        let right = half(second, wanted.less(orders(first)), budget)?;

        let right_orders: Vec<Order> = right.iter().map(Term::order).collect();
        let mut partners: Vec<(Order, Vec<usize>)> = Vec::new();
        let mut rows = Vec::with_capacity(left.len());
        let mut count = 0usize;
        for term in left.iter() {
            let order = term.order();
            let group = partners.iter().position(|(known, _)| *known == order).unwrap_or_else(|| {
                let fitting = (0..right.len()).filter(|&at| wanted.contains(order.plus(right_orders[at])));
                partners.push((order, fitting.collect()));
                partners.len() - 1
            });
            rows.push((count, group));
            count = count.saturating_add(partners[group].1.len());
        }

        budget.hold(count)?;
        Ok(Halves { left, right, partners, rows, count })
    }

    pub fn into_owned(self) -> Halves<'static> {
        let (left, right) = (Cow::Owned(self.left.into_owned()), Cow::Owned(self.right.into_owned()));
        Halves { left, right, partners: self.partners, rows: self.rows, count: self.count }
    }

    /// The number of pairs.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The terms on the right that this term on the left is multiplied by.
    pub fn partners(&self, left: usize) -> &[usize] {
        &self.partners[self.rows[left].1].1
    }

    pub fn multiplied(&self, budget: &Budget) -> Result<Sum> {
        reduce_each(self.count, budget, |pair| {
            let left = self.rows.partition_point(|&(start, _)| start <= pair) - 1;
            let right = self.partners(left)[pair - self.rows[left].0];
            Ok(self.left[left].times(&self.right[right]))
        })
    }
}

fn half<'a>(operands: &[&'a [Term]], wanted: Orders, budget: &Budget) -> Result<Cow<'a, [Term]>> {
    Ok(match operands {
        [] => Cow::Owned(vec![Term::one()]),
        [only] => Cow::Borrowed(only),
        [_, _, ..] => Cow::Owned(multiply(operands, wanted, budget)?.into_terms()),
    })
}

/// The orders that the product of these can have.
fn orders(operands: &[&[Term]]) -> Orders {
    let mut all = Orders::only(Order::default());
    for terms in operands {
        all = all.plus(terms.iter().map(Term::order).collect());
    }
    all
}
