//! An expression in terms of a basis, and whether some drawn terms are one.

use super::{Basis, Member};
use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Derivatives, Expr, Product, Setting};
use crate::reduce::{Budget, Sum};
use crate::simplify::{Modulo, Span, Vector, product, through};
use crate::term::Orders;

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Expressed {
    /// The expression, if the basis can give it but for terms of other contents. Those come last.
    pub value: Option<Expr>,
    /// Of a drawn basis: the terms that depend on earlier ones, those that have parts of other contents, and what is
    /// missing.
    pub dependent: Vec<usize>,
    pub foreign: Vec<usize>,
    pub missing: Vec<Product>,
}

impl Basis {
    /// The weight of each member in an expression, and what is left, with ∇ for its derivatives.
    fn weights(&self, expr: &Expr, evaluator: &mut Evaluator) -> Result<(Vector, Sum)> {
        let (budget, free) = (evaluator.budget, &self.request.free);
        let modulo = if self.request.by_parts { Modulo::TotalDerivatives } else { Modulo::Nothing };
        let members: Vec<&Member> = self.members().collect();

        let (mut value, mut weights, mut left) = (evaluator.value(expr)?, Vector::new(), Sum::ZERO);
        if !self.scope.is_gauged() {
            let values = members
                .iter()
                .map(|member| Ok(evaluator.sum(&member.product.clone().into(), Orders::ALL)?.into_terms()))
                .collect::<Result<Vec<_>>>()?;
            return through(
                &values,
                evaluator.plain(value, Modulo::Nothing, false)?.sum.terms(),
                evaluator.kinematics(modulo),
                budget,
            );
        }
        // The terms with the fewest potentials fix the weights of such members. Those bring terms with more.
        let lowest: Vec<_> = members.iter().map(|member| member.terms.clone()).collect();
        loop {
            let covariant = evaluator.covariant_form(value.clone(), modulo, free)?.sum;
            let Some(fewest) = covariant.terms().iter().map(|term| evaluator.potentials_in(term)).min() else {
                return Ok((weights, left));
            };
            let part = evaluator.with_potentials(&covariant, |count| count == fewest);
            let (found, rest) = through(&lowest, part.terms(), evaluator.kinematics(modulo), budget)?;

            let mut taken = vec![evaluator.expanded(rest.terms(), free)?];
            for (number, weight) in found {
                taken.push(product(
                    &weight,
                    &evaluator.sum(&members[number].product.clone().into(), Orders::ALL)?,
                    budget,
                )?);
                let known = weights.remove(&number).unwrap_or_default();
                weights.insert(number, Sum::total([known, weight]));
            }
            (value, left) = (value.minus(Sum::total(taken)), Sum::total([left, rest]));
            budget.spend(budget.limits.work / 1000)?;
        }
    }

    /// In this basis, or in the `drawn` one, which is checked against this.
    pub fn express(
        &self,
        expr: &Expr,
        drawn: Option<&Expr>,
        calculator: &Calculator,
        budget: &Budget,
    ) -> Result<Expressed> {
        if self.request.fields.iter().any(|listed| self.scope.field(listed.name).is_none()) && self.scope.is_gauged() {
            return Err(Error::unplaced(
                "in a gauge theory, a term is not expressed in a basis of superfields",
                "use its ansatz in a relation, and solve that",
            ));
        }
        let own: Vec<Product> = self.members().map(|member| member.product.clone()).collect();
        let free = Expr { terms: own.clone() }.free_indices();
        if free.len() > self.request.free.len() {
            return Err(Error::unplaced(
                "terms with free flavour indices are no basis to express others in",
                "give the fields labels instead",
            ));
        }
        self.scope.validate([expr, &Expr { terms: own[..own.len().min(1)].to_vec() }].into_iter().chain(drawn))?;
        let mut evaluator = Evaluator { uses_equations: self.request.on_shell, ..calculator.evaluator(budget) };
        let (mut weights, rest) = self.weights(expr, &mut evaluator)?;

        let (mut expressed, mut span) = (Expressed::default(), Span::default());
        if let Some(drawn) = drawn {
            for (number, term) in drawn.terms.iter().enumerate() {
                let (vector, rest) = self.weights(&term.clone().into(), &mut evaluator)?;
                expressed.foreign.extend(Some(number).filter(|_| !rest.is_zero()));
                if !span.grows_by(number, vector, budget)? {
                    expressed.dependent.push(number);
                }
            }
            let (outside, combination) = span.split(weights, budget)?;
            for (number, member) in own.iter().enumerate() {
                let label = drawn.terms.len() + number;
                if span.grows_by(label, Vector::from([(number, Sum::one())]), budget)? {
                    expressed.missing.push(member.clone());
                }
            }
            if !outside.is_empty() || combination.keys().any(|number| expressed.foreign.contains(number)) {
                return Ok(expressed);
            }
            weights = combination;
        }

        let setting = Setting { derivatives: Derivatives::Covariant, ..Setting::new(&self.scope, &self.request.free) };
        let terms = drawn.map_or(&own, |drawn| &drawn.terms);
        let mut value = Expr {
            terms: weights.iter().map(|(&number, weight)| setting.weighted(weight.terms(), &terms[number])).collect(),
        };
        value.terms.append(&mut setting.sum(rest.terms()).terms);
        Ok(Expressed { value: Some(value), ..expressed })
    }
}
