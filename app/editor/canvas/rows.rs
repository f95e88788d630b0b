//! Paints one row: its number and its mark, what is lit in it, its drawing and its notes.

use super::overlay::Overlay;
use super::pointer::Surface;
use super::row_layout::Form;
use super::row_layout::{GUTTER, RowLayout};
use super::table::{HEADING_HEIGHT, HEADING_SIZE, TableRow};
use crate::claims::Verdict;
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::theme::Colours;
use crate::editor::verdicts::Verdicts;
use crate::editor::widgets::Icon;
use crate::figure::{Counted, Mark};
use crate::sheet::Id;
use egui::emath::TSTransform;
use egui::{Align2, FontId, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use susygraph_engine::Cell;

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
    if laid.form == Form::Hidden {
        return;
    }
    let (colours, painter) = (brush.colours, ui.painter());
    let band = Rect::from_min_size(to_screen * pos2(0.0, 0.0), vec2(width, laid.size.y * to_screen.scaling));

    let is_current = row == desk.state().row;
    if is_current {
        painter.rect_filled(band, 0.0, colours.accent.gamma_multiply(0.03));

        light(Overlay { painter, brush, row: laid, to_screen }, desk, findings.spotlight);
    }
    if let Form::Table(table) = &laid.form {
        headings(painter, table, band, to_screen, colours);
    }
    let next = surface.layout.rows.get(row + 1).map(|(_, own)| &own.form);
    let table_goes_on = matches!(next, Some(Form::Table(own)) if own.heading.is_none());
    if !desk.sheet().continues(row + 1) && !table_goes_on {
        painter.hline(band.x_range(), band.bottom(), Stroke::new(1.0, colours.rule));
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

    gutter(ui, (row, laid), band, to_screen, is_current, findings.verdicts, colours);

    if is_current && laid.row.is_blank() && laid.row.drawing().is_some_and(|drawing| drawing.terms.len() == 1) {
        let words = "Click pieces on the left to draw here, or open one of the Examples.";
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

/// The row's number and its mark. They stay in view when a wide row is scrolled.
fn gutter(
    ui: &Ui,
    (row, laid): (usize, &RowLayout),
    band: Rect,
    to_screen: TSTransform,
    is_current: bool,
    verdicts: &Verdicts,
    colours: Colours,
) {
    let (painter, scrolled) = (ui.painter(), (ui.clip_rect().left() - band.left()).max(0.0));
    let to_screen = TSTransform::from_translation(vec2(scrolled, 0.0)) * to_screen;
    let strip =
        Rect::from_min_size(band.min + vec2(scrolled, 0.0), vec2((GUTTER - 4.0) * to_screen.scaling, band.height()));
    if scrolled > 0.5 {
        painter.rect_filled(strip, 0.0, colours.paper);
        painter.vline(strip.right(), strip.y_range(), Stroke::new(1.0, colours.rule));
    }
    if is_current {
        painter.rect_filled(strip.with_max_x(strip.left() + 3.0), 0.0, colours.accent);
    }

    // A low row has the two side by side.
    let (number, tick) = match &laid.form {
        Form::Table(table) if table.summary.is_some() => return,
        Form::Table(_) => (pos2(12.0, laid.baseline - 4.0), pos2(26.0, laid.baseline - 4.0)),
        Form::Grouped(_) => (pos2(11.0, 11.0), pos2(25.0, 11.0)),
        Form::Plain | Form::Line { .. } | Form::Hidden => {
            (pos2(GUTTER / 2.0 - 2.0, 17.0), pos2(GUTTER / 2.0 - 2.0, 34.0))
        }
    };
    let colour = match (laid.faults.is_empty(), is_current) {
        (false, _) => colours.bad,
        (true, true) => colours.accent,
        (true, false) => colours.faint,
    };
    let font = FontId::proportional(11.0 * to_screen.scaling.min(1.0));
    painter.text(to_screen * number, Align2::CENTER_CENTER, (row + 1).to_string(), font, colour);
    if let Some(verdict) = verdicts.of(laid.row.id).filter(|_| laid.faults.is_empty()) {
        mark(ui, to_screen, tick, row, verdict, colours);
    }
}

/// Above the first row of a table. A click on them folds it.
fn headings(painter: &egui::Painter, table: &TableRow, band: Rect, to_screen: TSTransform, colours: Colours) {
    let Some(count) = table.heading else { return };
    painter.rect_filled(band.with_max_y(band.top() + HEADING_HEIGHT * to_screen.scaling), 0.0, colours.panel);
    let write = |x: f32, text: &str| {
        let font = FontId::proportional(HEADING_SIZE * to_screen.scaling);
        painter.text(
            to_screen * pos2(x, HEADING_HEIGHT / 2.0),
            Align2::LEFT_CENTER,
            text,
            font,
            colours.ink.lerp_to_gamma(colours.faint, 0.5),
        );
    };

    let arrow = |icon: Icon| icon.paint(painter, to_screen * pos2(14.0, HEADING_HEIGHT / 2.0), colours.faint);
    if table.summary.is_some() {
        arrow(Icon::Folded);
        write(GUTTER, &format!("{count} declarations"));
    } else {
        arrow(Icon::Open);
        for (heading, start) in Cell::HEADINGS.into_iter().zip(table.starts) {
            write(GUTTER + start, heading);
        }
    }
}

fn light(overlay: Overlay, desk: &Desk, spotlight: &Spotlight) {
    let colours = overlay.brush.colours;
    overlay.selection(&desk.state().chosen);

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
fn mark(ui: &Ui, to_screen: TSTransform, centre: egui::Pos2, row: usize, verdict: &Verdict, colours: Colours) {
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
