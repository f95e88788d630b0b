//! The left side of the export dialog.

use crate::editor::desk::Desk;
use crate::editor::dialogs::exporter::Extent;
use crate::export::{Format, Options, Width};
use crate::figure::Show;
use crate::sheet::Sheet;
use egui::{DragValue, Ui};

fn one_of<T: PartialEq + Copy>(ui: &mut Ui, title: &str, value: &mut T, choices: &[(T, &str)]) {
    ui.add_space(6.0);
    ui.weak(title);
    ui.horizontal_wrapped(|ui| {
        for &(choice, label) in choices {
            ui.radio_value(value, choice, label);
        }
    });
}

/// Returns whether it was changed.
fn number(ui: &mut Ui, title: &str, value: DragValue) -> bool {
    let (label, field) = ui.horizontal(|ui| (ui.label(title), ui.add(value))).inner;
    field.labelled_by(label.id).changed()
}

pub fn contents(ui: &mut Ui, extent: &mut Extent, options: &mut Options, desk: &Desk) {
    let extents = [(Extent::Row, "This row"), (Extent::Sheet, "All rows"), (Extent::Selection, "The selection")];
    one_of(ui, "Of", extent, &extents[..if Extent::usual(desk) == Extent::Selection { 3 } else { 2 }]);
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
    one_of(ui, "Show", &mut options.show, &shows);
    one_of(ui, "As", &mut options.formulas, &[(false, "Diagrams"), (true, "Formulas")]);

    let widths = [
        (Width::Article, "Article"),
        (Width::OneColumn, "One column"),
        (Width::TwoColumns, "Two columns"),
        (Width::Free, "Free"),
    ];
    one_of(ui, "Line width", &mut options.width, &widths);
    let mut millimetres = options.width.millimetres();
    let field = DragValue::new(&mut millimetres).range(20.0..=5000.0).max_decimals(0).suffix(" mm");
    if options.width != Width::Free && number(ui, "Width", field) {
        options.width = Width::Millimetres(millimetres);
    }
}

pub fn page(ui: &mut Ui, options: &mut Options, format: &mut Format) {
    let formats = [(Format::Pdf, "PDF"), (Format::Svg, "SVG"), (Format::Png, "PNG"), (Format::Tikz, "TikZ")];
    one_of(ui, "Format", format, &formats);
    let font_size = DragValue::new(&mut options.font_size).range(4.0..=72.0).speed(0.1).max_decimals(1);
    number(ui, "Font size", font_size.suffix(" pt"));

    if matches!(format, Format::Pdf | Format::Tikz) {
        number(ui, "Page height", DragValue::new(&mut options.height).range(30.0..=5000.0).suffix(" mm"));
    }
    if *format == Format::Png {
        number(ui, "Resolution", DragValue::new(&mut options.dpi).range(30.0..=2400.0).max_decimals(0).suffix(" dpi"));
        ui.checkbox(&mut options.transparent, "Transparent background");
    } else if *format == Format::Tikz {
        ui.checkbox(&mut options.standalone, "A complete LaTeX document");
    }
}

pub fn lines(ui: &mut Ui, options: &mut Options) {
    one_of(ui, "Lines", &mut options.colour, &[(false, "Black"), (true, "Coloured by chirality")]);
    ui.checkbox(&mut options.letters, "Flavour and colour as letters");
    ui.checkbox(&mut options.omit_lines, "Without lines that only join neighbours");
}

pub fn remarks(ui: &mut Ui, options: &mut Options, sheet: &Sheet) {
    ui.checkbox(&mut options.legend, "With a legend of their lines");
    ui.checkbox(&mut options.captions, "With captions");
    if (0..sheet.rows.len()).any(|row| sheet.continues(row)) {
        ui.checkbox(&mut options.mark_changes, "Shade what each line changes");
        ui.checkbox(&mut options.fold_unchanged, "Dots for unchanged terms");
    }
}

pub fn inside(ui: &mut Ui, options: &mut Options) {
    let mut inside = (options.no_sheet, options.excerpt || options.no_sheet);
    let insides = [
        ((false, true), "The rows shown, and those they need"),
        ((false, false), "The whole sheet"),
        ((true, true), "Nothing"),
    ];
    one_of(ui, "Inside the file, to open it here again", &mut inside, &insides);
    (options.no_sheet, options.excerpt) = inside;
}
