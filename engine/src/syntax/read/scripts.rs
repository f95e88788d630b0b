//! Subscripts and superscripts: labels, indices, powers, conjugation and components.

use super::cursor::{CLOSE, Mark, OPEN, Parser};
use crate::error::{Error, Result};
use crate::formula::Wrap;
use crate::reduce::HIGHEST_POWER;
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Accent, Height, Index, Letter, Name, Space, Word};
use num_rational::Rational64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Script {
    Label(u16),
    Word(Word),
    Prime,
    Index(Index),
    /// The j̄ of K_{i j̄}.
    Barred(Index),
    /// What a function is differentiated by, where that cannot be taken for an index; and whether it is barred.
    Argument(Name, bool),
    Power(Rational64),
    Conjugate(Sign),
    Component(Taken),
}

/// How a conjugate is marked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sign {
    /// Entry by entry.
    Star,
    /// Rows become columns too.
    Dagger,
    /// A star for flavour, and a dagger for a group.
    Bar,
}

/// A component, as its subscript names it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Taken {
    pub wrap: Wrap,
    /// How many of θθ and θ̄θ̄ are written out, rather than as squares.
    pub pairs: u8,
}

/// The T of `Y^T` is read as an index, until what it stands on is known.
pub(super) fn is_transposition(index: Index) -> bool {
    index.is_vector()
        && index.height() == Height::Upper
        && index.letter() == Letter::of('T')
        && index.number().is_none()
}

impl Script {
    pub fn index(&self) -> Option<Index> {
        match *self {
            Script::Index(index) => Some(index),
            Script::Barred(index) if index.is_internal() => Some(index),
            _ => None,
        }
    }
}

