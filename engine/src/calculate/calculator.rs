//! The engine's front door.

use super::derivation::{Classified, Derivation, Journal, classify};
use super::evaluate::Evaluator;
use super::library::lookup;
use super::reduced::Reduced;
use super::value::Value;
use crate::error::{Error, Result};
use crate::formula::{
    Defined, Expr, Formula, Item, Meaning, MultipletKind, Node, Product, Relation, Scope, Statement, Wrap,
};
use crate::reduce::{Budget, Modulo, Simplified, Sum, simplify};
use crate::superspace::current;
use crate::term::{Field, Height, Index, IndexKind, Name, Orders, Term};
use std::collections::HashMap;
use std::sync::Arc;

/// Holds the declarations and definitions made so far, and answers questions about expressions that use them.
#[derive(Clone, Debug, Default)]
pub struct Calculator {
    scope: Scope,
    values: HashMap<Name, Arc<Value>>,
    /// The latest value that each name was given, also before a restart, and what it was made from.
    memory: HashMap<Name, (Arc<Recipe>, Arc<Value>)>,
}

/// All that the value of a definition depends on.
#[derive(Debug)]
struct Recipe {
    formula: Formula,
    ingredients: Vec<(Option<Meaning>, Option<Arc<Value>>)>,
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        let key = |(meaning, value): &(Option<Meaning>, Option<Arc<Value>>)| {
            (meaning.clone(), value.as_ref().map(Arc::as_ptr))
        };
        self.formula == other.formula && self.ingredients.iter().map(key).eq(other.ingredients.iter().map(key))
    }
}

/// Whether a relation is true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    pub holds: bool,
    /// Left side minus right side; up to total derivatives for `\simeq` and `\not\simeq`.
    pub difference: Reduced,
}

/// X = `remainder` + ∂_m `current`^m. X is a total derivative exactly if the remainder is zero.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Divergence {
    pub remainder: Reduced,
    pub current: Reduced,
    /// The current's own free index.
    pub index: Index,
}

impl Divergence {
    /// What to bear in mind if this remainder of a variation couples a vector multiplet to a chiral one.
    pub fn gauge_caveat(&self) -> Option<&'static str> {
        let holds = |term: &Term, kind: MultipletKind| {
            let mut meanings = term.symbols().filter_map(|symbol| self.remainder.scope().meaning(symbol.name()));
            meanings.any(|meaning| matches!(meaning, Meaning::Field(_, Some(multiplet)) if multiplet.kind == kind))
        };
        let couples = |term: &Term| holds(term, MultipletKind::Vector) && holds(term, MultipletKind::Chiral);
        self.remainder.sum.terms().iter().any(couples).then_some(
            "Matter is varied as if neutral. If it is charged, Wess-Zumino gauge adds a gauge transformation \
             that may cancel this; the example \"SQED with matter\" shows how.",
        )
    }
}

/// Which terms of an expression feed which terms of its result.
#[derive(Clone, Debug)]
pub struct Origins(Vec<Sum>);

impl Origins {
    /// The terms of the expression that gave diagrams with the fields and derivatives of this term of the result.
    pub fn of(&self, result: &Reduced, number: usize) -> Vec<usize> {
        let feeds = |sum: &Sum, term: &Term| sum.terms().binary_search_by(|other| other.cmp_content(term)).is_ok();
        (0..self.0.len())
            .filter(|&at| result.sum.terms().get(number).is_some_and(|term| feeds(&self.0[at], term)))
            .collect()
    }
}

impl Calculator {
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub(super) fn evaluator<'a>(&'a self, budget: &'a Budget) -> Evaluator<'a> {
        Evaluator::new(&self.scope, &self.values, lookup, budget)
    }

    pub(super) fn value(&self, expr: &Expr, budget: &Budget) -> Result<Sum> {
        self.scope.validate([expr])?;
        budget.restart();
        self.evaluator(budget).sum(expr, Orders::ALL)
    }

