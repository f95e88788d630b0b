//! The result panel: its tabs, and the links between its list, its graph indices and the canvas.

use super::answer::Answer;
use super::blocks::{Look, has_headings};
use super::indices::{Indices, Lit, Subject};
use super::list::List;
use super::listing::View;
use super::worker::{Status, Worker};
use crate::editor::canvas::Spotlight;
use crate::editor::command::{Clip, Command, Edit, Question};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::palette::tile;
use crate::editor::preferences::Preferences;
use crate::export::{Collect, Options, steps_latex};
use crate::figure::Pen;
use crate::form::Form;
use crate::message::{Message, readable};
use crate::sheet::{Content, id_at};
use crate::words::{arranged_latex, latex, with_maths};
use egui::{Frame, RichText, Ui};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Arrangement, Name, Printer, Reduced, Solution};
use susygraph_engine::{Budget, Limits};

/// In a lower panel the graph indices start folded.
const LOW: f32 = 480.0;

#[derive(Default)]
pub struct Panel {
    pub question: Question,
    worker: Worker,
    list: List,
    indices: Indices,
    /// `None` until the user folds or opens them.
    shows_indices: Option<bool>,
    /// The field whose terms alone are shown.
    field: Option<(Name, Vec<usize>)>,
    pub spotlight: Spotlight,
    /// The row for which the user has chosen a form, and that form.
    chosen: Option<(usize, Form)>,
}

impl Panel {
    pub fn update(&mut self, context: &egui::Context, desk: &Desk, options: &Options) {
        self.chosen.take_if(|(row, _)| *row != desk.state().row);
        let (by_kinds, form) = (options.arranging.collect == Some(Collect::Kinds), self.chosen.map(|(_, form)| form));
        if self.worker.update(context, desk, self.question, by_kinds, form) {
            self.field = None;
            self.indices = Indices::default();
            self.list = List::default();
        }
    }

    /// The one that is shown, or asked for.
    pub fn form(&self) -> Form {
        match (self.chosen, self.answer()) {
            (Some((_, form)), _) => form,
            (None, Some(answer)) => answer.form,
            (None, None) => Form::Components,
        }
    }

    pub fn cancel(&mut self) {
        self.worker.cancel();
    }

    fn answer(&self) -> Option<&Arc<Answer>> {
        if let Status::Done { answer, .. } = &self.worker.status { Some(answer) } else { None }
    }

    /// Only ever the result of the row as it is now.
    pub fn result(&self) -> Option<&Arc<Reduced>> {
        self.answer()?.result()
    }

    pub fn solution(&self) -> Option<&Solution> {
        self.answer()?.solution.as_ref()
    }

    /// A declaration that would probably mend the row.
    pub fn suggestion(&self) -> Option<&str> {
        if let Status::Failed(message) = &self.worker.status { message.declaration.as_deref() } else { None }
    }

    /// What the tab shows, as LaTeX.
    pub fn latex(&self, arrangement: Arrangement, limits: Limits) -> Option<String> {
        let (answer, result) = (self.answer()?, self.result()?);
        let written = |result: &Reduced| {
            if arrangement == Arrangement::default() {
                latex(result, false)
            } else {
                arranged_latex(
                    result,
                    arrangement,
                    Printer::new(result.scope()).with_fractions(true),
                    false,
                    &Budget::new(limits),
                )
            }
        };
        let with_lead = |section: &super::answer::Section| {
            let lead = section.lead.as_ref().map(|(lead, relation)| format!("{lead} {relation} ")).unwrap_or_default();
            Some(lead + &written(section.result.as_ref()?))
        };

        match self.question {
            Question::Steps if !answer.groups().is_empty() => Some(steps_latex(answer.groups(), result.scope())),
            Question::Superfield => Some(answer.sections.iter().filter_map(with_lead).collect::<Vec<_>>().join("\n")),
            Question::Result | Question::Steps | Question::Invariance | Question::Completion => {
                with_lead(&answer.sections[answer.main])
            }
        }
    }

