//! The letters of a drawing's indices: renaming them, and keeping them alike from term to term.

use super::{Drawing, Id, Part, Summand};
use susygraph_engine::{Index, Scope, Space, Wrap};

impl Part {
    /// Renames an index that this part shows to its term. Heights stay.
    pub(super) fn rename(&mut self, from: Index, to: Index) {
        let (inner_from, inner_to) = (self.across(from), self.across(to));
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

    /// Gives a free index another name. A free index that has this name gets the old one.
    pub(super) fn exchange_names(&mut self, from: Index, to: Index) {
        if from.meets(to) {
            return;
        }
        let spare = fresh(to, &[self.all_indices(), vec![to]].concat());
        self.rename(to, spare);
        self.rename(from, to);
        self.rename(spare, from);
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

impl Drawing {
    /// Where a term has as many free indices of each kind as the rest of its sum, gives them the same names. Then the
    /// same for each term around it.
    pub fn match_free_indices(&mut self, term: Id) {
        let lacking = |list: &[Index], other: &[Index]| {
            let mut lacking: Vec<Index> =
                list.iter().copied().filter(|index| !other.iter().any(|own| own.meets(*index))).collect();
            lacking.sort_by_key(|index| index.space());
            lacking
        };
        if let Some(wanted) = self.model_for(term).map(Summand::free_indices)
            && let Some(term) = self.term_mut(term)
        {
            let own = term.free_indices();
            let (surplus, missing) = (lacking(&own, &wanted), lacking(&wanted, &own));
            if surplus.iter().map(|index| index.space()).eq(missing.iter().map(|index| index.space())) {
                for (from, to) in surplus.into_iter().zip(missing) {
                    term.rename(from, to);
                }
            }
        }

        if let Some(outer) = self.bracket_around(term).and_then(|bracket| self.before(bracket.id)) {
            self.match_free_indices(outer.term);
        }
    }

    /// The term whose free indices this one has to share.
    fn model_for(&self, term: Id) -> Option<&Summand> {
        let bracket = self.bracket_around(term);
        let sum = bracket.map_or(&self.terms[..], Part::inner);
        if bracket.is_some_and(|own| own.wrap() == Some(Wrap::Substitute)) {
            // Its terms are X, and then fields and their values in turn. Only a value follows another term: its field.
            let position = sum.iter().position(|own| own.id == term)?;
            return if position > 0 && position % 2 == 0 { Some(&sum[position - 1]) } else { None };
        }
        sum.iter().find(|other| other.id != term && !other.parts.is_empty())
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
