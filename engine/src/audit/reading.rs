//! One relation, read under one guess.

use super::evidence::Evidence;
use super::rewrite::{Rewriter, Sign, Signs};
use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::formula::{Atom, Conventions, Expr, Formula, Item, Product, Relation, Scope, Statement, Wrap};
use crate::reduce::Budget;
use crate::syntax::{Passage, Token, parse};
use crate::term::{Coefficient, Height, Name, Space, Word};
use std::sync::Arc;

pub(super) type Sides = (Expr, Relation, Expr);

/// What is put before a relation.
#[derive(Clone)]
pub(super) enum Step {
    Indices(String),
    /// Left out if the name is declared already.
    Declare(Name, String),
    /// An earlier line of the document, which defines this name.
    Define(Name, Arc<(Passage, Vec<&'static str>)>),
}

#[derive(Clone, Default)]
pub(super) struct Guess {
    pub steps: Vec<Step>,
    /// The families whose letters are labels.
    pub labelling: Vec<&'static str>,
}

/// What an earlier line has made of a name: a definition, or a superfield with its components.
#[derive(Clone)]
pub(super) struct Lore {
    pub name: Name,
    pub components: Vec<Name>,
    pub steps: Vec<Step>,
    /// Whether it comes before the built-in meaning of the name.
    pub is_preferred: bool,
}

/// All that is chosen once for a whole document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Habits {
    pub conventions: Conventions,
    pub signs: Signs,
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    /// With the user's own declarations.
    pub root: &'a Calculator,
    pub evidence: &'a Evidence,
    pub habits: Habits,
    pub budget: &'a Budget,
}

/// A relation or a definition without a fault.
#[derive(Clone)]
pub(super) struct Reading {
    pub guess: Guess,
    pub context: Vec<Statement>,
    pub scope: Scope,
    pub formula: Formula,
    /// The names that were guessed to be plain numbers, and those that earlier lines define.
    pub guessed: Vec<Name>,
    pub defined: Vec<Name>,
}

impl<'a> Reader<'a> {
    pub fn rewriter(&self) -> Rewriter<'a> {
        Rewriter { evidence: self.evidence, scope: self.root.scope(), signs: self.habits.signs }
    }

    /// The algebra of the generators has the sign opposite to that of the operators that represent them.
    pub fn with_other_momentum(mut self) -> Self {
        self.habits.signs[Sign::Momentum as usize] ^= true;
        self
    }

    pub fn spelled(&self, passage: &Passage, labelling: &[&str]) -> Passage {
        self.rewriter().with_labels(&self.rewriter().rewritten(passage).0, labelling)
    }

    pub fn read(&self, passage: &Passage, guess: &Guess) -> Result<Reading> {
        self.read_spelled(&self.spelled(passage, &guess.labelling), guess)
    }

    pub fn read_spelled(&self, passage: &Passage, guess: &Guess) -> Result<Reading> {
        let mut reading = self.context(guess)?;
        let limits = self.budget.limits();
        let mut statement = passage.parse(&reading.scope, limits);

        // A paper writes `:=` also for what is known here already, such as σ^{mn} or ψχ. That is checked like any relation.
        let is_known = |name: Name| {
            reading.scope.meaning(name).is_some() && !reading.defined.contains(&name)
                || "DQσ".contains(name.letter.character())
        };
        let defines = matches!(&statement, Ok(Statement::Formula(Formula { defines: Some(defined), .. })) if !is_known(defined.name));
        if !defines && let Some(equation) = passage.as_equation() {
            statement = equation.parse(&reading.scope, limits);
        }

        let Statement::Formula(formula) = statement? else {
            unreachable!("a passage without a colon declares nothing")
        };
        if let Some(fault) = reading.scope.faults(&formula).into_iter().next() {
            return Err(fault);
        }
        let names: Vec<Name> = formula.sides().flat_map(Expr::names).collect();
        reading.guessed.retain(|own| names.iter().any(|name| name.bare() == *own));
        reading.defined.retain(|own| names.contains(own));
        Ok(Reading { formula, ..reading })
    }

