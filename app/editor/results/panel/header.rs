//! The one line above a result: its tabs, two switches, and a menu of the rest.

use super::Panel;
use crate::editor::command::{Clip, Command, Edit, Question};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::preferences::Preferences;
use crate::editor::results::View;
use crate::editor::widgets::{Icon, TAB_HEIGHT, icon_button, main_button, switch, tab, tile, tool};
use crate::export::Collect;
use crate::message::readable;
use egui::{Align, Button, Layout, Popup, Ui};
use susygraph_engine::Form;

/// Each with its word, and its name for a screen reader.
const TABS: [(Question, &str, &str); 4] = [
    (Question::Result, "Result", "Result"),
    (Question::Steps, "Steps", "Steps"),
    (Question::Invariance, "SUSY", "SUSY invariance"),
    (Question::Superfield, "Superfield", "Superfield"),
];

impl Panel {
    pub(super) fn header(
        &mut self,
        ui: &mut Ui,
        desk: &Desk,
        brush: &mut Brush,
        preferences: &mut Preferences,
        out: &mut Vec<Command>,
    ) {
        let size = egui::vec2(ui.available_width(), TAB_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let shown = if self.question == Question::Completion { Question::Invariance } else { self.question };
            for (question, word, label) in TABS {
                if tab(ui, word, label, shown == question).clicked() {
                    out.push(Command::Show(question));
                }
            }

            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 1.0;
                let more = icon_button(ui, Icon::More, "Arrange", false).on_hover_text("Arrange, filter or copy");
                Popup::menu(&more).show(|ui| self.menu(ui, brush, preferences, out));
                self.switches(ui, desk, out);
            });
        });
    }

    /// From right to left. Each has its words if there is room for them.
    fn switches(&self, ui: &mut Ui, desk: &Desk, out: &mut Vec<Command>) {
        let is_switched = |ui: &mut Ui, icon: Icon, words: &str, is_on: bool, needed: f32, hint: &str| {
            let button = if ui.available_width() > needed { switch } else { icon_button };
            button(ui, icon, words, is_on).on_hover_text(format!("{words}: {hint}.")).clicked()
        };

        if matches!(self.question, Question::Result | Question::Steps) {
            let (is_on, hint) =
                (self.form() == Form::Superfields, "the result and the moves leave the components alone");
            if is_switched(ui, Icon::Superfields, "In superfields", is_on, 200.0, hint) {
                out.push(Command::Form(Form::superfields_if(!is_on)));
            }
        }
        let hint = "reduce this row up to total derivatives, and give the current";
        if is_switched(ui, Icon::ByParts, "By parts", desk.row().by_parts, 86.0, hint) {
            out.push(Command::Edit(Edit::ByParts));
        }
    }

    fn menu(&mut self, ui: &mut Ui, brush: &mut Brush, preferences: &mut Preferences, out: &mut Vec<Command>) {
        ui.set_max_width(220.0);
        for (label, command) in [("To a new row", Command::SendResult), ("Copy LaTeX", Command::Copy(Clip::Result))] {
            if ui.add_enabled(self.result().is_some(), Button::new(label)).clicked() {
                out.push(command);
            }
        }
        ui.separator();
        arrange_menu(ui, preferences);

        let Some(answer) = self.answer().filter(|answer| answer.fields.len() > 1).cloned() else { return };
        let Some(result) = answer.result() else { return };
        ui.separator();
        ui.weak("Only the terms with");
        egui::ScrollArea::vertical().max_height(130.0).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = egui::Vec2::splat(3.0);
                for &name in &answer.fields {
                    let (face, is_chosen) =
                        (name.to_string(), self.field.as_ref().is_some_and(|(own, _)| *own == name));
                    if tile(ui, brush, &face, &format!("Terms with {}", readable(&face)), is_chosen).clicked() {
                        let terms = (0..result.len()).filter(|&number| result.fields(number).contains(&name));
                        self.field = Some((name, terms.collect()));
                    }
                }
            });
        });
    }

    /// What this answer invites. It stands with the answer, and goes with it.
    pub(super) fn next_actions(&mut self, ui: &mut Ui, out: &mut Vec<Command>) {
        if self.solution().is_some() && main_button(ui, None, "Put the solution in").clicked() {
            out.push(Command::PutSolution);
        }

        let main = self.answer().and_then(|answer| answer.sections.get(answer.main));
        let is_not_invariant =
            self.question == Question::Invariance && main.is_some_and(|own| own.verdict == Some(false));
        if is_not_invariant && main_button(ui, None, "Make it supersymmetric").clicked() {
            out.push(Command::Show(Question::Completion));
        }
        if self.question == Question::Completion && tool(ui, Icon::Undo, "Back to the variation").clicked() {
            out.push(Command::Show(Question::Invariance));
        }

        if let Some(((_, terms), result)) = self.field.as_ref().zip(self.result()) {
            let words = format!("Only {} of {} terms", terms.len(), result.len());
            if switch(ui, Icon::Close, &words, true).on_hover_text("Show all terms").clicked() {
                self.field = None;
            }
        }
    }
}

fn arrange_menu(ui: &mut Ui, preferences: &mut Preferences) {
    for (view, label) in
        [(View::Diagrams, "Diagrams"), (View::Formulas, "Formulas"), (View::Both, "Both, side by side")]
    {
        ui.radio_value(&mut preferences.results_view, view, label);
    }
    ui.separator();

    let arranging = &mut preferences.export.arranging;
    ui.radio_value(&mut arranging.collect, Some(Collect::Kinds), "By kinds of term");
    ui.radio_value(&mut arranging.collect, None, "Term by term");
    ui.radio_value(&mut arranging.collect, Some(Collect::Couplings), "Collect by coupling");
    ui.radio_value(&mut arranging.collect, Some(Collect::Fields), "Collect by fields");
    ui.checkbox(&mut arranging.fold, "Fold conjugates into + h.c.");
}
