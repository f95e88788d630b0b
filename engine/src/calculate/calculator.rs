//! The engine's front door.

use super::form::Form;
use super::recipe::Recipe;
use crate::error::{Error, Result};
use crate::evaluate::{Classified, Derivation, Evaluator, Journal, Value, classify};
use crate::formula::{
    Declared, Derivatives, Expr, Formula, Item, Meaning, Node, Product, Relation, Scope, Statement, Wrap,
};
use crate::reduce::{Budget, Sum};
use crate::results::{Components, Finished, Reduced, Reduction, Sliced};
use crate::rules::Identity;
use crate::simplify::Modulo;
use crate::term::{Name, Orders, Term};
use std::collections::HashMap;
use std::sync::Arc;

/// Holds the declarations and definitions made so far, and answers questions about expressions that use them.
#[derive(Clone, Debug, Default)]
pub struct Calculator {
    pub(crate) scope: Scope,
    pub(crate) values: HashMap<Name, Arc<Value>>,
    /// The declarations and definitions, in order.
    pub(crate) admitted: Vec<Arc<Statement>>,
    /// The `convention :` lines since the last named set, each with the scope that it was written in.
    pub(super) convention_lines: Vec<(Scope, Declared)>,
    /// The latest value that each name was given, also before a restart, and what it was made from.
    pub(super) memory: HashMap<Name, (Arc<Recipe>, Arc<Value>)>,
    pub(crate) is_on_shell: bool,
    /// The form that moves by hand keep to.
    pub(crate) form: Form,
}

/// Whether a relation is true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether it is.
    pub holds: bool,
    /// Left side minus right side; up to total derivatives for `\simeq` and `\not\simeq`.
    pub difference: Reduced,
}

