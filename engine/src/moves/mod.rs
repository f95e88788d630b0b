//! Calculating by hand: the identities that fit a selection, each with the line that it leads to.
//!
//! A move rewrites the items of a formula, not its reduced value, so whatever it does not touch stays as it is written.

mod by_parts;
mod expand;
mod instance;
mod lemmas;
mod matching;
mod offers;
mod rank;
mod reach;
mod rules;
mod splice;
mod suggest;
mod sums;
mod superspace;
mod wedges;

pub use offers::{Offer, Offers};
pub use rank::Gain;
pub use reach::Reach;

use crate::calculate::Calculator;
use crate::error::{ErrorKind, Place, Result};
use crate::evaluate::Cited;
use crate::formula::{Expr, Formula, Item, Node, Product, Relation, Scope, Wrap};
use crate::reduce::Budget;
use crate::rules::Identity;
use crate::term::Index;
use std::cell::Cell;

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
    /// Which of the earlier equations it uses.
    pub equation: Option<usize>,
    /// The identity in the term's own letters: the factors that it acts on, and what they become.
    pub instance: Option<(Expr, Expr)>,
    recipe: Recipe,
}

impl Move {
    #[doc(hidden)]
    pub fn cited(&self) -> Cited {
        let term = self.instance.as_ref().and_then(|(before, _)| before.terms.first());
        self.identity.cited(term.map_or(&[], |term| &term.items))
    }
}

/// One side of one relation of an earlier equation, which is to be replaced by the other.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Citation {
    equation: usize,
    comparison: usize,
    is_backwards: bool,
}

/// What is needed to make the same move elsewhere.
#[derive(Clone, Debug)]
struct Recipe {
    identity: Identity,
    citation: Option<Citation>,
    /// The last item of each selected factor.
    looks: Vec<Node>,
}

/// What a move does to some terms of one sum.
struct Change {
    identity: Identity,
    relation: Relation,
    /// For each term that it acts on, by position, what takes its place.
    terms: Vec<(usize, Vec<Product>)>,
    /// The factors that make it possible. Others may change with them.
    site: Vec<usize>,
    wedges: Vec<Index>,
    citation: Option<Citation>,
}

impl Change {
    fn new(identity: Identity, terms: Vec<(usize, Vec<Product>)>) -> Self {
        let relation = if matches!(identity, Identity::ByParts | Identity::HalfSuperspace) {
            Relation::Equivalent
        } else {
            Relation::Equal
        };
        Change { identity, relation, terms, site: Vec::new(), wedges: Vec::new(), citation: None }
    }

    fn of_term(identity: Identity, position: usize, terms: Vec<Product>) -> Self {
        Change::new(identity, vec![(position, terms)])
    }

    fn at(self, site: &[usize]) -> Self {
        Change { site: site.to_vec(), ..self }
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

        let Change { identity, relation, wedges, citation, .. } = self;
        let replacement = Expr { terms: self.terms.into_iter().flat_map(|(_, new)| new).collect() };
        let (equation, recipe) = (citation.map(|own| own.equation), Recipe { identity, citation, looks: Vec::new() });
        Move { identity, relation, replacement, after, wedges, equation, instance: None, recipe }
    }
}

/// A term with the factors that are selected in it. A factor is an item with its operators, counted from 0.
struct Chosen<'a> {
    position: usize,
    term: &'a Product,
    factors: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Mover<'a> {
    calculator: &'a Calculator,
    scope: &'a Scope,
    selection: &'a [Place],
    equations: &'a [Formula],
    budget: &'a Budget,
    /// Set once a move is left out because it would pass the limits.
    is_cut: &'a Cell<bool>,
    /// Whether the sum at hand stands in `[…]_D`, where a 𝒟 of anything is a total derivative.
    is_in_d_term: bool,
}

/// More would not fit a menu.
const MOST_MOVES: usize = 40;

