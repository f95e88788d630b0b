//! The letters of a formula with their scripts, found before anything is known of what they mean.

use crate::error::Place;
use crate::syntax::{Bracket, Token};
use crate::term::{Accent, Letter, Name};
use std::ops::Range;

type Tokens = [(Token, Place)];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Head {
    Symbol(Name),
    /// ∂ or ∇
    Derivative,
    /// The end of a bracket.
    Bracket,
}

/// A letter in a script.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub letter: char,
    pub is_dotted: bool,
    pub is_upper: bool,
    /// Its position among the tokens.
    pub at: usize,
}

#[derive(Clone)]
pub(super) struct Use {
    pub head: Head,
    pub is_conjugate: bool,
    /// With its accents and scripts.
    pub range: Range<usize>,
    /// The position of its letter.
    pub at: usize,
    pub marks: Vec<Mark>,
    /// The digit in its superscript.
    pub power: Option<u8>,
    /// What is in the round or square bracket that follows it.
    pub arguments: Option<Range<usize>>,
}

impl Use {
    pub fn name(&self) -> Option<Name> {
        if let Head::Symbol(name) = self.head { Some(name) } else { None }
    }

    /// Whether it has one of these letters, with any accent and label.
    pub fn is(&self, letters: &str) -> bool {
        self.name().is_some_and(|name| letters.contains(name.letter.character()))
    }

    pub fn has_accent(&self, accent: Accent) -> bool {
        self.name().is_some_and(|name| name.accent == accent)
    }

    /// Whether it is followed by `(x)`, `(y, \theta)` or the like.
    pub fn has_point(&self, tokens: &Tokens) -> bool {
        self.arguments.as_ref().is_some_and(|inside| {
            tokens[inside.start - 1].0 == Token::Open(Bracket::Round)
                && [Token::of('x'), Token::of('y')].contains(&tokens[inside.start].0)
        })
    }

    /// Whether it stands in the point of one of the `others`, as the x of A(x) does.
    pub fn is_in_point(&self, others: &[Use], tokens: &Tokens) -> bool {
        let encloses = |other: &Use| other.arguments.as_ref().is_some_and(|inside| inside.contains(&self.at));
        others.iter().any(|other| other.has_point(tokens) && encloses(other))
    }

    /// The position of the relation, if this is all that stands before it, but for a point.
    pub fn relation_after(&self, tokens: &Tokens) -> Option<usize> {
        let end = if self.has_point(tokens) { self.arguments.as_ref()?.end + 1 } else { self.range.end };
        let is_left_side = self.range.start == 0 && !self.is_conjugate && tokens.get(end)?.0.relates();
        if is_left_side { Some(end) } else { None }
    }
}

/// The one letter that is the left side, and the position of the relation.
pub(super) fn left_side(tokens: &Tokens) -> Option<(Use, usize)> {
    let left = uses(tokens).into_iter().next().filter(|left| left.power.is_none())?;
    let sign = left.relation_after(tokens)?;
    Some((left, sign))
}

/// The position after the bracket that opens here, or after the one token that is here.
pub(super) fn end_of_group(tokens: &Tokens, start: usize) -> usize {
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += tokens[at].0.nesting();
        depth <= 0 && !matches!(tokens[at].0, Token::Dot | Token::Bar)
    };
    (start..tokens.len()).find(closes).map_or(tokens.len(), |last| last + 1)
}

/// The position of the sign, the relation or the closing bracket that ends the term which goes on here.
pub(super) fn end_of_term(tokens: &Tokens, start: usize) -> usize {
    let mut depth = 0;
    let ends = |&at: &usize| {
        let token = tokens[at].0;
        depth += token.nesting();
        depth < 0 || depth == 0 && (token.relates() || matches!(token, Token::Plus | Token::Minus | Token::Comma))
    };
    (start..tokens.len()).find(ends).unwrap_or(tokens.len())
}

pub(super) fn uses(tokens: &Tokens) -> Vec<Use> {
    let (mut uses, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let found = symbol(tokens, at);
        at = found.as_ref().map_or(at + 1, |own| own.range.end);
        uses.extend(found.filter(|own| own.head != Head::Bracket || !own.marks.is_empty()));
    }
    uses
}

fn symbol(tokens: &Tokens, start: usize) -> Option<Use> {
    let token = |at: usize| tokens.get(at).map(|&(token, _)| token);
    let (mut at, mut accent, mut is_conjugate) = (start, Accent::None, false);
    let head = loop {
        match token(at)? {
            Token::Bar => is_conjugate = true,
            Token::Accent(own) => accent = own,
            Token::Letter(letter) => break Head::Symbol(Name::new(letter, accent, None)),
            Token::Partial | Token::Nabla => break Head::Derivative,
            Token::Close(_) | Token::Pipe if at == start => break Head::Bracket,
            _ => return None,
        }
        at += 1;
    };

    let mut found =
        Use { head, is_conjugate, range: start..at + 1, at, marks: Vec::new(), power: None, arguments: None };
    // What follows an e is its exponent.
    while !(found.is("e") && token(found.range.end) == Some(Token::Up)) {
        let end = found.range.end;
        match token(end) {
            Some(Token::Prime) => found.script(tokens, end..end + 1, true),
            Some(mark @ (Token::Up | Token::Down)) => {
                found.script(tokens, end + 1..end_of_group(tokens, end + 1), mark == Token::Up)
            }
            _ => break,
        }
    }
    if let Some(Token::Open(Bracket::Round | Bracket::Square)) = token(found.range.end) {
        let inside = found.range.end + 1..end_of_group(tokens, found.range.end) - 1;
        found.arguments = Some(inside).filter(|inside| !inside.is_empty());
    }
    Some(found)
}

impl Use {
    fn script(&mut self, tokens: &Tokens, script: Range<usize>, is_upper: bool) {
        self.range.end = script.end.max(self.range.end + 1).min(tokens.len());
        for at in script {
            let before = tokens[at - 1].0;
            match (tokens[at].0, &mut self.head) {
                (Token::Letter(letter), _) => {
                    self.marks.push(Mark { letter: letter.character(), is_dotted: before == Token::Dot, is_upper, at });
                }
                (Token::Dagger | Token::Star, _) => self.is_conjugate = true,
                (Token::Digit(digit), _) if is_upper => self.power = Some(digit),
                (Token::Prime, Head::Symbol(name)) => name.primes = name.primes.saturating_add(1),
                (Token::Word(word), Head::Symbol(name)) => name.word = Some(word),
                (Token::Digit(digit), Head::Symbol(name)) if self.marks.iter().all(|mark| mark.is_upper) => {
                    name.label = Some(name.label.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
                }
                _ => {}
            }
        }
    }
}

pub(super) fn is_greek(letter: char) -> bool {
    Letter::of(letter).is_greek()
}
