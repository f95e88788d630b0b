//! Draws a term in Ichinose's notation.

use super::arrange::{WIDEST_WEDGE, arrange, wedge};
use super::outline::{End, LINE, Outline, THIN, dotted, rises};
use super::path::Path;
use super::route::{Router, Terminal};
use super::scene::{Counted, Form, Handle, Ink, Scene};
use super::{LEG_TOP, typeset};
use crate::sheet::{Id, Part, Slot, Term};
use egui::{Pos2, Rect, Vec2, pos2};
use std::collections::HashMap;
use susygraph_engine::{Atom, Coefficient, Height, Index, Printer, Product, Scope};

/// The space on either side of a sign.
pub const SIGN_GAP: f32 = 7.5;

#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub scope: &'a Scope,
    /// Whether blanks are shown, as on the canvas.
    pub editing: bool,
    /// Parts that a step acts on.
    pub marked: &'a [Id],
}

/// A part's number in its term, and a slot's number in the part.
type Spot = (usize, usize);

impl<'a> Pen<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Pen { scope, editing: false, marked: &[] }
    }

    pub fn editing(scope: &'a Scope) -> Self {
        Pen { editing: true, ..Pen::new(scope) }
    }

    /// The terms that are drawn, each with whether it is the first of its side.
    pub fn visible<'t>(&self, terms: &'t [Term]) -> Vec<(&'t Term, bool)> {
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

    /// A term's sign and coefficient.
    pub fn prefix(&self, term: &Term, first: bool) -> Scene {
        let negative = term.coefficient.is_negative();
        let magnitude = if negative { -&term.coefficient } else { term.coefficient.clone() };
        let mut scene =
            if negative || !first { Scene::of(typeset(if negative { "-" } else { "+" })) } else { Scene::default() };
        if magnitude != Coefficient::ONE || term.is_number {
            let number = Printer::new(self.scope).term(&Product::new(magnitude, Vec::new()), true);
            scene.append(Scene::of(typeset(&number)), if first { 3.0 } else { SIGN_GAP });
        }
        scene
    }

    /// The space between a term's prefix and its parts.
    pub fn prefix_gap(term: &Term, first: bool) -> f32 {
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
    pub fn term(&self, term: &Term, first: bool) -> Scene {
        let mut scene = Scene::default();
        scene.append(self.prefix(term, first), 0.0);
        let mut parts = self.parts(&term.parts);
        if term.is_blank() && self.editing {
            parts.add(
                Form::Stroke { path: Path::rectangle(Rect::from_x_y_ranges(0.0..=26.0, -17.0..=7.0)), width: THIN },
                Ink::Faint,
                0,
            );
        } else if term.is_blank() {
            parts = Scene::of(typeset("0"));
        }
        let start = if scene.marks.is_empty() { 0.0 } else { scene.bounds.right() + Self::prefix_gap(term, first) };
        // A leg that slants to the left may reach a little way under the coefficient.
        let labels = parts.marks.iter().filter(|mark| mark.bounds.top() < LEG_TOP - 1.0).map(|mark| mark.bounds.left());
        let left = labels.fold(parts.bounds.left() + (start - 5.0).clamp(0.0, 12.0), f32::min);
        let origin = pos2(start - if parts.marks.is_empty() { 0.0 } else { left }, 0.0);
        scene.place(parts, origin.to_vec2());
        scene.marks.iter_mut().for_each(|mark| mark.term = mark.term.or(Some(term.id)));
        scene.handles.push(Handle::Term { id: term.id, origin, start, whole: scene.bounds });
        scene
    }

    fn sum(&self, terms: &[Term]) -> Scene {
        let mut scene = Scene::default();
        self.visible(terms).into_iter().for_each(|(term, first)| scene.append(self.term(term, first), SIGN_GAP));
        if scene.marks.is_empty() && !terms.is_empty() { Scene::of(typeset("0")) } else { scene }
    }

    /// An index whose other end is not among these parts, or is inside a bracket, carries its name.
    pub fn parts(&self, parts: &[Part]) -> Scene {
        let mut spots: HashMap<Index, Vec<Spot>> = HashMap::new();
        for (at, part) in parts.iter().enumerate() {
            part.indices
                .iter()
                .enumerate()
                .for_each(|(slot, index)| spots.entry(index.at(Height::Upper)).or_default().push((at, slot)));
        }
        let mut joints: Vec<[Spot; 2]> = spots.values().filter_map(|ends| ends[..].try_into().ok()).collect();
        joints.sort_unstable();
        let is_free = |index: Index| spots.get(&index.at(Height::Upper)).is_none_or(|ends| ends.len() != 2);
        let mut outlines: Vec<Outline> =
            parts.iter().map(|part| Outline::new(part, self.sum(part.inner()), is_free, self.scope)).collect();
        let places = arrange(parts, &outlines);
        let wedges = close_wedges(&mut outlines, &places);
        let counted = counts(parts, &joints);

        let mut scene = Scene::default();
        let (mut obstacles, mut washes) = (Vec::new(), Scene::default());
        for (at, (part, outline)) in parts.iter().zip(&mut outlines).enumerate() {
            let (mut own, offset) = (std::mem::take(&mut outline.body), places[at].to_vec2());
            let body = own.bounds.translate(offset);
            if !part.is_sigma() && part.atom() != Some(Atom::Eta) {
                obstacles.push(body);
            }
            for (number, end) in outline.ends.iter().enumerate() {
                obstacles.extend(
                    draw_end(&mut own, end, part, counted.get(&(at, number)).copied().unwrap_or(0))
                        .map(|name| name.translate(offset)),
                );
                let grip =
                    if end.name.is_some() || end.index.is_spinor() { end.tip } else { end.root.lerp(end.tip, 0.5) };
                own.handles.push(Handle::Slot { slot: Slot { part: part.id, number }, at: grip });
            }
            let whole = own.bounds.translate(offset);
            if self.marked.contains(&part.id) {
                washes.add(Form::Fill(Path::rectangle(whole.expand(2.5))), Ink::Wash, 0);
            }
            scene.place(own, offset);
            scene.handles.push(Handle::Part { id: part.id, anchor: places[at], body, whole });
        }

        let end = |(at, slot): Spot| {
            let End { index, root, tip, .. } = outlines[at].ends[slot];
            let [root, tip] = [root, tip].map(|point| point + places[at].to_vec2());
            let terminal = match index.is_spinor() {
                true => Terminal { at: tip, heading: tip.x + (tip.x - root.x).signum() * 2.5, clear: tip },
                false => Terminal { at: root, heading: root.lerp(tip, 0.6).x, clear: tip },
            };
            (index, terminal)
        };
        let mut lines: Vec<_> =
            joints.iter().filter(|joint| !wedges.contains(joint)).map(|&[a, b]| (end(a), end(b), a)).collect();
        lines.iter_mut().filter(|(a, b, _)| a.1.at.x > b.1.at.x).for_each(|(a, b, _)| std::mem::swap(a, b));
        lines.sort_by(|x, y| (x.1.1.at.x - x.0.1.at.x).total_cmp(&(y.1.1.at.x - y.0.1.at.x)));
        let feet = wedges.iter().map(|&[spot, _]| Rect::from_center_size(end(spot).1.at, Vec2::splat(4.0)));
        let (mut above, mut below) =
            (Router::above(&obstacles), Router::below(&obstacles.iter().copied().chain(feet).collect::<Vec<_>>()));
        for ((index, left), (_, right), spot) in lines {
            let (ink, counted) = (Ink::Index(index.kind()), counted.get(&spot).copied().unwrap_or(0));
            if index.is_spinor() {
                // The arrow comes down one leg, runs along the curve and goes up the other.
                let (path, middle) = below.route(left, right);
                scene.add(Form::Stroke { path, width: LINE }, ink, counted);
                scene.add(arrow(middle, if rises(index) { -Vec2::X } else { Vec2::X }), ink, counted);
            } else {
                scene.add(dotted(above.route(left, right).0), ink, counted);
            }
        }
        washes.place(scene, Vec2::ZERO);
        washes
    }
}

/// Makes the feet of neighbouring parts meet, and returns the joints that are wedges now.
fn close_wedges(outlines: &mut [Outline], places: &[Pos2]) -> Vec<[Spot; 2]> {
    let with_legs: Vec<usize> = (0..outlines.len()).filter(|&at| outlines[at].lower_span().is_some()).collect();
    let mut wedges = Vec::new();
    for pair in with_legs.windows(2) {
        let (left, right, apart) = (pair[0], pair[1], places[pair[1]] - places[pair[0]]);
        let Some((a, b)) =
            wedge(&outlines[left], &outlines[right]).filter(|_| apart.x <= WIDEST_WEDGE && apart.y.abs() <= 20.0)
        else {
            continue;
        };
        let (near, far) = (outlines[left].ends[a].tip, outlines[right].ends[b].tip + apart);
        let foot = pos2((near.x + far.x) / 2.0, near.y.max(far.y));
        (outlines[left].ends[a].tip, outlines[right].ends[b].tip) = (foot, foot - apart);
        wedges.push([(left, a), (right, b)]);
    }
    wedges
}

/// Draws a leg, or the stub of a free port, and returns where its name is.
fn draw_end(scene: &mut Scene, end: &End, part: &Part, counted: u16) -> Option<Rect> {
    let ink = Ink::Index(end.index.kind());
    if end.index.is_spinor() {
        let along = (end.tip - end.root).normalized();
        let root = end.root + along * if part.is_sigma() { 2.6 } else { 0.0 };
        scene.add(Form::Stroke { path: Path::through([root, end.tip]), width: LINE }, ink, counted);
        scene.add(arrow(end.root.lerp(end.tip, 0.52), if rises(end.index) { -along } else { along }), ink, counted);
    } else if end.name.is_some() {
        scene.add(dotted(Path::through([end.root, end.tip])), ink, counted);
    }
    end.name.as_ref().map(|name| scene.add(Form::Label(end.name_origin(name), name.clone()), Ink::Plain, 0))
}

fn arrow(centre: Pos2, direction: Vec2) -> Form {
    let (tail, side) = (centre - direction * 4.0, direction.rot90() * 3.0);
    Form::Fill(Path::polygon([centre + direction * 4.8, tail + side, tail + direction * 2.2, tail - side]))
}

/// Which graph indices count the line at each joined slot.
fn counts(parts: &[Part], joints: &[[Spot; 2]]) -> HashMap<Spot, u16> {
    let partner: HashMap<Spot, Spot> = joints.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).collect();
    let in_loop = |start: Spot| {
        let onward = |spot: &Spot| {
            let &(at, entry) = partner.get(spot).filter(|(at, _)| parts[*at].is_sigma())?;
            Some((at, (0..parts[at].indices.len()).find(|&slot| slot != entry && parts[at].indices[slot].is_spinor())?))
        };
        std::iter::successors(onward(&start), onward).take(parts.len()).any(|spot| spot == start)
    };
    let mut counted = HashMap::new();
    for &[a, b] in joints {
        let index = parts[a.0].indices[a.1];
        let between = parts[a.0].is_sigma() && parts[b.0].is_sigma();
        let solid = between && index.is_spinor();
        let kinds = [
            (true, Counted::Line(index.kind())),
            (between, Counted::BetweenSigmas(index.kind())),
            (solid, Counted::Group),
            (solid && in_loop(a), Counted::Loop),
        ];
        let bits = kinds.into_iter().filter(|(applies, _)| *applies).fold(0, |bits, (_, kind)| bits | kind.bit());
        counted.extend([(a, bits), (b, bits)]);
    }
    counted
}
