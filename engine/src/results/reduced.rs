//! A finished result.

use super::covariant::Finished;
use crate::evaluate::{Source, graph_indices};
use crate::formula::{Derivatives, Expr, Presented, Product, Scope, Setting};
use crate::graph::{GraphIndices, SigmaIndices};
use crate::reduce::Sum;
use crate::simplify::Modulo;
use crate::syntax::{Printer, Spellings, System, write_for};
use crate::term::{Index, Name};
use rayon::prelude::*;
use std::io;

/// A reduced sum. Its terms are in a stable order, by power of θ and θ̄ first. Methods that take the
/// number of a term panic if there is no such term.
#[derive(Clone, Debug)]
pub struct Reduced {
    pub(crate) sum: Sum,
    pub(crate) free: Vec<Index>,
    pub(super) derivatives: Derivatives,
    pub(super) scope: Scope,
    pub(super) minimal: bool,
    /// What counts as zero in it.
    pub(crate) modulo: Modulo,
    pub(crate) sources: Vec<Source>,
}

impl Reduced {
    pub(crate) fn new(Finished { simplified, derivatives }: Finished, free: Vec<Index>, scope: &Scope) -> Self {
        Reduced {
            sum: simplified.sum,
            free,
            derivatives,
            scope: scope.clone(),
            minimal: simplified.minimal,
            modulo: Modulo::Nothing,
            sources: Vec::new(),
        }
    }

    /// With what an arrangement may make use of.
    pub(crate) fn knowing(self, modulo: Modulo, sources: Vec<Source>) -> Self {
        Reduced { modulo, sources, ..self }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.sum.terms().len()
    }

    /// Whether it is zero.
    pub fn is_empty(&self) -> bool {
        self.sum.is_zero()
    }

    /// Whether its terms are known to be linearly independent. The value is right either way.
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }

    /// The names in force where it was calculated.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    fn setting(&self) -> Setting<'_> {
        Setting { scope: &self.scope, free: &self.free, derivatives: self.derivatives }
    }

    /// One term, as it is written.
    pub fn term(&self, number: usize) -> Product {
        self.setting().product(&self.sum.terms()[number])
    }

    /// All terms, as they are written.
    pub fn expr(&self) -> Expr {
        self.setting().sum(self.sum.terms())
    }

    /// The fields of one term, also inside its functions.
    #[doc(hidden)]
    pub fn fields(&self, number: usize) -> Vec<Name> {
        let symbols = self.sum.terms()[number].elementary_symbols().into_iter();
        symbols.filter(|symbol| !symbol.is_constant()).map(|symbol| symbol.name()).collect()
    }

    /// All that is counted of one term.
    pub fn graph_indices(&self, number: usize) -> GraphIndices {
        graph_indices(&self.sum.terms()[number], &self.scope)
    }

    /// The powers of θ and θ̄ and the paper's indices: the quick part of [`Self::graph_indices`].
    pub fn class(&self, number: usize) -> (usize, usize, SigmaIndices) {
        let term = &self.sum.terms()[number];
        (term.order().theta, term.order().theta_bar, SigmaIndices::of(term))
    }

    /// Writes LaTeX, one term a line with later terms indented, and no line end after the last.
    pub fn write_latex(&self, explicit: bool, out: &mut dyn io::Write) -> io::Result<()> {
        const CHUNK: usize = 256;
        const BATCH: usize = 16;
        let printer = Printer::new(&self.scope).explicit(explicit);
        let fill = |(text, chunk): (&mut String, usize)| {
            text.clear();
            let Some(first) = self.sum.terms().get(chunk * CHUNK) else { return };
            let (mut presented, mut known) = (Presented::new(first, self.setting()), Spellings::default());
            for (number, term) in self.sum.terms().iter().enumerate().skip(chunk * CHUNK).take(CHUNK) {
                if number > 0 {
                    text.push_str("\n  ");
                }
                presented.advance_to(term);
                printer.write_presented(text, &presented, number == 0, &mut known);
            }
        };

        let chunks = self.len().div_ceil(CHUNK);
        if chunks <= 1 {
            let mut text = String::new();
            fill((&mut text, 0));
            return out.write_all(if self.is_empty() { b"0" } else { text.as_bytes() });
        }

        // One batch is written while the next is typeset, so the whole text is never held.
        let (mut ready, mut next) = (vec![String::new(); BATCH], vec![String::new(); BATCH]);
        for first in (0..chunks + BATCH).step_by(BATCH) {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next.par_iter_mut().zip(first..first + BATCH).for_each(fill));
                ready.iter().try_for_each(|text| out.write_all(text.as_bytes()))
            })?;
            std::mem::swap(&mut ready, &mut next);
        }
        Ok(())
    }

    /// These results as one input file for another algebra system.
    pub fn write_for(system: System, results: &[&Reduced]) -> String {
        let sums = results.iter().map(|result| ((0..result.len()).map(|number| result.term(number)), &result.scope));
        write_for(system, &sums.collect::<Vec<_>>())
    }
}
