//! Sums as vectors: their coefficients on independent diagrams. A coefficient is a sum of plain constants.

use super::blocks::hides_derivatives;
use super::columns::Columns;
use super::denominators::clear;
use super::echelon::Echelon;
use super::eliminate::{complexity, confirmed, pool, sample_rows};
use crate::error::{Error, Result};
use crate::reduce::{Budget, Sum, reduce_each, with_traces};
use crate::sample::{Equation, Equations, Kinematics, SECOND};
use crate::superspace::{Species, euler, without_curl};
use crate::term::{Coefficient, Head, Space, Symbol, Term};
use std::collections::BTreeMap;

/// By the number of the diagram. No entry is zero.
pub(crate) type Vector = BTreeMap<usize, Sum>;

pub(crate) struct Coordinates {
    pub diagrams: Vec<Term>,
    pub vectors: Vec<Vector>,
}

/// Its plain constants with its number, and its diagram.
pub(crate) fn split(term: &Term) -> (Term, Term) {
    let (constants, fields) = term.constants_and_fields();
    (
        Term { scalars: constants.to_vec(), ..Term::number(term.coefficient.clone()) },
        Term { scalars: fields.to_vec(), ..term.diagram() },
    )
}

pub(crate) fn is_polynomial(term: &Term) -> bool {
    let has_inverse = term.constants_and_fields().1.iter().any(|&(_, power)| power < 0);
    !has_inverse && term.symbols().all(|symbol| symbol.is_elementary() || symbol.is_constant())
}

/// The positions of the sums that are independent of those before them. All are polynomials in the same fields.
pub(crate) fn independent(sums: Vec<Vec<Term>>, kinematics: Kinematics, budget: &Budget) -> Result<Vec<usize>> {
    Ok(echelon(&Columns::of_waves(sums, kinematics, budget)?, budget)?.pivots())
}

fn too_many(budget: &Budget) -> Error {
    Error::limit(format!(
        "one field content has more than the limit of {} independent diagrams, or takes too long",
        budget.limits.diagrams
    ))
}

fn echelon(columns: &Columns, budget: &Budget) -> Result<Echelon> {
    assert!(columns.are_rational(), "the traces of a diagram all have one phase");
    sample_rows(columns, budget.limits.evaluations / columns.evaluations(), budget)?.ok_or_else(|| too_many(budget))
}

/// Roots, logarithms and exponentials of fields are taken as independent variables.
pub(crate) fn coordinates(
    mut sums: Vec<Vec<Term>>,
    mut kinematics: Kinematics,
    budget: &Budget,
) -> Result<Coordinates> {
    if let Some(equations) = kinematics.constraints {
        for sum in &mut sums {
            *sum = reduce_each(sum.len(), budget, |n| Ok(with_potentials(sum[n].clone(), equations)))?.into_terms();
        }
    }
    if !sums.iter().flatten().all(is_polynomial) {
        without_denominators(&mut sums, &mut kinematics, budget)?;
    }
    for sum in &mut sums {
        let is_zero = |symbol| kinematics.on_shell.is_some_and(|equations| equations.of(symbol) == Equation::Zero);
        sum.retain(|term| !term.symbols().any(is_zero));
        *sum = with_traces(sum, budget)?.into_terms();
    }

    let all = pool(&[], sums.iter().flatten().map(|term| split(term).1));
    let diagrams: Vec<Term> = all.iter().map(Term::diagram).collect();
    let relations = relations(&diagrams, kinematics, budget)?;

    let mut vectors = Vec::new();
    for sum in &sums {
        let mut parts: BTreeMap<usize, Vec<Term>> = BTreeMap::new();
        for (constants, diagram) in sum.iter().map(split) {
            let Ok(number) = diagrams.binary_search_by(|own| own.cmp_diagram(&diagram)) else {
                unreachable!("every diagram is listed")
            };
            budget.spend(relations[number].len() as u64)?;
            for (pivot, share) in &relations[number] {
                parts.entry(*pivot).or_default().push(constants.clone().scaled(share));
            }
        }
        let entries = parts.into_iter().map(|(pivot, terms)| (pivot, Sum::collect(terms)));
        vectors.push(entries.filter(|(_, entry)| !entry.is_zero()).collect());
    }
    Ok(Coordinates { diagrams, vectors })
}

