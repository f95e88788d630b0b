//! Whether a relation that is no identity was meant to be one.
//!
//! A slip changes a sign, a factor or one term, so the two sides still have the same kinds of term. A field equation
//! or a constraint says something new: its sides have little in common.

use super::reading::Sides;
use super::reading::{Reading, substituted};
use super::variants::variants;
use crate::calculate::Calculator;
use crate::diagnose::{Change, Search, Slip};
use crate::error::{Error, Result};
use crate::formula::{Atom, Expr, Item, Meaning, Node, Product, Relation, Series, Statement, Wrap};
use crate::reduce::{Budget, Sum};
use crate::simplify::Modulo;
use crate::term::{Coefficient, Name, Order, Spin, Symbol, Term};

/// The fields and constants of a term with their powers, its order in θ, and its number of derivatives.
type Outline = (Vec<(Symbol, i32)>, Order, usize);

fn outline(term: &Term) -> Outline {
    let mut powers = term.powers();
    powers.retain(|(symbol, _)| !symbol.is_theta());
    (powers, term.order(), term.derivative_count())
}

/// How the two sides compare.
#[derive(Clone, Copy)]
pub(super) struct Likeness {
    /// The terms of the difference.
    pub rest: usize,
    /// The kinds of term that both sides have, and that only one has.
    shared: usize,
    lone: usize,
    is_one_side_zero: bool,
    has_fields: bool,
    /// The terms of the longer side.
    size: usize,
    /// Whether the right side has a field that the left has not.
    pub is_right_richer: bool,
}

impl Likeness {
    /// How many terms the difference of the sides has.
    pub fn rest(calculator: &Calculator, (left, relation, right): &Sides, budget: &Budget) -> Result<usize> {
        let mut evaluator = calculator.evaluator(budget);
        let (difference, modulo) = evaluator.difference(left, *relation, right)?;
        Ok(evaluator.plain(difference, modulo, false)?.sum.terms().len())
    }

    pub fn of(calculator: &Calculator, sides: &Sides, budget: &Budget) -> Result<Likeness> {
        let (rest, mut evaluator) = (Self::rest(calculator, sides, budget)?, calculator.evaluator(budget));
        let modulo = if sides.1 == Relation::Equivalent {
            Modulo::TotalDerivatives
        } else {
            calculator.modulo(&sides.0, Modulo::Nothing)
        };
        let mut simplified = |side: &Expr| -> Result<Sum> {
            let value = evaluator.value(side)?;
            Ok(evaluator.plain(value, modulo, false)?.sum)
        };
        let sides = [simplified(&sides.0)?, simplified(&sides.2)?];

        let [left, right] = sides.each_ref().map(|side| {
            let mut outlines: Vec<Outline> = Vec::new();
            for own in side.terms().iter().map(outline) {
                if !outlines.contains(&own) {
                    outlines.push(own);
                }
            }
            outlines
        });
        let shared = left.iter().filter(|own| right.contains(own)).count();
        let has = |side: &[Outline], symbol: Symbol| {
            side.iter().any(|(powers, ..)| powers.iter().any(|&(own, _)| own == symbol))
        };
        Ok(Likeness {
            size: sides[0].terms().len().max(sides[1].terms().len()),
            is_right_richer: right.iter().flat_map(|(powers, ..)| powers).any(|&(symbol, _)| !has(&left, symbol)),
            rest,
            shared,
            lone: left.len() + right.len() - 2 * shared,
            is_one_side_zero: left.is_empty() || right.is_empty(),
            has_fields: left.iter().chain(&right).any(|(powers, ..)| !powers.is_empty()),
        })
    }

    /// Whether it looks like an identity with a slip in it.
    pub fn is_near(&self) -> bool {
        self.shared > 0 && self.lone <= self.shared / 2 || !self.has_fields && !self.is_one_side_zero
    }

    /// Where most terms are wrong, it is likelier that the formula was misread than that its author slipped.
    pub fn is_near_miss(&self) -> bool {
        self.is_near() && (self.rest <= 2 || 2 * self.rest <= self.size)
    }

    /// Whether it would tell for or against a set of conventions.
    pub fn is_telling(&self) -> bool {
        self.rest == 0 || self.shared > 0 || !self.has_fields
    }
}

/// A field and its value, by an earlier line that is no identity.
#[derive(Clone)]
pub(super) struct Rule {
    pub terms: [Product; 2],
}

