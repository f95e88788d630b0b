//! The export dialog with its preview.

mod choices;

use super::exporter::{Exporter, Extent, Order, Subject, Target};
use super::widgets::modal;
use crate::editor::command::Question;
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::preferences::Preferences;
use crate::editor::widgets::main_button;
use crate::export::{Figure, Format, Leaf, Options, inclusion};
use crate::figure::{Scene, Show};
use crate::message::Message;
use crate::task::{Job, Task};
use egui::emath::TSTransform;
use egui::{Color32, Sense, Ui, Vec2, vec2};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Basis, Budget};

/// The choice of what to show that matches a tab of the result panel. Each export starts from it.
pub fn show_for(question: Question) -> Show {
    match question {
        Question::Result => Show::Equation,
        Question::Steps => Show::Steps,
        Question::Invariance => Show::Invariance,
        Question::Completion => Show::Completion,
        Question::Superfield => Show::Superfield,
    }
}

pub struct ExportDialog {
    subject: Subject,
    /// What the preview is made with. `None` once the subject has changed.
    requested: Option<Options>,
    task: Option<Task<Previewing>>,
    preview: Option<Result<Preview, Message>>,
    /// The name that the file is offered.
    stem: String,
}

struct Preview {
    figure: Figure,
    /// Those of a PDF, or the pictures of TikZ.
    pages: Vec<Leaf>,
    /// Why TeX cannot take it.
    too_large: Option<Message>,
    warning: Option<String>,
}

/// The figure as it would be saved.
struct Previewing {
    order: Order,
}

impl Job for Previewing {
    type Report = Preview;

    fn run(self, budget: &Budget, _: &dyn Fn(Preview)) -> Result<Preview, Message> {
        let (figure, warning) = self.order.figure(budget)?;
        Ok(Preview { pages: figure.leaves(), too_large: figure.fits(Format::Pdf).err(), warning, figure })
    }
}

impl ExportDialog {
    pub fn of_rows(desk: &Desk, stem: String) -> Self {
        // One selected part is more often left over from a click than meant as a figure.
        let extent = if desk.state().chosen.len() > 1 { Extent::usual(desk) } else { Extent::Row };
        ExportDialog { subject: Subject::Rows(extent), requested: None, task: None, preview: None, stem }
    }

    pub(super) fn of_table(basis: Arc<Basis>, stem: String) -> Self {
        ExportDialog { subject: Subject::Table(basis), requested: None, task: None, preview: None, stem }
    }

    /// Returns whether it stays open.
    pub fn show(
        &mut self,
        context: &egui::Context,
        desk: &Desk,
        preferences: &mut Preferences,
        brush: &mut Brush,
        exporter: &mut Exporter,
    ) -> bool {
        let size = (context.content_rect().size() - vec2(90.0, 130.0)).min(vec2(1100.0, 620.0));
        let modal = modal("export", context).show(context, |ui| {
            ui.set_width(size.x);
            ui.heading("Export a figure");
            ui.horizontal_top(|ui| {
                ui.set_height(size.y);
                ui.vertical(|ui| {
                    ui.set_width(310.0);
                    egui::ScrollArea::vertical()
                        .id_salt("options")
                        .max_height(size.y)
                        .show(ui, |ui| self.options(ui, desk, preferences));
                });
                self.refresh(context, desk, preferences.export);
                ui.vertical(|ui| self.preview(ui, brush, preferences.format, size.y));
            });

            let buttons = [
                ("Save the figure…", Target::File(preferences.format)),
                ("Copy TikZ", Target::Tikz),
                ("Copy SVG", Target::Svg),
                ("Copy image", Target::Image),
            ];

            let pressed = ui.horizontal(|ui| {
                let mut done = false;
                for (label, target) in buttons {
                    let is_default = matches!(target, Target::File(_))
                        && ui.memory(|memory| memory.focused().is_none())
                        && ui.input(|input| input.key_pressed(egui::Key::Enter));
                    let is_for_tex = matches!(target, Target::File(Format::Pdf | Format::Tikz) | Target::Tikz);
                    let ready = matches!(&self.preview, Some(Ok(own)) if own.too_large.is_none() || !is_for_tex);
                    let button = |ui: &mut Ui| {
                        if matches!(target, Target::File(_)) { main_button(ui, None, label) } else { ui.button(label) }
                    };
                    if ui.add_enabled_ui(ready, button).inner.clicked() || is_default && ready {
                        exporter.start(context, target, &self.subject, desk, preferences.export);
                        done = true;
                    }
                }
                ui.button("Close").clicked() || done
            });
            pressed.inner
        });
        !modal.inner && !modal.should_close()
    }

