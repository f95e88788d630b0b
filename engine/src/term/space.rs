//! What an index runs over.

use super::{Height, Letter};
use std::fmt;

/// The space that an index belongs to. Only indices of one space are contracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Space {
    /// An undotted spinor index.
    Chiral,
    /// A dotted spinor index.
    AntiChiral,
    /// A Lorentz vector index.
    Vector,
    /// With its number of values, if that is given.
    Flavour(Option<Size>),
    /// A row or column of the group's matrices.
    Fundamental(GaugeGroup),
    /// Counts the group's generators.
    Adjoint(GaugeGroup),
    /// Counts the superfields that one with a Lorentz index is made of. No formula has it.
    #[doc(hidden)]
    Carried,
}

/// SU(N), with the label that tells two groups of one size apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct GaugeGroup {
    /// N.
    pub size: Size,
    /// The L of SU(2)_L.
    pub tag: Option<Tag>,
}

/// How many values an index has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Size {
    /// This many.
    Number(u8),
    /// A constant such as N or N_c.
    Symbol(Letter, Option<Tag>),
}

/// A short subscript.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Tag {
    /// One of 0 to 9.
    Digit(u8),
    /// A Latin letter.
    Letter(Letter),
}

/// Which of the two kinds of Weyl spinor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Chirality {
    Undotted,
    Dotted,
}

impl Chirality {
    pub const BOTH: [Chirality; 2] = [Chirality::Undotted, Chirality::Dotted];

    pub fn dotted_if(barred: bool) -> Self {
        if barred { Self::Dotted } else { Self::Undotted }
    }

    pub fn other(self) -> Self {
        Self::dotted_if(self == Self::Undotted)
    }

    pub fn space(self) -> Space {
        match self {
            Self::Undotted => Space::Chiral,
            Self::Dotted => Space::AntiChiral,
        }
    }
}

impl Space {
    /// Undotted or dotted.
    pub fn is_spinor(self) -> bool {
        matches!(self, Self::Chiral | Self::AntiChiral)
    }

    /// Flavour or colour, on which Lorentz transformations do not act.
    pub fn is_internal(self) -> bool {
        matches!(self, Self::Flavour(_) | Self::Fundamental(_) | Self::Adjoint(_) | Self::Carried)
    }

    /// Whether its indices count the rows and columns of matrices.
    pub(crate) fn has_matrices(self) -> bool {
        matches!(self, Self::Flavour(_) | Self::Fundamental(_))
    }

    /// N, for the indices of SU(N) or of N flavours.
    pub(crate) fn size(self) -> Option<Size> {
        match self {
            Self::Flavour(size) => size,
            Self::Fundamental(group) | Self::Adjoint(group) => Some(group.size),
            Self::Chiral | Self::AntiChiral | Self::Vector | Self::Carried => None,
        }
    }

    /// Dotted for undotted and back.
    pub fn conjugate(self) -> Self {
        match self {
            Self::Chiral => Self::AntiChiral,
            Self::AntiChiral => Self::Chiral,
            Self::Vector | Self::Flavour(_) | Self::Fundamental(_) | Self::Adjoint(_) | Self::Carried => self,
        }
    }

    /// The height of the left index of a contraction in standard order: ψ^α χ_α, but ψ̄_α̇ χ̄^α̇.
    pub fn leading_height(self) -> Height {
        if self == Self::AntiChiral { Height::Lower } else { Height::Upper }
    }

    /// Where an internal index is written: A_i but λ^a. Its height means nothing.
    pub fn usual_height(self) -> Height {
        if matches!(self, Self::Adjoint(_)) { Height::Upper } else { Height::Lower }
    }

    /// The group of a fundamental or adjoint index.
    pub fn group(self) -> Option<GaugeGroup> {
        match self {
            Self::Fundamental(group) | Self::Adjoint(group) => Some(group),
            Self::Chiral | Self::AntiChiral | Self::Vector | Self::Flavour(_) | Self::Carried => None,
        }
    }

    /// How many values its indices take, if that is a number.
    pub fn values(self) -> Option<usize> {
        let number = |size| match size {
            Size::Number(number) => Some(usize::from(number)),
            Size::Symbol(..) => None,
        };
        match self {
            Self::Chiral | Self::AntiChiral => Some(2),
            Self::Vector => Some(4),
            Self::Carried => None,
            Self::Flavour(size) => number(size?),
            Self::Fundamental(group) => number(group.size),
            Self::Adjoint(group) => number(group.size).map(|n| n * n - 1),
        }
    }
}

// A space packed into 29 bits, which sort as spaces do:
//
//     28     26 25         24 23                   8 7     0
//     | family | size's form | number, or letter and tag | group's tag |
const FAMILY_SHIFT: u32 = 26;
const FORM_SHIFT: u32 = 24;
const SIZE_SHIFT: u32 = 8;
const LETTER_SHIFT: u32 = 16;
const FORM_MASK: u32 = 0b11;
const BYTE_MASK: u32 = 0xff;
const FORM_NUMBER: u32 = 1;
const FORM_SYMBOL: u32 = 2;
/// In a tag's byte: 0 for none, then the ten digits, then the letters.
const FIRST_DIGIT: u32 = 1;
const FIRST_LETTER: u32 = 11;

