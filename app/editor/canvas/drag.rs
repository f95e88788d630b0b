//! Drags in progress. Nothing changes until the button is released, so a gesture is one undo step and Esc undoes nothing.

use super::gestures;
use super::hit::Hit;
use super::row_layout::RowLayout;
use super::snap::{SNAP, place, snapped};
use super::stroke::{Hand, Sweep, sweep};
use crate::editor::desk::Desk;
use crate::figure::pin_as_drawn;
use crate::sheet::{Drawing, Id, Part, Piece, Row, Slot};
use egui::{Pos2, Vec2, vec2};
use susygraph_engine::{Atom, Index, Scope};

/// Points are in the coordinates of the current row.
pub enum Drag {
    /// Over empty canvas: a stroke, or a selection box once it holds a part.
    Sweep {
        trail: Vec<Pos2>,
        adds: bool,
        /// Whether it began below the last row, where a stroke starts a new one.
        is_below: bool,
    },
    Parts {
        from: Pos2,
        grabbed: Id,
        parts: Vec<Id>,
        /// With Shift, a ∂ is only moved, and not integrated by parts.
        only_moves: bool,
    },
    /// A line from a foot or port. `loose` is the drawing with that end cut free.
    Line {
        slot: Slot,
        loose: Drawing,
        fitting: Vec<Slot>,
        /// False if it began on the letter of an index.
        may_draw: bool,
    },
    Row,
}

/// What dropping the dragged parts here would do.
pub struct Landing {
    pub drawing: Drawing,
    pub by: Vec2,
    /// The term that they would be in.
    pub term: Id,
    pub joint: Option<Slot>,
    pub refusal: Option<String>,
}

impl Drag {
    pub fn start(from: Pos2, hit: Option<Hit>, adds: bool, desk: &mut Desk, row: &RowLayout) -> Option<Drag> {
        let drawing = row.row.drawing()?;
        Some(match hit {
            Some(Hit::End(slot) | Hit::Letter(slot)) => {
                let mut loose = drawing.clone();
                loose.cut(slot);
                let fitting = fitting(&loose, &[slot], row);
                Drag::Line { slot, loose, fitting, may_draw: hit == Some(Hit::End(slot)) }
            }
            Some(Hit::Part(grabbed) | Hit::Leg(Slot { part: grabbed, .. })) => {
                let caret = drawing.before(grabbed)?;
                let siblings = &drawing.term(caret.term)?.parts;
                let chosen = &desk.state().chosen;
                // A field takes its derivatives along.
                let operators = siblings[..caret.position].iter().rev().take_while(|part| part.is_operator()).count();
                let operators = if siblings[caret.position].is_operator() { 0 } else { operators };
                let parts: Vec<Id> = if chosen.contains(&grabbed) && chosen.len() > 1 {
                    siblings.iter().map(|part| part.id).filter(|id| chosen.contains(id)).collect()
                } else {
                    siblings[caret.position - operators..=caret.position].iter().map(|part| part.id).collect()
                };
                desk.change(|state| (state.chosen, state.slot) = (parts.clone(), None));
                Drag::Parts { from, grabbed, parts, only_moves: adds }
            }
            Some(Hit::Coefficient(_)) | None => Drag::Sweep { trail: vec![from], adds, is_below: false },
        })
    }

    /// Notes where the pointer is now.
    pub fn follow(&mut self, at: Pos2) {
        if let Drag::Sweep { trail, .. } = self
            && trail.last() != Some(&at)
        {
            trail.push(at);
        }
    }

    pub fn finish(self, to: Pos2, snap: bool, desk: &mut Desk, row: &RowLayout) {
        match self {
            Drag::Sweep { trail, adds, is_below } => {
                finish_sweep(&trail, adds, snap, desk, if is_below { None } else { Some(row) })
            }
            Drag::Parts { from, grabbed, parts, only_moves } => {
                let gesture = gestures::by_parts(&parts, from, to, desk, row).filter(|_| !only_moves);
                if gesture.is_some_and(|gesture| desk.take_gesture(gesture)) {
                    return;
                }
                if let Some(landing) = land(grabbed, &parts, from, to, snap, desk, row) {
                    desk.rearrange(landing.term, landing.drawing);
                    if let Some(refusal) = landing.refusal {
                        desk.warn(refusal);
                    }
                }
            }
            Drag::Line { slot, loose, may_draw, .. } => {
                if gestures::fierz(slot, to, desk, row).is_some_and(|gesture| desk.take_gesture(gesture)) {
                    return;
                }
                if let Some(other) = line_target(slot, to, &loose, row) {
                    desk.join(slot, other);
                } else if desk.drawing().is_some_and(|drawing| drawing.is_joined(slot)) {
                    desk.amend(|drawing, _| *drawing = loose);
                } else if may_draw && continues_chain(slot, to, &loose, row) {
                    let piece = Piece::Symbol(desk.pen, None);
                    desk.draw(|drawing, _, scope| drawing.attach(slot, piece, scope));
                } else {
                    desk.say("Release the line on another foot or port.");
                }
            }
            Drag::Row => {}
        }
    }
}

