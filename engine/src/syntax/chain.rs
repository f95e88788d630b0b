//! Supplies the spinor indices that a formula leaves unwritten: `\psi\sigma^m\bar\chi` chains from left to right.

use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Expr, Item, Node, Product, Wrap};
use crate::term::{Index, IndexKind, IndexNames};
use std::collections::HashMap;

/// Something with up to two unwritten spinor indices that are not yet contracted, left one first.
#[derive(Clone)]
pub(super) struct Open<T> {
    pub value: T,
    pub ends: Vec<Index>,
}

impl<T> Open<T> {
    pub fn closed(value: T) -> Self {
        Open { value, ends: Vec::new() }
    }
}

/// Puts `to`, at its height, in place of the unwritten index `from`.
pub(super) fn rename(item: &mut Item, from: Index, to: Index) {
    match &mut item.node {
        Node::Atom(_) => item.indices.iter_mut().filter(|index| index.meets(from)).for_each(|index| *index = to),
        Node::Bracket(wrap, body) => {
            let (from, to) = if *wrap == Wrap::Conjugate { (from.conjugate(), to.conjugate()) } else { (from, to) };
            body.terms.iter_mut().for_each(|term| rename_in(term, from, to));
        }
    }
}

fn rename_in(product: &mut Product, from: Index, to: Index) {
    for item in &mut product.items {
        // Moving the second index of δ or ε as a spinor's gives minus the tensor written with those heights.
        let moves = item.as_atom() == Some(Atom::Epsilon)
            && item.indices.get(1).is_some_and(|index| index.meets(from) && index.height() != to.height());
        product.coefficient.negate_if(moves);
        rename(item, from, to);
    }
}

/// Contracts each factor's left end with the right end before it. Returns the ends that stay open.
pub(super) fn link(factors: &mut [Open<Item>]) -> Result<Vec<Index>> {
    let (mut left, mut right): (Option<Index>, Option<Index>) = (None, None);
    for Open { value: item, ends } in factors {
        let Some(&entry) = ends.first() else { continue };
        match right.take() {
            Some(open) if open.kind() == entry.kind() => rename(item, entry, open.opposite()),
            Some(open) => {
                let (wanted, found) = if open.kind() == IndexKind::Chiral {
                    ("an undotted", "a dotted")
                } else {
                    ("a dotted", "an undotted")
                };
                let cause =
                    format!("wrong chirality: the chain needs {wanted} index next, but this begins with {found} one");
                return Err(Error::input(
                    item.place,
                    cause,
                    r"chains alternate, as in \psi\sigma^m\bar\chi and \bar\psi\bar\sigma^m\chi",
                ));
            }
            None if ends.len() == 1 => {
                rename(item, entry, entry.leading());
                right = Some(entry.leading());
            }
            None if left.is_none() => left = Some(entry),
            None => return Err(open_chain(item.place)),
        }
        right = right.or(ends.get(1).copied());
    }
    Ok(left.into_iter().chain(right).collect())
}

pub(super) fn open_chain(place: Place) -> Error {
    Error::input(
        place,
        "a spinor chain is left open here",
        r"close it with a spinor, or write its index: \psi_\alpha, (\sigma^m\bar\xi)_\alpha",
    )
}

pub(super) fn unit_matrix(ends: &[Index]) -> Item {
    Item::atom(Atom::Epsilon, ends.to_vec())
}

/// Gives all terms of a sum the ends of the first that has any. Among matrices, a closed term is a multiple of 1.
pub(super) fn add(terms: Vec<Open<Product>>) -> Result<Open<Expr>> {
    let ends = terms.iter().map(|term| &term.ends).find(|ends| !ends.is_empty()).cloned().unwrap_or_default();
    let mut sum = Expr::default();
    for Open { value: mut term, ends: own } in terms {
        if own.iter().map(|end| end.kind()).eq(ends.iter().map(|end| end.kind())) {
            own.iter().zip(&ends).for_each(|(&from, &to)| rename_in(&mut term, from, to));
        } else if own.is_empty() && matches!(ends[..], [left, right] if left.kind() == right.kind()) {
            term.items.push(unit_matrix(&ends).at(term.place));
        } else if !(own.is_empty() && term.coefficient.is_zero()) {
            return Err(Error::input(
                term.place,
                "this term leaves other spinor indices open than the rest of the sum",
                "close the chains, or write their indices",
            ));
        }
        sum.terms.push(term);
    }
    Ok(Open { value: sum, ends })
}

fn each_index(product: &mut Product, visit: &mut impl FnMut(&mut Index)) {
    for item in &mut product.items {
        item.indices.iter_mut().for_each(&mut *visit);
        if let Node::Bracket(_, body) = &mut item.node {
            body.terms.iter_mut().for_each(|term| each_index(term, visit));
        }
    }
}

/// Names the unwritten indices of a term. A dotted and an undotted index never share a new name,
/// so names stay apart under a dagger.
pub(super) fn name_unwritten(product: &mut Product) {
    let mut taken = Vec::new();
    each_index(product, &mut |index| {
        taken.extend((!index.is_summed()).then_some([*index, index.conjugate()]).into_iter().flatten())
    });
    taken.sort_unstable();
    taken.dedup();
    let mut names = IndexNames::avoiding(&taken);
    let mut given: HashMap<usize, Index> = HashMap::new();
    each_index(product, &mut |index| {
        let Some(serial) = index.serial() else { return };
        let name = *given
            .entry(serial)
            .or_insert_with(|| names.next(if index.is_spinor() { IndexKind::Chiral } else { IndexKind::Vector }));
        *index = if name.kind() == index.kind() { name } else { name.conjugate() }.at(index.height());
    });
}
