//! The graph indices, a line for each term. Only the columns that tell the terms apart are shown at first.

use super::columns::{COLUMNS, Column, PICTURES, class_in_words};
use super::details::Line;
use crate::editor::paint::Brush;
use crate::editor::theme::CORNER;
use crate::editor::widgets::{Icon, tool};
use crate::figure::{Counted, Pen, Scene};
use egui::emath::TSTransform;
use egui::{Align2, FontId, Rect, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use std::collections::HashMap;
use susygraph_engine::GraphIndices;

const HEADER: f32 = 52.0;
const PICTURE: f32 = 24.0;
const ROW: f32 = 40.0;
const NAME: f32 = 24.0;
const DIAGRAM: f32 = 112.0;
/// The columns are chosen by this many lines.
const SAMPLE: usize = 200;

/// It is made anew when its lines change.
#[derive(Default)]
pub struct Table {
    shows_all: bool,
    /// By their numbers.
    columns: Option<Vec<usize>>,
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
            let says_something = |own: &Column| sample.iter().any(|of| !["", "0"].contains(&(own.value)(of).as_str()));
            let differs = |own: &Column| sample.iter().any(|of| (own.value)(of) != (own.value)(&sample[0]));
            let is_telling = |own: &Column| if sample.len() > 1 { differs(own) } else { says_something(own) };
            (0..COLUMNS.len()).filter(|&own| shows_all || is_telling(&COLUMNS[own])).collect()
        });
        let width = NAME + DIAGRAM + columns.iter().map(|&own| COLUMNS[own].width()).sum::<f32>();

        let width = width.max(ui.available_width() - 4.0);
        let (mut hovered, mut is_switched) = (None, false);
        egui::ScrollArea::horizontal().id_salt("index columns").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            is_switched = header(ui, columns, width, shows_all, brush);
            let area = egui::ScrollArea::vertical().id_salt("index rows").auto_shrink(false).min_scrolled_height(ROW);
            area.show_rows(ui, ROW, count, |ui, visible| {
                self.lines.retain(|number, _| visible.contains(number));
                for number in visible {
                    let (line, scene) = self.lines.entry(number).or_insert_with(|| with_diagram(line(number), pen));
                    let (rect, _) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
                    ui.painter().rect_filled(rect.shrink2(vec2(0.0, 1.0)), CORNER, brush.colours.paper);
                    let counted = cells(ui, rect, columns, (line, scene), brush);
                    let room = Rect::from_min_size(rect.min + vec2(NAME, 0.0), vec2(DIAGRAM, ROW)).shrink(2.0);
                    diagram(ui, room, scene, 0.6, counted, brush);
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

fn placed(columns: &[usize], line: Rect) -> impl Iterator<Item = (usize, Rect)> {
    columns.iter().scan(line.left() + NAME + DIAGRAM, move |right, &number| {
        let left = *right;
        *right += COLUMNS[number].width();
        Some((number, Rect::from_x_y_ranges(left..=*right, line.y_range())))
    })
}

/// Returns whether its switch was clicked.
fn header(ui: &mut Ui, columns: &[usize], width: f32, shows_all: bool, brush: &mut Brush) -> bool {
    let (rect, _) = ui.allocate_exact_size(vec2(width, HEADER), Sense::hover());
    for (number, cell) in placed(columns, rect) {
        let (column, picture) = (&COLUMNS[number], &PICTURES[number]);
        let room = cell.with_max_y(cell.top() + PICTURE).shrink2(vec2(3.0, 0.0));
        diagram(ui, room, picture, 0.6, column.counted, brush);
        for (line, word) in column.words.split(' ').enumerate() {
            let at = room.center_bottom() + vec2(0.0, 1.0 + 12.0 * line as f32);
            ui.painter().text(at, Align2::CENTER_TOP, word, FontId::proportional(11.0), ui.visuals().text_color());
        }
        let response = ui.interact(cell, ui.unique_id().with(column.words), Sense::hover());
        response.on_hover_ui(|ui| enlarged(ui, picture, column.counted, &column.explanation(), brush));
    }

    let (icon, words) = if shows_all { (Icon::Open, "Fewer columns") } else { (Icon::Folded, "All columns") };
    let corner = rect.with_min_y(rect.bottom() - 28.0).with_max_x(rect.left() + NAME + DIAGRAM);
    tool(&mut ui.new_child(UiBuilder::new().max_rect(corner)), icon, words).clicked()
}

/// Returns what the cell under the pointer counts.
fn cells(ui: &Ui, rect: Rect, columns: &[usize], (line, scene): (&Line, &Scene), brush: &mut Brush) -> Option<Counted> {
    let (font, weak) = (FontId::proportional(12.5), ui.visuals().weak_text_color());
    ui.painter().text(
        rect.left_center() + vec2(4.0, 0.0),
        Align2::LEFT_CENTER,
        &line.name,
        FontId::proportional(10.5),
        weak,
    );
    let Some((_, indices)) = &line.term else {
        let middle = rect.left_center() + vec2(NAME + DIAGRAM / 2.0, 0.0);
        ui.painter().text(middle, Align2::CENTER_CENTER, "vanishes", font, weak);
        return None;
    };
    let id = ui.unique_id().with(&line.name).with(rect.top() as i32);
    let class = ui.interact(rect.with_max_x(rect.left() + NAME + DIAGRAM), id, Sense::hover());
    class.on_hover_ui(|ui| enlarged(ui, scene, None, &class_in_words(&indices.sigma.sig_gra_n()), brush));

    let mut counted = None;
    for (number, cell) in placed(columns, rect).filter(|(_, cell)| ui.is_rect_visible(*cell)) {
        let column = &COLUMNS[number];
        let (name, value) = (column.title.unwrap_or(column.words), (column.value)(indices));
        ui.painter().text(cell.center(), Align2::CENTER_CENTER, &value, font.clone(), ui.visuals().text_color());

        let response = ui.interact(cell, id.with(number), Sense::hover());
        response
            .widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{name} of term {}: {value}", line.name)));
        if response.on_hover_ui(|ui| enlarged(ui, scene, column.counted, &column.explanation(), brush)).hovered() {
            counted = column.counted;
        }
    }
    counted
}

/// In a tooltip.
fn enlarged(ui: &mut Ui, scene: &Scene, counted: Option<Counted>, words: &str, brush: &mut Brush) {
    ui.set_max_width(280.0);
    if !scene.marks.is_empty() {
        let (room, _) = ui.allocate_exact_size(vec2(280.0, (scene.bounds.height() + 12.0).min(120.0)), Sense::hover());
        ui.painter().rect_filled(room, CORNER, brush.colours.paper);
        diagram(ui, room.shrink(6.0), scene, 1.0, counted, brush);
    }
    ui.label(words);
}

/// As large as fits the room, up to `scale`.
fn diagram(ui: &Ui, room: Rect, scene: &Scene, scale: f32, counted: Option<Counted>, brush: &mut Brush) {
    if scene.marks.is_empty() {
        return;
    }
    let scale = (room.size() / scene.bounds.size()).min_elem().min(scale);
    let to_screen = TSTransform::new(room.center() - scene.bounds.center() * scale, scale);
    if let Some(counted) = counted {
        brush.glow(ui.painter(), scene, to_screen, |mark| mark.counted & counted.bit() != 0);
    }
    brush.scene(ui.painter(), scene, to_screen);
}
