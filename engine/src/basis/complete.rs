//! The terms that make a given one supersymmetric.
//!
//! δ keeps the dimension and the number of fields from each multiplet, but for the gauge multiplets that act on them. So
//! the invariant is sought in the basis of those contents.

use super::contents::{Word, of_dimension};
use super::letter::Letter;
use super::members::Finder;
use super::{Extent, Request};
use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::formula::{Expr, Listed, Meaning, MultipletKind, Product, Scope, Setting};
use crate::reduce::Budget;
use crate::results::Reduced;
use crate::sample::Kinematics;
use crate::simplify::{Modulo, Span, coordinates, is_polynomial, split, through};
use crate::term::{Coefficient, Factor, Head, Name, Orders, Space, Spin, Term};
use std::collections::BTreeMap;

/// A superfield, and whether it is conjugated.
type Source = (Name, bool);

fn source(letter: &Letter, scope: &Scope) -> Result<Source> {
    let name = letter.listed.name;
    match scope.meaning(name) {
        Some(Meaning::Component(_, multiplet)) if scope.has_superfield(name) => {
            Ok((multiplet.superfield, letter.listed.barred && !multiplet.kind.is_real()))
        }
        Some(_) | None => Err(Error::unplaced(
            format!("{name} belongs to no superfield"),
            r"make it a component, as in S : chiral superfield (\phi, \chi, G)",
        )),
    }
}

fn census(letters: &[Letter], scope: &Scope) -> Result<BTreeMap<Source, usize>> {
    let mut counts = BTreeMap::new();
    for letter in letters {
        *counts.entry(source(letter, scope)?).or_default() += 1;
    }
    Ok(counts)
}

fn word_of(term: &Term, scope: &Scope) -> Result<Word> {
    let is_plain =
        is_polynomial(term) && term.symbols().all(|symbol| !symbol.is_constant()) && term.squares == [false; 2];
    let is_declared = |field: &Factor| {
        field
            .head
            .symbol()
            .is_some_and(|symbol| scope.representation(symbol.name()).slots.len() == field.internal().len())
    };
    let has_flavour = term.indices().any(|index| matches!(index.space(), Space::Flavour(_)) || !index.is_summed());
    if !is_plain || has_flavour || !term.fields().iter().all(is_declared) {
        return Err(Error::unplaced(
            "only a scalar product of fields can be completed, with no θ, function or flavour index",
            "give the fields labels instead",
        ));
    }

    let scalars = term.scalars.iter().flat_map(|&(symbol, power)| std::iter::repeat_n((symbol, false), power as usize));
    let fields =
        term.fields().iter().filter_map(|field| Some((field.head.symbol()?, matches!(field.head, Head::Curl(..)))));
    let letters = scalars.chain(fields).map(|(symbol, is_strength)| {
        Letter::of(Listed { name: symbol.name(), barred: symbol.is_barred(), is_strength }, scope)
    });
    Ok(Word {
        letters: letters.collect::<Result<_>>()?,
        derivatives: term.factors.iter().map(|factor| factor.derivatives().len()).sum(),
    })
}

