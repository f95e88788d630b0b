//! Which T's, f's and d's are lifted from the row, to ride on the lines above their fields.
//!
//! ```text
//!     ╭──●──╮      a *spine* joins two anchors, and its *riders* sit on it;
//!     │  │  │      the third leg of a rider drops to an anchor below, or points up
//!     A  B  C
//! ```
//!
//! An *anchor* is the port of a field, or the upward leg of a rider on a narrower spine. A vertex that fits on no spine
//! stays in the row.

use super::outline::Look;
use super::pen::Passing;
use crate::sheet::{ADJOINT, COLUMN, Part, ROW, Shape, Spot, far_end, port_orders};
use susygraph_engine::{Atom, Index, Scope, Wrap};

/// The room that each stretch of a spine needs.
const STRETCH: f32 = 25.0;
/// How far a T with no field at the ends of its line may be dragged from its own field, and still ride above it.
const REACH: f32 = 45.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Ends {
    /// The left one first.
    Anchors([Spot; 2]),
    /// The line goes on level at this height, out of the bracket that it is in or into another.
    Beyond(f32),
    /// A trace.
    Loop,
}

#[derive(Clone, Copy)]
pub struct Rider {
    pub part: usize,
    /// Its slots: the two on the spine, and the other.
    pub left: usize,
    pub right: usize,
    pub third: usize,
    /// The anchor that the third leg drops to.
    pub below: Option<Spot>,
    rank: f32,
}

pub struct Spine {
    pub ends: Ends,
    /// From left to right.
    pub riders: Vec<Rider>,
    width: f32,
}

/// Each spine comes after those that it stands on.
#[derive(Default)]
pub struct Canopy {
    pub spines: Vec<Spine>,
    /// Whether every part was put by hand.
    pub is_pinned: bool,
}

pub struct Planner<'a> {
    pub parts: &'a [Part],
    pub looks: &'a [Look],
    pub joints: &'a [[Spot; 2]],
    /// The ends that leave a bracket sideways, and so are no anchors, with their heights.
    pub sideways: &'a [(Spot, f32)],
    pub through: &'a [Passing],
}

