//! Turns clicks and drags on the canvas into changes of the desk.

use super::drag::{Drag, drop_piece};
use super::hit::Hit;
use super::layout::Layout;
use super::row_layout::Form;
use super::row_layout::GUTTER;
use super::table::{HEADING_HEIGHT, toggle_table};
use crate::editor::command::{Ask, Command};
use crate::editor::desk::Desk;
use crate::sheet::{Caret, Piece, Row};
use egui::emath::TSTransform;
use egui::{Key, PointerButton, Pos2, Response, vec2};
use std::sync::Arc;

/// The canvas as one frame sees it.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub layout: &'a Layout,
    pub to_screen: TSTransform,
    pub snap: bool,
}

impl Surface<'_> {
    /// From the coordinates of a row to the screen.
    pub fn transform(&self, row: usize) -> TSTransform {
        self.to_screen * TSTransform::from_translation(vec2(0.0, self.layout.rows[row].0))
    }

    pub fn row_under(&self, screen: Pos2) -> Option<usize> {
        self.layout.row_at((self.to_screen.inverse() * screen).y)
    }

    /// The row that a drag or a drop at this point is in. Below the last row that is the last row.
    pub fn row_near(&self, screen: Pos2) -> usize {
        self.row_under(screen).unwrap_or(self.layout.rows.len() - 1)
    }

    pub fn local(&self, row: usize, screen: Pos2) -> Pos2 {
        self.transform(row).inverse() * screen
    }
}

pub fn interact(
    response: &Response,
    surface: Surface,
    drag: &mut Option<Drag>,
    desk: &mut Desk,
    out: &mut Vec<Command>,
) {
    let (origin, latest, shift, escape) = response.ctx.input(|input| {
        (
            input.pointer.press_origin(),
            input.pointer.latest_pos(),
            input.modifiers.shift,
            input.key_pressed(Key::Escape),
        )
    });

    let Some(pointer) = response.interact_pointer_pos().or(latest) else { return };
    if escape {
        *drag = None;
    }
    if let Some(origin) = origin.filter(|_| response.drag_started_by(PointerButton::Primary)) {
        let row = surface.row_near(origin);
        let (from, laid) = (surface.local(row, origin), &surface.layout.rows[row].1);
        if row != desk.state().row {
            desk.go_to(row, laid.caret_at(from));
        }
        let hit = laid.hit(from);
        *drag = if surface.row_under(origin).is_none() && !laid.row.is_blank() {
            Some(Drag::Sweep { trail: vec![from], adds: shift, is_below: true })
        } else if from.x < GUTTER - 10.0 && hit.is_none() {
            Some(Drag::Row)
        } else {
            Drag::start(from, hit, shift, desk, laid)
        };
        desk.reveal = false;
    }

    let current = desk.state().row;
    if let Some(drag) = drag {
        drag.follow(surface.local(current, pointer));
    }
    if let Some(finished) = drag.take_if(|_| !response.dragged()) {
        match finished {
            Drag::Row => desk.move_row(surface.row_near(pointer)),
            other => other.finish(surface.local(current, pointer), surface.snap, desk, &surface.layout.rows[current].1),
        }
    } else if let Some(piece) = response.dnd_release_payload::<Piece>() {
        let row = surface.row_near(pointer);
        desk.go_to(row, None);
        drop_piece(*piece, surface.local(row, pointer), surface.snap, desk, &surface.layout.rows[row].1);
    } else if response.clicked() || response.secondary_clicked() {
        click(response, surface, pointer, shift, desk, out);
    }
}

fn click(response: &Response, surface: Surface, pointer: Pos2, shift: bool, desk: &mut Desk, out: &mut Vec<Command>) {
    let Some(row) = surface.row_under(pointer) else {
        click_below_rows(response, desk);
        return;
    };

    let (at, laid) = (surface.local(row, pointer), &surface.layout.rows[row].1);
    if let Form::Table(table) = &laid.form
        && response.clicked()
    {
        if table.summary.is_some() || table.heading.is_some() && at.y < HEADING_HEIGHT {
            return toggle_table(row, desk);
        }
        if response.double_clicked() && at.y > laid.baseline - 15.0 {
            desk.go_to(row, None);
            return out.push(Command::EditCell(table.column_at(at.x - GUTTER)));
        }
    }

    let (hit, adds) = (laid.hit(at), shift && row == desk.state().row);
    let (id, slot, caret) = match (hit, laid.row.drawing()) {
        (Some(Hit::End(slot) | Hit::Letter(slot) | Hit::Leg(slot)), Some(drawing)) => {
            (Some(slot.part), Some(slot), drawing.after(slot.part))
        }
        (Some(Hit::Part(id)), Some(drawing)) => (Some(id), None, drawing.after(id)),
        (Some(Hit::Coefficient(term)), Some(drawing)) => (
            drawing.term(term).filter(|term| term.is_number).map(|term| term.id),
            None,
            Some(Caret { term, position: 0 }),
        ),
        _ => (None, None, laid.caret_at(at)),
    };

    // A context menu is about the selection, if it is opened on it.
    if response.secondary_clicked()
        && desk.state().chosen.len() > 1
        && id.is_some_and(|id| desk.state().chosen.contains(&id))
    {
        return;
    }

    let term = caret.and_then(|caret| laid.row.drawing()?.term(caret.term));
    desk.change(|state| {
        (state.row, state.caret) = (row, caret);
        match (id, term) {
            (Some(_), Some(term)) if response.double_clicked() && !term.parts.is_empty() => {
                (state.chosen, state.slot) = (term.parts.iter().map(|part| part.id).collect(), None)
            }
            (Some(id), _) if adds => state.toggle(id),
            _ => (state.chosen, state.slot) = (id.into_iter().collect(), slot),
        }
    });

    desk.reveal = false;
    if response.double_clicked() {
        out.extend(asked_about(hit, at, laid).map(Command::Ask));
    }
}

/// What a double click here edits.
fn asked_about(hit: Option<Hit>, at: Pos2, laid: &super::row_layout::RowLayout) -> Option<Ask> {
    let (caption, origin) = &laid.notes[0];
    match hit {
        Some(Hit::Coefficient(_)) => Some(Ask::Coefficient(None)),
        None if caption.bounds.is_finite() && at.y < origin.y + caption.bounds.bottom() => Some(Ask::Caption),
        Some(_) | None => None,
    }
}

fn click_below_rows(response: &Response, desk: &mut Desk) {
    // Below the last row there is always room for another.
    desk.change(|state| {
        let is_full = !state.sheet.rows.last().is_some_and(|row| row.is_blank());
        if is_full && response.clicked() {
            state.sheet.rows.push(Arc::new(Row::blank()));
        }
        state.row = state.sheet.rows.len() - 1;
    });
}
