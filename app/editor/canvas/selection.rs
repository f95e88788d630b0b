//! The selection: its outline, and the tools that stand beside it.

use super::row_layout::RowLayout;
use crate::editor::command::{Ask, Command, Edit};
use crate::editor::commands::{Group, entry_of, group};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::widgets::{Icon, icon_button, tile, tool};
use crate::sheet::{Id, Part, Summand};
use egui::{Area, Frame, Order, Pos2, Rect, Ui, vec2};

/// Where the user is working, on the screen.
#[derive(Clone, Copy)]
pub struct Site {
    /// Around the selection, or else the current row's drawing.
    pub focus: Rect,
    /// The part of the window that the sheet has.
    pub canvas: Rect,
}

impl Default for Site {
    fn default() -> Self {
        Site { focus: Rect::ZERO, canvas: Rect::ZERO }
    }
}

/// In reading order, the place of each chosen thing, and `None` for each thing that parts two stretches.
fn stretches(terms: &[Summand], chosen: &[Id], row: &RowLayout, found: &mut Vec<Option<Rect>>) {
    for term in terms {
        let has_all = !term.parts.is_empty() && term.parts.iter().all(|part| chosen.contains(&part.id));
        if chosen.contains(&term.id) || has_all && (term.parts.len() > 1 || chosen.len() > 1) {
            // With its sign, its number and its lines.
            found.push(row.outline(term.id));
            continue;
        }
        for part in &term.parts {
            if chosen.contains(&part.id) {
                found.push(row.outline(part.id));
            } else {
                found.push(None);
                stretches(part.inner(), chosen, row, found);
                found.push(None);
            }
        }
    }
}

/// One rectangle for each unbroken stretch of these parts in a line. No two overlap.
pub fn outlines(chosen: &[Id], row: &RowLayout) -> Vec<Rect> {
    let mut found = Vec::new();
    stretches(row.row.drawing().map_or(&[], |drawing| &drawing.terms), chosen, row, &mut found);

    let mut outlines: Vec<Rect> = Vec::new();
    let mut goes_on = false;
    for place in found {
        let Some(mut rect) = place.map(|own| own.expand(3.0)) else {
            goes_on = false;
            continue;
        };
        if let Some(before) = outlines.pop_if(|last| goes_on && last.y_range().intersects(rect.y_range())) {
            rect |= before;
        }
        while let Some(at) = outlines.iter().position(|other| other.intersects(rect)) {
            rect |= outlines.remove(at);
        }
        outlines.push(rect);
        goes_on = true;
    }
    outlines
}

/// Whether one of the commands for a part can do anything to this one.
pub fn fits(command: Command, part: &Part) -> bool {
    let has_legs = part.indices.iter().any(|index| index.is_spinor());
    match command {
        Command::Edit(Edit::Bar) => true,
        Command::Edit(Edit::Unwrap) => part.atom().is_none(),
        Command::Edit(Edit::Move(_)) => has_legs,
        Command::Edit(Edit::CutLines) | Command::Ask(Ask::IndexName) => !part.indices.is_empty(),
        Command::Ask(Ask::Power) => part.indices.is_empty(),
        Command::Ask(Ask::Subscript) => part.takes_subscript(),
        _ => false,
    }
}

/// `corner` is below the line that the selection is in, so that they hide no end that a line could be dragged to.
pub fn tools(ui: &Ui, corner: Pos2, canvas: Rect, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    let only = match desk.state().chosen[..] {
        [id] => desk.drawing().and_then(|drawing| drawing.part(id)),
        _ => None,
    };
    let area = Area::new(egui::Id::unique("selection tools")).order(Order::Middle).fade_in(false);
    area.fixed_pos(corner).constrain_to(canvas.with_max_y(f32::MAX)).show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).inner_margin(3).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing = vec2(3.0, 0.0);
                let mut offer = |command: Command, response: egui::Response| {
                    let hint = entry_of(command).hint(&response.ctx);
                    if response.on_hover_text(hint).clicked() {
                        out.push(command);
                    }
                };

                offer(Command::Moves, tool(ui, Icon::Moves, "Moves"));
                for entry in group(Group::Part).iter().filter(|entry| !entry.face.is_empty()) {
                    if only.is_some_and(|part| fits(entry.command, part)) {
                        offer(entry.command, tile(ui, brush, entry.face, &format!("Tool: {}", entry.label), false));
                    }
                }
                let delete = Command::Edit(Edit::Delete { backwards: false });
                offer(delete, icon_button(ui, Icon::Delete, "Tool: Delete", false));
            });
        });
    });
}
