//! What each name means: the built-in fields, then declarations and definitions.

use super::built_in::auxiliary_meaning;
use super::{Atom, Conventions, Expr, Item, Meaning, Multiplet, MultipletKind, Node, Parameter, Representation, Wrap};
use super::{FunctionForm, Slot};
use crate::compatibility::IndexKind;
use crate::error::{Error, Result};
use crate::term::{Accent, Alphabet, Field, Height, Index, IndexNames, Letter, Name, Space, Spin, Symmetry};
use crate::term::{Chirality, Factor, Head, Scratch, Slots, Symbol};
use std::collections::BTreeMap;
use std::sync::Arc;

/// How a name is used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The Lorentz indices among `spaces`.
    pub indices: Vec<IndexKind>,
    /// The indices that it takes without a bar.
    pub spaces: Vec<Space>,
    /// A superfield or a definition, rather than a single field.
    pub composite: bool,
    /// Whether it is its own conjugate.
    pub real: bool,
    /// Whether it is a fermion.
    pub anticommutes: bool,
    /// Whether it is independent of x.
    pub constant: bool,
    /// Whether it is a declared function, which stands in a formula as [`Atom::Function`].
    pub function: bool,
}

/// The names, indices and conventions in force at one line. Cloning is cheap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scope {
    pub(super) own: Arc<BTreeMap<Name, Meaning>>,
    pub(super) theory: Arc<Theory>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Theory {
    /// As declared.
    pub declared_alphabet: Alphabet,
    /// The same with Greek vector indices, where that is the habit.
    pub alphabet: Alphabet,
    pub conventions: Conventions,
    pub habits: Habits,
    /// The multiplets that have a coupling.
    pub gaugings: Vec<Arc<Multiplet>>,
    /// The declared fields and components, in the order of their declarations.
    pub order: Vec<Name>,
}

/// The letters that results are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Habits {
    pub greek: bool,
    pub potential_as_a: bool,
    pub strength_as_f: bool,
}

impl Scope {
    pub(crate) fn meaning(&self, name: Name) -> Option<Meaning> {
        let built_in = self.conventions().letters.names();
        if let Some(meaning) = self.own.get(&name).or_else(|| built_in.get(&name)) {
            return Some(meaning.clone());
        }

        let inherit = |names: &BTreeMap<Name, Meaning>| names.get(&name.bare())?.inherited_by(name);
        let inherits = name.accent != Accent::Calligraphic && name.letter != Letter::of('θ');
        let inherited = if inherits { inherit(&self.own).or_else(|| inherit(built_in)) } else { None };

        // The components of 𝒰 keep their meaning when their bare letters are given another.
        match auxiliary_meaning(name) {
            Some(component @ Meaning::Component(..)) => Some(component),
            auxiliary => inherited.or(auxiliary),
        }
    }

    /// `None` unless the name is a field, a constant or a component.
    pub(crate) fn field(&self, name: Name) -> Option<Field> {
        self.meaning(name)?.field()
    }

    /// The declared internal indices and charges of a name.
    pub(crate) fn representation(&self, name: Name) -> Representation {
        match self.meaning(name) {
            Some(Meaning::Field(_, representation)) => (*representation).clone(),
            Some(Meaning::Component(_, multiplet) | Meaning::Superfield(multiplet)) => multiplet.representation.clone(),
            Some(Meaning::SuperStrength(vector)) => self.representation(vector),
            Some(Meaning::Function(function)) => function.representation.clone(),
            Some(Meaning::Definition { .. }) | None => Representation::default(),
        }
    }

    /// Whether the name is declared without internal indices, and so may be written with any.
    #[doc(hidden)]
    pub fn takes_any_internal_indices(&self, name: Name) -> bool {
        let is_open = match self.meaning(name) {
            Some(Meaning::Field(..)) => name != Name::of('θ'),
            Some(Meaning::Component(_, multiplet) | Meaning::Superfield(multiplet)) => multiplet.coupling.is_none(),
            Some(Meaning::SuperStrength(vector)) => self.takes_any_internal_indices(vector),
            Some(Meaning::Function(_) | Meaning::Definition { .. }) | None => false,
        };
        is_open && self.representation(name).slots.is_empty()
    }

