//! The graph indices, a line for each term. Only the columns that tell the terms apart are shown at first.

use super::details::Line;
use crate::editor::paint::Brush;
use crate::figure::{Counted, Pen, Scene};
use crate::words::commas;
use egui::emath::TSTransform;
use egui::{Align2, FontId, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;
use susygraph_engine::GraphIndices;
use susygraph_engine::Space::{AntiChiral, Chiral, Vector};

const HEADER: f32 = 28.0;
const ROW: f32 = 38.0;
const NAME: f32 = 34.0;
const DIAGRAM: f32 = 130.0;
/// The columns are chosen by this many lines.
const SAMPLE: usize = 200;

struct Column {
    words: &'static str,
    /// The paper's name, if it has one.
    title: &'static str,
    meaning: &'static str,
    counted: Option<Counted>,
    value: fn(&GraphIndices) -> String,
}

const fn column(
    words: &'static str,
    title: &'static str,
    meaning: &'static str,
    counted: Counted,
    value: fn(&GraphIndices) -> String,
) -> Column {
    Column { words, title, meaning, counted: Some(counted), value }
}

#[rustfmt::skip]
const COLUMNS: &[Column] = &[
    column("σ's", "nsi", "σ vertices", Counted::Sigma, |of| of.sigma.nsi.to_string()),
    column("σ-σ dotted", "vpairno", "Dotted lines between two σ's", Counted::BetweenSigmas(Vector), |of| of.sigma.vpairno.to_string()),
    column("σ-σ left", "NcpairO", "Left wedges between two σ's", Counted::BetweenSigmas(Chiral), |of| of.sigma.ncpair_o.to_string()),
    column("σ-σ right", "NcpairE", "Right wedges between two σ's", Counted::BetweenSigmas(AntiChiral), |of| of.sigma.ncpair_e.to_string()),
    column("loops", "", "Closed chiral loops", Counted::Loop, |of| of.sigma.closed_loops.to_string()),
    column("groups", "GrNum", "Groups of σ's that solid lines connect", Counted::Group, |of| of.sigma.division.len().to_string()),
    column("sizes", "Division", "The sizes of the groups", Counted::Group, |of| commas(&of.sigma.division)),
    column("class", "SigGraN", "The digits of nsi, vpairno, NcpairO and NcpairE, and 99", Counted::Group, |of| of.sigma.sig_gra_n()),
    column("θ", "", "The power of θ", Counted::Theta(Chiral), |of| of.theta.to_string()),
    column("θ-bar", "", "The power of θ-bar", Counted::Theta(AntiChiral), |of| of.theta_bar.to_string()),
    column("∂", "", "Derivatives", Counted::Derivative, |of| of.derivatives.to_string()),
    column("spinor D's", "", "Spinor derivatives of superfields", Counted::SpinorDerivative, |of| of.spinor_derivatives.to_string()),
    column("left wedges", "", "All undotted contractions", Counted::Line(Chiral), |of| of.left_wedges.to_string()),
    column("right wedges", "", "All dotted contractions", Counted::Line(AntiChiral), |of| of.right_wedges.to_string()),
    column("dotted lines", "", "All vector contractions", Counted::Line(Vector), |of| of.dotted_lines.to_string()),
    column("fields", "", "Fields and constants", Counted::Field, |of| of.fields.iter().map(|field| field.2).sum::<usize>().to_string()),
    Column { words: "dimension", title: "", meaning: "The mass dimension; θ counts −1/2", counted: None, value: |of| (of.twice_dimension as f64 / 2.0).to_string() },
];

impl Column {
    fn width(&self) -> f32 {
        14.0 + 5.4 * self.words.chars().count().max(self.title.len() + 1) as f32
    }

    fn name(&self) -> &'static str {
        if self.title.is_empty() { self.words } else { self.title }
    }
}

/// It is made anew when its lines change.
#[derive(Default)]
pub struct Table {
    shows_all: bool,
    columns: Option<Vec<&'static Column>>,
    /// Those in view, with their diagrams.
    lines: HashMap<usize, (Line, Scene)>,
}

/// A line, and what the cell under the pointer counts.
pub type Hovered = Option<(usize, Option<Counted>)>;

