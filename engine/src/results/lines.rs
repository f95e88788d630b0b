//! Writes a long sum as LaTeX, one term a line, without holding the whole text.

use crate::formula::{Presented, Setting};
use crate::syntax::{Printer, Spellings};
use crate::term::Term;
use rayon::prelude::*;
use std::io;
use std::ops::Range;

/// What stands before each term but the first.
pub(super) const NEW_LINE: &str = "\n  ";

/// `opens` says that these are the first terms of their sum.
pub(super) fn write_terms(text: &mut String, terms: &[Term], opens: bool, setting: Setting, printer: Printer) {
    let Some(first) = terms.first() else { return };
    let (mut presented, mut known) = (Presented::new(first, setting), Spellings::default());
    for (number, term) in terms.iter().enumerate() {
        let is_first = opens && number == 0;
        if !is_first {
            text.push_str(NEW_LINE);
        }
        presented.advance_to(term);
        printer.write_presented(text, &presented, is_first, &mut known);
    }
}

/// Writes in order the texts that `fill` makes for these numbers. One batch is written while the next is made.
pub(super) fn write_in_order<E: From<io::Error> + Send>(
    numbers: Range<usize>,
    out: &mut dyn io::Write,
    fill: impl Fn(&mut String, usize) -> Result<(), E> + Sync,
) -> Result<(), E> {
    const BATCH: usize = 32;
    if numbers.is_empty() {
        return Ok(());
    }
    let refill = |(text, number): (&mut String, usize)| {
        text.clear();
        if numbers.contains(&number) { fill(text, number) } else { Ok(()) }
    };

    let (mut ready, mut next) = (vec![String::new(); BATCH], vec![String::new(); BATCH]);
    for first in (numbers.start..numbers.end + BATCH).step_by(BATCH) {
        let mut filled = Ok(());
        rayon::in_place_scope(|scope| {
            scope
                .spawn(|_| filled = next.par_iter_mut().zip(first..first + BATCH).with_max_len(1).try_for_each(refill));
            ready.iter().try_for_each(|text| out.write_all(text.as_bytes()))
        })?;
        filled?;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}
