//! A term: a coefficient times an ordered product of factors.

use super::{Chirality, Coefficient, Factor, Head, Index, Order, Origin, Space, Symbol};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::Range;

type Powers = [(Symbol, i32)];

/// Free indices have names and appear once. Summed ones are numbered and appear twice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub coefficient: Coefficient,
    /// Whether θθ and θ̄θ̄ stand in front, by [`Chirality`].
    pub squares: [bool; 2],
    /// Commuting scalars with no index, sorted, with their powers. No rule needs to look at them.
    pub scalars: Vec<(Symbol, i32)>,
    /// In Grassmann order.
    pub factors: Vec<Factor>,
    pub origin: Origin,
}

impl Term {
    pub fn number(coefficient: Coefficient) -> Self {
        Term { coefficient, squares: [false; 2], scalars: Vec::new(), factors: Vec::new(), origin: Origin::NONE }
    }

    pub fn one() -> Self {
        Self::number(Coefficient::ONE)
    }

    /// A power of a commuting scalar.
    pub fn power(symbol: Symbol, power: i32) -> Self {
        let mut term = Self::one();
        term.raise(symbol, power);
        term
    }

    /// The product of these factors; a name that appears twice is summed.
    pub fn of(coefficient: Coefficient, factors: impl IntoIterator<Item = Factor>) -> Self {
        let mut term = Self::number(coefficient);
        for factor in factors {
            term.push(factor);
        }
        term.sum_repeated();
        term
    }

    pub fn push(&mut self, factor: Factor) {
        match plain_scalar(&factor) {
            Some(symbol) => self.raise(symbol, 1),
            None => self.factors.push(factor),
        }
    }

    /// Moves each commuting scalar with no index from the factors to the scalars, where it belongs.
    pub fn gather_scalars(&mut self) {
        while let Some((position, symbol)) =
            self.factors.iter().enumerate().find_map(|(position, factor)| Some((position, plain_scalar(factor)?)))
        {
            self.factors.remove(position);
            self.raise(symbol, 1);
        }
    }

    /// Multiplies by a power of a commuting scalar.
    pub fn raise(&mut self, symbol: Symbol, power: i32) {
        match self.scalars.binary_search_by_key(&symbol, |&(held, _)| held) {
            Ok(at) => {
                self.scalars[at].1 = add_powers(self.scalars[at].1, power);
                if self.scalars[at].1 == 0 {
                    self.scalars.remove(at);
                }
            }
            Err(_) if power == 0 => {}
            Err(at) => self.scalars.insert(at, (symbol, power)),
        }
    }

    /// Its scalars, of which the constants sort first.
    pub fn constants_and_fields(&self) -> (&Powers, &Powers) {
        self.scalars.split_at(self.scalars.iter().take_while(|(symbol, _)| symbol.is_constant()).count())
    }

    /// Whether a function or a composite is among its scalars. These sort last among the constants, and among the fields.
    pub fn has_compound_scalar(&self) -> bool {
        let (constants, fields) = self.constants_and_fields();
        [constants.last(), fields.last()].into_iter().flatten().any(|(symbol, _)| !symbol.is_elementary())
    }

    /// Its power among the scalars.
    pub fn power_of(&self, symbol: Symbol) -> i32 {
        self.scalars.iter().find(|(held, _)| *held == symbol).map_or(0, |&(_, power)| power)
    }

    pub fn scale(&mut self, by: &Coefficient) {
        self.coefficient = &self.coefficient * by;
    }

    pub fn scaled(mut self, by: &Coefficient) -> Self {
        self.scale(by);
        self
    }

    pub fn negated(mut self) -> Self {
        self.coefficient = -&self.coefficient;
        self
    }

    /// One over its coefficient and its scalars.
    pub fn reciprocal_of_scalars(&self) -> Term {
        let scalars = self.scalars.iter().map(|&(symbol, power)| (symbol, -power)).collect();
        Term { scalars, ..Term::number(Coefficient::ONE.over(&self.coefficient)) }
    }

    /// The diagram alone, with coefficient 1.
    pub fn diagram(&self) -> Term {
        Term { coefficient: Coefficient::ONE, ..self.clone() }
    }

    pub fn has_square(&self, chirality: Chirality) -> bool {
        self.squares[chirality as usize]
    }

