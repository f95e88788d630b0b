//! Moves that add terms up: collecting equal diagrams, and reducing the selection.

use super::splice::part_of;
use super::{Change, Chosen, Mover};
use crate::error::Result;
use crate::formula::{Expr, Product};
use crate::graph::canonical;
use crate::rules::Identity;
use crate::simplify::Modulo;
use crate::syntax::Printer;
use crate::term::{Orders, Term};

/// The first of the chosen terms makes way for `terms`, and the others go.
fn replacing(identity: Identity, chosen: &[Chosen], mut terms: Vec<Product>) -> Change {
    let terms = chosen.iter().map(|own| (own.position, std::mem::take(&mut terms))).collect();
    Change::new(identity, terms).at(&chosen[0].factors)
}

impl Mover<'_> {
    /// Each diagram stays where it first stands, as it is written there.
    pub(super) fn collected(&self, chosen: &[Chosen]) -> Vec<Change> {
        let diagram = |own: &Chosen| canonical(self.plain(own.term)?).filter(|term| !term.coefficient.is_zero());
        let mut diagrams: Vec<Option<Term>> = chosen.iter().map(diagram).collect();

        let mut terms = Vec::new();
        for (number, own) in chosen.iter().enumerate() {
            let Some(first) = diagrams[number].take() else { continue };
            let (mut total, mut is_repeated) = (first.coefficient.clone(), false);
            for (later, other) in chosen.iter().zip(&mut diagrams) {
                if let Some(equal) = other.take_if(|other| other.is_same_diagram(&first)) {
                    total = &total + &equal.coefficient;
                    is_repeated = true;
                    terms.push((later.position, Vec::new()));
                }
            }

            if is_repeated {
                let coefficient = &own.term.coefficient * &total.over(&first.coefficient);
                let kept = if total.is_zero() { Vec::new() } else { vec![Product { coefficient, ..own.term.clone() }] };
                terms.push((own.position, kept));
            }
        }
        if terms.is_empty() { Vec::new() } else { vec![Change::new(Identity::Collect, terms)] }
    }

    /// Of the chosen factors of one term, or of several terms.
    pub(super) fn reduced(&self, chosen: &[Chosen]) -> Result<Vec<Change>> {
        let before = match chosen {
            [only] => part_of(only.term, &only.factors).into(),
            several => Expr { terms: several.iter().map(|own| own.term.clone()).collect() },
        };
        let after = self.reduced_in_form(&before)?;
        let printer = Printer::new(self.scope);
        if printer.expr(&after) == printer.expr(&before) {
            return Ok(Vec::new());
        }
        let terms = match chosen {
            [only] => {
                self.spliced(only.term, &only.factors, after).into_iter().map(|term| self.settled(term)).collect()
            }
            _ => after.terms,
        };
        Ok(vec![replacing(Identity::Reduce, chosen, terms)])
    }

    pub(super) fn reduced_in_form(&self, expr: &Expr) -> Result<Expr> {
        if self.is_in_superfields() {
            return Ok(self.calculator.reduce_in_superfields(expr, Modulo::Nothing, self.budget)?.expr());
        }
        let (mut evaluator, free) = (self.calculator.evaluator(self.budget), expr.free_indices());
        let value = evaluator.sum(expr, Orders::ALL)?;
        let finished = evaluator.finish(value, Modulo::Nothing, &free)?;
        self.budget.record(finished.simplified.sum.terms().len())?;
        Ok(self.written(finished.simplified.sum.terms(), &free, finished.derivatives))
    }
}
