//! How the line of each kind of index is drawn.
//!
//! Spinor lines are thick and lie below the labels. Above them a vector index is dotted, a fundamental one is thin
//! with an arrow, an adjoint one is curly, and a flavour is thin and plain.

use super::path::{Path, Segment};
use super::scene::Form;
use egui::{Pos2, Vec2};
use std::f32::consts::TAU;
use susygraph_engine::Space;

pub const LINE: f32 = 1.15;
pub const THIN: f32 = 0.8;
const HAIR: f32 = 0.7;

pub fn line(space: Space, path: Path) -> Form {
    match space {
        Space::Chiral | Space::AntiChiral => Form::Stroke { path, width: LINE },
        Space::Vector => dotted(path),
        Space::Adjoint(_) => Form::Stroke { path: curly(&path), width: HAIR },
        Space::Flavour(_) | Space::Fundamental(_) => Form::Stroke { path, width: HAIR },
        other => unreachable!("no line is designed for a {other}"),
    }
}

fn dotted(path: Path) -> Form {
    // A whole number of gaps, a hair short, so that both ends have a dot in every renderer.
    let length = path.length();
    Form::Dotted { spacing: (length / (length / 4.2).round().max(1.0) * 0.998).max(1.0), width: 1.6, path }
}

/// A coil along the path: a point that circles while its centre moves on.
fn curly(path: &Path) -> Path {
    const PITCH: f32 = 5.4;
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
    let turns = (travel / PITCH - 0.5).round().max(1.0) + 0.5;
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
