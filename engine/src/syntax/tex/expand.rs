//! Expands macros. Of a whole document, only the displayed formulas and the `% susygraph:` comments are kept.

use super::Text;
use super::files::{Files, Omitted, Part, document_mark};
use super::input::{Input, spelled};
use super::macros::{self, DEFINING, Macro};
use super::meanings::Meanings;
use super::scan::{Lexeme, Placed, scan, too_long};
use crate::error::{Error, ErrorKind, Place, Result};
use crate::term::Letter;
use Lexeme::{Char, Command, Directive, Newline};
use std::collections::HashMap;
use typed_arena::Arena;

#[rustfmt::skip]
const DISPLAYS: &[&str] = &[
    "equation", "align", "eqnarray", "gather", "multline", "displaymath", "flalign", "alignat", "xalignat", "xxalignat",
    "IEEEeqnarray", "dmath", "empheq", "subeqnarray",
];
/// Their text is not TeX, or is not printed.
const VERBATIM: &[&str] = &["verbatim", "Verbatim", "lstlisting", "minted", "comment", "filecontents"];
/// In a document, one call that leads to more expansions than this is given up.
const MOST_EXPANSIONS: usize = 2000;

const HINT: &str = "look for a macro that uses itself";

/// Whether this environment holds displayed formulas.
pub(super) fn is_display(environment: &str) -> bool {
    DISPLAYS.contains(&environment.trim_end_matches('*'))
}

#[derive(Default)]
pub(super) struct Expanded<'a> {
    pub lexemes: Vec<Placed<'a>>,
    pub faults: Vec<Error>,
    pub skipped: Vec<Place>,
    pub is_document: bool,
    /// The text, and after it each file that it read. All places are in this.
    pub text: String,
    pub parts: Vec<Part>,
    pub omitted: Vec<Omitted>,
}

/// Where in a document the reader is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Preamble,
    Prose,
    /// With where it began, and whether it has had a `=`.
    Inline(Place, bool),
    Display,
}

pub(super) struct Expander<'a> {
    pub input: Input<'a>,
    pub meanings: Meanings<'a>,
    /// Whether `\global` stands before the next definition.
    pub is_global: bool,
    pub branches: Vec<Branch>,
    environments: HashMap<String, [Macro<'a>; 2]>,
    /// The arguments of `\AtBeginDocument`.
    postponed: Vec<Placed<'a>>,
    pub mode: Mode,
    /// Whether the rest of the line is a `% susygraph:` comment.
    in_directive: bool,
    /// Whether braces that come next may be the argument of a command that is not known.
    may_be_argument: bool,

    pub files: &'a mut dyn Files,
    pub open_files: Vec<OpenFile>,
    /// The argument of `\includeonly`.
    pub included: Option<String>,
    /// Keeps the files, and the names that `\csname` makes.
    pub texts: &'a Arena<String>,

    /// The place of the latest call, and how many expansions it has led to.
    calls: (Place, usize),
    /// Of the lexeme that was last taken by [`Self::next_expanded`].
    pub latest: Place,
    /// How many early expansions are under way.
    pub depth: usize,
    produced: usize,
    pub limit: usize,
    pub out: Expanded<'a>,
}

pub(super) struct OpenFile {
    pub name: String,
    /// In which the files that it reads are looked for first. Empty, or with a slash at its end.
    pub folder: String,
    /// Of a style, the mode to go back to.
    pub mode_before: Option<Mode>,
}

/// A conditional whose `\fi` is still to come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Branch {
    Taken,
    Undecided,
}

pub(super) fn has_prose(lexemes: &[Placed]) -> bool {
    lexemes.iter().any(|(lexeme, _)| matches!(lexeme, Command("documentclass" | "chapter" | "section" | "subsection")))
}

