//! Draws a spine of the [canopy](crate::figure::canopy), with its riders and their drops.

use super::Wiring;
use crate::figure::canopy::{Ends, Rider, Spine, spread};
use crate::figure::path::{Path, Segment};
use crate::figure::route::{Bounds, Router};
use crate::sheet::Spot;
use egui::{Pos2, Vec2, pos2, vec2};

/// The least length of a drop.
const DROP: f32 = 22.0;
/// The height of the loop of a trace.
const LOOP: f32 = 22.0;

impl Rider {
    fn left_end(&self) -> Spot {
        (self.part, self.left)
    }

    fn right_end(&self) -> Spot {
        (self.part, self.right)
    }
}

impl Wiring<'_> {
    /// Gives each rider its x. Its anchor stays at the height of the row, and a drag moves it from there.
    pub(super) fn seat_riders(&mut self, spine: &Spine, is_pinned: bool) {
        let (anchors, x) = (spine.anchors(), |spot| self.end(spot).root.x);
        let known: Vec<Option<f32>> = spine.riders.iter().map(|rider| rider.below.map(x)).collect();
        let automatic = spread(x(anchors[0]), &known, x(anchors[anchors.len() - 1]));

        for (rider, x) in spine.riders.iter().zip(automatic) {
            let by_hand = self.parts[rider.part].at.filter(|_| is_pinned);
            self.places[rider.part] = by_hand.unwrap_or(pos2(x, self.places[anchors[0].0].y));
            let towards = if rider.below.is_some() { Vec2::DOWN } else { Vec2::UP };
            self.outlines[rider.part].ride([rider.left, rider.right, rider.third], towards);
        }
    }

    pub(super) fn draw_spine(&mut self, spine: &Spine, router: &mut Router) {
        let (first, last) = (spine.riders[0], spine.riders[spine.riders.len() - 1]);
        let (left, right) = (self.places[first.part].x, self.places[last.part].x);
        let row = self.places[spine.anchors()[0].0].y;
        let drops = spine.riders.iter().filter_map(|rider| rider.below);
        let lowest = drops.map(|spot| self.end(spot).root.y - DROP).fold(row - 36.0, f32::min);

        let (level, arch) = match spine.ends {
            Ends::Beyond(level) => (lowest.min(level), None),
            Ends::Loop => (lowest.min(router.level(left - LOOP, right + LOOP)), None),
            Ends::Anchors(ends) => {
                let [from, to] = ends.map(|spot| self.terminal(spot));
                let widest_corner = ((left - from.heading).min(to.heading - right) - 3.0).max(2.0);
                let (arch, middle) = router.route_within(from, to, true, Bounds { lowest, widest_corner });
                (middle.y, Some(arch))
            }
        };

        let known = self.obstacles.len();
        for rider in &spine.riders {
            self.outlines[rider.part].lift(level - row);
            self.draw_part(rider.part);
        }
        for &name in &self.obstacles[known..] {
            router.keep_clear_of(name);
        }

        let mut pieces: Vec<[Spot; 2]> =
            spine.riders.array_windows().map(|[one, next]| [one.right_end(), next.left_end()]).collect();
        pieces.extend(spine.riders.iter().filter_map(|rider| Some([(rider.part, rider.third), rider.below?])));
        let mut paths: Vec<([Spot; 2], Path)> = pieces.into_iter().map(|ends| (ends, self.curve(ends))).collect();
        match (spine.ends, arch) {
            (Ends::Anchors([from, to]), Some(arch)) => {
                paths.extend(self.ends_of_arch([[from, first.left_end()], [last.right_end(), to]], &arch, level))
            }
            (Ends::Loop, _) => {
                let ends = [last.right_end(), first.left_end()];
                let [from, to] = ends.map(|spot| self.end(spot).root);
                paths.push((ends, way_back(from, to, [from.x, to.x], level)));
            }
            (Ends::Anchors(_) | Ends::Beyond(_), _) => {}
        }
        for (ends, path) in paths {
            router.avoid(&path);
            self.draw_curve(ends, path);
        }
    }

    /// The arch up to its first rider, and from its last. To a rider that was dragged off it, a curve of its own.
    fn ends_of_arch(&self, [rising, falling]: [[Spot; 2]; 2], arch: &Path, level: f32) -> [([Spot; 2], Path); 2] {
        let Some(climb) = arch.0.iter().position(|segment| matches!(segment, Segment::Curve(_))) else {
            unreachable!("an arch begins and ends with a curve")
        };
        let (first, last) = (self.end(rising[1]).root, self.end(falling[0]).root);
        let up = Path([&arch.0[..=climb], &[Segment::Line(first)]].concat());
        let down = Path([&[Segment::Move(last)], &arch.0[climb + 1..]].concat());

        let is_on_arch = |rider: Pos2| (rider.y - level).abs() < 0.5;
        [
            (rising, if is_on_arch(first) { up } else { self.curve(rising) }),
            (falling, if is_on_arch(last) { down } else { self.curve(falling) }),
        ]
    }

    /// It leaves each end in the direction of that end: straight between two that face each other.
    fn curve(&self, ends: [Spot; 2]) -> Path {
        let [from, to] = ends.map(|spot| self.end(spot));
        let handle = |direction: Option<Vec2>| {
            let direction = direction.unwrap_or(Vec2::UP);
            0.5 * direction.dot(to.root - from.root).abs() * direction
        };
        let controls = [from.root + handle(from.direction), to.root + handle(to.direction), to.root];
        Path(vec![Segment::Move(from.root), Segment::Curve(controls)])
    }
}

/// From the right of a trace's last T to the left of its first. It turns at these two x, and is at least as high as `clear`.
pub(super) fn way_back(from: Pos2, to: Pos2, [right, left]: [f32; 2], clear: f32) -> Path {
    let top = clear.min(from.y.min(to.y) - LOOP);
    let bulge = vec2(0.66 * (from.y - top), 0.0);
    let [start, end, turn, far_turn] = [pos2(right, from.y), pos2(left, to.y), pos2(right, top), pos2(left, top)];
    Path(vec![
        Segment::Move(from),
        Segment::Line(start),
        Segment::Curve([start + bulge, turn + bulge, turn]),
        Segment::Line(far_turn),
        Segment::Curve([far_turn - bulge, end - bulge, end]),
        Segment::Line(to),
    ])
}
