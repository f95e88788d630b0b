//! Taking factors out of a product, and putting others in.

use super::Mover;
use crate::formula::{Atom, Derivatives, Expr, Item, Node, Product, Setting, Wrap};
use crate::term::{Coefficient, Height, Index, Term};

/// Every index name in these items, at any depth, with and without a dot.
pub(super) fn names_in(items: &[Item]) -> Vec<Index> {
    let mut names = Vec::new();
    for mut item in items.iter().cloned() {
        item.each_index(&mut |index| names.extend([*index, index.conjugate()]));
    }
    names
}

/// These factors alone, with coefficient 1.
pub(super) fn part_of(term: &Product, factors: &[usize]) -> Product {
    let chosen = term.groups().enumerate().filter(|(at, _)| factors.contains(at));
    Product::new(Coefficient::ONE, chosen.flat_map(|(_, factor)| factor).cloned().collect())
}

/// Gives an index another name at the same height.
fn rename(item: &mut Item, from: Index, to: Index) {
    for index in item.indices.iter_mut().filter(|index| index.meets(from)) {
        *index = to.at(index.height());
    }
    if let Node::Bracket(wrap, body) = &mut item.node {
        let (from, to) = if *wrap == Wrap::Conjugate { (from.conjugate(), to.conjugate()) } else { (from, to) };
        for inner in body.terms.iter_mut().flat_map(|term| &mut term.items) {
            rename(inner, from, to);
        }
    }
}

impl Mover<'_> {
    /// Renames the indices that are summed in `term` and are among `taken`.
    pub(super) fn keep_clear(&self, term: &mut Product, taken: &[Index]) {
        let free = term.free_indices();
        for summed in term.open_indices().into_iter().filter(|index| !free.contains(index)) {
            if taken.iter().any(|other| other.meets(summed)) {
                let in_use = [taken, &names_in(&term.items)].concat();
                let new = self.scope.unused_index(summed.space(), Height::Upper, &in_use);
                for item in &mut term.items {
                    rename(item, summed, new);
                }
            }
        }
    }

    /// The terms that `term` gives with `value` in place of these factors, which are first brought together.
    pub(super) fn spliced(&self, term: &Product, factors: &[usize], value: Expr) -> Vec<Product> {
        let count = term.groups().count();
        let first = factors.first().copied().unwrap_or(count);
        let later = (first..count).filter(|at| !factors.contains(at));
        let order: Vec<usize> = (0..first).chain(factors.iter().copied()).chain(later).collect();

        let gathered = self.scope.reordered(term, &order);
        let groups: Vec<&[Item]> = gathered.groups().collect();
        let (before, after) = (groups[..first].concat(), groups[first + factors.len()..].concat());
        let taken = [names_in(&before), names_in(&after)].concat();

        let mut terms = Vec::new();
        for mut new in value.terms.into_iter().filter(|new| !new.coefficient.is_zero()) {
            self.keep_clear(&mut new, &taken);
            terms.push(Product::new(
                &gathered.coefficient * &new.coefficient,
                [&before[..], &new.items, &after].concat(),
            ));
        }
        terms
    }

    /// Terms as a formula with these free indices.
    pub(super) fn written(&self, terms: &[Term], free: &[Index], derivatives: Derivatives) -> Expr {
        Setting { scope: self.scope, free, derivatives }.sum(terms)
    }

    /// Contracts the η, δ or ε at this position with the atom that shares an index with it. `None` if none does.
    pub(super) fn absorbed(&self, term: &Product, position: usize) -> Option<Product> {
        let metric = &term.items[position];
        let atom = metric
            .as_atom()
            .filter(|atom| matches!(atom, Atom::Eta | Atom::Delta | Atom::Epsilon) && metric.indices.len() == 2)?;
        let far_end = |own: usize| {
            let mut others = term.items.iter().enumerate().filter(|(at, _)| *at != position);
            others.find_map(|(at, item)| {
                Some((own, at, item.indices.iter().position(|far| far.meets(metric.indices[own]))?))
            })
        };
        let (summed, far, slot) = far_end(1).or_else(|| far_end(0))?;
        let (kept, old) = (metric.indices[1 - summed], term.items[far].indices[slot]);

        let mut product = term.clone();
        product.items[far].indices[slot] = kept;
        product.items.remove(position);

        // η and δ only pass the index on. ε_{ab} X^b = X_a and ε^{ab} X_b = X^a; over the first index, the negative.
        let moves_height = atom == Atom::Epsilon && kept.height() != old.height();
        product.coefficient.negate_if(moves_height && summed == 0);
        // Moving the second index of another δ or ε in this way gives minus the tensor written with those heights.
        product.coefficient.negate_if(moves_height && slot == 1 && term.items[far].as_atom() == Some(Atom::Epsilon));

        let conventions = self.scope.conventions();
        let weight = conventions.weight(&term.items).over(&conventions.weight(&product.items));
        product.coefficient = &product.coefficient * &weight;
        Some(product)
    }
}
