//! Puts expressions in place of fields and constants.

use super::evaluator::Evaluator;
use super::series::{self, Expansion};
use super::value::Value;
use crate::error::{Error, Result};
use crate::formula::{Expr, Item, Product, Series, Wrap};
use crate::reduce::{Sum, multiply, reduce};
use crate::rules::Identity;
use crate::superspace::{Species, partial, without_curl};
use crate::term::{Coefficient, Composite, Factor, Index, Orders, POWER_UNIT, Symbol, Term};
use num_rational::Rational64;
use std::collections::BTreeMap;

/// The value of each field, whose indices stand for the field's own in their order.
pub(crate) type Rules = BTreeMap<Species, Value>;

impl Evaluator<'_> {
    /// Of the body of a [`Wrap::Substitute`].
    pub fn substitution(&mut self, body: &Expr) -> Result<Vec<Term>> {
        let Some((target, pairs)) = body.terms.split_first() else { unreachable!("an empty substitution is a fault") };
        let (mut rules, mut conjugates) = (Rules::new(), Rules::new());
        for pair in pairs.chunks(2) {
            let Some(field) = self.factor(&pair[0].items[0]) else {
                unreachable!("to replace what is no field is a fault")
            };
            let Some(species) = Species::of(&field) else { unreachable!("a field has a species") };
            let value = Value::of(field.indices.to_vec(), self.sum(&pair[1].clone().into(), Orders::ALL)?.into_terms());

            conjugates
                .insert(Species { symbol: species.symbol.conjugate_if(true), ..species.clone() }, value.conjugate());
            if rules.insert(species, value).is_some() {
                return Err(Error::input(pair[0].place, "this is given two values", "remove one of them"));
            }
        }
        // A conjugate follows its field, unless it is given a value of its own.
        conjugates.append(&mut rules);

        let before = self.sum(&target.clone().into(), Orders::ALL)?;
        let after = self.substitute(before.terms(), &conjugates)?;
        if let Some(journal) = &mut self.journal {
            let written = |inner: Expr| {
                let target = Product::new(Coefficient::ONE, vec![Item::bracket(Wrap::Plain, inner)]);
                vec![Item::bracket(Wrap::Substitute, Expr { terms: [&[target], pairs].concat() })]
            };
            journal.operation(Identity::Substitution, before.terms(), written, &after, &[]);
        }
        Ok(after.into_terms())
    }

    /// All rules at once.
    pub fn substitute(&self, terms: &[Term], rules: &Rules) -> Result<Sum> {
        let is_replaced = |symbol: Symbol| rules.keys().any(|species| species.symbol == symbol);
        let (mut untouched, mut sums) = (Vec::new(), Vec::new());
        for term in terms {
            if !term.elementary_symbols().into_iter().any(is_replaced) {
                untouched.push(term.clone());
                continue;
            }

            let mut spelled_out = vec![term.clone()];
            for position in
                (0..term.factors.len()).filter(|&at| term.factors[at].head.symbol().is_some_and(is_replaced))
            {
                spelled_out = spelled_out.into_iter().flat_map(|term| without_curl(term, position)).collect();
            }
            for term in spelled_out {
                sums.push(self.substitute_in(term, rules)?);
            }
        }
        sums.push(reduce(&untouched, self.budget)?);
        Ok(Sum::total(sums))
    }

    /// Cuts the term into its factors, replaces each, and multiplies them again.
    fn substitute_in(&self, mut term: Term, rules: &Rules) -> Result<Sum> {
        /// Keeps the cut lines apart from any scratch index that is free in the term or in a value.
        const FIRST_CUT: usize = 1000;
        for index in term.indices_mut() {
            if let Some(serial) = index.serial() {
                *index = Index::scratch(index.space(), FIRST_CUT + serial).at(index.height());
            }
        }

        let mut operands = vec![vec![Term { scalars: Vec::new(), factors: Vec::new(), ..term.clone() }]];
        for &(symbol, power) in &term.scalars {
            operands.push(self.substitute_scalar(symbol, power, rules)?);
        }
        for factor in &term.factors {
            operands.push(self.substitute_factor(factor, rules)?);
        }
        multiply(&operands.iter().map(Vec::as_slice).collect::<Vec<_>>(), Orders::ALL, self.budget)
    }

    fn substitute_factor(&self, factor: &Factor, rules: &Rules) -> Result<Vec<Term>> {
        if let Some(symbol) = factor.head.symbol() {
            refuse_argument(symbol, rules)?;
        }
        let Some(value) = Species::of(factor).and_then(|species| rules.get(&species)) else {
            return Ok(vec![Term::of(Coefficient::ONE, [factor.clone()])]);
        };

        let mut terms = value.with_indices(&factor.indices[..value.indices.len()], false);
        for &derivative in factor.derivatives() {
            terms = partial(&terms, derivative, self.budget)?.into_terms();
        }
        Ok(terms)
    }

    fn substitute_scalar(&self, symbol: Symbol, power: i32, rules: &Rules) -> Result<Vec<Term>> {
        refuse_argument(symbol, rules)?;
        let raise = |base: &[Term], power| series::power(base, power, Orders::ALL, self.budget);
        let expand = |function, argument| series::expand(function, argument, &[], self.budget);
        let exponent = Rational64::new(power.into(), POWER_UNIT.into());

        let value = match (symbol.composite(), rules.get(&Species { symbol, spaces: Vec::new() })) {
            (None, None) => return Ok(vec![Term::power(symbol, power)]),
            (None, Some(value)) => raise(&value.terms, power)?,
            (Some(Composite::Power(body)), _) => expand(Expansion::Power(exponent), self.substitute(body, rules)?)?,
            (Some(Composite::Log(body)), _) => {
                raise(expand(Expansion::Log, self.substitute(body, rules)?)?.terms(), power)?
            }
            (Some(Composite::Exp(body)), _) => {
                let rate = Coefficient::ratio(*exponent.numer(), *exponent.denom());
                expand(Expansion::of(Series::Exp), self.substitute(body, rules)?.scaled(&rate))?
            }
        };
        Ok(value.into_terms())
    }
}

fn refuse_argument(symbol: Symbol, rules: &Rules) -> Result<()> {
    let Some(derivative) = symbol.function() else { return Ok(()) };
    let is_replaced = |field: &Symbol| rules.keys().any(|species| species.symbol == *field);
    let Some(field) = Term::symbols_within(symbol).into_iter().find(is_replaced) else { return Ok(()) };
    let cause =
        format!("{} is an argument of {}, which cannot be taken elsewhere", field.name(), derivative.function.name);
    Err(Error::unplaced(cause, "write the function out"))
}
