//! The exact values of diagrams of different contents at one point, whose components are small whole numbers.
//!
//! Such a value is a whole number too, but for the ¼ in σ^{mn}. It is read off from its residues modulo two primes, and
//! confirmed modulo a third.

use super::diagram::Diagram;
use super::modular::{FIRST, Residue, SECOND, THIRD};
use super::plan::Plan;
use super::point::{Layout, Point};
use crate::error::Result;
use crate::reduce::Budget;
use crate::rules::colour::size_symbol;
use crate::term::{Head, Symbol, Term};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use std::ops::RangeInclusive;

/// What the components of a point are drawn from.
pub(crate) type Entries = RangeInclusive<i64>;

pub(crate) struct CommonPoints {
    layout: Layout,
    /// Each with the number that makes its value whole.
    diagrams: Vec<(Diagram, Plan, i64)>,
}

impl CommonPoints {
    /// The terms are as for a [`Sampler`](super::Sampler), but of any content. Each has the same free indices, or none.
    /// `None` for more σ^{mn}'s than a value could be read off with.
    pub fn new(terms: &[&Term]) -> Option<Self> {
        let mut layouts = Layout::shared(terms);
        let mut diagrams = Vec::new();
        for (term, layout) in terms.iter().zip(&layouts) {
            let diagram = Diagram::new(term, layout);
            let plan = Plan::of(&diagram);
            diagrams.push((diagram, plan, 4i64.checked_pow(term.positions(Head::Generator).count() as u32)?));
        }
        Some(CommonPoints { layout: layouts.pop()?, diagrams })
    }

    /// About how many steps the values at one point take.
    pub fn evaluations(&self) -> u64 {
        self.diagrams.iter().fold(self.layout.size(), |all, (_, plan, _)| all.saturating_add(plan.steps))
    }

    /// The number of colours or flavours that this symbol stands for at these points, if it is one.
    pub fn size(&self, symbol: Symbol) -> Option<usize> {
        self.layout.value_of(|size| size_symbol(size) == Some(symbol))
    }

    /// At the point that `seed` chooses, with a Levi-Civita tensor taken times i. `None` if a value is too large.
    pub fn values(&self, seed: u64, entries: &Entries, budget: &Budget) -> Result<Option<Vec<BigRational>>> {
        let first = self.residues::<FIRST>(seed, entries, budget)?;
        let second = self.residues::<SECOND>(seed, entries, budget)?;
        let third = self.residues::<THIRD>(seed, entries, budget)?;

        let value = |number: usize| {
            let whole = lifted(first[number], second[number]);
            let is_confirmed =
                whole.mod_floor(&Residue::<THIRD>::PRIME.into()) == third[number].representative().into();
            if is_confirmed { Some(BigRational::new(whole, self.diagrams[number].2.into())) } else { None }
        };
        Ok((0..self.diagrams.len()).map(value).collect())
    }

    fn residues<const C: u64>(&self, seed: u64, entries: &Entries, budget: &Budget) -> Result<Vec<Residue<C>>> {
        let mut generator = fastrand::Rng::with_seed(seed);
        let point = Point::random(&self.layout, &mut || Residue::integer(generator.i64(entries.clone())));
        self.diagrams
            .iter()
            .map(|(diagram, plan, scale)| Ok(plan.value(diagram, &point, budget)? * Residue::integer(*scale)))
            .collect()
    }
}

/// The number nearest to zero with these residues: a + p k, where k = (b − a)/p modulo the second prime.
fn lifted(first: Residue<FIRST>, second: Residue<SECOND>) -> BigInt {
    let (a, p) = (first.representative(), Residue::<FIRST>::PRIME);
    let k = (second - Residue::integer(a as i64)) * Residue::integer(p as i64).inverse();

    let value = BigInt::from(a) + BigInt::from(p) * k.representative();
    let modulus = BigInt::from(p) * Residue::<SECOND>::PRIME;
    if &value * 2 > modulus { value - modulus } else { value }
}
