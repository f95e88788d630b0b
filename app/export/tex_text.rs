//! Plain text as LaTeX that prints it, with pdflatex and no package beyond amssymb. Nothing in it acts as markup.

use crate::figure::SYMBOLS;
use crate::words::clusters;
use susygraph_engine::Letter;
use unicode_normalization::char::decompose_canonical;

#[rustfmt::skip]
const SPELLED: &[(char, &str)] = &[
    ('#', r"\#"), ('$', r"\$"), ('%', r"\%"), ('&', r"\&"), ('_', r"\_"), ('{', r"\{"), ('}', r"\}"),
    ('\\', r"\textbackslash{}"), ('^', r"\textasciicircum{}"), ('~', r"\textasciitilde{}"), ('"', "''"),
    ('<', r"\textless{}"), ('>', r"\textgreater{}"), ('|', r"\textbar{}"), ('…', r"\dots{}"),
    // Braced, so that TeX makes no ligature of `--` or ``!` ``.
    ('-', "{-}"), ('`', "{`}"),
    ('−', "$-${}"), ('√', r"$\surd${}"), ('∂', r"$\partial${}"), ('≤', r"$\leq${}"), ('≥', r"$\geq${}"),
    ('≈', r"$\approx${}"), ('≡', r"$\equiv${}"), ('∞', r"$\infty${}"), ('∫', r"$\int${}"), ('′', "$'${}"),
];

/// LaTeX reads these as they are.
const AS_THEY_ARE: &str = "–—‘’“”½¼¾²³·°±§ŁłŒœÆæØøßı";

#[rustfmt::skip]
const TEXT_ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='), ('\u{306}', 'u'),
    ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'), ('\u{30c}', 'v'), ('\u{323}', 'd'),
    ('\u{327}', 'c'),
];

/// `None` if TeX's fonts lack one of its characters.
pub fn tex_escaped(text: &str) -> Option<String> {
    let mut out = String::new();
    for (base, accent) in clusters(text) {
        out += &match (maths_command(base), accent) {
            (Some(command), None) => format!(r"$\{command}${{}}"),
            (Some(command), Some((accent, _))) => format!(r"$\{accent}{{\{command}}}${{}}"),
            (None, Some((accent, _))) if base.is_ascii_alphabetic() => format!(r"$\{accent}{{{base}}}${{}}"),
            (None, Some(_)) => return None,
            (None, None) => in_text(base)?,
        };
    }
    Some(out)
}

fn maths_command(character: char) -> Option<&'static str> {
    match Letter::new(character) {
        Some(letter) if letter.is_greek() => Some(letter.spelling()),
        _ => SYMBOLS.iter().find(|(_, known)| *known == character).map(|(command, _)| *command),
    }
}

fn in_text(character: char) -> Option<String> {
    if let Some((_, spelling)) = SPELLED.iter().find(|(known, _)| *known == character) {
        return Some((*spelling).into());
    }
    if character.is_ascii() || AS_THEY_ARE.contains(character) {
        return Some(character.into());
    }

    // ő is o with a double acute: \H{o}.
    let mut pieces = Vec::new();
    decompose_canonical(character, |piece| pieces.push(piece));
    let [letter, mark] = pieces[..] else { return None };
    let (_, accent) = TEXT_ACCENTS.iter().find(|(known, _)| *known == mark)?;
    match letter {
        'i' if !"cd".contains(*accent) => Some(format!(r"\{accent}{{\i}}")),
        _ if letter.is_ascii_alphabetic() => Some(format!(r"\{accent}{{{letter}}}")),
        _ => None,
    }
}
