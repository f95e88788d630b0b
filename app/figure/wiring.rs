//! Draws the parts of one term, and the lines between them.

use super::arches::{piece_of_arch, raise_generators};
use super::arrange::{WIDEST_WEDGE, arrange, wedge};
use super::diagram::Pen;
use super::lines::{SMALL_ARROW, arrow, cross};
use super::outline::{End, Look, Outline, rises};
use super::path::Path;
use super::route::{Router, Terminal};
use super::scene::{Counted, Form, Handle, Ink, Scene};
use super::web::{Web, webs};
use crate::sheet::{Part, Slot, Spot, port_orders};
use egui::{Pos2, Rect, Vec2, pos2};
use std::collections::HashMap;
use susygraph_engine::{Height, Index};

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
    scene: Scene,
}

impl Pen<'_> {
    /// An index whose other end is not among these parts, or is inside a bracket, carries its name.
    pub fn parts(&self, parts: &[Part]) -> Scene {
        let is_port = |index: Index| index.is_vector() || index.is_internal() && !self.letters;
        let mut spots: HashMap<Index, Vec<Spot>> = HashMap::new();
        for (at, part) in parts.iter().enumerate() {
            for (slot, &index) in part.indices.iter().enumerate().filter(|(_, own)| own.is_spinor() || is_port(**own)) {
                spots.entry(index.at(Height::Upper)).or_default().push((at, slot));
            }
        }
        let mut joints: Vec<[Spot; 2]> = spots.values().filter_map(|ends| ends[..].try_into().ok()).collect();
        joints.sort_unstable();

        let is_free = |index: Index| spots.get(&index.at(Height::Upper)).is_none_or(|ends| ends.len() != 2);
        let outline =
            |(part, ports): (&Part, Vec<usize>)| Outline::new(part, self.inside(part), &ports, is_free, *self);
        let mut outlines: Vec<Outline> =
            parts.iter().zip(port_orders(parts, is_port, self.scope)).map(outline).collect();
        let webs = webs(parts, &mut outlines, &joints);
        let arches = raise_generators(parts, &mut outlines, &joints);
        let places = arrange(parts, &outlines, &webs);
        let wedges = close_wedges(&mut outlines, &places);

        let counted = counts(parts, &joints);
        let mut wiring =
            Wiring { pen: *self, parts, outlines, places, counted, obstacles: Vec::new(), scene: Scene::default() };
        let drawn: Vec<(bool, Rect)> =
            (0..parts.len()).map(|at| (self.marked.contains(&parts[at].id), wiring.draw_part(at))).collect();
        for web in &webs {
            wiring.draw_web(web);
            joints.retain(|[spot, _]| !web.parts.contains(&spot.0));
        }
        joints.retain(|joint| !wedges.contains(joint) && !arches.contains(joint));
        wiring.draw_lines(&joints, &wedges, &arches);

        // Neighbours share one patch, and that of a whole term holds its lines too.
        let mut washes = Scene::default();
        for run in drawn.chunk_by(|one, next| one.0 == next.0).filter(|run| run[0].0) {
            let area = if run.len() == parts.len() {
                wiring.scene.bounds
            } else {
                run.iter().fold(Rect::NOTHING, |all, own| all | own.1)
            };
            washes.add(Form::Fill(Path::rectangle(area.expand(2.5))), Ink::Wash, 0);
        }
        washes.place(wiring.scene, Vec2::ZERO);
        washes
    }
}

