//! The coefficients that keep the value of a formula when it is read in other conventions.

use crate::error::{Error, Result};
use crate::formula::{Atom, Choice, Expr, Meaning, Multiplet, Node, Product, Scope, Wrap};
use crate::term::{Coefficient, Height, Index, Name};
use std::collections::HashMap;
use std::sync::Arc;

pub(crate) struct Rescaling<'a> {
    pub source: &'a Scope,
    /// Only its conventions count.
    pub target: &'a Scope,
    /// The source's definition is this number times the target's. The others are equal.
    pub definitions: &'a HashMap<Name, Coefficient>,
}

impl Rescaling<'_> {
    /// Weights compare objects whose vector indices are down. An upper free index is raised with each set's own metric,
    /// so ∂_m A stays as it is where the metrics differ, and ∂^m A changes its sign.
    pub fn of_free_indices(&self, free: &[Index]) -> Coefficient {
        let is_raised = |index: &&Index| index.is_vector() && index.height() == Height::Upper;
        let metric = |scope: &Scope| scope.conventions().option(Choice::Metric);
        let metrics_differ = metric(self.source) != metric(self.target);

        let mut sign = Coefficient::ONE;
        sign.negate_if(metrics_differ && free.iter().filter(is_raised).count() % 2 == 1);
        sign
    }

    /// The source's field is this number times the target's, since both make the same field of Wess and Bagger's.
    fn scale(&self, name: Name) -> Result<Coefficient> {
        let (source, target) = (self.source.conventions(), self.target.conventions());
        if let Some(Meaning::Component(_, multiplet)) = self.source.meaning(name) {
            let (kind, position) = (multiplet.kind, multiplet.position(name));
            return Ok(target.component_scale(kind, position).over(&source.component_scale(kind, position)));
        }

        match self.source.meaning(name) {
            Some(Meaning::SuperStrength(_)) => {
                return Ok(source.ratio(Choice::Strength).over(&target.ratio(Choice::Strength)));
            }
            Some(Meaning::Definition { .. }) => {
                return Ok(self.definitions.get(&name).cloned().unwrap_or(Coefficient::ONE));
            }
            Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Superfield(_) | Meaning::Function(_))
            | None => {}
        }

        let is_own =
            |gauging: &&Arc<Multiplet>| gauging.coupling.as_ref().is_some_and(|own| own.constant == Some(name));
        let scales: Vec<Coefficient> =
            self.source.gaugings().iter().filter(is_own).map(|own| self.of_coupling(own)).collect();
        match &scales[..] {
            [] => Ok(Coefficient::ONE),
            [first, rest @ ..] if rest.iter().all(|other| other == first) => Ok(first.clone()),
            [..] => {
                let cause = format!(
                    "these conventions normalise the generators differently, and {name} is also the coupling of a U(1)"
                );
                Err(Error::unplaced(cause, "give each gauge superfield a coupling of its own"))
            }
        }
    }

    /// The same for a coupling. Both make the same ∇, in which that of a group multiplies T.
    fn of_coupling(&self, gauging: &Multiplet) -> Coefficient {
        let scale = |scope: &Scope| {
            let conventions = scope.conventions();
            let of_generator = if gauging.group().is_some() { conventions.generator_scale() } else { Coefficient::ONE };
            &conventions.coupling_scale() * &of_generator
        };
        scale(self.target).over(&scale(self.source))
    }

    pub fn refuse_numeric_couplings(&self) -> Result<()> {
        let is_number = |gauging: &Multiplet| gauging.coupling.as_ref().is_some_and(|own| own.constant.is_none());
        if self.source.gaugings().iter().any(|own| is_number(own) && self.of_coupling(own) != Coefficient::ONE) {
            let cause = "these conventions normalise the coupling differently, and here it is a number";
            return Err(Error::unplaced(cause, "give the gauge superfield a coupling such as g"));
        }
        Ok(())
    }

    /// The expression has no faults.
    pub fn expr(&self, expr: &mut Expr) -> Result<()> {
        expr.terms.iter_mut().try_for_each(|term| self.product(term))
    }

    fn product(&self, term: &mut Product) -> Result<()> {
        let mut factor =
            self.source.conventions().weight(&term.items).over(&self.target.conventions().weight(&term.items));
        for item in &mut term.items {
            let of_field = |name: Name, barred: bool, power: i32| {
                let scale = self.scale(self.source.resolve(name, &item.indices))?.power(power)?;
                Ok::<_, Error>(if barred { scale.conjugate() } else { scale })
            };
            match &mut item.node {
                Node::Atom(Atom::Symbol { name, barred }) => factor = &factor * &of_field(*name, *barred, item.power)?,
                // If φ = c φ′, then ∂/∂φ = (1/c) ∂/∂φ′.
                Node::Atom(Atom::By { name, barred, .. }) => factor = &factor * &of_field(*name, *barred, -1)?,
                Node::Atom(_) => {}
                Node::Bracket(wrap, body) => {
                    self.expr(body)?;
                    if *wrap == Wrap::Substitute {
                        leave_fields_alone(&mut body.terms[1..]);
                    }
                }
            }
        }
        term.coefficient = &term.coefficient * &factor;
        Ok(())
    }
}

/// A rule c φ → X is written φ → X/c.
fn leave_fields_alone(rules: &mut [Product]) {
    for rule in rules.chunks_mut(2) {
        if let [field, value] = rule {
            value.coefficient = value.coefficient.over(&std::mem::replace(&mut field.coefficient, Coefficient::ONE));
            // Under a derivative, a matrix has its number inside its bracket.
            for item in &mut field.items {
                if let Node::Bracket(_, body) = &mut item.node {
                    for inner in &mut body.terms {
                        value.coefficient =
                            value.coefficient.over(&std::mem::replace(&mut inner.coefficient, Coefficient::ONE));
                    }
                }
            }
        }
    }
}
