//! A written Σ, which binds its index over its whole term, however often it occurs there.
//!
//! Twice is an ordinary contraction. Otherwise each occurrence gets a name of its own, and a δ sets them equal:
//!
//! ```text
//! Σ_r (A*_r A_r)² = δ_{rstu} A*_r A_s A*_t A_u
//! ```

use super::cursor::Parser;
use super::open::{Open, lone_term};
use crate::error::{Error, Result};
use crate::formula::{Atom, Expr, Item, Node, Product, Wrap};
use crate::syntax::tex::Token;
use crate::term::{Coefficient, Index, Letter, Space};

/// A higher power is not written out.
const HIGHEST_POWER: i32 = 50;

fn is_named(index: &Index, letter: Letter) -> bool {
    !index.is_summed() && index.letter() == letter && index.number().is_none()
}

fn holds(item: &Item, letter: Letter) -> bool {
    match &item.node {
        Node::Atom(_) => item.indices.iter().any(|index| is_named(index, letter)),
        Node::Bracket(_, body) => body.terms.iter().flat_map(|term| &term.items).any(|inner| holds(inner, letter)),
    }
}

/// How often the index occurs once all is multiplied out. `None` if the terms differ in that, or it stands in a function.
fn occurrences(term: &Product, letter: Letter) -> Option<usize> {
    let of_item = |item: &Item| match &item.node {
        _ if !holds(item, letter) => Some(0),
        Node::Atom(_) => Some(item.indices.iter().filter(|index| is_named(index, letter)).count()),
        Node::Bracket(Wrap::Substitute, body) if item.power == 1 => occurrences(&body.terms[0], letter),
        Node::Bracket(wrap, body) => {
            // The two indices of a matrix leave its function.
            let leaves = item.open_indices().iter().filter(|index| is_named(index, letter)).count();
            if !wrap.is_additive() {
                return Some(leaves).filter(|&count| count > 0);
            }

            let mut counts = body.nonzero_terms().map(|inner| occurrences(inner, letter));
            let first = counts.next()??;
            counts.all(|other| other == Some(first)).then_some(first.checked_mul(item.power.try_into().ok()?)?)
        }
    };

    term.items.iter().map(of_item).sum()
}

/// The letters of a product that needs no bracket: one with no number, no operator and no index summed in it.
fn letters_of(item: &Item) -> Option<Vec<Item>> {
    if item.as_atom().is_some() {
        return (!item.is_operator()).then(|| vec![item.clone()]);
    }

    let term = lone_term(item).filter(|term| term.coefficient == Coefficient::ONE)?;
    let has_no_sum = term.free_indices() == term.open_indices();
    Some(term.items.iter().map(letters_of).collect::<Option<Vec<_>>>()?.concat()).filter(|_| has_no_sum)
}

/// A power that is written out leaves ((Φ)(Φ)(Φ)), which is ΦΦΦ unless an operator acts on it.
fn open_brackets(term: &mut Product) {
    let mut items = Vec::new();
    for group in term.groups() {
        match group {
            [item] if let Some(letters) = letters_of(item) => items.extend(letters),
            _ => items.extend_from_slice(group),
        }
    }
    term.items = items;
}

impl Parser<'_> {
    /// At `\sum_{i,j}`.
    pub(super) fn explicit_sum(&mut self) -> Result<Open<Item>> {
        let start = self.here();
        self.at += 1;
        let length = if self.eat(Token::Down) { self.bracket_length() } else { 0 };
        let range = self.rest().take(length).filter(|token| token.nesting() == 0 && *token != Token::Comma);
        let letters: Option<Vec<Letter>> =
            range.map(|token| if let Token::Letter(letter) = token { Some(letter) } else { None }).collect();
        self.at += length;

        let refusal =
            || Error::input(start, "only a sum over an index of its term is understood", r"write \sum_r A_r^*A_r");
        let letters = letters.filter(|letters| !letters.is_empty()).ok_or_else(refusal)?;
        let outer = self.bound.len();
        self.bound.extend(&letters);
        let summand = self.product();
        self.bound.truncate(outer);

        let mut summand = summand?;
        for letter in letters {
            if !summand.value.items.iter().any(|item| holds(item, letter)) {
                return Err(refusal());
            }
            self.bind(&mut summand.value, letter, None).map_err(|error| error.at(start))?;
        }
        self.wrap(Wrap::Plain, summand.map(Expr::from), start)
    }

    /// Sets all occurrences in the term equal to the index that `leaves` it, or with none, sums over them.
    fn bind(&mut self, term: &mut Product, letter: Letter, leaves: Option<Index>) -> Result<()> {
        let space = self.scope.space_of(letter);
        if term.coefficient.is_zero() || leaves.is_none() && occurrences(term, letter) == Some(2) {
            return Ok(());
        }
        if !matches!(space, Space::Flavour(_)) {
            let cause =
                format!("a sum over the {space} {letter} has a meaning only where that occurs twice in each term");
            return Err(Error::unplaced(
                cause,
                "only a flavour index can be summed otherwise; give each pair its own letter",
            ));
        }

        // Σ (X + Y) is ΣX + ΣY.
        let mut holders = term.items.iter_mut().filter(|item| holds(item, letter));
        if let (Some(Item { node: Node::Bracket(wrap, body), power: 1, .. }), None) = (holders.next(), holders.next())
            && wrap.is_additive()
        {
            return body.terms.iter_mut().try_for_each(|inner| self.bind(inner, letter, leaves));
        }

        let mut legs = Vec::from_iter(leaves);
        for item in term.items.iter_mut().filter(|item| holds(item, letter)) {
            self.give_legs(item, letter, &mut legs)?;
        }

        open_brackets(term);

        match legs[..] {
            // With one occurrence in the term, that takes the name of the other end.
            [kept, dropped] => super::open::rename_in(term, dropped, kept),
            [] => term.items.insert(0, Item::atom(Atom::Delta, vec![self.unwritten(space); 2]).at(term.place)),
            _ => term.items.insert(0, Item::atom(Atom::Delta, legs).at(term.place)),
        }
        Ok(())
    }

    /// Puts a new index in place of each occurrence that the product sees, and adds those to `legs`.
    fn give_legs(&mut self, item: &mut Item, letter: Letter, legs: &mut Vec<Index>) -> Result<()> {
        let space = self.scope.space_of(letter);
        let Node::Bracket(wrap, body) = &mut item.node else {
            for index in item.indices.iter_mut().filter(|index| is_named(index, letter)) {
                *index = self.unwritten(space);
                legs.push(*index);
            }
            return Ok(());
        };

        if !wrap.is_additive() || !(1..=HIGHEST_POWER).contains(&item.power) {
            let cause = format!("a sum over {letter} cannot be taken of a function of it, or of a quotient");
            let error = Error::beyond(cause, "expand the function, or give the fields labels and write each term out");
            return Err(error.at(item.place));
        }

        if item.power == 1 {
            let leg = self.unwritten(space);
            legs.push(leg);
            return body.terms.iter_mut().try_for_each(|inner| self.bind(inner, letter, Some(leg)));
        }

        self.charge(body.size().saturating_mul(item.power as usize))?;
        let mut copies = vec![Item { power: 1, ..item.clone() }; item.power as usize];
        copies.iter_mut().try_for_each(|copy| self.give_legs(copy, letter, legs))?;

        let product = Product { place: item.place, ..Product::new(Coefficient::ONE, copies) };
        *item = Item::bracket(Wrap::Plain, product.into()).at(item.place);
        Ok(())
    }
}
