//! Results up to the free massless field equations.
//!
//! In a gauge theory those have ∇ for ∂. So what is dropped at the lowest order in the potentials has to be written
//! with the equations in it, and their covariant form is dropped as a whole.

use super::covariant::Finished;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Derivatives, Meaning, Multiplet, MultipletKind, Scope};
use crate::reduce::{Sum, reduce};
use crate::sample::{Equation, Equations, Kinematics};
use crate::simplify::{Modulo, Simplified, pool, product, split, through};
use crate::superspace::{one_step_by_parts, partial, without_curl};
use crate::term::{Factor, Head, Index, Name, Space, Spin, Symbol, Term};
use std::collections::BTreeSet;

impl Equations for Scope {
    fn of(&self, symbol: Symbol) -> Equation {
        if symbol.is_constant() || !symbol.is_elementary() {
            return Equation::None;
        }
        match self.meaning(symbol.name()) {
            Some(Meaning::Component(field, multiplet))
                if multiplet.kind == MultipletKind::Linear && field.spin == Spin::Vector =>
            {
                Equation::Conserved
            }
            Some(Meaning::Component(_, multiplet)) if !multiplet.kind.has_equations() => Equation::None,
            Some(Meaning::Component(_, multiplet)) if multiplet.position(symbol.name()) == Multiplet::AUXILIARY => {
                Equation::Zero
            }
            Some(_) | None => Equation::Massless,
        }
    }
}

impl Scope {
    /// The declared superfields whose components keep no field equation on shell.
    #[doc(hidden)]
    pub fn left_off_shell(&self) -> Vec<Name> {
        let without = self.multiplets().filter(|own| !own.kind.has_equations() && self.declares(own.superfield));
        without.map(|multiplet| multiplet.superfield).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// `None` unless a linear superfield is declared.
    pub(crate) fn constraints(&self) -> Option<&dyn Equations> {
        if self.multiplets().any(|multiplet| multiplet.kind == MultipletKind::Linear) { Some(self) } else { None }
    }
}

impl Evaluator<'_> {
    pub fn kinematics(&self, modulo: Modulo) -> Kinematics<'_> {
        Kinematics {
            by_parts: modulo == Modulo::TotalDerivatives,
            on_shell: if self.uses_equations { Some(self.scope) } else { None },
            constraints: self.scope.constraints(),
        }
    }

    pub fn finish_on_shell(&mut self, sum: Sum, modulo: Modulo, free: &[Index]) -> Result<Finished> {
        let derivatives = if self.scope.is_gauged() { Derivatives::Covariant } else { Derivatives::Partial };
        Ok(Finished { simplified: self.covariant_form(sum, modulo, free)?, derivatives })
    }

    /// A current of a sum that is a total derivative only because some vectors are conserved. The one that was `found`
    /// without that, and the terms in which a derivative is simply left out, propose its diagrams.
    pub fn current_of_conserved(&self, divergence: Sum, found: Sum, port: Index) -> Result<Sum> {
        let mut proposals = found.into_terms();
        for term in divergence.terms() {
            for (position, field) in term.fields().iter().enumerate() {
                for slot in field.indices.len() - field.derivatives().len()..field.indices.len() {
                    let mut shorter = term.clone();
                    let derivative = shorter.factors[position].indices.remove(slot);
                    shorter.factors.push(Factor::eta(port.levelled(), derivative));
                    shorter.gather_scalars();
                    proposals.append(&mut reduce(&[shorter], self.budget)?.into_terms());
                }
            }
        }
        let diagrams: Vec<Term> =
            pool(&[], proposals.iter().map(|term| split(term).1)).iter().map(Term::diagram).collect();
        let divergences = diagrams
            .iter()
            .map(|own| Ok(partial(std::slice::from_ref(own), port, self.budget)?.into_terms()))
            .collect::<Result<Vec<_>>>()?;
        let (weights, rest) = through(&divergences, divergence.terms(), self.kinematics(Modulo::Nothing), self.budget)?;
        if !rest.is_zero() {
            let hint = r"check the relation with \simeq 0 instead";
            return Err(Error::beyond(
                "this is a total derivative, but its current may need the potential of a linear superfield",
                hint,
            ));
        }
        let terms = weights
            .iter()
            .flat_map(|(&number, weight)| weight.terms().iter().map(move |constants| (number, constants)));
        Ok(Sum::collect(terms.map(|(number, constants)| diagrams[number].times_plain(constants)).collect()))
    }

    /// With ∂ in the equations.
    pub fn with_equations(&self, simplified: Simplified, modulo: Modulo) -> Result<Simplified> {
        let (_, sum) = through(&[], simplified.sum.terms(), self.kinematics(modulo), self.budget)?;
        Ok(Simplified { sum, ..simplified })
    }

    /// Terms with a field equation in them that add up to `dropped`, but for a total derivative: with ∂, and with ∇.
    pub fn field_equations_in(&mut self, dropped: &Sum, modulo: Modulo, free: &[Index]) -> Result<(Sum, Sum)> {
        let budget = self.budget;
        let off_shell = Kinematics { by_parts: modulo == Modulo::TotalDerivatives, on_shell: None, constraints: None };
        let mut near = pool(&[], dropped.terms().iter().map(|term| split(term).1));

        loop {
            let written: Vec<Term> =
                near.iter().flat_map(|term| with_an_equation(&term.diagram(), self.scope)).collect();
            let values = written
                .iter()
                .map(|term| Ok(reduce(std::slice::from_ref(term), budget)?.into_terms()))
                .collect::<Result<Vec<_>>>()?;
            let (weights, rest) = through(&values, dropped.terms(), off_shell, budget)?;
            if rest.is_zero() {
                let (mut lowest, mut covariant) = (Vec::new(), Vec::new());
                for (number, weight) in weights {
                    lowest.push(product(&weight, &Sum::sorted(values[number].clone()), budget)?);
                    covariant.push(product(&weight, &self.expanded(&written[number..=number], free)?, budget)?);
                }
                return Ok((Sum::total(lowest), Sum::total(covariant)));
            }

            let mut reached: Vec<Term> = values.iter().flatten().map(|term| split(term).1).collect();
            for term in near.iter().filter(|_| off_shell.by_parts) {
                for moved in one_step_by_parts(&term.diagram())? {
                    reached.append(&mut reduce(&[moved], budget)?.into_terms());
                }
            }
            let wider = pool(&near, reached);
            if wider.len() == near.len() || wider.len() > budget.limits.diagrams {
                return Err(Error::limit("the field strengths that the field equations leave here cannot be found"));
            }
            near = wider;
        }
    }
}