    /// For the status bar.
    pub fn summary(&self) -> String {
        match (&self.worker.status, self.result().map(|result| result.len())) {
            (Status::Done { took, .. }, Some(terms)) => {
                format!("{terms} term{} · {:.1} ms", if terms == 1 { "" } else { "s" }, took.as_secs_f64() * 1e3)
            }
            (Status::Working, _) => "Working…".into(),
            _ => String::new(),
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        desk: &Desk,
        brush: &mut Brush,
        preferences: &mut Preferences,
        out: &mut Vec<Command>,
    ) {
        // They tell little of a Lagrangian, which needs the room.
        let is_lagrangian = self.answer().is_some_and(|answer| has_headings(answer));
        let is_open = self.shows_indices.unwrap_or(ui.available_height() >= LOW && !is_lagrangian);
        egui::Panel::top("questions").show(ui, |ui| self.header(ui, desk, brush, preferences, out));

        let mut lit = None;
        if self.result().is_some() {
            let panel = if is_open {
                let tallest = (ui.available_height() - 80.0).max(100.0);
                egui::Panel::bottom("graph indices").resizable(true).default_size(214.0).size_range(100.0..=tallest)
            } else {
                egui::Panel::bottom("folded graph indices").resizable(false)
            };
            lit = panel.show(ui, |ui| self.graph_indices(ui, is_open, desk, brush)).inner;
        }

        let look = Look {
            letters: desk.letters,
            omits_lines: preferences.export.omit_lines,
            view: preferences.results_view,
            arrangement: preferences.export.arranging.arrangement(),
        };
        let paper = egui::CentralPanel::default().frame(Frame::new().fill(brush.colours.paper).inner_margin(6));
        let spotlight = paper.show(ui, |ui| self.contents(ui, desk, brush, (look, lit), out)).inner;
        if spotlight != self.spotlight {
            self.spotlight = spotlight;
            ui.ctx().request_repaint();
        }
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        desk: &Desk,
        brush: &mut Brush,
        (look, lit): (Look, Option<Lit>),
        out: &mut Vec<Command>,
    ) -> Spotlight {
        match &self.worker.status {
            Status::Nothing => {
                ui.weak(match desk.row().content {
                    Content::Drawing(_) => "The result appears here as you draw.",
                    Content::Declaration(_) => {
                        "This row declares names for the rows below it. Click a drawing to see its result."
                    }
                    Content::Draft(_) => "This row is a draft. Its result appears once it can be read.",
                });
            }
            Status::Working => self.progress(ui, out),
            Status::Cancelled => {
                ui.label("The calculation was cancelled.");
                if ui.button("Run it again").clicked() {
                    self.worker.start(ui.ctx(), desk);
                }
            }
            Status::Failed(message) => failure(ui, message, desk, brush, out),
            Status::Done { answer, details, .. } => {
                let mut filter = details.as_ref().and_then(|details| self.indices.result_filter(details));
                if let Some((_, terms)) = &self.field {
                    filter.get_or_insert_with(|| terms.clone()).retain(|number| terms.binary_search(number).is_ok());
                }
                let pointed = if let Some(Lit::InResult(pointed)) = lit { Some(pointed) } else { None };
                let hovered = self.list.show(ui, answer, (look, filter), brush, pointed);
                return match (hovered.or(pointed.filter(|own| own.counted.is_none()).map(|own| own.term)), lit) {
                    (Some(term), _) => self.sources_of(term),
                    (None, Some(Lit::OnCanvas(spotlight))) => spotlight,
                    (None, Some(Lit::InResult(_)) | None) => Spotlight::default(),
                };
            }
        }
        Spotlight::default()
    }

    /// The drawn terms and parts that made this term of the result.
    fn sources_of(&self, term: usize) -> Spotlight {
        let (Status::Done { details: Some(details), .. }, Some(job)) = (&self.worker.status, &self.worker.job) else {
            return Spotlight::default();
        };
        let (Some(origins), Some(result)) = (&details.origins, self.result()) else { return Spotlight::default() };
        Spotlight {
            terms: origins.of(result, term).into_iter().map(|at| id_at(job.formula.first.terms[at].place)).collect(),
            parts: origins.places(result, term).into_iter().map(id_at).collect(),
            counted: None,
        }
    }

    fn progress(&self, ui: &mut Ui, out: &mut Vec<Command>) {
        let (elapsed, share) = self.worker.progress().unwrap_or_default();
        ui.ctx().request_repaint_after(Duration::from_millis(100));
        // Shown at once, it would flash at every edit.
        if elapsed > Duration::from_millis(90) {
            ui.label(format!(
                "Working for {:.1} s, with {:.0}% of the allowed work done.",
                elapsed.as_secs_f32(),
                100.0 * share
            ));
            ui.add(egui::ProgressBar::new(share).desired_height(6.0));
            if ui.button("Cancel").clicked() {
                out.push(Command::CancelWork);
            }
        }
    }

    fn header(
        &mut self,
        ui: &mut Ui,
        desk: &Desk,
        brush: &mut Brush,
        preferences: &mut Preferences,
        out: &mut Vec<Command>,
    ) {
        const TABS: [(Question, &str); 4] = [
            (Question::Result, "Result"),
            (Question::Steps, "Steps"),
            (Question::Invariance, "SUSY invariance"),
            (Question::Superfield, "Superfield"),
        ];
        ui.add_space(3.0);
        ui.horizontal_wrapped(|ui| {
            for (question, label) in TABS {
                if ui.selectable_label(self.question == question, label).clicked() {
                    out.push(Command::Show(question));
                }
            }
            ui.menu_button("Arrange", |ui| arrange_menu(ui, preferences));
        });

        ui.horizontal_wrapped(|ui| {
            let by_parts = ui.checkbox(&mut desk.row().by_parts.clone(), "By parts");
            if by_parts.on_hover_text("Reduce this row up to total derivatives, and give the current.").clicked() {
                out.push(Command::Edit(Edit::ByParts));
            }
            if matches!(self.question, Question::Result | Question::Steps) {
                let mut is_on = self.form() == Form::Superfields;
                if ui
                    .checkbox(&mut is_on, "In superfields")
                    .on_hover_text("Write the result in superfields, not in components.")
                    .clicked()
                {
                    self.chosen = Some((desk.state().row, Form::superfields_if(is_on)));
                    ui.ctx().request_repaint();
                }
            }
            for (label, command) in [
                ("To a new row", Command::SendResult),
                ("Copy LaTeX", Command::Copy(Clip::Result)),
                ("Export…", Command::Export),
            ] {
                if ui.add_enabled(self.result().is_some(), egui::Button::new(label)).clicked() {
                    out.push(command);
                }
            }

            self.field_menu(ui, brush);

            if self.solution().is_some() && ui.button("Put the solution in").clicked() {
                out.push(Command::PutSolution);
            }
            let is_completing = self.question == Question::Completion;
            if (is_completing || self.question == Question::Invariance)
                && ui.add(egui::Button::new("Make it supersymmetric").selected(is_completing)).clicked()
            {
                out.push(Command::Show(if is_completing { Question::Invariance } else { Question::Completion }));
            }
        });
        ui.add_space(1.0);
    }

    fn field_menu(&mut self, ui: &mut Ui, brush: &mut Brush) {
        let Some(answer) = self.answer().filter(|answer| answer.fields.len() > 1).cloned() else { return };
        let Some(result) = answer.result() else { return };
        let title = self
            .field
            .as_ref()
            .map_or("All fields".into(), |(_, terms)| format!("{} of {} terms", terms.len(), result.len()));

        ui.menu_button(title, |ui| {
            ui.set_width(220.0);
            if ui.button("Show all terms").clicked() {
                self.field = None;
            }
            ui.weak("Only the terms with");
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = egui::Vec2::splat(2.0);
                for &name in &answer.fields {
                    let is_chosen = self.field.as_ref().is_some_and(|(own, _)| *own == name);
                    if tile(
                        ui,
                        brush,
                        &name.to_string(),
                        &format!("Terms with {}", readable(&name.to_string())),
                        is_chosen,
                    )
                    .clicked()
                    {
                        self.field = Some((
                            name,
                            (0..result.len()).filter(|&number| result.fields(number).contains(&name)).collect(),
                        ));
                    }
                }
            });
        });
    }

    fn graph_indices(&mut self, ui: &mut Ui, is_open: bool, desk: &Desk, brush: &mut Brush) -> Option<Lit> {
        let Status::Done { answer, details, .. } = &self.worker.status else { return None };
        ui.add_space(3.0);
        ui.horizontal_wrapped(|ui| {
            let fold = ui.button(if is_open { "Graph indices ▼" } else { "Graph indices ▶" });
            if fold.on_hover_text("Fold or open this panel. F1 explains it.").clicked() {
                self.shows_indices = Some(!is_open);
            }
            if let Some(details) = details.as_ref().filter(|_| is_open) {
                self.indices.stages(ui, details);
            }
        });
        if !is_open {
            return None;
        }

        let (Some(details), Some(result), Some(job)) = (details, answer.result(), &self.worker.job) else {
            ui.take_available_space();
            return None;
        };
        let pen = Pen { letters: desk.letters, ..Pen::new(result.scope()) };
        self.indices.show(ui, &Subject { job, details, result, pen }, brush)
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

fn failure(ui: &mut Ui, message: &Message, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    let is_on_canvas = desk.drawing().is_some_and(|drawing| !desk.scope().faults(&drawing.formula()).is_empty());
    if is_on_canvas {
        ui.label(RichText::new("No result: the fault is explained under the row.").color(brush.colours.bad).size(14.0));
    } else {
        brush.prose(ui, &with_maths(&format!("No result: {}{}.", message.prefix(), message.cause)), brush.colours.bad);
        brush.prose(ui, &with_maths(&format!("Hint: {}.", message.hint)), brush.colours.ink);
    }
    if let Some(declaration) = &message.declaration
        && ui.button(format!("Declare {}", readable(declaration))).clicked()
    {
        out.push(Command::Mend);
    }
}