fn finish_sweep(trail: &[Pos2], adds: bool, snap: bool, desk: &mut Desk, row: Option<&RowLayout>) {
    let pen = desk.pen;
    match sweep(trail, adds, row) {
        Sweep::Box(parts) => {
            let caret = parts.last().and_then(|&id| desk.drawing()?.after(id));
            desk.change(|state| {
                state.chosen.retain(|id| adds && !parts.contains(id));
                state.chosen.extend(parts);
                (state.caret, state.slot) = (caret.or(state.caret), None);
            });
        }
        Sweep::Strokes(strokes) if row.is_none() => {
            let (mut drawing, scope) = (Drawing::blank(), desk.sheet().scope_at(desk.sheet().rows.len()));
            if (Hand { pen, snap, row, scope: &scope }).draw(&strokes, &mut drawing).is_some() {
                desk.change(|state| state.add_rows([Row::new(crate::sheet::Content::Drawing(drawing))]));
            }
        }
        Sweep::Strokes(strokes) => {
            let mut refusal = None;
            desk.draw(|drawing, _, scope| {
                let drawn = Hand { pen, snap, row, scope }.draw(&strokes, drawing)?;
                refusal = drawn.refusal;
                Some(drawn.caret)
            });
            if let Some(refusal) = refusal {
                desk.warn(refusal);
            }
        }
        Sweep::Nothing => desk.say("Drag a slanted line to draw a spinor, or a box around parts to select them."),
    }
}

fn fits(drawing: &Drawing, slot: Slot, other: Slot, row: &RowLayout) -> bool {
    drawing.may_join(slot, other).is_ok() && !drawing.is_against_arrow(slot, other, &row.scope)
}

/// The slots that fit any of these.
pub fn fitting(drawing: &Drawing, slots: &[Slot], row: &RowLayout) -> Vec<Slot> {
    let top = slots.first().and_then(|slot| drawing.top_term(drawing.before(slot.part)?.term));
    let near: Vec<Slot> = top
        .iter()
        .flat_map(|top| top.all_terms())
        .flat_map(|term| &term.parts)
        .flat_map(Part::slots)
        .map(|(slot, _)| slot)
        .collect();
    near.into_iter()
        .filter(|&other| row.slot(other).is_some() && slots.iter().any(|&slot| fits(drawing, slot, other, row)))
        .collect()
}

/// The slot that a line released here is meant for. A whole part stands for the slot of its that fits.
pub fn line_target(slot: Slot, to: Pos2, loose: &Drawing, row: &RowLayout) -> Option<Slot> {
    let fits = |other: Slot| fits(loose, slot, other, row) || loose.may_identify(slot, other);
    // A transpose is made only by ending right on the port.
    let is_transpose =
        |other: Slot| loose.is_against_arrow(slot, other, &row.scope) && loose.may_join(slot, other).is_ok();
    let nearest = row.nearest_slot(to, 4.0, |other| other != slot).filter(|&other| is_transpose(other));
    nearest
        .or_else(|| row.nearest_slot(to, SNAP, fits))
        .or_else(|| row.nearest_slot(to, SNAP * 0.7, |other| other != slot))
        .or_else(|| match row.hit(to)? {
            Hit::Part(id) if id != slot.part => {
                loose.part(id)?.slots().map(|(other, _)| other).min_by_key(|&other| !fits(other))
            }
            Hit::Leg(other) if other != slot => Some(other),
            _ => None,
        })
}

