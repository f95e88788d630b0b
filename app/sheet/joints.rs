//! Joining, cutting and naming legs and ports.

use super::{Drawing, Id, Part, Shape, Slot, Summand};
use std::fmt;
use susygraph_engine::{Height, Index, Scope, Space, Wrap};

/// Why two slots cannot be joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    DifferentTerms,
    SpinorAndVector,
    Chirality,
    Spaces,
    SameHeight(Height),
    Taken,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Refusal::DifferentTerms => "These are in different terms; a line joins two indices of one term.",
            Refusal::SpinorAndVector => "A spinor foot cannot join a port; a σ leads from it to a dotted line.",
            Refusal::Spaces => "These are different kinds of index; a line joins two of one kind.",
            Refusal::Chirality => {
                "Wrong chirality: one foot is undotted and one dotted. Put a σ between them, or bar one."
            }
            Refusal::SameHeight(Height::Upper) => "Two upper feet cannot join; lower one of them first.",
            Refusal::SameHeight(Height::Lower) => "Two lower feet cannot join; raise one of them first.",
            Refusal::Taken => "That one is joined already; cut its line first.",
        })
    }
}

impl Part {
    /// Renames an index that this part shows to its term. Heights stay.
    pub(super) fn rename(&mut self, from: Index, to: Index) {
        let mirrored = matches!(self.shape, Shape::Bracket(Wrap::Conjugate, _));
        let (inner_from, inner_to) = if mirrored { (from.conjugate(), to.conjugate()) } else { (from, to) };
        for index in self.indices.iter_mut().filter(|index| index.meets(from)) {
            *index = to.at(index.height());
        }
        for term in
            self.inner_mut().iter_mut().filter(|term| term.free_indices().iter().any(|free| free.meets(inner_from)))
        {
            term.rename(inner_from, inner_to);
        }
    }
}

impl Summand {
    /// Renames an index throughout. If the new name is summed here, that pair makes way.
    pub(super) fn rename(&mut self, from: Index, to: Index) {
        let uses = self.parts.iter().flat_map(Part::open_indices).filter(|index| index.meets(to)).count();
        if uses > 1 && !from.meets(to) {
            let spare = fresh(to, &[self.all_indices(), vec![to]].concat());
            for part in &mut self.parts {
                part.rename(to, spare);
            }
        }
        for part in &mut self.parts {
            part.rename(from, to);
        }
    }

    /// Renames whatever it shares with `taken`, so that putting it beside them joins nothing.
    pub(super) fn keep_clear_of(&mut self, taken: &[Index]) {
        for index in self.parts.iter().flat_map(Part::open_indices).collect::<Vec<_>>() {
            if taken.iter().any(|other| other.meets(index)) {
                self.rename(index, fresh(index, &[taken, &self.all_indices()].concat()));
            }
        }
    }
}

/// Like `index`, with a name that is not taken, with or without a dagger around it. Its letter is a built-in one
/// until [`Drawing::respell`] has run.
pub(super) fn fresh(index: Index, taken: &[Index]) -> Index {
    let both: Vec<Index> = taken.iter().flat_map(|index| [*index, index.conjugate()]).collect();
    Scope::default().unused_index(index.space(), index.height(), &both)
}

/// A slot as a term around it sees it: in which of its parts, and as what index.
#[derive(Clone, Copy)]
struct Sighting {
    term: Id,
    part: Id,
    index: Index,
    joined: bool,
}

impl Drawing {
    /// From the slot's own term outwards, as far as the index stays free.
    fn sightings(&self, slot: Slot) -> Vec<Sighting> {
        let mut sightings = Vec::new();
        let mut next = self.index(slot).map(|index| (slot.part, index));
        while let Some((part, index)) = next {
            let Some(term) = self.before(part).and_then(|caret| self.term(caret.term)) else { break };
            let joined = !term.free_indices().iter().any(|free| free.meets(index));
            sightings.push(Sighting { term: term.id, part, index, joined });
            let seen = |bracket: &Part| {
                if matches!(bracket.shape, Shape::Bracket(Wrap::Conjugate, _)) { index.conjugate() } else { index }
            };
            next = self
                .bracket_around(term.id)
                .filter(|bracket| {
                    !joined && bracket.power == 1 && !matches!(bracket.shape, Shape::Bracket(Wrap::Determinant, _))
                })
                .map(|bracket| (bracket.id, seen(bracket)));
        }
        sightings
    }

