//! Where the vertices of a web stand: as far apart in the plane as they are along its lines.

use super::Graph;
use crate::sheet::{COLUMN, ROW, Spot};
use egui::emath::Rot2;
use egui::{Pos2, Rect, Vec2};
use std::f32::consts::{PI, TAU};

/// The length of a line between two vertices.
const STEP: f32 = 36.0;

const STARTS: usize = 4;
const ROUNDS: usize = 200;

/// How far apart two points should be, in steps, and how much that matters.
#[derive(Clone, Copy)]
struct Spring {
    length: f32,
    stiffness: f32,
}

/// The points are the vertices, and then the ends of the free legs.
pub fn spread(graph: &Graph) -> Vec<Pos2> {
    let (count, free): (usize, Vec<Spot>) = (graph.vertices.len(), graph.free_legs().collect());
    let mut links: Vec<(Spot, usize)> = graph.lines.iter().flat_map(|&[a, b]| [(a, b.0), (b, a.0)]).collect();
    links.extend(free.iter().enumerate().map(|(number, &leg)| (leg, count + number)));

    // Two lines between the same vertices need room to part, or to cross.
    let is_doubled = |leg: Spot, to: usize| links.iter().filter(|own| (own.0.0, own.1) == (leg.0, to)).count() > 1;
    let length = |&(leg, to): &(Spot, usize)| (leg.0, to, if is_doubled(leg, to) { 1.7 } else { 1.0 });
    let any_way = steps_between(count + free.len(), links.iter().map(length));
    let fundamental = links.iter().filter(|(leg, _)| graph.is_fundamental(*leg));
    let along = steps_between(count + free.len(), fundamental.map(|&(leg, to)| (leg.0, to, 1.0)));

    let springs = springs(&any_way, &along, count);
    let relaxed = (0..STARTS).map(|start| relaxed(&springs, start));
    let points = relaxed.min_by(|a, b| strain(&springs, a).total_cmp(&strain(&springs, b))).unwrap_or_default();

    // The first open fundamental line runs from left to right. If there is none, the first two vertices are level.
    let ends = (count..points.len()).flat_map(|start| (start + 1..points.len()).map(move |end| (start, end)));
    let open_lines: Vec<(usize, usize)> = ends.filter(|&(start, end)| along[start][end].is_finite()).collect();
    let (left, right) = match open_lines.first() {
        Some(&(start, end)) if free[start - count].1 == COLUMN => (end, start),
        Some(&ends) => ends,
        None => (0, 1.min(count - 1)),
    };
    let turn = Rot2::from_angle(-(points[right] - points[left]).angle());
    let mut places: Vec<Pos2> = points.iter().map(|&point| (turn * point * STEP).to_pos2()).collect();

    // What is nearly level or upright is made so.
    for (start, end) in open_lines {
        let is_nearly_level = (places[end] - places[start]).normalized().y.abs() < 0.4;
        let on_line: Vec<usize> = (0..count).filter(|&vertex| along[start][vertex].is_finite()).collect();
        let height = on_line.iter().map(|&vertex| places[vertex].y).sum::<f32>() / on_line.len() as f32;
        if is_nearly_level {
            on_line.into_iter().for_each(|vertex| places[vertex].y = height);
        }
    }

    places.truncate(count);
    for &[(above, _), (below, _)] in &graph.lines {
        let is_nearly_upright = (places[above].x - places[below].x).abs() < 4.0;
        if is_nearly_upright {
            places[below].x = places[above].x;
        }
    }
    let middle = Rect::from_points(&places).center().to_vec2();
    places.into_iter().map(|place| (place - middle).round()).collect()
}

/// The shortest way between every two points, over links with these ends and lengths.
fn steps_between(count: usize, links: impl Iterator<Item = (usize, usize, f32)>) -> Vec<Vec<f32>> {
    let mut steps = vec![vec![f32::INFINITY; count]; count];
    for (from, to, length) in links {
        (steps[from][to], steps[to][from]) = (length, length);
    }
    for via in 0..count {
        steps[via][via] = 0.0;
        for from in 0..count {
            for to in 0..count {
                steps[from][to] = steps[from][to].min(steps[from][via] + steps[via][to]);
            }
        }
    }
    steps
}

/// `along` has the distances on fundamental lines alone. The points after the `vertices` are free ends.
fn springs(any_way: &[Vec<f32>], along: &[Vec<f32>], vertices: usize) -> Vec<Vec<Spring>> {
    const UNCONNECTED: f32 = 3.0;
    const ALONG_A_LINE: f32 = 400.0;
    let count = any_way.len();

    let spring = |from: usize, to: usize| {
        if along[from][to].is_infinite() {
            let length = if any_way[from][to].is_finite() { any_way[from][to] } else { UNCONNECTED };
            return Spring { length, stiffness: length.powi(-2) };
        }

        // A fundamental line keeps its shape: it is straight if it has an end, and a circle if it has none.
        let on_line: Vec<usize> = (0..count).filter(|&point| along[from][point].is_finite()).collect();
        let is_open = on_line.iter().any(|&point| point >= vertices);
        let around = on_line.len() as f32;
        let radius = (around / TAU).max(0.55);
        let length = if is_open { along[from][to] } else { 2.0 * radius * (PI * along[from][to] / around).sin() };
        Spring { length, stiffness: ALONG_A_LINE }
    };
    (0..count).map(|from| (0..count).map(|to| spring(from, to)).collect()).collect()
}

