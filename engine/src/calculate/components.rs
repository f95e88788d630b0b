//! From an expression in θ back to a superfield: what kind it is, and its component fields.

use super::calculator::{Calculator, decide};
use super::reduced::Reduced;
use crate::error::Result;
use crate::formula::{Expr, Presented};
use crate::reduce::{Budget, Modulo, Sum, multiply, reduce_each, simplify};
use crate::superspace::{conjugate, covariant_derivative};
use crate::term::{Coefficient, Factor, Height, Index, IndexKind, Order, Orders, Term};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Superfield {
    /// 𝒟̄X = 0
    pub chiral: bool,
    /// 𝒟X = 0
    pub antichiral: bool,
    /// X† = X
    pub real: bool,
    /// 𝒟²X = 𝒟̄²X = 0
    pub linear: bool,
    /// 𝒟̄²X = 0
    pub complex_linear: bool,
    /// Each structure in θ with the field that multiplies it from the right. A chiral or antichiral
    /// superfield lists its three independent fields, and any other all nine.
    pub components: Vec<(Expr, Reduced)>,
}

impl Superfield {
    /// In words, such as "real and linear".
    pub fn kind(&self) -> String {
        let only_complex = self.complex_linear && !self.linear && !self.chiral;
        let kinds = [
            (self.chiral, "chiral"),
            (self.antichiral, "antichiral"),
            (self.real, "real"),
            (self.linear, "linear"),
            (only_complex, "complex linear"),
        ];
        let words: Vec<&str> = kinds.into_iter().filter(|(is, _)| *is).map(|(_, word)| word).collect();
        if words.is_empty() { "general (no constraint holds)".into() } else { words.join(" and ") }
    }
}

impl Calculator {
    pub fn components(&self, expr: &Expr, budget: &Budget) -> Result<Superfield> {
        let (value, free) = (self.value(expr, budget)?, expr.free_indices());
        let vanishes = |sum: Sum| decide(sum, Modulo::Nothing, budget).map(|simplified| simplified.sum.is_zero());
        let [alpha, dotted, m] = [IndexKind::Chiral, IndexKind::AntiChiral, IndexKind::Vector]
            .map(|kind| Index::unused(kind, kind.leading_height(), &free));
        let derivatives = |index: Index| -> Result<(bool, bool)> {
            let once = covariant_derivative(value.terms(), index, budget)?;
            let twice = covariant_derivative(once.terms(), index.opposite(), budget)?;
            Ok((vanishes(once)?, vanishes(twice)?))
        };
        let ((antichiral, antilinear), (chiral, complex_linear)) = (derivatives(alpha)?, derivatives(dotted)?);
        let mirror = || reduce_each(value.terms().len(), budget, |n| [conjugate(&value.terms()[n])]);
        let real = !free.iter().any(|index| index.is_spinor()) && vanishes(mirror()?.minus(value.clone()))?;

        let mut orders: Vec<Order> = Order::all()
            .filter(|order| if chiral { order.theta_bar == 0 } else { !antichiral || order.theta == 0 })
            .collect();
        orders.sort_by_key(|order| order.rank());
        let mut components = Vec::new();
        for order in orders {
            // The structure is θ^α, θ̄_α̇ or θσ^mθ̄. Times its mirror in the index, it makes −½ θθ, θ̄θ̄ or both.
            let (index, mut structure) = match (order.theta, order.theta_bar) {
                (1, 1) => (
                    Some(m),
                    vec![
                        Factor::theta(alpha),
                        Factor::sigma(m, alpha.opposite(), dotted),
                        Factor::theta(dotted.opposite()),
                    ],
                ),
                (1, _) => (Some(alpha), vec![Factor::theta(alpha)]),
                (_, 1) => (Some(dotted), vec![Factor::theta(dotted)]),
                _ => (None, Vec::new()),
            };
            let normalisation =
                if index.is_some() && (chiral || antichiral) { Coefficient::ROOT_TWO } else { Coefficient::ONE };
            let shown = Term {
                squares: [order.theta == 2, order.theta_bar == 2],
                ..Term::of(normalisation.clone(), structure.clone())
            };
            if let [theta] = &mut structure[..] {
                theta.indices[0] = theta.indices[0].opposite();
            }
            let weight = &Coefficient::integer(if index.is_some() { -2 } else { 1 })
                * &normalisation.inverse().unwrap_or(Coefficient::ONE);
            let full = Order::new(order.theta.next_multiple_of(2), order.theta_bar.next_multiple_of(2));
            let part: Vec<Term> = value.terms().iter().filter(|term| term.order() == order).cloned().collect();
            let field = multiply(&[&[Term::of(weight, structure)], &part], Orders::only(full), budget)?.component(full);
            let own = free.iter().copied().chain(index.map(Index::opposite)).collect();
            let taken: Vec<Index> = free.iter().copied().chain([m.at(Height::Upper)]).collect();
            components.push((
                Presented::sum(&[shown], &taken),
                Reduced::new(simplify(field, Modulo::Nothing, false, budget)?, own, self.scope()),
            ));
        }
        Ok(Superfield { chiral, antichiral, real, linear: antilinear && complex_linear, complex_linear, components })
    }
}
