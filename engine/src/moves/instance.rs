//! The identity behind a move, in the letters of the term that it is made in.

use super::{Change, Mover};
use crate::formula::{Expr, Item, Product, Relation};
use crate::term::Coefficient;

impl Mover<'_> {
    /// The term and what it becomes, both without the factors that only look on. `None` for a move on several terms.
    pub(super) fn instance(&self, sum: &Expr, change: &Change) -> Option<(Expr, Expr)> {
        let [(position, new_terms)] = &change.terms[..] else { return None };
        let term = &sum.terms[*position];

        // A derivative is moved across all factors. And where none changes, their order is what the move is about.
        let is_in = |factor: &[Item], new: &Product| new.groups().filter(|own| *own == factor).count() == 1;
        let looks_on = |&(at, factor): &(usize, &[Item])| {
            !change.site.contains(&at) && is_in(factor, term) && new_terms.iter().all(|new| is_in(factor, new))
        };
        let mut spectators: Vec<&[Item]> = term.groups().enumerate().filter(looks_on).map(|(_, own)| own).collect();
        let is_only_reordered = spectators.len() == term.groups().count();
        let is_unexplained_zero = new_terms.is_empty() && change.site.is_empty();
        if change.relation != Relation::Equal || is_only_reordered || is_unexplained_zero {
            spectators.clear();
        }

        let before = self.without(term, &spectators);
        let scale = before.coefficient.inverse()?;
        let stripped = |new: &Product| {
            let rest = self.without(new, &spectators);
            Product { coefficient: &rest.coefficient * &scale, ..rest }
        };
        let after = Expr { terms: new_terms.iter().map(stripped).collect() };
        Some((Product { coefficient: Coefficient::ONE, ..before }.into(), after))
    }

    /// The spectators are first moved to the right end, with the sign that this costs.
    fn without(&self, term: &Product, spectators: &[&[Item]]) -> Product {
        let factors: Vec<&[Item]> = term.groups().collect();
        let mut order: Vec<usize> = (0..factors.len()).collect();
        order.sort_by_key(|&at| spectators.iter().position(|own| *own == factors[at]));

        let mut rest = self.scope.reordered(term, &order);
        rest.items.truncate(rest.items.len() - spectators.iter().map(|own| own.len()).sum::<usize>());
        rest
    }
}