    /// With no formula yet.
    fn context(&self, guess: &Guess) -> Result<Reading> {
        let mut scope = self.root.scope().clone();
        scope.set_conventions(self.habits.conventions);
        let (mut context, mut guessed, mut defined) = (Vec::new(), Vec::new(), Vec::new());

        for step in &guess.steps {
            let statements = match step {
                Step::Declare(name, _) if scope.declares(*name) => continue,
                Step::Define(name, _) if defined.contains(name) || self.root.scope().declares(*name) => continue,
                Step::Indices(text) | Step::Declare(_, text) => {
                    parse(text, &scope, self.budget.limits()).map_err(unplaced)?
                }
                Step::Define(name, line) => {
                    defined.push(*name);
                    vec![as_definition(&self.spelled(&line.0, &line.1)).parse(&scope, self.budget.limits())?]
                }
            };
            for statement in statements {
                scope.admit(&statement).map_err(unplaced)?;
                context.push(statement);
            }
            if let Step::Declare(name, _) = step
                && is_plain_number(*name, &scope)
            {
                guessed.push(*name);
            }
        }
        Ok(Reading { guess: guess.clone(), context, scope, formula: Formula::default(), guessed, defined })
    }

    pub fn calculator(&self, reading: &Reading) -> Result<Calculator> {
        let mut calculator = self.root.clone();
        calculator.scope.set_conventions(self.habits.conventions);
        for statement in &reading.context {
            calculator.admit(statement, self.budget).map_err(unplaced)?;
        }
        Ok(calculator)
    }
}

/// Whether it commutes, and has no spinor index and no internal one.
fn is_plain_number(name: Name, scope: &Scope) -> bool {
    scope.field(name).is_some_and(|field| !field.anticommuting) && scope.representation(name).slots.is_empty()
}

/// A place in a supplied declaration is none in the document.
fn unplaced(error: Error) -> Error {
    Error { place: None, ..error }
}

/// With `:=` for its sign.
pub(super) fn as_definition(passage: &Passage) -> Passage {
    let mut definition = passage.clone();
    if let Some((sign, _)) = definition.tokens.iter_mut().find(|(token, _)| token.relates()) {
        *sign = Token::Define;
    }
    definition
}

impl Reading {
    pub fn is_of_generators(&self) -> bool {
        self.formula.sides().flat_map(Expr::all_items).any(|item| item.as_atom() == Some(Atom::Supercharge))
    }

    /// `None` for a definition.
    pub fn sides(&self) -> Option<Sides> {
        let (left, relation, right) = self.formula.comparisons().next()?;
        Some((self.with_coordinates(left), relation, self.with_coordinates(right)))
    }

    /// ∂_m x_n = η_mn
    fn with_coordinates(&self, side: &Expr) -> Expr {
        let coordinate = Name { word: Word::new("coordinate"), ..Name::of('x') };
        if !side.names().contains(&coordinate) {
            return side.clone();
        }
        let m = self.scope.unused_index(Space::Vector, Height::Lower, &[]);
        let n = self.scope.unused_index(Space::Vector, Height::Lower, &[m]);
        let gradient = vec![Item::atom(Atom::Partial, vec![m]), Item::symbol(coordinate, false, vec![n])];
        let rule =
            [gradient, vec![Item::atom(Atom::Eta, vec![m, n])]].map(|items| Product::new(Coefficient::ONE, items));
        substituted(side, &rule)
    }
}

/// `rules` are pairs of a field and its value.
pub(super) fn substituted(side: &Expr, rules: &[Product]) -> Expr {
    if side.nonzero_terms().next().is_none() {
        return side.clone();
    }
    Expr { terms: [&[side.clone().into_product()], rules].concat() }.wrapped(Wrap::Substitute)
}
