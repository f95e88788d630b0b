//! The strings of the file format. Each is checked as it is read, so a mistake is reported with its line.
//! They are written in ASCII, which survives any code page.

use serde::{Deserialize, Serialize};
use susygraph_engine::{
    Accent, Coefficient, Declaration, Height, Index, IndexKind, Letter, Limits, Name, Printer, Product, Scope,
    Statement, parse, plain_text,
};

/// `psi`, `A_2`, `tilde Phi`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct NameText(pub Name);

/// `^alpha`, `_dot beta`, `^m_12`.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct IndexText(pub Index);

/// A number in the formula language.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct NumberText(pub Coefficient);

/// A declaration in the formula language.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct DeclarationText(pub Declaration);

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
        let (letter, label) =
            numbered(rest).ok_or_else(|| format!(r#"{text:?} is not a name such as "A", "psi_2" or "tilde Phi""#))?;
        Ok(NameText(Name::new(letter, accent, label)))
    }
}

impl From<NameText> for String {
    fn from(NameText(name): NameText) -> String {
        ACCENTS.iter().find(|(_, accent)| *accent == name.accent).map_or("", |(word, _)| word).to_owned()
            + &spelled(name.letter, name.label)
    }
}

impl TryFrom<String> for IndexText {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let read = || {
            let height = if text.starts_with('^') { Height::Upper } else { Height::Lower };
            let rest = text.strip_prefix(['^', '_'])?;
            let dotted = rest.strip_prefix("dot ");
            let (letter, number) = numbered(dotted.unwrap_or(rest))?;
            let kind = match ("αβγδ".contains(letter.character()), dotted.is_some()) {
                (true, false) => IndexKind::Chiral,
                (true, true) => IndexKind::AntiChiral,
                (false, false) => IndexKind::Vector,
                (false, true) => return None,
            };
            Some(IndexText(Index::new(kind, letter, number, height)))
        };
        read().ok_or_else(|| format!(r#"{text:?} is not an index such as "^alpha", "_dot beta" or "^m_1""#))
    }
}

impl From<IndexText> for String {
    fn from(IndexText(index): IndexText) -> String {
        let dot = if index.kind() == IndexKind::AntiChiral { "dot " } else { "" };
        format!(
            "{}{dot}{}",
            if index.height() == Height::Upper { '^' } else { '_' },
            spelled(index.letter(), index.number())
        )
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

impl TryFrom<String> for DeclarationText {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match statement(&text)? {
            Statement::Declaration(declaration) => Ok(DeclarationText(declaration)),
            Statement::Formula(_) => Err(format!(r#"{text:?} is not a declaration such as "B : real scalar""#)),
        }
    }
}

impl From<DeclarationText> for String {
    fn from(DeclarationText(declaration): DeclarationText) -> String {
        let latex = Printer::new(&Scope::default()).statement(&Statement::Declaration(declaration));
        Some(plain_text(&latex)).filter(|text| text.is_ascii()).unwrap_or(latex)
    }
}
