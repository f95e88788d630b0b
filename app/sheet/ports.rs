//! In which order the ports of each part stand, from left to right.
//!
//! Lines of different spaces look different, so their order means nothing and is chosen to avoid crossings. Ports of
//! one space count from the left, but for these: an arrow tells the row of T from its column and the first index of a
//! field strength from its second, f is read anticlockwise, and d, δ and η are symmetric.

use super::Part;
use susygraph_engine::{Atom, Exchange, Index, Outline, Scope, Tensor};

/// A part's number in its term, and a slot's number in the part.
pub type Spot = (usize, usize);

/// T's slots.
pub const ADJOINT: usize = 0;
pub const ROW: usize = 1;
pub const COLUMN: usize = 2;

/// The other end of the line that starts at this spot.
pub fn far_end(lines: &[[Spot; 2]], spot: Spot) -> Option<Spot> {
    lines.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).find(|&(near, _)| near == spot).map(|(_, far)| far)
}

impl Part {
    pub fn tensor(&self) -> Option<&'static Tensor> {
        self.atom()?.tensor()
    }

    /// A superfield or a named row.
    pub fn is_boxed(&self, scope: &Scope) -> bool {
        let Some(Atom::Symbol { name, .. }) = self.atom() else { return false };
        scope.signature(name).is_some_and(|signature| signature.composite)
    }
    pub fn is_strength(&self, scope: &Scope) -> bool {
        let Some(Atom::Symbol { name, .. }) = self.atom() else { return false };
        let is_field = scope.signature(name).is_some_and(|signature| !signature.composite);
        is_field && self.indices.iter().filter(|index| index.is_vector()).count() == 2
    }
}

/// For each part, its slots that are `drawn` as ports.
pub fn port_orders(parts: &[Part], drawn: impl Fn(Index) -> bool, scope: &Scope) -> Vec<Vec<usize>> {
    let ports_of = |part: &Part| (0..part.indices.len()).filter(|&slot| drawn(part.indices[slot])).collect();
    let mut orders: Vec<Vec<usize>> = parts.iter().map(ports_of).collect();

    for at in 0..parts.len() {
        // The ports of a bracket are where its terms have them.
        if orders[at].len() < 2 || parts[at].atom().is_none() {
            continue;
        }
        // Lines nest if those to the left come first, the nearest first, and then those to the right, the farthest first.
        let nesting = |&slot: &usize| {
            let is_far_end = |&(part, far): &Spot| {
                (part, far) != (at, slot) && parts[part].indices[far].meets(parts[at].indices[slot])
            };
            let mut spots =
                orders.iter().enumerate().flat_map(|(part, order)| order.iter().map(move |&far| (part, far)));
            match spots.clone().position(|spot| is_far_end(&spot)).zip(spots.find(is_far_end)) {
                Some((position, (part, _))) if part < at => (0, usize::MAX - position),
                Some((position, (part, _))) if part > at => (2, usize::MAX - position),
                Some(_) | None => (1, 0),
            }
        };
        let mut wanted = orders[at].clone();
        if parts[at].atom() == Some(Atom::Colour) && wanted.len() == 3 {
            wanted.swap(ADJOINT, ROW);
        }
        wanted.sort_by_cached_key(nesting);
        orders[at] = allowed(&parts[at], wanted, scope);
    }
    orders
}

/// The nearest order to the `wanted` one that keeps the part's meaning.
fn allowed(part: &Part, mut wanted: Vec<usize>, scope: &Scope) -> Vec<usize> {
    match part.tensor().map(|tensor| (tensor.outline, tensor.exchange)) {
        Some((_, Exchange::Symmetric) | (Outline::Junction { .. }, Exchange::Nothing)) => return wanted,
        // Its lines all leave upwards, so anticlockwise is from right to left.
        Some((Outline::Junction { .. }, Exchange::Antisymmetric)) if wanted.len() == 3 => {
            return vec![wanted[0], (wanted[0] + 2) % 3, (wanted[0] + 1) % 3];
        }
        Some(_) | None => {}
    }

    let is_strength = part.is_strength(scope);
    let space = |slot: usize| part.indices[slot].space();
    for first in 0..wanted.len() {
        for second in first + 1..wanted.len() {
            if space(wanted[first]) != space(wanted[second]) {
                continue;
            }
            if is_strength && part.indices[wanted[first]].is_vector() {
                // The bar of a field strength spans two neighbouring ports.
                wanted[first + 1..=second].rotate_right(1);
            } else if wanted[first] > wanted[second] {
                wanted.swap(first, second);
            }
        }
    }
    wanted
}
