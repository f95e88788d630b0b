//! Which way the legs of a web's vertices point, and the curves between them.
//!
//! A fundamental line runs straight through T, whose adjoint leg is at right angles. The legs of f and d are 120° apart.

use super::{Graph, Vertex};
use crate::figure::outline::VERTEX;
use crate::figure::path::{Path, Segment};
use crate::figure::pen::RimEnd;
use crate::sheet::Spot;
use egui::emath::Rot2;
use egui::{Pos2, Rect, Vec2};
use std::f32::consts::{FRAC_PI_2, PI, TAU};

pub const FREE_LEG: f32 = 24.0;
/// How far a twisted f steps back.
pub const TWIST: f32 = 13.0;
/// Half the room that the name of a free leg needs.
const NAME: f32 = 9.0;
/// How near a line may come to a vertex that it does not end on.
const CLEARANCE: f32 = 8.0;

/// With more than this, arches over a row of vertices are easier to follow.
const MOST_CROSSINGS: usize = 1;
/// Where the free legs have to reach a rim, the crossings are what the figure is about.
const MOST_CROSSINGS_IN_A_RIM: usize = 6;

pub struct Legs {
    /// For each vertex, by slot.
    pub directions: Vec<[Vec2; 3]>,
    /// In the order of the lines.
    pub curves: Vec<Path>,
    /// In the order of the rim.
    pub to_rim: Vec<Path>,
    pub bounds: Rect,
    pub crossings: usize,
    /// The one f that is drawn mirrored, if there is one, and the leg along which it steps back to let the others cross.
    pub twist: Option<Spot>,
    /// Lower is clearer.
    pub cost: f32,
}

impl Legs {
    /// `None` if some line must run over a vertex or a name, or if too many cross.
    pub fn clearest(graph: &Graph, places: &[Pos2]) -> Option<Legs> {
        let count = graph.vertices.len();
        let sides: Vec<[[Vec2; 3]; 2]> = (0..count)
            .map(|vertex| [false, true].map(|is_mirrored| directions(graph, places, vertex, is_mirrored)))
            .collect();

        // f is read anticlockwise, so a mirrored f is −f. Two mirrored f's make up for each other. Within a rim the free
        // legs cannot change places, so there an odd one is twisted, which turns it back.
        const TWISTED: f32 = 1.0;
        let is_mirrored = |choice: u32, vertex: usize| choice >> vertex & 1 == 1;
        let chosen = |choice: u32| {
            let flips =
                |&vertex: &usize| graph.vertices[vertex] == Vertex::Antisymmetric && is_mirrored(choice, vertex);
            let flipped: Vec<usize> = (0..count).filter(flips).collect();
            let twist =
                if flipped.len().is_multiple_of(2) { None } else { Some(leg_to_twist(graph, places, &flipped)?) };

            let directions: Vec<[Vec2; 3]> =
                (0..count).map(|vertex| sides[vertex][usize::from(is_mirrored(choice, vertex))]).collect();
            let tie_break = 0.001 * choice.count_ones() as f32;
            let cost = awkwardness(graph, places, &directions) + tie_break + twist.map_or(0.0, |_| TWISTED);
            Some((cost, directions, twist))
        };
        let mut choices: Vec<_> = (0..1 << count).filter_map(chosen).collect();
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));

        // Crossings only add to the cost, so the search ends at the first choice that is too awkward without them.
        let mut best: Option<Legs> = None;
        for (cost, directions, twist) in choices {
            if best.as_ref().is_some_and(|best| best.cost <= cost) {
                break;
            }
            best = best
                .into_iter()
                .chain(Legs::drawn(graph, places, directions, twist, cost))
                .min_by(|a, b| a.cost.total_cmp(&b.cost));
        }
        best
    }

    fn drawn(
        graph: &Graph,
        places: &[Pos2],
        directions: Vec<[Vec2; 3]>,
        twist: Option<Spot>,
        awkwardness: f32,
    ) -> Option<Legs> {
        const CROSSING: f32 = 3.0;
        let out = |(vertex, slot): Spot, length: f32| places[vertex] + directions[vertex][slot] * length;
        let end = |spot: Spot| {
            (out(spot, VERTEX + if twist == Some(spot) { TWIST } else { 0.0 }), directions[spot.0][spot.1])
        };
        let curves: Vec<Path> = graph.lines.iter().map(|&[a, b]| curve(end(a), end(b))).collect();

        // Each stroke with the vertices that it ends on.
        let lines = graph.lines.iter().zip(&curves).map(|([a, b], path)| ([a.0, b.0], path.points()));
        let to_end = |&(leg, far): &(Spot, RimEnd)| {
            let halfway = out(leg, places[leg.0].distance(far.at) / 2.0);
            curve(end(leg), (far.at, (halfway - far.at).normalized()))
        };
        let to_rim: Vec<Path> = graph.rim.iter().map(to_end).collect();
        let stubs = || graph.free_legs().filter(|&leg| graph.rim_end(leg).is_none());

        let mut strokes: Vec<([usize; 2], Vec<Pos2>)> = lines.collect();
        strokes.extend(
            stubs().map(|leg| ([leg.0; 2], [VERTEX, FREE_LEG / 2.0, FREE_LEG].map(|own| out(leg, own)).into())),
        );
        strokes.extend(graph.rim.iter().zip(&to_rim).map(|((leg, _), path)| ([leg.0; 2], path.points())));
        strokes.extend(graph.deltas.iter().map(|path| ([usize::MAX; 2], path.spaced(3.0))));
        let mut names: Vec<Pos2> = stubs().map(|leg| out(leg, FREE_LEG + NAME + 1.0)).collect();
        names.extend(graph.rim.iter().map(|(_, end)| end.at + end.outwards * (NAME + 2.0)));

        if !is_clear(&strokes, places, &names) {
            return None;
        }

        let crossings: usize = pairs(&strokes).map(|(a, b)| crossings(&a.1, &b.1)).sum();
        let is_in_rim = !graph.rim.is_empty() || !graph.deltas.is_empty();
        if crossings > if is_in_rim { MOST_CROSSINGS_IN_A_RIM } else { MOST_CROSSINGS } {
            return None;
        }
        let ink = strokes.iter().map(|(_, points)| Rect::from_points(points).expand(2.5));
        let lettering = names.iter().map(|&name| Rect::from_pos(name).expand(NAME - 2.0));
        let bounds = ink.chain(lettering).fold(Rect::NOTHING, Rect::union);
        Some(Legs {
            directions,
            curves,
            to_rim,
            bounds,
            crossings,
            twist,
            cost: awkwardness + CROSSING * crossings as f32,
        })
    }
}

