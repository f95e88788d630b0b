//! A colour factor that touches no field, laid out in the plane: a trace is a loop, and free legs point outwards.

mod legs;
mod places;
mod rim;
mod within;

use super::outline::{JUNCTION, Look, Outline};
use super::path::Path;
use super::pen::RimEnd;
use super::scene::Scene;
use crate::sheet::{Part, Spot, far_end};
use egui::{Pos2, Rect, Vec2, pos2};
use legs::Legs;
use std::ops::Range;
use susygraph_engine::Atom;

/// Every way to turn the vertices over is tried, and these double with each.
const MOST_VERTICES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Vertex {
    /// T: slot 0 is its adjoint index, 1 its row and 2 its column.
    Generator,
    /// f
    Antisymmetric,
    /// d
    Symmetric,
}

impl Vertex {
    fn of(part: &Part) -> Vertex {
        match part.atom() {
            Some(Atom::Colour) => Vertex::Generator,
            Some(Atom::Structure) => Vertex::Antisymmetric,
            Some(Atom::Anticommutator) => Vertex::Symmetric,
            other => unreachable!("{other:?} is no vertex of colour"),
        }
    }

    fn atom(self) -> Atom {
        match self {
            Vertex::Generator => Atom::Colour,
            Vertex::Antisymmetric => Atom::Structure,
            Vertex::Symmetric => Atom::Anticommutator,
        }
    }
}

/// Vertices and lines, numbered within one web.
struct Graph {
    vertices: Vec<Vertex>,
    lines: Vec<[Spot; 2]>,
    /// Where each free leg ends, if that is fixed, and the δ's that run between such ends.
    rim: Vec<(Spot, RimEnd)>,
    deltas: Vec<Path>,
}

impl Graph {
    fn new(vertices: Vec<Vertex>, lines: Vec<[Spot; 2]>) -> Self {
        Graph { vertices, lines, rim: Vec::new(), deltas: Vec::new() }
    }

    fn rim_end(&self, spot: Spot) -> Option<RimEnd> {
        self.rim.iter().find(|(own, _)| *own == spot).map(|&(_, end)| end)
    }

    fn far_end(&self, spot: Spot) -> Option<Spot> {
        far_end(&self.lines, spot)
    }

    fn free_legs(&self) -> impl Iterator<Item = Spot> {
        let all = (0..self.vertices.len()).flat_map(|vertex| (0..3).map(move |slot| (vertex, slot)));
        all.filter(|&spot| self.far_end(spot).is_none())
    }

    fn is_fundamental(&self, (vertex, slot): Spot) -> bool {
        self.vertices[vertex] == Vertex::Generator && slot > 0
    }
}

/// Neighbouring T's, f's and d's whose lines end on each other or are free.
pub struct Web {
    pub parts: Range<usize>,
    /// The anchors of its parts. The first is at x = 0.
    pub places: Vec<Pos2>,
    /// Around its lines and names.
    pub bounds: Rect,
    /// The slots that each line joins, in the numbering of the term, and its path from the first to the second.
    pub lines: Vec<([Spot; 2], Path)>,
}

/// The webs of a term that can be drawn clearly. Their outlines get their legs turned.
pub fn webs(parts: &[Part], outlines: &mut [Outline], joints: &[[Spot; 2]]) -> Vec<Web> {
    let (mut webs, mut start) = (Vec::new(), 0);
    while start < parts.len() {
        let web = closed_run(start, parts, outlines, joints).and_then(|run| Web::new(run, parts, outlines, joints));
        start = web.as_ref().map_or(start + 1, |web| web.parts.end);
        webs.extend(web);
    }
    webs
}

/// The shortest run of vertices from `start` that no line leaves.
fn closed_run(start: usize, parts: &[Part], outlines: &[Outline], joints: &[[Spot; 2]]) -> Option<Range<usize>> {
    if start > 0 && parts[start - 1].is_operator() {
        return None;
    }
    let vertices = (start..parts.len()).take_while(|&at| outlines[at].look == Look::Junction).take(MOST_VERTICES);
    let is_closed = |run: &Range<usize>| joints.iter().all(|[a, b]| run.contains(&a.0) == run.contains(&b.0));
    // An end with neither a name nor a joint leaves the bracket.
    let is_at_hand =
        |at: usize, slot: usize| outlines[at].ends[slot].name.is_some() || joints.as_flattened().contains(&(at, slot));
    vertices.take_while(|&at| (0..3).all(|slot| is_at_hand(at, slot))).map(|last| start..last + 1).find(is_closed)
}

impl Web {
    fn new(run: Range<usize>, parts: &[Part], outlines: &mut [Outline], joints: &[[Spot; 2]]) -> Option<Web> {
        let own = &parts[run.clone()];
        let inner: Vec<[Spot; 2]> = joints.iter().copied().filter(|[a, _]| run.contains(&a.0)).collect();
        if inner.iter().any(|[a, b]| a.0 == b.0) {
            return None;
        }
        let lines = inner.iter().map(|line| line.map(|(at, slot)| (at - run.start, slot))).collect();
        let graph = Graph::new(own.iter().map(Vertex::of).collect(), lines);

        // Places put by hand stay. If only some vertices have one, all stand in the row as other parts do.
        let by_hand: Vec<Pos2> = own.iter().filter_map(|part| part.at).collect();
        let candidates = if by_hand.is_empty() {
            let places = places::spread(&graph);
            vec![places.iter().map(|place| pos2(place.x, -place.y)).collect(), places]
        } else if by_hand.len() == own.len() {
            vec![by_hand]
        } else {
            return None;
        };
        let drawn = candidates.into_iter().filter_map(|places: Vec<Pos2>| {
            let places: Vec<Pos2> = places.iter().map(|place| *place - places[0].x * Vec2::X).collect();
            Some((Legs::clearest(&graph, &places)?, places))
        });
        let (legs, places) = drawn.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))?;

        for (outline, directions) in outlines[run.clone()].iter_mut().zip(&legs.directions) {
            outline.turn_legs(*directions, legs::FREE_LEG);
        }
        let to_vertex = JUNCTION.to_vec2();
        let paths = legs.curves.iter().map(|path| path.map(|point| point + to_vertex));
        Some(Web {
            parts: run,
            places,
            bounds: legs.bounds.translate(to_vertex),
            lines: inner.into_iter().zip(paths).collect(),
        })
    }

    /// One part that takes the room of the whole web in the row.
    pub fn stand_in(&self, parts: &[Part]) -> (Part, Outline) {
        let first = &parts[self.parts.start];
        let body = Scene { bounds: self.bounds, ..Scene::default() };
        (
            Part { at: first.at.map(|at| pos2(at.x, 0.0)), ..first.clone() },
            Outline { body, look: Look::Label, ends: Vec::new() },
        )
    }
}
