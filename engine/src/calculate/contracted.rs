//! Contracted constants, such as k^m k_m and tr Y†Y, as plain ones that can be divided by.

use crate::error::Result;
use crate::evaluate::{Evaluator, conjugated};
use crate::graph::components;
use crate::reduce::{Budget, Sum, reduce};
use crate::term::{Coefficient, Field, Name, Symbol, Term, Word};

/// Each stand-in with what it stands for.
#[derive(Clone, Default)]
pub(super) struct Contracted(Vec<(Symbol, Sum)>);

/// The positions of some commuting constants that are contracted with each other, and with nothing else.
fn closed_constants(term: &Term) -> Option<Vec<usize>> {
    let is_number = |at: usize| {
        let factor = &term.factors[at];
        !factor.varies() && !factor.anticommutes() && factor.indices.iter().all(|index| index.is_summed())
    };

    components(term).into_iter().find(|piece| piece.iter().all(|&at| is_number(at)))
}

impl Contracted {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn put_in(&mut self, terms: &[Term], budget: &Budget) -> Result<Vec<Term>> {
        let mut all = terms.to_vec();
        for term in &mut all {
            while let Some(site) = closed_constants(term) {
                let own = Term { factors: site.iter().map(|&at| term.factors[at].clone()).collect(), ..Term::one() };
                *term = term.replacing(&site, &Coefficient::ONE, []);
                term.raise(self.stand_in(reduce(&[own], budget)?, budget)?, 1);
            }
        }
        Ok(reduce(&all, budget)?.into_terms())
    }

    fn stand_in(&mut self, value: Sum, budget: &Budget) -> Result<Symbol> {
        if let Some(&(known, _)) = self.0.iter().find(|(_, known)| *known == value) {
            return Ok(known);
        }

        budget.record(self.0.len())?;
        let (conjugate, label) =
            (conjugated(&value, budget)?, u16::try_from(self.0.len()).map_err(|_| crate::Error::huge())?);
        let name = Name { label: Some(label), word: Word::new("contracted"), ..Name::of('Ω') };
        let symbol = Symbol::new(name, Field { real: conjugate == value, ..Field::COUPLING });
        if conjugate != value {
            self.0.push((symbol.conjugate_if(true), conjugate));
        }
        self.0.push((symbol, value));
        Ok(symbol)
    }

    pub fn take_out(&self, sum: &Sum, evaluator: &Evaluator) -> Result<Sum> {
        self.0.iter().try_fold(sum.clone(), |sum, (symbol, value)| evaluator.with_value(sum.terms(), *symbol, value))
    }
}
