//! What things are called.

use super::letter::write_subscript;
use super::{Letter, Size, Tag};
use std::fmt;

/// A mark on a letter, or its style. A bar is no accent: it conjugates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Accent {
    /// The letter alone.
    #[default]
    None,
    /// `\tilde`
    Tilde,
    /// `\hat`
    Hat,
    /// `\mathcal`
    Calligraphic,
}

/// A label of 1 to 15 Latin letters or signs: the u of `H_u`, the kin of `\mathcal{L}_{\rm kin}`, the + of `\Phi_+`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word([u8; Word::LONGEST]);

impl Word {
    pub(crate) const LONGEST: usize = 15;

    /// `None` unless the text is 1 to 15 Latin letters or signs.
    pub fn new(text: &str) -> Option<Word> {
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_alphabetic() || b"+-".contains(&byte)) {
            return None;
        }
        let mut padded = [0; Self::LONGEST];
        padded.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(Word(padded))
    }

    /// Up to its first sign.
    pub(crate) fn letters(self) -> impl Iterator<Item = Letter> {
        self.0.into_iter().map_while(|byte| Letter::new(byte.into()))
    }

    /// A letter that is not upright is a label only where its name is declared, so letters are written upright.
    pub(crate) fn latex(self) -> String {
        let mut latex = String::new();
        for run in self.to_string().split_inclusive(['+', '-']) {
            let letters = run.trim_end_matches(['+', '-']);
            if !letters.is_empty() {
                latex += &format!(r"\mathrm{{{letters}}}");
            }
            latex += &run[letters.len()..];
        }
        latex
    }
}

/// Its letters.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.into_iter().take_while(|&byte| byte != 0).map(char::from).collect::<String>())
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What a field, constant, superfield or definition is called: `A`, `\psi_2`, `\tilde\Phi`, `H_u`, `g'`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Name {
    /// The letter.
    pub letter: Letter,
    /// Its accent.
    pub accent: Accent,
    /// The digits in the subscript.
    pub label: Option<u16>,
    /// The letters in the subscript, after any digits.
    pub word: Option<Word>,
    /// How many primes it has.
    pub primes: u8,
}

impl Name {
    /// With no word and no prime.
    pub const fn new(letter: Letter, accent: Accent, label: Option<u16>) -> Self {
        Name { letter, accent, label, word: None, primes: 0 }
    }

    pub(crate) const fn of(character: char) -> Self {
        Self::new(Letter::of(character), Accent::None, None)
    }

    /// The letter alone.
    pub(crate) fn bare(self) -> Name {
        Name::new(self.letter, Accent::None, None)
    }

    /// The constant that a symbolic size stands for.
    pub(crate) fn of_size(size: Size) -> Option<Name> {
        let Size::Symbol(letter, tag) = size else { return None };
        let mut name = Name::new(letter, Accent::None, None);
        match tag {
            None => {}
            Some(Tag::Digit(digit)) => name.label = Some(digit.into()),
            Some(Tag::Letter(letter)) => name.word = Word::new(letter.spelling()),
        }
        Some(name)
    }

    pub(crate) fn has_subscript(self) -> bool {
        self.label.is_some() || self.word.is_some()
    }

    /// The letter with its accent, in LaTeX.
    pub(crate) fn write_base(self, out: &mut String) {
        let command = match self.accent {
            Accent::None => return self.letter.write(out),
            Accent::Tilde => r"\tilde{",
            Accent::Hat => r"\hat{",
            Accent::Calligraphic => r"\mathcal{",
        };
        out.push_str(command);
        self.letter.write(out);
        out.push('}');
    }

    /// What stands in the subscript, without braces around it.
    pub(crate) fn subscript(self) -> String {
        let digits = self.label.map(|label| label.to_string()).unwrap_or_default();
        match self.word {
            None => digits,
            Some(word) => digits + &word.latex(),
        }
    }

    /// The subscript with its underscore, if there is one.
    pub(crate) fn write_subscript(self, out: &mut String) {
        if self.word.is_none() {
            write_subscript(out, self.label);
        } else {
            out.push_str(&format!("_{{{}}}", self.subscript()));
        }
    }
}

/// As LaTeX.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_base(&mut text);
        text.push_str(&"'".repeat(self.primes.into()));
        self.write_subscript(&mut text);
        f.write_str(&text)
    }
}
