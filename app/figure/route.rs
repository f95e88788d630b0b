//! Routes a line between two ends, over whatever stands between them. Lines below the baseline are routed upside down.

use super::path::{Path, Segment};
use egui::{Pos2, Rect, pos2};

const CLEARANCE: f32 = 2.5;
/// The distance between lines that run side by side.
const LANE: f32 = 6.5;

/// Where a line starts, and the x that it first heads for.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub at: Pos2,
    pub heading: f32,
    /// Where it is clear of the names of the ends beside it.
    pub clear: Pos2,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub lowest: f32,
    pub widest_corner: f32,
}

pub struct Router {
    /// 1 for lines that arch upwards, −1 for lines that hang.
    flip: f32,
    obstacles: Vec<Rect>,
    /// The lines so far, each with its points.
    laid: Vec<(Rect, Vec<Pos2>)>,
}

impl Router {
    pub fn above(obstacles: &[Rect]) -> Self {
        Router { flip: 1.0, obstacles: obstacles.to_vec(), laid: Vec::new() }
    }

    pub fn below(obstacles: &[Rect]) -> Self {
        let flipped = |rect: &Rect| Rect::from_x_y_ranges(rect.x_range(), -rect.bottom()..=-rect.top());
        Router { flip: -1.0, obstacles: obstacles.iter().map(flipped).collect(), laid: Vec::new() }
    }

    /// Later lines go round this one, which is above the baseline.
    pub fn avoid(&mut self, path: &Path) {
        let points = path.spaced(3.0);
        self.laid.push((Rect::from_points(&points), points));
    }

    /// Later lines pass this label, which is above the baseline.
    pub fn keep_clear_of(&mut self, label: Rect) {
        self.obstacles.push(label);
    }

    /// The height of a level line that is clear of all that stands between these two x.
    pub fn level(&self, left: f32, right: f32) -> f32 {
        let below = self.obstacles.iter().chain(self.laid.iter().map(|(rect, _)| rect));
        below
            .filter(|rect| rect.right() > left && rect.left() < right)
            .map(|rect| rect.top() - LANE - 1.5)
            .fold(0.0, f32::min)
    }

    /// Short lines must be routed first, so that long ones nest around them. `a` is the left end.
    /// A `broad` line has curls or an arrow. Returns the path and the middle of its level stretch.
    pub fn route(&mut self, a: Terminal, b: Terminal, broad: bool) -> (Path, Pos2) {
        self.route_within(a, b, broad, Bounds { lowest: f32::INFINITY, widest_corner: f32::INFINITY })
    }