    pub fn is_joined(&self, slot: Slot) -> bool {
        self.sightings(slot).last().is_some_and(|last| last.joined)
    }

    /// The names in use in the outermost term around this one.
    pub fn taken(&self, term: Id) -> Vec<Index> {
        self.top_term(term).map(Summand::all_indices).unwrap_or_default()
    }

    fn meeting(&self, a: Slot, b: Slot) -> Result<(Sighting, Sighting), Refusal> {
        let (from, to) = (self.sightings(a), self.sightings(b));
        if a == b || [&from, &to].iter().any(|sightings| sightings.last().is_none_or(|last| last.joined)) {
            return Err(Refusal::Taken);
        }
        let common = from.iter().find_map(|&a| Some((a, *to.iter().find(|b| b.term == a.term)?)));
        let (a, b) = common
            .filter(|(a, b)| a.part != b.part || self.part(a.part).is_some_and(|part| part.atom().is_some()))
            .ok_or(Refusal::DifferentTerms)?;
        match (a.index.is_spinor(), b.index.is_spinor()) {
            (true, false) | (false, true) => Err(Refusal::SpinorAndVector),
            (true, true) if a.index.space() != b.index.space() => Err(Refusal::Chirality),
            (false, false) if a.index.space() != b.index.space() => Err(Refusal::Spaces),
            (true, true) if a.index.height() == b.index.height() => Err(Refusal::SameHeight(a.index.height())),
            (true, true) | (false, false) => Ok((a, b)),
        }
    }

    pub fn may_join(&self, a: Slot, b: Slot) -> Result<(), Refusal> {
        self.meeting(a, b).map(drop)
    }

    pub fn join(&mut self, a: Slot, b: Slot) -> Result<(), Refusal> {
        let (first, second) = self.meeting(a, b)?;
        // The pair keeps whichever name comes first in the alphabet, unless only one of the two can give way easily.
        let in_bracket = |sighting: Sighting| sighting.part != a.part && sighting.part != b.part;
        let key = |sighting: Sighting| {
            (
                !in_bracket(sighting),
                sighting.index.number(),
                sighting.index.letter().character() < 'm',
                sighting.index.letter(),
            )
        };

        let (kept, renamed, slot) = if key(first) <= key(second) { (first, second, b) } else { (second, first, a) };
        if let Some(part) = self.part_mut(renamed.part) {
            match part.indices.get_mut(slot.number) {
                Some(index) if index.is_internal() => *index = kept.index,
                Some(index) => *index = kept.index.opposite(),
                None => part.rename(renamed.index, kept.index),
            }
        }
        self.match_free_indices(kept.term);
        Ok(())
    }

    /// Frees a slot from whatever it is joined to.
    pub fn cut(&mut self, slot: Slot) {
        if let Some(last) = self.sightings(slot).pop().filter(|last| last.joined) {
            let name = fresh(last.index, &self.taken(last.term));
            match self.part_mut(last.part) {
                Some(part) if part.id == slot.part => part.indices[slot.number] = name,
                Some(bracket) => bracket.rename(last.index, name),
                None => {}
            }
        }
    }

    pub fn set_index(&mut self, slot: Slot, index: Index) {
        if let Some(held) = self.part_mut(slot.part).and_then(|part| part.indices.get_mut(slot.number)) {
            *held = index;
        }
    }

    /// Renames a slot's index, at both ends if it is joined. If the name is free elsewhere in the term, that joins the two.
    pub fn name_slot(&mut self, slot: Slot, index: Index) {
        let (Some(old), Some(caret)) = (self.index(slot), self.before(slot.part)) else { return };
        if let Some(term) = self.term_mut(caret.term) {
            term.rename(old, index);
        }
    }

