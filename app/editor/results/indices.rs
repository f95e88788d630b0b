//! The panel of graph indices: the choice of stage, the table and the chart.

use super::answer::Inquiry;
use super::chart;
use super::details::{Details, Stage};
use super::list::Pointed;
use super::table::Table;
use crate::editor::canvas::Spotlight;
use crate::editor::paint::Brush;
use crate::editor::widgets::{Icon, tool};
use crate::figure::{Counted, Pen};
use crate::sheet::id_at;
use egui::{Frame, Ui};
use susygraph_engine::Reduced;

/// It is made anew for each answer.
#[derive(Default)]
pub struct Indices {
    /// `None` until the user chooses one.
    stage: Option<Stage>,
    /// The bar whose terms alone are shown.
    bar: Option<usize>,
    table: Table,
}

/// What the table is about.
pub struct Subject<'a> {
    pub job: &'a Inquiry,
    pub details: &'a Details,
    pub result: &'a Reduced,
    pub pen: Pen<'a>,
}

/// What the line under the pointer stands for.
pub enum Lit {
    OnCanvas(Spotlight),
    InResult(Pointed),
}

impl Indices {
    fn stage(&self, details: &Details) -> Stage {
        self.stage.unwrap_or(details.richest)
    }

    /// The terms of the result that the chosen bar holds.
    pub fn result_filter(&self, details: &Details) -> Option<Vec<usize>> {
        let bar = self.bar.filter(|_| self.stage(details) == Stage::Result)?;
        Some(details.bars(Stage::Result)[bar].terms.clone())
    }

    pub fn stages(&mut self, ui: &mut Ui, details: &Details) {
        let words = |stage| match stage {
            Stage::Drawn => "as drawn",
            Stage::AfterTheta => "after the θ step",
            Stage::Result => "of the result",
        };
        let shown = self.stage(details);
        let button = tool(ui, Icon::Open, words(shown)).on_hover_text("Whose indices are shown");
        egui::Popup::menu(&button).show(|ui| {
            for stage in [Stage::Drawn, Stage::AfterTheta, Stage::Result] {
                if ui.selectable_label(shown == stage, format!("The terms {}", words(stage))).clicked() {
                    *self = Indices { stage: Some(stage), ..Indices::default() };
                }
            }
        });
    }

    pub fn show(&mut self, ui: &mut Ui, subject: &Subject, brush: &mut Brush) -> Option<Lit> {
        let &Subject { job, details, result, pen } = subject;
        let (stage, bars) = (self.stage(details), details.bars(self.stage(details)));

        if details.count(stage, result) == 0 {
            ui.weak("No term is left at this stage.");
            ui.take_available_space();
            return None;
        }

        // One bar would say nothing.
        if bars.len() > 1 && ui.available_height() > chart::HEIGHT + 165.0 {
            let panel = egui::Panel::bottom("chart").exact_size(chart::HEIGHT + 4.0).frame(Frame::NONE);
            if let Some(clicked) = panel.show(ui, |ui| chart::show(ui, bars, self.bar, brush)).inner {
                self.bar = if self.bar == Some(clicked) { None } else { Some(clicked) };
                self.table = Table::default();
            }
        }

        let filter = self.bar.map(|bar| &bars[bar].terms);
        let number = |line: usize| filter.map_or(line, |terms| terms[line]);
        let count = filter.map_or(details.count(stage, result), Vec::len);
        let (line, counted) =
            self.table.show(ui, count, |line| details.line(stage, number(line), result), pen, brush)?;
        if stage == Stage::Result {
            return Some(Lit::InResult(Pointed { term: number(line), counted }));
        }

        // What is counted is lit on the canvas only if it is there: a sum that was multiplied out has other lines, and
        // the θ step moves the solid ones. The table's own diagram lights it in any case.
        let term = &details.classified[number(line)];
        let outlasts_theta_step = |own: Counted| {
            matches!(own, Counted::Sigma | Counted::Theta(_) | Counted::Derivative | Counted::Field)
                || matches!(own, Counted::BetweenSigmas(space) | Counted::Line(space) if !space.is_spinor())
        };
        let is_drawn = |own: Counted| term.pair.is_empty() && (stage == Stage::Drawn || outlasts_theta_step(own));
        if counted.is_some_and(|own| !is_drawn(own)) {
            return None;
        }
        let terms = vec![id_at(job.formula.first.terms[term.origin].place)];
        Some(Lit::OnCanvas(Spotlight { terms, parts: Vec::new(), counted }))
    }
}
