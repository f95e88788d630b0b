//! The order of factors in which a Lagrangian is printed: A* T A D, and ψ̄ σ̄ ∇ψ.

use crate::formula::wedges::{chains, upright};
use crate::formula::{Atom, Item, Multiplet, MultipletKind, Product, Scope};
use crate::term::Index;

/// ψ σ ∇ψ̄ as ψ̄ σ̄ ∇ψ. Those two differ by a total derivative, so this needs `may_drop`, unless the derivative is on ψ.
pub(super) fn with_derivative_on_the_right(mut term: Product, may_drop: bool, scope: &Scope) -> Product {
    let factors: Vec<Vec<Item>> = term.groups().map(<[Item]>::to_vec).collect();
    let Some(chain) = chains(&term).into_iter().find(|chain| chain.len() == 3) else { return term };
    let (left, right) = (&factors[chain[0]], &factors[chain[2]]);

    match (&left[..], &right[..]) {
        ([_, field], [_]) if field.as_symbol().is_some_and(|(_, barred)| !barred) => {}
        ([field], [derivative, conjugate]) if may_drop && conjugate.as_symbol().is_some_and(|(_, barred)| barred) => {
            // ∇ can be moved only in a term that is gauge invariant, and no other factor may feel it.
            let internal =
                |item: &Item| item.indices.iter().copied().filter(|own| own.is_internal()).collect::<Vec<_>>();
            let is_invariant = field.as_symbol().map(|(name, _)| name) == conjugate.as_symbol().map(|(name, _)| name)
                && internal(field) == internal(conjugate);
            let mut others = (0..factors.len()).filter(|at| !chain.contains(at)).flat_map(|at| &factors[at]);
            if !is_invariant || !others.all(|item| scope.is_constant(item)) {
                return term;
            }

            // ψ σ ∇ψ̄ ≃ −∇ψ σ ψ̄
            let mut moved = factors.clone();
            (moved[chain[0]], moved[chain[2]]) = (vec![derivative.clone(), field.clone()], vec![conjugate.clone()]);
            term = Product::new(-&term.coefficient, moved.concat());
        }
        _ => return term,
    }

    let mut order: Vec<usize> = (0..factors.len()).collect();
    order.swap(chain[0], chain[2]);
    upright(scope.reordered(&term, &order))
}

/// Couplings first. Then each fundamental line from its row, through its T's, to its column. Then all the rest,
/// with an auxiliary D last.
pub(super) fn in_usual_order(term: &Product, scope: &Scope) -> Product {
    let factors: Vec<&[Item]> = term.groups().collect();
    let generator = |at: usize| factors[at].last().filter(|item| item.as_atom() == Some(Atom::Colour));

    // A spinor chain moves as a whole.
    let mut blocks = chains(term);
    let other_end = |at: usize, index: Index| {
        (0..factors.len())
            .find(|&far| far != at && factors[far].iter().flat_map(Item::open_indices).any(|own| own.meets(index)))
    };
    let is_coupling = |block: &Vec<usize>| {
        generator(block[0]).is_none()
            && block.iter().flat_map(|&at| factors[at]).all(|item| !item.is_operator() && scope.is_constant(item))
    };
    let mut order: Vec<usize> = blocks.extract_if(.., |block| is_coupling(block)).flatten().collect();

    for first in 0..factors.len() {
        let row = generator(first).and_then(|item| other_end(first, item.indices[1]));
        let Some(row) = row.filter(|&row| generator(row).is_none()) else { continue };

        // The field with the row is turned to face the T, and so is the one with the column.
        let mut take = |at: usize, faces_right: bool| {
            let Some(position) = blocks.iter().position(|block| block.contains(&at)) else { return };
            let mut block = blocks.remove(position);
            if block.len() == 2 && (block[0] == at) == faces_right {
                block.reverse();
            }
            order.append(&mut block);
        };
        take(row, true);
        let mut next = Some(first);
        while let Some(at) = next {
            take(at, false);
            next = generator(at).and_then(|item| other_end(at, item.indices[2]));
        }
    }
    let is_d = |block: &Vec<usize>| {
        let name = factors[block[0]].first().and_then(Item::as_symbol).map(|(name, _)| name);
        name.and_then(|name| scope.role(name)) == Some((MultipletKind::Vector, Multiplet::AUXILIARY))
    };
    blocks.sort_by_key(is_d);
    order.extend(blocks.into_iter().flatten());
    upright(scope.reordered(term, &order))
}
