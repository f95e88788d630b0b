//! The moves that have a gesture: pulling a ∂ off its field, and dragging one wedge onto another.

use super::row_layout::RowLayout;
use crate::editor::desk::Desk;
use crate::editor::offers::Gesture;
use crate::sheet::{Drawing, Id, Slot};
use egui::Pos2;
use susygraph_engine::{Atom, Index};

/// A ∂ that is lifted this far is off its field.
const LIFTED: f32 = 26.0;

/// Integration by parts, if a lone derivative is dragged up or down out of its term, or onto another field in it.
pub fn by_parts(parts: &[Id], from: Pos2, to: Pos2, desk: &Desk, row: &RowLayout) -> Option<Gesture> {
    let (drawing, &[derivative]) = (desk.drawing()?, parts) else { return None };
    let caret = drawing.before(derivative)?;
    let siblings = &drawing.term(caret.term)?.parts;
    if !matches!(siblings[caret.position].atom(), Some(Atom::Partial | Atom::Box | Atom::Nabla | Atom::Covariant)) {
        return None;
    }

    let own = caret.position + siblings[caret.position..].iter().position(|part| !part.is_operator())?;
    let is_under_pointer = |id| row.body(id).is_some_and(|body| body.expand(3.0).contains(to));
    let is_on_other =
        siblings.iter().enumerate().any(|(at, part)| at != own && !part.is_operator() && is_under_pointer(part.id));
    if (to.y - from.y).abs() < LIFTED && !is_on_other {
        return None;
    }
    Some(Gesture { parts: parts.into(), wedges: None })
}

/// The Fierz identity between the wedge of `from` and the wedge at `to`.
pub fn fierz(from: Slot, to: Pos2, desk: &Desk, row: &RowLayout) -> Option<Gesture> {
    let drawing = desk.drawing()?;
    let own = wedge_index(drawing, from)?;
    let is_other_wedge = |slot| wedge_index(drawing, slot).is_some_and(|index| !index.meets(own));
    let target = row.nearest_slot(to, 1.4 * super::snap::SNAP, is_other_wedge)?;
    let other = wedge_index(drawing, target)?;

    Some(Gesture { parts: vec![from.part, target.part], wedges: Some([own, other]) })
}

fn wedge_index(drawing: &Drawing, slot: Slot) -> Option<Index> {
    drawing.index(slot).filter(|index| index.is_spinor() && drawing.is_joined(slot))
}