    fn options(&mut self, ui: &mut Ui, desk: &Desk, preferences: &mut Preferences) {
        let (options, format) = (&mut preferences.export, &mut preferences.format);
        if let Subject::Rows(extent) = &mut self.subject {
            let before = *extent;
            choices::contents(ui, extent, options, desk);
            if *extent != before {
                self.requested = None;
            }
        }
        choices::page(ui, options, format);
        choices::lines(ui, options);
        if matches!(self.subject, Subject::Rows(_)) {
            choices::remarks(ui, options, desk.sheet());
        }
        choices::inside(ui, options);
    }

    fn refresh(&mut self, context: &egui::Context, desk: &Desk, options: Options) {
        if self.requested.replace(options) != Some(options) {
            let order = self.subject.order(desk, Options { no_sheet: true, ..options });
            (self.preview, self.task) = (None, Some(Task::start(Previewing { order }, desk.limits, Some(context))));
        }
        if let Some(preview) = self.task.as_ref().and_then(|task| task.poll(Duration::from_millis(4))) {
            (self.task, self.preview) = (None, Some(preview));
        }
    }

    fn preview(&self, ui: &mut Ui, brush: &mut Brush, format: Format, height: f32) {
        let Preview { figure, pages, too_large, warning } = match &self.preview {
            None => return drop(ui.spinner()),
            Some(Err(message)) => return drop(ui.colored_label(brush.colours.bad, message.to_string())),
            Some(Ok(preview)) => preview,
        };
        let is_for_tex = matches!(format, Format::Pdf | Format::Tikz);
        let top = ui.cursor().top();
        for words in too_large.iter().filter(|_| is_for_tex).map(ToString::to_string).chain(warning.clone()) {
            ui.colored_label(brush.colours.bad, words);
        }

        let millimetres = figure.size * figure.options.scale() * 25.4 / 72.0;
        let is_paged = is_for_tex && pages.len() > 1;
        ui.horizontal_wrapped(|ui| {
            ui.weak(format!("Preview, {:.0} × {:.0} mm", millimetres.x, millimetres.y));
            if is_paged && format == Format::Tikz {
                ui.label(format!("It breaks into {} pictures, a page each.", pages.len()));
            } else if is_paged {
                ui.label(format!(r"It has {} pages, and \includegraphics shows one.", pages.len()));
                if ui.button("Copy the LaTeX for all pages").clicked() {
                    ui.ctx().copy_text(inclusion(&self.stem, pages.len()));
                }
            }
        });

        let scale = ((ui.available_width() - 36.0) / figure.size.x).clamp(0.4, 1.1);
        let mut sheet_of_paper = |ui: &mut Ui, scene: &Scene, size: Vec2| {
            egui::Frame::new().fill(Color32::WHITE).stroke(ui.visuals().window_stroke).inner_margin(10).show(
                ui,
                |ui| {
                    let (rect, _) = ui.allocate_exact_size(size * scale, Sense::hover());
                    brush.tinted(ui.painter(), scene, TSTransform::new(rect.min.to_vec2(), scale), |ink| {
                        let [red, green, blue] = figure.options.rgb(ink);
                        Color32::from_rgb(red, green, blue)
                    });
                },
            );
        };
        let rest = height - (ui.cursor().top() - top) - 4.0;
        egui::ScrollArea::both().id_salt("preview").max_height(rest).auto_shrink(false).show(ui, |ui| {
            if !is_paged {
                return sheet_of_paper(ui, &figure.scene, figure.size);
            }
            for (number, page) in (1..).zip(pages) {
                ui.weak(format!("Page {number} of {}", pages.len()));
                sheet_of_paper(ui, &page.scene, page.size);
            }
        });
    }
}
