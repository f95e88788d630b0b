//! Terms and sums, which all three systems write alike but for their factors and their sign of multiplication.

use super::super::scalars::{Group, Scalars};
use super::system::System;
use super::tensor::{Census, Part, Translator};
use super::{cadabra, form, mathematica};
use crate::formula::{Atom, Item, Presented, Product, unpaired};
use crate::term::{Coefficient, Index, Symbol};
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;
use std::fmt::{Display, Write};

impl System {
    fn times(self) -> &'static str {
        match self {
            System::Form => "*",
            System::Cadabra | System::Mathematica => " ",
        }
    }

    /// 1, i, √2 and i√2.
    fn units(self) -> [&'static str; 4] {
        match self {
            System::Form => ["", "i_", "sqrt2", "i_*sqrt2"],
            System::Cadabra => ["", "i", r"\sqrt{2}", r"i \sqrt{2}"],
            System::Mathematica => ["", "I", "Sqrt[2]", "I Sqrt[2]"],
        }
    }

    fn spelled(self, part: &Part) -> Spelled {
        // Mathematica reorders a product, so its fermions are one factor, which comes last.
        let is_set_apart = self == System::Mathematica && matches!(part, Part::Tensor(own, _) if own.anticommutes);
        let factor = match self {
            System::Form => form::factor(part),
            System::Cadabra => cadabra::factor(part),
            System::Mathematica => mathematica::factor(part),
        };

        Spelled { text: format!("{}{factor}", if is_set_apart { FERMION_TIMES } else { self.times() }), is_set_apart }
    }
}

const FERMION_TIMES: &str = " ** ";

/// A factor, after its sign of multiplication.
struct Spelled {
    text: String,
    is_set_apart: bool,
}

/// The factors of one term, each after its sign of multiplication.
#[derive(Default)]
struct Factors {
    in_order: String,
    set_apart: String,
}

impl Factors {
    fn push(&mut self, factor: &Spelled) {
        let list = if factor.is_set_apart { &mut self.set_apart } else { &mut self.in_order };
        list.push_str(&factor.text);
    }

    /// Writes the term with its sign, and forgets it. A coefficient such as 1 + i gives a term for each of its parts.
    fn write_term(&mut self, out: &mut String, system: System, coefficient: &Coefficient, is_first: bool) {
        if let Some(fermions) = self.set_apart.strip_prefix(FERMION_TIMES) {
            self.in_order.extend([system.times(), "(", fermions, ")"]);
        }

        match coefficient.as_small() {
            Some((numerator, denominator, unit)) => {
                self.write_part(out, system, Ratio::new_raw(numerator, denominator), unit, is_first);
            }
            None => {
                let parts = coefficient.parts().into_iter().enumerate().filter(|(_, number)| !number.is_zero());
                for (position, (unit, number)) in parts.enumerate() {
                    out.push_str(if position > 0 { " " } else { "" });
                    self.write_part(out, system, number, unit, is_first && position == 0);
                }
            }
        }

        self.in_order.clear();
        self.set_apart.clear();
    }

    fn write_part<N>(&self, out: &mut String, system: System, number: Ratio<N>, unit: usize, is_first: bool)
    where
        N: Integer + Signed + Clone + Display,
    {
        out.push_str(match (number.is_negative(), is_first) {
            (true, _) => "- ",
            (false, true) => "",
            (false, false) => "+ ",
        });

        let (start, unit) = (out.len(), system.units()[unit]);
        if !number.abs().is_one() || unit.is_empty() && self.in_order.is_empty() {
            let _ = write!(out, "{}", number.abs());
        }
        if !unit.is_empty() {
            out.extend([if out.len() > start { system.times() } else { "" }, unit]);
        }

        let has_number = out.len() > start;
        out.push_str(if has_number { &self.in_order } else { &self.in_order[system.times().len()..] });
    }
}