impl Calculator {
    /// The names and conventions in force.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub(crate) fn with_scope(scope: Scope) -> Self {
        Calculator { scope, ..Calculator::default() }
    }

    pub(crate) fn evaluator<'a>(&'a self, budget: &'a Budget) -> Evaluator<'a> {
        Evaluator { uses_equations: self.is_on_shell, ..Evaluator::new(&self.scope, &self.values, budget) }
    }

    /// From now on, [`Self::reduce`] and [`Self::check`] use the free massless field equations, or do not.
    pub fn set_on_shell(&mut self, is_on_shell: bool) {
        self.is_on_shell = is_on_shell;
    }

    /// From now on, moves and suggestions keep to this form.
    #[doc(hidden)]
    pub fn set_form(&mut self, form: Form) {
        self.form = form;
    }

    pub(crate) fn value(&self, expr: &Expr, budget: &Budget) -> Result<Sum> {
        self.evaluator(budget).value(expr)
    }

    /// Checks a statement and takes in what it declares or defines. After an error nothing has changed.
    pub fn admit(&mut self, statement: &Statement, budget: &Budget) -> Result<()> {
        let placed = |error: Error| error.at(statement.place());
        if let Statement::Formula(formula) = statement
            && let Some(fault) = self.scope.faults(formula).into_iter().next()
        {
            return Err(fault);
        }
        // The new scope is made aside, so that a later refusal leaves this calculator as it was.
        let mut scope = self.scope.clone();
        scope.admit(statement)?;

        match statement {
            Statement::Formula(Formula { defines: None, .. }) => {
                self.scope = scope;
                return Ok(());
            }
            Statement::Formula(formula @ Formula { defines: Some(defined), .. }) => {
                self.keeps_values_readable(&scope).map_err(placed)?;
                let value = self.define(defined, formula, budget)?;
                self.values.insert(defined.name, value);
            }
            Statement::Declaration(declaration) => {
                self.keeps_values_readable(&scope).map_err(placed)?;
                let line = (self.scope.clone(), declaration.declared.clone());
                match &declaration.declared {
                    Declared::Convention(equation, _) => {
                        scope.set_conventions(self.conventions_for(equation, budget).map_err(placed)?);
                        self.convention_lines.push(line);
                    }
                    Declared::Option(choice, _) => {
                        self.allow_normalisation(*choice, *scope.conventions(), budget).map_err(placed)?;
                        self.convention_lines.push(line);
                    }
                    Declared::Conventions(_) => self.convention_lines.clear(),
                    Declared::Letters(_) | Declared::Indices(..) | Declared::Fields(..) => {}
                    Declared::Superfield(..) | Declared::Function(..) => {}
                }
                // A declaration may have taken the name of a definition.
                self.values.retain(|&name, _| matches!(scope.meaning(name), Some(Meaning::Definition { .. })));
            }
        }
        self.scope = scope;
        self.admitted.push(Arc::new(statement.clone()));
        Ok(())
    }

    /// Forgets all declarations and definitions. A definition that is admitted again unchanged, on top of
    /// unchanged ones, is not calculated again.
    pub fn restart(&mut self) {
        self.scope = Scope::default();
        self.values.clear();
        self.admitted.clear();
        self.convention_lines.clear();
    }

    /// What counts as zero in this expression if `asked` is: under an integral over x, total derivatives do.
    pub fn modulo(&self, expr: &Expr, asked: Modulo) -> Modulo {
        if self.scope.is_integrated(expr) { Modulo::TotalDerivatives } else { asked }
    }

    /// The value of an expression, in independent terms.
    pub fn reduce(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<Reduced> {
        let (mut evaluator, remainders) = (self.evaluator(budget), expr.remainders());
        if remainders.is_empty() {
            let value = evaluator.value(expr)?;
            return Ok(self.finished(evaluator, value, expr, modulo)?.into());
        }

        self.scope.validate([expr])?;
        let series = expr.without_remainders();
        let value = evaluator.value(&series)?;
        let value = evaluator.truncated(value, &remainders)?;
        Ok(Reduced::of_series(self.finished(evaluator, value, &series, modulo)?, remainders))
    }

    /// The same for a result that is only to be written. A long one is then never held whole.
    #[doc(hidden)]
    pub fn reduce_for_writing(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<Reduction> {
        if !expr.remainders().is_empty() {
            return Ok(Reduction::Whole(self.reduce(expr, modulo, budget)?));
        }

        let mut evaluator = self.evaluator(budget);
        let value = evaluator.unfinished_value(expr)?;
        if evaluator.is_sliced(&value, self.modulo(expr, modulo)) {
            return Ok(Reduction::Sliced(Sliced::new(value, expr.free_indices(), self.scope.following(expr), budget)?));
        }
        Ok(Reduction::Whole(self.finished(evaluator, value.total(budget)?, expr, modulo)?.into()))
    }

    fn finished(&self, mut evaluator: Evaluator, value: Sum, expr: &Expr, modulo: Modulo) -> Result<Components> {
        let (free, modulo) = (expr.free_indices(), self.modulo(expr, modulo));
        let finished = evaluator.finish(value, modulo, &free)?;
        let exact = Components::new(finished, free, &self.scope.following(expr));

        Ok(Components { modulo, sources: evaluator.sources, ..exact })
    }

    /// The same result as [`Self::reduce`], with the steps that lead to it.
    pub fn derive(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<(Derivation, Reduced)> {
        self.scope.validate([expr])?;
        budget.restart();
        let (scope, free, modulo) = (self.scope.following(expr), expr.free_indices(), self.modulo(expr, modulo));

        if !expr.remainders().is_empty() {
            let (mut journal, result) = (Journal::new(&scope, free), self.reduce(expr, modulo, budget)?);
            journal.push(Identity::Truncation, expr.clone(), result.expr());
            return Ok((journal.derivation, result));
        }

        let mut evaluator = Evaluator { journal: Some(Journal::new(&scope, free.clone())), ..self.evaluator(budget) };
        let value = evaluator.sum(expr, Orders::ALL)?;
        let Some(mut journal) = evaluator.journal.take() else { unreachable!("an evaluator keeps its journal") };

        // The form with ∇ is found order by order in the potential. No one would follow that, so it is one step.
        if self.scope.is_gauged() || self.is_on_shell {
            let finished = evaluator.finish(value.clone(), modulo, &free)?;
            if finished.derivatives == Derivatives::Covariant || self.is_on_shell {
                let result = Reduced::new(finished, free, &scope);
                let identity = match modulo {
                    _ if self.is_on_shell => Identity::OnShell,
                    Modulo::Nothing => Identity::GaugeDerivative,
                    Modulo::TotalDerivatives => Identity::ByParts,
                };
                journal.push(identity, journal.show(value.terms()), result.expr());
                return Ok((journal.derivation, result));
            }
        }

        let simplified = evaluator.plain(value, modulo, true)?;
        for change in &simplified.changes {
            journal.equation(change.identity, &change.before, &change.after);
        }
        Ok((journal.derivation, Reduced::new(Finished { simplified, derivatives: Derivatives::Partial }, free, &scope)))
    }

    /// That two sides are equal is proved, and that they differ is witnessed at a point. Where neither can be done, it
    /// fails with [`ErrorKind::Limit`](crate::ErrorKind::Limit) and the reason.
    pub fn check(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<Verdict> {
        let mut evaluator = self.evaluator(budget);
        let (difference, modulo) = evaluator.difference(left, relation, right)?;
        // A side that is 0 has no indices.
        let mut free = left.free_indices();
        if free.is_empty() {
            free = right.free_indices();
        }

        let finished = evaluator.decide(difference, modulo, &free)?;
        let holds = finished.simplified.sum.is_zero() == relation.equates();
        Ok(Verdict { holds, difference: Reduced::new(finished, free, &self.scope.following(right).following(left)) })
    }

    /// Whether left minus right counts as zero in this relation.
    pub(crate) fn sides_agree(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<bool> {
        let mut evaluator = self.evaluator(budget);
        let (difference, modulo) = evaluator.difference(left, relation, right)?;
        evaluator.vanishes(difference, modulo)
    }

    /// The graph indices of each term as it is written. A term `[X]_D` gives the terms of X of that order.
    pub fn classify(&self, expr: &Expr, budget: &Budget) -> Result<Vec<Classified>> {
        self.scope.validate([expr])?;
        budget.restart();
        let (scope, free) = (self.scope.following(expr), expr.free_indices());

        let mut all = Vec::new();
        let has_diagrams = |product: &Product| !product.coefficient.is_zero() && product.as_remainder().is_none();
        for (origin, product) in expr.terms.iter().enumerate().filter(|(_, product)| has_diagrams(product)) {
            let (products, wanted) = match &product.items[..] {
                [Item { node: Node::Bracket(Wrap::Component(component), body), power: 1, .. }] => {
                    (&body.terms[..], Some(component.order()))
                }
                _ => (std::slice::from_ref(product), None),
            };
            for inner in products {
                let mut evaluator =
                    Evaluator { journal: Some(Journal::new(&scope, Vec::new())), ..self.evaluator(budget) };
                let mut operands = evaluator.operands(inner, Orders::ALL)?;
                if wanted.is_some() {
                    operands.push(vec![Term::number(product.coefficient.clone())]);
                }

                let found =
                    classify(origin, &operands, &free, &scope, budget).map_err(|error| error.at(inner.place))?;
                let is_seen = |term: &Classified| {
                    wanted.is_none_or(|order| {
                        (order.theta, order.theta_bar) == (term.written.theta, term.written.theta_bar)
                    })
                };
                all.extend(found.into_iter().filter(is_seen));
            }
        }
        Ok(all)
    }
}
