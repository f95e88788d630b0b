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
        return write_part(out, numerator.abs(), denominator, unit, alone);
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
        write_part(out, part.numer().abs(), part.denom().clone(), *unit, true);
    }
    if parts.len() > 1 {
        out.push(')');
    }
}

/// A fraction times 1, i, √2 or i√2, which `unit` counts in this order.
fn write_part<N: Integer + Display>(out: &mut String, numerator: N, mut denominator: N, unit: usize, alone: bool) {
    let (imaginary, root) = (unit % 2 == 1, unit >= 2);

    // i/√2 rather than i√2/2
    let root_below = root && denominator.is_even();
    if root_below {
        denominator = denominator / (N::one() + N::one());
    }
    if denominator.is_one() && !root_below {
        return write_whole(out, &numerator, imaginary, root, alone);
    }

    out.push_str(r"\frac{");
    write_whole(out, &numerator, imaginary, root && !root_below, true);
    out.push_str("}{");
    write_whole(out, &denominator, false, root_below, true);
    out.push('}');
}

pub(super) fn write_whole<N: Integer + Display>(out: &mut String, whole: &N, imaginary: bool, root: bool, alone: bool) {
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
