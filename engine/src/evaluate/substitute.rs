//! Puts values in place of fields, constants and derivatives of fields, all at once.

use super::evaluator::Evaluator;
use super::series::{self, Expansion, body_and_soul};
use super::superfields::function_term;
use super::value::Value;
use crate::error::Result;
use crate::formula::Series;
use crate::reduce::{Sum, multiply, reduce};
use crate::simplify::simplified;
use crate::superspace::{Parity, Replacement, Species, conjugate, partial, vary, without_curls};
use crate::term::{Coefficient, Composite, Derivative, Factor, Head, Index, Orders, POWER_UNIT, Scratch, Slots};
use crate::term::{Symbol, Symmetry, Term};
use num_rational::Rational64;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Rules {
    /// The indices of each value stand for its field's own, in their order.
    pub fields: BTreeMap<Species, Value>,
    pub derivatives: Vec<DerivativeRule>,
}

/// Such as □A → m²A.
#[derive(Clone)]
pub(super) struct DerivativeRule {
    /// A field under derivatives. Its free indices are those of the terms.
    pub jet: Factor,
    pub terms: Vec<Term>,
}

/// One way in which a factor is a derivative of the jet of a rule.
#[derive(Clone)]
struct Match {
    /// The rule's free indices, and those of the factor that they stand for.
    from: Vec<Index>,
    to: Vec<Index>,
    /// The factor's other derivatives.
    rest: Vec<Index>,
}

impl Rules {
    /// A conjugate follows its field, unless it is given a value of its own.
    pub fn add_conjugates(&mut self) {
        for (species, value) in self.fields.clone() {
            self.fields.entry(species.conjugate()).or_insert_with(|| value.conjugate());
        }

        // The first rule that fits is used, so those that are given come first.
        for rule in self.derivatives.clone() {
            let jet = conjugate(&Term { factors: vec![rule.jet], ..Term::one() }).factors.swap_remove(0);
            self.derivatives.push(DerivativeRule { jet, terms: rule.terms.iter().map(conjugate).collect() });
        }
    }

    fn replaces(&self, symbol: Symbol) -> bool {
        self.fields.keys().any(|species| species.symbol == symbol)
            || self.derivatives.iter().any(|rule| rule.jet.head.symbol() == Some(symbol))
    }

    fn changes(&self, symbol: Symbol) -> bool {
        Term::symbols_within(symbol).into_iter().any(|within| self.replaces(within))
    }
}

impl DerivativeRule {
    fn matches(&self, factor: &Factor) -> Vec<Match> {
        if factor.head != self.jet.head || Species::of(factor) != Species::of(&self.jet) {
            return Vec::new();
        }
        let own = self.jet.indices.len() - self.jet.derivatives().len();
        let mut start = Match { from: Vec::new(), to: Vec::new(), rest: factor.derivatives().to_vec() };
        let mut wanted = self.jet.derivatives().to_vec();

        // A contraction in the rule, that of ∂^m v_m or of □, has to be one in the factor.
        for (&index, &actual) in self.jet.indices[..own].iter().zip(&factor.indices) {
            if !index.is_summed() {
                start.from.push(index);
                start.to.push(actual);
            } else if !(take(&mut wanted, index) && take(&mut start.rest, actual)) {
                return Vec::new();
            }
        }
        for _ in 0..wanted.iter().filter(|index| index.is_summed()).count() / 2 {
            let is_doubled = |&&index: &&Index| start.rest.iter().filter(|&&other| other == index).count() == 2;
            let Some(&doubled) = start.rest.iter().find(is_doubled) else { return Vec::new() };
            start.rest.retain(|&index| index != doubled);
        }

        // A free derivative of the rule can be any of the factor's.
        let mut matches = vec![start];
        for index in wanted.into_iter().filter(|index| !index.is_summed()) {
            let mut longer = Vec::new();
            for known in &matches {
                for slot in 0..known.rest.len() {
                    let mut next = known.clone();
                    next.from.push(index);
                    next.to.push(next.rest.remove(slot));
                    longer.push(next);
                }
            }
            matches = longer;
        }
        matches
    }

