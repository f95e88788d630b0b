//! Spinor and vector indices.

use super::Letter;
use super::letter::write_subscript;
use smallvec::SmallVec;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IndexKind {
    /// Undotted.
    Chiral,
    /// Dotted.
    AntiChiral,
    Vector,
}

impl IndexKind {
    pub fn conjugate(self) -> Self {
        match self {
            Self::Chiral => Self::AntiChiral,
            Self::AntiChiral => Self::Chiral,
            Self::Vector => Self::Vector,
        }
    }

    /// The height of the left index of a contraction in standard order: ψ^α χ_α, but ψ̄_α̇ χ̄^α̇.
    pub fn leading_height(self) -> Height {
        if self == Self::AntiChiral { Height::Lower } else { Height::Upper }
    }

    pub(crate) fn barred_if(barred: bool) -> Self {
        if barred { Self::AntiChiral } else { Self::Chiral }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Height {
    Upper,
    Lower,
}

impl Height {
    pub fn opposite(self) -> Self {
        if self == Self::Upper { Self::Lower } else { Self::Upper }
    }
}

/// A named index at a height.
// From the top: kind (2 bits), letter (7), number + 1 (22), height.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(u32);

pub(crate) type Indices = SmallVec<[Index; 4]>;

/// Inside the engine a summed index has this in place of a letter, and only its number.
const SUMMED: u32 = 127;
const NUMBER: u32 = (1 << 22) - 1;

impl Index {
    /// `number` is the subscript of a numbered index such as `m_{12}`.
    pub fn new(kind: IndexKind, letter: Letter, number: Option<u16>, height: Height) -> Self {
        Self::pack(kind, letter.0.into(), number.map_or(0, |n| u32::from(n) + 1)).at(height)
    }

    fn pack(kind: IndexKind, letter: u32, number: u32) -> Self {
        Index((kind as u32) << 30 | letter << 23 | (number & NUMBER) << 1)
    }

    /// The first index of this kind, in the customary order, whose name is not among `taken`.
    pub fn unused(kind: IndexKind, height: Height, taken: &[Index]) -> Self {
        IndexNames::avoiding(taken).next(kind).at(height)
    }

    pub(crate) fn summed(kind: IndexKind, serial: usize) -> Self {
        Self::pack(kind, SUMMED, serial as u32)
    }

    /// The number of a summed index; `None` for a named one.
    pub(crate) fn serial(self) -> Option<usize> {
        self.is_summed().then_some((self.0 >> 1 & NUMBER) as usize)
    }

    pub(crate) fn is_summed(self) -> bool {
        self.0 >> 23 & 127 == SUMMED
    }

    /// Sorts as the index does, with all summed indices of a kind alike and last.
    pub(crate) fn anonymous(self) -> u32 {
        if self.is_summed() { self.0 >> 23 << 23 } else { self.0 }
    }

    pub fn kind(self) -> IndexKind {
        match self.0 >> 30 {
            0 => IndexKind::Chiral,
            1 => IndexKind::AntiChiral,
            _ => IndexKind::Vector,
        }
    }

    pub fn is_spinor(self) -> bool {
        self.0 >> 31 == 0
    }

    pub fn letter(self) -> Letter {
        Letter((self.0 >> 23 & 127) as u8)
    }

    pub fn number(self) -> Option<u16> {
        (self.0 >> 1 & NUMBER).checked_sub(1).map(|n| n as u16)
    }

    pub fn height(self) -> Height {
        if self.0 & 1 == 0 { Height::Upper } else { Height::Lower }
    }

    pub fn at(self, height: Height) -> Self {
        Index(self.0 & !1 | height as u32)
    }

    /// The other end of a contraction.
    pub fn opposite(self) -> Self {
        Index(self.0 ^ 1)
    }

    /// Whether the two have one name, whatever their heights.
    pub fn meets(self, other: Index) -> bool {
        self.0 ^ other.0 < 2
    }

    /// Dotted for undotted and back.
    pub fn conjugate(self) -> Self {
        if self.is_spinor() { Index(self.0 ^ 1 << 30) } else { self }
    }

    /// As the left end of a contraction in standard order.
    pub(crate) fn leading(self) -> Self {
        self.at(self.kind().leading_height())
    }

    pub(crate) fn is_leading(self) -> bool {
        self == self.leading()
    }

    /// As a term holds it: the height of a vector index means nothing, so it is dropped.
    pub(crate) fn levelled(self) -> Self {
        if self.is_spinor() { self } else { self.at(Height::Upper) }
    }
}

impl Index {
    /// Its name in LaTeX.
    pub(crate) fn write(self, out: &mut String) {
        if self.kind() == IndexKind::AntiChiral {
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
        let letter = if self.is_summed() { '#' } else { self.letter().character() };
        write!(f, "{:?} {:?} {letter}{}", self.height(), self.kind(), self.0 >> 1 & NUMBER)
    }
}

/// Hands out index names in the customary order.
pub(crate) struct IndexNames<'a> {
    taken: &'a [Index],
    issued: [usize; 3],
}

impl<'a> IndexNames<'a> {
    pub fn avoiding(taken: &'a [Index]) -> Self {
        IndexNames { taken, issued: [0; 3] }
    }

    pub fn next(&mut self, kind: IndexKind) -> Index {
        const fn letters<const N: usize>(characters: [char; N]) -> [Letter; N] {
            let (mut letters, mut position) = ([Letter(0); N], 0);
            while position < N {
                letters[position] = Letter::of(characters[position]);
                position += 1;
            }
            letters
        }
        let pool: &[Letter] = match kind {
            IndexKind::Vector => &const { letters(['m', 'n', 'k', 'l', 'p', 'q', 'r', 's']) },
            _ => &const { letters(['α', 'β', 'γ', 'δ']) },
        };
        loop {
            let serial = self.issued[kind as usize];
            self.issued[kind as usize] += 1;
            let round = (serial / pool.len()) as u32;
            let index = Index::pack(kind, pool[serial % pool.len()].0.into(), if round == 0 { 0 } else { round + 1 });
            if !self.taken.iter().any(|taken| taken.meets(index)) {
                return index;
            }
        }
    }
}