    /// Checks a statement and takes in what it declares or defines. After an error nothing has changed.
    pub fn admit(&mut self, statement: &Statement, budget: &Budget) -> Result<()> {
        if let Statement::Formula(formula) = statement {
            self.scope.faults(formula).into_iter().next().map_or(Ok(()), Err)?;
        }
        for (name, meaning) in self.scope.new_names(statement)? {
            self.keeps_values_readable(name, &meaning).map_err(|error| error.at(statement.place()))?;
        }
        if let Statement::Formula(formula) = statement
            && let Some(defined) = &formula.defines
        {
            let value = self.define(defined, formula, budget)?;
            self.values.insert(defined.name, value);
        }
        self.scope.admit(statement)
    }

    fn define(&mut self, defined: &Defined, formula: &Formula, budget: &Budget) -> Result<Arc<Value>> {
        // A variation depends on the multiplets of fields that are not named, so every declaration is an ingredient.
        let declared = self.scope.own_names().filter(|name| !self.values.contains_key(name));
        let ingredient = |name| (self.scope.meaning(name), self.values.get(&name).cloned());
        let recipe = Recipe {
            formula: formula.clone(),
            ingredients: formula.first.names().into_iter().chain(declared).map(ingredient).collect(),
        };
        if let Some((_, value)) = self.memory.get(&defined.name).filter(|(known, _)| **known == recipe) {
            return Ok(value.clone());
        }
        let terms = self.value(&formula.first, budget)?.into_terms();
        if terms.iter().flat_map(Term::symbols).any(|symbol| symbol.name() == defined.name) {
            return Err(Error::input(
                defined.place,
                format!("{} is defined in terms of itself", defined.name),
                "choose another letter",
            ));
        }
        let written = self.evaluator(budget).as_written(&formula.first);
        let value = Arc::new(Value { indices: defined.indices.clone(), terms, written });
        self.memory.insert(defined.name, (Arc::new(recipe), value.clone()));
        Ok(value)
    }

    /// Forgets all declarations and definitions. A definition that is admitted again unchanged, on top of
    /// unchanged ones, is not calculated again.
    pub fn restart(&mut self) {
        self.scope = Scope::default();
        self.values.clear();
    }

    /// A field that an earlier definition holds must keep its meaning, or that value would be printed wrongly.
    fn keeps_values_readable(&self, name: Name, new: &Meaning) -> Result<()> {
        let Some(Meaning::Field(old, _)) = self.scope.meaning(name) else { return Ok(()) };
        let holds = |value: &Arc<Value>| {
            value.terms.iter().flat_map(Term::symbols).any(|symbol| symbol.name().letter == name.letter)
        };
        let same = matches!(new, Meaning::Field(field, _) if Field { dimension: old.dimension, ..*field } == old);
        if !same && self.values.values().any(holds) {
            return Err(Error::unplaced(
                format!("an earlier definition uses {name} in its old meaning"),
                "move this line above that definition",
            ));
        }
        Ok(())
    }

