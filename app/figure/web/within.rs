//! Draws a colour factor within a [`Rim`].

use super::legs::{Legs, TWIST, curve};
use super::places::between_ends;
use super::rim::ColourFactor;
use super::{Graph, Vertex};
use crate::figure::lines::{HAIR, SMALL_ARROW, arrow};
use crate::figure::outline::{JUNCTION, VERTEX, name_origin_towards, vertex};
use crate::figure::path::{Path, Segment};
use crate::figure::pen::Pen;
use crate::figure::pen::{Rim, RimEnd};
use crate::figure::scene::{Form, Handle, Ink, Scene};
use crate::figure::typeset::typeset;
use crate::sheet::{COLUMN, Part, ROW, Slot, Spot};
use egui::{Pos2, Rect, Vec2, vec2};
use susygraph_engine::{Index, Space};

/// The room for the letter of an end.
const LETTER: f32 = 13.0;

/// A δ: straight across, or an arc between two ends of one side.
fn delta_line(from: RimEnd, to: RimEnd) -> Path {
    let are_side_by_side = from.outwards.dot(to.outwards) > -0.1;
    if are_side_by_side {
        curve((from.at, -from.outwards), (to.at, -to.outwards))
    } else {
        Path::through([from.at, to.at])
    }
}

/// The point after this share of its length, and the way that it heads there.
fn along(path: &Path, share: f32) -> (Pos2, Vec2) {
    let points = path.spaced((path.length() / 40.0).max(0.01));
    let at = (share * points.len() as f32) as usize;
    match points.get(at.saturating_sub(1)..at + 2) {
        Some(&[before, own, after]) => (own, (after - before).normalized()),
        Some(_) | None => (Rect::from_points(&path.points()).center(), Vec2::X),
    }
}

fn clearest(graph: &Graph) -> Option<(Legs, Vec<Pos2>)> {
    let drawn = |places: Vec<Pos2>| Some((Legs::clearest(graph, &places)?, places));
    // Of two that are alike but for rounding, the first is taken.
    between_ends(graph).into_iter().filter_map(drawn).min_by_key(|(legs, _)| (legs.cost * 20.0).round() as i32)
}

impl Rim {
    /// How many of these factors need a twisted f here.
    pub(super) fn twists(&self, factors: &[ColourFactor]) -> usize {
        let has_f =
            |factor: &&ColourFactor| factor.vertices.iter().any(|part| Vertex::of(part) == Vertex::Antisymmetric);
        let legs = factors.iter().filter(has_f).filter_map(|factor| clearest(&self.graph(factor)?));
        legs.filter(|(legs, _)| legs.twist.is_some()).count()
    }

    /// `None` if a vertex is joined to itself, or a line runs against its arrow.
    fn graph(&self, factor: &ColourFactor) -> Option<Graph> {
        let spots: Vec<(Spot, Index)> = (factor.vertices.iter().enumerate())
            .flat_map(|(at, part)| part.indices.iter().enumerate().map(move |(slot, &index)| ((at, slot), index)))
            .collect();
        let mut graph = Graph::new(factor.vertices.iter().map(|part| Vertex::of(part)).collect(), Vec::new());
        for (number, &(spot, index)) in spots.iter().enumerate() {
            graph.rim.extend(self.end(index).map(|end| (spot, end)));
            if let Some(&(far, _)) = spots[number + 1..].iter().find(|(_, other)| other.meets(index)) {
                if far.0 == spot.0 || graph.is_fundamental(spot) && far.1 == spot.1 {
                    return None;
                }
                graph.lines.push([spot, far]);
            }
        }
        for delta in &factor.deltas {
            graph.deltas.push(delta_line(self.end(delta.indices[0])?, self.end(delta.indices[1])?));
        }
        Some(graph)
    }

    /// `None` if these parts are no colour factor with the legs of this rim, or cannot be drawn clearly in it.
    pub fn draw(&self, parts: &[Part], pen: Pen) -> Option<Scene> {
        let factor = ColourFactor::of(parts, pen).filter(|own| own.free.len() == self.ends.len())?;
        if factor.free.iter().any(|&index| self.end(index).is_none()) {
            return None;
        }
        let graph = self.graph(&factor)?;
        let mut scene = Pen { rim: None, ..pen }.parts(&factor.scalars);
        let start = if scene.marks.is_empty() { 0.0 } else { scene.bounds.right() + 7.0 };
        let middle = vec2(start + LETTER - self.bounds().left(), JUNCTION.y);

        let drawn = |places: Vec<Pos2>| Some((Legs::clearest(&graph, &places)?, places));
        let automatic = clearest(&graph)?;

        // Places put by hand stay, unless they were chosen for other ends than these.
        let put = |part: &&Part| {
            Some(part.at? + JUNCTION.to_vec2() - middle)
                .filter(|&at| self.bounds().expand2(vec2(0.0, 40.0)).contains(at))
        };
        let by_hand = factor.vertices.iter().map(put).collect::<Option<Vec<Pos2>>>().and_then(drawn);
        let (legs, places) = by_hand.filter(|(own, _)| own.crossings <= automatic.0.crossings).unwrap_or(automatic);

        let mut web = Scene::default();
        for (number, part) in factor.vertices.iter().enumerate() {
            web.place(self.star(part, number, places[number], &graph, &legs, pen), Vec2::ZERO);
        }
        for ([from, _], path) in graph.lines.iter().zip(&legs.curves) {
            let arrow = if graph.is_fundamental(*from) { Some(from.1 == ROW) } else { None };
            line(&mut web, factor.vertices[from.0].indices[from.1].space(), path, arrow, 0.5, pen);
        }
        for (part, path) in factor.deltas.iter().zip(&graph.deltas) {
            web.place(self.delta(part, path, pen)?, Vec2::ZERO);
        }

        if parts.iter().any(|part| !part.indices.is_empty() && pen.marked.contains(&part.id)) {
            scene.add(Form::Fill(Path::rectangle(web.bounds.translate(middle).expand(2.5))), Ink::Wash, 0);
        }
        scene.place(web, middle);
        Some(scene)
    }