    pub fn has(&self, wanted: impl Fn(Head) -> bool) -> bool {
        self.factors.iter().any(|factor| wanted(factor.head))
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

    /// The fields and constants that it depends on, also through functions and composites.
    pub fn elementary_symbols(&self) -> Vec<Symbol> {
        let mut found = Vec::new();
        for symbol in self.symbols() {
            found.append(&mut Self::symbols_within(symbol));
        }
        found
    }

    pub fn symbols_within(symbol: Symbol) -> Vec<Symbol> {
        if let Some(derivative) = symbol.function() {
            derivative.values().iter().flatten().flat_map(Term::elementary_symbols).collect()
        } else if let Some(composite) = symbol.composite() {
            composite.body().iter().flat_map(Term::elementary_symbols).collect()
        } else {
            vec![symbol]
        }
    }

    /// The lowest number from which on no summed index is in use.
    pub fn next_serial(&self) -> usize {
        self.indices().filter_map(Index::serial).max().map_or(0, |serial| serial + 1)
    }

    pub fn fresh(&self, space: Space) -> Index {
        Index::summed(space, self.next_serial())
    }

    /// The factor and slot at the other end of the index in this factor and slot.
    pub fn partner(&self, position: usize, slot: usize) -> Option<(usize, usize)> {
        let index = self.factors[position].indices[slot];
        if !index.is_summed() {
            return None;
        }
        for (far_position, factor) in self.factors.iter().enumerate() {
            for (far_slot, far) in factor.indices.iter().enumerate() {
                if far.meets(index) && (far_position, far_slot) != (position, slot) {
                    return Some((far_position, far_slot));
                }
            }
        }
        None
    }

    /// The factor at the other end of a spinor index.
    pub fn across(&self, leg: Index) -> Option<usize> {
        if !leg.is_summed() {
            return None;
        }
        self.factors.iter().position(|factor| factor.legs().contains(&leg.opposite()))
    }

    /// Turns each name that appears twice into a summed index, so that the name is free for other uses.
    pub fn sum_repeated(&mut self) {
        let mut named: SmallVec<[Index; 16]> = self.indices().filter(|index| !index.is_summed()).collect();
        named.sort_unstable();

        for pair in named.windows(2).filter(|pair| pair[0].meets(pair[1])) {
            let serial = self.next_serial();
            for index in self.indices_mut().filter(|index| index.meets(pair[0])) {
                *index = index.summed_as(serial);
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
                    *index = index.summed_as(serial + offset);
                }
            }
            factor
        })
    }

    /// The product, or `None` if it has θθ or θ̄θ̄ twice.
    pub fn times(&self, right: &Term) -> Option<Term> {
        if Chirality::BOTH.into_iter().any(|chirality| self.has_square(chirality) && right.has_square(chirality)) {
            return None;
        }
        let mut factors = Vec::with_capacity(self.factors.len() + right.factors.len());
        factors.extend_from_slice(&self.factors);
        factors.extend(right.shifted_factors(self.next_serial()));

        let mut product = Term {
            coefficient: &self.coefficient * &right.coefficient,
            squares: Chirality::BOTH.map(|chirality| self.has_square(chirality) || right.has_square(chirality)),
            scalars: merge(&self.scalars, &right.scalars),
            factors,
            origin: self.origin.with(right.origin),
        };
        if right.indices().any(|index| !index.is_summed()) {
            product.sum_repeated();
        }
        Some(product)
    }

    /// The product with a term that has no θθ or θ̄θ̄ in front, and so cannot vanish by them.
    pub fn times_plain(&self, right: &Term) -> Term {
        let Some(product) = self.times(right) else { unreachable!("the right factor has no θθ or θ̄θ̄") };
        product
    }

    /// With θθ and θ̄θ̄ as factors like any other.
    pub fn unfolded(&self) -> Term {
        let mut term = Term { squares: [false; 2], ..self.clone() };
        for chirality in [Chirality::Dotted, Chirality::Undotted] {
            if self.has_square(chirality) {
                let wedge = term.fresh(chirality.space()).leading();
                term.factors.splice(0..0, [Factor::theta(wedge), Factor::theta(wedge.opposite())]);
            }
        }
        term
    }

    pub fn order(&self) -> Order {
        self.order_with(&self.factors)
    }

    /// The order of its θθ and θ̄θ̄ together with these factors.
    fn order_with(&self, factors: &[Factor]) -> Order {
        let mut counts = self.squares.map(|square| 2 * usize::from(square));
        for theta in factors.iter().filter(|factor| factor.is_theta()) {
            counts[theta.indices[0].chirality() as usize] += 1;
        }
        Order::new(counts[0], counts[1])
    }

    /// Whether an odd number of anticommuting factors stands in this range.
    pub fn is_odd(&self, range: Range<usize>) -> bool {
        self.factors[range].iter().filter(|factor| factor.anticommutes()).count() % 2 == 1
    }

    /// Of a canonical term, in which the fields come before the invariants.
    pub fn fields(&self) -> &[Factor] {
        &self.factors[..self.factors.iter().take_while(|factor| factor.head.symbol().is_some()).count()]
    }

    /// Orders canonical terms by their *content*: their θ's, fields and derivatives. Polynomials of different
    /// content cannot be linearly related.
    pub fn cmp_content(&self, other: &Term) -> Ordering {
        let (left, right) = (self.fields(), other.fields());
        let by_size = (self.order_with(left).rank(), left.len()).cmp(&(other.order_with(right).rank(), right.len()));
        if by_size.is_ne() {
            return by_size;
        }

        let by_jets = left.iter().zip(right).map(|(own, far)| own.cmp_jet(far)).find(|order| order.is_ne());
        by_jets.unwrap_or_else(|| self.scalars.cmp(&other.scalars))
    }

    /// The order of terms in a sum. Canonical terms that tie here are the same diagram.
    pub fn cmp_diagram(&self, other: &Term) -> Ordering {
        self.cmp_content(other).then_with(|| self.cmp_within_content(other))
    }

    /// The same for two terms of one content.
    pub fn cmp_within_content(&self, other: &Term) -> Ordering {
        other.factors.len().cmp(&self.factors.len()).then_with(|| self.factors.cmp(&other.factors))
    }

    pub fn is_same_diagram(&self, other: &Term) -> bool {
        self.factors == other.factors && self.squares == other.squares && self.scalars == other.scalars
    }

    /// Each symbol with its power, whatever its indices and derivatives.
    pub fn powers(&self) -> Vec<(Symbol, i32)> {
        let mut all = Term { scalars: self.scalars.clone(), ..Term::one() };
        for symbol in self.factors.iter().filter_map(|factor| factor.head.symbol()) {
            all.raise(symbol, 1);
        }
        all.scalars
    }

    pub fn derivative_count(&self) -> usize {
        self.factors.iter().map(Factor::derivative_order).sum()
    }
}

