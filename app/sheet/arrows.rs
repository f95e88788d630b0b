//! The arrows of fundamental lines, which a line may follow or run against.

use super::{Drawing, Part, Slot};
use susygraph_engine::Scope;

impl Drawing {
    fn arrow_leaves(&self, slot: Slot, scope: &Scope) -> Option<bool> {
        scope.arrow_leaves(&self.part(slot.part).filter(|part| part.atom().is_some())?.item(), slot.number)
    }

    /// Whether a line between the two would join a row to a row, or a column to a column. That is a transpose.
    pub fn is_against_arrow(&self, a: Slot, b: Slot, scope: &Scope) -> bool {
        let term = |slot: Slot| self.before(slot.part).map(|caret| caret.term);
        self.arrow_leaves(a, scope).is_some()
            && self.arrow_leaves(a, scope) == self.arrow_leaves(b, scope)
            && term(a) == term(b)
    }

    /// How many of its lines run against their arrow.
    pub fn transposes(&self, scope: &Scope) -> usize {
        let mut count = 0;
        for term in self.all_terms() {
            let ends: Vec<_> =
                term.parts.iter().flat_map(Part::slots).filter(|(_, index)| index.is_internal()).collect();
            for (at, &(a, index)) in ends.iter().enumerate() {
                let partners = ends[at + 1..].iter().filter(|(_, other)| other.meets(index));
                count += partners.filter(|&&(b, _)| self.is_against_arrow(a, b, scope)).count();
            }
        }
        count
    }
}
