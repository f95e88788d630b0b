//! What solving gives, and how it is put into a formula.

use crate::formula::{Expr, Formula, Item, Node, Product, Scope, Wrap};
use crate::results::Reduced;
use crate::term::Name;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Solution {
    /// A value holds the conjugate of its own unknown if only a real or an imaginary part is fixed.
    pub values: Vec<(Name, Expr)>,
    pub free: Vec<Name>,
    /// What the values divide by.
    pub nonzero: Vec<Expr>,
    /// What has to vanish still, and is not linear.
    pub open: Vec<Expr>,
    /// The terms that cannot cancel. If there are any, there is no solution.
    pub obstacles: Vec<Reduced>,
    pub scope: Scope,
}

impl Solution {
    /// With each unknown that is fixed replaced by its value, and without the terms that then vanish.
    pub fn put_into(&self, formula: &Formula) -> Formula {
        let relations = formula.relations.iter().map(|(relation, side)| (*relation, self.applied(side))).collect();
        Formula { first: self.applied(&formula.first), relations, ..formula.clone() }
    }

    fn applied(&self, expr: &Expr) -> Expr {
        let mut terms = Vec::new();
        for term in &expr.terms {
            let mut product = Product { items: Vec::new(), ..term.clone() };
            for item in &term.items {
                self.append(&mut product, item.clone());
            }
            terms.extend(Some(product).filter(|product| !product.coefficient.is_zero()));
        }
        if terms.is_empty() { Expr::default().into_product().into() } else { Expr { terms } }
    }

    fn append(&self, product: &mut Product, mut item: Item) {
        let value = item
            .as_symbol()
            .and_then(|(name, barred)| Some((&self.values.iter().find(|(own, _)| *own == name)?.1, barred)));
        let is_acted_on = product.items.last().is_some_and(Item::is_operator);
        match (value, &mut item.node) {
            (Some((value, barred)), _) if item.power == 1 && !is_acted_on && (!barred || value.names().is_empty()) => {
                let Product { coefficient, mut items, .. } = value.clone().into_product();
                product.coefficient =
                    &product.coefficient * &if barred { coefficient.conjugate() } else { coefficient };
                return product.items.append(&mut items);
            }
            (Some((value, barred)), node) => {
                *node = Node::Bracket(
                    if barred { Wrap::Conjugate } else { Wrap::Plain },
                    value.clone().into_product().into(),
                )
            }
            // The terms of a substitution are not added, so none may go.
            (None, Node::Bracket(Wrap::Substitute, body)) => {
                body.terms.iter_mut().for_each(|term| *term = self.applied(&term.clone().into()).into_product())
            }
            (None, Node::Bracket(_, body)) => *body = self.applied(body),
            (None, Node::Atom(_)) => {}
        }
        product.items.push(item);
    }
}
