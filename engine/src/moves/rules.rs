//! The engine's own rules as moves, at any of their sites.

use super::splice::part_of;
use super::{Change, Chosen, Mover};
use crate::error::Place;
use crate::formula::{Derivatives, Product};
use crate::graph::canonical;
use crate::rules::{Identity, Rule, colour, generator, levi_civita, metric, sigma, theta};
use crate::term::Term;

const RULES: &[Rule] = &[
    theta::THETA_CUBED,
    theta::THETA_PAIR,
    theta::SPINOR_CUBED,
    theta::SPINOR_PAIR,
    sigma::COMPLETENESS,
    sigma::TRACE_OF_TWO,
    sigma::THREE,
    sigma::TWO,
    generator::EXPAND_ANY,
    generator::SELF_DUALITY,
    levi_civita::PRODUCT,
    levi_civita::INTERNAL_PRODUCT,
    colour::TRACELESS,
    colour::DIMENSION,
    colour::NORMALISATION,
    colour::COMPLETENESS,
    colour::PRODUCT,
    colour::AS_TRACES,
    metric::CONTRACT,
];

/// The identities that [`Mover::rule_moves`] can give.
pub(super) fn rule_identities() -> Vec<Identity> {
    let mut identities: Vec<Identity> = RULES.iter().map(|rule| rule.identity).chain([Identity::Symmetry]).collect();
    identities.dedup();
    identities
}

impl Mover<'_> {
    /// `None` if it holds a bracket, a superfield, or an operator other than ∂ and □.
    pub(super) fn plain(&self, product: &Product) -> Option<Term> {
        self.calculator.evaluator(self.budget).plain_product(product)
    }

    /// Those of one identity, or of all.
    pub(super) fn rule_moves(&self, chosen: &Chosen, only: Option<Identity>) -> Vec<Change> {
        let is_wanted = |identity: Identity| only.is_none_or(|wanted| wanted == identity);
        let term = chosen.term;
        // The factors that rules can see, in the order that they have in `visible`.
        let has_indices = |at: &usize| self.plain(&part_of(term, &[*at])).is_some_and(|own| own.factors.len() == 1);
        let factors: Vec<usize> = (0..term.groups().count()).filter(has_indices).collect();
        let Some(visible) = self.plain(&part_of(term, &factors)) else {
            unreachable!("each of these factors is plain")
        };

        let mut changes = Vec::new();
        for rule in RULES.iter().filter(|rule| is_wanted(rule.identity)) {
            for site in rule.sites(&visible) {
                let site: Vec<usize> = site.iter().map(|&at| factors[at]).collect();
                let lies_in = |inner: &[usize], outer: &[usize]| inner.iter().all(|at| outer.contains(at));
                if (lies_in(&site, &chosen.factors) || lies_in(&chosen.factors, &site))
                    && let Some(terms) = self.at_site(rule, term, &site)
                {
                    changes.push(Change::of_term(rule.identity, chosen.position, terms).at(&site));
                }
            }
        }

        if is_wanted(Identity::Symmetry)
            && let Some(site) = self.vanishing_site(chosen, &factors)
        {
            changes.push(Change::of_term(Identity::Symmetry, chosen.position, Vec::new()).at(&site));
        }
        changes
    }

    /// The chosen factors, with as many of those that lines lead to as make a diagram that is its own negative.
    /// σ^{mn} alone is not zero, but it is with the ∂_m ∂_n A that it is joined to.
    fn vanishing_site(&self, chosen: &Chosen, plain: &[usize]) -> Option<Vec<usize>> {
        let mut site: Vec<usize> = plain.iter().copied().filter(|at| chosen.factors.contains(at)).collect();
        loop {
            let part = part_of(chosen.term, &site);
            if canonical(self.plain(&part)?).is_none() {
                return Some(site);
            }

            let free = part.free_indices();
            let is_joined = |at: &usize| {
                part_of(chosen.term, &[*at]).open_indices().iter().any(|own| free.iter().any(|far| far.meets(*own)))
            };
            let wider: Vec<usize> = plain.iter().copied().filter(|at| site.contains(at) || is_joined(at)).collect();
            if wider == site {
                return None;
            }
            site = wider;
        }
    }

    /// `None` if nothing would change on paper.
    fn at_site(&self, rule: &Rule, term: &Product, site: &[usize]) -> Option<Vec<Product>> {
        let mut factors = site.to_vec();
        factors.sort_unstable();
        let part = part_of(term, &factors);
        let free = part.free_indices();

        let is_square = matches!(rule.identity, Identity::ThetaPair | Identity::SpinorPair) && free.is_empty();
        if is_square {
            return None;
        }
        if rule.identity == Identity::Metric && !free.is_empty() {
            let position = term.groups().take(site[0]).map(<[_]>::len).sum();
            return Some(vec![self.absorbed(term, position)?]);
        }

        let within: Vec<usize> = site.iter().map(|at| factors.partition_point(|other| other < at)).collect();
        let value = self.written(&rule.apply(self.plain(&part)?, &within), &free, Derivatives::Partial);
        Some(self.spliced(term, &factors, value).into_iter().map(|new| self.settled(new)).collect())
    }

    /// Absorbing a δ or η is part of the step that made it.
    pub(super) fn settled(&self, mut term: Product) -> Product {
        loop {
            let mut new_items = (0..term.items.len()).filter(|&at| term.items[at].place == Place::default());
            match new_items.find_map(|at| self.absorbed(&term, at)) {
                Some(shorter) => term = shorter,
                None => return self.chained(&term),
            }
        }
    }
}
