//! One part on its own: its label or vertex, and where its legs and ports are.

use super::brackets::bracket_body;
use super::glyphs::AXIS;
use super::lines::{LINE, THIN, arrow};
use super::path::{Path, Segment};
use super::pen::Pen;
use super::scene::{Counted, Exit, Form, Ink, Scene};
use super::typeset::{Typeset, typeset};
use super::{EM, FOOT, LEG_TOP, REACH};
use crate::sheet::{Part, Shape};
use egui::{Pos2, Rangef, Rect, Vec2, pos2, vec2};
use std::sync::Arc;
use susygraph_engine::{Atom, Height, Index, Outline as Described, Printer, Space, Wrap};

const PORT_PITCH: f32 = 7.5;
/// Where there are curly lines or a bar, ports need more room.
const WIDE_PITCH: f32 = 10.0;
pub const VERTEX: f32 = 2.4;
/// A free gluon needs several curls, or it reads as a ξ.
const GLUON: f32 = 26.0;
const CUP_REACH: f32 = 12.0;
/// Where the lines of T, f and d meet.
pub const JUNCTION: Pos2 = pos2(0.0, -AXIS * EM);

/// The part's anchor is at the origin.
#[derive(Clone)]
pub struct Outline {
    pub body: Scene,
    pub look: Look,
    /// In the order of the part's indices.
    pub ends: Vec<End>,
}

/// What stands for a part.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// A letter or a bracket, which lines keep clear of.
    Label,
    /// The vertex of σ or σ^{mn}.
    Sigma,
    /// The vertex of T, f or d.
    Junction,
    /// Flavour lines that meet: a diagonal sum.
    Dot,
    /// A piece of line: η, or an internal δ.
    Cup,
}

/// A leg, a port, or an index that is only a letter in the label.
#[derive(Clone)]
pub struct End {
    pub index: Index,
    pub is_drawn: bool,
    /// Where its line leaves the body.
    pub root: Pos2,
    /// The foot, or the top of a free port.
    pub tip: Pos2,
    /// Which way it points, if it is in a web, on a spine or on a level line. Other ports point up, and spinor legs down.
    pub direction: Option<Vec2>,
    /// The label of a free index.
    pub name: Option<Arc<Typeset>>,
    /// Whether the arrow of a fundamental line leaves by it.
    pub leaves: Option<bool>,
    /// Whether it belongs to a part inside this bracket, which has drawn it.
    pub is_inside: bool,
}

/// Where the baseline of a name starts that stands beyond the tip of a line.
pub fn name_origin_towards(tip: Pos2, direction: Vec2, name: &Typeset) -> Pos2 {
    let half = name.set.ink.size() / 2.0;
    tip + direction * (3.5 + direction.abs().dot(half)) - name.set.ink.center().to_vec2()
}

impl End {
    /// Where the name's baseline starts.
    pub fn name_origin(&self, name: &Typeset) -> Pos2 {
        if let Some(direction) = self.direction {
            return name_origin_towards(self.tip, direction, name);
        }
        let y =
            if self.index.is_spinor() { self.tip.y + 16.0 } else { self.tip.y - 3.5 - name.set.ink.bottom().max(0.0) };
        pos2(self.tip.x - name.set.ink.center().x, y)
    }

    /// Where the pointer takes hold of it. That leaves room to take hold of its vertex too.
    pub fn grip(&self) -> Pos2 {
        if self.name.is_some() || self.index.is_spinor() {
            self.tip
        } else if let Some(direction) = self.direction {
            self.root + 9.0 * direction
        } else {
            self.root.lerp(self.tip, 0.5)
        }
    }

    fn span(&self) -> Rangef {
        if let Some(name) = self.name.as_ref().filter(|_| self.direction.is_some()) {
            let ink = name.set.ink.translate(self.name_origin(name).to_vec2());
            return union(ink.x_range(), Rangef::point(self.root.x));
        }
        let half = self.name.as_ref().map_or(1.0, |name| name.set.ink.width() / 2.0);
        Rangef::new((self.tip.x - half).min(self.root.x), (self.tip.x + half).max(self.root.x))
    }
}

impl Look {
    pub fn of(part: &Part, pen: Pen) -> Look {
        let has_lines = |count| !pen.letters && part.indices.len() == count;
        match part.tensor().map(|tensor| (tensor.outline, tensor.is_internal())) {
            Some((Described::Sigma { .. }, _)) => Look::Sigma,
            Some((Described::Line, is_internal)) if !is_internal || has_lines(2) => Look::Cup,
            Some((Described::Line, _)) if !pen.letters && !part.indices.is_empty() => Look::Dot,
            Some((Described::Junction { .. }, _)) if has_lines(3) => Look::Junction,
            Some(_) | None => Look::Label,
        }
    }
}

