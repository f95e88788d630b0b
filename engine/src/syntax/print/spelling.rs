//! How a letter is written with its label, its indices and its power.

use crate::term::{Height, Index, IndexKind, Name, Symbol, write_subscript};
use std::fmt::Write;

/// The scalars written lately, each with its length. A long result repeats the same few millions of times.
pub(crate) struct Spellings([(Option<Power>, usize, String); 256]);

type Power = (Symbol, i32);

/// Spellings are padded to this, since a copy of fixed length is several times quicker than a call.
const PADDED: usize = 16;

impl Spellings {
    pub fn new() -> Self {
        Spellings([const { (None, 0, String::new()) }; _])
    }

    #[inline]
    pub(super) fn write(&mut self, out: &mut String, (symbol, power): Power) {
        let hash = (symbol.bits() >> 2 ^ power.unsigned_abs() << 12).wrapping_mul(0x9e37_79b9) >> 24;
        let (known, length, text) = &mut self.0[hash as usize];
        if *known != Some((symbol, power)) {
            text.clear();
            write_scalar(text, symbol.name(), symbol.is_barred().then_some("*"), power);
            (*known, *length) = (Some((symbol, power)), text.len());
            text.extend(std::iter::repeat_n(' ', PADDED.saturating_sub(*length)));
        }
        if text.len() == PADDED {
            out.push_str(text);
            out.truncate(out.len() - PADDED + *length);
        } else {
            out.push_str(text);
        }
    }
}

pub(super) fn write_scalar(out: &mut String, name: Name, conjugation: Option<&str>, power: i32) {
    name.write_base(out);
    write_subscript(out, name.label);
    write_superscript(out, conjugation, power);
}

pub(super) fn write_superscript(out: &mut String, conjugation: Option<&str>, power: i32) {
    match (conjugation, power) {
        (None, 1) => {}
        (Some(mark), 1) => {
            out.push('^');
            out.push_str(mark);
        }
        (None, 0..10) => _ = write!(out, "^{power}"),
        _ => _ = write!(out, "^{{{}{power}}}", conjugation.unwrap_or_default()),
    }
}

pub(super) fn write_scripts(out: &mut String, mut label: Option<u16>, indices: &[Index]) {
    if indices.first().is_none_or(|first| first.height() == Height::Upper) {
        write_subscript(out, label.take());
    }
    for (position, run) in indices.chunk_by(|a, b| a.height() == b.height()).enumerate() {
        out.push_str(if position > 0 { "{}" } else { "" });
        out.push(if run[0].height() == Height::Upper { '^' } else { '_' });
        let bare = matches!(run, [index] if label.is_none() && index.number().is_none() && index.kind() != IndexKind::AntiChiral);
        out.push_str(if bare { "" } else { "{" });
        if let Some(label) = label.take() {
            let _ = write!(out, "{label}");
        }
        for (at, index) in run.iter().enumerate() {
            if at > 0 && run[at - 1].letter().is_greek() && !index.letter().is_greek() {
                out.push(' ');
            }
            index.write(out);
        }
        out.push_str(if bare { "" } else { "}" });
    }
}
