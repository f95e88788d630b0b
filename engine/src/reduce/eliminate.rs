//! Finds every linear relation among diagrams of one field content, and keeps the simplest diagrams.
//!
//! Each random point gives one linear condition. Gauss-Jordan elimination with the simplest diagrams on the left
//! leaves each other diagram as a combination of simpler ones. Such a relation is used only once it also holds
//! at a new point modulo a second prime.

use super::Budget;
use super::modular::{FIRST, Residue, SECOND};
use super::sample::{Modulo, Sampler};
use crate::error::Result;
use crate::term::{Coefficient, Factor, Head, Term};
use num_traits::Zero;

/// How much is known of a set of diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// They were too large even to tell whether their sum is zero.
    Undecided,
    /// Their sum is not zero, but they may be related.
    NotZero,
    Independent,
}

/// Moves the coefficient of each dependent diagram onto simpler ones, and leaves zero in its place.
pub(super) fn eliminate(terms: &mut [Term], modulo: Modulo, budget: &Budget) -> Result<Certainty> {
    if modulo == Modulo::Nothing && matches!(terms, [term] if cannot_vanish(term)) {
        return Ok(Certainty::Independent);
    }
    let mut order: Vec<usize> = (0..terms.len()).collect();
    let affordable = terms.len() <= budget.limits.diagrams;
    if affordable {
        order.sort_by_cached_key(|&at| complexity(&terms[at]));
    }
    let sampler = Sampler::new(&order.iter().map(|&at| &terms[at]).collect::<Vec<_>>(), modulo);
    let samples = budget.limits.evaluations / sampler.evaluations().max(1);
    if samples < 2 {
        return Ok(Certainty::Undecided);
    }
    // The sampler takes ε times i, so the weight of such a diagram is its coefficient over i.
    let phase = |term: &Term| if has_levi_civita(term) { Coefficient::I } else { Coefficient::ONE };
    let mut weights: Vec<Coefficient> =
        order.iter().map(|&at| &terms[at].coefficient * &phase(&terms[at]).conjugate()).collect();
    let echelon = if affordable { Echelon::of(&sampler, terms.len(), samples, budget)? } else { None };
    let certainty = if echelon.is_some_and(|echelon| echelon.substitute(&sampler, &mut weights)) {
        Certainty::Independent
    } else {
        match vanishes::<FIRST>(&sampler, &weights)
            .and_then(|zero| if zero { vanishes::<SECOND>(&sampler, &weights) } else { Some(false) })
        {
            None => Certainty::Undecided,
            Some(false) => Certainty::NotZero,
            Some(true) => {
                weights.fill(Coefficient::ZERO);
                Certainty::Independent
            }
        }
    };
    for (&at, weight) in order.iter().zip(weights) {
        terms[at].coefficient = &weight * &phase(&terms[at]);
    }
    Ok(certainty)
}

fn has_levi_civita(term: &Term) -> bool {
    term.factors.iter().any(|factor| factor.head == Head::LeviCivita)
}

/// With no field twice and no Bianchi identity, a reduced diagram is a product of polynomials other than zero.
fn cannot_vanish(term: &Term) -> bool {
    let repeats = term.factors.windows(2).any(|pair| pair[0].jet().is_some() && pair[0].jet() == pair[1].jet());
    !repeats && !term.factors.iter().any(|factor| matches!(factor.head, Head::Strength(_)) && factor.indices.len() > 2)
}

/// Whether this is ∂v outside a field strength.
pub(super) fn is_potential_gradient(factor: &Factor) -> bool {
    matches!(factor.head, Head::Vector(_)) && factor.indices.len() > 1
}

/// Simpler is: field strengths, no Levi-Civita tensor, fewer σ's, derivatives spread evenly.
fn complexity(term: &Term) -> impl Ord + use<> {
    let count = |wanted: fn(&Factor) -> bool| term.factors.iter().filter(|factor| wanted(factor)).count();
    let sigmas = count(|factor| factor.head == Head::Sigma) + 2 * count(|factor| factor.head == Head::Generator);
    (
        count(is_potential_gradient),
        has_levi_civita(term),
        sigmas,
        term.factors.iter().map(Factor::derivative_order).max(),
    )
}

