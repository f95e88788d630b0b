//! Exact linear algebra on vectors whose entries are rational functions of the constants.

use super::coordinates::{Vector, coordinates, split};
use super::eliminate::{complexity, pool};
use super::hidden::simplified;
use crate::error::Result;
use crate::functions::raised_sum;
use crate::reduce::{Budget, Sum, multiply};
use crate::sample::Kinematics;
use crate::term::{Coefficient, Orders, Term};

pub(crate) fn is_number(sum: &Sum) -> bool {
    matches!(sum.terms(), [term] if term.scalars.is_empty())
}

/// With fractions brought to a form in which zero shows.
pub(crate) fn tidied(sum: Sum, budget: &Budget) -> Result<Sum> {
    if sum.any(Term::has_compound_scalar) { simplified(sum, budget) } else { Ok(sum) }
}

pub(crate) fn product(left: &Sum, right: &Sum, budget: &Budget) -> Result<Sum> {
    if is_number(left) {
        budget.spend(right.terms().len() as u64)?;
        return Ok(right.clone().scaled(&left.terms()[0].coefficient));
    }
    tidied(multiply(&[left.terms(), right.terms()], Orders::ALL, budget)?, budget)
}

pub(crate) fn reciprocal(sum: &Sum, budget: &Budget) -> Result<Sum> {
    if let [term] = sum.terms()
        && !term.has_compound_scalar()
    {
        return Ok(Sum::sorted(vec![term.reciprocal_of_scalars()]));
    }
    Ok(Sum::collect(raised_sum(sum.terms(), -1, budget)?))
}

fn add_multiple(vector: &mut Vector, multiple: &Sum, other: &Vector, budget: &Budget) -> Result<()> {
    for (&number, entry) in other {
        let sum = tidied(
            Sum::total([vector.remove(&number).unwrap_or_default(), product(multiple, entry, budget)?]),
            budget,
        )?;
        if !sum.is_zero() {
            vector.insert(number, sum);
        }
    }
    Ok(())
}

/// The span of the vectors that were added.
#[derive(Default)]
pub(crate) struct Span {
    /// Each has a 1 at its pivot and a 0 at the pivots before it, and says which combination of the vectors it is.
    rows: Vec<(usize, Vector, Vector)>,
}

impl Span {
    /// What is left of a vector outside the span, and the combination that is taken out of it.
    pub fn split(&self, mut vector: Vector, budget: &Budget) -> Result<(Vector, Vector)> {
        let mut combination = Vector::new();
        for (pivot, row, recipe) in &self.rows {
            if let Some(multiple) = vector.get(pivot).cloned() {
                add_multiple(&mut combination, &multiple, recipe, budget)?;
                add_multiple(&mut vector, &multiple.scaled(&Coefficient::integer(-1)), row, budget)?;
            }
        }
        Ok((vector, combination))
    }

    /// Adds a vector under this number. Returns the combination that it is, which is itself if it is independent.
    pub fn add(&mut self, number: usize, vector: Vector, budget: &Budget) -> Result<Vector> {
        let (rest, combination) = self.split(vector, budget)?;
        let Some((&pivot, lead)) = rest.iter().min_by_key(|(_, entry)| (!is_number(entry), entry.terms().len())) else {
            return Ok(combination);
        };

        let (scale, own) = (reciprocal(lead, budget)?, Vector::from([(number, Sum::one())]));
        let (mut row, mut recipe) = (Vector::new(), Vector::new());
        add_multiple(&mut row, &scale, &rest, budget)?;
        add_multiple(&mut recipe, &scale, &own, budget)?;
        add_multiple(&mut recipe, &scale.scaled(&Coefficient::integer(-1)), &combination, budget)?;
        self.rows.push((pivot, row, recipe));
        Ok(own)
    }

    /// The same. Returns whether the vector is independent of those before it.
    pub fn grows_by(&mut self, number: usize, vector: Vector, budget: &Budget) -> Result<bool> {
        Ok(self.add(number, vector, budget)?.contains_key(&number))
    }
}

/// A sum as a combination of the `preferred` sums, by their numbers, and a rest that is made of its own simplest terms.
pub(crate) fn through(
    preferred: &[Vec<Term>],
    terms: &[Term],
    kinematics: Kinematics,
    budget: &Budget,
) -> Result<(Vector, Sum)> {
    let mut own: Vec<Term> = pool(&[], terms.iter().map(|term| split(term).1)).iter().map(Term::diagram).collect();
    own.sort_by_cached_key(complexity);
    let sums = preferred.iter().cloned().chain(own.iter().map(|diagram| vec![diagram.clone()])).chain([terms.to_vec()]);
    let mut vectors = coordinates(sums.collect(), kinematics, budget)?.vectors;
    let Some(whole) = vectors.pop() else { unreachable!("the sum itself is the last") };

    let mut span = Span::default();
    for (number, vector) in vectors.into_iter().enumerate() {
        span.add(number, vector, budget)?;
    }
    let (_, mut weights) = span.split(whole, budget)?;

    let mut rest = Vec::new();
    for (number, weight) in weights.split_off(&preferred.len()) {
        rest.extend(weight.terms().iter().map(|constants| own[number - preferred.len()].times_plain(constants)));
    }
    Ok((weights, Sum::collect(rest)))
}
