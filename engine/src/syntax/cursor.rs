//! The parser's position in one statement.

use super::token::{Bracket, Token};
use crate::error::{Error, Place, Result};
use crate::formula::Scope;
use crate::reduce::Limits;
use crate::term::{Index, IndexKind};

pub(super) struct Parser<'a> {
    tokens: &'a [(Token, Place)],
    pub at: usize,
    pub text: &'a str,
    pub scope: &'a Scope,
    pub limits: &'a Limits,
    pub depth: usize,
    /// Indices that the formula leaves unwritten get numbers, and names once the statement is read.
    unwritten: usize,
    /// How many items operators and powers have copied.
    pub copied: usize,
    pub in_integral: bool,
    pub in_modulus: bool,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [(Token, Place)], text: &'a str, scope: &'a Scope, limits: &'a Limits) -> Self {
        Parser {
            tokens,
            at: 0,
            text,
            scope,
            limits,
            depth: 0,
            unwritten: 0,
            copied: 0,
            in_integral: false,
            in_modulus: false,
        }
    }

    pub fn rest(&self) -> impl Iterator<Item = Token> + use<'a> {
        self.tokens[self.at..].iter().map(|&(token, _)| token)
    }

    pub fn peek(&self) -> Option<Token> {
        self.rest().next()
    }

    pub fn eat(&mut self, token: Token) -> bool {
        self.eat_all(&[token])
    }

    pub fn eat_all(&mut self, tokens: &[Token]) -> bool {
        let found = self.rest().take(tokens.len()).eq(tokens.iter().copied());
        self.at += if found { tokens.len() } else { 0 };
        found
    }

    /// The place of the next token, or of the last if none is left.
    pub fn here(&self) -> Place {
        self.tokens.get(self.at).or(self.tokens.last()).map(|&(_, place)| place).unwrap_or_default()
    }

    pub fn previous(&self) -> Place {
        self.tokens.get(self.at.saturating_sub(1)).map(|&(_, place)| place).unwrap_or_default()
    }

    pub fn since(&self, start: Place) -> Place {
        start.to(self.previous())
    }

    /// Whether the next token follows the last with no space between.
    pub fn touches(&self) -> bool {
        self.peek().is_some() && self.previous().end == self.here().start
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        let place = self.here();
        let cause = match self.peek() {
            None => "the formula ends too early".into(),
            Some(Token::Close(_)) if self.depth == 0 => "this bracket was never opened".into(),
            Some(_) => format!("{} is not expected here", self.text.get(place.start..place.end).unwrap_or("this")),
        };
        Error::input(place, cause, format!("expected {wanted}"))
    }

    pub fn close(&mut self, bracket: Bracket, opened: Place) -> Result<()> {
        let wanted = match bracket {
            Bracket::Round => ")",
            Bracket::Square => "]",
            Bracket::Curly => r"\}",
            Bracket::Group => "}",
            Bracket::Evaluated => r"\right|",
        };
        match self.peek() {
            _ if self.eat(Token::Close(bracket)) => Ok(()),
            None => Err(Error::input(opened, "this bracket is never closed", format!("add the missing {wanted}"))),
            Some(Token::Comma) => Err(Error::input(
                self.here(),
                "a comma has no meaning inside a bracket",
                "write a commutator out as its two products",
            )),
            Some(_) => Err(self.unexpected(wanted)),
        }
    }

    pub fn too_deep(&self) -> Error {
        Error::limit(format!("brackets are nested more than {} deep", self.limits.nesting)).at(self.here())
    }

    /// Runs `read` one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= self.limits.nesting {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A new index, as the left end of a contraction.
    pub fn unwritten(&mut self, kind: IndexKind) -> Index {
        self.unwritten += 1;
        Index::summed(kind, self.unwritten).leading()
    }
}
