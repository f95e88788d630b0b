//! Expands macros. Of a whole document, only the displayed formulas and the `% susygraph:` comments are kept.

use super::input::{Input, spelled};
use super::macros::{self, DEFINING, Macro};
use super::scan::{Lexeme, Placed, too_long};
use crate::error::{Error, ErrorKind, Place, Result};
use crate::term::Letter;
use Lexeme::{Char, Command, Directive, Newline};
use std::collections::HashMap;

#[rustfmt::skip]
const DISPLAYS: &[&str] = &[
    "equation", "align", "eqnarray", "gather", "multline", "displaymath", "flalign", "alignat", "xalignat", "xxalignat",
    "IEEEeqnarray", "dmath", "empheq", "subeqnarray",
];
/// Their text is not TeX, or is not printed.
const VERBATIM: &[&str] = &["verbatim", "Verbatim", "lstlisting", "minted", "comment", "filecontents"];
/// In a document, one call that leads to more expansions than this is given up.
const MOST_EXPANSIONS: usize = 2000;

/// Whether this environment holds displayed formulas.
pub(super) fn is_display(environment: &str) -> bool {
    DISPLAYS.contains(&environment.trim_end_matches('*'))
}

pub(super) struct Expanded<'a> {
    pub lexemes: Vec<Placed<'a>>,
    pub faults: Vec<Error>,
    pub skipped: Vec<Place>,
    pub is_document: bool,
}

/// Where in a document the reader is.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Preamble,
    Prose,
    /// With where it began, and whether it has had a `=`.
    Inline(Place, bool),
    Display,
}

pub(super) struct Expander<'a> {
    pub input: Input<'a>,
    pub macros: HashMap<&'a str, Macro<'a>>,
    /// Those of `\newif`; `None` once it is set where that is undecided.
    pub switches: HashMap<&'a str, Option<bool>>,
    pub branches: Vec<Branch>,
    environments: HashMap<String, [Macro<'a>; 2]>,
    /// For each open group, the meanings that its definitions have hidden.
    groups: Vec<Vec<(&'a str, Macro<'a>)>>,
    mode: Mode,
    /// Whether the rest of the line is a `% susygraph:` comment.
    in_directive: bool,
    /// The place of the latest call, and how many expansions it has led to.
    calls: (Place, usize),
    produced: usize,
    limit: usize,
    out: Expanded<'a>,
}

/// A conditional whose `\fi` is still to come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Branch {
    Taken,
    Undecided,
}

pub(super) fn expand<'a>(preamble: Vec<Placed<'a>>, lexemes: Vec<Placed<'a>>, limit: usize) -> Result<Expanded<'a>> {
    let has_preamble = lexemes.windows(11).any(|run| run[0].0 == Command("begin") && spelled(run) == "{document}");
    let has_prose = lexemes
        .iter()
        .any(|(lexeme, _)| matches!(lexeme, Command("documentclass" | "chapter" | "section" | "subsection")));
    let mode = if has_preamble {
        Mode::Preamble
    } else if has_prose {
        Mode::Prose
    } else {
        Mode::Display
    };

    // A place in the preamble is none in the text.
    let before =
        Expander::new(preamble, Mode::Preamble, limit).run().map_err(|error| Error { place: None, ..error })?;
    let Expander { macros, switches, environments, .. } = before;
    Ok(Expander { macros, switches, environments, ..Expander::new(lexemes, mode, limit) }.run()?.out)
}

impl<'a> Expander<'a> {
    /// A text that starts in a display is a file of statements.
    fn new(lexemes: Vec<Placed<'a>>, mode: Mode, limit: usize) -> Self {
        Expander {
            macros: HashMap::new(),
            switches: HashMap::new(),
            branches: Vec::new(),
            environments: HashMap::new(),
            groups: Vec::new(),
            mode,
            in_directive: false,
            calls: (Place::default(), 0),
            produced: lexemes.len(),
            limit,
            out: Expanded {
                lexemes: Vec::with_capacity(lexemes.len()),
                faults: Vec::new(),
                skipped: Vec::new(),
                is_document: mode != Mode::Display,
            },
            input: Input::new(lexemes),
        }
    }

    fn run(mut self) -> Result<Self> {
        while let Some((lexeme, place)) = self.input.next() {
            match self.step(lexeme, place) {
                Err(error) if error.kind == ErrorKind::Input => self.fault(error, place),
                other => other?,
            }
        }
        Ok(self)
    }

    pub fn is_in_mathematics(&self) -> bool {
        matches!(self.mode, Mode::Inline(..) | Mode::Display)
    }

    fn is_kept(&self) -> bool {
        self.mode == Mode::Display || self.in_directive
    }

