//! One part on its own: its label or vertex, and where its legs and ports are.

use super::glyphs::AXIS;
use super::path::{Path, Segment};
use super::scene::{Counted, Form, Ink, Scene};
use super::typeset::{Typeset, typeset};
use super::{EM, FOOT, LEG_TOP, REACH};
use crate::sheet::{Part, Shape};
use egui::{Pos2, Rangef, Rect, Vec2, pos2, vec2};
use std::sync::Arc;
use susygraph_engine::{
    Atom, Coefficient, Component, Height, Index, IndexKind, Item, Printer, Product, Scope, Series, Wrap,
};

pub const LINE: f32 = 1.15;
pub const THIN: f32 = 0.8;
const PORT_PITCH: f32 = 7.5;
const VERTEX: f32 = 2.4;

/// The part's anchor is at the origin.
pub struct Outline {
    pub body: Scene,
    /// In the order of the part's indices.
    pub ends: Vec<End>,
}

/// A leg or a port.
#[derive(Clone)]
pub struct End {
    pub index: Index,
    /// Where its line leaves the body.
    pub root: Pos2,
    /// The foot, or the top of a free port.
    pub tip: Pos2,
    /// The label of a free index.
    pub name: Option<Arc<Typeset>>,
}

impl End {
    /// Where the name's baseline starts.
    pub fn name_origin(&self, name: &Typeset) -> Pos2 {
        let y =
            if self.index.is_spinor() { self.tip.y + 16.0 } else { self.tip.y - 3.5 - name.set.ink.bottom().max(0.0) };
        pos2(self.tip.x - name.set.ink.center().x, y)
    }

    fn span(&self) -> Rangef {
        let half = self.name.as_ref().map_or(1.0, |name| name.set.ink.width() / 2.0);
        Rangef::new((self.tip.x - half).min(self.root.x), (self.tip.x + half).max(self.root.x))
    }
}

/// From a leg's top to its foot. The arrow points left if it is chiral and up if it is upper, which fixes the slant.
fn leg_offset(index: Index) -> Vec2 {
    vec2(if index.height() == index.kind().leading_height() { REACH } else { -REACH }, FOOT - LEG_TOP)
}

impl Outline {
    /// `is_free` tells the indices that carry a name. A bracket's terms are drawn already, in `inner`.
    pub fn new(part: &Part, inner: Scene, is_free: impl Fn(Index) -> bool, scope: &Scope) -> Outline {
        let mut body = match part.shape {
            Shape::Atom(atom) => atom_body(atom, part, scope),
            Shape::Bracket(wrap, _) => bracket_body(wrap, part.power, inner),
        };
        body.translate(vec2(-body.bounds.center().x, 0.0));
        let name = |index: Index| is_free(index).then(|| typeset(&format!(r"\scriptstyle {index}")));
        let mut ends: Vec<End> = part
            .indices
            .iter()
            .map(|&index| End { index, root: Pos2::ZERO, tip: Pos2::ZERO, name: name(index) })
            .collect();
        let widest =
            ends.iter().filter_map(|end| end.name.as_ref()).map(|name| name.set.ink.width() + 4.0).fold(0.0, f32::max);

        let top = if part.is_sigma() { LEG_TOP } else { LEG_TOP.max(body.bounds.bottom() + 2.5) };
        for side in [-1.0, 1.0] {
            let mut legs: Vec<&mut End> =
                ends.iter_mut().filter(|end| end.index.is_spinor() && leg_offset(end.index).x * side > 0.0).collect();
            // Legs that slant the same way fan out, the first on the left.
            let (first, step) = if legs.len() > 1 { (10.0, widest.max(22.0)) } else { (REACH, 0.0) };
            // A σ's legs differ in kind, so they may fan out in the order that lets two such σ's nest.
            if side < 0.0 && !part.is_sigma() {
                legs.reverse();
            }
            for (number, leg) in legs.into_iter().enumerate() {
                (leg.root, leg.tip) = (pos2(0.0, top), pos2(side * (first + step * number as f32), FOOT));
            }
        }

        let mut ports: Vec<&mut End> = ends.iter_mut().filter(|end| !end.index.is_spinor()).collect();
        let middle = (ports.len() as f32 - 1.0) / 2.0;
        for (number, port) in ports.iter_mut().enumerate() {
            let (from_middle, spread) = (number as f32 - middle, widest.max(PORT_PITCH));
            (port.root, port.tip) = match part.atom() {
                Some(Atom::Eta) => (
                    pos2(from_middle * 2.0 * ETA_REACH, -AXIS * EM),
                    pos2(from_middle * 2.0 * ETA_REACH.max(spread / 2.0), -14.0),
                ),
                _ if part.is_sigma() => {
                    (pos2(from_middle * 4.0, LEG_TOP - VERTEX - 3.0), pos2(from_middle * spread.max(10.0), -14.0))
                }
                _ => {
                    let root = pos2(from_middle * PORT_PITCH + 1.0, body.bounds.top() - 4.5);
                    (root, pos2(from_middle * spread + 1.0, (root.y - 8.0).min(-26.0)))
                }
            };
        }
        Outline { body, ends }
    }

