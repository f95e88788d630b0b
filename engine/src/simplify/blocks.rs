//! Which terms can be related at all.

use crate::term::{Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};

/// What neither integration by parts nor a common denominator changes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    squares: [bool; 2],
    /// `None` where a denominator or a root hides some of them.
    pub derivatives: Option<usize>,
    /// Of each symbol that is not absorbed.
    pub powers: Vec<(Symbol, i32)>,
}

/// Sorts terms into *blocks*, between which there is no linear relation.
pub(super) struct Grouping {
    /// Symbols whose power says nothing, since a function or a composite can hold any power of them.
    absorbed: BTreeSet<Symbol>,
    counts_derivatives: bool,
}

impl Grouping {
    pub fn of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let all = terms.into_iter().flat_map(Term::symbols);
        let compound: BTreeSet<Symbol> = all.filter(|symbol| !symbol.is_elementary()).collect();
        Grouping {
            absorbed: compound.iter().flat_map(|&symbol| Term::symbols_within(symbol)).collect(),
            counts_derivatives: !compound.iter().any(|&symbol| hides_derivatives(symbol)),
        }
    }

    pub fn absorbing(mut self, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        self.absorbed.extend(symbols);
        self
    }

    pub fn key(&self, term: &Term) -> Key {
        let mut powers = term.powers();
        powers.retain(|(symbol, _)| symbol.is_elementary() && !self.absorbed.contains(symbol));
        let derivatives = if self.counts_derivatives { Some(term.derivative_count()) } else { None };
        Key { squares: term.squares, derivatives, powers }
    }

    pub fn blocks(&self, terms: Vec<Term>) -> BTreeMap<Key, Vec<Term>> {
        let mut blocks: BTreeMap<Key, Vec<Term>> = BTreeMap::new();
        for term in terms {
            blocks.entry(self.key(&term)).or_default().push(term);
        }
        blocks
    }
}

pub(super) fn hides_derivatives(symbol: Symbol) -> bool {
    let hides = |term: &Term| term.derivative_count() > 0 || term.symbols().any(hides_derivatives);
    let point = symbol.function().and_then(|derivative| derivative.point.as_ref());
    symbol.composite().is_some_and(|composite| composite.body().iter().any(hides))
        || point.into_iter().flatten().flatten().any(hides)
}

impl Key {
    /// What it has in common with the blocks that differ from it only in their constants.
    pub fn without_constants(mut self) -> Key {
        self.powers.retain(|(symbol, _)| !symbol.is_constant());
        self
    }

    /// Whether a constant can hide in the block: all its fields stand in functions, and some with derivatives.
    pub fn may_hide_a_constant(&self) -> bool {
        self.derivatives.is_none() && self.powers.iter().all(|(symbol, _)| symbol.is_constant())
    }

    /// The field, with its power, whose derivatives are the least work to move. Field strengths are left whole where
    /// another field will do, which keeps a current gauge invariant. `None` if every field is absorbed.
    pub fn easiest_field(&self, block: &[Term]) -> Option<(Symbol, i32)> {
        let effort = |field: Symbol| {
            let copies =
                || block.iter().flat_map(|term| &term.factors).filter(|factor| factor.head.symbol() == Some(field));
            let has_curl = copies().any(|factor| factor.derivative_order() > factor.derivatives().len());
            (has_curl, copies().map(|factor| factor.derivative_order()).sum::<usize>())
        };
        self.powers
            .iter()
            .copied()
            .filter(|(symbol, _)| !symbol.is_constant())
            .min_by_key(|&(symbol, _)| effort(symbol))
    }
}