/// Of the `preambles`, only the macros count.
pub(super) fn expand<'a>(
    preambles: Vec<Text<'a>>,
    text: Text<'a>,
    texts: &'a Arena<String>,
    limit: usize,
) -> Result<Expanded<'a>> {
    let (mut meanings, mut environments) = (Meanings::default(), HashMap::new());
    for (preamble, files) in preambles {
        // A place in a preamble is none in the text.
        let unplaced = |error| Error { place: None, ..error };
        let expander = Expander::new((preamble, files), texts, limit).map_err(unplaced)?;
        let expander = Expander { meanings, environments, mode: Mode::Preamble, ..expander }.run().map_err(unplaced)?;
        (meanings, environments) = (expander.meanings, expander.environments);
        meanings.forget_groups();
    }
    Ok(Expander { meanings, environments, ..Expander::new(text, texts, limit)? }.run()?.out)
}

impl<'a> Expander<'a> {
    /// A text that starts in a display is a file of statements.
    fn new((text, files): Text<'a>, texts: &'a Arena<String>, limit: usize) -> Result<Self> {
        let lexemes = scan(text, limit)?;
        let mode = if document_mark(&lexemes, "begin").is_some() {
            Mode::Preamble
        } else if has_prose(&lexemes) {
            Mode::Prose
        } else {
            Mode::Display
        };

        Ok(Expander {
            meanings: Meanings::default(),
            is_global: false,
            branches: Vec::new(),
            environments: HashMap::new(),
            postponed: Vec::new(),
            mode,
            in_directive: false,
            may_be_argument: false,
            files,
            open_files: Vec::new(),
            included: None,
            texts,
            calls: (Place::default(), 0),
            latest: Place::default(),
            depth: 0,
            produced: lexemes.len(),
            limit,
            out: Expanded { is_document: mode != Mode::Display, text: text.into(), ..Expanded::default() },
            input: Input::new(lexemes),
        })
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

    /// For a text that does no more than read the files of a document.
    pub fn become_document(&mut self) {
        (self.out.is_document, self.mode) = (true, Mode::Prose);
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
        self.may_be_argument = false;
        if self.expand_once(name, place)? {
            return Ok(());
        }
        match self.meanings.get(name) {
            Some(&Macro::Alias(Command(primitive))) => self.primitive(primitive, place),
            Some(_) | None => self.primitive(name, place),
        }
    }

    /// Puts the expansion of a macro back into the input. Returns false if the name is no macro.
    pub fn call(&mut self, name: &str, place: Place) -> Result<bool> {
        let expansion = match self.meanings.get(name).or_else(|| macros::from_packages(name)) {
            Some(definition) => macros::call(name, definition, &mut self.input, place, self.limit)?,
            None => match macros::call_physics(name, &mut self.input, place)? {
                Some(expansion) => expansion,
                None => return Ok(false),
            },
        };
        self.put_back(expansion, place).map(|()| true)
    }

    pub fn put_back(&mut self, expansion: Vec<Placed<'a>>, place: Place) -> Result<()> {
        self.calls = (place, if self.calls.0 == place { self.calls.1 + 1 } else { 0 });
        if self.out.is_document && self.calls.1 > MOST_EXPANSIONS {
            self.input.take_while(|(next, own)| own == place && next != Lexeme::EndOfFile);
            self.branches.retain(|&branch| branch == Branch::Taken);
            return Err(Error::input(place, "the expansion of this macro does not end", HINT));
        }

        self.charge(expansion.len() + 1, place)?;
        self.input.put_back(expansion);
        Ok(())
    }

    pub fn charge(&mut self, lexemes: usize, place: Place) -> Result<()> {
        self.produced += lexemes;
        if self.produced > self.limit {
            return Err(Error { hint: HINT.into(), ..too_long(self.limit).at(place) });
        }
        Ok(())
    }

    /// The next lexeme that has no expansion.
    pub fn next_expanded(&mut self, place: Place) -> Result<Option<Lexeme<'a>>> {
        while let Some((lexeme, own)) = self.input.next_if(|next| next != Lexeme::EndOfFile) {
            self.latest = own;
            match lexeme {
                Command(name) if self.expand_once(name, place)? => {}
                Newline { .. } => {}
                _ => return Ok(Some(lexeme)),
            }
        }
        Ok(None)
    }

