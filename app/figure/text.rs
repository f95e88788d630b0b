//! Captions and other plain text. No character of it is ever read as markup.

use super::EM;
use super::font::Glyph;
use super::glyphs::Glyphs;
use super::typeset::{Typeset, glyph, italic, typeset};
use crate::words::clusters;
use std::sync::Arc;

/// A character that cannot be shown is named, rather than dropped.
fn code_point(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

/// The font has no raised or lowered digits of its own.
fn scripted(character: char) -> Option<Glyphs> {
    let digit = |digits: &str| {
        let (plain, _) = ('0'..='9').zip(digits.chars()).find(|&(_, own)| own == character)?;
        Some(Glyphs::single(glyph(plain), 1))
    };
    match (digit("⁰¹²³⁴⁵⁶⁷⁸⁹"), digit("₀₁₂₃₄₅₆₇₈₉")) {
        (None, None) => None,
        (above, below) => Some(Glyphs::default().with_scripts(above, below, 0)),
    }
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
            None => line.append(scripted(base).unwrap_or_else(|| set(&code_point(base))), true),
        }
    }
    line
}

/// The text broken between words into lines no wider than `width`.
pub fn lines(text: &str, width: f32) -> Vec<Arc<Typeset>> {
    // The ink of a last letter such as f reaches past its own width.
    let width = width - EM / 10.0;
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

/// The same for the program's own sentences on the screen, in which a formula is LaTeX between two `$`.
pub fn prose(text: &str, width: f32) -> Vec<Arc<Typeset>> {
    // A formula is never broken, and stays with the punctuation beside it.
    let mut words = vec![Glyphs::default()];
    for (number, stretch) in text.split('$').enumerate() {
        let pieces = match number % 2 {
            0 => stretch.split(' ').map(set).collect(),
            _ => vec![typeset(&format!(r"\textstyle {stretch}")).set.clone()],
        };
        for (position, piece) in pieces.into_iter().enumerate() {
            match words.last_mut().filter(|_| position == 0) {
                Some(word) => word.append(piece, true),
                None => words.push(piece),
            }
        }
    }

    let mut lines: Vec<Glyphs> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.width + EM / 3.0 + word.width <= width - EM / 10.0) {
            Some(line) => {
                line.width += EM / 3.0;
                line.append(word, true);
            }
            None => lines.push(word),
        }
    }
    lines.into_iter().map(|set| Arc::new(Typeset { set, source: text.into(), is_text: true })).collect()
}
