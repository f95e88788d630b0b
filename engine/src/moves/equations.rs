//! Using an earlier equation, if it is true: where the selection is one of its sides, the other takes its place.

use super::splice::part_of;
use super::sums::replacing;
use super::{Change, Chosen, Mover};
use crate::error::Place;
use crate::formula::{Derivatives, Expr, Node, Product, Relation};
use crate::graph::canonical;
use crate::rules::Identity;
use crate::syntax::Printer;
use crate::term::{Index, Term, permutations};

/// Every way of matching the free indices is tried, so there must not be many.
const MOST_FREE_INDICES: usize = 6;

impl Mover<'_> {
    pub(super) fn equation_moves(&self, chosen: &[Chosen]) -> Vec<Change> {
        let selected = match chosen {
            [only] => part_of(only.term, &only.factors).into(),
            several => Expr { terms: several.iter().map(|own| own.term.clone()).collect() },
        };

        let mut changes = Vec::new();
        for (left, relation, right) in self.equations.iter().flat_map(|formula| formula.comparisons()) {
            if relation != Relation::Equal || self.scope.validate([left, right]).is_err() {
                continue;
            }
            for (pattern, other) in [(left, right), (right, left)] {
                let Some(value) =
                    self.as_diagram(&selected, pattern, other).or_else(|| self.literally(&selected, pattern, other))
                else {
                    continue;
                };
                self.budget.restart();
                if !self.calculator.check(left, relation, right, self.budget).is_ok_and(|verdict| verdict.holds) {
                    continue;
                }
                let terms = match chosen {
                    [only] => self
                        .spliced(only.term, &only.factors, value)
                        .into_iter()
                        .map(|term| self.settled(term))
                        .collect(),
                    _ => value.terms,
                };
                changes.push(replacing(Identity::Equation, chosen, terms));
            }
        }
        changes
    }

    /// `other`, if the selection is written exactly as `pattern` is.
    fn literally(&self, selected: &Expr, pattern: &Expr, other: &Expr) -> Option<Expr> {
        let printer = Printer::new(self.scope);
        if printer.expr(selected) == printer.expr(pattern) { Some(unplaced(other.clone())) } else { None }
    }

    /// The multiple of `other` that equals the selection, if that is the diagram `pattern` with other index names.
    fn as_diagram(&self, selected: &Expr, pattern: &Expr, other: &Expr) -> Option<Expr> {
        let ([selected], [pattern]) = (&selected.terms[..], &pattern.terms[..]) else { return None };
        let (free, pattern_free) = (selected.free_indices(), pattern.free_indices());
        if free.len() != pattern_free.len() || free.len() > MOST_FREE_INDICES || pattern.items.is_empty() {
            return None;
        }
        let (wanted, pattern) = (canonical(self.plain(selected)?)?, self.plain(pattern)?);
        let other: Vec<Term> = other.nonzero_terms().map(|term| self.plain(term)).collect::<Option<_>>()?;

        let mut found = None;
        permutations(&mut Vec::from_iter(0..free.len()), 0, &mut |order| {
            let names: Vec<Index> = order.iter().map(|&at| free[at]).collect();
            let spaces_agree = names.iter().zip(&pattern_free).all(|(own, far)| own.space() == far.space());
            if found.is_none()
                && spaces_agree
                && let Some(renamed) = canonical(pattern.clone().renamed(&pattern_free, &names))
                && renamed.is_same_diagram(&wanted)
                && !renamed.coefficient.is_zero()
            {
                let ratio = wanted.coefficient.over(&renamed.coefficient);
                let scaled = |term: &Term| term.clone().renamed(&pattern_free, &names).scaled(&ratio);
                found = Some(other.iter().map(scaled).collect::<Vec<_>>());
            }
        });
        Some(self.written(&found?, &free, Derivatives::Partial))
    }
}

fn unplaced(expr: Expr) -> Expr {
    let term = |mut term: Product| {
        for item in &mut term.items {
            item.place = Place::default();
            if let Node::Bracket(_, body) = &mut item.node {
                *body = unplaced(std::mem::take(body));
            }
        }
        Product { place: Place::default(), ..term }
    };
    Expr { terms: expr.terms.into_iter().map(term).collect() }
}