    fn primitive(&mut self, name: &'a str, place: Place) -> Result<()> {
        match name {
            _ if DEFINING.contains(&name) => self.definition(name, place)?,
            "let" => self.alias(),
            "global" => self.is_global = true,
            "long" | "outer" | "protected" => {}
            "newif" => self.new_switch(),
            "AtBeginDocument" => {
                let mut argument = self.input.argument(place)?;
                if self.mode == Mode::Preamble && self.out.is_document && !self.is_undecided() {
                    self.postponed.append(&mut argument);
                }
                self.input.put_back(argument);
            }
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
            "begingroup" | "bgroup" => self.meanings.begin_group(true),
            "endgroup" | "egroup" => _ = self.meanings.end_group(),
            "[" | "]" if self.out.is_document => self.bracketed_display(name == "[", place),
            "(" | ")" if self.out.is_document => self.toggle_inline(place),
            _ if self.set_switch(name) || self.file_command(name, place)? => {}
            _ => {
                let is_mathematics = name == "frac" || Letter::spelled(name).is_some_and(Letter::is_greek);
                if is_mathematics && self.mode == Mode::Prose && !self.in_directive {
                    self.note_unknown_display(place);
                }
                self.may_be_argument = self.mode == Mode::Preamble;
                self.keep(Command(name), place);
            }
        }
        Ok(())
    }

    fn environment(&mut self, word: &'a str, place: Place) -> Result<()> {
        let name = self.input.argument(place)?;
        let (environment, begins) = (spelled(&name), word == "begin");
        if environment == "document" && self.out.is_document {
            self.document(begins);
            return Ok(());
        }
        if begins {
            self.meanings.begin_group(true);
        } else {
            self.meanings.end_group();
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
        } else if begins && VERBATIM.contains(&environment.trim_end_matches('*')) {
            self.skip_verbatim(&environment);
        } else if self.is_kept() {
            self.out.lexemes.extend(written);
        }
        Ok(())
    }

    fn document(&mut self, begins: bool) {
        self.branches.retain(|&branch| branch == Branch::Taken);
        self.meanings.forget_groups();
        if begins {
            self.mode = Mode::Prose;
            self.input.put_back(std::mem::take(&mut self.postponed));
        } else if self.open_files.is_empty() {
            self.input.take_while(|_| true);
        } else {
            // The package standalone lets a whole document be read into another, which goes on after it.
            self.input.take_while(|(next, _)| next != Lexeme::EndOfFile);
        }
    }

    fn bracketed_display(&mut self, begins: bool, place: Place) {
        if begins {
            self.meanings.begin_group(true);
        } else {
            self.meanings.end_group();
        }
        self.display(begins, vec![(Command(if begins { "[" } else { "]" }), place)]);
    }

    fn skip_verbatim(&mut self, environment: &str) {
        let closing = format!("{{{environment}}}");
        while let Some((lexeme, place)) = self.input.next_if(|next| next != Lexeme::EndOfFile) {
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
            Mode::Prose => {
                self.meanings.begin_group(true);
                self.mode = Mode::Inline(place, false);
            }
            Mode::Inline(start, has_relation) => {
                if has_relation {
                    self.out.skipped.push(start.to(place));
                }
                self.meanings.end_group();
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
                self.bracketed_display(self.mode == Mode::Prose, place);
            }
            (Char('$'), _) if self.out.is_document => self.toggle_inline(place),
            (Char('='), Mode::Inline(start, _)) => self.mode = Mode::Inline(start, true),
            (Lexeme::EndOfFile, _) => self.close_file(),
            (Char('{'), _) if self.out.is_document => self.meanings.begin_group(!self.may_be_argument),
            (Char('}'), _) if self.out.is_document => self.may_be_argument = !self.meanings.end_group(),
            _ => {}
        }

        let only_switches_mode =
            matches!(lexeme, Directive | Lexeme::EndOfFile) || lexeme == Char('$') && self.out.is_document;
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
