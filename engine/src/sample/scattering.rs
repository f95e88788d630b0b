//! Waves as in a scattering amplitude: one for each copy of a field, whatever its derivatives, and each dealt once.
//!
//! A total derivative has the factor Σp, so it vanishes where the momenta add up to zero. A free massless field
//! equation holds on waves with p = λλ̃, whose spinors are λ or λ̃ and whose polarisations are λμ̃ + μλ̃. Nothing else
//! vanishes on all such waves.

use super::lorentz::{Vector, current};
use super::modular::Residue;
use super::point::{Layout, Point, has_symmetric_slots};
use crate::term::{Chirality, Factor, Head, Space, Symbol, Term};
use std::ops::Range;

/// What holds of a field on shell.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Equation {
    None,
    /// □A = 0, σ̄∂ψ = 0 or ∂ᵐv_mn = 0.
    Massless,
    /// It is auxiliary.
    Zero,
    /// ∂ᵐv_m = 0, which holds off shell too.
    Conserved,
}

pub(crate) trait Equations: Sync {
    fn of(&self, symbol: Symbol) -> Equation;
}

/// What counts as zero.
#[derive(Clone, Copy, Default)]
pub(crate) struct Kinematics<'a> {
    pub by_parts: bool,
    pub on_shell: Option<&'a dyn Equations>,
    /// If any vector is conserved.
    pub constraints: Option<&'a dyn Equations>,
}

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Constant,
    Free,
    NullScalar,
    NullSpinor(Chirality),
    NullVector,
}

/// A field or a constant, with the spaces of its internal indices.
type Kind = (Symbol, Vec<Space>);

pub(super) struct Scattering {
    /// Of each wave, in order.
    kinds: Vec<Kind>,
    motions: Vec<Motion>,
    conserves: bool,
    /// Whether the plain scalars have waves too.
    counts_scalars: bool,
    /// The waves of potentials that stand outside a field strength. A pure gauge solves their equation too.
    gauge_waves: Vec<usize>,
}

pub(super) struct Weight {
    factorials: Vec<i32>,
    is_negative: bool,
}

impl Weight {
    pub fn value<const C: u64>(&self) -> Residue<C> {
        let sign = if self.is_negative { -Residue::ONE } else { Residue::ONE };
        self.factorials
            .iter()
            .flat_map(|&top| 2..=top)
            .fold(sign, |product, factor| product * Residue::integer(factor.into()))
    }
}

fn kind(field: &Factor) -> Kind {
    let Some(symbol) = field.head.symbol() else { unreachable!("a field has a symbol") };
    (symbol, field.internal().iter().map(|index| index.space()).collect())
}

impl Scattering {
    /// The terms have the same fields. They are polynomials, unless their plain scalars are the same and momentum is not conserved.
    pub fn new(terms: &[&Term], kinematics: Kinematics) -> (Scattering, Layout) {
        let mut waves: Vec<(Kind, Head)> = terms[0].fields().iter().map(|field| (kind(field), field.head)).collect();
        let counts_scalars = kinematics.by_parts || terms.iter().any(|term| term.scalars != terms[0].scalars);
        for &(symbol, power) in terms[0].constants_and_fields().1.iter().filter(|_| counts_scalars) {
            waves.extend((0..power).map(|_| ((symbol, Vec::new()), Head::Scalar(symbol, Default::default()))));
        }
        waves.sort();

        let motion = |&((symbol, _), head): &(Kind, Head)| match head {
            _ if symbol.is_constant() => Motion::Constant,
            _ if kinematics.on_shell.is_none_or(|equations| equations.of(symbol) != Equation::Massless) => Motion::Free,
            Head::Spinor(..) => Motion::NullSpinor(Chirality::dotted_if(symbol.is_barred())),
            Head::Vector(..) | Head::Curl(..) => Motion::NullVector,
            _ => Motion::NullScalar,
        };
        let motions: Vec<Motion> = waves.iter().map(motion).collect();
        let kinds: Vec<Kind> = waves.into_iter().map(|(kind, _)| kind).collect();

        let is_bare = |symbol: Symbol| {
            terms.iter().any(|term| term.has(|head| matches!(head, Head::Vector(own, _) if own == symbol)))
        };
        let gauge_waves =
            (0..kinds.len()).filter(|&wave| motions[wave] == Motion::NullVector && is_bare(kinds[wave].0)).collect();
        let mut layout = Layout::among(&terms[..1], terms);
        layout.spaces = kinds.iter().map(|(_, spaces)| spaces.clone()).collect();
        // Each wave is dealt once.
        layout.general = if terms[0].fields().iter().any(has_symmetric_slots) { None } else { Some(Vec::new()) };
        (Scattering { kinds, motions, conserves: kinematics.by_parts, counts_scalars, gauge_waves }, layout)
    }

