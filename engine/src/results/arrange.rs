//! Other ways to write a result: with terms collected, and with conjugates folded into "+ h.c.".

use super::conjugates::{bars, position_of_conjugate};
use super::kinds::Entry;
use super::powers::with_tidy_powers;
use super::reduced::{Components, Reduced};
use crate::formula::{Expr, Item, Product, Wrap};
use crate::reduce::Budget;
use crate::term::Coefficient;

/// How the terms of a result are grouped. The default leaves them as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Arrangement {
    /// What is taken out of a bracket.
    pub collect: Collect,
    /// Whether a term and its conjugate are written as one, with "+ h.c.".
    pub fold_conjugates: bool,
}

/// What terms are collected by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Collect {
    /// They are not collected.
    #[default]
    Nothing,
    /// g(… + …) + m(… + …)
    Couplings,
    /// (g² + g′²) A*A
    Fields,
    /// A Lagrangian by kinds of term: gauge kinetic, matter kinetic, auxiliary, Yukawa, mass, potential, and the rest.
    /// Conjugates are folded. Any other result keeps its order.
    Kinds,
}

impl Reduced {
    /// An expression of the same value; up to a total derivative, if the result is only that. The search for squares
    /// and covariant forms has the default limits.
    pub fn arranged(&self, arrangement: Arrangement) -> Expr {
        self.arranged_within(arrangement, &Budget::default())
    }

    /// The same within these limits.
    #[doc(hidden)]
    pub fn arranged_within(&self, arrangement: Arrangement, budget: &Budget) -> Expr {
        Expr { terms: self.explicit_lines(arrangement, budget).into_iter().flat_map(|line| line.terms).collect() }
    }

    /// The same in stretches, each of which starts a line.
    #[doc(hidden)]
    pub fn explicit_lines(&self, arrangement: Arrangement, budget: &Budget) -> Vec<Expr> {
        self.lines_in(arrangement, budget, |entry| &entry.product)
    }

    /// Those as they are [shown](Entry::shown).
    #[doc(hidden)]
    pub fn lines(&self, arrangement: Arrangement, budget: &Budget) -> Vec<Expr> {
        self.lines_in(arrangement, budget, |entry| &entry.shown)
    }

    fn lines_in(&self, arrangement: Arrangement, budget: &Budget, form: fn(&Entry) -> &Product) -> Vec<Expr> {
        if arrangement.collect != Collect::Kinds {
            return vec![self.in_own_order(arrangement)];
        }
        if let Some(blocks) = self.by_kinds(budget) {
            return blocks.iter().map(|block| block.expr(form)).collect();
        }
        let terms = self.in_own_order(arrangement).terms.into_iter();
        vec![Expr { terms: terms.map(|term| with_tidy_powers(term, self.scope())).collect() }]
    }

    fn in_own_order(&self, arrangement: Arrangement) -> Expr {
        let is_foldable =
            |own: &&Components| arrangement.fold_conjugates && !own.free.iter().any(|index| index.is_spinor());
        let Some(components) = self.components().filter(is_foldable) else {
            return self.collected(self.expr().terms, arrangement.collect);
        };

        let (terms, mut alone, mut folded) = (components.sum.terms(), Vec::new(), Vec::new());
        for (number, term) in terms.iter().enumerate() {
            match position_of_conjugate(terms, term) {
                Some(mirror) if mirror == number => alone.push(self.term(number)),
                Some(mirror) if (bars(term), number) < (bars(&terms[mirror]), mirror) => folded.push(self.term(number)),
                Some(_) => {}
                None => alone.push(self.term(number)),
            }
        }

        let mut expr = self.collected(alone, arrangement.collect);
        if !folded.is_empty() {
            expr.terms.push(self.collected(folded, arrangement.collect).plus_conjugate());
        }
        expr
    }

    fn collected(&self, products: Vec<Product>, collect: Collect) -> Expr {
        let is_coupling = |item: &Item| {
            let is_constant =
                |name| self.scope().field(name).is_some_and(|field| field.constant && !field.anticommuting);
            let names = Expr::from(item.clone()).names();
            let is_number = item.as_atom().is_none() && names.is_empty();
            (is_number || !names.is_empty() && names.into_iter().all(is_constant))
                && item.indices.iter().all(|i| i.is_internal())
        };

        // What is taken out, and what is left of each term that has it.
        let mut groups: Vec<(Vec<Item>, Vec<Product>)> = Vec::new();
        for product in products {
            let (couplings, fields): (Vec<Item>, Vec<Item>) = product.items.iter().cloned().partition(is_coupling);
            let (common, rest) = match collect {
                Collect::Nothing | Collect::Kinds => (Vec::new(), product.items),
                Collect::Couplings => (couplings, fields),
                Collect::Fields => (fields, couplings),
            };
            let rest = Product::new(product.coefficient, rest);
            match groups.iter_mut().find(|(known, _)| *known == common) {
                Some((_, members)) => members.push(rest),
                None => groups.push((common, vec![rest])),
            }
        }

        let mut expr = Expr::default();
        for (common, mut members) in groups {
            let joined = |rest: Vec<Item>| {
                if collect == Collect::Fields { [rest, common.clone()] } else { [common.clone(), rest] }.concat()
            };
            if members.len() == 1 || common.is_empty() {
                expr.terms
                    .extend(members.into_iter().map(|member| Product::new(member.coefficient, joined(member.items))));
                continue;
            }

            // A number that all terms have, up to a sign, is taken out too.
            let first = members[0].coefficient.clone();
            let is_shared = members.iter().all(|member| member.coefficient == first || member.coefficient == -&first);
            let number = if is_shared { first } else { Coefficient::ONE };
            for member in &mut members {
                member.coefficient = member.coefficient.over(&number);
            }
            expr.terms.push(Product::new(number, joined(vec![Item::bracket(Wrap::Plain, Expr { terms: members })])));
        }
        expr
    }
}
