//! From an expression in θ back to a superfield: what kind it is, and its component fields.

use super::calculator::Calculator;
use crate::error::Result;
use crate::evaluate::conjugated;
use crate::formula::{Choice, Expr, Scope, Setting};
use crate::reduce::{Budget, Sum, multiply};
use crate::results::Reduced;
use crate::simplify::Modulo;
use crate::superspace::covariant_derivative;
use crate::term::{Coefficient, Factor, Height, Index, Order, Orders, Space, Term};

/// An expression seen as a superfield X.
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
    /// The constraints that an expression obeys, and its component fields.
    pub fn components(&self, expr: &Expr, budget: &Budget) -> Result<Superfield> {
        let (value, free, scope) = (self.value(expr, budget)?, expr.free_indices(), self.scope.following(expr));
        let vanishes = |sum: Sum| self.evaluator(budget).vanishes(sum, Modulo::Nothing);
        let derivatives = |space: Space| -> Result<(bool, bool)> {
            let index = scope.unused_index(space, space.leading_height(), &free);
            let once = covariant_derivative(value.terms(), index, budget)?;
            let twice = covariant_derivative(once.terms(), index.opposite(), budget)?;
            Ok((vanishes(once)?, vanishes(twice)?))
        };
        let (antichiral, antilinear) = derivatives(Space::Chiral)?;
        let (chiral, complex_linear) = derivatives(Space::AntiChiral)?;
        let real =
            !free.iter().any(|index| index.is_spinor()) && vanishes(conjugated(&value, budget)?.minus(value.clone()))?;

        let is_independent =
            |order: &Order| if chiral { order.theta_bar == 0 } else { !antichiral || order.theta == 0 };
        let mut orders: Vec<Order> = Order::all().filter(is_independent).collect();
        orders.sort_by_key(|order| order.rank());

        let mut components = Vec::new();
        for order in orders {
            let part: Vec<Term> = value.terms().iter().filter(|term| term.order() == order).cloned().collect();
            components.push(self.component(&part, order, chiral || antichiral, &scope, &free, budget)?);
        }
        Ok(Superfield { chiral, antichiral, real, linear: antilinear && complex_linear, complex_linear, components })
    }

    /// The structure in θ of these terms, and the field that multiplies it.
    fn component(
        &self,
        part: &[Term],
        order: Order,
        is_chiral: bool,
        scope: &Scope,
        free: &[Index],
        budget: &Budget,
    ) -> Result<(Expr, Reduced)> {
        let conventions = scope.conventions();
        let [alpha, dotted, m] = [Space::Chiral, Space::AntiChiral, Space::Vector]
            .map(|space| scope.unused_index(space, space.leading_height(), free));
        let sigma = Factor::sigma(m, alpha.opposite(), dotted);

        // The structure is θ^α, θ̄_α̇ or θσ^mθ̄. Times its mirror in the index, it makes −½ θθ, θ̄θ̄ or both.
        let (index, structure, mirror) = match (order.theta, order.theta_bar) {
            (1, 1) => {
                let structure = vec![Factor::theta(alpha), sigma, Factor::theta(dotted.opposite())];
                (Some(m), structure.clone(), structure)
            }
            (1, _) => (Some(alpha), vec![Factor::theta(alpha)], vec![Factor::theta(alpha.opposite())]),
            (_, 1) => (Some(dotted), vec![Factor::theta(dotted)], vec![Factor::theta(dotted.opposite())]),
            (_, _) => (None, Vec::new(), Vec::new()),
        };

        // The user's θσθ̄ is s d times the engine's, and its contraction with the field gives another s.
        let (shown, taken_out) = match index {
            Some(index) if index.is_vector() => {
                let derivative = conventions.ratio(Choice::Derivative);
                (&conventions.ratio(Choice::Metric) * &derivative, derivative)
            }
            Some(_) if is_chiral => (conventions.value(Choice::ChiralSpinor), conventions.value(Choice::ChiralSpinor)),
            Some(_) | None => (Coefficient::ONE, Coefficient::ONE),
        };
        let shown = Term { squares: [order.theta == 2, order.theta_bar == 2], ..Term::of(shown, structure) };
        let projector = Term::of(Coefficient::integer(if index.is_some() { -2 } else { 1 }).over(&taken_out), mirror);

        let full = Order::new(order.theta.next_multiple_of(2), order.theta_bar.next_multiple_of(2));
        let field = multiply(&[&[projector], part], Orders::only(full), budget)?.component(full);
        let own: Vec<Index> = free.iter().copied().chain(index.map(Index::opposite)).collect();
        let field = self.evaluator(budget).finish(field, Modulo::Nothing, &own)?;

        let taken = [free, &[m.at(Height::Upper)]].concat();
        Ok((Setting::new(scope, &taken).sum(&[shown]), Reduced::new(field, own, scope)))
    }
}
