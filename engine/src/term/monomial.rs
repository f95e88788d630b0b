//! A term: a coefficient times an ordered product of factors.

use super::{Coefficient, Factor, Head, Index, IndexKind, Order, Symbol};
use std::cmp::Ordering;

/// Free indices have names and appear once. Summed ones are numbered and appear twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub coefficient: Coefficient,
    /// Whether θθ and θ̄θ̄ stand in front.
    pub squares: [bool; 2],
    /// Commuting scalars without derivatives, sorted, with their powers. No rule needs to look at them.
    pub scalars: Vec<(Symbol, i32)>,
    /// In Grassmann order.
    pub factors: Vec<Factor>,
}

impl Term {
    pub fn number(coefficient: Coefficient) -> Self {
        Term { coefficient, squares: [false; 2], scalars: Vec::new(), factors: Vec::new() }
    }

    /// The product of these factors; a name that appears twice is summed.
    pub fn of(coefficient: Coefficient, factors: impl IntoIterator<Item = Factor>) -> Self {
        let mut term = Self::number(coefficient);
        factors.into_iter().for_each(|factor| term.push(factor));
        term.sum_repeated();
        term
    }

    pub fn push(&mut self, factor: Factor) {
        match factor.head {
            Head::Scalar(symbol) if factor.indices.is_empty() && !symbol.anticommutes() => self.raise(symbol, 1),
            _ => self.factors.push(factor),
        }
    }

    /// Multiplies by a power of a commuting scalar.
    pub fn raise(&mut self, symbol: Symbol, power: i32) {
        match self.scalars.binary_search_by_key(&symbol, |&(held, _)| held) {
            Ok(at) if self.scalars[at].1 == -power => drop(self.scalars.remove(at)),
            Ok(at) => self.scalars[at].1 = self.scalars[at].1.saturating_add(power),
            Err(at) if power != 0 => self.scalars.insert(at, (symbol, power)),
            Err(_) => {}
        }
    }

    pub fn scale(&mut self, by: &Coefficient) {
        self.coefficient = &self.coefficient * by;
    }

    pub fn scaled(mut self, by: &Coefficient) -> Self {
        self.scale(by);
        self
    }

