//! The export dialog with its preview, and the background work of making a file or a clipboard's worth.

use super::widgets::modal;
use crate::editor::clipboard::selection_sheet;
use crate::editor::command::{Clip, Question};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::preferences::Preferences;
use crate::export::{Figure, Format, Options, Rows, Width};
use crate::figure::Show;
use crate::message::Message;
use crate::sheet::Sheet;
use crate::task::Task;
use egui::emath::TSTransform;
use egui::{Color32, ColorImage, DragValue, Sense, Ui, vec2};
use std::time::Duration;

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Row,
    Selection,
    Sheet,
}

impl Extent {
    fn usual(desk: &Desk) -> Extent {
        if selection_sheet(desk).is_some() { Extent::Selection } else { Extent::Row }
    }

    fn of(self, desk: &Desk) -> (Sheet, Rows) {
        let sheet = selection_sheet(desk).filter(|_| self == Extent::Selection).unwrap_or_else(|| desk.sheet().clone());
        (sheet, if self == Extent::Sheet { Rows::All } else { Rows::One(desk.state().row) })
    }
}

#[derive(Clone, Copy)]
enum Target {
    File(Format),
    Tikz,
    Svg,
    Image,
}

/// The choice of what to show that matches a tab of the result panel.
pub fn show_for(question: Question, last: Show) -> Show {
    match (question, last) {
        (Question::Steps, _) => Show::Steps,
        (Question::Invariance, _) => Show::Invariance,
        (Question::Superfield, _) => Show::Superfield,
        (Question::Result, Show::Steps | Show::Invariance | Show::Superfield) => Show::Equation,
        (Question::Result, Show::Input | Show::Result | Show::Equation | Show::Sheet | Show::Classes) => last,
    }
}

pub enum Delivery {
    File(Format, Vec<u8>),
    Text(String),
    Image(ColorImage),
}

#[derive(Default)]
pub struct Exporter(Option<Task<Delivery>>);

impl Exporter {
    /// The selection as it is drawn; with none, what the result panel shows of the row.
    pub fn copy(&mut self, context: &egui::Context, clip: Clip, desk: &Desk, options: Options) {
        let extent = Extent::usual(desk);
        let target = match clip {
            Clip::Tikz => Target::Tikz,
            Clip::Svg => Target::Svg,
            Clip::Image => Target::Image,
            Clip::Selection | Clip::Result | Clip::Lines => unreachable!("LaTeX is copied without a figure"),
        };
        self.start(
            context,
            target,
            extent,
            desk,
            Options { show: if extent == Extent::Selection { Show::Input } else { options.show }, ..options },
        );
    }

    fn start(&mut self, context: &egui::Context, target: Target, extent: Extent, desk: &Desk, options: Options) {
        let (sheet, rows) = extent.of(desk);
        self.0 = Some(Task::start(context, desk.limits, move |budget, _| {
            let figure = Figure::new(&sheet, rows, options, budget)?;
            let text =
                |format| figure.encode(format).map(|bytes| Delivery::Text(String::from_utf8_lossy(&bytes).into()));
            match target {
                Target::File(format) => figure.encode(format).map(|bytes| Delivery::File(format, bytes)),
                Target::Image => {
                    figure.pixels().map(|(size, rgba)| Delivery::Image(ColorImage::from_rgba_unmultiplied(size, &rgba)))
                }
                Target::Svg => text(Format::Svg),
                Target::Tikz => text(Format::Tikz),
            }
        }));
    }

    pub fn poll(&mut self) -> Option<Result<Delivery, Message>> {
        let delivery = self.0.as_ref()?.poll(Duration::ZERO)?;
        self.0 = None;
        Some(delivery)
    }
}

pub struct ExportDialog {
    extent: Extent,
    /// What the preview is of, or is being made of.
    requested: Option<(Extent, Options)>,
    task: Option<Task<Figure>>,
    preview: Option<Result<Figure, Message>>,
}

