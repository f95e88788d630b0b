//! The spinor contractions of a product as it is written, and changes of its order.
//!
//! ⟨XY⟩ is the contraction of two legs with X at the leading height: X^α Y_α, or X_α̇ Y^α̇. It says nothing of the order
//! of the factors, so ⟨YX⟩ = −⟨XY⟩ for fermions and bosons alike. Factors are reordered apart from that, with their signs.

use super::{Atom, Item, Product, Scope};
use crate::term::{Coefficient, Index, is_odd_permutation};

/// The position of an item, and of a spinor index in it.
pub(crate) type Leg = (usize, usize);

/// The leg at the leading height, and the other.
pub(crate) type Wedge = [Leg; 2];

/// Every leg that is raised and lowered as a spinor's is. Those of δ and ε are not.
pub(crate) fn legs(term: &Product) -> Vec<Leg> {
    let mut legs = Vec::new();
    for (position, item) in term.items.iter().enumerate().filter(|(_, item)| item.as_atom() != Some(Atom::Epsilon)) {
        legs.extend(
            (0..item.indices.len()).filter(|&slot| item.indices[slot].is_spinor()).map(|slot| (position, slot)),
        );
    }
    legs
}

pub(crate) fn index(term: &Product, (position, slot): Leg) -> Index {
    term.items[position].indices[slot]
}

pub(crate) fn wedges(term: &Product) -> Vec<Wedge> {
    let legs = legs(term);
    let partner = |leg: Leg| legs.iter().copied().find(|&other| index(term, other) == index(term, leg).opposite());
    legs.iter().filter(|&&leg| index(term, leg).is_leading()).filter_map(|&leg| Some([leg, partner(leg)?])).collect()
}

/// A copy times `number`, with these indices on these legs.
pub(crate) fn rewired(term: &Product, number: Coefficient, indices: &[(Leg, Index)]) -> Product {
    let mut product = Product { coefficient: &term.coefficient * &number, ..term.clone() };
    for &((position, slot), index) in indices {
        product.items[position].indices[slot] = index;
    }
    product
}

/// With the left end of each wedge at the leading height. ψ_α χ^α = −ψ^α χ_α.
pub(crate) fn upright(mut term: Product) -> Product {
    for [leading, other] in wedges(&term).into_iter().filter(|[leading, other]| other.0 < leading.0) {
        let name = index(&term, leading);
        term = rewired(&term, Coefficient::integer(-1), &[(other, name), (leading, name.opposite())]);
    }
    // σ^{mn} is symmetric in its legs, and is written with its exit last.
    for item in term.items.iter_mut().filter(|item| item.as_atom() == Some(Atom::Generator)) {
        if item.indices[2].is_leading() && !item.indices[3].is_leading() {
            item.indices.swap(2, 3);
        }
    }
    term
}

/// The factors that spinor lines join, each chain from one end to the other.
pub(crate) fn chains(term: &Product) -> Vec<Vec<usize>> {
    let spinor_indices = |factor: &[Item]| -> Vec<Index> {
        factor.iter().flat_map(Item::open_indices).filter(|index| index.is_spinor()).collect()
    };
    let legs: Vec<Vec<Index>> = term.groups().map(spinor_indices).collect();
    let neighbours = |at: usize| -> Vec<usize> {
        (0..legs.len())
            .filter(|&other| other != at && legs[at].iter().any(|leg| legs[other].contains(&leg.opposite())))
            .collect()
    };
    let walk = |start: usize| {
        let (mut chain, mut open) = (Vec::new(), vec![start]);
        while let Some(next) = open.pop() {
            if !chain.contains(&next) {
                chain.push(next);
                open.extend(neighbours(next).into_iter().rev());
            }
        }
        chain
    };

    let mut chains: Vec<Vec<usize>> = Vec::new();
    for at in 0..legs.len() {
        if !chains.iter().flatten().any(|&placed| placed == at) {
            let first_end = walk(at).into_iter().filter(|&link| neighbours(link).len() < 2).min();
            chains.push(walk(first_end.unwrap_or(at)));
        }
    }
    chains
}

impl Scope {
    /// The same value with the factors in this order: each exchange of two fermions costs a sign.
    pub(crate) fn reordered(&self, term: &Product, order: &[usize]) -> Product {
        let factors: Vec<&[Item]> = term.groups().collect();
        let fermions: Vec<usize> = order.iter().copied().filter(|&at| self.is_odd_product(factors[at])).collect();

        let items = order.iter().flat_map(|&at| factors[at]).cloned().collect();
        let mut product = Product { items, ..term.clone() };
        product.coefficient.negate_if(is_odd_permutation(&fermions));
        product
    }
}
