//! The current K^m of a total derivative X = ∂_m K^m.

use super::blocks::Grouping;
use super::columns::Columns;
use super::conserved::simplify;
use super::eliminate::{Certainty, pool, relate};
use super::goal::Goal;
use crate::error::{Error, Result};
use crate::reduce::{Budget, Sum, reduce};
use crate::superspace::{boundary_terms, partial, without_curl};
use crate::term::{Factor, Head, Index, Symbol, Term};

/// `divergence` must be a total derivative; `index` is the free index of the current.
pub(crate) fn current(divergence: Sum, index: Index, budget: &Budget) -> Result<Sum> {
    let mut terms = Vec::new();
    for (key, block) in Grouping::of(divergence.terms()).blocks(divergence.into_terms()) {
        terms.append(&mut match key.easiest_field(&block) {
            Some((field, power)) => boundary_terms(&block, field, power, index, budget)?,
            None => by_ansatz(block, index, budget)?,
        });
    }
    reduce(&terms, budget)
}

/// Where every field also stands in a function, no field has a power to divide by. The current is then sought among
/// the terms with one derivative taken off.
fn by_ansatz(mut block: Vec<Term>, index: Index, budget: &Budget) -> Result<Vec<Term>> {
    let mut guesses = Vec::new();
    for term in &block {
        for guess in with_a_derivative_less(term, index) {
            guesses.append(&mut reduce(&[guess], budget)?.into_terms());
        }
    }
    let mut guesses = pool(&[], guesses);

    let mut sums = Vec::new();
    for guess in &guesses {
        sums.push(partial(&[guess.diagram()], index, budget)?.into_terms());
    }
    sums.extend(block.iter().map(|term| vec![term.diagram()]));

    // Elimination moves the coefficients of the block onto the divergences of the guesses, which stand before it.
    let columns = Columns::of_sums(sums, budget)?;
    let certainty = relate(&mut guesses.iter_mut().chain(&mut block).collect::<Vec<_>>(), &columns, true, budget)?;
    let rest = Sum::sorted(block);
    if certainty == Certainty::Undecided || !(rest.is_zero() || is_zero(&rest, budget)?) {
        return Err(Error::beyond(
            "this is a total derivative, but its current cannot be written with the functions in it",
            "reduce it up to total derivatives without asking for the current",
        ));
    }
    Ok(Sum::sorted(guesses).into_terms())
}

fn is_zero(sum: &Sum, budget: &Budget) -> Result<bool> {
    Ok(simplify(sum.clone(), Goal::default(), budget)?.sum.is_zero())
}

fn with_a_derivative_less(term: &Term, index: Index) -> Vec<Term> {
    let mut guesses = Vec::new();
    for position in (0..term.factors.len()).filter(|&at| term.factors[at].derivative_order() > 0) {
        for term in without_curl(term.diagram(), position) {
            for slot in term.factors[position].internal_slots().end..term.factors[position].indices.len() {
                let mut guess = term.clone();
                let derivative = guess.factors[position].indices.remove(slot);
                guess.factors.push(Factor::eta(index.levelled(), derivative));
                guesses.append(&mut chain_rule_undone(&guess, position));
                guesses.push(guess);
            }
        }
    }
    for guess in &mut guesses {
        guess.gather_scalars();
    }
    guesses
}

/// K_i ∂A_i comes from K, and ∂A/u² from 1/u. The field at `position` has just lost its derivative.
fn chain_rule_undone(term: &Term, position: usize) -> Vec<Term> {
    let field = &term.factors[position];
    let Head::Scalar(symbol, _) = field.head else { return Vec::new() };
    if !field.derivatives().is_empty() {
        return Vec::new();
    }

    // Every function becomes a factor, so that one loop finds them all.
    let mut term = term.clone();
    let functions: Vec<Symbol> = term
        .scalars
        .iter()
        .filter(|(own, power)| own.function().is_some() && *power > 0)
        .map(|&(own, _)| own)
        .collect();
    for function in functions {
        term.raise(function, -1);
        term.factors.push(Factor::new(Head::Scalar(function, Default::default()), &[]));
    }

    let mut guesses = Vec::new();
    for at in 0..term.factors.len() {
        if let Some(lower) = without_derivative(&term.factors[at], symbol, &field.indices) {
            guesses.push(term.replacing(&[at, position], &crate::term::Coefficient::ONE, [lower]));
        }
    }
    if field.indices.is_empty() {
        guesses.append(&mut integrated_composites(&term, position, symbol));
    }
    guesses
}

/// The function with one derivative less by this field, if it has one that is contracted with the field.
fn without_derivative(factor: &Factor, field: Symbol, indices: &[Index]) -> Option<Factor> {
    let derivative = factor.head.symbol()?.function().filter(|own| !own.inverted && own.point.is_none())?;
    let argument =
        (0..derivative.orders.len()).find(|&at| derivative.field(at) == field && derivative.orders[at] > 0)?;

    let mut rest = factor.indices.clone();
    match *indices {
        [] if derivative.slots_of(argument).is_empty() => {}
        [index] => _ = rest.remove(derivative.slots_of(argument).find(|&slot| rest[slot] == index)?),
        _ => return None,
    }
    let mut lower = derivative.clone();
    lower.orders[argument] -= 1;
    Some(Factor { head: Head::Scalar(Symbol::of_function(lower.clone()), lower.slots()?), indices: rest })
}

/// The term without the field at `position`, with each of its composites that depends on that field integrated.
fn integrated_composites(term: &Term, position: usize, field: Symbol) -> Vec<Term> {
    use crate::term::{Coefficient, Composite, POWER_UNIT};
    let rest = term.replacing(&[position], &Coefficient::ONE, []);
    let mut guesses = Vec::new();
    for &(symbol, power) in term.scalars.iter().filter(|(symbol, _)| Term::symbols_within(*symbol).contains(&field)) {
        let Some(composite) = symbol.composite() else { continue };
        let mut guess = rest.clone();
        match composite {
            Composite::Power(body) if power == -POWER_UNIT => {
                guess.raise(symbol, POWER_UNIT);
                guess.raise(Symbol::of_composite(Composite::Log(body.clone())), 1);
            }
            Composite::Power(_) => guess.raise(symbol, POWER_UNIT),
            Composite::Exp(_) | Composite::Log(_) => {}
        }

        // The inner derivative may have left scalars in the term, as A* in ∂(A*A).
        for summand in composite.body().iter().filter(|summand| summand.power_of(field) > 0) {
            let mut guess = guess.clone();
            guess.raise(field, 1);
            for &(scalar, power) in &summand.scalars {
                guess.raise(scalar, -power);
            }
            guesses.push(guess);
        }
    }
    guesses
}
