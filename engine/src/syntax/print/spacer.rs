//! What goes between the pieces of a product: a thin space beside a chain or an operator's reach.

use super::implicit::Chain;

/// Items that are written with no space between them.
pub(super) struct Piece {
    pub chain: Option<Chain>,
    pub length: usize,
    /// Whether it is a function, and a bracket follows.
    pub precedes_bracket: bool,
}

pub(super) enum Spacer {
    AtStart,
    AfterSingle,
    AfterCompound,
}

impl Spacer {
    pub fn before(&mut self, out: &mut String, compound: bool) {
        match self {
            Spacer::AtStart => {}
            Spacer::AfterSingle if !compound => out.push(' '),
            Spacer::AfterSingle | Spacer::AfterCompound => out.push_str(r"\,"),
        }
        *self = if compound { Spacer::AfterCompound } else { Spacer::AfterSingle };
    }

    /// Writes the space before a piece, and settles that after it.
    pub fn around(&mut self, out: &mut String, piece: &Piece) {
        self.before(out, piece.length > 1);
        // A thin space says that the bracket is a factor, and not the function's argument.
        if piece.precedes_bracket {
            *self = Spacer::AfterCompound;
        }
    }
}
