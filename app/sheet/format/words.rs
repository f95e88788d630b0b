//! The strings of the file format. Each is checked as it is read, so a mistake is reported with its line.
//! They are written in ASCII, which survives any code page.

use serde::{Deserialize, Serialize};
use susygraph_engine::{
    Accent, Coefficient, Declaration, Height, Index, Letter, Limits, Name, Printer, Product, Scope, Space, Statement,
    Word, parse, plain_text,
};

/// `psi`, `A_2`, `tilde Phi`, `H_u`, `g'`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct NameText(pub Name);

/// `^alpha`, `_dot beta`, `^m_12`, `_i : flavour index`. With no space named, α to δ are spinor indices and all others
/// vector indices.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct IndexText(pub Index);

/// A number in the formula language.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct NumberText(pub Coefficient);

const ACCENTS: [(&str, Accent); 3] = [("tilde ", Accent::Tilde), ("hat ", Accent::Hat), ("cal ", Accent::Calligraphic)];

fn numbered(text: &str) -> Option<(Letter, Option<u16>)> {
    let (spelling, number) = match text.split_once('_') {
        Some((spelling, digits)) => (spelling, Some(digits.parse().ok()?)),
        None => (text, None),
    };
    Some((Letter::spelled(spelling).or_else(|| Letter::new(spelling.parse().ok()?))?, number))
}

fn spelled(letter: Letter, number: Option<u16>) -> String {
    format!("{}{}", letter.spelling(), number.map(|number| format!("_{number}")).unwrap_or_default())
}

impl TryFrom<String> for NameText {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (rest, accent) = ACCENTS
            .iter()
            .find_map(|&(word, accent)| Some((text.strip_prefix(word)?, accent)))
            .unwrap_or((&text, Accent::None));
        let read = || {
            let unprimed = rest.trim_end_matches('\'');
            let (letter, subscript) = unprimed.split_once('_').unwrap_or((unprimed, ""));
            let word = subscript.trim_start_matches(|c: char| c.is_ascii_digit());
            let digits = &subscript[..subscript.len() - word.len()];

            let label = if digits.is_empty() { None } else { Some(digits.parse().ok()?) };
            let mut name = Name::new(numbered(letter)?.0, accent, label);
            name.word = if word.is_empty() { None } else { Some(Word::new(word)?) };
            name.primes = u8::try_from(rest.len() - unprimed.len()).ok().filter(|&primes| primes < 100)?;
            Some(NameText(name))
        };
        read().ok_or_else(|| format!(r#"{text:?} is not a name such as "A", "psi_2" or "tilde Phi""#))
    }
}

impl From<NameText> for String {
    fn from(NameText(name): NameText) -> String {
        let mut text =
            ACCENTS.iter().find(|(_, accent)| *accent == name.accent).map_or("", |(word, _)| word).to_owned();
        text += &spelled(name.letter, name.label);
        if let Some(word) = name.word {
            text += &format!("{}{word}", if name.label.is_none() { "_" } else { "" });
        }
        text + &"'".repeat(name.primes.into())
    }
}

impl TryFrom<String> for IndexText {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let read = || {
            let height = if text.starts_with('^') { Height::Upper } else { Height::Lower };
            let rest = text.strip_prefix(['^', '_'])?;
            let (rest, kind) = rest.split_once(" : ").map_or((rest, None), |(rest, kind)| (rest, Some(kind)));
            let dotted = rest.strip_prefix("dot ");
            let (letter, number) = numbered(dotted.unwrap_or(rest))?;

            let mut scope = Scope::default();
            if let Some(kind) = kind {
                scope
                    .admit(&statement(&format!("{letter} : {kind}")).ok().filter(|_| kind.contains(" index"))?)
                    .ok()?;
            }
            let space = match (scope.space_of(letter), dotted) {
                (Space::Chiral, Some(_)) => Space::AntiChiral,
                (space, None) => space,
                (_, Some(_)) => return None,
            };
            Some(IndexText(Index::named(space, letter, number, height)))
        };
        read().ok_or_else(|| format!(r#"{text:?} is not an index such as "^alpha", "_dot beta" or "^m_1""#))
    }
}

impl From<IndexText> for String {
    fn from(IndexText(index): IndexText) -> String {
        let dot = if index.space() == Space::AntiChiral { "dot " } else { "" };
        let height = if index.height() == Height::Upper { '^' } else { '_' };
        let text = format!("{height}{dot}{}", spelled(index.letter(), index.number()));

        let undotted = if index.is_spinor() { Space::Chiral } else { index.space() };
        if Scope::default().space_of(index.letter()) == undotted { text } else { format!("{text} : {undotted}") }
    }
}

fn statement(text: &str) -> Result<Statement, String> {
    let mut statements =
        parse(text, &Scope::default(), &Limits::default()).map_err(|error| format!("in {text:?}, {}", error.cause))?;
    statements.pop().filter(|_| statements.is_empty()).ok_or_else(|| format!("{text:?} is not one statement"))
}

impl TryFrom<String> for NumberText {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match statement(&text)? {
            Statement::Formula(formula)
                if formula.relations.is_empty() && formula.first.terms.iter().all(|term| term.items.is_empty()) =>
            {
                Ok(NumberText(formula.first.terms.iter().fold(Coefficient::ZERO, |sum, term| &sum + &term.coefficient)))
            }
            _ => Err(format!(r#"{text:?} is not a number such as "-1/2" or "i/sqrt(2)""#)),
        }
    }
}

impl From<NumberText> for String {
    fn from(NumberText(number): NumberText) -> String {
        let text = plain_text(&Printer::new(&Scope::default()).term(&Product::new(number, Vec::new()), true));
        text.replace("i√", "i √").replace("√2", "sqrt(2)")
    }
}

pub fn declaration_text(declaration: &Declaration, scope: &Scope) -> String {
    let latex = Printer::new(scope).statement(&Statement::Declaration(declaration.clone()));
    let text = plain_text(&latex);
    if text.is_ascii() && !declaration.is_convention() { text } else { latex }
}
