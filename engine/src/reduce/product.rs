//! Products of sums, without ever building a θ order that is not wanted.

use super::{Budget, Sum, reduce_each};
use crate::error::Result;
use crate::term::{Order, Orders, Term};
use std::borrow::Cow;

/// The reduced product of the operands, in the `wanted` orders.
pub(crate) fn multiply(operands: &[&[Term]], wanted: Orders, budget: &Budget) -> Result<Sum> {
    // Halving keeps the partial products small, and lets each half skip what the other cannot complete.
    let (left, right) = operands.split_at(operands.len() / 2);
    let left_product = half(left, wanted.less(orders(right)), budget)?;
    let right_product = half(right, wanted.less(orders(left)), budget)?;
    join(&left_product, &right_product, wanted, budget)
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

fn join(left: &[Term], right: &[Term], wanted: Orders, budget: &Budget) -> Result<Sum> {
    // For each order on the left, the terms on the right that complete it to a wanted one.
    let right_orders: Vec<Order> = right.iter().map(Term::order).collect();
    let mut partners: Vec<(Order, Vec<&Term>)> = Vec::new();
    // For each left term: where its pairs start in the list of all pairs, and which partners it has.
    let mut rows = Vec::with_capacity(left.len());
    let mut count = 0usize;

    for term in left {
        let order = term.order();
        let group = partners.iter().position(|(known, _)| *known == order).unwrap_or_else(|| {
            let fitting = right.iter().zip(&right_orders).filter(|(_, other)| wanted.contains(order.plus(**other)));
            partners.push((order, fitting.map(|(term, _)| term).collect()));
            partners.len() - 1
        });
        rows.push((count, group));
        count = count.saturating_add(partners[group].1.len());
    }
    budget.hold(count)?;

    reduce_each(count, budget, |pair| {
        let row = rows.partition_point(|&(start, _)| start <= pair) - 1;
        let (start, group) = rows[row];
        Ok(left[row].times(partners[group].1[pair - start]))
    })
}
