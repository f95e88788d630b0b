//! Why a false relation may have been written: the small changes that would make it true.

use crate::calculate::Calculator;
use crate::calculate::changed;
use crate::error::{ErrorKind, Place, Result};
use crate::formula::{Choice, Conventions, Expr, Node, Product, Relation, Statement, Wrap};
use crate::reduce::{Budget, Limits};
use crate::syntax::Printer;
use crate::term::Coefficient;
use std::cell::Cell;

/// A change that makes a false relation true, or another way in which it may be meant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slip {
    /// A clause such as "it holds up to a total derivative". A formula in it is LaTeX between two `$`.
    pub words: String,
    /// The term to change, if it is one.
    pub place: Option<Place>,
    pub(crate) change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    /// Of one term, or of a side.
    Factor,
    TermTooMany,
    Convention,
    /// `\simeq` for `=`.
    ByParts,
    /// Nothing that is written.
    Reading,
}

impl Slip {
    fn reading(words: String) -> Slip {
        Slip { words, place: None, change: Change::Reading }
    }
}

/// Which part of the limit on work all tries together may spend, and one of them.
const SHARE_OF_ALL: u64 = 20;
const SHARE_OF_ONE: u64 = 200;
/// Only so many terms are tried.
const MOST_TERMS: usize = 60;

impl Calculator {
    /// For a false relation, the likeliest first.
    pub fn slips(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<Vec<Slip>> {
        if [left, right].into_iter().flat_map(|side| self.names_within(side)).any(|name| self.scope.is_unknown(name)) {
            return Ok(vec![Slip::reading("it has unknowns, which susygraph solve finds".into())]);
        }
        let search = Search::new(self, budget);
        let is_by_parts = relation == Relation::Equal && search.holds(left, Relation::Equivalent, right)?;

        // This change explains the relation wholly, total derivatives too.
        if relation.equates()
            && let Some(shift) = search.missing_shift(left, relation, right)?
        {
            return Ok(vec![shift]);
        }

        // Many a wrong sign stands before a total derivative, so that reading comes after the sign.
        let mut slips = if relation.equates() { search.mendings(left, relation, right)? } else { Vec::new() };
        let is_mended = !slips.is_empty();
        if is_by_parts {
            slips.push(Slip {
                words: "it holds up to a total derivative".into(),
                place: None,
                change: Change::ByParts,
            });
        }
        if !is_mended && let Some(budget) = search.rest() {
            match self.readings(left, relation, right, &budget) {
                Ok(readings) => slips.extend(readings.into_iter().map(Slip::reading)),
                Err(error) if error.kind == ErrorKind::Cancelled => return Err(error),
                Err(_) => {}
            }
        }
        Ok(slips)
    }
}

/// Tries one change after another, until a small budget for all of them is spent.
pub(crate) struct Search<'a> {
    calculator: &'a Calculator,
    budget: &'a Budget,
    spent: Cell<u64>,
}

impl<'a> Search<'a> {
    pub fn new(calculator: &'a Calculator, budget: &'a Budget) -> Self {
        Search { calculator, budget, spent: Cell::new(0) }
    }

    /// What one more try may spend, if anything.
    fn rest(&self) -> Option<Budget> {
        let limits = self.budget.limits;
        let work = (limits.work / SHARE_OF_ALL).checked_sub(self.spent.get())?.min(limits.work / SHARE_OF_ONE);
        Some(self.budget.apart(Limits { work, evaluations: limits.evaluations / SHARE_OF_ONE, ..limits }))
    }

