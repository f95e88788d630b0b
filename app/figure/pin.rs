//! Turns automatic places into places put by hand.

use super::pen::Pen;
use super::pen::Rim;
use super::scene::Handle;
use crate::sheet::{Drawing, Id};
use susygraph_engine::Scope;

/// Writes into the drawing the places that the parts of the `wanted` terms are drawn at.
pub fn pin_as_drawn(drawing: &mut Drawing, scope: &Scope, wanted: impl Fn(Id) -> bool) {
    let holding = drawing.terms.iter().filter(|top| top.all_terms().iter().any(|term| wanted(term.id)));
    let rim = Rim::of(&drawing.terms, Pen::editing(scope));
    let pen = Pen { rim: rim.as_ref(), ..Pen::editing(scope) };
    let handles: Vec<Handle> = holding.flat_map(|term| pen.term(term, true).handles).collect();
    for handle in &handles {
        let &Handle::Summand { id, origin, .. } = handle else { continue };
        if !wanted(id) {
            continue;
        }
        drawing.pin(id, |part| {
            handles.iter().find_map(|handle| match *handle {
                Handle::Part { id, anchor, .. } if id == part.id => {
                    Some(((anchor - origin) * 2.0).round().to_pos2() / 2.0)
                }
                _ => None,
            })
        });
    }
}
