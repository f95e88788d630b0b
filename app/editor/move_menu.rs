//! A move as an entry of a menu: its name, what it achieves and its formula, with the next line as a preview.

use super::desk::Desk;
use super::offers::Found;
use super::paint::Brush;
use super::theme::CORNER;
use crate::figure::{Ink, Page, Pen, Scene, typeset};
use crate::sheet::{Changes, Summand};
use crate::words::abridged;
use egui::{Align2, FontId, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use susygraph_engine::{Expr, Gain, Identity, Move, Printer, Reach, plain_text};

pub const WIDTH: f32 = 440.0;
pub const HEIGHT: f32 = 34.0;
/// Of a longer replacement only the start is shown.
const MOST_TERMS: usize = 12;

pub fn title(found: &Found, number: usize, desk: &Desk) -> String {
    let offer = &found.list[number];
    let cited = desk.sheet().rows.iter().position(|row| Some(row.id) == found.cited(offer));
    let mut name: String = match (cited, offer.step.identity) {
        (Some(row), _) => format!("use row {}", row + 1),
        (None, Identity::ByParts) => "integrate by parts".into(),
        (None, _) => offer.step.cited().name.into(),
    };
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }

    match offer.reach {
        Reach::Selection | Reach::Everywhere(1) => name,
        Reach::WithConjugate => format!("{name}, and in the conjugate"),
        Reach::Everywhere(2) => format!("{name}, at both matches"),
        Reach::Everywhere(count) => format!("{name}, at all {count} matches"),
    }
}

/// The numbers of the variants that stand under this offer.
pub fn variants(found: &Found, number: usize) -> std::ops::Range<usize> {
    let count = found.list[number + 1..].iter().take_while(|own| own.is_variant).count();
    number + 1..number + 1 + if found.list[number].is_variant { 0 } else { count }
}

fn achievement(gain: Gain) -> &'static str {
    match gain {
        Gain::Zero => "gives zero",
        Gain::Cancellation => "terms cancel or add up",
        Gain::Simplification => "simplifies",
        Gain::Expansion => "writes out",
        Gain::Rearrangement => "another form",
        Gain::Reduction => "in one step, with no reason",
    }
}

/// What takes the place of the selection. Collecting is about what is left, so there it is the whole line.
fn outcome(step: &Move) -> &Expr {
    if step.identity == Identity::Collect { &step.after } else { &step.replacement }
}

fn start_of(expr: &Expr, terms: usize) -> (Expr, &'static str) {
    let rest = if expr.terms.len() > terms { r"{}+\cdots" } else { "" };
    (Expr { terms: expr.terms.iter().take(terms).cloned().collect() }, rest)
}

pub fn entry(
    ui: &mut Ui,
    (found, number): (&Found, usize),
    width: f32,
    desk: &Desk,
    brush: &mut Brush,
    selected: bool,
) -> Response {
    const SCALE: f32 = 0.8;
    let (offer, title, printer) = (&found.list[number], title(found, number, desk), Printer::new(desk.scope()));
    let (rect, response) = ui.allocate_exact_size(vec2(width, HEIGHT), Sense::click());
    let spoken =
        format!("{title}: {}", abridged(&plain_text(&printer.expr(&start_of(outcome(&offer.step), 2).0)), 200));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &spoken));

    let visuals = ui.style().interact_selectable(&response, selected);
    if selected || response.hovered() {
        ui.painter().rect_filled(rect, CORNER, if selected { brush.colours.tint } else { visuals.weak_bg_fill });
    }
    let line = |text: &str, drop: f32, size: f32, colour| {
        ui.painter().text(rect.left_top() + vec2(6.0, drop), Align2::LEFT_TOP, text, FontId::proportional(size), colour)
    };
    let tint = if offer.gain <= Gain::Cancellation { brush.colours.good } else { ui.visuals().weak_text_color() };
    let words = line(&title, 2.0, 13.0, brush.colours.ink) | line(achievement(offer.gain), 18.0, 11.0, tint);

    // A long formula loses terms rather than size. The preview has all of it.
    let room = Rect::from_min_max(egui::pos2(words.right() + 12.0, rect.top()), rect.max - vec2(4.0, 0.0));
    let formula = |terms: usize| {
        let (start, rest) = start_of(outcome(&offer.step), terms);
        Scene::of(typeset(&format!(r"\textstyle {} {}{rest}", offer.step.relation.latex(), printer.expr(&start))))
    };
    if let Some(formula) = [3, 2, 1].into_iter().map(formula).find(|own| own.width() * SCALE * 0.85 <= room.width()) {
        brush.right_aligned(ui.painter(), &formula, room, SCALE);
    }
    response
}

/// The next line, with what is new in it marked, and dots for the terms that stay.
pub fn next_line(step: &Move, desk: &Desk, page: &Page) -> Scene {
    let mut terms = Summand::sum(&step.after);
    let changes = Changes::between(desk.drawing().map_or(&[], |drawing| drawing.last_side()), &terms);
    let mut new = terms.iter().enumerate().filter(|(_, term)| !changes.kept.contains(&term.id));
    let too_many = new.nth(MOST_TERMS).map(|(position, _)| position);
    terms.truncate(too_many.unwrap_or(terms.len()));

    let pen = Pen { letters: desk.letters, marked: &changes.parts, ..Pen::new(desk.scope()) };
    let mut equation = page.equation(pen);
    equation.relation(step.relation.latex()).abridged(&terms, &changes.kept);
    if too_many.is_some() {
        equation.maths(r"{}+\cdots");
    }
    equation.set()
}

/// The identity in the term's own letters, and the line that it gives.
/// It is as wide as `room`, and no taller.
pub fn preview(ui: &mut Ui, (found, number): (&Found, usize), room: egui::Vec2, desk: &Desk, brush: &mut Brush) {
    const SCALE: f32 = 0.8;
    let (step, mut page) = (&found.list[number].step, Page::new((room.x - 8.0) / SCALE));
    let mut spoken = format!("Preview: {}", title(found, number, desk));

    if let Some((before, after)) = &step.instance {
        let ((after, rest), printer) = (start_of(after, 4), Printer::new(desk.scope()));
        let mut equation = page.equation(Pen { formulas: true, ..Pen::new(desk.scope()) });
        equation.expr(before).relation(step.relation.latex()).expr(&after).maths(rest);
        page.add(equation.set(), 0.0);
        page.add(Scene::rule(page.width, 0.6, Ink::Faint), 8.0);
        spoken +=
            &plain_text(&format!(": {} {} {}", printer.expr(before), step.relation.latex(), printer.expr(&after)));
    }
    page.add(next_line(step, desk, &page), 8.0);

    let height = (page.scene.bounds.height() * SCALE + 10.0).min(room.y);
    let (rect, response) = ui.allocate_exact_size(vec2(room.x, height), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &spoken));
    ui.painter().rect_filled(rect, CORNER, brush.colours.paper);
    brush.centred(ui.painter(), &page.scene, rect.shrink(4.0), SCALE);
}
