//! The window's icons, drawn with one pen on a grid of 16 by 16.

use egui::{Color32, Painter, Pos2, Shape, Stroke, vec2};

#[derive(Clone, Copy, PartialEq)]
pub enum Icon {
    Undo,
    Redo,
    Search,
    Export,
    NextStep,
    Moves,
    More,
    Plus,
    Folded,
    Open,
    Delete,
    Close,
    /// ≃
    ByParts,
    /// Φ
    Superfields,
}

type Line = Vec<[f32; 2]>;

/// Angles are in degrees, clockwise from the right.
fn arc([x, y]: [f32; 2], radius: f32, from: f32, to: f32) -> Line {
    let angle = |step: u8| (from + (to - from) * f32::from(step) / 20.0).to_radians();
    (0..=20).map(angle).map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

impl Icon {
    fn lines(self) -> Vec<Line> {
        match self {
            Icon::Undo => vec![
                vec![[6.0, 3.0], [3.0, 6.0], [6.0, 9.0]],
                [vec![[3.0, 6.0]], arc([10.0, 9.5], 3.5, -90.0, 90.0), vec![[6.5, 13.0]]].concat(),
            ],
            Icon::Redo => {
                let mirrored = |line: Line| line.into_iter().map(|[x, y]| [16.0 - x, y]).collect();
                Icon::Undo.lines().into_iter().map(mirrored).collect()
            }
            Icon::Search => vec![arc([7.0, 7.0], 4.3, 0.0, 360.0), vec![[10.2, 10.2], [13.8, 13.8]]],
            Icon::Export => vec![
                vec![[3.0, 9.5], [3.0, 13.5], [13.0, 13.5], [13.0, 9.5]],
                vec![[8.0, 10.5], [8.0, 2.5]],
                vec![[5.0, 5.5], [8.0, 2.5], [11.0, 5.5]],
            ],
            Icon::NextStep => vec![
                [vec![[3.0, 2.5]], arc([6.0, 7.0], 3.0, 180.0, 90.0), vec![[13.0, 10.0]]].concat(),
                vec![[10.0, 7.0], [13.0, 10.0], [10.0, 13.0]],
            ],
            Icon::Moves => vec![
                vec![[2.5, 5.5], [13.0, 5.5]],
                vec![[10.5, 3.0], [13.0, 5.5], [10.5, 8.0]],
                vec![[13.5, 10.5], [3.0, 10.5]],
                vec![[5.5, 8.0], [3.0, 10.5], [5.5, 13.0]],
            ],
            Icon::More => [3.0, 8.0, 13.0].map(|x| arc([x, 8.0], 0.6, 0.0, 360.0)).into(),
            Icon::Plus => vec![vec![[8.0, 3.5], [8.0, 12.5]], vec![[3.5, 8.0], [12.5, 8.0]]],
            Icon::Folded => vec![vec![[6.0, 4.0], [10.0, 8.0], [6.0, 12.0]]],
            Icon::Open => vec![vec![[4.0, 6.0], [8.0, 10.0], [12.0, 6.0]]],
            Icon::Delete => vec![
                vec![[3.0, 4.5], [13.0, 4.5]],
                vec![[6.0, 4.5], [6.5, 2.5], [9.5, 2.5], [10.0, 4.5]],
                vec![[4.3, 4.5], [5.0, 13.5], [11.0, 13.5], [11.7, 4.5]],
            ],
            Icon::Close => vec![vec![[4.0, 4.0], [12.0, 12.0]], vec![[4.0, 12.0], [12.0, 4.0]]],
            Icon::ByParts => {
                let wave = |step: u8| {
                    let share = f32::from(step) / 20.0;
                    [2.5 + 11.0 * share, 6.2 - 1.7 * (share * std::f32::consts::TAU).sin()]
                };
                vec![(0..=20).map(wave).collect(), vec![[2.5, 11.5], [13.5, 11.5]]]
            }
            Icon::Superfields => vec![
                arc([8.0, 8.0], 3.6, 0.0, 360.0).into_iter().map(|[x, y]| [8.0 + 1.45 * (x - 8.0), y]).collect(),
                vec![[8.0, 2.0], [8.0, 14.0]],
                vec![[5.5, 2.0], [10.5, 2.0]],
                vec![[5.5, 14.0], [10.5, 14.0]],
            ],
        }
    }

    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        for line in self.lines() {
            let points = line.into_iter().map(|[x, y]| centre.round() + vec2(x - 8.0, y - 8.0)).collect();
            painter.add(Shape::line(points, Stroke::new(1.3, colour)));
        }
    }
}
