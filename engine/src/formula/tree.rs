//! An expression as written, with every index explicit. A formula and a drawing both mean one of these.

use crate::error::Place;
use crate::term::{Coefficient, Index, Name, Order};
use std::collections::BTreeSet;

/// A sum. With no terms it is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expr {
    pub terms: Vec<Product>,
}

/// A coefficient times items in Grassmann order. An index name that appears twice is summed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Product {
    pub coefficient: Coefficient,
    pub items: Vec<Item>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    pub node: Node,
    /// Empty for a bracket, which shows the free indices of its terms instead.
    pub indices: Vec<Index>,
    pub power: i32,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Atom(Atom),
    Bracket(Wrap, Expr),
}

/// Anything but a bracket. An operator acts on the next item that is not an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// A field, constant, superfield or definition. With two vector indices, a vector's field strength.
    Symbol {
        name: Name,
        barred: bool,
    },
    /// A vector, an undotted and a dotted index.
    Sigma,
    /// σ^{mn} or σ̄^{mn}: two vector and two spinor indices.
    Generator,
    Eta,
    /// The spinor ε, or δ when one index is up and one down.
    Epsilon,
    LeviCivita,
    Partial,
    Box,
    /// 𝒟 or 𝒟̄, by its index.
    Covariant,
    /// Q or Q̄, by its index.
    Supercharge,
    /// δ_ξ, with the name of the constant spinor.
    Variation(Name),
}

/// What a bracket does to the sum in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    Plain,
    Conjugate,
    Component(Component),
    Series(Series),
}

/// The coefficient of 1, θθ, θ̄θ̄ or θθθ̄θ̄.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    Lowest,
    F,
    FBar,
    D,
}

/// A function whose power series ends on a nilpotent argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Series {
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Sinh,
    Cosh,
}

impl Series {
    pub const ALL: &[Series] = &[Self::Exp, Self::Log, Self::Sqrt, Self::Sin, Self::Cos, Self::Sinh, Self::Cosh];

    /// Its LaTeX command, without the backslash.
    pub fn spelling(self) -> &'static str {
        ["exp", "log", "sqrt", "sin", "cos", "sinh", "cosh"][self as usize]
    }
}

impl Component {
    pub(crate) fn order(self) -> Order {
        match self {
            Self::Lowest => Order::new(0, 0),
            Self::F => Order::new(2, 0),
            Self::FBar => Order::new(0, 2),
            Self::D => Order::new(2, 2),
        }
    }
}

impl Atom {
    pub fn is_operator(self) -> bool {
        matches!(self, Atom::Partial | Atom::Box | Atom::Covariant | Atom::Supercharge | Atom::Variation(_))
    }
}

impl Expr {
    /// The free indices of its first term that is not zero.
    pub fn free_indices(&self) -> Vec<Index> {
        self.terms.iter().find(|term| !term.coefficient.is_zero()).map(Product::free_indices).unwrap_or_default()
    }

    /// This expression inside a bracket.
    pub fn wrapped(self, wrap: Wrap) -> Expr {
        Product::new(Coefficient::ONE, vec![Item::bracket(wrap, self)]).into()
    }

    /// Every name that it uses.
    pub fn names(&self) -> BTreeSet<Name> {
        let own = self.terms.iter().flat_map(|term| &term.items).filter_map(|item| match item.node {
            Node::Atom(Atom::Symbol { name, .. } | Atom::Variation(name)) => Some(name),
            _ => None,
        });
        own.chain(self.brackets().flat_map(Expr::names)).collect()
    }

    pub(crate) fn depth(&self) -> usize {
        self.brackets().map(|body| 1 + body.depth()).max().unwrap_or(0)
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

impl Product {
    pub fn new(coefficient: Coefficient, items: Vec<Item>) -> Self {
        Product { coefficient, items, place: Place::default() }
    }

    pub fn free_indices(&self) -> Vec<Index> {
        unpaired(self.items.iter().flat_map(Item::open_indices).collect())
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
    pub fn atom(atom: Atom, indices: Vec<Index>) -> Self {
        Item { node: Node::Atom(atom), indices, power: 1, place: Place::default() }
    }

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

    pub(crate) fn is_operator(&self) -> bool {
        self.as_atom().is_some_and(Atom::is_operator)
    }

    /// The indices that the rest of the product sees.
    pub fn open_indices(&self) -> Vec<Index> {
        match &self.node {
            Node::Atom(_) => self.indices.clone(),
            Node::Bracket(..) if self.power != 1 => Vec::new(),
            Node::Bracket(Wrap::Conjugate, body) => body.free_indices().into_iter().map(Index::conjugate).collect(),
            Node::Bracket(_, body) => body.free_indices(),
        }
    }
}
