//! Applies ∂, □, 𝒟, Q and δ_ξ to a sum.

use super::evaluate::Evaluator;
use super::value::{Template, Value};
use crate::error::{Error, Result};
use crate::formula::{Atom, Item, Meaning, Wrap};
use crate::reduce::{Sum, reduce_each};
use crate::rules::Identity;
use crate::superspace::{covariant_derivative, differentiate, partial, supercharge, vary};
use crate::term::{IndexKind, Name, Symbol, Term};
use std::collections::{BTreeSet, HashMap};

impl Evaluator<'_> {
    pub fn operate(&mut self, operator: &Item, terms: Vec<Term>) -> Result<Sum> {
        let (identity, sum) = match (operator.as_atom(), &operator.indices[..]) {
            (Some(Atom::Partial), &[index]) => (Identity::Leibniz, partial(&terms, index, self.budget)?),
            (Some(Atom::Covariant), &[index]) => {
                (Identity::CovariantDerivative, covariant_derivative(&terms, index, self.budget)?)
            }
            (Some(Atom::Supercharge), &[index]) => (Identity::Supercharge, supercharge(&terms, index, self.budget)?),
            (Some(Atom::Variation(parameter)), _) => (Identity::Variation, self.variation(&terms, parameter)?),
            _ => (Identity::Leibniz, reduce_each(terms.len(), self.budget, |n| dalembertian(&terms[n]))?),
        };
        if let Some(journal) = &mut self.journal {
            let applied =
                |body| vec![Item { place: Default::default(), ..operator.clone() }, Item::bracket(Wrap::Plain, body)];
            journal.operation(identity, &terms, applied, &sum, &operator.indices);
        }
        Ok(sum)
    }

    pub fn variation(&self, terms: &[Term], parameter: Name) -> Result<Sum> {
        let fields: BTreeSet<Symbol> =
            terms.iter().flat_map(Term::symbols).filter(|symbol| !symbol.is_constant()).collect();
        let rules: HashMap<Symbol, Value> =
            fields.into_iter().map(|field| Ok((field, self.rule(field, parameter)?))).collect::<Result<_>>()?;
        vary(terms, self.budget, |field| rules.get(&field).map_or((&[], &[]), |rule| (&rule.terms, &rule.indices)))
    }

    fn rule(&self, field: Symbol, parameter: Name) -> Result<Value> {
        let name = field.name();
        let Some(Meaning::Field(_, Some(multiplet))) = self.scope.meaning(name) else {
            let hint = r"make it a component first, as in S : chiral superfield (\phi, \chi, G)";
            return Err(Error::unplaced(
                format!("{name} belongs to no superfield, so its variation is not known"),
                hint,
            ));
        };
        let position = multiplet.names.iter().position(|&component| component == name).unwrap_or_default();
        let rule =
            (self.library)(Template::Variation(multiplet.kind, position))?.for_multiplet(&multiplet, Some(parameter));
        Ok(if field.is_barred() { rule.conjugate() } else { rule })
    }
}

fn dalembertian(term: &Term) -> Vec<Term> {
    let index = term.fresh(IndexKind::Vector);
    differentiate(term, index, None).iter().flat_map(|once| differentiate(once, index, None)).collect()
}
