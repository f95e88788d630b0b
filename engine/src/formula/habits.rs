//! Results keep the letters that their formula was written in: μ for m, and A_μ and F_{μν} for v_m and v_{mn}.

use super::scope::Habits;
use super::{Expr, Letters, Meaning, Multiplet, Scope};
use crate::term::{Index, Letter, Name, Spin};
use std::sync::Arc;

impl Habits {
    pub fn of(letters: Letters) -> Self {
        let is_martin = letters == Letters::Martin;
        Habits { greek: is_martin, potential_as_a: false, strength_as_f: is_martin }
    }
}

impl Scope {
    /// The name that a symbol with these indices stands for. Where A and F are no vectors themselves, A_μ and F_{μν}
    /// are the potential and the field strength of the V that has their label.
    pub(crate) fn resolve(&self, name: Name, indices: &[Index]) -> Name {
        let ports = indices.iter().filter(|index| index.is_vector()).count();
        let is_alias = matches!((name.letter.character(), ports), ('A', 1) | ('F', 2));
        if !is_alias
            || self.carrying(name).is_some()
            || self.meaning(name).is_some_and(|own| own.field().is_none_or(|field| field.spin != Spin::Scalar))
        {
            return name;
        }
        let potential = Name { letter: Letter::of('A'), ..name };
        if self.gauging_of(potential).is_some_and(|gauging| gauging.superfield == potential) {
            return potential;
        }
        match self.meaning(Name { letter: Letter::of('V'), ..name }) {
            Some(Meaning::Superfield(multiplet)) if self.is_vector(multiplet.names[Multiplet::LOWEST]) => {
                multiplet.names[Multiplet::LOWEST]
            }
            Some(_) | None => name,
        }
    }

    fn is_vector(&self, name: Name) -> bool {
        self.field(name).is_some_and(|field| field.spin == Spin::Vector)
    }

    /// How a vector field with these indices is written: the reverse of [`Self::resolve`].
    pub(crate) fn habitual(&self, name: Name, indices: &[Index]) -> Name {
        let habits = self.theory.habits;
        let letter = match indices.iter().filter(|index| index.is_vector()).count() {
            1 if habits.potential_as_a => 'A',
            2 if habits.strength_as_f => 'F',
            _ => return name,
        };
        let alias = Name { letter: Letter::of(letter), ..name };
        if self.resolve(alias, indices) == name { alias } else { name }
    }

    /// This scope, with the habits that the expression shows.
    pub fn following(&self, expr: &Expr) -> Scope {
        let mut habits = self.theory.habits;
        let items = expr.all_items();
        let ports: Vec<Index> =
            items.iter().flat_map(|item| &item.indices).copied().filter(|i| i.is_vector()).collect();
        if !ports.is_empty() {
            habits.greek = ports.iter().any(|port| port.letter().is_greek());
        }

        for item in items {
            let Some((name, _)) = item.as_symbol() else { continue };
            let resolved = self.resolve(name, &item.indices);
            match item.indices.iter().filter(|index| index.is_vector()).count() {
                1 if self.is_vector(resolved) => habits.potential_as_a = resolved != name,
                2 if self.is_vector(resolved) => habits.strength_as_f = resolved != name,
                _ => {}
            }
        }

        let mut scope = self.clone();
        if habits != self.theory.habits {
            scope.set_habits(habits);
        }
        scope
    }

    pub(super) fn set_habits(&mut self, habits: Habits) {
        let theory = Arc::make_mut(&mut self.theory);
        theory.habits = habits;
        theory.alphabet =
            if habits.greek { theory.declared_alphabet.in_greek() } else { theory.declared_alphabet.clone() };
    }

    /// Whether a conjugate spinor is written ψ† rather than ψ̄.
    pub fn writes_daggers(&self) -> bool {
        self.conventions().letters == Letters::Martin
    }
}