/// Writes neighbouring terms, and spells each scalar and each field with its derivatives only once.
pub(crate) struct Speller<'a> {
    translator: Translator<'a>,
    scalars: Scalars,
    /// By the atoms and then all the indices of a field and its derivatives.
    fields: FxHashMap<Key, Spelled>,
    key: Key,
    factors: Factors,
}

type Key = (Vec<Atom>, Vec<Index>);

impl<'a> Speller<'a> {
    pub(super) fn new(translator: Translator<'a>) -> Self {
        let (scalars, fields, key, factors) = Default::default();
        Speller { translator, scalars, fields, key, factors }
    }

    /// What it has met for the first time since it was last asked.
    pub(super) fn take_census(&mut self) -> Census {
        std::mem::take(&mut self.translator.census)
    }

    pub fn write_presented(&mut self, out: &mut String, term: &Presented, is_first: bool) {
        let (constants, fields) = term.scalars().split_at(term.scalars().partition_point(|(own, _)| own.is_constant()));
        let (before, after) = term.items.split_at(term.scalars_at);

        // The names that a □ cannot take. They are gathered only for a term that has something new.
        let mut taken = None;
        self.push_scalars(constants, &[Group::CompoundConstants, Group::Constants], term);
        self.push_items(before, term, &mut taken);
        self.push_scalars(fields, &[Group::Functions, Group::Conjugates, Group::Fields], term);
        self.push_items(after, term, &mut taken);

        self.factors.write_term(out, self.translator.system, &term.coefficient, is_first);
    }

    fn push_scalars(&mut self, powers: &[(Symbol, i32)], groups: &[Group], term: &Presented) {
        self.scalars.set(powers, |symbol, power| {
            let part = self.translator.part(&[term.scalar_item(symbol, power)], &[], &mut Vec::new(), 0);
            self.translator.system.spelled(&part).text
        });
        self.factors.in_order.extend(groups.iter().map(|&group| self.scalars.text(group)));
    }

    fn push_items(&mut self, items: &[Item], term: &Presented, taken: &mut Option<Vec<Index>>) {
        for group in items.split_inclusive(|item| !item.is_operator()) {
            // The index of a □ depends on the rest of its term, and a bracket is not told by atoms.
            let is_repeatable = group.iter().all(|item| item.as_atom().is_some_and(|atom| atom != Atom::Box));
            self.key.0.clear();
            self.key.0.extend(group.iter().filter_map(Item::as_atom));
            self.key.1.clear();
            self.key.1.extend(group.iter().flat_map(|item| &item.indices));
            if is_repeatable && let Some(known) = self.fields.get(&self.key) {
                self.factors.push(known);
                continue;
            }

            let open = Product::new(Coefficient::ONE, term.items.clone()).open_indices();
            let part = self.translator.part(group, &unpaired(open.clone()), taken.get_or_insert(open), 0);
            let spelled = self.translator.system.spelled(&part);
            self.factors.push(&spelled);
            if is_repeatable {
                self.fields.insert(self.key.clone(), spelled);
            }
        }
    }
}

/// The sum inside a function.
pub(super) fn write_sum(system: System, terms: &[(Coefficient, Vec<Part>)]) -> String {
    let (mut sum, mut factors) = (String::new(), Factors::default());
    for (coefficient, parts) in terms.iter().filter(|(coefficient, _)| !coefficient.is_zero()) {
        let is_first = sum.is_empty();
        sum.push_str(if is_first { "" } else { " " });
        parts.iter().for_each(|part| factors.push(&system.spelled(part)));
        factors.write_term(&mut sum, system, coefficient, is_first);
    }

    if sum.is_empty() { "0".into() } else { sum }
}

/// A function at other arguments: the function, then each argument and its value.
pub(super) fn write_arguments(system: System, function: String, terms: &[(Coefficient, Vec<Part>)]) -> String {
    let arguments = terms.chunks(1).map(|term| write_sum(system, term));
    std::iter::once(function).chain(arguments).collect::<Vec<_>>().join(", ")
}

pub(super) fn raised(base: String, sign: &str, power: i32) -> String {
    if power == 1 { base } else { format!("{base}{sign}({power})") }
}
