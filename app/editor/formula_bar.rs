//! The current row as LaTeX. Editing either the text or the drawing changes the other.
//!
//! Every keystroke goes into the row: as a drawing if the text can be read, and else as the row's draft.

use super::desk::Desk;
use super::theme::Colours;
use crate::message::readable;
use crate::sheet::{Content, Draft, History, Row, carry_layout};
use egui::text::{LayoutJob, TextFormat};
use egui::{Id, Key, KeyboardShortcut, Modifiers, Response, Stroke, TextEdit, TextStyle, Ui};
use std::sync::Arc;
use susygraph_engine::{Error, Place, Printer, Statement, parse};

#[derive(Default)]
pub struct FormulaBar {
    text: String,
    /// The row as it was when the text was last made from it or applied to it.
    shown: Option<Arc<Row>>,
    /// The row before this spell of typing, which is one undo step.
    original: Option<Arc<Row>>,
    has_changed_row: bool,
    error: Option<Error>,
    /// Several statements, which become rows on Enter.
    pending: Vec<Statement>,
}

fn id() -> Id {
    Id::unique("formula bar")
}

impl FormulaBar {
    pub fn focus(context: &egui::Context) {
        context.memory_mut(|memory| memory.request_focus(id()));
    }

    fn refresh(&mut self, desk: &Desk) {
        *self = FormulaBar { shown: Some(desk.row().clone()), ..FormulaBar::default() };
        if let Content::Draft(draft) = &desk.row().content {
            self.text = draft.text.clone();
            self.read(desk);
        } else if let Some(statement) = desk.row().statement() {
            self.text = Printer::new(desk.scope()).statement(&statement);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        if self.shown.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, desk.row())) {
            self.refresh(desk);
        }
        if let Some(declaration) = self.error.as_ref().and_then(|error| error.declaration.clone())
            && ui.button(format!("Declare {}", readable(&declaration))).clicked()
        {
            *self = FormulaBar::default();
            desk.declare(&declaration).unwrap_or_else(|reason| desk.warn(reason));
            self.refresh(desk);
        }

        let response = self.field(ui);
        if response.changed() {
            self.apply(desk);
            ui.ctx().request_repaint();
        }

        let pressed = |key| ui.input(|input| input.key_pressed(key) && !input.modifiers.shift);
        if response.lost_focus() && pressed(Key::Escape) {
            self.take_back(desk);
            self.refresh(desk);
        } else if response.has_focus() && pressed(Key::Enter) && self.error.is_none() {
            self.add_pending_rows(desk);
            response.surrender_focus();
            self.refresh(desk);
        } else if response.lost_focus() {
            self.original = None;
            self.has_changed_row = false;
        }
    }

    fn field(&mut self, ui: &mut Ui) -> Response {
        // A fault is underlined here, and explained under its row.
        if !self.pending.is_empty() {
            ui.label(format!("Enter makes {} rows of this.", self.pending.len()));
        }
        let marked = self.error.as_ref().and_then(|error| error.place);
        let mut layouter = |ui: &Ui, buffer: &dyn egui::TextBuffer, width: f32| {
            let job = underlined(ui, buffer.as_str(), marked, width);
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        let field = TextEdit::multiline(&mut self.text)
            .id(id())
            .desired_rows(1)
            .margin(egui::vec2(6.0, 5.0))
            .desired_width(f32::INFINITY)
            .font(TextStyle::Monospace)
            .hint_text(r"Type or paste LaTeX, such as [\Phi^\dagger\Phi]_D")
            .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter))
            .layouter(&mut layouter);
        let area = egui::ScrollArea::vertical().max_height(66.0).min_scrolled_height(66.0);
        let response = area.show(ui, |ui| ui.add(field)).inner;
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Formula"));
        response
    }

    fn take_back(&mut self, desk: &mut Desk) {
        if std::mem::take(&mut self.has_changed_row) {
            desk.travel(History::abort);
        }
    }

    fn add_pending_rows(&mut self, desk: &mut Desk) {
        if self.pending.is_empty() {
            return;
        }
        let rows: Vec<Row> = self.pending.iter().map(|statement| Row::new(statement.into())).collect();
        self.take_back(desk);
        desk.change(|state| {
            if matches!(state.current().content, Content::Draft(_)) {
                state.current_mut().content = Row::blank().content;
            }
            state.add_rows(rows);
        });
    }

    /// What the text says, if that fits one row.
    fn read(&mut self, desk: &Desk) -> Option<Content> {
        self.pending.clear();
        self.error = None;
        match parse(&self.text, desk.scope(), &desk.limits) {
            Err(error) => self.error = Some(error),
            Ok(statements) => match &statements[..] {
                [] => return Some(Row::blank().content),
                [statement] => {
                    if let Statement::Formula(formula) = statement {
                        self.error = desk.scope().faults(formula).into_iter().next();
                    }
                    return Some(statement.into());
                }
                [_, _, ..] => self.pending = statements,
            },
        }
        None
    }

    fn apply(&mut self, desk: &mut Desk) {
        let original = self.original.get_or_insert_with(|| desk.row().clone()).clone();
        let mut content = self.read(desk).unwrap_or_else(|| {
            Content::Draft(Draft {
                last_drawing: desk.row().last_drawing().cloned(),
                ..Draft::over(&original, self.text.clone())
            })
        });
        if let (Some(old), Content::Drawing(new)) = (original.last_drawing(), &mut content) {
            carry_layout(&old.terms, &mut new.terms);
        }

        self.take_back(desk);
        self.has_changed_row = desk.change(|state| {
            state.current_mut().content = content;
            state.caret = None;
        });
        self.shown = Some(desk.row().clone());
    }
}

/// The text with the place of its fault in red.
fn underlined(ui: &Ui, text: &str, marked: Option<Place>, width: f32) -> LayoutJob {
    let colours = Colours::of(ui.visuals());
    let plain = TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), colours.ink);
    let wrong = TextFormat { underline: Stroke::new(2.0, colours.bad), color: colours.bad, ..plain.clone() };
    // The fault was found before the latest keystroke, so its place may no longer be in the text.
    let place = marked.filter(|place| text.get(place.start..place.end).is_some()).unwrap_or_default();

    let mut job = LayoutJob::default();
    job.wrap.max_width = width;
    job.append(&text[..place.start], 0.0, plain.clone());
    job.append(&text[place.start..place.end], 0.0, wrong);
    job.append(&text[place.end..], 0.0, plain);
    job
}
