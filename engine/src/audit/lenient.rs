//! The audit that supplies what a paper leaves unsaid. It goes through the document twice: to find its conventions,
//! and to judge it in them.

use super::evidence::Evidence;
use super::guess::guesses;
use super::judge::{Judge, Rule, is_mended};
use super::reading::{Guess, Habits, Lore, Reader, Reading, Step, as_definition};
use super::survey::{Survey, Witness, stated_metric};
use super::uses::left_side;
use super::{Audit, Choices, Finding, Judgement, Understood, rests_on_definitions};
use crate::calculate::Calculator;
use crate::diagnose::{Change, Slip};
use crate::error::{Error, Place, Result};
use crate::formula::{Expr, Statement};
use crate::reduce::{Budget, Limits};
use crate::syntax::{Document, Passage};
use crate::term::{Coefficient, Name};

/// So many readings of one relation are evaluated, and so many earlier conditions are tried on it.
const MOST_READINGS: usize = 5;
const MOST_RULES: usize = 8;
/// A definition that needs more lines before it is not kept.
const MOST_STEPS: usize = 40;
/// Which part of the limit on work one relation may take.
const SHARE: u64 = 20;

pub(super) fn audit(document: &Document, calculator: &Calculator, are_named: bool, budget: &Budget) -> Audit {
    let limits = budget.limits;
    let budget =
        &budget.with_limits(Limits { work: limits.work / SHARE, evaluations: limits.evaluations / SHARE, ..limits });
    let evidence = Evidence::of(&document.passages);
    let given = Habits { conventions: *calculator.scope().conventions(), signs: Default::default() };
    let start = |habits, witnesses| Pass {
        root: calculator.clone(),
        evidence: &evidence,
        habits,
        budget,
        lore: Vec::new(),
        rules: Vec::new(),
        witnesses,
        sets_conventions: false,
        declared: Vec::new(),
        audit: Audit::default(),
    };

    let first = start(given, Some(Vec::new())).through(document);
    let are_named = are_named || first.sets_conventions;
    let in_displays =
        document.passages.iter().filter_map(|passage| Some((passage.place(), stated_metric(&passage.latex())?)));
    let in_prose = document
        .skipped
        .iter()
        .filter_map(|&place| Some((place, stated_metric(document.text().get(place.start..place.end)?)?)));
    let survey = Survey {
        witnesses: first.witnesses.unwrap_or_default(),
        metrics: in_displays.chain(in_prose).collect(),
        evidence: &evidence,
        budget,
    };
    let (habits, grounds) = survey.best(given, are_named);

    let choices = if are_named { None } else { Some(Choices { conventions: habits.conventions, grounds }) };
    Audit { choices, ..start(habits, None).through(document).audit }
}

struct Pass<'a> {
    /// With the user's own declarations so far.
    root: Calculator,
    evidence: &'a Evidence,
    habits: Habits,
    budget: &'a Budget,
    lore: Vec<Lore>,
    rules: Vec<Rule>,
    /// In the first pass.
    witnesses: Option<Vec<Witness>>,
    sets_conventions: bool,
    declared: Vec<Statement>,
    audit: Audit,
}

/// What is found of a relation, and what later lines may use of it.
struct Outcome {
    judgement: Judgement,
    reading: Option<Reading>,
    lore: Option<Lore>,
    rule: Option<Rule>,
    witness: Option<Witness>,
}

impl Outcome {
    fn of(judgement: Judgement, reading: Option<&Reading>) -> Self {
        Outcome { judgement, reading: reading.cloned(), lore: None, rule: None, witness: None }
    }
}

