//! Declared functions and their derivatives: `P(\Phi)`, `K_{i\bar j}`, `h''`, `(K^{-1})^{i\bar j}`.

use super::cursor::{CLOSE, OPEN, Parser};
use super::open::Open;
use super::scripts::{Script, Sign};
use super::symbol::Written;
use crate::error::{Error, Result};
use crate::formula::{Atom, DeclaredFunction, Function, FunctionArgument, FunctionForm, Item, Meaning};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Accent, Height, Index, Name};
use std::sync::Arc;

impl Parser<'_> {
    /// The function of this name, or of this name without the primes that differentiate it.
    fn declared_function(&self, name: Name) -> Option<(Name, Arc<DeclaredFunction>)> {
        let name = if self.scope.declares(name) { name } else { Name { primes: 0, ..name } };
        let Meaning::Function(declared) = self.scope.meaning(name)? else { return None };
        Some((name, declared))
    }

    pub(super) fn is_function(&self, name: Name) -> bool {
        self.declared_function(name).is_some()
    }

    pub(super) fn function(&mut self, written: Written) -> Result<Open<Item>> {
        let is_upper = |script: &Script| script.index().is_some_and(|index| index.height() == Height::Upper);
        if matches!(
            written.arguments[..],
            [Script::Index(_), Script::Barred(_)] | [Script::Barred(_), Script::Index(_)]
        ) && written.arguments.iter().all(is_upper)
        {
            let hint = format!(
                r"write ({0}^{{-1}})^{{i\bar j}} for the inverse, and {0}_{{i\bar j}} for the metric",
                written.name
            );
            return Err(Error::input(written.place, "this could be the Kähler metric or its inverse", hint));
        }

        let (mut function, indices, declared) = self.function_derivative(&written)?;
        match self.attempt(|parser| parser.function_arguments(&declared, written.barred)) {
            Some(form) => function.form = form,
            None => self.note_bare_function(&written, &declared, &indices),
        }
        let factor = Open::closed(Item::atom(Atom::Function(function), indices).at(self.since(written.place)));
        let mut scripts = if written.power == 1.into() { Vec::new() } else { vec![Script::Power(written.power)] };
        scripts.append(&mut self.scripts(true, true)?);
        self.apply(factor, &scripts, written.place)
    }

    fn function_derivative(&self, written: &Written) -> Result<(Function, Vec<Index>, Arc<DeclaredFunction>)> {
        let Some((name, declared)) = self.declared_function(written.name) else {
            unreachable!("this name is a function")
        };
        let refusal = |cause: String| {
            let hint = r"write P_{ij} or K_{i\bar j}; for an argument without an index, h' or K_{\Phi\bar\Phi}";
            Error::input(written.place, cause, hint)
        };
        let mut function = Function { barred: written.barred, ..Function::new(name, FunctionForm::Lowest) };

        function.orders[0] = written.name.primes - name.primes;
        if function.orders[0] > 0 && !matches!(&declared.arguments[..], [only] if only.space.is_none()) {
            return Err(refusal(format!("a prime does not say what {name} is differentiated by")));
        }

        // Its own indices first, then those of each argument.
        let mut own: Vec<Option<Index>> = vec![None; declared.representation.slots.len()];
        let mut by_argument = vec![Vec::new(); declared.arguments.len()];
        for script in &written.arguments {
            let index = script.index().filter(|index| index.is_internal());
            let free_slot = (0..own.len()).find(|&at| {
                own[at].is_none() && Some(declared.representation.slots[at].space) == index.map(Index::space)
            });
            if let Some(slot) = free_slot {
                own[slot] = index;
                continue;
            }

            let position = argument_meant(&declared, *script, written.barred);
            let position = position.ok_or_else(|| refusal(format!("these scripts name no argument of {name}")))?;
            function.orders[position] = function.orders[position].checked_add(1).ok_or_else(Error::huge)?;
            by_argument[position].extend(index);
        }
        let indices = own.into_iter().flatten().chain(by_argument.into_iter().flatten()).collect();
        Ok((function, indices, declared))
    }

    /// A bracket that lists the declared arguments, or their lowest components.
    fn function_arguments(&mut self, declared: &DeclaredFunction, is_conjugate: bool) -> Option<FunctionForm> {
        let list: Vec<Written> = self.symbol_list()?.into_iter().collect::<Option<_>>()?;
        let lists = |name: fn(&FunctionArgument) -> Name, flipped: bool| {
            let is_listed = |argument: &FunctionArgument| {
                list.iter().any(|own| {
                    own.name == name(argument) && (argument.field.real || own.barred == (argument.barred != flipped))
                })
            };
            list.len() == declared.arguments.len() && declared.arguments.iter().all(is_listed)
        };
        // P^*(Φ) and P^*(Φ†) both mean the conjugate of P(Φ).
        let either = |name| lists(name, false) || is_conjugate && lists(name, true);
        if either(|argument| argument.lowest) {
            Some(FunctionForm::Lowest)
        } else if either(|argument| argument.name) {
            Some(FunctionForm::Superfield)
        } else {
            None
        }
    }

    pub(super) fn inverse_metric(&mut self) -> Result<Option<Open<Item>>> {
        let start = self.here();
        let name = self.attempt(|parser| {
            let written = if parser.eat(Token::Open(Bracket::Round)) { parser.head().ok()? } else { return None };
            let has_label = parser.peek() == Some(Token::Down);
            if !has_label && !parser.is_function(written.name) {
                return None;
            }
            let is_plain_inverse =
                parser.look(|parser| parser.eat_all(&[Token::Up, OPEN, Token::Minus, Token::Digit(1), CLOSE]));
            let written = parser.with_scripts(written).ok().filter(|own| {
                (has_label || is_plain_inverse) && own.power == (-1).into() && own.arguments.is_empty()
            })?;
            let has_indices =
                parser.eat(Token::Close(Bracket::Round)) && matches!(parser.peek(), Some(Token::Up | Token::Down));
            if has_indices && parser.is_function(written.name) { Some(written.name) } else { None }
        });
        let Some(name) = name else { return Ok(None) };

        let arguments = self.scripts(false, false)?;
        let written = Written {
            name,
            barred: false,
            sign: Sign::Star,
            indices: Vec::new(),
            barred_indices: Vec::new(),
            arguments,
            power: 1.into(),
            place: self.since(start),
        };
        let (function, indices, _) = self.function_derivative(&written)?;
        let function = Function { form: FunctionForm::InverseMetric, ..function };
        Ok(Some(Open::closed(Item::atom(Atom::Function(function), indices).at(written.place))))
    }
}

/// The one argument that a script can mean.
fn argument_meant(declared: &DeclaredFunction, script: Script, is_conjugate: bool) -> Option<usize> {
    let (name, space, barred) = match script {
        Script::Index(index) | Script::Barred(index) => {
            let space = Some(index.space()).filter(|space| space.is_internal());
            (Name::new(index.letter(), Accent::None, index.number()), space, matches!(script, Script::Barred(_)))
        }
        Script::Argument(name, barred) => (name, None, barred),
        _ => return None,
    };
    let fits = |argument: &FunctionArgument| {
        argument.space == space && (space.is_some() || [argument.name, argument.lowest].contains(&name))
    };
    let exact = declared.arguments.iter().position(|argument| fits(argument) && argument.barred == barred);

    // The conjugate of a holomorphic function may be written with barred indices.
    let is_holomorphic = declared.arguments.iter().all(|argument| argument.barred == declared.arguments[0].barred);
    exact.or_else(|| declared.arguments.iter().position(fits).filter(|_| is_conjugate && is_holomorphic))
}
