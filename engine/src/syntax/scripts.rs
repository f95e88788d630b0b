//! Subscripts and superscripts: labels, indices, powers, conjugation and components.

use super::cursor::Parser;
use super::token::{Bracket, Token};
use crate::error::{Error, Result};
use crate::formula::{Component, Relation};
use crate::reduce::HIGHEST_POWER;
use crate::term::{Height, Index, IndexKind, Letter};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Script {
    Label(u16),
    Index(Index),
    Power(i32),
    Conjugate,
    Component(Component),
}

const OPEN: Token = Token::Open(Bracket::Group);
const CLOSE: Token = Token::Close(Bracket::Group);

impl Parser<'_> {
    /// All scripts that follow. A bracket takes components, and `complex` says that a star could mean a conjugate.
    pub fn scripts(&mut self, on_bracket: bool, complex: bool) -> Result<Vec<Script>> {
        let mut scripts = Vec::new();
        loop {
            if self.eat(Token::Up) {
                self.script(Height::Upper, &mut scripts)?;
            } else if self.eat(Token::Down) {
                match on_bracket.then(|| self.component()).flatten() {
                    Some(component) => scripts.push(Script::Component(component)),
                    None => self.script(Height::Lower, &mut scripts)?,
                }
            } else if self.eat(Token::Dagger) || complex && self.trailing_star()? {
                scripts.push(Script::Conjugate);
            } else {
                return Ok(scripts);
            }
        }
    }

    /// `A* B` conjugates and `A * B` multiplies; `A*B` could be either.
    fn trailing_star(&mut self) -> Result<bool> {
        if self.peek() != Some(Token::Star) || !self.touches() {
            return Ok(false);
        }
        self.at += 1;
        if self.touches() && self.peek().is_some_and(Token::starts_factor) {
            return Err(Error::input(
                self.previous(),
                "this * could mean a conjugate or a product",
                r"write ^* for the conjugate; a product needs no sign",
            ));
        }
        Ok(true)
    }

    fn script(&mut self, height: Height, scripts: &mut Vec<Script>) -> Result<()> {
        if let Some(Token::Digit(digit)) = self.peek() {
            self.at += 1;
            if matches!(self.peek(), Some(Token::Digit(_))) && self.touches() {
                return Err(Error::input(
                    self.previous().to(self.here()),
                    "only the first of these digits is in the script",
                    "put braces around it, as in _{12} or ^{12}",
                ));
            }
            scripts.push(if height == Height::Upper {
                Script::Power(digit.into())
            } else {
                Script::Label(digit.into())
            });
            return Ok(());
        }
        let opened = self.here();
        if !self.eat(OPEN) {
            scripts.push(self.mark(height, false)?);
            return Ok(());
        }
        let mut depth = 1;
        while depth > 0 {
            match self.peek() {
                None => self.close(Bracket::Group, opened)?,
                Some(OPEN | CLOSE) => {
                    depth += if self.eat(OPEN) { 1 } else { -i32::from(self.eat(CLOSE)) };
                }
                Some(Token::Digit(_)) if height == Height::Lower => {
                    scripts.push(Script::Label(self.label()?));
                    self.eat(Token::Comma);
                }
                Some(Token::Digit(_) | Token::Minus) if height == Height::Upper => {
                    let (start, sign) = (self.here(), if self.eat(Token::Minus) { -1 } else { 1 });
                    let digits = self.digits();
                    if digits.is_empty() || matches!(self.peek(), Some(Token::Slash | Token::Point)) {
                        return Err(Error::input(
                            start,
                            "a power must be a whole number",
                            r"write \sqrt{…} for a root",
                        ));
                    }
                    let power = digits
                        .parse::<i32>()
                        .ok()
                        .filter(|&power| power <= HIGHEST_POWER)
                        .ok_or_else(|| Error::huge().at(self.since(start)))?;
                    scripts.push(Script::Power(sign * power));
                }
                Some(_) => scripts.push(self.mark(height, true)?),
            }
        }
        Ok(())
    }

    /// An index, a star or a dagger. Only inside braces can an index have a number.
    fn mark(&mut self, height: Height, braced: bool) -> Result<Script> {
        if height == Height::Upper && (self.eat(Token::Star) || self.eat(Token::Dagger)) {
            return Ok(Script::Conjugate);
        }
        let start = self.here();
        let dotted = self.eat(Token::Dot);
        let Some(Token::Letter(letter)) = self.peek() else {
            return Err(self.unexpected("an index, a label or a power"));
        };
        self.at += 1;
        let kind = match "αβγδ".contains(letter.character()) {
            true => IndexKind::barred_if(dotted),
            false if dotted => {
                return Err(Error::input(
                    self.since(start),
                    "only a spinor index takes a dot",
                    r"the spinor indices are \alpha, \beta, \gamma and \delta, also numbered: \alpha_1",
                ));
            }
            false => IndexKind::Vector,
        };
        let number = (braced && self.eat(Token::Down)).then(|| self.subscript_number()).transpose()?;
        Ok(Script::Index(Index::new(kind, letter, number, height)))
    }

    /// The `1` or `{12}` after an underscore.
    pub fn subscript_number(&mut self) -> Result<u16> {
        let opened = self.here();
        let braced = self.eat(OPEN);
        let number = self.label()?;
        if braced {
            self.close(Bracket::Group, opened)?;
        }
        Ok(number)
    }

    fn label(&mut self) -> Result<u16> {
        let (start, digits) = (self.here(), self.digits());
        if digits.is_empty() {
            return Err(self.unexpected("digits"));
        }
        digits.parse().map_err(|_| Error::input(self.since(start), "this label is too large", "labels go up to 65535"))
    }

    /// The subscript of `[X]_D` or `X|_{\theta\theta}`, if that is what follows.
    pub fn component(&mut self) -> Option<Component> {
        let start = self.at;
        let mut tokens = Vec::new();
        let mut depth = 0;
        for token in self.rest().take(32) {
            self.at += 1;
            depth += i32::from(token == OPEN) - i32::from(token == CLOSE);
            tokens.extend((token != OPEN && token != CLOSE).then_some(token));
            if depth <= 0 && token != Token::Bar {
                break;
            }
        }
        let component = read_component(&tokens);
        if component.is_none() {
            self.at = start;
        }
        component
    }
}

