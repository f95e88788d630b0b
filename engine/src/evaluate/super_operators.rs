//! The gauge-covariant derivatives of superspace, and the derivative by a chiral superfield.

use super::brackets::{conjugated, shifted};
use super::evaluator::Evaluator;
use super::value::by_space;
use crate::error::{Error, Result};
use crate::formula::{Choice, Component, Expr, Multiplet, MultipletKind};
use crate::reduce::{Sum, multiply, reduce, reduce_each};
use crate::simplify::Modulo;
use crate::superspace::{covariant_derivative, each_field, partial};
use crate::term::{Coefficient, Factor, Height, Index, Order, Orders, Scratch, Space, Term};

impl Evaluator<'_> {
    /// Whether this component of it can be an invariant: an F-term needs 𝒟̄X = 0, and its conjugate 𝒟X = 0.
    pub fn has_chirality_for(&mut self, component: Component, superfield: &Expr) -> Result<bool> {
        let space = match component {
            Component::F => Space::AntiChiral,
            Component::FBar => Space::Chiral,
            Component::D | Component::Lowest => return Ok(true),
        };
        let value = self.sum(superfield, Orders::ALL)?;
        let leg = Scratch::avoiding(value.terms().iter().flat_map(Term::indices)).index(space);
        self.vanishes(covariant_derivative(value.terms(), leg, self.budget)?, Modulo::Nothing)
    }
    /// ∇_α = 𝒟_α + R(Γ_α), ∇̄_α̇ = 𝒟̄_α̇, and {∇_α, ∇̄_α̇} = −2i σ^m_{αα̇} ∇̃_m, with the R of [`crate::gauge`].
    pub(super) fn super_nabla(&self, terms: &[Term], index: Index) -> Result<Sum> {
        let budget = self.budget;
        let mut sums = vec![if index.is_vector() {
            partial(terms, index, budget)?
        } else {
            covariant_derivative(terms, index, budget)?
        }];
        let mut scratch = Scratch::avoiding(terms.iter().flat_map(Term::indices).chain([index]));

        for gauging in self.scope.gaugings().iter().filter(|_| index.space() != Space::AntiChiral) {
            let adjoint = scratch.indices(&gauging.representation.spaces());
            // R(X) with the parameter X left out, and its index free.
            let parameter = |own: &Multiplet, summed: &[Index]| {
                let factors = summed.iter().zip(&adjoint).map(|(&a, &b)| Factor::delta(a, b)).collect();
                if own == &**gauging { Term { factors, ..Term::one() } } else { Term::number(Coefficient::ZERO) }
            };
            let rotated = reduce_each(terms.len(), budget, |n| {
                let exposed = each_field(&terms[n], 0)?.into_iter();
                let all = exposed.flat_map(|(term, position)| {
                    self.gauge().rotations(&term, position, term.next_serial(), &parameter)
                });
                Ok(all.filter(|term| !term.coefficient.is_zero()).collect::<Vec<_>>())
            })?;
            if !rotated.is_zero() {
                sums.push(multiply(
                    &[self.connection(gauging, index, &adjoint, scratch)?.terms(), rotated.terms()],
                    Orders::ALL,
                    budget,
                )?);
            }
        }
        Ok(Sum::total(sums))
    }

    /// Γ_α or Γ_m, with this adjoint index.
    fn connection(&self, gauging: &Multiplet, index: Index, adjoint: &[Index], mut scratch: Scratch) -> Result<Sum> {
        if gauging.kind == MultipletKind::Potential {
            return Err(Error::unplaced(
                format!("{} has no superfield", gauging.superfield),
                "declare it as a gauge superfield",
            ));
        }
        let alpha = if index.is_spinor() { index } else { scratch.index(Space::Chiral).at(Height::Lower) };
        let non_abelian = Some(gauging).filter(|own| own.group().is_some());
        let (own, inner) =
            self.spinor_connection(gauging.superfield, non_abelian, &gauging.representation.spaces(), alpha)?;

        // R(X) = i g X on a column, with the g of the user's ∇, and that has to be 2g times `inner` with Wess and Bagger's.
        let conventions = self.scope.conventions();
        let scale = (&(&Coefficient::integer(-2) * &Coefficient::I) * &conventions.coupling_scale())
            .over(&conventions.ratio(Choice::Nabla));
        let named = |term: Term| term.renamed(&own, adjoint);
        let of_spinor =
            reduce(&inner.into_terms().into_iter().map(named).collect::<Vec<_>>(), self.budget)?.scaled(&scale);
        if index.is_spinor() {
            return Ok(of_spinor);
        }

        // 𝒟̄_α̇ Γ_α = −2i σ^n_{αα̇} Γ_n, and σ̄_m^{α̇α} σ^n_{αα̇} = −2δ.
        let dotted = scratch.index(Space::AntiChiral).at(Height::Lower);
        let sigma = Term::of(
            &Coefficient::ratio(-1, 4) * &Coefficient::I,
            [Factor::sigma(index.levelled(), alpha.opposite(), dotted.opposite())],
        );
        multiply(
            &[&[sigma], covariant_derivative(of_spinor.terms(), dotted, self.budget)?.terms()],
            Orders::ALL,
            self.budget,
        )
    }

    /// The chiral E for which δL ≃ [δΦ E]_F = δF A_E − δψ ψ_E + δA F_E.
    pub(super) fn superfield_equation(
        &self,
        terms: &[Term],
        multiplet: &Multiplet,
        barred: bool,
        indices: &[Index],
    ) -> Result<Sum> {
        let (budget, conventions) = (self.budget, self.scope.conventions());
        if terms.iter().any(|term| term.order() != Order::default() || term.is_odd(0..term.factors.len())) {
            let hint = r"take its D-term or its F-term first, as in \frac{\delta}{\delta\Phi}[\Phi^\dagger\Phi]_D";
            return Err(Error::unplaced(
                "only a Lagrangian can be varied by a superfield, and this has a θ or anticommutes",
                hint,
            ));
        }
        self.scope.intact(multiplet)?;
        if barred {
            let equation = self.superfield_equation(
                conjugated(&reduce(terms, budget)?, budget)?.terms(),
                multiplet,
                false,
                indices,
            )?;
            return conjugated(&equation, budget);
        }

        let alpha = Scratch::avoiding(terms.iter().flat_map(Term::indices)).index(Space::Chiral).at(Height::Lower);
        let thetas = [
            Term { squares: [true, false], ..Term::one() },
            Term::of(-&Coefficient::ROOT_TWO, [Factor::theta(alpha.opposite())]),
            Term::one(),
        ];
        let mut sums = Vec::new();
        for (position, theta) in thetas.into_iter().enumerate() {
            let leg = Some(alpha).filter(|_| position == Multiplet::FERMION);
            let all = leg.into_iter().chain(by_space(indices).into_iter().map(Index::levelled));
            let Some(field) = self.field(multiplet.names[position], false, all.collect()) else {
                unreachable!("a component is a field")
            };
            let scale =
                &conventions.component_scale(multiplet.kind, position) * &conventions.component_weight(Component::F, 1);
            let derivative = self.derivative_by(terms, &field, true)?.scaled(&Coefficient::ONE.over(&scale));
            sums.push(multiply(&[&[theta], derivative.terms()], Orders::ALL, budget)?);
        }
        shifted(Sum::total(sums), &Coefficient::I, budget)
    }
}
