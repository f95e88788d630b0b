//! The values of names that stand for sums: superfields, field strengths, definitions and functions.

use super::evaluator::Evaluator;
use super::library::lookup;
use super::value::{Instance, Template, Value, internal_spaces, scratch_indices};
use crate::error::{Error, Place, Result};
use crate::formula::{Choice, DeclaredFunction, Function, FunctionForm, Meaning, Multiplet, MultipletKind, carrier};
use crate::reduce::{Sum, multiply, reduce};
use crate::superspace::{conjugate, covariant_derivative};
use crate::term::{Argument, Coefficient, Derivative, Factor, FunctionOf, Head, Height, Index, Indices, Name};
use crate::term::{Orders, Slots, Space, Symbol, Term};
use std::borrow::Cow;

impl Evaluator<'_> {
    pub fn composite(&self, name: Name, barred: bool, indices: &[Index]) -> Result<Vec<Term>> {
        let name = self.scope.resolve(name, indices);
        let value = self.value_of(name, &internal_spaces(indices))?;
        self.budget.charge(&value.terms)?;

        let value = if barred { Cow::Owned(value.conjugate()) } else { value };
        Ok(value.with_indices(indices, self.journal.is_some()))
    }

    fn value_of(&self, name: Name, spaces: &[Space]) -> Result<Cow<'_, Value>> {
        if let Some(multiplet) = self.scope.carrying(name) {
            return self.carried(name, &multiplet, spaces).map(Cow::Owned);
        }
        let unknown = || Error { place: None, ..self.scope.unknown(name, Place::default()) };
        Ok(Cow::Owned(match self.scope.meaning(name).ok_or_else(unknown)? {
            Meaning::Definition { .. } => return Ok(Cow::Borrowed(self.values.get(&name).ok_or_else(unknown)?)),
            Meaning::Superfield(multiplet) => {
                self.template(Template::Superfield(multiplet.kind), &multiplet, spaces, None)?
            }
            Meaning::SuperStrength(vector) => {
                let scale = self.scope.conventions().ratio(Choice::Strength);
                self.super_strength(vector, spaces)?.map(|term| term.clone().scaled(&scale))
            }
            Meaning::Component(_, multiplet) => {
                let indices = scratch_indices(&[Space::Vector, Space::Vector, multiplet.representation.slots[0].space]);
                let terms = self.gauge().non_abelian_strength(&multiplet, &indices);
                Value::of(indices, terms)
            }
            Meaning::Field(..) | Meaning::Function(_) => unreachable!("{name} is evaluated as a factor or a function"),
        }))
    }

    /// A superfield with a Lorentz index, or one of its components. That index comes last.
    fn carried(&self, name: Name, multiplet: &Multiplet, spaces: &[Space]) -> Result<Value> {
        let spaces = [spaces, &[Space::Carried]].concat();
        let mut inner = match self.scope.field(name) {
            None => self.template(Template::Superfield(multiplet.kind), multiplet, &spaces, None)?,
            Some(field) => {
                let factor = self.scope.generic_factor(Symbol::new(name, field), &spaces);
                Value::of(factor.indices.to_vec(), vec![Term::of(Coefficient::ONE, [factor])])
            }
        };
        let (Some(carried), Some(declared)) = (inner.indices.pop(), multiplet.lorentz) else {
            unreachable!("it carries an index")
        };
        let lorentz = Index::scratch(declared.space(), spaces.len() + 1);
        let constant = carrier(lorentz, carried);
        Ok(Value::of(
            [inner.indices, vec![lorentz]].concat(),
            inner.terms.iter().filter_map(|term| constant.times(term)).collect(),
        ))
    }

    pub fn template(
        &self,
        template: Template,
        multiplet: &Multiplet,
        spaces: &[Space],
        parameter: Option<Name>,
    ) -> Result<Value> {
        self.scope.intact(multiplet)?;
        let instance = Instance { multiplet, spaces, parameter, conventions: self.scope.conventions() };
        Ok(lookup(template).instance(&instance))
    }

    /// W_α = −¼ 𝒟̄² 𝒟_α V, for whatever V means.
    ///
    /// In Wess-Zumino gauge e^{−2gV} 𝒟 e^{2gV} = 2g (𝒟V + g [𝒟V, V]). So a non-abelian W^a has
    /// 𝒟V^a + i g f^{abc} 𝒟V^b V^c in place of 𝒟V.
    fn super_strength(&self, vector: Name, spaces: &[Space]) -> Result<Value> {
        let gauging = match self.scope.meaning(vector) {
            Some(Meaning::Superfield(multiplet)) if multiplet.coupling.is_some() && multiplet.group().is_some() => {
                Some(multiplet)
            }
            Some(Meaning::Superfield(multiplet)) if multiplet.kind == MultipletKind::Vector => {
                return self.template(Template::SuperStrength, &multiplet, spaces, None);
            }
            Some(Meaning::Superfield(_)) => None,
            Some(Meaning::Definition { indices, anticommutes: false, .. }) if indices.is_empty() => None,
            Some(_) | None => {
                let cause = format!("this is the field strength of {vector}, which is no scalar superfield here");
                return Err(Error::unplaced(
                    cause,
                    format!("declare {vector} as a superfield, or define it without indices"),
                ));
            }
        };

        let alpha = Index::scratch(Space::Chiral, 0).at(Height::Lower);
        let (indices, inner) = self.spinor_connection(vector, gauging.as_deref(), spaces, alpha)?;

        // 𝒟̄² = 𝒟̄_α̇ 𝒟̄^α̇
        let dotted = Index::scratch(Space::AntiChiral, 0).leading();
        let once = covariant_derivative(inner.terms(), dotted.opposite(), self.budget)?;
        let twice = covariant_derivative(once.terms(), dotted, self.budget)?.scaled(&Coefficient::ratio(-1, 4));
        Ok(Value::of([&[alpha], &indices[..]].concat(), twice.into_terms()))
    }

    /// e^{−2gV} 𝒟_α e^{2gV} / 2g, with the internal indices that it has. `gauging` is V's multiplet if it is not abelian.
    pub(super) fn spinor_connection(
        &self,
        vector: Name,
        gauging: Option<&Multiplet>,
        spaces: &[Space],
        alpha: Index,
    ) -> Result<(Vec<Index>, Sum)> {
        if gauging.is_some_and(|own| own.kind == MultipletKind::Real) {
            let cause = format!("outside Wess-Zumino gauge, the series in the non-abelian {vector} does not end");
            return Err(Error::unplaced(
                cause,
                "use it only in a gauge-covariant expression, and declare it as a gauge superfield",
            ));
        }
        let potential = self.value_of(vector, spaces)?;
        let mut inner = covariant_derivative(&potential.terms, alpha, self.budget)?;
        if let Some(gauging) = gauging {
            let a = potential.indices[0];
            let [b, c] = [1, 2].map(|serial| Index::scratch(a.space(), serial));
            let weight = &Coefficient::I * &self.scope.conventions().coupling_scale();
            let vertex = self
                .gauge()
                .coupling(gauging)
                .times_plain(&Term::of(weight, [Factor::new(Head::Structure, &[a, b, c])]));

            let derivative = Value::of(vec![a], inner.terms().to_vec()).with_indices(&[b], false);
            let operands = [&[vertex][..], &derivative, &potential.with_indices(&[c], false)];
            inner = Sum::total([multiply(&operands, Orders::ALL, self.budget)?, inner]);
        }

        Ok((potential.indices.clone(), inner))
    }

    pub fn function(&mut self, function: Function, indices: &[Index], wanted: Orders) -> Result<Vec<Term>> {
        let Some(Meaning::Function(declared)) = self.scope.meaning(function.name) else {
            unreachable!("a function that is not declared is a fault")
        };
        let own = scratch_indices(&declared.spaces(&function.orders));
        let derivative = Derivative {
            function: function_of(function.name, &declared),
            barred: false,
            orders: function.orders[..declared.arguments.len()].to_vec(),
            inverted: function.form == FunctionForm::InverseMetric,
            point: None,
        };

        let terms = match function.form {
            FunctionForm::Lowest | FunctionForm::InverseMetric => vec![function_term(derivative, &own)?],
            FunctionForm::Connection | FunctionForm::Curvature => {
                let Some(kahler) = self.scope.kahler(own[0].space()) else {
                    unreachable!("Γ or R without a potential is a fault")
                };
                // Its steps would show indices that have no name.
                let journal = self.journal.take();
                let value = self.sum(&kahler.written_out(function.form, &own, own.len()), Orders::ALL);
                self.journal = journal;
                value?.into_terms()
            }
            FunctionForm::Superfield => {
                let wanted = if function.barred { wanted.conjugate() } else { wanted };
                self.taylor(&declared, derivative, &own, wanted)?.into_terms()
            }
        };
        let finished = |term: Term| if function.barred { conjugate(&term) } else { term }.renamed(&own, indices);
        Ok(terms.into_iter().map(finished).collect())
    }

    /// f(A + n) = Σ f^{(k)}(A) nᵏ / k!, argument by argument. The part n of a chiral superfield beyond its lowest
    /// component has a θ in every term, so n³ = 0.
    fn taylor(
        &self,
        declared: &DeclaredFunction,
        derivative: Derivative,
        own: &[Index],
        wanted: Orders,
    ) -> Result<Sum> {
        let mut open = vec![(derivative, Indices::from_slice(own), Sum::one())];
        let mut serial = own.len();
        for (number, argument) in declared.arguments.iter().enumerate() {
            let mut latest = open.clone();
            for order in 1..=2 {
                let index = argument.space.map(|space| Index::scratch(space, serial));
                serial += 1;
                let mut rest = self.composite(argument.name, argument.barred, index.as_slice())?;
                rest.retain(|term| term.order() != Default::default());

                for (derivative, indices, product) in &mut latest {
                    indices.insert_from_slice(derivative.slots_of(number).end, index.as_slice());
                    derivative.orders[number] =
                        derivative.orders[number].checked_add(1).ok_or_else(too_many_indices)?;
                    let higher = multiply(&[product.terms(), &rest], wanted.less(Orders::ALL), self.budget)?;
                    *product = higher.scaled(&Coefficient::ratio(1, order));
                }
                latest.retain(|(_, _, product)| !product.is_zero());
                open.extend(latest.iter().cloned());
            }
        }

        let mut sums = Vec::new();
        for (derivative, indices, product) in open {
            let factor = reduce(&[function_term(derivative, &indices)?], self.budget)?;
            sums.push(multiply(&[factor.terms(), product.terms()], wanted, self.budget)?);
        }
        Ok(Sum::total(sums))
    }
}

pub(crate) fn function_of(name: Name, declared: &DeclaredFunction) -> FunctionOf {
    let arguments = declared.arguments.iter().map(|argument| Argument {
        field: Symbol::new(argument.lowest, argument.field).conjugate_if(argument.barred),
        space: argument.space,
    });
    let slots = Slots::new(&declared.representation.spaces(), declared.representation.symmetry);
    FunctionOf { name, real: declared.real, slots, arguments: arguments.collect() }
}

pub(crate) fn function_term(derivative: Derivative, indices: &[Index]) -> Result<Term> {
    let slots = derivative.slots().ok_or_else(too_many_indices)?;
    Ok(Term::of(Coefficient::ONE, [Factor::new(Head::Scalar(Symbol::of_function(derivative), slots), indices)]))
}

fn too_many_indices() -> Error {
    let cause = format!("a derivative of a function has more than {} indices, or an order above 255", Slots::MOST);
    Error::beyond(cause, "write the function out")
}