/// Whether no stroke comes near a vertex that is not its own or a name, and none of those near another.
fn is_clear(strokes: &[([usize; 2], Vec<Pos2>)], places: &[Pos2], names: &[Pos2]) -> bool {
    for (ends, points) in strokes {
        let comes_near = |place: Pos2, room: f32| points.iter().any(|point| point.distance(place) < room);
        let hits_vertex = (0..places.len()).any(|own| !ends.contains(&own) && comes_near(places[own], CLEARANCE));
        if hits_vertex || names.iter().any(|&name| comes_near(name, NAME + 0.5)) {
            return false;
        }
    }
    if pairs(names).any(|(a, b)| a.distance(*b) < 2.0 * NAME) || pairs(places).any(|(a, b)| a.distance(*b) < NAME) {
        return false;
    }

    true
}

/// The leg of one of these vertices along which a twist looks best: the only free or the only inner one, and a long
/// one. `None` outside a rim.
fn leg_to_twist(graph: &Graph, places: &[Pos2], vertices: &[usize]) -> Option<Spot> {
    let merit = |leg: Spot| {
        let is_free = |slot: usize| graph.rim_end((leg.0, slot)).is_some();
        let is_odd_one_out = (0..3).filter(|&slot| is_free(slot) == is_free(leg.1)).count() == 1;
        let far = graph.rim_end(leg).map(|end| end.at).or_else(|| Some(places[graph.far_end(leg)?.0]))?;
        Some((leg, (is_odd_one_out, places[leg.0].distance(far).round() as i32)))
    };
    let legs =
        vertices.iter().flat_map(|&vertex| [2, 1, 0].map(|slot| (vertex, slot))).filter(|_| !graph.rim.is_empty());
    legs.filter_map(merit).max_by_key(|&(_, merit)| merit).map(|(leg, _)| leg)
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, one)| items[..at].iter().map(move |other| (one, other)))
}

