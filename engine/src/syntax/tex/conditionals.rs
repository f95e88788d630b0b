//! `\if … \else … \fi`. A condition that cannot be decided is never guessed: both branches are read, and what
//! depends on the choice is marked as a fault.

use super::expand::{Branch, Expander};
use super::input::spelled;
use super::macros::{Macro, NO_VALUE};
use super::meanings::UNDECIDED;
use super::scan::Lexeme::{self, Char, Command};
use super::scan::Placed;
use crate::error::{Place, Result};

impl<'a> Expander<'a> {
    /// Whether this command opens a conditional that `\fi` closes. Those of packages take braces instead.
    fn is_conditional(&self, name: &str, next: Option<Lexeme>) -> bool {
        let name = match self.meanings.get(name) {
            Some(&Macro::Alias(Command(primitive))) => primitive,
            Some(_) => return false,
            None => name,
        };
        let takes_braces = next == Some(Char('{')) && !["iftrue", "iffalse", UNDECIDED].contains(&name);
        name.starts_with("if") && name != "iff" && !takes_braces
    }

    /// Returns false if the command has nothing to do with conditionals.
    pub fn conditional(&mut self, name: &'a str, place: Place) -> Result<bool> {
        match name {
            "fi" => _ = self.branches.pop(),
            "else" | "or" if self.branches.last() == Some(&Branch::Taken) => {
                self.skip_branch(&[]);
                self.branches.pop();
            }
            "else" | "or" => {}
            "unless" => {
                let Some((Command(written), _)) = self.input.next() else { return Ok(true) };
                let name = if let Some(&Macro::Alias(Command(primitive))) = self.meanings.get(written) {
                    primitive
                } else {
                    written
                };
                let verdict = self.condition(name, place)?;
                self.branch(verdict.map(|holds| !holds));
            }
            "ifcase" => self.cases(place)?,
            "@ifstar" => {
                let (with, without) = (self.input.argument(place)?, self.input.argument(place)?);
                let has_star = self.input.eat(Char('*'));
                self.input.put_back(if has_star { with } else { without });
            }
            _ if let Some((test, branches)) = argument_test(name) => {
                let holds = test(&self.input.argument(place)?.iter().map(|&(lexeme, _)| lexeme).collect::<Vec<_>>());
                let mut taken = Vec::new();
                for branch in branches.chars() {
                    self.input.skip_newlines();
                    let text = self.input.argument(place)?;
                    if holds == (branch == 'T') {
                        taken = text;
                    }
                }
                self.input.put_back(taken);
            }
            _ if self.is_conditional(name, self.input.peek()) => {
                let verdict = self.condition(name, place)?;
                self.branch(verdict);
            }
            _ if name.starts_with("if") && name != "iff"
                || name.starts_with("@if")
                || name.starts_with("If") && name != "IfFileExists" =>
            {
                let mut branches = Vec::new();
                while self.input.peek() == Some(Char('{')) {
                    branches.append(&mut self.input.argument(place)?);
                    self.input.skip_newlines();
                }
                self.put_back_undecided(branches, place);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn put_back_undecided(&mut self, branches: Vec<Placed<'a>>, place: Place) {
        self.input.put_back([vec![(Command(UNDECIDED), place)], branches, vec![(Command("fi"), place)]].concat());
    }

    fn branch(&mut self, verdict: Option<bool>) {
        if verdict != Some(false) || self.skip_branch(&["else"]).is_some() {
            self.branches.push(if verdict.is_some() { Branch::Taken } else { Branch::Undecided });
        }
    }

    fn cases(&mut self, place: Place) -> Result<()> {
        let Some(mut number) = self.number(place)? else {
            self.branches.push(Branch::Undecided);
            return Ok(());
        };
        while number != 0 {
            match self.skip_branch(&["or", "else"]) {
                Some("or") => number = number.saturating_sub(1),
                Some(_) => break,
                None => return Ok(()),
            }
        }
        self.branches.push(Branch::Taken);
        Ok(())
    }

    /// `\newif\ifdraft`
    pub fn new_switch(&mut self) {
        if let Some((Command(switch), _)) = self.input.next() {
            self.meanings.switches.insert(switch);
            self.meanings.define(switch, Macro::Alias(Command("iffalse")), false);
        }
    }

    /// `\drafttrue` after `\newif\ifdraft`. Returns false for any other command.
    pub fn set_switch(&mut self, name: &str) -> bool {
        let setting = [("true", "iftrue"), ("false", "iffalse")]
            .into_iter()
            .find_map(|(end, meaning)| Some((name.strip_suffix(end)?, meaning)));
        let Some((stem, meaning)) = setting else { return false };
        let Some(&switch) = self.meanings.switches.get(format!("if{stem}").as_str()) else { return false };
        let is_global = std::mem::take(&mut self.is_global);
        self.define(switch, Macro::Alias(Command(meaning)), is_global, false);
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
                    Command(name) => self.meanings.certain(name).cloned().map(Some),
                    other => Some(Some(Macro::Alias(other))),
                };
                let (first, second) = (meaning(), meaning());
                first.zip(second).and_then(|(first, second)| are_alike(first, second))
            }
            // A command that is not defined here may be defined by a package.
            "ifdefined" => match self.input.next() {
                Some((Command(name), _)) if self.meanings.certain(name).is_some() => Some(true),
                _ => None,
            },
            "ifodd" => self.number(place)?.map(|number| number % 2 != 0),
            "ifnum" => match (self.number(place)?, self.next_expanded(place)?, self.number(place)?) {
                (Some(a), Some(Char('=')), Some(b)) => Some(a == b),
                (Some(a), Some(Char('<')), Some(b)) => Some(a < b),
                (Some(a), Some(Char('>')), Some(b)) => Some(a > b),
                _ => None,
            },
            _ => None,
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

    /// Drops everything up to one of the `stops` of this conditional, and returns it; or up to its `\fi`.
    fn skip_branch(&mut self, stops: &[&str]) -> Option<&'a str> {
        let mut depth = 0;
        while let Some((lexeme, _)) = self.input.next_if(|next| next != Lexeme::EndOfFile) {
            match lexeme {
                Command("fi") if depth == 0 => return None,
                Command(name) if depth == 0 && stops.contains(&name) => return Some(name),
                Command("fi") => depth -= 1,
                Command("newif") => _ = self.input.next(),
                Command(name) if self.is_conditional(name, self.input.peek()) => depth += 1,
                _ => {}
            }
        }
        None
    }
}

/// What `\ifx` says of two meanings, of which `None` is that of an undefined command.
fn are_alike(first: Option<Macro>, second: Option<Macro>) -> Option<bool> {
    match (&first, &second) {
        // Whether LaTeX's macro has a prefix that TeX's lacks depends on the version of LaTeX.
        (Some(Macro::Text { body, is_primitive, .. }), Some(Macro::Text { body: other, is_primitive: far, .. }))
            if body == other && is_primitive != far =>
        {
            None
        }
        // What a command that is not known means is not known either.
        (Some(Macro::Alias(Command(_))), _) | (_, Some(Macro::Alias(Command(_)))) if first != second => None,
        _ => Some(first == second),
    }
}

type Test = fn(&[Lexeme]) -> bool;

/// For `\IfValueTF` and its like: what it asks of its first argument, and which branches follow that.
fn argument_test(name: &str) -> Option<(Test, &str)> {
    let tests: [(&str, Test); 3] = [
        ("IfBoolean", |argument| argument == [Command("BooleanTrue")]),
        ("IfValue", |argument| argument != [NO_VALUE]),
        ("IfNoValue", |argument| argument == [NO_VALUE]),
    ];
    let (test, branches) = tests.into_iter().find_map(|(start, test)| Some((test, name.strip_prefix(start)?)))?;
    if ["T", "F", "TF"].contains(&branches) { Some((test, branches)) } else { None }
}
