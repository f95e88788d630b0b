//! Substituting for fields, and integrating out the auxiliary ones.

use super::polynomial::Polynomial;
use super::variable::Variable;
use super::{Values, integer, sum};
use std::collections::{BTreeMap, BTreeSet};
use susygraph_engine::{Atom, Expr, Node, Product};

/// The first term, with all the rules that follow it applied at once.
pub fn substituted(body: &Expr, given: &Values) -> Polynomial {
    let (first, rules) = body.terms.split_first().unwrap();
    let value = |field: Variable| rules.chunks(2).find_map(|rule| replacement(field, &rule[0], &rule[1]));
    sum(&first.clone().into(), given).substituted(value)
}

/// The pattern is one unbarred field, with its indices down.
fn replacement(field: Variable, pattern: &Product, value: &Product) -> Option<Polynomial> {
    let [symbol] = &pattern.items[..] else { panic!("the oracle substitutes for fields only") };
    if symbol.node != Node::Atom(Atom::Symbol { name: field.name, barred: false }) {
        return None;
    }

    let mut internal = field.internal.iter().flatten().map(|&(_, value)| usize::from(value));
    let indices = symbol.indices.iter();
    let given =
        indices.map(|&index| (index, if index.is_internal() { internal.next().unwrap() } else { field.component }));
    let value = sum(&value.clone().into(), &given.collect());
    Some(if field.barred { value.conjugate() } else { value })
}

/// The Lagrangian must be F*F + ½D² where A = 0. Then each step F → F − ∂L/∂F* is right to one more order in A.
pub fn on_shell(lagrangian: Polynomial) -> Polynomial {
    let auxiliary: BTreeSet<Variable> =
        lagrangian.monomials().flat_map(|(variables, _)| variables).filter(|field| field.is("FD")).collect();
    let mut solution: BTreeMap<Variable, Polynomial> =
        auxiliary.into_iter().map(|field| (field, Polynomial::default())).collect();
    let at = |value: &Polynomial, solution: &BTreeMap<Variable, Polynomial>| {
        value.substituted(|field| solution.get(&field).cloned())
    };

    for _ in 0..10 {
        let improved = |(&field, value): (&Variable, &Polynomial)| {
            (field, value.clone().plus(at(&lagrangian.by(field.conjugate()), &solution).scaled(integer(-1))))
        };
        let next = solution.iter().map(improved).collect();
        if next == solution {
            return at(&lagrangian, &solution);
        }
        solution = next;
    }
    panic!("the auxiliary fields are not normalised")
}