impl Outline {
    /// `ports` are its slots from left to right, and `is_free` tells the indices that carry a name. A bracket's terms
    /// are drawn already, in `inner`.
    pub fn new(part: &Part, inner: Scene, ports: &[usize], is_free: impl Fn(Index) -> bool, pen: Pen) -> Outline {
        let look = Look::of(part, pen);
        let mut body = match (&part.shape, look) {
            _ if part.is_comma() => Scene::of(typeset(",")),
            (&Shape::Bracket(wrap, _), _) => bracket_body(wrap, part.power, inner),
            (&Shape::Atom(atom), Look::Label) => label(atom, part, pen),
            (&Shape::Atom(atom), Look::Sigma | Look::Junction | Look::Dot) => vertex(atom),
            (Shape::Atom(_), Look::Cup) => cup(part, pen),
        };
        body.translate(vec2(-body.bounds.center().x, 0.0));

        if let Shape::Bracket(wrap, _) = part.shape
            && !body.exits.is_empty()
        {
            return Outline::with_exits(body, wrap);
        }

        let mut ends = Vec::new();
        for (slot, &index) in part.indices.iter().enumerate() {
            let is_drawn = index.is_spinor() || ports.contains(&slot);
            let name = if is_drawn && is_free(index) { Some(typeset(&format!(r"\scriptstyle {index}"))) } else { None };
            let corner = body.bounds.right_bottom();
            let leaves = if index.is_internal() { pen.scope.arrow_leaves(&part.item(), slot) } else { None };
            ends.push(End {
                index,
                is_drawn,
                root: corner,
                tip: corner,
                direction: None,
                name,
                leaves,
                is_inside: false,
            });
        }

        let mut outline = Outline { body, look, ends };
        outline.place_legs();
        let has_bar = part.is_strength(pen.scope) || part.atom() == Some(Atom::LeviCivita);
        outline.place_ports(ports, has_bar);
        if has_bar {
            outline.add_bar(part.atom() != Some(Atom::LeviCivita));
        }
        let is_free_colour = |end: &End| end.index.space().group().is_some() && end.name.is_some();
        if look == Look::Cup && outline.ends.iter().all(is_free_colour) {
            outline.straighten(pen);
        }
        outline
    }

    /// A bracket that lines pass through. A level one is clear of it at its tip.
    fn with_exits(mut body: Scene, wrap: Wrap) -> Outline {
        let sides = body.bounds.x_range().expand(2.0);
        let end = |Exit { index, root, tip, direction, leaves }| {
            let tip =
                direction.map_or(tip, |direction| pos2(if direction.x < 0.0 { sides.min } else { sides.max }, root.y));
            // The conjugate of a column is a row.
            let leaves = leaves.map(|leaves| leaves != (wrap == Wrap::Conjugate));
            End { index, is_drawn: true, root, tip, direction, name: None, leaves, is_inside: true }
        };
        Outline { ends: body.exits.drain(..).map(end).collect(), body, look: Look::Label }
    }

    /// A free δ of colour as one level line.
    fn straighten(&mut self, pen: Pen) {
        for (end, direction) in self.ends.iter_mut().zip([Vec2::LEFT, Vec2::RIGHT]) {
            let place = JUNCTION + direction * 18.0;
            (end.root, end.tip, end.direction, end.is_drawn) = (place, place, Some(direction), false);
        }
        self.body = Scene::default();
        let path = Path::through(self.ends.iter().map(|end| end.root));
        self.body.line(self.ends[0].index.space(), path, pen.scope, 0);
    }

    fn widest_name(&self) -> f32 {
        self.ends.iter().filter_map(|end| end.name.as_ref()).map(|name| name.set.ink.width() + 4.0).fold(0.0, f32::max)
    }

    /// The arrow points left if it is chiral and up if it is upper, so a leg at its leading height slants to the right.
    fn place_legs(&mut self) {
        let is_sigma = self.look == Look::Sigma;
        let top = if is_sigma { LEG_TOP } else { LEG_TOP.max(self.body.bounds.bottom() + 2.5) };
        let widest = self.widest_name();

        for (side, leads) in [(-1.0, false), (1.0, true)] {
            let is_on_side =
                |index: Index| index.is_spinor() && (index.height() == index.space().leading_height()) == leads;
            let mut legs: Vec<&mut End> = self.ends.iter_mut().filter(|end| is_on_side(end.index)).collect();
            // Legs that slant the same way fan out, the first on the left.
            let (first, step) = if legs.len() > 1 { (10.0, widest.max(22.0)) } else { (REACH, 0.0) };
            // A σ's legs differ in kind, so they may fan out in the order that lets two such σ's nest.
            if !leads && !is_sigma {
                legs.reverse();
            }
            for (number, leg) in legs.into_iter().enumerate() {
                leg.root = pos2(0.0, top);
                leg.tip = pos2(side * (first + step * number as f32), FOOT);
            }
        }
    }