/// Towards the other end of its line, or its place on the rim. Any other free leg would point away from the middle of the web.
fn wish(graph: &Graph, places: &[Pos2], spot: Spot) -> Vec2 {
    let middle = places.iter().fold(Vec2::ZERO, |sum, place| sum + place.to_vec2()) / places.len() as f32;
    let way = match graph.far_end(spot) {
        Some((far, _)) => places[far] - places[spot.0],
        None => graph.rim_end(spot).map_or(places[spot.0].to_vec2() - middle, |end| end.at - places[spot.0]),
    };
    if way.length() < 2.0 { Vec2::ZERO } else { way.normalized() }
}

/// The legs of one vertex, turned together as near to their wishes as they come.
fn directions(graph: &Graph, places: &[Pos2], vertex: usize, is_mirrored: bool) -> [Vec2; 3] {
    // Anticlockwise from straight up. As y runs downwards, that lowers the angle.
    let turns = match graph.vertices[vertex] {
        Vertex::Generator => [0.0, FRAC_PI_2, PI + FRAC_PI_2],
        Vertex::Antisymmetric | Vertex::Symmetric => [0.0, TAU / 3.0, 2.0 * TAU / 3.0],
    };
    let upright = turns.map(|turn| Vec2::angled(-FRAC_PI_2 - if is_mirrored { -turn } else { turn }));

    // The first of these sets of legs whose wishes do not cancel decides.
    let (joined, free): (Vec<usize>, Vec<usize>) =
        (0..3).partition(|&slot| graph.far_end((vertex, slot)).is_some() || graph.rim_end((vertex, slot)).is_some());
    let fundamental: Vec<usize> = joined.iter().copied().filter(|&slot| graph.is_fundamental((vertex, slot))).collect();
    let pull = |slots: &[usize]| {
        let turn = |&slot: &usize| Rot2::from_angle(-upright[slot].angle()) * wish(graph, places, (vertex, slot));
        slots.iter().map(turn).fold(Vec2::ZERO, |sum, own| sum + own)
    };
    let deciding = [&fundamental[..], &joined, &free, &joined[..joined.len().min(1)]].map(pull);
    let angle = deciding.into_iter().find(|pull| pull.length() > 0.3).map_or(0.0, Vec2::angle);
    upright.map(|leg| Rot2::from_angle(angle) * leg)
}

/// How far the legs are from their wishes. Among equals, gluons go up from a line, and rows are on the left.
fn awkwardness(graph: &Graph, places: &[Pos2], directions: &[[Vec2; 3]]) -> f32 {
    let mut cost = 0.0;
    for (vertex, legs) in directions.iter().enumerate() {
        for (slot, leg) in legs.iter().enumerate() {
            cost += 1.0 - leg.dot(wish(graph, places, (vertex, slot)));
        }
        if graph.vertices[vertex] == Vertex::Generator {
            cost += 0.05 * (legs[0].y + legs[1].x);
        }
    }
    cost
}

/// From one point to another, leaving each in its direction. Where both agree with an arc of a circle, it is that arc.
pub fn curve((from, leaving): (Pos2, Vec2), (to, entering): (Pos2, Vec2)) -> Path {
    let chord = to - from;
    // At the angle φ to the chord, the handle of an arc is chord / (3 cos²(φ/2)).
    let handle = |direction: Vec2, ahead: Vec2| {
        let half_angle_squared = (1.0 + direction.dot(ahead.normalized())) / 2.0;
        direction * chord.length() / (3.0 * half_angle_squared.max(0.35))
    };
    Path(vec![Segment::Move(from), Segment::Curve([from + handle(leaving, chord), to + handle(entering, -chord), to])])
}

/// How often two polygonal lines cross.
fn crossings(one: &[Pos2], other: &[Pos2]) -> usize {
    let separates = |line: &[Pos2], ends: &[Pos2]| {
        let is_left = |point: Pos2| (line[1] - line[0]).rot90().dot(point - line[0]) > 0.0;
        is_left(ends[0]) != is_left(ends[1])
    };
    let crossed = |a: &[Pos2]| other.windows(2).filter(|b| separates(a, b) && separates(b, a)).count();
    one.windows(2).map(crossed).sum()
}
