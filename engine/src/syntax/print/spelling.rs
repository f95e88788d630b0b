//! How a letter is written with its label, its indices and its power.

use crate::term::{Height, Index, Name, Space};
use smallvec::SmallVec;
use std::fmt::Write;

/// `conjugation` is a star, a dagger or nothing.
pub(super) fn write_scalar(out: &mut String, name: Name, conjugation: &str, power: i32) {
    name.write_base(out);
    name.write_subscript(out);
    write_primes(out, name.primes);
    write_superscript(out, conjugation, power);
}

pub(super) fn write_primes(out: &mut String, primes: u8) {
    for _ in 0..primes {
        out.push('\'');
    }
}

pub(super) fn write_superscript(out: &mut String, conjugation: &str, power: i32) {
    match (conjugation, power) {
        ("", 1) => {}
        (mark, 1) => {
            out.push('^');
            out.push_str(mark);
        }
        ("", 0..10) => _ = write!(out, "^{power}"),
        _ => _ = write!(out, "^{{{conjugation}{power}}}"),
    }
}

/// The scripts of a name: its label and primes, a star or dagger, and its indices.
///
/// Internal indices come first and may stand above or below others, as in v^a_{1m}. Other indices of different
/// heights are staggered, since their order matters.
pub(super) fn write_scripts(out: &mut String, name: Option<Name>, conjugation: &str, indices: &[Index]) {
    if let (None, "", [index]) = (name, conjugation, indices) {
        return write_run(out, index.height(), "", indices);
    }

    let indices = internal_first(indices);
    let mut runs = indices.chunk_by(|a, b| a.height() == b.height());
    let first = runs.next().unwrap_or(&[]);
    let second = if first.iter().all(|index| index.is_internal()) { runs.next().unwrap_or(&[]) } else { &[] };

    let starts_upper = first.first().is_some_and(|index| index.height() == Height::Upper);
    let (upper, lower) = if starts_upper { (first, second) } else { (second, first) };
    let write_lower = |out: &mut String| match name.filter(|name| name.has_subscript()) {
        Some(name) if lower.is_empty() => name.write_subscript(out),
        Some(name) => write_run(out, Height::Lower, &name.subscript(), lower),
        None => write_run(out, Height::Lower, "", lower),
    };

    let lower_comes_last = starts_upper && !lower.is_empty();
    if !lower_comes_last {
        write_lower(out);
    }
    write_primes(out, name.map_or(0, |name| name.primes));
    write_run(out, Height::Upper, conjugation, upper);
    if lower_comes_last {
        write_lower(out);
    }

    for run in runs {
        out.push_str("{}");
        write_run(out, run[0].height(), "", run);
    }
}

/// Indices of one space keep their order.
fn internal_first(indices: &[Index]) -> SmallVec<[Index; 4]> {
    let mut sorted = SmallVec::from_slice(indices);
    if indices.iter().any(|index| index.is_internal()) {
        sorted.sort_by_key(|index: &Index| (!index.is_internal(), !matches!(index.space(), Space::Adjoint(_))));
    }
    sorted
}

/// One subscript or superscript, which begins with `prefix`.
fn write_run(out: &mut String, height: Height, prefix: &str, run: &[Index]) {
    let needs_braces = match run {
        [] if prefix.is_empty() => return,
        [] => false,
        [index] => !prefix.is_empty() || index.number().is_some() || index.space() == Space::AntiChiral,
        [_, _, ..] => true,
    };
    out.push(if height == Height::Upper { '^' } else { '_' });
    if needs_braces {
        out.push('{');
    }

    out.push_str(prefix);
    let mut follows_command = prefix == r"\dagger";
    for index in run {
        if follows_command && !index.letter().is_greek() {
            out.push(' ');
        }
        index.write(out);
        follows_command = index.letter().is_greek();
    }
    if needs_braces {
        out.push('}');
    }
}

/// Keeps a letter at `start` from running into a command or script before it.
pub(super) fn separate(out: &mut String, start: usize) {
    let bytes = out.as_bytes();
    if start > 0 && bytes[start - 1].is_ascii_alphabetic() && bytes.get(start).is_some_and(u8::is_ascii_alphabetic) {
        out.insert(start, ' ');
    }
}