    /// A vertex with its free legs.
    fn star(&self, part: &Part, number: usize, place: Pos2, graph: &Graph, legs: &Legs, pen: Pen) -> Scene {
        let mut scene = Scene::default();
        let (directions, back) = (legs.directions[number], legs.twist.filter(|own| own.0 == number).map(|own| own.1));
        let dot = back.map_or(place, |slot| place + TWIST * directions[slot]);
        scene.place(vertex(graph.vertices[number].atom()), dot - JUNCTION);
        let body = scene.bounds;

        // Each of the other two legs sets out the way of the other, and turns into its own where they cross.
        for (own, other) in
            back.into_iter().flat_map(|slot| [((slot + 1) % 3, (slot + 2) % 3), ((slot + 2) % 3, (slot + 1) % 3)])
        {
            let bend = Segment::Curve([
                dot + 9.0 * directions[other],
                place - 9.0 * directions[own],
                place + VERTEX * directions[own],
            ]);
            let path = Path(vec![Segment::Move(dot), bend]);
            scene.add(Form::Stroke { path, width: HAIR }, Ink::Index(part.indices[own].space()), 0);
        }

        for (slot, index) in part.slots() {
            let spot = (number, slot.number);
            let Some(at) = graph.rim.iter().position(|(own, _)| *own == spot) else {
                let grip =
                    if back == Some(slot.number) { dot } else { place } + (VERTEX + 9.0) * directions[slot.number];
                scene.handles.push(Handle::Slot { slot, at: grip, name: Rect::NOTHING });
                continue;
            };
            let arrow = if graph.is_fundamental(spot) { Some(slot.number != COLUMN) } else { None };
            line(&mut scene, index.space(), &legs.to_rim[at], arrow, 0.55, pen);
            letter(&mut scene, slot, graph.rim[at].1);
        }
        as_part(scene, part, place, body)
    }

    fn delta(&self, part: &Part, path: &Path, pen: Pen) -> Option<Scene> {
        let ends = [self.end(part.indices[0])?, self.end(part.indices[1])?];
        let has_arrow = matches!(ends[0].index.space(), Space::Fundamental(_)) && ends[0].is_row != ends[1].is_row;

        // Two slanted lines cross halfway, so their arrows stand nearer the rows, which they point to.
        let is_slanted = (ends[0].at.y - ends[1].at.y).abs() > 1.0 && ends[0].outwards.dot(ends[1].outwards) < -0.1;
        let share = match (is_slanted, ends[0].is_row) {
            (false, _) => 0.5,
            (true, Some(false)) => 0.75,
            (true, Some(true) | None) => 0.25,
        };

        let mut scene = Scene::default();
        line(&mut scene, ends[0].index.space(), path, ends[1].is_row.filter(|_| has_arrow), share, pen);
        for ((slot, _), end) in part.slots().zip(ends) {
            letter(&mut scene, slot, end);
        }
        let (held, _) = along(path, share);
        Some(as_part(scene, part, held, Rect::from_pos(held).expand(3.0)))
    }
}

/// `points_ahead` is `None` for a line with no arrow.
fn line(scene: &mut Scene, space: Space, path: &Path, points_ahead: Option<bool>, share: f32, pen: Pen) {
    scene.line(space, path.clone(), pen.scope, 0);
    if let Some(points_ahead) = points_ahead {
        let (at, ahead) = along(path, share);
        scene.add(arrow(at, if points_ahead { ahead } else { -ahead }, SMALL_ARROW), Ink::Index(space), 0);
    }
}

fn letter(scene: &mut Scene, slot: Slot, end: RimEnd) {
    let label = typeset(&format!(r"\scriptstyle {}", end.index));
    let name = scene.add(Form::Label(name_origin_towards(end.at, end.outwards, &label), label), Ink::Plain, 0);
    scene.handles.push(Handle::Slot { slot, at: end.at, name });
}

fn as_part(mut scene: Scene, part: &Part, place: Pos2, body: Rect) -> Scene {
    for mark in &mut scene.marks {
        mark.part = Some(part.id);
    }
    scene.handles.push(Handle::Part { id: part.id, anchor: place - JUNCTION.to_vec2(), body, whole: scene.bounds });
    scene
}