impl Wiring<'_> {
    /// With its legs and the stubs of its free ports. Returns its bounds.
    fn draw_part(&mut self, at: usize) -> Rect {
        let (part, offset) = (&self.parts[at], self.places[at].to_vec2());
        let mut own = std::mem::take(&mut self.outlines[at].body);
        let body = own.bounds.translate(offset);
        if self.outlines[at].look == Look::Label {
            self.obstacles.push(body);
        }

        for (number, end) in self.outlines[at].ends.iter().enumerate() {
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
        let whole = own.bounds.translate(offset);
        self.scene.place(own, offset);
        self.scene.handles.push(Handle::Part { id: part.id, anchor: self.places[at], body, whole });
        whole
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
            if let Some(leaves) = self.arrow_leaves(spot) {
                scene.add(
                    arrow(end.root.lerp(end.tip, 0.55), if leaves { along } else { -along }, SMALL_ARROW),
                    ink,
                    counted,
                );
            }
        }
    }

    fn arrow_leaves(&self, (at, slot): Spot) -> Option<bool> {
        if self.parts[at].indices[slot].is_internal() {
            self.pen.scope.arrow_leaves(&self.parts[at].item(), slot)
        } else {
            None
        }
    }

    fn terminal(&self, (at, slot): Spot) -> Terminal {
        let End { index, root, tip, .. } = self.outlines[at].ends[slot];
        let [root, tip] = [root, tip].map(|point| point + self.places[at].to_vec2());
        if index.is_spinor() {
            Terminal { at: tip, heading: tip.x + (tip.x - root.x).signum() * 2.5, clear: tip }
        } else {
            Terminal { at: root, heading: root.lerp(tip, 0.6).x, clear: tip }
        }
    }

    /// The arches, and then the other `joints`: spinor lines below, clear of the wedges, and all others above.
    fn draw_lines(&mut self, joints: &[[Spot; 2]], wedges: &[[Spot; 2]], arches: &[[Spot; 2]]) {
        let x = |spot| self.terminal(spot).at.x;
        let from_left = |&[a, b]: &[Spot; 2]| if x(a) > x(b) { [b, a] } else { [a, b] };
        let mut lines: Vec<[Spot; 2]> = joints.iter().map(from_left).collect();
        lines.sort_by(|a, b| (x(a[1]) - x(a[0])).total_cmp(&(x(b[1]) - x(b[0]))));

        let feet = wedges.iter().map(|&[spot, _]| Rect::from_center_size(self.terminal(spot).at, Vec2::splat(4.0)));
        let mut below = Router::below(&self.obstacles.iter().copied().chain(feet).collect::<Vec<_>>());
        let mut above = Router::above(&self.obstacles);

        for &ends in arches {
            let [from, to] = ends.map(|(at, slot)| {
                let end = &self.outlines[at].ends[slot];
                (end.root + self.places[at].to_vec2(), end.direction.unwrap_or(Vec2::UP))
            });
            let path = piece_of_arch(from, to);
            above.avoid(&path);
            self.draw_curve(ends, path);
        }
        for [left, right] in lines {
            let index = self.parts[left.0].indices[left.1];
            let router = if index.is_spinor() { &mut below } else { &mut above };
            let (path, middle) = router.route(self.terminal(left), self.terminal(right), index.is_internal());
            self.draw_line([left, right], path, middle, Vec2::X);
        }
    }

    fn draw_web(&mut self, web: &Web) {
        let offset = self.places[web.parts.start] - web.places[0];
        self.obstacles.push(web.bounds.translate(offset));
        for (ends, path) in &web.lines {
            self.draw_curve(*ends, path.map(|point| point + offset));
        }
    }

    fn draw_curve(&mut self, ends: [Spot; 2], path: Path) {
        let points = path.points();
        let middle = points.len() / 2;
        let ahead = points[(middle + 1).min(points.len() - 1)] - points[middle.saturating_sub(1)];
        self.draw_line(ends, path, points[middle], ahead.normalized());
    }

    /// With its arrow at `middle`, where the path from the first end to the second heads `ahead`.
    fn draw_line(&mut self, [first, second]: [Spot; 2], path: Path, middle: Pos2, ahead: Vec2) {
        let index = self.parts[first.0].indices[first.1];
        let (ink, counted) = (Ink::Index(index.space()), self.counted[&first]);
        self.scene.line(index.space(), path, self.pen.scope, counted);

        // A spinor's arrow comes down one leg, runs along the curve and goes up the other.
        let (points_ahead, size) = match (index.is_spinor(), self.arrow_leaves(first), self.arrow_leaves(second)) {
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
    let with_legs: Vec<usize> = (0..outlines.len()).filter(|&at| outlines[at].lower_span().is_some()).collect();
    let mut wedges = Vec::new();
    for pair in with_legs.windows(2) {
        let (left, right, apart) = (pair[0], pair[1], places[pair[1]] - places[pair[0]]);
        let is_near = apart.x <= WIDEST_WEDGE && apart.y.abs() <= 20.0;
        let Some((a, b)) = wedge(&outlines[left], &outlines[right]).filter(|_| is_near) else { continue };

        let (near, far) = (outlines[left].ends[a].tip, outlines[right].ends[b].tip + apart);
        let foot = pos2((near.x + far.x) / 2.0, near.y.max(far.y));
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
