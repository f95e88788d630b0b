//! Finds every linear relation among the diagrams of one block, and keeps the simplest diagrams.
//!
//! Each random point gives one linear condition. Elimination with the simplest diagrams on the left leaves each other
//! diagram as a combination of simpler ones. Such a relation is used only once it also holds at a new point modulo a
//! second prime.

use super::blocks::Key;
use super::columns::Columns;
use super::denominators::has_denominator;
use super::echelon::Echelon;
use crate::error::Result;
use crate::reduce::{Budget, PARALLEL, any_in_parallel};
use crate::rules::colour;
use crate::sample::{FIRST, Residue, SECOND};
use crate::term::{Coefficient, Factor, Head, Term};
use rayon::prelude::*;

/// How much is known of a set of diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    /// They were too large even to tell whether their sum is zero.
    Undecided,
    /// Their sum is not zero, but they may be related.
    NotZero,
    Independent,
}

/// Moves the coefficient of each dependent diagram onto simpler ones, and leaves zero in its place.
/// `by_parts` is the block's key, if total derivatives count as zero.
pub(super) fn eliminate(terms: &mut [Term], by_parts: Option<&Key>, budget: &Budget) -> Result<Certainty> {
    eliminate_preferring(terms, |_| false, by_parts, budget)
}

/// The same, with the `preferred` diagrams counting as the simplest.
pub(super) fn eliminate_preferring(
    terms: &mut [Term],
    preferred: impl Fn(&Term) -> bool,
    by_parts: Option<&Key>,
    budget: &Budget,
) -> Result<Certainty> {
    if by_parts.is_none() && matches!(terms, [term] if cannot_vanish(term)) {
        return Ok(Certainty::Independent);
    }

    let is_searched = is_worth_searching(terms, budget);
    let has_spinor =
        any_in_parallel(terms, |term| term.indices().any(|index| index.is_spinor()) || has_denominator(term));
    let mut ordered: Vec<&mut Term> = terms.iter_mut().collect();
    if is_searched {
        ordered.sort_by_cached_key(|term| (!preferred(term), complexity(term)));
    }

    // A reflection changes the sign of the Levi-Civita tensor. Without spinors it relates nothing else, so the
    // diagrams with that tensor are independent of those without.
    let is_odd = |term: &&mut Term| !has_spinor && has_levi_civita(term);
    let (odd, even): (Vec<&mut Term>, Vec<&mut Term>) = if ordered.len() < PARALLEL {
        ordered.into_iter().partition(is_odd)
    } else {
        ordered.into_par_iter().partition(is_odd)
    };

    let is_large = even.len() + odd.len() >= PARALLEL;
    let solve = |mut part: Vec<&mut Term>| {
        if part.is_empty() {
            return Ok(Certainty::Independent);
        }
        let columns = Columns::of(&part.iter().map(|term| &**term).collect::<Vec<_>>(), by_parts, budget)?;
        relate(&mut part, &columns, is_searched, budget)
    };

    // Where no relations are sought, one part that is not zero settles the question.
    if !is_searched {
        let (smaller, larger) = if even.len() <= odd.len() { (even, odd) } else { (odd, even) };
        return match solve(smaller)? {
            Certainty::NotZero => Ok(Certainty::NotZero),
            first @ (Certainty::Undecided | Certainty::Independent) => Ok(first.min(solve(larger)?)),
        };
    }
    let (even, odd) = if is_large { rayon::join(|| solve(even), || solve(odd)) } else { (solve(even), solve(odd)) };
    Ok(even?.min(odd?))
}

/// With a field that repeats, far fewer diagrams are independent than can be written, so more may be searched.
fn is_worth_searching(terms: &[Term], budget: &Budget) -> bool {
    const MORE_IF_A_FIELD_REPEATS: usize = 20;
    let factor = if terms.first().is_some_and(has_repeated_field) { MORE_IF_A_FIELD_REPEATS } else { 1 };
    terms.len() <= budget.limits.diagrams.saturating_mul(factor)
}

fn has_levi_civita(term: &Term) -> bool {
    term.has(|head| head == Head::LeviCivita)
}

fn has_repeated_field(term: &Term) -> bool {
    term.fields().windows(2).any(|pair| pair[0].cmp_jet(&pair[1]).is_eq())
}

/// With no field twice, no Bianchi identity and no group, a reduced diagram is a product of polynomials other than zero.
fn cannot_vanish(term: &Term) -> bool {
    let is_special = |factor: &Factor| {
        let is_differentiated_curl = matches!(factor.head, Head::Curl(..)) && !factor.derivatives().is_empty();
        is_differentiated_curl || factor.indices.iter().any(|index| index.is_internal())
    };
    !has_repeated_field(term) && !term.factors.iter().any(is_special)
}

/// The less, the simpler; what stands first counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Complexity {
    potential_gradients: usize,
    products_of_generators: usize,
    internal_epsilons: usize,
    symmetric_structures: usize,
    colour_factors: usize,
    has_levi_civita: bool,
    sigmas: usize,
    /// Derivatives are best spread evenly.
    highest_derivative: Option<usize>,
}

pub(crate) fn complexity(term: &Term) -> Complexity {
    let count = |head: Head| term.positions(head).count();
    Complexity {
        potential_gradients: term.factors.iter().filter(|factor| factor.is_potential_gradient()).count(),
        products_of_generators: colour::PRODUCT.sites(term).len(),
        internal_epsilons: count(Head::InternalEpsilon),
        symmetric_structures: count(Head::Anticommutator),
        colour_factors: count(Head::Colour) + count(Head::Structure),
        has_levi_civita: has_levi_civita(term),
        sigmas: count(Head::Sigma) + 2 * count(Head::Generator),
        highest_derivative: term.factors.iter().map(Factor::derivative_order).max(),
    }
}

