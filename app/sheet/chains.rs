//! Putting a piece in as the next link of a chain of spinors and σ's.

use super::{Caret, Drawing, Id, Part, Piece, Slot};
use susygraph_engine::{Atom, Index, Scope, Space, Wrap};

/// A leg that slants down to the right: it leads a contraction in standard order.
fn leads(index: Index) -> bool {
    index.is_spinor() && index.height() == index.space().leading_height()
}

impl Part {
    /// The slot that has this one of its open indices: its own, or one in the first term of a bracket that shows it.
    fn slot_of(&self, index: Index) -> Option<Slot> {
        let own = self.slots().find(|(_, own)| own.meets(index)).map(|(slot, _)| slot);
        let inner = self.inner().iter().flat_map(|term| &term.parts);
        own.or_else(|| {
            inner.filter(|part| part.shows(self.across(index))).find_map(|part| part.slot_of(self.across(index)))
        })
    }
}

impl Drawing {
    /// The foot that the chain before the caret ends in, with its index as the caret's term sees it.
    fn open_foot(&self, caret: Caret) -> Option<(Slot, Index)> {
        let term = self.term(caret.term)?;
        let has_legs = |part: &&Part| part.open_indices().iter().any(|index| index.is_spinor());
        let Some(last) = term.parts.get(..caret.position)?.iter().rfind(has_legs) else {
            return self.foot_before_bracket(caret.term);
        };
        let is_free = |index: &Index| term.free_indices().iter().any(|free| free.meets(*index));
        let index = last.open_indices().into_iter().filter(|&index| leads(index)).rfind(is_free)?;
        Some((last.slot_of(index)?, index))
    }

    /// A chain goes on into each term of a plain bracket, as in θσ(ψ̄ + χ̄). An operator's does not: 𝒟(ψψ) is as common.
    fn foot_before_bracket(&self, term: Id) -> Option<(Slot, Index)> {
        let bracket = self.bracket_around(term).filter(|own| own.wrap() == Some(Wrap::Plain) && own.power == 1)?;
        let before = self.before(bracket.id)?;

        // The foot is looked for as it would be with no bracket there.
        let mut without = self.clone();
        without.term_mut(before.term)?.parts.remove(before.position);
        let (foot, index) = without.open_foot(before)?;

        let is_alone = bracket.inner().iter().all(|other| other.id == term || other.is_blank());
        let goes_on = !self.part(foot.part)?.is_operator() && (is_alone || bracket.shows(index));
        if goes_on { Some((foot, index)) } else { None }
    }

    /// Puts a piece in, as the next link of the chain before the caret if it fits.
    pub fn extend(&mut self, caret: Caret, piece: Piece, scope: &Scope) -> Caret {
        let foot = self.open_foot(caret);
        let part = piece.part(foot.map(|(_, index)| index.space()), &self.taken(caret.term), scope);
        self.insert_joined(caret, part, foot.map(|(slot, _)| slot))
    }

    /// Puts a piece in place of the chosen parts. In place of one part with the same indices, it keeps that part's lines.
    pub fn replace(&mut self, chosen: &[Id], piece: Piece, scope: &Scope) -> Option<Caret> {
        if let [only] = *chosen
            && let Some(old) = self.part_mut(only)
        {
            let entry = old.indices.iter().find(|index| index.is_spinor()).map(|leg| leg.space());
            let new = piece.part(entry, &[], scope);
            if new.indices.iter().map(|index| index.space()).eq(old.indices.iter().map(|index| index.space())) {
                (old.shape, old.power) = (new.shape, 1);
                return self.after(only);
            }
        }

        let caret = self.remove(chosen, false)?;
        Some(self.extend(caret, piece, scope))
    }

    /// Puts a piece beside a free foot, on the side that the foot points to, and joins it there if it fits.
    pub fn attach(&mut self, foot: Slot, piece: Piece, scope: &Scope) -> Option<Caret> {
        let index = self.index(foot)?;
        if leads(index) {
            let caret = self.after(foot.part)?;
            let part = piece.part(Some(index.space()), &self.taken(caret.term), scope);
            return Some(self.insert_joined(caret, part, Some(foot)));
        }
        let mut caret = self.before(foot.part)?;
        caret.position -=
            self.term(caret.term)?.parts[..caret.position].iter().rev().take_while(|part| part.is_operator()).count();
        // To the left a chain goes on with whatever ends in this chirality.
        let entry =
            if matches!(piece, Piece::Spinorial(Atom::Sigma, _)) { index.space().conjugate() } else { index.space() };
        let mut part = piece.part(Some(entry), &self.taken(caret.term), scope);
        if let Some(leg) = part.indices.iter_mut().rfind(|leg| leg.space() == index.space()) {
            *leg = leg.at(index.height().opposite());
        }
        Some(self.insert_joined(caret, part, Some(foot)))
    }

    /// Moves a σ with two free legs onto a foot, as σ or σ̄ as the chain needs. Its dotted line stays.
    pub fn continue_with(&mut self, foot: Slot, sigma: Id, scope: &Scope) -> Option<Caret> {
        let port = self.index(Slot { part: sigma, number: 0 })?;
        let same_term = self.before(sigma)?.term == self.before(foot.part)?.term;
        self.remove(&[sigma], true);
        let after = self.attach(foot, Piece::Spinorial(Atom::Sigma, Space::Chiral), scope)?;
        let part = self.term(after.term)?.parts[after.position - 1].id;
        if same_term {
            self.set_index(Slot { part, number: 0 }, port);
        }
        Some(after)
    }

    fn insert_joined(&mut self, caret: Caret, part: Part, foot: Option<Slot>) -> Caret {
        let slots: Vec<Slot> = part.slots().map(|(slot, _)| slot).collect();
        let after = self.insert(caret, part);
        if let Some(foot) = foot
            && let Some(slot) = slots.into_iter().find(|&slot| self.may_join(foot, slot).is_ok())
        {
            self.join(foot, slot).unwrap_or_else(|refusal| unreachable!("it may be joined: {refusal}"));
        }
        self.match_free_indices(caret.term);
        after
    }
}
