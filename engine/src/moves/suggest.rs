//! The next step of a calculation by hand: write out, collect, simplify, and then look for terms that can be made to cancel.

use super::Mover;
use super::offers::{Offer, Offers};
use super::rank::{EXPANDING, Gain, SIMPLIFYING};
use super::reach::Reach;
use crate::calculate::Calculator;
use crate::error::{Place, Result};
use crate::formula::{Expr, Formula};
use crate::reduce::Budget;
use crate::rules::Identity;
use crate::simplify::Modulo;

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
fn places(term: &crate::formula::Product) -> Vec<Place> {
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

        let by_lemma = widest(whole.iter().filter(|own| own.step.equation.is_some()).filter(cancels));
        let mut routine = EXPANDING.iter().chain(&[Identity::Collect]).chain(SIMPLIFYING);
        if let Some(found) = by_lemma.or_else(|| routine.find_map(|&identity| of(identity))) {
            return Ok(Some(found));
        }

        let mut in_terms = Vec::new();
        for term in &expr.terms {
            let own = Mover { selection: &places(term), ..*self }.offers(expr)?;
            if let Some(found) = self.shortest(own.iter().filter(cancels), |after| Ok(self.collected_length(after)))? {
                return Ok(Some(found));
            }
            in_terms.extend(own.into_iter().filter(|own| own.step.identity == Identity::ByParts));
        }

        // What is left cancels only after more algebra, perhaps once a derivative has been moved.
        let length = |expr: &Expr| Ok(self.calculator.reduce(expr, Modulo::Nothing, self.budget)?.len());
        let reduced = length(expr)?;
        if reduced < expr.nonzero_terms().count() {
            return Ok(of(Identity::Reduce));
        }
        match self.shortest(in_terms.iter(), length)? {
            Some(found) if length(&found.step.after)? < reduced => Ok(Some(found)),
            Some(_) | None => Ok(None),
        }
    }

    fn shortest<'a>(
        &self,
        offers: impl Iterator<Item = &'a Offer>,
        length: impl Fn(&Expr) -> Result<usize>,
    ) -> Result<Option<Offer>> {
        let measured: Vec<_> = offers.map(|own| Ok((length(&own.step.after)?, own))).collect::<Result<_>>()?;
        Ok(measured.into_iter().min_by_key(|&(length, _)| length).map(|(_, own)| own.clone()))
    }
}
