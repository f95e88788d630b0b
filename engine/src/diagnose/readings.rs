//! How a false relation may be meant, where no small change makes it true.

use crate::calculate::Calculator;
use crate::error::{ErrorKind, Result};
use crate::formula::{Atom, Expr, Item, Meaning, Multiplet, MultipletKind, Relation};
use crate::reduce::{Budget, Limits, Sum};
use crate::simplify::Modulo;
use crate::term::{Name, Symbol};

/// A field that belongs to no superfield.
fn stranger(meanings: &[(Name, Meaning)]) -> Option<Name> {
    let is_stranger = |meaning: &Meaning| matches!(meaning, Meaning::Field(field, _) if !field.constant);
    meanings.iter().find(|(_, meaning)| is_stranger(meaning)).map(|&(name, _)| name)
}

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
    pub(crate) fn readings(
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

        self.add_readings_of_names(&atoms, &mut readings);

        let is_auxiliary = |symbol: Symbol| match self.scope.meaning(symbol.name()) {
            Some(Meaning::Component(_, multiplet)) if multiplet.kind.has_auxiliary() => {
                multiplet.position(symbol.name()) == Multiplet::AUXILIARY
            }
            Some(_) | None => false,
        };
        let mut evaluator = self.evaluator(budget);
        let (difference, modulo) = evaluator.difference(left, relation, right)?;
        let mut without_auxiliaries = difference.into_terms();
        without_auxiliaries.retain(|term| !term.symbols().any(|symbol| symbol.is_elementary() && is_auxiliary(symbol)));
        if evaluator.vanishes(Sum::sorted(without_auxiliaries), modulo).is_ok_and(|vanishes| vanishes) {
            readings.push("it holds where the auxiliary fields are zero".into());
        }

        // This one simplifies in full, so it gets less.
        let limits = Limits { work: budget.limits.work / 5, ..budget.limits };
        match self.sides_are_unlike(left, right, &budget.apart(limits)) {
            Ok(true) => {
                readings.push("nothing cancels: it may be a definition, a constraint or a field equation".into())
            }
            Err(error) if error.kind == ErrorKind::Cancelled => return Err(error),
            Ok(false) | Err(_) => {}
        }
        Ok(readings)
    }

    fn add_readings_of_names(&self, atoms: &[Atom], readings: &mut Vec<String>) {
        let meanings: Vec<(Name, Meaning)> =
            atoms.iter().filter_map(|atom| Some((atom.name()?, self.scope.meaning(atom.name()?)?))).collect();
        for (_, meaning) in &meanings {
            let reading = match meaning {
                Meaning::Superfield(multiplet) => match multiplet.kind {
                    MultipletKind::Vector => "a vector superfield is taken in Wess-Zumino gauge".into(),
                    MultipletKind::Chiral
                    | MultipletKind::General
                    | MultipletKind::Potential
                    | MultipletKind::Real
                    | MultipletKind::Linear => {
                        let Some(stranger) = stranger(&meanings) else { continue };
                        let names: Vec<String> = multiplet.names.iter().map(Name::to_string).collect();
                        let (superfield, names) = (multiplet.superfield, names.join(", "));
                        format!(
                            "${stranger}$ is no component of ${superfield}$, which has ${names}$ unless declared anew"
                        )
                    }
                },
                Meaning::Component(_, multiplet) if multiplet.kind == MultipletKind::General => {
                    "the components of a general superfield are taken as complex and independent".into()
                }
                Meaning::Component(..) | Meaning::Field(..) | Meaning::SuperStrength(_) => continue,
                Meaning::Function(_) | Meaning::Definition { .. } => continue,
            };
            if !readings.contains(&reading) {
                readings.push(reading);
            }
        }
    }
}