impl ExportDialog {
    pub fn new(desk: &Desk) -> Self {
        // One selected part is more often left over from a click than meant as a figure.
        ExportDialog {
            extent: if desk.state().chosen.len() > 1 { Extent::usual(desk) } else { Extent::Row },
            requested: None,
            task: None,
            preview: None,
        }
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
        let size = (context.content_rect().size() - vec2(90.0, 130.0)).min(vec2(1000.0, 520.0));
        let modal = modal("export", context).show(context, |ui| {
            ui.set_width(size.x);
            ui.heading("Export a figure");
            ui.horizontal_top(|ui| {
                ui.set_height(size.y);
                ui.vertical(|ui| {
                    ui.set_width(270.0);
                    egui::ScrollArea::vertical()
                        .id_salt("options")
                        .max_height(size.y)
                        .show(ui, |ui| self.options(ui, desk, preferences));
                });
                self.refresh(context, desk, preferences.export);
                ui.vertical(|ui| self.preview(ui, brush, size.y));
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
                    let ready = matches!(self.preview, Some(Ok(_)));
                    if ui.add_enabled(ready, egui::Button::new(label)).clicked() || is_default && ready {
                        exporter.start(context, target, self.extent, desk, preferences.export);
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
        fn choices<T: PartialEq + Copy>(ui: &mut Ui, title: &str, value: &mut T, choices: &[(T, &str)]) {
            ui.add_space(6.0);
            ui.weak(title);
            ui.horizontal_wrapped(|ui| {
                for &(choice, label) in choices {
                    ui.radio_value(value, choice, label);
                }
            });
        }
        let (options, format) = (&mut preferences.export, &mut preferences.format);
        let extents = [(Extent::Row, "This row"), (Extent::Sheet, "All rows"), (Extent::Selection, "The selection")];
        choices(ui, "Of", &mut self.extent, &extents[..if Extent::usual(desk) == Extent::Selection { 3 } else { 2 }]);
        let shows = [
            (Show::Equation, "Equation"),
            (Show::Input, "Input only"),
            (Show::Result, "Result only"),
            (Show::Steps, "Steps"),
            (Show::Invariance, "SUSY current"),
            (Show::Superfield, "Components"),
            (Show::Classes, "Table of classes"),
            (Show::Sheet, "As on the sheet"),
        ];
        choices(ui, "Show", &mut options.show, &shows);
        choices(ui, "As", &mut options.formulas, &[(false, "Diagrams"), (true, "Formulas")]);

        let widths = [
            (Width::Article, "Article"),
            (Width::OneColumn, "One column"),
            (Width::TwoColumns, "Two columns"),
            (Width::Free, "Free"),
        ];
        choices(ui, "Line width", &mut options.width, &widths);
        if options.width != Width::Free {
            let mut millimetres = options.width.millimetres();
            let field = DragValue::new(&mut millimetres).range(20.0..=5000.0).max_decimals(0).suffix(" mm");
            let (label, field) = ui.horizontal(|ui| (ui.label("Width"), ui.add(field))).inner;
            if field.labelled_by(label.id).changed() {
                options.width = Width::Millimetres(millimetres);
            }
        }
        choices(ui, "Lines", &mut options.colour, &[(false, "Black"), (true, "Coloured by chirality")]);
        choices(
            ui,
            "Format",
            format,
            &[(Format::Pdf, "PDF"), (Format::Svg, "SVG"), (Format::Png, "PNG"), (Format::Tikz, "TikZ")],
        );
        ui.add_space(6.0);
        let number = |ui: &mut Ui, title: &str, value: DragValue| {
            ui.horizontal(|ui| {
                let label = ui.label(title);
                ui.add(value).labelled_by(label.id);
            });
        };
        number(
            ui,
            "Font size",
            DragValue::new(&mut options.font_size).range(4.0..=72.0).speed(0.1).max_decimals(1).suffix(" pt"),
        );
        if matches!(format, Format::Pdf | Format::Tikz) {
            number(ui, "Page height", DragValue::new(&mut options.height).range(30.0..=5000.0).suffix(" mm"));
        }
        if *format == Format::Png {
            number(
                ui,
                "Resolution",
                DragValue::new(&mut options.dpi).range(30.0..=2400.0).max_decimals(0).suffix(" dpi"),
            );
            ui.checkbox(&mut options.transparent, "Transparent background");
        } else if *format == Format::Tikz {
            ui.checkbox(&mut options.standalone, "A complete LaTeX document");
        }
        ui.checkbox(&mut options.letters, "Flavour and colour as letters");
        ui.checkbox(&mut options.captions, "With captions");
        ui.checkbox(&mut options.no_sheet, "Leave the sheet out of the file")
            .on_hover_text("With the whole sheet inside it, the figure can be opened here again.");
    }

    fn refresh(&mut self, context: &egui::Context, desk: &Desk, options: Options) {
        if self.requested.replace((self.extent, options)) != Some((self.extent, options)) {
            let (sheet, rows) = self.extent.of(desk);
            let options = Options { no_sheet: true, ..options };
            (self.task, self.preview) = (
                Some(Task::start(context, desk.limits, move |budget, _| {
                    Ok(Figure::new(&sheet, rows, options, budget)?)
                })),
                None,
            );
        }
        if let Some(preview) = self.task.as_ref().and_then(|task| task.poll(Duration::from_millis(4))) {
            (self.task, self.preview) = (None, Some(preview));
        }
    }

    fn preview(&self, ui: &mut Ui, brush: &mut Brush, height: f32) {
        let figure = match &self.preview {
            None => return drop(ui.spinner()),
            Some(Err(message)) => return drop(ui.colored_label(brush.colours.bad, message.to_string())),
            Some(Ok(figure)) => figure,
        };
        let millimetres = figure.size * figure.options.scale() * 25.4 / 72.0;
        ui.weak(format!("Preview, {:.0} × {:.0} mm", millimetres.x, millimetres.y));
        egui::Frame::new().fill(Color32::WHITE).stroke(ui.visuals().window_stroke).inner_margin(10).show(ui, |ui| {
            let scale = ((ui.available_width() - 14.0) / figure.size.x).clamp(0.4, 1.1);
            egui::ScrollArea::both().id_salt("preview").max_height(height - 44.0).auto_shrink(false).show(ui, |ui| {
                let (rect, _) = ui.allocate_exact_size(figure.size * scale, Sense::hover());
                brush.tinted(ui.painter(), &figure.scene, TSTransform::new(rect.min.to_vec2(), scale), |ink| {
                    let [red, green, blue] = figure.options.rgb(ink);
                    Color32::from_rgb(red, green, blue)
                });
            });
        });
    }
}
