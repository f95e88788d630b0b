//! How far an operator reaches. It acts on the next factor, and a bracket that ends in one *waits* for that factor.

use super::cursor::Parser;
use super::open::{Open, Spanned, lone_term};
use crate::error::{Error, Result};
use crate::formula::{Atom, Expr, Item, Node, Product, Wrap};
use crate::syntax::tex::Token;
use crate::term::{Coefficient, Name};

/// An operator, or a bracket with a term that ends in one.
pub(super) fn is_waiting(item: &Item) -> bool {
    match &item.node {
        Node::Atom(atom) => atom.is_operator(),
        Node::Bracket(Wrap::Plain, body) => {
            item.power == 1 && body.terms.iter().any(|term| term.items.last().is_some_and(is_waiting))
        }
        Node::Bracket(..) => false,
    }
}

/// □⁰, the operator that does nothing. It marks where the next factor goes.
fn is_hole(item: &Item) -> bool {
    item.as_atom() == Some(Atom::Box) && item.power == 0
}

/// A bracket that waits, whether or not it holds an operator.
pub(super) fn with_hole(mut bracket: Item) -> Item {
    if !is_waiting(&bracket)
        && let Node::Bracket(_, body) = &mut bracket.node
    {
        for term in &mut body.terms {
            term.items.push(Item { power: 0, ..Item::atom(Atom::Box, Vec::new()).at(term.place) });
        }
    }
    bracket
}

/// Operators alone, such as 𝒟², which need no bracket.
fn is_only_operators(item: &Item) -> bool {
    let is_operator = |item: &Item| item.is_operator() && !is_hole(item);
    is_operator(item)
        || lone_term(item).is_some_and(|term| !term.items.is_empty() && term.items.iter().all(is_operator))
}

/// Puts the operand at the end of a term, or into the bracket that waits there.
pub(super) fn feed(term: &mut Product, operand: &[Item]) -> Result<()> {
    let outer = Product::new(Coefficient::ONE, operand.to_vec()).free_indices();
    let free = term.free_indices();
    if term.open_indices().iter().any(|index| !free.contains(index) && outer.iter().any(|other| other.meets(*index))) {
        return Err(Error::input(
            term.place,
            "an index summed in this operator is used again in what it acts on",
            "rename one of them",
        ));
    }

    term.items.pop_if(|last| is_hole(last));
    match term.items.last_mut().filter(|last| is_waiting(last)).map(|last| &mut last.node) {
        Some(Node::Bracket(_, body)) => body.terms.iter_mut().try_for_each(|inner| feed(inner, operand)),
        Some(Node::Atom(_)) | None => {
            term.items.extend_from_slice(operand);
            Ok(())
        }
    }
}

/// The operator that acts first.
pub(super) fn innermost(item: &Item) -> Option<Atom> {
    match &item.node {
        Node::Atom(atom) => Some(*atom).filter(|atom| atom.is_operator()),
        Node::Bracket(Wrap::Plain, body) => body.terms.iter().find_map(|term| innermost(term.items.last()?)),
        Node::Bracket(..) => None,
    }
}

impl Parser<'_> {
    /// `(\Box - m^2) A` is `(\Box A - m^2 A)`.
    pub(super) fn distribute_operators(&mut self, items: &mut Vec<Item>) -> Result<()> {
        for at in (0..items.len().saturating_sub(1)).rev() {
            if !is_waiting(&items[at]) || is_only_operators(&items[at]) {
                continue;
            }
            let last = (at + 1..items.len()).find(|&next| !is_only_operators(&items[next])).unwrap_or(items.len() - 1);
            let operand = self.multiply(items.drain(at + 1..=last).map(Open::closed).collect(), self.previous())?.value;
            let operand = if operand.coefficient == Coefficient::ONE && operand.groups().count() == 1 {
                operand.items
            } else {
                vec![Item::bracket(Wrap::Plain, operand.into()).at(items[at].place)]
            };

            let copies = Expr::from(items[at].clone()).size();
            self.charge(copies.saturating_mul(Expr::from(Product::new(Coefficient::ONE, operand.clone())).size()) / 2)?;
            let Node::Bracket(_, body) = &mut items[at].node else { unreachable!("a lone operator needs no feeding") };
            for term in &mut body.terms {
                feed(term, &operand)?;
            }
        }
        Ok(())
    }

    /// Lets 𝒟 act on the whole of θθ. Refuses where "the next factor" is hardly what the writer meant.
    pub(super) fn settle_reach(&mut self, mut factors: Vec<Spanned>) -> Result<Vec<Spanned>> {
        let mut is_in_chain = false;
        let mut at = 0;
        while at < factors.len() {
            let operator = at.checked_sub(1).and_then(|before| innermost(&factors[before].0.value));
            let (factor, span) = &factors[at];
            let is_bracketed = matches!(self.tokens[span.start].0, Token::Open(_));
            let opens_chain = !is_in_chain && factor.ends.len() == 1 && !is_waiting(&factor.value);
            let place = factor.value.place;

            if let Some(operator) = operator.filter(|_| at + 1 < factors.len() && !is_bracketed) {
                let symbol = factor.value.as_symbol();
                let is_theta = symbol.is_some_and(|(name, _)| name == Name::of('θ'));
                let is_constant =
                    symbol.is_some_and(|(name, _)| self.scope.field(name).is_some_and(|field| field.constant));
                let next = &factors[at + 1].0;

                if operator.acts_on_theta()
                    && opens_chain
                    && is_theta
                    && next.value.as_symbol() == symbol
                    && next.ends.len() == 1
                {
                    let (second, end) = factors.remove(at + 1);
                    factors[at] =
                        (self.bracketed(vec![factors[at].0.clone(), second], place)?, factors[at].1.start..end.end);
                } else if operator.acts_on_theta()
                    && opens_chain
                    && factors[at + 1..].iter().any(|(later, _)| !later.ends.is_empty())
                {
                    let cause = "the derivative before this could act on this spinor alone or on its whole chain";
                    return Err(Error::input(place, cause, "put a bracket around what it acts on"));
                } else if is_constant && !(is_theta && operator.acts_on_theta()) {
                    let cause = "an operator acts on the next factor only, which here is a constant";
                    return Err(Error::input(
                        place,
                        cause,
                        "put the constant in front, or bracket what the operator acts on",
                    ));
                }
            }

            match factors[at].0.ends.len() {
                0 => {}
                1 => is_in_chain = !is_in_chain,
                _ => is_in_chain = true,
            }
            at += 1;
        }
        Ok(factors)
    }
}
