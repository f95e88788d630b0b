//! Earlier equations as rewrite rules, in either direction.
//!
//! A side is [matched](super::matching) with its fields as variables. The equation is then checked once more in the
//! fields of the match, so one that holds only for some fields is used only for those.

use super::matching::{Instantiation, Match, matches};
use super::splice::part_of;
use super::{Change, Chosen, Citation, Mover};
use crate::error::Result;
use crate::formula::{Expr, Product, Relation};
use crate::rules::Identity;
use crate::syntax::Printer;
use crate::term::Coefficient;

/// Of one lemma, in one direction, in a selection.
const MOST_USES: usize = 8;

struct Lemma<'a> {
    citation: Citation,
    from: &'a Expr,
    relation: Relation,
    to: &'a Expr,
}

fn scaled(mut expr: Expr, by: &Coefficient) -> Expr {
    for term in &mut expr.terms {
        term.coefficient = &term.coefficient * by;
    }
    expr
}

impl Mover<'_> {
    /// Every direction of every earlier equality.
    pub(super) fn citations(&self) -> Vec<Citation> {
        let mut citations = Vec::new();
        for (equation, formula) in self.equations.iter().enumerate() {
            for (comparison, (left, relation, right)) in formula.comparisons().enumerate() {
                if relation.equates() && self.scope.validate([left, right]).is_ok() {
                    citations.extend([false, true].map(|is_backwards| Citation { equation, comparison, is_backwards }));
                }
            }
        }
        citations
    }

    fn lemma(&self, citation: Citation) -> Lemma<'_> {
        let Some((left, relation, right)) = self.equations[citation.equation].comparisons().nth(citation.comparison)
        else {
            unreachable!("a citation is made from these equations")
        };
        let (from, to) = if citation.is_backwards { (right, left) } else { (left, right) };
        Lemma { citation, from, relation, to }
    }

    pub(super) fn lemma_moves(&self, sum: &Expr, chosen: &[Chosen], is_outermost: bool) -> Result<Vec<Change>> {
        let mut changes = Vec::new();
        for citation in self.citations() {
            let most = changes.len() + MOST_USES;
            for own in chosen {
                if changes.len() < most {
                    changes.append(&mut self.uses(citation, sum, own, is_outermost)?);
                }
            }
        }
        Ok(changes)
    }

    /// The uses of one lemma that touch a chosen factor.
    pub(super) fn uses(
        &self,
        citation: Citation,
        sum: &Expr,
        chosen: &Chosen,
        is_outermost: bool,
    ) -> Result<Vec<Change>> {
        let (lemma, mut changes) = (self.lemma(citation), Vec::<Change>::new());
        let mut found = Vec::new();
        for (anchor, pattern) in lemma.from.nonzero_terms().enumerate() {
            let touches = |own: &Match| own.site.iter().any(|at| chosen.factors.contains(at));
            found
                .extend(matches(pattern, chosen.term, self.scope).into_iter().filter(touches).map(|own| (anchor, own)));
        }
        if found.is_empty() || !self.agree(lemma.from, lemma.relation, lemma.to)? {
            return Ok(changes);
        }

        // Another order of like fields at the same factors would only write the same value otherwise.
        for (anchor, mut own) in found {
            own.site.sort_unstable();
            let is_new = changes.iter().all(|known| known.site != own.site);
            if is_new && let Some(change) = self.used(&lemma, anchor, &own, sum, chosen)? {
                let is_spectator = |at: &usize| !change.site.contains(at);
                let spectators: Vec<usize> = (0..chosen.term.groups().count()).filter(is_spectator).collect();
                // A total derivative stays one only if what multiplies it is constant.
                let is_constant =
                    part_of(chosen.term, &spectators).items.iter().all(|item| self.scope.is_constant(item));
                if lemma.relation == Relation::Equal || is_outermost && is_constant {
                    changes.push(change);
                }
            }
        }
        Ok(changes)
    }

    /// The match is of the lemma's term with the number `anchor`. Its other terms must be in the sum too, times the same
    /// factors.
    fn used(&self, lemma: &Lemma, anchor: usize, found: &Match, sum: &Expr, chosen: &Chosen) -> Result<Option<Change>> {
        let (term, site) = (chosen.term, &found.site);
        let instantiation = Instantiation { found, free: lemma.from.free_indices(), term, scope: self.scope };
        let from = instantiation.expr(&Expr { terms: lemma.from.nonzero_terms().cloned().collect() });
        let to = instantiation.expr(lemma.to);

        // The matched factors are the lemma's term, up to the sign of their order and of their heights.
        let unit = Coefficient::ONE.over(&from.terms[anchor].coefficient);
        let mut ratio = None;
        for tried in [unit.clone(), -&unit] {
            let multiple = scaled(from.terms[anchor].clone().into(), &tried);
            if ratio.is_none() && self.agree(&part_of(term, site).into(), Relation::Equal, &multiple)? {
                ratio = Some(tried);
            }
        }
        let Some(ratio) = ratio else { return Ok(None) };

        let mut terms = vec![(chosen.position, Vec::new())];
        let mut others = scaled(from.clone(), &ratio);
        others.terms.remove(anchor);
        for wanted in self.spliced(term, site, others) {
            let Some(position) = self.position_of(&wanted, sum, &terms)? else { return Ok(None) };
            terms.push((position, Vec::new()));
        }
        if !self.agree(&from, lemma.relation, &to)? {
            return Ok(None);
        }

        terms[0].1 = self.spliced(term, site, scaled(to, &ratio)).into_iter().map(|new| self.settled(new)).collect();
        let replaced = Expr { terms: terms.iter().map(|&(position, _)| sum.terms[position].clone()).collect() };
        if self.reads_alike(&replaced, &Expr { terms: terms[0].1.clone() }) {
            return Ok(None);
        }
        let change = Change::new(Identity::Equation, terms).at(site);
        Ok(Some(Change { relation: lemma.relation, citation: Some(lemma.citation), ..change }))
    }

    /// Of a term of the sum that has this value, and is not used yet.
    fn position_of(&self, wanted: &Product, sum: &Expr, used: &[(usize, Vec<Product>)]) -> Result<Option<usize>> {
        let wanted = Expr::from(wanted.clone());
        for (position, term) in sum.terms.iter().enumerate() {
            let term = Expr::from(term.clone());
            let is_unused = used.iter().all(|(own, _)| *own != position);
            if is_unused && term.names() == wanted.names() && self.agree(&term, Relation::Equal, &wanted)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// False also where that cannot be told, or the two do not fit together.
    fn agree(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<bool> {
        if self.scope.validate([left, right]).is_err() {
            return Ok(false);
        }
        let printer = Printer::new(self.scope);
        if printer.expr(left) == printer.expr(right) {
            return Ok(true);
        }
        self.within_limits(|| self.calculator.sides_agree(left, relation, right, self.budget))
    }
}