    fn missing_shift(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<Option<Slip>> {
        for (wrap, point) in [(Wrap::AtY, "y"), (Wrap::AtYBar, r"y^\dagger")] {
            if self.holds(left, relation, &right.clone().wrapped(wrap))? {
                let words = format!("it holds if the fields on the right are taken at ${point}$");
                return Ok(Some(Slip::reading(words)));
            }
        }
        Ok(None)
    }

    /// The conventions and factors that are found to make a false `=` or `\simeq` true.
    pub fn mendings(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<Vec<Slip>> {
        let mut slips = Vec::new();
        let mut note = |words: String, place, change| slips.push(Slip { words, place, change });
        let present = *self.calculator.scope.conventions();
        let mut is_explained = false;
        for (name, named) in Conventions::named() {
            let named = Conventions { letters: present.letters, ..named };
            if named != present && self.holds_under(named, [left, right], relation)? {
                note(format!("it holds in the conventions \"{name}\""), None, Change::Convention);
                is_explained = true;
            }
        }

        if let Some((factor, term)) = self.wrong_factor(left, relation, right)? {
            let printer = Printer::new(&self.calculator.scope);
            let what = term
                .as_ref()
                .map_or("the right side".into(), |term| format!("the term ${}$", printer.term(term, true)));
            let kind = if factor.is_zero() { Change::TermTooMany } else { Change::Factor };
            let change = if factor == Coefficient::integer(-1) {
                format!("with the sign of {what} changed")
            } else if factor.is_zero() {
                format!("without {what}")
            } else {
                format!("with {what} multiplied by ${}$", printer.term(&Product::new(factor, Vec::new()), true))
            };
            note(format!("it holds {change}"), term.map(|term| term.place), kind);
        }

        if !is_explained && !self.uses_definitions([left, right]) {
            for conventions in changed(present, Choice::ALL, 1) {
                if self.holds_under(conventions, [left, right], relation)? {
                    let choices =
                        Choice::ALL.iter().filter(|&&choice| conventions.option(choice) != present.option(choice));
                    for &choice in choices {
                        note(
                            format!("it holds in the convention ${}$", conventions.formula(choice)),
                            None,
                            Change::Convention,
                        );
                    }
                    break;
                }
            }
        }
        Ok(slips)
    }

    /// False too where that cannot be told.
    pub fn holds(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<bool> {
        self.holds_for(self.calculator, [left, right], relation)
    }

    fn holds_for(&self, calculator: &Calculator, [left, right]: [&Expr; 2], relation: Relation) -> Result<bool> {
        let Some(budget) = self.rest() else { return Ok(false) };
        let verdict = calculator.sides_agree(left, relation, right, &budget);
        // Each side starts the count anew, and even the smallest try takes its time.
        self.spent.set(self.spent.get() + 2 * budget.spent() + 200);
        match verdict {
            Err(error) if error.kind != ErrorKind::Cancelled => Ok(false),
            verdict => verdict,
        }
    }

    fn uses_definitions(&self, sides: [&Expr; 2]) -> bool {
        let names = sides.into_iter().flat_map(Expr::names);
        names
            .flat_map(|name| self.calculator.scope.needed_by(name))
            .any(|name| self.calculator.values.contains_key(&name))
    }

    fn holds_under(&self, conventions: Conventions, [left, right]: [&Expr; 2], relation: Relation) -> Result<bool> {
        let mut other = Calculator::with_scope(self.calculator.scope.clone());
        if self.uses_definitions([left, right]) {
            other = Calculator::default();
            other.scope.set_conventions(conventions);
            let Some(small) = self.rest() else { return Ok(false) };
            for statement in &self.calculator.admitted {
                let is_convention =
                    matches!(&**statement, Statement::Declaration(declaration) if declaration.is_convention());
                if !is_convention && other.admit(statement, &small).is_err() {
                    return Ok(false);
                }
            }
        }
        other.scope.set_conventions(conventions);
        self.holds_for(&other, [left, right], relation)
    }

    /// A factor that is missing from one term, or, with no term, from the whole right side.
    fn wrong_factor(
        &self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
    ) -> Result<Option<(Coefficient, Option<Product>)>> {
        let mut factors = vec![Coefficient::integer(-1)];
        for size in [Coefficient::I, Coefficient::integer(2), Coefficient::ROOT_TWO, Coefficient::integer(4)] {
            let inverse = Coefficient::ONE.over(&size);
            factors.extend([-&size, -&inverse, size, inverse]);
        }
        factors.push(Coefficient::ZERO);

        for factor in factors {
            let mut whole = right.clone();
            for term in &mut whole.terms {
                term.coefficient = &term.coefficient * &factor;
            }
            if !factor.is_zero() && self.holds(left, relation, &whole)? {
                return Ok(Some((factor, None)));
            }

            for (side, other) in [(right, left), (left, right)] {
                for number in 0..MOST_TERMS {
                    let mut changed = side.clone();
                    let Some(term) = nth_term(&mut changed, &mut number.clone()) else { break };
                    let written = term.clone();
                    term.coefficient = &term.coefficient * &factor;
                    let empties_side = factor.is_zero() && side.terms.len() == 1;
                    if !empties_side && self.holds(&changed, relation, other)? {
                        return Ok(Some((factor, Some(written))));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// Counts the terms of sums that have several, at all depths.
fn nth_term<'a>(expr: &'a mut Expr, number: &mut usize) -> Option<&'a mut Product> {
    if expr.terms.len() > 1 {
        if *number < expr.terms.len() {
            return expr.terms.get_mut(*number);
        }
        *number -= expr.terms.len();
    }
    expr.terms.iter_mut().flat_map(|term| &mut term.items).find_map(|item| match &mut item.node {
        Node::Bracket(wrap, body) if wrap.is_additive() => nth_term(body, number),
        Node::Bracket(..) | Node::Atom(_) => None,
    })
}
