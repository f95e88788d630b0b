//! A result that is too long to be worth holding: each slice of it is calculated, written and freed in turn.

use crate::error::Result;
use crate::evaluate::{Evaluator, Unfinished};
use crate::formula::{Scope, Setting};
use crate::reduce::{Budget, Halves, Outside, Postponed, Slices};
use crate::simplify::{Goal, Modulo, Simplified, is_plain, simplify};
use crate::term::{Index, Orders};

/// A long polynomial, of which no term has been built yet.
pub struct Sliced {
    slices: Slices,
    free: Vec<Index>,
    scope: Scope,
    budget: Budget,
    /// The work that it had cost before any slice.
    spent: u64,
}

impl Evaluator<'_> {
    /// Whether its slices can be finished one by one, which needs each relation to stay within one content, and whether
    /// that pays.
    pub fn is_sliced(&self, value: &Unfinished, modulo: Modulo) -> bool {
        const FEWEST_PAIRS: usize = 4096;
        let pairs: usize = value.products.iter().map(|product| product.halves.count()).sum();
        let pays = pairs >= FEWEST_PAIRS && 2 * pairs >= value.size;

        let mixes_contents = modulo == Modulo::TotalDerivatives
            || self.uses_equations
            || self.scope.is_gauged()
            || self.scope.constraints().is_some();
        let built = value.sums.iter().flat_map(|sum| sum.terms());
        pays && !mixes_contents && built.chain(value.products.iter().flat_map(Postponed::terms)).all(is_plain)
    }
}

impl Sliced {
    pub(crate) fn new(value: Unfinished, free: Vec<Index>, scope: Scope, budget: &Budget) -> Result<Sliced> {
        let mut products = value.products;
        for sum in value.sums.iter().filter(|sum| !sum.is_zero()) {
            let halves = Halves::of(&[sum.terms()], Orders::ALL, budget)?.into_owned();
            products.push(Postponed { halves, outside: Outside::NOTHING });
        }
        Ok(Sliced { slices: Slices::of(products), free, scope, budget: budget.clone(), spent: budget.spent() })
    }

    pub(super) fn count(&self) -> usize {
        self.slices.count()
    }

    pub(super) fn setting(&self) -> Setting<'_> {
        Setting::new(&self.scope, &self.free)
    }

    /// Each pass over the slices has the same work left, whatever has been calculated since.
    pub(super) fn rewind(&self) -> Result<()> {
        self.budget.restart();
        self.budget.spend(self.spent)
    }

    pub(super) fn slice(&self, number: usize) -> Result<Simplified> {
        simplify(self.slices.slice(number, &self.budget)?, Goal::default(), &self.budget)
    }
}
