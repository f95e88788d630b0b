//! One factor: a number, a fraction, a function or a bracket, with its scripts.

use super::chain::open_chain;
use super::cursor::Parser;
use super::number::square_root;
use super::open::{Open, as_number, as_sum, number, rename};
use super::scripts::{Script, Sign};
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Expr, Item, Series, Wrap, unpaired};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Accent, Coefficient, Index, Name, Space};
use num_rational::Rational64;

impl Parser<'_> {
    pub(super) fn factor(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        if let Some(metric) = self.inverse_metric()? {
            return Ok(metric);
        }
        if self.eat_remainder() {
            let power = self.nested(Self::argument)?;
            return self.wrap(Wrap::Remainder, as_sum(power), start);
        }

        let Some(base) = self.compound()? else {
            let symbol = self.symbol()?;
            return match self.called(&symbol.value) {
                Some(name) => self.call(name, symbol, start),
                None => self.with_arguments(symbol, start),
            };
        };

        let base = if self.peek() == Some(Token::Factorial) { self.factorial(&base.value, start)? } else { base };
        let is_number = as_number(&base.value).is_some();
        let scripts = self.scripts(true, !is_number)?;
        let factor = self.apply(base, &scripts, start)?;
        if is_number { Ok(factor) } else { self.with_arguments(factor, start) }
    }

    /// An O or 𝒪 before a round bracket, unless the user has given it a meaning.
    fn eat_remainder(&mut self) -> bool {
        let eaten = self.attempt(|parser| {
            let accent =
                if parser.eat(Token::Accent(Accent::Calligraphic)) { Accent::Calligraphic } else { Accent::None };
            let is_written = parser.eat(Token::of('O')) && parser.peek() == Some(Token::Open(Bracket::Round));
            (is_written && parser.scope.meaning(Name { accent, ..Name::of('O') }).is_none()).then_some(())
        });
        eaten.is_some()
    }

    /// Anything but a symbol, without its scripts.
    fn compound(&mut self) -> Result<Option<Open<Item>>> {
        let start = self.here();
        let Some(token) = self.peek() else { return Ok(None) };
        let is_exponential = self.exponential_follows();
        let is_overline = token == Token::Bar && matches!(self.rest().nth(1), Some(Token::Open(_)));
        if matches!(token, Token::Digit(_) | Token::Point) {
            return Ok(Some(number(self.decimal()?, self.since(start))));
        }

        self.at += 1;
        let factor = match token {
            _ if token == Token::of('i') => number(Coefficient::I, start),
            Token::Open(bracket) => self.nested(|parser| parser.bracket(bracket, start))?,
            Token::Series(series) => self.nested(|parser| parser.series(series, start))?,
            Token::Quotient(above, below) => self.nested(|parser| parser.series_over(above, below, start))?,
            Token::Frac => self.nested(|parser| parser.fraction(start))?,
            Token::Trace => self.nested(|parser| parser.trace(start))?,
            Token::Determinant => self.nested(|parser| parser.determinant(start))?,
            Token::Dual => self.nested(|parser| parser.dual(start))?,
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
                self.warn_of_power_of_e(&exponent.value, start);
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
                Some(taken) => self.take(taken, as_sum(bracket), start),
                None => Ok(bracket),
            };
        }
        if self.peek() == Some(Token::Up) {
            return Err(Error::input(start, "a power is not read here", r"put it after the bracket: (\det M)^2"));
        }

        let argument = self.factor()?;
        // In \sin A\cos A, the next function ends the argument.
        let goes_on = self.peek().is_some_and(|next| {
            next.starts_factor()
                && (next == Token::Series(Series::Sqrt)
                    || !matches!(next, Token::Series(_) | Token::Quotient(..) | Token::Determinant))
        });
        if argument.value.power != 1 || goes_on {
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
            let power = self.power_of_function(start)?;
            let argument = self.closed_argument()?;
            let function = self.function_of(Wrap::Series(series), argument, start)?;
            return self.apply(function, Vec::from_iter(power).as_slice(), start);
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

    /// tan X is sin X / cos X.
    fn series_over(&mut self, above: Series, below: Series, start: Place) -> Result<Open<Item>> {
        let power = self.power_of_function(start)?;
        let argument = self.closed_argument()?;
        let copy = self.copy(&argument)?;

        let below = self.function_of(Wrap::Series(below), copy, start)?;
        let factors = vec![
            self.function_of(Wrap::Series(above), argument, start)?,
            self.apply(below, &[Script::Power((-1).into())], start)?,
        ];
        let quotient = self.bracketed(factors, start)?;
        self.apply(quotient, Vec::from_iter(power).as_slice(), start)
    }

    /// The 2 of `\sin^2 A`, or of the physics package's `\cos[2](A)`.
    fn power_of_function(&mut self, start: Place) -> Result<Option<Script>> {
        let in_brackets = self.attempt(|parser| {
            let power = if parser.eat(Token::Open(Bracket::Square)) {
                parser.digits().parse::<i32>().ok()?
            } else {
                return None;
            };
            let has_argument =
                parser.eat(Token::Close(Bracket::Square)) && parser.peek().is_some_and(Token::starts_factor);
            Some(Script::Power(i64::from(power).into())).filter(|_| has_argument)
        });
        if in_brackets.is_some() || self.peek() != Some(Token::Up) {
            return Ok(in_brackets);
        }

        match self.scripts(false, false)?[..] {
            [Script::Power(power)] if power > 0.into() => Ok(Some(Script::Power(power))),
            _ => self.refuse(
                start,
                "this could be the inverse function or a power",
                r"put a power after the bracket: (\cos V)^{-1}",
            ),
        }
    }

    /// Where e is a coupling, `e^2` is its square, but `e^{2eV}` can only be the exponential.
    pub(super) fn exponential_follows(&mut self) -> bool {
        const E: Name = Name::of('e');
        if !self.rest().take(2).eq([Token::of('e'), Token::Up]) {
            return false;
        }
        if self.scope.meaning(E).is_none() {
            return true;
        }

        let is_scalar = self.scope.signature(E).is_some_and(|own| own.indices.is_empty() && !own.function);
        let fits_symbol = |script: &Script| {
            script.index().is_none_or(Index::is_internal) && !matches!(script, Script::Barred(_) | Script::Argument(..))
        };
        let (scripts, has_bracket) = self.look(|parser| {
            let marks = parser.marks.len();
            parser.at += 1;
            // A bracket in an exponent is no bracket round indices.
            (parser.scripts(false, false), parser.marks.len() != marks)
        });
        is_scalar && (has_bracket || !scripts.is_ok_and(|scripts| scripts.iter().all(fits_symbol)))
    }

    fn determinant(&mut self, start: Place) -> Result<Open<Item>> {
        let matrix = as_sum(self.closed_argument()?);
        self.wrap(Wrap::Determinant, Open::closed(matrix.value), start)
    }

    /// ½ ε^{mnpq} X_{pq}. It does not matter which of the two indices is taken for m, since both orders turn together.
    fn dual(&mut self, start: Place) -> Result<Open<Item>> {
        let mut tensor = self.closed_argument()?;
        let ports: Vec<Index> =
            unpaired(tensor.value.open_indices()).into_iter().filter(|index| index.is_vector()).collect();
        let [m, n] = ports[..] else {
            return self.refuse(
                start,
                "a dual is taken of something with two free vector indices",
                r"write \mathrm{dual}(v^{mn})",
            );
        };

        let [p, q] = [(); 2].map(|()| self.unwritten(Space::Vector));
        rename(&mut tensor.value, m, p.opposite());
        rename(&mut tensor.value, n, q.opposite());
        let epsilon = Item::atom(Atom::LeviCivita, vec![m, n, p, q]).at(start);
        self.bracketed(vec![number(Coefficient::ratio(1, 2), start), Open::closed(epsilon), tensor], start)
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

    /// `|X|^2`
    fn modulus(&mut self, start: Place) -> Result<Open<Item>> {
        let outer = std::mem::replace(&mut self.in_modulus, true);
        let has_body = self.peek().is_some_and(|token| token.starts_factor() || token == Token::Minus);
        let body = if has_body { Some(self.sum()?) } else { None };
        self.in_modulus = outer;

        let scripts = if self.eat(Token::Pipe) { self.scripts(false, false)? } else { Default::default() };
        let half_power = match scripts[..] {
            [Script::Power(power)] => Some(power / 2).filter(|half| half.is_integer() && *half.numer() != 0),
            _ => None,
        };
        let body = body.filter(|body| body.ends.is_empty() && !body.lines.iter().any(|line| line.is_matrix()));
        let Some((body, half_power)) = body.zip(half_power) else {
            let hint = r"write |X|^2, or X|_0 and X|_{\theta\theta}";
            return Err(Error::input(start, "this bar is neither a squared modulus nor a component", hint));
        };

        // Whether X is a row or a column, its indices are summed with those of its conjugate.
        self.charge(body.value.size())?;
        let plain = self.wrap(Wrap::Plain, Open::closed(body.value), start)?;
        let conjugate = self.apply(plain.clone(), &[Script::Conjugate(Sign::Star)], start)?;
        let square = self.bracketed(vec![conjugate, plain], start)?;
        if half_power == Rational64::from(1) {
            Ok(square)
        } else {
            self.apply(square, &[Script::Power(half_power)], start)
        }
    }
}
