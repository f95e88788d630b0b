//! Text that cannot be read yet. It belongs to its row, so that nothing typed or pasted is lost.

use super::{Content, Drawing, Row, Sheet, carry_layout};
use std::sync::Arc;
use susygraph_engine::{Declaration, Error, Limits, Scope, parse};

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub text: String,
    /// What the row last held that could be drawn. It counts for nothing, but lends its layout.
    pub last_drawing: Option<Drawing>,
    /// What it last declared, so that the rows below can follow once it is read again. It is not saved.
    pub last_declaration: Option<Declaration>,
}

impl Draft {
    pub fn new(text: String) -> Self {
        Draft { text, last_drawing: None, last_declaration: None }
    }

    /// In place of what this row holds.
    pub fn over(row: &Row, text: String) -> Self {
        let last_declaration = match &row.content {
            Content::Declaration(declaration) => Some(declaration.clone()),
            Content::Draft(draft) => draft.last_declaration.clone(),
            Content::Drawing(_) => None,
        };
        Draft { text, last_drawing: row.last_drawing().cloned(), last_declaration }
    }
    /// Why it cannot be read. `None` for several statements that only wait to become rows.
    pub fn fault(&self, scope: &Scope, limits: &Limits) -> Option<Error> {
        parse(&self.text, scope, limits).err()
    }
}

impl Sheet {
    /// Turns each `wanted` draft that can now be read into rows.
    pub fn read_drafts(&mut self, limits: &Limits, wanted: impl Fn(&Arc<Row>) -> bool) {
        if !self.rows.iter().any(|row| row.draft().is_some()) {
            return;
        }

        let mut scope = Scope::default();
        for row in std::mem::take(&mut self.rows) {
            let read = if wanted(&row) { rows_of(&row, &scope, limits) } else { Vec::new() };
            for row in if read.is_empty() { vec![row] } else { read } {
                row.add_names_to(&mut scope);
                self.rows.push(row);
            }
        }
    }
}

/// The rows that a draft reads as; none if it is no draft or cannot be read. The first takes the draft's place.
fn rows_of(row: &Row, scope: &Scope, limits: &Limits) -> Vec<Arc<Row>> {
    let Some(Ok(statements)) = row.draft().map(|draft| parse(&draft.text, scope, limits)) else { return Vec::new() };
    let mut rows: Vec<Row> = statements.iter().map(|statement| Row::new(statement.into())).collect();

    if let Some(first) = rows.first_mut() {
        if let (Some(old), Content::Drawing(new)) = (row.last_drawing(), &mut first.content) {
            carry_layout(&old.terms, &mut new.terms);
        }
        first.id = row.id;
        first.caption = row.caption.clone();
        first.by_parts = row.by_parts;
        first.link = row.link.clone();
    }
    rows.into_iter().map(Arc::new).collect()
}
