//! Products of sums, without ever building a θ order that is not wanted.

use super::{Budget, Sum, reduce_each};
use crate::error::Result;
use crate::term::{Coefficient, Order, Orders, Term};

/// The reduced product of the operands, in the `wanted` orders.
pub(crate) fn multiply(operands: &[&[Term]], wanted: Orders, budget: &Budget) -> Result<Sum> {
    let one = [Term::number(Coefficient::ONE)];
    // Halving keeps the partial products small, and lets each half skip what the other cannot complete.
    let (left, right) = operands.split_at(operands.len() / 2);
    let half = |own: &[&[Term]], other: &[&[Term]]| -> Result<Option<Sum>> {
        (own.len() > 1).then(|| multiply(own, wanted.less(orders(other)), budget)).transpose()
    };
    let products = [half(left, right)?, half(right, left)?];
    let [left, right] = [(left, &products[0]), (right, &products[1])].map(|(own, product)| match product {
        Some(sum) => sum.terms(),
        None => own.first().copied().unwrap_or(&one),
    });
    join(left, right, wanted, budget)
}

fn orders(operands: &[&[Term]]) -> Orders {
    operands.iter().fold(Orders::only(Order::default()), |all, terms| all.plus(terms.iter().map(Term::order).collect()))
}

fn join(left: &[Term], right: &[Term], wanted: Orders, budget: &Budget) -> Result<Sum> {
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
        left[row].times(partners[group].1[pair - start])
    })
}