impl Table {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        count: usize,
        line: impl Fn(usize) -> Line,
        pen: Pen,
        brush: &mut Brush,
    ) -> Hovered {
        let shows_all = self.shows_all;
        let columns = self.columns.get_or_insert_with(|| {
            let sample: Vec<GraphIndices> = (0..count.min(SAMPLE)).filter_map(|at| Some(line(at).term?.1)).collect();
            let says_something = |own: &&Column| sample.iter().any(|of| !["", "0"].contains(&(own.value)(of).as_str()));
            let differs = |own: &&Column| sample.iter().any(|of| (own.value)(of) != (own.value)(&sample[0]));
            let is_telling = |own: &&Column| if sample.len() > 1 { differs(own) } else { says_something(own) };
            COLUMNS.iter().filter(|own| shows_all || is_telling(own)).collect()
        });
        let width = NAME + DIAGRAM + columns.iter().map(|own| own.width()).sum::<f32>();

        let (mut hovered, mut is_switched) = (None, false);
        egui::ScrollArea::horizontal().id_salt("index columns").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            is_switched = header(ui, columns, width, shows_all);
            let area = egui::ScrollArea::vertical().id_salt("index rows").auto_shrink(false).min_scrolled_height(ROW);
            area.show_rows(ui, ROW, count, |ui, visible| {
                self.lines.retain(|number, _| visible.contains(number));
                for number in visible {
                    let (line, scene) = self.lines.entry(number).or_insert_with(|| with_diagram(line(number), pen));
                    let (rect, _) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
                    ui.painter().rect_filled(rect.shrink2(vec2(0.0, 1.0)), 2.0, brush.colours.paper);

                    let counted = cells(ui, rect, columns, line, number);
                    diagram(ui, rect, scene, counted, brush);
                    if ui.rect_contains_pointer(rect) {
                        hovered = Some((number, counted));
                    }
                }
            });
        });
        if is_switched {
            (self.shows_all, self.columns) = (!shows_all, None);
        }
        hovered
    }
}

fn with_diagram(line: Line, pen: Pen) -> (Line, Scene) {
    let scene = line.term.as_ref().map(|(term, _)| pen.parts(&pen.tidy(&term.clone().into())[0].parts));
    (line, scene.unwrap_or_default())
}

fn placed<'a>(columns: &'a [&'static Column], line: Rect) -> impl Iterator<Item = (&'static Column, Rect)> + 'a {
    columns.iter().scan(line.left() + NAME + DIAGRAM, move |right, &column| {
        *right += column.width();
        Some((column, Rect::from_x_y_ranges(*right - column.width()..=*right, line.y_range())))
    })
}

/// Returns whether its switch was clicked.
fn header(ui: &mut Ui, columns: &[&'static Column], width: f32, shows_all: bool) -> bool {
    let (rect, _) = ui.allocate_exact_size(vec2(width, HEADER), Sense::hover());
    let switch = egui::Button::new(if shows_all { "Fewer columns" } else { "All columns" }).small();
    let is_clicked =
        ui.place(Rect::from_min_size(rect.min + vec2(NAME + 16.0, 0.0), vec2(DIAGRAM - 32.0, 18.0)), switch).clicked();
    let (font, visuals) = (FontId::proportional(11.0), ui.visuals());
    ui.painter().text(rect.left_top(), Align2::LEFT_TOP, "term", font.clone(), visuals.text_color());

    for (column, cell) in placed(columns, rect) {
        ui.painter().text(cell.center_top(), Align2::CENTER_TOP, column.words, font.clone(), visuals.text_color());
        ui.painter().text(
            cell.center_bottom(),
            Align2::CENTER_BOTTOM,
            column.title,
            font.clone(),
            visuals.weak_text_color(),
        );
        ui.interact(cell, ui.unique_id().with(column.words), Sense::hover()).on_hover_text(column.meaning);
    }
    is_clicked
}

/// Returns what the cell under the pointer counts.
fn cells(ui: &Ui, rect: Rect, columns: &[&'static Column], line: &Line, number: usize) -> Option<Counted> {
    let (font, weak) = (FontId::proportional(11.5), ui.visuals().weak_text_color());
    ui.painter().text(rect.left_center() + vec2(3.0, 0.0), Align2::LEFT_CENTER, &line.name, font.clone(), weak);
    let Some((_, indices)) = &line.term else {
        ui.painter().text(
            rect.left_center() + vec2(NAME + DIAGRAM / 2.0, 0.0),
            Align2::CENTER_CENTER,
            "vanishes",
            font,
            weak,
        );
        return None;
    };

    let mut counted = None;
    for (column, cell) in placed(columns, rect).filter(|(_, cell)| ui.is_rect_visible(*cell)) {
        let value = (column.value)(indices);
        ui.painter().text(cell.center(), Align2::CENTER_CENTER, &value, font.clone(), ui.visuals().text_color());
        let response = ui.interact(cell, ui.unique_id().with((number, column.words)), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Label, true, format!("{} of term {}: {value}", column.name(), line.name))
        });
        if response.on_hover_text(column.meaning).hovered() {
            counted = column.counted;
        }
    }
    counted
}

fn diagram(ui: &Ui, line: Rect, scene: &Scene, counted: Option<Counted>, brush: &mut Brush) {
    if scene.marks.is_empty() {
        return;
    }
    let room = Rect::from_min_size(line.min + vec2(NAME, 0.0), vec2(DIAGRAM, ROW)).shrink(2.0);
    let scale = (room.size() / scene.bounds.size()).min_elem().min(0.6);
    let to_screen = TSTransform::new(room.center() - scene.bounds.center() * scale, scale);
    if let Some(counted) = counted {
        brush.glow(ui.painter(), scene, to_screen, |mark| mark.counted & counted.bit() != 0);
    }
    brush.scene(ui.painter(), scene, to_screen);
}
