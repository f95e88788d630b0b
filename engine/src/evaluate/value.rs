//! The stored value of a definition, or of one of the engine's own formulas.

use super::source::Source;
use crate::formula::{Conventions, Multiplet, MultipletKind};
use crate::simplify::FixedSizes;
use crate::superspace::conjugate;
use crate::term::Scratch;
use crate::term::{Factor, Head, Index, Name, Slots, Space, Symbol, Term};

/// A formula that the engine knows, written for the standard names of a multiplet and for the parameter ξ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Template {
    Superfield(MultipletKind),
    SuperStrength,
    /// δ_ξ of the component at this position.
    Variation(MultipletKind, usize),
    /// The component of a real superfield at this position, if that superfield is 𝒰.
    OfReal(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub indices: Vec<Index>,
    pub terms: Vec<Term>,
    /// The terms in the order and form that they were written in, if they were all plain products.
    pub written: Option<Vec<Term>>,
    pub fixed_sizes: FixedSizes,
    pub sources: Vec<Source>,
}

/// The fields that a template is wanted for.
pub(crate) struct Instance<'a> {
    pub multiplet: &'a Multiplet,
    /// Of the internal indices that every component carries, sorted.
    pub spaces: &'a [Space],
    /// In place of ξ.
    pub parameter: Option<Name>,
    pub conventions: &'a Conventions,
}

/// One index of each of these spaces, which no formula can name.
pub(crate) fn scratch_indices(spaces: &[Space]) -> Vec<Index> {
    Scratch::default().indices(spaces)
}

impl Instance<'_> {
    /// A template's term, which holds each field once, for these fields.
    fn term(&self, template: &Term, internal: &[Index]) -> Term {
        let scalars = template.scalars.iter().map(|&(symbol, _)| Factor::new(Head::Scalar(symbol, Slots::NONE), &[]));
        let mut term = Term { squares: template.squares, ..Term::number(template.coefficient.clone()) };

        for mut factor in template.factors.iter().cloned().chain(scalars) {
            if let Some(symbol) = factor.head.symbol() {
                let kind = self.multiplet.kind;
                if let Some(position) = kind.components().iter().position(|&(name, _)| name == symbol.name()) {
                    let slots = Slots::new(self.spaces, self.multiplet.representation.symmetry);
                    factor.head = factor.head.with_field(symbol.renamed(self.multiplet.names[position]), slots);
                    factor.indices.insert_from_slice(factor.head.lorentz_slots(), internal);

                    let scale = self.conventions.component_scale(kind, position);
                    term.scale(&if symbol.is_barred() { scale.conjugate() } else { scale });
                } else if let Some(parameter) = self.parameter.filter(|_| symbol.name() == Name::of('ξ')) {
                    factor.head = factor.head.with_field(Symbol::renamed(symbol, parameter), Slots::NONE);
                }
            }
            term.push(factor);
        }
        term
    }
}

impl Value {
    pub fn of(indices: Vec<Index>, terms: Vec<Term>) -> Value {
        Value { indices, terms, written: None, fixed_sizes: FixedSizes::new(), sources: Vec::new() }
    }

    /// A template for these fields. Their internal indices follow its own.
    pub fn instance(&self, instance: &Instance) -> Value {
        let internal = scratch_indices(instance.spaces);
        let mut value = self.map(|term| instance.term(term, &internal));
        value.indices.extend(internal);
        value
    }

    pub fn conjugate(&self) -> Value {
        Value { indices: self.indices.iter().map(|index| index.conjugate()).collect(), ..self.map(conjugate) }
    }

    pub fn map(&self, change: impl Fn(&Term) -> Term) -> Value {
        let all = |terms: &Vec<Term>| terms.iter().map(&change).collect();
        Value {
            indices: self.indices.clone(),
            terms: all(&self.terms),
            written: self.written.as_ref().map(all),
            fixed_sizes: self.fixed_sizes.clone(),
            sources: Vec::new(),
        }
    }

    /// Its terms with these indices; indices of one space are matched in order.
    pub fn with_indices(&self, indices: &[Index], as_written: bool) -> Vec<Term> {
        let (from, to) = (by_space(&self.indices), by_space(indices));
        let terms = match &self.written {
            Some(written) if as_written => written,
            Some(_) | None => &self.terms,
        };
        terms.iter().map(|term| term.clone().renamed(&from, &to)).collect()
    }
}

/// In the order that a factor holds them.
pub(crate) fn by_space(indices: &[Index]) -> Vec<Index> {
    let mut sorted = indices.to_vec();
    sorted.sort_by_key(|index| index.space());
    sorted
}

pub(crate) fn internal_spaces(indices: &[Index]) -> Vec<Space> {
    by_space(indices).into_iter().filter(|index| index.is_internal()).map(Index::space).collect()
}