    /// How far it reaches sideways at the height of the labels and above.
    pub fn upper_span(&self) -> Rangef {
        self.ends.iter().filter(|end| !end.index.is_spinor()).map(End::span).fold(self.body.bounds.x_range(), union)
    }

    /// The same below the labels, for a part with legs or a tall bracket.
    pub fn lower_span(&self) -> Option<Rangef> {
        let tall = (self.body.bounds.bottom() > LEG_TOP + 4.0).then(|| self.body.bounds.x_range());
        self.ends.iter().filter(|end| end.index.is_spinor()).map(End::span).chain(tall).reduce(union)
    }

    pub fn span(&self) -> Rangef {
        self.lower_span().into_iter().fold(self.upper_span(), union)
    }

    pub fn vertical_span(&self) -> Rangef {
        let reach = |end: &End| Rangef::point(end.tip.y).expand(if end.name.is_some() { 18.0 } else { 0.0 });
        self.ends.iter().map(reach).fold(self.body.bounds.y_range(), union)
    }
}

fn union(a: Rangef, b: Rangef) -> Rangef {
    Rangef::new(a.min.min(b.min), a.max.max(b.max))
}

const ETA_REACH: f32 = 12.0;

pub fn dotted(path: Path) -> Form {
    // A whole number of gaps, a hair short, so that both ends have a dot in every renderer.
    let length = path.length();
    Form::Dotted { spacing: (length / (length / 4.2).round().max(1.0) * 0.998).max(1.0), width: 1.6, path }
}

fn atom_body(atom: Atom, part: &Part, scope: &Scope) -> Scene {
    let mut scene = Scene::default();
    let dotted_leg = part.indices.iter().any(|index| index.kind() == IndexKind::AntiChiral);
    let (vertex, sigma) = (pos2(0.0, LEG_TOP), Counted::Sigma.bit() | Counted::Group.bit());
    let (latex, counted): (String, u16) = match atom {
        Atom::Sigma => {
            scene.add(Form::Fill(Path::circle(vertex, VERTEX)), Ink::Plain, sigma);
            return scene;
        }
        Atom::Generator => {
            scene.add(Form::Stroke { path: Path::circle(vertex, VERTEX + 0.4), width: LINE }, Ink::Plain, sigma);
            return scene;
        }
        Atom::Eta => {
            // Its ports begin where this ends, so its own first and last dots are left to them.
            let (left, right) = (pos2(-ETA_REACH, -AXIS * EM + 4.0), pos2(ETA_REACH, -AXIS * EM + 4.0));
            let cup = Path(vec![
                Segment::Move(left),
                Segment::Curve([left + vec2(2.0, 10.0), right + vec2(-2.0, 10.0), right]),
            ]);
            scene.add(dotted(cup), Ink::Index(IndexKind::Vector), 0);
            return scene;
        }
        Atom::Symbol { name, barred } => {
            // The printer puts a bar rather than a star on whatever has indices.
            let mut item = Item::atom(atom, Vec::new());
            item.power = part.power;
            let latex = match (part.indices.is_empty(), barred) {
                (false, true) => {
                    let mut plain = name;
                    plain.label = None;
                    format!(r"\bar{{{plain}}}{}", name.label.map(|label| format!("_{{{label}}}")).unwrap_or_default())
                }
                _ => Printer::new(scope).term(&Product::new(Coefficient::ONE, vec![item]), true),
            };
            let is_theta = name.letter.character() == 'θ';
            (
                latex,
                if is_theta {
                    Counted::Theta(if barred { IndexKind::AntiChiral } else { IndexKind::Chiral })
                } else {
                    Counted::Field
                }
                .bit(),
            )
        }
        Atom::Epsilon if matches!(part.indices[..], [a, b] if a.height() != b.height()) => (r"\delta".into(), 0),
        Atom::Partial => (r"\partial".into(), Counted::Derivative.bit()),
        Atom::Box => (r"\Box".into(), Counted::Derivative.bit()),
        Atom::Covariant => (if dotted_leg { r"\bar{\mathcal{D}}" } else { r"\mathcal{D}" }.into(), 0),
        Atom::Supercharge => (if dotted_leg { r"\bar Q" } else { "Q" }.into(), 0),
        Atom::Variation(name) => (format!(r"\delta_{{{name}}}"), 0),
        _ => (r"\epsilon".into(), 0),
    };
    let ink = scene.add(Form::Label(Pos2::ZERO, typeset(&latex)), Ink::Plain, counted);
    if matches!(atom, Atom::Symbol { name, .. } if scope.signature(name).is_some_and(|signature| signature.composite)) {
        let frame = ink.expand2(vec2(4.0, 2.5)) | Rect::from_x_y_ranges(ink.x_range(), -19.5..=6.0);
        scene.add(Form::Stroke { path: Path::rectangle(frame), width: THIN }, Ink::Plain, 0);
    }
    scene
}

