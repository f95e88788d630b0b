//! Cuts text into characters and commands, as TeX does, and spells Unicode maths the way TeX would.

use crate::error::{Error, Place, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme<'a> {
    Char(char),
    /// Without its backslash.
    Command(&'a str),
    Newline {
        indented: bool,
    },
    /// The start of a `% susygraph:` comment, whose text is read up to the end of its line.
    Directive,
    /// The end of a file that another has read.
    EndOfFile,
    /// What could not be understood, by its number in a list of errors. It spoils the statement that it stands in.
    Fault(usize),
}

pub(super) type Placed<'a> = (Lexeme<'a>, Place);

const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵃᵇᶜᵈⁱʲᵏˡᵐⁿᵖʳˢᵗᵅᵝᵞᵟ", "0123456789-abcdijklmnprstαβγδ");
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉ₐᵢⱼₖₗₘₙₚᵣₛₜᵦᵧ", "0123456789aijklmnprstβγ");
const FRACTIONS: (&str, &str) = ("½⅓⅔¼¾⅙⅛", "12132314341618");

fn script(character: char, (raised, plain): (&str, &str)) -> Option<char> {
    plain.chars().nth(raised.chars().position(|known| known == character)?)
}

/// What a single character stands for, if it is not itself.
fn synonym(character: char) -> Option<&'static [Lexeme<'static>]> {
    use Lexeme::{Char, Command};
    Some(match character {
        '−' | '–' => &[Char('-')],
        '∗' | '⋆' => &[Char('*')],
        '·' | '⋅' | '×' | '∙' => &[Command("cdot")],
        '†' => &[Command("dagger")],
        '√' => &[Command("sqrt")],
        '∂' | '𝜕' => &[Command("partial")],
        '□' | '◻' | '☐' => &[Command("Box")],
        '∫' => &[Command("int")],
        '∇' => &[Command("nabla")],
        '∑' => &[Command("sum")],
        '≡' => &[Command("equiv")],
        '→' => &[Command("to")],
        '′' | '’' => &[Char('\'')],
        '″' => &[Char('\''), Char('\'')],
        '𝒲' => &[Command("mathcal"), Char('W')],
        '≠' => &[Command("neq")],
        '≃' => &[Command("simeq")],
        '≄' => &[Command("not"), Command("simeq")],
        '≔' => &[Char(':'), Char('=')],
        '𝒟' => &[Command("mathcal"), Char('D')],
        'ℒ' => &[Command("mathcal"), Char('L')],
        'ϑ' => &[Char('θ')],
        'ϵ' => &[Char('ε')],
        'φ' => &[Char('ϕ')],
        'µ' => &[Char('μ')],
        'Ā' => &[Command("bar"), Char('A')],
        _ => return None,
    })
}

fn combining(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{304}' | '\u{305}' => "bar",
        '\u{307}' => "dot",
        '\u{303}' => "tilde",
        '\u{302}' => "hat",
        _ => return None,
    })
}

/// How many bytes after this character belong to its lexeme.
fn tail_length(character: char, rest: &str) -> usize {
    match character {
        '%' => directive_length(rest).or(rest.find(['\n', '\r'])).unwrap_or(rest.len()),
        '\r' => usize::from(rest.starts_with('\n')),
        '\\' => match rest.find(|c: char| !c.is_ascii_alphabetic() && c != '@').unwrap_or(rest.len()) {
            0 => rest.chars().next().filter(|c| !"\r\n".contains(*c)).map_or(0, char::len_utf8),
            letters => letters,
        },
        _ => 0,
    }
}

/// Of the ` susygraph:` after a `%`.
fn directive_length(comment: &str) -> Option<usize> {
    let rest = comment.trim_start_matches([' ', '\t', '%']).strip_prefix("susygraph:")?;
    // `accept` is about a verdict, and is no statement.
    if rest.trim_start().starts_with("accept") { None } else { Some(comment.len() - rest.len()) }
}

