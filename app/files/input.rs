//! Any INPUT: a sheet, a figure that carries one, statements, or the paper's data format.

use super::{decode::decode, embed};
use crate::message::{Location, Message};
use crate::sheet::{Sheet, from_ron};
use std::io::Read;
use std::path::Path;
use susygraph_engine::{Error, Limits, Scope, Statement, parse, parse_dat};

pub struct Input {
    /// What messages call it.
    pub name: String,
    pub source: Source,
}

pub enum Source {
    /// `is_file` is false for a sheet out of a figure, which must not be saved back over the figure.
    Sheet {
        sheet: Sheet,
        is_file: bool,
    },
    Statements {
        text: String,
        statements: Vec<Statement>,
    },
}

/// Eight bytes for each token that the limits allow: 32 MB by default.
fn most_bytes(limits: &Limits) -> usize {
    limits.tokens.saturating_mul(8)
}

/// `-` is standard input.
pub fn read_bytes(path: &Path, limits: &Limits) -> Result<Vec<u8>, Message> {
    let (mut bytes, most) = (Vec::new(), most_bytes(limits) as u64);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most.saturating_add(1)).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most.saturating_add(1)).read_to_end(&mut bytes)),
    };
    match read {
        Err(error) => Err(Message::io("read", path, &error)),
        Ok(length) if length as u64 > most => {
            Err(Message::limit(format!("the file is larger than the limit of {} MB", most / 1_000_000))
                .in_file(path.display()))
        }
        Ok(_) => Ok(bytes),
    }
}

impl Input {
    pub fn formula(text: &str, limits: &Limits) -> Result<Input, Message> {
        Self::statements("-e".into(), text.into(), |text| parse(text, &Scope::default(), limits))
    }

    fn statements(
        name: String,
        text: String,
        read: impl Fn(&str) -> Result<Vec<Statement>, Error>,
    ) -> Result<Input, Message> {
        match read(&text) {
            Ok(statements) => Ok(Input { name, source: Source::Statements { text, statements } }),
            Err(error) => Err(Message::in_text(error, &text).in_file(name)),
        }
    }

    /// The extension tells the format. Without a known one, the contents do.
    pub fn from_bytes(path: &Path, bytes: &[u8], limits: &Limits) -> Result<Input, Message> {
        let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let extension =
            path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default();
        let sheet = |bytes: &[u8], is_file| Ok(Source::Sheet { sheet: from_ron(&decode(bytes)?, limits)?, is_file });
        let source = match (
            extension.as_str(),
            (extension != "ron").then(|| embed::unpack(bytes, most_bytes(limits))).flatten(),
        ) {
            ("ron", _) => sheet(bytes, true),
            (_, Some(carried)) => carried.and_then(|bytes| sheet(&bytes, false)),
            ("svg" | "pdf" | "png", None) => Err(no_sheet()),
            _ => {
                let text = decode(bytes).map_err(|message| message.in_file(&name))?;
                let first = text
                    .lines()
                    .map(str::trim)
                    .find(|line| !line.is_empty() && !line.starts_with("//"))
                    .unwrap_or_default();
                match extension.as_str() {
                    _ if first.starts_with("Sheet") => sheet(bytes, false),
                    _ if text.contains(r"\begin{tikzpicture}") && text.starts_with("% Drawn by susygraph") => {
                        Err(no_sheet())
                    }
                    "tex" | "txt" => {
                        return Self::statements(name, text, |text| parse(text, &Scope::default(), limits));
                    }
                    _ if extension == "dat" || looks_like_data(&text) => {
                        return Self::statements(name, text, |text| Ok(vec![parse_dat(text)?]));
                    }
                    _ => return Self::statements(name, text, |text| parse(text, &Scope::default(), limits)),
                }
            }
        };
        Ok(Input { source: source.map_err(|message| message.in_file(&name))?, name })
    }

    pub fn sheet(&self) -> Sheet {
        match &self.source {
            Source::Sheet { sheet, .. } => sheet.clone(),
            Source::Statements { statements, .. } => Sheet::of(statements),
        }
    }

    /// An engine error in this row or statement, with its place in the input.
    pub fn blame(&self, row: usize, mut error: Error) -> Message {
        match &self.source {
            Source::Sheet { .. } => Message::from(error).at(Location::Row(row)),
            Source::Statements { text, statements } => {
                error.place = error.place.or(statements.get(row).map(Statement::place));
                Message::in_text(error, text)
            }
        }
        .in_file(&self.name)
    }
}

/// Five numbers in a row start the paper's format, and no formula.
fn looks_like_data(text: &str) -> bool {
    text.split_whitespace().take(5).filter(|word| word.parse::<i32>().is_ok()).count() == 5 && parse_dat(text).is_ok()
}

fn no_sheet() -> Message {
    Message::input(
        "this figure carries no sheet",
        "only a figure that susygraph exported without --no-sheet can be opened",
    )
}
