//! What is shown over the drawing: the caret, the selection, and what a drag is about to do.

use super::drag::{Drag, continues_chain, fitting, foot_under, land, line_target};
use super::gestures;
use super::hit::Hit;
use super::pointer::Surface;
use super::row_layout::GUTTER;
use super::row_layout::RowLayout;
use super::selection::outlines;
use super::stroke::{self, Hand, Sweep, sweep};
use crate::editor::desk::{Desk, Notice};
use crate::editor::edits::ranks;
use crate::editor::move_menu::{next_line, title};
use crate::editor::offers::{Found, Gesture, Wish};
use crate::editor::paint::Brush;
use crate::editor::theme::CORNER;
use crate::figure::{Handle, Page, Pen, Scene};
use crate::sheet::{Drawing, Id, Part, Piece, Slot};
use egui::emath::TSTransform;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};
use std::sync::Arc;
use susygraph_engine::{Height, Scope, Space};

pub struct Overlay<'a> {
    pub painter: &'a Painter,
    pub brush: &'a mut Brush,
    pub row: &'a RowLayout,
    pub to_screen: TSTransform,
}

fn hint(text: impl Into<String>) -> Option<Notice> {
    Some(Notice { text: text.into(), is_warning: false })
}

fn warning(text: impl ToString) -> Option<Notice> {
    Some(Notice { text: text.to_string(), is_warning: true })
}

/// The move of a gesture, once it is found.
fn offered(gesture: Option<Gesture>, desk: &Desk) -> Option<(Arc<Found>, usize)> {
    let gesture = gesture?;
    let found = desk.offers(Wish::Moves(gesture.parts.clone()));
    found.for_gesture(&gesture).map(|number| (found, number))
}

fn anchor_of(scene: &Scene, wanted: Id) -> Option<Pos2> {
    scene.handles.iter().find_map(|handle| match *handle {
        Handle::Part { id, anchor, .. } if id == wanted => Some(anchor),
        Handle::Part { .. } | Handle::Slot { .. } | Handle::Summand { .. } => None,
    })
}