/// The ways to put a field equation into a term, with its derivatives the innermost.
///
/// They are the terms of M†M on one field, where M is the operator of its equation. That is diagonalisable and vanishes
/// exactly on the solutions. So all that vanishes on shell is reached by using it again and again.
fn with_an_equation(term: &Term, scope: &Scope) -> Vec<Term> {
    if term.symbols().any(|symbol| scope.of(symbol) == Equation::Zero) {
        return vec![term.clone()];
    }
    let mut found = Vec::new();
    for position in (0..term.factors.len())
        .filter(|&at| term.factors[at].head.symbol().is_some_and(|symbol| scope.of(symbol) == Equation::Massless))
    {
        for term in without_curl(term.clone(), position) {
            let field = &term.factors[position];
            let first = field.indices.len() - field.derivatives().len();
            for one in first..field.indices.len() {
                if matches!(field.head, Head::Spinor(..)) {
                    found.push(weyl(term.clone(), position, one));
                    continue;
                }
                for other in one + 1..field.indices.len() {
                    found.append(&mut second_order(term.clone(), position, [one, other]));
                }
            }
        }
    }
    found
}

/// ∂_m ψ → σ_m σ̄^n ∂_n ψ
fn weyl(mut term: Term, position: usize, slot: usize) -> Term {
    let (serial, leg) = (term.next_serial(), term.factors[position].indices[0]);
    let (port, inner) = (Index::summed(Space::Vector, serial), leg.summed_as(serial + 1));
    let between = Index::summed(leg.space().conjugate(), serial + 2);

    let indices = &mut term.factors[position].indices;
    let taken = indices.remove(slot);
    indices[0] = inner;
    indices.push(port);
    term.factors
        .extend([Factor::sigma(taken, leg, between), Factor::sigma(port, inner.opposite(), between.opposite())]);
    term
}

/// ∂_m∂_n A → η_mn □A. For ∂_m∂_n v_l, η joins any two of the three indices, and the third goes to ∂^k v_{k·}.
fn second_order(mut term: Term, position: usize, [one, other]: [usize; 2]) -> Vec<Term> {
    let port = term.fresh(Space::Vector);
    let field = &mut term.factors[position];
    let (n, m) = (field.indices.remove(other), field.indices.remove(one));
    field.indices.push(port);

    let Head::Vector(symbol, slots) = field.head else {
        field.indices.push(port);
        term.factors.push(Factor::eta(m, n));
        return vec![term];
    };
    let l = field.indices[0];
    field.head = Head::Curl(symbol, slots);
    field.indices.insert(0, port);

    let joined = |[kept, a, b]: [Index; 3]| {
        let mut term = term.clone();
        term.factors[position].indices[1] = kept;
        term.factors.push(Factor::eta(a, b));
        term
    };
    [[l, m, n], [m, n, l], [n, l, m]].map(joined).into()
}
