//! Writes the terms of a long sum. Neighbours have most of their letters in common, and those are spelled once.

use super::latex::{AUXILIARY, Printer};
use super::number::write_coefficient;
use super::scalars::{Group, Scalars};
use super::spacer::{Piece, Spacer};
use super::spelling::write_scalar;
use crate::formula::Presented;
use crate::term::Symbol;
use std::ops::Range;

/// What is kept from one term to the next.
#[derive(Default)]
pub(crate) struct Spellings {
    scalars: Scalars,
    /// The pieces of the term before, with their texts.
    pieces: Vec<(Piece, String)>,
}

/// With a space before it.
fn spelled(symbol: Symbol, power: i32) -> String {
    let mut text = String::from(" ");
    write_scalar(&mut text, symbol.name(), if symbol.is_barred() { "*" } else { "" }, power);
    text
}

impl Spellings {
    fn write_group(&self, out: &mut String, group: Group, spacer: &mut Spacer) {
        if let Some(spelled) = self.scalars.text(group).strip_prefix(' ') {
            spacer.before(out, false);
            out.push_str(spelled);
        }
    }
}

impl Printer<'_> {
    /// The same as for the product that it stands for. `known` has seen each term since this one was made.
    pub(crate) fn write_presented(&self, out: &mut String, term: &Presented, first: bool, known: &mut Spellings) {
        // D² may need a bracket, so that it is not read as an operator.
        let is_square_of_d = |(symbol, power): (Symbol, i32)| power == 2 && symbol.name() == AUXILIARY;
        let has_later_items = term.scalars_at < term.items.len();
        if !term.is_plain() || has_later_items && term.scalars().iter().copied().any(is_square_of_d) {
            known.pieces.clear();
            return self.write_product(out, &term.clone().marking(&[]).0, first);
        }
        if term.changed.is_none() {
            known.pieces.clear();
        }
        known.scalars.set(term.scalars(), spelled);

        write_coefficient(out, &term.coefficient, first, term.items.is_empty() && term.scalars().is_empty());
        let spacer = &mut Spacer::AtStart;
        known.write_group(out, Group::Constants, spacer);
        let written = self.write_pieces(out, term, 0..term.scalars_at, 0, known, spacer);
        known.write_group(out, Group::Conjugates, spacer);
        known.write_group(out, Group::Fields, spacer);
        self.write_pieces(out, term, term.scalars_at..term.items.len(), written, known, spacer);
    }

    /// The first of these items starts the piece with this `number`. Returns the number of the piece after them.
    fn write_pieces(
        &self,
        out: &mut String,
        term: &Presented,
        mut range: Range<usize>,
        mut number: usize,
        known: &mut Spellings,
        spacer: &mut Spacer,
    ) -> usize {
        while !range.is_empty() {
            let items = &term.items[range.clone()];
            let is_new = number == known.pieces.len();
            if is_new {
                known.pieces.push((self.first_piece(items), String::new()));
            }

            let (piece, text) = &mut known.pieces[number];
            let has_changed = |changed: &[bool]| changed[range.start..range.start + piece.length].contains(&true);
            if is_new || term.changed.as_deref().is_none_or(has_changed) {
                text.clear();
                self.write_piece(text, items, piece);
            }
            spacer.around(out, piece);
            out.push_str(text);
            range.start += piece.length;
            number += 1;
        }
        number
    }
}
