//! Limits on a calculation, its progress, and cancelling it.

use crate::error::{Error, Result};
use crate::term::{Symbol, Term, is_catalogue_nearly_full};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// How large a calculation may grow before it is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Tokens of input, once macros are expanded.
    pub tokens: usize,
    /// Brackets within brackets.
    pub nesting: usize,
    /// Factors that carry indices, in one term.
    pub factors: usize,
    /// Terms in one sum, before equal ones are collected.
    pub terms: usize,
    /// Work for one statement; a unit is about the handling of one factor.
    pub work: u64,
    /// Independent diagrams of one field content, up to which all linear relations are found.
    pub diagrams: usize,
    /// Steps of evaluating diagrams that may be spent on one field content.
    pub evaluations: u64,
    /// Steps and products in a recorded derivation or a classification.
    pub steps: usize,
}

impl Limits {
    /// The default limits, each multiplied by `scale`.
    pub fn scaled(scale: u16) -> Self {
        let n = usize::from(scale.max(1));
        Limits {
            tokens: 4_000_000usize.saturating_mul(n),
            nesting: 100 * n.min(100),
            factors: 1_000 * n.min(100),
            terms: 2_000_000usize.saturating_mul(n),
            work: 100_000_000 * n as u64,
            diagrams: 1_500 * n,
            evaluations: 100_000_000 * n as u64,
            steps: 20_000 * n,
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::scaled(1)
    }
}

/// Limits, and a handle on the running calculation. Clones share its progress and its cancellation.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    pub(crate) limits: Limits,
    spent: Arc<AtomicU64>,
    cancelled: Arc<AtomicBool>,
}

/// Far beyond any physics, and far below where an `i32` would overflow.
pub(crate) const HIGHEST_POWER: i32 = 1_000_000;

impl Budget {
    /// With nothing spent.
    pub fn new(limits: Limits) -> Self {
        Budget { limits, ..Self::default() }
    }

    /// One with other limits, which is cancelled with this one.
    #[doc(hidden)]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Budget { limits, ..self.clone() }
    }

    /// The same, with a count of its own.
    pub(crate) fn apart(&self, limits: Limits) -> Self {
        Budget { limits, spent: Arc::default(), cancelled: self.cancelled.clone() }
    }

    /// The limits that it was made with.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Stops the calculation soon, from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The work done on the current statement, in the units of [`Limits::work`].
    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub(crate) fn restart(&self) {
        self.spent.store(0, Relaxed);
    }

    pub(crate) fn poll(&self) -> Result<()> {
        if is_catalogue_nearly_full() {
            let cause =
                "one run of the program holds about 110,000 names with a word or a prime, and 450,000 functions";
            return Err(Error::beyond(
                cause,
                "label the names with numbers, as in A_{12}, and start the program again",
            ));
        }

        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }

    pub(crate) fn spend(&self, work: u64) -> Result<()> {
        if self.spent.fetch_add(work, Relaxed).saturating_add(work) > self.limits.work {
            return Err(Error::limit(format!("this takes more than the limit of {} units of work", self.limits.work)));
        }
        self.poll()
    }

    /// Spends what handling these terms once costs.
    pub(crate) fn charge(&self, terms: &[Term]) -> Result<()> {
        self.spend(terms.iter().map(|term| self.cost(term)).sum::<Result<u64>>()?)
    }

    pub(crate) fn hold(&self, terms: usize) -> Result<()> {
        if terms > self.limits.terms {
            let cause = format!("this grows past the limit of {} terms, to {terms} or more", self.limits.terms);
            return Err(Error::limit(cause));
        }
        Ok(())
    }

    /// The same for a sum that is yet to be made, and will have at least this many terms.
    pub(crate) fn foresee(&self, terms: u128) -> Result<()> {
        if terms <= self.limits.terms as u128 {
            return Ok(());
        }

        let magnitude = terms.ilog10();
        let size =
            if magnitude < 9 { terms.to_string() } else { format!("{}e{magnitude}", terms / 10u128.pow(magnitude)) };
        Err(Error::limit(format!("this would have at least {size} terms, past the limit of {}", self.limits.terms)))
    }

    pub(crate) fn record(&self, steps: usize) -> Result<()> {
        if steps > self.limits.steps {
            return Err(Error::limit(format!(
                "written out, this has more than the limit of {} steps",
                self.limits.steps
            )));
        }
        self.poll()
    }

    /// What handling this term once costs, or an error if it is too large to handle.
    pub(crate) fn cost(&self, term: &Term) -> Result<u64> {
        let slots = term.factors.iter().map(|factor| factor.indices.len()).sum::<usize>();
        if term.factors.len().max(slots / 4) > self.limits.factors {
            return Err(Error::limit(format!("a term has more than the limit of {} factors", self.limits.factors)));
        }
        let is_too_high = |&(symbol, power): &(Symbol, i32)| {
            // The powers of roots and exponentials count in small fractions, and may be as large as still fits.
            power.saturating_abs() > HIGHEST_POWER && (symbol.is_elementary() || power.saturating_abs() > i32::MAX / 4)
        };
        if term.coefficient.is_huge() || term.scalars.iter().any(is_too_high) {
            return Err(Error::huge());
        }

        let bits = term.coefficient.bits();
        let arithmetic = if bits == 0 { 0 } else { 100 + bits / 4 + bits * bits / 20_000 };
        Ok((4 + term.factors.len() + term.scalars.len() / 4 + slots * slots / 128) as u64 + arithmetic)
    }
}