/// A line drawn upwards from a free foot is the next spinor's leg.
pub fn continues_chain(slot: Slot, to: Pos2, drawing: &Drawing, row: &RowLayout) -> bool {
    drawing.index(slot).is_some_and(Index::is_spinor) && row.slot(slot).is_some_and(|foot| foot.y - to.y > 12.0)
}

/// The free foot that a piece from the palette would continue.
pub fn foot_under(piece: Piece, at: Pos2, row: &RowLayout, scope: &Scope) -> Option<Slot> {
    let drawing =
        row.row.drawing().filter(|_| piece.part(None, &[], scope).indices.iter().any(|index| index.is_spinor()))?;
    row.nearest_slot(at, 1.6 * SNAP, |slot| {
        drawing.index(slot).is_some_and(Index::is_spinor) && !drawing.is_joined(slot)
    })
}

pub fn drop_piece(piece: Piece, at: Pos2, snap: bool, desk: &mut Desk, row: &RowLayout) {
    desk.draw(|drawing, caret, scope| {
        if let Some(foot) = foot_under(piece, at, row, scope) {
            return drawing.attach(foot, piece, scope);
        }
        let caret = row.caret_at(at).unwrap_or(caret);
        let part = piece.part(None, &drawing.taken(caret.term), scope);
        match row.hit(at) {
            // An operator that is dropped on a part acts on it.
            Some(Hit::Part(operand)) if part.is_operator() => Some(drawing.insert(drawing.before(operand)?, part)),
            _ => place(drawing, caret, part, at + vec2(0.0, 5.0), snap, row, scope),
        }
    });
}

pub fn land(
    grabbed: Id,
    parts: &[Id],
    from: Pos2,
    to: Pos2,
    snap: bool,
    desk: &Desk,
    row: &RowLayout,
) -> Option<Landing> {
    let (before, scope) = (desk.drawing()?, desk.scope());
    let (home, anchor) = (before.before(grabbed)?.term, row.anchor(grabbed)?);
    let carried: Vec<Id> = parts
        .iter()
        .filter_map(|&id| before.part(id))
        .flat_map(Part::inner)
        .flat_map(|term| term.all_terms())
        .map(|term| term.id)
        .collect();
    let term = row.term_at(to, |id| !carried.contains(&id)).unwrap_or(home);
    let origin = row.term(term)?.0;
    let mut landing = Landing {
        drawing: before.clone(),
        by: origin + snapped(anchor + (to - from) - origin, snap) - anchor,
        term,
        joint: None,
        refusal: None,
    };

    let is_free_foot = |slot: Slot| before.index(slot).is_some_and(Index::is_spinor) && !before.is_joined(slot);
    let feet: Vec<(Slot, Pos2)> =
        row.slots().filter(|&(slot, _)| parts.contains(&slot.part) && is_free_foot(slot)).collect();
    let foot_near = |at: Pos2| row.nearest_slot(at, SNAP, |slot| !parts.contains(&slot.part) && is_free_foot(slot));
    let meeting = feet.iter().find_map(|&(own, at)| Some((own, at, foot_near(at + (to - from))?)));
    let is_loose_sigma = parts.len() == 1 && feet.len() == 2 && before.part(grabbed)?.atom() == Some(Atom::Sigma);
    if let Some(foot) = meeting.map(|(.., foot)| foot).or_else(|| foot_near(to)).filter(|_| is_loose_sigma) {
        landing.term = landing.drawing.continue_with(foot, grabbed, scope)?.term;
        landing.joint = Some(foot);
        return Some(landing);
    }
    if let Some((_, at, foot)) = meeting.filter(|&(own, _, foot)| before.may_join(own, foot).is_ok()) {
        landing.by = row.slot(foot)? - at;
    }
    if term == home {
        landing.drawing.shift(home, parts, landing.by, scope);
    } else {
        pin_as_drawn(&mut landing.drawing, scope, |id| id == term);
        landing.drawing.transfer(parts, term);
        landing.drawing.pin(term, |part| {
            Some((row.anchor(part.id)? + landing.by - origin).round().to_pos2()).filter(|_| parts.contains(&part.id))
        });
    }
    if let Some((own, _, foot)) = meeting {
        match landing.drawing.join(own, foot) {
            Ok(()) => landing.joint = Some(foot),
            Err(refusal) => landing.refusal = Some(refusal.to_string()),
        }
    }
    Some(landing)
}
