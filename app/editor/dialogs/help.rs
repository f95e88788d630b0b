//! The guide to the notation, and the sheet of shortcuts.

use crate::editor::commands::{Binding, TABLE};
use crate::editor::paint::Brush;
use crate::editor::theme::Colours;
use crate::figure::{Page, Pen, Scene};
use crate::sheet::Drawing;
use egui::{RichText, Role, Sense, Ui, WidgetInfo, vec2};
use susygraph_engine::{Limits, Scope, Statement, parse};

/// Each rule, with formulas whose drawings show it.
#[rustfmt::skip]
const GUIDE: &[(&str, &str)] = &[
    ("A spinor index is a leg. Its arrow points left if it is chiral and right if it is dotted; up if it is upper and down if it is lower. To draw one, drag along its arrow.",
        r"\psi^\alpha; \psi_\alpha; \bar\psi_{\dot\alpha}; \bar\psi^{\dot\alpha}"),
    ("Two feet that meet are contracted. They need one chirality, one upper and one lower, so the arrow flows on. Drag from foot to foot to join them.",
        r"\theta\theta; \bar\theta\bar\theta; \psi\sigma^m\bar\chi"),
    ("σ is a vertex, with arrows outward; σ-bar has them inward. An open vertex is the generator with two vector indices. Feet that are apart are joined by a curve, as in a trace.",
        r"\sigma^m_{\alpha\dot\alpha}; \sigma^{mn}{}_\alpha{}^\beta; \mathrm{tr}(\sigma^m\bar\sigma^n)"),
    ("A vector index is a dotted line: drag from port to port. One with two free ends is η. A bar marks antisymmetric ports. They count from the left, but on a field strength along the bar's arrow.",
        r"\theta\sigma^m\bar\theta\,\partial_m A; \eta^{mn}; \epsilon^{klmn}; v_{mn}"),
    ("Anticommuting factors multiply from left to right as they are drawn, so moving one past another changes the sign.",
        r"\psi_\alpha\chi_\beta = -\chi_\beta\psi_\alpha"),
    ("A boxed letter is a superfield or a named row. An operator stands before what it acts on. An index that leaves a bracket keeps its name.",
        r"[\Phi^\dagger\Phi]_D; \mathcal{D}^\alpha W_\alpha; \partial_m(A v^m)"),
    ("A fundamental index is a thin line with an arrow, an adjoint one is curly, and a flavour is dashed. Further groups have lines of their own. T is a vertex on a fundamental line, and f a vertex of three curly lines, read anticlockwise.",
        r"i, j : fundamental index of SU(N); a, b, c : adjoint index of SU(N); r : flavour index; A^*_i T^a_{ij} A_j; f^{abc}; A_r F_r"),
    ("The graph indices count a term's σ vertices, here 3, and the links between two σ's: dotted lines, left wedges and right wedges, here one of each. Solid links join σ's into chains. Point at a number in the panel to light what it counts, and to see Ichinose's name for it.",
        r"\psi\sigma^m\bar\sigma^n\sigma_m\bar\chi"),
    ("To calculate by hand, select parts or terms and click Moves, or click Next step. Pull a ∂ off its field to integrate by parts, or drag one wedge onto another for a Fierz identity. Each line is checked against the one above.",
        r"\partial_m A\,v^m \simeq -A\,\partial_m v^m"),
];

#[derive(Default)]
pub struct Help {
    pub guide: bool,
    pub shortcuts: bool,
    pictures: Vec<Scene>,
}

fn picture(formulas: &str) -> Scene {
    let (mut scope, mut scene) = (Scope::default(), Scene::default());
    for statement in parse(formulas, &scope, &Limits::default()).unwrap_or_default() {
        if let (Ok(()), Statement::Formula(formula)) = (scope.admit(&statement), statement) {
            scene.append(
                Page::new(f32::INFINITY).equation(Pen::new(&scope)).drawing(&Drawing::of(&formula)).set(),
                36.0,
            );
        }
    }
    scene
}

impl Help {
    pub fn show(&mut self, context: &egui::Context, brush: &mut Brush) {
        let window = |title: &'static str, width: f32| {
            let height = (context.content_rect().height() - 130.0).min(620.0);
            egui::Window::new(title)
                .collapsible(false)
                .vscroll(true)
                .default_size([width, height])
                .pivot(egui::Align2::CENTER_CENTER)
                .default_pos(context.content_rect().center())
        };

        if self.guide && self.pictures.is_empty() {
            self.pictures = GUIDE.iter().map(|(_, formulas)| picture(formulas)).collect();
        }
        window("The notation", 720.0).open(&mut self.guide).show(context, |ui| {
            for ((words, formulas), scene) in GUIDE.iter().zip(&self.pictures) {
                ui.horizontal(|ui| {
                    let (rect, response) = ui.allocate_exact_size(vec2(350.0, 80.0), Sense::hover());
                    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, *formulas));
                    ui.painter().rect_filled(rect, 4.0, brush.colours.paper);
                    brush.centred(ui.painter(), scene, rect.shrink(5.0), 0.9);
                    ui.add(egui::Label::new(*words).wrap());
                });
            }
            ui.weak("The conventions are Wess and Bagger's, unless the sheet sets others. Colour is drawn as in P. Cvitanović's Group Theory. The notation is S. Ichinose's (hep-th/0603220), with its geometry reconstructed from the paper's text. The maths font is Latin Modern Math (GUST Font License). The interface uses Ubuntu (Ubuntu Font Licence), Hack (MIT and Bitstream Vera licences), Noto Emoji (SIL Open Font License) and emoji-icon-font (MIT licence).");
        });
        window("Shortcuts", (context.content_rect().width() - 40.0).min(1040.0))
            .open(&mut self.shortcuts)
            .show(context, shortcuts);
    }
}

fn shortcuts(ui: &mut Ui) {
    ui.label("Letters extend the chain at the caret, and a spinor or σ takes the bar that the chain needs. Digits label the field before the caret, or start a coefficient. The wheel scrolls, the middle button pans, and Ctrl with the wheel zooms.");
    let count = (ui.available_width() / 330.0).max(1.0) as usize;
    ui.columns(count, |columns| {
        let mut lengths = vec![0; count];
        for (group, entries) in TABLE {
            let column = (0..count).min_by_key(|&column| lengths[column]).unwrap_or(0);
            let ui = &mut columns[column];
            ui.add_space(6.0);
            ui.strong(group.title());
            egui::Grid::new(group.title()).min_col_width(14.0).min_row_height(16.0).spacing([8.0, 1.0]).show(
                ui,
                |ui| {
                    for entry in entries.iter().filter(|entry| entry.binding != Binding::Unbound) {
                        ui.label(
                            RichText::new(entry.keys(ui.ctx()))
                                .monospace()
                                .size(12.0)
                                .color(Colours::of(ui.visuals()).accent),
                        );
                        ui.label(entry.label);
                        ui.end_row();
                        lengths[column] += 1;
                    }
                },
            );
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_has_its_picture() {
        for (_, formulas) in GUIDE {
            assert!(!picture(formulas).marks.is_empty(), "{formulas}");
        }
    }
}