    fn fault(&mut self, error: Error, place: Place) {
        if self.is_kept() {
            self.out.lexemes.push((Lexeme::Fault(self.out.faults.len()), place));
            self.out.faults.push(error);
        }
    }

    fn step(&mut self, lexeme: Lexeme<'a>, place: Place) -> Result<()> {
        let Command(name) = lexeme else { return self.character(lexeme, place) };
        if let Some(&Macro::Alias(Command(primitive))) = self.macros.get(name) {
            return self.primitive(primitive, place);
        }
        if self.call(name, place)? { Ok(()) } else { self.primitive(name, place) }
    }

    /// Puts the expansion of a macro back into the input. Returns false if the name is no macro.
    fn call(&mut self, name: &str, place: Place) -> Result<bool> {
        let expansion = match self.macros.get(name).or_else(|| macros::from_packages(name)) {
            Some(definition) => macros::call(name, definition, &mut self.input, place, self.limit)?,
            None => match macros::call_physics(name, &mut self.input, place)? {
                Some(expansion) => expansion,
                None => return Ok(false),
            },
        };
        self.put_back(expansion, place).map(|()| true)
    }

    fn put_back(&mut self, expansion: Vec<Placed<'a>>, place: Place) -> Result<()> {
        const HINT: &str = "look for a macro that uses itself";
        self.calls = (place, if self.calls.0 == place { self.calls.1 + 1 } else { 0 });
        if self.out.is_document && self.calls.1 > MOST_EXPANSIONS {
            self.input.take_while(|(_, own)| own == place);
            self.branches.retain(|&branch| branch == Branch::Taken);
            return Err(Error::input(place, "the expansion of this macro does not end", HINT));
        }

        self.produced += expansion.len() + 1;
        if self.produced > self.limit {
            return Err(Error { hint: HINT.into(), ..too_long(self.limit).at(place) });
        }
        self.input.put_back(expansion);
        Ok(())
    }

