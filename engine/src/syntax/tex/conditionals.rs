//! `\if … \else … \fi`. A condition that cannot be decided is never guessed: both branches are read, and what
//! depends on the choice is marked as a fault.

use super::expand::{Branch, Expander};
use super::input::spelled;
use super::macros::Macro;
use super::scan::Lexeme::{self, Char, Command};
use crate::error::{Place, Result};

impl<'a> Expander<'a> {
    /// Whether this command opens a conditional that `\fi` closes. Those of packages take braces instead.
    fn is_conditional(&self, name: &str, next: Option<Lexeme>) -> bool {
        let is_own_macro = matches!(self.macros.get(name), Some(Macro::Text { .. }));
        let takes_braces =
            next == Some(Char('{')) && !["iftrue", "iffalse"].contains(&name) && !self.switches.contains_key(name);
        name.starts_with("if") && name != "iff" && !is_own_macro && !takes_braces
    }

    /// Returns false if the command has nothing to do with conditionals.
    pub fn conditional(&mut self, name: &'a str, place: Place) -> Result<bool> {
        match name {
            "newif" => {
                if let Some((Command(switch), _)) = self.input.next() {
                    self.switches.insert(switch, Some(false));
                }
            }
            "fi" => _ = self.branches.pop(),
            "else" if self.branches.last() == Some(&Branch::Taken) => {
                self.skip_branch();
                self.branches.pop();
            }
            "else" | "or" => {}
            _ if self.is_conditional(name, self.input.peek()) => {
                let verdict = self.condition(name, place)?;
                let goes_on = verdict != Some(false) || self.skip_branch();
                if goes_on {
                    self.branches.push(if verdict.is_some() { Branch::Taken } else { Branch::Undecided });
                }
            }
            _ if name.starts_with("if") && name != "iff" || name.starts_with("@if") || name.starts_with("If") => {
                let mut branches = Vec::new();
                while self.input.peek() == Some(Char('{')) {
                    branches.append(&mut self.input.argument(place)?);
                    self.input.skip_newlines();
                }
                self.input.put_back(
                    [
                        vec![(Lexeme::Command("ifundecided"), place), (Command("relax"), place)],
                        branches,
                        vec![(Command("fi"), place)],
                    ]
                    .concat(),
                );
            }
            _ => return Ok(self.set_switch(name)),
        }
        Ok(true)
    }

    /// `\drafttrue` after `\newif\ifdraft`.
    fn set_switch(&mut self, name: &str) -> bool {
        let setting =
            name.strip_suffix("true").map(|stem| (stem, true)).or(name.strip_suffix("false").map(|stem| (stem, false)));
        let Some((stem, value)) = setting else { return false };
        let is_certain = !self.is_undecided();
        let Some((_, state)) = self.switches.iter_mut().find(|(switch, _)| switch.strip_prefix("if") == Some(stem))
        else {
            return false;
        };
        *state = if is_certain { Some(value) } else { None };
        true
    }

    pub fn is_undecided(&self) -> bool {
        self.branches.contains(&Branch::Undecided)
    }

    /// `None` if it cannot be decided.
    fn condition(&mut self, name: &str, place: Place) -> Result<Option<bool>> {
        Ok(match name {
            "iftrue" => Some(true),
            "iffalse" => Some(false),
            "ifmmode" => Some(self.is_in_mathematics()),
            "if" => match (self.next_expanded(place)?, self.next_expanded(place)?) {
                (Some(Char(a)), Some(Char(b))) => Some(a == b),
                _ => None,
            },
            "ifx" => {
                let mut meaning = || match self.input.next()?.0 {
                    Command(name) if name.ends_with("undefined") => Some(None),
                    Command(name) => self.macros.get(name).cloned().map(Some),
                    other => Some(Some(Macro::Alias(other))),
                };
                let (first, second) = (meaning(), meaning());
                first.zip(second).map(|(first, second)| first == second)
            }
            // A command that is not defined here may be defined by a package.
            "ifdefined" => match self.input.next() {
                Some((Command(name), _)) if self.macros.contains_key(name) => Some(true),
                _ => None,
            },
            "ifnum" => match (self.number(place)?, self.next_expanded(place)?, self.number(place)?) {
                (Some(a), Some(Char('=')), Some(b)) => Some(a == b),
                (Some(a), Some(Char('<')), Some(b)) => Some(a < b),
                (Some(a), Some(Char('>')), Some(b)) => Some(a > b),
                _ => None,
            },
            _ => self.switches.get(name).copied().flatten(),
        })
    }

    fn number(&mut self, place: Place) -> Result<Option<i64>> {
        let Some(first) = self.next_expanded(place)? else { return Ok(None) };
        self.input.put_back(vec![(first, place)]);
        // A space ends the number, and is seen as a gap between two places.
        let mut last: Option<Place> = None;
        let digits = self.input.take_while(|(next, own)| {
            let follows = last.is_none_or(|last| last == own || last.end == own.start || last == place);
            let is_digit = matches!(next, Char('0'..='9')) || next == Char('-') && last.is_none();
            last = Some(own);
            follows && is_digit
        });
        Ok(spelled(&digits).parse().ok())
    }

    /// Drops everything up to the `\else` or `\fi` of this conditional. Returns whether that was an `\else`.
    fn skip_branch(&mut self) -> bool {
        let mut depth = 0;
        while let Some((lexeme, _)) = self.input.next() {
            match lexeme {
                Command("fi") if depth == 0 => return false,
                Command("else") if depth == 0 => return true,
                Command("fi") => depth -= 1,
                Command("newif") => _ = self.input.next(),
                Command(name) if self.is_conditional(name, self.input.peek()) => depth += 1,
                _ => {}
            }
        }
        false
    }
}
