//! Draws the parts of one term, and the lines between them.

mod routes;
mod spines;

use super::arrange::{WIDEST_WEDGE, arrange, wedge};
use super::canopy::{Canopy, Planner};
use super::lines::{SMALL_ARROW, THIN, arrow, cross};
use super::outline::{End, Look, Outline, rises};
use super::passage::says_nothing;
use super::path::Path;
use super::pen::Pen;
use super::route::Terminal;
use super::scene::{Counted, Exit, Form, Handle, Ink, Scene};
use super::web::{Web, webs};
use crate::sheet::{Part, Slot, Spot};
use egui::{Pos2, Rect, Vec2, pos2};
use std::collections::HashMap;
use susygraph_engine::{Atom, Height, Index};

/// The parts of a term in their places.
struct Wiring<'a> {
    pen: Pen<'a>,
    parts: &'a [Part],
    outlines: Vec<Outline>,
    places: Vec<Pos2>,
    /// The bits of [`Counted`] for the line at each joined slot.
    counted: HashMap<Spot, u16>,
    /// What lines keep clear of.
    obstacles: Vec<Rect>,
    /// The lines inside brackets that other lines pass through.
    inner_lines: Vec<Path>,
    /// Around each part, once it is drawn.
    bounds: Vec<Rect>,
    /// The same without its legs and ports.
    bodies: Vec<Rect>,
    scene: Scene,
}

impl Pen<'_> {
    /// An index whose other end no line can reach carries its name.
    pub fn parts(&self, parts: &[Part]) -> Scene {
        if let Some(scene) = self.rim.filter(|_| self.through.is_empty()).and_then(|rim| rim.draw(parts, *self)) {
            return scene;
        }

        let omitted = if self.omits_lines { says_nothing(parts, self.scope) } else { Vec::new() };
        let is_omitted = |index: Index| self.letters || omitted.iter().any(|own| own.meets(index));
        let is_port = |index: Index| index.is_vector() || index.is_internal() && !is_omitted(index);
        let is_line = |index: Index| index.is_spinor() || is_port(index);
        let (parts, insides) = self.insides(parts, is_line);

        let spots = spots_by_index(&parts, is_line);
        let mut joints: Vec<[Spot; 2]> = spots.values().filter_map(|ends| ends[..].try_into().ok()).collect();
        joints.sort_unstable();
        let ends_of = |index: Index| spots.get(&index.at(Height::Upper)).map_or(&[][..], Vec::as_slice);
        let is_free =
            |index: Index| ends_of(index).len() != 2 && !self.through.iter().any(|own| own.index.meets(index));

        let canopy = self.canopy(&parts, &insides, &joints);
        let orders = canopy.port_orders(&parts, self.through, is_port, self.scope);
        let outline =
            |((part, inside), ports): ((&Part, Scene), Vec<usize>)| Outline::new(part, inside, &ports, is_free, *self);
        let mut outlines: Vec<Outline> = parts.iter().zip(insides).zip(orders).map(outline).collect();
        let webs = webs(&parts, &mut outlines, &joints);
        let places = arrange(&parts, &outlines, &webs, &canopy);
        let wedges = close_wedges(&mut outlines, &places);

        let mut wiring = Wiring {
            pen: *self,
            parts: &parts,
            outlines,
            places,
            counted: counts(&parts, &joints),
            obstacles: Vec::new(),
            inner_lines: Vec::new(),
            bounds: vec![Rect::NOTHING; parts.len()],
            bodies: vec![Rect::NOTHING; parts.len()],
            scene: Scene::default(),
        };
        for at in (0..parts.len()).filter(|&at| !canopy.lifts(at)) {
            wiring.draw_part(at);
        }
        wiring.draw_derivative_boxes();
        for web in &webs {
            wiring.draw_web(web);
            joints.retain(|[spot, _]| !web.parts.contains(&spot.0));
        }
        joints.retain(|joint| !wedges.contains(joint) && !joint.iter().any(|&spot| canopy.draws(spot)));
        wiring.draw_lines(&joints, &wedges, &canopy);

        for &spot in self.through.iter().flat_map(|passing| ends_of(passing.index)) {
            let End { index, root, tip, direction, leaves, .. } = wiring.end(spot);
            wiring.scene.exits.push(Exit { index, root, tip, direction: direction.filter(|own| own.x != 0.0), leaves });
        }
        wiring.with_washes()
    }

    fn canopy(&self, parts: &[Part], insides: &[Scene], joints: &[[Spot; 2]]) -> Canopy {
        let looks: Vec<Look> = parts.iter().map(|part| Look::of(part, *self)).collect();
        let exits =
            insides.iter().enumerate().flat_map(|(at, inside)| (0..inside.exits.len()).map(move |slot| (at, slot)));
        let level =
            |(at, slot): Spot| insides[at].exits[slot].direction.map(|_| ((at, slot), insides[at].exits[slot].root.y));
        let sideways: Vec<(Spot, f32)> = exits.filter_map(level).collect();
        Planner { parts, looks: &looks, joints, sideways: &sideways, through: self.through }.canopy()
    }
}

