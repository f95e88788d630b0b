//! Sets the LaTeX that the engine prints, in display style.

use super::font::Glyph;
use super::glyphs::{Glyphs, size};
use crate::words::ACCENTS;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use susygraph_engine::Letter;

/// A label, both as glyphs and as the source that TeX would set it from.
#[derive(Debug, PartialEq)]
pub struct Typeset {
    pub source: String,
    /// A caption is text, and anything else maths.
    pub is_text: bool,
    pub set: Glyphs,
}

/// Labels recur all the time, so each is set once.
pub fn typeset(latex: &str) -> Arc<Typeset> {
    static KNOWN: LazyLock<Mutex<HashMap<String, Arc<Typeset>>>> = LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(label) = known.get(latex) {
        return label.clone();
    }
    if known.len() > 4_000 {
        known.clear();
    }
    let label =
        Arc::new(Typeset { source: latex.into(), is_text: false, set: Setter { rest: latex }.list(Style::default()) });
    known.insert(latex.into(), label.clone());
    label
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Alphabet {
    #[default]
    Italic,
    Upright,
    /// Upright, with its spaces kept.
    Text,
    Calligraphic,
}

#[derive(Clone, Copy, Default)]
struct Style {
    level: u8,
    /// Text style, in which a fraction is small.
    inline: bool,
    alphabet: Alphabet,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Ordinary,
    Binary,
    Relation,
    Open,
    Punctuation,
}

pub const SYMBOLS: [(&str, char); 11] = [
    ("nabla", '∇'),
    ("int", '∫'),
    ("partial", '𝜕'),
    ("Box", '□'),
    ("dagger", '†'),
    ("neq", '≠'),
    ("simeq", '≃'),
    ("cdot", '⋅'),
    ("times", '×'),
    ("cdots", '⋯'),
    ("to", '→'),
];

/// The maths italic letters have their own block of Unicode.
pub(super) fn italic(character: char) -> char {
    let from = |first: char, start: u32| char::from_u32(start + (character as u32 - first as u32)).unwrap_or(character);
    match character {
        'h' => 'ℎ',
        'ε' => '𝜖',
        'ϕ' => '𝜙',
        'A'..='Z' => from('A', 0x1d434),
        'a'..='z' => from('a', 0x1d44e),
        'α'..='ω' => from('α', 0x1d6fc),
        _ => character,
    }
}

fn calligraphic(character: char) -> char {
    let scattered = "BEFHILMR".chars().zip("ℬℰℱℋℐℒℳℛ".chars()).find(|pair| pair.0 == character).map(|pair| pair.1);
    if let Some(letter) = scattered {
        return letter;
    }
    match ('A'..='Z').zip('\u{1d49c}'..).find(|pair| pair.0 == character) {
        Some((_, letter)) => letter,
        // The font has no small script letters.
        None => italic(character),
    }
}

pub(super) fn glyph(character: char) -> Glyph {
    Glyph::of(character).unwrap_or(Glyph(0))
}

struct Setter<'a> {
    rest: &'a str,
}