fn plain_scalar(factor: &Factor) -> Option<Symbol> {
    match factor.head {
        Head::Scalar(symbol, _) if factor.indices.is_empty() && !symbol.anticommutes() => Some(symbol),
        _ => None,
    }
}

/// A power that has overflowed stays at this, whatever is added, until the budget refuses it.
const OVERFLOWED: i32 = i32::MAX;

fn add_powers(a: i32, b: i32) -> i32 {
    match a.checked_add(b) {
        Some(sum) if a != OVERFLOWED && b != OVERFLOWED => sum,
        _ => OVERFLOWED,
    }
}

fn merge(left: &[(Symbol, i32)], right: &[(Symbol, i32)]) -> Vec<(Symbol, i32)> {
    let mut merged = Vec::with_capacity(left.len() + right.len());
    let mut rest = right;
    for &(symbol, mut power) in left {
        while let [(other, other_power), later @ ..] = rest {
            match other.cmp(&symbol) {
                Ordering::Less => merged.push((*other, *other_power)),
                Ordering::Equal => power = add_powers(power, *other_power),
                Ordering::Greater => break,
            }
            rest = later;
        }
        if power != 0 {
            merged.push((symbol, power));
        }
    }

    merged.extend_from_slice(rest);
    merged
}

/// Whether sorting these takes an odd number of exchanges.
pub(crate) fn is_odd_permutation(items: &[usize]) -> bool {
    let inversions = items.iter().enumerate().map(|(at, a)| items[at + 1..].iter().filter(|b| *b < a).count());
    inversions.sum::<usize>() % 2 == 1
}

/// Calls `visit` with every order of the items from `from` on.
pub(crate) fn permutations(items: &mut [usize], from: usize, visit: &mut impl FnMut(&[usize])) {
    if from == items.len() {
        visit(items);
    }
    for other in from..items.len() {
        items.swap(from, other);
        permutations(items, from + 1, visit);
        items.swap(from, other);
    }
}
