//! A factor or a sum as it is being read, whose unwritten indices are not all contracted yet.

use crate::error::Place;
use crate::formula::{Atom, Expr, Item, Node, Product, Wrap};
use crate::formula::{is_matrix, unpaired};
use crate::term::{Coefficient, Index, Space};
use std::ops::Range;

/// Something with unwritten indices that are not yet contracted.
#[derive(Clone)]
pub(super) struct Open<T> {
    pub value: T,
    /// Up to two spinor indices, left one first.
    pub ends: Vec<Index>,
    /// A row, a column or both, for each of some gauge groups.
    pub lines: Vec<Line>,
}

impl<T> Open<T> {
    pub fn closed(value: T) -> Self {
        Self::with_ends(value, Vec::new())
    }

    pub fn with_ends(value: T, ends: Vec<Index>) -> Self {
        Open { value, ends, lines: Vec::new() }
    }

    pub fn is_closed(&self) -> bool {
        self.ends.is_empty() && self.lines.is_empty()
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Open<U> {
        Open { value: change(self.value), ends: self.ends, lines: self.lines }
    }

    /// With its rows and columns exchanged.
    pub fn transposed(self) -> Self {
        Open { lines: self.lines.into_iter().map(Line::transposed).collect(), ..self }
    }

    /// Its spinor ends, rows and columns.
    pub fn all_ends(&self) -> Vec<Index> {
        self.ends.iter().copied().chain(self.lines.iter().flat_map(Line::ends)).collect()
    }
}

/// A factor, with the positions of its tokens.
pub(super) type Spanned = (Open<Item>, Range<usize>);

/// The open indices of one group or flavour. A column has only a `row` index, and a row only a `column` index.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub space: Space,
    pub row: Option<Index>,
    pub column: Option<Index>,
    /// Whether it is a column times a row, which may well be a slip for the row times the column.
    pub is_dyad: bool,
}

impl Line {
    pub fn ends(&self) -> impl Iterator<Item = Index> + use<> {
        self.row.into_iter().chain(self.column)
    }

    pub fn transposed(self) -> Line {
        Line { row: self.column, column: self.row, ..self }
    }

    pub fn is_matrix(&self) -> bool {
        self.row.is_some() && self.column.is_some()
    }
}

/// Puts `to`, at its height, in place of the unwritten index `from`.
pub(super) fn rename(item: &mut Item, from: Index, to: Index) {
    match &mut item.node {
        Node::Atom(_) => {
            for index in item.indices.iter_mut().filter(|index| index.meets(from)) {
                *index = to;
            }
        }
        Node::Bracket(wrap, body) => {
            let (from, to) = if *wrap == Wrap::Conjugate { (from.conjugate(), to.conjugate()) } else { (from, to) };
            for term in &mut body.terms {
                rename_in(term, from, to);
            }
        }
    }
}

pub(super) fn rename_in(product: &mut Product, from: Index, to: Index) {
    for item in &mut product.items {
        // Moving the second index of δ or ε as a spinor's gives minus the tensor written with those heights.
        let moves = item.as_atom() == Some(Atom::Epsilon)
            && item.indices.get(1).is_some_and(|index| index.meets(from) && index.height() != to.height());
        product.coefficient.negate_if(moves);
        rename(item, from, to);
    }
}

pub(super) fn lone_term(item: &Item) -> Option<&Product> {
    match &item.node {
        Node::Bracket(Wrap::Plain, body) if item.power == 1 && body.terms.len() == 1 => body.terms.first(),
        Node::Bracket(..) | Node::Atom(_) => None,
    }
}

/// The value of a bracket that holds only numbers, before its power is taken.
pub(super) fn as_number(item: &Item) -> Option<Coefficient> {
    let Node::Bracket(wrap @ (Wrap::Plain | Wrap::Conjugate), body) = &item.node else { return None };
    let mut sum = Coefficient::ZERO;
    for term in &body.terms {
        if !term.items.is_empty() || sum.is_huge() {
            return None;
        }
        sum = &sum + &term.coefficient;
    }
    Some(if *wrap == Wrap::Conjugate { sum.conjugate() } else { sum })
}

pub(super) fn number(value: Coefficient, place: Place) -> Open<Item> {
    Open::closed(Item::bracket(Wrap::Plain, Product { place, ..Product::new(value, Vec::new()) }.into()).at(place))
}

/// A factor as a sum: the contents of a plain bracket, or else itself.
pub(super) fn as_sum(factor: Open<Item>) -> Open<Expr> {
    factor.map(|item| match item.node {
        Node::Bracket(Wrap::Plain, body) if item.power == 1 => body,
        Node::Bracket(..) | Node::Atom(_) => item.into(),
    })
}

/// Whether it has a row and a column, written or not, and no other free index.
pub(super) fn is_square_matrix(factor: &Open<Item>) -> bool {
    let free = unpaired(factor.value.open_indices());
    !free.is_empty() && is_matrix(&free) && factor.lines.iter().all(|line| line.is_matrix() && !line.is_dyad)
}
