//! One factor: a number, a fraction, a function or a bracket, with its scripts.

use super::chain::{Open, open_chain, rename, unit_matrix};
use super::cursor::Parser;
use super::number::square_root;
use super::product::{as_number, invert};
use super::scripts::Script;
use super::token::{Bracket, Token};
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Expr, Item, Node, Product, Series, Wrap};
use crate::reduce::HIGHEST_POWER;
use crate::term::{Coefficient, Index, IndexKind, Letter, Name};

fn number(value: Coefficient, place: Place) -> Open<Item> {
    Open::closed(Item::bracket(Wrap::Plain, Product { place, ..Product::new(value, Vec::new()) }.into()).at(place))
}

/// A factor as a sum: the contents of a plain bracket, or else itself.
pub(super) fn as_sum(Open { value, ends }: Open<Item>) -> Open<Expr> {
    let value = match value.node {
        Node::Bracket(Wrap::Plain, body) if value.power == 1 => body,
        _ => Product { place: value.place, ..Product::new(Coefficient::ONE, vec![value]) }.into(),
    };
    Open { value, ends }
}

impl Parser<'_> {
    pub fn factor(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        let Some(base) = self.compound()? else { return self.symbol() };
        let complex = as_number(&base.value).is_none();
        let scripts = self.scripts(true, complex)?;
        self.apply(base, &scripts, start)
    }

    /// Anything but a symbol, without its scripts.
    fn compound(&mut self) -> Result<Option<Open<Item>>> {
        let start = self.here();
        let letter = |character| Token::Letter(Letter::of(character));
        Ok(Some(match self.peek() {
            Some(Token::Digit(_) | Token::Point) => number(self.decimal()?, self.since(start)),
            Some(Token::Open(bracket)) => {
                self.at += 1;
                self.nested(|parser| parser.bracket(bracket, start))?
            }
            Some(Token::Series(series)) => {
                self.at += 1;
                self.nested(|parser| parser.series(series, start))?
            }
            _ if self.eat(letter('i')) => number(Coefficient::I, start),
            _ if self.scope.meaning(Name::of('e')).is_none() && self.eat_all(&[letter('e'), Token::Up]) => {
                self.nested(|parser| parser.series(Series::Exp, start))?
            }
            _ if self.eat(Token::Frac) => {
                let (above, below) = self.nested(|parser| Ok((parser.argument()?, parser.argument()?)))?;
                self.quotient(above, below, start)?
            }
            _ if self.eat(Token::Trace) => self.nested(|parser| parser.trace(start))?,
            _ if self.eat(Token::Pipe) => self.nested(|parser| parser.modulus(start))?,
            Some(Token::Bar) if matches!(self.rest().nth(1), Some(Token::Open(_))) => {
                self.at += 1;
                let body = as_sum(self.argument()?);
                self.wrap(Wrap::Conjugate, body, start)?
            }
            _ => return Ok(None),
        }))
    }

    /// What TeX takes as one argument: braces, or a single token.
    fn argument(&mut self) -> Result<Open<Item>> {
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

    fn bracket(&mut self, bracket: Bracket, start: Place) -> Result<Open<Item>> {
        let outer = std::mem::take(&mut self.in_modulus);
        let body = self.sum()?;
        let below = self.eat(Token::Over).then(|| self.sum()).transpose()?;
        self.in_modulus = outer;
        self.close(bracket, start)?;
        let above = self.wrap(Wrap::Plain, body, start)?;
        match below {
            Some(below) => self.quotient(above, self.wrap(Wrap::Plain, below, start)?, start),
            None => Ok(above),
        }
    }

    fn quotient(&mut self, above: Open<Item>, below: Open<Item>, start: Place) -> Result<Open<Item>> {
        self.bracketed(vec![above, invert(below)?], start)
    }

    /// The product of these factors, as one.
    pub fn bracketed(&mut self, factors: Vec<Open<Item>>, start: Place) -> Result<Open<Item>> {
        let Open { value, ends } = self.multiply(factors, self.since(start))?;
        self.wrap(Wrap::Plain, Open { value: value.into(), ends }, start)
    }

    fn series(&mut self, series: Series, start: Place) -> Result<Open<Item>> {
        let argument = self.argument()?;
        if !argument.ends.is_empty() {
            return Err(open_chain(argument.value.place));
        }
        match as_number(&argument.value).filter(|_| series == Series::Sqrt) {
            Some(value) => {
                let irrational = || {
                    Error::input(
                        self.since(start),
                        "this root is not exact here",
                        r"numbers are built from fractions, i and \sqrt2; let a constant stand for another root",
                    )
                };
                Ok(number(square_root(&value).ok_or_else(irrational)?, self.since(start)))
            }
            None => self.wrap(Wrap::Series(series), as_sum(argument), start),
        }
    }

    fn trace(&mut self, start: Place) -> Result<Open<Item>> {
        let sigma = Token::Letter(Letter::of('σ'));
        let mut factors = Vec::new();
        while self.rest().find(|&token| token != Token::Bar) == Some(sigma) && factors.len() < self.limits.factors {
            factors.push(self.symbol()?);
        }
        let Open { value: mut item, ends } =
            if factors.is_empty() { self.argument()? } else { self.bracketed(factors, start)? };
        match ends[..] {
            [] => self.bracketed(vec![number(Coefficient::integer(2), start), Open::closed(item)], start),
            [left, right] if left.kind() == right.kind() => {
                rename(&mut item, left, right.opposite());
                Ok(Open::closed(item.at(self.since(start))))
            }
            _ => Err(Error::input(
                self.since(start),
                "a trace needs an even number of σ's, and no spinor at its ends",
                r"write \mathrm{tr}(\sigma^m\bar\sigma^n)",
            )),
        }
    }

    /// `|X|^2`
    fn modulus(&mut self, start: Place) -> Result<Open<Item>> {
        let outer = std::mem::replace(&mut self.in_modulus, true);
        let body = self
            .peek()
            .is_some_and(|token| token.starts_factor() || token == Token::Minus)
            .then(|| self.sum())
            .transpose()?;
        self.in_modulus = outer;
        let squared = self.eat(Token::Pipe) && self.scripts(false, false)? == [Script::Power(2)];
        let Some(body) = body.filter(|body| squared && body.ends.is_empty()) else {
            return Err(Error::input(
                start,
                "this bar is neither a squared modulus nor a component",
                r"write |X|^2, or X|_0 and X|_{\theta\theta}",
            ));
        };
        self.charge(body.value.size())?;
        let plain = self.wrap(Wrap::Plain, body, start)?;
        let conjugate = self.apply(plain.clone(), &[Script::Conjugate], start)?;
        self.bracketed(vec![conjugate, plain], start)
    }

    /// Applies scripts to a bracket, in the order that they are written.
    pub fn apply(&mut self, mut factor: Open<Item>, scripts: &[Script], start: Place) -> Result<Open<Item>> {
        for run in scripts.chunk_by(|a, b| matches!((a, b), (Script::Index(_), Script::Index(_)))) {
            factor = match run[0] {
                Script::Conjugate => match single_symbol(&mut factor) {
                    Some(Item { node: Node::Atom(Atom::Symbol { name, barred }), .. }) => {
                        *barred ^= !self.scope.signature(*name).is_some_and(|signature| signature.real);
                        factor
                    }
                    _ => self.wrap(Wrap::Conjugate, as_sum(factor), start)?,
                },
                Script::Component(component) => self.wrap(Wrap::Component(component), as_sum(factor), start)?,
                Script::Power(power) => self.raise(factor, power, start)?,
                Script::Index(_) => {
                    let indices = run
                        .iter()
                        .filter_map(|script| if let Script::Index(index) = script { Some(*index) } else { None });
                    self.name_ends(factor, indices.collect(), start)?
                }
                Script::Label(_) => {
                    return Err(Error::input(
                        self.since(start),
                        "only a symbol takes a label",
                        r"a bracket takes _D, _F, _{\bar F}, _0 or spinor indices",
                    ));
                }
            };
        }
        factor.value.place = self.since(start);
        Ok(factor)
    }

    fn raise(&mut self, mut factor: Open<Item>, power: i32, start: Place) -> Result<Open<Item>> {
        match factor.ends[..] {
            [] => {
                let takes_power = factor.value.power == 1 && factor.value.indices.is_empty();
                let item = match single_symbol(&mut factor) {
                    Some(symbol) => symbol,
                    None if takes_power => &mut factor.value,
                    None => return self.raise(self.wrap(Wrap::Plain, as_sum(factor), start)?, power, start),
                };
                item.power = item
                    .power
                    .checked_mul(power)
                    .filter(|power| power.saturating_abs() <= HIGHEST_POWER)
                    .ok_or_else(|| Error::huge().at(start))?;
                Ok(factor)
            }
            [_] if power == 2 && factor.value.open_indices().len() == 1 => {
                self.charge(as_sum(factor.clone()).value.size())?;
                let (mut second, end) = (factor.clone(), self.unwritten(factor.ends[0].kind()));
                rename(&mut second.value, factor.ends[0], end);
                second.ends = vec![end];
                self.bracketed(vec![factor, second], start)
            }
            _ => Err(Error::input(
                self.since(start),
                "this power of a spinor or a matrix is not defined",
                r"\theta^2 means \theta\theta; write other products out. Indices are letters, not numbers",
            )),
        }
    }

    /// `(\sigma^m\bar\xi)_\alpha`
    fn name_ends(&mut self, mut factor: Open<Item>, mut indices: Vec<Index>, start: Place) -> Result<Open<Item>> {
        let kinds = |indices: &[Index]| -> Vec<IndexKind> { indices.iter().map(|index| index.kind()).collect() };
        if let ([], [a, b]) = (&factor.ends[..], &indices[..])
            && a.is_spinor()
            && a.kind() == b.kind()
        {
            let ends = vec![self.unwritten(a.kind()).opposite(), self.unwritten(a.kind())];
            factor = self.bracketed(vec![factor, Open { value: unit_matrix(&ends).at(start), ends }], start)?;
        }
        if kinds(&indices) != kinds(&factor.ends) {
            indices.reverse();
        }
        if kinds(&indices) != kinds(&factor.ends) {
            return Err(Error::input(
                self.since(start),
                "these indices do not fit the chain that the bracket leaves open",
                r"write (\sigma^m\bar\xi)_\alpha or (\sigma^m\bar\sigma^n)_\alpha{}^\beta",
            ));
        }
        factor.ends.iter().zip(indices).for_each(|(&end, index)| rename(&mut factor.value, end, index));
        Ok(Open::closed(factor.value))
    }
}

/// The symbol without indices that a factor consists of, perhaps in a plain bracket.
fn single_symbol(factor: &mut Open<Item>) -> Option<&mut Item> {
    fn inside(item: &mut Item) -> Option<&mut Item> {
        if matches!(item.node, Node::Atom(Atom::Symbol { .. })) {
            return item.indices.is_empty().then_some(item);
        }
        let Node::Bracket(Wrap::Plain, body) = &mut item.node else { return None };
        match &mut body.terms[..] {
            [term] if item.power == 1 && term.coefficient == Coefficient::ONE && term.items.len() == 1 => {
                inside(&mut term.items[0])
            }
            _ => None,
        }
    }
    inside(&mut factor.value)
}
