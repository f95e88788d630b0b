//! One factor: a number, a fraction, a function or a bracket, with its scripts.

use super::chain::open_chain;
use super::cursor::Parser;
use super::number::square_root;
use super::open::{Open, as_number, as_sum, number, rename};
use super::scripts::Script;
use crate::error::{Error, Place, Result};
use crate::formula::{Expr, Item, Series, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Coefficient, Name};
use num_rational::Rational64;

impl Parser<'_> {
    pub(super) fn factor(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        if let Some(metric) = self.inverse_metric()? {
            return Ok(metric);
        }
        let Some(base) = self.compound()? else {
            let symbol = self.symbol()?;
            return self.with_arguments(symbol, start);
        };

        let is_number = as_number(&base.value).is_some();
        let scripts = self.scripts(true, !is_number)?;
        let factor = self.apply(base, &scripts, start)?;
        if is_number { Ok(factor) } else { self.with_arguments(factor, start) }
    }

    /// Anything but a symbol, without its scripts.
    fn compound(&mut self) -> Result<Option<Open<Item>>> {
        let start = self.here();
        let Some(token) = self.peek() else { return Ok(None) };
        let is_exponential = token == Token::of('e')
            && self.rest().nth(1) == Some(Token::Up)
            && self.scope.meaning(Name::of('e')).is_none();
        let is_overline = token == Token::Bar && matches!(self.rest().nth(1), Some(Token::Open(_)));
        if matches!(token, Token::Digit(_) | Token::Point) {
            return Ok(Some(number(self.decimal()?, self.since(start))));
        }

        self.at += 1;
        let factor = match token {
            _ if token == Token::of('i') => number(Coefficient::I, start),
            Token::Open(bracket) => self.nested(|parser| parser.bracket(bracket, start))?,
            Token::Series(series) => self.nested(|parser| parser.series(series, start))?,
            Token::Frac => self.nested(|parser| parser.fraction(start))?,
            Token::Trace => self.nested(|parser| parser.trace(start))?,
            Token::Pipe => self.nested(|parser| parser.modulus(start))?,
            Token::RealPart | Token::ImaginaryPart => {
                self.nested(|parser| parser.part(token == Token::RealPart, start))?
            }
            Token::OnShell => {
                let lagrangian = self.nested(Self::closed_argument)?;
                self.wrap(Wrap::OnShell, as_sum(lagrangian), start)?
            }
            _ if is_exponential => {
                self.at += 1;
                let exponent = self.nested(Self::argument)?;
                self.function_of(Wrap::Series(Series::Exp), exponent, start)?
            }
            _ if is_overline => {
                let body = as_sum(self.argument()?);
                self.wrap(Wrap::Conjugate, body, start)?
            }
            _ => {
                self.at -= 1;
                return Ok(None);
            }
        };
        Ok(Some(factor))
    }

    /// What TeX takes as one argument: braces, or a single token.
    pub(super) fn argument(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        if let Some(Token::Digit(digit)) = self.peek() {
            self.at += 1;
            return Ok(number(Coefficient::integer(digit.into()), start));
        }
        match self.compound()? {
            Some(argument) => Ok(argument),
            None => self.bare_symbol(),
        }
    }

    /// The argument of a function that is written before it: a bracket, or a symbol with which the term ends.
    fn closed_argument(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        if matches!(self.peek(), Some(Token::Open(_))) {
            let bracket = self.argument()?;
            // In \log [X]_0 the component belongs to the bracket.
            let component = self.attempt(|parser| if parser.eat(Token::Down) { parser.component() } else { None });
            return match component {
                Some(wrap) => self.wrap(wrap, as_sum(bracket), start),
                None => Ok(bracket),
            };
        }
        if self.peek() == Some(Token::Up) {
            return Err(Error::input(start, "a power is not read here", r"put it after the bracket: (\cos V)^2"));
        }

        let argument = self.factor()?;
        if argument.value.power != 1 || self.peek().is_some_and(Token::starts_factor) {
            return self.refuse(
                start,
                "it is not clear where the argument of this function ends",
                "put a bracket around it",
            );
        }
        Ok(argument)
    }

    fn fraction(&mut self, start: Place) -> Result<Open<Item>> {
        if let Some(derivative) = self.derivative_fraction(start)? {
            return Ok(derivative);
        }
        let (above, below) = (self.argument()?, self.argument()?);
        self.quotient(above, below, start)
    }

    fn series(&mut self, series: Series, start: Place) -> Result<Open<Item>> {
        if series != Series::Sqrt {
            let argument = self.closed_argument()?;
            return self.function_of(Wrap::Series(series), argument, start);
        }

        let mut degree = 2;
        if self.eat(Token::Open(Bracket::Square)) {
            let digits = self.digits().parse().ok().filter(|degree| (2..=10).contains(degree));
            let Some(written) = digits.filter(|_| self.eat(Token::Close(Bracket::Square))) else {
                return self.refuse(start, "the degree of a root is a number from 2 to 10", r"write \sqrt[3]{…}");
            };
            degree = written;
        }
        let is_digit = matches!(self.peek(), Some(Token::Digit(_)));
        let argument = self.argument()?;
        if is_digit
            && matches!(self.peek(), Some(Token::Digit(_) | Token::Point))
            && self.touches()
            && self.rest().take(2).any(|next| matches!(next, Token::Digit(_)))
        {
            return self.refuse(
                start,
                "only the first of these digits is under the root",
                r"put braces around them: \sqrt{12}",
            );
        }
        self.root(argument, degree, start)
    }

    pub(super) fn root(&mut self, argument: Open<Item>, degree: u8, start: Place) -> Result<Open<Item>> {
        let exact = as_number(&argument.value)
            .filter(|_| degree == 2 && argument.value.power == 1)
            .and_then(|value| square_root(&value));
        match exact {
            Some(root) => Ok(number(root, self.since(start))),
            None if degree == 2 => self.function_of(Wrap::Series(Series::Sqrt), argument, start),
            None => self.function_of(Wrap::Root(degree), argument, start),
        }
    }

    fn function_of(&mut self, wrap: Wrap, argument: Open<Item>, start: Place) -> Result<Open<Item>> {
        if !argument.ends.is_empty() {
            return Err(open_chain(argument.value.place));
        }
        if argument.lines.iter().any(|line| !line.is_matrix() || line.is_dyad) {
            let hint = r"a row comes before its column, as in \Phi^\dagger\Phi";
            return Err(Error::input(argument.value.place, "a function is taken of a scalar or of a matrix", hint));
        }
        self.wrap(wrap, as_sum(argument), start)
    }

    /// Re X = ½ (X + X†), and Im X = (X − X†) / 2i.
    fn part(&mut self, is_real: bool, start: Place) -> Result<Open<Item>> {
        let argument = as_sum(self.closed_argument()?);
        let mut part = self.with_conjugates(argument, !is_real, start)?;
        let divisor = if is_real { Coefficient::integer(2) } else { &Coefficient::integer(2) * &Coefficient::I };
        part.value.coefficient = part.value.coefficient.over(&divisor);
        self.wrap(Wrap::Plain, part.map(Expr::from), start)
    }

    fn trace(&mut self, start: Place) -> Result<Open<Item>> {
        // Without a bracket, it reaches over the σ's or over the matrices that follow.
        let mut factors: Vec<Open<Item>> = Vec::new();
        while matches!(self.peek(), Some(Token::Letter(_) | Token::Bar | Token::Accent(_)))
            && factors.len() < self.limits.factors
        {
            let is_sigma = self.rest().find(|&token| token != Token::Bar) == Some(Token::of('σ'));
            let is_wanted = |factor: &Open<Item>| is_sigma || factor.lines.iter().any(|line| line.is_matrix());
            let Some(factor) = self.attempt(|parser| parser.symbol().ok().filter(is_wanted)) else { break };
            factors.push(factor);
        }
        let mut traced = if factors.is_empty() { self.argument()? } else { self.bracketed(factors, start)? };
        traced.value.place = self.since(start);

        let is_spinor_matrix = matches!(traced.ends[..], [left, right] if left.space() == right.space());
        if !traced.lines.is_empty() && traced.lines.iter().all(|line| line.is_matrix()) && !is_spinor_matrix {
            for (row, column) in
                std::mem::take(&mut traced.lines).into_iter().filter_map(|line| line.row.zip(line.column))
            {
                rename(&mut traced.value, row, column);
            }
            return Ok(traced);
        }

        let has_groups = self.scope.internal_spaces().iter().any(|space| space.group().is_some());
        let is_constant = |name| self.scope.field(name).is_some_and(|field| field.constant);
        match traced.ends[..] {
            [left, right] if is_spinor_matrix && traced.lines.is_empty() => {
                rename(&mut traced.value, left, right.opposite());
                Ok(Open::closed(traced.value))
            }
            // A multiple of the 2 × 2 unit matrix.
            [] if traced.is_closed()
                && !has_groups
                && Expr::from(traced.value.clone()).names().into_iter().all(is_constant) =>
            {
                self.bracketed(vec![number(Coefficient::integer(2), start), traced], start)
            }
            [] if traced.is_closed() => {
                let declaration = "a, b, c, d, e : adjoint index of SU(N)";
                let hint = format!(
                    "for a trace over colour, declare {declaration}, and then V^a : gauge superfield, coupling g"
                );
                let error = Error::input(self.since(start), "this is a trace of something that is no matrix", hint);
                Err(if has_groups { error } else { error.mended_by(declaration.into()) })
            }
            _ => {
                let cause = "a trace needs either matrices of a gauge group, or an even number of σ's and no spinor at its ends";
                self.refuse(start, cause, r"write \mathrm{tr}(\sigma^m\bar\sigma^n) or \mathrm{tr}(T^a T^b)")
            }
        }
    }

    /// `|X|^2`
    fn modulus(&mut self, start: Place) -> Result<Open<Item>> {
        let outer = std::mem::replace(&mut self.in_modulus, true);
        let has_body = self.peek().is_some_and(|token| token.starts_factor() || token == Token::Minus);
        let body = if has_body { Some(self.sum()?) } else { None };
        self.in_modulus = outer;

        let is_squared = self.eat(Token::Pipe) && self.scripts(false, false)? == [Script::Power(Rational64::from(2))];
        let Some(body) =
            body.filter(|body| is_squared && body.ends.is_empty() && !body.lines.iter().any(|line| line.is_matrix()))
        else {
            let hint = r"write |X|^2, or X|_0 and X|_{\theta\theta}";
            return Err(Error::input(start, "this bar is neither a squared modulus nor a component", hint));
        };

        // Whether X is a row or a column, its indices are summed with those of its conjugate.
        self.charge(body.value.size())?;
        let plain = self.wrap(Wrap::Plain, Open::closed(body.value), start)?;
        let conjugate = self.apply(plain.clone(), &[Script::Conjugate], start)?;
        self.bracketed(vec![conjugate, plain], start)
    }
}