    pub fn reduce(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<Reduced> {
        let simplified = simplify(self.value(expr, budget)?, modulo, false, budget)?;
        Ok(Reduced::new(simplified, expr.free_indices(), &self.scope))
    }

    /// The same result as [`Self::reduce`], with the steps that lead to it.
    pub fn derive(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<(Derivation, Reduced)> {
        self.scope.validate([expr])?;
        budget.restart();
        let mut evaluator = Evaluator { journal: Some(Journal::new(expr.free_indices())), ..self.evaluator(budget) };
        let simplified = simplify(evaluator.sum(expr, Orders::ALL)?, modulo, true, budget)?;
        let mut journal = evaluator.journal.unwrap_or_else(|| Journal::new(Vec::new()));
        simplified.changes.iter().for_each(|(identity, before, after)| journal.equation(*identity, before, after));
        Ok((journal.derivation, Reduced::new(simplified, expr.free_indices(), &self.scope)))
    }

    /// Fails with [`ErrorKind::Limit`](crate::ErrorKind::Limit) where it cannot be sure.
    pub fn check(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<Verdict> {
        self.scope.validate([left, right])?;
        let modulo = if matches!(relation, Relation::Equal | Relation::Unequal) {
            Modulo::Nothing
        } else {
            Modulo::TotalDerivatives
        };
        let difference = decide(self.value(left, budget)?.minus(self.value(right, budget)?), modulo, budget)?;
        let holds = difference.sum.is_zero() == matches!(relation, Relation::Equal | Relation::Equivalent);
        let free = Some(left.free_indices()).filter(|free| !free.is_empty()).unwrap_or_else(|| right.free_indices());
        Ok(Verdict { holds, difference: Reduced::new(difference, free, &self.scope) })
    }

    /// Splits an expression into a total derivative and the simplest rest.
    pub fn divergence(&self, expr: &Expr, budget: &Budget) -> Result<Divergence> {
        self.split(self.value(expr, budget)?, expr.free_indices(), budget)
    }

    /// The same for δ_ξ of an expression, which is invariant if no remainder is left. Returns the name used for ξ too.
    pub fn invariance(&self, expr: &Expr, budget: &Budget) -> Result<(Name, Divergence)> {
        let value = self.value(expr, budget)?;
        let candidates = ['ξ', 'ζ']
            .map(Name::of)
            .into_iter()
            .chain((1..=u16::MAX).map(|n| Name { label: Some(n), ..Name::of('ξ') }));
        let mut unused = candidates.filter(|&name| self.scope.is_parameter(name));
        let parameter =
            unused.find(|&name| !value.terms().iter().flat_map(Term::symbols).any(|symbol| symbol.name() == name));
        let parameter = parameter.ok_or_else(|| {
            Error::unplaced("no constant spinor is left for the variation", r"leave \xi a constant spinor")
        })?;
        let varied = self.evaluator(budget).variation(value.terms(), parameter)?;
        Ok((parameter, self.split(varied, expr.free_indices(), budget)?))
    }

    fn split(&self, sum: Sum, free: Vec<Index>, budget: &Budget) -> Result<Divergence> {
        let whole = simplify(sum, Modulo::Nothing, false, budget)?.sum;
        let remainder = decide(whole.clone(), Modulo::TotalDerivatives, budget)?;
        let index = Index::unused(IndexKind::Vector, Height::Upper, &free);
        let current =
            simplify(current(&whole.minus(remainder.sum.clone()), index, budget)?, Modulo::Nothing, false, budget)?;
        let with_index = free.iter().copied().chain([index]).collect();
        Ok(Divergence {
            remainder: Reduced::new(remainder, free, &self.scope),
            current: Reduced::new(current, with_index, &self.scope),
            index,
        })
    }

    /// The graph indices of each term as it is written. A term `[X]_D` gives the terms of X of that order.
    pub fn classify(&self, expr: &Expr, budget: &Budget) -> Result<Vec<Classified>> {
        self.scope.validate([expr])?;
        budget.restart();
        let mut all = Vec::new();
        for (origin, product) in expr.terms.iter().enumerate().filter(|(_, product)| !product.coefficient.is_zero()) {
            let (products, wanted): (&[Product], _) = match &product.items[..] {
                [Item { node: Node::Bracket(Wrap::Component(component), body), power: 1, .. }] => {
                    (&body.terms, Some(component.order()))
                }
                _ => (std::slice::from_ref(product), None),
            };
            for inner in products {
                let mut evaluator = Evaluator { journal: Some(Journal::new(Vec::new())), ..self.evaluator(budget) };
                let mut operands = evaluator.operands(inner, Orders::ALL)?;
                operands.extend(wanted.map(|_| vec![Term::number(product.coefficient.clone())]));
                let found = classify(origin, &operands, &expr.free_indices(), &self.scope, budget)
                    .map_err(|error| error.at(inner.place))?;
                let seen = |term: &Classified| {
                    wanted.is_none_or(|order| {
                        (order.theta, order.theta_bar) == (term.written.theta, term.written.theta_bar)
                    })
                };
                all.extend(found.into_iter().filter(seen));
            }
        }
        Ok(all)
    }

    pub fn origins(&self, expr: &Expr, budget: &Budget) -> Result<Origins> {
        expr.terms.iter().map(|term| self.value(&term.clone().into(), budget)).collect::<Result<_>>().map(Origins)
    }
}

/// Simplifies far enough to know whether the sum is zero.
pub(super) fn decide(sum: Sum, modulo: Modulo, budget: &Budget) -> Result<Simplified> {
    let simplified = simplify(sum, modulo, false, budget)?;
    if !simplified.decided {
        return Err(Error::limit(format!(
            "whether this is zero cannot be told within the limit of {} evaluations",
            budget.limits.evaluations
        )));
    }
    Ok(simplified)
}
