//! Draws a term in Ichinose's notation.

use super::lines::THIN;
use super::outline::Look;

use super::path::Path;
use super::pen::Pen;
use super::scene::{Counted, Form, Handle, Ink, Scene};
use super::{EM, LEG_TOP, SIGN_GAP, typeset};
use crate::sheet::{Part, Shape, Summand};
use egui::{Rect, pos2, vec2};
use std::borrow::Cow;
use susygraph_engine::{Coefficient, Item, Printer, Product, Wrap};

/// On the canvas, a click this far beyond the end of a term still puts the caret in it, even before a bracket.
pub const CARET_ROOM: f32 = 7.0;
/// The space on either side of a sign.
impl Pen<'_> {
    /// The terms that are drawn, each with whether it is the first of its side.
    pub fn visible<'t>(&self, terms: &'t [Summand]) -> Vec<(&'t Summand, bool)> {
        let mut starts_side = true;
        let mut shown = Vec::new();
        for term in terms {
            starts_side |= term.relation.is_some();
            if self.editing || !term.is_blank() || term.relation.is_some() {
                shown.push((term, std::mem::take(&mut starts_side)));
            }
        }
        shown
    }

    fn prefix(&self, term: &Summand, first: bool) -> Scene {
        let negative = term.coefficient.is_negative();
        let magnitude = if negative { -&term.coefficient } else { term.coefficient.clone() };
        let mut scene = sign(term, first);
        if magnitude != Coefficient::ONE || term.is_number {
            let number = Printer::new(self.scope).term(&Product::new(magnitude, Vec::new()), true);
            scene.append(Scene::of(typeset(&number)), if first { 3.0 } else { SIGN_GAP });
        }
        scene
    }

    /// A term's sign and coefficient, the space after them, and the parts that follow. Off the canvas, the
    /// coefficient takes in what the term divides by.
    pub(super) fn front<'t>(&self, term: &'t Summand, first: bool) -> (Scene, f32, Cow<'t, [Part]>) {
        let may_divide = !self.editing && term.parts.iter().any(|part| part.power < 0);
        let fraction = if may_divide {
            Printer::new(self.scope).with_moduli().with_fractions(true).fraction(&term.product())
        } else {
            None
        };
        let Some(fraction) = fraction.filter(|own| own.items.iter().all(|&at| self.is_only_letters(&term.parts[at])))
        else {
            return self.front_with_modulus(term, first);
        };

        let mut scene = sign(term, first);
        scene.append(Scene::of(typeset(&fraction.latex)), if first { 3.0 } else { SIGN_GAP });
        let rest = (0..term.parts.len()).filter(|at| !fraction.items.contains(at));
        (scene, 6.0, rest.map(|at| term.parts[at].clone()).collect())
    }

    /// The same for a term that divides by nothing. Off the canvas, its first letters have |μ|² for μμ*.
    fn front_with_modulus<'t>(&self, term: &'t Summand, first: bool) -> (Scene, f32, Cow<'t, [Part]>) {
        let (mut scene, gap) = (self.prefix(term, first), Self::prefix_gap(term, first));
        let is_letter =
            |part: &&Part| !self.editing && !part.is_operator() && part.atom().is_some() && self.is_only_letters(part);
        let mut letters: Vec<Item> = term.parts.iter().take_while(is_letter).map(Part::item).collect();
        let printer = Printer::new(self.scope).with_moduli();
        let Some(last) = (0..letters.len()).rfind(|&at| printer.modulus_of_constant(&letters[at..]).is_some()) else {
            return (scene, gap, Cow::Borrowed(&term.parts));
        };

        letters.truncate(last + 2);
        let label = typeset(&printer.term(&Product::new(Coefficient::ONE, letters), true));
        scene.add(
            Form::Label(pos2(scene.width() + if scene.marks.is_empty() { 0.0 } else { gap }, 0.0), label),
            Ink::Plain,
            Counted::Field.bit(),
        );
        (scene, 5.0, Cow::Borrowed(&term.parts[last + 2..]))
    }

    /// Whether it would be drawn with no line, box or shade, so that its formula is its diagram.
    fn is_only_letters(&self, part: &Part) -> bool {
        let is_plain = part.indices.is_empty() && !part.is_boxed(self.scope) && !self.marked.contains(&part.id);
        is_plain && part.inner().iter().flat_map(|term| &term.parts).all(|own| self.is_only_letters(own))
    }

    fn prefix_gap(term: &Summand, first: bool) -> f32 {
        let bare = term.coefficient == Coefficient::ONE || term.coefficient == -&Coefficient::ONE;
        match (bare, first) {
            (true, true) => 4.0,
            (true, false) => SIGN_GAP,
            // A diagram needs more air than a letter does.
            _ if term.parts.iter().take(2).any(|part| part.indices.iter().any(|index| index.is_spinor())) => 7.0,
            _ => 5.0,
        }
    }

    /// With its sign, unless it is the `first` and positive. Its ink starts at x = 0.
    pub fn term(&self, term: &Summand, first: bool) -> Scene {
        let mut scene = Scene::default();
        let (front, gap, parts) = self.front(term, first);
        scene.append(front, 0.0);
        let starts_with_web =
            self.rim.is_some() || parts.first().is_some_and(|part| Look::of(part, *self) == Look::Junction);
        let mut parts = self.parts(&parts);
        if term.is_blank() && self.editing {
            parts.add(
                Form::Stroke { path: Path::rectangle(Rect::from_x_y_ranges(0.0..=26.0, -17.0..=7.0)), width: THIN },
                Ink::Faint,
                0,
            );
        } else if term.is_blank() {
            parts = Scene::of(typeset("0"));
        }

        let start = if scene.marks.is_empty() { 0.0 } else { scene.bounds.right() + gap };
        // A leg that slants to the left may reach a little way under the coefficient.
        let labels = parts.marks.iter().filter(|mark| mark.bounds.top() < LEG_TOP - 1.0).map(|mark| mark.bounds.left());
        let left = labels
            .fold(parts.bounds.left() + if starts_with_web { 0.0 } else { (start - 5.0).clamp(0.0, 12.0) }, f32::min);
        let origin = pos2(start - if parts.marks.is_empty() { 0.0 } else { left }, 0.0);
        scene.place(parts, origin.to_vec2());
        scene.belongs_to(term.id);
        scene.handles.push(Handle::Summand { id: term.id, origin, start, whole: scene.bounds });
        scene
    }

    /// The terms in a bracket, in the pieces between which a line may break.
    pub(super) fn bracketed(&self, wrap: Wrap, terms: &[Summand]) -> Vec<Scene> {
        let visible = self.visible(terms);
        if let (Wrap::Commutator, [left, right]) = (wrap, terms) {
            // Lines may join its two entries, so they are drawn as one row.
            return vec![self.parts(&[&left.parts[..], &[Part::comma()], &right.parts].concat())];
        }
        if wrap != Wrap::Substitute {
            return visible.into_iter().map(|(term, first)| self.term(term, first)).collect();
        }

        // X | field → value, field → value. A field and what replaces it are one piece.
        let mut pieces: Vec<Scene> = Vec::new();
        for (position, (term, _)) in visible.into_iter().enumerate() {
            let own = self.term(term, true);
            match pieces.last_mut() {
                None => pieces.push(own),
                Some(_) if position == 1 => {
                    let mut field = Scene::of(typeset("|"));
                    field.append(own, SIGN_GAP);
                    pieces.push(field);
                }
                Some(field) if position.is_multiple_of(2) => {
                    field.append(Scene::of(typeset(r"\to")), SIGN_GAP);
                    field.append(own, SIGN_GAP);
                }
                Some(before) => {
                    before.append(Scene::of(typeset(",")), 2.0);
                    pieces.push(own);
                }
            }
        }
        pieces
    }

    /// The terms in a bracket. If they take several lines, those are centred on the baseline.
    pub(super) fn inside(&self, part: &Part) -> Scene {
        let Shape::Bracket(wrap, terms) = &part.shape else { return Scene::default() };
        // Each bracket has its ends, and mostly something before it.
        let pen = Pen { room: self.room - 3.0 * EM, ..*self };
        let mut scene = in_lines(pen.bracketed(*wrap, terms), pen.room.max(8.0 * EM));
        if scene.marks.is_empty() {
            return Scene::of(typeset("0"));
        }
        if self.editing {
            scene.bounds.min.x -= 3.0;
            scene.bounds.max.x += CARET_ROOM;
        }
        scene
    }
}

