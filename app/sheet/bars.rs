//! Putting a bar on a part, and taking it off.

use super::letters::fresh;
use super::{Drawing, Id, Part, Shape, Slot};
use susygraph_engine::{Atom, Index, Scope, Space, Wrap};

/// The one leg of a spinor field.
fn only_leg(part: &Part) -> Option<(Slot, Index)> {
    let legs: Vec<(Slot, Index)> = part.slots().filter(|(_, index)| index.is_spinor()).collect();
    match (part.atom(), &legs[..]) {
        (Some(Atom::Symbol { .. }), &[leg]) => Some(leg),
        _ => None,
    }
}

/// Whether a spinor's leg has the chirality that its bar forbids.
fn has_wrong_leg(part: &Part, scope: &Scope) -> bool {
    let (Some(Atom::Symbol { name, barred }), Some((_, leg))) = (part.atom(), only_leg(part)) else { return false };
    let wrong: Space = if barred { leg.space() } else { leg.space().conjugate() };
    scope.signature(name).is_some_and(|signature| signature.spaces.contains(&wrong))
}

impl Drawing {
    /// A free leg follows the bar and keeps its slant. A joined one stays, and is marked as wrong, until the other end
    /// is barred too.
    pub fn toggle_bar(&mut self, id: Id, scope: &Scope) -> Option<()> {
        let term = self.before(id)?.term;
        let part = self.part_mut(id)?;
        let is_complex = |name| !scope.signature(name).is_some_and(|signature| signature.real);
        match &mut part.shape {
            Shape::Bracket(wrap @ Wrap::Plain, _) => *wrap = Wrap::Conjugate,
            Shape::Bracket(wrap @ Wrap::Conjugate, _) => *wrap = Wrap::Plain,
            Shape::Atom(Atom::Symbol { name, barred } | Atom::By { name, barred, .. }) => *barred ^= is_complex(*name),
            Shape::Atom(Atom::Function(function)) => {
                // The derivatives of a real function are complex.
                function.barred ^= is_complex(function.name) || function.orders.iter().any(|&order| order > 0);
            }
            Shape::Atom(Atom::Sigma) => {
                for leg in part.indices.iter_mut().filter(|index| index.is_spinor()) {
                    *leg = leg.opposite();
                }
                return Some(());
            }
            Shape::Atom(_) | Shape::Bracket(..) => {}
        }

        let part = part.clone();
        let is_spinor = only_leg(&part).is_some();
        if !is_spinor || has_wrong_leg(&part, scope) {
            for (slot, leg) in part.slots().filter(|(_, index)| index.is_spinor()) {
                self.turn_leg(slot, leg, is_spinor, scope);
            }
        }
        self.match_free_indices(term);
        Some(())
    }

    fn turn_leg(&mut self, slot: Slot, leg: Index, is_spinor: bool, scope: &Scope) -> Option<()> {
        let term = self.before(slot.part)?.term;
        let (wanted, taken) = (leg.conjugate().opposite(), self.taken(term));
        let name = if taken.iter().any(|other| other.meets(wanted)) { fresh(wanted, &taken) } else { wanted };

        let others = self.term(term)?.parts.iter().filter(|other| other.id != slot.part && has_wrong_leg(other, scope));
        let partner = others.filter_map(only_leg).find(|(_, far)| far.meets(leg));
        if let Some((far, _)) = partner {
            self.set_index(far, name.opposite());
        }
        if partner.is_some() || !is_spinor || !self.is_joined(slot) {
            self.set_index(slot, name);
        }
        Some(())
    }
}
