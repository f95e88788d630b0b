//! The one way in which a result is written, in any format: stretch by stretch, each spelled on a thread of its own
//! while those before it go out. Neither the whole text nor, for a sliced result, the whole sum is ever held.

use super::reduced::{Reduced, Terms};
use super::sliced::Sliced;
use crate::error::Error;
use crate::formula::{Product, Scope, Setting};
use crate::term::Term;
use rayon::prelude::*;
use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Of a result that is held whole.
const TERMS_IN_A_STRETCH: usize = 256;

/// A result, or the means to write it.
pub enum Reduction {
    /// Calculated.
    Whole(Reduced),
    /// To be calculated as it is written.
    Sliced(Sliced),
}

/// Why the writing of a result ended early.
#[derive(Debug)]
pub enum Interruption {
    /// A slice could not be calculated.
    Calculation(Error),
    /// The text could not be written.
    Output(io::Error),
}

impl From<io::Error> for Interruption {
    fn from(error: io::Error) -> Self {
        Interruption::Output(error)
    }
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Interruption::Calculation(error)
    }
}

/// The terms of a result, to be written.
#[derive(Clone, Copy)]
pub enum Stream<'a> {
    /// Of one that is calculated.
    Whole(&'a Reduced),
    /// Of one that is not yet.
    Sliced(&'a Sliced),
}

/// Neighbouring terms. There is at least one.
#[derive(Clone, Copy)]
pub(super) enum Stretch<'a> {
    Components(&'a [Term], Setting<'a>),
    /// Superfields, or the O's of a series.
    Products(&'a [Product]),
}

/// What is known of a result once it is written.
#[derive(Clone, Copy, Debug)]
pub struct Written {
    /// Whether it has no term.
    pub is_zero: bool,
    /// As [`Reduced::is_minimal`].
    pub is_minimal: bool,
}

impl Reduction {
    /// For writing it.
    pub fn stream(&self) -> Stream<'_> {
        match self {
            Reduction::Whole(result) => Stream::Whole(result),
            Reduction::Sliced(sliced) => Stream::Sliced(sliced),
        }
    }
}

impl<'a> Stream<'a> {
    pub(super) fn scope(self) -> &'a Scope {
        match self {
            Stream::Whole(result) => result.scope(),
            Stream::Sliced(sliced) => sliced.setting().scope,
        }
    }

    fn stretches(self) -> usize {
        match self {
            Stream::Whole(Reduced(Terms::Series(..))) => 2,
            Stream::Whole(result) => result.len().div_ceil(TERMS_IN_A_STRETCH),
            Stream::Sliced(sliced) => sliced.count(),
        }
    }

    /// Shows `visit` this stretch, unless all of it cancels. Returns whether it is minimal.
    fn visit(self, number: usize, visit: impl FnOnce(Stretch)) -> Result<bool, Error> {
        match self {
            Stream::Whole(result) => {
                let range = number * TERMS_IN_A_STRETCH..result.len().min((number + 1) * TERMS_IN_A_STRETCH);
                match &result.0 {
                    Terms::Components(own) => visit(Stretch::Components(&own.sum.terms()[range], own.setting())),
                    Terms::Superfields(terms, _) => visit(Stretch::Products(&terms[range])),
                    Terms::Series(_, remainders) if number == 1 => visit(Stretch::Products(remainders)),
                    Terms::Series(known, _) if known.sum.is_zero() => {}
                    Terms::Series(known, _) => visit(Stretch::Components(known.sum.terms(), known.setting())),
                }
                Ok(result.is_minimal())
            }
            Stream::Sliced(sliced) => {
                let slice = sliced.slice(number)?;
                if !slice.sum.is_zero() {
                    visit(Stretch::Components(slice.sum.terms(), sliced.setting()));
                }
                Ok(slice.minimal)
            }
        }
    }

    /// Shows `visit` the stretches in order, until one has a term. Returns the number of the next, and what is known.
    pub(super) fn open(self, mut visit: impl FnMut(Stretch)) -> Result<(usize, Written), Error> {
        if let Stream::Sliced(sliced) = self {
            sliced.rewind()?;
        }

        let (mut next, mut written) = (0, Written { is_zero: true, is_minimal: true });
        while written.is_zero && next < self.stretches() {
            let is_minimal = self.visit(next, |stretch| {
                written.is_zero = false;
                visit(stretch);
            })?;
            written.is_minimal &= is_minimal;
            next += 1;
        }

        Ok((next, written))
    }

    /// `spell` fills an empty text, and is told the rank of its stretch. That is 0 for the one that opens the sum.
    pub(super) fn write(
        self,
        out: &mut dyn io::Write,
        spell: impl Fn(&mut String, Stretch, usize) + Sync,
    ) -> Result<Written, Interruption> {
        let mut opening = String::new();
        let (next, written) = self.open(|stretch| spell(&mut opening, stretch, 0))?;
        out.write_all(opening.as_bytes())?;

        let is_minimal = AtomicBool::new(written.is_minimal);
        write_in_order(next..self.stretches(), out, |text, number| {
            is_minimal.fetch_and(self.visit(number, |stretch| spell(text, stretch, number))?, Relaxed);
            Ok(())
        })?;

        Ok(Written { is_minimal: is_minimal.into_inner(), ..written })
    }
}

/// Writes in order the texts that `fill` makes for these numbers. One batch is written while the next is made.
fn write_in_order(
    numbers: Range<usize>,
    out: &mut dyn io::Write,
    fill: impl Fn(&mut String, usize) -> Result<(), Error> + Sync,
) -> Result<(), Interruption> {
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
