//! Which terms are asked for.

use super::letter::Letter;
use crate::error::{Error, Result};
use crate::formula::{Atom, Listed, Meaning, Multiplet, MultipletKind, Product, Scope};
use crate::reduce::Limits;
use crate::syntax::{parse_fields, parse_indices};
use crate::term::{Index, Name, Spin};

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub fields: Vec<Listed>,
    pub extent: Extent,
    pub by_parts: bool,
    pub on_shell: bool,
    pub free: Vec<Index>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    /// Each field as often as it is listed, with so many derivatives.
    Derivatives(usize),
    /// Any number of the fields and their conjugates, with twice this mass dimension.
    TwiceDimension(usize),
}

impl Listed {
    /// Of a list such as `\psi, \bar\psi, v_{mn}`.
    pub fn parse(text: &str, scope: &Scope, limits: &Limits) -> Result<Vec<Listed>> {
        parse_fields(text, scope, limits)
    }

    /// The fields that a user may want terms of: those that were declared, or else the built-in ones.
    pub fn offered(scope: &Scope) -> Vec<Listed> {
        let is_offered = |name: &Name| match scope.meaning(*name) {
            Some(Meaning::Field(field, _) | Meaning::Component(field, _)) => !field.constant,
            Some(Meaning::Superfield(multiplet)) => multiplet.kind == MultipletKind::Chiral,
            Some(Meaning::SuperStrength(_)) => true,
            Some(Meaning::Function(_) | Meaning::Definition { .. }) | None => false,
        };
        let mut names: Vec<Name> = scope.own_names().filter(is_offered).collect();
        if names.is_empty() {
            names = scope.known_names().filter(is_offered).collect();
        }
        names.sort_by_key(|&name| (scope.field(name).is_none(), scope.position_of(name)));
        let listed = |name| Listed {
            name,
            barred: false,
            is_strength: scope.field(name).is_some_and(|field| field.spin == Spin::Vector),
        };
        names.into_iter().map(listed).collect()
    }

    pub fn latex(self, scope: &Scope) -> Result<String> {
        Ok(Letter::of(self, scope)?.latex(scope))
    }
}

impl Request {
    pub fn new(fields: Vec<Listed>, extent: Extent) -> Self {
        Request { fields, extent, by_parts: false, on_shell: false, free: Vec::new() }
    }

    /// With free indices such as `^m_\alpha`.
    pub fn with_free(self, text: &str, scope: &Scope, limits: &Limits) -> Result<Self> {
        Ok(Request { free: parse_indices(text, scope, limits)?, ..self })
    }

    /// The fields and derivatives of a term, however its ends are joined.
    pub fn of_product(product: &Product, scope: &Scope) -> Result<Self> {
        let (mut fields, mut vector_derivatives, mut spinor_derivatives) = (Vec::new(), 0, 0);
        for item in &product.items {
            match item.as_atom() {
                Some(Atom::Symbol { name, barred }) if item.power > 0 => {
                    let name = scope.resolve(name, &item.indices);
                    let is_number = item.indices.is_empty() && scope.is_constant(item);
                    let is_strength = item.indices.iter().filter(|index| index.is_vector()).count() == 2;
                    fields.extend((0..item.power.min(1000)).filter(|_| !is_number).map(|_| Listed {
                        name,
                        barred,
                        is_strength,
                    }));
                }
                Some(Atom::Partial | Atom::Nabla) => vector_derivatives += 1,
                Some(Atom::Box) => vector_derivatives += 2,
                Some(Atom::Covariant | Atom::SuperNabla) => {
                    spinor_derivatives += if item.indices[0].is_vector() { 2 } else { 1 }
                }
                Some(atom) if atom.name().is_none() && !atom.is_operator() => {}
                Some(_) | None => {
                    return Err(Error::input(
                        item.place,
                        "only fields and their derivatives can be closed",
                        "take this part out",
                    ));
                }
            }
        }
        let has_superfield = fields.iter().any(|listed| scope.field(listed.name).is_none());
        let derivatives = if has_superfield { 2 * vector_derivatives + spinor_derivatives } else { vector_derivatives };
        Ok(Request::new(fields, Extent::Derivatives(derivatives)))
    }

    /// D is the one real scalar that needs no declaration. Listed alone, it is taken as a massless one: else no term
    /// would be left on shell.
    pub fn has_only_d(&self, scope: &Scope) -> bool {
        let is_d = |listed: &Listed| scope.role(listed.name) == Some((MultipletKind::Vector, Multiplet::AUXILIARY));
        !self.fields.is_empty() && self.fields.iter().all(is_d)
    }

    /// Sorted. For a dimension, each once and with its conjugate.
    pub(super) fn letters(&self, scope: &Scope) -> Result<Vec<Letter>> {
        if self.fields.is_empty() {
            return Err(Error::unplaced("no field is given", r"list some, as in \psi, \bar\psi, v_{mn}"));
        }
        let mut letters = self.fields.iter().map(|&listed| Letter::of(listed, scope)).collect::<Result<Vec<_>>>()?;
        if let Extent::TwiceDimension(_) = self.extent {
            for listed in &self.fields {
                letters.push(Letter::of(Listed { barred: !listed.barred, ..*listed }, scope)?);
            }
        }
        letters.sort_by_key(|letter| letter.rank(scope));
        if let Extent::TwiceDimension(_) = self.extent {
            letters.dedup();
        }
        Ok(letters)
    }
}
