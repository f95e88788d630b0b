//! The result panel, and the links between its list, its graph indices and the canvas.

mod header;

use super::answer::Answer;
use super::blocks::{Look, has_headings};
use super::indices::{Indices, Lit, Subject};
use super::list::List;

use super::worker::{Status, Worker};
use crate::editor::canvas::Spotlight;
use crate::editor::command::{Command, Question};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;

use crate::editor::preferences::Preferences;
use crate::editor::widgets::fold;
use crate::export::{Collect, Options, steps_latex};
use crate::figure::Pen;
use crate::message::{Message, readable};
use crate::sheet::{Content, id_at};
use crate::words::{arranged_latex, latex, with_maths};
use egui::{Frame, RichText, Ui};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Arrangement, Form, Name, Printer, Reduced, Solution};
use susygraph_engine::{Budget, Limits};

/// Its header needs this much.
pub const NARROWEST: f32 = 296.0;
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
    /// The form that the user has chosen for the row.
    chosen: Option<Form>,
}

impl Panel {
    pub fn update(&mut self, context: &egui::Context, desk: &Desk, options: &Options) {
        self.chosen = desk.chosen_form();
        let by_kinds = options.arranging.collect == Some(Collect::Kinds);
        if self.worker.update(context, desk, self.question, by_kinds, self.chosen) {
            self.field = None;
            self.indices = Indices::default();
            self.list = List::default();
        }
    }

    /// The one that is shown, or asked for.
    pub fn form(&self) -> Form {
        match (self.chosen, self.answer()) {
            (Some(form), _) => form,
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
        let frame = Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(4, 0));
        egui::Panel::top("questions").frame(frame).show(ui, |ui| self.header(ui, desk, brush, preferences, out));

        let mut lit = None;
        if self.result().is_some() {
            let panel = if is_open {
                let tallest = (ui.available_height() - 80.0).max(100.0);
                egui::Panel::bottom("graph indices")
                    .resizable(true)
                    .default_size((0.45 * ui.available_height()).min(290.0))
                    .size_range(100.0..=tallest)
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
        let paper =
            egui::CentralPanel::default().frame(Frame::new().fill(brush.colours.paper).inner_margin(egui::Margin {
                left: 10,
                right: 2,
                top: 8,
                bottom: 0,
            }));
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
        self.next_actions(ui, out);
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

    fn graph_indices(&mut self, ui: &mut Ui, is_open: bool, desk: &Desk, brush: &mut Brush) -> Option<Lit> {
        let Status::Done { answer, details, .. } = &self.worker.status else { return None };
        ui.add_space(3.0);
        let (is_clicked, ()) = egui::Sides::new().height(22.0).show(
            ui,
            |ui| fold(ui, "Graph indices", is_open, ui.visuals().text_color()),
            |ui| {
                if let Some(details) = details.as_ref().filter(|_| is_open) {
                    self.indices.stages(ui, details);
                }
            },
        );
        if is_clicked {
            self.shows_indices = Some(!is_open);
        }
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
