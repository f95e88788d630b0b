//! The subscript of `[X]_D`, and what follows the bar of `X|`: a component or a substitution.

use super::chain::add;
use super::cursor::{CLOSE, OPEN, Parser};
use super::open::Open;
use super::scripts::Taken;
use crate::error::{Place, Result};
use crate::formula::Choice;
use crate::formula::{Component, Expr, Item, Product, Relation, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::Coefficient;

const THETA: Token = Token::of('θ');
const EQUAL: Token = Token::Relation(Relation::Equal);

impl Parser<'_> {
    /// Whether the next `|` evaluates what stands before it, rather than opens or closes a modulus.
    pub(super) fn is_evaluation_bar(&self) -> bool {
        match self.rest().nth(1) {
            Some(Token::Down) => true,
            Some(next) => {
                !self.in_modulus
                    && (next.relates() || matches!(next, Token::Plus | Token::Minus | Token::Close(_)))
                    && !self.rest().skip(1).take_while(|token| !token.relates()).any(|token| token == Token::Up)
            }
            None => !self.in_modulus,
        }
    }

    /// At the bar.
    pub(super) fn evaluated(&mut self, body: Open<Expr>, start: Place) -> Result<Open<Item>> {
        self.at += 1;
        if !self.eat(Token::Down) {
            return self.wrap(Wrap::Component(Component::Lowest), body, start);
        }
        if let Some(taken) = self.component() {
            return self.take(taken, body, start);
        }

        let opened = self.here();
        let has_rule = self.rest().take(self.bracket_length()).any(|token| token == Token::Arrow || token == EQUAL);
        if !has_rule || !self.eat(OPEN) {
            return Err(
                self.unexpected(r"a component (D, F, \bar F, 0, \theta\theta) or a substitution such as F \to 0")
            );
        }

        let mut all = self.wrap(Wrap::Plain, body, start)?.map(Expr::from);
        while all.value.terms.len() == 1 || self.eat(Token::Comma) {
            let outer = std::mem::replace(&mut self.in_rule, true);
            let rule = self.nested(Self::rule);
            self.in_rule = outer;
            all.value.terms.extend(rule?);
        }
        self.close(Bracket::Group, opened)?;
        self.wrap(Wrap::Substitute, all, start)
    }

    /// `F \to …`, as two terms with the same free indices.
    fn rule(&mut self) -> Result<Vec<Product>> {
        let field = self.product()?;
        if !self.eat(Token::Arrow) && !self.eat(EQUAL) {
            return Err(self.unexpected(r"\to"));
        }

        let value = self.value_in_rule()?;
        Ok(add(vec![field, value])?.value.terms)
    }

    /// A sum, as one term.
    pub(super) fn value_in_rule(&mut self) -> Result<Open<Product>> {
        let start = self.here();
        let mut terms = self.terms(false)?;
        let value = if terms.len() == 1 {
            terms.swap_remove(0)
        } else {
            let place = self.since(start);
            self.wrap(Wrap::Plain, add(terms)?, start)?
                .map(|sum| Product { place, ..Product::new(Coefficient::ONE, vec![sum]) })
        };
        Ok(value)
    }

    /// The subscript of `[X]_D` or `X|_{\theta\theta}`, if that is what follows.
    pub(super) fn component(&mut self) -> Option<Taken> {
        const LONGEST: usize = 48;
        self.attempt(|parser| {
            let is_barred = parser.eat(Token::Bar);
            let length = parser.bracket_length().min(LONGEST);
            let inside = parser.rest().take(length).filter(|&token| token != OPEN && token != CLOSE);
            let mut tokens: Vec<Token> = if is_barred { vec![Token::Bar] } else { Vec::new() };
            for token in inside {
                match token {
                    Token::Word(word) => tokens.extend(word.letters().map(Token::Letter)),
                    _ => tokens.push(token),
                }
            }
            parser.at += length;
            let wrap = read_component(&tokens)?;

            // Each θ that is not squared is half of a pair.
            let count = |wanted: Token| tokens.iter().filter(|&&token| token == wanted).count();
            let lone = count(THETA).saturating_sub(count(Token::Digit(2)) + count(Token::Digit(4)));
            let is_square = matches!(wrap, Wrap::Component(Component::F | Component::FBar | Component::D));
            Some(Taken { wrap, pairs: if is_square { lone as u8 / 2 } else { 0 } })
        })
    }

    /// `[X]_F` is what multiplies θ². If θ² = c θθ, then c times that multiplies θθ.
    pub(super) fn take(&mut self, taken: Taken, body: Open<Expr>, start: Place) -> Result<Open<Item>> {
        let mut component = self.wrap(taken.wrap, body, start)?;
        for _ in 0..taken.pairs {
            component = self.normalised(Choice::SpinorSquare, component, start)?;
        }
        Ok(component)
    }
}

fn read_component(tokens: &[Token]) -> Option<Wrap> {
    const D: Token = Token::of('D');
    const F: Token = Token::of('F');
    let component = match tokens {
        [D] | [THETA, Token::Up, Token::Digit(4)] => Component::D,
        [F] => Component::F,
        [Token::Bar, F] | [F, Token::Up, Token::Star | Token::Dagger] => Component::FBar,
        [Token::Digit(0)] => Component::Lowest,
        [set @ .., EQUAL, Token::Digit(0)] => {
            let named: Vec<Token> =
                set.iter().copied().filter(|token| !matches!(token, &EQUAL | Token::Comma | Token::Digit(0))).collect();
            match count_thetas(&named)? {
                [1, 1] => Component::Lowest,
                [1, 0] => return Some(Wrap::ThetaZero),
                [0, 1] => return Some(Wrap::ThetaBarZero),
                _ => return None,
            }
        }
        _ => match count_thetas(tokens)? {
            [2, 0] => Component::F,
            [0, 2] => Component::FBar,
            [2, 2] => Component::D,
            _ => return None,
        },
    };
    Some(Wrap::Component(component))
}

/// The powers of θ and θ̄ in a product of nothing else.
fn count_thetas(mut tokens: &[Token]) -> Option<[u8; 2]> {
    let mut counts = [0; 2];
    while !tokens.is_empty() {
        let mut is_barred = tokens[0] == Token::Bar;
        tokens = tokens[usize::from(is_barred)..].strip_prefix(&[THETA])?;

        let mut power = 1;
        while let [script @ (Token::Up | Token::Dagger | Token::Star | Token::Digit(2)), rest @ ..] = tokens {
            is_barred ^= matches!(script, Token::Dagger | Token::Star);
            power += u8::from(*script == Token::Digit(2));
            tokens = rest;
        }
        counts[usize::from(is_barred)] += power;
    }
    Some(counts)
}
