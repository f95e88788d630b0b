//! The symbols that stand for fields, constants and functions in a term.

use super::catalogue::{COMPOUNDS, Composite, Derivative, Entry, NAMES};
use super::{Accent, Letter, Name, Term};
use std::cmp::Ordering;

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
    /// Whether it is a constant that is to be solved for.
    pub unknown: bool,
    /// Twice the mass dimension.
    pub dimension: i16,
}

impl Field {
    pub const COUPLING: Field = Field::real(Spin::Scalar, 0).constant();
    pub const UNKNOWN: Field = Field { unknown: true, ..Field::complex(Spin::Scalar, 0).constant() };
    pub const CONSTANT_SPINOR: Field = Field::complex(Spin::Spinor, -1).constant();

    pub const fn complex(spin: Spin, dimension: i16) -> Self {
        Field {
            spin,
            real: false,
            constant: false,
            unknown: false,
            anticommuting: matches!(spin, Spin::Spinor),
            dimension,
        }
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
/// ```text
/// 31  30 29    23 22    21 20      3    2       1          0
/// | rank | letter | accent | suffix | barred | real | anticommuting |
/// ```
///
/// The suffix is the label + 1, or 0 for none. What does not fit is kept in the [catalogue](super::catalogue): a name
/// with a word or a prime has a higher suffix, and a function or a composite has a letter past the alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

const RANK_SHIFT: u32 = 30;
const LETTER_SHIFT: u32 = 23;
const ACCENT_SHIFT: u32 = 21;
const SUFFIX_SHIFT: u32 = 3;
const RANK_MASK: u32 = 0b11 << RANK_SHIFT;
const LETTER_MASK: u32 = 0x7f << LETTER_SHIFT;
const ACCENT_MASK: u32 = 0b11 << ACCENT_SHIFT;
const SUFFIX_MASK: u32 = 0x3ffff << SUFFIX_SHIFT;
const NAME_MASK: u32 = LETTER_MASK | ACCENT_MASK | SUFFIX_MASK;
const BARRED: u32 = 0b100;
const REAL: u32 = 0b010;
const ANTICOMMUTING: u32 = 0b001;

const RANK_CONSTANT_SCALAR: u32 = 0;
const RANK_THETA: u32 = 1 << RANK_SHIFT;
const RANK_CONSTANT_TENSOR: u32 = 2 << RANK_SHIFT;
const RANK_FIELD: u32 = 3 << RANK_SHIFT;

const LETTER_PROBE: u32 = 125 << LETTER_SHIFT;
const LETTER_FUNCTION: u32 = 126 << LETTER_SHIFT;
const LETTER_COMPOSITE: u32 = 127 << LETTER_SHIFT;
/// The highest bit of the suffix says that the symbol is catalogued. The other bits are then its number there; past the
/// alphabet, the accent holds two more of them.
const CATALOGUED: u32 = 1 << (ACCENT_SHIFT - 1);
const NUMBER_MASK: u32 = SUFFIX_MASK & !CATALOGUED;
const NUMBER_BITS: u32 = NUMBER_MASK.count_ones();
impl Ord for Symbol {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.0 & other.0 & CATALOGUED == 0 { self.0.cmp(&other.0) } else { self.cmp_catalogued(*other) }
    }
}

impl PartialOrd for Symbol {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Symbol {
    pub const THETA: Symbol = Symbol(RANK_THETA | (Letter::of('θ').0 as u32) << LETTER_SHIFT | ANTICOMMUTING);

    pub fn new(name: Name, field: Field) -> Self {
        let rank = match (field.constant, field.spin) {
            (false, _) => RANK_FIELD,
            (true, Spin::Scalar) => RANK_CONSTANT_SCALAR,
            (true, Spin::Spinor) if name == Name::of('θ') => RANK_THETA,
            (true, Spin::Spinor | Spin::Vector) => RANK_CONSTANT_TENSOR,
        };
        let real = if field.real { REAL } else { 0 };
        let anticommuting = if field.anticommuting { ANTICOMMUTING } else { 0 };
        Symbol(rank | real | anticommuting).renamed(name)
    }

    /// A symbol of the same kind with another name.
    pub fn renamed(self, name: Name) -> Self {
        let base = u32::from(name.letter.0) << LETTER_SHIFT | (name.accent as u32) << ACCENT_SHIFT;
        let name_bits = if name.word.is_none() && name.primes == 0 {
            base | name.label.map_or(0, |label| u32::from(label) + 1) << SUFFIX_SHIFT
        } else {
            base | CATALOGUED | NAMES.number(Entry::Spelled(name)) << SUFFIX_SHIFT
        };
        Symbol(self.0 & !NAME_MASK | name_bits)
    }

    fn catalogued(entry: Entry, letter: u32, kind: u32) -> Self {
        let number = COMPOUNDS.number(entry);
        let (high, low) = (number >> NUMBER_BITS, number << SUFFIX_SHIFT & NUMBER_MASK);
        Symbol(kind | letter | high << ACCENT_SHIFT | CATALOGUED | low)
    }

