//! Writes the terms of a long sum. Neighbours have most of their letters in common, and those are spelled once.

use super::latex::{AUXILIARY, Printer};
use super::number::write_coefficient;
use super::spacer::{Piece, Spacer};
use super::spelling::write_scalar;
use crate::formula::Presented;
use crate::term::Symbol;
use std::ops::Range;

/// What is kept from one term to the next.
#[derive(Default)]
pub(crate) struct Spellings {
    /// Each power of a plain scalar that has been met, in order.
    scalars: Vec<Scalar>,
    /// The constants, the conjugate fields and the other fields of the current term, each with a space before it.
    groups: [Vec<u8>; 3],
    /// The pieces of the term before, with their texts.
    pieces: Vec<(Piece, String)>,
}

/// Copying a fixed number of bytes is one instruction, where any other number is a call.
const PADDED: usize = 16;

struct Scalar {
    power: (Symbol, i32),
    group: usize,
    text: String,
    /// The text and then zeros, if it is that short.
    padded: Option<[u8; PADDED]>,
}

impl Scalar {
    fn new((symbol, power): (Symbol, i32)) -> Scalar {
        let mut text = String::from(" ");
        write_scalar(&mut text, symbol.name(), if symbol.is_barred() { "*" } else { "" }, power);

        let mut bytes = [0; PADDED];
        let mut padded = None;
        if text.len() <= PADDED {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            padded = Some(bytes);
        }
        let group = if symbol.is_constant() { 0 } else { 2 - usize::from(symbol.is_barred()) };
        Scalar { power: (symbol, power), group, text, padded }
    }
}

impl Spellings {
    fn has_at(&self, at: usize, power: (Symbol, i32)) -> bool {
        self.scalars.get(at).is_some_and(|known| known.power == power)
    }

    fn place_of(&mut self, power: (Symbol, i32)) -> usize {
        let at = self.scalars.partition_point(|known| known.power < power);
        if !self.has_at(at, power) {
            self.scalars.insert(at, Scalar::new(power));
        }
        at
    }

    fn spell_scalars(&mut self, powers: &[(Symbol, i32)]) {
        self.groups.iter_mut().for_each(Vec::clear);

        // Both lists are sorted, so a power is mostly found just after the one before it.
        let mut at = 0;
        for &power in powers {
            if !self.has_at(at, power) {
                at = if self.has_at(at + 1, power) { at + 1 } else { self.place_of(power) };
            }

            let scalar = &self.scalars[at];
            let group = &mut self.groups[scalar.group];
            match &scalar.padded {
                Some(padded) => {
                    let end = group.len() + scalar.text.len();
                    group.extend_from_slice(padded);
                    group.truncate(end);
                }
                None => group.extend_from_slice(scalar.text.as_bytes()),
            }
            at += 1;
        }
    }

    fn write_group(&self, out: &mut String, group: usize, spacer: &mut Spacer) {
        if let [_space, spelled @ ..] = &self.groups[group][..] {
            let Ok(spelled) = str::from_utf8(spelled) else { unreachable!("whole spellings were joined") };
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
        known.spell_scalars(term.scalars());

        write_coefficient(out, &term.coefficient, first, term.items.is_empty() && term.scalars().is_empty());
        let spacer = &mut Spacer::AtStart;
        known.write_group(out, 0, spacer);
        let written = self.write_pieces(out, term, 0..term.scalars_at, 0, known, spacer);
        known.write_group(out, 1, spacer);
        known.write_group(out, 2, spacer);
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