fn spots_by_index(parts: &[Part], is_line: impl Fn(Index) -> bool) -> HashMap<Index, Vec<Spot>> {
    let mut spots: HashMap<Index, Vec<Spot>> = HashMap::new();
    for (at, part) in parts.iter().enumerate() {
        for (slot, &index) in part.indices.iter().enumerate().filter(|(_, own)| is_line(**own)) {
            spots.entry(index.at(Height::Upper)).or_default().push((at, slot));
        }
    }
    spots
}

impl Wiring<'_> {
    /// Behind the marked parts. Neighbours share one patch, and that of a whole term holds its lines too.
    fn with_washes(self) -> Scene {
        let drawn: Vec<(bool, Rect)> =
            self.parts.iter().map(|part| self.pen.marked.contains(&part.id)).zip(self.bounds).collect();
        let mut washes = Scene::default();
        for run in drawn.chunk_by(|one, next| one.0 == next.0).filter(|run| run[0].0) {
            let area = if run.len() == drawn.len() {
                self.scene.bounds
            } else {
                run.iter().fold(Rect::NOTHING, |all, own| all | own.1)
            };
            washes.add(Form::Fill(Path::rectangle(area.expand(2.5))), Ink::Wash, 0);
        }
        washes.place(self.scene, Vec2::ZERO);
        washes
    }

    /// With its legs and the stubs of its free ports.
    fn draw_part(&mut self, at: usize) {
        let (part, offset) = (&self.parts[at], self.places[at].to_vec2());
        let mut own = std::mem::take(&mut self.outlines[at].body);
        let body = own.bounds.translate(offset);
        self.bodies[at] = body;
        if self.outlines[at].ends.iter().any(|end| end.is_inside) {
            self.note_contents(at, &own);
        } else if self.outlines[at].look == Look::Label {
            self.obstacles.push(body);
        }

        for (number, end) in self.outlines[at].ends.iter().enumerate().filter(|(_, end)| !end.is_inside) {
            self.draw_end(&mut own, end, (at, number));
            let mut name = Rect::NOTHING;
            if let Some(label) = &end.name {
                name = own.add(Form::Label(end.name_origin(label), label.clone()), Ink::Plain, 0);
                self.obstacles.push(name.translate(offset));
            }

            own.handles.push(Handle::Slot { slot: Slot { part: part.id, number }, at: end.grip(), name });
        }

        for mark in &mut own.marks {
            mark.part = mark.part.or(Some(part.id));
        }
        self.bounds[at] = own.bounds.translate(offset);
        self.scene.place(own, offset);
        self.scene.handles.push(Handle::Part { id: part.id, anchor: self.places[at], body, whole: self.bounds[at] });
    }

    /// The box of a superfield reaches over the 𝒟's that act on it, so that their legs are legs of the box.
    fn draw_derivative_boxes(&mut self) {
        let mut start = 0;
        for (at, part) in self.parts.iter().enumerate().filter(|(_, part)| !part.is_operator()) {
            let operators = std::mem::replace(&mut start, at + 1)..at;
            let is_spinor_derivative =
                |&own: &usize| matches!(self.parts[own].atom(), Some(Atom::Covariant | Atom::SuperNabla));
            let Some(first) = operators.clone().find(is_spinor_derivative).filter(|_| part.is_boxed(self.pen.scope))
            else {
                continue;
            };

            // One that was dragged away stands alone.
            let is_in_line = (first..at)
                .all(|own| self.places[own].y == self.places[at].y && self.places[own].x < self.places[own + 1].x);
            if is_in_line {
                let (own, left) = (self.bodies[at].shrink(THIN / 2.0), self.bodies[first].left());
                let corners = [own.left_top(), pos2(left, own.top()), pos2(left, own.bottom()), own.left_bottom()];
                self.scene.add(Form::Stroke { path: Path::through(corners), width: THIN }, Ink::Plain, 0);
            }
        }
    }

    /// A line that enters a bracket keeps clear of each thing in it, but for the vertex or the bar that it starts on.
    fn note_contents(&mut self, at: usize, body: &Scene) {
        let offset = self.places[at].to_vec2();
        let holds_an_end =
            |bounds: Rect| self.outlines[at].ends.iter().any(|end| bounds.expand(3.0).contains(end.root));
        for mark in &body.marks {
            match (&mark.form, mark.ink) {
                (Form::Stroke { path, .. } | Form::Dotted { path, .. }, Ink::Index(space)) if !space.is_spinor() => {
                    self.inner_lines.push(path.map(|point| point + offset));
                }
                (_, Ink::Plain) if !holds_an_end(mark.bounds) => self.obstacles.push(mark.bounds.translate(offset)),
                _ => {}
            }
        }
    }

    fn draw_end(&self, scene: &mut Scene, end: &End, spot: Spot) {
        let (space, counted) = (end.index.space(), self.counted.get(&spot).copied().unwrap_or(0));
        let (ink, along) = (Ink::Index(space), (end.tip - end.root).normalized());
        if end.index.is_spinor() {
            let root = end.root + along * if self.outlines[spot.0].look == Look::Sigma { 2.6 } else { 0.0 };
            scene.line(space, Path::through([root, end.tip]), self.pen.scope, counted);
            scene.add(
                arrow(end.root.lerp(end.tip, 0.52), if rises(end.index) { -along } else { along }, 1.0),
                ink,
                counted,
            );
        } else if end.is_drawn && end.name.is_some() {
            scene.line(space, Path::through([end.root, end.tip]), self.pen.scope, counted);
            if let Some(leaves) = end.leaves {
                scene.add(
                    arrow(end.root.lerp(end.tip, 0.55), if leaves { along } else { -along }, SMALL_ARROW),
                    ink,
                    counted,
                );
            }
        }
    }

    /// In its place in the term.
    fn end(&self, (at, slot): Spot) -> End {
        let (end, offset) = (&self.outlines[at].ends[slot], self.places[at].to_vec2());
        End { root: end.root + offset, tip: end.tip + offset, ..end.clone() }
    }

    fn terminal(&self, spot: Spot) -> Terminal {
        let End { index, root, tip, direction, .. } = self.end(spot);
        match direction {
            _ if index.is_spinor() => {
                Terminal { at: tip, heading: tip.x + (tip.x - root.x).signum() * 2.5, clear: tip }
            }
            Some(direction) if direction.y == 0.0 => {
                Terminal { at: tip, heading: tip.x + 9.0 * direction.x, clear: tip + 4.0 * direction }
            }
            Some(_) | None => Terminal { at: root, heading: root.lerp(tip, 0.6).x, clear: tip },
        }
    }

    fn draw_web(&mut self, web: &Web) {
        let offset = self.places[web.parts.start] - web.places[0];
        self.obstacles.push(web.bounds.translate(offset));
        for (ends, path) in &web.lines {
            self.draw_curve(*ends, path.map(|point| point + offset));
        }
    }

    /// With its arrow halfway.
    fn draw_curve(&mut self, ends: [Spot; 2], path: Path) {
        let points = path.spaced(1.0);
        let (Some(last), middle) = (points.len().checked_sub(1), points.len() / 2) else { return };
        let ahead = points[(middle + 2).min(last)] - points[middle.saturating_sub(2)];
        self.draw_line(ends, path, points[middle], ahead.normalized());
    }

    /// With its arrow at `middle`, where the path from the first end to the second heads `ahead`.
    fn draw_line(&mut self, [first, second]: [Spot; 2], path: Path, middle: Pos2, ahead: Vec2) {
        let index = self.parts[first.0].indices[first.1];
        let (ink, counted) = (Ink::Index(index.space()), self.counted[&first]);
        self.scene.line(index.space(), path, self.pen.scope, counted);

        // A spinor's arrow comes down one leg, runs along the curve and goes up the other.
        let (points_ahead, size) = match (index.is_spinor(), self.end(first).leaves, self.end(second).leaves) {
            (true, ..) => (!rises(index), 1.0),
            (false, Some(leaves), far) if far != Some(leaves) => (leaves, SMALL_ARROW),
            (false, None, Some(leaves)) => (!leaves, SMALL_ARROW),
            (false, Some(_), _) => {
                // Both arrows leave, or both arrive: a transpose.
                for stroke in cross(middle) {
                    self.scene.add(stroke, ink, counted);
                }
                return;
            }
            (false, None, None) => return,
        };
        self.scene.add(arrow(middle, if points_ahead { ahead } else { -ahead }, size), ink, counted);
    }
}

