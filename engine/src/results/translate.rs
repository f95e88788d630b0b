//! A result in other conventions and letters.

use super::reduced::{Components, Reduced};
use super::rescale::Rescaling;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Atom, Expr, Meaning, Node, Scope};
use crate::reduce::Budget;
use crate::simplify::Modulo;
use crate::term::{Name, Orders};
use std::collections::HashMap;

impl Reduced {
    /// The same quantity, written with the conventions and the letters of `target`.
    pub fn translated(&self, target: &Scope, budget: &Budget) -> Result<Reduced> {
        let Some(Components { free, modulo, .. }) = self.components() else {
            return Err(Error::unplaced(
                "a result in superfields, or with an O, is not translated",
                "translate its components or its terms, and go on from those",
            ));
        };
        let source = self.scope();
        let translation = Rescaling { source, target, definitions: &HashMap::new() };
        let scope = source.translated(target, |name| in_target_letters(name, source, target));

        let mut expr = self.expr();
        if !expr.names().is_empty() {
            translation.refuse_numeric_couplings()?;
        }
        translation.expr(&mut expr)?;
        rename(&mut expr, source, target, &scope)?;
        // The target may have given a letter of the result to an index or a field of its own.
        scope.validate([&expr])?;
        budget.restart();
        let no_definitions = HashMap::new();
        let mut evaluator = Evaluator::new(&scope, &no_definitions, budget);
        let value = evaluator.sum(&expr, Orders::ALL)?.scaled(&translation.of_free_indices(free));
        let finished = evaluator.finish(value, Modulo::Nothing, free)?;
        Ok(Components { modulo: *modulo, ..Components::new(finished, free.clone(), &scope) }.into())
    }
}

/// A component that has the letter of Φ's or V's takes the letter that they have in the target.
fn in_target_letters(name: Name, source: &Scope, target: &Scope) -> Name {
    let Some(Meaning::Component(_, multiplet)) = source.meaning(name) else { return name };
    let position = multiplet.position(name);
    let usual = |scope: &Scope| scope.usual_components(multiplet.kind)[position].letter;
    if multiplet.kind.has_auxiliary() && name.letter == usual(source) {
        Name { letter: usual(target), ..name }
    } else {
        name
    }
}

/// Gives each symbol its new letter, which must mean in `scope` what the old one means in `source`.
fn rename(expr: &mut Expr, source: &Scope, target: &Scope, scope: &Scope) -> Result<()> {
    let superfield = |scope: &Scope, name| match scope.meaning(name) {
        Some(Meaning::Component(_, multiplet)) => Some(multiplet.superfield),
        Some(_) | None => None,
    };

    for item in expr.terms.iter_mut().flat_map(|term| &mut term.items) {
        match &mut item.node {
            Node::Bracket(_, body) => rename(body, source, target, scope)?,
            Node::Atom(Atom::Symbol { name, .. }) => {
                let old = source.resolve(*name, &item.indices);
                *name = in_target_letters(old, source, target);
                if (scope.field(*name), superfield(scope, *name)) != (source.field(old), superfield(source, old)) {
                    let cause =
                        format!("{old} would be written {name}, which means something else in those conventions");
                    return Err(Error::unplaced(cause, "give this field another letter"));
                }
            }
            Node::Atom(_) => {}
        }
    }
    Ok(())
}