    /// A field with internal indices of these spaces, and with all its indices free and unnamed.
    pub(crate) fn generic_factor(&self, symbol: Symbol, internal: &[Space]) -> Factor {
        let Some(field) = self.field(symbol.name()) else { unreachable!("a field in a value keeps its meaning") };
        let slots = Slots::new(internal, self.representation(symbol.name()).symmetry);
        let (head, lorentz) = match field.spin {
            Spin::Scalar => (Head::Scalar(symbol, slots), None),
            Spin::Spinor => (Head::Spinor(symbol, slots), Some(Chirality::dotted_if(symbol.is_barred()).space())),
            Spin::Vector => (Head::Vector(symbol, slots), Some(Space::Vector)),
        };
        Factor::new(head, &Scratch::default().indices(&[lorentz.as_slice(), internal].concat()))
    }

    /// `None` for a name that means nothing here.
    pub fn signature(&self, name: Name) -> Option<Signature> {
        let meaning = self.meaning(name)?;
        let (mut spaces, real, mut anticommutes) = match &meaning {
            Meaning::Field(field, _) | Meaning::Component(field, _) => {
                let lorentz = match field.spin {
                    Spin::Scalar => vec![],
                    Spin::Spinor => vec![Space::Chiral],
                    Spin::Vector => vec![Space::Vector],
                };
                let is_hermitian = self.representation(name).symmetry == Symmetry::Hermitian;
                (lorentz, field.real && !is_hermitian, field.anticommuting)
            }
            Meaning::Superfield(multiplet) => (vec![], multiplet.kind.is_real(), false),
            Meaning::SuperStrength(_) => (vec![Space::Chiral], false, true),
            Meaning::Function(function) => (vec![], function.real, false),
            Meaning::Definition { indices, anticommutes, .. } => (indices.clone(), false, *anticommutes),
        };
        if let Meaning::Superfield(multiplet) | Meaning::Component(_, multiplet) = &meaning
            && let Some(index) = multiplet.lorentz
        {
            spaces.push(index.space());
            anticommutes ^= index.is_spinor();
        }
        spaces.append(&mut self.representation(name).spaces());

        let function = matches!(meaning, Meaning::Function(_));
        Some(Signature {
            indices: spaces.iter().filter(|space| !space.is_internal()).map(|&space| IndexKind::of(space)).collect(),
            spaces,
            composite: meaning.field().is_none() && !function,
            real,
            anticommutes,
            constant: meaning.field().is_some_and(|field| field.constant),
            function,
        })
    }

