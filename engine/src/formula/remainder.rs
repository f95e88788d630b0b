//! The O(g³) that ends a series.

use super::{Atom, Expr, Item, Meaning, Node, Product, Scope, Wrap};
use crate::error::{Error, Result};
use crate::term::Name;

/// O(xⁿ). With a positive n it says that x is small, and with a negative n that it is large.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Remainder {
    pub variable: Name,
    pub power: i32,
}

impl Product {
    /// Its O(…), if it is no more than a number times that.
    pub(crate) fn as_remainder(&self) -> Option<&Item> {
        match &self.items[..] {
            [item @ Item { node: Node::Bracket(Wrap::Remainder, _), power: 1, .. }] => Some(item),
            _ => None,
        }
    }
}

impl Expr {
    /// Its O's, each as a term.
    pub(crate) fn remainders(&self) -> Vec<Product> {
        let items = self.nonzero_terms().filter_map(Product::as_remainder);
        items.flat_map(|item| Expr::from(item.clone()).terms).collect()
    }

    /// Its other terms.
    pub(crate) fn without_remainders(&self) -> Expr {
        Expr { terms: self.terms.iter().filter(|term| term.as_remainder().is_none()).cloned().collect() }
    }
}

/// How often letters stand in a sum that is one product of them and of invariant tensors, as V² = VᵃTᵃ VᵇTᵇ is.
fn degree(body: &Expr) -> Option<i32> {
    let [term] = &body.terms[..] else { return None };
    if term.coefficient.is_zero() {
        return None;
    }

    let mut total: i32 = 0;
    for item in &term.items {
        let of_base = match &item.node {
            Node::Atom(Atom::Symbol { .. }) => 1,
            Node::Atom(atom) if atom.tensor().is_some() => 0,
            Node::Bracket(Wrap::Plain | Wrap::Conjugate, inner) => degree(inner)?,
            Node::Atom(_) | Node::Bracket(..) => return None,
        };
        total = total.checked_add(of_base.checked_mul(item.power)?)?;
    }
    Some(total)
}

impl Scope {
    /// What a [`Wrap::Remainder`] says.
    pub(crate) fn remainder(&self, item: &Item) -> Result<Remainder> {
        let Node::Bracket(Wrap::Remainder, body) = &item.node else { unreachable!("this item is an O") };
        let is_variable = |name: Name| {
            let is_elementary = matches!(
                self.meaning(name),
                Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Superfield(_))
            );
            is_elementary && name != Name::of('θ')
        };

        let names: Vec<Name> = body.names().into_iter().collect();
        match (&names[..], degree(body)) {
            (&[variable], Some(power)) if power != 0 && is_variable(variable) => Ok(Remainder { variable, power }),
            _ => Err(Error::input(
                item.place,
                "O takes a power of one constant, field or superfield",
                "write O(g^3) or O(m^{-4}), and one such term for each variable",
            )),
        }
    }
}
