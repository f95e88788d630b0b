//! Lines and curves.

use egui::{Pos2, Rect, vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Pos2),
    Line(Pos2),
    /// Two control points and the end.
    Curve([Pos2; 3]),
    Close,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Segment>);

impl Path {
    pub fn through(points: impl IntoIterator<Item = Pos2>) -> Path {
        Path(
            points
                .into_iter()
                .enumerate()
                .map(|(at, point)| if at == 0 { Segment::Move(point) } else { Segment::Line(point) })
                .collect(),
        )
    }

    pub fn polygon(points: impl IntoIterator<Item = Pos2>) -> Path {
        let mut path = Path::through(points);
        path.0.push(Segment::Close);
        path
    }

    pub fn rectangle(rect: Rect) -> Path {
        Path::polygon([rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()])
    }

    pub fn circle(centre: Pos2, radius: f32) -> Path {
        let mut path = Path::through([centre + vec2(radius, 0.0)]);
        let mut from = vec2(radius, 0.0);
        for _ in 0..4 {
            let to = from.rot90();
            path.0.push(Segment::Curve([centre + from + to * 0.5523, centre + to + from * 0.5523, centre + to]));
            from = to;
        }
        path.0.push(Segment::Close);
        path
    }

    pub fn map(&self, change: impl Fn(Pos2) -> Pos2) -> Path {
        let moved = |segment: &Segment| match *segment {
            Segment::Move(point) => Segment::Move(change(point)),
            Segment::Line(point) => Segment::Line(change(point)),
            Segment::Curve(points) => Segment::Curve(points.map(&change)),
            Segment::Close => Segment::Close,
        };
        Path(self.0.iter().map(moved).collect())
    }

    /// Points along a path of one piece, close enough to be joined by straight lines. A closed path's first point is not repeated.
    pub fn points(&self) -> Vec<Pos2> {
        const STEPS: u8 = 12;
        let mut points: Vec<Pos2> = Vec::new();
        for segment in &self.0 {
            match *segment {
                Segment::Move(point) | Segment::Line(point) => points.push(point),
                Segment::Curve([b, c, d]) => {
                    let a = points.last().copied().unwrap_or(b);
                    points.extend((1..=STEPS).map(|step| {
                        let t = f32::from(step) / f32::from(STEPS);
                        let middle = b.lerp(c, t);
                        a.lerp(b, t).lerp(middle, t).lerp(middle.lerp(c.lerp(d, t), t), t)
                    }));
                }
                Segment::Close => drop(points.pop_if(|last| self.0.first() == Some(&Segment::Move(*last)))),
            }
        }
        points.dedup();
        points
    }

    pub fn is_closed(&self) -> bool {
        self.0.last() == Some(&Segment::Close)
    }

    pub fn length(&self) -> f32 {
        self.points().windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// Points at equal distances along it, from its start.
    pub fn spaced(&self, spacing: f32) -> Vec<Pos2> {
        let (mut spaced, mut due) = (Vec::new(), 0.0);
        for pair in self.points().windows(2) {
            let length = pair[0].distance(pair[1]);
            while due <= length {
                spaced.push(pair[0].lerp(pair[1], due / length));
                due += spacing;
            }
            due -= length;
        }
        spaced
    }
}
