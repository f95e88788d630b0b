//! A sum of products that is multiplied out one *slice* at a time, in writing order.
//!
//! **Invariant.** The slices, one after the other, are the whole sum, and no content is in two of them.
//!
//! A sum is sorted by its order in θ, then by its number of fields with indices, then by their jets. In a polynomial
//! with no internal index no rule changes any of these. So the two terms of a pair tell where their product will stand,
//! before it is built.

use super::product::Halves;
use super::{Budget, Sum, reduce_each};
use crate::error::Result;
use crate::term::{Coefficient, Factor, Order, Orders, Term};
use rayon::prelude::*;

/// What the brackets around a sum do to it.
#[derive(Clone)]
pub(crate) struct Outside {
    /// The order whose coefficient is taken, as in […]_D.
    pub component: Option<Order>,
    pub factor: Coefficient,
}

impl Outside {
    pub const NOTHING: Outside = Outside { component: None, factor: Coefficient::ONE };

    pub fn wanted(&self) -> Orders {
        self.component.map_or(Orders::ALL, Orders::only)
    }

    pub fn applied_to(&self, mut sum: Sum, budget: &Budget) -> Result<Sum> {
        if let Some(order) = self.component {
            sum = sum.component(order);
        }
        if self.factor != Coefficient::ONE {
            sum = sum.scaled(&self.factor);
            budget.charge(sum.terms())?;
        }
        Ok(sum)
    }
}

/// A product whose last multiplication is yet to be done.
pub(crate) struct Postponed {
    pub halves: Halves<'static>,
    pub outside: Outside,
}

impl Postponed {
    pub fn multiplied(&self, budget: &Budget) -> Result<Sum> {
        self.outside.applied_to(self.halves.multiplied(budget)?, budget)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.halves.left.iter().chain(self.halves.right.iter())
    }
}

/// How many jets decide on a term's slice. Terms that agree in these stay together, whatever their other jets.
const LEADING_JETS: usize = 4;
/// Also stands for each jet past that many, which only makes a slice longer.
const NO_JET: u16 = u16::MAX;

/// Sorts as [`Term::cmp_content`] does, but may call different contents equal. The θ's are left out of the jets, since
/// terms of one order have the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    order: u32,
    fields: u32,
    /// Their numbers as the digits of one number.
    jets: u64,
}

/// What one term of a pair adds to their position.
struct Share {
    order: Order,
    fields: u32,
    jets: [u16; LEADING_JETS],
}

fn fields(term: &Term) -> impl Iterator<Item = &Factor> {
    term.factors.iter().filter(|factor| factor.head.symbol().is_some() && !factor.is_theta())
}

impl Share {
    /// `jets` has one factor of each jet, in order.
    fn of(term: &Term, jets: &[&Factor]) -> Share {
        let number =
            |factor: &Factor| jets.partition_point(|jet| jet.cmp_jet(factor).is_lt()).min(NO_JET.into()) as u16;
        let mut own: Vec<u16> = fields(term).map(number).collect();
        own.sort_unstable();

        let jets = std::array::from_fn(|at| if at < own.len() { own[at] } else { NO_JET });
        Share { order: term.order(), fields: own.len() as u32, jets }
    }

    fn with(&self, other: &Share, is_component: bool) -> Position {
        // The least jets of the two lists. Neither list runs out, since each is as long as the result.
        let (mut own, mut far) = (0, 0);
        let mut jets = 0;
        for _ in 0..LEADING_JETS {
            jets = jets << u16::BITS | u64::from(self.jets[own].min(other.jets[far]));
            if self.jets[own] <= other.jets[far] {
                own += 1;
            } else {
                far += 1;
            }
        }

        let order = if is_component { Order::default() } else { self.order.plus(other.order) };
        Position { order: order.rank() as u32, fields: self.fields + other.fields, jets }
    }
}

/// A product by its number, and a term of each of its halves.
#[derive(Clone, Copy)]
struct Pair {
    product: u32,
    left: u32,
    right: u32,
}

pub(crate) struct Slices {
    products: Vec<Postponed>,
    pairs: Vec<(Position, Pair)>,
    /// Where each slice starts among the pairs, and where the last one ends.
    bounds: Vec<usize>,
}

impl Slices {
    /// The terms of the products are polynomials with no internal index.
    pub fn of(products: Vec<Postponed>) -> Slices {
        /// So many terms stay in the processor's cache from their making to their printing.
        const PAIRS_IN_A_SLICE: usize = 256;

        let mut jets: Vec<&Factor> = products.iter().flat_map(Postponed::terms).flat_map(fields).collect();
        jets.sort_unstable_by(|a, b| a.cmp_jet(b));
        jets.dedup_by(|a, b| a.cmp_jet(b).is_eq());

        let mut pairs = Vec::with_capacity(products.iter().map(|product| product.halves.count()).sum());
        for (product, Postponed { halves, outside }) in (0..).zip(&products) {
            let right_shares: Vec<Share> = halves.right.iter().map(|term| Share::of(term, &jets)).collect();
            for (left, term) in halves.left.iter().enumerate() {
                let share = Share::of(term, &jets);
                for &right in halves.partners(left) {
                    let position = share.with(&right_shares[right], outside.component.is_some());
                    pairs.push((position, Pair { product, left: left as u32, right: right as u32 }));
                }
            }
        }
        pairs.par_sort_unstable_by_key(|&(position, _)| position);

        let mut bounds = vec![0];
        let mut end = 0;
        while end < pairs.len() {
            end = pairs.len().min(end + PAIRS_IN_A_SLICE);
            while end < pairs.len() && pairs[end].0 == pairs[end - 1].0 {
                end += 1;
            }
            bounds.push(end);
        }
        Slices { products, pairs, bounds }
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn slice(&self, number: usize, budget: &Budget) -> Result<Sum> {
        let placed = &self.pairs[self.bounds[number]..self.bounds[number + 1]];
        let mut pairs: Vec<Pair> = placed.iter().map(|&(_, pair)| pair).collect();
        pairs.sort_by_key(|pair| pair.product);

        let mut sums = Vec::new();
        for own in pairs.chunk_by(|a, b| a.product == b.product) {
            let product = &self.products[own[0].product as usize];
            let Halves { left, right, .. } = &product.halves;
            let times = |at: usize| Ok(left[own[at].left as usize].times(&right[own[at].right as usize]));
            sums.push(product.outside.applied_to(reduce_each(own.len(), budget, times)?, budget)?);
        }
        Ok(Sum::total(sums))
    }
}
