//! Copy and paste. The clipboard holds plain LaTeX, so it works between windows and with other programs.

use super::desk::Desk;
use crate::message::Message;
use crate::sheet::{Content, Draft, Drawing, Row, Sheet, Summand};
use std::sync::Arc;
use susygraph_engine::{Printer, Statement, parse};

/// What was last copied here, which keeps its layout when it is pasted here.
#[derive(Default)]
pub struct Clipboard(Option<(String, Vec<Summand>)>);

impl Clipboard {
    /// The selection, or else the whole row.
    pub fn copy(&mut self, desk: &Desk) -> Option<String> {
        if let Some(draft) = desk.row().draft() {
            return Some(draft.text.clone());
        }

        let terms = desk.drawing().map(|drawing| drawing.copy(&desk.state().chosen)).filter(|terms| !terms.is_empty());
        let statement = match &terms {
            Some(terms) => Statement::Formula(Drawing::of_terms(terms.clone()).formula()),
            None => desk.row().statement()?,
        };
        let latex = Printer::new(desk.scope()).statement(&statement);
        self.0 = terms.map(|terms| (latex.clone(), terms));
        Some(latex)
    }

    pub fn paste(&self, text: &str, desk: &mut Desk) {
        if let Some((_, terms)) = self.0.as_ref().filter(|(copied, _)| copied == text) {
            return desk.insert_terms(terms.iter().map(Summand::duplicate).collect());
        }
        let below = desk.sheet().scope_at(desk.state().row + usize::from(desk.drawing().is_none()));
        match parse(text, &below, &desk.limits) {
            Ok(statements) => desk.insert(&statements),
            Err(error) => {
                let draft = Draft::new(text.into());
                desk.change(|state| state.add_rows([Row::new(Content::Draft(draft))]));
                desk.warn(format!("Pasted as a draft. {}", Message::in_text(error, text)));
            }
        }
    }
}

/// The sheet with only the selection left in its current row; `None` if nothing is selected.
pub fn selection_sheet(desk: &Desk) -> Option<Sheet> {
    let terms = Some(desk.drawing()?.copy(&desk.state().chosen)).filter(|terms| !terms.is_empty())?;
    let mut sheet = desk.sheet().clone();
    sheet.rows.truncate(desk.state().row);
    sheet.rows.push(Arc::new(Row::new(Content::Drawing(Drawing::of_terms(terms)))));
    Some(sheet)
}
