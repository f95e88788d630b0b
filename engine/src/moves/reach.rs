//! One move in more than one place: wherever it matches, or in a term and in its conjugate.

use super::rules::rule_identities;
use super::{Change, Chosen, Move, Mover, Recipe};
use crate::error::{Place, Result};
use crate::formula::{Derivatives, Expr, Node, Product, Relation, Wrap};
use crate::rules::Identity;
use crate::simplify::Modulo;
use crate::superspace::conjugate;

/// Where a move is made.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Selection,
    WithConjugate,
    /// At this many places of the line.
    Everywhere(usize),
}

/// What a recipe has done so far.
struct Tally {
    count: usize,
    relation: Relation,
}

impl Recipe {
    /// Whether it needs to be told its factors. Any bilinear can be flipped, so "the same flip" is one of like fields.
    fn goes_by_looks(&self) -> bool {
        use Identity::{ByParts, Fierz, FierzGenerator, Flip, Schouten};
        matches!(self.identity, ByParts | Flip | Fierz | FierzGenerator | Schouten)
    }

    /// Whether it has sites, of which one term can hold several.
    fn has_sites(&self) -> bool {
        self.citation.is_some() || rule_identities().contains(&self.identity)
    }
}

impl Mover<'_> {
    /// `None` if it matches nowhere.
    pub(super) fn everywhere(&self, expr: &Expr, recipe: &Recipe) -> Result<Option<(Move, Reach)>> {
        if matches!(recipe.identity, Identity::Reduce | Identity::Collect | Identity::Reorder) {
            return Ok(None);
        }
        let mut tally = Tally { count: 0, relation: Relation::Equal };
        let after = self.swept(expr.clone(), recipe, true, &mut tally)?;
        if tally.count == 0 || self.scope.validate([&after]).is_err() {
            return Ok(None);
        }

        let change =
            Change { relation: tally.relation, citation: recipe.citation, ..Change::new(recipe.identity, Vec::new()) };
        let replacement = Expr { terms: lacking(&after, expr).into_iter().cloned().collect() };
        Ok(Some((Move { replacement, after, ..change.applied_to(expr) }, Reach::Everywhere(tally.count))))
    }

    /// From the inside out, and from left to right.
    fn swept(&self, mut sum: Expr, recipe: &Recipe, is_outermost: bool, tally: &mut Tally) -> Result<Expr> {
        for term in &mut sum.terms {
            for at in 0..term.items.len() {
                let is_outermost = is_outermost && self.passes_derivatives(&term.items, at);
                if let Node::Bracket(wrap, body) = &mut term.items[at].node
                    && *wrap != Wrap::Substitute
                {
                    *body = Mover { is_in_d_term: self.is_d_term(*wrap), ..*self }.swept(
                        std::mem::take(body),
                        recipe,
                        is_outermost,
                        tally,
                    )?;
                }
            }
        }

        let mut position = 0;
        while position < sum.terms.len() {
            let Some(change) = self.first_use(&sum, position, recipe, is_outermost)? else {
                position += 1;
                continue;
            };
            tally.count += 1;
            self.budget.record(tally.count + sum.terms.len())?;
            if change.relation != Relation::Equal {
                tally.relation = change.relation;
            }

            // A site uses up some of the line's own items, so looking at the new terms again comes to an end.
            let earlier = change.terms.iter().filter(|(own, _)| *own < position).count();
            let made = if recipe.has_sites() { 0 } else { change.terms[0].1.len() };
            sum = change.applied_to(&sum).after;
            position = position + made - earlier;
        }
        Ok(sum)
    }

    fn first_use(&self, sum: &Expr, position: usize, recipe: &Recipe, is_outermost: bool) -> Result<Option<Change>> {
        let term = &sum.terms[position];
        let last_items: Vec<_> = term.groups().filter_map(<[_]>::last).collect();
        let mut factors: Vec<usize> = Vec::new();
        if recipe.goes_by_looks() {
            // For a derivative, any factor that looks so will do; for a bilinear, the first of each.
            for look in &recipe.looks {
                let alike = (0..last_items.len()).filter(|at| last_items[*at].node == *look && !factors.contains(at));
                let most = if recipe.identity == Identity::ByParts { usize::MAX } else { 1 };
                let alike: Vec<usize> = alike.take(most).collect();
                if alike.is_empty() && recipe.identity != Identity::ByParts {
                    return Ok(None);
                }
                factors.extend(alike);
            }
            factors.sort_unstable();
        } else {
            factors.extend((0..last_items.len()).filter(|&at| last_items[at].place != Place::default()));
        }
        if factors.is_empty() {
            return Ok(None);
        }

        let chosen = Chosen { position, term, factors };
        let mut changes = match (recipe.identity, recipe.citation) {
            (_, Some(citation)) => self.uses(citation, sum, &chosen, is_outermost)?,
            (Identity::ByParts, None) if is_outermost => self.by_parts(&chosen)?,
            (Identity::ByParts, None) => Vec::new(),
            _ if recipe.goes_by_looks() => self.wedge_moves(&chosen),
            (identity, None) if recipe.has_sites() => self.rule_moves(&chosen, Some(identity)),
            (_, None) => self.expansions(std::slice::from_ref(&chosen))?,
        };
        changes.retain(|own| own.identity == recipe.identity && own.site.iter().all(|at| chosen.factors.contains(at)));
        let size = |change: &Change| change.terms[0].1.iter().map(|new| 1 + new.items.len()).sum::<usize>();
        Ok(changes.into_iter().min_by_key(size))
    }

    /// `None` unless the move changes one term, and the line holds the conjugate of that term too.
    pub(super) fn with_conjugate(&self, expr: &Expr, step: &Move) -> Result<Option<Move>> {
        let [changed] = lacking(expr, &step.after)[..] else { return Ok(None) };
        if !changed.free_indices().is_empty() {
            return Ok(None);
        }

        let value = |expr: &Expr| self.calculator.value(expr, self.budget);
        let wanted = value(&Expr::from(changed.clone()).wrapped(Wrap::Conjugate))?;
        let names = Expr::from(changed.clone()).names();
        let mut partner = None;
        for (position, term) in step.after.terms.iter().enumerate().filter(|(_, term)| expr.terms.contains(term)) {
            let term = Expr::from(term.clone());
            if partner.is_none() && term.names() == names && value(&term)?.minus(wanted.clone()).is_zero() {
                partner = Some(position);
            }
        }
        let Some(partner) = partner.filter(|_| !wanted.is_zero()) else { return Ok(None) };

        let mut mirrored = Vec::new();
        for new in lacking(&step.after, expr) {
            mirrored.append(&mut self.conjugate_of(new)?.terms);
        }
        let mut both = Move { instance: None, ..step.clone() };
        both.replacement.terms.extend(mirrored.iter().cloned());
        both.after.terms.splice(partner..=partner, mirrored);
        Ok(Some(both))
    }

    /// Factor by factor where it can be, and else reduced.
    fn conjugate_of(&self, term: &Product) -> Result<Expr> {
        if let Some(plain) = self.plain(term) {
            return Ok(self.written(&[conjugate(&plain)], &[], Derivatives::Partial));
        }
        let mut evaluator = self.calculator.evaluator(self.budget);
        let value = evaluator.value(&Expr::from(term.clone()).wrapped(Wrap::Conjugate))?;
        let finished = evaluator.finish(value, Modulo::Nothing, &[])?;
        Ok(self.written(finished.simplified.sum.terms(), &[], finished.derivatives))
    }
}

/// The terms of `sum` that `other` does not have.
pub(super) fn lacking<'a>(sum: &'a Expr, other: &Expr) -> Vec<&'a Product> {
    let mut unmatched: Vec<&Product> = other.terms.iter().collect();
    let is_lacking = |term: &&Product| match unmatched.iter().position(|own| own == term) {
        Some(at) => {
            unmatched.remove(at);
            false
        }
        None => true,
    };
    sum.terms.iter().filter(is_lacking).collect()
}
