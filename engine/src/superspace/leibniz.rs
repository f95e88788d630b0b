//! The product rule and the chain rule, which every derivative and variation shares.

use crate::error::{Error, Result};
use crate::reduce::{Budget, Sum, reduce_each};
use crate::term::{Coefficient, Composite, Derivative, Factor, Head, Index, POWER_UNIT, Slots, Space, Symbol, Term};

/// A term in which the field at this position is the one to be differentiated or varied.
pub(crate) type Exposed = (Term, usize);

/// For any derivation δ, δ(term) is the sum of these terms with δ put on the exposed field.
///
/// So A² gives 2 A·A, and K gives K_i·A_i and K_ī·A_i*. The factors keep their positions, and new summed indices
/// are numbered from `floor` on at the least.
pub(crate) fn each_field(term: &Term, floor: usize) -> Result<Vec<Exposed>> {
    let floor = floor.max(term.next_serial());
    let mut exposed = Vec::new();
    for position in (0..term.factors.len()).filter(|&at| term.factors[at].varies()) {
        expose_factor(term.clone(), position, floor, &mut exposed)?;
    }

    for &(symbol, power) in term.scalars.iter().filter(|(symbol, _)| !symbol.is_constant()) {
        if let Some(composite) = symbol.composite() {
            expose_inner(&outer_derivative(term, symbol, composite), composite.body(), None, floor, &mut exposed)?;
        } else {
            // δ(Aⁿ) = n Aⁿ⁻¹ δA
            let mut rest = term.clone().scaled(&Coefficient::integer(power.into()));
            rest.raise(symbol, -1);
            rest.factors.push(Factor::new(Head::Scalar(symbol, Slots::NONE), &[]));
            expose_factor(rest, term.factors.len(), floor, &mut exposed)?;
        }
    }
    Ok(exposed)
}

fn expose_factor(term: Term, position: usize, floor: usize, exposed: &mut Vec<Exposed>) -> Result<()> {
    let Some(derivative) = term.factors[position].head.symbol().and_then(Symbol::function) else {
        exposed.push((term, position));
        return Ok(());
    };
    if derivative.inverted {
        let (term, metric) = through_inverse(term, position, derivative, floor)?;
        return expose_factor(term, metric, floor + 2, exposed);
    }

    // δK = K_i δA_i + …, one term for each argument.
    for (number, argument) in derivative.function.arguments.iter().enumerate() {
        let mut higher = derivative.clone();
        higher.orders[number] = higher.orders[number].checked_add(1).ok_or_else(too_many_derivatives)?;
        let index = argument.space.map(|space| Index::summed(space, floor));

        let mut term = term.clone();
        term.factors[position].head = function_head(higher)?;
        term.factors[position].indices.insert_from_slice(derivative.slots_of(number).end, index.as_slice());

        match &derivative.point {
            Some(point) => expose_inner(&term, &point[number], argument.index().zip(index), floor + 1, exposed)?,
            None => {
                let slots = Slots::new(index.as_slice(), Default::default());
                term.factors.push(Factor::new(Head::Scalar(derivative.field(number), slots), index.as_slice()));
                let last = term.factors.len() - 1;
                exposed.push((term, last));
            }
        }
    }
    Ok(())
}

fn function_head(derivative: Derivative) -> Result<Head> {
    let slots = derivative.slots().ok_or_else(too_many_derivatives)?;
    Ok(Head::Scalar(Symbol::of_function(derivative), slots))
}

fn too_many_derivatives() -> Error {
    let cause = format!("a derivative of a function has more than {} indices, or an order above 255", Slots::MOST);
    Error::beyond(cause, "write the function out")
}

/// δ(K⁻¹)^{i j̄} = −(K⁻¹)^{i l̄} δK_{k l̄} (K⁻¹)^{k j̄}. Returns that without the δ, and the position of the metric.
fn through_inverse(mut term: Term, position: usize, inverse: &Derivative, floor: usize) -> Result<Exposed> {
    let Factor { head, indices } = term.factors[position].clone();
    let (i, j) = (indices[0], indices[1]);
    let (k, l) = (i.summed_as(floor), j.summed_as(floor + 1));

    term.factors[position] = Factor::new(head, &[i, l]);
    term.factors.push(Factor::new(head, &[k, j]));
    term.factors.push(Factor::new(function_head(Derivative { inverted: false, ..inverse.clone() })?, &[k, l]));
    let metric = term.factors.len() - 1;
    Ok((term.negated(), metric))
}

