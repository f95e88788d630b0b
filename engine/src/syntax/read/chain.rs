//! Supplies the spinor indices that a formula leaves unwritten: `\psi\sigma^m\bar\chi` chains from left to right.

use super::open::{Open, rename, rename_in};
use crate::error::{Error, Misfit, Place, Result};
use crate::formula::{Atom, Expr, Item, Node, Product};
use crate::term::{Alphabet, Chirality, Index, IndexNames, Space};
use std::collections::HashMap;

/// Contracts each factor's left end with the right end before it. Returns the ends that stay open.
pub(super) fn link(factors: &mut [Open<Item>]) -> Result<Vec<Index>> {
    let (mut left, mut right): (Option<Index>, Option<Index>) = (None, None);
    for Open { value: item, ends, .. } in factors {
        let Some(&entry) = ends.first() else { continue };
        match right.take() {
            Some(open) if open.space() == entry.space() => rename(item, entry, open.opposite()),
            Some(open) => return Err(wrong_chirality(open.chirality(), item.place)),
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

fn wrong_chirality(needed: Chirality, place: Place) -> Error {
    let (wanted, found) = match needed {
        Chirality::Undotted => ("an undotted", "a dotted"),
        Chirality::Dotted => ("a dotted", "an undotted"),
    };
    let cause = format!("wrong chirality: the chain needs {wanted} index next, but this begins with {found} one");
    Error::input(place, cause, r"chains alternate, as in \psi\sigma^m\bar\chi and \bar\psi\bar\sigma^m\chi")
        .being(Misfit::Chirality)
}

pub(super) fn open_chain(place: Place) -> Error {
    let hint = r"close it with a spinor, or write its index: \psi_\alpha, (\sigma^m\bar\xi)_\alpha";
    Error::input(place, "a spinor chain is left open here", hint)
}

/// The same, but with the likelier cause if the loose end is a letter that others use for a coupling or a function.
pub(super) fn loose_end(term: &Product) -> Error {
    let ends: Vec<Index> =
        term.free_indices().into_iter().filter(|index| index.is_summed() && index.is_spinor()).collect();
    let holder = term.items.iter().find(|item| item.indices.iter().any(|index| ends.contains(index)));
    if let Some(Item { node: Node::Bracket(_, body), .. }) =
        term.items.iter().find(|item| !item.open_indices().is_empty())
        && let Some(inner) = body.terms.first().filter(|_| holder.is_none())
    {
        return loose_end(inner);
    }

    let has_other_spinors =
        term.items.iter().filter(|item| item.indices.iter().any(|index| index.is_spinor())).count() > 1;
    let Some((item, name)) = holder.and_then(|item| Some((item, item.as_symbol()?.0))).filter(|_| !has_other_spinors)
    else {
        return open_chain(term.place);
    };

    let declaration = match name.letter.character() {
        'λ' | 'ξ' | 'ζ' if term.items.len() > 1 => format!("{name} : real constant"),
        'W' => format!(r"{name} : function of \Phi"),
        _ => return open_chain(term.place),
    };
    let cause = format!("{name} is a spinor here, so a spinor chain is left open");
    let hint = format!("if it is something else, declare that on an earlier line: {declaration}");
    Error::input(item.place, cause, hint).mended_by(declaration)
}

pub(super) fn unit_matrix(ends: &[Index]) -> Item {
    Item::atom(Atom::Epsilon, ends.to_vec())
}

/// Gives all terms of a sum the ends of the first that has any. Among matrices, a closed term is a multiple of 1.
pub(super) fn add(mut terms: Vec<Open<Product>>) -> Result<Open<Expr>> {
    // An O stands for terms with any ends.
    let is_remainder = |term: &Open<Product>| term.value.as_remainder().is_some();
    let positions: Vec<usize> = (0..terms.len()).filter(|&at| is_remainder(&terms[at])).collect();
    if !positions.is_empty() {
        let (remainders, others): (Vec<_>, Vec<_>) = terms.into_iter().partition(is_remainder);
        let mut sum = add(others)?;
        for (at, remainder) in positions.into_iter().zip(remainders) {
            sum.value.terms.insert(at, remainder.value);
        }
        return Ok(sum);
    }

    let lines = super::matrix::share_lines(&mut terms)?;
    let ends = terms.iter().map(|term| &term.ends).find(|ends| !ends.is_empty()).map_or(Vec::new(), Vec::clone);
    let is_square_matrix = matches!(ends[..], [left, right] if left.space() == right.space());
    let first_open = terms.iter().find(|term| !term.ends.is_empty()).map(|term| loose_end(&term.value));

    let mut sum = Expr::default();
    for Open { value: mut term, ends: own, .. } in terms {
        if own.iter().map(|end| end.space()).eq(ends.iter().map(|end| end.space())) {
            for (&from, &to) in own.iter().zip(&ends) {
                rename_in(&mut term, from, to);
            }
        } else if own.is_empty() && is_square_matrix {
            term.items.insert(0, unit_matrix(&ends).at(term.place));
        } else if !(own.is_empty() && term.coefficient.is_zero()) {
            let cause = "this term leaves other spinor indices open than the rest of the sum";
            let mismatch =
                Error::input(term.place, cause, "close the chains, or write their indices").being(Misfit::OpenChains);
            return Err(first_open.filter(|error| error.declaration.is_some()).unwrap_or(mismatch));
        }
        sum.terms.push(term);
    }
    Ok(Open { value: sum, ends, lines })
}

/// Names these unwritten indices of the terms, or all if `only` is `None`. A dotted and an undotted index never share
/// a new name, so names stay apart under a dagger. Returns the names of `only`.
pub(super) fn name_unwritten(terms: &mut [Product], only: Option<&[Index]>, alphabet: &Alphabet) -> Vec<Index> {
    let mut taken = Vec::new();
    for item in terms.iter_mut().flat_map(|term| &mut term.items) {
        item.each_index(&mut |index| {
            if !index.is_summed() {
                taken.extend([*index, index.conjugate()]);
            }
        });
    }
    taken.sort_unstable();
    taken.dedup();

    let mut names = IndexNames::avoiding(&taken, alphabet);
    let mut given: HashMap<usize, Index> = HashMap::new();
    // A row is named before its column, wherever each stands.
    for end in only.into_iter().flatten().filter(|end| end.is_internal()) {
        given.extend(end.serial().map(|serial| (serial, names.next(end.space()))));
    }
    for item in terms.iter_mut().flat_map(|term| &mut term.items) {
        item.each_index(&mut |index| {
            let Some(serial) = index.serial() else { return };
            if only.is_some_and(|only| only.iter().all(|wanted| wanted.serial() != Some(serial))) {
                return;
            }
            let space = if index.is_spinor() { Space::Chiral } else { index.space() };
            let name = *given.entry(serial).or_insert_with(|| names.next(space));
            *index = named(*index, name);
        });
    }

    let name_of = |&end: &Index| Some(named(end, *given.get(&end.serial()?)?));
    only.into_iter().flatten().filter_map(name_of).collect()
}

/// The name, with the dot and the height of the unwritten index.
fn named(unwritten: Index, name: Index) -> Index {
    let dotted_alike = if name.space() == unwritten.space() { name } else { name.conjugate() };
    dotted_alike.at(unwritten.height())
}