/// The contents that δ can relate to this one.
fn related(word: &Word, scope: &Scope, budget: &Budget) -> Result<Vec<Word>> {
    let wanted = census(&word.letters, scope)?;
    let mut gauged: Vec<Source> = Vec::new();
    for letter in &word.letters {
        gauged.extend(
            scope.acting_on(letter.listed.name, &letter.representation.spaces()).map(|own| (own.superfield, false)),
        );
    }

    let mut fields = Vec::new();
    for &(superfield, _) in wanted.keys().chain(&gauged) {
        let Some(Meaning::Superfield(multiplet)) = scope.meaning(superfield) else { continue };
        let is_strength = |name| {
            multiplet.kind == MultipletKind::Vector && scope.field(name).is_some_and(|field| field.spin == Spin::Vector)
        };
        fields.extend(multiplet.names.iter().map(|&name| Listed {
            name,
            barred: false,
            is_strength: is_strength(name),
        }));
    }
    let twice = word.letters.iter().map(|letter| letter.twice_dimension).sum::<i64>() + 2 * word.derivatives as i64;
    let letters = Request::new(fields, Extent::TwiceDimension(0)).letters(scope)?;
    if letters.iter().any(|letter| letter.twice_dimension <= 0) || twice > 80 {
        return Err(Error::unplaced(
            "only terms of chiral and vector multiplets can be completed, up to dimension 40",
            "write it as a D-term",
        ));
    }

    let mut words = Vec::new();
    for other in of_dimension(&letters, twice as usize, &[], budget)? {
        let counts = census(&other.letters, scope)?;
        let fits = |source: &Source| counts.get(source) == wanted.get(source) || gauged.contains(source);
        if counts.keys().chain(wanted.keys()).all(fits) {
            words.push(other);
        }
    }
    Ok(words)
}

impl Calculator {
    /// The terms that make an expression invariant up to a total derivative, and its value with them. `None` if there
    /// are none.
    #[doc(hidden)]
    pub fn completed(&self, expr: &Expr, budget: &Budget) -> Result<Option<(Expr, Reduced)>> {
        let Some(added) = self.completion(expr, budget)? else { return Ok(None) };
        let whole = Expr { terms: [&expr.terms[..], &added.terms].concat() };
        Ok(Some((added, self.reduce(&whole, Modulo::Nothing, budget)?)))
    }

    fn completion(&self, expr: &Expr, budget: &Budget) -> Result<Option<Expr>> {
        let (scope, mut evaluator) = (self.scope.following(expr), self.evaluator(budget));
        let value = evaluator.value(expr)?;
        let given = evaluator.covariant_form(value.clone(), Modulo::TotalDerivatives, &[])?.sum;

        let mut words: Vec<Word> = Vec::new();
        for term in given.terms() {
            for word in related(&word_of(&split(term).1, &scope)?, &scope, budget)? {
                if !words.iter().any(|known| (&known.letters, known.derivatives) == (&word.letters, word.derivatives)) {
                    words.push(word);
                }
            }
        }
        let request = Request { by_parts: true, ..Request::new(Vec::new(), Extent::Derivatives(0)) };
        let basis = Finder::new(&Calculator::with_scope(scope.clone()), &request, budget)?.basis(&words, None)?;

        // The given terms keep their coefficients, so no other term may stand in for one of them.
        let by_parts = Kinematics { by_parts: true, on_shell: None, constraints: None };
        let lowest = given
            .terms()
            .iter()
            .map(|term| vec![split(term).1])
            .chain(basis.members().map(|member| member.terms.clone()));
        let (mut span, mut others): (_, Vec<Product>) = (Span::default(), Vec::new());
        let members = std::iter::repeat_n(None, given.terms().len()).chain(basis.members().map(Some));
        for (number, (vector, member)) in
            coordinates(lowest.collect(), by_parts, budget)?.vectors.into_iter().zip(members).enumerate()
        {
            if span.grows_by(number, vector, budget)? {
                others.extend(member.map(|member| member.product.clone()));
            }
        }

        let parameter = self.unused_parameter(value.terms())?;
        let mut variations = Vec::new();
        for product in &others {
            let own = evaluator.sum(&product.clone().into(), Orders::ALL)?;
            variations.push(evaluator.variation(own.terms(), parameter)?.into_terms());
        }
        let to_cancel = evaluator.variation(value.terms(), parameter)?.scaled(&Coefficient::integer(-1));
        let (weights, rest) = through(&variations, to_cancel.terms(), by_parts, budget)?;

        let terms =
            weights.iter().map(|(&number, weight)| Setting::new(&scope, &[]).weighted(weight.terms(), &others[number]));
        Ok(rest.is_zero().then(|| Expr { terms: terms.collect() }))
    }
}