    /// The waves of each field of a term, and the number that its sum over deals is multiplied by.
    pub fn deal(&self, term: &Term) -> (Vec<Range<usize>>, Weight) {
        let waves_of = |own: Kind| {
            self.kinds.partition_point(|other| *other < own)..self.kinds.partition_point(|other| *other <= own)
        };
        let waves: Vec<Range<usize>> = term.fields().iter().map(|field| waves_of(kind(field))).collect();

        // The n waves that are left for a plain Aⁿ can be dealt in n! ways.
        let powers = term.constants_and_fields().1.iter().filter(|_| self.counts_scalars).map(|&(_, power)| power);
        let mut weight = Weight { factorials: powers.collect(), is_negative: false };

        // A deal orders the fermions that share waves. One with a wave of its own is brought to its place here.
        let fermions: Vec<&Range<usize>> =
            waves.iter().zip(term.fields()).filter(|(_, field)| field.anticommutes()).map(|(own, _)| own).collect();
        for (at, first) in fermions.iter().enumerate() {
            let is_passed =
                |second: &&&Range<usize>| second.start < first.start && (first.len() == 1 || second.len() == 1);
            weight.is_negative ^= fermions[at + 1..].iter().filter(is_passed).count() % 2 == 1;
        }
        (waves, weight)
    }

    /// At most how many points make one sample.
    pub fn sheets(&self) -> u64 {
        let few = self.conserves && self.motions.iter().filter(|&&motion| motion != Motion::Constant).count() < 4;
        (if few { 3u64 } else { 1 }).saturating_mul(2u64.saturating_pow(self.gauge_waves.len() as u32))
    }

    /// One random point on each sheet of the allowed waves.
    pub fn points<const C: u64>(&self, layout: &Layout, draw: &mut impl FnMut() -> Residue<C>) -> Vec<Point<C>> {
        let mut points = Vec::new();
        for gauges in 0..1u64 << self.gauge_waves.len() {
            let pure: Vec<usize> = self
                .gauge_waves
                .iter()
                .enumerate()
                .filter(|(bit, _)| gauges >> bit & 1 == 1)
                .map(|(_, &wave)| wave)
                .collect();
            let moving = (0..self.kinds.len()).filter(|&wave| self.motions[wave] != Motion::Constant);
            let (free, null): (Vec<usize>, Vec<usize>) =
                moving.partition(|wave| self.motions[*wave] == Motion::Free || pure.contains(wave));

            // If n null momenta add up to zero, the ranks of their λ's and of their λ̃'s add up to n at most.
            let is_bound = self.conserves && free.is_empty();
            let ranks = if is_bound { null.len().saturating_sub(2).min(2)..=null.len().min(2) } else { 2..=2 };
            for rank in ranks {
                let mut point = Point::random(layout, draw);
                for (&wave, spinors) in null.iter().zip(null_spinors(null.len(), is_bound.then_some(rank), draw)) {
                    self.put_on_shell(&mut point, wave, spinors, draw);
                }
                if let Some((&last, others)) = free.split_last().filter(|_| self.conserves) {
                    let others = || others.iter().chain(&null);
                    point.waves[last].momentum = std::array::from_fn(|m| {
                        others().fold(Residue::ZERO, |sum, &wave| sum - point.waves[wave].momentum[m])
                    });
                }
                for &wave in &pure {
                    point.waves[wave].amplitude = point.waves[wave].momentum;
                }
                points.push(point);
            }
        }
        points
    }

    fn put_on_shell<const C: u64>(
        &self,
        point: &mut Point<C>,
        wave: usize,
        spinors: [Vector<C>; 2],
        draw: &mut impl FnMut() -> Residue<C>,
    ) {
        let ([undotted, dotted], own) = (spinors, &mut point.waves[wave]);
        own.momentum = current(undotted, dotted);
        match self.motions[wave] {
            Motion::NullSpinor(chirality) => own.amplitude = spinors[chirality as usize],
            Motion::NullVector => {
                let (minus, plus) = (
                    current(undotted, std::array::from_fn(|_| draw())),
                    current(std::array::from_fn(|_| draw()), dotted),
                );
                own.amplitude = std::array::from_fn(|m| minus[m] + plus[m]);
            }
            Motion::NullScalar => {}
            Motion::Constant | Motion::Free => unreachable!("only a massless wave is put on shell"),
        }
    }
}

/// λ and λ̃ for each of `count` waves. With a `rank` r, Σ λλ̃ = 0: each λ_j after the first r is Σ c_ja λ_a, and so
/// λ̃_a = −Σ c_ja λ̃_j.
fn null_spinors<const C: u64>(
    count: usize,
    rank: Option<usize>,
    draw: &mut impl FnMut() -> Residue<C>,
) -> Vec<[Vector<C>; 2]> {
    let mut spinors: Vec<[Vector<C>; 2]> =
        (0..count).map(|_| [(); 2].map(|()| std::array::from_fn(|_| draw()))).collect();
    let Some(rank) = rank else { return spinors };

    let (first, later) = spinors.split_at_mut(rank);
    for [_, dotted] in first.iter_mut() {
        *dotted = [Residue::ZERO; 4];
    }
    for [undotted, dotted] in later {
        *undotted = [Residue::ZERO; 4];
        for [own_undotted, own_dotted] in first.iter_mut() {
            let share = draw();
            *undotted = std::array::from_fn(|m| undotted[m] + share * own_undotted[m]);
            *own_dotted = std::array::from_fn(|m| own_dotted[m] - share * dotted[m]);
        }
    }
    spinors
}
