//! Where everything on the canvas is. A row is laid out again only when it, its names or the width change.

use crate::editor::desk::Desk;
use crate::figure::{EM, FOOT, Handle, Ink, LEG_TOP, Page, Pen, Scene};

use crate::sheet::{Caret, Content, Draft, Drawing, Id, Link, Row, Slot, id_at};
use crate::words::abridged;
use egui::{Pos2, Rect, Vec2, pos2, vec2};
use std::collections::HashMap;
use std::sync::Arc;
use susygraph_engine::{Error, Limits, Printer, Relation, Scope, Statement, Warning, plain_text};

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
    /// Each with its origin, to be shown at [`RowLayout::NOTE_SIZE`]; the caption, the reasons of the faults, and the warnings.
    pub notes: [(Scene, Vec2); 3],
    /// In words, for a screen reader.
    pub warnings: Vec<String>,
    pub faults: Vec<(Option<Rect>, String)>,
    pub size: Vec2,
    parts: HashMap<Id, (Pos2, Rect, Rect)>,
    style: Style,
}

/// What the layout of every row depends on.
#[derive(Clone, Copy, Default, PartialEq)]
struct Style {
    width: f32,
    letters: bool,
    limits: Limits,
}

#[derive(Default)]
pub struct Layout {
    /// Each row with the y of its top.
    pub rows: Vec<(f32, RowLayout)>,
    pub size: Vec2,
    style: Style,
}

impl Layout {
    pub fn update(&mut self, desk: &Desk, width: f32) {
        let (sheet, style) = (desk.sheet(), Style { width, letters: desk.letters, limits: desk.limits });
        let is_current = self.rows.len() == sheet.rows.len()
            && self.rows.iter().zip(&sheet.rows).all(|((_, laid), row)| Arc::ptr_eq(&laid.row, row));
        if is_current && self.style == style {
            return;
        }
        let mut old: HashMap<Id, RowLayout> =
            self.rows.drain(..).filter(|_| self.style == style).map(|(_, laid)| (laid.row.id, laid)).collect();
        let mut scope = Scope::default();
        (self.size, self.style) = (Vec2::ZERO, style);
        for row in &sheet.rows {
            let kept = old.remove(&row.id).filter(|laid| Arc::ptr_eq(&laid.row, row) && laid.scope == scope);
            let laid = kept.unwrap_or_else(|| RowLayout::new(row.clone(), scope, style));
            let top = self.size.y;
            (scope, self.size) = (laid.next_scope.clone(), vec2(self.size.x.max(laid.size.x), top + laid.size.y));
            self.rows.push((top, laid));
        }
    }

    /// The row at this height, or `None` below the last.
    pub fn row_at(&self, y: f32) -> Option<usize> {
        if y < self.size.y { Some(self.rows.partition_point(|(top, _)| *top <= y).saturating_sub(1)) } else { None }
    }
}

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

fn in_words(fault: &Error) -> String {
    format!("{}; {}", plain_text(&fault.cause), fault.hint)
}

/// Its faults, and the scope of the row below.
fn check(row: &Row, scope: &Scope, limits: &Limits) -> (Vec<Error>, Scope) {
    let (statement, mut next_scope) = (row.statement(), scope.clone());
    let mut faults = match &statement {
        Some(Statement::Formula(formula)) => scope.faults(formula),
        Some(Statement::Declaration(_)) | None => Vec::new(),
    };
    if let Some(Err(fault)) = statement.map(|statement| next_scope.admit(&statement)) {
        faults.push(fault);
    }
    if let Some(fault) = row.draft().and_then(|draft| draft.fault(scope, limits)) {
        faults.push(fault);
    }
    (faults, next_scope)
}

/// A draft is shown faintly, as what it last was.
fn draw(row: &Row, pen: Pen, room: f32) -> Scene {
    let mut equation = Page::new(room).equation(pen);
    if let Some(link) = &row.link {
        equation.relation(link.relation.latex());
    }
    match &row.content {
        Content::Drawing(drawing) | Content::Draft(Draft { last_drawing: Some(drawing), .. }) => {
            equation.drawing(drawing)
        }
        Content::Declaration(declaration) => {
            equation.words(&Printer::new(pen.scope).statement(&Statement::Declaration(declaration.clone())))
        }
        Content::Draft(Draft { last_drawing: None, .. }) => equation.maths(r"\cdots"),
    };

    let mut scene = equation.set();
    if row.draft().is_some() {
        scene.handles.clear();
        for mark in &mut scene.marks {
            mark.ink = Ink::Faint;
        }
    }
    scene
}

fn note(paragraphs: &[String], room: f32) -> Scene {
    let mut page = Page::new(room / NOTE_SIZE);
    for paragraph in paragraphs {
        page.text(paragraph, 0.4 * EM);
    }
    page.scene
}

