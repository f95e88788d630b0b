//! Multiplies an expression out, down to a sum of canonical terms.

use super::journal::Journal;
use super::source::Source;
use super::value::Value;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Expr, Item, Node, Product, Scope, Wrap};
use crate::gauge::Gauge;
use crate::reduce::{Budget, Sum, multiply, reduce};
use crate::rules::Identity;
use crate::simplify::FixedSizes;
use crate::term::{Coefficient, Factor, Head, Height, Index, Indices, Name, Orders, Origin};
use crate::term::{Slots, Space, Spin, Symbol, Symmetry, Term};
use std::collections::HashMap;
use std::sync::Arc;

/// Evaluates expressions that have no [faults](Scope::faults).
pub(crate) struct Evaluator<'a> {
    pub scope: &'a Scope,
    pub values: &'a HashMap<Name, Arc<Value>>,
    pub budget: &'a Budget,
    /// With a journal, operands keep the form that they were written in, and each step is recorded.
    pub journal: Option<Journal>,
    /// The places of the items that terms note in their [`Origin`].
    pub tracked: &'a [Place],
    /// What substitutions such as N → 3 have said of the indices that they left.
    pub fixed_sizes: FixedSizes,
    /// Of the auxiliary fields that were integrated out, so that a potential can be written as their squares.
    pub sources: Vec<Source>,
    /// Whether the free massless field equations count as zero in a result.
    pub uses_equations: bool,
}

/// A journal writes a power up to this out as a product, so that its steps can be followed.
const LONGEST_WRITTEN_POWER: i32 = 8;

impl<'a> Evaluator<'a> {
    pub fn new(scope: &'a Scope, values: &'a HashMap<Name, Arc<Value>>, budget: &'a Budget) -> Self {
        Evaluator {
            scope,
            values,
            budget,
            journal: None,
            tracked: &[],
            fixed_sizes: FixedSizes::new(),
            sources: Vec::new(),
            uses_equations: false,
        }
    }

