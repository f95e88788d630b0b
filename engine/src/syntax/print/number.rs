//! Numbers, written exactly.

use crate::term::Coefficient;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::fmt::{Display, Write};

/// The sign as `-x` or `x` in the `first` term, else as `- x` or `+ x`. A factor of 1 shows only if it is `alone`.
pub(super) fn write_coefficient(out: &mut String, coefficient: &Coefficient, first: bool, alone: bool) {
    out.push_str(sign(coefficient, first));

    let start = out.len();
    write_magnitude(out, coefficient, alone);
    if out.len() > start && !alone {
        out.push(' ');
    }
}

pub(super) fn sign(coefficient: &Coefficient, first: bool) -> &'static str {
    match (coefficient.is_negative(), first) {
        (true, true) => "-",
        (true, false) => "- ",
        (false, true) => "",
        (false, false) => "+ ",
    }
}

/// The number without its leading sign.
fn write_magnitude(out: &mut String, value: &Coefficient, alone: bool) {
    if let Some((numerator, denominator, unit)) = value.as_small() {
        return Ratio::new(numerator.abs(), denominator, unit).write(out, alone);
    }

    let magnitude = if value.is_negative() { -value } else { value.clone() };
    let parts: Vec<_> = magnitude.parts().into_iter().enumerate().filter(|(_, part)| !part.is_zero()).collect();
    if parts.len() > 1 {
        out.push('(');
    }
    for (position, (unit, part)) in parts.iter().enumerate() {
        if position > 0 {
            out.push_str(if part.is_negative() { " - " } else { " + " });
        }
        Ratio::new(part.numer().abs(), part.denom().clone(), *unit).write(out, true);
    }
    if parts.len() > 1 {
        out.push(')');
    }
}

/// A fraction times 1, i, √2 or i√2, which `unit` counts in this order, as it is written.
pub(super) struct Ratio<N> {
    numerator: N,
    denominator: N,
    is_imaginary: bool,
    has_root_above: bool,
    has_root_below: bool,
}

impl<N: Integer + Display> Ratio<N> {
    pub fn new(numerator: N, mut denominator: N, unit: usize) -> Self {
        let (is_imaginary, has_root) = (unit % 2 == 1, unit >= 2);

        // i/√2 rather than i√2/2
        let has_root_below = has_root && denominator.is_even();
        if has_root_below {
            denominator = denominator / (N::one() + N::one());
        }
        Ratio { numerator, denominator, is_imaginary, has_root_above: has_root && !has_root_below, has_root_below }
    }

    /// A 1 shows only if it is `alone`.
    pub fn write_above(&self, out: &mut String, alone: bool) {
        write_whole(out, &self.numerator, self.is_imaginary, self.has_root_above, alone);
    }

    /// A 1 does not show.
    pub fn write_below(&self, out: &mut String) {
        write_whole(out, &self.denominator, false, self.has_root_below, false);
    }

    fn write(&self, out: &mut String, alone: bool) {
        if self.denominator.is_one() && !self.has_root_below {
            return self.write_above(out, alone);
        }
        out.push_str(r"\frac{");
        self.write_above(out, true);
        out.push_str("}{");
        self.write_below(out);
        out.push('}');
    }
}

fn write_whole<N: Integer + Display>(out: &mut String, whole: &N, imaginary: bool, root: bool, alone: bool) {
    if !whole.is_one() || alone && !imaginary && !root {
        let _ = write!(out, "{whole}");
    }
    if imaginary {
        out.push('i');
    }
    if root {
        out.push_str(r"\sqrt{2}");
    }
}
