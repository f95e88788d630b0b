//! The moves as a menu offers them: ranked by what they achieve, with the variants of each under its best one.

use super::rank::{Gain, SIMPLIFYING};
use super::reach::Reach;
use super::{Move, Mover, Recipe};
use crate::calculate::Calculator;
use crate::error::{Place, Result};
use crate::formula::{Expr, Formula};
use crate::reduce::Budget;
use crate::rules::Identity;

/// Of one entry, beside those that act in more places.
const MOST_VARIANTS: usize = 10;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Offer {
    pub step: Move,
    pub gain: Gain,
    pub reach: Reach,
    /// Whether it belongs under the last offer before it that is no variant.
    pub is_variant: bool,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Offers {
    pub list: Vec<Offer>,
    /// Whether some were left out, since they would pass the limits.
    pub is_cut: bool,
}

impl Recipe {
    /// The same for all variants of one entry.
    fn family(&self) -> impl PartialEq + use<> {
        let is_fierz = matches!(self.identity, Identity::FierzGenerator | Identity::Schouten);
        (if is_fierz { Identity::Fierz } else { self.identity }, self.citation)
    }
}

impl Calculator {
    /// The [moves](Self::moves), and the same in other places of the line.
    #[doc(hidden)]
    pub fn offers(&self, expr: &Expr, selection: &[Place], equations: &[Formula], budget: &Budget) -> Result<Offers> {
        self.with_mover(expr, selection, equations, budget, |mover| {
            Ok(Offers { list: mover.offers(expr)?, is_cut: mover.is_cut.get() })
        })
    }
}

impl Mover<'_> {
    pub(super) fn offers(&self, expr: &Expr) -> Result<Vec<Offer>> {
        let length = self.collected_length(expr);
        let offer = |step: Move, reach| Offer { gain: self.gain(&step, expr, length), step, reach, is_variant: false };
        // A lemma was written to be used, and a change of order is the least that can be done.
        let rank = |own: &Offer| (own.gain, own.step.equation.is_none(), own.step.identity == Identity::Reorder);

        let mut found: Vec<Offer> = self.moves(expr)?.into_iter().map(|step| offer(step, Reach::Selection)).collect();
        found.sort_by_key(rank);
        let mut entries: Vec<Vec<Offer>> = Vec::new();
        for own in found {
            match entries.iter_mut().find(|entry| entry[0].step.recipe.family() == own.step.recipe.family()) {
                Some(entry) if entry.len() < MOST_VARIANTS => entry.push(own),
                Some(_) => {}
                None => entries.push(vec![own]),
            }
        }

        for entry in &mut entries {
            let best = &entry[0].step;
            let both = self.within_limits(|| self.with_conjugate(expr, best))?.map(|step| (step, Reach::WithConjugate));
            let all = self.within_limits(|| self.everywhere(expr, &best.recipe))?;
            let all = all.filter(|(step, reach)| *reach != Reach::Everywhere(1) && step.after != best.after);
            entry.splice(1..1, both.into_iter().chain(all).map(|(step, reach)| offer(step, reach)));
        }

        for recipe in self.recipes_for_whole_line(expr) {
            let is_new = entries.iter().all(|entry| entry[0].step.recipe.family() != recipe.family());
            if is_new && let Some((step, reach)) = self.within_limits(|| self.everywhere(expr, &recipe))? {
                entries.push(vec![offer(step, reach)]);
            }
        }

        entries.sort_by_key(|entry| rank(&entry[0]));
        let numbered = entries.into_iter().flat_map(|entry| entry.into_iter().enumerate());
        Ok(numbered.map(|(number, own)| Offer { is_variant: number > 0, ..own }).collect())
    }

    /// With all of the line selected, rules and lemmas are looked for in every term and bracket.
    fn recipes_for_whole_line(&self, expr: &Expr) -> Vec<Recipe> {
        let is_whole = |(position, term)| {
            self.chosen(position, term).is_some_and(|own| own.factors.len() == own.term.groups().count())
        };
        if !expr.terms.iter().enumerate().all(is_whole) {
            return Vec::new();
        }

        let rules = SIMPLIFYING.iter().map(|&identity| (identity, None));
        let lemmas = self.citations().into_iter().map(|citation| (Identity::Equation, Some(citation)));
        rules.chain(lemmas).map(|(identity, citation)| Recipe { identity, citation, looks: Vec::new() }).collect()
    }
}
