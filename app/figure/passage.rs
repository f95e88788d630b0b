//! Which lines are drawn through a bracket, and which are left out.
//!
//! A line can enter a bracket that holds one term. In a sum it would have an end in every term, so there it keeps its name.

use super::pen::{Passing, Pen};
use super::scene::Scene;
use crate::sheet::{Part, Shape};
use std::borrow::Cow;
use susygraph_engine::{Atom, Index, Scope, Space, Wrap};

/// Through more brackets than this a line is harder to follow than a name.
const MOST_BRACKETS: usize = 4;
/// The height at which a fundamental line crosses a bracket, and how much higher that of each further group does.
const LEVEL: f32 = -46.0;
const LEVEL_STEP: f32 = 17.0;

/// The indices of a part that a line from outside can reach.
fn reachable(part: &Part, depth: usize) -> Vec<Index> {
    let Shape::Bracket(wrap, terms) = &part.shape else { return part.indices.clone() };
    let is_one_product = terms.len() == 1 && *wrap != Wrap::Substitute || *wrap == Wrap::Commutator;
    if !is_one_product || depth == MOST_BRACKETS {
        return Vec::new();
    }

    let mut inside: Vec<Index> =
        terms.iter().flat_map(|term| &term.parts).flat_map(|own| reachable(own, depth + 1)).collect();
    if !inside.is_empty() {
        // Conjugation changes the kind of a spinor line, so there the open index is not the inner one.
        let open = part.open_indices();
        inside.retain(|index| open.contains(index) && !(index.is_spinor() && *wrap == Wrap::Conjugate));
    }
    inside
}

impl Pen<'_> {
    /// What stands in each bracket, and the parts with each bracket given the indices that leave it, from left to right.
    pub(super) fn insides<'p>(
        &self,
        parts: &'p [Part],
        is_line: impl Fn(Index) -> bool,
    ) -> (Cow<'p, [Part]>, Vec<Scene>) {
        let reach: Vec<Vec<Index>> = parts.iter().map(|part| reachable(part, 0)).collect();
        let (mut with_exits, mut insides) = (Cow::Borrowed(parts), Vec::new());
        let mut groups: Vec<Space> = Vec::new();

        for (at, part) in parts.iter().enumerate() {
            let mut through = Vec::new();
            for &index in reach[at].iter().filter(|&&index| part.atom().is_none() && is_line(index)) {
                let others: Vec<usize> = (0..parts.len())
                    .filter(|&far| far != at && reach[far].iter().any(|own| own.meets(index)))
                    .collect();
                match others[..] {
                    [] => through.extend(self.through.iter().find(|passing| passing.index.meets(index))),
                    [far] => {
                        if matches!(index.space(), Space::Fundamental(_)) && !groups.contains(&index.space()) {
                            groups.push(index.space());
                        }
                        let storey = groups.iter().take_while(|&&group| group != index.space()).count();
                        through.push(Passing {
                            index,
                            far: far as isize - at as isize,
                            level: LEVEL - LEVEL_STEP * storey as f32,
                        });
                    }
                    _ => {}
                }
            }

            let mut inside = Pen { through: &through, ..*self }.inside(part);
            if !inside.exits.is_empty() {
                inside.exits.sort_by(|a, b| a.root.x.total_cmp(&b.root.x));
                with_exits.to_mut()[at].indices = inside.exits.iter().map(|exit| exit.index).collect();
            }
            insides.push(inside);
        }
        (with_exits, insides)
    }
}

/// The flavour and colour indices that only join a field to the next one, all of them and in order, as in Q†Q.
pub fn says_nothing(parts: &[Part], scope: &Scope) -> Vec<Index> {
    let internal = |part: &Part| {
        let mut own: Vec<Index> = part.open_indices().into_iter().filter(|index| index.is_internal()).collect();
        own.sort_by_key(|index| index.space());
        own
    };
    let is_field = |part: &Part| match part.atom() {
        Some(Atom::Symbol { name, .. }) => scope.signature(name).is_some_and(|signature| !signature.constant),
        Some(_) | None => false,
    };

    let carriers: Vec<(&Part, Vec<Index>)> =
        parts.iter().map(|part| (part, internal(part))).filter(|(_, own)| !own.is_empty()).collect();
    let mut silent = Vec::new();
    for [(left, own), (right, far)] in carriers.array_windows() {
        let are_paired = own.len() == far.len() && own.iter().zip(far).all(|(own, far)| own.meets(*far));
        if are_paired && is_field(left) && is_field(right) {
            silent.extend(own);
        }
    }
    silent
}
