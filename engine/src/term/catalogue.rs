//! What a [`Symbol`] stands for when that does not fit its word: a long name, a derivative of a function, or a
//! composite such as (1 + A*A)⁻¹.
//!
//! Entries are numbered as they come, and are never removed. Symbols are ordered by their entries and not by those
//! numbers, so no printed result depends on what was calculated before.

use super::{Coefficient, Factor, Head, Index, Name, Slots, Space, Symbol, Symmetry, Term};
use rustc_hash::FxHashMap;
use std::cmp::{Ordering, Reverse};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock, PoisonError, RwLock};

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
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionOf {
    pub name: Name,
    pub real: bool,
    /// The indices that it has itself, as f_{ab} does.
    pub slots: Slots,
    pub arguments: Vec<Argument>,
}

/// A scalar field that a function depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Argument {
    pub field: Symbol,
    pub space: Option<Space>,
}

impl Argument {
    /// The free index of a value that is put in its place.
    pub fn index(&self) -> Option<Index> {
        self.space.map(|space| Index::scratch(space, 0))
    }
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
    /// Where it is taken, if not at its own arguments: for each argument a sum with no θ and no fermion, whose free
    /// index is [`Argument::index`].
    pub point: Option<Vec<Vec<Term>>>,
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

    /// That field, as the value of its argument.
    pub fn own_value(&self, argument: usize) -> Term {
        let index = self.function.arguments[argument].index();
        let head = Head::Scalar(self.field(argument), Slots::new(index.as_slice(), Symmetry::None));
        Term::of(Coefficient::ONE, [Factor::new(head, index.as_slice())])
    }

    /// The value of each argument.
    pub fn values(&self) -> Vec<Vec<Term>> {
        match &self.point {
            Some(point) => point.clone(),
            None => (0..self.orders.len()).map(|argument| vec![self.own_value(argument)]).collect(),
        }
    }
}

impl Entry {
    /// The order in which the symbols of one letter are written.
    pub fn writing_order(&self, other: &Entry) -> Ordering {
        match (self, other) {
            (Entry::Spelled(own), Entry::Spelled(far)) => own.cmp(far),
            (Entry::Probe(own), Entry::Probe(far)) => own.cmp(far),
            (Entry::Function(own), Entry::Function(far)) => cmp_derivatives(own, far),
            (Entry::Composite(own), Entry::Composite(far)) => {
                let rank = |composite: &Composite| match composite {
                    Composite::Power(_) => 0,
                    Composite::Exp(_) => 1,
                    Composite::Log(_) => 2,
                };
                rank(own).cmp(&rank(far)).then_with(|| cmp_sums(own.body(), far.body()))
            }
            (own, far) => unreachable!("{own:?} and {far:?} have different letters"),
        }
    }
}

/// By name; then an inverse first, lower derivatives before higher ones, and K_i before K_ī.
fn cmp_derivatives(own: &Derivative, far: &Derivative) -> Ordering {
    fn key(derivative: &Derivative) -> impl Ord {
        let order: usize = derivative.orders.iter().map(|&order| usize::from(order)).sum();
        (&derivative.function, !derivative.inverted, order, Reverse(&derivative.orders), !derivative.barred)
    }

    key(own).cmp(&key(far)).then_with(|| match (&own.point, &far.point) {
        (Some(own), Some(far)) => first_difference(own.iter().zip(far).map(|(own, far)| cmp_sums(own, far))),
        (own, far) => own.is_some().cmp(&far.is_some()),
    })
}

fn cmp_sums(own: &[Term], far: &[Term]) -> Ordering {
    let by_term = |(own, far): (&Term, &Term)| {
        own.cmp_diagram(far).then_with(|| far.coefficient.parts().cmp(&own.coefficient.parts()))
    };
    own.len().cmp(&far.len()).then_with(|| first_difference(own.iter().zip(far).map(by_term)))
}

fn first_difference(orders: impl Iterator<Item = Ordering>) -> Ordering {
    for order in orders {
        if order.is_ne() {
            return order;
        }
    }
    Ordering::Equal
}

const PAGE: usize = 512;

/// Numbered entries. Sorting a sum reads many of them, so reading takes no lock.
pub(super) struct Catalogue {
    pages: Vec<OnceLock<Vec<OnceLock<&'static Entry>>>>,
    numbers: RwLock<FxHashMap<&'static Entry, u32>>,
}

/// A symbol has fewer bits left for the number of a name than for that of anything else.
pub(super) static NAMES: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::with_room(1 << 17));
pub(super) static COMPOUNDS: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::with_room(1 << 19));

/// Set while an eighth of a catalogue is still free, which is more than is ever entered between two looks at a budget.
static IS_NEARLY_FULL: AtomicBool = AtomicBool::new(false);

/// Whether calculations have to stop, since they may need symbols for which there is no room.
pub(crate) fn is_catalogue_nearly_full() -> bool {
    IS_NEARLY_FULL.load(Relaxed)
}

impl Catalogue {
    fn with_room(entries: usize) -> Self {
        Catalogue { pages: (0..entries / PAGE).map(|_| OnceLock::new()).collect(), numbers: RwLock::default() }
    }

    pub fn number(&self, entry: Entry) -> u32 {
        if let Some(&number) = self.numbers.read().unwrap_or_else(PoisonError::into_inner).get(&entry) {
            return number;
        }

        // Another thread may have added it since.
        let mut numbers = self.numbers.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&number) = numbers.get(&entry) {
            return number;
        }

        let number = numbers.len();
        if number >= self.pages.len() * PAGE / 8 * 7 {
            IS_NEARLY_FULL.store(true, Relaxed);
        }

        let Some(page) = self.pages.get(number / PAGE) else {
            unreachable!("the catalogue is full: one run of the program has met {number} different symbols")
        };
        let page = page.get_or_init(|| (0..PAGE).map(|_| OnceLock::new()).collect());
        numbers.insert(page[number % PAGE].get_or_init(|| Box::leak(Box::new(entry))), number as u32);
        number as u32
    }

    pub fn entry(&self, number: u32) -> &'static Entry {
        let number = number as usize;
        match self.pages[number / PAGE].get().and_then(|page| page[number % PAGE].get()) {
            Some(entry) => entry,
            None => unreachable!("a symbol's number comes from the catalogue"),
        }
    }
}
