//! Where the parts of a term stand. Parts put by hand stay where they are, unless they would overlap.

use super::REACH;
use super::canopy::Canopy;
use super::outline::Outline;
use super::web::Web;
use crate::sheet::Part;
use egui::{Pos2, pos2};

/// Two legs farther apart than this are joined by a curve rather than stretched into a wedge.
pub const WIDEST_WEDGE: f32 = 6.0 * REACH;
/// How many earlier parts a new one is kept clear of.
const LOOK_BACK: usize = 12;

/// The slots by which two parts would form a wedge: joined, and slanting towards each other.
pub fn wedge(left: &Outline, right: &Outline) -> Option<(usize, usize)> {
    let legs = |outline: &'_ Outline| -> Vec<(usize, f32)> {
        outline
            .ends
            .iter()
            .enumerate()
            .filter(|(_, end)| end.index.is_spinor())
            .map(|(slot, end)| (slot, end.tip.x))
            .collect()
    };
    let (a, reach) = legs(left).into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (b, back) = legs(right).into_iter().min_by(|a, b| a.1.total_cmp(&b.1))?;

    let face_each_other = reach > 0.0 && back < 0.0;
    let are_joined = left.ends[a].index == right.ends[b].index.opposite() && left.ends[a].name.is_none();
    let can_meet = !left.ends[a].is_inside || !right.ends[b].is_inside;
    if face_each_other && are_joined && can_meet { Some((a, b)) } else { None }
}

/// The anchor of each part. A web takes its place in the row as a whole. What rides in the canopy takes none, and
/// gets its own later.
pub fn arrange(parts: &[Part], outlines: &[Outline], webs: &[Web], canopy: &Canopy) -> Vec<Pos2> {
    if webs.is_empty() && canopy.spines.is_empty() {
        return in_a_row(parts, outlines, &[]);
    }

    let is_in_row =
        |&at: &usize| !canopy.lifts(at) && !webs.iter().any(|web| web.parts.contains(&at) && at != web.parts.start);
    let numbers: Vec<usize> = (0..parts.len()).filter(is_in_row).collect();
    let member = |&at: &usize| match webs.iter().find(|web| web.parts.start == at) {
        Some(web) => web.stand_in(parts),
        None => (parts[at].clone(), outlines[at].clone()),
    };
    let (row, outlines): (Vec<Part>, Vec<Outline>) = numbers.iter().map(member).unzip();
    let in_row = |at: usize| numbers.binary_search(&at).ok();
    let room: Vec<_> = canopy
        .room()
        .into_iter()
        .filter_map(|(left, right, least)| Some((in_row(left)?, in_row(right)?, least)))
        .collect();

    let mut places = vec![Pos2::ZERO; parts.len()];
    for (&at, place) in numbers.iter().zip(in_a_row(&row, &outlines, &room)) {
        places[at] = place;
    }
    for web in webs {
        let origin = places[web.parts.start].to_vec2();
        places.splice(web.parts.clone(), web.places.iter().map(|&place| place + origin));
    }
    places
}

/// The anchors come in the parts' order, so the picture shows the order of multiplication. `room` has pairs of
/// parts, and how far apart they stand at the least.
fn in_a_row(parts: &[Part], outlines: &[Outline], room: &[(usize, usize, f32)]) -> Vec<Pos2> {
    let spacing = Spacing::new(parts, outlines);
    let (spans, linked) = (&spacing.spans, &spacing.linked);

    let mut places: Vec<Pos2> = Vec::with_capacity(parts.len());
    let mut pushed = 0.0;
    for (at, part) in parts.iter().enumerate() {
        let y = part.at.map_or_else(|| places.last().map_or(0.0, |last| last.y), |at| at.y);
        let level = |&earlier: &usize| {
            let (own, other) = (spans[at].3, spans[earlier].3);
            own.min + y < other.max + places[earlier].y && other.min + places[earlier].y < own.max + y
                || (y - places[earlier].y).abs() < 20.0
        };
        let clear = (at.saturating_sub(LOOK_BACK)..at)
            .filter(level)
            .map(|earlier| places[earlier].x + spacing.distance(earlier, at, part.at.is_some()));
        // Of two parts at one x the upper comes first.
        let in_order = places.last().map(|last| last.x + if y > last.y { 0.0 } else { 1.0 });
        let roomy = room
            .iter()
            .filter(|&&(left, right, _)| right == at && left < at)
            .map(|&(left, _, least)| places[left].x + least);
        let least = clear.chain(in_order).chain(roomy).reduce(f32::max);
        let x = match (part.at, least) {
            (Some(wanted), Some(least)) if wanted.x + pushed < least => {
                pushed = least - wanted.x;
                least
            }
            (Some(wanted), _) => wanted.x + pushed,
            (None, least) => least.unwrap_or(0.0),
        };
        places.push(pos2(x, y));
    }
    // An operator sits close to what it acts on, even where a wedge holds that further off.
    for at in (0..parts.len().saturating_sub(1))
        .rev()
        .filter(|&at| parts[at].is_operator() && parts[at].at.is_none() && linked[at].is_none())
    {
        let latest =
            (at + 1..parts.len().min(at + LOOK_BACK)).map(|later| places[later].x - spacing.distance(at, later, false));
        places[at].x = latest.fold(f32::INFINITY, f32::min).max(places[at].x);
    }
    places
}

