//! Sums and products.

use super::chain::{Open, add, link};
use super::cursor::Parser;
use super::number::{bounded, power};
use super::scan::too_long;
use super::scripts::Script;
use super::token::Token;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Component, Expr, Item, Meaning, Node, Product, Series, Wrap, unpaired};
use crate::term::{Accent, Coefficient, Index, Letter, Name, Spin};

impl Parser<'_> {
    pub fn sum(&mut self) -> Result<Open<Expr>> {
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Some(Token::Plus | Token::Minus)) {
            let start = self.here();
            let mut negative = false;
            while let Some(sign @ (Token::Plus | Token::Minus)) = self.peek() {
                negative ^= sign == Token::Minus;
                self.at += 1;
            }
            let mut term = self.product()?;
            term.value.coefficient.negate_if(negative);
            term.value.place = self.since(start);
            terms.push(term);
        }
        add(terms)
    }

    pub fn product(&mut self) -> Result<Open<Product>> {
        let start = self.here();
        let mut factors: Vec<Open<Item>> = Vec::new();
        loop {
            match self.peek() {
                Some(Token::Times | Token::Star) if !factors.is_empty() => {
                    while self.eat(Token::Times) || self.eat(Token::Star) {}
                    if !self.peek().is_some_and(Token::starts_factor) {
                        return Err(self.unexpected("a factor"));
                    }
                }
                Some(Token::Slash) if !factors.is_empty() => {
                    self.at += 1;
                    factors.push(self.divisor()?);
                }
                Some(Token::Pipe) if self.rest().nth(1) == Some(Token::Down) && !factors.is_empty() => {
                    self.at += 2;
                    let component = self.component().ok_or_else(|| {
                        self.unexpected(r"a component: D, F, \bar F, 0, \theta\theta, \theta^2\bar\theta^2")
                    })?;
                    let so_far = self.multiply(std::mem::take(&mut factors), self.since(start))?;
                    factors.push(self.wrap(
                        Wrap::Component(component),
                        Open { value: so_far.value.into(), ends: so_far.ends },
                        start,
                    )?);
                }
                Some(Token::Integral) => factors.push(self.nested(Self::integral)?),
                Some(token)
                    if token.starts_factor() || token == Token::Pipe && (!self.in_modulus || factors.is_empty()) =>
                {
                    let after_operator = factors.last().is_some_and(|last| last.value.is_operator());
                    let factor = self.factor()?;
                    if after_operator && !matches!(token, Token::Open(_)) && as_number(&factor.value).is_some() {
                        return Err(Error::input(
                            factor.value.place,
                            "an operator acts on the next factor only, which here is a number",
                            "put the number in front, or bracket what the operator acts on",
                        ));
                    }
                    factors.push(factor);
                }
                _ if factors.is_empty() => return Err(self.unexpected("a number, a field or a bracket")),
                _ => return self.multiply(factors, self.since(start)),
            }
            if factors.len() > self.limits.factors {
                return Err(Error::limit(format!("a term has more than the limit of {} factors", self.limits.factors))
                    .at(self.here()));
            }
        }
    }

    /// The factor after a slash, inverted.
    fn divisor(&mut self) -> Result<Open<Item>> {
        let factor = self.factor()?;
        let constant = |letter| {
            let meaning = self.scope.meaning(Name::new(letter, Accent::None, None));
            matches!(meaning, Some(Meaning::Field(field, _)) if field.constant && field.spin == Spin::Scalar)
        };
        let could_divide = match self.peek() {
            Some(Token::Series(Series::Sqrt)) => true,
            Some(Token::Letter(letter)) => letter == Letter::of('i') || constant(letter),
            _ => false,
        };
        if could_divide && self.touches() {
            return Err(Error::input(
                self.here(),
                "this could be above or below the slash",
                r"write \frac{…}{…}, or leave a space if it is above",
            ));
        }
        invert(factor)
    }

    /// `\int d^2\theta X` is `[X]_F`, and so on. It reaches to the end of the term.
    fn integral(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        if self.in_integral {
            return Err(Error::input(
                start,
                "an integral stands inside another",
                r"write them together, as \int d^2\theta\,d^2\bar\theta, or use [X]_F",
            ));
        }
        let (d, theta) = (Token::Letter(Letter::of('d')), Token::Letter(Letter::of('θ')));
        let mut counts = [0; 2];
        loop {
            let before = self.at;
            self.eat(Token::Integral);
            let scripts = if self.eat(d) { self.scripts(false, false)? } else { Vec::new() };
            let barred = self.eat(Token::Bar);
            match scripts[..] {
                [Script::Power(2)] if self.eat(theta) => counts[usize::from(barred)] += 2,
                [Script::Power(4)] if !barred && self.eat(theta) => counts = counts.map(|count| count + 2),
                [Script::Power(4)] if self.peek() == Some(Token::Letter(Letter::of('x'))) => {
                    return Err(Error::input(
                        self.since(start),
                        "an integral over x is not taken",
                        r"leave it out, and use \simeq or --by-parts to drop total derivatives",
                    ));
                }
                _ => {
                    self.at = before;
                    break;
                }
            }
        }
        let component = match counts {
            [2, 0] => Component::F,
            [0, 2] => Component::FBar,
            [2, 2] => Component::D,
            _ => {
                return Err(Error::input(
                    start,
                    "this integral has no measure that can be read",
                    r"write \int d^2\theta, \int d^2\bar\theta or \int d^4\theta",
                ));
            }
        };
        self.in_integral = true;
        let integrand = self.product()?;
        self.in_integral = false;
        self.wrap(Wrap::Component(component), Open { value: integrand.value.into(), ends: integrand.ends }, start)
    }

    /// Puts a sum in a bracket that began at `start`.
    pub fn wrap(&self, wrap: Wrap, body: Open<Expr>, start: Place) -> Result<Open<Item>> {
        if body.value.depth() >= self.limits.nesting {
            return Err(self.too_deep());
        }
        let ends =
            body.ends.into_iter().map(|end| if wrap == Wrap::Conjugate { end.conjugate() } else { end }).collect();
        Ok(Open { value: Item::bracket(wrap, body.value).at(self.since(start)), ends })
    }

    pub fn multiply(&mut self, mut factors: Vec<Open<Item>>, place: Place) -> Result<Open<Product>> {
        let ends = link(&mut factors)?;
        let mut items: Vec<Item> = factors.into_iter().map(|factor| factor.value).collect();
        self.distribute_operators(&mut items)?;
        let mut product = Product { coefficient: Coefficient::ONE, items: Vec::new(), place };
        let all: Vec<Index> =
            items.iter().flat_map(|item| lone_term(item).map_or_else(|| item.open_indices(), spelled_out)).collect();
        for item in items {
            let after_operator = product.items.last().is_some_and(Item::is_operator);
            // A bracket around one term goes, unless an operator needs it or it keeps a summed index private.
            let redundant = lone_term(&item).is_some_and(|term| {
                let inner = spelled_out(term);
                let free = unpaired(inner.clone());
                let clashes =
                    |index: &Index| !free.contains(index) && all.iter().filter(|other| other.meets(*index)).count() > 2;
                let single = term.coefficient == Coefficient::ONE && term.items.len() == 1
                    || term.items.last().is_some_and(Item::is_operator);
                (!after_operator || single) && !inner.iter().any(clashes)
            });
            let factor = match (as_number(&item).filter(|_| !after_operator), item.node) {
                (Some(number), _) => power(&number, item.power, item.place)?,
                (None, Node::Bracket(_, mut body)) if redundant => {
                    let term = body.terms.swap_remove(0);
                    product.items.extend(term.items);
                    term.coefficient
                }
                (None, node) => {
                    product.items.push(Item { node, ..item });
                    continue;
                }
            };
            product.coefficient = bounded(&product.coefficient * &factor, place)?;
        }
        Ok(Open { value: product, ends })
    }

    /// `(\Box - m^2) A` is `(\Box A - m^2 A)`.
    fn distribute_operators(&mut self, items: &mut Vec<Item>) -> Result<()> {
        for at in (0..items.len()).rev() {
            let Node::Bracket(Wrap::Plain, body) = &items[at].node else { continue };
            let waits = body.terms.len() > 1
                && items[at].power == 1
                && body.terms.iter().any(|term| term.items.last().is_some_and(Item::is_operator));
            let Some(length) = items[at + 1..].iter().position(|item| !item.is_operator()).filter(|_| waits) else {
                continue;
            };
            let copies = body.terms.len();
            let operand: Expr = Product::new(Coefficient::ONE, items.drain(at + 1..=at + 1 + length).collect()).into();
            self.charge(copies * operand.size())?;
            let outer = operand.terms[0].free_indices();
            let Node::Bracket(_, body) = &mut items[at].node else { continue };
            for term in &mut body.terms {
                if spelled_out(term)
                    .iter()
                    .any(|index| !term.free_indices().contains(index) && outer.iter().any(|other| other.meets(*index)))
                {
                    return Err(Error::input(
                        term.place,
                        "an index summed in this operator is used again in what it acts on",
                        "rename one of them",
                    ));
                }
                term.items.extend_from_slice(&operand.terms[0].items);
            }
        }
        Ok(())
    }

    /// Counts copied items against the size of the input.
    pub fn charge(&mut self, items: usize) -> Result<()> {
        self.copied = self.copied.saturating_add(items.saturating_mul(8));
        if self.copied > self.limits.tokens { Err(too_long(self.limits.tokens).at(self.previous())) } else { Ok(()) }
    }
}

