//! Finds the conventions in which most of a document's relations are true.
//!
//! From each of a few usual sets, one choice at a time is changed while that makes fewer relations false. A relation is
//! evaluated once for each setting of the choices that it can feel.

use super::evidence::Evidence;
use super::judge::Likeness;
use super::reading::Sides;
use super::reading::{Guess, Habits, Reader, Reading};
use super::rewrite::Sign;
use super::uses::{Use, uses};
use super::variants::variants;
use crate::calculate::Calculator;
use crate::error::Place;
use crate::formula::{Atom, Choice, Conventions, Expr, Meaning, MultipletKind, Relation};
use crate::reduce::{Budget, Limits};
use crate::syntax::{Passage, Token};
use crate::term::Space;
use rayon::prelude::*;
use std::collections::HashMap;

/// What a false relation costs, beside one for each term that is left of it. A choice that is not that of a named set
/// costs less than a relation, so one defining equation is enough to make it.
const FALSE: usize = 100;
const UNUSUAL: usize = 30;
/// A statement of the metric outweighs one relation, but not two.
const STATED: usize = 160;
/// Only relations that take less work are asked.
const QUICK: u64 = 40_000;

#[derive(Clone, Copy, PartialEq)]
enum Knob {
    Choice(Choice),
    Sign(Sign),
}

impl Knob {
    fn options(self) -> usize {
        if let Knob::Choice(choice) = self { choice.options() } else { 2 }
    }

    fn of(self, habits: &Habits) -> usize {
        match self {
            Knob::Choice(choice) => habits.conventions.option(choice),
            Knob::Sign(sign) => habits.signs[sign as usize].into(),
        }
    }

    fn turned(self, mut habits: Habits, option: usize) -> Habits {
        match self {
            Knob::Choice(choice) => habits.conventions = habits.conventions.with(choice, option),
            Knob::Sign(sign) => habits.signs[sign as usize] = option == 1,
        }
        habits
    }
}

/// A relation that may be true in some conventions.
pub(super) struct Witness {
    place: Place,
    passage: Passage,
    guess: Guess,
    root: Calculator,
    /// Which of its other readings is taken, and whether total derivatives are dropped.
    variant: Option<usize>,
    by_parts: bool,
    is_of_generators: bool,
    knobs: Vec<Knob>,
    costs: HashMap<Vec<usize>, usize>,
}

impl Witness {
    /// `nearest` are its sides in the reading in which they are most alike.
    pub fn new(
        place: Place,
        passage: &Passage,
        reading: &Reading,
        nearest: &Sides,
        by_parts: bool,
        reader: &Reader,
    ) -> Option<Witness> {
        let (left, relation, right) = reading.sides().filter(|(_, relation, _)| relation.equates())?;
        let variant =
            variants(&left, relation, &right, &reading.scope).iter().position(|variant| variant.sides == *nearest);
        let signs = reader.rewriter().rewritten(passage).1.into_iter().map(Knob::Sign);
        let knobs = Choice::ALL
            .iter()
            .copied()
            .filter(|&choice| can_feel(reading, passage, choice))
            .map(Knob::Choice)
            .chain(signs)
            .collect();
        let (passage, guess, root) = (passage.clone(), reading.guess.clone(), reader.root.clone());
        Some(Witness {
            place,
            passage,
            guess,
            root,
            variant,
            by_parts,
            is_of_generators: reading.is_of_generators(),
            knobs,
            costs: HashMap::new(),
        })
    }

    fn cost(&mut self, habits: Habits, evidence: &Evidence, budget: &Budget) -> usize {
        let key: Vec<usize> = self.knobs.iter().map(|knob| knob.of(&habits)).collect();
        if let Some(&cost) = self.costs.get(&key) {
            return cost;
        }
        let budget = budget.apart(Limits { work: QUICK, ..budget.limits });
        let reader = Reader { root: &self.root, evidence, habits, budget: &budget };
        let mut rest = self.rest(reader);
        if rest != Some(0) && self.is_of_generators {
            rest = self.rest(reader.with_other_momentum()).filter(|&terms| terms == 0).or(rest);
        }
        let cost = match rest {
            Some(0) => 0,
            Some(terms) => FALSE + terms.min(FALSE / 4),
            None => FALSE + FALSE / 4,
        };
        *self.costs.entry(key).or_insert(cost)
    }