/// Moves the coefficients of the terms to the left, as far as the relations among their columns allow.
/// Unless `is_searched`, it only finds out whether their sum is zero.
pub(super) fn relate(
    terms: &mut [&mut Term],
    columns: &Columns,
    is_searched: bool,
    budget: &Budget,
) -> Result<Certainty> {
    let most_rows = budget.limits.evaluations / columns.evaluations();
    if most_rows < 2 {
        return Ok(Certainty::Undecided);
    }

    let mut weights: Vec<Coefficient> =
        terms.iter().zip(&columns.units).map(|(term, unit)| &term.coefficient * unit).collect();
    let mut is_complete = false;
    if is_searched && let Some(echelon) = sample_rows(columns, most_rows, budget)? {
        is_complete = substitute(&echelon, columns, terms, &mut weights, budget)? && columns.are_rational();
    }

    let mut certainty = Certainty::Independent;
    if !is_complete {
        match vanishes(columns, &weights, budget)? {
            None => certainty = Certainty::Undecided,
            Some(false) => certainty = Certainty::NotZero,
            Some(true) => weights.fill(Coefficient::ZERO),
        }
    }
    for ((term, weight), unit) in terms.iter_mut().zip(weights).zip(&columns.units) {
        term.coefficient = weight.over(unit);
    }
    Ok(certainty)
}

/// Samples until a point tells nothing new. `None` if the limits end the search before that.
pub(super) fn sample_rows(columns: &Columns, most_rows: u64, budget: &Budget) -> Result<Option<Echelon>> {
    let Some(rows) = columns.modulo::<FIRST>() else { return Ok(None) };
    let mut echelon = Echelon::default();
    while echelon.rank() < columns.len() {
        if echelon.rank() as u64 >= most_rows || echelon.rank() > budget.limits.diagrams {
            return Ok(None);
        }
        if !echelon.add(&rows.row(echelon.rank() as u64, budget)?, budget)? {
            break;
        }
    }
    Ok(Some(echelon))
}

/// Uses each relation that is confirmed, and returns whether all were.
fn substitute(
    echelon: &Echelon,
    columns: &Columns,
    terms: &mut [&mut Term],
    weights: &mut [Coefficient],
    budget: &Budget,
) -> Result<bool> {
    if echelon.rank() == columns.len() {
        return Ok(true);
    }
    let Some(rows) = columns.modulo::<SECOND>() else { return Ok(false) };
    let values = rows.row(0, budget)?;

    let mut is_complete = true;
    for (column, relation) in echelon.relations(columns.len(), budget)? {
        // Nothing of this diagram is there to be moved.
        if weights[column].is_zero() {
            continue;
        }
        budget.spend(relation.len() as u64)?;
        let Some(fractions) = confirmed(column, &relation, &values) else {
            is_complete = false;
            continue;
        };

        let weight = std::mem::replace(&mut weights[column], Coefficient::ZERO);
        for (pivot, fraction) in fractions {
            weights[pivot] = &weights[pivot] + &(&weight * &fraction);
            terms[pivot].origin = terms[pivot].origin.with(terms[column].origin);
        }
    }
    Ok(is_complete)
}

/// The relation with fractions for its residues, if it then holds among the `values` modulo the second prime.
pub(super) fn confirmed(
    column: usize,
    relation: &[(usize, Residue<FIRST>)],
    values: &[Residue<SECOND>],
) -> Option<Vec<(usize, Coefficient)>> {
    // The difference of the two sides is kept as above / below, which spares a modular inverse for each term.
    let (mut above, mut below) = (values[column], Residue::ONE);
    let mut fractions = Vec::with_capacity(relation.len());
    for &(pivot, residue) in relation {
        let (numerator, denominator) = residue.fraction()?;
        above = above * Residue::integer(denominator) - values[pivot] * Residue::integer(numerator) * below;
        below = below * Residue::integer(denominator);
        fractions.push((pivot, Coefficient::ratio(numerator, denominator)));
    }
    if above == Residue::ZERO { Some(fractions) } else { None }
}

/// Whether the weighted sum is zero at a random point modulo both primes. `None` if a prime hides a weight.
fn vanishes(columns: &Columns, weights: &[Coefficient], budget: &Budget) -> Result<Option<bool>> {
    let Some(first) = columns.combined::<FIRST>(weights) else { return Ok(None) };
    if first.row(u64::MAX, budget)? != [Residue::ZERO] {
        return Ok(Some(false));
    }
    let Some(second) = columns.combined::<SECOND>(weights) else { return Ok(None) };
    Ok(Some(second.row(u64::MAX, budget)? == [Residue::ZERO]))
}

/// The terms, and the `proposals` with coefficient zero, for elimination to choose among.
pub(crate) fn pool(terms: &[Term], proposals: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut pool = terms.to_vec();
    pool.extend(
        proposals.into_iter().map(|term| Term { origin: Default::default(), ..term.scaled(&Coefficient::ZERO) }),
    );

    // The sort is stable, so of equal diagrams the one with the coefficient stays.
    pool.sort_by(Term::cmp_diagram);
    pool.dedup_by(|a, b| a.is_same_diagram(b));
    pool
}
