//! The commands that define others, and those that expand early: `\edef`, `\csname` and `\expandafter`.

use super::expand::Expander;
use super::input::{Input, spelled};
use super::macros::{self, Macro};
use super::scan::Lexeme::{Char, Command};
use super::scan::Placed;
use crate::error::{Error, ErrorKind, Place, Result};
use crate::term::Letter;

/// Early expansion calls itself, and TeX's own stack is not much deeper.
const DEEPEST: usize = 60;

impl<'a> Expander<'a> {
    /// After one of the [defining](macros::DEFINING) commands.
    pub fn definition(&mut self, word: &str, place: Place) -> Result<()> {
        let is_global = std::mem::take(&mut self.is_global) || matches!(word, "gdef" | "xdef");
        let (name, mut meaning) = macros::define(&mut self.input, word, place)?;
        if matches!(word, "edef" | "xdef")
            && let Macro::Text { body, .. } = &mut meaning
        {
            match self.expanded(body.iter().map(|&lexeme| (lexeme, place)).collect(), place) {
                Ok(expanded) => *body = expanded.into_iter().map(|(lexeme, _)| lexeme).collect(),
                Err(error) if error.kind == ErrorKind::Input => {
                    meaning = Macro::NotUnderstood("its text cannot be expanded")
                }
                Err(error) => return Err(error),
            }
        }

        let word = word.to_lowercase();
        if !word.starts_with("provide") || self.meanings.get(name).is_none() {
            self.define(name, meaning, is_global, word.starts_with("renew"));
        }
        Ok(())
    }

    pub fn define(&mut self, name: &'a str, meaning: Macro<'a>, is_global: bool, renews: bool) {
        if self.is_undecided() {
            let is_greek = Letter::spelled(name).is_some_and(Letter::is_greek);
            self.meanings.perhaps_define(name, meaning, is_global, renews || is_greek);
        } else {
            self.meanings.define(name, meaning, is_global);
        }
    }

    /// `\let\new=\old`
    pub fn alias(&mut self) {
        let is_global = std::mem::take(&mut self.is_global);
        let Some((Command(name), _)) = self.input.next() else { return };
        self.input.eat(Char('='));
        let Some((old, _)) = self.input.next() else { return };
        let known = if let Command(old) = old { self.meanings.get(old).cloned() } else { None };
        self.define(name, known.unwrap_or(Macro::Alias(old)), is_global, false);
    }

    /// These lexemes with all that can be expanded expanded, as in `\edef`.
    pub fn expanded(&mut self, lexemes: Vec<Placed<'a>>, place: Place) -> Result<Vec<Placed<'a>>> {
        let outer = (std::mem::replace(&mut self.input, Input::new(lexemes)), std::mem::take(&mut self.branches));
        let expanded = self.expand_all(place);
        (self.input, self.branches) = outer;
        expanded
    }

    fn expand_all(&mut self, place: Place) -> Result<Vec<Placed<'a>>> {
        let mut out = Vec::new();
        while let Some(next) = self.input.next() {
            match next.0 {
                Command("noexpand" | "protect") => out.extend(self.input.next()),
                Command("unexpanded") => out.append(&mut self.input.argument(place)?),
                Command(name) if self.expand_once(name, place)? => {}
                _ if self.is_undecided() => {
                    return Err(Error::input(place, "this depends on a condition that cannot be decided", "decide it"));
                }
                _ => out.push(next),
            }
        }
        Ok(out)
    }

    /// Puts the expansion of a command back into the input. Returns false if it has none.
    pub fn expand_once(&mut self, name: &'a str, place: Place) -> Result<bool> {
        if self.depth == DEEPEST {
            return Err(Error::input(
                place,
                "the expansion of this macro does not end",
                "look for a macro that uses itself",
            ));
        }
        self.depth += 1;
        let expands = self.expand_command(name, place);
        self.depth -= 1;
        expands
    }

    fn expand_command(&mut self, name: &'a str, place: Place) -> Result<bool> {
        let primitive = if let Some(&Macro::Alias(Command(primitive))) = self.meanings.get(name) {
            primitive
        } else if self.call(name, place)? {
            return Ok(true);
        } else {
            name
        };

        match primitive {
            "csname" => {
                let mut letters = String::new();
                while let Some(Char(letter)) = self.next_expanded(place)? {
                    letters.push(letter);
                }
                let name: &'a str = self.texts.alloc(letters);
                self.put_back(vec![(Command(name), place)], place)?;
            }
            "expandafter" => {
                let first = self.input.next();
                if let Some((Command(second), own)) = self.input.next_if(|next| matches!(next, Command(_)))
                    && !self.expand_once(second, own)?
                {
                    self.input.put_back(vec![(Command(second), own)]);
                }
                self.input.put_back(first.into_iter().collect());
            }
            _ => return self.conditional(primitive, place),
        }
        Ok(true)
    }

    /// The characters of an argument, once it is expanded.
    pub fn expanded_argument(&mut self, place: Place) -> Result<String> {
        let argument = self.input.argument(place)?;
        let expanded = self.expanded(argument, place)?;
        if expanded.iter().any(|(lexeme, _)| !matches!(lexeme, Char(_))) {
            return Err(Error::input(place, "this name holds a command that is not known", "write the name out"));
        }

        // A space is seen as a gap of one between two places.
        let words = expanded.chunk_by(|(_, one), (_, next)| next.start != one.end + 1 || one.end != one.start + 1);
        Ok(words.map(spelled).collect::<Vec<_>>().join(" "))
    }
}
