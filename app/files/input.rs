//! Any INPUT: a sheet, a figure that carries one, LaTeX, or the paper's data format.

use super::bytes::{most_bytes, read_bytes};
use super::manuscript::Manuscript;
use super::{decode::decode, embed};
use crate::message::Message;
use crate::sheet::{Sheet, from_ron};
use std::path::Path;
use susygraph_engine::{Limits, Statement, parse_dat};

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
    /// Statements or a document. What its formulas mean depends on the conventions that it is read in.
    Latex(Manuscript),
    Data(Manuscript, Box<Statement>),
}

impl Input {
    pub fn formula(text: &str) -> Input {
        Input { name: "-e".into(), source: Source::Latex(Manuscript::alone("-e", text.into())) }
    }

    pub fn read(path: &Path, limits: &Limits) -> Result<Input, Message> {
        Self::from_bytes(path, &read_bytes(path, limits)?, limits)
    }

    pub fn from_bytes(path: &Path, bytes: &[u8], limits: &Limits) -> Result<Input, Message> {
        let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let source = source(path, &name, bytes, limits).map_err(|message| message.in_file(&name))?;
        Ok(Input { name, source })
    }
}

/// The extension tells the format. Without a known one, the contents do.
fn source(path: &Path, name: &str, bytes: &[u8], limits: &Limits) -> Result<Source, Message> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let sheet = |bytes: &[u8], is_file| Ok(Source::Sheet { sheet: from_ron(&decode(bytes)?, limits)?, is_file });
    if extension == "ron" {
        return sheet(bytes, true);
    }
    if let Some(carried) = embed::unpack(bytes, most_bytes(limits)).filter(|_| !is_paper(bytes)) {
        return sheet(&carried?, false);
    }
    if ["svg", "pdf", "png"].contains(&extension.as_str()) {
        return Err(no_sheet());
    }

    let text = decode(bytes)?;
    let first_line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with("//"));
    if first_line.is_some_and(|line| line.starts_with("Sheet")) {
        return sheet(bytes, false);
    }
    if text.contains(r"\begin{tikzpicture}") && text.starts_with(FIGURE_START) {
        return Err(no_sheet());
    }

    if extension == "dat" || !["tex", "txt"].contains(&extension.as_str()) && looks_like_data(&text) {
        let manuscript = Manuscript::alone(name, text);
        let statement = parse_dat(&manuscript.text).map_err(|error| manuscript.sources().message(error))?;
        return Ok(Source::Data(manuscript, Box::new(statement)));
    }
    Ok(Source::Latex(Manuscript::at(path, name, text)))
}

/// How a TikZ figure of ours begins.
pub const FIGURE_START: &str = "% Drawn by susygraph";

/// A paper may have one of our TikZ figures pasted in, with its sheet.
fn is_paper(bytes: &[u8]) -> bool {
    let Ok(text) = decode(bytes) else { return false };
    let starts_line = |mark: &&str| text.lines().any(|line| line.trim_start().starts_with(mark));
    let has_prose = [r"\section", r"\chapter", r"\begin{equation", r"\begin{align", r"\["].iter().any(starts_line);
    text.contains(r"\begin{tikzpicture}")
        && (has_prose || starts_line(&r"\documentclass") && !text.starts_with(FIGURE_START))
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
