//! The canvas in words, for screen readers.

use super::pointer::Surface;
use super::row_layout::Form;
use super::row_layout::GUTTER;
use super::rows::Spotlight;
use super::table::HEADING_HEIGHT;
use crate::editor::desk::Desk;
use crate::sheet::Part;
use egui::{Rect, Role, Sense, Ui, Vec2, WidgetInfo, pos2, vec2};
use susygraph_engine::{Atom, Height, Index, Space, plain_text};

fn part_name(part: &Part) -> String {
    match part.atom() {
        Some(Atom::Symbol { name, barred }) => {
            format!("{}{}", name.letter.spelling(), if barred { " bar" } else { "" })
        }
        Some(Atom::Variation(_)) => "variation".into(),
        Some(atom) => format!("{atom:?}").to_lowercase(),
        None => "bracket".into(),
    }
}

fn end_name(index: Index) -> &'static str {
    match (index.space(), index.height()) {
        (Space::Chiral, Height::Upper) => "chiral upper foot",
        (Space::Chiral, Height::Lower) => "chiral lower foot",
        (Space::AntiChiral, Height::Upper) => "anti-chiral upper foot",
        (Space::AntiChiral, Height::Lower) => "anti-chiral lower foot",
        (Space::Vector, _) => "port",
        (_, _) => "flavour or colour port",
    }
}

/// Names the rows in view, and what is in view of the current one.
pub fn describe(ui: &Ui, surface: Surface, desk: &Desk, lit: &Spotlight) {
    if ui.ctx().accesskit_node_builder(ui.unique_id(), |_| ()).is_none() {
        return;
    }
    let name = |row: usize, rect: Rect, label: String| {
        let rect = surface.transform(row) * rect;
        if ui.is_rect_visible(rect) {
            ui.interact(rect, ui.unique_id().with(&label), Sense::hover())
                .widget_info(|| WidgetInfo::labeled(Role::Image, true, &label));
        }
    };

    describe_rows(surface, &name);

    let (row, laid) = (desk.state().row, &surface.layout.rows[desk.state().row].1);
    for (number, (outline, reason)) in (1..).zip(&laid.faults) {
        name(row, outline.unwrap_or(laid.scene.bounds), format!("Fault {number}: {reason}"));
    }
    let (note, origin) = &laid.notes[2];
    for (number, warning) in (1..).zip(&laid.warnings) {
        name(row, note.bounds.translate(*origin), format!("Warning {number}: {warning}"));
    }
    let Some(drawing) = desk.drawing() else { return };
    for (number, term) in (1..).zip(&drawing.terms).filter(|(_, term)| lit.terms.contains(&term.id)) {
        if let Some(outline) = laid.outline(term.id) {
            name(row, outline, format!("Lit in term {number}"));
        }
    }

    let is_near = |body: &Rect| ui.is_rect_visible(surface.transform(row) * body.expand(60.0));
    for (number, part) in (1..).zip(drawing.all_terms().flat_map(|term| &term.parts)) {
        let Some(body) = laid.body(part.id).filter(is_near) else { continue };
        name(row, body, format!("Part {number}: {}", part_name(part)));
        if lit.parts.contains(&part.id) {
            name(row, body, format!("Lit part {number}"));
        }
        for (slot, index) in part.slots() {
            let which = format!("{} of part {number}", slot.number + 1);
            if let Some(at) = laid.slot(slot) {
                name(row, Rect::from_center_size(at, Vec2::splat(8.0)), format!("End {which}: {}", end_name(index)));
            }
            if let Some((_, letter)) = laid.letters().find(|(own, _)| *own == slot) {
                name(row, letter, format!("Letter {which}"));
            }
        }
    }
}

fn describe_rows(surface: Surface, name: &impl Fn(usize, Rect, String)) {
    for (row, (_, laid)) in surface.layout.rows.iter().enumerate().filter(|(_, (_, laid))| laid.form != Form::Hidden) {
        name(row, Rect::from_min_size(pos2(0.0, 0.0), vec2(GUTTER - 12.0, laid.size.y)), format!("Row {}", row + 1));
        match &laid.form {
            Form::Table(table) => {
                if let Some(count) = table.heading {
                    let state = if table.summary.is_some() { "folded" } else { "open" };
                    name(
                        row,
                        Rect::from_x_y_ranges(GUTTER..=GUTTER + 80.0, 0.0..=HEADING_HEIGHT),
                        format!("Table of {count} declarations, {state}"),
                    );
                }
                for (column, cell) in table.cells.iter().enumerate().filter(|_| table.summary.is_none()) {
                    let area = Rect::from_min_size(
                        pos2(GUTTER + table.starts[column], laid.baseline - 12.0),
                        vec2(16.0, 16.0),
                    );
                    name(row, area, format!("Cell {} of row {}: {}", column + 1, row + 1, plain_text(&cell.shown)));
                }
            }
            Form::Line { reason, .. } | Form::Grouped(reason) if !reason.is_empty() => {
                let (caption, origin) = &laid.notes[0];
                name(row, caption.bounds.translate(*origin), format!("Reason of row {}: {reason}", row + 1));
            }
            Form::Plain | Form::Line { .. } | Form::Grouped(_) | Form::Hidden => {}
        }
        if !laid.row.caption.is_empty() {
            let (caption, origin) = &laid.notes[0];
            name(row, caption.bounds.translate(*origin), format!("Caption of row {}: {}", row + 1, laid.row.caption));
        }
    }
}
