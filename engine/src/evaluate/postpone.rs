//! Evaluates an expression up to the last multiplication of each large product in it.

use super::evaluator::Evaluator;
use crate::error::Result;
use crate::formula::{Expr, Item, Node, Product, Wrap};
use crate::reduce::{Budget, Halves, Outside, PARALLEL, Postponed, Sum};
use crate::term::Orders;

/// The value of an expression is the total of the sums and the products.
#[derive(Default)]
pub(crate) struct Unfinished {
    pub sums: Vec<Sum>,
    pub products: Vec<Postponed>,
    /// The terms of the sums and the pairs of the products.
    pub size: usize,
}

impl Unfinished {
    pub fn total(mut self, budget: &Budget) -> Result<Sum> {
        for product in self.products {
            self.sums.push(product.multiplied(budget)?);
        }
        Ok(Sum::total(self.sums))
    }

    fn add(&mut self, sum: Sum) {
        self.size += sum.terms().len();
        self.sums.push(sum);
    }
}

impl Evaluator<'_> {
    /// Otherwise as [`Self::value`].
    pub fn unfinished_value(&mut self, expr: &Expr) -> Result<Unfinished> {
        self.scope.validate([expr])?;
        self.budget.restart();

        let mut value = Unfinished::default();
        self.add_sum(expr, &Outside::NOTHING, &mut value)?;
        Ok(value)
    }

    fn add_sum(&mut self, expr: &Expr, outside: &Outside, value: &mut Unfinished) -> Result<()> {
        let rest = self
            .sum_except(expr, outside.wanted(), |evaluator, product| evaluator.add_product(product, outside, value))?;
        value.add(outside.applied_to(rest, self.budget)?);
        Ok(())
    }

    /// Returns false, and adds nothing, if the product has no multiplication of sums to put off.
    fn add_product(&mut self, product: &Product, outside: &Outside, value: &mut Unfinished) -> Result<bool> {
        if let [Item { node: Node::Bracket(wrap, body), power: 1, .. }] = &product.items[..] {
            let component = match (*wrap, outside.component) {
                (Wrap::Plain, component) => component,
                (Wrap::Component(component), None) => Some(component.order()),
                _ => return Ok(false),
            };
            let factor = &outside.factor * &self.coefficient(product);
            self.add_sum(body, &Outside { factor, component }, value)?;
            return Ok(true);
        }
        if product.groups().count() < 2 || self.plain_product(product).is_some() {
            return Ok(false);
        }

        let operands = self.operands(product, outside.wanted().less(Orders::ALL))?;
        let operands: Vec<_> = operands.iter().map(Vec::as_slice).collect();
        let halves = Halves::of(&operands, outside.wanted(), self.budget)?;
        if halves.count() < PARALLEL {
            value.add(outside.applied_to(halves.multiplied(self.budget)?, self.budget)?);
        } else {
            value.size += halves.count();
            value.products.push(Postponed { halves: halves.into_owned(), outside: outside.clone() });
        }
        self.budget.hold(value.size)?;
        Ok(true)
    }
}
