//! The independent terms of each content.

use super::colour::{self, End};
use super::contents::{Word, free_ends};
use super::flavour::{self, Copies};
use super::letter::{Letter, Shape};
use super::lorentz::Joiner;
use super::{Basis, Content, Member, Request, size};
use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::evaluate::graph_indices;
use crate::formula::{Derivatives, Scope, Setting};
use crate::reduce::{Budget, reduce};
use crate::sample::{Equation, Equations, Kinematics};
use crate::simplify::{complexity, independent, pool};
use crate::term::{Coefficient, Field, Height, Index, Name, Scratch, Slots, Space, Spin, Symbol, Term};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// Up to so many Lorentz structures are made independent with all fields told apart, which many contents can share.
const FEW_STRUCTURES: u64 = 300;
/// With more derivatives, integration by parts first takes all off one field.
const FEW_DERIVATIVES: usize = 6;
/// The symmetriser of more like fields with flavour is too long.
const MOST_FLAVOURED_COPIES: usize = 6;

/// All that the Lorentz structures depend on: for each field its shape, and whether it is constant and massless.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Outline {
    fields: Vec<(Shape, bool, bool)>,
    derivatives: usize,
    by_parts: bool,
}

/// The stand-ins of an outline are massless if their label is odd.
struct StandIns;

impl Equations for StandIns {
    fn of(&self, symbol: Symbol) -> Equation {
        if symbol.name().label.is_some_and(|label| label % 2 == 1) { Equation::Massless } else { Equation::None }
    }
}

impl Equations for Finder<'_> {
    fn of(&self, symbol: Symbol) -> Equation {
        match self.scope.of(symbol) {
            Equation::Zero if self.request.has_only_d(self.scope) => Equation::Massless,
            equation => equation,
        }
    }
}

pub(super) struct Finder<'a> {
    pub scope: &'a Scope,
    pub request: &'a Request,
    pub budget: &'a Budget,
    skeletons: Mutex<HashMap<Outline, Arc<Vec<Term>>>>,
}

/// The internal indices of each field of a content.
pub(super) struct Ends {
    of_fields: Vec<Vec<Index>>,
    colour: Vec<End>,
    pub flavour: Vec<Copies>,
    /// Those of the request, and of flavour.
    pub free: Vec<Index>,
}

impl<'a> Finder<'a> {
    pub fn new(calculator: &'a Calculator, request: &'a Request, budget: &'a Budget) -> Result<Self> {
        if request.free.iter().any(|index| matches!(index.space(), Space::Flavour(_))) {
            return Err(Error::unplaced(
                "a flavour index cannot be asked for",
                "leave it out: those of the fields stay free",
            ));
        }
        Ok(Finder { scope: &calculator.scope, request, budget, skeletons: Mutex::default() })
    }

