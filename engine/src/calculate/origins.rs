//! Which parts of an expression feed which terms of its result.

use super::calculator::Calculator;
use crate::error::{Place, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Expr, Product};
use crate::reduce::{Budget, Sum};
use crate::results::Reduced;
use crate::term::{Orders, Origin, Term};

/// Which parts of an expression feed which terms of its result.
#[derive(Clone, Debug)]
pub struct Origins(Vec<Vec<Tracked>>);

/// The value of one term of the expression, in which the items at these places are tracked.
#[derive(Clone, Debug)]
struct Tracked {
    places: Vec<Place>,
    value: Sum,
}

impl Tracked {
    /// Its diagrams with the fields and derivatives of this term.
    fn like<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        let first = self.value.terms().partition_point(|other| other.cmp_content(term).is_lt());
        self.value.terms()[first..].iter().take_while(|other| other.cmp_content(term).is_eq())
    }
}

impl Origins {
    /// The terms of the expression that gave diagrams with the fields and derivatives of this term of the result.
    pub fn of(&self, result: &Reduced, number: usize) -> Vec<usize> {
        let Some(term) = result.components().and_then(|own| own.sum.terms().get(number)) else { return Vec::new() };
        (0..self.0.len()).filter(|&at| self.0[at].iter().any(|tracked| tracked.like(term).next().is_some())).collect()
    }

    /// The places of the fields, vertices and operators that those diagrams were made of.
    pub fn places(&self, result: &Reduced, number: usize) -> Vec<Place> {
        let Some(term) = result.components().and_then(|own| own.sum.terms().get(number)) else { return Vec::new() };
        let mut places = Vec::new();
        for tracked in self.0.iter().flatten() {
            let origin = tracked.like(term).fold(Origin::NONE, |all, source| all.with(source.origin));
            places.extend(origin.items().map(|item| tracked.places[item]));
        }
        places
    }
}

impl Calculator {
    /// Evaluates each term of the expression by itself, and follows its items through the calculation.
    pub fn origins(&self, expr: &Expr, budget: &Budget) -> Result<Origins> {
        expr.terms.iter().map(|term| self.track(term, budget)).collect::<Result<_>>().map(Origins)
    }

    fn track(&self, term: &Product, budget: &Budget) -> Result<Vec<Tracked>> {
        let expr = Expr::from(term.clone()).without_remainders();

        self.scope.validate([&expr])?;
        budget.restart();

        let atoms = expr.all_items().into_iter().filter(|item| item.as_atom().is_some());
        let places: Vec<Place> = atoms.map(|item| item.place).collect();
        let windows: Vec<&[Place]> = if places.is_empty() { vec![&[]] } else { places.chunks(Origin::SIZE).collect() };

        let mut all = Vec::new();
        for window in windows {
            let value = Evaluator { tracked: window, ..self.evaluator(budget) }.sum(&expr, Orders::ALL)?;
            all.push(Tracked { places: window.to_vec(), value });
        }
        Ok(all)
    }
}