/// Makes the feet of neighbouring parts meet, and returns the joints that are wedges now.
fn close_wedges(outlines: &mut [Outline], places: &[Pos2]) -> Vec<[Spot; 2]> {
    /// How far a leg stretches to a foot inside a bracket.
    const STRETCH: f32 = 10.0;
    let with_legs: Vec<usize> = (0..outlines.len()).filter(|&at| outlines[at].lower_span().is_some()).collect();
    let mut wedges = Vec::new();
    for &[left, right] in with_legs.array_windows() {
        let apart = places[right] - places[left];
        let Some((a, b)) = wedge(&outlines[left], &outlines[right]).filter(|_| apart.y.abs() <= 20.0) else { continue };

        // A leg inside a bracket is drawn already, so the other comes to it.
        let (near, far) = (outlines[left].ends[a].tip, outlines[right].ends[b].tip + apart);
        let foot = match (outlines[left].ends[a].is_inside, outlines[right].ends[b].is_inside) {
            (false, false) if apart.x <= WIDEST_WEDGE => pos2((near.x + far.x) / 2.0, near.y.max(far.y)),
            (true, false) if far.x - near.x <= STRETCH => near,
            (false, true) if far.x - near.x <= STRETCH => far,
            _ => continue,
        };
        outlines[left].ends[a].tip = foot;
        outlines[right].ends[b].tip = foot - apart;
        wedges.push([(left, a), (right, b)]);
    }
    wedges
}

/// Which graph indices count the line at each joined slot.
fn counts(parts: &[Part], joints: &[[Spot; 2]]) -> HashMap<Spot, u16> {
    let partner: HashMap<Spot, Spot> = joints.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).collect();
    let onward = |spot: &Spot| {
        let &(at, entry) = partner.get(spot).filter(|(at, _)| parts[*at].is_sigma())?;
        Some((at, (0..parts[at].indices.len()).find(|&slot| slot != entry && parts[at].indices[slot].is_spinor())?))
    };
    let in_loop =
        |start: Spot| std::iter::successors(onward(&start), onward).take(parts.len()).any(|spot| spot == start);

    let mut counted = HashMap::new();
    for &[a, b] in joints {
        let index = parts[a.0].indices[a.1];
        let mut bits = Counted::Line(index.space()).bit();
        if parts[a.0].is_sigma() && parts[b.0].is_sigma() {
            bits |= Counted::BetweenSigmas(index.space()).bit();
            if index.is_spinor() {
                bits |= Counted::Group.bit() | if in_loop(a) { Counted::Loop.bit() } else { 0 };
            }
        }
        counted.extend([(a, bits), (b, bits)]);
    }
    counted
}
