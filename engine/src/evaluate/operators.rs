//! Applies an operator to a sum.

use super::evaluator::Evaluator;
use super::substitute::Rules;
use super::value::{Template, Value, by_space, scratch_indices};
use crate::error::{Error, Result};
use crate::formula::{Atom, Item, Meaning, Multiplet, MultipletKind, Wrap};
use crate::reduce::Sum;
use crate::rules::Identity;
use crate::superspace::{Parity, Replacement, Species, vary};
use crate::superspace::{covariant_derivative, dalembertian, euler, partial, supercharge, theta_derivative};
use crate::term::Scratch;
use crate::term::{Coefficient, Factor, Head, Index, Name, Slots, Space, Symbol, Symmetry, Term};
use std::collections::BTreeMap;

impl Evaluator<'_> {
    pub fn operate(&mut self, operator: &Item, terms: Vec<Term>) -> Result<Sum> {
        let budget = self.budget;
        let (identity, sum) = match (operator.as_atom(), &operator.indices[..]) {
            (Some(Atom::Partial), &[index]) => (Identity::Leibniz, partial(&terms, index, budget)?),
            (Some(Atom::Box), []) => (Identity::Leibniz, dalembertian(&terms, budget)?),
            (Some(Atom::Nabla), &[index]) => (Identity::GaugeDerivative, self.gauge().nabla(&terms, index)?),
            (Some(Atom::Covariant), &[index]) => {
                (Identity::CovariantDerivative, covariant_derivative(&terms, index, budget)?)
            }
            (Some(Atom::SuperNabla), &[index]) => (Identity::GaugeDerivative, self.super_nabla(&terms, index)?),
            (Some(Atom::Supercharge), &[index]) => (Identity::Supercharge, supercharge(&terms, index, budget)?),
            (Some(Atom::Variation(parameter)), []) => (Identity::Variation, self.variation(&terms, parameter)?),
            (Some(Atom::By { name, .. }), &[index]) if name == Name::of('θ') => {
                (Identity::FieldDerivative, theta_derivative(&terms, index, budget)?)
            }
            (Some(Atom::By { name, barred, variational: true }), indices)
                if let Some(Meaning::Superfield(multiplet)) = self.scope.meaning(name) =>
            {
                (Identity::FieldDerivative, self.superfield_equation(&terms, &multiplet, barred, indices)?)
            }
            (Some(Atom::By { name, barred, variational }), indices) => {
                let field = self.variable(self.scope.resolve(name, indices), barred, indices);
                let by_constant = || self.derivative_by_constant(&terms, &field);
                (
                    Identity::FieldDerivative,
                    if field.varies() { self.derivative_by(&terms, &field, variational)? } else { by_constant()? },
                )
            }
            (atom, _) => unreachable!("{atom:?} with these indices is no operator, or is a fault"),
        };

        if let Some(journal) = &mut self.journal {
            let unplaced = Item { place: Default::default(), ..operator.clone() };
            let applied = |body| vec![unplaced, Item::bracket(Wrap::Plain, body)];
            journal.operation(identity, &terms, applied, &sum, &operator.indices);
        }
        Ok(sum)
    }

    /// The field that a derivative is taken by. Adding a constant to Φ adds it to A alone, so ∂/∂Φ is ∂/∂A.
    fn variable(&self, name: Name, barred: bool, indices: &[Index]) -> Factor {
        let name = match self.scope.meaning(name) {
            Some(Meaning::Superfield(multiplet)) => multiplet.names[Multiplet::LOWEST],
            Some(_) | None => name,
        };
        match self.field(name, barred, by_space(indices).into_iter().map(Index::levelled).collect()) {
            Some(field) => field,
            None => unreachable!("a derivative by anything but a field is a fault"),
        }
    }

    /// By `field`, whose indices are those that the derivative has.
    pub fn derivative_by(&self, terms: &[Term], field: &Factor, variational: bool) -> Result<Sum> {
        let Some(mut species) = Species::of(field) else { unreachable!("a derivative is taken by a field") };
        let mut scratch = Scratch::avoiding(field.indices.iter().copied());
        let own: Vec<Index> = field.indices.iter().map(|index| scratch.index(index.space())).collect();

        // ∂ψ^β/∂ψ^α = δ^β_α, and likewise for every other index.
        let unit = own.iter().zip(&field.indices).map(|(&own, &index)| match index.space() {
            Space::Chiral | Space::AntiChiral => Factor::wire(own, index),
            Space::Vector => Factor::eta(own, index),
            Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) | Space::Carried => Factor::delta(own, index),
        });
        let unit = Replacement { terms: vec![Term::of(Coefficient::ONE, unit)], indices: own };
        let parity = if field.anticommutes() { Parity::Odd } else { Parity::Even };

        if !variational {
            return vary(terms, &BTreeMap::from([(species, unit)]), parity, self.budget);
        }
        let varied = euler(terms, &[species.symbol], self.budget)?;
        species.symbol = species.symbol.probe();
        vary(varied.terms(), &BTreeMap::from([(species, unit)]), parity, self.budget)
    }

    /// The constant is made a field while it is differentiated by. Every ∂_m has acted by then.
    pub(super) fn derivative_by_constant(&self, terms: &[Term], constant: &Factor) -> Result<Sum> {
        let Some((symbol, slots)) = constant.head.field() else { unreachable!("a derivative is taken by a symbol") };
        let field = Factor { head: constant.head.with_field(symbol.varying(), slots), ..constant.clone() };
        let exchanged = |terms: &[Term], old: &Factor, new: &Factor| {
            let mut rules = Rules::default();
            rules.insert(old, Sum::sorted(vec![Term::of(Coefficient::ONE, [new.clone()])]))?;
            self.substitute(terms, &rules)
        };

        let derivative = self.derivative_by(exchanged(terms, constant, &field)?.terms(), &field, false)?;
        exchanged(derivative.terms(), &field, constant)
    }

    /// Wess and Bagger's δ_ξ.
    pub fn variation(&self, terms: &[Term], parameter: Name) -> Result<Sum> {
        let mut rules = BTreeMap::new();
        for species in Species::all_in(terms) {
            let rule = self.rule(&species, parameter)?;
            let rule = if species.symbol.is_barred() { rule.conjugate() } else { rule };
            rules.insert(species, Replacement { indices: rule.indices, terms: rule.terms });
        }
        vary(terms, &rules, Parity::Even, self.budget)
    }

    /// The variation of a field without its bar.
    fn rule(&self, species: &Species, parameter: Name) -> Result<Value> {
        let name = species.symbol.name();
        let Some(Meaning::Component(_, multiplet)) =
            self.scope.meaning(name).filter(|_| self.scope.has_superfield(name))
        else {
            let cause = format!("{name} belongs to no superfield, so its variation is not known");
            return Err(Error::unplaced(
                cause,
                r"make it a component first, as in S : chiral superfield (\phi, \chi, G)",
            ));
        };
        let (kind, position) = (multiplet.kind, multiplet.position(name));
        let mut rule =
            self.template(Template::Variation(kind, position), &multiplet, &species.spaces, Some(parameter))?;

        let internal = scratch_indices(&species.spaces);
        let acting: Vec<&Multiplet> = self.scope.acting_on(name, &species.spaces).collect();
        if acting.iter().any(|gauging| gauging.kind != MultipletKind::Real) {
            if !matches!(kind, MultipletKind::Chiral | MultipletKind::Vector)
                || acting.iter().any(|own| own.kind == MultipletKind::Real)
            {
                let cause = format!("{} couples to a gauge superfield in Wess-Zumino gauge", multiplet.superfield);
                return Err(Error::unplaced(
                    cause,
                    "only chiral and vector superfields are varied there, and all gauge superfields have to be in it",
                ));
            }
            if let Some(gauging) = acting.iter().find(|own| own.kind == MultipletKind::Potential) {
                let cause = format!("{name} couples to {}, which has no superpartner", gauging.superfield);
                return Err(Error::unplaced(cause, "declare that as a gauge superfield"));
            }
            // The gauge transformation that restores Wess-Zumino gauge turns ∂ into ∇, and adds to δF.
            rule.terms = rule.terms.into_iter().flat_map(|term| self.gauge().covariantized(term)).collect();
            if (kind, position) == (MultipletKind::Chiral, Multiplet::AUXILIARY) {
                rule.terms.append(&mut self.gaugino_terms(&multiplet, &internal, parameter));
            }
        }

        let own_scale = Coefficient::ONE.over(&self.scope.conventions().component_scale(kind, position));
        Ok(Value::of(rule.indices, rule.terms.into_iter().map(|term| term.scaled(&own_scale)).collect()))
    }

    /// 2 R(ξ̄λ̄) A, which for a column is 2i g ξ̄λ̄ᵃ TᵃA.
    fn gaugino_terms(&self, multiplet: &Multiplet, internal: &[Index], parameter: Name) -> Vec<Term> {
        let (Some(scalar), Some(constant)) =
            (self.field(multiplet.names[Multiplet::LOWEST], false, internal.into()), self.scope.field(parameter))
        else {
            unreachable!("an intact multiplet has its scalar, and a parameter is a constant spinor")
        };

        // R has the coupling that goes with the user's v, so the user's λ̄ enters relative to that.
        let scale = |position| self.scope.conventions().component_scale(MultipletKind::Vector, position);
        let weight =
            (&Coefficient::integer(2) * &scale(Multiplet::FERMION).conjugate()).over(&scale(Multiplet::LOWEST));
        let wedge = Index::summed(Space::AntiChiral, 0).leading();
        let bilinear = |gauging: &Multiplet, adjoint: &[Index]| {
            let gaugino =
                Symbol::new(gauging.names[Multiplet::FERMION], gauging.kind.components()[Multiplet::FERMION].1);
            let xi = Head::Spinor(Symbol::new(parameter, constant).conjugate_if(true), Slots::NONE);
            let lambda = Head::Spinor(gaugino.conjugate_if(true), Slots::new(adjoint, Symmetry::None));
            let factors =
                vec![Factor::new(xi, &[wedge]), Factor::new(lambda, &[&[wedge.opposite()], adjoint].concat())];
            Term { factors, ..Term::number(weight.clone()) }
        };
        self.gauge().rotations(&Term { factors: vec![scalar], ..Term::one() }, 0, 1, &bilinear)
    }
}
