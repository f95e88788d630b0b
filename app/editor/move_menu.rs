//! A move as an entry of a menu: its name and its formula, with the next line as a preview.

use super::desk::Desk;
use super::paint::Brush;
use crate::figure::{Page, Pen, Scene, identity_formula, typeset};
use crate::words::abridged;
use egui::{Align2, FontId, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use susygraph_engine::{Expr, Identity, Move, Printer, plain_text};

pub const WIDTH: f32 = 400.0;
/// Of a longer replacement only the start is shown.
const MOST_TERMS: usize = 12;

pub fn title(step: &Move) -> String {
    let name = if step.identity == Identity::ByParts { "integrate by parts" } else { step.identity.name() };
    let mut letters = name.chars();
    let first = letters.next().into_iter().map(|first| first.to_ascii_uppercase());
    first.chain(letters).collect()
}

/// What takes the place of the selection. Collecting is about what is left, so there it is the whole line.
fn outcome(step: &Move) -> &Expr {
    if step.identity == Identity::Collect { &step.after } else { &step.replacement }
}

fn start_of(expr: &Expr, terms: usize) -> (Expr, &'static str) {
    let rest = if expr.terms.len() > terms { r"{}+\cdots" } else { "" };
    (Expr { terms: expr.terms.iter().take(terms).cloned().collect() }, rest)
}

pub fn entry(ui: &mut Ui, step: &Move, desk: &Desk, brush: &mut Brush, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, 22.0), Sense::click());
    let (start, rest) = start_of(outcome(step), 2);
    let latex = Printer::new(desk.scope()).expr(&start);
    let spoken = format!("{}: {}", title(step), abridged(&plain_text(&latex), 200));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &spoken));

    let visuals = ui.style().interact_selectable(&response, selected);
    if selected || response.hovered() {
        ui.painter().rect_filled(rect, 3.0, visuals.weak_bg_fill);
    }
    let words = rect.left_center() + vec2(6.0, 0.0);
    let words =
        ui.painter().text(words, Align2::LEFT_CENTER, title(step), FontId::proportional(13.0), visuals.text_color());

    let formula = Scene::of(typeset(&format!(r"\textstyle {} {latex}{rest}", step.relation.latex())));
    let room = Rect::from_min_max(egui::pos2(words.right() + 12.0, rect.top()), rect.max - vec2(4.0, 0.0));
    brush.right_aligned(ui.painter(), &formula, room, 0.68);
    response
}

/// The identity, and the diagrams that it gives.
pub fn preview(ui: &mut Ui, step: &Move, desk: &Desk, brush: &mut Brush) {
    const SCALE: f32 = 0.75;
    let mut page = Page::new(WIDTH / SCALE);
    if let Some(formula) = identity_formula(step.identity, desk.scope()) {
        page.add(Scene::of(typeset(&format!(r"\textstyle {formula}"))), 0.0);
        page.add(Scene::rule(WIDTH / SCALE, 0.6, crate::figure::Ink::Faint), 8.0);
    }

    let (start, rest) = start_of(outcome(step), MOST_TERMS);
    let mut equation = page.equation(Pen { letters: desk.letters, ..Pen::new(desk.scope()) });
    equation.relation(step.relation.latex()).terms(&crate::sheet::Summand::sum(&start));
    if !rest.is_empty() {
        equation.maths(rest);
    }
    page.add(equation.set(), 8.0);

    let height = (page.scene.bounds.height() * SCALE + 10.0).min(260.0);
    let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, height), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Preview: {}", title(step))));
    ui.painter().rect_filled(rect, 4.0, brush.colours.paper);
    brush.centred(ui.painter(), &page.scene, rect.shrink(4.0), SCALE);
}
