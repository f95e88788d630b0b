//! The values of the unknowns that make some relations true.
//!
//! The coefficient of each independent diagram has to vanish. An unknown and its conjugate are taken as two variables,
//! and each equation comes with its conjugate. Then one variable after another is eliminated by an equation that is
//! linear in it.

use super::calculator::Calculator;
use super::contracted::Contracted;
use super::poles;
use super::solution::Solution;
use crate::error::{Error, Result};
use crate::evaluate::{Evaluator, conjugated};
use crate::formula::{Derivatives, Expr, Product, Relation, Scope, Setting};
use crate::reduce::{Budget, Sum};
use crate::results::{Finished, Reduced};
use crate::sample::Kinematics;
use crate::simplify::{
    Coordinates, Modulo, Simplified, coordinates, is_number, is_polynomial, product, reciprocal, simplified, tidied,
};
use crate::term::{Coefficient, Composite, Field, Index, Name, Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};

/// What some relations ask of their unknowns.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Demands {
    equations: Vec<Demand>,
    /// The same with each contracted constant as a plain one. They are tried if no numbers will do.
    over_contracted: Vec<Demand>,
    contracted: Contracted,
    /// What must not vanish, since a relation divides by it. Each with the number of that relation, and its terms.
    poles: Vec<(Vec<Term>, usize, Sum)>,
    /// The free indices of each relation.
    free: Vec<Vec<Index>>,
    /// Left minus right of each relation that has functions of fields and holds up to a total derivative. Its diagrams are
    /// those of Euler-Lagrange expressions, and so cannot be shown.
    integrands: BTreeMap<usize, Sum>,
    unknowns: BTreeSet<Name>,

    /// Whether roots or functions were taken as independent, which they need not be.
    is_doubtful: bool,
    scope: Scope,
}

#[derive(Clone)]
struct Demand {
    coefficient: Sum,
    /// The number of its relation, and its diagram. A conjugate equation has none.
    source: Option<(usize, Term)>,
}

impl Demand {
    /// The unknowns of a series do not depend on its variables, so each power of those has its own equation.
    fn by_orders(self, variables: &[Name]) -> Vec<Demand> {
        let mut orders: BTreeMap<Vec<(Symbol, i32)>, Vec<Term>> = BTreeMap::new();
        for term in self.coefficient.into_terms() {
            let is_variable =
                |(symbol, _): &(Symbol, i32)| symbol.is_elementary() && variables.contains(&symbol.name());
            orders.entry(term.scalars.iter().copied().filter(is_variable).collect()).or_default().push(term);
        }
        orders
            .into_values()
            .map(|terms| Demand { coefficient: Sum::sorted(terms), source: self.source.clone() })
            .collect()
    }
}

