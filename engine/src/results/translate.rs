//! A result in other conventions and letters.

use super::reduced::Reduced;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::Multiplet;
use crate::formula::{Atom, Choice, Expr, Meaning, MultipletKind, Node, Scope};
use crate::reduce::Budget;
use crate::simplify::Modulo;
use crate::term::{Coefficient, Height, Index, Name, Orders};
use std::collections::HashMap;
use std::sync::Arc;

impl Reduced {
    /// The same quantity, written with the conventions and the letters of `target`.
    pub fn translated(&self, target: &Scope, budget: &Budget) -> Result<Reduced> {
        let source = self.scope();
        let translation = Translation { source, target };
        let scope = source.translated(target, |name| translation.name(name));

        let mut expr = self.expr();
        if !expr.names().is_empty() {
            translation.refuse_numeric_couplings()?;
        }
        translation.expr(&mut expr, &scope)?;
        // The target may have given a letter of the result to an index or a field of its own.
        scope.validate([&expr])?;
        budget.restart();
        let no_definitions = HashMap::new();
        let mut evaluator = Evaluator::new(&scope, &no_definitions, budget);
        let value = evaluator.sum(&expr, Orders::ALL)?.scaled(&translation.of_free_indices(&self.free));
        let finished = evaluator.finish(value, Modulo::Nothing, &self.free)?;
        Ok(Reduced::new(finished, self.free.clone(), &scope))
    }
}

struct Translation<'a> {
    source: &'a Scope,
    target: &'a Scope,
}

impl Translation<'_> {
    /// Weights compare objects whose vector indices are down. An upper free index is raised with each set's own metric,
    /// so ∂_m A stays as it is where the metrics differ, and ∂^m A changes its sign.
    fn of_free_indices(&self, free: &[Index]) -> Coefficient {
        let is_raised = |index: &&Index| index.is_vector() && index.height() == Height::Upper;
        let metric = |scope: &Scope| scope.conventions().option(Choice::Metric);
        let metrics_differ = metric(self.source) != metric(self.target);

        let mut sign = Coefficient::ONE;
        sign.negate_if(metrics_differ && free.iter().filter(is_raised).count() % 2 == 1);
        sign
    }

    /// A component that has the letter of Φ's or V's takes the letter that they have in the target.
    fn name(&self, name: Name) -> Name {
        let Some(Meaning::Component(_, multiplet)) = self.source.meaning(name) else { return name };
        let position = multiplet.position(name);
        let usual = |scope: &Scope| scope.usual_components(multiplet.kind)[position].letter;
        if multiplet.kind != MultipletKind::General && name.letter == usual(self.source) {
            Name { letter: usual(self.target), ..name }
        } else {
            name
        }
    }

    /// The source's field is this number times the target's, since both make the same field of Wess and Bagger's.
    fn scale(&self, name: Name) -> Result<Coefficient> {
        let (source, target) = (self.source.conventions(), self.target.conventions());
        if let Some(Meaning::Component(_, multiplet)) = self.source.meaning(name) {
            let (kind, position) = (multiplet.kind, multiplet.position(name));
            return Ok(target.component_scale(kind, position).over(&source.component_scale(kind, position)));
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

    fn refuse_numeric_couplings(&self) -> Result<()> {
        let is_number = |gauging: &Multiplet| gauging.coupling.as_ref().is_some_and(|own| own.constant.is_none());
        if self.source.gaugings().iter().any(|own| is_number(own) && self.of_coupling(own) != Coefficient::ONE) {
            let cause = "these conventions normalise the coupling differently, and here it is a number";
            return Err(Error::unplaced(cause, "give the gauge superfield a coupling such as g"));
        }
        Ok(())
    }

    fn expr(&self, expr: &mut Expr, scope: &Scope) -> Result<()> {
        for term in &mut expr.terms {
            let weights =
                self.source.conventions().weight(&term.items).over(&self.target.conventions().weight(&term.items));
            term.coefficient = &term.coefficient * &weights;

            for item in &mut term.items {
                match &mut item.node {
                    Node::Bracket(_, body) => self.expr(body, scope)?,
                    Node::Atom(Atom::Symbol { name, barred }) => {
                        let own = self.source.resolve(*name, &item.indices);
                        let scale = self.scale(own)?.power(item.power)?;
                        term.coefficient = &term.coefficient * &if *barred { scale.conjugate() } else { scale };
                        *name = self.checked_name(own, scope)?;
                    }
                    Node::Atom(_) => {}
                }
            }
        }
        Ok(())
    }

    fn checked_name(&self, name: Name, scope: &Scope) -> Result<Name> {
        let superfield = |scope: &Scope, name| match scope.meaning(name) {
            Some(Meaning::Component(_, multiplet)) => Some(multiplet.superfield),
            Some(_) | None => None,
        };
        let new = self.name(name);
        if (scope.field(new), superfield(scope, new)) == (self.source.field(name), superfield(self.source, name)) {
            return Ok(new);
        }
        let cause = format!("{name} would be written {new}, which means something else in those conventions");
        Err(Error::unplaced(cause, "give this field another letter"))
    }
}
