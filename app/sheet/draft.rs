//! Text that cannot be read yet. It belongs to its row, so that nothing typed or pasted is lost.

use super::{Content, Drawing, Row, Sheet, carry_layout};
use std::sync::Arc;
use susygraph_engine::{Error, Limits, Scope, parse};

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub text: String,
    /// What the row last held that could be drawn. It counts for nothing, but lends its layout.
    pub last_drawing: Option<Drawing>,
}

impl Draft {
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
