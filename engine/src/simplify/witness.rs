//! A point at which a sum is not zero, with its roots, logarithms and exponentials at their real values.
//!
//! The diagrams have [exact values](CommonPoints) there, and the functions are evaluated in [balls](Ball), so a sum
//! that keeps clear of zero is proved not to be zero. Only points at which each root and logarithm has a positive
//! argument count. Fermions are dealt as in [sampling](crate::sample), which picks one coefficient of the sum.

use super::at_rest::at_rest;
use super::columns::phase;
use super::goal::Modulo;
use crate::error::Result;
use crate::functions::Ball;
use crate::reduce::{Budget, Sum, with_traces};
use crate::sample::{CommonPoints, Entries};
use crate::superspace::{Species, euler};
use crate::term::{Composite, Field, Name, POWER_UNIT, Symbol, Term};
use num_rational::BigRational;
use std::collections::BTreeMap;

/// Fields are tried at these sizes, so that 1 − A*A is positive at some and A*A − 1 at others.
const SCALES: [(i64, i64); 4] = [(1, 64), (1, 2048), (1, 8), (2, 1)];
const POINTS_AT_A_SCALE: u64 = 3;
/// Positive components come first, since variables count as positive. The smaller ones keep high powers in range.
const ENTRIES: [Entries; 3] = [1..=19, -9..=9, -2..=2];

pub(super) fn has_witness(block: &[Term], modulo: Modulo, budget: &Budget) -> Result<bool> {
    if modulo == Modulo::Nothing {
        return is_not_zero(block, budget);
    }

    // A total derivative has no Euler-Lagrange expression, and no value at rest.
    let fields = Species::symbols_in(block);
    if is_not_zero(euler(block, &fields, budget)?.terms(), budget)? {
        return Ok(true);
    }
    let values = block.iter().map(|term| at_rest(term, budget)).collect::<Result<Option<Vec<_>>>>()?;
    match values {
        Some(values) => is_not_zero(Sum::collect(values.concat()).terms(), budget),
        None => Ok(false),
    }
}

fn is_not_zero(terms: &[Term], budget: &Budget) -> Result<bool> {
    let sums = Sums::of(terms, budget)?;
    let Some(points) = CommonPoints::new(&sums.terms.iter().collect::<Vec<_>>()) else { return Ok(false) };
    if points.evaluations() > budget.limits.evaluations / 10 {
        return Ok(false);
    }

    let mut seed = 0;
    for entries in &ENTRIES {
        let mut is_witnessed = false;
        for (above, below) in SCALES {
            let mut findings = Vec::new();
            for _ in 0..POINTS_AT_A_SCALE {
                budget.spend(points.evaluations() + 20 * sums.terms.len() as u64)?;
                seed += 1;
                let Some(diagrams) = points.values(seed, entries, budget)? else { continue };
                findings.extend(sums.at(&points, &diagrams, seed, entries, &Ball::ratio(above, below)));
            }

            // √((1 − A)²) − (1 − A) is zero for small A. Whether it counts as zero depends on what A is meant to be.
            if findings.len() > 1 && findings.iter().all(|finding| *finding == Finding::Cancels) {
                return Ok(false);
            }
            is_witnessed |= findings.contains(&Finding::NotZero);
        }
        if is_witnessed {
            return Ok(true);
        }
    }
    Ok(false)
}

#[derive(PartialEq)]
enum Finding {
    NotZero,
    /// To thirty digits and more.
    Cancels,
}

/// A sum and the bodies of its composites, at all depths, with colour as traces.
#[derive(Default)]
struct Sums {
    terms: Vec<Term>,
    /// Where each body stands among the terms, inner ones first.
    bodies: Vec<(Symbol, std::ops::Range<usize>)>,
    /// Where the sum itself begins, after them.
    first: usize,
}

impl Sums {
    fn of(terms: &[Term], budget: &Budget) -> Result<Self> {
        let mut sums = Sums::default();
        sums.first = sums.add(terms, budget)?;
        Ok(sums)
    }

