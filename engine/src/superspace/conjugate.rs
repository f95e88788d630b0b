//! Hermitian conjugation: the mirror image, with bars exchanged.
//!
//! The order of the factors is reversed, which is why (ψχ)† = χ̄ψ̄ has no sign.

use crate::graph::canonical;
use crate::reduce::Sum;

use crate::term::{Composite, Conjugate, Derivative, Factor, Head, Indices, Slots, Symbol, Symmetry, Term};

pub(crate) fn conjugate(term: &Term) -> Term {
    let [theta_theta, barred] = term.squares;
    let mut mirror =
        Term { squares: [barred, theta_theta], origin: term.origin, ..Term::number(term.coefficient.conjugate()) };
    for &(symbol, power) in &term.scalars {
        let (symbol, power) = conjugate_scalar(symbol, power);
        mirror.raise(symbol, power);
    }

    for mut factor in term.factors.iter().rev().cloned() {
        for index in &mut factor.indices {
            *index = index.conjugate();
        }
        match (factor.head.field(), factor.indices.len()) {
            (Some((symbol, slots)), _) => conjugate_field(&mut factor, symbol, slots),
            (None, count) => match factor.head.described().conjugate {
                Conjugate::Itself => {}
                Conjugate::Negative => mirror.coefficient.negate_if(true),
                Conjugate::Transposed => factor.indices.swap(count - 2, count - 1),
            },
        }
        mirror.factors.push(factor);
    }
    mirror
}

fn conjugate_field(factor: &mut Factor, symbol: Symbol, slots: Slots) {
    if let Some(derivative) = symbol.function() {
        let (mirrored, indices) = conjugate_function(derivative, &factor.indices);
        let Some(slots) = mirrored.slots() else { unreachable!("a conjugate has as many indices") };
        *factor = Factor { head: Head::Scalar(Symbol::of_function(mirrored), slots), indices };
        return;
    }

    factor.head = factor.head.with_field(symbol.conjugate_if(true), slots);
    if slots.symmetry == Symmetry::Hermitian {
        let first = factor.internal_slots().start;
        factor.indices.swap(first, first + 1);
    }
}

/// A complex function gets a bar. A real one has each derivative by A turned into one by A*: K_{i j̄}* = K_{j ī}.
fn conjugate_function(derivative: &Derivative, indices: &Indices) -> (Derivative, Indices) {
    let mut mirrored = derivative.clone();
    if !derivative.function.real {
        mirrored.barred = !derivative.barred;
        mirrored.point =
            derivative.point.as_ref().map(|point| point.iter().map(|value| conjugate_sum(value)).collect());
        return (mirrored, indices.clone());
    }

    let arguments = &derivative.function.arguments;
    let mut reordered = Indices::from_slice(&indices[..derivative.function.slots.len()]);
    for (number, argument) in arguments.iter().enumerate() {
        let is_partner = |at: &usize| {
            arguments[*at].field == argument.field.conjugate_if(true) && arguments[*at].space == argument.space
        };
        let Some(partner) = (0..arguments.len()).find(is_partner) else {
            unreachable!("a real function is declared with the conjugate of each argument")
        };
        mirrored.orders[number] = derivative.orders[partner];
        if let (Some(mirrored), Some(point)) = (&mut mirrored.point, &derivative.point) {
            mirrored[number] = conjugate_sum(&point[partner]);
        }
        reordered.extend_from_slice(&indices[derivative.slots_of(partner)]);
    }
    (mirrored, reordered)
}

fn conjugate_scalar(symbol: Symbol, power: i32) -> (Symbol, i32) {
    if let Some(derivative) = symbol.function() {
        return (Symbol::of_function(conjugate_function(derivative, &Indices::new()).0), power);
    }
    let Some(composite) = symbol.composite() else { return (symbol.conjugate_if(true), power) };

    let body = conjugate_sum(composite.body());
    let (mirrored, power) = match composite {
        Composite::Power(_) => (Composite::Power(body), power),
        Composite::Log(_) => (Composite::Log(body), power),
        // The sign of an exponent is kept in the power: (e^{iA})* = (e^{iA*})⁻¹.
        Composite::Exp(_) if body[0].coefficient.is_negative() => {
            (Composite::Exp(body.into_iter().map(Term::negated).collect()), -power)
        }
        Composite::Exp(_) => (Composite::Exp(body), power),
    };
    (Symbol::of_composite(mirrored), power)
}

/// Of reduced terms.
pub(crate) fn conjugate_sum(terms: &[Term]) -> Vec<Term> {
    Sum::collect(terms.iter().map(conjugate).filter_map(canonical).collect()).into_terms()
}
