//! The result panel: its tabs, and the links between its list, its table, its chart and the canvas.

use super::answer::{Answer, Details};
use super::list::{List, Pointed};
use super::worker::{Status, Worker};
use super::{chart, table};
use crate::editor::canvas::Spotlight;
use crate::editor::command::{Clip, Command, Edit, Question};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::message::readable;
use crate::sheet::{Content, id_at};
use crate::words::commas;
use egui::{Frame, RichText, Ui};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Classified, Reduced};

/// Whose graph indices the table shows.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    Drawn,
    AfterTheta,
    #[default]
    Result,
}

#[derive(Default)]
pub struct Panel {
    pub question: Question,
    worker: Worker,
    list: List,
    stage: Stage,
    /// The bar whose terms alone are shown.
    bar: Option<usize>,
    /// In a low window the graph indices take the place of the list, when they are asked for.
    shows_indices: bool,
    pub spotlight: Spotlight,
}

impl Panel {
    pub fn update(&mut self, context: &egui::Context, desk: &Desk) {
        if self.worker.update(context, desk, self.question) {
            self.bar = None;
            self.list = if let Status::Done { answer, .. } = &self.worker.status {
                List::new(answer, None)
            } else {
                List::default()
            };
        }
    }

    pub fn cancel(&mut self) {
        self.worker.cancel();
    }

    /// Only ever the result of the row as it is now.
    pub fn result(&self) -> Option<&Arc<Reduced>> {
        if let Status::Done { answer, .. } = &self.worker.status { answer.result() } else { None }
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

    pub fn show(&mut self, ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
        let is_low = ui.available_height() < 480.0;
        egui::Panel::top("questions").show(ui, |ui| self.header(ui, desk, is_low, out));
        let (mut spotlight, mut lit) = (Spotlight::default(), None);
        let hides_list = is_low && self.shows_indices && self.result().is_some();
        if let Status::Done { answer, .. } = &self.worker.status
            && (hides_list || !is_low)
        {
            let (answer, height) = (answer.clone(), ui.available_height());
            let indices = match is_low {
                true => egui::Panel::bottom("graph indices alone").exact_size(height),
                false => egui::Panel::bottom("graph indices")
                    .resizable(true)
                    .default_size(246.0)
                    .size_range(100.0..=height - 120.0),
            };
            indices.show(ui, |ui| (spotlight, lit) = self.indices(ui, &answer, brush));
        }
        egui::CentralPanel::default().frame(Frame::new().fill(brush.colours.paper).inner_margin(6)).show(ui, |ui| {
            match &self.worker.status {
                _ if hides_list => {}
                Status::Nothing => {
                    ui.weak(match desk.row().content {
                        Content::Drawing(_) => "The result appears here as you draw.",
                        Content::Declaration(_) => "This row declares names for the rows below it.",
                        Content::Draft(_) => "This row is a draft. Its result appears once it can be read.",
                    });
                }
                Status::Working => {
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
                        out.extend(ui.button("Cancel").clicked().then_some(Command::CancelWork));
                    }
                }
                Status::Cancelled => {
                    ui.label("The calculation was cancelled.");
                    if ui.button("Run it again").clicked() {
                        self.worker.start(ui.ctx(), desk);
                    }
                }
                Status::Failed(message) => {
                    ui.label(
                        RichText::new(format!("No result: {}{}.", message.prefix(), readable(&message.cause)))
                            .color(brush.colours.bad)
                            .size(14.0),
                    );
                    ui.label(format!("Hint: {}.", message.hint));
                }
                Status::Done { answer, details, .. } => {
                    let hovered = self
                        .list
                        .show(ui, answer, brush, lit)
                        .or(lit.filter(|lit| lit.counted.is_none()).map(|lit| lit.term));
                    if let (Some(term), Some(result), Some(job)) = (hovered, answer.result(), &self.worker.job) {
                        let (terms, origins) =
                            (&job.formula.first.terms, details.as_ref().and_then(|details| details.origins.as_ref()));
                        let sources =
                            origins.map_or_else(|| (0..terms.len()).collect(), |origins| origins.of(result, term));
                        spotlight.terms = sources.into_iter().map(|at| id_at(terms[at].place)).collect();
                    }
                }
            }
        });
        if spotlight != self.spotlight {
            self.spotlight = spotlight;
            ui.ctx().request_repaint();
        }
    }

