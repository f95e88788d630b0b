//! Reading and writing: the formula language, the paper's input format, and other systems' input.
//!
//! `tex` turns text into the tokens of each statement, `read` turns those into a statement, and `print` writes it.

mod dat;
mod document;
mod print;
mod read;
mod tex;

pub use dat::parse_dat;
pub use document::{Document, Passage, parse};
pub(crate) use print::Spellings;
pub use print::{Printer, System, plain_text};

pub use print::{Cell, Program};
pub(crate) use tex::{Bracket, Token, Tokens};
pub use tex::{Files, Omitted, Opened, Part};

pub(crate) use document::{parse_fields, parse_indices};
