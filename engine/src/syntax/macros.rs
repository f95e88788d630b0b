//! `\newcommand` and `\def`, and the parts of a LaTeX document that are not formulas.

use super::scan::{Lexeme, Placed, too_long};
use crate::error::{Error, Place, Result};
use Lexeme::{Char, Command, Newline};
use std::collections::HashMap;

struct Macro<'a> {
    parameters: usize,
    /// The value of an optional first parameter.
    default: Option<Vec<Placed<'a>>>,
    body: Vec<Placed<'a>>,
}

/// Lexemes still to be read, last first, so that an expansion is pushed on top.
pub(super) struct Input<'a>(Vec<Placed<'a>>);

impl<'a> Input<'a> {
    pub fn new(mut lexemes: Vec<Placed<'a>>) -> Self {
        lexemes.reverse();
        Input(lexemes)
    }

    pub fn next(&mut self) -> Option<Placed<'a>> {
        self.0.pop()
    }

    pub fn peek(&self) -> Option<Lexeme<'a>> {
        self.0.last().map(|&(lexeme, _)| lexeme)
    }

    pub fn ahead(&self) -> impl Iterator<Item = Placed<'a>> + '_ {
        self.0.iter().rev().copied()
    }

    pub fn eat(&mut self, lexeme: Lexeme) -> bool {
        self.0.pop_if(|(next, _)| *next == lexeme).is_some()
    }

    pub fn put_back(&mut self, lexemes: Vec<Placed<'a>>) {
        self.0.extend(lexemes.into_iter().rev());
    }

    /// One lexeme, or the contents of a pair of braces.
    pub fn argument(&mut self, owner: Place) -> Result<Vec<Placed<'a>>> {
        while self.0.pop_if(|(next, _)| matches!(next, Newline { .. })).is_some() {}
        match self.next() {
            Some((Char('{'), _)) => self.until('}', owner),
            Some(single) => Ok(vec![single]),
            None => Err(Error::input(owner, "this command lacks its argument", "add it in braces")),
        }
    }

    /// The contents of `[…]`, if that comes next.
    pub fn optional(&mut self, owner: Place) -> Result<Option<Vec<Placed<'a>>>> {
        self.eat(Char('[')).then(|| self.until(']', owner)).transpose()
    }

    pub fn until(&mut self, close: char, owner: Place) -> Result<Vec<Placed<'a>>> {
        let (mut contents, mut depth) = (Vec::new(), 0usize);
        while let Some(next) = self.next() {
            match next.0 {
                Char(character) if character == close && depth == 0 => return Ok(contents),
                Char('{') => depth += 1,
                Char('}') => depth = depth.saturating_sub(1),
                Newline { .. } => continue,
                _ => {}
            }
            contents.push(next);
        }
        Err(Error::input(owner, "the argument of this command is never closed", format!("add the missing {close}")))
    }
}

pub(super) fn spelled(lexemes: &[Placed]) -> String {
    lexemes.iter().filter_map(|(lexeme, _)| if let Char(character) = lexeme { Some(character) } else { None }).collect()
}

const DISPLAYS: [&str; 7] = ["equation", "align", "eqnarray", "gather", "multline", "displaymath", "flalign"];

/// Whether this environment holds displayed formulas.
pub(super) fn is_display(environment: &str) -> bool {
    DISPLAYS.contains(&environment.trim_end_matches('*'))
}

/// Expands macros. Of a whole document, only the displayed formulas are kept.
pub(super) fn expand(lexemes: Vec<Placed<'_>>, limit: usize) -> Result<Vec<Placed<'_>>> {
    let is_document = lexemes.iter().any(|(lexeme, _)| *lexeme == Command("documentclass"))
        || lexemes.windows(11).any(|run| run[0].0 == Command("begin") && spelled(run) == "{document}");
    let mut macros: HashMap<&str, Macro> = HashMap::new();
    let (mut out, mut produced, mut displayed) = (Vec::with_capacity(lexemes.len()), lexemes.len(), false);
    let mut input = Input::new(lexemes);
    while let Some((lexeme, place)) = input.next() {
        let was_displayed = displayed;
        match lexeme {
            Command(word @ ("newcommand" | "renewcommand" | "providecommand" | "def" | "DeclareMathOperator")) => {
                let (name, definition) = define(&mut input, word, place)?;
                macros.insert(name, definition);
                continue;
            }
            Command(name) if macros.contains_key(name) => {
                let expansion = call(&macros[name], &mut input, place, limit)?;
                produced += expansion.len() + 1;
                if produced > limit {
                    return Err(Error {
                        hint: "look for a macro that uses itself".into(),
                        ..too_long(limit).at(place)
                    });
                }
                input.put_back(expansion);
                continue;
            }
            Command(word @ ("begin" | "end")) if is_document => {
                let name = input.argument(place)?;
                let display = is_display(&spelled(&name));
                displayed = if display { word == "begin" } else { displayed };
                if display || displayed {
                    out.extend(
                        [(lexeme, place), (Char('{'), place)].into_iter().chain(name).chain([(Char('}'), place)]),
                    );
                }
                continue;
            }
            Command("[") => displayed = true,
            Command("]") => displayed = false,
            Char('$') if is_document && input.eat(Char('$')) => displayed = !displayed,
            _ => {}
        }
        if !is_document || displayed || was_displayed {
            out.push((lexeme, place));
        }
    }
    Ok(out)
}

fn define<'a>(input: &mut Input<'a>, word: &str, place: Place) -> Result<(&'a str, Macro<'a>)> {
    let malformed = || {
        Error::input(
            place,
            "this macro definition cannot be read",
            r"write it as \newcommand{\name}[2]{…} or \def\name#1#2{…}",
        )
    };
    input.eat(Char('*'));
    let [(Command(name), _)] = input.argument(place)?[..] else { return Err(malformed()) };
    let (mut parameters, mut default) = (0, None);
    if word == "def" {
        while input.eat(Char('#')) {
            input.next();
            parameters += 1;
        }
    } else if let Some(count) = input.optional(place)? {
        parameters = spelled(&count).parse().ok().filter(|&count| count < 10).ok_or_else(malformed)?;
        default = input.optional(place)?;
    }
    let mut body = input.argument(place)?;
    if word == "DeclareMathOperator" {
        body = [(Command("mathrm"), place), (Char('{'), place)]
            .into_iter()
            .chain(body)
            .chain([(Char('}'), place)])
            .collect();
    }
    Ok((name, Macro { parameters, default, body }))
}

/// The body's lexemes take the place of the call, so that an error points at the formula.
fn call<'a>(definition: &Macro<'a>, input: &mut Input<'a>, place: Place, limit: usize) -> Result<Vec<Placed<'a>>> {
    let mut arguments = Vec::new();
    if let Some(default) = &definition.default {
        arguments.push(input.optional(place)?.unwrap_or_else(|| default.clone()));
    }
    while arguments.len() < definition.parameters {
        arguments.push(input.argument(place)?);
    }
    let mut expansion = Vec::new();
    let mut body = definition.body.iter().map(|&(lexeme, _)| lexeme).peekable();
    while let Some(lexeme) = body.next().filter(|_| expansion.len() <= limit) {
        let number = match (lexeme, body.peek()) {
            (Char('#'), Some(Char(digit))) => digit.to_digit(10).and_then(|n| n.checked_sub(1)),
            _ => None,
        };
        match number.and_then(|n| arguments.get(n as usize)) {
            Some(argument) => {
                body.next();
                expansion.extend_from_slice(argument);
            }
            None => expansion.push((lexeme, place)),
        }
    }
    Ok(expansion)
}
