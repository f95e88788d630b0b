//! Captions and other plain text. No character of it is ever read as markup.

use super::EM;
use super::font::Glyph;
use super::glyphs::Glyphs;
use super::typeset::{ACCENTS, SYMBOLS, Typeset, glyph, italic};
use std::sync::Arc;
use susygraph_engine::Letter;

/// Each character with the combining accent that follows it, if any.
fn clusters(text: &str) -> impl Iterator<Item = (char, Option<(&'static str, char)>)> + '_ {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(move || {
        let base = characters.next()?;
        let accent = ACCENTS.into_iter().find(|(_, mark)| characters.next_if_eq(mark).is_some());
        Some((if base.is_control() { ' ' } else { base }, accent))
    })
}

/// A character that cannot be shown is named, rather than dropped.
fn code_point(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

fn set(text: &str) -> Glyphs {
    let mut line = Glyphs::default();
    for (base, accent) in clusters(text) {
        let shaped = if base == '\'' {
            '’'
        } else if base.is_ascii() {
            base
        } else {
            italic(base)
        };
        match Glyph::of(shaped).map(|found| Glyphs::single(found, 0)) {
            _ if base.is_whitespace() => line.width += EM / 3.0,
            Some(letter) => line.append(
                accent.into_iter().fold(letter, |letter, (_, mark)| letter.accented(glyph(mark), 0)),
                base.is_ascii(),
            ),
            None => line.append(set(&code_point(base)), true),
        }
    }
    line
}

/// The text broken between words into lines no wider than `width`.
pub fn lines(text: &str, width: f32) -> Vec<Arc<Typeset>> {
    let mut lines: Vec<(String, f32)> = Vec::new();
    for word in text.split_whitespace() {
        let length = set(word).width;
        match lines.last_mut().filter(|(_, used)| used + EM / 3.0 + length <= width) {
            Some((line, used)) => (*line, *used) = (format!("{line} {word}"), *used + EM / 3.0 + length),
            None => lines.push((word.into(), length)),
        }
    }
    lines.into_iter().map(|(source, _)| Arc::new(Typeset { set: set(&source), source, is_text: true })).collect()
}

/// LaTeX that prints this text, with pdflatex and no package beyond amssymb.
pub fn tex_escaped(text: &str) -> String {
    let mut out = String::new();
    for (base, accent) in clusters(text) {
        let greek = Letter::new(base).filter(|letter| letter.is_greek()).map(Letter::spelling);
        let symbol =
            SYMBOLS.iter().find(|(_, known)| *known == base || *known == '𝜕' && base == '∂').map(|(name, _)| *name);
        let maths = greek
            .or(symbol)
            .map(|name| format!(r"\{name}"))
            .or(accent.filter(|_| base.is_ascii_alphabetic()).map(|_| base.into()));
        out += &match (maths, base) {
            (Some(maths), _) => {
                accent.map_or(format!("${maths}$"), |(name, _)| format!(r"$\{name}{{{maths}}}$")) + "{}"
            }
            (_, '#' | '$' | '%' | '&' | '_' | '{' | '}') => format!(r"\{base}"),
            (_, '\\') => r"\textbackslash{}".into(),
            (_, '^') => r"\textasciicircum{}".into(),
            (_, '~') => r"\textasciitilde{}".into(),
            (_, '<') => r"\textless{}".into(),
            (_, '>') => r"\textgreater{}".into(),
            (_, '|') => r"\textbar{}".into(),
            (_, '"') => "''".into(),
            (_, '−') => "$-${}".into(),
            (_, '√') => r"$\surd${}".into(),
            // Kept apart, so that TeX makes no ligature of `--` or ``!` ``.
            (_, '-' | '`') => format!("{{{base}}}"),
            _ if base.is_ascii() || "–—‘’“”½¼¾²³·°±§ŁłŒœŠšŽžČčŘřĚěŚśŃńĆćŹźŻż".contains(base) => {
                base.into()
            }
            (_, 'À'..='ÿ') if !"ÐÞðþ".contains(base) => base.into(),
            _ => code_point(base),
        };
    }
    out
}