/// The term differentiated by the body u of one of its composites.
fn outer_derivative(term: &Term, symbol: Symbol, composite: &Composite) -> Term {
    let power = term.power_of(symbol);
    let exponent = Coefficient::ratio(power.into(), POWER_UNIT.into());
    let mut derived = term.clone();
    match composite {
        // (uʳ)′ = r uʳ⁻¹
        Composite::Power(_) => {
            derived.scale(&exponent);
            derived.raise(symbol, -POWER_UNIT);
        }
        // (e^{ru})′ = r e^{ru}
        Composite::Exp(_) => derived.scale(&exponent),
        // (logⁿ u)′ = n logⁿ⁻¹ u / u
        Composite::Log(body) => {
            derived.scale(&Coefficient::integer(power.into()));
            derived.raise(symbol, -1);
            derived.raise(Symbol::of_composite(Composite::Power(body.clone())), -POWER_UNIT);
        }
    }
    derived
}

/// The chain rule: `outer` times the derivation of the sum `inner`. If that has a free index, `line` holds it and the
/// summed index of `outer` that it is joined to.
fn expose_inner(
    outer: &Term,
    inner: &[Term],
    line: Option<(Index, Index)>,
    floor: usize,
    exposed: &mut Vec<Exposed>,
) -> Result<()> {
    for summand in inner {
        for (part, position) in each_field(summand, 0)? {
            let mut term = outer.clone().scaled(&part.coefficient);
            for &(symbol, power) in &part.scalars {
                term.raise(symbol, power);
            }
            for mut factor in part.shifted_factors(floor) {
                if let Some((free, summed)) = line {
                    for index in factor.indices.iter_mut().filter(|index| index.meets(free)) {
                        *index = summed;
                    }
                }
                term.factors.push(factor);
            }
            exposed.push((term, outer.factors.len() + position));
        }
    }
    Ok(())
}

/// The terms of ∂_index, which passes over the factor at `skip`. Factors keep their positions.
pub(super) fn derivative_terms(term: &Term, index: Index, skip: Option<usize>, floor: usize) -> Result<Vec<Term>> {
    // The other end of a summed `index` may not be in the term yet, and its number must stay clear.
    let floor = floor.max(index.serial().map_or(0, |serial| serial + 1));
    let mut terms = Vec::new();
    for (mut term, position) in each_field(term, floor)? {
        if Some(position) != skip {
            term.factors[position].indices.push(index.levelled());
            term.sum_repeated();
            terms.push(term);
        }
    }
    Ok(terms)
}

/// The terms of ∂_index.
pub(crate) fn differentiate(term: &Term, index: Index) -> Result<Vec<Term>> {
    let mut terms = derivative_terms(term, index, None, 0)?;
    for term in &mut terms {
        term.gather_scalars();
    }
    Ok(terms)
}

pub(crate) fn partial(terms: &[Term], index: Index, budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| differentiate(&terms[n], index))
}

pub(crate) fn dalembertian(terms: &[Term], budget: &Budget) -> Result<Sum> {
    reduce_each(terms.len(), budget, |n| {
        let index = terms[n].fresh(Space::Vector);
        let mut twice = Vec::new();
        for once in differentiate(&terms[n], index)? {
            twice.append(&mut differentiate(&once, index)?);
        }
        Ok(twice)
    })
}

/// The term with each curl written out that `is_wanted`.
pub(crate) fn without_curls(term: &Term, is_wanted: impl Fn(Head) -> bool) -> Vec<Term> {
    let mut terms = vec![term.clone()];
    for position in (0..term.factors.len()).filter(|&at| is_wanted(term.factors[at].head)) {
        terms = terms.into_iter().flat_map(|term| without_curl(term, position)).collect();
    }
    terms
}

/// ∂_m v_n − ∂_n v_m in place of a curl at this position; any other factor stays.
pub(crate) fn without_curl(mut term: Term, position: usize) -> Vec<Term> {
    let Head::Curl(symbol, slots) = term.factors[position].head else { return vec![term] };
    term.factors[position].head = Head::Vector(symbol, slots);

    // The curl's indices are m, n, then the internal ones. One of the two stays, and the other joins the derivatives.
    let with_derivative = |slot: usize| {
        let mut term = term.clone();
        let indices = &mut term.factors[position].indices;
        let derivative = indices.remove(slot);
        indices.insert(1 + slots.len(), derivative);
        term
    };
    vec![with_derivative(0), with_derivative(1).negated()]
}
