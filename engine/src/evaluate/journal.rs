//! The record of a calculation, grouped by product of terms as in the paper's appendix B.

use crate::error::Result;
use crate::formula::{Expr, Item, Presented, Product, Scope, Setting};
use crate::graph::{GraphIndices, SigmaIndices};
use crate::reduce::{Budget, Rewriting, Sum, absorb_metrics, after_theta_step, reduce_recording};
use crate::rules::Identity;
use crate::term::{Coefficient, Index, Orders, Term};

/// How a result was reached, innermost brackets first.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Derivation {
    /// In the order that they were calculated.
    pub groups: Vec<Group>,
}

/// The steps that turn `source` into `value`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// For a product of sums, which term of each was taken, counted from 0. Otherwise empty.
    pub pair: Vec<usize>,
    /// What it starts from.
    pub source: Expr,
    /// The class of a product after the θ step, where the paper classifies it.
    pub class: Option<SigmaIndices>,
    /// In order.
    pub steps: Vec<Step>,
    /// What it ends with.
    pub value: Expr,
    /// Whether that is part of the result.
    pub fate: Fate,
}

/// What becomes of a product.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It is part of the result.
    Kept,
    /// It is zero.
    Vanishes,
    /// It is of an order in θ that the component being taken does not see, and is not reduced.
    OtherOrder,
}

/// `before` equals `after`; under [`Identity::ByParts`], up to a total derivative.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Why.
    pub identity: Identity,
    /// The left side.
    pub before: Expr,
    /// The items of the first term of `before` that the identity acts on. Empty if it acts on all of `before`.
    pub marked: Vec<usize>,
    /// The right side.
    pub after: Expr,
    /// Of `before`, if that is one term.
    pub indices: Option<GraphIndices>,
}

/// One term of an expression as it is written, once its sums and superfields are multiplied out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classified {
    /// Which term of the expression it comes from.
    pub origin: usize,
    /// As in [`Group::pair`].
    pub pair: Vec<usize>,
    /// The product.
    pub term: Product,
    /// Its indices before any rule is used.
    pub written: GraphIndices,
    /// `None` if the θ step makes it vanish.
    pub after_theta: Option<GraphIndices>,
    /// The product after that step, unless it vanishes.
    pub term_after_theta: Option<Product>,
}

pub(crate) fn graph_indices(term: &Term, scope: &Scope) -> GraphIndices {
    GraphIndices::of(term, |symbol| match scope.field(symbol.name()) {
        Some(field) => field.dimension.into(),
        None => unreachable!("a field in a term keeps its meaning"),
    })
}

/// Each way of taking one term from every operand, with their product. θθ is written out, so no product is lost.
fn products<'a>(
    operands: &'a [Vec<Term>],
    budget: &Budget,
) -> Result<impl Iterator<Item = (Vec<usize>, Term)> + use<'a>> {
    let count = operands.iter().fold(1usize, |count, terms| count.saturating_mul(terms.len()));
    budget.record(count)?;
    Ok((0..count).map(move |mut number| {
        let mut choice = vec![0; operands.len()];
        for (chosen, terms) in choice.iter_mut().zip(operands).rev() {
            (*chosen, number) = (number % terms.len(), number / terms.len());
        }
        let factors = operands.iter().zip(&choice).map(|(terms, &chosen)| terms[chosen].unfolded());
        let term = factors.fold(Term::one(), |product, factor| product.times_plain(&factor));
        let pair =
            choice.into_iter().zip(operands).filter(|(_, terms)| terms.len() > 1).map(|(chosen, _)| chosen).collect();
        (pair, term)
    }))
}

pub(crate) fn classify(
    origin: usize,
    operands: &[Vec<Term>],
    free: &[Index],
    scope: &Scope,
    budget: &Budget,
) -> Result<Vec<Classified>> {
    let classify = |(pair, term): (Vec<usize>, Term)| {
        budget.spend(budget.cost(&term)?)?;
        let written = graph_indices(&absorb_metrics(term.clone()), scope);
        let shown = Setting::new(scope, free).product(&term);
        let after = after_theta_step(term);
        Ok(Classified {
            origin,
            pair,
            term: shown,
            written,
            after_theta: after.as_ref().map(|term| graph_indices(term, scope)),
            term_after_theta: after.map(|term| Setting::new(scope, free).product(&term)),
        })
    };
    products(operands, budget)?.map(classify).collect()
}

