//! Finds the chains whose spinor indices a reader can supply, so that they need not be written.

use crate::formula::{Atom, Item, Node, Wrap};
use crate::term::{Index, Space};

/// Items whose inner spinor indices need not be written.
pub(super) struct Chain {
    pub length: usize,
    pub entry: Option<Index>,
    pub exit: Option<Index>,
}

/// Operators and the item that they act on.
pub(super) fn group_length(items: &[Item]) -> usize {
    items.iter().position(|item| !item.is_operator()).map_or(items.len(), |last| last + 1)
}

/// The spinor indices of an item that can be part of a chain.
fn legs(item: &Item) -> Option<(Index, Option<Index>)> {
    if matches!(item.node, Node::Bracket(Wrap::Commutator, _)) {
        return item.open_indices().into_iter().find(|index| index.is_spinor()).map(|leg| (leg, None));
    }
    let has_port = item.indices.iter().any(|index| index.is_vector());
    let mut legs = item.indices.iter().copied().filter(|index| index.is_spinor());
    match (item.as_atom()?, legs.next()?, legs.next()) {
        (Atom::Symbol { barred, .. }, leg, None) if has_port || barred == (leg.space() == Space::AntiChiral) => {
            Some((leg, None))
        }
        (Atom::Sigma | Atom::Generator, a, Some(b)) => Some((a, Some(b))),
        _ => None,
    }
}

/// The longest chain in standard order that starts with the first item.
pub(super) fn find_chain(items: &[Item]) -> Option<Chain> {
    let first = group_length(items);
    // In 𝒟_α ψχ the reader could not tell how far 𝒟 reaches.
    if first > 1 && items[first - 2].as_atom().is_some_and(Atom::acts_on_theta) {
        return None;
    }

    let starts = match legs(items.get(first.checked_sub(1)?)?)? {
        (leg, None) => [Some((None, leg)), None],
        (a, Some(b)) => [Some((Some(a), b)), Some((Some(b), a))],
    };
    let follow = |(entry, exit): (Option<Index>, Index)| {
        let mut chain = Chain { length: first, entry, exit: Some(exit) };
        while let Some(exit) = chain.exit.filter(|exit| exit.is_leading() && chain.length < items.len()) {
            let length = chain.length + group_length(&items[chain.length..]);
            chain.exit = match legs(&items[length - 1]) {
                Some((a, b)) if a == exit.opposite() => b,
                Some((a, Some(b))) if b == exit.opposite() => Some(a),
                _ => break,
            };
            chain.length = length;
        }
        if chain.length > first { Some(chain) } else { None }
    };
    starts.into_iter().flatten().filter_map(follow).min_by_key(|chain| chain.entry.is_some_and(Index::is_leading))
}
