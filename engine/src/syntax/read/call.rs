//! Definitions with parameters. After `P(\Phi) := …`, `P(2\Phi)` is the substitution `P|_{\Phi \to 2\Phi}`.

use super::chain::add;
use super::cursor::Parser;
use super::open::{Open, as_sum, lone_term};
use super::scripts::Sign;
use super::symbol::Written;
use crate::error::{Error, Place, Result};
use crate::formula::{Component, Expr, Item, Meaning, Multiplet, MultipletKind, Node, Parameter, Product, Wrap};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Coefficient, Index, Name, Space};

/// The name of a symbol, also where a power has put it in a bracket.
fn name_in(item: &Item) -> Option<Name> {
    let Node::Bracket(_, body) = &item.node else { return Some(item.as_symbol()?.0) };
    let [term] = &body.terms[..] else { return None };
    name_in(term.items.first()?)
}

impl Parser<'_> {
    /// Of the left side of a definition.
    pub(super) fn parameters(&self, listed: Vec<Option<Written>>, place: Place) -> Result<Vec<Parameter>> {
        let hint = r"write P(\Phi) := …, or K(\Phi, \bar\Phi) := …";
        let mut parameters = Vec::new();
        for written in listed {
            let Some(written) = written else {
                return Err(Error::input(place, "a parameter is a letter, not 0", hint));
            };
            let is_real = self.scope.signature(written.name).is_some_and(|signature| signature.real);
            let own = Parameter { name: written.name, barred: written.barred && !is_real };

            match self.scope.meaning(own.name) {
                None => return Err(self.scope.unknown(own.name, written.place)),
                Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Superfield(_)) => {}
                Some(Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. }) => {
                    let cause = format!("{} is made of other fields, and only those can be parameters", own.name);
                    return Err(Error::input(written.place, cause, hint));
                }
            }
            if parameters.contains(&own) {
                return Err(Error::input(written.place, "this parameter is listed twice", hint));
            }
            parameters.push(own);
        }
        Ok(parameters)
    }

    /// The name of this symbol, if it has parameters and a bracket follows.
    pub(super) fn called(&self, symbol: &Item) -> Option<Name> {
        let has_bracket = self.peek() == Some(Token::Open(Bracket::Round));
        name_in(symbol).filter(|&name| has_bracket && !self.scope.parameters(name).is_empty())
    }

    /// At the bracket after `factor`, which is this name with its scripts.
    pub(super) fn call(&mut self, name: Name, factor: Open<Item>, start: Place) -> Result<Open<Item>> {
        let parameters = self.scope.parameters(name);
        let whole = Expr::from(factor.value.clone());
        let is_conjugate = whole.all_items().iter().any(|item| item.as_symbol() == Some((name, true)));

        // P*(Φ) and P*(Φ†) both mean the conjugate of P(Φ).
        let own_parameters = self.attempt(|parser| {
            let list: Vec<Written> = parser.symbol_list()?.into_iter().collect::<Option<_>>()?;
            let lists = |flipped: bool| {
                let written = list.iter().map(|own| Parameter { name: own.name, barred: own.barred != flipped });
                written.eq(parameters.iter().copied())
            };
            let has_own_indices =
                |own: &Written| parser.has_slots_for(Parameter { name: own.name, barred: own.barred }, &own.indices);
            let is_listed = lists(false) || is_conjugate && lists(true);
            (is_listed && list.iter().all(has_own_indices)).then_some(())
        });

        let value = match own_parameters {
            Some(()) => factor,
            None if is_conjugate => {
                let cause = "these arguments could be those of the function or of its conjugate";
                return self.refuse(start, cause, r"conjugate the whole: (P(2\Phi))^\dagger");
            }
            None => {
                let outer = [std::mem::replace(&mut self.in_rule, true), std::mem::take(&mut self.in_modulus)];
                let value = self.nested(|parser| parser.at_arguments(name, factor, start));
                [self.in_rule, self.in_modulus] = outer;
                value?
            }
        };
        let scripts = self.scripts(true, true)?;
        self.apply(value, &scripts, start)
    }

    fn at_arguments(&mut self, name: Name, mut factor: Open<Item>, start: Place) -> Result<Open<Item>> {
        let opened = self.here();
        self.at += 1;
        let mut arguments = vec![self.value_in_rule()?];
        while self.eat(Token::Comma) {
            arguments.push(self.value_in_rule()?);
        }
        self.close(Bracket::Round, opened)?;

        let mut parameters = self.scope.parameters(name).to_vec();
        if arguments.len() != parameters.len() {
            let cause =
                format!("{name} is defined with {} arguments, and has {} here", parameters.len(), arguments.len());
            return self.refuse(start, cause, "for a product, write its own arguments before the bracket");
        }
        if let Some(lowest) = self.as_lowest(&parameters, &arguments)
            && self.scope.has_theta(&factor.value.clone().into())
        {
            parameters = lowest;
            factor = self.wrap(Wrap::Component(Component::Lowest), as_sum(factor), start)?;
        }

        let mut all = factor.map(Expr::from);
        for (parameter, argument) in parameters.into_iter().zip(arguments) {
            let unwritten = argument.all_ends();
            let mut indices = argument.value.free_indices();
            indices.retain(|index| !unwritten.iter().any(|end| end.meets(*index)));

            let place = argument.value.place;
            if !self.has_slots_for(parameter, &indices) {
                let cause = format!("this argument has a free index that {} has not", parameter.name);
                return self.refuse(place, cause, "contract it, or leave it out");
            }

            let field = self.field(Written {
                name: parameter.name,
                barred: parameter.barred,
                sign: Sign::Bar,
                indices,
                barred_indices: Vec::new(),
                arguments: Vec::new(),
                power: 1.into(),
                place,
            })?;
            let field = field.map(|item| Product { place, ..Product::new(Coefficient::ONE, opened_up(item)) });
            all.value.terms.extend(add(vec![field, argument])?.value.terms);
        }
        self.wrap(Wrap::Substitute, all, start)
    }

    /// Whether these can be indices of the parameter itself. With others, its letter may mean another field: A_m is v_m.
    fn has_slots_for(&self, parameter: Parameter, indices: &[Index]) -> bool {
        let Some(signature) = self.scope.signature(parameter.name) else { return false };
        let own = |space: &Space| if parameter.barred { space.conjugate() } else { *space };
        let slots = |space: Space| signature.spaces.iter().filter(|slot| own(slot) == space).count();
        let uses = |space: Space| indices.iter().filter(|index| index.space() == space).count();

        indices.iter().all(|index| uses(index.space()) <= slots(index.space()))
    }

    /// As for a declared function, P(A) is the lowest component of P(Φ). Gives the scalars of the chiral superfields
    /// among the parameters, if the arguments hold fields but no θ.
    fn as_lowest(&self, parameters: &[Parameter], arguments: &[Open<Product>]) -> Option<Vec<Parameter>> {
        let all = Expr { terms: arguments.iter().map(|argument| argument.value.clone()).collect() };
        let has_field = all.terms.iter().flat_map(|term| &term.items).any(|item| !self.scope.is_constant(item));

        let lowest = |own: &Parameter| match self.scope.meaning(own.name) {
            Some(Meaning::Superfield(multiplet)) if multiplet.kind == MultipletKind::Chiral => {
                Parameter { name: multiplet.names[Multiplet::LOWEST], ..*own }
            }
            Some(_) | None => *own,
        };
        let scalars: Vec<Parameter> = parameters.iter().map(lowest).collect();
        (has_field && !self.scope.has_theta(&all) && scalars != parameters).then_some(scalars)
    }
}

/// An adjoint field without its index comes in a bracket with its T.
fn opened_up(item: Item) -> Vec<Item> {
    match lone_term(&item).filter(|term| term.coefficient == Coefficient::ONE) {
        Some(term) => term.items.clone(),
        None => vec![item],
    }
}