fn read_component(mut tokens: &[Token]) -> Option<Component> {
    const THETA: Token = Token::Letter(Letter::of('θ'));
    const D: Token = Token::Letter(Letter::of('D'));
    const F: Token = Token::Letter(Letter::of('F'));
    const EQUAL: Token = Token::Relation(Relation::Equal);
    match tokens {
        [D] | [THETA, Token::Up, Token::Digit(4)] => return Some(Component::D),
        [F] => return Some(Component::F),
        [Token::Bar, F] | [F, Token::Up, Token::Star | Token::Dagger] => return Some(Component::FBar),
        [Token::Digit(0)] | [THETA, EQUAL | Token::Comma, Token::Bar, THETA, EQUAL, Token::Digit(0)] => {
            return Some(Component::Lowest);
        }
        _ => {}
    }
    let mut counts = [0; 2];
    while !tokens.is_empty() {
        let barred = usize::from(tokens[0] == Token::Bar);
        let (power, rest) = match &tokens[barred..] {
            [THETA, Token::Up, Token::Digit(2), rest @ ..] => (2, rest),
            [THETA, rest @ ..] => (1, rest),
            _ => return None,
        };
        counts[barred] += power;
        tokens = rest;
    }
    match counts {
        [2, 0] => Some(Component::F),
        [0, 2] => Some(Component::FBar),
        [2, 2] => Some(Component::D),
        _ => None,
    }
}
