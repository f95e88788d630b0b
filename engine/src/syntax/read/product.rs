//! Products.

use super::chain::link;
use super::cursor::Parser;
use super::matrix::link_lines;
use super::open::{Open, Spanned, as_number, lone_term};
use super::open::{as_sum, is_square_matrix};
use super::reach::is_waiting;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Expr, Item, Node, Product, Series, Wrap, unpaired};
use crate::syntax::tex::Token;
use crate::term::{Accent, Coefficient, Index, Name, Spin};

impl Parser<'_> {
    pub(super) fn product(&mut self) -> Result<Open<Product>> {
        let (start, first_token) = (self.here(), self.at);
        let mut factors: Vec<Spanned> = Vec::new();
        loop {
            let position = self.at;
            self.in_chain = factors.iter().filter(|(factor, _)| factor.ends.len() == 1).count() % 2 == 1;
            let factor = match self.peek() {
                Some(Token::Times | Token::Star) if !factors.is_empty() => {
                    self.warn_of_star_before_strength();
                    while self.eat(Token::Times) || self.eat(Token::Star) {}
                    if !self.peek().is_some_and(Token::starts_factor) {
                        return Err(self.unexpected("a factor"));
                    }
                    continue;
                }
                Some(Token::Slash) if !factors.is_empty() => {
                    self.at += 1;
                    self.divisor()?
                }
                Some(Token::Pipe) if !factors.is_empty() && self.is_evaluation_bar() => {
                    let so_far = self.finish_product(std::mem::take(&mut factors), start)?;
                    factors.push((self.evaluated(so_far.map(Expr::from), start)?, first_token..self.at));
                    continue;
                }

                Some(token)
                    if token.starts_factor() || token == Token::Pipe && (!self.in_modulus || factors.is_empty()) =>
                {
                    self.next_factor(token, factors.last().map(|(last, _)| &last.value))?
                }
                _ if factors.is_empty() => return Err(self.unexpected("a number, a field or a bracket")),
                _ => return self.finish_product(factors, start),
            };

            factors.push((factor, position..self.at));
            if factors.len() > self.limits.factors {
                let cause = format!("a term has more than the limit of {} factors", self.limits.factors);
                return Err(Error::limit(cause).at(self.here()));
            }
        }
    }

    pub(super) fn next_factor(&mut self, first: Token, before: Option<&Item>) -> Result<Open<Item>> {
        if self.integral_follows() {
            return self.nested(Self::integral);
        }
        if first == Token::Sum {
            return self.nested(Self::explicit_sum);
        }
        if let Token::Directed(_) = first {
            return self.directed_derivative();
        }
        let follows_digit = self.at > 0 && matches!(self.tokens[self.at - 1].0, Token::Digit(_));
        let is_plain_number = |item: &Item| item.power == 1 && as_number(item).is_some();
        let is_script_or_fraction = self.at > 1
            && !matches!(self.tokens[self.at - 2].0, Token::Digit(_) | Token::Point)
            && before.is_some_and(|item| item.place != self.previous());
        if matches!(first, Token::Digit(_))
            && follows_digit
            && before.is_some_and(is_plain_number)
            && !is_script_or_fraction
        {
            let hint = r"write one number without spaces, or \cdot between two";
            return Err(Error::input(
                self.previous().to(self.here()),
                "these digits could be one number or a product",
                hint,
            ));
        }

        let factor = self.factor()?;
        if before.is_some_and(Item::is_operator)
            && !matches!(first, Token::Open(_))
            && as_number(&factor.value).is_some()
        {
            let cause = "an operator acts on the next factor only, which here is a number";
            return Err(Error::input(
                factor.value.place,
                cause,
                "put the number in front, or bracket what the operator acts on",
            ));
        }
        Ok(factor)
    }

    pub(super) fn finish_product(&mut self, factors: Vec<Spanned>, start: Place) -> Result<Open<Product>> {
        let (first, last) = (factors[0].1.start, factors[factors.len() - 1].1.end);
        self.warn_of_separate_sums(&factors);
        self.warn_of_short_reach(&factors);

        let mut copies = Vec::new();
        for (sign, factors) in self.with_arrows_followed(factors)? {
            copies.push((sign, self.settle_reach(factors)?));
        }
        self.symmetrise(copies, first..last, start)
    }

    /// The factor after a slash, inverted.
    fn divisor(&mut self) -> Result<Open<Item>> {
        let factor = self.factor()?;
        let is_constant = |letter| {
            self.scope
                .field(Name::new(letter, Accent::None, None))
                .is_some_and(|field| field.constant && field.spin == Spin::Scalar)
        };

        let could_divide = match self.peek() {
            Some(Token::Series(Series::Sqrt)) => true,
            Some(Token::Letter(letter)) => letter.character() == 'i' || is_constant(letter),
            Some(_) | None => false,
        };

        let divides_by_field = as_number(&factor.value).is_none()
            && self.peek().is_some_and(Token::starts_factor)
            && Expr::from(factor.value.clone())
                .names()
                .into_iter()
                .any(|name| self.scope.field(name).is_none_or(|field| !field.constant));

        if (could_divide || divides_by_field) && self.touches() {
            let hint = r"write \frac{…}{…}, or leave a space if it is above";
            return Err(Error::input(self.here(), "this could be above or below the slash", hint));
        }
        self.invert(factor)
    }

    pub(super) fn multiply(&mut self, mut factors: Vec<Open<Item>>, place: Place) -> Result<Open<Product>> {
        let (ends, lines) = (link(&mut factors)?, link_lines(&mut factors)?);
        let mut items: Vec<Item> = factors.into_iter().map(|factor| factor.value).collect();
        self.distribute_operators(&mut items)?;
        let all: Vec<Index> = items
            .iter()
            .flat_map(|item| lone_term(item).map_or_else(|| item.open_indices(), Product::open_indices))
            .collect();

        let mut product = Product { coefficient: Coefficient::ONE, items: Vec::new(), place };
        for item in items {
            let after_operator = product.items.last().is_some_and(Item::is_operator);
            let is_redundant = lone_term(&item).is_some_and(|term| needs_no_bracket(term, after_operator, &all));
            let factor = match (as_number(&item).filter(|_| !after_operator), item.node) {
                (Some(number), _) => number.power(item.power).map_err(|error| error.at(item.place))?,
                (None, Node::Bracket(_, mut body)) if is_redundant => {
                    let term = body.terms.swap_remove(0);
                    product.items.extend(term.items);
                    term.coefficient
                }
                (None, node) => {
                    product.items.push(Item { node, ..item });
                    continue;
                }
            };
            product.coefficient = (&product.coefficient * &factor).bounded().map_err(|error| error.at(place))?;
        }
        Ok(Open { value: product, ends, lines })
    }

    /// The product of these factors, as one.
    pub(super) fn bracketed(&mut self, factors: Vec<Open<Item>>, start: Place) -> Result<Open<Item>> {
        let product = self.multiply(factors, self.since(start))?;
        self.wrap(Wrap::Plain, product.map(Expr::from), start)
    }

    pub(super) fn quotient(&mut self, above: Open<Item>, below: Open<Item>, start: Place) -> Result<Open<Item>> {
        if !above.lines.is_empty() && !below.lines.is_empty() {
            let hint = r"write the inverse where it belongs: X (1 + V)^{-1}";
            return self.refuse(start, "this matrix could be divided from the left or from the right", hint);
        }
        // The denominator must not come between an operator and what follows the fraction.
        let factors =
            if is_waiting(&above.value) { vec![self.invert(below)?, above] } else { vec![above, self.invert(below)?] };
        self.bracketed(factors, start)
    }

    fn invert(&mut self, factor: Open<Item>) -> Result<Open<Item>> {
        // With its indices written, M_{ij} in a denominator could be a single entry.
        if !factor.lines.is_empty() && is_square_matrix(&factor) {
            let place = factor.value.place;
            return self.wrap(Wrap::Inverse, as_sum(factor), place);
        }
        reciprocal(factor)
    }
}

