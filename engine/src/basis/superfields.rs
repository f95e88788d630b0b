//! The independent terms of superfields and their 𝒟's.
//!
//! The lowest component of one is a term of components, so those are listed and [lifted](crate::superform). Whether they
//! are independent is told by their values with the gauge couplings taken out, which is the lowest order in the fields.

use super::contents::{Word, contents};
use super::flavour::patterns;
use super::letter::Letter;
use super::members::{Ends, Finder, count_in};
use super::{Basis, Content, Extent, Member, Request};
use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::formula::{Component, Derivatives, Expr, Listed, Meaning, Multiplet, Product, Setting, Wrap};
use crate::reduce::reduce;
use crate::results::superfield_indices;
use crate::simplify::{Span, coordinates};
use crate::superform::{Lifter, Manner, Spelling};
use crate::term::{Coefficient, Name, Orders, Term};
use std::collections::{BTreeMap, BTreeSet};

/// A term as it is shown, and its value in the free theory.
struct Candidate {
    shown: Product,
    value: Vec<Term>,
}

impl Finder<'_> {
    pub(super) fn of_superfields(&self, letters: &[Letter]) -> Result<Basis> {
        if letters.iter().any(|letter| !letter.is_superfield && !letter.symbol.is_constant()) {
            return Err(Error::unplaced(
                "superfields and component fields are listed together",
                "list only one of the two kinds",
            ));
        }

        // A D-term has two more in its dimension than its superfield, and an F-term one.
        let kinds = if self.request.by_parts {
            vec![(Component::D, 4), (Component::F, 2), (Component::FBar, 2)]
        } else {
            vec![(Component::Lowest, 0)]
        };
        let (mut words, mut reason): (Vec<(Word, Component)>, _) = (Vec::new(), None);
        for (component, measure) in kinds {
            let extent = match self.request.extent {
                Extent::TwiceDimension(twice) if twice < measure => continue,
                Extent::TwiceDimension(twice) => Extent::TwiceDimension(twice - measure),
                own @ Extent::Derivatives(_) => own,
            };
            let (found, why) = contents(letters, &Request { extent, ..self.request.clone() }, self.scope, self.budget)?;
            words.extend(found.into_iter().map(|word| (word, component)));
            reason = reason.or(why);
        }

        // Terms of different contents can be equal, as 𝒟W and 𝒟̄W̄ are. So each is compared with all that are kept.
        let (mut kept, mut all) = (Vec::new(), Vec::new());
        for (word, component) in words {
            if component != Component::D
                && component != Component::Lowest
                && let Some(derivatives) = word.derivatives.checked_sub(2)
            {
                let shorter = Word { derivatives, ..word.clone() };
                kept.extend(
                    self.candidates(&shorter, &self.ends(&word)?, Component::D)?.into_iter().map(|own| own.value),
                );
            }
            all.push(Content { name: word.latex(self.scope), members: self.of_word(&word, component, &mut kept)? });
        }
        Ok(self.finished(all, reason))
    }

    fn of_word(&self, word: &Word, component: Component, kept: &mut Vec<Vec<Term>>) -> Result<Vec<Member>> {
        let ends = self.ends(word)?;
        let (candidates, earlier) = (self.candidates(word, &ends, component)?, kept.len());
        let mut members = Vec::new();
        for pattern in patterns(&ends.flavour).into_iter().filter(|_| !candidates.is_empty()) {
            let projected = |terms: &Vec<Term>| Ok(reduce(&pattern.project(terms), self.budget)?.into_terms());
            let indices = |terms: &[Term]| {
                terms.first().map(|term| term.indices().filter(|index| !index.is_summed()).collect::<BTreeSet<_>>())
            };
            let is_comparable = |terms: &&Vec<Term>| candidates.iter().any(|own| indices(&own.value) == indices(terms));
            let known: Vec<&Vec<Term>> = kept[..earlier].iter().filter(is_comparable).collect();
            let (count, sums) = (
                known.len(),
                known
                    .into_iter()
                    .chain(candidates.iter().map(|own| &own.value))
                    .map(projected)
                    .collect::<Result<Vec<_>>>()?,
            );

            let mut span = Span::default();
            for (number, vector) in coordinates(sums, self.kinematics(), self.budget)?.vectors.into_iter().enumerate() {
                if span.grows_by(number, vector, self.budget)? && number >= count {
                    let Candidate { shown, value } = &candidates[number - count];
                    let member = || Member {
                        product: shown.clone(),
                        indices: superfield_indices(shown, self.scope),
                        symmetries: Vec::new(),
                        count: Some(0),
                        terms: value.clone(),
                    };
                    count_in(&mut members, number - count, &pattern, member);
                }
            }
        }
        members.sort_by_key(|&(number, _)| number);
        kept.extend(members.iter().map(|(_, member)| member.terms.clone()));
        Ok(members.into_iter().map(|(_, member)| member).collect())
    }

    /// The components that a superfield and its 𝒟's begin with, each with its number of 𝒟's.
    fn tower(&self, letter: &Letter) -> Result<Vec<(Letter, usize)>> {
        let Some(Meaning::Component(_, multiplet)) =
            self.scope.meaning(letter.symbol.name()).filter(|_| letter.is_superfield)
        else {
            return Ok(vec![(letter.clone(), 0)]);
        };
        let steps = if multiplet.kind.is_real() {
            [(Multiplet::FERMION, 0), (Multiplet::AUXILIARY, 1), (Multiplet::LOWEST, 1)]
        } else {
            [(Multiplet::LOWEST, 0), (Multiplet::FERMION, 1), (Multiplet::AUXILIARY, 2)]
        };
        let component = |(position, count): (usize, usize)| {
            let is_strength = multiplet.kind.is_real() && position == Multiplet::LOWEST;
            Ok((
                Letter::of(
                    Listed { name: multiplet.names[position], barred: letter.listed.barred, is_strength },
                    self.scope,
                )?,
                count,
            ))
        };
        steps.into_iter().map(component).collect()
    }

    /// Each way to give the superfields their 𝒟's, as a content of components.
    fn in_components(&self, word: &Word, component: Component) -> Result<Vec<Word>> {
        let mut all = vec![Word { letters: Vec::new(), derivatives: word.derivatives }];
        for (number, letter) in word.letters.iter().enumerate() {
            // In a D-term, integration by parts takes every 𝒟 off the first.
            let is_first =
                word.letters.iter().position(|own| own.is_superfield) == Some(number) && component == Component::D;
            let tower = self.tower(letter)?;
            let longer = |known: &Word, (own, count): &(Letter, usize)| {
                Some(Word {
                    letters: [&known.letters[..], std::slice::from_ref(own)].concat(),
                    derivatives: known.derivatives.checked_sub(*count)?,
                })
            };
            all = all
                .iter()
                .flat_map(|known| {
                    tower
                        .iter()
                        .take(if is_first { 1 } else { 3 })
                        .filter_map(|step| longer(known, step))
                        .collect::<Vec<_>>()
                })
                .collect();
            self.budget.record(all.len())?;
        }
        all.retain(|own| own.derivatives % 2 == 0);
        all.iter_mut().for_each(|own| own.derivatives /= 2);
        Ok(all)
    }

    /// A field strength or a D lifts to W and to W̄, so a product may have other numbers of those than the content has.
    fn has_strengths_of(&self, word: &Word, product: &Expr) -> bool {
        let vector = |name: Name| match self.scope.meaning(name) {
            Some(Meaning::SuperStrength(vector)) => Some(vector),
            Some(_) | None => None,
        };

        let mut surplus: BTreeMap<(Name, bool), i32> = BTreeMap::new();
        let listed = word.letters.iter().map(|letter| ((letter.listed.name, letter.listed.barred), -1));
        let written = product.all_items().into_iter().filter_map(|item| Some((item.as_symbol()?, item.power)));
        for ((name, barred), count) in listed.chain(written) {
            if let Some(vector) = vector(name) {
                *surplus.entry((vector, barred)).or_default() += count;
            }
        }
        surplus.values().all(|&count| count == 0)
    }

    /// They span the terms of the content, and have the fewest 𝒟's first.
    fn candidates(&self, word: &Word, ends: &Ends, component: Component) -> Result<Vec<Candidate>> {
        let mut words = self.in_components(word, component)?;
        words.sort_by_key(|own| std::cmp::Reverse(own.derivatives));
        self.refuse_too_many(&words)?;
        let mut diagrams: Vec<Term> = Vec::new();
        for own in &words {
            let new = self.diagrams(own, ends, component == Component::D, self.budget)?;
            diagrams.extend(
                new.into_iter()
                    .filter(|term| !diagrams.iter().any(|known| known.is_same_diagram(term)))
                    .collect::<Vec<_>>(),
            );
            self.budget.record(diagrams.len())?;
        }

        let free_theory = Calculator::with_scope(self.scope.ungauged());
        let (mut evaluator, mut candidates) = (free_theory.evaluator(self.budget), Vec::new());
        let manner = if component == Component::FBar { Manner::Plain } else { Manner::Covariant };
        for diagram in &diagrams {
            let lifted = |scope, manner, derivatives| {
                let product = Setting { scope, free: &ends.free, derivatives }.product(diagram);
                Lifter { scope, manner, spelling: Spelling::Every, budget: self.budget, taken: ends.free.clone() }
                    .products(&product)
            };
            let shown = lifted(
                self.scope,
                manner,
                if manner == Manner::Covariant { Derivatives::Covariant } else { Derivatives::Partial },
            )?;
            for (shown, free) in shown.into_iter().zip(lifted(&free_theory.scope, Manner::Plain, Derivatives::Partial)?)
            {
                let whole = Expr::from(free);
                if !self.has_strengths_of(word, &whole) || !evaluator.has_chirality_for(component, &whole)? {
                    continue;
                }
                let value = evaluator.sum(&whole.wrapped(Wrap::Component(component)), Orders::ALL)?.into_terms();
                let shown = if component == Component::Lowest {
                    shown
                } else {
                    Expr::from(shown).wrapped(Wrap::Component(component)).into_product()
                };
                candidates.push(Candidate { shown: Product { coefficient: Coefficient::ONE, ..shown }, value });
            }
        }
        Ok(candidates)
    }
}
