//! Lexemes still to be read, and the ways in which TeX takes arguments from them.

use super::scan::{Lexeme, Placed};
use crate::error::{Error, Place, Result};
use Lexeme::{Char, Newline};

/// Last first, so that an expansion is pushed on top.
pub(super) struct Input<'a> {
    lexemes: Vec<Placed<'a>>,
    /// The place of the last brace that closed an argument.
    pub latest: Place,
}

impl<'a> Input<'a> {
    pub fn new(mut lexemes: Vec<Placed<'a>>) -> Self {
        lexemes.reverse();
        Input { lexemes, latest: Place::default() }
    }

    pub fn next(&mut self) -> Option<Placed<'a>> {
        self.lexemes.pop()
    }

    pub fn next_if(&mut self, wanted: impl Fn(Lexeme) -> bool) -> Option<Placed<'a>> {
        self.lexemes.pop_if(|(next, _)| wanted(*next))
    }

    pub fn peek(&self) -> Option<Lexeme<'a>> {
        self.lexemes.last().map(|&(lexeme, _)| lexeme)
    }

    pub fn ahead(&self) -> impl Iterator<Item = Placed<'a>> + '_ {
        self.lexemes.iter().rev().copied()
    }

    pub fn eat(&mut self, lexeme: Lexeme) -> bool {
        self.lexemes.pop_if(|(next, _)| *next == lexeme).is_some()
    }

    /// Takes lexemes as long as they are wanted.
    pub fn take_while(&mut self, mut wanted: impl FnMut(Placed<'a>) -> bool) -> Vec<Placed<'a>> {
        std::iter::from_fn(|| self.lexemes.pop_if(|next| wanted(*next))).collect()
    }

    pub fn skip_newlines(&mut self) {
        self.take_while(|(next, _)| matches!(next, Newline { .. }));
    }

    pub fn put_back(&mut self, lexemes: Vec<Placed<'a>>) {
        self.lexemes.extend(lexemes.into_iter().rev());
    }

    /// One lexeme, or the contents of a pair of braces.
    pub fn argument(&mut self, owner: Place) -> Result<Vec<Placed<'a>>> {
        self.skip_newlines();
        match self.lexemes.pop_if(|(next, _)| !matches!(next, Char('}') | Lexeme::EndOfFile)) {
            Some((Char('{'), _)) => self.until('}', owner),
            Some(single) => Ok(vec![single]),
            None => Err(Error::input(owner, "this command lacks its argument", "add it in braces")),
        }
    }

    /// The contents of `[…]`, if that comes next.
    pub fn optional(&mut self, owner: Place) -> Result<Option<Vec<Placed<'a>>>> {
        if self.eat(Char('[')) { self.until(']', owner).map(Some) } else { Ok(None) }
    }

    /// Takes nothing if `close` never comes.
    pub fn until(&mut self, close: char, owner: Place) -> Result<Vec<Placed<'a>>> {
        let mut depth = 0usize;
        let length = self.ahead().take_while(|(next, _)| *next != Lexeme::EndOfFile).position(|(next, _)| {
            let closes = next == Char(close) && depth == 0;
            match next {
                Char('{') => depth += 1,
                Char('}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            closes
        });
        let Some(length) = length else {
            return Err(Error::input(
                owner,
                "the argument of this command is never closed",
                format!("add the missing {close}"),
            ));
        };

        let contents = self.ahead().take(length).filter(|(next, _)| !matches!(next, Newline { .. })).collect();
        self.latest = self.lexemes[self.lexemes.len() - length - 1].1;
        self.lexemes.truncate(self.lexemes.len() - length - 1);
        Ok(contents)
    }
}

/// The characters among these lexemes.
pub(super) fn spelled(lexemes: &[Placed]) -> String {
    lexemes.iter().filter_map(|(lexeme, _)| if let Char(character) = lexeme { Some(character) } else { None }).collect()
}
