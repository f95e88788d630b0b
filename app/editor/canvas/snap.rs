//! Where a part comes to rest.

use super::row_layout::RowLayout;
use crate::editor::edits::GRID;
use crate::figure::pin_as_drawn;
use crate::sheet::{Caret, Drawing, Part};
use egui::{Pos2, Vec2, vec2};
use susygraph_engine::Scope;

/// How near a foot must come to another to snap to it.
pub const SNAP: f32 = 13.0;

/// A point of a term, on the grid. Near the baseline it is on the baseline.
pub fn snapped(local: Vec2, snap: bool) -> Vec2 {
    if snap {
        vec2(
            (local.x / GRID).round() * GRID,
            if local.y.abs() < 1.5 * GRID { 0.0 } else { (local.y / GRID).round() * GRID },
        )
    } else {
        local.round()
    }
}

/// Puts a part with its anchor at a point, or on the baseline if it snaps. The first part of a term simply starts it.
pub fn place(
    drawing: &mut Drawing,
    caret: Caret,
    mut part: Part,
    at: Pos2,
    snap: bool,
    row: &RowLayout,
    scope: &Scope,
) -> Option<Caret> {
    let id = part.id;
    if !drawing.term(caret.term)?.parts.is_empty() {
        pin_as_drawn(drawing, scope, |term| term == caret.term);
        let local = at - row.term(caret.term)?.0;
        part.at = Some(snapped(if snap { vec2(local.x, 0.0) } else { local }, snap).to_pos2());
    }
    drawing.insert(caret, part);
    drawing.pin(caret.term, |_| None);
    drawing.match_free_indices(caret.term);
    drawing.after(id)
}