impl Overlay<'_> {
    pub fn wash(&self, id: Id, colour: Color32) {
        if let Some(rect) = self.row.outline(id) {
            self.painter.rect_filled(self.to_screen * rect.expand(3.0), 4.0, colour);
        }
    }

    /// One outline for each stretch of these parts.
    pub fn selection(&self, parts: &[Id]) {
        let colours = self.brush.colours;
        for outline in outlines(parts, self.row) {
            let stroke = Stroke::new(1.0, colours.accent);
            self.painter.rect(
                self.to_screen * outline,
                CORNER,
                colours.accent.gamma_multiply(0.1),
                stroke,
                StrokeKind::Inside,
            );
        }
    }

    fn ring(&self, slot: Slot, radius: f32, stroke: Stroke, fill: f32) {
        if let Some(at) = self.row.slot(slot) {
            let radius = radius * self.to_screen.scaling.min(1.5);
            self.painter.circle(self.to_screen * at, radius, stroke.color.gamma_multiply(fill), stroke);
        }
    }

    fn line(&self, from: Pos2, to: Pos2, colour: Color32) {
        self.painter.line_segment([self.to_screen * from, self.to_screen * to], Stroke::new(1.5, colour));
    }

    /// The caret, and handles on the feet and ports that are chosen, hovered or free.
    pub fn cursor(&self, desk: &Desk, hovered: Option<Hit>) {
        let (colours, state) = (self.brush.colours, desk.state());
        let Some(drawing) = desk.drawing() else { return };
        if let Some(at) =
            state.caret.filter(|_| state.chosen.is_empty()).and_then(|caret| self.row.caret_place(drawing, caret))
        {
            self.line(at - vec2(0.0, 16.0), at + vec2(0.0, 6.0), colours.accent);
        }

        if let Some(Hit::End(slot) | Hit::Letter(slot)) = hovered {
            self.ring(slot, 5.5, Stroke::new(1.2, colours.accent), 0.25);
        }
        if let Some(slot) = state.slot {
            self.ring(slot, 4.5, Stroke::new(1.5, colours.accent), 0.7);
        }
        if let Some(held) = desk.held {
            self.ring(held, 6.5, Stroke::new(2.0, colours.accent), 0.5);
            self.light(&fitting(drawing, &[held], self.row));
        }
    }

    fn light(&self, slots: &[Slot]) {
        for &slot in slots {
            self.ring(slot, 6.5, Stroke::new(1.5, self.brush.colours.accent), 0.25);
        }
    }

    fn tinted(&mut self, scene: &Scene, offset: Vec2) {
        let colour = self.brush.colours.accent;
        self.brush.tinted(self.painter, scene, self.to_screen * TSTransform::from_translation(offset), |_| colour);
    }

    /// Parts as they would look with the anchor of `held` at this point.
    fn ghost(&mut self, parts: &[Part], held: Id, anchor: Pos2, scope: &Scope) {
        let scene = Pen::editing(scope).parts(parts);
        if let Some(own) = anchor_of(&scene, held) {
            self.tinted(&scene, anchor - own);
        }
    }

    /// Shows a piece that is being dragged from the palette.
    pub fn piece(&mut self, piece: Piece, at: Pos2, scope: &Scope) -> Option<Notice> {
        let (part, foot) = (piece.part(None, &[], scope), foot_under(piece, at, self.row, scope));
        self.ghost(std::slice::from_ref(&part), part.id, at + vec2(0.0, 5.0), scope);
        self.light(foot.as_slice());
        hint(if foot.is_some() {
            "Release to continue the chain."
        } else {
            "Release to place it; on a free foot it continues the chain."
        })
    }

    /// Shows a drag, and returns what should be said of it.
    pub fn drag(&mut self, drag: &Drag, to: Pos2, surface: Surface, desk: &Desk) -> Option<Notice> {
        match drag {
            Drag::Row => None,
            &Drag::Sweep { ref trail, adds, is_below } => {
                let row = if is_below { None } else { Some(self.row) };
                match sweep(trail, adds, row) {
                    Sweep::Strokes(strokes) => {
                        self.strokes(&strokes, Hand { pen: desk.pen, snap: surface.snap, row, scope: desk.scope() })
                    }
                    Sweep::Box(parts) => self.selection_box(trail[0], to, &parts),
                    Sweep::Nothing => None,
                }
            }
            &Drag::Line { slot, ref loose, ref fitting, may_draw } => {
                match offered(gestures::fierz(slot, to, desk, self.row), desk) {
                    Some((found, number)) => self.next_line((&found, number), self.row.slot(slot)?, to, desk),
                    None => {
                        self.light(fitting);
                        self.loose_line(slot, to, loose, may_draw, desk.drawing()?.is_joined(slot))
                    }
                }
            }
            &Drag::Parts { from, grabbed, ref parts, only_moves } => {
                match offered(gestures::by_parts(parts, from, to, desk, self.row).filter(|_| !only_moves), desk) {
                    Some((found, number)) => self.next_line((&found, number), from, to, desk),
                    None => self.moving_parts(grabbed, parts, [from, to], surface.snap, desk),
                }
            }
        }
    }

    fn selection_box(&self, from: Pos2, to: Pos2, parts: &[Id]) -> Option<Notice> {
        let accent = self.brush.colours.accent;
        self.selection(parts);
        let area = self.to_screen * Rect::from_two_pos(from, to);
        self.painter.rect(area, 0.0, accent.gamma_multiply(0.06), Stroke::new(1.0, accent), StrokeKind::Inside);
        None
    }

    /// The new spinors, where they will land.
    fn strokes(&mut self, strokes: &[stroke::Stroke], hand: Hand) -> Option<Notice> {
        for stroke in strokes {
            self.line(stroke.from, stroke.to, self.brush.colours.faint);
        }

        let mut drawing = hand.row.map_or(Some(Drawing::blank()), |row| row.row.drawing().cloned())?;
        let drawn = hand.draw(strokes, &mut drawing)?;
        let mut scene = self.row.redrawn(drawing, hand.row.is_none());
        scene.marks.retain(|mark| mark.part.is_some_and(|part| drawn.parts.contains(&part)));
        self.tinted(&scene, Vec2::ZERO);

        let (space, height) = strokes[0].meaning();
        let kind = if space == Space::Chiral { "Chiral" } else { "Anti-chiral" };
        let what = match (strokes.len(), height) {
            (1, Height::Upper) => ", upper index",
            (1, Height::Lower) => ", lower index",
            _ => " wedge",
        };
        drawn.refusal.map_or_else(
            || hint(format!("{kind}{what}. Left is chiral and right anti-chiral; up is upper and down lower.")),
            warning,
        )
    }

    fn loose_line(&self, slot: Slot, to: Pos2, loose: &Drawing, may_draw: bool, was_joined: bool) -> Option<Notice> {
        let colours = self.brush.colours;
        let target = line_target(slot, to, loose, self.row);
        let identifies = target.is_some_and(|other| loose.may_identify(slot, other));
        let refusal = target.filter(|_| !identifies).and_then(|other| loose.may_join(slot, other).err());
        let end = target.and_then(|other| self.row.slot(other)).unwrap_or(to);
        self.line(self.row.slot(slot)?, end, if refusal.is_some() { colours.bad } else { colours.accent });

        match (target, refusal) {
            (_, Some(refusal)) => warning(refusal),
            _ if identifies => hint("Release to make these two ends the same free index."),
            (Some(other), None) if loose.is_against_arrow(slot, other, &self.row.scope) => {
                warning("This runs against the arrow. Release only if you mean the transpose.")
            }
            (Some(_), None) => hint("Release to join."),
            _ if was_joined => hint("Release to cut the line. On another wedge, it is a Fierz identity."),
            _ if may_draw && continues_chain(slot, to, loose, self.row) => {
                hint("Release to continue the chain with a spinor.")
            }
            _ => hint("The ends that it may join are lit."),
        }
    }

    /// What a gesture would give, under the row.
    fn next_line(&mut self, (found, number): (&Found, usize), from: Pos2, to: Pos2, desk: &Desk) -> Option<Notice> {
        self.line(from, to, self.brush.colours.accent);
        let mut scene = next_line(&found.list[number].step, desk, &Page::new(self.row.room()));
        scene.translate(vec2(GUTTER, self.row.size.y + 10.0 - scene.bounds.top()));
        let area = self.to_screen * scene.bounds.expand(8.0);

        // Where the canvas ends too soon, it is shown above the pointer.
        let view = self.painter.clip_rect();
        let is_hidden = area.center().y > view.bottom();
        let lift =
            if is_hidden { area.bottom() - (self.to_screen * from).y.min((self.to_screen * to).y) + 24.0 } else { 0.0 };
        let lift = lift.min(area.top() - view.top());
        self.painter.rect(
            area.translate(-lift * Vec2::Y),
            6.0,
            self.brush.colours.paper,
            Stroke::new(1.0, self.brush.colours.accent),
            StrokeKind::Outside,
        );
        self.brush.scene(self.painter, &scene, TSTransform::from_translation(-lift * Vec2::Y) * self.to_screen);

        hint(format!("{}: release to add this line.", title(found, number, desk)))
    }

    fn moving_parts(
        &mut self,
        grabbed: Id,
        parts: &[Id],
        [from, to]: [Pos2; 2],
        snap: bool,
        desk: &Desk,
    ) -> Option<Notice> {
        let (scope, drawing) = (desk.scope(), desk.drawing()?);
        let landing = land(grabbed, parts, from, to, snap, desk, self.row)?;
        let pinned = |&id: &Id| Some(Part { at: self.row.anchor(id), ..drawing.part(id)?.clone() });
        let moving: Vec<Part> = parts.iter().filter_map(pinned).collect();

        let legs = moving.iter().flat_map(Part::slots).filter(|(_, index)| index.is_spinor());
        let feet: Vec<Slot> = legs.map(|(slot, _)| slot).take(4).collect();
        let mut others = fitting(drawing, &feet, self.row);
        others.retain(|slot| !parts.contains(&slot.part));
        self.light(&others);
        self.light(landing.joint.as_slice());
        if drawing.before(grabbed)?.term != landing.term {
            self.wash(landing.term, self.brush.colours.accent.gamma_multiply(0.12));
        }
        self.ghost(&moving, grabbed, self.row.anchor(grabbed)? + landing.by, scope);

        let changes_sign = desk.changes_sign(landing.term, &landing.drawing);
        if moving.iter().any(|part| scope.anticommutes(&part.item())) {
            for (rank, id) in (1..).zip(ranks(landing.drawing.term(landing.term)?, scope)) {
                if let Some(anchor) = self.row.anchor(id) {
                    self.badge(rank, if parts.contains(&id) { anchor + landing.by } else { anchor }, changes_sign);
                }
            }
        }

        match landing.refusal {
            Some(refusal) => warning(refusal),
            None if changes_sign => warning(Desk::SIGN_CHANGES),
            None => hint("Factors multiply from left to right; the numbers give the order of those that anticommute."),
        }
    }

    /// A fermion's rank, above it.
    fn badge(&self, rank: usize, anchor: Pos2, changes_sign: bool) {
        let (colours, at) = (self.brush.colours, self.to_screen * (anchor - vec2(0.0, 29.0)));
        self.painter.circle_filled(at, 8.0, if changes_sign { colours.bad } else { colours.accent });
        self.painter.text(at, Align2::CENTER_CENTER, rank.to_string(), FontId::proportional(11.0), colours.paper);
    }
}