    // A function or a composite is marked as real because its conjugate is another entry, not this one with a bar.

    pub fn of_function(derivative: Derivative) -> Self {
        let rank = match &derivative.point {
            Some(point) => rank_of(point.iter().flatten()),
            None => RANK_FIELD,
        };
        Self::catalogued(Entry::Function(derivative), LETTER_FUNCTION, rank | REAL)
    }

    pub fn of_composite(composite: Composite) -> Self {
        let rank = rank_of(composite.body().iter());
        Self::catalogued(Entry::Composite(composite), LETTER_COMPOSITE, rank | REAL)
    }

    /// A new field of the same kind: the δφ of the Euler-Lagrange equations.
    pub fn probe(self) -> Self {
        Self::catalogued(Entry::Probe(self), LETTER_PROBE, self.0 & !NAME_MASK)
    }

    /// A field of the kind and name of this constant.
    pub fn varying(self) -> Self {
        Symbol(self.0 | RANK_FIELD)
    }

    fn entry(self) -> &'static Entry {
        let low = (self.0 & NUMBER_MASK) >> SUFFIX_SHIFT;
        if self.0 & LETTER_MASK < LETTER_PROBE {
            return NAMES.entry(low);
        }
        COMPOUNDS.entry((self.0 & ACCENT_MASK) >> ACCENT_SHIFT << NUMBER_BITS | low)
    }

    /// As the bits would sort, if each number stood for its entry.
    fn cmp_catalogued(self, other: Symbol) -> Ordering {
        let start = |symbol: Symbol| symbol.0 & (RANK_MASK | LETTER_MASK);
        let has_same_entry = self.0 & NAME_MASK == other.0 & NAME_MASK;
        if has_same_entry || start(self) != start(other) {
            return self.0.cmp(&other.0);
        }
        self.entry().writing_order(other.entry())
    }

    /// Whether it is a field or a constant, rather than a function or a composite of them.
    pub fn is_elementary(self) -> bool {
        self.0 & LETTER_MASK < LETTER_FUNCTION
    }

    pub fn function(self) -> Option<&'static Derivative> {
        if self.0 & LETTER_MASK != LETTER_FUNCTION {
            return None;
        }
        let Entry::Function(derivative) = self.entry() else { unreachable!("a function is catalogued as one") };
        Some(derivative)
    }

    pub fn composite(self) -> Option<&'static Composite> {
        if self.0 & LETTER_MASK != LETTER_COMPOSITE {
            return None;
        }
        let Entry::Composite(composite) = self.entry() else { unreachable!("a composite is catalogued as one") };
        Some(composite)
    }

    /// Of a field or a constant.
    pub fn name(self) -> Name {
        assert!(self.0 & LETTER_MASK < LETTER_PROBE, "only a field or a constant has a name of its own");
        let suffix = (self.0 & SUFFIX_MASK) >> SUFFIX_SHIFT;
        if self.0 & CATALOGUED != 0 {
            let Entry::Spelled(name) = self.entry() else { unreachable!("a name is catalogued as one") };
            return *name;
        }

        let accents = [Accent::None, Accent::Tilde, Accent::Hat, Accent::Calligraphic];
        Name::new(
            Letter(((self.0 & LETTER_MASK) >> LETTER_SHIFT) as u8),
            accents[((self.0 & ACCENT_MASK) >> ACCENT_SHIFT) as usize],
            suffix.checked_sub(1).map(|label| label as u16),
        )
    }

    /// θ or θ̄.
    pub fn is_theta(self) -> bool {
        self.0 & RANK_MASK == RANK_THETA
    }

    /// Independent of x.
    pub fn is_constant(self) -> bool {
        self.0 & RANK_MASK != RANK_FIELD
    }

    /// Whether the two are fields of one kind and letter, such as ψ_1 and ψ_2.
    pub fn is_labelled_like(self, other: Symbol) -> bool {
        self.is_elementary() && self.0 & !SUFFIX_MASK == other.0 & !SUFFIX_MASK
    }

    pub fn is_barred(self) -> bool {
        self.0 & BARRED != 0
    }

    pub fn anticommutes(self) -> bool {
        self.0 & ANTICOMMUTING != 0
    }

    /// Of a field or a constant.
    pub fn conjugate_if(self, wanted: bool) -> Self {
        let is_real = self.0 & REAL != 0;
        if wanted && !is_real { Symbol(self.0 ^ BARRED) } else { self }
    }
}

/// Of a function of these terms.
fn rank_of<'a>(terms: impl Iterator<Item = &'a Term>) -> u32 {
    if terms.flat_map(Term::symbols).all(Symbol::is_constant) { RANK_CONSTANT_SCALAR } else { RANK_FIELD }
}
