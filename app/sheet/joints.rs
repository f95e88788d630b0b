//! Joining and cutting legs and ports.

use super::letters::fresh;
use super::{Drawing, Id, Part, Slot, Summand};
use std::fmt;
use susygraph_engine::{Height, Index, Wrap};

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

/// A slot as a term around it sees it: in which of its parts, and as what index.
#[derive(Clone, Copy)]
struct Sighting {
    term: Id,
    part: Id,
    index: Index,
    joined: bool,
}

/// What a line between two slots does.
enum Meeting {
    /// Two free ends become one summed index.
    Free(Sighting, Sighting),
    /// An end in a later term of a bracket takes this name, by which the first term is joined to the other end already.
    Through(Sighting, Index),
}

impl Part {
    /// An index of one of a bracket's terms as it is outside, or the other way round.
    pub(super) fn across(&self, index: Index) -> Index {
        if self.wrap() == Some(Wrap::Conjugate) { index.conjugate() } else { index }
    }

    /// Whether the free indices of this term of a bracket leave it.
    fn lets_out(&self, term: Id) -> bool {
        match self.wrap() {
            Some(Wrap::Determinant) | None => false,
            Some(Wrap::Substitute) => self.power == 1 && self.inner()[0].id == term,
            Some(_) => self.power == 1,
        }
    }

    pub(super) fn shows(&self, index: Index) -> bool {
        self.open_indices().iter().any(|own| own.meets(index))
    }
}

fn same_kind(a: Index, b: Index) -> Result<(), Refusal> {
    match (a.is_spinor(), b.is_spinor()) {
        _ if a.space() == b.space() => Ok(()),
        (true, false) | (false, true) => Err(Refusal::SpinorAndVector),
        (true, true) => Err(Refusal::Chirality),
        (false, false) => Err(Refusal::Spaces),
    }
}

impl Drawing {
    /// From the slot's own term outwards, as far as the index stays free.
    fn sightings(&self, slot: Slot) -> Vec<Sighting> {
        let mut sightings = Vec::new();
        let mut next = self.part(slot.part).zip(self.index(slot));
        while let Some((part, index)) = next {
            let Some(term) = self.before(part.id).and_then(|caret| self.term(caret.term)) else { break };

            // A bracket shows the indices of its first term alone, and a later term that is being drawn has others.
            // So an end is joined if there is another of its name, whether or not it is shown itself.
            let of_its_name = term.parts.iter().flat_map(Part::open_indices).filter(|own| own.meets(index)).count();
            let joined = of_its_name > usize::from(part.shows(index));
            sightings.push(Sighting { term: term.id, part: part.id, index, joined });

            let bracket = self.bracket_around(term.id).filter(|bracket| !joined && bracket.lets_out(term.id));
            next = bracket.map(|bracket| (bracket, bracket.across(index)));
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

    fn meeting(&self, a: Slot, b: Slot) -> Result<Meeting, Refusal> {
        let (from, to) = (self.sightings(a), self.sightings(b));
        let is_joined = |sightings: &[Sighting]| sightings.last().is_none_or(|last| last.joined);

        // The innermost term that has both.
        let mut depths = (0..from.len()).flat_map(|near| (0..to.len()).map(move |far| (near, far)));
        let Some((near, far)) = depths.find(|&(near, far)| from[near].term == to[far].term) else {
            return Err(if is_joined(&from) || is_joined(&to) { Refusal::Taken } else { Refusal::DifferentTerms });
        };
        let (first, second) = (from[near], to[far]);
        if first.part == second.part && near > 0 {
            return Err(Refusal::DifferentTerms);
        }

        // Beyond a sum, a line belongs to all its terms, and one of them may have come by its name in passing.
        let is_in_sum = self.bracket_around(first.term).is_some_and(|bracket| bracket.inner().len() > 1);
        let are_free = if is_in_sum { !first.joined && !second.joined } else { !is_joined(&from) && !is_joined(&to) };
        let meeting = if a == b {
            None
        } else if are_free {
            Some(Meeting::Free(first, second))
        } else {
            self.through(&from[..=near], second).or_else(|| self.through(&to[..=far], first))
        };
        let meeting = meeting.ok_or(Refusal::Taken)?;

        same_kind(first.index, second.index)?;
        if first.index.is_spinor() && first.index.height() == second.index.height() {
            return Err(Refusal::SameHeight(first.index.height()));
        }
        Ok(meeting)
    }

    /// `inside` are the sightings of an end in a bracket, up to the term that has the `outside` one.
    fn through(&self, inside: &[Sighting], outside: Sighting) -> Option<Meeting> {
        let &[.., in_bracket, seen] = inside else { return None };
        let bracket = self.part(seen.part)?;
        let is_waiting = !seen.joined && !bracket.shows(seen.index) && bracket.shows(outside.index);
        if is_waiting { Some(Meeting::Through(in_bracket, bracket.across(outside.index))) } else { None }
    }

    pub fn may_join(&self, a: Slot, b: Slot) -> Result<(), Refusal> {
        self.meeting(a, b).map(drop)
    }

    pub fn join(&mut self, a: Slot, b: Slot) -> Result<(), Refusal> {
        let (first, second) = match self.meeting(a, b)? {
            Meeting::Free(first, second) => (first, second),
            Meeting::Through(end, name) => {
                self.rename_free(end, name);
                self.match_free_indices(end.term);
                return Ok(());
            }
        };

        // The pair keeps a name that no line outside has. Of two such, it keeps the one that cannot give way easily,
        // and else the first in the alphabet.
        let key = |sighting: Sighting, slot: Slot| {
            let (index, is_in_bracket) = (sighting.index, sighting.part != slot.part);
            (self.is_joined(slot), !is_in_bracket, index.number(), index.letter().character() < 'm', index.letter())
        };
        let (kept, renamed, slot) =
            if key(first, a) <= key(second, b) { (first, second, b) } else { (second, first, a) };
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

    fn rename_free(&mut self, end: Sighting, name: Index) {
        if let Some(term) = self.term_mut(end.term) {
            term.exchange_names(end.index, name);
        }
    }

    /// Two ends that are free in two terms of one sum, and of one kind. That of the earlier term comes first.
    fn counterparts(&self, a: Slot, b: Slot) -> Option<[Sighting; 2]> {
        let (from, to) = (self.sightings(a), self.sightings(b));
        from.iter().filter(|own| !own.joined).find_map(|&own| {
            let sum = self.bracket_around(own.term).map_or(&self.terms[..], Part::inner);
            let position = |sighting: &Sighting| sum.iter().position(|term| term.id == sighting.term);
            let &other =
                to.iter().find(|other| !other.joined && other.term != own.term && position(other).is_some())?;
            same_kind(own.index, other.index).ok()?;
            Some(if position(&own) < position(&other) { [own, other] } else { [other, own] })
        })
    }

    pub fn may_identify(&self, a: Slot, b: Slot) -> bool {
        self.counterparts(a, b).is_some()
    }

    /// Makes free ends in two terms of a sum the same index. Returns whether they are such ends.
    pub fn identify(&mut self, a: Slot, b: Slot) -> bool {
        let Some([earlier, later]) = self.counterparts(a, b) else { return false };
        self.rename_free(later, earlier.index);
        true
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
}
