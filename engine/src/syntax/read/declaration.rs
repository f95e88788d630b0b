//! Declarations of indices, fields and conventions.

use super::cursor::Parser;
use super::scripts::Script;
use super::superfield::Attributes;
use super::symbol::Written;
use crate::error::{Error, Result};
use crate::formula::suggest::usual_declaration;
use crate::formula::{Conventions, Declaration, Declared, Indexed, Letters};
use crate::formula::{MultipletKind, Representation, Slot};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Field, GaugeGroup, Height, Index, Size, Slots, Space, Spin, Symmetry, Tag, Word};

const KINDS: &str = "write real scalar, complex scalar, spinor, real vector, real constant, constant spinor, \
    chiral superfield, vector superfield, gauge superfield, gauge field, real superfield, linear superfield, general superfield, unknown, function of …, flavour index, \
    fundamental index of SU(N) or adjoint index of SU(N)";

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Result<Declaration> {
        let start = self.here();
        let declared = if let Some(conventions) = self.named_conventions()? {
            conventions
        } else if let Some(indices) = self.indices()? {
            indices
        } else {
            let kind: String =
                self.rest().skip_while(|&token| token != Token::Colon).filter_map(Token::latex).collect();
            self.in_superfield_name = kind.contains("superfield");
            let names = self.names()?;
            self.in_superfield_name = false;
            if !self.eat(Token::Colon) {
                return Err(self.unexpected("a colon after the names"));
            }
            self.kind(names)?
        };
        if self.peek().is_some() {
            return Err(Error::input(self.here(), "the declaration should end here", KINDS));
        }
        Ok(Declaration { declared, place: self.since(start) })
    }

    /// `conventions : Martin` or `letters : Martin`.
    fn named_conventions(&mut self) -> Result<Option<Declared>> {
        let only_letters = self.keyword("letters");
        if !only_letters && !self.keyword("conventions") {
            return Ok(None);
        }

        let start = self.here();
        let name: String = self.rest().filter_map(Token::latex).collect();
        self.at = self.tokens.len();
        match Conventions::called(&name) {
            Some(conventions) if only_letters => Ok(Some(Declared::Letters(conventions.letters))),
            Some(conventions) => Ok(Some(Declared::Conventions(conventions))),
            None => {
                let known: Vec<&str> = if only_letters {
                    Letters::ALL.map(Letters::spelling).into()
                } else {
                    Conventions::named().into_iter().map(|(name, _)| name).collect()
                };
                self.refuse(start, "no conventions have this name", format!("write one of: {}", known.join("; ")))
            }
        }
    }

    /// `i, j : flavour index`, if the declaration is of indices.
    fn indices(&mut self) -> Result<Option<Declared>> {
        let start = self.here();
        let kinds = ["flavour", "flavor", "fundamental", "adjoint", "spinor", "vector"];
        let found = self.attempt(|parser| {
            let names: Vec<Token> = parser.rest().take_while(|&token| token != Token::Colon).collect();
            parser.at += names.len() + 1;
            let kind = kinds
                .into_iter()
                .find(|kind| parser.word(&format!("{kind}index")) || parser.word(&format!("{kind}indices")))?;
            Some((names, kind))
        });
        let Some((names, kind)) = found else { return Ok(None) };

        let letter = |tokens: &[Token]| if let [Token::Letter(letter)] = tokens { Some(*letter) } else { None };
        let Some(mut letters) = names.split(|&token| token == Token::Comma).map(letter).collect::<Option<Vec<_>>>()
        else {
            return Err(Error::input(
                start,
                "an index is declared as one plain letter",
                "write i, j, k : flavour index",
            ));
        };
        let mut seen = std::collections::BTreeSet::new();
        letters.retain(|&letter| seen.insert(letter));

        let space = match kind {
            "spinor" => Space::Chiral,
            "vector" => Space::Vector,
            "fundamental" | "adjoint" => {
                if !self.word("of") {
                    return Err(self.unexpected("its group: of SU(N)"));
                }
                let group = self.group()?;
                if kind == "adjoint" { Space::Adjoint(group) } else { Space::Fundamental(group) }
            }
            _ if self.eat(Token::Comma) => {
                let size = self.size(1)?;
                if !self.word("values") && !self.word("value") {
                    return Err(self.unexpected("the word values"));
                }
                Space::Flavour(Some(size))
            }
            _ => Space::Flavour(None),
        };
        Ok(Some(Declared::Indices(letters, space)))
    }

    /// `SU(N)` or `SU(2)_L`.
    pub(super) fn group(&mut self) -> Result<GaugeGroup> {
        let opened = self.here();
        if !self.word("SU") || !self.eat(Token::Open(Bracket::Round)) {
            let hint = "write SU(N), SU(2) or SU(3)_c. A U(1) needs no index: V : gauge superfield, coupling g";
            return Err(Error::input(opened, "this is no group that is known", hint));
        }
        let size = self.size(2)?;
        self.close(Bracket::Round, opened)?;
        Ok(GaugeGroup { size, tag: self.tag()? })
    }

    fn size(&mut self, least: u8) -> Result<Size> {
        let start = self.here();
        if let Some(Token::Letter(letter)) = self.peek() {
            self.at += 1;
            return Ok(Size::Symbol(letter, self.tag()?));
        }
        match self.digits().parse().ok().filter(|&number| number >= least) {
            Some(number) => Ok(Size::Number(number)),
            None => self.refuse(start, format!("a size is a letter, or a number from {least} to 255"), "write N or 3"),
        }
    }

    fn tag(&mut self) -> Result<Option<Tag>> {
        if !self.eat(Token::Down) {
            return Ok(None);
        }
        let (start, length) = (self.here(), self.bracket_length());
        let inside: Vec<Token> = self.rest().take(length).filter(|token| token.nesting() == 0).collect();
        self.at += length;
        match inside[..] {
            [Token::Digit(digit)] => Ok(Some(Tag::Digit(digit))),
            [Token::Letter(letter)] if !letter.is_greek() => Ok(Some(Tag::Letter(letter))),
            [Token::Word(word)] if word.letters().count() == 1 => Ok(word.letters().next().map(Tag::Letter)),
            _ => self.refuse(start, "this subscript is one digit or one Latin letter", "write SU(2)_L or N_c"),
        }
    }

    pub(super) fn names(&mut self) -> Result<Vec<Indexed>> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(Token::Comma) {
            let written = self.new_name()?;
            if written.barred || names.len() >= self.limits.factors {
                let hint = "declare the field without its bar, and at most 1000 on a line";
                return Err(Error::input(written.place, "this name cannot be declared", hint));
            }
            // Flavour and adjoint indices are their own conjugates, so a bar on them says nothing.
            let slot = |index: &Index| Slot {
                space: index.space(),
                antifundamental: matches!(index.space(), Space::Fundamental(_))
                    && written.barred_indices.contains(index),
            };
            let slots = written.indices.iter().map(slot).collect();
            names.push(Indexed {
                name: written.name,
                indices: written.indices,
                representation: Representation { slots, ..Default::default() },
            });
        }
        Ok(names)
    }

    /// A name with its internal indices, sorted. Lower Latin letters that are no declared indices are its label.
    pub(super) fn new_name(&mut self) -> Result<Written> {
        let mut written = self.head().and_then(|head| self.with_scripts(head))?;
        take_declared_indices(&mut written)?;

        // J_m has an index, and H_u and H_{mu} have a label.
        let is_alone = written.indices.iter().filter(|index| index.is_vector()).count() == 1;
        let is_port =
            |index: &Index| is_alone && (index.letter().is_greek() || "mn".contains(index.letter().character()));
        let is_lorentz =
            |index: &mut Index| self.in_superfield_name && (index.is_spinor() || index.is_vector() && is_port(index));
        let lorentz: Vec<Index> = written.indices.extract_if(.., is_lorentz).collect();

        let is_label = |index: &Index| {
            index.is_vector()
                && index.height() == Height::Lower
                && !index.letter().is_greek()
                && index.number().is_none()
        };
        let letters: String =
            written.indices.extract_if(.., |index| is_label(index)).map(|index| index.letter().character()).collect();
        let looks_like_indices = letters.chars().all(|letter| "ijklmn".contains(letter));
        if !letters.is_empty() {
            let word = written.name.word.map_or(String::new(), |word| word.to_string()) + &letters;
            written.name.word = Word::new(&word).filter(|_| !looks_like_indices);
        }

        let has_lost_letters = !letters.is_empty() && written.name.word.is_none();
        if has_lost_letters
            || written.power != 1.into()
            || written.indices.len() > Slots::MOST
            || written.indices.iter().any(|index| !index.is_internal())
        {
            let cause = format!(
                "a name is declared with its label and at most {} flavour or colour indices, but no others",
                Slots::MOST
            );
            let error = Error::input(
                written.place,
                cause,
                r"declare the indices first, leave Lorentz indices out, and write a label upright: A_{\mathrm{i}}",
            );
            let letter = written.indices.first().map(|index| index.letter().character()).or(letters.chars().next());
            return Err(Error { declaration: letter.and_then(usual_declaration).map(String::from), ..error });
        }
        written.indices.extend(lorentz);
        written.indices.sort_by_key(|index| index.space());
        Ok(written)
    }

    fn kind(&mut self, mut names: Vec<Indexed>) -> Result<Declared> {
        let start = self.here();
        if self.word("unknowns") || self.word("unknown") {
            if names.iter().any(|name| !name.indices.is_empty()) {
                return self.refuse(
                    start,
                    "an unknown has no index",
                    "declare one for each tensor that it may be made of",
                );
            }
            return Ok(Declared::Fields(names, Field::UNKNOWN));
        }
        let is_gauge_field = self.word("gaugefield");
        let superfield =
            MultipletKind::ALL.into_iter().find(|kind| self.word(&format!("{}superfield", kind.spelling())));
        let is_gauge = superfield.is_none() && self.word("gaugesuperfield");
        let real_function = self.word("realfunctionof");
        let is_function = real_function || self.word("functionof") || self.word("complexfunctionof");

        if superfield.is_none() && !is_gauge && !is_gauge_field && !is_function {
            return self.fields(names);
        }
        let Some(name) = names.pop().filter(|_| names.is_empty()) else {
            return Err(Error::input(
                start,
                "superfields and functions are declared one at a time",
                "give each its own line",
            ));
        };
        match superfield {
            _ if is_function => self.function_declaration(name, real_function),
            _ if is_gauge_field => self.superfield(name, MultipletKind::Potential, true),
            Some(kind) => self.superfield(name, kind, false),
            None => self.superfield(name, MultipletKind::Vector, true),
        }
    }

    fn fields(&mut self, mut names: Vec<Indexed>) -> Result<Declared> {
        let start = self.here();
        let is_hermitian = self.word("hermitian");
        let (mut field, says_real) = self
            .field_kind()
            .ok_or_else(|| Error::input(start.to(self.here()), "this is not a kind of field", KINDS))?;
        let mut attributes = Attributes::default();
        if is_hermitian {
            attributes.symmetry = Symmetry::Hermitian;
        }
        self.attributes(&mut attributes)?;

        if attributes.coupling.is_some() {
            return self.refuse(
                start,
                "only a gauge superfield or a gauge field has a coupling",
                "write V : gauge superfield, coupling g",
            );
        }
        // The conjugate of a Hermitian matrix is the same symbol, transposed.
        if attributes.symmetry == Symmetry::Hermitian {
            if says_real == Some(true) || field.spin == Spin::Spinor {
                return self.refuse(
                    start,
                    "this cannot be Hermitian",
                    "a real matrix is symmetric; write complex constant, hermitian",
                );
            }
            field.real = true;
        }
        field.dimension = attributes.dimension.unwrap_or(usual_dimension(field));
        for name in &mut names {
            attributes
                .apply(name, field.real && attributes.symmetry != Symmetry::Hermitian && !field.constant)
                .map_err(|error| error.at(self.since(start)))?;
        }
        Ok(Declared::Fields(names, field))
    }

    /// Also whether the word real or complex was written, and which.
    fn field_kind(&mut self) -> Option<(Field, Option<bool>)> {
        let choice = |parser: &mut Self, yes: &str, no: &str| {
            if parser.word(yes) {
                Some(true)
            } else if parser.word(no) {
                Some(false)
            } else {
                None
            }
        };
        let (mut says_real, mut anticommuting, mut constant) = (None, None, false);
        loop {
            let before = self.at;
            says_real = says_real.or_else(|| choice(self, "real", "complex"));
            anticommuting = anticommuting.or_else(|| choice(self, "anticommuting", "commuting"));
            constant = constant || self.word("constant");
            if self.at == before {
                break;
            }
        }

        let spins = [("scalar", Spin::Scalar), ("spinor", Spin::Spinor), ("vector", Spin::Vector)];
        let spin = match spins.into_iter().find(|(word, _)| self.word(word)) {
            Some((_, spin)) => spin,
            None if constant => Spin::Scalar,
            None => return None,
        };
        // Vectors and constants are real unless they are said not to be, as the built-in ones are.
        let real = says_real.unwrap_or(spin == Spin::Vector || spin == Spin::Scalar && constant);
        if spin == Spin::Spinor && real {
            return None;
        }
        Some((
            Field {
                spin,
                real,
                constant,
                unknown: false,
                anticommuting: anticommuting.unwrap_or(spin == Spin::Spinor),
                dimension: 0,
            },
            says_real,
        ))
    }
}

/// Moves the scripts that could be arguments to the indices.
fn take_declared_indices(written: &mut Written) -> Result<()> {
    for script in std::mem::take(&mut written.arguments) {
        match script {
            Script::Index(index) => written.indices.push(index),
            // One that is not declared is refused below, rather than dropped.
            Script::Barred(index) => {
                written.indices.push(index.at(if index.is_internal() { index.height() } else { Height::Upper }));
                written.barred_indices.push(index);
            }
            _ => {
                return Err(Error::input(
                    written.place,
                    "this script is neither a label nor an index",
                    "write a label upright, and declare the indices first",
                ));
            }
        }
    }

    Ok(())
}

/// Twice the mass dimension that a field has unless another is declared.
pub(crate) fn usual_dimension(field: Field) -> i16 {
    match (field.spin, field.constant) {
        (Spin::Spinor, true) => -1,
        (Spin::Spinor, false) => 3,
        (Spin::Scalar | Spin::Vector, true) => 0,
        (Spin::Scalar | Spin::Vector, false) => 2,
    }
}
