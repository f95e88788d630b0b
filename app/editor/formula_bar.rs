//! The current row as LaTeX. Editing either the text or the drawing changes the other.

use super::desk::Desk;
use super::theme::Colours;
use crate::sheet::{Content, History, Row, carry_layout};
use egui::text::{LayoutJob, TextFormat};
use egui::{Id, Key, KeyboardShortcut, Modifiers, RichText, Stroke, TextEdit, TextStyle, Ui};
use std::sync::Arc;
use susygraph_engine::{Error, Printer, Statement, parse};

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
        let text = desk
            .row()
            .statement()
            .map(|statement| Printer::new(desk.scope()).statement(&statement))
            .unwrap_or_default();
        *self = FormulaBar { text, shown: Some(desk.row().clone()), ..FormulaBar::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        if self.shown.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, desk.row())) {
            self.refresh(desk);
        }
        let colours = Colours::of(ui.visuals());
        let marked = self.error.as_ref().and_then(|error| error.place);
        let mut layouter = |ui: &Ui, buffer: &dyn egui::TextBuffer, width: f32| {
            let (text, plain) =
                (buffer.as_str(), TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), colours.ink));
            let wrong = TextFormat { underline: Stroke::new(2.0, colours.bad), color: colours.bad, ..plain.clone() };
            let range = marked
                .map(|place| place.start..place.end)
                .filter(|range| text.get(range.clone()).is_some())
                .unwrap_or(0..0);
            let mut job = LayoutJob::default();
            job.wrap.max_width = width;
            for (piece, format) in
                [(&text[..range.start], &plain), (&text[range.clone()], &wrong), (&text[range.end..], &plain)]
            {
                job.append(piece, 0.0, format.clone());
            }
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        let label = ui.horizontal(|ui| {
            let label = ui.label(RichText::new("Formula").weak());
            match &self.error {
                Some(error) => _ = ui.add(egui::Label::new(RichText::new(error.to_string()).color(colours.bad)).wrap()),
                None if !self.pending.is_empty() => {
                    _ = ui.label(format!("Enter makes {} rows of this.", self.pending.len()))
                }
                None => {}
            }
            label
        });
        let field = TextEdit::multiline(&mut self.text)
            .id(id())
            .desired_rows(2)
            .desired_width(f32::INFINITY)
            .font(TextStyle::Monospace)
            .hint_text(r"Type or paste LaTeX, such as [\Phi^\dagger\Phi]_D")
            .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter))
            .layouter(&mut layouter);
        let response = egui::ScrollArea::vertical()
            .max_height(66.0)
            .min_scrolled_height(66.0)
            .show(ui, |ui| ui.add(field))
            .inner
            .labelled_by(label.inner.id);
        if response.changed() {
            self.read(desk);
            ui.ctx().request_repaint();
        }
        let pressed = |key| ui.input(|input| input.key_pressed(key) && !input.modifiers.shift);
        if response.lost_focus() && pressed(Key::Escape) {
            self.take_back(desk);
            self.refresh(desk);
        } else if response.has_focus() && pressed(Key::Enter) && self.error.is_none() {
            if !self.pending.is_empty() {
                let rows: Vec<Row> = self.pending.iter().map(|statement| Row::new(statement.into())).collect();
                self.take_back(desk);
                desk.change(|state| state.add_rows(rows));
            }
            response.surrender_focus();
            self.refresh(desk);
        } else if response.lost_focus() {
            // Text that could not be read stays, so that nothing typed is lost.
            (self.original, self.has_changed_row) = (None, false);
        }
    }

    fn take_back(&mut self, desk: &mut Desk) {
        if std::mem::take(&mut self.has_changed_row) {
            desk.travel(History::abort);
        }
    }

    fn read(&mut self, desk: &mut Desk) {
        let original = self.original.get_or_insert_with(|| desk.row().clone()).clone();
        self.pending.clear();
        let statements = match parse(&self.text, desk.scope(), &desk.limits) {
            Ok(statements) => statements,
            Err(error) => return self.error = Some(error),
        };
        self.error = None;
        let mut content = match &statements[..] {
            [] => Row::blank().content,
            [statement] => statement.into(),
            _ => return self.pending = statements,
        };
        if let [Statement::Formula(formula)] = &statements[..] {
            self.error = desk.scope().faults(formula).into_iter().next();
        }
        if let (Some(old), Content::Drawing(new)) = (original.drawing(), &mut content) {
            carry_layout(&old.terms, &mut new.terms);
        }
        self.take_back(desk);
        self.has_changed_row = desk.change(|state| (state.current_mut().content, state.caret) = (content, None));
        self.shown = Some(desk.row().clone());
    }
}