    /// Where a term has as many free indices of each kind as the rest of its sum, gives them the same names.
    pub fn match_free_indices(&mut self, term: Id) {
        let Some(sum) = self.sum_mut(term) else { return };
        let Some(wanted) =
            sum.iter().find(|other| other.id != term && !other.parts.is_empty()).map(Summand::free_indices)
        else {
            return;
        };

        let Some(term) = sum.iter_mut().find(|held| held.id == term) else { return };
        let own = term.free_indices();
        let lacking = |list: &[Index], other: &[Index]| {
            let mut lacking: Vec<Index> =
                list.iter().copied().filter(|index| !other.iter().any(|o| o.meets(*index))).collect();
            lacking.sort_by_key(|index| index.space());
            lacking
        };

        let (surplus, missing) = (lacking(&own, &wanted), lacking(&wanted, &own));
        if surplus.iter().map(|index| index.space()).eq(missing.iter().map(|index| index.space())) {
            for (from, to) in surplus.into_iter().zip(missing) {
                term.rename(from, to);
            }
        }
    }

    /// Gives each index a letter of its own space, as the declarations in force have them.
    pub fn respell(&mut self, scope: &Scope) {
        let known = scope.internal_spaces();
        let is_misspelled = |index: &Index| {
            let undotted = if index.is_spinor() { Space::Chiral } else { index.space() };
            scope.space_of(index.letter()) != undotted && (!index.is_internal() || known.contains(&undotted))
        };

        let mut taken: Vec<Index> = self.terms.iter().flat_map(Summand::all_indices).collect();
        taken.extend(taken.clone().into_iter().map(Index::conjugate));
        let mut renamed: Vec<(Index, Index)> = Vec::new();
        for term in &mut self.terms {
            term.visit_mut(&mut |term| {
                for index in term.parts.iter_mut().flat_map(|part| &mut part.indices).filter(|own| is_misspelled(own)) {
                    let given = renamed.iter().find(|(old, _)| old.meets(*index)).map(|&(_, new)| new);
                    let new = given.unwrap_or_else(|| scope.unused_index(index.space(), index.height(), &taken));
                    taken.extend([new, new.conjugate()]);
                    renamed.extend([(*index, new), (index.conjugate(), new.conjugate())]);
                    *index = new.at(index.height());
                }
            });
        }
    }

    /// Joining and cutting leave names such as a_1 behind. Those that are new since `old` take a plain letter, if their
    /// term has one to spare.
    pub fn spell_plainly(&mut self, old: &Drawing, scope: &Scope) {
        for position in 0..self.terms.len() {
            let (term, known) = (&self.terms[position], old.term(self.terms[position].id));
            let count =
                |own: &Summand, index: Index| own.all_indices().iter().filter(|other| other.meets(index)).count();
            let is_new = |&index: &Index| known.is_none_or(|known| count(known, index) != count(term, index));
            // A free index has to keep the name that it has in the other terms.
            let is_own =
                |index: &Index| self.terms.len() == 1 || !term.free_indices().iter().any(|free| free.meets(*index));
            let numbered = term.parts.iter().flat_map(Part::open_indices).filter(|index| index.number().is_some());

            for index in numbered.filter(is_new).filter(is_own).collect::<Vec<_>>() {
                let term = &mut self.terms[position];
                let taken: Vec<Index> = term.all_indices().into_iter().flat_map(|own| [own, own.conjugate()]).collect();
                let plain = scope.unused_index(index.space(), index.height(), &taken);
                if plain.number().is_none() {
                    term.rename(index, plain);
                }
            }
        }
    }

    /// Gives a named row the free indices of what is drawn, keeping the order of those that it has.
    pub fn follow_free_indices(&mut self) {
        let free = self.terms.iter().find(|term| !term.is_blank()).map(Summand::free_indices).unwrap_or_default();
        if let Some(defined) = &mut self.name {
            let position =
                |index: &Index| defined.indices.iter().position(|old| old.meets(*index)).unwrap_or(usize::MAX);
            let mut indices = free;
            indices.sort_by_key(position);
            defined.indices = indices;
        }
    }
}
