//! Paints one row: its number and its mark, what is lit in it, its drawing and its notes.

use super::layout::{GUTTER, RowLayout};
use super::overlay::Overlay;
use super::pointer::Surface;
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::theme::Colours;
use crate::editor::verdicts::{Verdict, Verdicts};
use crate::figure::{Counted, Mark};
use crate::sheet::Id;
use egui::emath::TSTransform;
use egui::{Align2, FontId, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

/// What the result panel points at in the current row.
#[derive(Clone, Default, PartialEq)]
pub struct Spotlight {
    pub terms: Vec<Id>,
    /// If any are known, only these parts are lit, rather than the terms.
    pub parts: Vec<Id>,
    /// With this, only what it counts is lit.
    pub counted: Option<Counted>,
}

/// What the rest of the window has found out about the rows.
#[derive(Clone, Copy)]
pub struct Findings<'a> {
    pub spotlight: &'a Spotlight,
    pub verdicts: &'a Verdicts,
}

pub fn paint_row(
    ui: &Ui,
    surface: Surface,
    row: usize,
    width: f32,
    desk: &Desk,
    brush: &mut Brush,
    findings: Findings,
) {
    let (laid, to_screen) = (&surface.layout.rows[row].1, surface.transform(row));
    let (colours, painter) = (brush.colours, ui.painter());
    let band = Rect::from_min_size(to_screen * pos2(0.0, 0.0), vec2(width, laid.size.y * to_screen.scaling));

    let is_current = row == desk.state().row;
    if is_current {
        painter.rect_filled(band, 0.0, colours.accent.gamma_multiply(0.045));
        painter.rect_filled(band.with_max_x(band.left() + 3.0), 0.0, colours.accent);
        light(Overlay { painter, brush, row: laid, to_screen }, desk, findings.spotlight);
    }
    if !desk.sheet().continues(row + 1) {
        painter.hline(band.x_range(), band.bottom(), Stroke::new(1.0, colours.faint.gamma_multiply(0.25)));
    }

    let colour = match (laid.faults.is_empty(), is_current) {
        (false, _) => colours.bad,
        (true, true) => colours.accent,
        (true, false) => colours.faint,
    };
    let font = FontId::proportional(11.0 * to_screen.scaling.min(1.0));
    painter.text(
        to_screen * pos2(GUTTER / 2.0 - 2.0, 17.0),
        Align2::CENTER_CENTER,
        (row + 1).to_string(),
        font,
        colour,
    );
    if let Some(verdict) = findings.verdicts.of(laid.row.id).filter(|_| laid.faults.is_empty()) {
        mark(ui, to_screen, row, verdict, colours);
    }

    for outline in laid.faults.iter().filter_map(|(outline, _)| *outline) {
        let (fill, stroke) = (colours.bad.gamma_multiply(0.1), Stroke::new(1.2, colours.bad));
        painter.rect(to_screen * outline.expand(3.0), 4.0, fill, stroke, StrokeKind::Outside);
    }
    brush.scene(painter, &laid.scene, to_screen);
    let tints = [colours.ink.lerp_to_gamma(colours.faint, 0.4), colours.bad, colours.caution];
    for ((note, origin), colour) in laid.notes.iter().zip(tints) {
        brush.tinted(painter, note, to_screen * TSTransform::new(*origin, RowLayout::NOTE_SIZE), |_| colour);
    }

    if is_current && laid.row.is_blank() && laid.row.drawing().is_some_and(|drawing| drawing.terms.len() == 1) {
        let words = "Click parts on the left, drag a slanted line, or type (t s t gives a chain).";
        let at = to_screen * (laid.scene.bounds.right_center() + vec2(14.0, 0.0));
        let galley = painter.layout(
            words.into(),
            FontId::proportional(13.0),
            colours.faint,
            (band.right() - at.x - 10.0).max(80.0),
        );
        painter.galley(at - vec2(0.0, galley.size().y / 2.0), galley, colours.faint);
    }
}

fn light(overlay: Overlay, desk: &Desk, spotlight: &Spotlight) {
    let colours = overlay.brush.colours;
    for &id in &desk.state().chosen {
        overlay.wash(id, colours.accent.gamma_multiply(0.2));
    }

    let glow = |is_lit: &dyn Fn(&Mark) -> bool| {
        overlay.brush.glow(overlay.painter, &overlay.row.scene, overlay.to_screen, is_lit)
    };
    if let Some(counted) = spotlight.counted {
        glow(&|mark| {
            mark.counted & counted.bit() != 0 && mark.term.is_some_and(|term| spotlight.terms.contains(&term))
        });
    } else if !spotlight.parts.is_empty() {
        glow(&|mark| mark.part.is_some_and(|part| spotlight.parts.contains(&part)));
    } else {
        for &id in &spotlight.terms {
            overlay.wash(id, colours.glow.gamma_multiply(0.5));
        }
    }
}

/// A tick, a cross or a question mark under the row's number.
fn mark(ui: &Ui, to_screen: TSTransform, row: usize, verdict: &Verdict, colours: Colours) {
    let centre = pos2(GUTTER / 2.0 - 2.0, 34.0);
    let stroke = |points: &[[f32; 2]], colour| {
        let points = points.iter().map(|&[x, y]| to_screen * (centre + vec2(x, y))).collect();
        ui.painter().line(points, Stroke::new(2.0 * to_screen.scaling.min(1.0), colour));
    };

    let words = match verdict {
        Verdict::True => {
            stroke(&[[-5.0, 0.0], [-1.5, 4.0], [5.0, -5.0]], colours.good);
            "true"
        }
        Verdict::False => {
            stroke(&[[-4.5, -4.5], [4.5, 4.5]], colours.bad);
            stroke(&[[-4.5, 4.5], [4.5, -4.5]], colours.bad);
            "false"
        }
        Verdict::Unknown(reason) => {
            ui.painter().text(to_screen * centre, Align2::CENTER_CENTER, "?", FontId::proportional(15.0), colours.bad);
            reason
        }
    };
    let area = to_screen * Rect::from_center_size(centre, vec2(16.0, 16.0));
    let response = ui.interact(area, ui.unique_id().with(("mark", row)), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Mark of row {}: {words}", row + 1)));
    response.on_hover_text(words);
}
