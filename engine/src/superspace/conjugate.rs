//! Hermitian conjugation: the mirror image, with bars exchanged.

use crate::term::{Head, Term};

pub(crate) fn conjugate(term: &Term) -> Term {
    let mut mirror = Term::number(term.coefficient.conjugate());
    mirror.squares = [term.squares[1], term.squares[0]];
    mirror.scalars = term.scalars.iter().map(|&(symbol, power)| (symbol.conjugate_if(true), power)).collect();
    mirror.scalars.sort_unstable();
    for mut factor in term.factors.iter().rev().cloned() {
        factor.head = factor.head.map_symbol(|symbol| symbol.conjugate_if(true));
        factor.indices.iter_mut().for_each(|index| *index = index.conjugate());
        if factor.head == Head::Sigma {
            factor.indices.swap(1, 2);
        }
        // (σ^{mn})† = −σ̄^{mn}
        mirror.coefficient.negate_if(factor.head == Head::Generator);
        mirror.factors.push(factor);
    }
    mirror
}
