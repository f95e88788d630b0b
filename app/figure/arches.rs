//! T's between two fields ride on the arch that joins them, so that the fundamental line runs smoothly through.

use super::outline::{Look, Outline};
use super::path::{Path, Segment};
use crate::sheet::{Part, Spot};
use egui::{Pos2, Vec2};
use susygraph_engine::Atom;

/// How far a part may be put above or below its neighbour, and still be on one arch with it.
const LEVEL: f32 = 8.0;

/// Raises each run of T's whose line comes from the field before it and goes to the field after it. Returns the
/// pieces of those lines, each from its left end.
pub fn raise_generators(parts: &[Part], outlines: &mut [Outline], joints: &[[Spot; 2]]) -> Vec<[Spot; 2]> {
    let is_generator = |at: usize| outlines[at].look == Look::Junction && parts[at].atom() == Some(Atom::Colour);
    let is_field = |at: usize| outlines[at].look == Look::Label;
    let height = |at: usize| parts[at].at.map_or(0.0, |place| place.y);
    // Slot 0 of a T is its adjoint index.
    let is_on_line = |(at, slot): Spot| !is_generator(at) || slot > 0;
    let piece = |left: usize| {
        let joins = |&&[a, b]: &&[Spot; 2]| (a.0, b.0) == (left, left + 1) && is_on_line(a) && is_on_line(b);
        joints.iter().find(joins).copied().filter(|_| (height(left) - height(left + 1)).abs() <= LEVEL)
    };

    let mut arches: Vec<Vec<[Spot; 2]>> = Vec::new();
    for start in (0..parts.len()).filter(|&at| is_field(at) && !parts[at].is_operator()) {
        let Some(end) = (start + 1..parts.len()).find(|&at| !is_generator(at)) else { continue };
        if end > start + 1 && is_field(end) {
            arches.extend((start..end).map(piece).collect::<Option<Vec<_>>>());
        }
    }

    for pair in arches.iter().flat_map(|arch| arch.windows(2)) {
        let ((generator, left), (_, right)) = (pair[0][1], pair[1][0]);
        outlines[generator].raise(left, right);
    }
    arches.concat()
}

/// A piece of an arch, which leaves each end in its direction: a quarter of an ellipse, or straight between two T's.
pub fn piece_of_arch((from, leaving): (Pos2, Vec2), (to, entering): (Pos2, Vec2)) -> Path {
    let handle = |direction: Vec2| 0.5 * direction.dot(to - from).abs() * direction;
    Path(vec![Segment::Move(from), Segment::Curve([from + handle(leaving), to + handle(entering), to])])
}