impl Planner<'_> {
    pub fn canopy(&self) -> Canopy {
        let is_pinned = self.parts.iter().all(|part| part.at.is_some());
        let can_ride = |&at: &usize| self.looks[at] == Look::Junction && (at == 0 || !self.parts[at - 1].is_operator());
        let mut vertices: Vec<usize> = (0..self.parts.len()).filter(can_ride).collect();

        loop {
            let mut canopy = Canopy { spines: Vec::new(), is_pinned };
            loop {
                let waiting: Vec<usize> = vertices.iter().copied().filter(|&at| !canopy.lifts(at)).collect();
                let spines = waiting.iter().filter_map(|&at| self.spine(at, &waiting, &canopy));
                let Some(narrowest) = spines.min_by(|a, b| a.width.total_cmp(&b.width)) else { break };
                canopy.spines.push(narrowest);
            }

            // f is read anticlockwise, so a mirrored f is −f. Two make up for each other; an odd one stays in the row.
            let mirrored: Vec<usize> =
                canopy.riders().filter(|rider| self.is_mirrored(rider)).map(|rider| rider.part).collect();
            match mirrored.last() {
                Some(odd) if mirrored.len() % 2 == 1 => vertices.retain(|at| at != odd),
                Some(_) | None => return canopy,
            }
        }
    }

    fn is_mirrored(&self, rider: &Rider) -> bool {
        // Anticlockwise, a downward leg follows the left one, and an upward leg the right one.
        let before = if rider.below.is_some() { rider.left } else { rider.right };
        self.parts[rider.part].atom() == Some(Atom::Structure) && rider.third != (before + 1) % 3
    }

    fn far_end(&self, spot: Spot) -> Option<Spot> {
        far_end(self.joints, spot)
    }

    /// The anchor that this leg is joined to, with its rank.
    fn anchor(&self, spot: Spot, canopy: &Canopy) -> Option<(Spot, f32)> {
        let far = self.far_end(spot).filter(|far| self.sideways.iter().all(|(own, _)| own != far))?;
        if self.looks[far.0] == Look::Label {
            return Some((far, canopy.rank(self.parts, far.0)));
        }
        canopy
            .riders()
            .find(|rider| (rider.part, rider.third) == far && rider.below.is_none())
            .map(|rider| (far, rider.rank))
    }

    fn spine(&self, at: usize, waiting: &[usize], canopy: &Canopy) -> Option<Spine> {
        if self.parts[at].atom() == Some(Atom::Colour) {
            return self.fundamental_line(at, waiting, canopy);
        }

        let mut anchored: Vec<(usize, f32)> =
            (0..3).filter_map(|slot| Some((slot, self.anchor((at, slot), canopy)?.1))).collect();
        anchored.sort_by(|a, b| a.1.total_cmp(&b.1));
        let [(left, _), .., (right, _)] = anchored[..] else { return None };
        self.between_anchors(
            vec![Rider { part: at, left, right, third: 3 - left - right, below: None, rank: 0.0 }],
            canopy,
        )
    }

    /// The line that starts at the row of this T.
    fn fundamental_line(&self, first: usize, waiting: &[usize], canopy: &Canopy) -> Option<Spine> {
        let mut riders = vec![Rider { part: first, left: ROW, right: COLUMN, third: ADJOINT, below: None, rank: 0.0 }];
        let mut last = first;
        while let Some((next, ROW)) =
            self.far_end((last, COLUMN)).filter(|far| waiting.contains(&far.0) && far.0 != first)
        {
            riders.push(Rider { part: next, ..riders[0] });
            last = next;
        }

        if let Some((row, column)) = self.onward((first, ROW)).zip(self.onward((last, COLUMN)))
            && let Some(level) = row.1.or(column.1)
        {
            // The line comes from the nearest end on the left, and goes to the nearest on the right.
            let is_forward = if (row.0 < 0) == (column.0 < 0) { row.0 > column.0 } else { row.0 < 0 };
            return self.above_fields(Ends::Beyond(level), if is_forward { riders } else { reversed(riders) }, canopy);
        }
        if self.far_end((last, COLUMN)) == Some((first, ROW)) && riders.len() > 1 {
            let backward = reversed(riders.clone());
            return self
                .above_fields(Ends::Loop, riders, canopy)
                .or_else(|| self.above_fields(Ends::Loop, backward, canopy));
        }
        let backward = reversed(riders.clone());
        self.between_anchors(riders, canopy).or_else(|| self.between_anchors(backward, canopy))
    }

    /// How many parts to the right the other end of this leg is, and its height if it crosses a bracket on the way.
    fn onward(&self, (at, slot): Spot) -> Option<(isize, Option<f32>)> {
        if let Some(passing) = self.through.iter().find(|passing| passing.index.meets(self.parts[at].indices[slot])) {
            // Whatever is outside the bracket is farther than all in it.
            return Some((passing.far * self.parts.len() as isize, Some(passing.level)));
        }
        let far = self.far_end((at, slot))?;
        let level = self.sideways.iter().find(|(own, _)| *own == far).map(|&(_, level)| level);
        Some((far.0 as isize - at as isize, level))
    }

    fn between_anchors(&self, mut riders: Vec<Rider>, canopy: &Canopy) -> Option<Spine> {
        let (first, last) = (riders.first()?, riders.last()?);
        let ((left, start), (right, end)) =
            (self.anchor((first.part, first.left), canopy)?, self.anchor((last.part, last.right), canopy)?);

        let mut known = Vec::new();
        for rider in &mut riders {
            let below = self.anchor((rider.part, rider.third), canopy).filter(|&(_, rank)| start < rank && rank < end);
            rider.below = below.map(|(spot, _)| spot);
            known.push(below.map(|(_, rank)| rank));
        }
        let automatic = spread(start, &known, end);
        for (rider, &rank) in riders.iter_mut().zip(&automatic) {
            rider.rank = if canopy.is_pinned { canopy.rank(self.parts, rider.part) } else { rank };
        }

        let ascends = |ranks: Vec<f32>| [&[start], &ranks[..], &[end]].concat().is_sorted_by(|a, b| a < b);
        let is_in_order = ascends(automatic) && ascends(riders.iter().map(|rider| rider.rank).collect());
        if is_in_order { Some(Spine { ends: Ends::Anchors([left, right]), riders, width: end - start }) } else { None }
    }

    /// A line with no anchor at its ends is held by its riders, each of which drops to one.
    fn above_fields(&self, ends: Ends, mut riders: Vec<Rider>, canopy: &Canopy) -> Option<Spine> {
        for rider in &mut riders {
            let (below, rank) = self.anchor((rider.part, rider.third), canopy)?;
            rider.below = Some(below);
            rider.rank = if canopy.is_pinned { canopy.rank(self.parts, rider.part) } else { rank };
            if (rider.rank - rank).abs() > REACH {
                return None;
            }
        }
        let width = riders.last()?.rank - riders.first()?.rank;
        if riders.is_sorted_by(|a, b| a.rank < b.rank) { Some(Spine { ends, riders, width }) } else { None }
    }
}

fn reversed(riders: Vec<Rider>) -> Vec<Rider> {
    riders.into_iter().rev().map(|rider| Rider { left: rider.right, right: rider.left, ..rider }).collect()
}

