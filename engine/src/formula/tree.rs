//! An expression as written, with every index explicit. A formula and a drawing both mean one of these.

use super::{Atom, Wrap};
use crate::error::Place;
use crate::term::{Coefficient, Index, Name};
use std::collections::BTreeSet;

/// A sum. With no terms it is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expr {
    /// In writing order.
    pub terms: Vec<Product>,
}

/// A coefficient times items in Grassmann order. An index name that appears twice is summed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Product {
    /// The number in front.
    pub coefficient: Coefficient,
    /// From left to right.
    pub items: Vec<Item>,
    /// Where it is written.
    pub place: Place,
}

/// One factor or operator of a product.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// What it is.
    pub node: Node,
    /// Empty for a bracket, which shows the free indices of its terms instead.
    pub indices: Vec<Index>,
    /// 1 for most.
    pub power: i32,
    /// Where it is written.
    pub place: Place,
}

/// What an item is.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A letter.
    Atom(Atom),
    /// A sum, and what is done to it.
    Bracket(Wrap, Expr),
}

impl Expr {
    /// The free indices of its first term that is not zero.
    pub fn free_indices(&self) -> Vec<Index> {
        self.nonzero_terms().find(|term| term.as_remainder().is_none()).map_or(Vec::new(), Product::free_indices)
    }

    /// This expression inside a bracket.
    pub fn wrapped(self, wrap: Wrap) -> Expr {
        Item::bracket(wrap, self).into()
    }

    /// (X + h.c.), with the sign of its first term taken out. A sign is real, so the conjugate has it too.
    #[doc(hidden)]
    pub fn plus_conjugate(mut self) -> Product {
        let is_negative = self.terms.first().is_some_and(|first| first.coefficient.is_negative());
        for term in &mut self.terms {
            term.coefficient.negate_if(is_negative);
        }
        let sign = Coefficient::integer(if is_negative { -1 } else { 1 });
        Product::new(sign, vec![Item::bracket(Wrap::WithConjugate, self)])
    }

    /// As one term, in a bracket if it has several.
    pub(crate) fn into_product(mut self) -> Product {
        match self.terms.len() {
            0 => Product::new(Coefficient::ZERO, Vec::new()),
            1 => self.terms.swap_remove(0),
            _ => Product::new(Coefficient::ONE, vec![Item::bracket(Wrap::Plain, self)]),
        }
    }

    /// Its one item, if it is no more than a letter without an index.
    pub(crate) fn as_letter(&self) -> Option<&Item> {
        let [term] = &self.terms[..] else { return None };
        let [item] = &term.items[..] else { return None };
        let is_bare = term.coefficient == Coefficient::ONE && item.power == 1 && item.indices.is_empty();
        item.as_symbol().filter(|_| is_bare).map(|_| item)
    }

    /// Every name that it uses.
    pub fn names(&self) -> BTreeSet<Name> {
        self.all_items().into_iter().filter_map(|item| item.as_atom()?.name()).collect()
    }

    pub(crate) fn nonzero_terms(&self) -> impl Iterator<Item = &Product> {
        self.terms.iter().filter(|term| !term.coefficient.is_zero())
    }

    /// At all depths, in writing order.
    pub(crate) fn all_items(&self) -> Vec<&Item> {
        let mut all = Vec::new();
        for item in self.terms.iter().flat_map(|term| &term.items) {
            all.push(item);
            if let Node::Bracket(_, body) = &item.node {
                all.append(&mut body.all_items());
            }
        }
        all
    }

    /// At all depths.
    pub(crate) fn all_terms(&self) -> Vec<&Product> {
        self.terms.iter().chain(self.brackets().flat_map(Expr::all_terms)).collect()
    }

    pub(crate) fn depth(&self) -> usize {
        self.brackets().map(|body| 1 + body.depth()).fold(0, usize::max)
    }

    /// The number of terms and items, at all depths.
    pub(crate) fn size(&self) -> usize {
        self.terms.iter().map(|term| 1 + term.items.len()).chain(self.brackets().map(Expr::size)).sum()
    }

