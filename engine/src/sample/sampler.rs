//! Diagrams of one content, ready to be evaluated together.

use super::diagram::Diagram;
use super::modular::Residue;
use super::plan::Plan;
use super::point::{Layout, Point};
use super::scattering::{Kinematics, Scattering, Weight};
use crate::error::Result;
use crate::reduce::{Budget, PARALLEL, map_in_parallel};
use crate::term::Term;
use rayon::prelude::*;

pub(crate) struct Sampler {
    layout: Layout,
    diagrams: Vec<(Diagram, Plan)>,
    /// With the weight of each diagram.
    scattering: Option<(Scattering, Vec<Weight>)>,
}

impl Sampler {
    /// The terms are reduced and canonical, of one content, with colour written as traces. Coefficients are ignored.
    pub fn new(terms: &[&Term]) -> Self {
        let layout = Layout::of(terms);
        let planned = |term: &&Term| {
            let diagram = Diagram::new(term, &layout);
            let plan = Plan::of(&diagram);
            (diagram, plan)
        };
        Sampler { diagrams: map_in_parallel(terms, planned), layout, scattering: None }
    }

    /// The same for terms that have the same fields, with their derivatives shared in any way.
    pub fn scattering(terms: &[&Term], kinematics: Kinematics) -> Self {
        let (scattering, layout) = Scattering::new(terms, kinematics);
        let planned = |term: &&Term| {
            let (waves, weight) = scattering.deal(term);
            let diagram = Diagram::new(term, &layout.dealing(waves));
            let plan = Plan::of(&diagram);
            ((diagram, plan), weight)
        };
        let (diagrams, weights) = map_in_parallel(terms, planned).into_iter().unzip();
        Sampler { layout, diagrams, scattering: Some((scattering, weights)) }
    }

    /// About how many steps one sample takes.
    pub fn evaluations(&self) -> u64 {
        let at_a_point = self.diagrams.iter().fold(self.layout.size(), |all, (_, plan)| all.saturating_add(plan.steps));
        at_a_point.saturating_mul(self.scattering.as_ref().map_or(1, |(scattering, _)| scattering.sheets()))
    }

    fn values<const C: u64>(&self, point: &Point<C>, budget: &Budget) -> Result<Vec<Residue<C>>> {
        /// A few diagrams are worth other threads too, if they take this many steps.
        const MANY_STEPS: u64 = 20_000;
        let value = |(diagram, plan): &(Diagram, Plan)| plan.value(diagram, point, budget);
        if self.diagrams.len() < PARALLEL && self.evaluations() < MANY_STEPS {
            self.diagrams.iter().map(value).collect()
        } else {
            self.diagrams.par_iter().map(value).collect()
        }
    }

    /// The value of each diagram at a random point. A Levi-Civita tensor is taken times i.
    pub fn sample<const C: u64>(&self, generator: &mut fastrand::Rng, budget: &Budget) -> Result<Vec<Residue<C>>> {
        let draw = &mut || Residue::random(generator);

        let Some((scattering, weights)) = &self.scattering else {
            return self.values(&Point::random(&self.layout, draw), budget);
        };

        // A random mixture of the sheets is zero only if each is.
        let mut sums = vec![Residue::ZERO; self.diagrams.len()];
        for point in scattering.points(&self.layout, draw) {
            let share = draw();
            for ((sum, value), weight) in sums.iter_mut().zip(self.values(&point, budget)?).zip(weights) {
                *sum = *sum + share * value * weight.value();
            }
        }
        Ok(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::canonical;
    use crate::sample::FIRST;
    use crate::term::{Coefficient, Factor, Field, Head, Index, Name, Slots, Space, Spin, Symbol};

    fn values(terms: &[Term]) -> Vec<Residue<FIRST>> {
        let terms: Vec<Term> = terms.iter().map(|term| canonical(term.clone()).unwrap()).collect();
        let sampler = Sampler::new(&terms.iter().collect::<Vec<_>>());
        let values = sampler.sample(&mut fastrand::Rng::with_seed(1), &Budget::default()).unwrap();
        let signed =
            |(value, term): (Residue<FIRST>, &Term)| if term.coefficient.is_negative() { -value } else { value };
        values.into_iter().zip(&terms).map(signed).collect()
    }

    #[test]
    fn three_spinors_obey_schouten() {
        let spinor = |letter, index| {
            let symbol = Symbol::new(Name::of(letter), Field::complex(Spin::Spinor, 3));
            Factor::new(Head::Spinor(symbol, Slots::NONE), &[index])
        };
        let (free, wedge) = (Index::scratch(Space::Chiral, 0), Index::summed(Space::Chiral, 0));
        let term = |[a, b, c]: [char; 3]| {
            Term::of(Coefficient::ONE, [spinor(a, free), spinor(b, wedge), spinor(c, wedge.opposite())])
        };
        let values = values(&[['ψ', 'χ', 'λ'], ['χ', 'λ', 'ψ'], ['λ', 'ψ', 'χ']].map(term));
        assert!(values[0] != Residue::ZERO && values[0] + values[1] + values[2] == Residue::ZERO);
    }

    #[test]
    fn a_cancelled_sample_has_no_value() {
        let budget = Budget::default();
        budget.cancel();
        assert!(Sampler::new(&[&Term::one()]).sample::<FIRST>(&mut fastrand::Rng::with_seed(1), &budget).is_err());
    }

    #[test]
    fn a_ring_of_field_strengths_costs_in_proportion_to_its_length() {
        let potential = Symbol::new(Name::of('v'), Field::real(Spin::Vector, 2));
        let cost = |length: usize| {
            let line = |at: usize| Index::summed(Space::Vector, at % length);
            let ring = (0..length).map(|at| Factor::new(Head::Curl(potential, Slots::NONE), &[line(at), line(at + 1)]));
            Sampler::new(&[&canonical(Term::of(Coefficient::ONE, ring)).unwrap()]).evaluations()
        };
        assert!(cost(40) < 3 * cost(20) && cost(20) < 3 * cost(10));
    }
}