impl Calculator {
    #[doc(hidden)]
    pub fn demand(
        &self,
        demands: &mut Demands,
        (left, relation, right): (&Expr, Relation, &Expr),
        budget: &Budget,
    ) -> Result<()> {
        if !relation.equates() {
            return Err(Error::unplaced("an inequality cannot be solved", r"write = or \simeq"));
        }
        let mut evaluator = self.evaluator(budget);
        let (difference, modulo) = evaluator.difference(left, relation, right)?;
        if self.is_on_shell && self.scope.is_gauged() {
            return Err(Error::beyond(
                "the field equations of a gauge theory are not used in solving",
                "leave them out",
            ));
        }

        // Simplifying may cancel a denominator, so those are noted first.
        let is_unknown = |symbol: &Symbol| self.scope.is_unknown(symbol.name());
        let mut poles = poles::denominators(difference.terms());
        poles.retain(|body| body.iter().flat_map(Term::elementary_symbols).any(|symbol| is_unknown(&symbol)));
        demands.poles.extend(poles.into_iter().map(|body| (body, demands.free.len(), difference.clone())));
        let difference = evaluator.plain(difference, Modulo::Nothing, false)?.sum.into_terms();

        let is_enclosed = |symbol: Symbol| !symbol.is_constant() && Term::symbols_within(symbol).iter().any(is_unknown);
        if difference.iter().flat_map(Term::symbols).any(is_enclosed) || !evaluator.fixed_sizes.is_empty() {
            let cause = "an unknown inside a function of fields, or beside a substituted N, cannot be solved for";
            return Err(Error::beyond(cause, "expand the function, or declare the group with its number"));
        }

        let written = left.names().into_iter().chain(right.names()).filter(|&name| self.scope.is_unknown(name));
        demands.unknowns.extend(
            written.chain(difference.iter().flat_map(Term::elementary_symbols).filter(is_unknown).map(Symbol::name)),
        );
        let (kinematics, folded) = (evaluator.kinematics(modulo), demands.contracted.put_in(&difference, budget)?);
        if kinematics.by_parts && !difference.iter().all(is_polynomial) {
            demands.integrands.insert(demands.free.len(), Sum::sorted(difference.clone()));
        }
        let is_folded = folded != difference;
        let equations = demands.equations_of(difference, kinematics, budget)?;
        let over_contracted =
            if is_folded { demands.equations_of(folded, kinematics, budget)? } else { equations.clone() };

        let mut variables = Vec::new();
        for remainder in left.terms.iter().chain(&right.terms).filter_map(Product::as_remainder) {
            variables.push(self.scope.remainder(remainder)?.variable);
        }
        demands.equations.extend(equations.into_iter().flat_map(|own| own.by_orders(&variables)));
        demands.over_contracted.extend(over_contracted.into_iter().flat_map(|own| own.by_orders(&variables)));

        let free = left.free_indices();
        demands.free.push(if free.is_empty() { right.free_indices() } else { free });
        demands.scope = self.scope.following(right).following(left);
        Ok(())
    }
}

/// An equation as `slope` · x + `rest`.
struct Linear {
    slope: Sum,
    rest: Sum,
}

fn holds(term: &Term, is_wanted: impl Fn(Symbol) -> bool) -> bool {
    term.elementary_symbols().into_iter().any(is_wanted)
}

impl Demands {
    pub fn has_unknowns(&self) -> bool {
        !self.unknowns.is_empty()
    }

    /// One for each independent diagram of the next relation, and its conjugate.
    fn equations_of(&mut self, difference: Vec<Term>, kinematics: Kinematics, budget: &Budget) -> Result<Vec<Demand>> {
        let Coordinates { diagrams, vectors } = coordinates(vec![difference], kinematics, budget)?;

        let mut equations = Vec::new();
        for (number, coefficient) in vectors.into_iter().flatten() {
            let diagram = &diagrams[number];
            self.is_doubtful |= !is_polynomial(diagram) && diagram.symbols().any(|symbol| symbol.composite().is_some());

            let (conjugate, source) = (conjugated(&coefficient, budget)?, Some((self.free.len(), diagram.clone())));
            equations.extend([Demand { coefficient, source }, Demand { coefficient: conjugate, source: None }]);
        }
        Ok(equations)
    }

    pub fn solve(self, budget: &Budget) -> Result<Solution> {
        let in_numbers = self.clone().eliminate(budget)?;
        if in_numbers.obstacles.is_empty() || self.contracted.is_empty() {
            return Ok(in_numbers);
        }

        let wider = Demands { equations: self.over_contracted.clone(), ..self }.eliminate(budget)?;
        Ok(if wider.obstacles.is_empty() { wider } else { in_numbers })
    }

    /// Takes out one variable after another. Returns the value of each.
    fn values(&mut self, variables: &[Symbol], evaluator: &Evaluator) -> Result<Vec<(Symbol, Sum)>> {
        let (budget, unknowns) = (evaluator.budget, self.unknowns.clone());
        let holds_unknown =
            |symbol: Symbol| Term::symbols_within(symbol).iter().any(|own| unknowns.contains(&own.name()));
        for demand in &mut self.equations {
            demand.coefficient =
                tidied(poles::multiplied_through(&demand.coefficient, holds_unknown, budget)?, budget)?;
        }

        let mut fixed: Vec<(Symbol, Sum)> = Vec::new();
        while let Some((variable, Linear { slope, rest })) =
            self.next_step(variables, fixed.last().map(|(latest, _)| *latest))
        {
            let value = product(&reciprocal(&slope, budget)?, &rest, budget)?.scaled(&Coefficient::integer(-1));
            let coefficients = self.equations.iter_mut().map(|demand| &mut demand.coefficient);
            let sums = coefficients.chain(fixed.iter_mut().map(|(_, sum)| sum));
            for sum in sums.filter(|sum| sum.any(|term| holds(term, |own| own == variable))) {
                *sum = tidied(evaluator.with_value(sum.terms(), variable, &value)?, budget)?;
            }
            self.equations.retain(|demand| !demand.coefficient.is_zero());
            fixed.push((variable, value));
        }
        Ok(fixed)
    }

