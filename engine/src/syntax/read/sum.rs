//! Sums, with "+ h.c.", and brackets, with commutators.

use super::chain::add;
use super::cursor::Parser;
use super::open::Open;
use super::reach::{is_waiting, with_hole};
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Component, Expr, Item, Node, Product, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::Coefficient;

impl Parser<'_> {
    pub(super) fn sum(&mut self) -> Result<Open<Expr>> {
        add(self.terms(false)?)
    }

    /// The terms of a sum, which may be a whole side of a formula.
    pub(super) fn terms(&mut self, is_side: bool) -> Result<Vec<Open<Product>>> {
        let first = self.here();
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Some(Token::Plus | Token::Minus)) {
            let start = self.here();
            let mut negative = false;
            while let Some(sign @ (Token::Plus | Token::Minus)) = self.peek() {
                negative ^= sign == Token::Minus;
                self.at += 1;
            }

            if !terms.is_empty() && self.eat_conjugates() {
                if is_side {
                    self.refuse_unclear_conjugates(&terms)?;
                }
                terms = vec![self.with_conjugates(add(terms)?, negative, first)?];
                continue;
            }
            let mut term = self.product()?;
            term.value.coefficient.negate_if(negative);
            term.value.place = self.since(start);
            terms.push(term);
        }
        Ok(terms)
    }

    fn eat_conjugates(&mut self) -> bool {
        self.eat(Token::Conjugates)
            || self.eat_all(&[Token::Open(Bracket::Round), Token::Conjugates, Token::Close(Bracket::Round)])
    }

    /// Authors who write no bracket mean h.c. to leave out the terms that are real.
    fn refuse_unclear_conjugates(&self, terms: &[Open<Product>]) -> Result<()> {
        if terms.len() > 1 && terms.iter().any(|term| self.looks_real(&term.value)) {
            let cause = "it is not clear which terms h.c. conjugates: one of those before it looks real";
            return Err(Error::input(self.previous(), cause, r"put a bracket around them: X + (Y + \mathrm{h.c.})"));
        }
        Ok(())
    }

    /// Whether it is a D-term, or has each complex symbol as often as its conjugate.
    fn looks_real(&self, term: &Product) -> bool {
        let mut balance = std::collections::BTreeMap::new();
        for item in Expr::from(term.clone()).all_items() {
            match item.node {
                Node::Bracket(Wrap::Component(Component::D) | Wrap::WithConjugate | Wrap::Conjugate, _) => return true,
                Node::Atom(Atom::Symbol { name, barred })
                    if self.scope.signature(name).is_some_and(|own| !own.real) =>
                {
                    *balance.entry(name).or_insert(0i64) += i64::from(if barred { -item.power } else { item.power });
                }
                Node::Bracket(..) | Node::Atom(_) => {}
            }
        }
        balance.values().all(|&excess| excess == 0)
    }

    /// X + X†, or X − X† = i (Y + Y†) with Y = −iX.
    pub(super) fn with_conjugates(
        &mut self,
        mut sum: Open<Expr>,
        negative: bool,
        start: Place,
    ) -> Result<Open<Product>> {
        if !sum.is_closed() {
            return self.refuse(
                start,
                "a spinor, a row or a matrix cannot be added to its conjugate here",
                "close it, or write the conjugate out",
            );
        }

        if negative {
            for term in &mut sum.value.terms {
                term.coefficient = &term.coefficient * &-&Coefficient::I;
            }
        }
        let coefficient = if negative { Coefficient::I } else { Coefficient::ONE };
        let place = self.since(start);
        Ok(self.wrap(Wrap::WithConjugate, sum, start)?.map(|item| Product { coefficient, items: vec![item], place }))
    }

    /// After its opening token.
    pub(super) fn bracket(&mut self, bracket: Bracket, start: Place) -> Result<Open<Item>> {
        let outer = std::mem::take(&mut self.in_modulus);
        let body = self.sum()?;
        let is_commutator = matches!(bracket, Bracket::Square | Bracket::Curly) && self.eat(Token::Comma);
        let second = if is_commutator || self.eat(Token::Over) { Some(self.sum()?) } else { None };
        self.in_modulus = outer;
        self.close(bracket, start)?;

        let first = self.wrap(Wrap::Plain, body, start)?;
        let Some(second) = second else { return Ok(first) };
        let second = self.wrap(Wrap::Plain, second, start)?;
        if is_commutator {
            self.commutator([first, second], bracket == Bracket::Square, start)
        } else {
            self.quotient(first, second, start)
        }
    }

    /// XY − YX, or XY + YX.
    fn commutator(&mut self, mut pair: [Open<Item>; 2], subtracts: bool, start: Place) -> Result<Open<Item>> {
        if pair.iter().all(|factor| factor.ends.len() == 1) {
            let cause = "these two spinors could be contracted, or stand for any of their components";
            return self.refuse(start, cause, r"write their indices: \{Q_\alpha, Q_\beta\}");
        }

        self.warn_of_trivial_commutator(&pair, subtracts, start);

        // In a commutator with an operator, the operator acts on all that follows, also beyond the other factor.
        if pair.iter().any(|factor| is_waiting(&factor.value)) {
            pair = pair.map(|factor| factor.map(with_hole));
        }

        let reversed = vec![self.copy(&pair[1])?, self.copy(&pair[0])?];
        let forward = self.multiply(pair.into(), self.since(start))?;
        let mut backward = self.multiply(reversed, self.since(start))?;
        backward.value.coefficient.negate_if(subtracts);
        self.wrap(Wrap::Plain, add(vec![forward, backward])?, start)
    }

    /// Puts a sum in a bracket that began at `start`.
    pub(super) fn wrap(&self, wrap: Wrap, mut body: Open<Expr>, start: Place) -> Result<Open<Item>> {
        if body.value.depth() >= self.limits.nesting {
            return Err(self.too_deep());
        }
        if wrap == Wrap::Conjugate {
            body.ends = body.ends.into_iter().map(|end| end.conjugate()).collect();
            body.lines = body.lines.into_iter().map(|line| line.transposed()).collect();
        }
        Ok(body.map(|sum| Item::bracket(wrap, sum).at(self.since(start))))
    }
}
