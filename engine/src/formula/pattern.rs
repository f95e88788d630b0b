//! What stands before the arrow of a substitution.

use super::{Atom, Item, Meaning, Node, Product, Scope, Wrap, unpaired};
use crate::error::{Error, Result};
use crate::term::{Coefficient, Name};

/// A field or a superfield, perhaps under ∂'s, □'s and ∇'s, and perhaps as the matrix XᵃTᵃ. Or the divergence of a
/// field strength.
pub(crate) struct Pattern<'a> {
    pub derivatives: &'a [Item],
    pub symbol: &'a Item,
    pub name: Name,
    pub barred: bool,
    pub generators: &'a [Item],
}

impl Pattern<'_> {
    pub fn is_of_strength(&self) -> bool {
        self.symbol.indices.iter().filter(|index| !index.is_internal()).count() > 1
    }

    /// Which of the two ports of a field strength meets the one derivative.
    pub fn contracted_port(&self) -> Option<usize> {
        let [derivative] = self.derivatives else { return None };
        let mut ports = self.symbol.indices.iter().filter(|index| index.is_vector());
        ports.position(|port| derivative.indices.iter().any(|index| index.meets(*port)))
    }

    /// Whether it is a sum of several derivatives of fields, and so an equation to be solved for the highest.
    pub fn is_compound(&self) -> bool {
        self.is_of_strength() || self.derivatives.iter().any(|item| item.as_atom() == Some(Atom::Nabla))
    }
}

impl Scope {
    pub(crate) fn pattern<'a>(&self, product: &'a Product) -> Result<Pattern<'a>> {
        let refusal = |cause: &str| {
            let hint =
                r"write one field, constant or superfield, or a derivative of a field: F \to 0, \Box A \to m^2 A";
            Error::input(product.place, cause, hint)
        };

        let count = product.items.iter().take_while(|item| item.is_operator()).count();
        let (derivatives, mut rest) = product.items.split_at(count);
        // An operator keeps the bracket around a field and its T.
        if let [Item { node: Node::Bracket(Wrap::Plain, body), power: 1, .. }] = rest
            && let [term] = &body.terms[..]
            && term.coefficient == Coefficient::ONE
        {
            rest = &term.items;
        }

        let no_field = || refusal("only a single field can be substituted for, not a product or a sum");
        let (symbol, generators) = rest.split_first().ok_or_else(no_field)?;
        let (written, barred) = symbol.as_symbol().ok_or_else(no_field)?;
        let is_own_generator = |item: &Item| {
            item.as_atom() == Some(Atom::Colour)
                && item.indices.first().is_some_and(|&adjoint| symbol.indices.iter().any(|own| own.meets(adjoint)))
                && unpaired(item.indices.clone()).len() == 3
        };
        let is_single = product.coefficient == Coefficient::ONE && symbol.power == 1;
        if !is_single || !generators.iter().all(is_own_generator) || unpaired(symbol.indices.clone()) != symbol.indices
        {
            return Err(no_field());
        }

        if derivatives.iter().any(|item| !matches!(item.as_atom(), Some(Atom::Partial | Atom::Box | Atom::Nabla))) {
            return Err(refusal("of the derivatives of a field, only ∂, □ and ∇ can be substituted for"));
        }

        let name = self.resolve(written, &symbol.indices);
        let pattern = Pattern { derivatives, symbol, name, barred, generators };
        if pattern.is_of_strength() && pattern.contracted_port().is_none() {
            return Err(refusal(
                "a field strength cannot be substituted for without its potential, only its divergence",
            ));
        }

        match self.meaning(name) {
            None => Err(self.unknown(name, symbol.place)),
            Some(_) if name == Name::of('θ') => Err(refusal("θ cannot be substituted for")),
            Some(_) if self.carrying(name).is_some() => {
                Err(refusal("a superfield with a Lorentz index cannot be substituted for"))
            }
            Some(Meaning::Superfield(_)) if !derivatives.is_empty() => {
                Err(refusal("a derivative of a superfield cannot be substituted for"))
            }
            Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Superfield(_)) => Ok(pattern),
            Some(Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. }) => {
                Err(refusal(&format!("{name} is made of other fields, and only those can be substituted for")))
            }
        }
    }
}
