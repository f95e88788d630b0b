//! The line above a paper: the switch to the sheet, the tally, and the way from error to error.

use super::Paper;
use crate::editor::theme::Colours;
use crate::editor::widgets::tab;
use crate::findings::tally;
use egui::{Button, Key, Modifiers, RichText, Ui};

impl Paper {
    pub fn bar(&mut self, ui: &mut Ui, colours: Colours) {
        ui.horizontal_wrapped(|ui| {
            let tabs = [
                (true, "Paper", "Each relation of the document, with its verdict"),
                (false, "Sheet", "Its formulas as rows that can be edited"),
            ];
            for (is_paper, word, hint) in tabs {
                if tab(ui, word, word, self.is_shown == is_paper).on_hover_text(hint).clicked() {
                    self.is_shown = is_paper;
                }
            }
            ui.separator();
            match &self.report {
                _ if self.task.is_some() => _ = (ui.spinner(), ui.label("Checking…")),
                Some(Ok(report)) => _ = ui.strong(tally(&report.audit)),
                Some(Err(message)) => _ = ui.label(RichText::new(message.to_string()).color(colours.bad)),
                None => {}
            }
            if self.is_shown {
                ui.separator();
                self.controls(ui);
            }
        });
    }

    fn controls(&mut self, ui: &mut Ui) {
        let Some(Ok(report)) = &self.report else { return };
        let findings = &report.audit.findings;
        let errors: Vec<usize> = (0..findings.len()).filter(|&at| findings[at].is_alarm()).collect();

        // Both go round, and start from the relation that is marked, or else from the top of the view.
        let after = errors
            .iter()
            .find(|&&at| self.list.marked.map_or(at >= self.list.top, |marked| at > marked))
            .or(errors.first());
        let before = errors.iter().rfind(|&&at| at < self.list.marked.unwrap_or(self.list.top)).or(errors.last());
        for (words, modifiers, keys, target) in
            [("Previous error", Modifiers::SHIFT, "Shift+F8", before), ("Next error", Modifiers::NONE, "F8", after)]
        {
            let is_clicked = ui.add_enabled(target.is_some(), Button::new(words)).on_hover_text(keys).clicked();
            if let Some(&target) = target
                && (is_clicked || ui.input_mut(|input| input.consume_key(modifiers, Key::F8)))
            {
                self.list.go_to(target);
            }
        }

        if ui.checkbox(&mut self.shows_formulas, "Formulas").on_hover_text("In place of diagrams").changed() {
            self.list.forget();
        }
    }
}