    /// The relations that divide by zero at these values. Those were the only ones, so nothing cancels their terms.
    fn at_poles(&self, fixed: &[(Symbol, Sum)], evaluator: &Evaluator) -> Result<Option<Reduced>> {
        // An inner denominator comes after the one that it stands in.
        for (body, relation, terms) in self.poles.iter().rev() {
            let mut value = Sum::sorted(body.clone());
            for (variable, own) in fixed {
                value = evaluator.with_value(value.terms(), *variable, own)?;
            }

            if simplified(value, evaluator.budget)?.is_zero() {
                let simplified = Simplified { sum: terms.clone(), minimal: true, doubt: None, changes: Vec::new() };
                let finished = Finished { simplified, derivatives: Derivatives::Partial };
                return Ok(Some(Reduced::new(finished, self.free[*relation].clone(), &self.scope)));
            }
        }
        Ok(None)
    }

    fn eliminate(mut self, budget: &Budget) -> Result<Solution> {
        let (scope, values) = (self.scope.clone(), Default::default());
        let evaluator = Evaluator::new(&scope, &values, budget);
        let mut names: Vec<Name> = self.unknowns.iter().copied().collect();
        names.sort_by_key(|&name| scope.position_of(name));
        let symbol = |name: Name| Symbol::new(name, Field::UNKNOWN);
        let variables: Vec<Symbol> =
            names.iter().flat_map(|&name| [symbol(name), symbol(name).conjugate_if(true)]).collect();

        let mut fixed = self.values(&variables, &evaluator)?;
        for sum in
            self.equations.iter_mut().map(|demand| &mut demand.coefficient).chain(fixed.iter_mut().map(|(_, sum)| sum))
        {
            *sum = self.contracted.take_out(sum, &evaluator)?;
        }
        let pole = self.at_poles(&fixed, &evaluator)?;

        let shown = |terms: &[Term]| Setting::new(&scope, &[]).sum(terms);
        let value_of = |name: Name| fixed.iter().find(|(own, _)| *own == symbol(name)).map(|(_, value)| value);
        let (open, mut obstacles) = self.left_over(evaluator)?;
        obstacles.extend(pole);
        Ok(Solution {
            values: names.iter().filter_map(|&name| Some((name, shown(value_of(name)?.terms())))).collect(),
            free: names.iter().copied().filter(|&name| value_of(name).is_none()).collect(),
            nonzero: denominators(names.iter().filter_map(|&name| value_of(name)))
                .iter()
                .map(|terms| shown(terms))
                .collect(),
            open: open.iter().map(|sum| shown(sum.terms())).collect(),
            obstacles,
            scope: scope.clone(),
        })
    }

    /// The conjugate of the `latest` variable comes first, and then the earliest that needs no division by a constant.
    fn next_step(&self, variables: &[Symbol], latest: Option<Symbol>) -> Option<(Symbol, Linear)> {
        let mut best: Option<(_, Symbol, Linear)> = None;
        for demand in &self.equations {
            let held: BTreeSet<Symbol> = demand.coefficient.terms().iter().flat_map(Term::elementary_symbols).collect();
            for (number, &variable) in variables.iter().enumerate().filter(|(_, variable)| held.contains(variable)) {
                let Some(linear) = self.linear(&demand.coefficient, variable) else { continue };
                let is_nonlinear = linear.rest.any(|term| self.degree(term) > 1);
                let rank = (
                    Some(variable.conjugate_if(true)) != latest,
                    is_nonlinear,
                    !is_number(&linear.slope),
                    number,
                    linear.rest.terms().len(),
                );
                if best.as_ref().is_none_or(|(known, ..)| rank < *known) {
                    best = Some((rank, variable, linear));
                }
            }
        }
        best.map(|(_, variable, linear)| (variable, linear))
    }

