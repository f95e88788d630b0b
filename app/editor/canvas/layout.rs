//! Where everything on the canvas is. A row is laid out again only when it, its names or the width change.

use crate::editor::desk::Desk;
use crate::figure::{EM, FOOT, Handle, Ink, LEG_TOP, Page, Pen, Scene};
use crate::message::readable;
use crate::sheet::{Caret, Content, Draft, Drawing, Id, Row, Slot, id_at};
use egui::{Pos2, Rect, Vec2, pos2, vec2};
use std::collections::HashMap;
use std::sync::Arc;
use susygraph_engine::{Error, Limits, Printer, Scope, Statement};

/// Room on the left for a row's number, by which it is dragged.
pub const GUTTER: f32 = 34.0;
const PADDING: f32 = 12.0;
const NOTE_SIZE: f32 = 0.68;

pub struct RowLayout {
    pub row: Arc<Row>,
    scope: Scope,
    /// With this row's names added.
    next_scope: Scope,
    /// In row coordinates: the origin is the row's top left corner.
    pub scene: Scene,
    /// Each with its origin, to be shown at [`RowLayout::NOTE_SIZE`]; the second is the reasons of the faults.
    pub notes: [(Scene, Vec2); 2],
    pub faults: Vec<(Option<Rect>, String)>,
    pub size: Vec2,
    parts: HashMap<Id, (Pos2, Rect, Rect)>,
}

#[derive(Default)]
pub struct Layout {
    /// Each row with the y of its top.
    pub rows: Vec<(f32, RowLayout)>,
    pub size: Vec2,
    width: f32,
}

impl Layout {
    pub fn update(&mut self, desk: &Desk, width: f32) {
        let sheet = desk.sheet();
        let is_current = self.rows.len() == sheet.rows.len()
            && self.rows.iter().zip(&sheet.rows).all(|((_, laid), row)| Arc::ptr_eq(&laid.row, row));
        if is_current && self.width == width {
            return;
        }
        let mut old: HashMap<Id, RowLayout> =
            self.rows.drain(..).filter(|_| self.width == width).map(|(_, laid)| (laid.row.id, laid)).collect();
        let mut scope = Scope::default();
        (self.size, self.width) = (Vec2::ZERO, width);
        for row in &sheet.rows {
            let kept = old.remove(&row.id).filter(|laid| Arc::ptr_eq(&laid.row, row) && laid.scope == scope);
            let laid = kept.unwrap_or_else(|| RowLayout::new(row.clone(), scope, width, &desk.limits));
            let top = self.size.y;
            (scope, self.size) = (laid.next_scope.clone(), vec2(self.size.x.max(laid.size.x), top + laid.size.y));
            self.rows.push((top, laid));
        }
    }

    /// The row at this height, or `None` below the last.
    pub fn row_at(&self, y: f32) -> Option<usize> {
        (y < self.size.y).then(|| self.rows.partition_point(|(top, _)| *top <= y).saturating_sub(1))
    }
}

/// What the pointer is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    /// A foot, or the end of a port.
    End(Slot),
    /// The line of a leg.
    Leg(Slot),
    Part(Id),
    /// The sign and coefficient of this term.
    Coefficient(Id),
}