impl Space {
    pub(super) const BITS: u32 = 29;

    pub(super) fn pack(self) -> u32 {
        let group = |group: GaugeGroup| pack_size(Some(group.size)) | pack_tag(group.tag);
        let (family, details) = match self {
            Self::Chiral => (0, 0),
            Self::AntiChiral => (1, 0),
            Self::Vector => (2, 0),
            Self::Flavour(size) => (3, pack_size(size)),
            Self::Fundamental(own) => (4, group(own)),
            Self::Adjoint(own) => (5, group(own)),
            Self::Carried => (6, 0),
        };
        family << FAMILY_SHIFT | details
    }

    #[inline]
    pub(super) fn unpack(bits: u32) -> Self {
        let group = || match unpack_size(bits) {
            Some(size) => GaugeGroup { size, tag: unpack_tag(bits) },
            None => unreachable!("a group is packed with its size"),
        };
        match bits >> FAMILY_SHIFT {
            0 => Self::Chiral,
            1 => Self::AntiChiral,
            2 => Self::Vector,
            3 => Self::Flavour(unpack_size(bits)),
            4 => Self::Fundamental(group()),
            5 => Self::Adjoint(group()),
            6 => Self::Carried,
            family => unreachable!("no space is packed as family {family}"),
        }
    }
}

fn pack_size(size: Option<Size>) -> u32 {
    match size {
        None => 0,
        Some(Size::Number(number)) => FORM_NUMBER << FORM_SHIFT | u32::from(number) << SIZE_SHIFT,
        Some(Size::Symbol(letter, tag)) => {
            FORM_SYMBOL << FORM_SHIFT | u32::from(letter.0) << LETTER_SHIFT | pack_tag(tag) << SIZE_SHIFT
        }
    }
}

fn unpack_size(bits: u32) -> Option<Size> {
    match bits >> FORM_SHIFT & FORM_MASK {
        0 => None,
        FORM_NUMBER => Some(Size::Number((bits >> SIZE_SHIFT) as u8)),
        FORM_SYMBOL => Some(Size::Symbol(Letter((bits >> LETTER_SHIFT) as u8), unpack_tag(bits >> SIZE_SHIFT))),
        form => unreachable!("no size is packed in form {form}"),
    }
}

fn pack_tag(tag: Option<Tag>) -> u32 {
    match tag {
        None => 0,
        Some(Tag::Digit(digit)) => FIRST_DIGIT + u32::from(digit % 10),
        Some(Tag::Letter(letter)) => FIRST_LETTER + u32::from(letter.0),
    }
}

fn unpack_tag(bits: u32) -> Option<Tag> {
    match bits & BYTE_MASK {
        0 => None,
        code @ FIRST_DIGIT..FIRST_LETTER => Some(Tag::Digit((code - FIRST_DIGIT) as u8)),
        code => Some(Tag::Letter(Letter((code - FIRST_LETTER) as u8))),
    }
}

/// The words that declare it, such as `adjoint index of SU(2)_L`.
impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chiral => f.write_str("spinor index"),
            Self::AntiChiral => f.write_str("dotted spinor index"),
            Self::Vector => f.write_str("vector index"),
            Self::Carried => f.write_str("carried index"),
            Self::Flavour(None) => f.write_str("flavour index"),
            Self::Flavour(Some(size)) => write!(f, "flavour index, {size} values"),
            Self::Fundamental(group) => write!(f, "fundamental index of {group}"),
            Self::Adjoint(group) => write!(f, "adjoint index of {group}"),
        }
    }
}

/// As LaTeX.
impl fmt::Display for GaugeGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SU({}){}", self.size, subscript(self.tag))
    }
}

/// As LaTeX.
impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Symbol(letter, tag) => write!(f, "{letter}{}", subscript(tag)),
        }
    }
}

fn subscript(tag: Option<Tag>) -> String {
    match tag {
        None => String::new(),
        Some(Tag::Digit(digit)) => format!("_{digit}"),
        Some(Tag::Letter(letter)) => format!("_{letter}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spaces_come_back_from_their_bits_and_sort_alike() {
        let colours = Size::Symbol(Letter::of('N'), Some(Tag::Letter(Letter::of('c'))));
        let group = |size, tag| GaugeGroup { size, tag };
        let spaces = [
            Space::Chiral,
            Space::AntiChiral,
            Space::Vector,
            Space::Flavour(None),
            Space::Flavour(Some(Size::Number(255))),
            Space::Fundamental(group(Size::Number(2), Some(Tag::Digit(9)))),
            Space::Fundamental(group(colours, None)),
            Space::Adjoint(group(colours, Some(Tag::Letter(Letter::of('z'))))),
        ];
        assert_eq!(spaces.map(|space| Space::unpack(space.pack())), spaces);
        assert!(spaces.is_sorted() && spaces.map(Space::pack).is_sorted());
    }
}
