//! The same theory with each vector superfield taken out of Wess-Zumino gauge.

use crate::calculate::Calculator;
use crate::error::Result;
use crate::evaluate::Value;
use crate::formula::{Defined, Expr, Formula, Meaning, MultipletKind, Statement};
use crate::reduce::Budget;
use crate::term::Name;
use std::collections::BTreeSet;
use std::sync::Arc;

impl Calculator {
    /// In order.
    pub(super) fn definitions(&self) -> impl DoubleEndedIterator<Item = (&Defined, &Expr)> {
        self.admitted.iter().filter_map(|statement| match &**statement {
            Statement::Formula(Formula { defines, first, .. }) => Some((defines.as_ref()?, first)),
            Statement::Declaration(_) => None,
        })
    }

    /// Its names, and those of the definitions that it uses.
    pub(crate) fn names_within(&self, expr: &Expr) -> BTreeSet<Name> {
        let mut names = expr.names();
        for (defined, value) in self.definitions().rev() {
            if names.iter().any(|&name| self.scope.needed_by(name).contains(&defined.name)) {
                names.extend(value.names().into_iter().chain([defined.name]));
            }
        }
        names
    }

    pub(super) fn is_vector_superfield(&self, name: Name) -> bool {
        matches!(self.scope.meaning(name), Some(Meaning::Superfield(multiplet)) if multiplet.kind == MultipletKind::Vector)
    }

    /// With the definitions that `expr` uses calculated anew.
    pub(super) fn in_any_gauge(&self, expr: &Expr, budget: &Budget) -> Result<Calculator> {
        let names = self.names_within(expr);
        let owner = |name: Name| match self.scope.meaning(name) {
            Some(Meaning::Component(_, multiplet)) => multiplet.superfield,
            Some(Meaning::SuperStrength(vector)) => vector,
            Some(_) | None => name,
        };
        let gauged = self.scope.gaugings().iter().map(|gauging| gauging.superfield);
        let vectors: BTreeSet<Name> = names
            .iter()
            .map(|&name| owner(name))
            .chain(gauged)
            .filter(|&name| self.is_vector_superfield(name))
            .collect();

        let mut calculator = self.clone();
        for (number, &vector) in vectors.iter().enumerate() {
            calculator.scope.leave_wess_zumino_gauge(vector, number as u16);
        }
        for (defined, value) in
            self.definitions().filter(|(defined, _)| !vectors.is_empty() && names.contains(&defined.name))
        {
            let terms = calculator.value(value, budget)?.into_terms();
            calculator.values.insert(defined.name, Arc::new(Value::of(defined.indices.clone(), terms)));
        }
        Ok(calculator)
    }
}
