//! The graph indices of a product of superfields. A 𝒟 has a leg like any spinor.

use crate::evaluate::Evaluator;
use crate::formula::{Atom, Expr, Meaning, MultipletKind, Product, Scope};
use crate::graph::GraphIndices;
use crate::reduce::Budget;
use crate::term::{Coefficient, Factor, Field, Head, Index, Name, Slots, Symbol, Term};

fn twice_dimension(name: Name, scope: &Scope) -> i64 {
    match scope.meaning(name) {
        Some(Meaning::Superfield(multiplet))
            if matches!(multiplet.kind, MultipletKind::Vector | MultipletKind::Real) =>
        {
            0
        }
        Some(Meaning::Superfield(multiplet)) => multiplet.kind.components()[0].1.dimension.into(),
        Some(Meaning::SuperStrength(_)) => 3,
        Some(_) | None => scope.field(name).map_or(0, |field| field.dimension.into()),
    }
}

pub(crate) fn superfield_indices(product: &Product, scope: &Scope) -> GraphIndices {
    let (values, budget, whole) = (Default::default(), Budget::default(), Expr::from(product.clone()));
    let (evaluator, items) = (Evaluator::new(scope, &values, &budget), whole.all_items());

    // Each Lorentz index of a superfield or an operator is the end of a line, and no more.
    let stand_in = Symbol::new(Name::of('X'), Field::COUPLING);
    let mut factors = Vec::new();
    for item in &items {
        let end = |index: &Index| {
            Factor::new(
                if index.is_spinor() {
                    Head::Spinor(stand_in, Slots::NONE)
                } else {
                    Head::Vector(stand_in, Slots::NONE)
                },
                &[index.levelled()],
            )
        };
        match evaluator.factor(item).filter(|_| item.as_atom().is_some_and(|atom| atom.name().is_none())) {
            Some(invariant) => factors.extend(Some(invariant).filter(|own| !own.indices[0].is_internal())),
            None => factors.extend(item.indices.iter().filter(|index| !index.is_internal()).map(end)),
        }
    }
    let mut indices = GraphIndices::of(&Term::of(Coefficient::ONE, factors), |_| 0);

    for item in items {
        match item.as_atom() {
            Some(Atom::Symbol { name, barred }) => {
                indices.twice_dimension += twice_dimension(name, scope) * i64::from(item.power);
                let count = item.power.unsigned_abs() as usize;
                match indices.fields.iter_mut().find(|(own, own_bar, _)| (*own, *own_bar) == (name, barred)) {
                    Some((.., known)) => *known += count,
                    None => indices.fields.extend(Some((name, barred, count)).filter(|_| !scope.is_constant(item))),
                }
            }
            Some(atom) if atom.is_spinor_derivative() && item.indices[0].is_spinor() => indices.spinor_derivatives += 1,
            Some(Atom::Partial | Atom::SuperNabla) => indices.derivatives += 1,
            Some(Atom::Box) => indices.derivatives += 2,
            Some(_) | None => {}
        }
    }
    indices.twice_dimension += (2 * indices.derivatives + indices.spinor_derivatives) as i64;
    indices
}
