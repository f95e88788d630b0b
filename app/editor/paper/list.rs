//! The relations of a paper, one below the other. Only those in view are laid out.

use super::Report;
use super::entry::{self, SCALE};
use crate::editor::paint::Brush;
use crate::figure::Scene;
use egui::{Rect, ScrollArea, Sense, Ui, pos2, vec2};
use std::collections::HashMap;

const GUESSED_HEIGHT: f32 = 70.0;
/// The strip beside the scrollbar that has a mark for each error.
const STRIP: f32 = 12.0;

#[derive(Default)]
pub struct List {
    /// Guesses until they have been seen.
    heights: Vec<f32>,
    scenes: HashMap<usize, Option<Scene>>,
    width: f32,
    /// The first in view, and the error that the user last went to.
    pub top: usize,
    pub marked: Option<usize>,
    wanted: Option<usize>,
}

impl List {
    /// The view stays where it is.
    pub fn forget(&mut self) {
        self.scenes.clear();
        self.marked = None;
    }

    pub fn go_to(&mut self, finding: usize) {
        (self.marked, self.wanted) = (Some(finding), Some(finding));
    }

    /// Returns the finding that is to be drawn on the sheet.
    pub fn show(&mut self, ui: &mut Ui, report: &Report, formulas: bool, brush: &mut Brush) -> Option<usize> {
        if !report.remarks.is_empty() {
            egui::Frame::new().inner_margin(8).show(ui, |ui| ui.weak(report.remarks.join("\n")));
        }
        let (whole, findings) = (ui.available_rect_before_wrap(), &report.audit.findings);
        self.heights.resize(findings.len(), GUESSED_HEIGHT);
        let width = ((whole.width() - STRIP - 50.0) / 20.0).floor() * 20.0;
        if std::mem::replace(&mut self.width, width) != width {
            self.scenes.clear();
        }

        let mut area = ScrollArea::both().auto_shrink(false).id_salt("paper").max_width(whole.width() - STRIP);
        if let Some(wanted) = self.wanted.take() {
            area = area.vertical_scroll_offset(self.heights.iter().take(wanted).sum());
        }
        let drawn = area.show_viewport(ui, |ui, viewport| self.in_view(ui, viewport, report, formulas, brush)).inner;
        self.strip(ui, whole.with_min_x(whole.right() - STRIP), report, brush);
        drawn
    }

    fn in_view(
        &mut self,
        ui: &mut Ui,
        viewport: Rect,
        report: &Report,
        formulas: bool,
        brush: &mut Brush,
    ) -> Option<usize> {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (mut y, mut at, mut drawn) = (0.0, 0, None);
        while at + 1 < self.heights.len() && y + self.heights[at] <= viewport.top() + 1.0 {
            y += self.heights[at];
            at += 1;
        }
        ui.add_space(y);
        self.top = at;

        while at < self.heights.len() && y < viewport.bottom() {
            let (start, finding) = (ui.cursor().top(), &report.audit.findings[at]);
            let scene = self.scenes.entry(at).or_insert_with(|| entry::picture(finding, formulas, self.width / SCALE));
            let shown =
                entry::Shown { finding, scene: scene.as_ref(), width: self.width, is_marked: self.marked == Some(at) };
            if ui.push_id(at, |ui| shown.show(ui, &report.sources, brush)).inner {
                drawn = Some(at);
            }
            self.heights[at] = ui.cursor().top() - start;
            y += self.heights[at];
            at += 1;
        }
        ui.add_space(self.heights[at..].iter().sum());
        drawn
    }

    fn strip(&mut self, ui: &mut Ui, strip: Rect, report: &Report, brush: &Brush) {
        let (total, mut y) = (self.heights.iter().sum::<f32>().max(strip.height()), 0.0);
        for (at, finding) in report.audit.findings.iter().enumerate() {
            if finding.is_alarm() {
                let mark = Rect::from_min_size(
                    pos2(strip.left() + 1.0, strip.top() + y / total * strip.height()),
                    vec2(STRIP - 2.0, 4.0),
                );
                ui.painter().rect_filled(mark, 1.0, brush.colours.bad);
                let response = ui.interact(mark.expand(2.0), ui.unique_id().with(("mark", at)), Sense::click());
                if response.on_hover_text(format!("Line {}", report.sources.line(finding.place))).clicked() {
                    self.go_to(at);
                }
            }
            y += self.heights[at];
        }
    }
}
