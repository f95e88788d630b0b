//! Total derivatives, and invariance under supersymmetry and under the gauge groups.

use super::calculator::Calculator;
use super::definitions::held_names;
use crate::error::{Error, Result};
use crate::formula::{Derivatives, Expr, Meaning, MultipletKind};
use crate::reduce::{Budget, Sum};
use crate::results::Reduced;
use crate::simplify::Modulo;
use crate::term::{Height, Index, Name, Orders, Space, Term};

/// X = `remainder` + ∂_m `current`^m. X is a total derivative exactly if the remainder is zero.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Divergence {
    /// What is no total derivative.
    pub remainder: Reduced,
    /// What the rest is the divergence of.
    pub current: Reduced,
    /// The current's own free index.
    pub index: Index,
}

/// How an expression changes under the declared gauge groups.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GaugeVariation {
    /// Whether it changes by a total derivative at most.
    pub invariant: bool,
    /// If not, the terms of the expression that are not invariant by themselves, counted from 0.
    pub terms: Vec<usize>,
}

impl Divergence {
    /// What to bear in mind if this remainder of a variation couples a vector multiplet to a neutral chiral one.
    pub fn gauge_caveat(&self) -> Option<&'static str> {
        let scope = self.remainder.scope();
        let holds = |term: &Term, kind: MultipletKind| {
            let mut meanings = term.elementary_symbols().into_iter().filter_map(|symbol| scope.meaning(symbol.name()));
            meanings.any(|meaning| matches!(meaning, Meaning::Component(_, multiplet) if multiplet.kind == kind))
        };
        let couples = |term: &Term| holds(term, MultipletKind::Vector) && holds(term, MultipletKind::Chiral);
        if scope.is_gauged() || !self.remainder.components()?.sum.any(couples) {
            return None;
        }
        Some(
            "Matter is varied as if neutral. If it is charged, declare V as a gauge superfield and give the matter its \
             charge: Wess-Zumino gauge then adds a gauge transformation that may cancel this.",
        )
    }
}

impl Calculator {
    /// Splits an expression into a total derivative and the simplest rest.
    pub fn divergence(&self, expr: &Expr, budget: &Budget) -> Result<Divergence> {
        self.split(self.value(expr, budget)?, expr, budget)
    }

    /// The same for δ_ξ of an expression, which is invariant if no remainder is left. Returns the name used for ξ too.
    pub fn invariance(&self, expr: &Expr, budget: &Budget) -> Result<(Name, Divergence)> {
        let value = self.value(expr, budget)?;
        let parameter = self.unused_parameter(value.terms())?;
        let varied = self.evaluator(budget).variation(value.terms(), parameter)?;
        Ok((parameter, self.split(varied.scaled(&self.scope.conventions().variation_scale()), expr, budget)?))
    }

    /// A constant spinor that these terms do not hold.
    pub(crate) fn unused_parameter(&self, terms: &[Term]) -> Result<Name> {
        let held = held_names(terms);
        let usual = [self.scope.conventions().letters.parameter(), Name::of('ξ'), Name::of('ζ')];
        let labelled = (1..=u16::MAX).map(|label| Name { label: Some(label), ..Name::of('ξ') });
        let parameter =
            usual.into_iter().chain(labelled).find(|&name| self.scope.is_parameter(name) && !held.contains(&name));
        parameter.ok_or_else(|| {
            Error::unplaced("no constant spinor is left for the variation", r"leave \xi a constant spinor")
        })
    }

    fn split(&self, sum: Sum, expr: &Expr, budget: &Budget) -> Result<Divergence> {
        let (scope, free) = (self.scope.following(expr), expr.free_indices());
        let mut evaluator = self.evaluator(budget);
        let whole = evaluator.plain(sum, Modulo::Nothing, false)?.sum;
        let remainder = evaluator.decide(whole.clone(), Modulo::TotalDerivatives, &free)?;
        let kept = match remainder.derivatives {
            Derivatives::Partial => remainder.simplified.sum.clone(),
            Derivatives::Covariant => evaluator.expanded(remainder.simplified.sum.terms(), &free)?,
        };

        // The user's ∂_m K^m has the weight of a contraction, which is its own inverse.
        let index = scope.unused_index(Space::Vector, Height::Upper, &free);
        let with_index = [&free[..], &[index]].concat();
        let contraction = self.scope.conventions().ratio(crate::formula::Choice::Metric);
        let dropped = whole.minus(kept);
        let current = evaluator.current(dropped.clone(), index, &free)?;
        let current = if self.scope.constraints().is_some() {
            evaluator.current_of_conserved(dropped, current, index)?
        } else {
            current
        };
        let current = evaluator.finish(current.scaled(&contraction), Modulo::Nothing, &with_index)?;
        Ok(Divergence {
            remainder: Reduced::new(remainder, free, &scope),
            current: Reduced::new(current, with_index, &scope),
            index,
        })
    }

    /// `None` if no gauge superfield is declared.
    pub fn gauge_variation(&self, expr: &Expr, budget: &Budget) -> Result<Option<GaugeVariation>> {
        if !self.scope.is_gauged() {
            return Ok(None);
        }
        self.scope.validate([expr])?;
        budget.restart();

        let mut evaluator = self.evaluator(budget);
        let mut variations = Vec::new();
        for term in &expr.terms {
            let value = evaluator.sum(&term.clone().into(), Orders::ALL)?;
            variations.push(evaluator.gauge().transformation(value.terms())?);
        }
        if evaluator.vanishes(Sum::total(variations.clone()), Modulo::TotalDerivatives)? {
            return Ok(Some(GaugeVariation { invariant: true, terms: Vec::new() }));
        }

        let mut terms = Vec::new();
        for (number, variation) in variations.into_iter().enumerate() {
            if !evaluator.vanishes(variation, Modulo::TotalDerivatives)? {
                terms.push(number);
            }
        }
        Ok(Some(GaugeVariation { invariant: false, terms }))
    }
}
