//! How a false relation may be meant, where no small change makes it true.

use super::calculator::Calculator;
use crate::error::{ErrorKind, Result};
use crate::formula::{Atom, Expr, Item, Meaning, MultipletKind, Relation};
use crate::reduce::{Budget, Sum};
use crate::simplify::Modulo;

impl Calculator {
    /// Whether no term of one side has its like in the other. A definition or a field equation is of this kind.
    pub fn sides_are_unlike(&self, left: &Expr, right: &Expr, budget: &Budget) -> Result<bool> {
        let length = |sum: Sum| -> Result<usize> {
            Ok(self.evaluator(budget).plain(sum, Modulo::Nothing, false)?.sum.terms().len())
        };
        let (left, right) = (self.value(left, budget)?, self.value(right, budget)?);
        Ok(length(left.clone())? + length(right.clone())? == length(left.minus(right))?)
    }

    /// What the engine takes for granted in this relation, and its author may not.
    pub(super) fn readings(
        &self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        let items = [left, right].into_iter().flat_map(Expr::all_items);
        let atoms: Vec<Atom> = items.filter_map(Item::as_atom).collect();
        let by_theta = atoms.iter().any(|atom| matches!(atom, Atom::By { .. }) && atom.acts_on_theta());
        let mut readings = Vec::new();

        if !relation.equates() {
            if atoms.iter().any(|atom| matches!(atom, Atom::Variation(_))) {
                readings.push("a variation acts on the component fields, so it commutes with every derivative".into());
            }
            return Ok(readings);
        }

        if by_theta && atoms.iter().any(|atom| matches!(atom, Atom::Covariant | Atom::Supercharge)) {
            readings.push(r"a derivative by $\theta$ is taken at fixed $x$, and may be meant at fixed $y$".into());
        }

        let is_vector_superfield = |atom: &Atom| match atom.name().and_then(|name| self.scope.meaning(name)) {
            Some(Meaning::Superfield(multiplet)) => multiplet.kind == MultipletKind::Vector,
            Some(_) | None => false,
        };
        if atoms.iter().any(is_vector_superfield) {
            readings.push("a vector superfield is taken in Wess-Zumino gauge".into());
        }

        let is_general_component = |atom: &Atom| match atom.name().and_then(|name| self.scope.meaning(name)) {
            Some(Meaning::Component(_, multiplet)) => multiplet.kind == MultipletKind::General,
            Some(_) | None => false,
        };
        if atoms.iter().any(is_general_component) {
            readings.push("the components of a general superfield are taken as complex and independent".into());
        }

        match self.sides_are_unlike(left, right, budget) {
            Ok(true) => {
                readings.push("nothing cancels: it may be a definition, a constraint or a field equation".into())
            }
            Err(error) if error.kind == ErrorKind::Cancelled => return Err(error),
            Ok(false) | Err(_) => {}
        }
        Ok(readings)
    }
}