    /// The next lexeme that is no macro.
    pub fn next_expanded(&mut self, place: Place) -> Result<Option<Lexeme<'a>>> {
        while let Some((lexeme, _)) = self.input.next() {
            match lexeme {
                Command(name) if matches!(self.macros.get(name), Some(Macro::Text { .. })) => {
                    _ = self.call(name, place)?
                }
                Newline { .. } => {}
                _ => return Ok(Some(lexeme)),
            }
        }
        Ok(None)
    }

    fn primitive(&mut self, name: &'a str, place: Place) -> Result<()> {
        match name {
            _ if DEFINING.contains(&name) => {
                let (own, definition) = macros::define(&mut self.input, name, place)?;
                let only_provides = name.to_lowercase().starts_with("provide");
                if !only_provides || !self.macros.contains_key(own) {
                    self.define(own, definition, !matches!(name, "gdef" | "xdef"));
                }
            }
            "let" => self.alias(),
            "newenvironment" | "renewenvironment" => {
                self.input.eat(Char('*'));
                let environment = spelled(&self.input.argument(place)?);
                let halves = [
                    macros::with_parameters(&mut self.input, place)?,
                    macros::with_parameters(&mut self.input, place)?,
                ];
                self.environments.insert(environment, halves);
            }
            "begin" | "end" => self.environment(name, place)?,
            "begingroup" => self.groups.push(Vec::new()),
            "endgroup" => self.end_group(),
            "[" | "]" if self.out.is_document => self.display(name == "[", vec![(Command(name), place)]),
            "(" | ")" if self.out.is_document => self.toggle_inline(place),
            _ if self.conditional(name, place)? => {}
            _ => {
                let is_mathematics = name == "frac" || Letter::spelled(name).is_some_and(Letter::is_greek);
                if is_mathematics && self.mode == Mode::Prose && !self.in_directive {
                    self.note_unknown_display(place);
                }
                self.keep(Command(name), place);
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &'a str, mut definition: Macro<'a>, is_local: bool) {
        if self.is_undecided() && self.macros.get(name).is_some_and(|known| *known != definition) {
            definition = Macro::NotUnderstood("its definition depends on a condition that cannot be decided");
        }
        if let Some(hidden) = self.macros.insert(name, definition)
            && let Some(group) = self.groups.last_mut().filter(|_| is_local)
        {
            group.push((name, hidden));
        }
    }

    fn end_group(&mut self) {
        if let Some(hidden) = self.groups.pop() {
            self.macros.extend(hidden.into_iter().rev());
        }
    }

    /// `\let\new=\old`
    fn alias(&mut self) {
        let Some((Command(name), _)) = self.input.next() else { return };
        self.input.eat(Char('='));
        let Some((old, _)) = self.input.next() else { return };
        let known = if let Command(old) = old { self.macros.get(old).cloned() } else { None };
        self.define(name, known.unwrap_or(Macro::Alias(old)), true);
    }

    fn environment(&mut self, word: &'a str, place: Place) -> Result<()> {
        let name = self.input.argument(place)?;
        let (environment, begins) = (spelled(&name), word == "begin");
        if begins && environment != "document" {
            self.groups.push(Vec::new());
        } else {
            self.end_group();
        }

        if let Some(halves) = self.environments.get(&environment).filter(|_| !is_display(&environment)) {
            let expansion =
                macros::call(&environment, &halves[usize::from(!begins)], &mut self.input, place, self.limit)?;
            return self.put_back(expansion, place);
        }
        let written = [vec![(Command(word), place), (Char('{'), place)], name, vec![(Char('}'), place)]].concat();
        if !self.out.is_document {
            self.out.lexemes.extend(written);
        } else if is_display(&environment) {
            self.display(begins, written);
        } else if environment == "document" {
            self.mode = if begins { Mode::Prose } else { Mode::Preamble };
            self.branches.retain(|&branch| branch == Branch::Taken);
        } else if begins && VERBATIM.contains(&environment.trim_end_matches('*')) {
            self.skip_verbatim(&environment);
        } else if self.is_kept() {
            self.out.lexemes.extend(written);
        }
        Ok(())
    }

    fn skip_verbatim(&mut self, environment: &str) {
        let closing = format!("{{{environment}}}");
        while let Some((lexeme, place)) = self.input.next() {
            if lexeme == Command("end")
                && spelled(&self.input.ahead().take(closing.len()).collect::<Vec<_>>()) == closing
            {
                return self.input.put_back(vec![(lexeme, place)]);
            }
        }
    }

    fn display(&mut self, begins: bool, written: Vec<Placed<'a>>) {
        if self.mode != Mode::Preamble {
            self.out.lexemes.extend(written);
            self.mode = if begins { Mode::Display } else { Mode::Prose };
        }
    }

    fn toggle_inline(&mut self, place: Place) {
        match self.mode {
            Mode::Prose => self.mode = Mode::Inline(place, false),
            Mode::Inline(start, has_relation) => {
                if has_relation {
                    self.out.skipped.push(start.to(place));
                }
                self.mode = Mode::Prose;
            }
            Mode::Preamble | Mode::Display => {}
        }
    }

    /// TeX would refuse a Greek letter in prose, so this is mathematics in an environment that is not known.
    fn note_unknown_display(&mut self, place: Place) {
        let line = self.input.ahead().take_while(|(next, _)| !matches!(next, Newline { .. } | Char('$')));
        if let Some((_, end)) = line.filter(|(next, _)| *next == Char('=')).last()
            && self.out.skipped.last().is_none_or(|last| last.end < end.end)
        {
            self.out.skipped.push(place.to(end));
        }
    }

    fn character(&mut self, lexeme: Lexeme<'a>, place: Place) -> Result<()> {
        match (lexeme, self.mode) {
            (Directive, _) => {
                self.in_directive = true;
                self.keep(Char(';'), place);
            }
            (Newline { .. }, _) if self.in_directive => {
                self.keep(Char(';'), place);
                self.in_directive = false;
            }
            (Char('$'), Mode::Prose | Mode::Display) if self.out.is_document && self.input.eat(Char('$')) => {
                let begins = self.mode == Mode::Prose;
                self.display(begins, vec![(Command(if begins { "[" } else { "]" }), place)]);
            }
            (Char('$'), _) if self.out.is_document => self.toggle_inline(place),
            (Char('='), Mode::Inline(start, _)) => self.mode = Mode::Inline(start, true),
            (Char('{'), Mode::Prose) => self.groups.push(Vec::new()),
            (Char('}'), Mode::Prose) => self.end_group(),
            _ => {}
        }

        let only_switches_mode = lexeme == Directive || lexeme == Char('$') && self.out.is_document;
        if !only_switches_mode {
            self.keep(lexeme, place);
        }
        Ok(())
    }

    fn keep(&mut self, lexeme: Lexeme<'a>, place: Place) {
        if !self.is_kept() {
            return;
        }
        if self.is_undecided()
            && !matches!(lexeme, Newline { .. })
            && !matches!(self.out.lexemes.last(), Some((Lexeme::Fault(_), _)))
        {
            let hint = r"set the switch with \newif or \def in the same input, or remove the other branch";
            self.out.lexemes.push((lexeme, place));
            return self
                .fault(Error::input(place, "this stands under a condition that cannot be decided", hint), place);
        }
        self.out.lexemes.push((lexeme, place));
    }
}
