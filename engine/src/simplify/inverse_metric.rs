//! K⁻¹ for a given number n of flavours, where it obeys more than K⁻¹K = 1:
//!
//! ```text
//! (K⁻¹)^{i j̄} = n ε_{i k…} ε_{j l…} K_{k l̄} … / (ε_{p k…} ε_{q l…} K_{p q̄} K_{k l̄} …)
//! ```

use super::blocks::Grouping;
use crate::error::Result;
use crate::functions::raised;
use crate::reduce::{Budget, Sum, multiply, reduce};
use crate::term::{Coefficient, Derivative, Factor, Head, Index, Orders, Scratch, Symbol, Term};
use std::collections::BTreeSet;

/// Two ε's make n! terms.
const MOST_FLAVOURS: usize = 5;

fn metric_of(inverse: Symbol) -> Option<Symbol> {
    let derivative = inverse.function().filter(|derivative| derivative.inverted)?;
    Some(Symbol::of_function(Derivative { inverted: false, ..derivative.clone() }))
}

/// Whether these terms may be related by more than K⁻¹K = 1. Without K, its inverse is as good as any other matrix.
/// And an identity of n flavours antisymmetrises more than n lines.
pub(super) fn may_be_related(block: &[Term]) -> bool {
    let all = factors_within(block);
    let symbols: BTreeSet<Symbol> = all.iter().filter_map(|factor| factor.head.symbol()).collect();

    all.iter().any(|factor| {
        let has_metric = factor.head.symbol().and_then(metric_of).is_some_and(|metric| symbols.contains(&metric));
        let Some(space) = factor.indices.first().map(|index| index.space()).filter(|_| has_metric) else {
            return false;
        };
        let ends = |term: &Term| term.indices().filter(|index| index.space() == space).count();
        let may_have_enough = |values| block.iter().any(|term| term.has_compound_scalar() || ends(term) >= 2 * values);
        space.values().is_some_and(may_have_enough)
    })
}

/// Also those in composites.
fn factors_within(terms: &[Term]) -> Vec<&Factor> {
    let mut all: Vec<&Factor> = terms.iter().flat_map(|term| &term.factors).collect();
    for composite in terms.iter().flat_map(Term::symbols).filter_map(Symbol::composite) {
        all.append(&mut factors_within(composite.body()));
    }
    all
}

/// The sum with K⁻¹ written through cofactors, wherever that may show a relation.
pub(super) fn with_cofactors(sum: &Sum, budget: &Budget) -> Result<Sum> {
    let mut sums = Vec::new();
    for block in Grouping::of(sum.terms()).blocks(sum.terms().to_vec()).into_values() {
        if !may_be_related(&block) {
            sums.push(Sum::sorted(block));
            continue;
        }
        for term in block {
            sums.push(without_inverses(term, budget)?);
        }
    }
    Ok(Sum::total(sums))
}

fn without_inverses(mut term: Term, budget: &Budget) -> Result<Sum> {
    let mut operands = Vec::new();
    let mut scratch = Scratch::avoiding(term.indices());

    for position in 0..term.factors.len() {
        let Factor { head: Head::Scalar(symbol, slots), indices } = term.factors[position].clone() else { continue };
        let Some(metric) = metric_of(symbol) else { continue };
        let space = indices[0].space();
        let Some(size) = space.values().filter(|&size| size <= MOST_FLAVOURS) else { continue };

        let [rows, columns] = [(); 2].map(|()| scratch.indices(&vec![space; size]));
        let minor = |first: usize| {
            let entries = (first..size).map(|at| Factor::new(Head::Scalar(metric, slots), &[rows[at], columns[at]]));
            let epsilons = [&rows, &columns].map(|own: &Vec<Index>| Factor::new(Head::InternalEpsilon, own));
            reduce(&[Term::of(Coefficient::ONE, epsilons.into_iter().chain(entries))], budget)
        };
        let reciprocal = raised(minor(0)?.terms(), (-1).into())?.scaled(&Coefficient::integer(size as i64));
        operands.push(multiply(&[minor(1)?.terms(), &[reciprocal]], Orders::ALL, budget)?.into_terms());

        // Two δ's lead the lines of K⁻¹ to the free ends of its cofactor.
        term.factors[position] = Factor::delta(indices[0], rows[0]);
        term.factors.push(Factor::delta(indices[1], columns[0]));
    }

    operands.push(vec![term]);
    multiply(&operands.iter().map(Vec::as_slice).collect::<Vec<_>>(), Orders::ALL, budget)
}