    /// Whether using it again and again comes to an end, since each use leaves fewer derivatives.
    fn lowers_the_order(&self) -> bool {
        self.terms
            .iter()
            .all(|term| term.derivative_count() < self.jet.derivatives().len() && !term.has_compound_scalar())
    }
}

/// Removes the index, and returns whether it was there.
fn take(indices: &mut Vec<Index>, wanted: Index) -> bool {
    let position = indices.iter().position(|index| index.meets(wanted));
    position.map(|position| indices.remove(position)).is_some()
}

impl Evaluator<'_> {
    /// With this value for a plain scalar. Its conjugate stays as it is.
    pub fn with_value(&self, terms: &[Term], symbol: Symbol, value: &Sum) -> Result<Sum> {
        let fields = BTreeMap::from([(Species::plain(symbol), Value::of(Vec::new(), value.terms().to_vec()))]);
        self.substitute(terms, &Rules { fields, derivatives: Vec::new() })
    }

    pub(super) fn substitute(&self, terms: &[Term], rules: &Rules) -> Result<Sum> {
        let (mut untouched, mut sums) = (Vec::new(), Vec::new());
        for term in terms {
            if !term.symbols().any(|symbol| rules.changes(symbol)) {
                untouched.push(term.clone());
                continue;
            }

            for term in without_curls(term, |head| head.symbol().is_some_and(|symbol| rules.replaces(symbol))) {
                sums.push(self.substitute_in(term, rules)?);
            }
        }
        sums.push(reduce(&untouched, self.budget)?);
        Ok(Sum::total(sums))
    }

    /// Cuts the term into its factors, replaces each, and multiplies them again.
    fn substitute_in(&self, mut term: Term, rules: &Rules) -> Result<Sum> {
        let mut scratch = Scratch::avoiding(term.indices());
        let mut cuts = BTreeMap::new();
        for index in term.indices_mut() {
            if let Some(serial) = index.serial() {
                *index = cuts.entry(serial).or_insert_with(|| scratch.index(index.space())).at(index.height());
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
        if let Some(symbol) = factor.head.symbol().filter(|&symbol| rules.changes(symbol))
            && let Some(derivative) = symbol.function()
        {
            return Ok(self.moved_function(derivative, &factor.indices, rules)?.into_terms());
        }

        for rule in &rules.derivatives {
            let matches = rule.matches(factor);
            if !matches.is_empty() {
                return Ok(self.substitute_derivative(rule, &matches)?.into_terms());
            }
        }

        let Some(value) = Species::of(factor).and_then(|species| rules.fields.get(&species)) else {
            return Ok(vec![Term::of(Coefficient::ONE, [factor.clone()])]);
        };
        self.differentiated(value.with_indices(&factor.indices[..value.indices.len()], false), factor.derivatives())
    }

    fn differentiated(&self, mut terms: Vec<Term>, derivatives: &[Index]) -> Result<Vec<Term>> {
        for &derivative in derivatives {
            terms = partial(&terms, derivative, self.budget)?.into_terms();
        }
        Ok(terms)
    }

    /// Derivatives commute, so no match is better than another: the value is their mean.
    fn substitute_derivative(&self, rule: &DerivativeRule, matches: &[Match]) -> Result<Sum> {
        let mut sums = Vec::new();
        for found in matches {
            let renamed = rule.terms.iter().map(|term| term.clone().renamed(&found.from, &found.to)).collect();
            sums.push(reduce(&self.differentiated(renamed, &found.rest)?, self.budget)?);
        }
        let mean = Sum::total(sums).scaled(&Coefficient::ratio(1, matches.len() as i64));

        // □□A has become m²□A, which is m⁴A.
        if !rule.lowers_the_order() {
            return Ok(mean);
        }
        self.substitute(mean.terms(), &Rules { derivatives: vec![rule.clone()], ..Rules::default() })
    }

    fn substitute_scalar(&self, symbol: Symbol, power: i32, rules: &Rules) -> Result<Vec<Term>> {
        let unchanged = || Ok(vec![Term::power(symbol, power)]);
        let raise = |base: &[Term]| series::power(base, power, Orders::ALL, self.budget).map(Sum::into_terms);
        if !rules.changes(symbol) {
            return unchanged();
        }
        if let Some(derivative) = symbol.function() {
            return raise(self.moved_function(derivative, &[], rules)?.terms());
        }
        let Some(composite) = symbol.composite() else {
            return rules.fields.get(&Species::plain(symbol)).map_or_else(unchanged, |value| raise(&value.terms));
        };

        let body = self.substitute(composite.body(), rules)?;
        let expand = |function, argument| series::expand(function, argument, &[], Orders::ALL, self.budget);
        let exponent = Rational64::new(power.into(), POWER_UNIT.into());
        match composite {
            Composite::Power(_) => Ok(expand(Expansion::Power(exponent), body)?.into_terms()),
            Composite::Log(_) => raise(expand(Expansion::Log, body)?.terms()),
            Composite::Exp(_) => {
                let rate = Coefficient::ratio(*exponent.numer(), *exponent.denom());
                Ok(expand(Expansion::of(Series::Exp), body.scaled(&rate))?.into_terms())
            }
        }
    }

    /// A function with the rules applied to its arguments. If these become b + n, where n is nilpotent, then
    /// f(b + n) = Σ (n·∂)ᵏ f / k! at b.
    fn moved_function(&self, derivative: &Derivative, indices: &[Index], rules: &Rules) -> Result<Sum> {
        let at_home = Derivative { point: None, ..derivative.clone() };

        // A probe of each argument stands for its n while the function is differentiated.
        let (mut point, mut shifts, mut souls) = (Vec::new(), BTreeMap::new(), Rules::default());
        for (number, old) in derivative.values().iter().enumerate() {
            let (body, soul) = body_and_soul(self.substitute(old, rules)?);
            point.push(simplified(body, self.budget)?.into_terms());
            if soul.is_empty() {
                continue;
            }

            let argument = derivative.function.arguments[number];
            let (field, own) = (derivative.field(number), Vec::from_iter(argument.index()));
            let spaces = Vec::from_iter(argument.space);
            let probe = Factor::new(Head::Scalar(field.probe(), Slots::new(&spaces, Symmetry::None)), &own);
            let shift = Replacement { indices: own.clone(), terms: vec![Term::of(Coefficient::ONE, [probe])] };
            shifts.insert(Species { symbol: field, spaces: spaces.clone() }, shift);
            souls.fields.insert(Species { symbol: field.probe(), spaces }, Value::of(own, soul));
        }
        let point = if point == at_home.values() { None } else { Some(point) };

        let mut sums = Vec::new();
        let mut order = reduce(&[function_term(at_home, indices)?], self.budget)?;
        loop {
            let moved: Vec<Term> = order.terms().iter().map(|term| taken_at(term, &point)).collect();
            let value = self.substitute(&moved, &souls)?;
            // A power of differentiated fermions vanishes only by a Fierz identity.
            if !sums.is_empty() && simplified(value.clone(), self.budget)?.is_zero() {
                return Ok(Sum::total(sums));
            }
            sums.push(value);
            let share = Coefficient::ratio(1, sums.len() as i64);
            order = vary(order.terms(), &shifts, Parity::Even, self.budget)?.scaled(&share);
        }
    }
}

/// With every function in it taken at this point.
fn taken_at(term: &Term, point: &Option<Vec<Vec<Term>>>) -> Term {
    let moved = |symbol: Symbol| match symbol.function() {
        Some(derivative) => Symbol::of_function(Derivative { point: point.clone(), ..derivative.clone() }),
        None => symbol,
    };

    let mut result = Term { scalars: Vec::new(), ..term.clone() };
    for &(symbol, power) in &term.scalars {
        result.raise(moved(symbol), power);
    }
    for factor in &mut result.factors {
        if let Head::Scalar(symbol, _) = &mut factor.head {
            *symbol = moved(*symbol);
        }
    }
    result
}
