//! What a [`Symbol`] stands for when that does not fit its word: a long name, a derivative of a function, or a
//! composite such as (1 + A*A)⁻¹.
//!
//! An entry's number is a hash of the entry. So the order of symbols, and with it every printed result, does not
//! depend on what was calculated before. Entries are never removed.

use super::{Name, Slots, Space, Symbol, Term};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{LazyLock, PoisonError, RwLock};

/// The power of a [`Composite::Power`] or [`Composite::Exp`] counts in this fraction of 1, which 1 to 10 divide.
pub(crate) const POWER_UNIT: i32 = 2520;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entry {
    Spelled(Name),
    Probe(Symbol),
    Function(Derivative),
    Composite(Composite),
}

/// A function of a sum of commuting scalars that has no θ and no free index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Composite {
    /// The sum to the power 1 / [`POWER_UNIT`].
    Power(Vec<Term>),
    /// e to the sum / [`POWER_UNIT`]. The sum is one term, whose coefficient is 1, i, √2 or i√2.
    Exp(Vec<Term>),
    Log(Vec<Term>),
}

impl Composite {
    pub fn body(&self) -> &[Term] {
        match self {
            Self::Power(body) | Self::Exp(body) | Self::Log(body) => body,
        }
    }
}

/// A declared function, such as K(A_i, A_i*).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionOf {
    pub name: Name,
    pub real: bool,
    /// The indices that it has itself, as f_{ab} does.
    pub slots: Slots,
    pub arguments: Vec<Argument>,
}

/// A scalar field that a function depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Argument {
    pub field: Symbol,
    pub space: Option<Space>,
}

/// A derivative of a function. As a factor it has the function's own indices, then one for each derivative by an
/// argument that has an index, argument by argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Derivative {
    pub function: FunctionOf,
    /// Whether it is the conjugate of this derivative. Never for a real function.
    pub barred: bool,
    /// How often it is differentiated by each argument.
    pub orders: Vec<u8>,
    /// Whether it is the inverse of the matrix K_{i j̄}, with (K⁻¹)_{i j̄} K_{k j̄} = δ_{ik}.
    pub inverted: bool,
}

impl Derivative {
    /// Derivatives by one argument commute. `None` if it has more indices than a factor can.
    pub fn slots(&self) -> Option<Slots> {
        let mut slots = self.function.slots;
        for (argument, &order) in self.function.arguments.iter().zip(&self.orders) {
            if argument.space.is_some() {
                slots = slots.and_symmetric(order.into())?;
            }
        }
        Some(slots)
    }

    /// Where the indices of the derivatives by this argument stand.
    pub fn slots_of(&self, argument: usize) -> std::ops::Range<usize> {
        let count = |at: usize| if self.function.arguments[at].space.is_some() { self.orders[at].into() } else { 0 };
        let start = self.function.slots.len() + (0..argument).map(count).sum::<usize>();
        start..start + count(argument)
    }

    /// The field that this argument is; for a conjugate function, its conjugate.
    pub fn field(&self, argument: usize) -> Symbol {
        self.function.arguments[argument].field.conjugate_if(self.barred)
    }
}

static ENTRIES: LazyLock<RwLock<HashMap<u32, &'static Entry>>> = LazyLock::new(RwLock::default);

/// The entry's number, which is one of the `count` from `first` on.
pub(super) fn number(entry: Entry, first: u32, count: u32) -> u32 {
    let mut hasher = DefaultHasher::new();
    entry.hash(&mut hasher);
    let mut start = (hasher.finish() % u64::from(count)) as u32;
    if let Entry::Spelled(name) = &entry {
        // Names are spread by the first letter of their word, so that H_d comes before H_u.
        let shelf = name.word.and_then(|word| word.letters().next()).map_or(0, |letter| 1 + u32::from(letter.0));
        start = shelf * (count / 64) + start % (count / 64);
    }

    let mut entries = ENTRIES.write().unwrap_or_else(PoisonError::into_inner);
    let is_free_or_own = |number: &u32| entries.get(number).is_none_or(|known| **known == entry);
    let Some(number) = (0..count).map(|step| first + (start + step) % count).find(is_free_or_own) else {
        unreachable!("the catalogue is full: one run of the program has met {count} different symbols of one letter")
    };
    entries.entry(number).or_insert_with(|| Box::leak(Box::new(entry)));
    number
}

pub(super) fn entry(number: u32) -> &'static Entry {
    match ENTRIES.read().unwrap_or_else(PoisonError::into_inner).get(&number) {
        Some(entry) => entry,
        None => unreachable!("a symbol's number comes from the catalogue"),
    }
}
