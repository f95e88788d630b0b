//! The stored value of a definition, or of one of the engine's own formulas.

use crate::formula::{Multiplet, MultipletKind};
use crate::superspace::conjugate;
use crate::term::{Factor, Index, Name, Symbol, Term};

/// A formula that the engine knows, written for the standard names of a multiplet and for the parameter ξ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Template {
    Superfield(MultipletKind),
    SuperStrength,
    /// δ_ξ of the component at this position.
    Variation(MultipletKind, usize),
}

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub indices: Vec<Index>,
    pub terms: Vec<Term>,
    /// The terms in the order and form that they were written in, if they were all plain products.
    pub written: Option<Vec<Term>>,
}

impl Value {
    /// For these component fields, with `parameter` in place of ξ.
    pub fn for_multiplet(&self, multiplet: &Multiplet, parameter: Option<Name>) -> Value {
        let rename = |symbol: Symbol| {
            let standard = multiplet.kind.components().iter().map(|&(name, _)| name);
            let mut pairs =
                standard.zip(multiplet.names.iter().copied()).chain(parameter.map(|name| (Name::of('ξ'), name)));
            pairs.find(|(old, _)| *old == symbol.name()).map_or(symbol, |(_, new)| symbol.renamed(new))
        };
        self.map(|term| {
            let factors =
                term.factors.iter().map(|factor| Factor::new(factor.head.map_symbol(rename), &factor.indices));
            let mut renamed =
                Term { squares: term.squares, factors: factors.collect(), ..Term::number(term.coefficient.clone()) };
            term.scalars.iter().for_each(|&(symbol, power)| renamed.raise(rename(symbol), power));
            renamed
        })
    }

    pub fn conjugate(&self) -> Value {
        Value { indices: self.indices.iter().map(|index| index.conjugate()).collect(), ..self.map(conjugate) }
    }

    fn map(&self, change: impl Fn(&Term) -> Term) -> Value {
        let all = |terms: &Vec<Term>| terms.iter().map(&change).collect();
        Value { indices: self.indices.clone(), terms: all(&self.terms), written: self.written.as_ref().map(all) }
    }

    /// Its terms with these indices; indices of one kind are matched in order.
    pub fn with_indices(&self, indices: &[Index], as_written: bool) -> Vec<Term> {
        let by_kind = |indices: &[Index]| {
            let mut sorted = indices.to_vec();
            sorted.sort_by_key(|index| index.kind());
            sorted
        };
        let (from, to) = (by_kind(&self.indices), by_kind(indices));
        let terms = self.written.as_ref().filter(|_| as_written).unwrap_or(&self.terms);
        terms.iter().map(|term| term.clone().renamed(&from, &to)).collect()
    }
}
