//! Multiplies an expression out, down to a sum of canonical terms.

use super::derivation::Journal;
use super::value::{Template, Value};
use crate::error::{Error, Result};
use crate::formula::{Atom, Expr, Item, Meaning, Node, Product, Scope, Wrap};
use crate::reduce::{Budget, Sum, multiply, reduce, reduce_each};
use crate::rules::Identity;
use crate::superspace::conjugate;
use crate::term::{Coefficient, Factor, Head, Height, Index, IndexKind, Name, Orders, Spin, Symbol, Term};
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

pub(super) type Library = fn(Template) -> Result<&'static Value>;

/// Evaluates expressions that have no [faults](Scope::faults).
pub(super) struct Evaluator<'a> {
    pub scope: &'a Scope,
    pub values: &'a HashMap<Name, Arc<Value>>,
    pub library: Library,
    pub budget: &'a Budget,
    /// With a journal, operands keep the form that they were written in, and each step is recorded.
    pub journal: Option<Journal>,
}

impl<'a> Evaluator<'a> {
    pub fn new(scope: &'a Scope, values: &'a HashMap<Name, Arc<Value>>, library: Library, budget: &'a Budget) -> Self {
        Evaluator { scope, values, library, budget, journal: None }
    }

    /// The value of `expr`, right in the `wanted` orders of θ; terms of other orders may be missing.
    pub fn sum(&mut self, expr: &Expr, wanted: Orders) -> Result<Sum> {
        let (mut sums, mut plain, mut held) = (Vec::new(), Vec::new(), 0);
        for product in expr.terms.iter().filter(|product| !product.coefficient.is_zero()) {
            let mut operands =
                self.operands(product, wanted.less(Orders::ALL)).map_err(|error| error.at(product.place))?;
            let sum = match &mut self.journal {
                Some(journal) => journal.multiply(&operands, wanted, self.scope, self.budget),
                None if operands.len() == 1 && operands[0].len() == 1 => {
                    plain.append(&mut operands[0]);
                    continue;
                }
                // The value of a lone bracket is reduced already.
                None if product.groups().count() == 1 && product.items.iter().any(|item| item.as_atom().is_none()) => {
                    let sum = Sum::sorted(operands.pop().unwrap_or_default()).scaled(&product.coefficient);
                    // A coefficient can still make its numbers too large.
                    let scaled = sum.terms().iter().filter(|_| product.coefficient != Coefficient::ONE);
                    let work = scaled.map(|term| self.budget.cost(term)).sum::<Result<u64>>();
                    work.and_then(|work| self.budget.spend(work)).map(|()| sum)
                }
                None => multiply(&operands.iter().map(Vec::as_slice).collect::<Vec<_>>(), wanted, self.budget),
            };
            let sum = sum.map_err(|error| error.at(product.place))?;
            held += sum.terms().len();
            self.budget.hold(held).map_err(|error| error.at(product.place))?;
            sums.push(sum);
        }
        sums.push(
            reduce(&plain, self.budget)
                .map_err(|error| error.at(expr.terms.first().map(|term| term.place).unwrap_or_default()))?,
        );
        match &mut self.journal {
            Some(journal) => journal.total(sums, self.budget),
            None => Ok(Sum::total(sums)),
        }
    }

    /// The terms of a sum of plain products, untouched by any rule.
    pub fn as_written(&self, expr: &Expr) -> Option<Vec<Term>> {
        let term = |product: &Product| {
            let mut term = Term::number(product.coefficient.clone());
            product.groups().all(|group| self.append(&mut term, group)).then(|| term.sum_repeated())?;
            Some(term)
        };
        expr.terms.iter().filter(|product| !product.coefficient.is_zero()).map(term).collect()
    }

    /// The sums whose product this is. Neighbouring plain factors make one operand.
    pub fn operands(&mut self, product: &Product, wanted: Orders) -> Result<Vec<Vec<Term>>> {
        let one = Term::number(Coefficient::ONE);
        let (mut operands, mut run) = (Vec::new(), Term::number(product.coefficient.clone()));
        let flush = |run: &mut Term, operands: &mut Vec<Vec<Term>>| {
            if *run != one {
                run.sum_repeated();
                operands.push(vec![std::mem::replace(run, one.clone())]);
            }
        };
        for group in product.groups() {
            if self.append(&mut run, group) {
                continue;
            }
            flush(&mut run, &mut operands);
            let Some((item, operators)) = group.split_last() else { continue };
            let placed = |error: Error| error.at(item.place);
            let wanted = if operators.is_empty() && item.power >= 0 { wanted } else { Orders::ALL };
            let base = self.base(item, wanted).map_err(placed)?;
            if self.journal.is_some() && operators.is_empty() && (0..=8).contains(&item.power) {
                operands.extend(std::iter::repeat_n(base, item.power as usize));
                continue;
            }
            let mut terms = self.power(base, item.power, wanted).map_err(placed)?;
            for operator in operators.iter().rev() {
                terms = self.operate(operator, terms).map_err(|error| error.at(operator.place))?.into_terms();
            }
            operands.push(terms);
        }
        flush(&mut run, &mut operands);
        Ok(operands)
    }