/// The known values, and the others evenly between them.
pub fn spread(start: f32, known: &[Option<f32>], end: f32) -> Vec<f32> {
    let mut values: Vec<f32> = Vec::new();
    for at in 0..known.len() {
        let before = values.last().copied().unwrap_or(start);
        let unknown = known[at..].iter().take_while(|own| own.is_none()).count();
        let next = known.get(at + unknown).copied().flatten().unwrap_or(end);
        values.push(before + (next - before) / (unknown + 1) as f32);
    }
    values
}

impl Spine {
    /// What it stands on, from left to right.
    pub fn anchors(&self) -> Vec<Spot> {
        self.stations().into_iter().flatten().collect()
    }

    /// Its ends, if they are anchors, and the anchor below each rider.
    fn stations(&self) -> Vec<Option<Spot>> {
        let drops = self.riders.iter().map(|rider| rider.below);
        match self.ends {
            Ends::Anchors([left, right]) => [Some(left)].into_iter().chain(drops).chain([Some(right)]).collect(),
            Ends::Beyond(_) | Ends::Loop => drops.collect(),
        }
    }
}

impl Canopy {
    pub fn riders(&self) -> impl Iterator<Item = &Rider> {
        self.spines.iter().flat_map(|spine| &spine.riders)
    }

    pub fn lifts(&self, part: usize) -> bool {
        self.riders().any(|rider| rider.part == part)
    }

    /// Whether the line that ends here is drawn with a spine.
    pub fn draws(&self, spot: Spot) -> bool {
        let goes_on = |spine: &Spine| {
            let (first, last) = (spine.riders[0], spine.riders[spine.riders.len() - 1]);
            matches!(spine.ends, Ends::Beyond(_)) && [(first.part, first.left), (last.part, last.right)].contains(&spot)
        };
        let is_on_spine = |rider: &Rider| rider.part == spot.0 && (spot.1 != rider.third || rider.below.is_some());
        self.riders().any(is_on_spine) && !self.spines.iter().any(goes_on)
    }

    /// Orders the parts of the row from left to right.
    fn rank(&self, parts: &[Part], at: usize) -> f32 {
        parts[at].at.filter(|_| self.is_pinned).map_or(at as f32, |place| place.x)
    }

    /// Pairs of parts, and how far apart they have to stand for the riders between them.
    pub fn room(&self) -> Vec<(usize, usize, f32)> {
        let mut room = Vec::new();
        for spine in self.spines.iter().filter(|_| !self.is_pinned) {
            let stations = spine.stations().into_iter().enumerate();
            let anchored: Vec<(usize, usize)> = stations.filter_map(|(number, spot)| Some((number, spot?.0))).collect();
            room.extend(
                anchored
                    .array_windows()
                    .map(|&[(from, left), (to, right)]| (left, right, STRETCH * (to - from) as f32)),
            );
        }
        room
    }

    /// The order of each part's ports, so that lines nest as they are drawn: a spine as one line, an upward leg where
    /// its rider is, and a line through the bracket at the side that it goes to.
    pub fn port_orders(
        &self,
        parts: &[Part],
        through: &[Passing],
        is_port: impl Fn(Index) -> bool,
        scope: &Scope,
    ) -> Vec<Vec<usize>> {
        let Some(any) = parts.first() else { return Vec::new() };
        let holder =
            |indices| Part { id: any.id, at: None, shape: Shape::Bracket(Wrap::Plain, Vec::new()), indices, power: 1 };

        let mut row: Vec<(f32, Option<usize>, Part)> = Vec::new();
        for (at, part) in parts.iter().enumerate().filter(|(at, _)| !self.lifts(*at)) {
            let seen = if part.atom().is_some() { part.clone() } else { holder(part.indices.clone()) };
            row.push((self.rank(parts, at), Some(at), seen));
        }
        for rider in self.riders().filter(|rider| rider.below.is_none()) {
            row.push((rider.rank, None, holder(vec![parts[rider.part].indices[rider.third]])));
        }
        for passing in through {
            row.push((passing.far as f32 * f32::INFINITY, None, holder(vec![passing.index])));
        }
        row.sort_by(|a, b| a.0.total_cmp(&b.0));

        for spine in &self.spines {
            let Ends::Anchors(ends) = spine.ends else { continue };
            let [left, right] = ends.map(|(at, slot)| parts[at].indices[slot]);
            for index in row.iter_mut().flat_map(|(.., part)| &mut part.indices).filter(|index| index.meets(right)) {
                *index = left;
            }
        }

        let (numbers, row): (Vec<Option<usize>>, Vec<Part>) =
            row.into_iter().map(|(_, number, part)| (number, part)).unzip();
        let mut orders = vec![vec![0, 1, 2]; parts.len()];
        for (number, order) in numbers.into_iter().zip(port_orders(&row, is_port, scope)) {
            if let Some(at) = number {
                orders[at] = order;
            }
        }
        orders
    }
}
