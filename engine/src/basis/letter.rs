//! One field of a content, with all that decides how its ends can be joined.

use crate::error::{Error, Result};
use crate::formula::{Item, Listed, Meaning, Multiplet, MultipletKind, Representation, Scope};
use crate::syntax::Printer;
use crate::term::{Chirality, Head, Height, Index, Name, Slots, Space, Spin, Symbol};

/// Its own Lorentz indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Scalar,
    Spinor(Chirality),
    Vector,
    Strength,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Letter {
    pub listed: Listed,
    pub shape: Shape,
    /// Of a superfield, that of its lowest component.
    pub symbol: Symbol,
    pub is_superfield: bool,
    /// That of the field without its bar.
    pub representation: Representation,
    pub twice_dimension: i64,
}

impl Shape {
    pub fn head(self, symbol: Symbol, slots: Slots) -> Head {
        match self {
            Shape::Scalar => Head::Scalar(symbol, slots),
            Shape::Spinor(_) => Head::Spinor(symbol, slots),
            Shape::Vector => Head::Vector(symbol, slots),
            Shape::Strength => Head::Curl(symbol, slots),
        }
    }

    pub fn spaces(self) -> Vec<Space> {
        match self {
            Shape::Scalar => vec![],
            Shape::Spinor(chirality) => vec![chirality.space()],
            Shape::Vector => vec![Space::Vector],
            Shape::Strength => vec![Space::Vector; 2],
        }
    }
}

impl Letter {
    pub fn of(mut listed: Listed, scope: &Scope) -> Result<Letter> {
        let name = listed.name;
        let component = lowest_component(name, scope);
        if let Some(component) = component {
            return Ok(Letter {
                listed,
                is_superfield: true,
                ..Letter::of(Listed { name: component, ..listed }, scope)?
            });
        }
        if scope.carrying(name).is_some() || scope.role(name).is_some_and(|(kind, _)| kind == MultipletKind::Linear) {
            return Err(Error::unplaced(
                format!("{name} has a constraint, or a Lorentz index of its superfield"),
                "declare a plain field for it",
            ));
        }

        let field = match scope
            .meaning(name)
            .ok_or_else(|| Error { place: None, ..scope.unknown(name, Default::default()) })?
        {
            Meaning::Field(field, _) | Meaning::Component(field, _) => field,
            Meaning::Superfield(_) | Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. } => {
                return Err(Error::unplaced(
                    format!("{name} is no field, no chiral superfield and no W"),
                    "list the fields that it is made of, or W for a vector superfield",
                ));
            }
        };
        listed.barred &= !field.real;

        let shape = match field.spin {
            Spin::Vector if listed.is_strength && !field.constant => Shape::Strength,
            _ if listed.is_strength => {
                return Err(Error::unplaced(format!("{name} has no field strength"), "name it without its indices"));
            }
            Spin::Scalar => Shape::Scalar,
            Spin::Spinor => Shape::Spinor(Chirality::dotted_if(listed.barred)),
            Spin::Vector => Shape::Vector,
        };
        if shape == Shape::Vector && scope.gauging_of(name).is_some() {
            return Err(Error::unplaced(
                format!("{name} is a gauge potential"),
                "list its field strength, with two vector indices",
            ));
        }

        let twice_dimension = i64::from(field.dimension) + if shape == Shape::Strength { 2 } else { 0 };
        let (symbol, representation) =
            (Symbol::new(name, field).conjugate_if(listed.barred), scope.representation(name));
        Ok(Letter { listed, shape, symbol, is_superfield: false, representation, twice_dimension })
    }

    /// As they were declared, each before its conjugate.
    pub fn rank(&self, scope: &Scope) -> impl Ord + use<> {
        (scope.position_of(self.symbol.name()), self.listed.name, self.listed.is_strength, self.listed.barred)
    }

    /// Its internal spaces, each with whether it is a row.
    pub fn slots(&self) -> impl Iterator<Item = (Space, bool)> + '_ {
        self.representation.slots.iter().map(|slot| (slot.space, slot.antifundamental != self.listed.barred))
    }

    pub fn latex(&self, scope: &Scope) -> String {
        let mut ports: Vec<Index> = Vec::new();
        while self.listed.is_strength && ports.len() < 2 {
            ports.push(scope.unused_index(Space::Vector, Height::Lower, &ports));
        }
        if let Shape::Spinor(chirality) = self.shape {
            let leg = scope.unused_index(chirality.space(), Height::Lower, &[]);
            return Printer::new(scope).label(&Item::symbol(self.listed.name, self.listed.barred, vec![leg]), false);
        }
        let name = scope.habitual(self.listed.name, &ports);
        Printer::new(scope).bare(&Item::symbol(name, self.listed.barred, ports))
    }
}

/// Of a chiral superfield or a W.
fn lowest_component(name: Name, scope: &Scope) -> Option<Name> {
    let lowest = |superfield: Name, position: usize| match scope.meaning(superfield) {
        Some(Meaning::Superfield(multiplet)) if multiplet.lorentz.is_none() && multiplet.kind.has_equations() => {
            Some(multiplet.names[position])
        }
        Some(_) | None => None,
    };
    match scope.meaning(name) {
        Some(Meaning::Superfield(multiplet)) if multiplet.kind == MultipletKind::Chiral => {
            lowest(name, Multiplet::LOWEST)
        }
        Some(Meaning::SuperStrength(vector)) => lowest(vector, Multiplet::FERMION),
        Some(_) | None => None,
    }
}