/// The formula bar shows all of it.
fn abridged(text: &str) -> String {
    const LONGEST: usize = 300;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

fn in_words(fault: &Error) -> String {
    format!("{}; {}", readable(&fault.cause), fault.hint)
}

impl RowLayout {
    pub const NOTE_SIZE: f32 = NOTE_SIZE;

    fn new(row: Arc<Row>, scope: Scope, width: f32, limits: &Limits) -> Self {
        let room = (width - GUTTER - PADDING).max(4.0 * EM);
        let (statement, mut next_scope) = (row.statement(), scope.clone());
        let mut faults = match &statement {
            Some(Statement::Formula(formula)) => scope.faults(formula),
            _ => Vec::new(),
        };
        if let Some(Err(fault)) = statement.map(|statement| next_scope.admit(&statement)) {
            faults.push(fault);
        }
        if let Some(fault) = row.draft().and_then(|draft| draft.fault(&scope, limits)) {
            faults.push(fault);
        }
        let mut equation = Page::new(room).equation(Pen::editing(&scope));
        let mut scene = match &row.content {
            Content::Drawing(drawing) => equation.drawing(drawing),
            Content::Declaration(declaration) => {
                equation.maths(&Printer::new(&scope).statement(&Statement::Declaration(declaration.clone())))
            }
            Content::Draft(Draft { last_drawing: Some(drawing), .. }) => equation.drawing(drawing),
            Content::Draft(Draft { last_drawing: None, .. }) => equation.maths(r"\cdots"),
        }
        .set();
        if row.draft().is_some() {
            scene.handles.clear();
            for mark in &mut scene.marks {
                mark.ink = Ink::Faint;
            }
        }

        let note = |paragraphs: &[String]| {
            let mut page = Page::new(room / NOTE_SIZE);
            paragraphs.iter().for_each(|paragraph| page.text(paragraph, 0.4 * EM));
            page.scene
        };
        let height = |note: &Scene| if note.marks.is_empty() { 0.0 } else { note.bounds.height() * NOTE_SIZE + 6.0 };
        let origin = |note: &Scene, y: f32| vec2(GUTTER, y - note.bounds.top().min(0.0) * NOTE_SIZE);
        let caption = note(std::slice::from_ref(&row.caption));
        // Room for ports above and feet below is kept even while there are none, so that drawing does not move the row.
        let reach = if row.drawing().is_some() {
            scene.bounds | Rect::from_x_y_ranges(0.0..=1.0, -32.0..=FOOT + 4.0)
        } else {
            scene.bounds
        };
        let top = PADDING + height(&caption);
        scene.translate(vec2(GUTTER, top - reach.top()));
        let draft = row.draft().map(|draft| format!("Draft: {}", abridged(&draft.text)));
        let reasons = note(&draft.into_iter().chain(faults.iter().take(3).map(in_words)).collect::<Vec<_>>());
        let bottom = top + reach.height() + 6.0;
        let size = vec2(scene.bounds.right().max(0.0) + PADDING, bottom + height(&reasons) + 4.0);
        let notes = [(origin(&caption, PADDING), caption), (origin(&reasons, bottom), reasons)]
            .map(|(origin, note)| (note, origin));
        let part = |handle: &Handle| {
            if let Handle::Part { id, anchor, body, whole } = *handle {
                Some((id, (anchor, body, whole)))
            } else {
                None
            }
        };
        let mut laid = RowLayout {
            parts: scene.handles.iter().filter_map(part).collect(),
            row,
            scope,
            next_scope,
            scene,
            notes,
            faults: Vec::new(),
            size,
        };
        laid.faults = faults
            .iter()
            .map(|fault| {
                (
                    fault.place.filter(|_| laid.row.drawing().is_some()).and_then(|place| laid.outline(id_at(place))),
                    in_words(fault),
                )
            })
            .collect();
        laid
    }

    pub fn anchor(&self, part: Id) -> Option<Pos2> {
        self.parts.get(&part).map(|&(anchor, ..)| anchor)
    }

    pub fn body(&self, part: Id) -> Option<Rect> {
        self.parts.get(&part).map(|&(_, body, _)| body)
    }

    /// Of a part or a term.
    pub fn outline(&self, id: Id) -> Option<Rect> {
        self.parts.get(&id).map(|&(.., whole)| whole).or_else(|| self.term(id).map(|(.., whole)| whole))
    }

    /// Each term's id, origin, start and outline; inner terms come before those around them.
    fn terms(&self) -> impl Iterator<Item = (Id, Pos2, f32, Rect)> + '_ {
        self.scene.handles.iter().filter_map(|handle| {
            if let Handle::Term { id, origin, start, whole } = *handle {
                Some((id, origin, start, whole))
            } else {
                None
            }
        })
    }

    pub fn term(&self, term: Id) -> Option<(Pos2, f32, Rect)> {
        self.terms().find(|(id, ..)| *id == term).map(|(_, origin, start, whole)| (origin, start, whole))
    }

    pub fn slots(&self) -> impl Iterator<Item = (Slot, Pos2)> + '_ {
        self.scene
            .handles
            .iter()
            .filter_map(|handle| if let Handle::Slot { slot, at } = *handle { Some((slot, at)) } else { None })
    }

    pub fn slot(&self, wanted: Slot) -> Option<Pos2> {
        self.slots().find(|(slot, _)| *slot == wanted).map(|(_, at)| at)
    }

    pub fn nearest_slot(&self, at: Pos2, within: f32, wanted: impl Fn(Slot) -> bool) -> Option<Slot> {
        let near = self
            .slots()
            .map(|(slot, place)| (slot, place.distance(at)))
            .filter(|&(slot, distance)| distance <= within && wanted(slot));
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(slot, _)| slot)
    }

    pub fn hit(&self, at: Pos2) -> Option<Hit> {
        let drawing = self.row.drawing()?;
        let parts =
            || drawing.all_terms().flat_map(|term| &term.parts).filter_map(|part| Some((part, self.body(part.id)?)));
        let on_atom = || {
            parts()
                .filter(|(part, body)| part.atom().is_some() && body.expand(4.0).contains(at))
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
                    body.expand(2.0).contains(at) && !inside.x_range().contains(at.x)
                })
                .last()
        };
        (self.nearest_slot(at, 7.0, |_| true).map(Hit::End))
            .or_else(|| on_atom().map(|(part, _)| Hit::Part(part.id)))
            .or_else(|| on_leg().map(|(slot, _)| Hit::Leg(slot)))
            .or_else(|| on_prefix().map(|(id, ..)| Hit::Coefficient(id)))
            .or_else(|| on_edge().map(|(part, _)| Hit::Part(part.id)))
    }

    /// The innermost term that is at this point, among those that are `wanted`.
    pub fn term_at(&self, at: Pos2, wanted: impl Fn(Id) -> bool) -> Option<Id> {
        self.terms()
            .find(|&(id, origin, _, whole)| {
                wanted(id)
                    && (whole | Rect::from_pos(pos2(whole.left(), origin.y + FOOT)))
                        .expand2(vec2(2.0, 8.0))
                        .contains(at)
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

    /// The point on the baseline where the caret stands.
    pub fn caret_place(&self, drawing: &Drawing, caret: Caret) -> Option<Pos2> {
        let (term, (origin, start, whole)) = (drawing.term(caret.term)?, self.term(caret.term)?);
        let side = |position: Option<usize>| position.and_then(|at| self.parts.get(&term.parts.get(at)?.id));
        Some(match (side(caret.position.checked_sub(1)), side(Some(caret.position))) {
            (Some((anchor, left, _)), Some((_, right, _))) => pos2((left.right() + right.left()) / 2.0, anchor.y),
            (Some((anchor, _, left)), None) => pos2(left.right() + 3.0, anchor.y),
            (None, Some((anchor, _, right))) => pos2(right.left().max(start) - 2.5, anchor.y),
            (None, None) => pos2(if term.is_number { whole.right() + 3.0 } else { start + 6.0 }, origin.y),
        })
    }
}
