//! The Lorentz index of a superfield such as X_α.
//!
//! It is calculated as X_α = e_α^p X^p, with a constant e and an index p that has any number of values. That can be
//! any spinor, so nothing is lost, and X^p is a superfield like any other. The e never shows.

use super::{Item, Meaning, Multiplet, Scope};
use crate::term::{
    Accent, Chirality, Coefficient, Factor, Field, Head, Index, Letter, Name, Slots, Space, Spin, Symbol, Symmetry,
    Term, Word,
};
use std::sync::Arc;

/// The e of a spinor index, and that of a vector index.
pub(super) fn carriers() -> [(Name, Field); 2] {
    let name =
        |letter| Name { word: Word::new("carrier"), ..Name::new(Letter::of(letter), Accent::Calligraphic, None) };
    [(name('E'), Field::complex(Spin::Spinor, 0).constant()), (name('G'), Field::real(Spin::Vector, 0).constant())]
}

/// e, with its Lorentz index and p.
pub(crate) fn carrier(lorentz: Index, carried: Index) -> Term {
    let (name, field) = carriers()[usize::from(lorentz.is_vector())];
    let (symbol, slots) = (Symbol::new(name, field), Slots::new(&[carried], Symmetry::None));
    let head = if lorentz.is_vector() {
        Head::Vector(symbol, slots)
    } else {
        Head::Spinor(symbol.conjugate_if(lorentz.chirality() == Chirality::Dotted), slots)
    };
    Term::of(Coefficient::ONE, [Factor::new(head, &[lorentz, carried])])
}

pub(crate) fn is_carrier(symbol: Symbol) -> bool {
    symbol.is_constant() && symbol.is_elementary() && carriers().iter().any(|&(name, _)| name == symbol.name())
}

impl Scope {
    /// The multiplet of a superfield or a component, if it has a Lorentz index.
    pub(crate) fn carrying(&self, name: Name) -> Option<Arc<Multiplet>> {
        match self.meaning(name)? {
            Meaning::Superfield(multiplet) | Meaning::Component(_, multiplet) => {
                Some(multiplet).filter(|own| own.lorentz.is_some())
            }
            Meaning::Field(..) | Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. } => None,
        }
    }

    /// Gives the index of the e at this position to its field, and removes it. Returns whether that costs a sign.
    pub(super) fn absorb_carrier(&self, items: &mut Vec<Item>, at: usize) -> bool {
        let carrier = items.remove(at);
        let [lorentz, carried] = carrier.indices[..] else { unreachable!("an e has two indices") };
        let Some(field) = items.iter().position(|item| item.indices.iter().any(|index| index.meets(carried))) else {
            unreachable!("p joins an e to a field")
        };

        // An e that is still to be absorbed has its own statistics, and so has its field until then.
        let is_odd = |item: &Item| match item.as_symbol() {
            Some((name, _)) if item.indices.iter().any(|index| index.space() == Space::Carried) => {
                self.field(name).is_some_and(|own| own.anticommuting)
            }
            Some(_) | None => self.anticommutes(item),
        };
        let between = if field < at { &items[field..at] } else { &items[at..field] };
        let mut passes = between.iter().filter(|item| is_odd(item)).count();
        // The conjugate of e φ is φ̄ ē.
        passes += usize::from(items[field].as_symbol().is_some_and(|(_, barred)| barred) && is_odd(&items[field]));

        items[field].indices.retain(|index| !index.meets(carried));
        items[field].indices.push(lorentz);
        lorentz.is_spinor() && passes % 2 == 1
    }
}
