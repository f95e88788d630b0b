//! Where everything in one row is: its drawing, its notes and its faults.

use super::table::{self, TableRow};
use crate::figure::{EM, FOOT, Handle, Ink, Page, Pen, Scene};
use crate::sheet::{Caret, Changes, Content, Draft, Drawing, Id, Row, Slot, id_at};
use crate::words::{abridged, with_maths};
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
    pub scope: Scope,
    pub form: Form,
    /// With this row's names added.
    pub next_scope: Scope,
    /// In row coordinates: the origin is the row's top left corner.
    pub scene: Scene,
    /// Each with its origin, to be shown at [`RowLayout::NOTE_SIZE`]; the caption, the reasons of the faults, and the warnings.
    pub notes: [(Scene, Vec2); 3],
    /// In words, for a screen reader.
    pub warnings: Vec<String>,
    pub faults: Vec<(Option<Rect>, String)>,
    pub size: Vec2,
    /// The y of its first line.
    pub baseline: f32,
    parts: HashMap<Id, (Pos2, Rect, Rect)>,
    style: Style,
}

/// What the layout of every row depends on.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Style {
    pub width: f32,
    pub letters: bool,
    pub limits: Limits,
}

/// How a row is shown, which depends on the rows around it.
#[derive(Clone, PartialEq)]
pub enum Form {
    Plain,
    /// A later line of a derivation, and the line that it is compared with.
    Line {
        above: Arc<Row>,
        relation: Relation,
        reason: String,
        folds_unchanged: bool,
    },
    /// A line inside a group of steps, of which only the reason is shown.
    Grouped(String),
    Table(Box<TableRow>),
    /// In a table that is folded.
    Hidden,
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
fn draw(row: &Row, form: &Form, pen: Pen, room: f32) -> Scene {
    let (mut changes, mut relation) = (Changes::default(), row.link.as_ref().map(|link| link.relation));
    if let Form::Line { above, relation: own, folds_unchanged, .. } = form
        && let Some((old, new)) = above.drawing().zip(row.drawing())
    {
        (changes, relation) = (Changes::between(old.last_side(), &new.terms), Some(*own));
        changes.kept.retain(|_| *folds_unchanged);
    }

    let mut equation = Page::new(room).equation(Pen { marked: &changes.parts, room: room - 2.0 * EM, ..pen });
    if let Some(relation) = relation {
        equation.relation(relation.latex());
    }
    match &row.content {
        Content::Drawing(drawing) if drawing.name.is_none() => equation.abridged(&drawing.terms, &changes.kept),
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

/// A draft's fault is about its text, and is given as that is typed. Any other has its formulas set.
fn explanation(row: &Row, faults: &[Error], room: f32) -> Scene {
    if let Some(draft) = row.draft() {
        // The formula bar shows all of a draft.
        let text = format!("Draft: {}", abridged(&draft.text, 300));
        return note(&[text].into_iter().chain(faults.iter().map(in_words)).collect::<Vec<_>>(), room);
    }

    // One mistake can be a fault at several places, which are all outlined.
    let mut sentences: Vec<String> = Vec::new();
    for sentence in faults.iter().map(|fault| with_maths(&format!("{}; {}", fault.cause, fault.hint))) {
        if !sentences.contains(&sentence) {
            sentences.push(sentence);
        }
    }
    let mut page = Page::new(room / NOTE_SIZE);
    for sentence in sentences.iter().take(3) {
        page.prose(sentence, 0.4 * EM);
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

    pub fn new(row: Arc<Row>, scope: Scope, form: Form, style: Style) -> Self {
        let room = (style.width - GUTTER - PADDING).max(4.0 * EM);
        let (faults, next_scope) = check(&row, &scope, &style.limits);
        let (mut scene, reason) = match &form {
            Form::Plain | Form::Line { .. } => {
                let reason = if let Form::Line { reason, .. } = &form { reason } else { "" };
                (draw(&row, &form, Pen { letters: style.letters, ..Pen::editing(&scope) }, room), reason)
            }
            Form::Grouped(reason) => (Scene::default(), reason.as_str()),
            Form::Table(own) => (own.scene(), ""),
            Form::Hidden => (Scene::default(), ""),
        };

        // A table shows its captions between its headings and its cells.
        let is_shown = form != Form::Hidden && !matches!(&form, Form::Table(own) if own.summary.is_some());
        let caption = note(&if is_shown { vec![format!("{} {reason}", row.caption)] } else { Vec::new() }, room);
        let reasons = explanation(&row, if is_shown { &faults } else { &[] }, room);

        let statement = row.statement().filter(|_| faults.is_empty() && is_shown);
        let warnings: Vec<Warning> = statement.iter().flat_map(|statement| scope.warnings(statement)).collect();
        let cautions = caution(&warnings, room);

        let (padding, kept, margin) = spacing(&row, &form, &caption);
        let reach = scene.bounds | Rect::from_x_y_ranges(0.0..=1.0, kept);
        let height = |note: &Scene| if note.marks.is_empty() { 0.0 } else { note.bounds.height() * NOTE_SIZE + 6.0 };
        let top = padding + height(&caption);
        let (baseline, bottom) = (top - reach.top(), top + reach.height() + margin);
        scene.translate(vec2(GUTTER, baseline));
        let end = bottom + height(&reasons) + height(&cautions) + margin * 2.0 / 3.0;
        let size = vec2(
            scene.bounds.right().max(0.0) + PADDING,
            if matches!(form, Form::Grouped(_)) { end.max(22.0) } else { end },
        );

        let placed = |note: Scene, y: f32| {
            let origin = vec2(GUTTER, y - note.bounds.top().min(0.0) * NOTE_SIZE);
            (note, origin)
        };
        let notes = [placed(caption, padding), placed(reasons, bottom), placed(cautions, bottom)];
        let warnings = warnings.iter().map(|warning| plain_text(&warning.cause.replace('$', ""))).collect();
        let parts = places_of_parts(&scene);
        let mut laid = RowLayout {
            parts,
            row,
            scope,
            form,
            baseline,
            next_scope,
            scene,
            notes,
            warnings,
            faults: Vec::new(),
            size,
            style,
        };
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
        RowLayout::new(
            Arc::new(Row { content, ..Row::clone(&self.row) }),
            self.scope.clone(),
            self.form.clone(),
            self.style,
        )
        .scene
    }

    /// How wide its drawing may be.
    pub fn room(&self) -> f32 {
        self.style.width - GUTTER - PADDING
    }

    fn below(&self, row: Row) -> Scene {
        let mut scene = RowLayout::new(Arc::new(row), self.next_scope.clone(), Form::Plain, self.style).scene;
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
    pub(super) fn terms(&self) -> impl Iterator<Item = (Id, Pos2, f32, Rect)> + '_ {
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

    /// The point on the baseline where the caret stands.
    pub fn caret_place(&self, drawing: &Drawing, caret: Caret) -> Option<Pos2> {
        let (term, (origin, start, whole)) = (drawing.term(caret.term)?, self.term(caret.term)?);
        let side = |position: Option<usize>| position.and_then(|at| self.parts.get(&term.parts.get(at)?.id));
        Some(match (side(caret.position.checked_sub(1)), side(Some(caret.position))) {
            (Some((anchor, left, _)), Some((_, right, _))) => pos2((left.right() + right.left()) / 2.0, anchor.y),
            // The last part may be a vertex that rides above the middle of the term.
            (Some((anchor, ..)), None) => pos2(whole.right() + 3.0, anchor.y),
            (None, Some((anchor, _, right))) => pos2(right.left().max(start) - 2.5, anchor.y),
            (None, None) => pos2(if term.is_number { whole.right() + 3.0 } else { start + 6.0 }, origin.y),
        })
    }
}

/// The anchor, the body and the whole of each.
fn places_of_parts(scene: &Scene) -> HashMap<Id, (egui::Pos2, Rect, Rect)> {
    let mut parts = HashMap::new();
    for handle in &scene.handles {
        if let Handle::Part { id, anchor, body, whole } = *handle {
            parts.insert(id, (anchor, body, whole));
        }
    }

    parts
}

/// The padding above, the heights that are kept free, and the margin below.
fn spacing(row: &Row, form: &Form, caption: &Scene) -> (f32, std::ops::RangeInclusive<f32>, f32) {
    // Room for ports above and feet below is kept even while there are none, so that drawing does not move the row.
    match form {
        Form::Plain | Form::Line { .. } => {
            let kept = if row.drawing().is_some() { -32.0..=FOOT + 4.0 } else { 0.0..=0.0 };
            (if row.link.is_some() { 2.0 } else { PADDING }, kept, 6.0)
        }
        Form::Grouped(_) => (5.0, 0.0..=0.0, 0.0),
        Form::Table(own) => {
            let below_heading = if own.heading.is_some() { table::HEADING_HEIGHT } else { 0.0 };
            let is_captioned = !caption.marks.is_empty();
            (
                below_heading + if is_captioned { 9.0 } else { 1.0 },
                if is_captioned { -8.0..=7.0 } else { -12.0..=7.0 },
                0.0,
            )
        }
        Form::Hidden => (0.0, 0.0..=0.0, 0.0),
    }
}