/// A bracket around one term goes, unless an operator needs it or it keeps a summed index private.
fn needs_no_bracket(term: &Product, after_operator: bool, all: &[Index]) -> bool {
    let inner = term.open_indices();
    let free = unpaired(inner.clone());
    let clashes = |index: &Index| !free.contains(index) && all.iter().filter(|other| other.meets(*index)).count() > 2;
    let is_one_item = term.coefficient == Coefficient::ONE && term.items.len() == 1;
    let is_operators = !term.items.is_empty() && term.items.iter().all(Item::is_operator);
    (!after_operator || is_one_item || is_operators) && !inner.iter().any(clashes)
}

fn reciprocal(factor: Open<Item>) -> Result<Open<Item>> {
    let is_scalar = factor.is_closed() && factor.value.open_indices().is_empty();
    let mut item = factor.value;
    if !is_scalar || is_waiting(&item) {
        return Err(Error::input(
            item.place,
            "this cannot stand in a denominator",
            "divide only by something without a free index",
        ));
    }

    let is_plain = |item: &Item| matches!(item.node, Node::Atom(Atom::Symbol { .. })) && item.indices.is_empty();
    let is_monomial = lone_term(&item).is_some_and(|term| {
        term.items.iter().all(|item| is_plain(item) || item.as_atom().is_none() && item.open_indices().is_empty())
    });
    match &mut item.node {
        Node::Bracket(_, body) if is_monomial => {
            let term = &mut body.terms[0];
            term.coefficient = term.coefficient.power(-1).map_err(|error| error.at(item.place))?;
            for factor in &mut term.items {
                factor.power = -factor.power;
            }
        }
        Node::Bracket(..) | Node::Atom(_) => item.power = -item.power,
    }
    Ok(Open::closed(item))
}
