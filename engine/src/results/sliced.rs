//! A result that is too long to be worth holding: each slice of it is calculated, written and freed in turn.

use super::Reduced;
use super::lines::{NEW_LINE, write_in_order, write_terms};
use crate::error::{Error, Result};
use crate::evaluate::{Evaluator, Unfinished};
use crate::formula::{Scope, Setting};
use crate::reduce::{Budget, Halves, Outside, Postponed, Slices};
use crate::simplify::{Goal, Modulo, is_plain, simplify};
use crate::syntax::Printer;
use crate::term::{Index, Orders};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A result, or the means to write it.
pub enum Reduction {
    /// Calculated.
    Whole(Reduced),
    /// To be calculated as it is written.
    Sliced(Sliced),
}

/// Why the writing of a result ended early.
#[derive(Debug)]
pub enum Interruption {
    /// A slice could not be calculated.
    Calculation(Error),
    /// The text could not be written.
    Output(io::Error),
}

impl From<io::Error> for Interruption {
    fn from(error: io::Error) -> Self {
        Interruption::Output(error)
    }
}

/// A long polynomial, of which no term has been built yet.
pub struct Sliced {
    slices: Slices,
    free: Vec<Index>,
    scope: Scope,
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
        Ok(Sliced { slices: Slices::of(products), free, scope })
    }

    /// Writes what [`Reduced::write_latex`] would, and returns whether the result is minimal. A sum that cannot be
    /// finished ends in `+ \cdots`, so that it is not taken for the whole.
    pub fn write_latex(
        &self,
        explicit: bool,
        budget: &Budget,
        out: &mut dyn io::Write,
    ) -> std::result::Result<bool, Interruption> {
        let (setting, printer) = (Setting::new(&self.scope, &self.free), Printer::new(&self.scope).explicit(explicit));
        let is_minimal = AtomicBool::new(true);
        let fill = |text: &mut String, number: usize, opens: bool| {
            let finished = self.slices.slice(number, budget).and_then(|slice| simplify(slice, Goal::default(), budget));
            let finished = finished.map_err(Interruption::Calculation)?;
            is_minimal.fetch_and(finished.minimal, Relaxed);
            write_terms(text, finished.sum.terms(), opens, setting, printer);
            Ok(())
        };

        // The first term is written without a plus, and whole slices may cancel before it.
        let (mut opening, mut next) = (String::new(), 0);
        while opening.is_empty() && next < self.slices.count() {
            fill(&mut opening, next, true)?;
            next += 1;
        }
        out.write_all(if opening.is_empty() { b"0" } else { opening.as_bytes() })?;

        let written = write_in_order(next..self.slices.count(), out, |text, number| fill(text, number, false));
        if let Err(Interruption::Calculation(_)) = written {
            writeln!(out, r"{NEW_LINE}+ \cdots")?;
        }
        written.map(|()| is_minimal.into_inner())
    }
}
