//! The sheet's conventions, with each choice shown as a formula.

use super::widgets::modal;
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::figure::{Scene, typeset};
use egui::{Role, Sense, Ui, WidgetInfo, vec2};
use susygraph_engine::{Choice, Conventions, plain_text};

const FORMULA_WIDTH: f32 = 470.0;

pub struct ConventionsDialog {
    chosen: Conventions,
    keeps_values: bool,
    error: Option<String>,
}

impl ConventionsDialog {
    pub fn new(desk: &Desk) -> Self {
        ConventionsDialog { chosen: desk.conventions(), keeps_values: true, error: None }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &mut Desk, brush: &mut Brush) -> bool {
        let modal = modal("conventions", context).show(context, |ui| {
            ui.set_width(FORMULA_WIDTH + 270.0);
            ui.heading("Conventions");
            ui.horizontal(|ui| {
                for (name, named) in Conventions::named() {
                    ui.radio_value(&mut self.chosen, named, name);
                }
                if self.chosen.name().is_none() {
                    let _ = ui.radio(true, "Your own");
                }
            });
            ui.weak("Start from the nearest set, and change each formula until it reads as in your source.");

            let height = context.content_rect().height() - 250.0;
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                egui::Grid::new("choices").striped(true).spacing([8.0, 1.0]).show(ui, |ui| {
                    for &choice in Choice::ALL {
                        self.choice(ui, choice, brush);
                        ui.end_row();
                    }
                });
            });

            ui.radio_value(
                &mut self.keeps_values,
                true,
                "Translate the sheet: coefficients change, and what is true stays true",
            );
            ui.radio_value(&mut self.keeps_values, false, "Keep the drawings, and change only the letters");
            if let Some(error) = &self.error {
                ui.colored_label(brush.colours.bad, error);
            }
            let (accepts, cancels) =
                ui.horizontal(|ui| (ui.button("Use these").clicked(), ui.button("Cancel").clicked())).inner;
            if accepts {
                self.error = desk.set_conventions(self.chosen, self.keeps_values).err();
            }
            accepts && self.error.is_none() || cancels
        });
        !modal.inner && !modal.should_close()
    }

    fn choice(&mut self, ui: &mut Ui, choice: Choice, brush: &mut Brush) {
        ui.label(choice.name());
        let menu = ui.menu_button("Change", |ui| {
            for option in 0..choice.options() {
                let other = self.chosen.with(choice, option);
                if formula(ui, &other.formula(choice), brush, Sense::click()).clicked() {
                    self.chosen = other;
                    ui.close();
                }
            }
        });
        menu.response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Change the {}", choice.name())));
        formula(ui, &self.chosen.formula(choice), brush, Sense::hover());
    }
}

fn formula(ui: &mut Ui, latex: &str, brush: &mut Brush, sense: Sense) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(FORMULA_WIDTH, 24.0), sense);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, plain_text(latex)));
    if response.hovered() && sense.senses_click() {
        ui.painter().rect_filled(rect, 3.0, ui.visuals().widgets.hovered.weak_bg_fill);
    }
    brush.left_aligned(ui.painter(), &Scene::of(typeset(&format!(r"\textstyle {latex}"))), rect, 0.78);
    response
}
