//! Writes what is gauge covariant with ∇ and the field strength.
//!
//! A covariant expression is fixed by its terms with the fewest potentials: put ∇ for ∂ in them, and the field
//! strength for the curl. That is subtracted, which leaves terms with more potentials, and so on until none is left.

use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::formula::{Derivatives, Scope, Setting};
use crate::gauge::potential_symbol;
use crate::reduce::Sum;
use crate::simplify::{Goal, Modulo, Simplified, current, simplify};
use crate::superspace::partial;
use crate::term::{Factor, Head, Height, Index, Orders, Space, Symbol, Term};

/// A simplified sum, and what its derivatives stand for.
pub(crate) struct Finished {
    pub simplified: Simplified,
    pub derivatives: Derivatives,
}

/// The potentials whose curl is not their field strength.
pub(crate) fn non_abelian_potentials(scope: &Scope) -> Vec<Symbol> {
    scope.gaugings().iter().filter(|gauging| gauging.group().is_some()).map(|own| potential_symbol(own)).collect()
}

impl Evaluator<'_> {
    pub fn goal(&self, modulo: Modulo) -> Goal<'_> {
        Goal { modulo, fixed_sizes: Some(&self.fixed_sizes), constraints: self.scope.constraints(), ..Goal::default() }
    }

    /// Simplifies with ∂ alone.
    pub fn plain(&self, sum: Sum, modulo: Modulo, records: bool) -> Result<Simplified> {
        simplify(
            sum,
            Goal { records, without_curls: &non_abelian_potentials(self.scope), ..self.goal(modulo) },
            self.budget,
        )
    }

    /// Simplifies with ∇ if that leaves no bare potential or is shorter, and with ∂ otherwise.
    pub fn finish(&mut self, sum: Sum, modulo: Modulo, free: &[Index]) -> Result<Finished> {
        if self.uses_equations {
            return self.finish_on_shell(sum, modulo, free);
        }
        if !self.scope.is_gauged() || sum.terms().iter().all(|term| self.potentials_in(term) == 0) {
            return Ok(Finished { simplified: self.plain(sum, modulo, false)?, derivatives: Derivatives::Partial });
        }

        let covariant = self.covariant_form(sum.clone(), modulo, free)?;
        if self.has_bare_potential(&covariant.sum) || !covariant.minimal {
            let plain = self.plain(sum, modulo, false)?;
            if plain.sum.terms().len() <= covariant.sum.terms().len() {
                return Ok(Finished { simplified: plain, derivatives: Derivatives::Partial });
            }
        }
        Ok(Finished { simplified: covariant, derivatives: Derivatives::Covariant })
    }

    pub fn has_bare_potential(&self, sum: &Sum) -> bool {
        let is_bare = |factor: &Factor| matches!(factor.head, Head::Vector(..)) && self.is_potential(factor);
        sum.terms().iter().flat_map(|term| &term.factors).any(is_bare)
    }

    fn is_potential(&self, factor: &Factor) -> bool {
        self.scope.gaugings().iter().any(|gauging| factor.head.symbol() == Some(potential_symbol(gauging)))
    }

    pub fn potentials_in(&self, term: &Term) -> usize {
        term.factors.iter().filter(|factor| self.is_potential(factor)).count()
    }

    /// The terms of a sum whose number of potentials is wanted.
    pub fn with_potentials(&self, sum: &Sum, is_wanted: impl Fn(usize) -> bool) -> Sum {
        Sum::sorted(sum.terms().iter().filter(|term| is_wanted(self.potentials_in(term))).cloned().collect())
    }

    /// The fewest potentials that a term has, and those terms simplified. `None` for zero.
    fn lowest_order(&self, sum: &Sum) -> Result<Option<(usize, Simplified)>> {
        let Some(fewest) = sum.terms().iter().map(|term| self.potentials_in(term)).min() else { return Ok(None) };
        let lowest = self.with_potentials(sum, |count| count == fewest);
        Ok(Some((fewest, simplify(lowest, self.goal(Modulo::Nothing), self.budget)?)))
    }

    pub fn covariant_form(&mut self, mut rest: Sum, modulo: Modulo, free: &[Index]) -> Result<Simplified> {
        let mut written = Simplified { sum: Sum::ZERO, minimal: true, doubt: None, changes: Vec::new() };
        while let Some((fewest, exact)) = self.lowest_order(&rest)? {
            let kept = match modulo {
                _ if self.uses_equations => self.with_equations(exact.clone(), modulo)?,
                Modulo::Nothing => exact.clone(),
                Modulo::TotalDerivatives => simplify(exact.sum.clone(), self.goal(modulo), self.budget)?,
            };

            // What was dropped is ∂_m K^m. The divergence of the covariant K is dropped too, so the rest stays covariant.
            let mut accounted = self.expanded(kept.sum.terms(), free)?;
            let mut dropped = exact.sum.minus(kept.sum.clone());
            if self.uses_equations && self.scope.is_gauged() {
                let (lowest, covariant) = self.field_equations_in(&dropped, modulo, free)?;
                dropped = simplify(dropped.minus(lowest), self.goal(Modulo::Nothing), self.budget)?.sum;
                accounted = Sum::total([accounted, covariant]);
            }
            if !dropped.is_zero() && self.scope.is_gauged() {
                let port = self.scope.unused_index(Space::Vector, Height::Upper, free);
                let current = self.completed_current(dropped, port, free)?;
                accounted = Sum::total([accounted, partial(current.terms(), port, self.budget)?]);
            }

            // The terms with the fewest potentials now add up to zero.
            rest = self.with_potentials(&rest.minus(accounted), |count| count > fewest);
            written.minimal &= kept.minimal;
            written.doubt = written.doubt.or(kept.doubt);
            written.sum = Sum::total([written.sum, kept.sum]);
        }
        Ok(written)
    }

    /// The current of a total derivative with one number of potentials, with ∇ put for ∂ in it and written out.
    fn completed_current(&mut self, divergence: Sum, port: Index, free: &[Index]) -> Result<Sum> {
        let lowest = simplify(current(divergence, port, self.budget)?, self.goal(Modulo::Nothing), self.budget)?.sum;
        self.expanded(lowest.terms(), &[free, &[port]].concat())
    }

    /// A current of this total derivative, and a covariant one where that can be had.
    pub fn current(&mut self, mut rest: Sum, port: Index, free: &[Index]) -> Result<Sum> {
        if !self.scope.is_gauged() {
            return current(rest, port, self.budget);
        }

        let mut whole = Sum::ZERO;
        while let Some((fewest, lowest)) = self.lowest_order(&rest)? {
            let current = self.completed_current(lowest.sum, port, free)?;
            let accounted = partial(current.terms(), port, self.budget)?;
            rest = self.with_potentials(&rest.minus(accounted), |count| count > fewest);
            whole = Sum::total([whole, current]);
        }
        Ok(whole)
    }

    /// The value of terms whose derivatives stand for covariant ones.
    pub fn expanded(&mut self, covariant: &[Term], free: &[Index]) -> Result<Sum> {
        let setting = Setting { derivatives: Derivatives::Covariant, ..Setting::new(self.scope, free) };
        self.sum(&setting.sum(covariant), Orders::ALL)
    }
}