pub(super) struct Judge<'a> {
    pub reading: &'a Reading,
    pub calculator: &'a Calculator,
    pub sides: Sides,
    pub budget: &'a Budget,
}

impl Judge<'_> {
    pub fn holds(&self) -> Result<bool> {
        let (left, relation, right) = &self.sides;
        Ok(self.calculator.sides_agree(left, *relation, right, self.budget)? == relation.equates())
    }

    fn search(&self) -> Search<'_> {
        Search::new(self.calculator, self.budget)
    }

    /// The other reading in which it holds, if there is one.
    pub fn other_reading(&self) -> Result<Option<&'static str>> {
        let ((left, relation, right), search) = (&self.sides, self.search());
        for variant in variants(left, *relation, right, &self.reading.scope).into_iter().filter(|_| relation.equates())
        {
            if search.holds(&variant.sides.0, variant.sides.1, &variant.sides.2)? {
                return Ok(Some(variant.note));
            }
        }
        Ok(None)
    }

    /// The sides in the reading in which they are most alike.
    pub fn nearest(&self) -> Result<(Sides, Likeness)> {
        let (left, relation, right) = &self.sides;
        let mut best = (self.sides.clone(), Likeness::of(self.calculator, &self.sides, self.budget)?);
        for variant in variants(left, *relation, right, &self.reading.scope) {
            if let Ok(likeness) = Likeness::of(self.calculator, &variant.sides, self.budget)
                && likeness.rest < best.1.rest
            {
                best = (variant.sides, likeness);
            }
        }
        Ok(best)
    }

    /// Whether its sides are Lagrangians, of which total derivatives are often dropped without a word.
    pub fn is_of_lagrangians(&self) -> bool {
        let (left, relation, right) = &self.sides;
        let is_lagrangian = |side: &Expr| {
            let is_at_least_bilinear = |term: &Term| {
                term.powers().iter().filter(|(own, _)| !own.is_constant()).map(|&(_, power)| power).sum::<i32>() > 1
            };
            let has_theta = |term: &Term| term.order() != Order::default();
            let value = self.calculator.evaluator(self.budget).value(side);
            side.free_indices().is_empty()
                && value
                    .is_ok_and(|value| !value.any(has_theta) && (value.is_zero() || value.any(is_at_least_bilinear)))
        };
        *relation == Relation::Equal && is_lagrangian(left) && is_lagrangian(right)
    }

    /// Not if it is a total derivative on both sides, which says nothing.
    pub fn holds_by_parts(&self) -> Result<bool> {
        let (left, _, right) = &self.sides;
        let mut evaluator = self.calculator.evaluator(self.budget);
        let value = evaluator.value(left)?;
        let is_variation = left.all_items().iter().any(|item| matches!(item.as_atom(), Some(Atom::Variation(_))));
        let says_something = is_variation || !evaluator.vanishes(value, Modulo::TotalDerivatives)?;
        Ok(says_something && self.is_of_lagrangians() && self.search().holds(left, Relation::Equivalent, right)?)
    }

    /// Whether it holds by one of the `rules`, or by all from that one on.
    pub fn holds_given(&self, rules: &[Rule]) -> Result<bool> {
        let ((left, relation, right), search) = (&self.sides, self.search());
        let fits = |rule: &&Rule| self.reading.scope.validate([&substituted(left, &rule.terms)]).is_ok();
        let rules: Vec<&Rule> = rules.iter().rev().filter(fits).collect();

        for count in 1..=rules.len() {
            for chosen in [&rules[count - 1..count], &rules[..count]] {
                let mut sides = [left.clone(), right.clone()];
                for rule in chosen {
                    sides = sides.map(|side| substituted(&side, &rule.terms));
                }
                if relation.equates() && search.holds(&sides[0], *relation, &sides[1])? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The field that it can be solved for, the first if there are several.
    pub fn rule(&self) -> Option<Rule> {
        let (left, _, right) = &self.sides;
        let negated = |term: &Product| Product { coefficient: -&term.coefficient, ..term.clone() };
        let terms: Vec<Product> = left.nonzero_terms().cloned().chain(right.nonzero_terms().map(negated)).collect();

        (0..terms.len()).find_map(|at| {
            let field = Product::new(Coefficient::ONE, terms[at].items.clone());
            let name = self.reading.scope.pattern(&field).ok()?.name;
            let mut value = Expr { terms: [&terms[..at], &terms[at + 1..]].concat() };
            for term in &mut value.terms {
                term.coefficient = -&term.coefficient.over(&terms[at].coefficient);
            }
            let has_derivative = field.items.len() > 1;
            if value.names().contains(&name) && !has_derivative {
                None
            } else {
                Some(Rule { terms: [field, value.into_product()] })
            }
        })
    }

    pub fn slips(&self, (left, relation, right): &Sides) -> Result<Vec<Slip>> {
        self.calculator.slips(left, *relation, right, self.budget)
    }

    /// Why a verdict on it would not be one on what its author wrote.
    pub fn doubt(&self) -> Option<Error> {
        let (reading, place) = (self.reading, self.reading.formula.place);
        if let Some(warning) = reading.scope.warnings(&Statement::Formula(reading.formula.clone())).into_iter().next() {
            return Some(Error::input(warning.place, warning.cause.replace('$', ""), warning.hint));
        }

        let items: Vec<&Item> = reading.formula.sides().flat_map(Expr::all_items).collect();
        let is_of_theory = |item: &&Item| match item.as_atom() {
            Some(Atom::Symbol { name, .. }) => {
                let is_coupling = reading.scope.field(name).is_some_and(|field| field.constant && !field.anticommuting);
                !reading.guessed.contains(&name.bare()) && !is_coupling && !reading.defined.contains(&name)
            }
            Some(Atom::Partial | Atom::Box | Atom::Eta | Atom::Delta) | None => false,
            Some(_) => true,
        };
        if !reading.guessed.is_empty() && !items.iter().any(is_of_theory) {
            let name = reading.guessed[0];
            return Some(Error::input(
                place,
                format!("nothing here shows what {name} is: a number, a matrix or an operator"),
                "declare it",
            ));
        }

        // In A σ^m B̄ the letters are spinors.
        let is_sigma = |item: &Item| item.as_atom() == Some(Atom::Sigma) && !reading.guessed.is_empty();
        let is_scalar = |item: &Item| {
            item.as_symbol().is_some_and(|(name, _)| {
                !name.letter.is_greek() && reading.scope.field(name).is_some_and(|field| field.spin == Spin::Scalar)
            })
        };
        let mut triples = reading.formula.sides().flat_map(Expr::all_terms).flat_map(|term| term.items.array_windows());
        if triples.any(|[before, sigma, after]| is_scalar(before) && is_sigma(sigma) && is_scalar(after)) {
            return Some(Error::input(place, "the letters beside this σ may be spinors", "declare them"));
        }

        self.doubt_of_exponents()
    }

    /// e^X e^Y, and e^X Z e^{−X}, are written where X is a matrix.
    fn doubt_of_exponents(&self) -> Option<Error> {
        let (reading, place) = (self.reading, self.reading.formula.place);
        let exponents = |term: &Product| {
            term.items.iter().filter(|item| matches!(item.node, Node::Bracket(Wrap::Series(Series::Exp), _))).count()
        };
        let is_abelian = |name: Name| !reading.scope.slots(name).iter().any(|slot| slot.space.group().is_some());
        let superfields: Vec<Name> = reading
            .formula
            .sides()
            .flat_map(Expr::names)
            .filter(|&name| {
                matches!(reading.scope.meaning(name), Some(Meaning::Superfield(_) | Meaning::SuperStrength(_)))
            })
            .collect();
        let has_two = reading.formula.sides().flat_map(Expr::all_terms).any(|term| exponents(term) > 1);
        let is_of_gauge_field = |name: &Name| "VW".contains(name.letter.character()) && name.primes == 0;
        if has_two
            && superfields.iter().all(|&name| is_abelian(name))
            && !(superfields.iter().all(is_of_gauge_field) && reading.guessed.is_empty())
        {
            return Some(Error::input(
                place,
                "these exponents may be matrices, which do not commute",
                "declare their indices",
            ));
        }
        None
    }
}

/// Whether one of these would mend a slip of the pen.
pub(super) fn is_mended(slips: &[Slip], likeness: Likeness) -> bool {
    let mends = |slip: &Slip| match slip.change {
        Change::Factor | Change::Convention => true,
        Change::TermTooMany => likeness.shared > 1,
        Change::ByParts | Change::Reading => false,
    };
    slips.iter().any(mends)
}
