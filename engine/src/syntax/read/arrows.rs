//! Derivatives under an arrow: A ∂⃖ B = (∂A) B, and A ∂↔ B = A ∂B − (∂A) B.

use super::cursor::Parser;
use super::open::{Open, Spanned};
use crate::error::{Error, Result};
use crate::formula::{Atom, Item};
use crate::syntax::tex::{Direction, Token};
use crate::term::Coefficient;

impl Parser<'_> {
    /// At the arrow. Where it points is seen to once the product is whole.
    pub(super) fn directed_derivative(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        self.at += 1;
        let operator = self.factor()?;
        if !matches!(operator.value.as_atom(), Some(Atom::Partial | Atom::Nabla | Atom::KahlerNabla)) {
            let hint = r"write \overleftrightarrow\partial_m or \overleftarrow\nabla_m";
            return self.refuse(start, "an arrow is read only over a derivative with one vector index", hint);
        }
        Ok(operator)
    }

    /// The products, with their signs, in which every derivative acts to the right.
    pub(super) fn with_arrows_followed(&mut self, factors: Vec<Spanned>) -> Result<Vec<(Coefficient, Vec<Spanned>)>> {
        let arrow = |(position, (factor, span)): (usize, &Spanned)| match self.tokens[span.start].0 {
            // A bar or a slash may have made one factor of the arrow and all that follows it.
            Token::Directed(direction) if factor.value.is_operator() => Some((position, direction)),
            _ => None,
        };
        let arrows: Vec<(usize, Direction)> = factors.iter().enumerate().filter_map(arrow).collect();

        let mut products = vec![(Coefficient::ONE, factors)];
        for (position, direction) in arrows {
            let mut next = Vec::new();
            for (sign, factors) in products {
                self.charge(factors.len())?;
                match direction {
                    Direction::Right => next.push((sign, factors)),
                    Direction::Left => next.push((sign, self.turned_left(factors, position)?)),
                    Direction::Both => {
                        let leftwards = self.turned_left(factors.clone(), position)?;
                        next.extend([(sign.clone(), factors), (-&sign, leftwards)]);
                    }
                }
            }
            products = next;
        }
        Ok(products)
    }

    /// With the derivative at this position put on the nearest field before it. σ's and constants are passed by.
    fn turned_left(&self, mut factors: Vec<Spanned>, position: usize) -> Result<Vec<Spanned>> {
        let is_field = |(factor, _): &Spanned| !factor.value.is_operator() && !self.scope.is_constant(&factor.value);
        let Some(field) = factors[..position].iter().rposition(is_field) else {
            let place = factors[position].0.value.place;
            return Err(Error::input(
                place,
                "this arrow points to the left, where no field stands",
                "put one before it",
            ));
        };

        let is_derivative =
            |(factor, _): &&Spanned| matches!(factor.value.as_atom(), Some(Atom::Partial | Atom::Box | Atom::Nabla));
        let own_derivatives = factors[..field].iter().rev().take_while(is_derivative).count();
        factors[field - own_derivatives..=position].rotate_right(1);
        Ok(factors)
    }
}