    /// How many terms its difference has.
    fn rest(&self, reader: Reader) -> Option<usize> {
        let reading = reader.read(&self.passage, &self.guess).ok()?;
        let (mut left, mut relation, mut right) = reading.sides()?;
        if let Some(number) = self.variant {
            (left, relation, right) = variants(&left, relation, &right, &reading.scope).into_iter().nth(number)?.sides;
        }
        let calculator = reader.calculator(&reading).ok()?;
        Likeness::rest(
            &calculator,
            &(left, if self.by_parts { Relation::Equivalent } else { relation }, right),
            reader.budget,
        )
        .ok()
    }
}

/// False only where the value of the relation certainly does not depend on this choice.
fn can_feel(reading: &Reading, passage: &Passage, choice: Choice) -> bool {
    let items: Vec<_> = reading.formula.sides().flat_map(Expr::all_items).collect();
    let has = |wanted: fn(Atom) -> bool| items.iter().any(|item| item.as_atom().is_some_and(wanted));
    let has_with = |atom: Atom, space: Space| {
        items.iter().any(|item| item.as_atom() == Some(atom) && item.indices[0].space() == space)
    };
    let meanings: Vec<Meaning> =
        items.iter().filter_map(|item| reading.scope.meaning(item.as_atom()?.name()?)).collect();
    let is_varied = has(|atom| matches!(atom, Atom::Variation(_)));
    let has_strength = meanings.iter().any(|meaning| matches!(meaning, Meaning::SuperStrength(_)));
    let has_multiplet = |kind| {
        meanings.iter().any(|meaning| match meaning {
            Meaning::Superfield(own) => own.kind == kind,
            Meaning::Component(_, own) => own.kind == kind && is_varied,
            Meaning::Function(_) => kind == MultipletKind::Chiral,
            Meaning::SuperStrength(_) => kind == MultipletKind::Vector,
            Meaning::Field(..) | Meaning::Definition { .. } => false,
        })
    };
    let is_gauged = reading.scope.is_gauged();
    let has_square = |letters: &str| {
        let is_square = |own: &Use| own.is(letters) && own.power == Some(2);
        uses(&passage.tokens).iter().any(is_square)
    };

    match choice {
        Choice::Metric | Choice::Derivative => true,
        Choice::LeviCivita => has(|atom| atom == Atom::LeviCivita),
        Choice::Generator => has(|atom| atom == Atom::Generator),
        Choice::LowerEpsilon | Choice::UpperEpsilon => has_with(Atom::Epsilon, Space::Chiral),
        Choice::LowerDottedEpsilon | Choice::UpperDottedEpsilon => has_with(Atom::Epsilon, Space::AntiChiral),
        Choice::BarredDerivative => has_with(Atom::Covariant, Space::AntiChiral),
        Choice::Supercharge => has_with(Atom::Supercharge, Space::Chiral),
        Choice::BarredSupercharge => has_with(Atom::Supercharge, Space::AntiChiral),
        Choice::ChiralSpinor => has_multiplet(MultipletKind::Chiral) || is_varied,
        Choice::ChiralAuxiliary => has_multiplet(MultipletKind::Chiral),
        Choice::Potential | Choice::Gaugino | Choice::VectorAuxiliary => {
            has_multiplet(MultipletKind::Vector) || is_gauged && is_varied
        }
        Choice::GeneralVector => {
            meanings.iter().any(|own| matches!(own, Meaning::Component(_, own) if own.kind == MultipletKind::General))
        }
        Choice::Nabla => is_gauged,
        Choice::Variation => is_varied,
        Choice::Strength => has_strength,
        Choice::SpinorSquare => {
            has_square("θψχλξηε") || passage.tokens.iter().any(|&(token, _)| token == Token::Integral)
        }
        Choice::DerivativeSquare => has_square("DQ"),
        Choice::Trace => has(|atom| atom.tensor().is_some_and(|own| own.is_of_group())),
    }
}

