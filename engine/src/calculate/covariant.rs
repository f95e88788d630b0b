//! Writes what is gauge covariant with ∇ and the field strength.
//!
//! A covariant expression is fixed by its terms with the fewest potentials: put ∇ for ∂ in them, and the field
//! strength for the curl. That is subtracted, which leaves terms with more potentials, and so on until none is left.

use super::evaluate::Evaluator;
use super::gauge::potential_symbol;
use crate::error::Result;
use crate::formula::{Derivatives, Scope, Setting};
use crate::reduce::Sum;
use crate::simplify::{Goal, Modulo, Simplified, current, simplify};
use crate::superspace::partial;
use crate::term::{Factor, Head, Height, Index, Orders, Space, Symbol, Term};

/// A simplified sum, and what its derivatives stand for.
pub(super) struct Finished {
    pub simplified: Simplified,
    pub derivatives: Derivatives,
}

/// The potentials whose curl is not their field strength.
pub(super) fn non_abelian_potentials(scope: &Scope) -> Vec<Symbol> {
    scope.gaugings().iter().filter(|gauging| gauging.group().is_some()).map(|own| potential_symbol(own)).collect()
}

impl Evaluator<'_> {
    /// Simplifies with ∂ alone.
    pub fn plain(&self, sum: Sum, modulo: Modulo, records: bool) -> Result<Simplified> {
        simplify(sum, Goal { modulo, records, without_curls: &non_abelian_potentials(self.scope) }, self.budget)
    }

    /// Simplifies with ∇ if that leaves no bare potential or is shorter, and with ∂ otherwise.
    pub fn finish(&mut self, sum: Sum, modulo: Modulo, free: &[Index]) -> Result<Finished> {
        let potentials: Vec<Symbol> = self.scope.gaugings().iter().map(|gauging| potential_symbol(gauging)).collect();
        let is_potential = |factor: &Factor| factor.head.symbol().is_some_and(|symbol| potentials.contains(&symbol));
        if !sum.terms().iter().flat_map(|term| &term.factors).any(is_potential) {
            return Ok(Finished { simplified: self.plain(sum, modulo, false)?, derivatives: Derivatives::Partial });
        }

        let count = |term: &Term| term.factors.iter().filter(|factor| is_potential(factor)).count();
        let covariant = self.covariant_form(sum.clone(), modulo, free, count)?;
        let is_bare = |factor: &Factor| matches!(factor.head, Head::Vector(..)) && is_potential(factor);
        if covariant.sum.terms().iter().flat_map(|term| &term.factors).any(is_bare) || !covariant.minimal {
            let plain = self.plain(sum, modulo, false)?;
            if plain.sum.terms().len() <= covariant.sum.terms().len() {
                return Ok(Finished { simplified: plain, derivatives: Derivatives::Partial });
            }
        }
        Ok(Finished { simplified: covariant, derivatives: Derivatives::Covariant })
    }

    fn covariant_form(
        &mut self,
        mut rest: Sum,
        modulo: Modulo,
        free: &[Index],
        count: impl Fn(&Term) -> usize,
    ) -> Result<Simplified> {
        let mut written = Simplified { sum: Sum::ZERO, minimal: true, decided: true, changes: Vec::new() };
        while let Some(fewest) = rest.terms().iter().map(&count).min() {
            let part = Sum::sorted(rest.terms().iter().filter(|term| count(term) == fewest).cloned().collect());
            let exact = simplify(part, Goal::default(), self.budget)?;
            let kept = match modulo {
                Modulo::Nothing => exact.clone(),
                Modulo::TotalDerivatives => {
                    simplify(exact.sum.clone(), Goal { modulo, ..Goal::default() }, self.budget)?
                }
            };

            // What was dropped is ∂_m K^m. The divergence of the covariant K is dropped too, so the rest stays covariant.
            let mut accounted = self.expanded(&kept.sum, free)?;
            let dropped = exact.sum.minus(kept.sum.clone());
            if !dropped.is_zero() {
                let port = self.scope.unused_index(Space::Vector, Height::Upper, free);
                let current = simplify(current(dropped, port, self.budget)?, Goal::default(), self.budget)?.sum;
                let current = self.expanded(&current, &[free, &[port]].concat())?;
                accounted = Sum::total([accounted, partial(current.terms(), port, self.budget)?]);
            }

            // The terms with the fewest potentials now add up to zero.
            rest = Sum::sorted(
                rest.minus(accounted).into_terms().into_iter().filter(|term| count(term) > fewest).collect(),
            );
            written.minimal &= kept.minimal;
            written.decided &= kept.decided;
            written.sum = Sum::total([written.sum, kept.sum]);
        }
        Ok(written)
    }

    /// The value of terms whose derivatives stand for covariant ones.
    pub fn expanded(&mut self, covariant: &Sum, free: &[Index]) -> Result<Sum> {
        let setting = Setting { derivatives: Derivatives::Covariant, ..Setting::new(self.scope, free) };
        self.sum(&setting.sum(covariant.terms()), Orders::ALL)
    }
}
