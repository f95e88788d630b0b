//! Integrates out the auxiliary fields.
//!
//! For a complex F the Lagrangian is L₀ + F*(M F + b) + c F. On the solution F = −M⁻¹b its term in F* is zero, so F*
//! may be set to zero, and L need not be real. For a real D the equation is M D + b = 0 too.

use super::evaluator::Evaluator;
use super::inverse;
use super::matrix::without_deltas;
use super::source::Source;
use super::substitute::Rules;
use super::value::Value;
use crate::error::{Error, Result};
use crate::formula::{Meaning, Multiplet};
use crate::reduce::{Sum, multiply};
use crate::simplify::simplified;
use crate::superspace::Species;
use crate::term::Scratch;
use crate::term::{Coefficient, Factor, Head, Index, Orders, Slots, Term};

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
            let species = Species { symbol, ..species };
            if let Some(rest) = self.integrate_out_together(&lagrangian, &species, is_auxiliary)? {
                lagrangian = rest;
                continue;
            }
            let (rest, source) = self.integrate_out(lagrangian, species)?;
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
        let mut inverse = inverse::of_tensor(matrix.terms(), &rows, &columns, self.budget)?;
        if inverse.is_none() {
            // With M_{rc}, that is (M⁻¹)_{rc}, and (M⁻¹)_{cr} is wanted.
            let (ends, exchanged) = ([&rows[..], &columns].concat(), [&columns[..], &rows].concat());
            let by_cofactors = super::determinant::inverse(&matrix, &ends, self.budget)?;
            inverse = by_cofactors
                .map(|sum| sum.into_terms().into_iter().map(|term| term.renamed(&ends, &exchanged)).collect());
        }
        let inverse = inverse.ok_or_else(|| {
            refusal(
                "its quadratic term is no Kähler metric, not diagonal up to a term of rank one, and of no known size",
            )
        })?;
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

    /// Several complex fields without indices whose equations mix, all at once. One after the other they would leave
    /// denominators within denominators. `None` if `first` mixes with no other, or not linearly.
    fn integrate_out_together(
        &self,
        lagrangian: &Sum,
        first: &Species,
        is_auxiliary: impl Fn(&Species) -> bool,
    ) -> Result<Option<Sum>> {
        let is_single = |species: &Species| {
            species.spaces.is_empty() && species.conjugate() != *species && !species.symbol.is_barred()
        };
        let field = |species: &Species| Factor::new(Head::Scalar(species.symbol, Slots::NONE), &[]);
        if !is_single(first) {
            return Ok(None);
        }

        let (mut fields, mut equations) = (vec![first.clone()], Vec::new());
        while let Some(next) = fields.get(equations.len()) {
            let equation =
                simplified(self.derivative_by(lagrangian.terms(), &field(&next.conjugate()), true)?, self.budget)?;
            let met = Species::all_in(equation.terms())
                .into_iter()
                .filter(|own| is_auxiliary(own) && is_single(own) && !fields.contains(own));
            fields.extend(met.collect::<Vec<_>>());
            equations.push(equation);
        }
        if fields.len() == 1 {
            return Ok(None);
        }

        let holds_field = |term: &Term| {
            term.elementary_symbols().iter().any(|symbol| fields.iter().any(|own| own.symbol.name() == symbol.name()))
        };
        let (mut matrix, mut sources) = (Vec::new(), Vec::new());
        for equation in equations {
            let (mut row, mut rest) = (Vec::new(), equation.clone());
            for species in &fields {
                let entry = simplified(self.derivative_by(equation.terms(), &field(species), false)?, self.budget)?;
                rest = rest.minus(multiply(
                    &[entry.terms(), &[Term::of(Coefficient::ONE, [field(species)])]],
                    Orders::ALL,
                    self.budget,
                )?);
                row.push(entry);
            }
            let source = simplified(rest, self.budget)?;
            if row.iter().chain([&source]).any(|sum| sum.any(holds_field)) {
                return Ok(None);
            }
            matrix.push(row);
            sources.push(source);
        }

        match inverse::of_entries(&matrix, self.budget)? {
            Some(inverse) => self.with_solution(lagrangian, &fields, inverse, &sources).map(Some),
            None => Ok(None),
        }
    }

    /// With F = −M⁻¹b, and F* = 0.
    fn with_solution(
        &self,
        lagrangian: &Sum,
        fields: &[Species],
        inverse: inverse::Entries,
        sources: &[Sum],
    ) -> Result<Sum> {
        let mut rules = Rules::default();
        for (species, row) in fields.iter().zip(inverse) {
            let parts = row
                .iter()
                .zip(sources)
                .map(|(entry, source)| multiply(&[entry.terms(), source.terms()], Orders::ALL, self.budget));
            let solution = simplified(Sum::total(parts.collect::<Result<Vec<_>>>()?), self.budget)?
                .scaled(&Coefficient::integer(-1));
            rules.fields.insert(species.conjugate(), Value::of(Vec::new(), Vec::new()));
            rules.fields.insert(species.clone(), Value::of(Vec::new(), solution.into_terms()));
        }
        self.substitute(lagrangian.terms(), &rules)
    }
}
