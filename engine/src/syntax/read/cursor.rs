//! The parser's position in one statement.

use crate::error::{Error, Place, Result, Warning};
use crate::formula::{Choice, Scope};
use crate::reduce::Limits;
use crate::syntax::tex::{Bracket, Token, too_long};
use crate::term::{Height, Index, Letter, Space};
use std::collections::BTreeMap;

pub(super) const OPEN: Token = Token::Open(Bracket::Group);
pub(super) const CLOSE: Token = Token::Close(Bracket::Group);

/// What a script has met, once a bracket is open in one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Opens(Bracket, Height),
    Closes(Bracket, Height),
    /// Two of these enclose indices that take no part.
    Bar,
    Index(Index),
}

pub(crate) struct Parser<'a> {
    pub(super) tokens: &'a [(Token, Place)],
    pub(super) at: usize,
    text: &'a str,
    pub(super) scope: &'a Scope,
    pub(super) limits: &'a Limits,
    pub(super) depth: usize,
    /// Indices that the formula leaves unwritten get numbers, and names once the statement is read.
    unwritten: usize,
    /// How many items operators and powers have copied.
    copied: usize,
    /// The brackets round indices and what stands in them, by their position among the tokens.
    pub(super) marks: BTreeMap<usize, Mark>,
    pub(super) in_theta_integral: bool,
    pub(super) in_modulus: bool,
    /// Before the colon of a superfield's declaration, where a name may have a Lorentz index.
    pub(super) in_superfield_name: bool,
    /// Whether a spinor chain is open before the factor that is being read.
    pub(super) in_chain: bool,
    /// Inside the rule of a substitution, where a field may be written without any of its indices.
    pub(super) in_rule: bool,
    /// In a `convention :` line that is tried as a normalisation, where D² can only be the operator.
    pub(super) in_normalisation: bool,
    /// The indices that all who leave them out share, as the two ∂'s of `\partial A\,\partial F` do.
    shared: Vec<Index>,
    /// The indices of the Σ's around what is being read.
    pub(super) bound: Vec<Letter>,
    pub(super) warnings: Vec<Warning>,
    /// Where a function is written without its arguments.
    pub(super) bare_functions: Vec<Place>,
    /// The normalisations of the squares that were read.
    pub(super) squares: Vec<Choice>,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [(Token, Place)], text: &'a str, scope: &'a Scope, limits: &'a Limits) -> Self {
        Parser {
            tokens,
            at: 0,
            text,
            scope,
            limits,
            depth: 0,
            unwritten: 0,
            copied: 0,
            marks: BTreeMap::new(),
            in_theta_integral: false,
            in_modulus: false,
            in_superfield_name: false,
            in_chain: false,
            in_rule: false,
            in_normalisation: false,
            shared: Vec::new(),
            bound: Vec::new(),
            warnings: Vec::new(),
            bare_functions: Vec::new(),
            squares: Vec::new(),
        }
    }

    /// A parser at the same token, with other names or conventions.
    pub(super) fn in_scope<'b>(&'b self, scope: &'b Scope) -> Parser<'b> {
        Parser { at: self.at, ..Parser::new(self.tokens, self.text, scope, self.limits) }
    }

    pub(super) fn rest(&self) -> impl Iterator<Item = Token> + Clone + use<'a> {
        self.tokens[self.at..].iter().map(|&(token, _)| token)
    }

    pub(super) fn peek(&self) -> Option<Token> {
        self.rest().next()
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        self.eat_all(&[token])
    }

    pub(super) fn eat_all(&mut self, tokens: &[Token]) -> bool {
        let found = self.rest().take(tokens.len()).eq(tokens.iter().copied());
        if found {
            self.at += tokens.len();
        }
        found
    }

    /// Takes these Latin letters, if they come next.
    pub(super) fn word(&mut self, word: &str) -> bool {
        self.eat_all(&word.chars().map(Token::of).collect::<Vec<_>>())
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { at: self.at, warnings: self.warnings.len() }
    }

    /// Forgets what was read since.
    pub(super) fn go_back(&mut self, to: Checkpoint) {
        self.at = to.at;
        self.warnings.truncate(to.warnings);
        self.marks.retain(|&position, _| position < to.at);
    }

    /// Of all that was read since `start`.
    pub(super) fn warn(&mut self, start: Place, cause: impl Into<String>, hint: impl Into<String>) {
        self.warnings.push(Warning::new(self.since(start), cause, hint));
    }

    /// The next token as it is typed.
    pub(super) fn next_text(&self) -> &'a str {
        self.text.get(self.here().start..self.here().end).unwrap_or("")
    }

    /// The text between the last token and the next.
    pub(super) fn gap(&self) -> &'a str {
        let (start, end) = (self.previous().end, self.here().start);
        let is_in_one_macro = end < start;
        if is_in_one_macro { "" } else { self.text.get(start..end).unwrap_or("") }
    }

    /// What `read` finds. If that is nothing, no token is taken.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.checkpoint();
        let found = read(self);
        if found.is_none() {
            self.go_back(start);
        }
        found
    }

    /// Whether `read` succeeds. If it does not, no token is taken.
    pub(super) fn takes(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        self.attempt(|parser| if read(parser) { Some(()) } else { None }).is_some()
    }

    /// Takes a word and the colon after it, if they come next.
    pub(super) fn keyword(&mut self, word: &str) -> bool {
        self.takes(|parser| parser.word(word) && parser.eat(Token::Colon))
    }

    /// What `read` finds, without taking any token.
    pub(super) fn look<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.checkpoint();
        let found = read(self);
        self.go_back(start);
        found
    }

    /// How many tokens the next bracket has, with its two ends; 1 if the next token opens none.
    pub(super) fn bracket_length(&self) -> usize {
        let mut depth = 0;
        let last = self.rest().position(|token| {
            depth += token.nesting();
            depth <= 0
        });
        last.map_or(self.tokens.len() - self.at, |last| last + 1)
    }

    fn place_at(&self, position: usize) -> Place {
        self.tokens[position.min(self.tokens.len() - 1)].1
    }

    /// The place of the next token, or of the last if none is left.
    pub(super) fn here(&self) -> Place {
        self.place_at(self.at)
    }

    pub(super) fn previous(&self) -> Place {
        self.place_at(self.at.saturating_sub(1))
    }

    pub(super) fn since(&self, start: Place) -> Place {
        start.to(self.previous())
    }

    /// Whether the next token follows the last with no space between.
    pub(super) fn touches(&self) -> bool {
        self.peek().is_some() && (self.previous().end == self.here().start || self.previous() == self.here())
    }

    /// An error for all that was read since `start`.
    pub(super) fn refuse<T>(&self, start: Place, cause: impl Into<String>, hint: impl Into<String>) -> Result<T> {
        Err(Error::input(self.since(start), cause, hint))
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        let place = self.here();
        let cause = match self.peek() {
            None => "the formula ends too early".into(),
            Some(Token::Close(_)) if self.depth == 0 => "this bracket was never opened".into(),
            Some(Token::Arrow) => {
                return Error::input(
                    place,
                    "an arrow is no relation",
                    r"it stands only in a substitution: X|_{F \to 0}",
                );
            }
            Some(_) => format!("{} is not expected here", &self.text[place.start..place.end]),
        };
        Error::input(place, cause, format!("expected {wanted}"))
    }

    pub(super) fn close(&mut self, bracket: Bracket, opened: Place) -> Result<()> {
        let [_, wanted] = bracket.latex();
        match self.peek() {
            _ if self.eat(Token::Close(bracket)) => Ok(()),
            None => Err(Error::input(opened, "this bracket is never closed", format!("add the missing {wanted}"))),
            Some(Token::Comma) => {
                let hint = r"a commutator is [X, Y] or \{X, Y\}, and only a declared function takes arguments";
                Err(Error::input(self.here(), "a comma has no meaning inside this bracket", hint))
            }
            Some(_) => Err(self.unexpected(wanted)),
        }
    }

    pub(super) fn too_deep(&self) -> Error {
        Error::limit(format!("brackets are nested more than {} deep", self.limits.nesting)).at(self.here())
    }

    /// Runs `read` one level deeper.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= self.limits.nesting {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A new index, as the left end of a contraction.
    pub(super) fn unwritten(&mut self, space: Space) -> Index {
        self.unwritten += 1;
        let index = Index::summed(space, self.unwritten);
        if space.is_internal() { index.at(space.usual_height()) } else { index.leading() }
    }

    /// The unwritten index of this space that has this number among the shared ones.
    pub(super) fn shared(&mut self, space: Space, number: usize) -> Index {
        loop {
            if let Some(&index) = self.shared.iter().filter(|index| index.space() == space).nth(number) {
                return index;
            }
            let index = self.unwritten(space);
            self.shared.push(index);
        }
    }

    /// Counts copied items against the size of the input.
    pub(super) fn charge(&mut self, items: usize) -> Result<()> {
        /// About how many tokens an item takes to write.
        const TOKENS_PER_ITEM: usize = 8;
        self.copied = self.copied.saturating_add(items.saturating_mul(TOKENS_PER_ITEM));
        if self.copied > self.limits.tokens { Err(too_long(self.limits.tokens).at(self.previous())) } else { Ok(()) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub at: usize,
    warnings: usize,
}