impl<'a> Setter<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Up to a closing brace or the end.
    fn list(&mut self, mut style: Style) -> Glyphs {
        let (mut line, mut previous) = (Glyphs::default(), None);
        while !self.rest.is_empty() && !self.eat("}") {
            let mu = size(style.level) / 18.0;
            if self.eat(r"\scriptstyle") {
                style.level = 1;
            } else if self.eat(r"\textstyle") {
                style.inline = true;
            } else if let Some((_, width)) = [(r"\,", 3.0), (r"\ ", 6.0), (r"\quad", 18.0), (" ", 0.0)]
                .into_iter()
                .find(|(space, _)| self.eat(space))
            {
                line.width += mu * if style.alphabet == Alphabet::Text { 6.0 } else { width };
            } else {
                let (nucleus, mut class) = self.nucleus(style);
                if class == Class::Binary && previous != Some(Class::Ordinary) || style.alphabet == Alphabet::Text {
                    class = Class::Ordinary;
                }
                let space = match (previous, class) {
                    (None, _) | (Some(Class::Relation), Class::Relation) => 0.0,
                    (Some(Class::Relation), _) | (_, Class::Relation) => 5.0,
                    (Some(Class::Binary), _) | (_, Class::Binary) => 4.0,
                    (Some(Class::Punctuation), _) => 3.0,
                    _ => 0.0,
                };
                line.width += if style.level == 0 { space * mu } else { 0.0 };
                line.append(self.scripts(nucleus, style), matches!(style.alphabet, Alphabet::Upright | Alphabet::Text));
                previous = Some(class);
            }
        }
        line
    }

    fn scripts(&mut self, nucleus: Glyphs, style: Style) -> Glyphs {
        let smaller = Style { level: style.level.saturating_add(1), ..style };
        let (mut above, mut below): (Option<Glyphs>, _) = (None, None);
        loop {
            if self.eat("'") {
                let prime = Glyphs::single(glyph('′'), smaller.level);
                above.get_or_insert_default().append(prime, true);
            } else if self.eat("^") {
                let script = self.argument(smaller);
                above.get_or_insert_default().append(script, true);
            } else if self.eat("_") {
                below = Some(self.argument(smaller));
            } else {
                return nucleus.with_scripts(above, below, style.level);
            }
        }
    }

    fn argument(&mut self, style: Style) -> Glyphs {
        self.rest = self.rest.trim_start();
        self.nucleus(style).0
    }

    fn nucleus(&mut self, style: Style) -> (Glyphs, Class) {
        let mut characters = self.rest.chars();
        let Some(first) = characters.next() else { return (Glyphs::default(), Class::Ordinary) };
        self.rest = characters.as_str();
        let character = match first {
            '{' => return (self.list(style), Class::Ordinary),
            '\\' => match self.command(style) {
                Ok(character) => character,
                Err(built) => return (built, Class::Ordinary),
            },
            '-' if style.alphabet != Alphabet::Text => '−',
            '*' => '∗',
            other => other,
        };

        let class = match character {
            '+' | '−' | '⋅' | '×' => Class::Binary,
            '=' | ':' | '≠' | '≃' | '≄' | '→' => Class::Relation,
            '(' | '[' => Class::Open,
            ',' => Class::Punctuation,
            _ => Class::Ordinary,
        };

        let shaped = match style.alphabet {
            Alphabet::Italic => italic(character),
            Alphabet::Calligraphic => calligraphic(character),
            Alphabet::Upright | Alphabet::Text => character,
        };
        (Glyphs::single(glyph(shaped), style.level), class)
    }

    /// The character that a command stands for, or else what it builds.
    fn command(&mut self, style: Style) -> Result<char, Glyphs> {
        let (name, rest): (&'a str, _) =
            self.rest.split_at(self.rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.rest.len()));
        self.rest = rest;
        let find =
            |table: &[(&str, char)]| table.iter().find(|(known, _)| *known == name).map(|&(_, character)| character);
        if let Some(character) = Letter::spelled(name).map(Letter::character).or(find(&SYMBOLS)) {
            return Ok(character);
        }

        Err(match name {
            "not" if self.eat(r"\simeq") => return Ok('≄'),
            "mathrm" => self.argument(Style { alphabet: Alphabet::Upright, ..style }),
            "text" => self.argument(Style { alphabet: Alphabet::Text, ..style }),
            "mathcal" => self.argument(Style { alphabet: Alphabet::Calligraphic, ..style }),
            "sqrt" if self.eat("[") => {
                let (degree, rest) = self.rest.split_once(']').unwrap_or(("", self.rest));
                self.rest = rest;
                let mut root = Setter { rest: &format!("{{}}^{{{degree}}}") }.list(style);
                root.width -= 0.4 * size(style.level);
                root.append(self.argument(style).root(glyph('√'), style.level), true);
                root
            }
            "overset" => {
                let above = self.argument(Style { level: style.level.saturating_add(1), ..style });
                self.argument(style).with_above(above)
            }
            "sqrt" => self.argument(style).root(glyph('√'), style.level),
            "frac" => {
                let display = style.level == 0 && !style.inline;
                let inner = Style { level: style.level.saturating_add(u8::from(!display)), inline: true, ..style };
                Glyphs::fraction(self.argument(inner), self.argument(inner), style.level, display)
            }
            _ => match find(&ACCENTS) {
                Some(accent) => self.argument(style).accented(glyph(accent), style.level),
                // A function such as \log.
                None => Setter { rest: name }.list(Style { alphabet: Alphabet::Upright, ..style }),
            },
        })
    }
}