pub(crate) struct Journal {
    scope: Scope,
    free: Vec<Index>,
    size: usize,
    pub derivation: Derivation,
}

impl Journal {
    pub fn new(scope: &Scope, free: Vec<Index>) -> Self {
        Journal { scope: scope.clone(), free, size: 0, derivation: Derivation::default() }
    }

    pub fn show(&self, terms: &[Term]) -> Expr {
        Setting::new(&self.scope, &self.free).sum(terms)
    }

    pub fn multiply(&mut self, operands: &[Vec<Term>], wanted: Orders, budget: &Budget) -> Result<Sum> {
        let mut sums = Vec::new();
        for (pair, term) in products(operands, budget)? {
            let source = self.show(std::slice::from_ref(&term));
            let mut group =
                Group { pair, value: source.clone(), source, class: None, steps: Vec::new(), fate: Fate::OtherOrder };
            if wanted.contains(term.order()) || !Orders::ALL.contains(term.order()) {
                group.class = after_theta_step(term.clone()).map(|term| SigmaIndices::of(&term));
                let mut rewritings = Vec::new();
                let sum = reduce_recording(term, &mut rewritings, budget)?;
                group.steps = rewritings.into_iter().filter_map(|rewriting| self.step(rewriting)).collect();
                group.value = self.show(sum.terms());
                group.fate = if sum.is_zero() { Fate::Vanishes } else { Fate::Kept };
                sums.push(sum);
            }
            self.size += 1 + group.steps.len();
            budget.record(self.size)?;
            let is_product = operands.iter().filter(|terms| terms.len() > 1).count() > 1;
            if is_product || !group.steps.is_empty() {
                self.derivation.groups.push(group);
            }
        }
        self.total(sums, budget)
    }

    /// `None` for a step that changes nothing on paper, such as noting that θθ is θθ.
    fn step(&self, Rewriting { identity, before, site, after }: Rewriting) -> Option<Step> {
        let is_wedge = matches!(site[..], [a, b] if before.factors[a].indices[0].meets(before.factors[b].indices[0]));
        if identity == Identity::ThetaPair && is_wedge {
            return None;
        }
        let (shown, marked) = Presented::new(&before, Setting::new(&self.scope, &self.free)).marking(&site);
        let indices = Some(graph_indices(&absorb_metrics(before), &self.scope));
        Some(Step { identity, before: shown.into(), marked, after: self.show(&after), indices })
    }

    pub fn total(&mut self, sums: Vec<Sum>, budget: &Budget) -> Result<Sum> {
        let terms: Vec<Term> = sums.iter().flat_map(|sum| sum.terms().iter().cloned()).collect();
        budget.record(self.size + terms.len())?;
        let total = Sum::total(sums);
        if total.terms().len() < terms.len() {
            self.equation(Identity::Collect, &terms, total.terms());
        }
        Ok(total)
    }

    pub fn equation(&mut self, identity: Identity, before: &[Term], after: &[Term]) {
        self.push(identity, self.show(before), self.show(after));
    }

    /// Records that the items which `apply` makes of `terms` equal `result`. `indices` are the operator's own.
    pub fn operation(
        &mut self,
        identity: Identity,
        terms: &[Term],
        apply: impl FnOnce(Expr) -> Vec<Item>,
        result: &Sum,
        indices: &[Index],
    ) {
        let taken: Vec<Index> = self.free.iter().copied().chain(indices.iter().map(|index| index.opposite())).collect();
        let items = apply(Setting::new(&self.scope, &taken).sum(terms));

        // `result` is that of the engine's operator, and the items show the user's.
        let result = result.clone().scaled(&self.scope.conventions().weight(&items));
        self.push(identity, Product::new(Coefficient::ONE, items).into(), self.show(result.terms()));
    }

    pub fn push(&mut self, identity: Identity, before: Expr, after: Expr) {
        self.push_at(identity, before, Vec::new(), after);
    }

    /// A step that acts on the `marked` items of one term.
    pub fn push_at(&mut self, identity: Identity, before: Expr, marked: Vec<usize>, after: Expr) {
        self.size += 1 + after.terms.len();
        let step = Step { identity, before: before.clone(), marked, after: after.clone(), indices: None };
        self.derivation.groups.push(Group {
            pair: Vec::new(),
            source: before,
            class: None,
            steps: vec![step],
            value: after,
            fate: Fate::Kept,
        });
    }
}
