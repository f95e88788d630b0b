//! Who carries out each command.

use super::{Dialog, Editor};
use crate::claims::Verdict;
use crate::editor::canvas::toggle_table;
use crate::editor::command::{Ask, Clip, Command, Edit, View};
use crate::editor::dialogs::{
    ConventionsDialog, Examples, ExportDialog, Finder, Prompt, Sought, TermsDialog, show_for,
};
use crate::editor::formula_bar::FormulaBar;
use crate::editor::offers::MOST_TERMS_IN_A_ROW;
use crate::figure::Pen;
use crate::sheet::{Content, Drawing, Row};
impl Editor {
    pub(super) fn execute(&mut self, command: Command) {
        self.bring_sheet_into_sight(command);

        match command {
            Command::Edit(Edit::Digit(digit)) if !self.desk.takes_label() => {
                self.execute(Command::Ask(Ask::Coefficient(Some(digit))))
            }
            Command::Edit(Edit::Deselect) if self.help.guide || self.help.shortcuts => {
                (self.help.guide, self.help.shortcuts) = (false, false)
            }
            Command::Edit(edit) => self.desk.apply(edit),
            Command::File(action) => self.with_document(|document, around| document.act(action, around)),
            Command::Ask(ask) => self.dialog = Some(Dialog::Prompt(Prompt::new(ask, &self.desk))),
            Command::Show(question) => self.results.question = question,
            Command::Form(form) => self.desk.choose_form(form),
            Command::View(view) => self.view(view),
            Command::Copy(clip) => self.copy(clip),
            Command::Cut => {
                self.copy(Clip::Selection);
                self.desk.apply(if self.desk.state().chosen.is_empty() {
                    Edit::DeleteRow
                } else {
                    Edit::Delete { backwards: false }
                });
            }
            Command::Paste => self.context.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Command::Export => {
                self.export_what_is_shown();
                self.dialog = Some(Dialog::Export(Box::new(ExportDialog::of_rows(&self.desk, self.document.stem()))));
            }
            Command::SendResult => self.send_result(),
            Command::CancelWork => self.results.cancel(),
            Command::FocusFormula => FormulaBar::focus(&self.context),
            Command::Search => self.dialog = Some(Dialog::Finder(Finder::new(Sought::Anything))),
            Command::Moves => self.dialog = Some(Dialog::Finder(Finder::new(Sought::Move))),
            Command::Suggest => self.dialog = Some(Dialog::Finder(Finder::new(Sought::Suggestion))),
            Command::Take(number) => self.desk.take_offer(number),
            Command::EditCell(column) => self.canvas.edit_cell(column, &mut self.desk),
            Command::Declare => self.dialog = Some(Dialog::Declarer(Box::default())),
            Command::Mend => {
                if let Some(Err(reason)) = self.results.suggestion().map(|declaration| self.desk.declare(declaration)) {
                    self.desk.warn(reason);
                }
            }
            Command::Conventions => self.dialog = Some(Dialog::Conventions(ConventionsDialog::new(&self.desk))),
            Command::Terms { of_drawing } => match TermsDialog::new(&self.desk, of_drawing, self.document.stem()) {
                Ok(dialog) => self.dialog = Some(Dialog::Terms(Box::new(dialog))),
                Err(reason) => self.desk.warn(reason),
            },
            Command::PutSolution => {
                self.put_solution_in();
            }
            Command::Examples => self.dialog = Some(Dialog::Examples(Examples::default())),
            Command::Guide => self.help.guide ^= true,
            Command::Shortcuts => self.help.shortcuts ^= true,
        }
    }

    fn put_solution_in(&mut self) {
        self.results.update(&self.context, &self.desk, &self.preferences.export);
        match self.results.solution() {
            Some(solution) => self.desk.put_in(solution),
            None => self.desk.warn("This row has no relation that fixes an unknown."),
        }
    }

    fn bring_sheet_into_sight(&mut self, command: Command) {
        // Nothing is done to a sheet that is out of sight.
        let is_about_sheet = !matches!(
            command,
            Command::File(_) | Command::View(_) | Command::Examples | Command::Guide | Command::Shortcuts
        );
        if is_about_sheet && let Some(paper) = &mut self.document.paper {
            paper.is_shown = false;
        }
    }

    fn view(&mut self, view: View) {
        match view {
            View::ZoomIn => self.canvas.zoom_by(1.2, &self.desk),
            View::ZoomOut => self.canvas.zoom_by(1.0 / 1.2, &self.desk),
            View::ActualSize => self.canvas.actual_size(&self.desk),
            View::Page(side) => self.canvas.turn_page(side, &mut self.desk),
            View::FoldUnchanged => {
                self.preferences.export.fold_unchanged ^= true;
                self.desk.reveal = true;
            }
            View::FoldTable => toggle_table(self.desk.state().row, &mut self.desk),
            View::Fit => self.canvas.fit(&self.desk),
            View::Snap => self.preferences.snap ^= true,
            View::Colour => self.preferences.colour ^= true,
            View::OmitLines => self.preferences.export.omit_lines ^= true,
            View::Letters => self.preferences.export.letters ^= true,
            View::Theme(theme) => self.context.set_theme(theme),
            View::Larger => egui::gui_zoom::zoom_in(&self.context),
            View::Smaller => egui::gui_zoom::zoom_out(&self.context),
            View::OwnFileDialog => self.preferences.own_file_dialog ^= true,
        }
    }

    fn export_what_is_shown(&mut self) {
        let options = &mut self.preferences.export;
        options.show = show_for(self.results.question);
        options.mark_changes = false;
        options.formulas = self.preferences.results_view == crate::editor::results::View::Formulas;
    }

    fn copy(&mut self, clip: Clip) {
        self.results.update(&self.context, &self.desk, &self.preferences.export);
        let latex = match clip {
            Clip::Selection => self.clipboard.copy(&self.desk),
            Clip::Result => self.results.latex(self.preferences.export.arranging.arrangement(), self.desk.limits),
            Clip::Lines => return self.exporter.copy_lines(&self.context, &self.desk),
            Clip::Tikz | Clip::Svg | Clip::Image => {
                self.export_what_is_shown();
                return self.exporter.copy(&self.context, clip, &self.desk, self.preferences.export);
            }
        };

        match latex {
            Some(latex) => {
                self.context.copy_text(latex);
                let is_whole_row = clip == Clip::Selection && self.desk.state().chosen.is_empty();
                if is_whole_row && self.verdicts.of(self.desk.row().id) == Some(&Verdict::False) {
                    self.desk.warn("Copied as LaTeX, but this row is marked as false.");
                } else {
                    self.desk.say("Copied as LaTeX.");
                }
            }
            None => self.desk.warn("There is nothing to copy."),
        }
    }

    fn send_result(&mut self) {
        self.results.update(&self.context, &self.desk, &self.preferences.export);
        match self.results.result() {
            None => self.desk.warn("There is no result to send."),
            Some(result) if result.len() > MOST_TERMS_IN_A_ROW => self.desk.warn(format!(
                "A row takes {} terms at most; name this row and use its name instead.",
                MOST_TERMS_IN_A_ROW
            )),
            Some(result) => {
                let drawing = Drawing::of_terms(
                    Pen::new(result.scope()).tidy(&result.arranged(self.preferences.export.arranging.arrangement())),
                );
                self.desk.change(|state| state.add_rows([Row::new(Content::Drawing(drawing))]));
            }
        }
    }
}
