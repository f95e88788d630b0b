//! Adding, removing and moving parts and terms.

use super::{Caret, Drawing, Id, Part, Shape, Summand};
use egui::Pos2;
use susygraph_engine::{Coefficient, Relation, Wrap};

impl Drawing {
    /// Puts a part in as it is, and returns the gap after it.
    pub fn insert(&mut self, caret: Caret, part: Part) -> Caret {
        let Some(term) = self.term_mut(caret.term) else { return caret };
        let position = caret.position.min(term.parts.len());
        term.parts.insert(position, part);
        term.is_number = false;
        Caret { position: position + 1, ..caret }
    }

    /// Multiplies one term in at the caret, or adds several after the caret's term.
    pub fn paste(&mut self, caret: Caret, mut terms: Vec<Summand>) -> Option<Caret> {
        let into_blank = self.term(caret.term)?.is_blank();
        if let ([term], false) = (&mut terms[..], into_blank) {
            term.keep_clear_of(&self.taken(caret.term));
            let target = self.term_mut(caret.term)?;
            target.coefficient = &target.coefficient * &term.coefficient;
            return Some(term.parts.drain(..).fold(caret, |caret, part| self.insert(caret, Part { at: None, ..part })));
        }
        let end = terms.last()?.end();
        let sum = self.sum_mut(caret.term)?;
        let position = sum.iter().position(|term| term.id == caret.term)?;
        if into_blank {
            terms[0].relation = sum[position].relation;
            terms[0].coefficient = &terms[0].coefficient * &sum[position].coefficient;
        }
        sum.splice(position + usize::from(!into_blank)..position + 1, terms);
        Some(end)
    }

    /// Starts a new term at the caret; the parts after the caret go into it.
    pub fn split_term(&mut self, mut caret: Caret, negative: bool, relation: Option<Relation>) -> Option<Caret> {
        if relation.is_some() && self.bracket_around(caret.term).is_some() {
            caret = self.top_term(caret.term)?.end();
        }
        let sign = if negative { -&Coefficient::ONE } else { Coefficient::ONE };
        let sum = self.sum_mut(caret.term)?;
        let position = sum.iter().position(|term| term.id == caret.term)?;
        let term = &mut sum[position];
        if caret.position == 0 && !term.is_number && (relation.is_none() || position > 0) {
            // At the start of a term, a sign or relation is that term's own.
            term.relation = relation.or(term.relation);
            if relation.is_none() && (negative || term.coefficient.is_negative()) {
                term.coefficient = -&term.coefficient;
            }
            return Some(caret);
        }

        let new =
            Summand { relation, ..Summand::new(sign, term.parts.split_off(caret.position.min(term.parts.len()))) };
        let start = Caret { term: new.id, position: 0 };
        sum.insert(position + 1, new);
        Some(start)
    }

    /// Takes a term out, or blanks it if it is the only one. Returns the gap before where it was.
    pub fn remove_term(&mut self, id: Id) -> Option<Caret> {
        let sum = self.sum_mut(id)?;
        let position = sum.iter().position(|term| term.id == id)?;
        let removed = sum.remove(position);
        if let Some(next) = sum.get_mut(position) {
            next.relation = next.relation.or(removed.relation).filter(|_| position > 0);
        }
        if sum.is_empty() {
            sum.push(Summand::blank());
        }
        Some(if position > 0 { sum[position - 1].end() } else { Caret { term: sum[0].id, position: 0 } })
    }

    /// The chosen parts as terms. A term keeps its coefficient if all of it is chosen.
    pub fn copy(&self, chosen: &[Id]) -> Vec<Summand> {
        fn walk(terms: &[Summand], chosen: &[Id], copies: &mut Vec<Summand>) {
            for term in terms {
                let (parts, rest): (Vec<&Part>, Vec<&Part>) =
                    term.parts.iter().partition(|part| chosen.contains(&part.id));
                if !parts.is_empty() || chosen.contains(&term.id) {
                    let coefficient = if rest.is_empty() { term.coefficient.clone() } else { Coefficient::ONE };
                    let relation = term.relation.filter(|_| !copies.is_empty());
                    copies.push(
                        Summand { coefficient, relation, parts: parts.into_iter().cloned().collect(), ..*term }
                            .duplicate(),
                    );
                }
                for part in rest {
                    walk(part.inner(), chosen, copies);
                }
            }
        }
        let mut copies = Vec::new();
        walk(&self.terms, chosen, &mut copies);
        copies
    }

    /// Takes parts out. With `whole_terms`, a term that loses all its parts goes too.
    pub fn remove(&mut self, chosen: &[Id], whole_terms: bool) -> Option<Caret> {
        let mut caret = None;
        for &id in chosen.iter().rev() {
            let Some(before) = self.before(id) else {
                caret = self.remove_term(id).or(caret);
                continue;
            };
            let term = self.term_mut(before.term)?;
            term.parts.remove(before.position);
            term.is_number =
                term.parts.is_empty() && term.coefficient != Coefficient::ONE && term.coefficient != -&Coefficient::ONE;
            caret = if term.parts.is_empty() && whole_terms { self.remove_term(before.term) } else { Some(before) };
        }
        caret
    }