/// Each cause with its formulas set, and then its hint as it has to be typed.
fn caution(warnings: &[Warning], room: f32) -> Scene {
    let mut page = Page::new(room / NOTE_SIZE);
    for warning in warnings.iter().take(3) {
        page.prose(&format!("Warning: {}.", warning.cause), 0.4 * EM);
        page.text(&format!("Hint: {}.", warning.hint), 0.25 * EM);
    }
    page.scene
}

impl RowLayout {
    pub const NOTE_SIZE: f32 = NOTE_SIZE;

    fn new(row: Arc<Row>, scope: Scope, style: Style) -> Self {
        let room = (style.width - GUTTER - PADDING).max(4.0 * EM);
        let (faults, next_scope) = check(&row, &scope, &style.limits);
        let mut scene = draw(&row, Pen { letters: style.letters, ..Pen::editing(&scope) }, room);

        let reason = row.link.as_ref().map_or("", |link| &link.reason);
        let caption = note(&[format!("{} {reason}", row.caption)], room);
        // The formula bar shows all of a draft.
        let draft = row.draft().map(|draft| format!("Draft: {}", abridged(&draft.text, 300)));
        let reasons = note(&draft.into_iter().chain(faults.iter().take(3).map(in_words)).collect::<Vec<_>>(), room);

        let statement = row.statement().filter(|_| faults.is_empty());
        let warnings: Vec<Warning> = statement.iter().flat_map(|statement| scope.warnings(statement)).collect();
        let cautions = caution(&warnings, room);

        // Room for ports above and feet below is kept even while there are none, so that drawing does not move the row.
        let kept =
            if row.drawing().is_some() { Rect::from_x_y_ranges(0.0..=1.0, -32.0..=FOOT + 4.0) } else { Rect::NOTHING };
        let reach = scene.bounds | kept;
        let height = |note: &Scene| if note.marks.is_empty() { 0.0 } else { note.bounds.height() * NOTE_SIZE + 6.0 };
        let padding = if row.link.is_some() { 2.0 } else { PADDING };
        let top = padding + height(&caption);
        let bottom = top + reach.height() + 6.0;
        scene.translate(vec2(GUTTER, top - reach.top()));
        let size = vec2(scene.bounds.right().max(0.0) + PADDING, bottom + height(&reasons) + height(&cautions) + 4.0);

        let placed = |note: Scene, y: f32| {
            let origin = vec2(GUTTER, y - note.bounds.top().min(0.0) * NOTE_SIZE);
            (note, origin)
        };
        let notes = [placed(caption, padding), placed(reasons, bottom), placed(cautions, bottom)];
        let warnings = warnings.iter().map(|warning| plain_text(&warning.cause.replace('$', ""))).collect();
        let mut parts = HashMap::new();
        for handle in &scene.handles {
            if let Handle::Part { id, anchor, body, whole } = *handle {
                parts.insert(id, (anchor, body, whole));
            }
        }

        let mut laid =
            RowLayout { parts, row, scope, next_scope, scene, notes, warnings, faults: Vec::new(), size, style };
        for fault in &faults {
            let outline =
                fault.place.filter(|_| laid.row.drawing().is_some()).and_then(|place| laid.outline(id_at(place)));
            laid.faults.push((outline, in_words(fault)));
        }
        laid
    }

    /// The scene of this row with another drawing in it, or of a new row below it.
    pub fn redrawn(&self, drawing: Drawing, is_below: bool) -> Scene {
        let content = Content::Drawing(drawing);
        if is_below {
            return self.below(Row::new(content));
        }
        RowLayout::new(Arc::new(Row { content, ..Row::clone(&self.row) }), self.scope.clone(), self.style).scene
    }

    pub fn as_next_line(&self, drawing: Drawing, relation: Relation) -> Scene {
        self.below(Row { link: Some(Link { relation, reason: String::new() }), ..Row::new(Content::Drawing(drawing)) })
    }

    fn below(&self, row: Row) -> Scene {
        let mut scene = RowLayout::new(Arc::new(row), self.next_scope.clone(), self.style).scene;
        scene.translate(vec2(0.0, self.size.y));
        scene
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
            if let Handle::Summand { id, origin, start, whole } = *handle {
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
            .filter_map(|handle| if let Handle::Slot { slot, at, .. } = *handle { Some((slot, at)) } else { None })
    }

    /// The letters of its free indices.
    pub fn letters(&self) -> impl Iterator<Item = (Slot, Rect)> + '_ {
        self.scene.handles.iter().filter_map(|handle| match *handle {
            Handle::Slot { slot, name, .. } if name.is_finite() => Some((slot, name)),
            Handle::Slot { .. } | Handle::Part { .. } | Handle::Summand { .. } => None,
        })
    }

    pub fn slot(&self, wanted: Slot) -> Option<Pos2> {
        self.slots().find(|(slot, _)| *slot == wanted).map(|(_, at)| at)
    }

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
