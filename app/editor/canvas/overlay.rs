//! What is shown over the drawing: the caret, the selection, and what a drag is about to do.

use super::drag::{Drag, Sweep, continues_chain, fitting, foot_under, land, line_target, spinor, sweep};
use super::layout::{Hit, RowLayout};
use super::pointer::Surface;
use crate::editor::desk::{Desk, Notice};
use crate::editor::edits::ranks;
use crate::editor::paint::Brush;
use crate::figure::{Handle, LEG_TOP, Pen};
use crate::sheet::{Id, Part, Piece, Slot};
use egui::emath::TSTransform;
use egui::{Align2, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};
use susygraph_engine::{Height, IndexKind, Scope};

pub struct Overlay<'a> {
    pub painter: &'a Painter,
    pub brush: &'a mut Brush,
    pub row: &'a RowLayout,
    pub to_screen: TSTransform,
}

fn hint(text: impl Into<String>, is_warning: bool) -> Option<Notice> {
    Some(Notice { text: text.into(), is_warning })
}

impl Overlay<'_> {
    pub fn wash(&self, id: Id, colour: egui::Color32) {
        if let Some(rect) = self.row.outline(id) {
            self.painter.rect_filled(self.to_screen * rect.expand(3.0), 4.0, colour);
        }
    }

    fn ring(&self, slot: Slot, radius: f32, stroke: Stroke, fill: f32) {
        if let Some(at) = self.row.slot(slot) {
            self.painter.circle(
                self.to_screen * at,
                radius * self.to_screen.scaling.min(1.5),
                stroke.color.gamma_multiply(fill),
                stroke,
            );
        }
    }

    /// The caret, and handles on the feet and ports that are chosen, hovered or free.
    pub fn cursor(&self, desk: &Desk, hovered: Option<Hit>) {
        let (colours, state) = (self.brush.colours, desk.state());
        let Some(drawing) = desk.drawing() else { return };
        if let Some(at) =
            state.caret.filter(|_| state.chosen.is_empty()).and_then(|caret| self.row.caret_place(drawing, caret))
        {
            self.painter.line_segment(
                [self.to_screen * (at - vec2(0.0, 16.0)), self.to_screen * (at + vec2(0.0, 6.0))],
                Stroke::new(1.6, colours.accent),
            );
        }
        if let Some(Hit::End(slot)) = hovered {
            self.ring(slot, 5.5, Stroke::new(1.2, colours.accent), 0.25);
        }
        state.slot.into_iter().for_each(|slot| self.ring(slot, 4.5, Stroke::new(1.5, colours.accent), 0.7));
        if let Some(held) = desk.held {
            self.ring(held, 6.5, Stroke::new(2.0, colours.good), 0.5);
            self.light(&fitting(drawing, &[held], self.row));
        }
    }

    fn light(&self, slots: &[Slot]) {
        slots.iter().for_each(|&slot| self.ring(slot, 6.5, Stroke::new(1.5, self.brush.colours.good), 0.25));
    }

    /// Parts as they would look with the anchor of `held` at this point.
    fn ghost(&mut self, parts: &[Part], held: Id, anchor: Pos2, scope: &Scope) {
        let scene = Pen::editing(scope).parts(parts);
        let own = scene.handles.iter().find_map(|handle| match *handle {
            Handle::Part { id, anchor, .. } if id == held => Some(anchor),
            _ => None,
        });
        let (transform, colour) = (
            self.to_screen * TSTransform::from_translation(anchor - own.unwrap_or_default()),
            self.brush.colours.accent,
        );
        self.brush.tinted(self.painter, &scene, transform, |_| colour);
    }

    /// Shows a piece that is being dragged from the palette.
    pub fn piece(&mut self, piece: Piece, at: Pos2, scope: &Scope) -> Option<Notice> {
        let (part, foot) = (piece.part(None, &[], scope), foot_under(piece, at, self.row, scope));
        self.ghost(std::slice::from_ref(&part), part.id, at + vec2(0.0, 5.0), scope);
        self.light(foot.as_slice());
        hint(
            if foot.is_some() {
                "Release to continue the chain."
            } else {
                "Release to place it; on a free foot it continues the chain."
            },
            false,
        )
    }

    /// Shows a drag, and returns what the status bar should say of it.
    pub fn drag(&mut self, drag: &Drag, to: Pos2, surface: Surface, desk: &Desk) -> Option<Notice> {
        let (colours, scope, drawing) = (self.brush.colours, desk.scope(), desk.drawing()?);
        let line = |from: Pos2, to: Pos2, colour| {
            self.painter.line_segment([self.to_screen * from, self.to_screen * to], Stroke::new(1.5, colour))
        };
        match drag {
            Drag::Row => None,
            &Drag::Sweep { from, adds } => match sweep(from, to, adds, self.row) {
                Sweep::Stroke(kind, height) => {
                    line(from, to, colours.faint);
                    let part = spinor(desk.pen, kind, height, &[], scope);
                    self.ghost(
                        std::slice::from_ref(&part),
                        part.id,
                        if from.y < to.y { from } else { to } - vec2(0.0, LEG_TOP),
                        scope,
                    );
                    let (kind, height) = (
                        if kind == IndexKind::Chiral { "Chiral" } else { "Anti-chiral" },
                        if height == Height::Upper { "upper" } else { "lower" },
                    );
                    hint(
                        format!(
                            "{kind}, {height} index. Left is chiral and right anti-chiral; up is upper and down lower."
                        ),
                        false,
                    )
                }
                other => {
                    if let Sweep::Box(parts) = other {
                        parts.iter().for_each(|&id| self.wash(id, colours.accent.gamma_multiply(0.15)));
                    }
                    self.painter.rect(
                        self.to_screen * Rect::from_two_pos(from, to),
                        0.0,
                        colours.accent.gamma_multiply(0.06),
                        Stroke::new(1.0, colours.accent),
                        StrokeKind::Inside,
                    );
                    None
                }
            },
            Drag::Line { slot, loose, fitting } => {
                let target = line_target(*slot, to, loose, self.row);
                let refusal = target.and_then(|other| loose.may_join(*slot, other).err());
                line(
                    self.row.slot(*slot)?,
                    target.and_then(|other| self.row.slot(other)).unwrap_or(to),
                    if refusal.is_some() { colours.bad } else { colours.accent },
                );
                self.light(fitting);
                match (target, refusal) {
                    (_, Some(refusal)) => hint(refusal.to_string(), true),
                    (Some(_), None) => hint("Release to join.", false),
                    _ if drawing.is_joined(*slot) => hint("Release to cut the line.", false),
                    _ if continues_chain(*slot, to, loose, self.row) => {
                        hint("Release to continue the chain with a spinor.", false)
                    }
                    _ => hint("The ends that it may join are lit.", false),
                }
            }
            Drag::Parts { from, grabbed, parts } => {
                let landing = land(*grabbed, parts, *from, to, surface.snap, desk, self.row)?;
                let moving: Vec<Part> = parts
                    .iter()
                    .filter_map(|&id| Some(Part { at: self.row.anchor(id), ..drawing.part(id)?.clone() }))
                    .collect();
                let feet: Vec<Slot> = moving
                    .iter()
                    .flat_map(Part::slots)
                    .filter(|(_, index)| index.is_spinor())
                    .map(|(slot, _)| slot)
                    .take(4)
                    .collect();
                let others: Vec<Slot> =
                    fitting(drawing, &feet, self.row).into_iter().filter(|slot| !parts.contains(&slot.part)).collect();
                self.light(&others);
                self.light(landing.joint.as_slice());
                if drawing.before(*grabbed)?.term != landing.term {
                    self.wash(landing.term, colours.good.gamma_multiply(0.12));
                }
                self.ghost(&moving, *grabbed, self.row.anchor(*grabbed)? + landing.by, scope);
                let changes_sign = desk.changes_sign(landing.term, &landing.drawing);
                if moving.iter().any(|part| scope.anticommutes(&part.item())) {
                    for (rank, id) in (1..).zip(ranks(landing.drawing.term(landing.term)?, scope)) {
                        let Some(anchor) = self.row.anchor(id) else { continue };
                        let at = self.to_screen
                            * (anchor + if parts.contains(&id) { landing.by } else { egui::Vec2::ZERO }
                                - vec2(0.0, 29.0));
                        self.painter.circle_filled(at, 8.0, if changes_sign { colours.bad } else { colours.accent });
                        self.painter.text(
                            at,
                            Align2::CENTER_CENTER,
                            rank.to_string(),
                            FontId::proportional(11.0),
                            colours.paper,
                        );
                    }
                }
                match landing.refusal {
                    Some(refusal) => hint(refusal, true),
                    None if changes_sign => hint(Desk::SIGN_CHANGES, true),
                    None => hint(
                        "Factors multiply from left to right; the numbers give the order of those that anticommute.",
                        false,
                    ),
                }
            }
        }
    }
}
