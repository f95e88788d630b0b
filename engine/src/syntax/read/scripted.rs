//! What scripts do to a bracket: conjugation, components, powers, and names for its open ends.

use super::chain::unit_matrix;
use super::cursor::Parser;
use super::open::is_square_matrix;
use super::open::{Open, as_sum, rename};
use super::reach::is_waiting;
use super::scripts::{Script, Sign, is_transposition};
use crate::error::Misfit;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Choice, Item, Node, Wrap};
use crate::reduce::HIGHEST_POWER;
use crate::term::{Coefficient, Index, Space};
use num_rational::Rational64;

/// The highest power of a matrix or an operator, which is written out as a product.
const HIGHEST_WRITTEN_POWER: i64 = 50;

impl Parser<'_> {
    /// Applies scripts to a bracket, in the order that they are written.
    pub(super) fn apply(&mut self, mut factor: Open<Item>, scripts: &[Script], start: Place) -> Result<Open<Item>> {
        let is_index = |script: &Script| script.index().is_some_and(|index| !is_transposition(index));
        for run in scripts.chunk_by(|a, b| is_index(a) && is_index(b)) {
            factor = match run[0] {
                Script::Index(index) if is_transposition(index) && !factor.lines.is_empty() => factor.transposed(),
                Script::Conjugate(sign) => self.conjugate(factor, sign, start)?,
                Script::Component(taken) => self.take(taken, as_sum(factor), start)?,
                Script::Power(power) => self.raise(factor, power, start)?,
                Script::Index(_) | Script::Barred(_) => {
                    let (spinors, internal): (Vec<Index>, Vec<Index>) =
                        run.iter().filter_map(Script::index).partition(|index| !index.is_internal());
                    let factor = self.name_lines(factor, internal, start)?;
                    if spinors.is_empty() { factor } else { self.name_ends(factor, spinors, start)? }
                }
                Script::Label(_) | Script::Word(_) | Script::Prime | Script::Argument(..) => {
                    let hint = r"a bracket takes _D, _F, _{\bar F}, _0 or the indices that it leaves open";
                    return self.refuse(start, "only a symbol takes a label", hint);
                }
            };
        }
        factor.value.place = self.since(start);
        Ok(factor)
    }

    fn conjugate(&mut self, mut factor: Open<Item>, sign: Sign, start: Place) -> Result<Open<Item>> {
        if is_waiting(&factor.value) {
            return self.refuse(
                start,
                "the conjugate of an operator depends on a convention",
                r"write \bar{\mathcal{D}} or \bar Q",
            );
        }
        if let Some(Item { node: Node::Atom(Atom::Symbol { name, barred }), .. }) = single_symbol(&mut factor.value) {
            *barred ^= !self.scope.signature(*name).is_some_and(|signature| signature.real);
            return Ok(factor);
        }
        if sign == Sign::Dagger
            && factor.lines.is_empty()
            && let [term] = &as_sum(factor.clone()).value.terms[..]
            && let [only] = &term.items[..]
        {
            self.warn_of_dagger(only, start);
        }

        // Its rows have become columns. A star undoes that for a matrix, which it conjugates entry by entry.
        let mut conjugate = self.wrap(Wrap::Conjugate, as_sum(factor), start)?;
        for line in conjugate.lines.iter_mut().filter(|line| line.is_matrix()) {
            if sign == Sign::Star {
                *line = line.transposed();
            }
        }
        Ok(conjugate)
    }

    fn raise(&mut self, mut factor: Open<Item>, power: Rational64, start: Place) -> Result<Open<Item>> {
        if !power.is_integer() {
            let Some(degree) = u8::try_from(*power.denom()).ok().filter(|&degree| degree <= 10) else {
                return self.refuse(start, "the denominator of a power is at most 10", "write a root of a root");
            };
            let root = self.root(factor, degree, start)?;
            return if *power.numer() == 1 { Ok(root) } else { self.raise(root, (*power.numer()).into(), start) };
        }

        let power = power.to_integer();
        if power < 0 && is_square_matrix(&factor) {
            let inverse = self.wrap(Wrap::Inverse, as_sum(factor), start)?;
            return if power == -1 { Ok(inverse) } else { self.raise(inverse, (-power).into(), start) };
        }
        let is_matrix =
            factor.ends.is_empty() && !factor.lines.is_empty() && factor.lines.iter().all(|line| line.is_matrix());
        let has_no_other_index = factor.value.open_indices().len() == factor.all_ends().len();
        let is_spinor_square = power == 2 && factor.ends.len() == 1 && factor.lines.iter().all(|line| line.is_matrix());
        let is_repeatable = (is_matrix || is_waiting(&factor.value) && factor.is_closed())
            && (1..=HIGHEST_WRITTEN_POWER).contains(&power);
        let only_contracts =
            power == 2 && !factor.value.open_indices().iter().any(|index| index.is_spinor() && !index.is_summed());

        if (is_spinor_square || is_repeatable) && (has_no_other_index || only_contracts) {
            let mut copies = vec![factor];
            while copies.len() < power as usize {
                copies.push(self.copy(&copies[0])?);
            }
            let product = self.bracketed(copies, start)?;
            return if is_spinor_square { self.normalised(Choice::SpinorSquare, product, start) } else { Ok(product) };
        }
        if !factor.is_closed() {
            let hint = r"\theta^2 means \theta\theta; write other products out. Indices are letters, not numbers";
            return self.refuse(start, "this power of a spinor or a matrix is not defined", hint);
        }

        let takes_power = factor.value.power == 1 && factor.value.indices.is_empty();
        let item = match single_symbol(&mut factor.value) {
            Some(symbol) => symbol,
            None if takes_power => &mut factor.value,
            None => return self.raise(self.wrap(Wrap::Plain, as_sum(factor), start)?, power.into(), start),
        };
        let total =
            i32::try_from(i64::from(item.power) * power).ok().filter(|total| total.saturating_abs() <= HIGHEST_POWER);
        item.power = total.ok_or_else(|| Error::huge().at(start))?;
        Ok(factor)
    }

    /// `(\sigma^m\bar\xi)_\alpha`
    fn name_ends(&mut self, mut factor: Open<Item>, mut indices: Vec<Index>, start: Place) -> Result<Open<Item>> {
        let spaces = |indices: &[Index]| -> Vec<Space> { indices.iter().map(|index| index.space()).collect() };
        if let ([], [a, b]) = (&factor.ends[..], &indices[..])
            && a.is_spinor()
            && a.space() == b.space()
        {
            let ends = vec![self.unwritten(a.space()).opposite(), self.unwritten(a.space())];
            factor = self.bracketed(vec![factor, Open::with_ends(unit_matrix(&ends).at(start), ends)], start)?;
        }

        if spaces(&indices) != spaces(&factor.ends) {
            indices.reverse();
        }
        if spaces(&indices) != spaces(&factor.ends) {
            let hint = r"write (\sigma^m\bar\xi)_\alpha or (\sigma^m\bar\sigma^n)_\alpha{}^\beta";
            let cause = "these indices do not fit the chain that the bracket leaves open";
            return Err(Error::input(self.since(start), cause, hint).being(Misfit::Indices));
        }
        for (end, index) in std::mem::take(&mut factor.ends).into_iter().zip(indices) {
            rename(&mut factor.value, end, index);
        }
        Ok(factor)
    }

    /// `(T^a T^b)_{ij}`
    fn name_lines(&mut self, mut factor: Open<Item>, mut indices: Vec<Index>, start: Place) -> Result<Open<Item>> {
        while let Some(space) = indices.first().map(|index| index.space()) {
            let own: Vec<Index> = indices.extract_if(.., |index| index.space() == space).collect();
            let fitting = factor.lines.iter().position(|line| line.space == space && line.ends().count() == own.len());
            let Some(position) = fitting else {
                let hint = r"write (T^a A)_i or (T^a T^b)_{ij}";
                let cause = "these indices do not fit the row, column or matrix in the bracket";
                return Err(Error::input(self.since(start), cause, hint).being(Misfit::Indices));
            };
            let ends: Vec<Index> = factor.lines.remove(position).ends().collect();
            if let (&[row, column], &[first, second]) = (&ends[..], &own[..])
                && first.meets(second)
            {
                factor = self.close_line(factor, [row, column], first)?;
                continue;
            }
            for (end, index) in ends.into_iter().zip(own) {
                rename(&mut factor.value, end, index);
            }
        }
        Ok(factor)
    }
}

/// The symbol without indices that an item consists of, perhaps in a plain bracket.
fn single_symbol(item: &mut Item) -> Option<&mut Item> {
    if item.as_symbol().is_some() {
        return if item.indices.is_empty() { Some(item) } else { None };
    }
    let Node::Bracket(Wrap::Plain, body) = &mut item.node else { return None };
    match &mut body.terms[..] {
        [term] if item.power == 1 && term.coefficient == Coefficient::ONE && term.items.len() == 1 => {
            single_symbol(&mut term.items[0])
        }
        _ => None,
    }
}