    pub fn gauge(&self) -> Gauge<'a> {
        Gauge { scope: self.scope, budget: self.budget }
    }

    /// The whole value of an expression, or its first fault. It has the whole budget.
    pub fn value(&mut self, expr: &Expr) -> Result<Sum> {
        self.scope.validate([expr])?;
        self.budget.restart();
        self.sum(expr, Orders::ALL)
    }

    /// The value of `expr`, right in the `wanted` orders of θ; terms of other orders may be missing.
    pub fn sum(&mut self, expr: &Expr, wanted: Orders) -> Result<Sum> {
        self.sum_except(expr, wanted, |_, _| Ok(false))
    }

    /// The same without the products that `takes` deals with itself.
    pub(super) fn sum_except(
        &mut self,
        expr: &Expr,
        wanted: Orders,
        mut takes: impl FnMut(&mut Self, &Product) -> Result<bool>,
    ) -> Result<Sum> {
        let mut sums = Vec::new();
        // Products without a sum in them are reduced together.
        let mut plain = Vec::new();
        let mut held = 0;

        for product in expr.nonzero_terms() {
            let placed = |error: Error| error.at(product.place);
            if takes(self, product).map_err(placed)? {
                continue;
            }
            let mut operands = self.operands(product, wanted.less(Orders::ALL)).map_err(placed)?;
            if self.journal.is_none() && operands.len() == 1 && operands[0].len() == 1 {
                plain.append(&mut operands[0]);
                continue;
            }

            let sum = self.multiply(product, operands, wanted).map_err(placed)?;
            held += sum.terms().len();
            self.budget.hold(held).map_err(placed)?;
            sums.push(sum);
        }

        if let Some(first) = expr.terms.first() {
            sums.push(reduce(&plain, self.budget).map_err(|error| error.at(first.place))?);
        }
        match &mut self.journal {
            Some(journal) => journal.total(sums, self.budget),
            None => Ok(Sum::total(sums)),
        }
    }

    fn multiply(&mut self, product: &Product, mut operands: Vec<Vec<Term>>, wanted: Orders) -> Result<Sum> {
        if let Some(journal) = &mut self.journal {
            return journal.multiply(&operands, wanted, self.budget);
        }

        // The value of a lone bracket is reduced already.
        let is_lone_bracket =
            product.groups().count() == 1 && product.items.iter().any(|item| item.as_atom().is_none());
        if is_lone_bracket && let Some(terms) = operands.pop() {
            let coefficient = self.coefficient(product);
            let sum = Sum::sorted(terms).scaled(&coefficient);
            if coefficient != Coefficient::ONE {
                self.budget.charge(sum.terms())?;
            }
            return Ok(sum);
        }
        multiply(&operands.iter().map(Vec::as_slice).collect::<Vec<_>>(), wanted, self.budget)
    }

    /// In the engine's conventions.
    pub(super) fn coefficient(&self, product: &Product) -> Coefficient {
        &product.coefficient * &self.scope.conventions().weight(&product.items)
    }

    /// The terms of a sum of plain products, untouched by any rule.
    pub fn as_written(&self, expr: &Expr) -> Option<Vec<Term>> {
        expr.nonzero_terms().map(|product| self.plain_product(product)).collect()
    }

    pub fn plain_product(&self, product: &Product) -> Option<Term> {
        let mut term = Term::number(self.coefficient(product));
        for group in product.groups() {
            if !self.append(&mut term, group) {
                return None;
            }
        }
        term.sum_repeated();
        Some(term)
    }

    /// The sums whose product this is. Neighbouring plain factors make one operand.
    pub fn operands(&mut self, product: &Product, wanted: Orders) -> Result<Vec<Vec<Term>>> {
        let flush = |run: &mut Term, operands: &mut Vec<Vec<Term>>| {
            if *run != Term::one() {
                run.sum_repeated();
                operands.push(vec![std::mem::replace(run, Term::one())]);
            }
        };

        let mut operands = Vec::new();
        let mut run = Term::number(self.coefficient(product));
        for group in product.groups() {
            self.budget.poll()?;
            if self.append(&mut run, group) {
                continue;
            }
            flush(&mut run, &mut operands);

            // The 𝒟 of a sigma model is a short way to write a sum.
            let written_out;
            let (item, operators) = match group {
                [outer @ .., nabla, field] if nabla.as_atom() == Some(Atom::KahlerNabla) => {
                    written_out =
                        Item::bracket(Wrap::Plain, self.scope.with_connection(nabla.indices[0], field)).at(field.place);
                    (&written_out, outer)
                }
                [operators @ .., item] => (item, operators),
                [] => unreachable!("a group is never empty"),
            };
            let placed = |error: Error| error.at(item.place);
            let wanted =
                if operators.is_empty() && (item.power >= 0 || self.journal.is_none()) { wanted } else { Orders::ALL };
            let base = self.base(item, wanted).map_err(placed)?;
            if self.journal.is_some() && operators.is_empty() && (0..=LONGEST_WRITTEN_POWER).contains(&item.power) {
                operands.extend(std::iter::repeat_n(base, item.power as usize));
                continue;
            }

            let mut terms = self.power(base, item.power, wanted).map_err(placed)?;
            for operator in operators.iter().rev() {
                terms = self.operate(operator, terms).map_err(|error| error.at(operator.place))?.into_terms();
            }
            if !self.tracked.is_empty() {
                let origin = self.origin(group);
                for term in &mut terms {
                    term.origin = term.origin.with(origin);
                }
            }
            operands.push(terms);
        }
        flush(&mut run, &mut operands);
        Ok(operands)
    }

    fn origin(&self, group: &[Item]) -> Origin {
        let mut origin = Origin::NONE;
        for (number, place) in self.tracked.iter().enumerate() {
            if group.iter().any(|item| item.place == *place && item.as_atom().is_some()) {
                origin = origin.with(Origin::only(number));
            }
        }
        origin
    }

    /// Multiplies `term` by an invariant, or by a field under ∂ and □. Returns false for anything else.
    fn append(&self, term: &mut Term, group: &[Item]) -> bool {
        let Some((item, operators)) = group.split_last() else { unreachable!("a group is never empty") };
        let Some(mut factor) = self.factor(item) else { return false };

        if item.power != 1 {
            let Some(symbol) = factor.head.symbol().filter(|symbol| !symbol.anticommutes()) else { return false };
            if !operators.is_empty() {
                return false;
            }
            term.raise(symbol, item.power);
        } else {
            for (count, operator) in operators.iter().enumerate() {
                match operator.as_atom().filter(|_| factor.varies()) {
                    Some(Atom::Partial) => factor.indices.push(operator.indices[0].levelled()),
                    Some(Atom::Box) => {
                        factor.indices.extend([Index::summed(Space::Vector, term.next_serial() + count); 2])
                    }
                    Some(_) | None => return false,
                }
            }
            // A wire with its second index raised is −δ or −ε.
            term.coefficient.negate_if(factor.head == Head::Wire && factor.indices[1].height() == Height::Upper);
            term.push(factor);
        }

        term.origin = term.origin.with(self.origin(group));
        true
    }

    /// The item without its power, if that is one factor.
    pub fn factor(&self, item: &Item) -> Option<Factor> {
        let indices: Indices = item.indices.iter().map(|index| index.levelled()).collect();
        let head = match item.as_atom()? {
            Atom::Symbol { name, .. }
                if indices.iter().any(|index| !index.is_internal()) && self.scope.carrying(name).is_some() =>
            {
                return None;
            }
            Atom::Symbol { name, barred } => return self.field(self.scope.resolve(name, &indices), barred, indices),
            Atom::Delta => Factor::diagonal(&indices).head,
            // The ε with three adjoint indices is the f of SU(2).
            Atom::InternalEpsilon if matches!(indices[0].space(), Space::Adjoint(_)) => Head::Structure,
            other => other.head()?,
        };
        Some(Factor { head, indices })
    }

    /// `None` for a superfield, a definition and a non-abelian field strength.
    pub fn field(&self, name: Name, barred: bool, mut indices: Indices) -> Option<Factor> {
        let field = self.scope.field(name)?;
        let symbol = Symbol::new(name, field).conjugate_if(barred);

        let mut slots = Slots::NONE;
        if indices.iter().any(|index| index.is_internal()) {
            indices.sort_by_key(|index| index.space());
            let spaces: Vec<Space> =
                indices.iter().filter(|index| index.is_internal()).map(|index| index.space()).collect();
            slots = Slots::new(&spaces, self.scope.representation(name).symmetry);
        }
        let own = indices.len() - slots.len();
        if barred && slots.symmetry == Symmetry::Hermitian {
            indices.swap(own, own + 1);
        }

        let head = match field.spin {
            Spin::Scalar => Head::Scalar(symbol, slots),
            Spin::Spinor => Head::Spinor(symbol, slots),
            Spin::Vector if own == 1 => Head::Vector(symbol, slots),
            Spin::Vector if self.scope.gauging_of(name).is_some_and(|gauging| gauging.group().is_some()) => {
                return None;
            }
            Spin::Vector => Head::Curl(symbol, slots),
        };
        Some(Factor { head, indices })
    }

    /// The terms of an item, before its power and its operators.
    fn base(&mut self, item: &Item, wanted: Orders) -> Result<Vec<Term>> {
        let mut term = Term::one();
        match &item.node {
            Node::Bracket(wrap, body) => self.bracket(*wrap, body, wanted),
            Node::Atom(_) if self.append(&mut term, &[Item { power: 1, ..item.clone() }]) => {
                term.sum_repeated();
                Ok(vec![term])
            }
            Node::Atom(Atom::Symbol { name, barred }) => {
                if let Some(defined) = self.values.get(name) {
                    self.fixed_sizes.extend(&defined.fixed_sizes);
                    if self.sources.is_empty() {
                        self.sources = defined.sources.clone();
                    }
                }
                self.composite(*name, *barred, &item.indices)
            }
            Node::Atom(Atom::Function(function)) => self.function(*function, &item.indices, wanted),
            Node::Atom(operator) => unreachable!("{operator:?} with nothing to act on is a fault"),
        }
    }

    fn power(&mut self, base: Vec<Term>, power: i32, wanted: Orders) -> Result<Vec<Term>> {
        if power == 1 {
            return Ok(base);
        }
        let result = super::series::power(&base, power, wanted, self.budget)?;
        if let Some(journal) = &mut self.journal
            && wanted == Orders::ALL
        {
            let raised = |body| vec![Item { power, ..Item::bracket(Wrap::Plain, body) }];
            journal.operation(Identity::Power, &base, raised, &result, &[]);
        }
        Ok(result.into_terms())
    }
}