    /// Multiplies `term` by an invariant, or by a field under ∂ and □. Returns false for anything else.
    fn append(&self, term: &mut Term, group: &[Item]) -> bool {
        let Some((item @ Item { node: Node::Atom(atom), .. }, operators)) = group.split_last() else { return false };
        let head = match *atom {
            Atom::Symbol { name, barred } => {
                let Some(Meaning::Field(field, _)) = self.scope.meaning(name) else { return false };
                let symbol = Symbol::new(name, field).conjugate_if(barred);
                if item.power != 1 {
                    let plain = operators.is_empty() && !field.anticommuting && (item.power >= 0 || field.constant);
                    return plain.then(|| term.raise(symbol, item.power)).is_some();
                }
                match field.spin {
                    Spin::Scalar => Head::Scalar(symbol),
                    Spin::Spinor => Head::Spinor(symbol),
                    Spin::Vector if item.indices.len() == 2 => Head::Strength(symbol),
                    Spin::Vector => Head::Vector(symbol),
                }
            }
            Atom::Sigma => Head::Sigma,
            Atom::Generator => Head::Generator,
            Atom::Eta => Head::Eta,
            Atom::Epsilon => Head::Wire,
            _ => Head::LeviCivita,
        };
        let mut factor = Factor { head, indices: item.indices.iter().map(|index| index.levelled()).collect() };
        for (count, operator) in operators.iter().enumerate() {
            match operator.as_atom().filter(|_| factor.varies()) {
                Some(Atom::Partial) => factor.indices.push(operator.indices[0].levelled()),
                Some(Atom::Box) => {
                    factor.indices.extend([Index::summed(IndexKind::Vector, term.next_serial() + count); 2])
                }
                _ => return false,
            }
        }
        term.coefficient.negate_if(head == Head::Wire && factor.indices[1].height() == Height::Upper);
        term.push(factor);
        true
    }

    /// The terms of an item, before its power and its operators.
    fn base(&mut self, item: &Item, wanted: Orders) -> Result<Vec<Term>> {
        let (wrap, body) = match &item.node {
            Node::Bracket(wrap, body) => (*wrap, body),
            Node::Atom(atom) => {
                let mut term = Term::number(Coefficient::ONE);
                let plain = self.append(&mut term, &[Item { power: 1, ..item.clone() }]);
                return match *atom {
                    Atom::Symbol { name, barred } if !plain => self.composite(name, barred, item),
                    _ => Ok(vec![term.renamed(&[], &[])]),
                };
            }
        };
        if let Some(terms) = (wrap == Wrap::Plain && self.journal.is_some()).then(|| self.as_written(body)).flatten() {
            return Ok(terms);
        }
        let inner = self.sum(
            body,
            match wrap {
                Wrap::Conjugate => wanted.conjugate(),
                Wrap::Component(component) => Orders::only(component.order()),
                Wrap::Plain => wanted,
                Wrap::Series(_) => Orders::ALL,
            },
        )?;
        let before = self.journal.is_some().then(|| inner.clone());
        let (identity, sum) = match wrap {
            Wrap::Plain => return Ok(inner.into_terms()),
            Wrap::Conjugate => (
                Identity::Conjugation,
                reduce_each(inner.terms().len(), self.budget, |n| [conjugate(&inner.terms()[n])])?,
            ),
            Wrap::Component(component) => (Identity::Component, inner.component(component.order())),
            Wrap::Series(series) => (Identity::Series, super::series::function(series, inner, self.budget)?),
        };
        if let Some((journal, before)) = self.journal.as_mut().zip(before) {
            journal.operation(identity, before.terms(), |body| vec![Item::bracket(wrap, body)], &sum, &[]);
        }
        Ok(sum.into_terms())
    }

    fn composite(&self, name: Name, barred: bool, item: &Item) -> Result<Vec<Term>> {
        let value = match self.scope.meaning(name) {
            Some(Meaning::Superfield(multiplet)) => {
                Cow::Owned((self.library)(Template::Superfield(multiplet.kind))?.for_multiplet(&multiplet, None))
            }
            Some(Meaning::SuperStrength(multiplet)) => {
                Cow::Owned((self.library)(Template::SuperStrength)?.for_multiplet(&multiplet, None))
            }
            _ => Cow::Borrowed(&**self.values.get(&name).ok_or_else(|| self.scope.unknown(name, item.place))?),
        };
        self.budget.spend(value.terms.iter().map(|term| self.budget.cost(term)).sum::<Result<u64>>()?)?;
        let value = if barred { Cow::Owned(value.conjugate()) } else { value };
        Ok(value.with_indices(&item.indices, self.journal.is_some()))
    }

    fn power(&mut self, base: Vec<Term>, power: i32, wanted: Orders) -> Result<Vec<Term>> {
        if power == 1 {
            return Ok(base);
        }
        let result = super::series::power(&base, power, wanted, self.budget)?;
        if let Some(journal) = self.journal.as_mut().filter(|_| wanted == Orders::ALL) {
            journal.operation(
                Identity::Power,
                &base,
                |body| vec![Item { power, ..Item::bracket(Wrap::Plain, body) }],
                &result,
                &[],
            );
        }
        Ok(result.into_terms())
    }
}
