//! A text as a list of statements, each of which can be read by itself.

use super::read::Parser;
use super::tex::{self, Omitted, Part, Text, Token, Tokens};
use crate::error::{Error, Place, Result};
use crate::formula::{Listed, Relation, Scope, Statement};
use crate::reduce::Limits;
use crate::term::Index;
use std::sync::Arc;

/// Reads statements, with the names of `scope` and of the statements before each. Places are byte ranges of `text`.
///
/// What it returns is well formed, but may still have [faults](Scope::faults), such as free indices that differ.
pub fn parse(text: &str, scope: &Scope, limits: &Limits) -> Result<Vec<Statement>> {
    let mut scope = scope.clone();
    let mut statements = Vec::new();
    for passage in Document::new(text, limits)?.passages {
        let statement = passage.parse(&scope, limits)?;
        scope.admit(&statement)?;
        statements.push(statement);
    }
    Ok(statements)
}

pub(crate) fn parse_fields(text: &str, scope: &Scope, limits: &Limits) -> Result<Vec<Listed>> {
    let lists =
        Document::new(text, limits)?.passages.into_iter().map(|passage| passage.parser(scope, limits)?.listed_fields());
    Ok(lists.collect::<Result<Vec<_>>>()?.concat())
}

pub(crate) fn parse_indices(text: &str, scope: &Scope, limits: &Limits) -> Result<Vec<Index>> {
    let lists = Document::new(text, limits)?
        .passages
        .into_iter()
        .map(|passage| passage.parser(scope, limits)?.listed_indices());
    Ok(lists.collect::<Result<Vec<_>>>()?.concat())
}

/// A file of statements or a LaTeX document, with its macros expanded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// Its statements. Those of a LaTeX document are its displays and its `% susygraph:` comments.
    pub passages: Vec<Passage>,
    /// The relations of a LaTeX document that stand in its text, or in an environment that is not known.
    pub skipped: Vec<Place>,
    /// Whether it is a LaTeX document, rather than a file of statements.
    pub has_prose: bool,
    /// The files that it read, whose texts follow its own in [`Self::text`].
    #[doc(hidden)]
    pub parts: Vec<Part>,
    #[doc(hidden)]
    pub omitted: Vec<Omitted>,
    source: Arc<Source>,
}

/// One statement that is not read yet.
#[derive(Clone, Debug)]
pub struct Passage {
    pub(crate) tokens: Tokens,
    label: Option<String>,
    source: Arc<Source>,
}

#[derive(Debug)]
struct Source {
    text: String,
    faults: Vec<Error>,
}

impl Document {
    /// Fails only at a limit. What cannot be understood spoils no more than its own passage.
    pub fn new(text: &str, limits: &Limits) -> Result<Self> {
        Self::with_macros_of("", text, limits)
    }

    /// The same for a text that uses the macros which `preamble` defines.
    pub fn with_macros_of(preamble: &str, text: &str, limits: &Limits) -> Result<Self> {
        Self::with_files(vec![(preamble, &mut ())], (text, &mut ()), limits)
    }

    /// The same for texts that read files.
    #[doc(hidden)]
    pub fn with_files(preambles: Vec<Text>, text: Text, limits: &Limits) -> Result<Self> {
        let tex::Cut { statements, faults, skipped, has_prose, text, parts, omitted } =
            tex::cut(preambles, text, limits.tokens)?;
        let source = Arc::new(Source { text, faults });
        let passages = statements.into_iter().map(|(tokens, label)| Passage { tokens, label, source: source.clone() });
        Ok(Document { passages: passages.collect(), skipped, has_prose, parts, omitted, source })
    }

    /// That in which its places are.
    #[doc(hidden)]
    pub fn text(&self) -> &str {
        &self.source.text
    }
}

impl Passage {
    /// With the names of `scope`.
    pub fn parse(&self, scope: &Scope, limits: &Limits) -> Result<Statement> {
        self.parser(scope, limits)?.statement()
    }

