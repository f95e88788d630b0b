//! How the line of each kind of index is drawn.
//!
//! Spinor lines are thick and lie below the labels. Above them a vector index is dotted, a fundamental one is thin
//! with an arrow, an adjoint one is curly, and a flavour is dashed. Further groups and flavours have lines of their own:
//!
//! | | first | second | third |
//! | --- | --- | --- | --- |
//! | fundamental | thin | double | thick |
//! | adjoint | curly | wavy | zigzag |
//! | flavour | short dashes | long dashes | dash and dot |

use super::path::{Path, Segment};
use super::scene::{Form, Ink, Scene};
use super::typeset::typeset;
use egui::{Pos2, Vec2};
use std::f32::consts::TAU;
use susygraph_engine::{Height, Scope, Space};

pub const LINE: f32 = 1.15;
pub const THIN: f32 = 0.8;
pub const HAIR: f32 = 0.7;

/// Which of the three lines a group or a flavour has. The largest group comes first, so gluons are curly and W's wavy.
fn style(space: Space, scope: &Scope) -> usize {
    let mut rivals: Vec<Space> = scope.internal_spaces();
    rivals.retain(|own| own.group().is_some() == space.group().is_some());
    let same = |own: Space| own.group().map_or(own, Space::Adjoint);
    let mut rivals: Vec<Space> = rivals.into_iter().map(same).collect();
    rivals.sort_unstable_by(|a, b| b.cmp(a));
    rivals.dedup();
    rivals.into_iter().position(|own| own == same(space)).unwrap_or(0) % 3
}

impl Scene {
    /// The line of an index along this path.
    pub fn line(&mut self, space: Space, path: Path, scope: &Scope, counted: u16) {
        let hair = |path| Form::Stroke { path, width: HAIR };
        let style = if space.is_internal() { style(space, scope) } else { 0 };
        let forms = match (space, style) {
            (Space::Chiral | Space::AntiChiral, _) => vec![Form::Stroke { path, width: LINE }],
            (Space::Vector, _) => vec![dotted(path)],
            (Space::Fundamental(_), 0) => vec![hair(path)],
            (Space::Fundamental(_), 1) => {
                [-0.9, 0.9].map(|side| Form::Stroke { path: beside(&path, 2.0, |_| side), width: 0.55 }).into()
            }
            (Space::Fundamental(_), _) => vec![Form::Stroke { path, width: 1.5 }],
            (Space::Adjoint(_), 0) => vec![hair(curly(&path))],
            (Space::Adjoint(_), 1) => vec![hair(waves(&path, |turn| (turn * TAU).sin()))],
            (Space::Adjoint(_), _) => vec![hair(waves(&path, |turn| (turn * TAU).sin().asin() * 4.0 / TAU))],
            (Space::Flavour(_), 0) => dashes(&path, &[3.5]).into_iter().map(hair).collect(),
            (Space::Flavour(_), 1) => dashes(&path, &[8.0]).into_iter().map(hair).collect(),
            (Space::Flavour(_), _) => dashes(&path, &[6.0, 0.5]).into_iter().map(hair).collect(),
            (other, _) => unreachable!("no line is designed for a {other}"),
        };
        for form in forms {
            self.add(form, Ink::Index(space), counted);
        }
    }
}

/// A short line with the name of its space, for a legend.
pub fn sample(space: Space, scope: &Scope) -> Scene {
    let (mut scene, middle) = (Scene::default(), Pos2::new(22.0, -4.0));
    scene.line(space, Path::through([middle - 22.0 * Vec2::X, middle + 22.0 * Vec2::X]), scope, 0);
    let name = match space {
        Space::Fundamental(group) => {
            scene.add(arrow(middle, Vec2::X, SMALL_ARROW), Ink::Index(space), 0);
            format!(r"\text{{fundamental of }}{group}")
        }
        Space::Adjoint(group) => format!(r"\text{{adjoint of }}{group}"),
        _ => format!(r"\text{{flavour }}{}", scope.unused_index(space, Height::Lower, &[])),
    };
    scene.place(Scene::of(typeset(&format!(r"\scriptstyle {name}"))), Vec2::new(54.0, 0.0));
    scene
}

/// The path moved sideways, by an amount that depends on the share of its length that has been gone.
fn beside(path: &Path, step: f32, offset: impl Fn(f32) -> f32) -> Path {
    let count = (path.length() / step).ceil().max(1.0);
    let mut points = path.spaced(path.length().max(0.1) / count * 0.9999);
    points.dedup();
    let last = points.len().saturating_sub(1);
    let moved = |at: usize| {
        let ahead = (points[(at + 1).min(last)] - points[at.saturating_sub(1)]).normalized();
        points[at] + ahead.rot90() * offset(at as f32 / last.max(1) as f32)
    };
    Path::through((0..points.len()).map(moved))
}