    fn is_unknown(&self, symbol: Symbol) -> bool {
        self.unknowns.contains(&symbol.name())
    }

    fn degree(&self, term: &Term) -> i32 {
        term.scalars
            .iter()
            .filter(|(symbol, _)| symbol.is_elementary() && self.is_unknown(*symbol))
            .map(|(_, power)| power.abs())
            .sum()
    }

    /// `None` unless the slope holds no unknown. c xⁿ = 0 and c x x* = 0 count as c x = 0.
    fn linear(&self, equation: &Sum, variable: Symbol) -> Option<Linear> {
        let (with, without): (Vec<Term>, Vec<Term>) =
            equation.terms().iter().cloned().partition(|term| holds(term, |own| own == variable));
        let conjugate = variable.conjugate_if(true);
        let powers = [variable, conjugate].map(|own| with[0].power_of(own));
        let is_factor = without.is_empty() && powers[0] > 0 && powers[1] >= 0;
        let powers = if is_factor { powers } else { [1, 0] };

        let mut slope = Vec::new();
        for mut term in with {
            term.raise(variable, -powers[0]);
            term.raise(conjugate, -powers[1]);
            if holds(&term, |symbol| self.is_unknown(symbol)) {
                return None;
            }
            slope.push(term);
        }
        Some(Linear { slope: Sum::collect(slope), rest: Sum::sorted(without) })
    }

    /// The equations that are not linear, each once, and the terms of each relation that no unknown can cancel.
    fn left_over(&self, evaluator: Evaluator) -> Result<(Vec<Sum>, Vec<Reduced>)> {
        let (mut open, mut terms): (Vec<Sum>, _) = (Vec::new(), vec![Vec::new(); self.free.len()]);
        let mut contradiction = None;
        for Demand { coefficient, source } in &self.equations {
            let coefficient = simplified(coefficient.clone(), evaluator.budget)?;
            let Some(first) = coefficient.terms().first() else { continue };
            if coefficient.any(|term| holds(term, |symbol| self.is_unknown(symbol))) {
                let normal = coefficient.clone().scaled(&Coefficient::ONE.over(&first.coefficient));
                open.extend(Some(normal).filter(|normal| source.is_some() && !open.contains(normal)));
            } else if let Some((relation, diagram)) = source {
                terms[*relation].extend(coefficient.terms().iter().map(|constants| diagram.times_plain(constants)));
            } else {
                contradiction = Some(coefficient);
            }
        }
        // Only the conjugate of an equation may be left, as of a + a* = i.
        if let Some(contradiction) = contradiction.filter(|_| terms.iter().all(Vec::is_empty)) {
            terms[0] = contradiction.into_terms();
        }

        let mut obstacles = Vec::new();
        for (relation, terms) in terms.into_iter().enumerate().filter(|(_, terms)| !terms.is_empty()) {
            if self.is_doubtful {
                return Err(Error::limit(
                    "no solution was found, but one may hide in the identities of its roots and functions",
                ));
            }
            let left = match self.integrands.get(&relation) {
                Some(integrand) => integrand.clone(),
                None => Sum::collect(terms),
            };
            let simplified = evaluator.plain(left, Modulo::Nothing, false)?;
            obstacles.push(Reduced::new(
                Finished { simplified, derivatives: Derivatives::Partial },
                self.free[relation].clone(),
                &self.scope,
            ));
        }
        Ok((open, obstacles))
    }
}

fn denominators<'a>(values: impl Iterator<Item = &'a Sum>) -> Vec<Vec<Term>> {
    let powers = values.flat_map(Sum::terms).flat_map(|term| &term.scalars);
    let below: BTreeSet<Symbol> = powers.filter(|(_, power)| *power < 0).map(|&(symbol, _)| symbol).collect();
    let body = |symbol: Symbol| match symbol.composite() {
        Some(Composite::Power(body)) => {
            Some(body.clone()).filter(|body| body.iter().any(|term| term.symbols().next().is_some()))
        }
        Some(Composite::Exp(_)) => None,
        Some(Composite::Log(_)) | None => Some(vec![Term::power(symbol, 1)]),
    };
    below.into_iter().filter_map(body).collect()
}
