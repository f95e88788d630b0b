//! Where the free legs of a sum of colour factors end: in the same places in every term.
//!
//! ```text
//!     i ──●── j       i ─╮ ╭─ j       i ───── j
//!         §       =  ½    ╳       − 1/2N
//!     k ──●── l       k ─╯ ╰─ l       k ───── l
//! ```
//!
//! Rows stand on the left and columns on the right, each in the order of the alphabet from the top. Gluons end above
//! those, or, if there is nothing else, on a circle, anticlockwise. The whole is turned upside down if that spares
//! an f its twist.

use super::super::outline::Look;
use super::super::pen::{Pen, Rim, RimEnd};
use crate::sheet::{Part, ROW, Summand};
use egui::{Pos2, Rect, Vec2, pos2, vec2};
use std::f32::consts::{FRAC_PI_2, PI, TAU};
use susygraph_engine::{Atom, Index, Space};

/// Between two level lines.
const PITCH: f32 = 40.0;
/// More do not fit between the ends.
const MOST_VERTICES: usize = 6;

/// A term that is nothing but T's, f's, d's and δ's, times factors that have no index.
pub(super) struct ColourFactor<'a> {
    pub scalars: Vec<Part>,
    pub vertices: Vec<&'a Part>,
    /// Both ends of each are free.
    pub deltas: Vec<&'a Part>,
    /// In the order of the alphabet.
    pub free: Vec<Index>,
}

impl<'a> ColourFactor<'a> {
    pub fn of(parts: &'a [Part], pen: Pen) -> Option<Self> {
        let mut factor =
            ColourFactor { scalars: Vec::new(), vertices: Vec::new(), deltas: Vec::new(), free: Vec::new() };
        for part in parts {
            let is_plain = part.power == 1 && part.indices.iter().all(|index| index.is_internal());
            match Look::of(part, pen) {
                Look::Junction if is_plain => factor.vertices.push(part),
                Look::Cup if is_plain && part.atom() == Some(Atom::Delta) => factor.deltas.push(part),
                Look::Label if !part.is_operator() && part.open_indices().is_empty() => {
                    factor.scalars.push(part.clone())
                }
                Look::Junction | Look::Dot | Look::Cup | Look::Label | Look::Sigma => return None,
            }
        }

        let all: Vec<Index> = parts.iter().flat_map(|part| part.indices.clone()).collect();
        let uses = |index: &Index| all.iter().filter(|other| other.meets(*index)).count();
        factor.free =
            all.iter().filter(|index| uses(index) == 1).map(|index| index.at(index.space().usual_height())).collect();
        factor.free.sort_unstable();

        let are_deltas_free = factor.deltas.iter().flat_map(|part| &part.indices).all(|index| uses(index) == 1);
        let is_well_formed = are_deltas_free && all.iter().all(|index| uses(index) <= 2);
        let fits = !factor.free.is_empty() && factor.vertices.len() <= MOST_VERTICES;
        if is_well_formed && fits { Some(factor) } else { None }
    }
}

/// A T says which of its ends is the row. A δ has a row and a column, and the row first unless a T says otherwise.
fn is_row(index: Index, factors: &[ColourFactor]) -> bool {
    let by_generator = |index: Index| {
        let mut generators = factors.iter().flat_map(|factor| &factor.vertices);
        generators.find_map(|part| part.indices.iter().position(|own| own.meets(index))).map(|slot| slot == ROW)
    };
    let by_delta = |part: &&Part| {
        let slot = part.indices.iter().position(|own| own.meets(index))?;
        Some(by_generator(part.indices[1 - slot]).map_or(slot == 0, |other_is_row| !other_is_row))
    };
    match by_generator(index).or_else(|| factors[0].deltas.iter().find_map(by_delta)) {
        Some(is_row) => is_row,
        None => unreachable!("a free index is on a vertex or on a δ"),
    }
}

