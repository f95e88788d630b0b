//! Drags that start on empty canvas: a slanted stroke draws a spinor, a V draws a wedge, and any other is a box.

use super::row_layout::RowLayout;
use super::snap::{SNAP, place};
use crate::figure::LEG_TOP;
use crate::sheet::{Caret, Drawing, Id, Part, Piece, Slot};
use egui::{Pos2, Rect, vec2};
use susygraph_engine::{Height, Index, Name, Scope, Space};

/// A leg is 34 long. What is much shorter is a slip of the hand, and what is much longer a box.
const STROKE_LENGTHS: std::ops::Range<f32> = 14.0..85.0;

pub enum Sweep {
    Box(Vec<Id>),
    /// One leg, or the two of a wedge.
    Strokes(Vec<Stroke>),
    Nothing,
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub from: Pos2,
    pub to: Pos2,
}

impl Stroke {
    fn is_leg(self) -> bool {
        let run = self.to - self.from;
        run.abs().min_elem() > 0.2 * run.abs().max_elem() && STROKE_LENGTHS.contains(&run.length())
    }

    /// It runs along the arrow: to the left if chiral, and upwards if upper.
    pub fn meaning(self) -> (Space, Height) {
        let space = if self.to.x < self.from.x { Space::Chiral } else { Space::AntiChiral };
        (space, if self.to.y < self.from.y { Height::Upper } else { Height::Lower })
    }

    fn top_and_foot(self) -> (Pos2, Pos2) {
        if self.from.y < self.to.y { (self.from, self.to) } else { (self.to, self.from) }
    }
}

/// `trail` is where the pointer has been, and `row` is `None` below the last row.
pub fn sweep(trail: &[Pos2], only_box: bool, row: Option<&RowLayout>) -> Sweep {
    let (Some(&from), Some(&to)) = (trail.first(), trail.last()) else { return Sweep::Nothing };
    let caught = |to: Pos2| row.map_or(Vec::new(), |row| caught(Rect::from_two_pos(from, to), row));

    let lowest = trail.iter().copied().fold(from, |lowest, point| if point.y > lowest.y { point } else { lowest });
    let wedge = [Stroke { from, to: lowest }, Stroke { from: lowest, to }];
    let is_wedge = wedge.iter().all(|leg| leg.is_leg()) && wedge[0].meaning().0 == wedge[1].meaning().0;
    if is_wedge && !only_box && caught(to).is_empty() {
        return Sweep::Strokes(wedge.into());
    }

    // Once a box, always a box: shrinking one until it is empty draws nothing.
    let was_box = trail.iter().any(|&point| point.distance(from) >= STROKE_LENGTHS.end || !caught(point).is_empty());
    if only_box || was_box {
        Sweep::Box(caught(to))
    } else if (Stroke { from, to }).is_leg() {
        Sweep::Strokes(vec![Stroke { from, to }])
    } else {
        Sweep::Nothing
    }
}

/// The labels and vertices whose middle it holds, and the brackets that it holds whole.
fn caught(area: Rect, row: &RowLayout) -> Vec<Id> {
    let is_caught = |part: &&Part| {
        row.body(part.id).is_some_and(|body| {
            if part.atom().is_some() {
                area.intersects(body.shrink2(body.size() / 3.0))
            } else {
                area.contains_rect(body.shrink(6.0))
            }
        })
    };
    let terms = row.row.drawing().into_iter().flat_map(Drawing::all_terms);
    terms.flat_map(|term| &term.parts).filter(is_caught).map(|part| part.id).collect()
}

/// What strokes have added to a drawing.
pub struct Drawn {
    pub parts: Vec<Id>,
    pub caret: Caret,
    pub refusal: Option<String>,
}

/// How strokes are drawn. `row` is the layout of the drawing, and `None` for a new one.
pub struct Hand<'a> {
    pub pen: Name,
    pub snap: bool,
    pub row: Option<&'a RowLayout>,
    pub scope: &'a Scope,
}

impl Hand<'_> {
    pub fn draw(&self, strokes: &[Stroke], drawing: &mut Drawing) -> Option<Drawn> {
        let leftmost = strokes.iter().copied().min_by(|a, b| a.top_and_foot().0.x.total_cmp(&b.top_and_foot().0.x))?;
        let mut drawn = self.leg(leftmost, strokes.len() == 1, drawing)?;

        if strokes.len() == 2 {
            let foot = drawing.part(drawn.parts[0])?.slots().find(|(_, index)| index.is_spinor())?.0;
            let piece = Piece::Symbol(self.pen, None);
            drawn.caret = drawing.attach(foot, piece, self.scope)?;
            drawn.parts.push(drawing.term(drawn.caret.term)?.parts[drawn.caret.position - 1].id);
        }
        Some(drawn)
    }

    /// A stroke that `may_join` and ends on a free foot is joined to it.
    fn leg(&self, stroke: Stroke, may_join: bool, drawing: &mut Drawing) -> Option<Drawn> {
        let ((top, bottom), (space, height)) = (stroke.top_and_foot(), stroke.meaning());
        let is_free_foot = |slot| drawing.index(slot).is_some_and(Index::is_spinor) && !drawing.is_joined(slot);
        let foot = self.row.filter(|_| may_join).and_then(|row| row.nearest_slot(bottom, SNAP * 1.5, is_free_foot));
        let caret = match (self.row, foot) {
            (None, _) => drawing.terms[0].end(),
            (Some(row), None) => row.caret_at(top)?,
            (Some(row), Some(foot)) if row.anchor(foot.part)?.x < top.x => drawing.after(foot.part)?,
            (Some(_), Some(foot)) => drawing.before(foot.part)?,
        };

        let piece = Piece::Symbol(self.pen, Some(space == Space::AntiChiral));
        let mut part = piece.part(None, &drawing.taken(caret.term), self.scope);
        let number = part.indices.iter().position(|index| index.is_spinor())?;
        part.indices[number] = part.indices[number].at(height);

        let (leg, parts) = (Slot { part: part.id, number }, vec![part.id]);
        Some(match (self.row, foot) {
            (Some(row), None) => {
                let caret = place(drawing, caret, part, top - vec2(0.0, LEG_TOP), self.snap, row, self.scope)?;
                Drawn { parts, caret, refusal: None }
            }
            (_, foot) => {
                let caret = drawing.insert(caret, part);
                let refusal = foot.and_then(|foot| drawing.join(foot, leg).err()).map(|refusal| refusal.to_string());
                Drawn { parts, caret, refusal }
            }
        })
    }
}
