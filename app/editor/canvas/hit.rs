//! What is at a point of a row.

use super::row_layout::RowLayout;
use crate::figure::{CARET_ROOM, EM, FOOT, LEG_TOP};
use crate::sheet::{Caret, Id, Slot};
use egui::{Pos2, Rect, pos2, vec2};

/// What the pointer is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    /// A foot, or the end of a port.
    End(Slot),
    /// The letter of a free index.
    Letter(Slot),
    /// The line of a leg.
    Leg(Slot),
    Part(Id),
    /// The sign and coefficient of this term.
    Coefficient(Id),
}

impl RowLayout {
    pub fn nearest_slot(&self, at: Pos2, within: f32, wanted: impl Fn(Slot) -> bool) -> Option<Slot> {
        let near = self
            .slots()
            .map(|(slot, place)| (slot, place.distance(at)))
            .chain(self.letters().map(|(slot, letter)| (slot, letter.distance_to_pos(at))))
            .filter(|&(slot, distance)| distance <= within && wanted(slot));
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(slot, _)| slot)
    }

    pub fn hit(&self, at: Pos2) -> Option<Hit> {
        let drawing = self.row.drawing()?;
        let parts =
            || drawing.all_terms().flat_map(|term| &term.parts).filter_map(|part| Some((part, self.body(part.id)?)));
        let on_atom = || {
            parts()
                .filter(|(part, body)| part.atom().is_some() && body.expand2(vec2(2.5, 4.0)).contains(at))
                .min_by(|a, b| a.1.distance_to_pos(at).total_cmp(&b.1.distance_to_pos(at)))
        };

        let on_leg = || {
            self.slots().find(|&(slot, foot)| {
                let top = self.anchor(slot.part).unwrap_or(foot) + vec2(0.0, LEG_TOP);
                let along = ((at - top).dot(foot - top) / (foot - top).length_sq()).clamp(0.0, 1.0);
                foot.y > top.y && top.lerp(foot, along).distance(at) <= 5.0
            })
        };

        let on_prefix = || {
            self.terms().find(|&(_, origin, start, whole)| {
                at.x >= whole.left() - 2.0 && at.x < start - 3.0 && (at.y - origin.y + 5.0).abs() < EM
            })
        };

        // A bracket is held by its edges, since its inside belongs to its terms.
        let on_edge = || {
            parts()
                .filter(|(part, body)| {
                    let inside = part
                        .inner()
                        .iter()
                        .filter_map(|term| self.outline(term.id))
                        .fold(Rect::NOTHING, |all, rect| all | rect);
                    body.expand(2.0).contains(at) && !(inside.left()..=inside.right() + CARET_ROOM).contains(&at.x)
                })
                .last()
        };

        let on_letter = self.letters().find(|(_, letter)| letter.expand(2.0).contains(at));
        on_letter
            .map(|(slot, _)| Hit::Letter(slot))
            .or_else(|| self.nearest_slot(at, 7.0, |_| true).map(Hit::End))
            .or_else(|| on_atom().map(|(part, _)| Hit::Part(part.id)))
            .or_else(|| on_leg().map(|(slot, _)| Hit::Leg(slot)))
            .or_else(|| on_prefix().map(|(id, ..)| Hit::Coefficient(id)))
            .or_else(|| on_edge().map(|(part, _)| Hit::Part(part.id)))
    }

    /// The innermost term that is at this point, among those that are `wanted`.
    pub fn term_at(&self, at: Pos2, wanted: impl Fn(Id) -> bool) -> Option<Id> {
        self.terms()
            .find(|&(id, origin, _, whole)| {
                let corners = [pos2(whole.left(), origin.y + FOOT), pos2(whole.right() + CARET_ROOM - 2.0, origin.y)];
                wanted(id) && (whole | Rect::from_points(&corners)).expand2(vec2(2.0, 8.0)).contains(at)
            })
            .map(|(id, ..)| id)
    }

    /// The gap that is nearest to a point.
    pub fn caret_at(&self, at: Pos2) -> Option<Caret> {
        let drawing = self.row.drawing()?;
        let distance =
            |id: &Id| self.outline(*id).map_or(f32::INFINITY, |rect| (rect.clamp(at) - at).abs().dot(vec2(1.0, 20.0)));
        let nearest = || drawing.terms.iter().map(|term| term.id).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let term = drawing.term(self.term_at(at, |_| true).or_else(nearest)?)?;
        Some(Caret {
            term: term.id,
            position: term
                .parts
                .iter()
                .filter(|part| self.anchor(part.id).is_some_and(|anchor| anchor.x < at.x))
                .count(),
        })
    }
}