/// Whether the weighted sum is zero at a random point. 1, i, √2 and i√2 are independent, so each is summed alone.
fn vanishes<const C: u64>(sampler: &Sampler, weights: &[Coefficient]) -> Option<bool> {
    let mut sums = [Residue::<C>::ZERO; 4];
    for (value, weight) in sampler.sample::<C>(u64::MAX).into_iter().zip(weights) {
        if let Some((numerator, denominator, unit)) = weight.as_small() {
            sums[unit] = sums[unit] + value * Residue::ratio(numerator.into(), denominator.into());
            continue;
        }
        for (sum, part) in sums.iter_mut().zip(weight.parts()).filter(|(_, part)| !part.is_zero()) {
            *sum = *sum + value * Residue::rational(&part)?;
        }
    }
    Some(sums == [Residue::ZERO; 4])
}

/// Samples in reduced row echelon form, each with the column of its leading 1.
struct Echelon(Vec<(usize, Vec<Residue<FIRST>>)>);

fn subtract(row: &mut [Residue<FIRST>], pivot: usize, other: &[Residue<FIRST>]) {
    let multiple = row[pivot];
    if multiple != Residue::ZERO {
        row[pivot..].iter_mut().zip(&other[pivot..]).for_each(|(own, &other)| *own = *own - multiple * other);
    }
}

impl Echelon {
    /// Samples until a point tells nothing new. `None` if that takes more than `samples` points.
    fn of(sampler: &Sampler, columns: usize, samples: u64, budget: &Budget) -> Result<Option<Self>> {
        let mut rows: Vec<(usize, Vec<Residue<FIRST>>)> = Vec::new();
        while rows.len() < columns {
            budget.poll()?;
            if rows.len() as u64 >= samples {
                return Ok(None);
            }
            let mut row = sampler.sample::<FIRST>(rows.len() as u64);
            rows.iter().for_each(|(pivot, other)| subtract(&mut row, *pivot, other));
            let Some(pivot) = row.iter().position(|&value| value != Residue::ZERO) else { break };
            let inverse = row[pivot].inverse();
            row.iter_mut().for_each(|value| *value = *value * inverse);
            rows.push((pivot, row));
        }
        if rows.len() < columns {
            for last in (1..rows.len()).rev() {
                budget.poll()?;
                let (earlier, later) = rows.split_at_mut(last);
                earlier.iter_mut().for_each(|(_, row)| subtract(row, later[0].0, &later[0].1));
            }
        }
        Ok(Some(Echelon(rows)))
    }

    /// Uses each relation that is confirmed, and returns whether all were.
    fn substitute(&self, sampler: &Sampler, weights: &mut [Coefficient]) -> bool {
        if self.0.len() == weights.len() {
            return true;
        }
        let values = sampler.sample::<SECOND>(0);
        let mut complete = true;
        for column in (0..weights.len()).filter(|column| self.0.iter().all(|(pivot, _)| pivot != column)) {
            let entries = self.0.iter().filter(|(_, row)| row[column] != Residue::ZERO);
            let relation: Option<Vec<_>> =
                entries.map(|(pivot, row)| Some((*pivot, row[column].fraction()?))).collect();
            let confirmed = |relation: &Vec<(usize, (i64, i64))>| {
                relation
                    .iter()
                    .fold(values[column], |rest, &(pivot, (n, d))| rest - values[pivot] * Residue::ratio(n, d))
                    == Residue::ZERO
            };
            let Some(relation) = relation.filter(confirmed) else {
                complete = false;
                continue;
            };
            let weight = std::mem::replace(&mut weights[column], Coefficient::ZERO);
            for (pivot, (numerator, denominator)) in relation {
                weights[pivot] = &weights[pivot] + &(&weight * &Coefficient::ratio(numerator, denominator));
            }
        }
        complete
    }
}
