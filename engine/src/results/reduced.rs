//! A finished result.

use super::covariant::Finished;
use super::superfield_indices;
use crate::error::Result;
use crate::evaluate::{Evaluator, Source, graph_indices};
use crate::formula::{Derivatives, Expr, Product, Scope, Setting};
use crate::graph::{GraphIndices, SigmaIndices};
use crate::reduce::{Budget, Sum};
use crate::simplify::Modulo;
use crate::term::{Index, Name, Term};
use std::collections::HashMap;

/// A reduced sum. Its terms are in a stable order, by power of θ and θ̄ first. Methods that take the
/// number of a term panic if there is no such term.
#[derive(Clone, Debug)]
pub struct Reduced(pub(super) Terms);

#[derive(Clone, Debug)]
pub(super) enum Terms {
    Components(Components),
    /// The start of a series, and then its O's.
    Series(Components, Vec<Product>),
    /// These are written as they stand. No rule acts on them.
    Superfields(Vec<Product>, Scope),
}

/// One of those terms.
enum Member<'a> {
    Calculated(&'a Term, &'a Components),
    Written(&'a Product),
}

/// A result in component fields.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    pub sum: Sum,
    pub free: Vec<Index>,
    pub derivatives: Derivatives,
    pub scope: Scope,
    pub minimal: bool,
    /// What counts as zero in it.
    pub modulo: Modulo,
    /// Of the auxiliary fields that were integrated out.
    pub sources: Vec<Source>,
}

impl Components {
    /// An exact one, in which no auxiliary field was integrated out.
    pub fn new(Finished { simplified, derivatives }: Finished, free: Vec<Index>, scope: &Scope) -> Self {
        Components {
            sum: simplified.sum,
            free,
            derivatives,
            scope: scope.clone(),
            minimal: simplified.minimal,
            modulo: Modulo::Nothing,
            sources: Vec::new(),
        }
    }

    /// The value of an expression that uses no definition.
    pub fn of(expr: &Expr, scope: &Scope, budget: &Budget) -> Result<Self> {
        let (no_definitions, free) = (HashMap::new(), expr.free_indices());
        let mut evaluator = Evaluator::new(scope, &no_definitions, budget);
        let value = evaluator.value(expr)?;

        Ok(Components::new(evaluator.finish(value, Modulo::Nothing, &free)?, free, scope))
    }

    pub fn setting(&self) -> Setting<'_> {
        Setting { scope: &self.scope, free: &self.free, derivatives: self.derivatives }
    }

    pub fn term(&self, number: usize) -> Product {
        self.setting().product(&self.sum.terms()[number])
    }
}

impl From<Components> for Reduced {
    fn from(components: Components) -> Self {
        Reduced(Terms::Components(components))
    }
}

impl Reduced {
    pub(crate) fn new(finished: Finished, free: Vec<Index>, scope: &Scope) -> Self {
        Components::new(finished, free, scope).into()
    }

    pub(crate) fn in_superfields(terms: Vec<Product>, scope: &Scope) -> Self {
        Reduced(Terms::Superfields(terms, scope.clone()))
    }

    pub(crate) fn of_series(known: Components, remainders: Vec<Product>) -> Self {
        Reduced(Terms::Series(known, remainders))
    }

    /// `None` if it is in superfields, or is only the start of a series.
    pub(crate) fn components(&self) -> Option<&Components> {
        match &self.0 {
            Terms::Components(components) => Some(components),
            Terms::Series(..) | Terms::Superfields(..) => None,
        }
    }

    /// Whether it came from [`Calculator::reduce_in_superfields`](crate::Calculator::reduce_in_superfields).
    pub fn is_in_superfields(&self) -> bool {
        matches!(self.0, Terms::Superfields(..))
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        match &self.0 {
            Terms::Components(own) => own.sum.terms().len(),
            Terms::Series(known, remainders) => known.sum.terms().len() + remainders.len(),
            Terms::Superfields(terms, _) => terms.len(),
        }
    }

    /// Whether it is zero.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether its terms are known to be linearly independent. The value is right either way.
    pub fn is_minimal(&self) -> bool {
        match &self.0 {
            Terms::Components(own) | Terms::Series(own, _) => own.minimal,
            Terms::Superfields(..) => true,
        }
    }

    /// The names in force where it was calculated.
    pub fn scope(&self) -> &Scope {
        match &self.0 {
            Terms::Components(own) | Terms::Series(own, _) => &own.scope,
            Terms::Superfields(_, scope) => scope,
        }
    }

    fn member(&self, number: usize) -> Member<'_> {
        match &self.0 {
            Terms::Components(own) => Member::Calculated(&own.sum.terms()[number], own),
            Terms::Series(known, remainders) => match known.sum.terms().get(number) {
                Some(term) => Member::Calculated(term, known),
                None => Member::Written(&remainders[number - known.sum.terms().len()]),
            },
            Terms::Superfields(terms, _) => Member::Written(&terms[number]),
        }
    }

    /// One term, as it is written.
    pub fn term(&self, number: usize) -> Product {
        match self.member(number) {
            Member::Calculated(term, own) => own.setting().product(term),
            Member::Written(product) => product.clone(),
        }
    }

    /// All terms, as they are written.
    pub fn expr(&self) -> Expr {
        Expr { terms: (0..self.len()).map(|number| self.term(number)).collect() }
    }

    /// The fields of one term, also inside its functions.
    #[doc(hidden)]
    pub fn fields(&self, number: usize) -> Vec<Name> {
        match self.member(number) {
            Member::Calculated(term, _) => {
                let symbols = term.elementary_symbols().into_iter();
                symbols.filter(|symbol| !symbol.is_constant()).map(|symbol| symbol.name()).collect()
            }
            Member::Written(_) => self.graph_indices(number).fields.into_iter().map(|(name, ..)| name).collect(),
        }
    }

    /// All that is counted of one term.
    pub fn graph_indices(&self, number: usize) -> GraphIndices {
        match self.member(number) {
            Member::Calculated(term, own) => graph_indices(term, &own.scope),
            Member::Written(product) => superfield_indices(product, self.scope()),
        }
    }

    /// The powers of θ and θ̄ and the paper's indices: the quick part of [`Self::graph_indices`].
    pub fn class(&self, number: usize) -> (usize, usize, SigmaIndices) {
        match self.member(number) {
            Member::Calculated(term, _) => (term.order().theta, term.order().theta_bar, SigmaIndices::of(term)),
            Member::Written(_) => (0, 0, self.graph_indices(number).sigma),
        }
    }
}
