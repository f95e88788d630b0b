//! A bracket that follows a field: its point in superspace, or a sign that the field is meant as a function.

use super::cursor::Parser;
use super::open::{Open, as_sum};
use super::reach::is_waiting;
use super::symbol::Written;
use crate::error::{Error, Place, Result};
use crate::formula::{Component, Expr, Item, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Name, Spin};

/// `(x)`, `(y)` or `(x, \theta, \bar\theta)`.
pub(super) struct Coordinates {
    /// [`Wrap::AtY`] or [`Wrap::AtYBar`].
    shift: Option<Wrap>,
    /// For θ and θ̄ as far as they are listed, whether it is set to 0.
    zeros: Vec<bool>,
}

impl Parser<'_> {
    /// The symbols of a round bracket that holds nothing else, with commas between them. A 0 is `None`.
    pub(super) fn symbol_list(&mut self) -> Option<Vec<Option<Written>>> {
        self.attempt(|parser| {
            let mut list = Vec::new();
            let mut separator = Token::Open(Bracket::Round);
            while parser.eat(separator) {
                let is_zero = parser.eat(Token::Digit(0));
                list.push(if is_zero {
                    None
                } else {
                    Some(
                        parser
                            .head()
                            .and_then(|head| parser.with_scripts(head))
                            .ok()
                            .filter(|own| own.power == 1.into())?,
                    )
                });
                separator = Token::Comma;
            }
            if !list.is_empty() && parser.eat(Token::Close(Bracket::Round)) { Some(list) } else { None }
        })
    }

    pub(super) fn coordinates(&mut self) -> Result<Option<Coordinates>> {
        Ok(self.attempt(|parser| {
            let list = parser.symbol_list()?;
            let point = list[0]
                .as_ref()
                .filter(|point| point.indices.len() < 2 && point.indices.iter().all(|index| index.is_vector()))?;
            let shift = match (point.name, point.barred) {
                (name, false) if name == Name::of('x') && parser.scope.meaning(name).is_none() => None,
                (name, false) if name == Name::of('y') => Some(Wrap::AtY),
                (name, true) if name == Name::of('y') => Some(Wrap::AtYBar),
                _ => return None,
            };

            let is_theta = |own: &Option<Written>| own.as_ref().is_none_or(|own| own.name == Name::of('θ'));
            let is_in_order = list.len() < 3 || list[1].as_ref().is_none_or(|first| !first.barred);
            let fits = list.len() <= 3 && list[1..].iter().all(is_theta) && is_in_order;
            if !fits {
                return None;
            }
            Some(Coordinates { shift, zeros: list[1..].iter().map(Option::is_none).collect() })
        }))
    }

    pub(super) fn with_arguments(&mut self, factor: Open<Item>, start: Place) -> Result<Open<Item>> {
        if self.peek() != Some(Token::Open(Bracket::Round)) || is_waiting(&factor.value) {
            return Ok(factor);
        }
        let names = Expr::from(factor.value.clone()).names();

        let signatures: Vec<_> = names.iter().filter_map(|&name| self.scope.signature(name)).collect();
        let varies =
            signatures.iter().any(|own| !own.constant) || names.iter().any(|&name| self.scope.meaning(name).is_none());

        let Some(coordinates) = (if varies { self.coordinates()? } else { None }) else {
            let symbol = factor.value.as_symbol().filter(|_| factor.value.power == 1);
            if varies
                && factor.value.place.start == start.start
                && !matches!(self.tokens[self.at - 1].0, Token::Close(Bracket::Round))
            {
                self.warn_of_number_as_point(start);
            }
            return match symbol.and_then(|(name, _)| self.undeclared_function(name, start)) {
                Some(error) => Err(error),
                None => Ok(factor),
            };
        };

        // Φ(y, θ) is the superfield itself, in other coordinates. Only a component field is moved to y.
        let is_superfield = signatures.iter().any(|own| own.composite);
        let wrap = match (coordinates.shift, &coordinates.zeros[..]) {
            (None, [] | [false] | [false, false]) => None,
            (None, [true, true]) => Some(Wrap::Component(Component::Lowest)),
            (None, [true, false]) => Some(Wrap::ThetaZero),
            (None, [false, true]) => Some(Wrap::ThetaBarZero),
            (Some(_), [false] | [false, false]) if is_superfield => None,
            (Some(shift), []) if !is_superfield => Some(shift),
            _ => {
                let hint =
                    r"write a superfield as \Phi(y, \theta) or \Phi(x, \theta, \bar\theta), and a component as A(y)";
                return self.refuse(start, "it is not clear at which point of superspace this is taken", hint);
            }
        };
        let factor = match wrap {
            Some(wrap) => self.wrap(wrap, as_sum(factor), start)?,
            None => factor,
        };
        let scripts = self.scripts(true, true)?;
        self.apply(factor, &scripts, start)
    }

    /// The error for `W(\Phi)` where W is no function, if such a bracket follows.
    pub(super) fn undeclared_function(&mut self, name: Name, place: Place) -> Option<Error> {
        let touches = self.touches();
        let (list, has_script) =
            self.look(|parser| Some((parser.symbol_list()?, matches!(parser.peek(), Some(Token::Up | Token::Down)))))?;
        let list: Vec<Written> = list.into_iter().collect::<Option<_>>()?;
        let is_scalar = |own: &Written| {
            let is_spinless = self.scope.field(own.name).is_none_or(|field| field.spin == Spin::Scalar);
            is_spinless && self.scope.signature(own.name).is_some_and(|signature| !signature.anticommutes)
        };
        if !list.iter().all(is_scalar) || list.len() == 1 && (!touches || has_script) {
            return None;
        }

        let argument = |own: &Written| {
            let index = own.indices.first().map_or(String::new(), |index| format!("{{}}_{index}"));
            format!("{}{}{index}", if own.barred { r"\bar " } else { "" }, own.name)
        };
        let kind = if list.iter().any(|own| own.barred) && list.iter().any(|own| !own.barred) {
            "real function"
        } else {
            "function"
        };
        let declaration = format!("{name} : {kind} of {}", list.iter().map(argument).collect::<Vec<_>>().join(", "));
        let hint = format!("declare {declaration}; for a product, leave the bracket out");
        Some(
            Error::input(place, format!("{name} is written as a function, but is not declared as one"), hint)
                .mended_by(declaration),
        )
    }
}
