//! One relation of a paper: where it stands, its verdict, its picture and the reasons.

use crate::editor::paint::Brush;
use crate::figure::{Page, Pen, Scene};
use crate::files::Sources;
use crate::findings::{reasons, title};
use crate::sheet::Drawing;
use crate::words::{abridged, with_maths};
use egui::emath::TSTransform;
use egui::{Frame, Margin, RichText, Sense, Ui, vec2};
use susygraph_engine::{Finding, Judgement};

pub const SCALE: f32 = 0.85;

/// `None` for one that could not be read.
pub fn picture(finding: &Finding, formulas: bool, width: f32) -> Option<Scene> {
    let understood = finding.understood.as_ref()?;
    let pen = Pen { formulas, ..Pen::new(&understood.scope) };
    Some(Page::new(width).equation(pen).drawing(&Drawing::of(&understood.formula)).set())
}

pub struct Shown<'a> {
    pub finding: &'a Finding,
    pub scene: Option<&'a Scene>,
    pub width: f32,
    pub is_marked: bool,
}

impl Shown<'_> {
    /// Returns whether it is to be drawn on the sheet.
    pub fn show(&self, ui: &mut Ui, sources: &Sources, brush: &mut Brush) -> bool {
        let colours = brush.colours;
        let fill = if self.is_marked { colours.paper.lerp_to_gamma(colours.glow, 0.18) } else { colours.paper };
        let colour = match self.finding.judgement {
            _ if self.finding.is_alarm() => colours.bad,
            Judgement::True | Judgement::TrueIf(_) => colours.good,
            Judgement::Definition | Judgement::Condition(_) => colours.ink,
            Judgement::Unread(_) | Judgement::False { .. } | Judgement::IllFormed(..) => colours.faint,
        };

        let shown = Frame::new().fill(fill).inner_margin(Margin::symmetric(14, 8)).show(ui, |ui| {
            ui.set_width(self.width);
            let is_clicked = self.heading(ui, sources, colour);
            self.formula(ui, brush);
            for reason in reasons(self.finding) {
                let is_as_typed = !reason.contains('$');
                brush.prose(ui, &if is_as_typed { with_maths(&reason) } else { reason }, colour);
            }
            is_clicked
        });
        let rule = ui.visuals().widgets.noninteractive.bg_stroke;
        ui.painter().hline(shown.response.rect.x_range(), shown.response.rect.bottom() - 1.0, rule);
        shown.inner
    }

    fn heading(&self, ui: &mut Ui, sources: &Sources, colour: egui::Color32) -> bool {
        let (file, place) = (sources.locate(self.finding.place).0, self.finding.place);
        let file = std::path::Path::new(file).file_name().unwrap_or_default().to_string_lossy();
        let label = self.finding.label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
        let words = format!("{file}:{}{label}: {}", sources.line(place), title(self.finding));

        let line = ui.horizontal(|ui| {
            ui.label(RichText::new(words).color(colour));
            self.scene.is_some()
                && ui
                    .small_button("Draw it")
                    .on_hover_text("As a new row of the sheet, with all that was supplied for it")
                    .clicked()
        });
        line.inner
    }

    fn formula(&self, ui: &mut Ui, brush: &mut Brush) {
        match self.scene {
            Some(scene) => {
                let (rect, _) = ui.allocate_exact_size(scene.bounds.size() * SCALE + vec2(0.0, 12.0), Sense::hover());
                brush.scene(
                    ui.painter(),
                    scene,
                    TSTransform::new(rect.min + vec2(0.0, 6.0) - scene.bounds.min * SCALE, SCALE),
                );
            }
            None => {
                let colour = if self.finding.is_alarm() { brush.colours.ink } else { brush.colours.faint };
                ui.label(RichText::new(abridged(&self.finding.latex, 600)).monospace().color(colour));
            }
        }
    }
}
