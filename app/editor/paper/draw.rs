//! Adds a relation of a paper to the sheet, below all that is there.

use crate::editor::desk::Desk;
use crate::message::{Message, readable};
use crate::sheet::{Row, Sheet};
use crate::words::listed;
use susygraph_engine::{Expr, Name, Printer, Statement, Understood, parse};

/// Whether these statements are the last in the sheet that give names, so that they need not be repeated.
fn ends_with(sheet: &Sheet, statements: &[Statement]) -> bool {
    let scope = sheet.scope_at(sheet.rows.len());
    let printed = |statement: &Statement| Printer::new(&scope).statement(statement);
    let given: Vec<Statement> =
        sheet.rows.iter().filter(|row| row.gives_names()).filter_map(|row| row.statement()).collect();
    given.len() >= statements.len()
        && given.iter().rev().zip(statements.iter().rev()).all(|(a, b)| printed(a) == printed(b))
}

impl Desk {
    /// With the conventions, declarations and definitions that the audit supplied for it.
    pub(super) fn add_relation(&mut self, understood: &Understood) -> Result<(), Message> {
        let (end, taken) = (self.sheet().rows.len(), understood.scope.conventions());
        let mut statements = Vec::new();
        if *taken != self.conventions() {
            statements.extend(parse(&taken.text(), &self.sheet().scope_at(end), &self.limits)?);
        }
        if !statements.is_empty() || !ends_with(self.sheet(), &understood.context) {
            statements.extend(understood.context.iter().cloned());
        }
        statements.push(Statement::Formula(understood.formula.clone()));

        self.change(|state| {
            state.row = end - 1;
            state.add_rows(statements.iter().map(|statement| Row::new(statement.into())));
        });

        // The audit may have taken a letter as built in that a row above has declared since.
        let names = understood.formula.sides().flat_map(Expr::names);
        let differs = |&name: &Name| self.scope().signature(name) != understood.scope.signature(name);
        let changed: Vec<String> = names.filter(differs).map(|name| readable(&name.to_string())).collect();
        if changed.is_empty() {
            self.say("This is the relation as the audit read it, below the rows that were there.");
        } else {
            self.warn(format!("The rows above give {} another meaning than the audit took.", listed(&changed)));
        }
        Ok(())
    }
}