fn spelled_out(term: &Product) -> Vec<Index> {
    term.items.iter().flat_map(Item::open_indices).collect()
}

fn lone_term(item: &Item) -> Option<&Product> {
    match &item.node {
        Node::Bracket(Wrap::Plain, body) if item.power == 1 && body.terms.len() == 1 => body.terms.first(),
        _ => None,
    }
}

/// The value of a bracket that holds only numbers, before its power is taken.
pub(super) fn as_number(item: &Item) -> Option<Coefficient> {
    let Node::Bracket(wrap @ (Wrap::Plain | Wrap::Conjugate), body) = &item.node else { return None };
    let add =
        |sum: Coefficient, term: &Product| (term.items.is_empty() && !sum.is_huge()).then(|| &sum + &term.coefficient);
    let sum = body.terms.iter().try_fold(Coefficient::ZERO, add)?;
    Some(if *wrap == Wrap::Conjugate { sum.conjugate() } else { sum })
}

pub(super) fn invert(Open { value: mut item, ends }: Open<Item>) -> Result<Open<Item>> {
    if !ends.is_empty() || !item.open_indices().is_empty() || item.is_operator() {
        return Err(Error::input(
            item.place,
            "this cannot stand in a denominator",
            "divide only by numbers and constants",
        ));
    }
    let is_monomial = |term: &Product| {
        term.items.iter().all(|item| matches!(item.node, Node::Atom(Atom::Symbol { .. })) && item.indices.is_empty())
    };
    match (lone_term(&item).is_some_and(is_monomial), &mut item.node) {
        (true, Node::Bracket(_, body)) => {
            body.terms[0].coefficient = power(&body.terms[0].coefficient, -1, item.place)?;
            body.terms[0].items.iter_mut().for_each(|item| item.power = -item.power);
        }
        _ => item.power = -item.power,
    }
    Ok(Open::closed(item))
}
