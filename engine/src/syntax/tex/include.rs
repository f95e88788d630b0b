//! `\input` and its kin: the expander goes on in another file.

use super::expand::{Expander, Mode, OpenFile, has_prose};
use super::files::{MARK_LENGTH, Omitted, Opened, Part, document_mark};
use super::input::spelled;
use super::scan::Lexeme::{self, Char, Newline};
use super::scan::scan;
use crate::error::{Error, Place, Result};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    /// Only what is between its `\begin{document}` and its end counts.
    Subfile,
    /// Only its macros count. Of a main file, those of its preamble.
    Style,
}

const DEEPEST: usize = 40;

impl<'a> Expander<'a> {
    /// Returns false if the command has nothing to do with files.
    pub fn file_command(&mut self, command: &str, place: Place) -> Result<bool> {
        match command {
            "input" | "@input" | "@@input" => {
                let name = if self.input.peek() == Some(Char('{')) {
                    self.file_name(place)?
                } else {
                    self.unbraced_name(place)?
                };
                self.read_text(&name, None, Kind::Text, place)?;
            }
            "include" => {
                let name = self.file_name(place)?;
                let plain = |name: &str| name.trim().trim_end_matches(".tex").to_owned();
                if self.included.as_ref().is_none_or(|names| names.split(',').any(|own| plain(own) == plain(&name))) {
                    self.read_text(&name, None, Kind::Text, place)?;
                }
            }
            "includeonly" => self.included = Some(self.file_name(place)?),
            "subfile" | "subfileinclude" => {
                let name = self.file_name(place)?;
                let (folder, name) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
                self.read_text(name, Some(self.folder() + folder), Kind::Subfile, place)?;
            }
            "import" | "inputfrom" | "includefrom" | "subimport" | "subinputfrom" | "subincludefrom" => {
                self.input.eat(Char('*'));
                let (mut folder, name) = (self.file_name(place)?, self.file_name(place)?);
                if !folder.is_empty() && !folder.ends_with('/') {
                    folder.push('/');
                }
                let folder = if command.starts_with("sub") { self.folder() + &folder } else { folder };
                self.read_text(&name, Some(folder), Kind::Text, place)?;
            }
            "InputIfFileExists" | "IfFileExists" => self.if_file_exists(command == "InputIfFileExists", place)?,
            "usepackage" | "RequirePackage" | "RequirePackageWithOptions" => self.styles("sty", place)?,
            "documentclass" | "LoadClass" | "LoadClassWithOptions" => self.styles("cls", place)?,
            // TeX finishes the line. The guard of a style against being read twice is undecided, and is passed over.
            "endinput" if !self.is_undecided() => {
                let line = self.input.take_while(|(next, _)| !matches!(next, Newline { .. } | Lexeme::EndOfFile));
                self.input.take_while(|(next, _)| next != Lexeme::EndOfFile);
                self.input.put_back(line);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn folder(&self) -> String {
        self.open_files.last().map_or(String::new(), |file| file.folder.clone())
    }

    /// A name that cannot be told is noted, since its file may hold formulas.
    fn file_name(&mut self, place: Place) -> Result<String> {
        let name = self.expanded_argument(place).map(|name| name.trim().trim_matches('"').to_owned());
        if name.is_err() {
            self.omit("that is named here", "has a name that cannot be told".into(), place);
        }
        name
    }

    /// TeX's own `\input` takes its name up to a space.
    fn unbraced_name(&mut self, place: Place) -> Result<String> {
        let Some(first) = self.next_expanded(place)? else { return Ok(String::new()) };
        let mut last = self.latest;
        let rest = self.input.take_while(|(next, own)| {
            let follows = own == last || own.start == last.end;
            last = own;
            follows && matches!(next, Char(character) if character != '}')
        });
        Ok(spelled(&[vec![(first, place)], rest].concat()))
    }

    fn omit(&mut self, path: &str, reason: String, place: Place) {
        // A style reads files of TeX's own.
        let is_in_style = self.open_files.iter().any(|file| file.mode_before.is_some());
        if !is_in_style {
            self.out.omitted.push(Omitted { path: path.into(), reason, place });
        }
    }

    /// In this folder, then in those of the files that are open, and last in that of the document.
    fn find(&mut self, names: &[String], folder: &str) -> Opened {
        let outer = self.open_files.iter().rev().map(|file| file.folder.as_str());
        let mut folders: Vec<String> = [folder].into_iter().chain(outer).chain([""]).map(String::from).collect();
        folders.dedup();
        for folder in folders {
            for name in names {
                match self.files.open(&if name.starts_with('/') { name.clone() } else { folder.clone() + name }) {
                    Opened::Missing => {}
                    found => return found,
                }
            }
        }
        Opened::Missing
    }

    fn find_text(&mut self, name: &str, folder: &str) -> Opened {
        self.find(&[format!("{name}.tex"), name.into()], folder)
    }

    fn read_text(&mut self, name: &str, folder: Option<String>, kind: Kind, place: Place) -> Result<()> {
        let folder = folder.unwrap_or_else(|| self.folder());
        let reason = match self.find_text(name, &folder) {
            Opened::Text { name, text } => return self.push_file(name, text, folder, kind, place),
            Opened::Missing => "is not there".into(),
            Opened::Refused(reason) => reason,
        };
        self.omit(name, reason.clone(), place);
        Err(Error::input(place, format!("the file {name} {reason}"), "put it beside the one that reads it"))
    }

    fn if_file_exists(&mut self, reads: bool, place: Place) -> Result<()> {
        let (name, folder) = (self.file_name(place)?, self.folder());
        let (then, otherwise) = (self.input.argument(place)?, self.input.argument(place)?);
        let may_be_installed = [".sty", ".cls", ".def", ".cfg"].iter().any(|extension| name.ends_with(extension));
        match self.find_text(&name, &folder) {
            Opened::Text { name, text } => {
                if reads {
                    self.push_file(name, text, folder, Kind::Text, place)?;
                }
                self.input.put_back(then);
            }
            Opened::Missing if !may_be_installed => self.input.put_back(otherwise),
            Opened::Missing => self.put_back_undecided([then, otherwise].concat(), place),
            Opened::Refused(reason) => {
                self.omit(&name, reason, place);
                self.put_back_undecided([then, otherwise].concat(), place);
            }
        }
        Ok(())
    }

    /// Those that are not found are TeX's own. The class of a subfile is the preamble of its main file.
    fn styles(&mut self, extension: &str, place: Place) -> Result<()> {
        let option = self.input.optional(place)?.map(|option| spelled(&option));
        let Ok(names) = self.expanded_argument(place) else { return Ok(()) };

        // The first is read first, so it is put back last.
        for name in names.rsplit(',').map(str::trim) {
            let mut folder = self.folder();
            let found = match (name, &option) {
                ("subfiles", Some(main)) if extension == "cls" => {
                    let (own, main) = main.split_at(main.rfind('/').map_or(0, |slash| slash + 1));
                    folder += own;
                    self.find_text(main, &folder)
                }
                _ => self.find(&[format!("{name}.{extension}")], &folder),
            };
            match found {
                Opened::Text { name, text } if self.out.parts.iter().all(|part| part.name != name) => {
                    self.push_file(name, text, folder, Kind::Style, place)?;
                }
                Opened::Refused(reason) => self.omit(name, reason, place),
                Opened::Text { .. } | Opened::Missing => {}
            }
        }
        Ok(())
    }

    fn push_file(&mut self, name: String, text: String, folder: String, kind: Kind, place: Place) -> Result<()> {
        // TeX would never finish a file that reads itself.
        if self.open_files.iter().any(|file| file.name == name) || self.open_files.len() == DEEPEST {
            return Ok(());
        }

        let (text, start): (&'a str, usize) = (self.texts.alloc(text), self.out.text.len() + 1);
        let mut lexemes = scan(text, self.limit).map_err(|error| Error { place: Some(place), ..error })?;
        for (_, own) in &mut lexemes {
            *own = Place { start: start + own.start, end: start + own.end };
        }
        self.out.text.extend(["\n", text]);
        self.out.parts.push(Part { name: name.clone(), start });

        let [begin, end] = ["begin", "end"].map(|word| document_mark(&lexemes, word));
        match (kind, begin) {
            (Kind::Style, Some(begin)) => lexemes.truncate(begin),
            (Kind::Subfile, Some(begin)) => {
                lexemes.truncate(end.unwrap_or(lexemes.len()).max(begin + MARK_LENGTH));
                lexemes.drain(..begin + MARK_LENGTH);
            }
            (Kind::Text, _) if !self.out.is_document && has_prose(&lexemes) => self.become_document(),
            (Kind::Text, _) | (Kind::Style | Kind::Subfile, None) => {}
        }

        let mode_before =
            if kind == Kind::Style { Some(std::mem::replace(&mut self.mode, Mode::Preamble)) } else { None };
        self.open_files.push(OpenFile { name, folder, mode_before });
        lexemes.extend([(Newline { indented: false }, place), (Lexeme::EndOfFile, place)]);
        self.charge(lexemes.len(), place)?;
        self.input.put_back(lexemes);
        Ok(())
    }

    pub fn close_file(&mut self) {
        if let Some(mode) = self.open_files.pop().and_then(|file| file.mode_before) {
            self.mode = mode;
        }
    }
}
