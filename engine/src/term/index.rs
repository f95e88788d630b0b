//! An index: its space, its name and its height.

use super::letter::write_subscript;
use super::{Chirality, Letter, Space};
use smallvec::SmallVec;
use std::fmt;

/// Where an index is written. It matters only for a spinor index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Height {
    /// A superscript.
    Upper,
    /// A subscript.
    Lower,
}

impl Height {
    /// The other one.
    pub fn opposite(self) -> Self {
        match self {
            Self::Upper => Self::Lower,
            Self::Lower => Self::Upper,
        }
    }
}

/// A named index at a height.
//
//     63    35 34    28 27         1    0
//     | space | letter | number + 1 | height |
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(u64);

pub(crate) type Indices = SmallVec<[Index; 4]>;

const SPACE_SHIFT: u32 = u64::BITS - Space::BITS;
const LETTER_SHIFT: u32 = 28;
const NUMBER_SHIFT: u32 = 1;
const LETTER_MASK: u64 = 0x7f << LETTER_SHIFT;
const NUMBER_MASK: u64 = (1 << LETTER_SHIFT) - (1 << NUMBER_SHIFT);
const LOWER: u64 = 1;
/// The lowest bit of the space's family, in which the two kinds of spinor index differ.
const DOTTED: u64 = 1 << 61;
/// Every index that is not a spinor's is at least this, and every internal one at least `FIRST_INTERNAL`.
const FIRST_VECTOR: u64 = 2 * DOTTED;
const FIRST_INTERNAL: u64 = 3 * DOTTED;

/// In place of a letter: an index that is summed, and has only its number.
const SUMMED: u64 = 127;
/// In place of a letter: a free index that the engine uses for a moment, and that no formula can name.
const SCRATCH: u64 = 126;

impl Index {
    /// `number` is the subscript of a numbered index such as `m_{12}`.
    pub fn named(space: Space, letter: Letter, number: Option<u16>, height: Height) -> Self {
        Self::pack(space, letter.0.into(), number.map_or(0, |n| u64::from(n) + 1)).at(height)
    }

    pub(crate) fn summed(space: Space, serial: usize) -> Self {
        Self::pack(space, SUMMED, serial as u64)
    }

    pub(crate) fn scratch(space: Space, serial: usize) -> Self {
        Self::pack(space, SCRATCH, serial as u64)
    }

    pub(super) fn scratch_number(self) -> Option<usize> {
        if self.0 & LETTER_MASK == SCRATCH << LETTER_SHIFT { Some(self.number_bits() as usize) } else { None }
    }

    /// The same name, at the same height, in another space.
    pub(crate) fn in_space(self, space: Space) -> Self {
        Index(self.0 & ((1 << SPACE_SHIFT) - 1) | u64::from(space.pack()) << SPACE_SHIFT)
    }

    #[inline]
    fn pack(space: Space, letter: u64, number: u64) -> Self {
        Index(u64::from(space.pack()) << SPACE_SHIFT | letter << LETTER_SHIFT | number << NUMBER_SHIFT & NUMBER_MASK)
    }

    /// A summed index with this number, in the same space and at the same height.
    #[inline]
    pub(crate) fn summed_as(self, serial: usize) -> Self {
        Index(self.0 & !NUMBER_MASK | LETTER_MASK | (serial as u64) << NUMBER_SHIFT & NUMBER_MASK)
    }

    /// The number of a summed index; `None` for a named one.
    #[inline]
    pub(crate) fn serial(self) -> Option<usize> {
        if self.is_summed() { Some(self.number_bits() as usize) } else { None }
    }

    #[inline]
    pub(crate) fn is_summed(self) -> bool {
        self.0 & LETTER_MASK == SUMMED << LETTER_SHIFT
    }

    /// Sorts as the index does, with all summed indices of a space alike and last.
    #[inline]
    pub(crate) fn anonymous(self) -> u64 {
        if self.is_summed() { self.0 & !(NUMBER_MASK | LOWER) } else { self.0 }
    }

    fn number_bits(self) -> u64 {
        (self.0 & NUMBER_MASK) >> NUMBER_SHIFT
    }

    /// What it runs over.
    #[inline]
    pub fn space(self) -> Space {
        Space::unpack((self.0 >> SPACE_SHIFT) as u32)
    }

    /// Undotted or dotted.
    pub fn is_spinor(self) -> bool {
        self.0 < FIRST_VECTOR
    }

    /// A Lorentz vector index.
    pub fn is_vector(self) -> bool {
        (FIRST_VECTOR..FIRST_INTERNAL).contains(&self.0)
    }

    /// Flavour or colour.
    pub fn is_internal(self) -> bool {
        self.0 >= FIRST_INTERNAL
    }

    /// Of a spinor index.
    pub(crate) fn chirality(self) -> Chirality {
        assert!(self.is_spinor(), "only a spinor index has a chirality");
        Chirality::dotted_if(self.0 & DOTTED != 0)
    }

    /// The m of `m_{12}`.
    pub fn letter(self) -> Letter {
        Letter(((self.0 & LETTER_MASK) >> LETTER_SHIFT) as u8)
    }

    /// The 12 of `m_{12}`.
    pub fn number(self) -> Option<u16> {
        self.number_bits().checked_sub(1).map(|n| n as u16)
    }

    /// Upper or lower.
    pub fn height(self) -> Height {
        if self.0 & LOWER == 0 { Height::Upper } else { Height::Lower }
    }

    /// The same name at this height.
    pub fn at(self, height: Height) -> Self {
        match height {
            Height::Upper => Index(self.0 & !LOWER),
            Height::Lower => Index(self.0 | LOWER),
        }
    }

    /// The other end of a contraction.
    pub fn opposite(self) -> Self {
        Index(self.0 ^ LOWER)
    }

    /// Whether the two have one name, whatever their heights.
    pub fn meets(self, other: Index) -> bool {
        self.0 | LOWER == other.0 | LOWER
    }

    /// Dotted for undotted and back.
    pub fn conjugate(self) -> Self {
        if self.is_spinor() { Index(self.0 ^ DOTTED) } else { self }
    }

    /// As the left end of a contraction in standard order: upper, unless it is dotted.
    pub(crate) fn leading(self) -> Self {
        let is_dotted = (DOTTED..FIRST_VECTOR).contains(&self.0);
        self.at(if is_dotted { Height::Lower } else { Height::Upper })
    }

    pub(crate) fn is_leading(self) -> bool {
        self == self.leading()
    }

    /// As a term holds it: only a spinor index keeps its height.
    pub(crate) fn levelled(self) -> Self {
        if self.is_spinor() { self } else { self.at(Height::Upper) }
    }

    /// Its name in LaTeX.
    pub(crate) fn write(self, out: &mut String) {
        if self.is_spinor() && self.chirality() == Chirality::Dotted {
            out.push_str(if self.letter().is_greek() { r"\dot" } else { r"\dot " });
        }
        self.letter().write(out);
        write_subscript(out, self.number());
    }
}

/// Its name in LaTeX, without the height.
impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = String::new();
        self.write(&mut name);
        f.write_str(&name)
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match u64::from(self.letter().0) {
            SUMMED => '#',
            SCRATCH => '?',
            _ => self.letter().character(),
        };
        write!(f, "{:?} {:?} {letter}{}", self.height(), self.space(), self.number_bits())
    }
}