/// The height of a bracket around this content.
pub fn bracket_span(content: Rect) -> Rangef {
    Rangef::new((content.top() - 1.0).min(-15.5), (content.bottom() + 1.0).max(5.5))
}

/// The left end of a bracket, with the function's name before it.
pub fn opening(wrap: Wrap, span: Rangef) -> Scene {
    let mut scene = match wrap {
        Wrap::Series(series) if series != Series::Sqrt => Scene::of(typeset(&format!(r"\{}", series.spelling()))),
        _ => Scene::default(),
    };
    scene.append(delimiter(wrap, span, -1.0), 2.5);
    scene
}

/// The right end of a bracket, with its dagger, component and power.
pub fn closing(wrap: Wrap, power: i32, span: Rangef) -> Scene {
    let mut scene = delimiter(wrap, span, 1.0);
    let above = match (wrap, power) {
        (Wrap::Series(Series::Sqrt), _) => format!("{power}/2"),
        (Wrap::Conjugate, 1) => r"\dagger".into(),
        (Wrap::Conjugate, _) => format!(r"\dagger {power}"),
        (_, 1) => String::new(),
        _ => power.to_string(),
    };
    let below = match wrap {
        Wrap::Component(Component::D) => "D",
        Wrap::Component(Component::F) => "F",
        Wrap::Component(Component::FBar) => r"\bar F",
        Wrap::Component(Component::Lowest) => "0",
        _ => "",
    };
    let x = scene.bounds.right() + 1.5;
    for (script, y) in [(above.as_str(), span.min + 6.0), (below, span.max + 1.5)] {
        scene.add(Form::Label(pos2(x, y), typeset(&format!(r"\scriptstyle {script}"))), Ink::Plain, 0);
    }
    scene
}

/// `side` is −1 on the left and 1 on the right.
fn delimiter(wrap: Wrap, span: Rangef, side: f32) -> Scene {
    let mut scene = Scene::default();
    let depth = (2.5 + span.span() * 0.07).min(8.0);
    let (top, bottom) = (pos2(0.0, span.min), pos2(0.0, span.max));
    if matches!(wrap, Wrap::Component(_)) {
        let out = vec2(side * depth.min(4.5), 0.0);
        scene.add(
            Form::Stroke { path: Path::through([top, top + out, bottom + out, bottom]), width: 0.9 },
            Ink::Plain,
            0,
        );
    } else {
        // Two curves that meet at the ends swell in the middle, as TeX's do.
        for bulge in [depth * 4.0 / 3.0, depth * 4.0 / 3.0 - 0.8] {
            let pull = vec2(side * bulge, span.span() * 0.24);
            let curve = Segment::Curve([top + pull, bottom + vec2(pull.x, -pull.y), bottom]);
            scene.add(Form::Stroke { path: Path(vec![Segment::Move(top), curve]), width: 0.7 }, Ink::Plain, 0);
        }
    }
    scene
}

fn bracket_body(wrap: Wrap, power: i32, inner: Scene) -> Scene {
    let span = bracket_span(inner.bounds);
    let mut scene = opening(wrap, span);
    scene.append(inner, 2.5);
    scene.append(closing(wrap, power, span), 2.5);
    scene
}

/// Whether the arrow on a leg points from its foot to its top.
pub fn rises(index: Index) -> bool {
    index.height() == Height::Upper
}