impl Rim {
    /// `None` unless several of these terms are colour factors with the same free legs, or one has a δ beside other lines.
    pub fn of<'t>(terms: impl IntoIterator<Item = &'t Summand>, pen: Pen) -> Option<Rim> {
        let all_terms = terms.into_iter().flat_map(Summand::all_terms);
        let mut factors: Vec<ColourFactor> = all_terms.filter_map(|term| ColourFactor::of(&term.parts, pen)).collect();
        let free = factors.first()?.free.clone();
        factors.retain(|factor| factor.free == free);
        let has_delta_among_others = !factors[0].deltas.is_empty() && free.len() > 2;
        if factors.len() < 2 && !has_delta_among_others {
            return None;
        }

        let vertices = factors.iter().map(|factor| factor.vertices.len()).fold(0, usize::max) as f32;
        let (gluons, others): (Vec<Index>, Vec<Index>) =
            free.into_iter().partition(|index| matches!(index.space(), Space::Adjoint(_)));
        let rim = if others.is_empty() {
            Rim::circle(&gluons, 32.0 + 9.0 * vertices)
        } else {
            let (rows, columns) = others.into_iter().partition(|&index| is_row(index, &factors));
            Rim::sides(rows, columns, &gluons, vertices)
        };

        // An f reads the other way round in a mirror, so there it may need no twist.
        let upside_down =
            |end: &RimEnd| RimEnd { at: pos2(end.at.x, -end.at.y), outwards: end.outwards * vec2(1.0, -1.0), ..*end };
        let (mirrored, twists) = (Rim { ends: rim.ends.iter().map(upside_down).collect() }, rim.twists(&factors));
        Some(if twists > 0 && mirrored.twists(&factors) < twists { mirrored } else { rim })
    }

    fn sides(rows: Vec<Index>, columns: Vec<Index>, gluons: &[Index], vertices: f32) -> Rim {
        let lines = rows.len().max(columns.len()) as f32;
        let half_width = 20.0 + 12.0 * (vertices / lines).ceil().max(1.5 * gluons.len() as f32 - 0.5);

        // Gluons need room above the lines, and more if they meet there.
        let headroom = if gluons.is_empty() { 0.0 } else { 20.0 + 8.0 * vertices + 10.0 * (gluons.len() - 1) as f32 };
        let top = -((lines - 1.0) * PITCH + headroom) / 2.0;
        let mut ends = Vec::new();
        for (side, outwards) in [(rows, Vec2::LEFT), (columns, Vec2::RIGHT)] {
            for (number, index) in side.into_iter().enumerate() {
                let at = pos2(outwards.x * half_width, top + headroom + PITCH * number as f32);
                ends.push(RimEnd { index, at, outwards, is_row: Some(outwards == Vec2::LEFT) });
            }
        }
        for (number, &index) in gluons.iter().enumerate() {
            let share = (number as f32 + 0.8) / (gluons.len() as f32 + 0.6);
            ends.push(RimEnd {
                index,
                at: pos2((2.0 * share - 1.0) * half_width, top),
                outwards: Vec2::UP,
                is_row: None,
            });
        }
        Rim { ends }
    }

    /// The first is at the top, or just to the left of it.
    fn circle(gluons: &[Index], radius: f32) -> Rim {
        let count = gluons.len() as f32;
        let first = -FRAC_PI_2 - if gluons.len().is_multiple_of(2) { PI / count } else { 0.0 };
        let end = |(number, &index): (usize, &Index)| {
            // As y runs downwards, anticlockwise lowers the angle.
            let outwards = Vec2::angled(first - TAU * number as f32 / count);
            RimEnd { index, at: (outwards * radius).to_pos2(), outwards, is_row: None }
        };
        Rim { ends: gluons.iter().enumerate().map(end).collect() }
    }

    pub(super) fn end(&self, index: Index) -> Option<RimEnd> {
        self.ends.iter().copied().find(|end| end.index.meets(index))
    }

    pub(super) fn bounds(&self) -> Rect {
        self.ends.iter().fold(Rect::from_pos(Pos2::ZERO), |all, end| all | Rect::from_pos(end.at))
    }
}
