//! Integrates out the auxiliary fields, one after the other.
//!
//! For a complex F the Lagrangian is L₀ + F*(M F + b) + c F. On the solution F = −M⁻¹b its term in F* is zero, so F*
//! may be set to zero, and L need not be real. For a real D the equation is M D + b = 0 too.

use super::evaluator::Evaluator;
use super::matrix::without_deltas;
use super::series;
use super::source::Source;
use super::substitute::Rules;
use super::superfields::function_term;
use super::value::Value;
use crate::error::{Error, Result};
use crate::formula::{Meaning, Multiplet};
use crate::reduce::{Sum, multiply};
use crate::simplify::simplified;
use crate::superspace::Species;
use crate::term::Scratch;
use crate::term::{Coefficient, Derivative, Factor, Index, Orders, Term};

impl Evaluator<'_> {
    pub fn on_shell(&mut self, mut lagrangian: Sum) -> Result<Sum> {
        let scope = self.scope;
        let is_auxiliary = |species: &Species| {
            let name = species.symbol.name();
            matches!(scope.meaning(name), Some(Meaning::Component(_, multiplet))
                if multiplet.kind.has_auxiliary() && multiplet.position(name) == Multiplet::AUXILIARY)
        };
        while let Some(species) = Species::all_in(lagrangian.terms()).into_iter().find(is_auxiliary) {
            let symbol = species.symbol.conjugate_if(species.symbol.is_barred());
            let (rest, source) = self.integrate_out(lagrangian, Species { symbol, ..species })?;
            lagrangian = rest;
            self.sources.extend(source);
        }
        Ok(lagrangian)
    }

    fn integrate_out(&self, lagrangian: Sum, species: Species) -> Result<(Sum, Option<Source>)> {
        let name = species.symbol.name();
        let refusal = |reason: &str| {
            let hint = r"solve its equation yourself, and substitute with L|_{F \to …}";
            Error::unplaced(format!("{name} cannot be integrated out: {reason}"), hint)
        };
        let mut scratch = Scratch::default();
        let (rows, columns) = (scratch.indices(&species.spaces), scratch.indices(&species.spaces));
        let field = |barred: bool, indices: &[Index]| match self.field(name, barred, indices.into()) {
            Some(field) => field,
            None => unreachable!("an auxiliary field is a scalar"),
        };
        let holds_field = |term: &Term| term.elementary_symbols().iter().any(|symbol| symbol.name() == name);

        // The equation of motion is M_{rc} F_c + b_r = 0.
        let equation = simplified(self.derivative_by(lagrangian.terms(), &field(true, &rows), true)?, self.budget)?;
        let matrix = simplified(self.derivative_by(equation.terms(), &field(false, &columns), false)?, self.budget)?;
        let (with_field, source): (Vec<Term>, Vec<Term>) = equation.into_terms().into_iter().partition(holds_field);
        let own = Term::of(Coefficient::ONE, [field(false, &columns)]);
        let linear = multiply(&[matrix.terms(), &[own]], Orders::ALL, self.budget)?;

        if matrix.is_zero() {
            return Err(refusal("it has no quadratic term"));
        }
        if matrix.terms().iter().any(holds_field)
            || !simplified(Sum::sorted(with_field).minus(linear), self.budget)?.is_zero()
        {
            return Err(refusal("its equation is not linear in it alone, without derivatives"));
        }
        let inverse = self.inverse(matrix.terms(), &rows, &columns)?;
        let inverse = inverse.ok_or_else(|| refusal("its quadratic term is neither diagonal nor a Kähler metric"))?;
        let solution = multiply(&[&inverse, &source], Orders::ALL, self.budget)?.scaled(&Coefficient::integer(-1));

        let is_real = species.conjugate() == species;
        let reciprocal: Option<Vec<Term>> = inverse.iter().map(|term| without_deltas(term, &rows, &columns)).collect();
        let source = reciprocal.map(|reciprocal| Source { terms: source, indices: rows, reciprocal, is_real });

        let mut rules = Rules::default();
        rules.fields.insert(species.conjugate(), Value::of(columns.clone(), Vec::new()));
        // A real field is its own conjugate, and this takes the place of the zero.
        rules.fields.insert(species, Value::of(columns, solution.into_terms()));
        Ok((self.substitute(lagrangian.terms(), &rules)?, source))
    }

    /// (M⁻¹)_{cr}, if M is a scalar times the unit matrix or times K_{c r̄}.
    fn inverse(&self, matrix: &[Term], rows: &[Index], columns: &[Index]) -> Result<Option<Vec<Term>>> {
        let diagonal = matrix.iter().map(|term| without_deltas(term, rows, columns)).collect::<Option<Vec<_>>>();
        let (scalar, tensor) = if let Some(scalar) = diagonal {
            let deltas = rows.iter().zip(columns).map(|(&row, &column)| Factor::delta(row, column));
            (scalar, Term::of(Coefficient::ONE, deltas))
        } else if let [term] = matrix
            && let [metric] = &term.factors[..]
            && let Some(derivative) = metric.head.symbol().and_then(|symbol| symbol.function())
            && derivative.function.real
            && derivative.orders == [1, 1]
            && metric.indices.len() == 2
            && !derivative.inverted
        {
            let inverse = function_term(Derivative { inverted: true, ..derivative.clone() }, &metric.indices)?;
            (vec![term.replacing(&[0], &Coefficient::ONE, [])], inverse)
        } else {
            return Ok(None);
        };

        let reciprocal = series::power(&scalar, -1, Orders::ALL, self.budget)?;
        Ok(Some(reciprocal.terms().iter().map(|term| term.times_plain(&tensor)).collect()))
    }
}