/// Of the text after `\verb` or `\url`, in which `%` and `\` are letters like any other.
fn verbatim_length(command: &str, rest: &str) -> Option<usize> {
    let unstarred = rest.strip_prefix('*').unwrap_or(rest);
    let closing = match (command, unstarred.chars().next()?) {
        ("url" | "href" | "path" | "nolinkurl" | "lstinline", '{') => '}',
        ("verb" | "lstinline", '}' | '#' | '\\' | '[' | '\n' | '\r') => return None,
        ("verb" | "lstinline", delimiter) => delimiter,
        _ => return None,
    };

    // It has to end on its own line.
    let start = rest.len() - unstarred.len() + closing.len_utf8();
    let end = start + rest[start..].find([closing, '\n', '\r'])?;
    if rest[end..].starts_with(closing) { Some(end + closing.len_utf8()) } else { None }
}

/// `^` or `_`, and the plain character, for a Unicode superscript or subscript.
fn as_script(character: char) -> Option<(char, char)> {
    if character.is_ascii() {
        return None;
    }
    let raised = script(character, SUPERSCRIPTS).map(|plain| ('^', plain));
    raised.or(script(character, SUBSCRIPTS).map(|plain| ('_', plain)))
}

pub(super) fn scan(text: &str, limit: usize) -> Result<Vec<Placed<'_>>> {
    use Lexeme::{Char, Command, Directive, Newline};
    let mut out: Vec<Placed> = Vec::new();
    // The Unicode script that the last character was in, so that ᵐⁿ is one superscript.
    let mut open_script = None;
    let mut start = 0;

    while let Some(character) = text[start..].chars().next() {
        let rest = &text[start + character.len_utf8()..];
        let place = Place { start, end: start + character.len_utf8() + tail_length(character, rest) };
        let is_being_defined =
            matches!(out.last(), Some((Command(word), _)) if word.ends_with("def") || *word == "let");
        if character == '\\'
            && !is_being_defined
            && let Some(length) = verbatim_length(&text[start + 1..place.end], &text[place.end..])
        {
            out.push((Command(&text[start + 1..place.end]), place));
            start = place.end + length;
            continue;
        }
        let scripted = as_script(character);
        let last_letter = out.len().checked_sub(1 + usize::from(open_script.is_some()));

        let mut emit = |lexemes: &[Lexeme<'static>]| out.extend(lexemes.iter().map(|&lexeme| (lexeme, place)));
        match (character, scripted) {
            (_, Some((mark, plain))) if open_script == Some(mark) => out.insert(out.len() - 1, (Char(plain), place)),
            (_, Some((mark, plain))) => emit(&[Char(mark), Char('{'), Char(plain), Char('}')]),
            ('\\', _) => out.push((Command(&text[start + 1..place.end]), place)),
            ('\n' | '\r', _) => emit(&[Newline { indented: text[place.end..].starts_with([' ', '\t', '\u{a0}']) }]),
            ('%', _) if directive_length(rest).is_some() => emit(&[Directive]),
            ('%' | '\u{feff}' | '\u{200b}', _) => {}
            _ if character.is_whitespace() => {}
            _ if character.is_ascii() => emit(&[Char(character)]),
            _ => {
                if let Some(lexemes) = synonym(character) {
                    emit(lexemes);
                } else if let Some(at) = FRACTIONS.0.chars().position(|known| known == character) {
                    let digit = |offset: usize| Char(FRACTIONS.1.as_bytes()[2 * at + offset].into());
                    emit(&[Command("frac"), digit(0), digit(1)]);
                } else if let Some((accent, at)) = combining(character).zip(last_letter) {
                    out.insert(at, (Command(accent), out[at].1));
                } else {
                    emit(&[Char(character)]);
                }
            }
        }

        open_script = scripted.map(|(mark, _)| mark).or(combining(character).and(open_script));
        if out.len() > limit {
            return Err(too_long(limit).at(place));
        }
        start = place.end;
    }
    Ok(out)
}

pub(crate) fn too_long(limit: usize) -> Error {
    Error::limit(format!("the input is longer than the limit of {limit} tokens"))
}