/// If the text gives the metric as a list of signs: which option that is.
pub(super) fn stated_metric(text: &str) -> Option<usize> {
    let plain: String =
        text.chars().filter(|character| "()+-,1".contains(*character) || character.is_alphanumeric()).collect();
    let has = |lists: &[&str]| lists.iter().any(|list| plain.contains(list));
    let is_plus = has(&["(-1,1,1,1)", "(-1,+1,+1,+1)", "(-,+,+,+)", "(-+++)"]);
    let is_minus = has(&["(1,-1,-1,-1)", "(+1,-1,-1,-1)", "(+,-,-,-)", "(+---)"]);
    if is_plus == is_minus { None } else { Some(is_minus.into()) }
}

pub(super) struct Survey<'a> {
    pub witnesses: Vec<Witness>,
    /// Each statement of the metric, with its option.
    pub metrics: Vec<(Place, usize)>,
    pub evidence: &'a Evidence,
    pub budget: &'a Budget,
}

impl Survey<'_> {
    /// The best habits, and the relations that are true only by them. If `are_named`, only the signs are sought.
    pub fn best(mut self, given: Habits, are_named: bool) -> (Habits, Vec<Place>) {
        let letters = given.conventions.letters;
        let named: Vec<Conventions> =
            Conventions::named().into_iter().map(|(_, own)| Conventions { letters, ..own }).collect();
        let mut starts = vec![given.conventions];
        if !are_named {
            let flipped = |own: Conventions, choice| own.with(choice, 1 - own.option(choice));
            starts.extend(&named[1..]);
            starts.extend([flipped(named[0], Choice::Metric), flipped(named[2], Choice::Derivative)]);
        }
        let usual = if are_named { &starts[..] } else { &named[..] }.to_vec();

        let mut knobs: Vec<Knob> = Vec::new();
        for &knob in self.witnesses.iter().flat_map(|witness| &witness.knobs).chain(&[Knob::Choice(Choice::Metric)]) {
            if !knobs.contains(&knob) && (!are_named || matches!(knob, Knob::Sign(_))) {
                knobs.push(knob);
            }
        }

        let mut ends = Vec::new();
        for conventions in starts {
            ends.push(self.descend(Habits { conventions, ..given }, &knobs, &usual));
        }
        let best = ends.into_iter().min_by_key(|&(cost, _)| cost).map_or(given, |(_, habits)| habits);

        let (evidence, budget) = (self.evidence, self.budget);
        let tells = |witness: &mut Witness| {
            witness.cost(best, evidence, budget) == 0
                && witness.cost(Habits { signs: best.signs, ..given }, evidence, budget) > 0
        };
        let mut grounds: Vec<Place> =
            self.witnesses.iter_mut().filter_map(|witness| tells(witness).then_some(witness.place)).collect();
        grounds.extend(
            self.metrics
                .iter()
                .filter(|&&(_, option)| option == best.conventions.option(Choice::Metric))
                .map(|&(place, _)| place),
        );
        grounds.sort_by_key(|place| place.start);
        (best, grounds)
    }

    fn descend(&mut self, mut habits: Habits, knobs: &[Knob], usual: &[Conventions]) -> (usize, Habits) {
        let mut cost = self.cost(habits, usual);
        loop {
            let before = cost;
            for &knob in knobs {
                for option in 0..knob.options() {
                    let other = knob.turned(habits, option);
                    let own = self.cost(other, usual);
                    if own < cost {
                        (cost, habits) = (own, other);
                    }
                }
            }
            if cost == before || self.budget.is_cancelled() {
                return (cost, habits);
            }
        }
    }

    fn cost(&mut self, habits: Habits, usual: &[Conventions]) -> usize {
        let (evidence, budget, conventions) = (self.evidence, self.budget, habits.conventions);
        let relations: usize =
            self.witnesses.par_iter_mut().map(|witness| witness.cost(habits, evidence, budget)).sum();
        let contradicted =
            self.metrics.iter().filter(|&&(_, option)| option != conventions.option(Choice::Metric)).count();
        let distance = |named: &Conventions| {
            Choice::ALL.iter().filter(|&&choice| named.option(choice) != conventions.option(choice)).count()
        };
        let unusual = usual.iter().map(distance).min().unwrap_or(0) + habits.signs.iter().filter(|&&sign| sign).count();
        relations + STATED * contradicted + UNUSUAL * unusual
    }
}
