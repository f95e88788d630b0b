//! Adding declarations to the sheet.

use crate::editor::desk::Desk;
use crate::message::readable;
use crate::sheet::{Content, Draft, Row, Sheet};
use std::sync::Arc;
use susygraph_engine::{Budget, Calculator, Conventions, Error, Printer, Statement, parse};

impl Desk {
    /// Puts declarations above the current row, so that it can use them. Fails with the reason.
    pub fn declare(&mut self, text: &str) -> Result<(), String> {
        let row = self.sheet().lines_around(self.state().row).start;
        let statements = parse(text, &self.sheet().scope_at(row), &self.limits).map_err(|error| error.to_string())?;
        if statements.is_empty() || statements.iter().any(|statement| matches!(statement, Statement::Formula(_))) {
            return Err("Choose what it is, or type that after a colon.".into());
        }

        let limits = self.limits;
        self.change(|state| {
            let waiting = waiting_for(text, &mut state.sheet, row);
            state.sheet.rows.splice(row..row, statements.iter().map(|statement| Arc::new(Row::new(statement.into()))));
            state.sheet.read_drafts(&limits, |own| waiting.contains(&own.id));
            state.row += statements.len();
        });
        Ok(())
    }

    /// Those that the sheet's rows set.
    pub fn conventions(&self) -> Conventions {
        let (mut calculator, budget) = (Calculator::default(), Budget::new(self.limits));
        for statement in self.sheet().rows.iter().filter(|row| row.is_convention()).filter_map(|row| row.statement()) {
            // One that fails is marked on the canvas, and sets nothing.
            let _ = calculator.admit(&statement, &budget);
        }
        *calculator.scope().conventions()
    }

    /// Makes them the first rows, in place of any others that set conventions, and writes the other rows in their letters.
    /// If it `keeps_values`, coefficients change too. Fails with the reason, and then changes nothing.
    pub fn set_conventions(&mut self, conventions: Conventions, keeps_values: bool) -> Result<(), String> {
        let statements = parse(&conventions.shortest_text(), &Default::default(), &self.limits)
            .map_err(|error| error.to_string())?;
        let in_row =
            |(row, error): (usize, Error)| format!("Row {}: {}; {}.", row + 1, readable(&error.cause), error.hint);
        let mut sheet = self.sheet().translated(self.conventions(), conventions, keeps_values).map_err(in_row)?;
        sheet.prepend(&statements);

        self.change(|state| {
            let above = state.sheet.rows[..state.row].iter().filter(|row| row.is_convention()).count();
            (state.sheet, state.row) = (sheet, state.row - above + statements.len());
        });
        Ok(())
    }

    /// Puts a declaration in place of the current row's. Fails with the reason.
    pub fn redeclare(&mut self, text: &str) -> Result<(), String> {
        let in_words = |error: Error| format!("{}; {}", readable(&error.cause), error.hint);
        match &parse(text, self.scope(), &self.limits).map_err(in_words)?[..] {
            [statement @ Statement::Declaration(_)] => {
                _ = self.change(|state| state.current_mut().content = statement.into())
            }
            _ => return Err("This is not one declaration.".into()),
        }
        Ok(())
    }
}

/// Turns the drawings from this row on whose fault asks for this declaration into drafts, since their letters are
/// about to change their meaning. Returns those rows.
fn waiting_for(declaration: &str, sheet: &mut Sheet, first: usize) -> Vec<crate::sheet::Id> {
    let mut scope = sheet.scope_at(first);
    let mut waiting = Vec::new();
    for row in &mut sheet.rows[first..] {
        if let Some(statement @ Statement::Formula(formula)) = &row.statement()
            && scope.faults(formula).iter().any(|fault| fault.declaration.as_deref() == Some(declaration))
        {
            let draft = Draft::over(row, Printer::new(&scope).statement(statement));
            Arc::make_mut(row).content = Content::Draft(draft);
            waiting.push(row.id);
        }
        row.add_names_to(&mut scope);
    }
    waiting
}
