//! The commands that read files. The expander asks for each file as it comes to it, as TeX does.

use super::input::spelled;
use super::scan::Lexeme::Command;
use super::scan::Placed;
use crate::error::Place;

/// Where a text finds the files that it reads.
#[doc(hidden)]
pub trait Files {
    /// `path` is relative to the folder of the text.
    fn open(&mut self, path: &str) -> Opened;
}

#[doc(hidden)]
pub enum Opened {
    /// With the name that messages give it.
    Text {
        name: String,
        text: String,
    },
    Missing,
    /// Why, as it follows "the file x".
    Refused(String),
}

/// For a text that stands alone.
impl Files for () {
    fn open(&mut self, _: &str) -> Opened {
        Opened::Missing
    }
}

/// A file that was read.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    /// Where its text begins in that of the whole document.
    pub start: usize,
}

/// A file that was asked for, and not read.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Omitted {
    pub path: String,
    /// As it follows "the file x".
    pub reason: String,
    pub place: Place,
}

/// The lexemes of `\begin{document}`.
pub(super) const MARK_LENGTH: usize = 11;

/// Where `\begin{document}` or `\end{document}` stands.
pub(super) fn document_mark(lexemes: &[Placed], word: &str) -> Option<usize> {
    lexemes.windows(MARK_LENGTH).position(|run| run[0].0 == Command(word) && spelled(run) == "{document}")
}
