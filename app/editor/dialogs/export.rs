//! The export dialog with its preview.

use super::exporter::{Exporter, Extent, Target};
use super::widgets::modal;
use crate::editor::command::Question;
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::preferences::Preferences;
use crate::export::{Figure, Format, Leaf, Options, Width, inclusion};
use crate::figure::{Scene, Show};
use crate::message::Message;
use crate::task::Task;
use egui::emath::TSTransform;
use egui::{Color32, DragValue, Sense, Ui, Vec2, vec2};
use std::time::Duration;

/// The choice of what to show that matches a tab of the result panel.
pub fn show_for(question: Question, last: Show) -> Show {
    match (question, last) {
        (Question::Steps, _) => Show::Steps,
        (Question::Invariance, _) => Show::Invariance,
        (Question::Completion, _) => Show::Completion,
        (Question::Superfield, _) => Show::Superfield,
        (Question::Result, Show::Steps | Show::Invariance | Show::Completion | Show::Superfield) => Show::Equation,
        (Question::Result, Show::Input | Show::Result | Show::Equation | Show::Sheet | Show::Classes) => last,
    }
}

pub struct ExportDialog {
    extent: Extent,
    /// What the preview is of, or is being made of.
    requested: Option<(Extent, Options)>,
    task: Option<Task<Preview>>,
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

impl ExportDialog {
    pub fn new(desk: &Desk, stem: String) -> Self {
        // One selected part is more often left over from a click than meant as a figure.
        ExportDialog {
            extent: if desk.state().chosen.len() > 1 { Extent::usual(desk) } else { Extent::Row },
            requested: None,
            task: None,
            preview: None,
            stem,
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
            (Show::Completion, "Made supersymmetric"),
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
        ui.checkbox(&mut options.omit_lines, "Without lines that only join neighbours");
        ui.checkbox(&mut options.legend, "With a legend of their lines");
        ui.checkbox(&mut options.captions, "With captions");
        if (0..desk.sheet().rows.len()).any(|row| desk.sheet().continues(row)) {
            ui.checkbox(&mut options.mark_changes, "Shade what each line changes");
            ui.checkbox(&mut options.fold_unchanged, "Dots for unchanged terms");
        }

        let mut inside = (options.no_sheet, options.excerpt || options.no_sheet);
        let insides = [
            ((false, true), "The rows shown, and those they need"),
            ((false, false), "The whole sheet"),
            ((true, true), "Nothing"),
        ];
        choices(ui, "Inside the file, to open it here again", &mut inside, &insides);
        (options.no_sheet, options.excerpt) = inside;
    }

    fn refresh(&mut self, context: &egui::Context, desk: &Desk, options: Options) {
        if self.requested.replace((self.extent, options)) != Some((self.extent, options)) {
            let (sheet, rows) = self.extent.of(desk);
            let options = Options { no_sheet: true, ..options };
            (self.task, self.preview) = (
                Some(Task::start(context, desk.limits, move |budget, _| {
                    let figure = Figure::new(&sheet, rows, options, budget)?;
                    let (too_large, warning) = (figure.fits(Format::Pdf).err(), figure.doubts.warning(&sheet));
                    Ok(Preview { pages: figure.leaves(), too_large, warning, figure })
                })),
                None,
            );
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
            if is_paged && format == Format::Pdf {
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
