//! Terms as columns of numbers, one row for each random point.
//!
//! A term is not always sampled itself. Its *image* is a sum of plain diagrams that is zero for a combination of terms
//! exactly if that combination counts as zero:
//!
//! - up to total derivatives, its Euler-Lagrange expression, and its value [at rest](super::at_rest);
//! - with f and d, its traces;
//! - with denominators, its multiple by the common denominator.

use super::at_rest::at_rest;
use super::blocks::Key;
use super::denominators::{clear, has_denominator};
use crate::error::Result;
use crate::reduce::{Budget, map_in_parallel, with_traces};
use crate::sample::{Kinematics, Residue, Sampler};
use crate::superspace::{Species, euler};
use crate::term::{Coefficient, Head, Symbol, Term};
use num_traits::Zero;
use smallvec::{SmallVec, smallvec};

/// A diagram by its number, and its coefficient.
type Entry = (usize, Coefficient);

pub(super) struct Columns {
    /// One for each content. Their diagrams are numbered through.
    samplers: Vec<Sampler>,
    diagrams: usize,
    /// Each column is its unit times the sum of its entries.
    entries: Vec<SmallVec<[Entry; 1]>>,
    /// 1, i, √2 or i√2, taken out so that the entries are rational as a rule.
    pub units: Vec<Coefficient>,
}

/// The sampler gives i times a diagram that has a Levi-Civita tensor, so that diagram is −i times its sample.
pub(super) fn phase(term: &Term) -> Coefficient {
    if term.has(|head| head == Head::LeviCivita) { -&Coefficient::I } else { Coefficient::ONE }
}

impl Columns {
    /// Of the diagrams of one block. `by_parts` is its key, if total derivatives count as zero.
    pub fn of(terms: &[&Term], by_parts: Option<&Key>, budget: &Budget) -> Result<Columns> {
        let is_plain =
            |term: &&Term| !has_denominator(term) && !needs_traces(term) && term.cmp_content(terms[0]).is_eq();
        let varied = by_parts.map(|key| fields_to_vary(terms, key)).unwrap_or_default();
        if varied.is_empty() && terms.iter().all(is_plain) {
            return Ok(Columns {
                samplers: vec![Sampler::new(terms)],
                diagrams: terms.len(),
                entries: (0..terms.len()).map(|number| smallvec![(number, Coefficient::ONE)]).collect(),
                units: terms.iter().map(|term| phase(term)).collect(),
            });
        }

        let image = |term: &&Term| {
            let is_constant = term.symbols().all(Symbol::is_constant);
            let diagram = vec![term.diagram()];
            if varied.is_empty() || is_constant {
                return Ok(diagram);
            }

            let mut image = euler(&diagram, &varied, budget)?.into_terms();
            if by_parts.is_some_and(Key::may_hide_a_constant) {
                // A term that is singular at rest might hide any constant, so it is only compared exactly.
                image.extend(at_rest(&diagram[0], budget)?.unwrap_or(diagram));
            }
            Ok(image)
        };
        Columns::of_sums(map_in_parallel(terms, image).into_iter().collect::<Result<_>>()?, budget)
    }

    /// A column for each sum of reduced terms.
    pub fn of_sums(mut sums: Vec<Vec<Term>>, budget: &Budget) -> Result<Columns> {
        clear(&mut sums, budget)?;
        Self::assembled(sums, budget, |diagrams| {
            diagrams.chunk_by(|a, b| a.cmp_content(b).is_eq()).map(Sampler::new).collect()
        })
    }

    /// The same for polynomials in the same fields and constants, on the waves of a scattering.
    pub fn of_waves(sums: Vec<Vec<Term>>, kinematics: Kinematics, budget: &Budget) -> Result<Columns> {
        Self::assembled(sums, budget, |diagrams| {
            if diagrams.is_empty() { Vec::new() } else { vec![Sampler::scattering(diagrams, kinematics)] }
        })
    }

