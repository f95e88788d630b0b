//! Unknowns: a new one, an ansatz, and their values.

use crate::editor::command::Edit;
use crate::editor::desk::Desk;
use crate::sheet::{Content, Drawing, Piece, Row, carry_layout};
use std::collections::BTreeSet;
use std::sync::Arc;
use susygraph_engine::{Basis, Error, Expr, Name, Solution};

impl Desk {
    /// c₁, c₂, …, after a declaration of c if that is needed.
    pub(super) fn insert_unknown(&mut self) {
        let formulas = self.sheet().rows.iter().filter_map(|row| row.drawing()).map(Drawing::formula);
        let used: BTreeSet<Name> =
            formulas.flat_map(|formula| formula.sides().flat_map(Expr::names).collect::<Vec<_>>()).collect();
        let scope = self.scope();
        let is_usable = |&name: &Name| scope.is_unknown(name) || scope.signature(name).is_none();
        let Some(letter) = "cbauz".chars().map(Piece::name).find(is_usable) else {
            return self.warn("No letter is left for an unknown; declare one with @.");
        };

        if !scope.is_unknown(letter)
            && let Err(reason) = self.declare(&format!("{letter} : unknown"))
        {
            return self.warn(reason);
        }
        let mut labelled = (1..=u16::MAX).map(|label| Name::new(letter.letter, letter.accent, Some(label)));
        if let Some(name) = labelled.find(|&name| !used.contains(&name) && self.scope().is_unknown(name)) {
            self.apply(Edit::Put(Piece::Symbol(name, Some(false))));
        }
    }

    pub fn add_ansatz(&mut self, basis: &Basis) -> Result<(), Error> {
        let (declarations, sum) = basis.ansatz()?;
        let drawn = Row { by_parts: basis.request.by_parts, ..Row::new(Content::Drawing(Drawing::of(&sum.into()))) };
        self.change(|state| {
            state.add_rows(declarations.iter().map(|statement| Row::new(statement.into())).chain([drawn]))
        });
        Ok(())
    }

    /// In every row that has one of its unknowns.
    pub fn put_in(&mut self, solution: &Solution) {
        let is_fixed = |name: Name| solution.values.iter().any(|(own, _)| *own == name);
        self.change(|state| {
            for row in &mut state.sheet.rows {
                let Some(old) = row.drawing().filter(|old| old.formula().sides().flat_map(Expr::names).any(is_fixed))
                else {
                    continue;
                };
                let mut new = Drawing::of(&solution.put_into(&old.formula()));
                carry_layout(&old.terms, &mut new.terms);
                Arc::make_mut(row).content = Content::Drawing(new);
            }
        });
    }
}