    /// The names that were declared or defined.
    pub fn own_names(&self) -> impl Iterator<Item = Name> + '_ {
        self.own.keys().copied()
    }

    /// The names of the components of Φ or of V, or the built-in ones if that is no such superfield any more.
    pub(crate) fn usual_components(&self, kind: MultipletKind) -> Vec<Name> {
        match self.meaning(Name::of(if kind == MultipletKind::Vector { 'V' } else { 'Φ' })) {
            Some(Meaning::Superfield(multiplet)) if multiplet.kind == kind => multiplet.names.clone(),
            Some(_) | None => self.conventions().letters.components(kind),
        }
    }

    /// Where a field stands among those that were declared. `None` for a built-in one.
    pub(crate) fn position_of(&self, name: Name) -> Option<usize> {
        self.theory.order.iter().rposition(|&own| own == name)
    }

    /// The kind of multiplet that a component belongs to, and its position there.
    pub(crate) fn role(&self, name: Name) -> Option<(MultipletKind, usize)> {
        let Meaning::Component(_, multiplet) = self.meaning(name)? else { return None };
        Some((multiplet.kind, multiplet.position(name)))
    }

    pub(crate) fn has_superfield(&self, name: Name) -> bool {
        self.role(name).is_some_and(|(kind, _)| kind != MultipletKind::Potential)
    }

    /// Whether it is a constant that is to be solved for.
    #[doc(hidden)]
    pub fn is_unknown(&self, name: Name) -> bool {
        self.field(name).is_some_and(|field| field.unknown)
    }

    /// Whether this very name was declared or defined.
    pub(crate) fn declares(&self, name: Name) -> bool {
        self.own.contains_key(&name)
    }

    /// Those, and the built-in fields.
    pub(crate) fn known_names(&self) -> impl Iterator<Item = Name> + '_ {
        self.own_names().chain(self.conventions().letters.names().keys().copied())
    }

    /// The declared or defined names whose meaning the value of this one depends on, itself among them.
    pub fn needed_by(&self, name: Name) -> Vec<Name> {
        match self.meaning(name) {
            Some(Meaning::SuperStrength(vector)) => vec![name, vector],
            Some(_) | None => vec![name],
        }
    }

    /// The conventions in force. Only a [`Calculator`](crate::Calculator)'s scope follows `convention :` lines.
    pub fn conventions(&self) -> &Conventions {
        &self.theory.conventions
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.theory.alphabet
    }

    /// The space of an index that is written with this letter and no dot.
    pub fn space_of(&self, letter: Letter) -> Space {
        self.alphabet().space_of(letter)
    }

    /// The flavour and colour spaces that indices can be of.
    pub fn internal_spaces(&self) -> Vec<Space> {
        self.alphabet().internal_spaces().collect()
    }

    /// The first of the customary names for this space that is not `taken`.
    pub fn unused_index(&self, space: Space, height: Height, taken: &[Index]) -> Index {
        IndexNames::avoiding(taken, self.alphabet()).next(space).at(height)
    }

    /// Those that were declared.
    pub(crate) fn multiplets(&self) -> impl Iterator<Item = &Multiplet> {
        self.own
            .values()
            .filter_map(|meaning| if let Meaning::Superfield(multiplet) = meaning { Some(&**multiplet) } else { None })
    }

    pub(crate) fn gaugings(&self) -> &[Arc<Multiplet>] {
        &self.theory.gaugings
    }

    /// Whether a gauge superfield is declared.
    pub fn is_gauged(&self) -> bool {
        !self.gaugings().is_empty()
    }

    /// The gauge multiplet whose potential has this name.
    pub(crate) fn gauging_of(&self, potential: Name) -> Option<&Arc<Multiplet>> {
        self.gaugings().iter().find(|multiplet| multiplet.names[Multiplet::LOWEST] == potential)
    }

    /// Whether a field of this name with these internal indices couples to a gauge superfield.
    pub(crate) fn is_charged(&self, name: Name, internal: &[Index]) -> bool {
        let is_gauged = |index: &Index| {
            index.space().group().is_some_and(|group| self.gaugings().iter().any(|own| own.group() == Some(group)))
        };
        internal.iter().any(is_gauged) || !self.representation(name).charges.is_empty()
    }

    /// The gauge multiplets that a field with internal indices of these spaces couples to.
    pub(crate) fn acting_on<'a>(&'a self, name: Name, spaces: &'a [Space]) -> impl Iterator<Item = &'a Multiplet> {
        let charges = self.representation(name).charges;
        let acts = move |gauging: &&Multiplet| match gauging.group() {
            Some(group) => spaces.iter().any(|space| space.group() == Some(group)),
            None => charges.iter().any(|(under, _)| *under == gauging.superfield),
        };
        self.gaugings().iter().map(|gauging| &**gauging).filter(acts)
    }

    /// Fails if a component of the multiplet has been given another meaning.
    pub(crate) fn intact(&self, multiplet: &Multiplet) -> Result<()> {
        let is_own =
            |name: Name| matches!(self.meaning(name), Some(Meaning::Component(_, own)) if own.names == multiplet.names);
        let Some(lost) = multiplet.names.iter().find(|&&name| !is_own(name)) else { return Ok(()) };
        let (superfield, kind) = (multiplet.superfield, multiplet.kind.spelling());
        Err(Error::unplaced(
            format!("{lost} was a component of {superfield}, and now means something else"),
            format!("give {superfield} other components: {superfield} : {kind} superfield (…)"),
        ))
    }

    /// Whether the item changes sign when it passes a fermion.
    pub fn anticommutes(&self, item: &Item) -> bool {
        let odd = match &item.node {
            Node::Atom(Atom::Symbol { name, .. } | Atom::By { name, .. }) => {
                self.signature(*name).is_some_and(|signature| signature.anticommutes)
            }
            Node::Atom(atom) => atom.is_spinor_derivative() && item.indices.iter().all(|index| index.is_spinor()),
            Node::Bracket(_, body) => self.is_odd(body),
        };
        odd && item.power % 2 != 0
    }

    pub(crate) fn is_odd(&self, expr: &Expr) -> bool {
        expr.nonzero_terms().next().is_some_and(|term| self.is_odd_product(&term.items))
    }

    pub(crate) fn is_odd_product(&self, items: &[Item]) -> bool {
        items.iter().filter(|item| self.anticommutes(item)).count() % 2 == 1
    }

    /// Whether it is independent of x.
    pub(crate) fn is_constant(&self, item: &Item) -> bool {
        let names = Expr::from(item.clone()).names();
        names.into_iter().all(|name| self.field(name).is_some_and(|field| field.constant))
    }

    /// Whether it can depend on θ.
    pub(crate) fn has_theta(&self, expr: &Expr) -> bool {
        let has_own = |item: &Item| match &item.node {
            Node::Bracket(Wrap::Component(_), _) => false,
            Node::Bracket(wrap, body) => matches!(wrap, Wrap::AtY | Wrap::AtYBar) || self.has_theta(body),
            Node::Atom(Atom::Function(function)) => function.form == FunctionForm::Superfield,
            Node::Atom(Atom::Symbol { name, .. }) => match self.meaning(*name) {
                Some(Meaning::Superfield(_) | Meaning::SuperStrength(_)) => true,
                Some(Meaning::Definition { has_theta, .. }) => has_theta,
                Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Function(_)) | None => {
                    *name == Name::of('θ')
                }
            },
            Node::Atom(Atom::By { name, variational: true, .. }) => self.field(*name).is_none(),
            Node::Atom(atom) => atom.acts_on_theta(),
        };
        expr.terms.iter().flat_map(|term| &term.items).any(has_own)
    }

    /// The internal indices that a name may be written without, as a row, a column or a matrix.
    pub(crate) fn slots(&self, name: Name) -> Vec<Slot> {
        let mut slots = match self.meaning(name) {
            Some(Meaning::Definition { slots, .. }) => return slots,
            Some(_) | None => self.representation(name).slots,
        };

        // Flavour has no antifundamental, so of two indices the second is the column.
        for run in slots.chunk_by_mut(|a, b| a.space == b.space) {
            if let [_, second @ Slot { space: Space::Flavour(_), .. }] = run {
                second.antifundamental = true;
            }
        }
        slots
    }

    /// Those of a definition that has some.
    pub(crate) fn parameters(&self, name: Name) -> &[Parameter] {
        match self.own.get(&name) {
            Some(Meaning::Definition { parameters, .. }) => parameters,
            Some(_) | None => &[],
        }
    }

    /// Whether it is an integral over x, so that total derivatives count as zero in it.
    pub fn is_integrated(&self, expr: &Expr) -> bool {
        expr.nonzero_terms().next().is_some_and(|term| term.items.iter().any(|item| self.is_integral(item)))
    }

    pub(super) fn is_integral(&self, item: &Item) -> bool {
        match &item.node {
            Node::Bracket(wrap, body) => *wrap == Wrap::Spacetime || self.is_integrated(body),
            Node::Atom(Atom::Symbol { name, .. }) => {
                matches!(self.own.get(name), Some(Meaning::Definition { integrated: true, .. }))
            }
            Node::Atom(_) => false,
        }
    }
}
