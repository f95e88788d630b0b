//! What the user is told when something fails: where, why, and what to do.

use crate::words::clusters;
use std::any::Any;
use std::fmt;
use std::path::Path;
use susygraph_engine::{Error, ErrorKind, Place, Warning, plain_text};

const HOW_TO_RAISE: &str = " (--limits 10 allows ten times as much)";

#[derive(Clone, Debug, PartialEq)]
pub struct Message(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
pub struct Details {
    pub kind: ErrorKind,
    pub file: Option<String>,
    pub location: Option<Location>,
    pub cause: String,
    pub hint: String,
    /// A declaration that would probably mend it.
    pub declaration: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Location {
    /// Counted from 1, in characters. The excerpt is the line with marks below it.
    Text { line: usize, column: usize, excerpt: Option<String> },
    /// Counted from 0.
    Row(usize),
}

impl std::ops::Deref for Message {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Message {
    pub fn input(cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Message(Box::new(Details {
            kind: ErrorKind::Input,
            file: None,
            location: None,
            cause: cause.into(),
            hint: hint.into(),
            declaration: None,
        }))
    }

    pub fn limit(cause: impl Into<String>) -> Self {
        let mut message = Self::input(cause, format!("make it smaller, or raise the limits{HOW_TO_RAISE}"));
        message.0.kind = ErrorKind::Limit;
        message
    }

    /// For a panic, with what it said.
    pub fn fault(panic: &(dyn Any + Send)) -> Self {
        let words = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Self::input(
            format!("the program met a fault of its own ({})", words.unwrap_or("no reason given")),
            "your input is not at fault, and is unharmed; please report this, with the input",
        )
    }

    /// For a row that holds a draft, with why that cannot be read.
    pub fn draft(fault: Option<Error>, row: usize) -> Self {
        let message = match fault {
            Some(fault) => Self::input(format!("this row is a draft that cannot be read: {}", fault.cause), fault.hint),
            None => Self::input("this row is a draft", "press Enter in the formula bar to make rows of it"),
        };
        message.at(Location::Row(row))
    }

    pub fn io(action: &str, path: &Path, error: &std::io::Error) -> Self {
        use std::io::ErrorKind::{
            IsADirectory, NotFound, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull,
        };
        let hint = match error.kind() {
            NotFound => "check the name of the file and of its folder",
            PermissionDenied | ReadOnlyFilesystem => "check the permissions, or choose another place",
            StorageFull | QuotaExceeded => "free some space, or choose another disk",
            IsADirectory => "name a file, not a folder",
            _ => "check the path, or choose another place",
        };
        Self::input(format!("cannot {action}: {error}"), hint).in_file(path.display())
    }

    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn at(mut self, location: Location) -> Self {
        self.0.location.get_or_insert(location);
        self
    }

    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// An error whose place is a range of `text`.
    pub fn in_text(error: Error, text: &str) -> Self {
        match error.place.and_then(|place| Location::of(place, text)) {
            Some(location) => Message::from(error).at(location),
            None => error.into(),
        }
    }

    /// `file:line:column: `, or as much of it as is known.
    pub fn prefix(&self) -> String {
        let file = self.file.as_ref().map(|file| format!("{file}:")).unwrap_or_default();
        match &self.location {
            Some(Location::Text { line, column, .. }) => format!("{file}{line}:{column}: "),
            Some(Location::Row(row)) => format!("{file} row {}: ", row + 1).trim_start().into(),
            None if file.is_empty() => file,
            None => file + " ",
        }
    }

    /// As the command line prints it, after the word error or warning.
    pub fn report(&self, severity: &str) -> String {
        let excerpt = match &self.location {
            Some(Location::Text { excerpt: Some(excerpt), .. }) => format!("{excerpt}\n"),
            Some(Location::Text { .. } | Location::Row(_)) | None => String::new(),
        };
        format!("{}{severity}: {}\n{excerpt}hint: {}", self.prefix(), self.cause, self.hint)
    }
}

impl Location {
    pub fn of(place: Place, text: &str) -> Option<Location> {
        const CONTEXT: usize = 60;
        let (before, rest) = text.split_at_checked(place.start)?;
        let lead: Vec<char> = before.rsplit(['\n', '\r']).next()?.chars().collect();
        let shown: String =
            lead[lead.len().saturating_sub(CONTEXT)..].iter().map(|&c| if c.is_control() { ' ' } else { c }).collect();
        let tail: String = rest
            .chars()
            .take_while(|c| !"\r\n".contains(*c))
            .take(CONTEXT)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let width = tail.char_indices().take_while(|(at, _)| place.start + at < place.end).count().max(1);
        let excerpt = format!("  {shown}{tail}\n  {}{}", " ".repeat(shown.chars().count()), "^".repeat(width));
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        Some(Location::Text { line, column: lead.len() + 1, excerpt: Some(excerpt) })
    }
}

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        let how = if error.yields_to_limits() { HOW_TO_RAISE } else { "" };
        let mut message = Message::input(error.cause, error.hint + how);
        message.0.kind = error.kind;
        message.0.declaration = error.declaration;

        message
    }
}

impl From<Warning> for Message {
    fn from(warning: Warning) -> Self {
        Message::input(warning.cause.replace('$', ""), warning.hint)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}; {}", self.prefix(), self.cause, self.hint)
    }
}

/// A cause with its Greek letters spelled as letters. The interface's font cannot place accents, so they become words.
pub fn readable(cause: &str) -> String {
    let mut text = String::new();
    for (letter, accent) in clusters(&plain_text(cause)) {
        match accent {
            None => text.push(letter),
            Some(("dot", _)) => text += &format!("dotted {letter}"),
            Some((accent, _)) => text += &format!("{letter}-{accent}"),
        }
    }
    text
}
