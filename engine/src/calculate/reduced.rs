//! A finished result.

use super::derivation::graph_indices;
use crate::formula::{Expr, Presented, Product, Scope};
use crate::graph::{GraphIndices, SigmaIndices};
use crate::reduce::{Simplified, Sum};
use crate::syntax::{Printer, Spellings, System, write_for};
use crate::term::Index;
use rayon::prelude::*;
use std::io;

/// A reduced sum. Its terms are in a stable order, by power of θ and θ̄ first. Methods that take the
/// number of a term panic if there is no such term.
#[derive(Clone, Debug)]
pub struct Reduced {
    pub(super) sum: Sum,
    pub(super) free: Vec<Index>,
    scope: Scope,
    minimal: bool,
}

impl Reduced {
    pub(super) fn new(simplified: Simplified, free: Vec<Index>, scope: &Scope) -> Self {
        Reduced { sum: simplified.sum, free, scope: scope.clone(), minimal: simplified.minimal }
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

    pub fn term(&self, number: usize) -> Product {
        Presented::new(&self.sum.terms()[number], &self.free).product()
    }

    pub fn expr(&self) -> Expr {
        Presented::sum(self.sum.terms(), &self.free)
    }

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
            let mut known = Spellings::new();
            for (number, term) in self.sum.terms().iter().enumerate().skip(chunk * CHUNK).take(CHUNK) {
                text.push_str(if number > 0 { "\n  " } else { "" });
                printer.write_presented(text, &Presented::new(term, &self.free), number == 0, &mut known);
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
