//! Results in superfields and their 𝒟's, with no second algebra.
//!
//! A superfield is fixed by its lowest component, and each component is some 𝒟's of its superfield at θ = 0. So the
//! value is found in components. Its terms propose products of superfields (`lift`), or the D-terms and F-terms that
//! they may come from (`lower`). Those are evaluated, and their weights are solved for (`fit`, `invariants`).
//!
//! The result holds in every gauge. A gauge-covariant expression (`frames`) is calculated in Wess-Zumino gauge and
//! written with ∇ and e^{2gV}. Any other is calculated with all components of V (`any_gauge`).

mod any_gauge;
mod fit;
mod frames;
mod invariants;
mod lift;
mod lower;
mod manifest;

pub(crate) use lift::{Lifter, Manner, Spelling};

use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Expr, Item, Meaning, Product, Wrap};
use crate::reduce::Budget;
use crate::results::Reduced;
use crate::simplify::Modulo;
use crate::term::Coefficient;
use fit::{Fitter, length};
use frames::{Frame, frames};

impl Calculator {
    /// The value of an expression in superfields and their derivatives: a superfield if it is one, else D-terms and
    /// F-terms as far as it is supersymmetric, and else a lowest component. It holds in every gauge.
    pub fn reduce_in_superfields(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<Reduced> {
        self.scope.validate([expr])?;
        let (modulo, scope) = (self.modulo(expr, modulo), self.scope.following(expr));
        let fitted = |calculator: &Calculator, manner, expr: &Expr| {
            let evaluator = Evaluator { scope: &calculator.scope.following(expr), ..calculator.evaluator(budget) };
            let mut fitter = Fitter { evaluator, manner, modulo, free: expr.free_indices() };
            if !self.is_manifest(expr) {
                return fitter.fit(expr);
            }

            // The terms that Leibniz's rule gives may be fewer than those that the components suggest.
            let terms = fitter.manifest(expr)?;
            if matches!(length(&terms), (0..=2, 0..=1)) {
                return Ok(terms);
            }
            let by_hand = fitter.manifest(&self.by_derivative_algebra(expr, None, budget)?)?;
            Ok(if length(&by_hand) < length(&terms) { by_hand } else { terms })
        };

        let frame = if self.scope.is_gauged() { self.frame_of(expr, budget)? } else { None };
        let terms = match frame {
            Some(Frame::Chiral) => fitted(self, Manner::Covariant, expr)?,
            Some(Frame::Antichiral) => {
                let conjugate = |mut term: Product| {
                    let coefficient = std::mem::replace(&mut term.coefficient, Coefficient::ONE).conjugate();
                    Product::new(coefficient, vec![Item::bracket(Wrap::Conjugate, term.into())])
                };
                fitted(self, Manner::Covariant, &expr.clone().wrapped(Wrap::Conjugate))?
                    .into_iter()
                    .map(conjugate)
                    .collect()
            }
            None if self.is_on_shell && self.names_within(expr).iter().any(|&name| self.is_vector_superfield(name)) => {
                return Err(Error::unplaced(
                    "the field equations are used only where V stands in W or in a covariant exponential",
                    "leave them out",
                ));
            }
            None => fitted(&self.in_any_gauge(expr, budget)?, Manner::Plain, expr)?,
        };
        Ok(Reduced::in_superfields(terms, &scope))
    }

    /// How the expression transforms under supergauge transformations. `None` if not covariantly.
    fn frame_of(&self, expr: &Expr, budget: &Budget) -> Result<Option<Frame>> {
        let is_superfield =
            |name| matches!(self.scope.meaning(name), Some(Meaning::Superfield(_) | Meaning::SuperStrength(_)));
        if self.scope.has_theta(expr) || self.names_within(expr).into_iter().any(is_superfield) {
            return Ok(frames(expr, self, budget).and_then(|own| own.common()));
        }
        // Components are those of Wess-Zumino gauge, if no potential stands bare among them.
        let mut evaluator = self.evaluator(budget);
        let value = evaluator.value(expr)?;
        let covariant = evaluator.covariant_form(value, Modulo::Nothing, &expr.free_indices())?;
        Ok(if evaluator.has_bare_potential(&covariant.sum) { None } else { Some(Frame::Chiral) })
    }
}
