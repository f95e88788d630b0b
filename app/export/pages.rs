//! Breaks a tall figure into pages: between steps, or between the lines of a sum.

use super::options::MARGIN;
use crate::figure::{LINE_GAP, Mark, Scene};
use egui::{Rect, Vec2, vec2};

/// One picture. The ink of its scene starts a margin away from the origin.
pub struct Leaf {
    pub scene: Scene,
    pub size: Vec2,
}

/// Marks with no level gap between them.
struct Band<'a> {
    marks: Vec<&'a Mark>,
    bounds: Rect,
}

fn bands(scene: &Scene) -> Vec<Band<'_>> {
    let mut from_top: Vec<&Mark> = scene.marks.iter().collect();
    from_top.sort_by(|a, b| a.bounds.top().total_cmp(&b.bounds.top()));

    let mut bands: Vec<Band> = Vec::new();
    for mark in from_top {
        match bands.last_mut() {
            Some(band) if mark.bounds.top() <= band.bounds.bottom() => {
                band.bounds |= mark.bounds;
                band.marks.push(mark);
            }
            _ => bands.push(Band { marks: vec![mark], bounds: mark.bounds }),
        }
    }
    bands
}

/// How many of these bands go on the next page.
fn fitting(bands: &[Band], height: f32) -> usize {
    let room = height - 2.0 * MARGIN;
    let most = bands.iter().take_while(|band| band.bounds.bottom() - bands[0].bounds.top() <= room).count();
    if most == bands.len() {
        return most;
    }

    // A heading is nearer than `LINE_GAP` to what it heads, and an index name to its line, so neither is cut off.
    let may_break = |count: &usize| bands[*count].bounds.top() - bands[count - 1].bounds.bottom() > LINE_GAP - 0.5;
    (1..=most).rev().find(may_break).unwrap_or(most.max(1))
}

/// All pages have the figure's width, so that they line up.
pub fn leaves(scene: &Scene, size: Vec2, height: f32) -> Vec<Leaf> {
    if size.y <= height {
        return vec![Leaf { scene: scene.clone(), size }];
    }

    let bands = bands(scene);
    let mut rest = bands.as_slice();
    let mut leaves = Vec::new();
    while !rest.is_empty() {
        let (own, later) = rest.split_at(fitting(rest, height));
        let mut marks: Vec<&Mark> = own.iter().flat_map(|band| band.marks.iter().copied()).collect();
        // Back in the order of painting, in which a wash lies under its parts.
        marks.sort_by_key(|mark| std::ptr::from_ref(*mark));

        let bounds = own.iter().fold(Rect::NOTHING, |all, band| all | band.bounds);
        let mut scene = Scene { marks: marks.into_iter().cloned().collect(), bounds, ..Scene::default() };
        scene.translate(vec2(0.0, MARGIN - bounds.top()));
        leaves.push(Leaf { scene, size: vec2(size.x, bounds.height() + 2.0 * MARGIN) });
        rest = later;
    }
    leaves
}