    fn parser<'a>(&'a self, scope: &'a Scope, limits: &'a Limits) -> Result<Parser<'a>> {
        for &(token, _) in &self.tokens {
            if let Token::Fault(number) = token {
                return Err(self.source.faults[number].clone());
            }
        }
        Ok(Parser::new(&self.tokens, &self.source.text, scope, limits))
    }

    /// Where it stands in the text.
    pub fn place(&self) -> Place {
        self.tokens.iter().fold(self.tokens[0].1, |place, &(_, own)| place.to(own))
    }

    /// The `\label` of its equation.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Whether it has a colon.
    pub fn is_declaration(&self) -> bool {
        self.tokens.iter().any(|&(token, _)| token == Token::Colon)
    }

    /// Where among its tokens the signs of its relations are.
    fn signs(&self) -> Vec<usize> {
        let mut depth = 0;
        let mut signs = Vec::new();
        for (at, &(token, _)) in self.tokens.iter().enumerate() {
            depth += token.nesting();
            if token.relates() && depth == 0 {
                signs.push(at);
            }
        }
        signs
    }

    /// Each two neighbouring sides as a passage, with the place of the sign between them.
    pub fn relations(&self) -> Vec<(Place, Passage)> {
        let signs = self.signs();

        let pair = |number: usize| {
            let start = if number == 0 { 0 } else { signs[number - 1] + 1 };
            let end = signs.get(number + 1).copied().unwrap_or(self.tokens.len());
            let passage = Passage {
                tokens: self.tokens[start..end].to_vec(),
                label: self.label.clone(),
                source: self.source.clone(),
            };
            (self.tokens[signs[number]].1, passage)
        };
        (0..signs.len()).map(pair).collect()
    }

    /// The same with `=` for its `:=`, if it has one.
    pub fn as_equation(&self) -> Option<Passage> {
        let mut equation = self.clone();
        equation.tokens.iter_mut().find(|(token, _)| *token == Token::Define)?.0 = Token::Relation(Relation::Equal);
        Some(equation)
    }

    /// For a chain that ends in `= 0`: each other side set equal to zero, with the place of the sign after it.
    pub fn each_side_zero(&self) -> Option<Vec<(Place, Passage)>> {
        let pairs = self.relations();
        let ending = &self.tokens[self.tokens.len().checked_sub(2)?..];
        let spelled: Vec<_> = ending.iter().map(|(token, _)| token.latex()).collect();
        if pairs.len() < 2 || spelled != [Some("=".into()), Some("0".into())] {
            return None;
        }

        let mut sides = Vec::new();
        for (sign, mut pair) in pairs {
            let at = *pair.signs().first()?;
            if pair.tokens[at].0 != ending[0].0 {
                return None;
            }
            pair.tokens.splice(at + 1.., [(ending[1].0, sign)]);
            sides.push((sign, pair));
        }
        Some(sides)
    }

    /// Why this token could not be understood, if it could not.
    pub(crate) fn fault(&self, token: Token) -> Option<&Error> {
        if let Token::Fault(number) = token { Some(&self.source.faults[number]) } else { None }
    }

    /// On one line, with its macros expanded.
    pub fn latex(&self) -> String {
        let mut out = String::new();
        let mut before: Option<Place> = None;
        for &(token, place) in &self.tokens {
            let text = token.latex().unwrap_or_else(|| self.source.text[place.start..place.end].into());
            let follows_command = out.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
            let is_spaced = before.is_some_and(|before| {
                self.source.text.get(before.end..place.start).is_some_and(|gap| gap.contains(char::is_whitespace))
            });
            if is_spaced || follows_command && text.starts_with(|c: char| c.is_ascii_alphabetic()) {
                out.push(' ');
            }
            out.push_str(&text);
            before = Some(place);
        }
        out
    }
}