    /// The same, for a line whose level stretch has to carry something.
    pub fn route_within(&mut self, a: Terminal, b: Terminal, broad: bool, bounds: Bounds) -> (Path, Pos2) {
        let margin = if broad { 1.5 } else { 0.0 };
        let flip = |point: Pos2| pos2(point.x, point.y * self.flip);
        let [a, b] = [a, b].map(|end| Terminal { at: flip(end.at), clear: flip(end.clear), ..end });
        let (left, right) = (a.at.x.min(a.heading).min(a.clear.x), b.at.x.max(b.heading).max(b.clear.x));
        let spans = |rect: &&Rect| rect.right() > left - CLEARANCE && rect.left() < right + CLEARANCE;
        let labels: Vec<Rect> =
            self.obstacles.iter().filter(spans).map(|rect| rect.expand(CLEARANCE + margin / 2.0)).collect();
        let overlapping = || self.laid.iter().filter(|(rect, _)| rect.right() > a.at.x && rect.left() < b.at.x);
        let inner: Vec<Pos2> = overlapping()
            .filter(|(_, points)| {
                points.first().zip(points.last()).is_some_and(|(from, to)| from.x > a.at.x && to.x < b.at.x)
            })
            .flat_map(|(_, points)| points.iter().copied())
            .collect();

        let width = (b.heading - a.heading).max(4.0);
        let natural = a.at.y.min(b.at.y)
            - if self.flip > 0.0 {
                (10.0 + width * 0.1).max(width.min(26.0) * 0.62).min(28.0)
            } else {
                (7.0 + width * 0.09).min(15.0)
            };
        // A line that must cross another goes well above it, so that they cross steeply and cannot be mixed up.
        let crosses = |rect: &Rect| rect.left() < left - 1.0 || rect.right() > right + 1.0;
        let lanes = overlapping().map(|(rect, _)| rect.top() - if crosses(rect) { 1.7 * LANE } else { LANE });
        let lowest =
            labels.iter().map(|rect| rect.top() - 3.0).chain(lanes).fold(natural.min(bounds.lowest), f32::min) - margin;
        let is_clear = |path: &Path| {
            let points = path.spaced(2.0);
            let near_end = |point: &Pos2| point.distance(a.at) < 7.0 || point.distance(b.at) < 7.0;
            let touches = |point: &Pos2| {
                // The bar of a field strength is part of its label, and lines start on it.
                let is_own = |rect: &Rect| near_end(point) && (rect.contains(a.at) || rect.contains(b.at));
                labels.iter().any(|rect| rect.contains(*point) && !is_own(rect))
                    || !near_end(point) && inner.iter().any(|other| other.distance_sq(*point) < 16.0)
            };
            !points.iter().any(touches)
        };
        let corner = |radius: Option<f32>| radius.unwrap_or(0.5 * width).min(bounds.widest_corner);
        let shape = |(extra, radius): (f32, Option<f32>)| (arch(a, b, lowest - extra, corner(radius)), lowest - extra);
        let detour = |(extra, radius): (f32, Option<f32>)| {
            let [from, to] = [a, b].map(|end| Terminal { at: end.clear, heading: end.clear.x, ..end });
            let top = lowest.min(from.at.y.min(to.at.y) - 8.0) - extra;
            let mut path = arch(from, to, top, corner(radius));
            path.0.splice(..1, [Segment::Move(a.at), Segment::Line(from.at)]);
            path.0.push(Segment::Line(b.at));
            (path, top)
        };
        // In a crowd the search would take long and gain little.
        let tries = &SHAPES[..if labels.len() + inner.len() > 400 { 0 } else { SHAPES.len() }];
        let mut candidates = tries.iter().copied().map(shape).chain(tries.iter().copied().map(detour));
        let (path, top) = candidates.find(|(path, _)| is_clear(path)).unwrap_or_else(|| detour((2.0, Some(4.0))));
        let points = path.spaced(3.0);
        self.laid.push((Rect::from_points(&points).expand2(egui::vec2(0.0, margin)), points));
        (path.map(flip), flip(pos2((a.heading + b.heading) / 2.0, top)))
    }
}

/// Two quarter ellipses of this half-width, and a level line between them.
fn arch(a: Terminal, b: Terminal, top: f32, radius: f32) -> Path {
    let radius = radius.min(0.5 * (b.heading - a.heading).max(4.0));
    let (shoulder, far) = (pos2(a.heading + radius, top), pos2(b.heading - radius, top));
    let climb = |end: Terminal| pos2(end.heading + (end.heading - end.at.x) * 0.3, end.at.y + (top - end.at.y) * 0.6);
    Path(vec![
        Segment::Move(a.at),
        Segment::Curve([climb(a), pos2(a.heading + radius * 0.4, top), shoulder]),
        Segment::Line(far),
        Segment::Curve([pos2(b.heading - radius * 0.4, top), climb(b), b.at]),
    ])
}

/// Each with its added height and the radius of its corners: a round arch if a little more height allows one, and else
/// ever squarer ones.
const SHAPES: [(f32, Option<f32>); 7] =
    [(0.0, None), (5.0, None), (10.0, None), (3.0, Some(45.0)), (3.0, Some(28.0)), (3.0, Some(16.0)), (2.0, Some(8.0))];