impl Calculator {
    /// The moves that fit the items and terms at these places. `equations` are earlier ones that may be used.
    /// Those that give the shortest line come first. A move that would pass the limits is left out.
    pub fn moves(&self, expr: &Expr, selection: &[Place], equations: &[Formula], budget: &Budget) -> Result<Vec<Move>> {
        self.with_mover(expr, selection, equations, budget, |mover| {
            let mut count = 0;
            let mut moves = mover.moves(expr)?;
            moves.retain(|offered| {
                count += 1;
                count <= MOST_MOVES || offered.identity == Identity::Reduce
            });
            Ok(moves)
        })
    }

    fn with_mover<T>(
        &self,
        expr: &Expr,
        selection: &[Place],
        equations: &[Formula],
        budget: &Budget,
        work: impl FnOnce(Mover) -> Result<T>,
    ) -> Result<T> {
        self.scope.validate([expr])?;
        let scope = self.scope.following(expr);
        work(Mover {
            calculator: self,
            scope: &scope,
            selection,
            equations,
            budget,
            is_cut: &Cell::new(false),
            is_in_d_term: false,
        })
    }
}

impl Mover<'_> {
    fn moves(&self, expr: &Expr) -> Result<Vec<Move>> {
        // Reordering simplifies nothing and reducing is no step by hand, so these two come last.
        let mut found = self.in_sum(expr, true)?;
        let is = |offered: &Move, identity| offered.identity == identity;
        found.sort_by_cached_key(|own| (is(own, Identity::Reduce), is(own, Identity::Reorder), own.after.size()));

        let mut moves: Vec<Move> = Vec::new();
        for offered in found {
            let is_new = moves.iter().all(|known| known.identity != offered.identity || known.after != offered.after);
            if is_new && self.scope.validate([&offered.after]).is_ok() {
                moves.push(offered);
            }
        }
        Ok(moves)
    }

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
                changes.append(&mut self.within_limits(|| self.half_superspace(only))?);
            }
            changes.append(&mut self.wedge_moves(only));
            changes.append(&mut self.rule_moves(only, None));
        }
        if !chosen.is_empty() {
            changes.append(&mut self.within_limits(|| self.expansions(&chosen))?);
            changes.append(&mut self.within_limits(|| self.lemma_moves(sum, &chosen, is_outermost))?);
            changes.append(&mut self.collected(&chosen));
            changes.append(&mut self.within_limits(|| self.reduced(&chosen))?);
        }

        let finished = |change: Change| {
            // A derivative is known by the field that it is taken off, and any other move by what was selected.
            let factors = if change.identity == Identity::ByParts { &change.site } else { &chosen[0].factors };
            let items = splice::part_of(chosen[0].term, factors).items.into_iter();
            let looks = items.filter(|item| !item.is_operator()).map(|item| item.node).collect();

            let mut offered = Move { instance: self.instance(sum, &change), ..change.applied_to(sum) };
            offered.recipe.looks = looks;
            offered
        };
        Ok(changes.into_iter().map(finished).collect())
    }

    /// What cannot be calculated is no move. If a limit is the reason, that is noted.
    fn within_limits<T: Default>(&self, find: impl FnOnce() -> Result<T>) -> Result<T> {
        self.budget.restart();
        find().or_else(|error| match error.kind {
            ErrorKind::Cancelled => Err(error),
            ErrorKind::Limit => {
                self.is_cut.set(true);
                Ok(T::default())
            }
            ErrorKind::Input => Ok(T::default()),
        })
    }

    /// Whether a total derivative inside this bracket is one of its term.
    fn passes_derivatives(&self, items: &[Item], at: usize) -> bool {
        let is_linear = matches!(&items[at].node, Node::Bracket(wrap, _) if wrap.is_additive()) && items[at].power == 1;
        let is_constant = |item: &Item| !item.is_operator() && self.scope.is_constant(item);
        is_linear && (0..items.len()).all(|other| other == at || is_constant(&items[other]))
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

        let inner = Mover { is_in_d_term: self.is_d_term(*wrap), ..*self };
        let mut moves = inner.in_sum(body, is_outermost && self.passes_derivatives(items, at))?;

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