fn sign(term: &Summand, first: bool) -> Scene {
    if term.coefficient.is_negative() {
        Scene::of(typeset("-"))
    } else if first {
        Scene::default()
    } else {
        Scene::of(typeset("+"))
    }
}

fn in_lines(pieces: Vec<Scene>, width: f32) -> Scene {
    let mut lines: Vec<Scene> = Vec::new();
    for own in pieces {
        if lines.last().is_none_or(|line| line.width() + SIGN_GAP + own.width() > width) {
            lines.push(Scene::default());
        }
        if let Some(line) = lines.last_mut() {
            line.append(own, SIGN_GAP);
        }
    }

    let (mut scene, mut baseline) = (Scene::default(), 0.0);
    for line in lines {
        if !scene.marks.is_empty() && !line.marks.is_empty() {
            baseline = scene.bounds.bottom() + 0.5 * EM - line.bounds.top();
        }
        scene.place(line, vec2(0.0, baseline));
    }
    scene.translate(vec2(0.0, -baseline / 2.0));
    scene
}

impl Part {
    /// What stands between the entries of a commutator, when they are drawn.
    fn comma() -> Part {
        Part::new(Shape::Bracket(Wrap::Commutator, Vec::new()), Vec::new())
    }

    pub(super) fn is_comma(&self) -> bool {
        matches!(&self.shape, Shape::Bracket(Wrap::Commutator, terms) if terms.is_empty())
    }
}
