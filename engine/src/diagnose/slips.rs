//! Why a false relation may have been written: the small changes that would make it true.

use crate::calculate::Calculator;
use crate::calculate::changed;
use crate::error::{ErrorKind, Place, Result};
use crate::formula::{Choice, Conventions, Expr, Node, Product, Relation, Statement, Wrap};
use crate::reduce::{Budget, Limits};
use crate::syntax::Printer;
use crate::term::Coefficient;

/// A change that makes a false relation true, or another way in which it may be meant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slip {
    /// A clause such as "it holds up to a total derivative". A formula in it is LaTeX between two `$`.
    pub words: String,
    /// The term to change, if it is one.
    pub place: Option<Place>,
}

/// Only a relation that is checked with less work than this is tried again and again.
const QUICK: u64 = 300_000;
/// And only so many of its terms are.
const MOST_TERMS: usize = 60;

impl Calculator {
    /// For a false relation, the likeliest first.
    pub fn slips(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<Vec<Slip>> {
        let mut slips = Vec::new();
        if relation == Relation::Equal && self.holds(left, Relation::Equivalent, right, budget)? {
            slips.push(Slip { words: "it holds up to a total derivative".into(), place: None });
        }
        if budget.spent() > QUICK {
            return Ok(slips);
        }

        // This change explains the relation wholly, total derivatives too.
        if relation.equates()
            && let Some(shift) = self.missing_shift(left, relation, right, budget)?
        {
            return Ok(vec![shift]);
        }

        let mut mendings = if relation.equates() { self.mendings(left, relation, right, budget)? } else { Vec::new() };
        if mendings.is_empty() && budget.spent() <= QUICK {
            let readings = self.readings(left, relation, right, budget)?;
            slips.extend(readings.into_iter().map(|words| Slip { words, place: None }));
        }
        slips.append(&mut mendings);
        Ok(slips)
    }

    fn missing_shift(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<Option<Slip>> {
        for (wrap, point) in [(Wrap::AtY, "y"), (Wrap::AtYBar, r"y^\dagger")] {
            if self.holds(left, relation, &right.clone().wrapped(wrap), budget)? {
                let words = format!("it holds if the fields on the right are taken at ${point}$");
                return Ok(Some(Slip { words, place: None }));
            }
        }
        Ok(None)
    }

    /// The conventions and factors that are found to make a false `=` or `\simeq` true.
    fn mendings(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<Vec<Slip>> {
        let mut slips = Vec::new();
        let mut note = |words: String, place| slips.push(Slip { words, place });
        let present = *self.scope.conventions();
        let mut is_explained = false;
        for (name, named) in Conventions::named() {
            let named = Conventions { letters: present.letters, ..named };
            if named != present && self.holds_under(named, [left, right], relation, budget)? {
                note(format!("it holds in the conventions \"{name}\""), None);
                is_explained = true;
            }
        }

        if let Some((factor, term)) = self.wrong_factor(left, relation, right, budget)? {
            let printer = Printer::new(&self.scope);
            let what = term
                .as_ref()
                .map_or("the right side".into(), |term| format!("the term ${}$", printer.term(term, true)));
            let change = if factor == Coefficient::integer(-1) {
                format!("with the sign of {what} changed")
            } else if factor.is_zero() {
                format!("without {what}")
            } else {
                format!("with {what} multiplied by ${}$", printer.term(&Product::new(factor, Vec::new()), true))
            };
            note(format!("it holds {change}"), term.map(|term| term.place));
        }

        if !is_explained && !self.uses_definitions([left, right]) {
            for conventions in changed(present, Choice::ALL, 1) {
                if self.holds_under(conventions, [left, right], relation, budget)? {
                    let choices =
                        Choice::ALL.iter().filter(|&&choice| conventions.option(choice) != present.option(choice));
                    for &choice in choices {
                        note(format!("it holds in the convention ${}$", conventions.formula(choice)), None);
                    }
                    break;
                }
            }
        }
        Ok(slips)
    }

    /// False too where that cannot be told.
    fn holds(&self, left: &Expr, relation: Relation, right: &Expr, budget: &Budget) -> Result<bool> {
        match self.sides_agree(left, relation, right, budget) {
            Err(error) if error.kind != ErrorKind::Cancelled => Ok(false),
            verdict => verdict,
        }
    }

    fn uses_definitions(&self, sides: [&Expr; 2]) -> bool {
        let names = sides.into_iter().flat_map(Expr::names);
        names.flat_map(|name| self.scope.needed_by(name)).any(|name| self.values.contains_key(&name))
    }

    fn holds_under(
        &self,
        conventions: Conventions,
        [left, right]: [&Expr; 2],
        relation: Relation,
        budget: &Budget,
    ) -> Result<bool> {
        let mut other = Calculator::with_scope(self.scope.clone());
        if self.uses_definitions([left, right]) {
            other = Calculator::default();
            other.scope.set_conventions(conventions);
            let small = Budget::new(Limits { work: QUICK, ..budget.limits });
            for statement in &self.admitted {
                let is_convention =
                    matches!(&**statement, Statement::Declaration(declaration) if declaration.is_convention());
                if !is_convention && other.admit(statement, &small).is_err() {
                    return Ok(false);
                }
            }
        }
        other.scope.set_conventions(conventions);
        other.holds(left, relation, right, budget)
    }

    /// A factor that is missing from one term, or, with no term, from the whole right side.
    fn wrong_factor(
        &self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
        budget: &Budget,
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
            if !factor.is_zero() && self.holds(left, relation, &whole, budget)? {
                return Ok(Some((factor, None)));
            }

            for (side, other) in [(right, left), (left, right)] {
                for number in 0..MOST_TERMS {
                    let mut changed = side.clone();
                    let Some(term) = nth_term(&mut changed, &mut number.clone()) else { break };
                    let written = term.clone();
                    term.coefficient = &term.coefficient * &factor;
                    let empties_side = factor.is_zero() && side.terms.len() == 1;
                    if !empties_side && self.holds(&changed, relation, other, budget)? {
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