    pub fn kinematics(&self) -> Kinematics<'_> {
        Kinematics {
            by_parts: self.request.by_parts,
            on_shell: if self.request.on_shell { Some(self) } else { None },
            constraints: None,
        }
    }

    pub fn basis(&self, words: &[Word], reason: Option<String>) -> Result<Basis> {
        self.refuse_too_many(words)?;
        self.budget.restart();

        let content =
            |word: &Word| Ok(Content { name: word.latex(self.scope), members: self.members(word, self.budget)? });
        let contents: Vec<Content> = words.par_iter().map(content).collect::<Result<_>>()?;
        Ok(self.finished(contents, reason))
    }

    pub fn finished(&self, mut contents: Vec<Content>, reason: Option<String>) -> Basis {
        contents.retain(|content| !content.members.is_empty());
        let otherwise = if self.request.by_parts || self.request.on_shell {
            "every singlet of these fields counts as zero"
        } else {
            "these fields have no singlet but zero"
        };
        let reason = contents.is_empty().then(|| reason.unwrap_or_else(|| otherwise.into()));
        Basis { contents, reason, scope: self.scope.clone(), request: self.request.clone() }
    }

    pub fn refuse_too_many(&self, words: &[Word]) -> Result<()> {
        let (limits, mut total) = (self.budget.limits, 0u64);
        let mut sizes: HashMap<Outline, u64> = HashMap::new();
        for word in words {
            let lorentz = *sizes
                .entry(self.outline(word, self.request.by_parts))
                .or_insert_with_key(|outline| self.size(outline));
            let ways = lorentz.saturating_mul(colour::count(&self.ends(word)?.colour));
            let like = word
                .letters
                .chunk_by(|a, b| a == b)
                .filter(|copies| copies[0].slots().all(|(space, _)| space.group().is_some()));
            let orders = like.flat_map(|copies| 1..=copies.len() as u64).fold(1u64, u64::saturating_mul);

            let has_too_many = ways / orders > 2 * limits.diagrams as u64 || ways > limits.terms as u64 / 10;
            if has_too_many {
                let cause = format!(
                    "the ends of {} can be joined in about {ways} ways, which is past the limit",
                    word.latex(self.scope)
                );
                return Err(Error::limit(cause));
            }
            total = total.saturating_add(ways);
        }
        if total > limits.terms as u64 {
            return Err(Error::limit(format!(
                "these {} field contents have about {total} diagrams, and the limit is {}",
                words.len(),
                limits.terms
            )));
        }
        Ok(())
    }

    fn outline(&self, word: &Word, by_parts: bool) -> Outline {
        let is_massless = |letter: &Letter| self.request.on_shell && self.of(letter.symbol) == Equation::Massless;
        let fields = word.letters.iter().map(|letter| (letter.shape, letter.symbol.is_constant(), is_massless(letter)));
        Outline { fields: fields.collect(), derivatives: word.derivatives, by_parts }
    }

    fn size(&self, outline: &Outline) -> u64 {
        let moving = outline.fields.iter().filter(|(_, is_constant, _)| !is_constant).count();
        let fields: Vec<(Shape, bool)> =
            outline.fields.iter().map(|&(shape, _, is_massless)| (shape, is_massless)).collect();
        size::scalars(&fields, moving.saturating_sub(outline.by_parts.into()), outline.derivatives, &self.request.free)
    }

    pub fn ends(&self, word: &Word) -> Result<Ends> {
        let (mut scratch, free) = (Scratch::default(), &self.request.free);
        let colour = free
            .iter()
            .filter(|index| index.is_internal())
            .zip(free_ends(free))
            .map(|(index, (_, is_row))| (index.levelled(), is_row));
        let mut ends =
            Ends { of_fields: Vec::new(), colour: colour.collect(), flavour: Vec::new(), free: free.clone() };

        for copies in word.letters.chunk_by(|a, b| a == b) {
            let mut flavours: Vec<Vec<Index>> = Vec::new();
            for letter in copies {
                let (mut all, mut own) = (Vec::new(), Vec::new());
                for (space, is_row) in letter.slots() {
                    if space.group().is_some() {
                        all.push(scratch.index(space));
                        ends.colour.push((all[all.len() - 1], is_row));
                    } else {
                        ends.free.push(self.scope.unused_index(space, Height::Lower, &ends.free));
                        own.push(ends.free[ends.free.len() - 1].levelled());
                        all.extend(own.last());
                    }
                }
                ends.of_fields.push(all);
                flavours.extend(Some(own).filter(|own| !own.is_empty()));
            }
            if flavours.len() > MOST_FLAVOURED_COPIES {
                return Err(Error::limit(format!(
                    "a field with flavour stands {} times, and the limit is {MOST_FLAVOURED_COPIES}",
                    flavours.len()
                )));
            }
            if let Some(first) = flavours.first() {
                ends.flavour.push(Copies { values: flavour::values(&copies[0], first), indices: flavours });
            }
        }
        Ok(ends)
    }

    /// The Lorentz structures, with a stand-in for each field.
    fn skeletons(&self, outline: Outline, budget: &Budget) -> Result<Arc<Vec<Term>>> {
        let known = || self.skeletons.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(skeletons) = known().get(&outline) {
            return Ok(skeletons.clone());
        }

        let stand_in = |(number, &(shape, constant, is_massless)): (usize, &(Shape, bool, bool))| {
            let name = Name { label: Some(2 * number as u16 + u16::from(is_massless)), ..Name::of('X') };
            let symbol = Symbol::new(name, Field { constant, ..Field::complex(Spin::Scalar, 0) });
            (shape.head(symbol.conjugate_if(shape.spaces() == [Space::AntiChiral]), Slots::NONE), shape)
        };
        let fields: Vec<_> = outline.fields.iter().enumerate().map(stand_in).collect();
        let is_massless: Vec<bool> = outline.fields.iter().map(|&(.., is_massless)| is_massless).collect();
        let mut most: Vec<usize> =
            outline.fields.iter().map(|&(_, is_constant, _)| if is_constant { 0 } else { usize::MAX }).collect();
        if outline.by_parts
            && outline.derivatives > FEW_DERIVATIVES
            && let Some(first) = most.iter_mut().find(|own| **own > 0)
        {
            *first = 0;
        }

        let mut joiner =
            Joiner { fields: &fields, free: &self.request.free, is_massless: &is_massless, budget, found: Vec::new() };
        joiner.share(&mut Vec::new(), outline.derivatives, &most)?;
        let mut found = joiner.found;
        if self.size(&outline) <= FEW_STRUCTURES {
            found.sort_by_cached_key(complexity);
            let kinematics = Kinematics { by_parts: outline.by_parts, on_shell: Some(&StandIns), constraints: None };
            let kept = independent(found.iter().map(|term| vec![term.clone()]).collect(), kinematics, budget)?;
            found = kept.into_iter().map(|number| found[number].clone()).collect();
        }
        Ok(known().entry(outline).or_insert(Arc::new(found)).clone())
    }

    /// Canonical diagrams that span the terms of a content, the simplest first.
    pub fn diagrams(&self, word: &Word, ends: &Ends, by_parts: bool, budget: &Budget) -> Result<Vec<Term>> {
        if self.request.on_shell && word.letters.iter().any(|letter| self.of(letter.symbol) == Equation::Zero) {
            return Ok(Vec::new());
        }
        let skeletons = self.skeletons(self.outline(word, by_parts), budget)?;
        let structures = if skeletons.is_empty() { Vec::new() } else { colour::structures(&ends.colour, budget)? };

        let mut diagrams = Vec::new();
        for skeleton in skeletons.iter() {
            let mut dressed = skeleton.clone();
            for ((field, letter), indices) in dressed.factors.iter_mut().zip(&word.letters).zip(&ends.of_fields) {
                let slots = Slots::new(&letter.representation.spaces(), letter.representation.symmetry);
                field.head = letter.shape.head(letter.symbol, slots);
                field.indices.insert_from_slice(field.head.lorentz_slots(), indices);
            }
            dressed.gather_scalars();
            for structure in &structures {
                diagrams.append(&mut reduce(&[dressed.times_plain(structure)], budget)?.into_terms());
            }
        }
        let mut diagrams: Vec<Term> = pool(&[], diagrams).iter().map(Term::diagram).collect();
        diagrams.sort_by_cached_key(complexity);
        Ok(diagrams)
    }

    fn members(&self, word: &Word, budget: &Budget) -> Result<Vec<Member>> {
        let ends = self.ends(word)?;
        let diagrams = self.diagrams(word, &ends, self.request.by_parts, budget)?;
        let setting = Setting { derivatives: Derivatives::Covariant, ..Setting::new(self.scope, &ends.free) };

        let mut members: Vec<(usize, Member)> = Vec::new();
        for pattern in flavour::patterns(&ends.flavour) {
            let column = |diagram: &Term| {
                let terms = vec![diagram.clone()];
                if pattern.is_trivial() {
                    Ok(terms)
                } else {
                    Ok(reduce(&pattern.project(&terms), budget)?.into_terms())
                }
            };
            for number in independent(diagrams.iter().map(column).collect::<Result<_>>()?, self.kinematics(), budget)? {
                let member = || {
                    let mut product = setting.product(&diagrams[number]);
                    let written = std::mem::replace(&mut product.coefficient, Coefficient::ONE);
                    let term = diagrams[number].clone().scaled(&Coefficient::ONE.over(&written));
                    Member {
                        product,
                        indices: graph_indices(&term, self.scope),
                        symmetries: Vec::new(),
                        count: Some(0),
                        terms: vec![term],
                    }
                };
                count_in(&mut members, number, &pattern, member);
            }
        }
        members.sort_by_key(|&(number, _)| number);
        Ok(members.into_iter().map(|(_, member)| member).collect())
    }
}

/// Notes that the diagram of this number counts with this symmetry.
pub(super) fn count_in(
    members: &mut Vec<(usize, Member)>,
    number: usize,
    pattern: &flavour::Pattern,
    new: impl FnOnce() -> Member,
) {
    let at = members.iter().position(|&(known, _)| known == number).unwrap_or(members.len());
    if at == members.len() {
        members.push((number, new()));
    }
    let member = &mut members[at].1;
    member.symmetries.extend(Some(pattern.words.clone()).filter(|words| !words.is_empty()));
    member.count = member.count.zip(pattern.count).map(|(known, more)| known.saturating_add(more));
}