    fn brackets(&self) -> impl Iterator<Item = &Expr> {
        self.terms.iter().flat_map(|term| &term.items).filter_map(|item| match &item.node {
            Node::Bracket(_, body) => Some(body),
            Node::Atom(_) => None,
        })
    }
}

impl From<Product> for Expr {
    fn from(product: Product) -> Self {
        Expr { terms: vec![product] }
    }
}

impl From<Item> for Expr {
    fn from(item: Item) -> Self {
        Product { place: item.place, ..Product::new(Coefficient::ONE, vec![item]) }.into()
    }
}

impl Product {
    /// With no place.
    pub fn new(coefficient: Coefficient, items: Vec<Item>) -> Self {
        Product { coefficient, items, place: Place::default() }
    }

    /// The indices that are not summed, in writing order.
    pub fn free_indices(&self) -> Vec<Index> {
        unpaired(self.open_indices())
    }

    /// Those of its items, free or summed between them.
    pub(crate) fn open_indices(&self) -> Vec<Index> {
        self.items.iter().flat_map(Item::open_indices).collect()
    }

    /// Each item with the operators that act on it. The last may be operators alone.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &[Item]> {
        self.items.split_inclusive(|item| !item.is_operator())
    }
}

/// The indices whose name appears once.
pub(crate) fn unpaired(indices: Vec<Index>) -> Vec<Index> {
    let mut sorted = indices.clone();
    sorted.sort_unstable();
    let repeated: Vec<Index> =
        sorted.windows(2).filter(|pair| pair[0].meets(pair[1])).map(|pair| pair[0].leading()).collect();
    indices.into_iter().filter(|index| repeated.binary_search(&index.leading()).is_err()).collect()
}

impl Item {
    /// To the first power, with no place.
    pub fn atom(atom: Atom, indices: Vec<Index>) -> Self {
        Item { node: Node::Atom(atom), indices, power: 1, place: Place::default() }
    }

    /// To the first power, with no place.
    pub fn bracket(wrap: Wrap, body: Expr) -> Self {
        Item { node: Node::Bracket(wrap, body), indices: Vec::new(), power: 1, place: Place::default() }
    }

    pub(crate) fn symbol(name: Name, barred: bool, indices: Vec<Index>) -> Self {
        Self::atom(Atom::Symbol { name, barred }, indices)
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Item { place, ..self }
    }

    pub(crate) fn as_atom(&self) -> Option<Atom> {
        match self.node {
            Node::Atom(atom) => Some(atom),
            Node::Bracket(..) => None,
        }
    }

    /// The name of a symbol, and whether it is conjugated.
    pub(crate) fn as_symbol(&self) -> Option<(Name, bool)> {
        let Atom::Symbol { name, barred } = self.as_atom()? else { return None };
        Some((name, barred))
    }

    pub(crate) fn is_operator(&self) -> bool {
        self.as_atom().is_some_and(Atom::is_operator)
    }

    /// The indices that the rest of the product sees.
    pub fn open_indices(&self) -> Vec<Index> {
        match &self.node {
            Node::Atom(_) => self.indices.clone(),
            Node::Bracket(..) if self.power != 1 => Vec::new(),
            Node::Bracket(Wrap::Determinant, _) => Vec::new(),
            Node::Bracket(Wrap::Commutator, body) => {
                unpaired(body.terms.iter().flat_map(Product::open_indices).collect())
            }
            Node::Bracket(Wrap::Conjugate, body) => body.free_indices().into_iter().map(Index::conjugate).collect(),
            Node::Bracket(_, body) => body.free_indices(),
        }
    }

    /// Visits its indices, at all depths.
    pub(crate) fn each_index(&mut self, visit: &mut impl FnMut(&mut Index)) {
        for index in &mut self.indices {
            visit(index);
        }
        if let Node::Bracket(_, body) = &mut self.node {
            for item in body.terms.iter_mut().flat_map(|term| &mut term.items) {
                item.each_index(visit);
            }
        }
    }
}