/// A conserved v_m is ∂ⁿb_nm for some potential b, which is free. Here b takes the symbol of v.
fn with_potentials(term: Term, equations: &dyn Equations) -> Vec<Term> {
    let is_conserved =
        |&at: &usize| term.factors[at].head.symbol().is_some_and(|symbol| equations.of(symbol) == Equation::Conserved);
    let mut terms = vec![term.clone()];
    for position in (0..term.factors.len()).filter(is_conserved) {
        terms = terms.into_iter().flat_map(|term| without_curl(term, position)).collect();
        for term in &mut terms {
            let (port, field) = (term.fresh(Space::Vector), &mut term.factors[position]);
            let Head::Vector(symbol, slots) = field.head else { unreachable!("only a vector is conserved") };
            field.head = Head::Curl(symbol, slots);
            field.indices.insert(0, port);
            field.indices.push(port);
        }
    }
    terms
}

/// Waves cannot conserve momentum in a function of fields, so Euler-Lagrange expressions are taken for that.
fn without_denominators(sums: &mut [Vec<Term>], kinematics: &mut Kinematics, budget: &Budget) -> Result<()> {
    let all = sums.concat();
    if let Some(equations) = kinematics.on_shell {
        let is_bound = |symbol: Symbol| {
            hides_derivatives(symbol)
                || Term::symbols_within(symbol).into_iter().any(|own| equations.of(own) == Equation::Zero)
        };
        if kinematics.by_parts
            || all.iter().flat_map(Term::symbols).any(|symbol| !symbol.is_elementary() && is_bound(symbol))
        {
            let hint = "expand the function in powers of the fields";
            return Err(Error::beyond(
                "the field equations cannot be used inside a function, or with one by parts",
                hint,
            ));
        }
    }

    if std::mem::take(&mut kinematics.by_parts) {
        let fields = Species::symbols_in(&all);
        for sum in sums.iter_mut() {
            let varied = euler(sum, &fields, budget)?;
            sum.retain(|term| term.symbols().all(Symbol::is_constant));
            sum.append(&mut varied.into_terms());
        }
    }
    clear(sums, budget)
}

/// Each diagram as a combination of the simplest independent ones.
fn relations(diagrams: &[Term], kinematics: Kinematics, budget: &Budget) -> Result<Vec<Vec<(usize, Coefficient)>>> {
    let mut blocks: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (number, diagram) in diagrams.iter().enumerate() {
        // Without integration by parts, derivatives and plain scalars stay where they are.
        let jet = |field| Some((Species::of(field)?, if kinematics.by_parts { 0 } else { field.derivative_order() }));
        let mut jets: Vec<(Species, usize)> = diagram.fields().iter().filter_map(jet).collect();
        for &(symbol, power) in diagram.scalars.iter().filter(|_| kinematics.by_parts) {
            jets.extend((0..power).map(|_| (Species::plain(symbol), 0)));
        }
        jets.sort();
        let fixed = if kinematics.by_parts { &[][..] } else { &diagram.scalars };
        blocks.entry((diagram.squares, diagram.derivative_count(), jets, fixed)).or_default().push(number);
    }

    let mut all: Vec<Vec<(usize, Coefficient)>> =
        (0..diagrams.len()).map(|number| vec![(number, Coefficient::ONE)]).collect();
    for mut block in blocks.into_values() {
        block.sort_by_cached_key(|&number| complexity(&diagrams[number]));
        let columns = Columns::of_waves(
            block.iter().map(|&number| vec![diagrams[number].clone()]).collect(),
            kinematics,
            budget,
        )?;
        let echelon = echelon(&columns, budget)?;
        let values = columns.modulo::<SECOND>().ok_or_else(|| too_many(budget))?.row(0, budget)?;

        for (column, relation) in echelon.relations(block.len(), budget)? {
            let fractions = confirmed(column, &relation, &values).ok_or_else(|| too_many(budget))?;
            let share = |(pivot, fraction): (usize, Coefficient)| {
                (block[pivot], (&fraction * &columns.units[column]).over(&columns.units[pivot]))
            };
            all[block[column]] = fractions.into_iter().map(share).collect();
        }
    }
    Ok(all)
}