    fn assembled(
        mut sums: Vec<Vec<Term>>,
        budget: &Budget,
        samplers: impl Fn(&[&Term]) -> Vec<Sampler>,
    ) -> Result<Columns> {
        for sum in sums.iter_mut().filter(|sum| sum.iter().any(needs_traces)) {
            *sum = with_traces(sum, budget)?.into_terms();
        }

        let mut all: Vec<(&Term, usize)> = Vec::new();
        for (column, sum) in sums.iter().enumerate() {
            all.extend(sum.iter().map(|term| (term, column)));
        }
        budget.hold(all.len())?;
        all.sort_by(|a, b| a.0.cmp_diagram(b.0));

        let mut diagrams: Vec<&Term> = Vec::new();
        let mut entries: Vec<SmallVec<[Entry; 1]>> = vec![SmallVec::new(); sums.len()];
        for uses in all.chunk_by(|a, b| a.0.is_same_diagram(b.0)) {
            for &(term, column) in uses {
                entries[column].push((diagrams.len(), &term.coefficient * &phase(term)));
            }
            diagrams.push(uses[0].0);
        }

        let units = entries.iter_mut().map(|column| take_unit(column)).collect();
        Ok(Columns { samplers: samplers(&diagrams), diagrams: diagrams.len(), entries, units })
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// About how many steps one row takes.
    pub fn evaluations(&self) -> u64 {
        let entries = self.entries.iter().map(|column| column.len() as u64 / 8).sum();
        self.samplers.iter().fold(entries, |all: u64, sampler| all.saturating_add(sampler.evaluations())).max(1)
    }

    /// Whether all relations among the columns have rational coefficients, which are the ones that can be found.
    pub fn are_rational(&self) -> bool {
        let is_rational =
            |value: &Coefficient| matches!(value.as_small(), Some((_, _, 0))) || value.as_rational().is_some();
        self.entries.iter().flatten().all(|(_, value)| is_rational(value))
    }

    /// The columns with their coefficients modulo a prime; `None` if the prime would hide one.
    pub fn modulo<const C: u64>(&self) -> Option<Rows<'_, C>> {
        let sums = self.entries.iter().map(|column| residues(column.iter().map(|(number, value)| (*number, value))));
        Some(Rows { columns: self, sums: sums.collect::<Option<_>>()? })
    }

    /// The same for the one column that is this combination of them all.
    pub fn combined<const C: u64>(&self, weights: &[Coefficient]) -> Option<Rows<'_, C>> {
        let mut totals = vec![Coefficient::ZERO; self.diagrams];
        for (column, weight) in self.entries.iter().zip(weights) {
            for (number, value) in column {
                totals[*number] = &totals[*number] + &(weight * value);
            }
        }
        Some(Rows { columns: self, sums: vec![residues(totals.iter().enumerate())?] })
    }
}

/// Whether it has f, d, or two T's that a rule could join.
fn needs_traces(term: &Term) -> bool {
    term.has(|head| matches!(head, Head::Structure | Head::Anticommutator)) || term.positions(Head::Colour).count() > 1
}

/// One field will do if every term has the same power of it: its variation δφ = φ gives the sum back.
fn fields_to_vary(terms: &[&Term], key: &Key) -> Vec<Symbol> {
    if key.derivatives == Some(0) {
        return Vec::new();
    }
    let block: Vec<Term> = terms.iter().map(|&term| term.clone()).collect();
    if let Some((field, _)) = key.easiest_field(&block) {
        return vec![field];
    }
    Species::symbols_in(&block)
}

fn take_unit(column: &mut [Entry]) -> Coefficient {
    let Some((_, first)) = column.first() else { return Coefficient::ONE };
    let part = match first.as_small() {
        Some((_, _, part)) => Some(part),
        None => first.parts().iter().position(|part| !part.is_zero()),
    };
    let Some(unit) = part.map(|part| Coefficient::UNITS[part].clone()) else { return Coefficient::ONE };

    let inverse = Coefficient::ONE.over(&unit);
    for (_, value) in column {
        *value = &*value * &inverse;
    }
    unit
}

/// A diagram by its number, one of the four units, and the rational multiple of that unit.
type Part<const C: u64> = (usize, usize, Residue<C>);

fn residues<'a, const C: u64>(
    entries: impl Iterator<Item = (usize, &'a Coefficient)>,
) -> Option<SmallVec<[Part<C>; 1]>> {
    let mut parts = SmallVec::new();
    for (number, value) in entries {
        if let Some((numerator, denominator, unit)) = value.as_small() {
            parts.push((number, unit, Residue::ratio(numerator.into(), denominator.into())));
            continue;
        }
        for (unit, part) in value.parts().iter().enumerate().filter(|(_, part)| !part.is_zero()) {
            parts.push((number, unit, Residue::rational(part)?));
        }
    }
    Some(parts)
}

/// Columns modulo one prime.
pub(super) struct Rows<'a, const C: u64> {
    columns: &'a Columns,
    sums: Vec<SmallVec<[Part<C>; 1]>>,
}

impl<const C: u64> Rows<'_, C> {
    /// The value of each column at the point that `seed` chooses.
    pub fn row(&self, seed: u64, budget: &Budget) -> Result<Vec<Residue<C>>> {
        budget.spend(self.columns.evaluations() / 2)?;
        let mut generator = fastrand::Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ C);

        // Different contents are independent, and so are 1, i, √2 and i√2. Each gets a random factor of its own.
        let mut values = Vec::with_capacity(self.columns.diagrams);
        for sampler in &self.columns.samplers {
            let factor = Residue::random(&mut generator);
            values.extend(sampler.sample::<C>(&mut generator, budget)?.into_iter().map(|value| value * factor));
        }
        let units: [Residue<C>; 4] = std::array::from_fn(|_| Residue::random(&mut generator));

        let add = |sum: Residue<C>, &(number, unit, multiple): &Part<C>| sum + values[number] * units[unit] * multiple;
        Ok(self.sums.iter().map(|parts| parts.iter().fold(Residue::ZERO, add)).collect())
    }
}