    /// Returns where they begin.
    fn add(&mut self, terms: &[Term], budget: &Budget) -> Result<usize> {
        for symbol in terms.iter().flat_map(Term::symbols) {
            if let Some(composite) = symbol.composite().filter(|_| self.bodies.iter().all(|(own, _)| *own != symbol)) {
                let start = self.add(composite.body(), budget)?;
                self.bodies.push((symbol, start..self.terms.len()));
            }
        }

        let start = self.terms.len();
        self.terms.append(&mut with_traces(terms, budget)?.into_terms());
        Ok(start)
    }

    /// `None` where a function has no value, or too few digits are left to tell.
    fn at(
        &self,
        points: &CommonPoints,
        diagrams: &[BigRational],
        seed: u64,
        entries: &Entries,
        scale: &Ball,
    ) -> Option<Finding> {
        let mut scalars = Scalars {
            points,
            entries,
            scale,
            generator: fastrand::Rng::with_seed(!seed),
            values: BTreeMap::new(),
            powers: BTreeMap::new(),
        };
        let value = |number: usize, scalars: &mut Scalars| {
            let term = &self.terms[number];
            let mut value = Ball::of(&(&term.coefficient * &phase(term))).times(&Ball::rational(&diagrams[number]));
            value = value.times(&scale.power(term.fields().len() as i32)?);
            for &(symbol, power) in &term.scalars {
                value = value.times(&scalars.power(symbol, power)?);
            }
            Some(value)
        };
        let total = |parts: &[Ball]| parts.iter().fold(Ball::ratio(0, 1), |sum, part| sum.plus(part));

        for (symbol, range) in &self.bodies {
            let parts: Vec<Ball> = range.clone().map(|number| value(number, &mut scalars)).collect::<Option<_>>()?;
            scalars.values.insert(*symbol, total(&parts));
        }

        let parts: Vec<Ball> =
            (self.first..self.terms.len()).map(|number| value(number, &mut scalars)).collect::<Option<_>>()?;
        let sum = total(&parts);
        if sum.excludes_zero() {
            Some(Finding::NotZero)
        } else if parts.iter().any(|part| part.dwarfs(&sum)) {
            Some(Finding::Cancels)
        } else {
            None
        }
    }
}

/// The values of the scalars that have no index, drawn as they are first asked for.
struct Scalars<'a> {
    points: &'a CommonPoints,
    entries: &'a Entries,
    scale: &'a Ball,
    generator: fastrand::Rng,
    /// For a composite, that of its body.
    values: BTreeMap<Symbol, Ball>,
    /// Each power that is known.
    powers: BTreeMap<(Symbol, i32), Ball>,
}

impl Scalars<'_> {
    fn power(&mut self, symbol: Symbol, power: i32) -> Option<Ball> {
        if let Some(known) = self.powers.get(&(symbol, power)) {
            return Some(known.clone());
        }

        let value = self.value(symbol);
        let exponent = Ball::ratio(power.into(), POWER_UNIT.into());
        let result = match symbol.composite() {
            None => value.power(power),
            Some(Composite::Power(_)) if power % POWER_UNIT == 0 => value.power(power / POWER_UNIT),
            Some(Composite::Power(_)) => value.log()?.times(&exponent).exp(),
            Some(Composite::Exp(_)) => value.times(&exponent).exp(),
            Some(Composite::Log(_)) => value.log()?.power(power),
        }?;
        self.powers.insert((symbol, power), result.clone());
        Some(result)
    }

    fn value(&mut self, symbol: Symbol) -> Ball {
        /// Two scalars should hardly ever be equal, or in a simple ratio.
        const FINENESS: i64 = 1 << 20;
        if let Some(known) = self.values.get(&symbol) {
            return known.clone();
        }

        let value = if let Some(size) = self.points.size(symbol) {
            Ball::ratio(size as i64, 1)
        } else if symbol == Symbol::new(Name::of('π'), Field::COUPLING) {
            Ball::pi()
        } else {
            let drawn = self.generator.i64(self.entries.start() * FINENESS..=self.entries.end() * FINENESS);
            Ball::ratio(drawn, FINENESS).times(self.scale)
        };
        self.values.insert(symbol, value.clone());
        value
    }
}
