//! Integrals over θ and x. Each reaches to the end of its term.

use super::cursor::{CLOSE, OPEN, Parser};
use super::open::{Open, as_sum, number};
use super::scripts::Script;
use crate::error::{Error, Result};
use crate::formula::{Atom, Choice, Component, Expr, Item, Node, Wrap};
use crate::syntax::tex::Token;
use crate::term::{Chirality, Coefficient, Name};

/// How often θ, θ̄ and x are integrated over.
#[derive(Clone, Copy, Default)]
struct Measure {
    thetas: [i32; 2],
    spacetime: usize,
}

impl Parser<'_> {
    /// Also in braces of its own, as a macro leaves it: `{\int d^2\theta}`.
    pub(super) fn integral_follows(&mut self) -> bool {
        self.peek() == Some(Token::Integral)
            || self.rest().take(2).eq([OPEN, Token::Integral])
                && self.look(|parser| parser.braced_differentials(&mut Measure::default()))
    }

    fn braced_differentials(&mut self, measure: &mut Measure) -> bool {
        let mut more = *measure;
        let is_whole = self.takes(|parser| {
            parser.eat(Token::Integral);
            let mut count = 0;
            if !parser.eat(OPEN) {
                return false;
            }
            while parser.attempt(|parser| parser.differential(&mut more)).is_some() {
                count += 1;
            }
            count > 0 && parser.eat(CLOSE)
        });
        if is_whole {
            *measure = more;
        }
        is_whole
    }

    /// `\int d^2\theta X` is `[X]_F`, and so on.
    pub(super) fn integral(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        let mut measure = Measure::default();
        while self.braced_differentials(&mut measure)
            || self.attempt(|parser| parser.differential(&mut measure)).is_some()
        {}

        let component = match (measure.thetas, measure.spacetime) {
            ([0, 0], 1) => None,
            ([2, 0], 0 | 1) => Some(Component::F),
            ([0, 2], 0 | 1) => Some(Component::FBar),
            ([2, 2], 0 | 1) => Some(Component::D),
            _ => {
                let hint = r"write \int d^2\theta, \int d^2\bar\theta, \int d^4\theta or \int d^4x";
                return Err(Error::input(start, "this integral has no measure that can be read", hint));
            }
        };

        let is_inner = self.in_theta_integral;
        self.in_theta_integral |= component.is_some();
        let integrand = self.product()?.map(Expr::from);
        self.in_theta_integral = is_inner;

        let keeps_other_theta = is_inner || self.another_side_has_theta();
        let mut integral = match component {
            None => return self.wrap(Wrap::Spacetime, integrand.map(without_outer_bracket), start),
            Some(Component::F) if keeps_other_theta => self.berezin(Chirality::Undotted, integrand, start)?,
            Some(Component::FBar) if keeps_other_theta => self.berezin(Chirality::Dotted, integrand, start)?,
            Some(component) => self.wrap(Wrap::Component(component), integrand, start)?,
        };
        if measure.spacetime == 1 {
            integral = self.wrap(Wrap::Spacetime, as_sum(integral), start)?;
        }
        Ok(integral)
    }

    fn differential(&mut self, measure: &mut Measure) -> Option<()> {
        self.eat(Token::Integral);
        if !self.eat(Token::of('d')) {
            return None;
        }
        let [Script::Power(power)] = self.scripts(false, false).ok()?[..] else { return None };
        if self.eat(Token::of('x')) {
            measure.spacetime += 1;
            return if power == 4.into() { Some(()) } else { None };
        }

        let theta = self.head().ok().filter(|theta| theta.name == Name::of('θ'))?;
        let has_dagger = match self.scripts(false, false).ok()?[..] {
            [] => false,
            [Script::Conjugate(_)] => true,
            _ => return None,
        };
        let is_barred = theta.barred != has_dagger;
        if power == 2.into() {
            measure.thetas[usize::from(is_barred)] += 2;
        } else if power == 4.into() && !is_barred {
            measure.thetas = measure.thetas.map(|count| count + 2);
        } else {
            return None;
        }
        Some(())
    }

    /// An F-term has no θ̄. Where a side without an integral has a θ, the integral is meant to keep the other θ.
    fn another_side_has_theta(&self) -> bool {
        let mut sides = self.tokens.split(|(token, _)| token.relates());
        sides.any(|side| {
            let has = |wanted: Token| side.iter().any(|&(token, _)| token == wanted);
            let is_component =
                has(Token::Pipe) || side.windows(2).any(|pair| pair[0].0.nesting() < 0 && pair[1].0 == Token::Down);
            has(Token::of('θ'))
                && !has(Token::Integral)
                && !is_component
                && side.iter().map(|(token, _)| token.nesting()).sum::<i32>() == 0
        })
    }

    /// ∫d²θ = −¼ ∂^α∂_α and ∫d²θ̄ = −¼ ∂̄_α̇∂̄^α̇, since both squares give −4 on their θθ. If θ² = c θθ, it is 1/c times that.
    fn berezin(&mut self, chirality: Chirality, integrand: Open<Expr>, start: crate::Place) -> Result<Open<Item>> {
        let atom = Atom::By { name: Name::of('θ'), barred: chirality == Chirality::Dotted, variational: false };
        let wedge = self.unwritten(chirality.space());
        let [first, second] =
            [wedge, wedge.opposite()].map(|index| Open::closed(Item::atom(atom, vec![index]).at(start)));
        let integrand = self.wrap(Wrap::Plain, integrand, start)?;
        let weight = Coefficient::ratio(-1, 4).over(&self.scope.conventions().value(Choice::SpinorSquare));
        self.squares.push(Choice::SpinorSquare);
        self.bracketed(vec![number(weight, start), first, second, integrand], start)
    }
}

/// The bracket of ∫d⁴x (X) is the integral's own.
fn without_outer_bracket(integrand: Expr) -> Expr {
    if let [term] = &integrand.terms[..]
        && let [Item { node: Node::Bracket(Wrap::Plain, body), power: 1, .. }] = &term.items[..]
        && term.coefficient == Coefficient::ONE
    {
        return body.clone();
    }
    integrand
}
