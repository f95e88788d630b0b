//! The small vocabulary that every figure is made of.

use super::path::Path;
use super::typeset::Typeset;
use crate::sheet::{Id, Slot};
use egui::{Pos2, Rect, Vec2, vec2};
use std::sync::Arc;
use susygraph_engine::{Index, Space};

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// With round caps and joins.
    Stroke { path: Path, width: f32 },
    /// Dots of this diameter, this far apart.
    Dotted { path: Path, width: f32, spacing: f32 },
    /// Seen whole from its first corner, so that a fan of triangles fills it.
    Fill(Path),
    /// With the left end of its baseline here.
    Label(Pos2, Arc<Typeset>),
}

impl Form {
    /// The outlines of whatever is filled rather than stroked.
    pub fn areas(&self) -> Vec<Path> {
        match self {
            Form::Stroke { .. } | Form::Dotted { .. } => Vec::new(),
            Form::Fill(path) => vec![path.clone()],
            Form::Label(origin, label) => {
                let glyphs = label.set.glyphs.iter().map(|&(glyph, at, size)| {
                    glyph.outline().map(|point| *origin + at.to_vec2() + point.to_vec2() * size)
                });
                glyphs
                    .chain(label.set.rules.iter().map(|rule| Path::rectangle(rule.translate(origin.to_vec2()))))
                    .collect()
            }
        }
    }
}

/// What a mark's colour means. Each output chooses the colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Index(Space),
    /// Behind the part of a term that a step acts on.
    Wash,
    /// The outline of a blank on the canvas.
    Faint,
}

/// What a graph index counts. Hovering one lights the marks that have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    Sigma,
    /// A line of this kind between two σ's.
    BetweenSigmas(Space),
    Loop,
    /// A σ, or a solid line between two.
    Group,
    Theta(Space),
    Derivative,
    SpinorDerivative,
    Line(Space),
    Field,
}

impl Counted {
    pub fn bit(self) -> u16 {
        1 << match self {
            Counted::Sigma => 0,
            Counted::Loop => 1,
            Counted::Group => 2,
            Counted::Derivative => 3,
            Counted::Field => 4,
            Counted::BetweenSigmas(Space::Chiral) => 5,
            Counted::BetweenSigmas(Space::AntiChiral) => 6,
            Counted::BetweenSigmas(Space::Vector) => 7,
            Counted::Line(Space::Chiral) => 8,
            Counted::Line(Space::AntiChiral) => 9,
            Counted::Line(Space::Vector) => 10,
            Counted::Theta(Space::Chiral) => 11,
            Counted::Theta(Space::AntiChiral) => 12,
            Counted::SpinorDerivative => 14,
            // No graph index counts flavour or colour.
            Counted::BetweenSigmas(_) | Counted::Line(_) | Counted::Theta(_) => 13,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub form: Form,
    pub ink: Ink,
    pub bounds: Rect,
    /// The term that it is drawn in.
    pub term: Option<Id>,
    /// The part that it is the label, vertex or leg of.
    pub part: Option<Id>,
    /// The bits of [`Counted`].
    pub counted: u16,
}

/// Where the things of a drawing ended up, for the editor to point at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    /// `body` is the label or vertex alone; `anchor` is the point that the part's place refers to.
    Part { id: Id, anchor: Pos2, body: Rect, whole: Rect },
    /// `name` is around the letter of a free index.
    Slot { slot: Slot, at: Pos2, name: Rect },
    /// `origin` is the zero of its parts' places, and `start` the x at which the parts begin.
    Summand { id: Id, origin: Pos2, start: f32, whole: Rect },
}

/// Where a line that leaves the bracket around a term begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exit {
    pub index: Index,
    pub root: Pos2,
    pub tip: Pos2,
    /// Left or right, if it is level.
    pub direction: Option<Vec2>,
    /// Whether its arrow leaves.
    pub leaves: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub exits: Vec<Exit>,
    pub marks: Vec<Mark>,
    pub handles: Vec<Handle>,
    /// Tight around all ink.
    pub bounds: Rect,
}

impl Default for Scene {
    fn default() -> Self {
        Scene { exits: Vec::new(), marks: Vec::new(), handles: Vec::new(), bounds: Rect::NOTHING }
    }
}

impl Scene {
    pub fn of(label: Arc<Typeset>) -> Scene {
        let mut scene = Scene::default();
        scene.add(Form::Label(Pos2::ZERO, label), Ink::Plain, 0);
        scene
    }

    /// A level line.
    pub fn rule(length: f32, width: f32, ink: Ink) -> Scene {
        let mut scene = Scene::default();
        scene.add(Form::Stroke { path: Path::through([Pos2::ZERO, Pos2::new(length, 0.0)]), width }, ink, 0);
        scene
    }

    /// Returns the mark's bounds.
    pub fn add(&mut self, form: Form, ink: Ink, counted: u16) -> Rect {
        let bounds = match &form {
            Form::Stroke { path, width } | Form::Dotted { path, width, .. } => {
                Rect::from_points(&path.points()).expand(width / 2.0)
            }
            Form::Fill(path) => Rect::from_points(&path.points()),
            Form::Label(at, label) => label.set.ink.translate(at.to_vec2()),
        };
        if bounds.is_finite() {
            self.bounds |= bounds;
            self.marks.push(Mark { form, ink, bounds, term: None, part: None, counted });
        }
        bounds
    }

    pub fn translate(&mut self, by: Vec2) {
        self.bounds = self.bounds.translate(by);
        for mark in &mut self.marks {
            mark.bounds = mark.bounds.translate(by);
            match &mut mark.form {
                Form::Stroke { path, .. } | Form::Dotted { path, .. } | Form::Fill(path) => {
                    *path = path.map(|point| point + by)
                }
                Form::Label(at, _) => *at += by,
            }
        }

        for exit in &mut self.exits {
            (exit.root, exit.tip) = (exit.root + by, exit.tip + by);
        }
        for handle in &mut self.handles {
            match handle {
                Handle::Part { anchor, body, whole, .. } => {
                    (*anchor, *body, *whole) = (*anchor + by, body.translate(by), whole.translate(by))
                }
                Handle::Slot { at, name, .. } => (*at, *name) = (*at + by, name.translate(by)),
                Handle::Summand { origin, start, whole, .. } => {
                    (*origin, *start, *whole) = (*origin + by, *start + by.x, whole.translate(by))
                }
            }
        }
    }

    pub fn place(&mut self, mut other: Scene, by: Vec2) {
        other.translate(by);
        self.bounds |= other.bounds;
        self.marks.append(&mut other.marks);
        self.handles.append(&mut other.handles);
        self.exits.append(&mut other.exits);
    }

    /// Puts `other` on the same baseline, this far to the right of all that is here.
    pub fn append(&mut self, other: Scene, gap: f32) {
        let start = if self.bounds.is_finite() { self.bounds.right() + gap } else { 0.0 };
        let left = if other.bounds.is_finite() { other.bounds.left() } else { 0.0 };
        self.place(other, vec2(start - left, 0.0));
    }

    /// Notes the term of each mark that is in no inner one.
    pub fn belongs_to(&mut self, term: Id) {
        for mark in &mut self.marks {
            mark.term = mark.term.or(Some(term));
        }
    }

    pub fn width(&self) -> f32 {
        self.bounds.width().max(0.0)
    }
}
