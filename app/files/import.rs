//! Any input as a sheet for the editor. Of a LaTeX text, what cannot be read becomes a draft.

use super::manuscript::{Manuscript, Reading};
use super::{Input, Prelude, Source};
use crate::message::Message;
use crate::sheet::{Content, Draft, Row, Sheet};
use susygraph_engine::Limits;

impl Input {
    /// With the statements of `prelude` as its first rows.
    pub fn sheet(&self, prelude: &Prelude, limits: &Limits) -> Result<Sheet, Message> {
        let mut sheet = match &self.source {
            Source::Sheet { sheet, .. } => sheet.clone(),
            Source::Data(_, statement) => Sheet::of(std::slice::from_ref(statement)),
            Source::Latex(manuscript) => import(manuscript, prelude, limits)?,
        };
        sheet.prepend(&prelude.statements);
        Ok(sheet)
    }
}

fn import(manuscript: &Manuscript, prelude: &Prelude, limits: &Limits) -> Result<Sheet, Message> {
    let Reading { document, sources, .. } = manuscript.read(&prelude.texts, limits)?;
    let mut scope = prelude.calculator.scope().clone();
    let mut rows = Vec::new();

    for passage in &document.passages {
        let content = match passage.parse(&scope, limits) {
            Ok(statement) => (&statement).into(),
            Err(_) => Content::Draft(Draft::new(passage.latex())),
        };
        let mut row = Row::new(content);
        if document.has_prose && !passage.is_declaration() {
            let label = passage.label().map(|label| format!(", {label}")).unwrap_or_default();
            row.caption = format!("Line {}{label}", sources.line(passage.place()));
        }
        row.add_names_to(&mut scope);
        rows.push(row);
    }
    Ok(Sheet::new(rows))
}