impl Pass<'_> {
    fn through(mut self, document: &Document) -> Self {
        let budget = self.budget;
        for passage in document.passages.iter().take_while(|_| !budget.is_cancelled()) {
            let pairs = passage.relations();
            if passage.is_declaration() {
                self.declaration(passage);
            } else if pairs.is_empty() {
                self.audit.bare.push(passage.place());
            }

            // Sides that all vanish need not even have the same free indices.
            let zeros = passage.each_side_zero();
            for (number, (place, pair)) in pairs.iter().enumerate().filter(|_| !passage.is_declaration()) {
                let mut found = (pair, self.relation(*place, pair));
                if let (Judgement::Unread(_), Some(zeros)) = (&found.1.judgement, &zeros) {
                    found = (&zeros[number].1, self.relation(*place, &zeros[number].1));
                }
                self.note(*place, found.0, found.1);
            }
        }
        self
    }

    fn declaration(&mut self, passage: &Passage) {
        let admitted = passage.parse(self.root.scope(), self.budget.limits()).and_then(|statement| {
            self.root.admit(&statement, self.budget)?;
            Ok(statement)
        });
        match admitted {
            Ok(Statement::Declaration(declaration)) if declaration.is_convention() => {
                self.sets_conventions = true;
                self.habits.conventions = *self.root.scope().conventions();
            }
            Ok(statement) => self.declared.push(statement),
            Err(error) => self.audit.findings.push(Finding::new(passage.place(), passage, Judgement::Unread(error))),
        }
    }

    fn note(&mut self, place: Place, pair: &Passage, outcome: Outcome) {
        // A name whose new definition cannot be read no longer has its old one.
        if let (Judgement::Unread(_), Some(name)) = (&outcome.judgement, self.left_name(pair)) {
            self.lore.retain(|own| own.name != name || !own.components.is_empty());
        }
        self.lore.extend(outcome.lore.filter(|lore| lore.steps.len() <= MOST_STEPS));
        self.rules.extend(outcome.rule);
        self.rules.drain(..self.rules.len().saturating_sub(MOST_RULES));
        if let Some(witnesses) = &mut self.witnesses {
            witnesses.extend(outcome.witness);
        }

        let understood = outcome.reading.map(|Reading { context, formula, scope, .. }| Understood {
            context: [self.declared.clone(), context].concat(),
            formula,
            scope,
        });
        self.audit.findings.push(Finding { understood, ..Finding::new(place, pair, outcome.judgement) });
    }

    fn reader(&self) -> Reader<'_> {
        Reader { root: &self.root, evidence: self.evidence, habits: self.habits, budget: self.budget }
    }

    /// If the left side is one letter.
    fn left_name(&self, pair: &Passage) -> Option<Name> {
        left_side(&self.reader().spelled(pair, &[]).tokens)?.0.name()
    }

    fn relation(&self, place: Place, pair: &Passage) -> Outcome {
        if stated_metric(&pair.latex()).is_some() {
            return Outcome::of(Judgement::Definition, None);
        }
        let reader = self.reader();
        let mut all = guesses(pair, &reader.rewriter(), &self.lore);

        // An expansion is checked as one of the superfield that it declares.
        let expansion = reader.expansion(pair, &all);
        if let Some(lore) = &expansion {
            if lore.components.is_empty() {
                return Outcome { lore: expansion, ..Outcome::of(Judgement::Definition, None) };
            }
            all = guesses(
                pair,
                &reader.rewriter(),
                &[&self.lore[..], &[Lore { is_preferred: true, ..lore.clone() }]].concat(),
            );
        }

        let mut outcome =
            self.under(place, pair, &all).unwrap_or_else(|error| Outcome::of(Judgement::Unread(error), None));
        if let Some(lore) = expansion {
            // Its factors are the author's to choose, and only its derivatives can be wrong.
            let has_derivative =
                |reading: &Reading| reading.formula.sides().flat_map(Expr::all_items).any(|item| item.is_operator());
            match &outcome.reading {
                Some(reading) if outcome.judgement.is_error() && !has_derivative(reading) => {
                    outcome.judgement = Judgement::Condition(
                        "it defines the components, with factors that no set of conventions has".into(),
                    );
                }
                Some(_) | None => outcome.lore = Some(lore),
            }
        }
        outcome
    }

    /// The first reading that makes it true, or else the first at all.
    fn under(&self, place: Place, pair: &Passage, guesses: &[Guess]) -> Result<Outcome> {
        let reader = self.reader();
        let mut faults: Vec<(&Guess, Error)> = Vec::new();
        let mut failed: Vec<(Reading, Calculator)> = Vec::new();
        let mut doubt = None;

        for guess in guesses {
            let (reading, calculator) =
                match reader.read(pair, guess).and_then(|reading| Ok((reader.calculator(&reading)?, reading))) {
                    Ok((calculator, reading)) => (reading, calculator),
                    Err(error) => {
                        faults.push((guess, error));
                        continue;
                    }
                };
            let Some(sides) = reading.sides() else {
                if failed.is_empty() {
                    return self.definition(pair, &reading, calculator);
                }
                continue;
            };

            let judge = Judge { reading: &reading, calculator: &calculator, sides, budget: self.budget };
            if let Some(error) = judge.doubt() {
                doubt.get_or_insert(error);
                continue;
            }
            match self.as_true(&judge) {
                Ok(Some(judgement)) => {
                    let witness = self.witness(place, pair, &judge);
                    return Ok(Outcome { witness, ..Outcome::of(judgement, Some(&reading)) });
                }
                Ok(None) => failed.push((reading, calculator)),
                Err(error) => faults.push((guess, error)),
            }
            if failed.len() == MOST_READINGS {
                break;
            }
        }

        if !failed.is_empty() {
            return self.of_failed(place, pair, &failed);
        }
        let may_repair = doubt.is_none() && self.witnesses.is_none();
        if let Some(judgement) = faults
            .iter()
            .take(3)
            .filter(|_| may_repair)
            .find_map(|(guess, fault)| reader.ill_formed(pair, guess, fault))
        {
            return Ok(Outcome::of(judgement, None));
        }
        match doubt.or(faults.into_iter().next().map(|(_, fault)| fault)) {
            Some(error) => Err(error),
            None => unreachable!("there is a guess, and it is read or it is not"),
        }
    }

    fn as_true(&self, judge: &Judge) -> Result<Option<Judgement>> {
        if judge.holds()? {
            return Ok(Some(Judgement::True));
        }
        Ok(judge.other_reading()?.map(|note| Judgement::TrueIf(note.into())))
    }

    fn witness(&self, place: Place, pair: &Passage, judge: &Judge) -> Option<Witness> {
        self.witnesses.as_ref()?;
        let (sides, likeness) = judge.nearest().ok().filter(|(_, likeness)| likeness.is_telling())?;
        let by_parts = likeness.rest > 0 && judge.is_of_lagrangians();
        Witness::new(place, pair, judge.reading, &sides, by_parts, &self.reader())
            .filter(|_| judge.reading.defined.is_empty())
    }

    fn definition(&self, pair: &Passage, reading: &Reading, mut calculator: Calculator) -> Result<Outcome> {
        calculator.admit(&Statement::Formula(reading.formula.clone()), self.budget)?;
        let lore = reading.formula.defines.as_ref().map(|defined| defining(defined.name, pair, reading));
        Ok(Outcome { lore, ..Outcome::of(Judgement::Definition, Some(reading)) })
    }

    /// For a relation that holds in none of its readings. It is judged in the one that leaves least.
    fn of_failed(&self, place: Place, pair: &Passage, failed: &[(Reading, Calculator)]) -> Result<Outcome> {
        let mut judges = Vec::new();
        for (reading, calculator) in failed {
            let Some(sides) = reading.sides() else { unreachable!("a definition does not fail") };
            let judge = Judge { reading, calculator, sides, budget: self.budget };
            judges.push((judge.nearest()?, judge));
        }
        let Some(((sides, likeness), judge)) = judges.iter().min_by_key(|((_, likeness), _)| !likeness.is_near())
        else {
            unreachable!("one reading failed")
        };
        let (reading, scope) = (judge.reading, &judge.reading.scope);
        let outcome =
            |judgement| Outcome { witness: self.witness(place, pair, judge), ..Outcome::of(judgement, Some(reading)) };

        // The first pass only needs to know which names get a new meaning.
        let slips = if self.witnesses.is_some() { Vec::new() } else { judge.slips(sides)? };
        let is_slip = is_mended(&slips, *likeness);
        let redefined = bare_name(&sides.0).filter(|name| reading.defined.contains(name));

        if self.witnesses.is_none() {
            if self.holds_for_other_momentum(pair, reading) {
                return Ok(outcome(Judgement::TrueIf(
                    "for the other sign of $P$, as that of the generators and not of their differential operators"
                        .into(),
                )));
            }
            for (_, judge) in judges.iter().filter(|_| !is_slip) {
                if judge.holds_by_parts()? {
                    return Ok(Outcome::of(Judgement::TrueIf("up to a total derivative".into()), Some(judge.reading)));
                }
            }
            if !is_slip && judge.holds_given(&self.rules)? {
                let judgement = Judgement::TrueIf("by the conditions before it".into());
                return Ok(Outcome { rule: judge.rule(), ..outcome(judgement) });
            }
        }

        if let Some(name) = redefined.filter(|_| !is_slip) {
            let is_readable = as_definition(&self.reader().spelled(pair, &reading.guess.labelling))
                .parse(scope, self.budget.limits())
                .is_ok();
            let lore = (is_readable && !sides.2.names().contains(&name)).then(|| defining(name, pair, reading));
            return Ok(Outcome { lore, ..outcome(Judgement::Condition(format!("it gives ${name}$ a new meaning"))) });
        }
        if let Some(lore) = reading.constraint() {
            return Ok(Outcome {
                lore: Some(lore),
                ..outcome(Judgement::Condition("it is the constraint of a chiral superfield".into()))
            });
        }
        let brings_fields = bare_name(&sides.0).is_some() && likeness.is_right_richer;
        if !is_slip && (brings_fields || !(likeness.is_near_miss() && reading.defined.is_empty())) {
            let words =
                "its sides have little in common, as those of a field equation, a constraint or a definition do";
            return Ok(Outcome { rule: judge.rule(), ..outcome(Judgement::Condition(words.into())) });
        }

        self.refuted(judge, sides, slips).map(outcome)
    }

    /// With the hints that tell something.
    fn refuted(
        &self,
        judge: &Judge,
        sides: &(crate::Expr, crate::Relation, crate::Expr),
        slips: Vec<Slip>,
    ) -> Result<Judgement> {
        let reading = judge.reading;
        let difference = Box::new(judge.calculator.check(&sides.0, sides.1, &sides.2, self.budget)?.difference);
        // Any term with one field and a derivative is a total derivative, so that says nothing of most relations.
        let is_telling = |slip: &Slip| slip.change != Change::ByParts || judge.is_of_lagrangians();
        let mut hints: Vec<String> = slips.into_iter().filter(is_telling).map(|slip| slip.words).collect();
        hints.extend(rests_on_definitions(reading.defined.iter()));
        Ok(Judgement::False { difference, hints })
    }

    fn holds_for_other_momentum(&self, pair: &Passage, reading: &Reading) -> bool {
        let reader = self.reader().with_other_momentum();
        let holds = || {
            let other = reader.read(pair, &reading.guess).ok().filter(|other| other.formula != reading.formula)?;
            Judge {
                reading: &other,
                calculator: &reader.calculator(&other).ok()?,
                sides: other.sides()?,
                budget: self.budget,
            }
            .holds()
            .ok()
        };
        reading.is_of_generators() && holds() == Some(true)
    }
}

fn bare_name(side: &Expr) -> Option<Name> {
    let [term] = &side.terms[..] else { return None };
    let [item] = &term.items[..] else { return None };
    item.as_symbol()
        .filter(|&(_, barred)| !barred && term.coefficient == Coefficient::ONE && item.power == 1)
        .map(|(name, _)| name)
}

/// The lore that this line defines the name. An earlier definition of it is left out.
fn defining(name: Name, pair: &Passage, reading: &Reading) -> Lore {
    let mut steps = reading.guess.steps.clone();
    steps.retain(|step| !matches!(step, Step::Define(own, _) if *own == name));
    steps.push(Step::Define(name, (pair.clone(), reading.guess.labelling.clone()).into()));
    Lore { name, components: Vec::new(), steps, is_preferred: true }
}