    fn place_ports(&mut self, ports: &[usize], has_bar: bool) {
        let is_wide = has_bar || ports.iter().any(|&slot| self.ends[slot].index.is_internal());
        let pitch = if is_wide { WIDE_PITCH } else { PORT_PITCH };
        let spread = self.widest_name().max(pitch);
        let middle = (ports.len() as f32 - 1.0) / 2.0;
        let bar_shift = if has_bar { self.bar_shift(ports) } else { 0.0 };

        for (number, &slot) in ports.iter().enumerate() {
            let shift = if self.ends[slot].index.is_vector() { bar_shift } else { 0.0 };
            let offset = number as f32 - middle + shift;
            let is_free_gluon =
                self.ends[slot].name.is_some() && matches!(self.ends[slot].index.space(), Space::Adjoint(_));
            let (root, tip) = match self.look {
                Look::Cup => (
                    pos2(offset * 2.0 * CUP_REACH, -AXIS * EM),
                    pos2(offset * 2.0 * CUP_REACH.max(spread / 2.0), -14.0),
                ),
                Look::Sigma => (pos2(offset * 4.0, LEG_TOP - VERTEX - 3.0), pos2(offset * spread.max(10.0), -14.0)),
                Look::Junction | Look::Dot => {
                    let top = if is_free_gluon { JUNCTION.y - VERTEX - GLUON } else { -23.0 };
                    (JUNCTION + vec2(offset, -1.0).normalized() * VERTEX, pos2(offset * spread.max(14.0), top))
                }
                Look::Label => {
                    let root = pos2(offset * pitch + 1.0, self.body.bounds.top() - 4.5);
                    let length = match (is_free_gluon, self.ends[slot].index.is_internal()) {
                        (true, _) => GLUON,
                        (false, true) => 14.0,
                        (false, false) => 8.0,
                    };
                    (root, pos2(offset * spread + 1.0, (root.y - length).min(-26.0)))
                }
            };
            (self.ends[slot].root, self.ends[slot].tip) = (root, tip);
        }
    }

    /// For a vertex on a spine, with the slots by which that passes and the third.
    pub fn ride(&mut self, [left, right, third]: [usize; 3], towards: Vec2) {
        let reach = if self.ends[third].name.is_some() { VERTEX + GLUON } else { 18.0 };
        for (slot, direction, length) in [(third, towards, reach), (left, Vec2::LEFT, 8.0), (right, Vec2::RIGHT, 8.0)] {
            let end = &mut self.ends[slot];
            (end.root, end.tip) = (JUNCTION + direction * VERTEX, JUNCTION + direction * length);
            end.direction = Some(direction);
        }
    }

    /// Puts that vertex at this height above its anchor.
    pub fn lift(&mut self, level: f32) {
        let by = vec2(0.0, level - JUNCTION.y);
        self.body.translate(by);
        for end in &mut self.ends {
            (end.root, end.tip) = (end.root + by, end.tip + by);
        }
    }

    /// For a vertex of a web.
    pub fn turn_legs(&mut self, directions: [Vec2; 3], length: f32) {
        for (end, direction) in self.ends.iter_mut().zip(directions) {
            (end.root, end.tip) = (JUNCTION + direction * VERTEX, JUNCTION + direction * length);
            end.direction = Some(direction);
        }
    }

    /// How far the bar backs away, in ports, so that its arrow does not run into a colour line.
    fn bar_shift(&self, ports: &[usize]) -> f32 {
        const ARROW_ROOM: f32 = 0.7;
        let last_vector = self.ends.iter().rposition(|end| end.index.is_vector());
        let Some(head) = ports.iter().position(|&slot| Some(slot) == last_vector) else { return 0.0 };
        let has_colour = |slots: &[usize]| slots.iter().any(|&slot| self.ends[slot].index.is_internal());
        let points_right = ports[..head].iter().any(|&slot| self.ends[slot].index.is_vector());

        if points_right && has_colour(&ports[head..]) {
            -ARROW_ROOM
        } else if !points_right && has_colour(&ports[..head]) {
            ARROW_ROOM
        } else {
            0.0
        }
    }

