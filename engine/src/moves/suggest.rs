//! The next step of a calculation by hand: write out, collect, simplify, and then look for terms that can be made to cancel.

use super::offers::{Offer, Offers};
use super::rank::{EXPANDING, Gain, SIMPLIFYING};
use super::reach::Reach;
use super::splice::part_of;
use super::{Chosen, Move, Mover, Recipe};
use crate::calculate::Calculator;
use crate::error::{Place, Result};
use crate::formula::{Expr, Formula, Item, Node, Product, Relation};
use crate::reduce::Budget;
use crate::rules::Identity;
use crate::simplify::Modulo;
use crate::term::Coefficient;

impl Calculator {
    /// One offer, or none if no move is found that brings the line nearer to its shortest form.
    #[doc(hidden)]
    pub fn suggestion(&self, expr: &Expr, equations: &[Formula], budget: &Budget) -> Result<Offers> {
        let all: Vec<Place> = expr.terms.iter().flat_map(places).collect();
        self.with_mover(expr, &all, equations, budget, |mover| {
            let list = mover.suggestion(expr)?.into_iter().map(|own| Offer { is_variant: false, ..own }).collect();
            Ok(Offers { list, is_cut: mover.is_cut.get() })
        })
    }
}

/// A selection of all of a term.
fn places(term: &Product) -> Vec<Place> {
    term.items.iter().map(|item| item.place).chain([term.place]).collect()
}

/// The first of those that act in the most places.
fn widest<'a>(offers: impl Iterator<Item = &'a Offer>) -> Option<Offer> {
    let places = |own: &&Offer| match own.reach {
        Reach::Selection => 1,
        Reach::WithConjugate => 2,
        Reach::Everywhere(count) => count,
    };
    offers.min_by_key(|own| std::cmp::Reverse(places(own))).cloned()
}

impl Mover<'_> {
    fn suggestion(&self, expr: &Expr) -> Result<Option<Offer>> {
        let whole = self.offers(expr)?;
        let of = |identity: Identity| widest(whole.iter().filter(|own| own.step.identity == identity));
        let cancels = |own: &&Offer| own.gain <= Gain::Cancellation;

        if let Some(by_lemma) = widest(whole.iter().filter(|own| own.step.equation.is_some()).filter(cancels)) {
            return Ok(Some(by_lemma));
        }

        if self.is_in_superfields() {
            return self.suggestion_in_superfields(expr, of);
        }

        // Integrating by parts leaves such things as ∂(A²), which are written out once all derivatives have been moved.
        let mut routine = EXPANDING.iter().chain(&[Identity::Collect]).chain(SIMPLIFYING);
        let routine = routine.find_map(|&identity| of(identity));
        if routine.is_some() && !self.has_only_powers_to_expand(expr) {
            return Ok(routine);
        }
        let reduced = self.reduced_length(expr)?;
        if let Some(offer) = self.best_by_parts(expr, reduced)?.or(routine) {
            return Ok(Some(offer));
        }

        for term in &expr.terms {
            let own = Mover { selection: &places(term), ..*self }.offers(expr)?;
            let exact = own.iter().filter(cancels).filter(|own| own.step.relation == Relation::Equal);
            if let Some(found) = exact.min_by_key(|own| self.collected_length(&own.step.after)) {
                return Ok(Some(found.clone()));
            }
        }
        Ok(of(Identity::Reduce).filter(|_| reduced < expr.nonzero_terms().count()))
    }

    /// The algebra of the 𝒟's, then that of the σ's, and what is left in one step. `of` gives the offer of an identity.
    fn suggestion_in_superfields(&self, expr: &Expr, of: impl Fn(Identity) -> Option<Offer>) -> Result<Option<Offer>> {
        // The result may have 𝒟's that could be exchanged once more, and then the steps would go round.
        if self.reads_alike(&self.reduced_in_form(expr)?, expr) {
            return self.best_by_parts(expr, self.reduced_length(expr)?);
        }
        if let Some(change) = self.next_in_superspace(expr)? {
            let step = Move { instance: self.instance(expr, &change), ..change.applied_to(expr) };
            let gain = self.gain(&step, expr, self.collected_length(expr));
            return Ok(Some(Offer { step, gain, reach: Reach::Selection, is_variant: false }));
        }
        let mut routine = [Identity::Collect].iter().chain(SIMPLIFYING).chain(&[Identity::Reduce]);
        Ok(routine.find_map(|&identity| of(identity)))
    }

    fn has_only_powers_to_expand(&self, expr: &Expr) -> bool {
        let is_plain = |factor: &[Item]| self.plain(&Product::new(Coefficient::ONE, factor.to_vec())).is_some();
        let is_derived_power = |factor: &[Item]| {
            let mut base = factor.to_vec();
            base.iter_mut().for_each(|item| item.power = 1);
            is_plain(&base)
        };
        let others: Vec<&[Item]> = expr.terms.iter().flat_map(Product::groups).filter(|own| !is_plain(own)).collect();
        !others.is_empty() && others.into_iter().all(is_derived_power)
    }

    fn reduced_length(&self, expr: &Expr) -> Result<usize> {
        Ok(self.calculator.form.reduce(self.calculator, expr, Modulo::Nothing, self.budget)?.len())
    }

    /// The one that leaves the least once the algebra is done, if that is less than `length`.
    fn best_by_parts(&self, expr: &Expr, mut length: usize) -> Result<Option<Offer>> {
        // A superfield is no Lagrangian, and loses its value with a total derivative.
        if self.scope.has_theta(expr) {
            return Ok(None);
        }
        let mut best = None;
        for offer in self.ways_by_parts(expr)? {
            let left = self.reduced_length(&offer.step.after)?;
            if left < length {
                (length, best) = (left, Some(offer));
            }
        }
        Ok(best)
    }

    /// Each derivative taken off its field: in all terms at once, and then in one term.
    fn ways_by_parts(&self, expr: &Expr) -> Result<Vec<Offer>> {
        let (mut wide, mut narrow, mut tried) = (Vec::new(), Vec::new(), Vec::new());
        for (position, term) in expr.terms.iter().enumerate() {
            let chosen = Chosen { position, term, factors: (0..term.groups().count()).collect() };
            for change in self.within_limits(|| self.by_parts(&chosen))? {
                let looks: Vec<Node> =
                    part_of(term, &change.site).items.pop().map(|item| item.node).into_iter().collect();
                if !tried.contains(&looks) {
                    let recipe = Recipe { identity: Identity::ByParts, citation: None, looks: looks.clone() };
                    wide.extend(self.within_limits(|| self.everywhere(expr, &recipe))?);
                    tried.push(looks);
                }
                narrow.push((
                    Move { instance: self.instance(expr, &change), ..change.applied_to(expr) },
                    Reach::Selection,
                ));
            }
        }

        let length = self.collected_length(expr);
        let offer = |(step, reach)| Offer { gain: self.gain(&step, expr, length), step, reach, is_variant: false };
        Ok(wide.into_iter().chain(narrow).map(offer).collect())
    }
}
