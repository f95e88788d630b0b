//! What a name can stand for.

use super::{Multiplet, Parameter, Representation, Slot};
use crate::term::{Field, Name, Space};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A field or a constant that belongs to no superfield.
    Field(Field, Arc<Representation>),
    Component(Field, Arc<Multiplet>),
    Superfield(Arc<Multiplet>),
    /// W_α of whatever this name means where W is used.
    SuperStrength(Name),
    Function(Arc<DeclaredFunction>),
    Definition {
        indices: Vec<Space>,
        anticommutes: bool,
        /// Whether it stands for an integral over x.
        integrated: bool,
        has_theta: bool,
        /// Its internal indices. That of a row counts as antifundamental, and so does the second of a matrix.
        slots: Vec<Slot>,
        parameters: Vec<Parameter>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DeclaredFunction {
    pub real: bool,
    pub representation: Representation,
    pub arguments: Vec<FunctionArgument>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FunctionArgument {
    /// A chiral superfield or a scalar field, as it was declared.
    pub name: Name,
    /// The scalar field, which for a superfield is its lowest component.
    pub lowest: Name,
    pub field: Field,
    pub barred: bool,
    pub space: Option<Space>,
}

impl DeclaredFunction {
    /// The spaces of the indices of this derivative.
    pub fn spaces(&self, orders: &[u8]) -> Vec<Space> {
        let mut spaces = self.representation.spaces();
        for (argument, &order) in self.arguments.iter().zip(orders) {
            if let Some(space) = argument.space {
                spaces.extend(std::iter::repeat_n(space, order.into()));
            }
        }
        spaces
    }

    /// Whether it is K(Φ_i, Φ_i†), whose second derivatives are a square matrix.
    pub fn has_metric(&self) -> bool {
        let is_pair = matches!(&self.arguments[..], [first, _] if first.space.is_some());
        self.real && is_pair && self.representation.slots.is_empty()
    }
}

impl Meaning {
    /// Of a field, a constant or a component.
    pub fn field(&self) -> Option<Field> {
        match self {
            Meaning::Field(field, _) | Meaning::Component(field, _) => Some(*field),
            Meaning::Superfield(_) | Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. } => {
                None
            }
        }
    }

    /// The meaning of `name`, which is this one's letter with a label, a prime or an accent: another of the same kind.
    pub(super) fn inherited_by(&self, name: Name) -> Option<Meaning> {
        let labelled = |parent: Name| Name { letter: parent.letter, ..name };
        let sibling = |multiplet: &Multiplet| {
            if multiplet.names.iter().any(|&component| component != component.bare()) {
                return None;
            }
            Some(Arc::new(Multiplet {
                superfield: labelled(multiplet.superfield),
                names: multiplet.names.iter().map(|&component| labelled(component)).collect(),
                // One superfield gauges a group, and its siblings do not.
                coupling: None,
                ..multiplet.clone()
            }))
        };

        match self {
            Meaning::Definition { .. } | Meaning::Function(_) => None,
            Meaning::Field(..) => Some(self.clone()),
            Meaning::Component(field, multiplet) => Some(Meaning::Component(*field, sibling(multiplet)?)),
            Meaning::Superfield(multiplet) => Some(Meaning::Superfield(sibling(multiplet)?)),
            Meaning::SuperStrength(vector) => Some(Meaning::SuperStrength(labelled(*vector))),
        }
    }
}
