//! The audit that takes each formula as `check` does.

use super::rests_on_definitions;
use super::{Audit, Finding, Judgement};
use crate::calculate::Calculator;
use crate::error::{Error, ErrorKind, Place};
use crate::formula::{Atom, Defined, Expr, Formula, Node, Relation, Statement};
use crate::reduce::Budget;
use crate::syntax::{Document, Passage};
use crate::term::{Coefficient, Name};

pub(super) struct Strict<'a> {
    calculator: Calculator,
    budget: &'a Budget,
    /// The names that the text has been taken to define.
    defined: Vec<Name>,
    audit: Audit,
}

impl<'a> Strict<'a> {
    pub fn audit(document: &Document, calculator: Calculator, budget: &'a Budget) -> Audit {
        let mut strict = Strict { calculator, budget, defined: Vec::new(), audit: Audit::default() };
        for passage in &document.passages {
            strict.passage(passage);
        }
        strict.audit
    }

    fn note(&mut self, place: Place, passage: &Passage, judgement: Judgement) {
        self.audit.findings.push(Finding::new(place, passage, judgement));
    }

    /// A paper writes `:=` also for what is known here already, such as σ^{mn} or ψχ. That is checked like any relation.
    fn read(&self, passage: &Passage) -> Result<Statement, Error> {
        let as_written = self.read_as_written(passage);
        let Some(equation) = passage.as_equation() else { return as_written };

        let defines_a_name = |statement: &Statement| match statement {
            Statement::Formula(Formula { defines: Some(defined), first, .. }) => !first.names().contains(&defined.name),
            Statement::Formula(_) | Statement::Declaration(_) => false,
        };
        let is_definition = as_written.as_ref().is_ok_and(|statement| {
            defines_a_name(statement) && self.calculator.scope().clone().admit(statement).is_ok()
        });
        if is_definition { as_written } else { self.read_as_written(&equation).or(as_written) }
    }

    fn read_as_written(&self, passage: &Passage) -> Result<Statement, Error> {
        let statement = passage.parse(self.calculator.scope(), self.budget.limits())?;
        match &statement {
            Statement::Formula(formula) => {
                self.calculator.scope().faults(formula).into_iter().next().map_or(Ok(statement), Err)
            }
            Statement::Declaration(_) => Ok(statement),
        }
    }

    fn passage(&mut self, passage: &Passage) {
        let pairs = passage.relations();
        match self.read(passage) {
            Ok(statement @ Statement::Declaration(_)) => {
                if let Err(error) = self.calculator.admit(&statement, self.budget) {
                    self.note(passage.place(), passage, Judgement::Unread(error));
                }
            }
            Ok(Statement::Formula(_)) | Err(_) if pairs.is_empty() && !passage.is_declaration() => {
                self.audit.bare.push(passage.place())
            }
            Err(error) if pairs.is_empty() || passage.is_declaration() => {
                self.note(passage.place(), passage, Judgement::Unread(error))
            }

            Ok(Statement::Formula(formula))
                if pairs.len() == formula.relations.len() + usize::from(formula.defines.is_some()) =>
            {
                self.formula(&formula, &pairs);
            }
            // One side that cannot be read spoils only the relations beside it. Sides that all vanish need not even
            // have the same free indices.
            Ok(Statement::Formula(_)) | Err(_) => {
                let pairs = passage.each_side_zero().unwrap_or(pairs);
                for pair in pairs.chunks(1) {
                    match self.read(&pair[0].1) {
                        Ok(Statement::Formula(formula)) => self.formula(&formula, pair),
                        Ok(Statement::Declaration(_)) => unreachable!("a passage without a colon declares nothing"),
                        Err(error) => self.note(pair[0].0, &pair[0].1, Judgement::Unread(error)),
                    }
                }
            }
        }
    }

    /// `pairs` are its definition, if it has one, and then its relations.
    fn formula(&mut self, formula: &Formula, pairs: &[(Place, Passage)]) {
        self.audit.warnings.append(&mut self.calculator.scope().warnings(&Statement::Formula(formula.clone())));
        let mut verdicts: Vec<Judgement> =
            formula.comparisons().map(|(left, relation, right)| self.judge(left, relation, right)).collect();
        if formula.defines.is_some() {
            verdicts.insert(0, self.define(formula));
        } else if let Some(Judgement::False { hints, .. }) = verdicts.first_mut()
            && let Some(definition) = self.as_new_definition(formula)
            && matches!(self.define(&definition), Judgement::Definition)
        {
            *hints =
                vec!["it has nothing in common with the earlier definition of its left side, and replaces it".into()];
        }

        for ((place, pair), verdict) in pairs.iter().zip(verdicts) {
            self.note(*place, pair, verdict);
        }
    }

    fn define(&mut self, formula: &Formula) -> Judgement {
        if let Err(error) = self.calculator.admit(&Statement::Formula(formula.clone()), self.budget) {
            return Judgement::Unread(error);
        }
        if let Some(defined) = &formula.defines {
            self.defined.push(defined.name);
        }
        Judgement::Definition
    }

    /// A paper calls one Lagrangian after another ℒ.
    fn as_new_definition(&self, formula: &Formula) -> Option<Formula> {
        let (left, Relation::Equal, right) = formula.comparisons().next()? else { return None };
        let [term] = &left.terms[..] else { return None };
        let [item] = &term.items[..] else { return None };
        let Node::Atom(Atom::Symbol { name, barred: false }) = item.node else { return None };

        let is_bare_name = term.coefficient == Coefficient::ONE && item.power == 1 && self.defined.contains(&name);
        if !is_bare_name || !self.calculator.sides_are_unlike(left, right, self.budget).ok()? {
            return None;
        }
        let mut definition = Formula::from(right.clone());
        definition.defines = Some(Defined::new(name, item.indices.clone()));
        Some(definition)
    }

    fn judge(&self, left: &Expr, relation: Relation, right: &Expr) -> Judgement {
        let verdict = match self.calculator.check(left, relation, right, self.budget) {
            Ok(verdict) if verdict.holds => return Judgement::True,
            Ok(verdict) => verdict,
            Err(error) => return Judgement::Unread(error),
        };
        let mut hints: Vec<String> = match self.calculator.slips(left, relation, right, self.budget) {
            Ok(slips) => slips.into_iter().map(|slip| slip.words).collect(),
            Err(error) if error.kind == ErrorKind::Limit => Vec::new(),
            Err(error) => return Judgement::Unread(error),
        };

        let names = &left.names() | &right.names();
        hints.extend(rests_on_definitions(names.iter().filter(|name| self.defined.contains(name))));
        Judgement::False { difference: Box::new(verdict.difference), hints }
    }
}
