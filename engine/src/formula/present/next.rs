//! The next term of a long sum. Most have the *shape* of the one before: they differ from it only in their number, their
//! scalars, the labels of their fields and the places of their free vector indices. They are then written in the same
//! order, with the same summed indices and the same sign.

use super::{Derivatives, Presented, as_written};
use crate::formula::{Atom, Item, Node, is_carrier};
use crate::term::{Factor, Head, Index, Term};

impl<'a> Presented<'a> {
    /// Gives what [`Self::new`] would, for another term of the same sum.
    pub fn advance_to(&mut self, term: &'a Term) {
        let has_same_shape = self.setting.derivatives == Derivatives::Partial
            && (self.term.squares, self.term.factors.len()) == (term.squares, term.factors.len())
            && self.term.factors.iter().zip(&term.factors).all(|(old, new)| is_shaped_like(old, new));
        if !has_same_shape {
            *self = Presented::new(term, self.setting);
            return;
        }

        let changed = self.changed.get_or_insert_default();
        changed.clear();
        for (item, source) in self.items.iter_mut().zip(&self.sources) {
            let factors = source.map(|position| (&self.term.factors[position], &term.factors[position]));
            let differing = factors.filter(|(old, new)| old != new);
            if let Some((old, new)) = differing {
                update(item, old, new, self.setting.free);
            }
            changed.push(differing.is_some());
        }
        self.coefficient = &term.coefficient * &self.weight;
        self.term = term;
    }
}

fn is_shaped_like(old: &Factor, new: &Factor) -> bool {
    let has_same_head = match (old.head, new.head) {
        (Head::Scalar(a, own), Head::Scalar(b, far)) | (Head::Spinor(a, own), Head::Spinor(b, far)) => {
            a.is_labelled_like(b) && own == far
        }
        (own, far) => own == far,
    };
    if !has_same_head || old.indices.len() != new.indices.len() {
        return false;
    }

    // A carrier has no item of its own, and its indices stand on another.
    let may_move = |index: Index| index.is_vector() && !index.is_summed() && !old.head.symbol().is_some_and(is_carrier);
    old.indices.iter().zip(&new.indices).all(|(&own, &far)| own == far || may_move(own) && may_move(far))
}

/// Makes an item that shows a part of the `old` factor show that part of the `new` one.
fn update(item: &mut Item, old: &Factor, new: &Factor, free: &[Index]) {
    if let Node::Atom(Atom::Symbol { name, .. }) = &mut item.node
        && let Head::Scalar(symbol, _) | Head::Spinor(symbol, _) = new.head
    {
        *name = symbol.name();
    }

    for shown in item.indices.iter_mut().filter(|shown| shown.is_vector()) {
        if let Some(slot) = old.indices.iter().position(|index| index.meets(*shown)) {
            *shown = as_written(new.indices[slot], free, shown.height());
        }
    }
}
