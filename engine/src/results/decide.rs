//! Whether a sum is zero. Yes needs a proof and no needs a witness; anything else cannot be told.

use super::covariant::Finished;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Derivatives, Expr, Relation};
use crate::reduce::Sum;
use crate::simplify::{Doubt, Modulo, Simplified, is_witnessed, polynomial_vanishes};
use crate::term::Index;

impl Evaluator<'_> {
    /// Left minus right, and what counts as zero in it.
    pub fn difference(&mut self, left: &Expr, relation: Relation, right: &Expr) -> Result<(Sum, Modulo)> {
        self.scope.validate([left, right])?;
        let remainders = [left.remainders(), right.remainders()].concat();
        if !remainders.is_empty() {
            let (whole, modulo) = self.difference(&left.without_remainders(), relation, &right.without_remainders())?;
            return Ok((self.truncated(whole, &remainders)?, modulo));
        }

        let drops_derivatives = match relation {
            Relation::Equal | Relation::Unequal => self.scope.is_integrated(left) || self.scope.is_integrated(right),
            Relation::Equivalent | Relation::Inequivalent => true,
        };
        let modulo = if drops_derivatives { Modulo::TotalDerivatives } else { Modulo::Nothing };
        Ok((self.value(left)?.minus(self.value(right)?), modulo))
    }

    /// Simplifies far enough to know whether the sum is zero.
    pub fn decide(&mut self, sum: Sum, modulo: Modulo, free: &[Index]) -> Result<Finished> {
        if self.uses_equations {
            let finished = self.finish_on_shell(sum, modulo, free)?;
            if !finished.simplified.sum.is_zero() && finished.simplified.doubt.is_some() {
                return Err(Error::limit("whether this is zero on shell cannot be told"));
            }
            return Ok(finished);
        }
        // A gauge theory has many terms, and the relations among them are sought only if some are left.
        if self.scope.is_gauged() {
            match polynomial_vanishes(&sum, self.goal(modulo), self.budget)? {
                Some(true) => return self.finish(Sum::ZERO, modulo, free),
                Some(false) => return self.finish(sum, modulo, free),
                None => {}
            }
        }
        let for_nabla = if self.scope.is_gauged() { Some(sum.clone()) } else { None };
        let simplified = self.decided(sum, modulo)?;
        match for_nabla {
            Some(sum) if !simplified.sum.is_zero() => self.finish(sum, modulo, free),
            Some(_) | None => Ok(Finished { simplified, derivatives: Derivatives::Partial }),
        }
    }

    pub fn vanishes(&self, sum: Sum, modulo: Modulo) -> Result<bool> {
        match polynomial_vanishes(&sum, self.goal(modulo), self.budget)? {
            Some(vanishes) => Ok(vanishes),
            None => Ok(self.decided(sum, modulo)?.sum.is_zero()),
        }
    }

    fn decided(&self, sum: Sum, modulo: Modulo) -> Result<Simplified> {
        let simplified = self.plain(sum, modulo, false)?;

        match simplified.doubt {
            None => Ok(simplified),
            Some(Doubt::TooLarge) => {
                let limit = self.budget.limits.evaluations;
                Err(Error::limit(format!(
                    "whether this is zero cannot be told within the limit of {limit} evaluations"
                )))
            }
            Some(Doubt::HiddenRelation) if is_witnessed(&simplified.sum, self.goal(modulo), self.budget)? => {
                Ok(simplified)
            }
            Some(Doubt::HiddenRelation) => Err(Error::beyond(
                "whether this is zero cannot be told: no identity of its roots, logarithms and functions proves it, and \
                 no point was found that settles that it is not",
                "it may depend on the sign of what stands under a root; factor the arguments, or square both sides",
            )),
        }
    }
}
