//! Finds the pairs of terms that "+ h.c." can fold.

use crate::graph::canonical;
use crate::superspace::conjugate;
use crate::term::Term;

pub(super) fn position_of_conjugate(terms: &[Term], term: &Term) -> Option<usize> {
    // ∇'s do not commute, and the mirror image may be written with them in another order.
    if term
        .factors
        .iter()
        .any(|factor| factor.derivatives().len() > 1 && factor.derivatives()[0] != factor.derivatives()[1])
    {
        return None;
    }
    let mirror = canonical(conjugate(term))?;
    terms
        .binary_search_by(|other| other.cmp_diagram(&mirror))
        .ok()
        .filter(|&at| terms[at].coefficient == mirror.coefficient)
}

pub(super) fn bars(term: &Term) -> i64 {
    term.powers().iter().filter(|(symbol, _)| symbol.is_barred()).map(|&(_, power)| i64::from(power)).sum()
}

pub(super) fn barred_fermions(term: &Term) -> usize {
    let symbols = term.factors.iter().filter(|factor| factor.anticommutes()).filter_map(|factor| factor.head.symbol());
    symbols.filter(|symbol| symbol.is_barred()).count()
}
