//! Declarations, read and written: `B, C : real scalar` and `S : chiral superfield (B, \rho, G)`.

use super::cursor::Parser;
use super::token::{Bracket, Token};
use crate::error::{Error, Result};
use crate::formula::{Declaration, Declared, MultipletKind};
use crate::term::{Field, Letter, Name, Spin};

const KINDS: &str = "write real scalar, complex scalar, spinor, real vector, real constant, constant spinor, \
    chiral superfield, vector superfield or general superfield";

impl Parser<'_> {
    pub fn declaration(&mut self) -> Result<Declaration> {
        let start = self.here();
        let names = self.names()?;
        if !self.eat(Token::Colon) {
            return Err(self.unexpected("a colon after the names"));
        }
        let kind_start = self.here();
        let declared =
            match MultipletKind::ALL.into_iter().find(|kind| self.word(&format!("{}superfield", kind.spelling()))) {
                Some(kind) => self.superfield(&names, kind)?,
                None => Declared::Fields(
                    names,
                    self.field_kind().ok_or_else(|| {
                        Error::input(kind_start.to(self.here()), "this is not a kind of field", KINDS)
                    })?,
                ),
            };
        if self.peek().is_some() {
            return Err(Error::input(self.here(), "the declaration should end here", KINDS));
        }
        Ok(Declaration { declared, place: self.since(start) })
    }

    fn names(&mut self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(Token::Comma) {
            let mut written = self.head()?;
            written.name.label = self.eat(Token::Down).then(|| self.subscript_number()).transpose()?;
            if written.barred || names.len() >= self.limits.factors {
                return Err(Error::input(
                    written.place,
                    "this name cannot be declared",
                    "declare the field without its bar, and at most 1000 on a line",
                ));
            }
            names.push(written.name);
        }
        Ok(names)
    }

    fn word(&mut self, word: &str) -> bool {
        self.eat_all(&word.chars().map(|character| Token::Letter(Letter::of(character))).collect::<Vec<_>>())
    }

    fn field_kind(&mut self) -> Option<Field> {
        let choice = |parser: &mut Self, yes: &str, no: &str| {
            if parser.word(yes) { Some(true) } else { parser.word(no).then_some(false) }
        };
        let (mut real, mut anticommuting, mut constant) = (None, None, false);
        loop {
            let before = self.at;
            real = real.or_else(|| choice(self, "real", "complex"));
            anticommuting = anticommuting.or_else(|| choice(self, "anticommuting", "commuting"));
            constant = constant || self.word("constant");
            if self.at == before {
                break;
            }
        }
        let spins = [("scalar", Spin::Scalar), ("spinor", Spin::Spinor), ("vector", Spin::Vector)];
        let spin = spins
            .into_iter()
            .find(|(word, _)| self.word(word))
            .map(|(_, spin)| spin)
            .or(constant.then_some(Spin::Scalar))?;
        // Vectors and constants are real unless they are said not to be, as the built-in ones are.
        let real = real.unwrap_or(spin == Spin::Vector || spin == Spin::Scalar && constant);
        let mut field =
            Field { spin, real, constant, anticommuting: anticommuting.unwrap_or(spin == Spin::Spinor), dimension: 0 };
        self.eat(Token::Comma);
        field.dimension = if self.word("dimension") { self.twice_dimension()? } else { usual_dimension(field) };
        (spin != Spin::Spinor || !real).then_some(field)
    }

    fn twice_dimension(&mut self) -> Option<i16> {
        let sum = self.sum().ok()?.value;
        let [term] = &sum.terms[..] else { return None };
        match term.coefficient.as_small().filter(|_| term.items.is_empty())? {
            (numerator, denominator @ (1 | 2), 0) => i16::try_from(numerator * (2 / denominator)).ok(),
            _ => None,
        }
    }

    fn superfield(&mut self, names: &[Name], kind: MultipletKind) -> Result<Declared> {
        let start = self.here();
        let &[name] = names else {
            return Err(Error::input(start, "superfields are declared one at a time", "give each its own line"));
        };
        let components = if self.eat(Token::Open(Bracket::Round)) {
            let components = self.names()?;
            self.close(Bracket::Round, start)?;
            components
        } else {
            self.unused_names(name, kind)
        };
        if components.len() != kind.components().len() {
            let example: Vec<String> = kind.components().iter().map(|(name, _)| name.to_string()).collect();
            let cause = format!("a {} superfield needs names for {} components", kind.spelling(), example.len());
            return Err(Error::input(
                self.since(start),
                cause,
                format!("list them in brackets, in the order of ({})", example.join(", ")),
            ));
        }
        Ok(Declared::Superfield(name, kind, components))
    }

    /// Letters that mean nothing yet, for the components of `superfield`.
    fn unused_names(&self, superfield: Name, kind: MultipletKind) -> Vec<Name> {
        let mut names = Vec::new();
        for &(usual, field) in kind.components() {
            let pool = match field.spin {
                Spin::Scalar => "BGCHMNEPRfdbchz",
                Spin::Spinor => "ρωκτυπιΛΞΩΥΓ",
                Spin::Vector => "wuab",
            };
            let free = |name: &Name| {
                name.letter != superfield.letter
                    && !names.contains(name)
                    && self.scope.known_names().all(|known| known.letter != name.letter)
            };
            names.extend(std::iter::once(usual).chain(pool.chars().map(Name::of)).find(free));
        }
        names
    }
}

fn usual_dimension(field: Field) -> i16 {
    match (field.spin, field.constant) {
        (Spin::Spinor, true) => -1,
        (Spin::Spinor, false) => 3,
        (_, true) => 0,
        (_, false) => 2,
    }
}

pub(super) fn write(declaration: &Declaration) -> String {
    let listed = |names: &[Name]| names.iter().map(Name::to_string).collect::<Vec<_>>().join(", ");
    match &declaration.declared {
        Declared::Superfield(name, kind, components) => {
            format!(r"{name} : \text{{{} superfield}}\ ({})", kind.spelling(), listed(components))
        }
        Declared::Fields(names, field) => {
            let is_spinor = field.spin == Spin::Spinor;
            let words = [
                (!is_spinor).then_some(if field.real { "real" } else { "complex" }),
                (field.anticommuting != is_spinor).then_some(if is_spinor { "commuting" } else { "anticommuting" }),
                field.constant.then_some("constant"),
                (field.spin != Spin::Scalar || !field.constant)
                    .then_some(["scalar", "spinor", "vector"][field.spin as usize]),
            ];
            let dimension = match field.dimension {
                usual if usual == usual_dimension(*field) => String::new(),
                even if even % 2 == 0 => format!(", dimension {}", even / 2),
                odd => format!(", dimension {odd}/2"),
            };
            format!(
                r"{} : \text{{{}{dimension}}}",
                listed(names),
                words.into_iter().flatten().collect::<Vec<_>>().join(" ")
            )
        }
    }
}