/// A whole number of half waves, so that both ends are on the path. `shape` has the period 1.
fn waves(path: &Path, shape: fn(f32) -> f32) -> Path {
    const WAVELENGTH: f32 = 6.5;
    let turns = (2.0 * path.length() / WAVELENGTH).round().max(2.0) / 2.0;
    beside(path, path.length().max(0.1) / turns / 12.0, |share| 1.7 * shape(share * turns))
}

/// Dashes of these lengths in turn, stretched so that one stands at each end.
fn dashes(path: &Path, lengths: &[f32]) -> Vec<Path> {
    const GAP: f32 = 2.6;
    const STEP: f32 = 0.5;
    let (points, period) = (path.spaced(STEP), lengths.iter().map(|length| length + GAP).sum::<f32>());
    let periods = ((path.length() - lengths[0]) / period).round().max(1.0);
    let stretch = path.length() / (periods * period + lengths[0]);

    let (mut dashes, mut start) = (Vec::new(), 0.0);
    for length in lengths.iter().cycle().take(periods as usize * lengths.len() + 1) {
        let point = |share: f32| {
            points
                .get((((start + share * length) * stretch / STEP).round() as usize).min(points.len().saturating_sub(1)))
        };
        dashes.push(Path::through([0.0, 0.5, 1.0].into_iter().filter_map(point).copied()));
        start += length + GAP;
    }
    dashes
}

fn dotted(path: Path) -> Form {
    // A whole number of gaps, a hair short, so that both ends have a dot in every renderer.
    let length = path.length();
    Form::Dotted { spacing: (length / (length / 4.2).round().max(1.0) * 0.998).max(1.0), width: 1.6, path }
}

/// A coil along the path: a point that circles while its centre moves on.
fn curly(path: &Path) -> Path {
    const PITCH: f32 = 4.8;
    const RADIUS: f32 = 2.1;
    /// The first and last units are straight, so that the ends of neighbouring lines stay apart.
    const LEAD: f32 = 1.5;
    const CURVES_PER_TURN: f32 = 4.0;

    let (length, points) = (path.length(), path.spaced(0.5));
    let (Some(&start), Some(&end)) = (points.first(), path.points().last()) else { return path.clone() };
    let on_path = |distance: f32| {
        let position = (distance / 0.5).clamp(0.0, (points.len() - 1) as f32);
        points[position.floor() as usize].lerp(points[position.ceil() as usize], position.fract())
    };

    // Half a turn more than a whole number, since the coil starts behind its centre and ends ahead of it.
    let travel = (length - 2.0 * (LEAD + RADIUS)).max(1.0);
    let turns = (travel / PITCH - 0.5).round().max(if length < 16.0 { 1.0 } else { 3.0 }) + 0.5;
    let coil = |turn: f32| {
        let distance = LEAD + RADIUS + travel * turn / turns;
        let ahead = (on_path(distance + 1.5) - on_path(distance - 1.5)).normalized();
        on_path(distance) + (ahead.rot90() * (turn * TAU).sin() - ahead * (turn * TAU).cos()) * RADIUS
    };

    let step = 1.0 / CURVES_PER_TURN;
    let tangent = |turn: f32| (coil(turn + 0.02) - coil(turn - 0.02)) / 0.04 * step * 0.35;
    let mut curly = Path::through([start, coil(0.0)]);
    for count in 0..(turns * CURVES_PER_TURN) as usize {
        let (from, to) = (count as f32 * step, (count + 1) as f32 * step);
        curly.0.push(Segment::Curve([coil(from) + tangent(from), coil(to) - tangent(to), coil(to)]));
    }
    curly.0.push(Segment::Line(end));
    curly
}

/// `size` is 1 on a spinor line.
pub fn arrow(centre: Pos2, direction: Vec2, size: f32) -> Form {
    let direction = direction * size;
    let (tail, side) = (centre - direction * 4.0, direction.rot90() * 3.0);
    Form::Fill(Path::polygon([centre + direction * 4.8, tail + side, tail + direction * 2.2, tail - side]))
}

/// The size of the arrow on a fundamental line.
pub const SMALL_ARROW: f32 = 0.7;

/// Where the arrow of a fundamental line turns round.
pub fn cross(centre: Pos2) -> [Form; 2] {
    let stroke = |half: Vec2| Form::Stroke { path: Path::through([centre - half, centre + half]), width: LINE };
    [Vec2::new(3.0, 3.0), Vec2::new(3.0, -3.0)].map(stroke)
}
