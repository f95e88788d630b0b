//! Lays the lines of a term, the narrowest first, so that wider ones nest around them.

use super::Wiring;
use super::spines::way_back;
use crate::figure::canopy::Canopy;
use crate::figure::path::{Path, Segment};
use crate::figure::route::Router;
use crate::figure::scene::Form;
use crate::sheet::Spot;
use egui::{Pos2, Rect, Vec2, pos2, vec2};

enum Span {
    /// From its left end.
    Line([Spot; 2]),
    /// By its number in the canopy.
    Spine(usize),
}

impl Wiring<'_> {
    /// The canopy and the other `joints`: spinor lines below, clear of the wedges, and all others above.
    pub(super) fn draw_lines(&mut self, joints: &[[Spot; 2]], wedges: &[[Spot; 2]], canopy: &Canopy) {
        let feet = wedges.iter().map(|&[spot, _]| Rect::from_center_size(self.terminal(spot).at, Vec2::splat(4.0)));
        let mut below = Router::below(&self.obstacles.iter().copied().chain(feet).collect::<Vec<_>>());
        let mut above = Router::above(&self.obstacles);
        for path in &self.inner_lines {
            above.avoid(path);
        }

        for spine in &canopy.spines {
            self.seat_riders(spine, canopy.is_pinned);
        }
        for span in self.spans(joints, canopy) {
            match span {
                Span::Spine(number) => self.draw_spine(&canopy.spines[number], &mut above),
                Span::Line(ends) if self.end(ends[0]).index.is_spinor() => self.draw_routed(ends, &mut below),
                Span::Line(ends) => match self.level_line(ends) {
                    Some(path) => {
                        above.avoid(&path);
                        self.draw_level(ends, path);
                    }
                    None => self.draw_routed(ends, &mut above),
                },
            }
        }
    }

    /// What stands on a rider comes after the rider's spine, however narrow it is.
    fn spans(&self, joints: &[[Spot; 2]], canopy: &Canopy) -> Vec<Span> {
        let x = |spot| self.terminal(spot).at.x;
        let mut spans: Vec<(f32, Span)> = Vec::new();
        let width = |ends: &[Spot], spans: &[(f32, Span)]| {
            let carries = |number: &usize| {
                canopy.spines[*number].riders.iter().any(|rider| ends.iter().any(|end| end.0 == rider.part))
            };
            let bases = (0..canopy.spines.len().min(spans.len())).filter(carries).map(|number| spans[number].0);
            bases.fold(x(ends[ends.len() - 1]) - x(ends[0]), f32::max)
        };

        for (number, spine) in canopy.spines.iter().enumerate() {
            spans.push((width(&spine.anchors(), &spans), Span::Spine(number)));
        }
        for &[a, b] in joints {
            let ends = if x(a) > x(b) { [b, a] } else { [a, b] };
            spans.push((width(&ends, &spans), Span::Line(ends)));
        }
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.into_iter().map(|(_, span)| span).collect()
    }

    fn is_sideways(&self, spot: Spot) -> bool {
        self.end(spot).direction.is_some_and(|direction| direction.y == 0.0)
    }

    fn draw_routed(&mut self, [left, right]: [Spot; 2], router: &mut Router) {
        let (from, to) = (self.end(left), self.end(right));
        if (from.direction, to.direction) == (Some(Vec2::LEFT), Some(Vec2::RIGHT)) {
            let path = way_back(to.root, from.root, [to.tip.x, from.tip.x], router.level(from.tip.x, to.tip.x));
            router.avoid(&path);
            return self.draw_curve([right, left], path);
        }

        let (mut path, middle) =
            router.route(self.terminal(left), self.terminal(right), self.end(left).index.is_internal());
        if self.is_sideways(left) {
            path.0.splice(..1, [Segment::Move(self.end(left).root), Segment::Line(self.end(left).tip)]);
        }
        if self.is_sideways(right) {
            path.0.push(Segment::Line(self.end(right).root));
        }
        self.draw_line([left, right], path, middle, Vec2::X);
    }

    /// A line that goes on level after it has left a bracket, if that takes it to its other end past all lettering.
    fn level_line(&self, spots: [Spot; 2]) -> Option<Path> {
        const LEAST_RISE: f32 = 10.0;
        let level = self.end(spots.into_iter().find(|&spot| self.is_sideways(spot))?).root.y;
        let [left, right] = spots.map(|spot| self.end(spot));
        let arrives = |spot: Spot, ahead: Vec2| match self.end(spot) {
            end if self.is_sideways(spot) => end.direction == Some(ahead) && (end.root.y - level).abs() < 0.5,
            end => end.root.y > level + LEAST_RISE,
        };
        if !arrives(spots[0], Vec2::RIGHT) || !arrives(spots[1], Vec2::LEFT) {
            return None;
        }

        // A port rises to the level in a quarter of an ellipse.
        let corner = |port: Pos2, side: f32| {
            let (rise, room) = (port.y - level, right.root.x - left.root.x);
            let radius = side * rise.min(room);
            [port - vec2(0.0, 0.55 * rise), pos2(port.x + 0.45 * radius, level), pos2(port.x + radius, level)]
        };
        let mut path = Path::through([left.root]);
        if !self.is_sideways(spots[0]) {
            path.0.push(Segment::Curve(corner(left.root, 1.0)));
        }
        if self.is_sideways(spots[1]) {
            path.0.push(Segment::Line(right.root));
        } else {
            let [climb, turn, shoulder] = corner(right.root, -1.0);
            path.0.extend([Segment::Line(shoulder), Segment::Curve([turn, climb, right.root])]);
        }

        let points = path.spaced(2.0);
        let mut lettering = self.scene.marks.iter().filter(|mark| matches!(mark.form, Form::Label(..)));
        let is_clear = lettering.all(|mark| !points.iter().any(|&point| mark.bounds.expand(2.0).contains(point)));
        if is_clear { Some(path) } else { None }
    }

    /// Its arrow stands just outside the bracket.
    fn draw_level(&mut self, ends: [Spot; 2], path: Path) {
        let [left, right] = ends.map(|spot| self.end(spot));
        let middle = match ends.map(|spot| self.is_sideways(spot)) {
            [true, true] => left.tip.lerp(right.tip, 0.5),
            [false, true] if right.tip.x - left.root.x > 20.0 => right.tip,
            [true, false] if right.root.x - left.tip.x > 20.0 => left.tip,
            _ => {
                let points = path.spaced(1.0);
                let at = if self.is_sideways(ends[1]) { 10 } else { points.len().saturating_sub(12) };
                let Some(&[from, middle, to]) = points.get(at..at + 3) else { return self.draw_curve(ends, path) };
                return self.draw_line(ends, path, middle, (to - from).normalized());
            }
        };
        self.draw_line(ends, path, middle, Vec2::X);
    }
}
