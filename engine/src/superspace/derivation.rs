//! The Leibniz rule, for ∂_m and for variations of the fields.

use crate::error::Result;
use crate::reduce::{Budget, Sum, reduce_each};
use crate::term::{Coefficient, Factor, Head, Index, Symbol, Term};

/// The term once for each of its scalars that depends on x, with one copy of that scalar as its last factor.
fn each_scalar(term: &Term) -> impl Iterator<Item = Term> + '_ {
    term.scalars.iter().filter(|(symbol, _)| !symbol.is_constant()).map(|&(symbol, power)| {
        let mut term = term.clone().scaled(&Coefficient::integer(power.into()));
        term.raise(symbol, -1);
        term.factors.push(Factor::new(Head::Scalar(symbol), &[]));
        term
    })
}

/// The term once for each field in it, with that field's position.
fn each_field(term: &Term) -> impl Iterator<Item = (Term, usize)> + '_ {
    let indexed = (0..term.factors.len()).filter(|&at| term.factors[at].varies()).map(|at| (term.clone(), at));
    indexed.chain(each_scalar(term).map(|with_last| (with_last, term.factors.len())))
}

/// The terms of ∂_index, which passes over the factor at `skip`. Factors keep their positions.
pub(crate) fn differentiate(term: &Term, index: Index, skip: Option<usize>) -> Vec<Term> {
    let differentiated = |(mut term, position): (Term, usize)| {
        term.factors[position].indices.push(index.levelled());
        term.sum_repeated();
        term
    };
    each_field(term).filter(|(_, position)| Some(*position) != skip).map(differentiated).collect()
}

pub(crate) fn partial(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| differentiate(&terms[n], index, None))
}

/// Applies an even derivation that commutes with ∂. `rule` gives a field's variation and the free index that it has.
pub(crate) fn vary<'a>(
    terms: &[Term],
    budget: &Budget,
    rule: impl Fn(Symbol) -> (&'a [Term], &'a [Index]) + Sync,
) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| {
        let mut varied = Vec::new();
        for (term, position) in each_field(&terms[n]) {
            for term in without_strength(term, position) {
                let Some(symbol) = term.factors[position].head.symbol() else { continue };
                let (variation, own) = rule(symbol);
                variation.iter().for_each(|part| varied.extend(substitute(&term, position, part, own)));
            }
        }
        varied
    })
}

/// v_{mn} = ∂_m v_n − ∂_n v_m at this position; any other factor stays.
pub(super) fn without_strength(mut term: Term, position: usize) -> Vec<Term> {
    let Head::Strength(symbol) = term.factors[position].head else { return vec![term] };
    term.factors[position].head = Head::Vector(symbol);
    let second = term.clone().scaled(&Coefficient::integer(-1));
    term.factors[position].indices.swap(0, 1);
    vec![term, second]
}

/// Puts `part`, whose free index is `own`, in place of the field at `position`, under that field's derivatives.
fn substitute(term: &Term, position: usize, part: &Term, own: &[Index]) -> Vec<Term> {
    let field = &term.factors[position];
    // From here on `part` holds one end of contractions whose other end is in `term`.
    let mut inner = Term { factors: part.shifted_factors(term.next_serial()).collect(), ..part.clone() };
    inner
        .indices_mut()
        .filter(|index| own.iter().any(|own| own.meets(**index)))
        .for_each(|index| *index = field.indices[0]);
    let mut parts = vec![inner];
    for &derivative in field.derivatives() {
        parts = parts.iter().flat_map(|part| differentiate(part, derivative, None)).collect();
    }
    let splice = |part: Term| {
        let mut whole = term.clone().scaled(&part.coefficient);
        part.scalars.iter().for_each(|&(symbol, power)| whole.raise(symbol, power));
        whole.factors.splice(position..=position, part.factors);
        whole
    };
    parts.into_iter().map(splice).collect()
}
