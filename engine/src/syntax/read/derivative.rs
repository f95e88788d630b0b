//! Operators: ∂, □, ∇, 𝒟, Q, δ, and derivatives written as fractions.

use super::cursor::{CLOSE, OPEN, Parser};
use super::open::{Open, number};
use super::scripts::Script;
use super::symbol::Written;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Choice, Item, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Accent, Chirality, Coefficient, Height, Index, Name, Space};
use std::collections::BTreeSet;

const DELTA: Token = Token::of('δ');
const THETA: Name = Name::of('θ');

impl Parser<'_> {
    fn operators(&mut self, operators: Vec<Item>, start: Place) -> Result<Open<Item>> {
        let place = self.since(start);
        let mut operators: Vec<Open<Item>> = operators.into_iter().map(|item| Open::closed(item.at(place))).collect();
        if operators.len() == 1 { Ok(operators.swap_remove(0)) } else { self.bracketed(operators, start) }
    }

    /// ∂_{αα̇} = σ^m_{αα̇} ∂_m, if these are such indices.
    fn with_spinor_indices(&mut self, atom: Atom, mut indices: Vec<Index>, start: Place) -> Result<Option<Open<Item>>> {
        let place = self.since(start);
        let Some(sigma) = (if indices.len() == 2 { self.sigma_for(&mut indices, place) } else { None }) else {
            return Ok(None);
        };
        self.bracketed(vec![sigma, Open::closed(Item::atom(atom, indices).at(place))], start).map(Some)
    }

    /// ∂, ∂̄, □ or ∇, if that comes next.
    pub(super) fn derivative(&mut self) -> Result<Option<Open<Item>>> {
        let start = self.here();
        if self.eat_all(&[Token::Accent(Accent::Hat), Token::Nabla]) {
            return match self.scripts(false, false)?[..] {
                [Script::Index(index)] => {
                    self.operators(vec![Item::atom(Atom::KahlerNabla, vec![index])], start).map(Some)
                }
                _ => self.refuse(start, "this derivative takes one vector index", r"write \hat\nabla_m"),
            };
        }
        if let Some(operator) = self.super_nabla(start)? {
            return Ok(Some(operator));
        }
        let has_bar = self.eat_all(&[Token::Bar, Token::Partial]);
        let Some(sign) = (if has_bar { Some(Token::Partial) } else { self.peek() })
            .filter(|sign| matches!(sign, Token::Partial | Token::Box | Token::Nabla))
        else {
            return Ok(None);
        };
        self.at += usize::from(!has_bar);

        let scripts = self.scripts(false, false)?;
        let atom = if sign == Token::Nabla { self.scope.nabla() } else { Atom::Partial };
        if sign != Token::Box
            && !has_bar
            && let Some(indices) = scripts.iter().map(Script::index).collect()
            && let Some(operator) = self.with_spinor_indices(atom, indices, start)?
        {
            return Ok(Some(operator));
        }

        let operators = self.derivatives_with(sign, has_bar, &scripts, start)?;
        self.operators(operators, start).map(Some)
    }

    /// What ∂, ∂̄, □ or ∇ stands for with these scripts.
    fn derivatives_with(&mut self, sign: Token, has_bar: bool, scripts: &[Script], start: Place) -> Result<Vec<Item>> {
        let atom = if sign == Token::Nabla { self.scope.nabla() } else { Atom::Partial };
        let power = match scripts[..] {
            [Script::Power(power)] if power.is_integer() && !has_bar => usize::try_from(power.to_integer()).ok(),
            _ => None,
        };
        let boxes = |count: usize| vec![Item::atom(Atom::Box, Vec::new()); count];
        Ok(match (sign, scripts, power) {
            (Token::Box, [], _) => boxes(1),
            (Token::Box, _, Some(power @ 1..=50)) => boxes(power),
            (Token::Partial, _, Some(power @ 2..=100)) if power % 2 == 0 => boxes(power / 2),
            // As in (∂A)². One that finds no partner is refused with the statement.
            (Token::Partial | Token::Nabla, [], _) if !has_bar => {
                vec![Item::atom(atom, vec![self.shared(Space::Vector, 0).opposite()])]
            }
            (Token::Nabla, _, Some(2)) => {
                if self.superfield_follows(false) {
                    self.warn_of_nabla_squared(start);
                }
                let port = self.unwritten(Space::Vector);
                vec![Item::atom(self.scope.nabla(), vec![port]), Item::atom(self.scope.nabla(), vec![port.opposite()])]
            }
            (Token::Nabla, &[Script::Index(index)], _) if index.is_vector() => {
                vec![Item::atom(self.scope.nabla(), vec![index])]
            }
            (Token::Partial, &[Script::Index(index)], _) if index.is_vector() && !has_bar => {
                vec![Item::atom(Atom::Partial, vec![index])]
            }
            (Token::Partial, &[Script::Index(index)], _)
                if index.is_spinor() && (index.space() == Space::AntiChiral || !has_bar) =>
            {
                if index.height() == Height::Upper {
                    let hint = r"write \frac{\partial}{\partial\theta_\alpha}, or \epsilon^{\alpha\beta}\partial_\beta, which is its negative";
                    return self.refuse(start, "authors differ in the sign of this derivative", hint);
                }
                vec![Item::atom(
                    Atom::By { name: THETA, barred: index.space() == Space::AntiChiral, variational: false },
                    vec![index],
                )]
            }
            _ => {
                let hint =
                    r"write \partial_m, \partial_\alpha, \partial^2, \Box, \nabla_m or \frac{\partial X}{\partial A}";
                return self.refuse(start, "this derivative cannot be read", hint);
            }
        })
    }

    /// ∇_α, ∇̄_α̇, ∇̄² or ∇̃_m, if that comes next. ∇² stays ∇^m∇_m.
    fn super_nabla(&mut self, start: Place) -> Result<Option<Open<Item>>> {
        let has_one_leg = |parser: &mut Self| {
            parser.eat(Token::Nabla)
                && matches!(parser.scripts(false, false).as_deref(), Ok([Script::Index(index)]) if index.space() == Space::Chiral)
        };
        let space = if self.eat_all(&[Token::Bar, Token::Nabla]) {
            Space::AntiChiral
        } else if self.eat_all(&[Token::Accent(Accent::Tilde), Token::Nabla]) {
            Space::Vector
        } else if self.look(has_one_leg) && self.eat(Token::Nabla) {
            Space::Chiral
        } else {
            return Ok(None);
        };
        match self.scripts(false, false)?[..] {
            [Script::Index(index)] if index.space() == space => {
                self.operators(vec![Item::atom(Atom::SuperNabla, vec![index])], start).map(Some)
            }
            [Script::Power(power)] if power == 2.into() && space == Space::AntiChiral => {
                let pair = self.contracted_pair(Atom::SuperNabla, space, self.since(start))?;
                self.normalised(Choice::DerivativeSquare, pair, self.since(start)).map(Some)
            }
            _ => self.refuse(
                start,
                "this derivative takes one index",
                r"write \nabla_\alpha, \bar\nabla_{\dot\alpha} or \tilde\nabla_m",
            ),
        }
    }

    /// After `\frac`: ∂X/∂φ, δL/δφ, ∂²X/∂φ∂χ, and the same without X.
    pub(super) fn derivative_fraction(&mut self, start: Place) -> Result<Option<Open<Item>>> {
        let above = self.bracket_length();
        let mut below = self.rest().skip(above);
        let (Some(OPEN), Some(sign @ (Token::Partial | DELTA)), Some(Token::Letter(_) | Token::Bar | Token::Accent(_))) =
            (below.next(), below.next(), below.next())
        else {
            return Ok(None);
        };
        let is_braced = self.eat_all(&[OPEN, sign]);
        if !is_braced && !self.eat(sign) {
            return Ok(None);
        }

        let order = match self.peek() {
            Some(Token::Up) if is_braced => match self.scripts(false, false)?[..] {
                [Script::Power(order)] if order.is_integer() => order.to_integer(),
                _ => {
                    return self.refuse(
                        start,
                        "this is no order of a derivative",
                        r"write \frac{\partial^2 X}{\partial A\,\partial F}",
                    );
                }
            },
            Some(_) | None => 1,
        };
        let function = if is_braced && self.peek() != Some(CLOSE) { Some(self.sum()?) } else { None };
        if is_braced {
            self.close(Bracket::Group, start)?;
        }

        self.at += 1;
        let mut factors = Vec::new();
        while self.eat(sign) {
            factors.append(&mut self.variable(sign == DELTA)?);
        }
        self.close(Bracket::Group, start)?;

        self.refuse_unclear_variables(&factors, order, start)?;
        factors.sort_by_key(|factor| factor.value.is_operator());
        if let Some(function) = function {
            factors.push(self.wrap(Wrap::Plain, function, start)?);
        }
        self.bracketed(factors, start).map(Some)
    }

    fn refuse_unclear_variables(&self, factors: &[Open<Item>], order: i64, start: Place) -> Result<()> {
        let operators: Vec<&Item> =
            factors.iter().map(|factor| &factor.value).filter(|item| item.is_operator()).collect();
        if operators.len() as i64 != order {
            return self.refuse(
                start,
                "the order of this derivative is not its number of variables",
                "write each variable with its own ∂",
            );
        }
        if operators.iter().filter(|item| self.scope.anticommutes(item)).count() > 1 {
            return self.refuse(
                start,
                "authors differ in the order of two derivatives by fermions",
                "write them one after the other",
            );
        }

        Ok(())
    }

    /// The derivative by the symbol that follows, with its sign.
    fn variable(&mut self, variational: bool) -> Result<Vec<Open<Item>>> {
        let Written { name, barred, indices, power, place, .. } =
            self.head().and_then(|head| self.with_scripts(head))?;
        self.coordinates()?;
        let opposite: Vec<Index> =
            indices.iter().map(|index| if index.is_internal() { *index } else { index.opposite() }).collect();
        if name == Name::of('x') && self.scope.meaning(name).is_none() && !variational && !barred && power == 1.into() {
            return Ok(vec![Open::closed(Item::atom(Atom::Partial, opposite).at(place))]);
        }
        let order =
            usize::try_from(power.to_integer()).ok().filter(|order| power.is_integer() && (1..=50).contains(order));
        let Some(order) = order.filter(|&order| order == 1 || indices.is_empty()) else {
            return Err(Error::input(
                place,
                "this variable takes no such power",
                r"write it twice: \partial A_i\,\partial A_j",
            ));
        };

        let barred = barred && self.scope.signature(name).is_none_or(|signature| !signature.real);
        let operator = Open::closed(Item::atom(Atom::By { name, barred, variational }, opposite).at(place));
        // ∂/∂ψ_α = −ε^{αβ} ∂/∂ψ^β
        let is_lower = indices.iter().any(|index| index.is_spinor() && index.height() == Height::Lower);
        Ok(if is_lower { vec![number(Coefficient::integer(-1), place), operator] } else { vec![operator; order] })
    }

    /// `\delta_\xi`, the δ of `\delta\phi`, and δ(θ); `None` for a Kronecker δ or a field.
    pub(super) fn delta(&mut self, head: &Written) -> Result<Option<Open<Item>>> {
        if head.name != Name::of('δ') || head.barred {
            return Ok(None);
        }
        let start = head.place;
        let has_dimension = self.peek() == Some(Token::Up);
        if let Some(chiralities) = self.attempt(Self::delta_function) {
            if !has_dimension {
                let cause = r"$\delta(\theta)$ is read as the $\delta$-function $\theta^2$ of both components, not as that of one, nor as a variation";
                self.warn(
                    start,
                    cause,
                    r"write \delta^{(2)}(\theta); for one component, \theta_\alpha; for a variation, \delta_\xi",
                );
            }
            return self.theta_squares(chiralities, self.since(start)).map(Some);
        }

        let written = self.attempt(|parser| match parser.scripts(false, false).ok()?[..] {
            [Script::Index(index)] if index.is_vector() && index.height() == Height::Lower => {
                Some(Some(Name::new(index.letter(), Accent::None, index.number())))
            }
            // δ_{ξ,ξ̄} is δ_ξ, which has both.
            [Script::Index(index), Script::Barred(barred)]
                if index == barred && index.is_vector() && index.height() == Height::Lower =>
            {
                Some(Some(Name::new(index.letter(), Accent::None, index.number())))
            }
            [Script::Argument(name, false)] => Some(Some(name)),
            [] if parser.scope.meaning(head.name).is_none() && parser.peek().is_some_and(Token::starts_factor) => {
                Some(None)
            }
            _ => None,
        });
        let parameter = match written {
            None => return Ok(None),
            Some(Some(parameter)) => parameter,
            Some(None) => {
                self.warn_of_delta_function(start);
                self.implied_parameter(start)?
            }
        };
        Ok(Some(Open::closed(Item::atom(Atom::Variation(parameter), Vec::new()).at(self.since(start)))))
    }

    /// The one constant spinor in the statement, or the usual one if there is none.
    fn implied_parameter(&self, place: Place) -> Result<Name> {
        let mut names = BTreeSet::new();
        for (at, &(token, _)) in self.tokens.iter().enumerate() {
            let Token::Letter(letter) = token else { continue };
            let name = Name::new(letter, Accent::None, None);
            let has_label = matches!(
                self.tokens[at + 1..],
                [(Token::Down, _), (Token::Digit(_), _), ..] | [(Token::Down, _), (OPEN, _), (Token::Digit(_), _), ..]
            );
            if self.scope.is_parameter(name) {
                names.insert(if has_label { None } else { Some(name) });
            }
        }

        match Vec::from_iter(names)[..] {
            [] => Ok(self.scope.conventions().letters.parameter()),
            [Some(name)] => Ok(name),
            _ => Err(Error::input(
                place,
                "it is not clear which spinor is the parameter of this variation",
                r"write \delta_\xi",
            )),
        }
    }

    /// `^{(2)}(\theta)`, `(\bar\theta)` or `^4(\theta)`.
    fn delta_function(&mut self) -> Option<&'static [Chirality]> {
        let mut dimension = 2;
        if self.eat(Token::Up) {
            let length = self.bracket_length();
            let [Token::Digit(digit)] =
                self.rest().take(length).filter(|token| token.nesting() == 0).collect::<Vec<_>>()[..]
            else {
                return None;
            };
            dimension = digit;
            self.at += length;
        }

        if !self.eat(Token::Open(Bracket::Round)) {
            return None;
        }
        let theta = self.head().and_then(|head| self.with_scripts(head)).ok()?;
        if theta.name != THETA
            || !theta.indices.is_empty()
            || theta.power != 1.into()
            || !self.eat(Token::Close(Bracket::Round))
        {
            return None;
        }
        match (dimension, theta.barred) {
            (2, false) => Some(&[Chirality::Undotted]),
            (2, true) => Some(&[Chirality::Dotted]),
            (4, false) => Some(&Chirality::BOTH),
            _ => None,
        }
    }

    /// 𝒟, ∇ or Q written with the letter D or Q; `None` for a field of that letter.
    pub(super) fn lettered_operator(&mut self, written: &Written, has_bar: bool) -> Result<Option<Open<Item>>> {
        let name = written.name;
        if name.letter.character() == 'Q' {
            let is_supercharge = written.is_unlabelled() && name.accent != Accent::Tilde && !self.scope.declares(name);
            return if is_supercharge {
                self.spinor_derivative(Atom::Supercharge, written).map(Some)
            } else {
                Ok(None)
            };
        }
        if name.letter.character() != 'D' || !matches!(name.accent, Accent::None | Accent::Calligraphic) {
            return Ok(None);
        }

        let own = self.scope.signature(name);
        let lacks = |space: Space| {
            own.as_ref().is_none_or(|own| !own.spaces.contains(&space) && !own.spaces.contains(&space.conjugate()))
        };
        let is_calligraphic = name.accent == Accent::Calligraphic;
        if !written.is_unlabelled() && !is_calligraphic {
            return Ok(None);
        }
        let is_plain = written.power == 1.into() && !written.barred && written.is_unlabelled();
        if is_plain
            && (is_calligraphic || lacks(Space::Chiral))
            && let Some(operator) =
                self.with_spinor_indices(self.scope.nabla(), written.indices.clone(), written.place)?
        {
            return Ok(Some(operator));
        }
        if let [port] = written.indices[..]
            && port.is_vector()
            && lacks(Space::Vector)
            && is_plain
            && (is_calligraphic || self.scope.is_gauged() || !self.looks_internal(port))
        {
            return Ok(Some(Open::closed(Item::atom(self.scope.nabla(), vec![port]).at(written.place))));
        }

        let is_real = own.as_ref().is_none_or(|own| own.real);
        let has_spinor_index = written.count(Index::is_spinor) > 0 && lacks(Space::Chiral);
        if is_calligraphic || has_spinor_index || has_bar && is_real || self.in_normalisation {
            return self.spinor_derivative(Atom::Covariant, written).map(Some);
        }
        if !written.indices.is_empty() || !is_real {
            return Ok(None);
        }
        self.bare_d(written)
    }

    /// A D without bar or index is the auxiliary field, unless a superfield follows.
    fn bare_d(&mut self, written: &Written) -> Result<Option<Open<Item>>> {
        let is_doubled =
            |parser: &mut Self| parser.eat(Token::of('D')) && !matches!(parser.peek(), Some(Token::Up | Token::Down));
        if written.power == 1.into() && self.takes(|parser| is_doubled(parser) && parser.superfield_follows(false)) {
            return self.contracted_pair(Atom::Covariant, Space::Chiral, self.since(written.place)).map(Some);
        }

        if written.power == 2.into() && self.superfield_follows(true) {
            let cause = "D^2 is ambiguous here: the auxiliary field squared, or the covariant derivative";
            return Err(Error::input(
                written.place,
                cause,
                r"write \mathcal{D}^2 for the derivative, or (D)^2 for the field",
            ));
        }
        if written.power == 1.into()
            && self.touches()
            && !matches!(self.peek(), Some(Token::Open(_)))
            && self.superfield_follows(false)
        {
            let cause = "D is ambiguous here: the auxiliary field, or the covariant derivative";
            return Err(Error::input(
                written.place,
                cause,
                r"write \mathcal{D} for the derivative, or (D) for the field",
            ));
        }
        Ok(None)
    }

    /// Whether what follows, past any operators, depends on θ. Any bracket counts if `any_bracket` is set.
    fn superfield_follows(&mut self, any_bracket: bool) -> bool {
        self.look(|parser| {
            while parser.derivative().is_ok_and(|operator| operator.is_some()) {}
            if parser.exponential_follows() || matches!(parser.peek(), Some(Token::Series(_) | Token::Quotient(..))) { return true;
            }
            let depends_on_theta = |name: Name| name == THETA || parser.scope.signature(name).is_some_and(|own| own.composite);
            if matches!(parser.peek(), Some(Token::Open(_))) {
                let mut inside = parser.rest().take(parser.bracket_length());
                return any_bracket || inside.any(|token| matches!(token, Token::Letter(letter) if depends_on_theta(Name::new(letter, Accent::None, None))));
            }

            let Ok(next) = parser.head().and_then(|head| parser.with_scripts(head)) else { return false };
            let is_operator = "DQ".contains(next.name.letter.character()) && (next.barred || next.name.accent != Accent::None || next.count(Index::is_spinor) > 0);
            is_operator || parser.scope.signature(next.name).is_some_and(|own| own.composite) || next.name == THETA && !any_bracket && !next.barred && next.count(Index::is_spinor) == 0 && parser.peek() == Some(Token::of('θ'))
        })
    }

    fn spinor_derivative(&mut self, atom: Atom, written: &Written) -> Result<Open<Item>> {
        let space = Chirality::dotted_if(written.barred).space();
        let item = |index| Item::atom(atom, vec![index]).at(written.place);
        let power =
            if written.is_unlabelled() && written.power.is_integer() { Some(written.power.to_integer()) } else { None };
        match (&written.indices[..], power) {
            (&[index], Some(1)) if index.space() == space => Ok(Open::closed(item(index))),
            ([], Some(1)) => {
                let end = self.unwritten(space);
                Ok(Open::with_ends(item(end), vec![end]))
            }
            ([], Some(2)) => {
                let pair = self.contracted_pair(atom, space, written.place)?;
                self.normalised(Choice::DerivativeSquare, pair, written.place)
            }
            _ => {
                let cause = "a spinor derivative takes one spinor index, dotted if it has a bar, or is squared";
                Err(Error::input(
                    written.place,
                    cause,
                    r"write \mathcal{D}_\alpha, \bar{\mathcal{D}}_{\dot\alpha} or \mathcal{D}^2",
                ))
            }
        }
    }

    /// 𝒟𝒟
    fn contracted_pair(&mut self, atom: Atom, space: Space, place: Place) -> Result<Open<Item>> {
        let wedge = self.unwritten(space);
        let pair = [wedge, wedge.opposite()].map(|index| Open::closed(Item::atom(atom, vec![index]).at(place)));
        self.bracketed(pair.into(), place)
    }
}