    /// The bar under antisymmetric ports. On a field strength it points from the first index to the second.
    fn add_bar(&mut self, has_arrow: bool) {
        let roots: Vec<Pos2> = self.ends.iter().filter(|end| end.index.is_vector()).map(|end| end.root).collect();
        let [first, .., last] = roots[..] else { return };
        let along = (last - first).normalized();

        let path = Path::through([first - along * 3.0, last + along * 3.0]);
        self.body.add(Form::Stroke { path, width: 1.7 }, Ink::Plain, 0);
        if has_arrow {
            self.body.add(arrow(last + along * 4.5, along, 0.7), Ink::Plain, 0);
        }
    }

    /// How far it reaches sideways at the height of the labels and above.
    pub fn upper_span(&self) -> Rangef {
        self.ends.iter().filter(|end| !end.index.is_spinor()).map(End::span).fold(self.body.bounds.x_range(), union)
    }

    /// The same below the labels, for a part with legs or a tall bracket.
    pub fn lower_span(&self) -> Option<Rangef> {
        let legs = self.ends.iter().filter(|end| end.index.is_spinor()).map(End::span).reduce(union);
        let is_tall = self.body.bounds.bottom() > LEG_TOP + 4.0;
        if is_tall { Some(legs.into_iter().fold(self.body.bounds.x_range(), union)) } else { legs }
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

/// σ, T and f are filled; σ^{mn} and d are open.
pub fn vertex(atom: Atom) -> Scene {
    let (below, sigma) = (pos2(0.0, LEG_TOP), Counted::Sigma.bit() | Counted::Group.bit());
    let (form, counted) = match atom.tensor().map(|tensor| tensor.outline) {
        Some(Described::Sigma { is_filled: true }) => (Form::Fill(Path::circle(below, VERTEX)), sigma),
        Some(Described::Sigma { is_filled: false }) => {
            (Form::Stroke { path: Path::circle(below, VERTEX + 0.4), width: LINE }, sigma)
        }
        Some(Described::Junction { is_filled: true } | Described::Line) => {
            (Form::Fill(Path::circle(JUNCTION, VERTEX)), 0)
        }
        Some(Described::Junction { is_filled: false }) => {
            (Form::Stroke { path: Path::circle(JUNCTION, VERTEX), width: THIN }, 0)
        }
        Some(Described::Letter) | None => unreachable!("{atom:?} is no vertex"),
    };

    let mut scene = Scene::default();
    scene.add(form, Ink::Plain, counted);
    scene
}

fn cup(part: &Part, pen: Pen) -> Scene {
    let Some(space) = part.indices.first().map(|index| index.space()) else { return label(Atom::Eta, part, pen) };
    // Its ports begin where a dotted cup ends, so its own first and last dots are left to them.
    let y = -AXIS * EM + if space == Space::Vector { 4.0 } else { 0.0 };
    let (left, right) = (pos2(-CUP_REACH, y), pos2(CUP_REACH, y));
    let curve = Segment::Curve([left + vec2(2.0, 10.0), right + vec2(-2.0, 10.0), right]);

    let mut scene = Scene::default();
    scene.line(space, Path(vec![Segment::Move(left), curve]), pen.scope, 0);
    scene
}

/// A superfield or a named row has a frame.
fn label(atom: Atom, part: &Part, pen: Pen) -> Scene {
    let counted = match atom {
        Atom::Symbol { name, barred } if name.letter.character() == 'θ' => {
            Counted::Theta(if barred { Space::AntiChiral } else { Space::Chiral }).bit()
        }
        Atom::Symbol { .. } | Atom::Function(_) => Counted::Field.bit(),
        Atom::Covariant | Atom::SuperNabla if part.indices.iter().any(|index| index.is_spinor()) => {
            Counted::SpinorDerivative.bit()
        }
        Atom::Partial | Atom::Box | Atom::Nabla | Atom::SuperNabla | Atom::KahlerNabla => Counted::Derivative.bit(),
        _ => 0,
    };
    let mut latex = Printer::new(pen.scope).label(&part.item(), pen.letters);
    if matches!(atom, Atom::By { .. }) {
        latex.insert_str(0, r"\textstyle");
    }

    let mut scene = Scene::default();
    let ink = scene.add(Form::Label(Pos2::ZERO, typeset(&latex)), Ink::Plain, counted);
    // Room for the box that reaches over it.
    if matches!(atom, Atom::Covariant | Atom::SuperNabla) {
        scene.bounds = scene.bounds.expand2(Vec2::new(3.0, 0.0));
    }
    if part.is_boxed(pen.scope) {
        let frame = ink.expand2(Vec2::new(4.0, 2.5)) | Rect::from_x_y_ranges(ink.x_range(), -19.5..=6.0);
        scene.add(Form::Stroke { path: Path::rectangle(frame), width: THIN }, Ink::Plain, 0);
    }
    scene
}

/// Whether the arrow on a leg points from its foot to its top.
pub fn rises(index: Index) -> bool {
    index.height() == Height::Upper
}
