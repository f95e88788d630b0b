//! What each kind of bracket does to the sum in it.

use super::determinant::{determinant, inverse};
use super::evaluator::Evaluator;
use super::series::{self, Expansion};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Expr, Item, Wrap};
use crate::reduce::{Budget, Sum, multiply, reduce_each};
use crate::rules::Identity;
use crate::superspace::{conjugate, dalembertian, partial};
use crate::term::{Coefficient, Factor, Height, Index, Orders, Space, Term};

impl Evaluator<'_> {
    pub fn bracket(&mut self, wrap: Wrap, body: &Expr, wanted: Orders) -> Result<Vec<Term>> {
        if wrap == Wrap::Plain
            && self.journal.is_some()
            && let Some(terms) = self.as_written(body)
        {
            return Ok(terms);
        }

        let needed = match wrap {
            Wrap::Substitute => return self.substitution(body),
            Wrap::Remainder => {
                let cause =
                    "an O is understood only as a term of its own, in a sum that is compared, or reduced to components";
                return Err(Error::unplaced(cause, "leave it out here, or move it to the end of its side"));
            }
            Wrap::Plain | Wrap::Spacetime => return Ok(self.sum(body, wanted)?.into_terms()),
            Wrap::Trace | Wrap::Commutator => unreachable!("a bracket that only shows a result is a fault"),
            Wrap::Conjugate => wanted.conjugate(),
            Wrap::Component(component) => Orders::only(component.order()),
            // The steps show a series whole.
            Wrap::Series(_) | Wrap::Root(_) | Wrap::Inverse if self.journal.is_none() => wanted.less(Orders::ALL),
            Wrap::Series(_) | Wrap::Root(_) | Wrap::Inverse | Wrap::Determinant => Orders::ALL,
            Wrap::WithConjugate | Wrap::OnShell => Orders::ALL,
            Wrap::AtY | Wrap::AtYBar | Wrap::ThetaZero | Wrap::ThetaBarZero => Orders::ALL,
        };
        let inner = self.sum(body, needed)?;
        let before = if self.journal.is_some() { inner.terms().to_vec() } else { Vec::new() };

        let budget = self.budget;
        let expand = |function, inner| series::expand(function, inner, &body.free_indices(), needed, budget);
        let (identity, sum) = match wrap {
            Wrap::Plain | Wrap::Spacetime | Wrap::Substitute | Wrap::Remainder | Wrap::Trace | Wrap::Commutator => {
                unreachable!("{wrap:?} has returned above")
            }
            Wrap::Conjugate => (Identity::Conjugation, conjugated(&inner, budget)?),
            Wrap::WithConjugate => (Identity::Conjugation, Sum::total([conjugated(&inner, budget)?, inner])),
            Wrap::Component(component) => (Identity::Component, inner.component(component.order())),
            Wrap::Series(series) => (Identity::Series, expand(Expansion::of(series), inner)?),
            Wrap::Root(degree) => (Identity::Series, expand(Expansion::root(degree), inner)?),
            // A series that ends is the shorter, and needs no size.
            Wrap::Inverse => match expand(Expansion::Power((-1).into()), inner.clone()) {
                Err(error) if error.kind == ErrorKind::Input => {
                    let hint = "an inverse needs a size that is a number, as in flavour index, 3 values".into();
                    (
                        Identity::Determinant,
                        inverse(&inner, &body.free_indices(), budget)?.ok_or(Error { hint, ..error })?,
                    )
                }
                series => (Identity::Series, series?),
            },
            Wrap::Determinant => (Identity::Determinant, determinant(inner, &body.free_indices(), budget)?),
            Wrap::OnShell => (Identity::OnShell, self.on_shell(inner)?),
            Wrap::AtY => (Identity::Shift, shifted(inner, &Coefficient::I, budget)?),
            Wrap::AtYBar => (Identity::Shift, shifted(inner, &-&Coefficient::I, budget)?),
            Wrap::ThetaZero => (Identity::Component, keeping(inner, |term| term.order().theta == 0)),
            Wrap::ThetaBarZero => (Identity::Component, keeping(inner, |term| term.order().theta_bar == 0)),
        };

        if let Some(journal) = &mut self.journal {
            // The order of a matrix's indices and their heights are part of what its function means.
            let is_of_matrix = wrap == Wrap::Determinant || wrap.is_function() && !body.free_indices().is_empty();
            let argument = |shown: Expr| if is_of_matrix { body.clone() } else { shown };
            journal.operation(identity, &before, |shown| vec![Item::bracket(wrap, argument(shown))], &sum, &[]);
        }
        Ok(sum.into_terms())
    }
}

pub(crate) fn conjugated(sum: &Sum, budget: &Budget) -> Result<Sum> {
    reduce_each(sum.terms().len(), budget, |n| Ok([conjugate(&sum.terms()[n])]))
}

fn keeping(sum: Sum, wanted: impl Fn(&Term) -> bool) -> Sum {
    Sum::sorted(sum.into_terms().into_iter().filter(wanted).collect())
}

/// X(x + c θσθ̄) for c = ±i. Its second order is ½ c² θσ^mθ̄ θσ^nθ̄ ∂_m∂_n X = ¼ θθθ̄θ̄ □X.
pub(super) fn shifted(sum: Sum, c: &Coefficient, budget: &Budget) -> Result<Sum> {
    let m = Index::scratch(Space::Vector, 0);
    let [alpha, dotted] = [Space::Chiral, Space::AntiChiral].map(|space| Index::scratch(space, 0).at(Height::Upper));
    let shift = [Factor::theta(alpha), Factor::sigma(m, alpha.opposite(), dotted.opposite()), Factor::theta(dotted)];
    let shift = Term::of(c.clone(), shift);
    let all_thetas = Term { squares: [true; 2], ..Term::number(Coefficient::ratio(1, 4)) };

    let first = multiply(&[&[shift], partial(sum.terms(), m, budget)?.terms()], Orders::ALL, budget)?;
    let second = multiply(&[&[all_thetas], dalembertian(sum.terms(), budget)?.terms()], Orders::ALL, budget)?;
    Ok(Sum::total([sum, first, second]))
}