    /// Brackets the chosen parts: a run of one term, or several terms of one sum. With none it opens an empty
    /// bracket at the caret. Returns the last gap inside.
    pub fn bracket(&mut self, chosen: &[Id], caret: Caret, wrap: Wrap) -> Option<Caret> {
        let holds = |term: &Summand| term.parts.iter().any(|part| chosen.contains(&part.id));
        let Some(first) = self.all_terms().find(|term| holds(term)).map(|term| term.id) else {
            let inner = Summand::blank();
            let inside = inner.end();
            self.insert(caret, Part::new(Shape::Bracket(wrap, vec![inner]), Vec::new()));
            return Some(inside);
        };

        let sum = self.sum_mut(first)?;
        let start = sum.iter().position(holds)?;
        let side = sum[start + 1..].iter().take_while(|term| term.relation.is_none()).count();
        let end = start + sum[start..=start + side].iter().rposition(holds)?;
        let (mut inner, position): (Vec<Summand>, _) = if start == end {
            let parts = &mut sum[start].parts;
            let run = parts.iter().position(|part| chosen.contains(&part.id))?
                ..=parts.iter().rposition(|part| chosen.contains(&part.id))?;
            (vec![Summand::new(Coefficient::ONE, parts.drain(run.clone()).collect())], *run.start())
        } else {
            let outer = Summand { relation: sum[start].relation, ..Summand::blank() };
            (sum.splice(start..=end, [outer]).collect(), 0)
        };

        inner[0].relation = None;
        let inside = inner.last()?.end();
        sum[start].parts.insert(position, Part::new(Shape::Bracket(wrap, inner), Vec::new()));
        Some(inside)
    }

    /// Replaces a bracket by what is in it, if that is one term or the bracket is a whole term.
    pub fn unwrap(&mut self, bracket: Part) -> Option<Caret> {
        let (caret, mut inner) = (self.before(bracket.id)?, bracket.inner().to_vec());
        let outer = self.term_mut(caret.term)?;
        if inner.len() > 1 && outer.parts.len() > 1 {
            return None;
        }
        outer.parts.remove(caret.position);
        for term in &mut inner[1..] {
            term.coefficient = &term.coefficient * &outer.coefficient;
        }
        // The free indices must keep their names, which join them to the rest of the term.
        let (free, open) = (inner[0].free_indices(), outer.all_indices());
        let [only] = &mut inner[..] else { return self.paste(caret, inner) };
        only.keep_clear_of(
            &open.into_iter().filter(|index| !free.iter().any(|free| free.meets(*index))).collect::<Vec<_>>(),
        );
        outer.coefficient = &outer.coefficient * &only.coefficient;
        outer.is_number = only.is_number && outer.parts.is_empty();
        Some(only.parts.drain(..).fold(caret, |caret, part| self.insert(caret, Part { at: None, ..part })))
    }

    /// Fixes the parts of a term at these places, and puts them in that order: left to right, then top first.
    pub fn pin(&mut self, term: Id, place: impl Fn(&Part) -> Option<Pos2>) {
        if let Some(term) = self.term_mut(term) {
            for part in &mut term.parts {
                part.at = place(part).or(part.at);
            }
            term.sort_by_place();
        }
    }

    /// Moves parts to the end of another term; the lines between them stay.
    pub fn transfer(&mut self, chosen: &[Id], target: Id) {
        let mut moving =
            Summand::new(Coefficient::ONE, chosen.iter().filter_map(|&id| self.part(id).cloned()).collect());
        if moving.all_terms().iter().any(|term| term.id == target) {
            return;
        }
        self.remove(chosen, true);
        moving.keep_clear_of(&self.taken(target));
        if let Some(term) = self.term_mut(target) {
            term.parts.append(&mut moving.parts);
            term.is_number = false;
        }
    }
}

impl Summand {
    /// Once every part has a place, the places decide the order.
    pub(super) fn sort_by_place(&mut self) {
        let operands: Vec<Id> =
            self.parts.array_windows().filter(|[before, _]| before.is_operator()).map(|[_, own]| own.id).collect();
        if self.parts.iter().all(|part| part.at.is_some()) {
            let key = |part: &Part| part.at.map_or((0.0, 0.0), |at| (at.x, at.y));
            self.parts.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        }

        // A T, f or d may ride above a derivative and its field, and does not come between them.
        let is_vertex = |part: &Part| part.tensor().is_some_and(|own| own.is_of_group());
        let intrudes =
            |[before, own]: &[Part; 2]| before.is_operator() && is_vertex(own) && !operands.contains(&own.id);
        while let Some(at) = self.parts.array_windows().position(intrudes) {
            self.parts.swap(at, at + 1);
        }
    }
}