/// What decides how near the parts of a row can stand.
struct Spacing<'a> {
    parts: &'a [Part],
    outlines: &'a [Outline],
    /// How far each reaches sideways above, below and in all, and how far up and down.
    spans: Vec<(egui::Rangef, Option<egui::Rangef>, egui::Rangef, egui::Rangef)>,
    linked: Vec<Option<(usize, usize, usize)>>,
}

impl<'a> Spacing<'a> {
    fn new(parts: &'a [Part], outlines: &'a [Outline]) -> Self {
        let spans: Vec<_> = outlines
            .iter()
            .map(|outline| (outline.upper_span(), outline.lower_span(), outline.span(), outline.vertical_span()))
            .collect();
        // For each part, the nearest earlier one with legs, and whether the two make a wedge.
        let mut last_with_legs = None;
        let linked: Vec<Option<(usize, usize, usize)>> = (0..parts.len())
            .map(|at| {
                let before = spans[at].1.and_then(|_| last_with_legs.replace(at))?;
                wedge(&outlines[before], &outlines[at]).map(|(a, b)| (before, a, b))
            })
            .collect();

        Spacing { parts, outlines, spans, linked }
    }

    /// The least distance between the anchors of two parts. `snug` is for parts put by hand.
    fn distance(&self, left: usize, right: usize, snug: bool) -> f32 {
        let Spacing { parts, outlines, spans, linked } = self;
        let operand = |at: usize| (at..parts.len()).find(|&at| !parts[at].is_operator()).unwrap_or(at);
        let ((upper, lower, whole, _), (next_upper, next_lower, next_whole, _)) = (spans[left], spans[right]);
        let acts = parts[left..right].iter().all(Part::is_operator);
        let chained = (right..=operand(right)).filter_map(|at| linked[at]).any(|(before, ..)| before <= left);
        let gap = match () {
            () if parts[right].is_comma() => 1.0,
            () if parts[left].is_comma() => 7.0,
            () if acts && parts[left].indices.is_empty() && next_upper.span() < 40.0 => 1.5,
            () if acts || snug => 2.5,
            () if chained => 5.0,
            () if lower.is_some() && next_lower.is_some() => 14.0,
            () if lower.is_some() || next_lower.is_some() => 10.0,
            () if !parts[left].indices.is_empty() && !parts[right].indices.is_empty() => {
                5.0 + 4.0 * parts[left].indices.len().min(parts[right].indices.len()) as f32
            }
            () => 4.5,
        };
        let below = match (linked[right].filter(|link| link.0 == left), lower.zip(next_lower)) {
            (Some((_, a, b)), _) => {
                (outlines[left].ends[a].tip.x - outlines[right].ends[b].tip.x) * if snug { 0.6 } else { 1.0 }
            }
            (None, Some((own, next))) => own.max - next.min + if snug { 0.0 } else { 8.0 },
            (None, None) => 0.0,
        };
        let above = if acts || parts[left].is_comma() || parts[right].is_comma() || chained || snug {
            upper.max - next_upper.min
        } else {
            whole.max - next_whole.min
        };
        (above + gap).max(below)
    }
}
