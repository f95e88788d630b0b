//! Calculating by hand: the identities that fit a selection, each with the line that it leads to.
//!
//! A move rewrites the items of a formula, not its reduced value, so whatever it does not touch stays as it is written.

mod by_parts;
mod equations;
mod expand;
mod rules;
mod splice;
mod sums;
mod wedges;

use crate::calculate::Calculator;
use crate::error::{ErrorKind, Place, Result};
use crate::formula::{Expr, Formula, Item, Node, Product, Relation, Scope, Wrap};
use crate::reduce::Budget;
use crate::rules::Identity;
use crate::term::Index;

/// One step that a user may take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Move {
    /// Why it is allowed.
    pub identity: Identity,
    /// [`Relation::Equal`], or [`Relation::Equivalent`] if a total derivative is dropped.
    pub relation: Relation,
    /// The terms that take the place of those that it acts on.
    pub replacement: Expr,
    /// The whole next line. What is untouched keeps its place, and what is new has the default place.
    pub after: Expr,
    /// The spinor contractions that a Fierz identity opens.
    pub wedges: Vec<Index>,
}

/// What a move does to some terms of one sum.
struct Change {
    identity: Identity,
    /// For each term that it acts on, by position, what takes its place.
    terms: Vec<(usize, Vec<Product>)>,
    wedges: Vec<Index>,
}

impl Change {
    fn of_term(identity: Identity, position: usize, terms: Vec<Product>) -> Self {
        Change { identity, terms: vec![(position, terms)], wedges: Vec::new() }
    }

    fn applied_to(self, sum: &Expr) -> Move {
        let mut after = Expr::default();
        for (position, term) in sum.terms.iter().enumerate() {
            match self.terms.iter().find(|(own, _)| *own == position) {
                Some((_, new)) => {
                    after.terms.extend(new.iter().map(|new| Product { place: Place::default(), ..new.clone() }))
                }
                None => after.terms.push(term.clone()),
            }
        }

        let relation = if self.identity == Identity::ByParts { Relation::Equivalent } else { Relation::Equal };
        let replacement = Expr { terms: self.terms.into_iter().flat_map(|(_, new)| new).collect() };
        Move { identity: self.identity, relation, replacement, after, wedges: self.wedges }
    }
}

/// A term with the factors that are selected in it. A factor is an item with its operators, counted from 0.
struct Chosen<'a> {
    position: usize,
    term: &'a Product,
    factors: Vec<usize>,
}

struct Mover<'a> {
    calculator: &'a Calculator,
    scope: &'a Scope,
    selection: &'a [Place],
    equations: &'a [Formula],
    budget: &'a Budget,
}

/// More would not fit a menu.
const MOST_MOVES: usize = 40;

impl Calculator {
    /// The moves that fit the items and terms at these places. `equations` are earlier ones that may be used.
    /// Those that give the shortest line come first. A move that would pass the limits is left out.
    pub fn moves(&self, expr: &Expr, selection: &[Place], equations: &[Formula], budget: &Budget) -> Result<Vec<Move>> {
        self.scope.validate([expr])?;
        let scope = self.scope.following(expr);
        let mover = Mover { calculator: self, scope: &scope, selection, equations, budget };

        // Reordering simplifies nothing and reducing is no step by hand, so these two come last.
        let mut found = mover.in_sum(expr, true)?;
        let is = |offered: &Move, identity| offered.identity == identity;
        found.sort_by_cached_key(|own| (is(own, Identity::Reduce), is(own, Identity::Reorder), own.after.size()));

        let mut moves: Vec<Move> = Vec::new();
        for offered in found {
            let is_new = moves.iter().all(|known| known.identity != offered.identity || known.after != offered.after);
            let has_room = moves.len() < MOST_MOVES || offered.identity == Identity::Reduce;
            if is_new && has_room && self.scope.validate([&offered.after]).is_ok() {
                moves.push(offered);
            }
        }
        Ok(moves)
    }
}

impl Mover<'_> {
    /// `is_outermost` says that a total derivative in this sum is one of the whole expression.
    fn in_sum(&self, sum: &Expr, is_outermost: bool) -> Result<Vec<Move>> {
        let terms = sum.terms.iter().enumerate();
        let chosen: Vec<Chosen> = terms.filter_map(|(position, term)| self.chosen(position, term)).collect();
        let mut changes = Vec::new();

        if let [only] = &chosen[..] {
            if let Some(moves) = self.in_bracket(sum, only, is_outermost)? {
                return Ok(moves);
            }
            if is_outermost {
                changes.append(&mut self.within_limits(|| self.by_parts(only))?);
            }
            changes.append(&mut self.wedge_moves(only));
            changes.append(&mut self.rule_moves(only));
        }
        if !chosen.is_empty() {
            changes.append(&mut self.within_limits(|| self.expansions(&chosen))?);
            changes.append(&mut self.equation_moves(&chosen));
            changes.append(&mut self.collected(&chosen));
            changes.append(&mut self.within_limits(|| self.reduced(&chosen))?);
        }
        Ok(changes.into_iter().map(|change| change.applied_to(sum)).collect())
    }

    fn within_limits(&self, find: impl FnOnce() -> Result<Vec<Change>>) -> Result<Vec<Change>> {
        self.budget.restart();
        match find() {
            Err(error) if error.kind != ErrorKind::Cancelled => Ok(Vec::new()),
            found => found,
        }
    }

    fn chosen<'a>(&self, position: usize, term: &'a Product) -> Option<Chosen<'a>> {
        let is_whole = self.selection.contains(&term.place) && term.items.iter().all(|item| item.place != term.place);
        let is_chosen =
            |(_, factor): &(usize, &[Item])| is_whole || factor.iter().any(|item| self.holds_selection(item));
        let factors: Vec<usize> = term.groups().enumerate().filter(is_chosen).map(|(at, _)| at).collect();
        if factors.is_empty() && !is_whole { None } else { Some(Chosen { position, term, factors }) }
    }

    fn holds_selection(&self, item: &Item) -> bool {
        let holds = |term: &Product| {
            self.selection.contains(&term.place) || term.items.iter().any(|inner| self.holds_selection(inner))
        };
        self.selection.contains(&item.place)
            || matches!(&item.node, Node::Bracket(_, body) if body.terms.iter().any(holds))
    }

    /// The moves inside a bracket, if the whole selection is there.
    fn in_bracket(&self, sum: &Expr, chosen: &Chosen, is_outermost: bool) -> Result<Option<Vec<Move>>> {
        let items = &chosen.term.items;
        let holding: Vec<usize> = (0..items.len()).filter(|&at| self.holds_selection(&items[at])).collect();
        let [at] = holding[..] else { return Ok(None) };
        let Node::Bracket(wrap, body) = &items[at].node else { return Ok(None) };
        if self.selection.contains(&items[at].place) || *wrap == Wrap::Substitute {
            return Ok(None);
        }

        let is_linear = wrap.is_additive() && items[at].power == 1;
        let others_are_constant = (0..items.len())
            .all(|other| other == at || !items[other].is_operator() && self.scope.is_constant(&items[other]));
        let mut moves = self.in_sum(body, is_outermost && is_linear && others_are_constant)?;

        for offered in &mut moves {
            let inner = std::mem::replace(&mut offered.after, sum.clone());
            if inner.terms.is_empty() && is_linear {
                offered.after.terms.remove(chosen.position);
            } else {
                offered.after.terms[chosen.position].items[at].node = Node::Bracket(*wrap, inner);
            }
        }
        Ok(Some(moves))
    }
}