    fn header(&mut self, ui: &mut Ui, desk: &Desk, is_low: bool, out: &mut Vec<Command>) {
        ui.add_space(3.0);
        ui.horizontal_wrapped(|ui| {
            for (question, label) in [
                (Question::Result, "Result"),
                (Question::Steps, "Steps"),
                (Question::Invariance, "SUSY invariance"),
                (Question::Superfield, "Superfield"),
            ] {
                out.extend(
                    ui.selectable_label(self.question == question, label).clicked().then_some(Command::Show(question)),
                );
            }
            if is_low {
                ui.toggle_value(&mut self.shows_indices, "Graph indices");
            }
        });
        ui.horizontal_wrapped(|ui| {
            let by_parts = ui
                .checkbox(&mut desk.row().by_parts.clone(), "By parts")
                .on_hover_text("Reduce this row up to total derivatives, and give the current.");
            out.extend(by_parts.clicked().then_some(Command::Edit(Edit::ByParts)));
            for (label, command) in [
                ("To a new row", Command::SendResult),
                ("Copy LaTeX", Command::Copy(Clip::Result)),
                ("Export…", Command::Export),
            ] {
                out.extend(
                    ui.add_enabled(self.result().is_some(), egui::Button::new(label)).clicked().then_some(command),
                );
            }
        });
        ui.add_space(1.0);
    }

    fn indices(&mut self, ui: &mut Ui, answer: &Answer, brush: &mut Brush) -> (Spotlight, Option<Pointed>) {
        let none = Details::default();
        let details =
            if let Status::Done { details: Some(details), .. } = &self.worker.status { details } else { &none };
        ui.add_space(3.0);
        ui.horizontal_wrapped(|ui| {
            ui.weak("Graph indices");
            for (stage, label) in
                [(Stage::Drawn, "as drawn"), (Stage::AfterTheta, "after the θ step"), (Stage::Result, "of the result")]
            {
                ui.selectable_value(&mut self.stage, stage, label);
            }
        });
        if let [only] = &details.classified[..] {
            let after = only.after_theta.as_ref().map_or("it vanishes in the θ step".into(), |after| {
                format!("class {} after the θ step", after.sigma.sig_gra_n())
            });
            ui.label(format!("Class {} as drawn; {after}.", only.written.sigma.sig_gra_n()));
        }
        let chart = egui::Panel::bottom("chart").exact_size(chart::HEIGHT + 4.0).frame(Frame::NONE);
        if ui.available_height() > chart::HEIGHT + 55.0
            && let Some(clicked) = chart.show(ui, |ui| chart::show(ui, &details.bars, self.bar, brush)).inner
        {
            self.bar = Some(clicked).filter(|_| self.bar != Some(clicked));
            self.list = List::new(answer, self.bar.map(|bar| details.bars[bar].terms.clone()));
        }
        let filter = self.bar.and_then(|bar| details.bars.get(bar)).map(|bar| &bar.terms);
        if let (Stage::Result, Some(result)) = (self.stage, answer.result()) {
            let number = |row: usize| filter.map_or(row, |terms| terms[row]);
            let hovered = table::show(ui, filter.map_or(result.len(), Vec::len), |row| {
                ((number(row) + 1).to_string(), Some(result.graph_indices(number(row))))
            });
            return (Spotlight::default(), hovered.map(|(row, counted)| Pointed { term: number(row), counted }));
        }
        let row = |row: usize| {
            let Classified { origin, pair, written, after_theta, .. } = &details.classified[row];

            let name = if pair.is_empty() { (origin + 1).to_string() } else { format!("({})", commas(pair)) };
            (name, if self.stage == Stage::Drawn { Some(written.clone()) } else { after_theta.clone() })
        };
        let spotlight = table::show(ui, details.classified.len(), row).zip(self.worker.job.as_ref()).map(
            |((row, counted), job)| {
                let term = &details.classified[row];
                // Only a term that is drawn as it is classified has the lines that are counted.
                let counted = counted.filter(|_| self.stage == Stage::Drawn && term.pair.is_empty());
                Spotlight { terms: vec![id_at(job.formula.first.terms[term.origin].place)], counted }
            },
        );
        (spotlight.unwrap_or_default(), None)
    }
}