impl Parser<'_> {
    /// All scripts that follow. A bracket takes components, and `complex` says that a star could mean a conjugate.
    pub(super) fn scripts(&mut self, on_bracket: bool, complex: bool) -> Result<Vec<Script>> {
        let mut scripts = Vec::new();
        loop {
            let follows_power = matches!(scripts.last(), Some(Script::Power(_))) && self.touches();
            if self.eat(Token::Up) {
                self.script(Height::Upper, &mut scripts)?;
                if follows_power && matches!(scripts.last(), Some(Script::Power(_))) {
                    let hint = "put a bracket round the base: (A^2)^3";
                    return Err(Error::input(self.previous(), "a power of a power could mean two things", hint));
                }
            } else if self.eat(Token::Down) {
                match if on_bracket { self.component() } else { None } {
                    Some(component) => scripts.push(Script::Component(component)),
                    None => self.script(Height::Lower, &mut scripts)?,
                }
            } else if self.eat(Token::Prime) {
                scripts.push(Script::Prime);
            } else if self.eat(Token::Dagger) {
                scripts.push(Script::Conjugate(Sign::Dagger));
            } else if complex && self.trailing_star()? {
                scripts.push(Script::Conjugate(Sign::Star));
            } else {
                return Ok(scripts);
            }
        }
    }

    /// `A* B` conjugates and `A * B` multiplies; `A*B` could be either.
    fn trailing_star(&mut self) -> Result<bool> {
        if self.peek() != Some(Token::Star) || !self.touches() {
            return Ok(false);
        }
        self.at += 1;
        if self.touches() && self.peek().is_some_and(Token::starts_factor) {
            let hint = r"write ^* for the conjugate; a product needs no sign";
            return Err(Error::input(self.previous(), "this * could mean a conjugate or a product", hint));
        }
        Ok(true)
    }

    fn script(&mut self, height: Height, scripts: &mut Vec<Script>) -> Result<()> {
        if let Some(Token::Digit(digit)) = self.peek() {
            self.at += 1;
            if matches!(self.peek(), Some(Token::Digit(_))) && self.touches() {
                let (cause, hint) =
                    ("only the first of these digits is in the script", "put braces around it, as in _{12} or ^{12}");
                return Err(Error::input(self.previous().to(self.here()), cause, hint));
            }
            scripts.push(if height == Height::Upper {
                Script::Power(i64::from(digit).into())
            } else {
                Script::Label(digit.into())
            });
            return Ok(());
        }

        let opened = self.here();
        if !self.eat(OPEN) {
            scripts.push(self.mark(height, false)?);
            return Ok(());
        }

        self.braced_scripts(height, opened, scripts)
    }

    /// After the brace that was `opened`.
    fn braced_scripts(&mut self, height: Height, opened: crate::Place, scripts: &mut Vec<Script>) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            let Some(token) = self.peek() else { return self.close(Bracket::Group, opened) };
            match token {
                Token::Digit(_) if height == Height::Lower => {
                    scripts.push(Script::Label(self.label()?));
                    self.eat(Token::Comma);
                    continue;
                }
                Token::Digit(_) | Token::Minus | Token::Frac if height == Height::Upper => {
                    scripts.push(Script::Power(self.exponent()?));
                    if matches!(self.peek(), Some(Token::Letter(_))) && self.touches() {
                        let hint = "a power is a number; for the square of something with an index, write (v^m)^2";
                        return Err(Error::input(
                            self.here(),
                            "this letter could be part of the power, or an index",
                            hint,
                        ));
                    }
                    continue;
                }
                OPEN | CLOSE => depth += token.nesting(),
                Token::Open(bracket @ (Bracket::Round | Bracket::Square)) => {
                    _ = self.marks.insert(self.at, Mark::Opens(bracket, height))
                }
                Token::Close(bracket @ (Bracket::Round | Bracket::Square)) => {
                    _ = self.marks.insert(self.at, Mark::Closes(bracket, height))
                }
                Token::Pipe if !self.marks.is_empty() => _ = self.marks.insert(self.at, Mark::Bar),
                Token::Comma if matches!(scripts.last(), Some(Script::Word(_))) => {}
                // The comma of δ_{ξ,ξ̄}.
                Token::Comma if self.rest().nth(1) == Some(Token::Bar) && self.follows_parameter(scripts) => {}
                _ => {
                    scripts.push(self.mark(height, true)?);
                    continue;
                }
            }
            self.at += 1;
        }
        Ok(())
    }

    /// `2`, `-1`, `3/2` or `-\frac12`.
    fn exponent(&mut self) -> Result<Rational64> {
        let start = self.here();
        let sign = if self.eat(Token::Minus) { -1 } else { 1 };
        let is_fraction = self.eat(Token::Frac);
        let part = |parser: &mut Self| {
            let digits = match parser.peek() {
                _ if !is_fraction => Some(parser.digits()),
                Some(Token::Digit(digit)) => {
                    parser.at += 1;
                    Some(digit.to_string())
                }
                _ if parser.eat(OPEN) => Some(parser.digits()).filter(|_| parser.eat(CLOSE)),
                _ => None,
            };
            match digits.filter(|digits| !digits.is_empty() && parser.peek() != Some(Token::Point)) {
                Some(digits) => digits
                    .parse::<i64>()
                    .ok()
                    .filter(|&n| n <= HIGHEST_POWER.into())
                    .ok_or_else(|| Error::huge().at(parser.since(start))),
                None => {
                    Err(Error::input(start, "a power must be a whole number or a fraction", "write ^{-1} or ^{3/2}"))
                }
            }
        };

        let numerator = part(self)?;
        let denominator = if is_fraction || self.eat(Token::Slash) { part(self)? } else { 1 };
        if denominator == 0 {
            return self.refuse(start, "division by zero", "check the denominator");
        }
        Ok(Rational64::new(sign * numerator, denominator))
    }

    /// An index, a word, a prime, a star or a dagger. Only inside braces can an index have a number.
    fn mark(&mut self, height: Height, braced: bool) -> Result<Script> {
        if height == Height::Upper && self.eat(Token::Star) {
            return Ok(Script::Conjugate(Sign::Star));
        }
        if height == Height::Upper && self.eat(Token::Dagger) {
            return Ok(Script::Conjugate(Sign::Dagger));
        }
        if height == Height::Lower
            && let Some(sign) = self.sign_as_label()
        {
            return Ok(Script::Word(sign));
        }
        if height == Height::Upper && self.eat(Token::Prime) {
            return Ok(Script::Prime);
        }
        if let Some(Token::Word(word)) = self.peek() {
            self.at += 1;
            return Ok(Script::Word(word));
        }

        let (start, position) = (self.here(), self.at);
        let dotted = self.eat(Token::Dot);
        let Ok(head) = self.head() else { return Err(self.unexpected("an index, a label or a power")) };
        let mut name = head.name;
        if braced && self.eat(Token::Down) {
            self.name_subscript(&mut name)?;
        }
        if name.accent != Accent::None || name.word.is_some() {
            return Ok(Script::Argument(name, head.barred));
        }

        let space = match (self.scope.space_of(name.letter), dotted) {
            (Space::Chiral, true) => Space::AntiChiral,
            (space, false) => space,
            (_, true) => {
                let declaration = format!(
                    "{} : spinor index",
                    if "abcd".contains(name.letter.character()) {
                        "a, b, c, d".into()
                    } else {
                        name.letter.to_string()
                    }
                );
                let hint =
                    format!(r"the spinor indices are \alpha, \beta, \gamma and \delta; declare others: {declaration}");
                return Err(
                    Error::input(self.since(start), "only a spinor index takes a dot", hint).mended_by(declaration)
                );
            }
        };
        let index = Index::named(space, name.letter, name.label, height);
        if !self.marks.is_empty() {
            self.marks.insert(position, Mark::Index(index));
        }
        Ok(if head.barred { Script::Barred(index) } else { Script::Index(index) })
    }

    /// The `1`, `{12}`, `u` or `{\mathrm{kin}}` after an underscore.
    fn name_subscript(&mut self, name: &mut Name) -> Result<()> {
        let opened = self.here();
        let braced = self.eat(OPEN);
        if matches!(self.peek(), Some(Token::Digit(_))) {
            name.label = Some(self.label()?);
        }
        if braced || name.label.is_none() {
            name.word = match self.peek() {
                Some(Token::Word(word)) => Some(word),
                Some(Token::Letter(letter)) if !letter.is_greek() => Word::new(letter.spelling()),
                Some(_) | None => None,
            };
            self.at += usize::from(name.word.is_some());
            name.word = name.word.or_else(|| self.sign_as_label());
        }

        if !name.has_subscript() {
            return Err(self.unexpected("digits"));
        }
        if braced { self.close(Bracket::Group, opened) } else { Ok(()) }
    }

    /// The + of Φ_+.
    fn sign_as_label(&mut self) -> Option<Word> {
        if self.eat(Token::Plus) {
            Word::new("+")
        } else if self.eat(Token::Minus) {
            Word::new("-")
        } else {
            None
        }
    }

    fn follows_parameter(&self, scripts: &[Script]) -> bool {
        let is_parameter =
            |index: Index| self.scope.is_parameter(Name::new(index.letter(), Accent::None, index.number()));
        matches!(*scripts, [Script::Index(index)] if is_parameter(index))
    }

    fn label(&mut self) -> Result<u16> {
        let start = self.here();
        self.digits()
            .parse()
            .map_err(|_| Error::input(self.since(start), "this label is too large", "labels go up to 65535"))
    }
}
