//! The values of definitions: when one can be used again, and what must not change while one is held.

use super::calculator::Calculator;
use super::recipe::Recipe;
use crate::error::{Error, Result};
use crate::evaluate::{Value, function_of};
use crate::formula::{Declared, Defined, Formula, Meaning, Scope, Statement};
use crate::reduce::Budget;
use crate::term::{Field, Name, Symbol, Term};
use std::collections::BTreeSet;
use std::sync::Arc;

impl Calculator {
    fn declarations(&self) -> impl Iterator<Item = &Declared> {
        self.admitted.iter().filter_map(|statement| match &**statement {
            Statement::Declaration(declaration) => Some(&declaration.declared),
            Statement::Formula(_) => None,
        })
    }

    pub(super) fn define(&mut self, defined: &Defined, formula: &Formula, budget: &Budget) -> Result<Arc<Value>> {
        // The editor admits the whole sheet after every edit, and most definitions are as they were.
        let needed = formula.first.names().into_iter().flat_map(|name| self.scope.needed_by(name));
        let recipe = Recipe {
            formula: formula.clone(),
            declarations: self.declarations().cloned().collect(),
            ingredients: needed.map(|name| (self.scope.meaning(name), self.values.get(&name).cloned())).collect(),
        };
        if let Some((known, value)) = self.memory.get(&defined.name)
            && **known == recipe
        {
            return Ok(value.clone());
        }

        let mut evaluator = self.evaluator(budget);
        let terms = evaluator.value(&formula.first)?.into_terms();
        // In F := [Φ]_F the value holds the old F, which would be printed with the name of the new one.
        if held_names(&terms).contains(&defined.name) {
            let cause = format!("{} is defined in terms of itself", defined.name);
            return Err(Error::input(defined.place, cause, "choose another letter"));
        }
        let written = evaluator.as_written(&formula.first);
        let value = Arc::new(Value {
            indices: defined.indices.clone(),
            terms,
            written,
            fixed_sizes: evaluator.fixed_sizes,
            sources: evaluator.sources,
        });
        self.memory.insert(defined.name, (Arc::new(recipe), value.clone()));
        Ok(value)
    }

    /// What an earlier definition holds must keep its meaning in `next`, or that value would be printed wrongly.
    ///
    /// After `X := \lambda\psi; \lambda : real constant`, the value of X still holds the spinor λ. Printed, it would be
    /// read back as the constant.
    pub(super) fn keeps_values_readable(&self, next: &Scope) -> Result<()> {
        let changes = |name: &Name| outline(next, *name) != outline(&self.scope, *name);

        // Most declarations bring a new name, which no value can hold. Then no value needs to be searched.
        let was_known =
            |name: Name| self.scope.field(name).is_some() || self.scope.signature(name).is_some_and(|own| own.function);
        let redeclares = next.own_names().filter(changes).any(was_known);
        // If the last letter of a space is given to another, a value's indices in it can no longer be written.
        let lost_space = self.scope.internal_spaces().into_iter().find(|&space| !next.alphabet().knows(space));
        if !redeclares && lost_space.is_none() {
            return Ok(());
        }

        for value in self.values.values() {
            let changed_name = held_names(&value.terms).into_iter().find(changes);
            let uses = |space| value.terms.iter().flat_map(Term::indices).any(|index| index.space() == space);
            let what = match (changed_name, lost_space) {
                (Some(name), _) => name.to_string(),
                (None, Some(space)) if uses(space) => format!("a {space}"),
                (None, _) => continue,
            };
            let cause = format!("an earlier definition uses {what} in its old meaning");
            return Err(Error::unplaced(cause, "move this line above that definition"));
        }
        Ok(())
    }
}

/// All of a name's meaning that a value depends on. Its dimension is left out, as that only orders the terms.
fn outline(scope: &Scope, name: Name) -> impl PartialEq + use<> {
    let function = match scope.meaning(name) {
        Some(Meaning::Function(declared)) => Some(function_of(name, &declared)),
        Some(_) | None => None,
    };
    let field = scope.field(name).map(|field| Field { dimension: 0, ..field });
    let representation = scope.representation(name);
    let gauged_group = scope.gauging_of(name).map(|own| own.group());
    (field, function, representation.spaces(), representation.symmetry, gauged_group)
}

/// The names of the fields, constants and functions in these terms.
pub(crate) fn held_names(terms: &[Term]) -> BTreeSet<Name> {
    let symbols: BTreeSet<Symbol> = terms.iter().flat_map(Term::symbols).collect();
    let mut names = BTreeSet::new();
    for symbol in symbols {
        if let Some(composite) = symbol.composite() {
            names.append(&mut held_names(composite.body()));
            continue;
        }
        if let Some(derivative) = symbol.function() {
            names.insert(derivative.function.name);
            names.append(&mut held_names(&derivative.values().concat()));
            continue;
        }
        names.insert(symbol.name());
    }
    names
}