    pub fn indices(&self) -> impl Iterator<Item = Index> + '_ {
        self.factors.iter().flat_map(|factor| factor.indices.iter().copied())
    }

    pub fn indices_mut(&mut self) -> impl Iterator<Item = &mut Index> {
        self.factors.iter_mut().flat_map(|factor| factor.indices.iter_mut())
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.scalars.iter().map(|&(symbol, _)| symbol).chain(self.factors.iter().filter_map(|f| f.head.symbol()))
    }

    /// The lowest number from which on no summed index is in use.
    pub fn next_serial(&self) -> usize {
        self.indices().filter_map(Index::serial).max().map_or(0, |serial| serial + 1)
    }

    pub fn fresh(&self, kind: IndexKind) -> Index {
        Index::summed(kind, self.next_serial())
    }

    /// The factor and slot at the other end of the index in this factor and slot.
    pub fn partner(&self, position: usize, slot: usize) -> Option<(usize, usize)> {
        let index = self.factors[position].indices[slot];
        if !index.is_summed() {
            return None;
        }
        self.factors.iter().enumerate().find_map(|(other, factor)| {
            let mut slots = factor.indices.iter().enumerate();
            slots.find_map(|(at, held)| (held.meets(index) && (other, at) != (position, slot)).then_some((other, at)))
        })
    }

    /// The factor at the other end of a spinor index.
    pub fn across(&self, leg: Index) -> Option<usize> {
        leg.is_summed().then(|| self.factors.iter().position(|f| f.legs().contains(&leg.opposite()))).flatten()
    }

    /// Turns each name that appears twice into a summed index, so that the name is free for other uses.
    pub fn sum_repeated(&mut self) {
        let mut named: smallvec::SmallVec<[Index; 16]> = self.indices().filter(|i| !i.is_summed()).collect();
        named.sort_unstable();
        let mut serial = None;
        for pair in named.windows(2).filter(|pair| pair[0].meets(pair[1])) {
            let next = serial.unwrap_or_else(|| self.next_serial());
            serial = Some(next + 1);
            for index in self.indices_mut().filter(|index| index.meets(pair[0])) {
                *index = Index::summed(index.kind(), next).at(index.height());
            }
        }
    }

    /// Puts `to` in place of the free index of each name in `from`.
    pub fn renamed(mut self, from: &[Index], to: &[Index]) -> Self {
        for index in self.indices_mut() {
            if let Some((_, new)) = from.iter().zip(to).find(|(old, _)| old.meets(*index)) {
                *index = new.levelled();
            }
        }
        self.sum_repeated();
        self
    }

    /// The factors with their summed indices numbered from `offset` on.
    pub fn shifted_factors(&self, offset: usize) -> impl Iterator<Item = Factor> + '_ {
        self.factors.iter().cloned().map(move |mut factor| {
            for index in &mut factor.indices {
                if let Some(serial) = index.serial() {
                    *index = Index::summed(index.kind(), serial + offset).at(index.height());
                }
            }
            factor
        })
    }

    /// The product, or `None` if it has θθ or θ̄θ̄ twice.
    pub fn times(&self, right: &Term) -> Option<Term> {
        let ([a, b], [c, d]) = (self.squares, right.squares);
        if a && c || b && d {
            return None;
        }
        let mut factors = Vec::with_capacity(self.factors.len() + right.factors.len());
        factors.extend_from_slice(&self.factors);
        factors.extend(right.shifted_factors(self.next_serial()));
        let coefficient = &self.coefficient * &right.coefficient;
        let scalars = merge(&self.scalars, &right.scalars);
        let mut product = Term { coefficient, squares: [a || c, b || d], scalars, factors };
        if right.indices().any(|index| !index.is_summed()) {
            product.sum_repeated();
        }
        Some(product)
    }

    /// With θθ and θ̄θ̄ as factors like any other.
    pub fn unfolded(&self) -> Term {
        let mut term = Term { squares: [false; 2], ..self.clone() };
        for kind in [IndexKind::AntiChiral, IndexKind::Chiral].into_iter().filter(|&kind| self.squares[kind as usize]) {
            let wedge = term.fresh(kind).leading();
            term.factors.splice(0..0, [Factor::theta(wedge), Factor::theta(wedge.opposite())]);
        }
        term
    }

    pub fn order(&self) -> Order {
        self.order_with(&self.factors)
    }

    /// The order of its θθ and θ̄θ̄ together with these factors.
    fn order_with(&self, factors: &[Factor]) -> Order {
        let mut counts = self.squares.map(|square| 2 * usize::from(square));
        for factor in factors.iter().filter(|factor| factor.is_theta()) {
            counts[usize::from(factor.head != Head::Spinor(Symbol::THETA))] += 1;
        }
        Order::new(counts[0], counts[1])
    }

    /// Whether an odd number of anticommuting factors stands in this range.
    pub fn is_odd(&self, range: std::ops::Range<usize>) -> bool {
        self.factors[range].iter().filter(|factor| factor.anticommutes()).count() % 2 == 1
    }

    /// Orders canonical terms by their fields and derivatives. Only terms that tie here can be linearly related.
    pub fn cmp_content(&self, other: &Term) -> Ordering {
        let fields = |term: &Term| term.factors.iter().take_while(|factor| factor.head.symbol().is_some()).count();
        let (left, right) = (&self.factors[..fields(self)], &other.factors[..fields(other)]);
        (self.order_with(left).rank().cmp(&other.order_with(right).rank()))
            .then(left.len().cmp(&right.len()))
            .then_with(|| left.iter().map(Factor::jet).cmp(right.iter().map(Factor::jet)))
            .then_with(|| self.scalars.cmp(&other.scalars))
    }

    /// What integration by parts cannot change: θθ and θ̄θ̄, the number of derivatives, and each symbol's power.
    pub fn field_content(&self) -> ([bool; 2], usize, Vec<(Symbol, i32)>) {
        let mut powers = Term { scalars: self.scalars.clone(), ..Term::number(Coefficient::ONE) };
        self.factors.iter().filter_map(|factor| factor.head.symbol()).for_each(|symbol| powers.raise(symbol, 1));
        (self.squares, self.factors.iter().map(Factor::derivative_order).sum(), powers.scalars)
    }

    /// The order of terms in a sum. Canonical terms that tie here are the same diagram.
    pub fn cmp_diagram(&self, other: &Term) -> Ordering {
        self.cmp_content(other)
            .then_with(|| other.factors.len().cmp(&self.factors.len()))
            .then_with(|| self.factors.cmp(&other.factors))
    }
}

fn merge(left: &[(Symbol, i32)], right: &[(Symbol, i32)]) -> Vec<(Symbol, i32)> {
    let mut merged = Vec::with_capacity(left.len() + right.len());
    let (mut i, mut j) = (0, 0);
    while let (Some(&a), Some(&b)) = (left.get(i), right.get(j)) {
        if a.0 != b.0 {
            merged.push(a.min(b));
        } else if a.1 != -b.1 {
            merged.push((a.0, a.1.saturating_add(b.1)));
        }
        i += usize::from(a.0 <= b.0);
        j += usize::from(b.0 <= a.0);
    }
    merged.extend_from_slice(&left[i..]);
    merged.extend_from_slice(&right[j..]);
    merged
}

/// Whether sorting these takes an odd number of exchanges.
pub(crate) fn is_odd_permutation(items: &[usize]) -> bool {
    let inversions = items.iter().enumerate().map(|(at, a)| items[at + 1..].iter().filter(|b| *b < a).count());
    inversions.sum::<usize>() % 2 == 1
}
