//! A cell of the table of declarations, while it is typed in.

use super::pointer::Surface;
use super::row_layout::{Form, GUTTER};
use super::table::COLUMNS;
use crate::editor::desk::Desk;
use crate::editor::dialogs::line;
use crate::editor::theme::Colours;
use crate::sheet::Id;
use egui::{Area, Frame, Key, Order, Ui, pos2};
use susygraph_engine::Cell;

pub struct OpenCell {
    row: Id,
    column: usize,
    /// The whole row, as it is typed.
    texts: [String; COLUMNS],
    error: Option<String>,
    is_new: bool,
}

impl OpenCell {
    pub fn new(row: Id, column: usize, cells: &[Cell; COLUMNS]) -> Self {
        OpenCell { row, column, texts: cells.clone().map(|cell| cell.typed), error: None, is_new: true }
    }

    /// Enter takes the row, Tab goes to the next cell, and Esc drops it. Returns whether it stays open.
    pub fn show(&mut self, ui: &Ui, surface: Surface, desk: &mut Desk) -> bool {
        let laid = &surface.layout.rows[desk.state().row].1;
        let (Form::Table(table), true) = (&laid.form, laid.row.id == self.row) else { return false };
        let (span, to_screen) = (table.span(self.column), surface.transform(desk.state().row));
        let corner = to_screen * pos2(GUTTER + span.min - 4.0, laid.baseline - 15.0);

        let is_tab = ui.input(|input| input.key_pressed(Key::Tab));
        let area = Area::new(egui::Id::unique("open cell")).order(Order::Foreground).fixed_pos(corner).fade_in(false);
        let field = area.show(ui.ctx(), |ui| {
            let frame = Frame::popup(ui.style()).inner_margin(1).show(ui, |ui| {
                ui.set_max_width(span.span());
                // An area is measured unseen in its first frame, when nothing in it can take the keyboard.
                let is_new = !ui.is_sizing_pass() && std::mem::take(&mut self.is_new);
                let field = line(ui, &mut self.texts[self.column], span.span(), is_new);
                field.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::Role::TextInput, true, Cell::HEADINGS[self.column])
                });
                if let Some(error) = &self.error {
                    ui.colored_label(Colours::of(ui.visuals()).bad, error);
                }
                field
            });
            frame.inner
        });

        if is_tab {
            let step = if ui.input(|input| input.modifiers.shift) { COLUMNS - 1 } else { 1 };
            (self.column, self.is_new) = ((self.column + step) % COLUMNS, true);
            return true;
        }
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            return false;
        }
        if !field.inner.lost_focus() || self.is_new {
            return true;
        }
        self.error = desk.redeclare(&Cell::joined(self.texts.each_ref().map(String::as_str))).err();
        self.is_new = self.error.is_some();
        self.error.is_some()
    }
}