/// Each point in turn moves to where its springs want it. The same start always gives the same points.
fn relaxed(springs: &[Vec<Spring>], start: usize) -> Vec<Vec2> {
    let turn = 0.7 + 0.85 * start as f32;
    let mut points: Vec<Vec2> = (0..springs.len()).map(|point| Vec2::angled(turn * point as f32)).collect();
    for round in 0..ROUNDS {
        // Lines are limp at first, so that they can find their way round each other.
        let stiffest = 1.03f32.powi(round as i32);
        for (point, own) in springs.iter().enumerate() {
            let (mut wanted, mut total) = (Vec2::ZERO, 0.0);
            for (other, spring) in own.iter().enumerate().filter(|(other, _)| *other != point) {
                let stiffness = spring.stiffness.min(stiffest);
                wanted += stiffness * (points[other] + spring.length * (points[point] - points[other]).normalized());
                total += stiffness;
            }
            points[point] = wanted / total;
        }
    }
    points
}

fn strain(springs: &[Vec<Spring>], points: &[Vec2]) -> f32 {
    let pairs = (0..points.len()).flat_map(|from| (0..from).map(move |to| (from, to)));
    let energy = |(from, to): (usize, usize)| {
        let spring = springs[from][to];
        spring.stiffness * ((points[from] - points[to]).length() - spring.length).powi(2)
    };
    pairs.map(energy).sum()
}

/// Ways to place the vertices of a web whose free legs end on a rim.
pub fn between_ends(graph: &Graph) -> Vec<Vec<Pos2>> {
    let mut ways = Vec::new();
    for skew in [0.0, -0.4] {
        let fixed = on_open_lines(graph, skew);
        let starts = if fixed.contains(&None) { 8 } else { 1 };
        for start in 0..starts {
            ways.push(drawn_to_ends(graph, &fixed, start));
        }
    }
    ways.dedup();
    ways
}

/// An open fundamental line is straight, with its vertices at equal distances. `skew` moves them to the left of
/// where two lines cross.
fn on_open_lines(graph: &Graph, skew: f32) -> Vec<Option<Pos2>> {
    let mut places = vec![None; graph.vertices.len()];
    for &((first, _), start) in graph.rim.iter().filter(|&&(leg, _)| graph.is_fundamental(leg) && leg.1 == ROW) {
        let next = |&vertex: &usize| graph.far_end((vertex, COLUMN)).map(|(far, _)| far);
        let line: Vec<usize> = std::iter::successors(Some(first), next).take(places.len()).collect();
        let Some(end) = line.last().and_then(|&last| graph.rim_end((last, COLUMN))) else { continue };
        for (number, &vertex) in line.iter().enumerate() {
            places[vertex] = Some(start.at.lerp(end.at, (number as f32 + 0.8 + skew) / (line.len() as f32 + 0.6)));
        }
    }
    places
}

/// Free legs pull their vertices towards the rim, while inner lines keep their length and vertices their distance.
fn drawn_to_ends(graph: &Graph, fixed: &[Option<Pos2>], start: usize) -> Vec<Pos2> {
    const INNER: f32 = 6.0;
    const APART: f32 = 32.0;
    let (count, turn) = (fixed.len() as f32, if start < 4 { TAU } else { -TAU });
    let first_place = |(vertex, place): (usize, &Option<Pos2>)| {
        let angle = PI + start as f32 * PI / 2.0 + turn * vertex as f32 / count;
        place.unwrap_or((Vec2::angled(angle) * APART / 2.0).to_pos2())
    };
    let mut places: Vec<Pos2> = fixed.iter().enumerate().map(first_place).collect();

    // All move at once, so that a symmetric start stays symmetric.
    for _ in 0..60 {
        let wanted = |vertex: usize| {
            let ends = graph.rim.iter().filter(|(leg, _)| leg.0 == vertex);
            let mut pulls: Vec<(Pos2, f32)> = ends.map(|(_, end)| (end.at, 1.0)).collect();
            for other in (0..places.len()).filter(|&other| other != vertex) {
                let lines =
                    (0..3).filter(|&slot| graph.far_end((vertex, slot)).is_some_and(|far| far.0 == other)).count();
                let away = places[vertex] - places[other];
                if lines > 0 || away.length() < APART {
                    pulls
                        .push((places[other] + away.normalized() * if lines > 1 { 1.2 * APART } else { APART }, INNER));
                }
            }
            let total: f32 = pulls.iter().map(|(_, strength)| strength).sum();
            let way = pulls.iter().fold(Vec2::ZERO, |sum, &(to, strength)| sum + (to - places[vertex]) * strength);
            places[vertex] + way / (2.0 * total)
        };
        places = (0..places.len()).map(|vertex| fixed[vertex].unwrap_or_else(|| wanted(vertex))).collect();
    }
    places.into_iter().map(|place| (place * 2.0).round() / 2.0).collect()
}
