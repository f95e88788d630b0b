//! Finds the conventions in which a user's defining equation is true.

use super::calculator::Calculator;
use crate::error::{Error, Result};
use crate::formula::{Atom, Choice, Conventions, Declared, Formula, Scope};
use crate::reduce::{Budget, Sum};
use crate::syntax::parse;

/// One line may change this many choices, as the expansion of V does.
const MOST_CHANGES: usize = 3;

impl Calculator {
    /// The conventions nearest to the present ones in which this equation holds, and all earlier ones still do.
    pub(super) fn conventions_for(&self, equation: &Formula, budget: &Budget) -> Result<Conventions> {
        let present = *self.scope.conventions();
        if self.holds_in(present, equation, budget)? {
            return Ok(present);
        }
        let choices = self.choices_that_matter(equation, budget)?;

        let mut contradicts = false;
        for changes in 1..=MOST_CHANGES {
            for conventions in changed(present, &choices, changes) {
                if !self.holds_in(conventions, equation, budget)? {
                    continue;
                }
                if self.keeps_earlier_lines(conventions, budget)? {
                    return Ok(conventions);
                }
                contradicts = true;
            }
        }
        Err(if contradicts {
            contradiction()
        } else {
            let hint =
                "check it against its source, and give the metric, σ^{mn} and 𝒟 first, each on a line of its own";
            Error::unplaced("no choice of conventions makes this true", hint)
        })
    }

    /// Fails if the normalisation that `next` has for this choice does not fit the earlier lines.
    pub(super) fn allow_normalisation(&self, choice: Choice, next: Conventions, budget: &Budget) -> Result<()> {
        if next == *self.scope.conventions() {
            return Ok(());
        }

        // An earlier θ² has been read as θθ already, so that line would keep a meaning that it is now said not to have.
        let has_square = |(_, declared): &(Scope, Declared)| match declared {
            Declared::Convention(_, squared) => squared.contains(&choice),
            _ => false,
        };
        if self.convention_lines.iter().any(has_square) {
            let cause = "an earlier convention has a square, which was read in the old normalisation";
            return Err(Error::unplaced(cause, "move this line above that one"));
        }
        if self.keeps_earlier_lines(next, budget)? { Ok(()) } else { Err(contradiction()) }
    }

    fn keeps_earlier_lines(&self, conventions: Conventions, budget: &Budget) -> Result<bool> {
        for (scope, declared) in &self.convention_lines {
            let holds = match declared {
                Declared::Option(choice, option) => conventions.option(*choice) == *option,
                // With the names that it was written with, which may have other meanings by now.
                Declared::Convention(equation, _) => {
                    let conventions = Conventions { letters: scope.conventions().letters, ..conventions };
                    Calculator::with_scope(scope.clone()).holds_in(conventions, equation, budget)?
                }
                other => unreachable!("{other:?} is no equation"),
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn choices_that_matter(&self, equation: &Formula, budget: &Budget) -> Result<Vec<Choice>> {
        let present = *self.scope.conventions();
        let sides = |conventions| -> Result<Vec<Sum>> {
            let trial = self.trial(conventions, equation, budget)?;
            equation.sides().map(|side| trial.value(side, budget)).collect()
        };

        let unchanged = sides(present)?;
        let mut choices = Vec::new();
        for &choice in Choice::ALL {
            if sides(present.with(choice, (present.option(choice) + 1) % choice.options()))? != unchanged {
                choices.push(choice);
            }
        }
        Ok(choices)
    }

    fn holds_in(&self, conventions: Conventions, equation: &Formula, budget: &Budget) -> Result<bool> {
        let trial = self.trial(conventions, equation, budget)?;
        for (left, relation, right) in equation.comparisons() {
            if trial.sides_agree(left, relation, right, budget)? != relation.equates() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Where nothing is gauged yet, an equation for ∇ is about a Φ of charge 1 under V.
    fn trial(&self, conventions: Conventions, equation: &Formula, budget: &Budget) -> Result<Calculator> {
        let mut scope = self.scope.clone();
        scope.set_conventions(conventions);

        let has_nabla =
            equation.sides().flat_map(|side| side.all_items()).any(|item| item.as_atom() == Some(Atom::Nabla));
        if has_nabla && !scope.is_gauged() {
            let gauging = "V : gauge superfield, coupling g\n\\Phi : chiral superfield, charge 1";
            let unplaced = |error| Error { place: None, ..error };
            for statement in parse(gauging, &scope, &budget.limits).map_err(unplaced)? {
                scope.admit(&statement).map_err(unplaced)?;
            }
        }
        Ok(Calculator::with_scope(scope))
    }
}

/// Every set that differs from `start` in exactly this many of the choices.
pub(crate) fn changed(start: Conventions, choices: &[Choice], changes: usize) -> Vec<Conventions> {
    if changes == 0 {
        return vec![start];
    }
    let mut all = Vec::new();
    for (position, &choice) in choices.iter().enumerate() {
        for option in (0..choice.options()).filter(|&option| option != start.option(choice)) {
            all.append(&mut changed(start.with(choice, option), &choices[position + 1..], changes - 1));
        }
    }
    all
}

fn contradiction() -> Error {
    Error::unplaced("this contradicts an earlier convention", "compare their signs, and remove the wrong one")
}
