//! A finished result.

use super::covariant::Finished;
use super::lines::{NEW_LINE, write_in_order, write_terms};
use super::superfield_indices;
use crate::evaluate::{Source, graph_indices};
use crate::formula::{Derivatives, Expr, Product, Scope, Setting};
use crate::graph::{GraphIndices, SigmaIndices};
use crate::reduce::Sum;
use crate::simplify::{Modulo, Simplified};
use crate::syntax::{Printer, System, write_for};
use crate::term::{Index, Name};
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
    /// Its terms, if it is in superfields. It then has no sum.
    pub(super) superfields: Option<Vec<Product>>,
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
            superfields: None,
        }
    }

    pub(crate) fn in_superfields(terms: Vec<Product>, free: Vec<Index>, scope: &Scope) -> Self {
        let simplified = Simplified { sum: Sum::ZERO, minimal: true, doubt: None, changes: Vec::new() };
        Reduced {
            superfields: Some(terms),
            ..Self::new(Finished { simplified, derivatives: Derivatives::Partial }, free, scope)
        }
    }

    /// Whether it came from [`Calculator::reduce_in_superfields`](crate::Calculator::reduce_in_superfields).
    pub fn is_in_superfields(&self) -> bool {
        self.superfields.is_some()
    }

    /// With what an arrangement may make use of.
    pub(crate) fn knowing(self, modulo: Modulo, sources: Vec<Source>) -> Self {
        Reduced { modulo, sources, ..self }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.superfields.as_ref().map_or(self.sum.terms().len(), Vec::len)
    }

    /// Whether it is zero.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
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
        match &self.superfields {
            Some(terms) => terms[number].clone(),
            None => self.setting().product(&self.sum.terms()[number]),
        }
    }

    /// All terms, as they are written.
    pub fn expr(&self) -> Expr {
        Expr { terms: (0..self.len()).map(|number| self.term(number)).collect() }
    }

    /// The fields of one term, also inside its functions.
    #[doc(hidden)]
    pub fn fields(&self, number: usize) -> Vec<Name> {
        if self.is_in_superfields() {
            return self.graph_indices(number).fields.into_iter().map(|(name, ..)| name).collect();
        }
        let symbols = self.sum.terms()[number].elementary_symbols().into_iter();
        symbols.filter(|symbol| !symbol.is_constant()).map(|symbol| symbol.name()).collect()
    }

    /// All that is counted of one term.
    pub fn graph_indices(&self, number: usize) -> GraphIndices {
        match &self.superfields {
            Some(terms) => superfield_indices(&terms[number], &self.scope),
            None => graph_indices(&self.sum.terms()[number], &self.scope),
        }
    }

    /// The powers of θ and θ̄ and the paper's indices: the quick part of [`Self::graph_indices`].
    pub fn class(&self, number: usize) -> (usize, usize, SigmaIndices) {
        if self.is_in_superfields() {
            return (0, 0, self.graph_indices(number).sigma);
        }
        let term = &self.sum.terms()[number];
        (term.order().theta, term.order().theta_bar, SigmaIndices::of(term))
    }

    /// Writes LaTeX, one term a line with later terms indented, and no line end after the last.
    pub fn write_latex(&self, explicit: bool, out: &mut dyn io::Write) -> io::Result<()> {
        const CHUNK: usize = 256;
        let printer = Printer::new(&self.scope).explicit(explicit);
        if self.is_empty() {
            return out.write_all(b"0");
        }
        if let Some(terms) = &self.superfields {
            let lines: Vec<String> =
                terms.iter().enumerate().map(|(number, term)| printer.term(term, number == 0)).collect();
            return out.write_all(lines.join(NEW_LINE).as_bytes());
        }

        let chunks: Vec<_> = self.sum.terms().chunks(CHUNK).collect();
        let mut text = String::new();
        write_terms(&mut text, chunks[0], true, self.setting(), printer);
        out.write_all(text.as_bytes())?;
        write_in_order(1..chunks.len(), out, |text, number| {
            write_terms(text, chunks[number], false, self.setting(), printer);
            Ok(())
        })
    }

    /// These results as one input file for another algebra system. It panics if one is in superfields.
    pub fn write_for(system: System, results: &[&Reduced]) -> String {
        let sums = results.iter().map(|result| ((0..result.len()).map(|number| result.term(number)), &result.scope));
        write_for(system, &sums.collect::<Vec<_>>())
    }
}
