//! Names, and the symbols that stand for fields and constants in a term.

use super::Letter;
use super::letter::write_subscript;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Accent {
    #[default]
    None,
    Tilde,
    Hat,
    Calligraphic,
}

/// What a field, constant, superfield or definition is called: `A`, `\psi_2`, `\tilde\Phi`, `\mathcal{L}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Name {
    pub letter: Letter,
    pub accent: Accent,
    /// The digits in the subscript.
    pub label: Option<u16>,
}

impl Name {
    pub const fn new(letter: Letter, accent: Accent, label: Option<u16>) -> Self {
        Name { letter, accent, label }
    }

    pub(crate) const fn of(character: char) -> Self {
        Self::new(Letter::of(character), Accent::None, None)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spin {
    Scalar,
    Spinor,
    Vector,
}

/// What kind of thing a field or constant is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Field {
    pub spin: Spin,
    pub real: bool,
    pub constant: bool,
    pub anticommuting: bool,
    /// Twice the mass dimension.
    pub dimension: i16,
}

impl Field {
    pub const fn complex(spin: Spin, dimension: i16) -> Self {
        Field { spin, real: false, constant: false, anticommuting: matches!(spin, Spin::Spinor), dimension }
    }

    pub const fn real(spin: Spin, dimension: i16) -> Self {
        Field { real: true, ..Self::complex(spin, dimension) }
    }

    pub const fn constant(self) -> Self {
        Field { constant: true, ..self }
    }
}

/// A name with all that the algebra asks of it, in one word that sorts in writing order.
///
/// From the top: rank (2 bits), letter (7), accent (2), label + 1 (17), unused (1), barred, real, anticommuting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(u32);

const ANTICOMMUTING: u32 = 1;
const REAL: u32 = 2;
const BARRED: u32 = 4;
const RANK_THETA: u32 = 1;
const RANK_FIELD: u32 = 3;

impl Symbol {
    pub const THETA: Symbol = Symbol::new(Name::of('θ'), Field::complex(Spin::Spinor, -1).constant());

    pub const fn new(name: Name, field: Field) -> Self {
        let rank = match field.spin {
            _ if !field.constant => RANK_FIELD,
            Spin::Scalar => 0,
            _ if name.letter.0 == Letter::of('θ').0 && name.label.is_none() && name.accent as u32 == 0 => RANK_THETA,
            _ => 2,
        };
        let flags = field.real as u32 * REAL + field.anticommuting as u32 * ANTICOMMUTING;
        Symbol(rank << 30 | flags).renamed(name)
    }

    /// A symbol of the same kind with another name.
    pub const fn renamed(self, name: Name) -> Self {
        let label = match name.label {
            Some(label) => label as u32 + 1,
            None => 0,
        };
        Symbol(self.0 & (3 << 30 | 15) | (name.letter.0 as u32) << 23 | (name.accent as u32) << 21 | label << 4)
    }

    pub fn name(self) -> Name {
        let accents = [Accent::None, Accent::Tilde, Accent::Hat, Accent::Calligraphic];
        Name {
            letter: Letter((self.0 >> 23 & 127) as u8),
            accent: accents[(self.0 >> 21 & 3) as usize],
            label: (self.0 >> 4 & 0x1ffff).checked_sub(1).map(|label| label as u16),
        }
    }

    /// θ or θ̄.
    pub fn is_theta(self) -> bool {
        self.0 >> 30 == RANK_THETA
    }

    /// Independent of x.
    pub fn is_constant(self) -> bool {
        self.0 >> 30 != RANK_FIELD
    }

    pub fn is_barred(self) -> bool {
        self.0 & BARRED != 0
    }

    pub fn anticommutes(self) -> bool {
        self.0 & ANTICOMMUTING != 0
    }

    pub fn conjugate_if(self, wanted: bool) -> Self {
        if wanted && self.0 & REAL == 0 { Symbol(self.0 ^ BARRED) } else { self }
    }

    /// Sorts as the symbol does.
    pub fn bits(self) -> u32 {
        self.0
    }
}

impl Name {
    /// The letter with its accent, in LaTeX.
    pub(crate) fn write_base(self, out: &mut String) {
        let accent = ["", r"\tilde{", r"\hat{", r"\mathcal{"][self.accent as usize];
        out.push_str(accent);
        self.letter.write(out);
        if self.accent != Accent::None {
            out.push('}');
        }
    }
}

/// As LaTeX.
impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut base = String::new();
        self.write_base(&mut base);
        write_subscript(&mut base, self.label);
        f.write_str(&base)
    }
}
