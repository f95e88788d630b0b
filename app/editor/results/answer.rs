//! What is calculated for the current row. All of it runs off the window's thread.

use crate::editor::command::Question;
use crate::message::{Location, Message};
use std::collections::BTreeMap;
use std::sync::Arc;
use susygraph_engine::{
    Budget, Calculator, Classified, Derivation, Divergence, Error, Expr, Formula, Group, Modulo, Origins, Printer,
    Reduced, Relation, Statement,
};

/// All that an answer depends on. Moving a part, or editing a row that is not used, leaves it the same.
#[derive(Clone, PartialEq)]
pub struct Job {
    /// With their row numbers.
    pub needed: Vec<(usize, Statement)>,
    pub formula: Formula,
    pub modulo: Modulo,
    pub question: Question,
}

pub struct Section {
    pub heading: String,
    /// Whether the heading is good or bad news, if it is a verdict.
    pub verdict: Option<bool>,
    /// LaTeX to set before the result, and the relation between them.
    pub lead: Option<(String, &'static str)>,
    pub result: Option<Arc<Reduced>>,
}

pub struct Answer {
    pub sections: Vec<Section>,
    /// The section that the table and the chart describe, and that can be sent to a new row.
    pub main: usize,
    pub derivation: Option<Derivation>,
}

/// What the linked views need. It follows the answer, so as not to delay it.
#[derive(Default)]
pub struct Details {
    pub classified: Vec<Classified>,
    pub origins: Option<Origins>,
    pub bars: Vec<Bar>,
}

/// The terms of the result that share their powers of θ and θ̄ and their class.
pub struct Bar {
    pub theta: [usize; 2],
    pub class: String,
    pub terms: Vec<usize>,
}

impl Section {
    fn new(heading: impl Into<String>, verdict: Option<bool>, result: Option<Reduced>) -> Self {
        let minimal = result.as_ref().is_none_or(Reduced::is_minimal);
        let note = if minimal { "" } else { " This is correct, but too large to be sure that it is minimal." };
        Section {
            heading: format!("{}{note}", heading.into()).trim().into(),
            verdict,
            lead: None,
            result: result.map(Arc::new),
        }
    }

    fn current(heading: &str, verdict: Option<bool>, split: Divergence) -> Self {
        Section {
            lead: Some((format!("K^{{{}}}", split.index), "=")),
            ..Section::new(heading, verdict, Some(split.current))
        }
    }
}

impl Answer {
    pub fn groups(&self) -> &[Group] {
        self.derivation.as_ref().map_or(&[], |derivation| &derivation.groups)
    }

    pub fn result(&self) -> Option<&Arc<Reduced>> {
        self.sections.get(self.main)?.result.as_ref()
    }
}

impl Job {
    /// Leaves `calculator` holding the rows that this one needs.
    pub fn answer(&self, calculator: &mut Calculator, budget: &Budget) -> Result<Answer, Message> {
        calculator.restart();
        for (row, statement) in &self.needed {
            // A declaration that fails is marked on the canvas, and may have nothing to do with this row.
            match calculator.admit(statement, budget) {
                Err(error) if matches!(statement, Statement::Formula(_)) => {
                    return Err(Message::from(error).at(Location::Row(*row)));
                }
                _ => {}
            }
        }
        calculator.scope().faults(&self.formula).into_iter().next().map_or(Ok(()), Err)?;
        calculator.scope().clone().admit(&Statement::Formula(self.formula.clone()))?;
        Ok(self.ask(&self.formula.first, calculator, budget)?)
    }

    fn ask(&self, expr: &Expr, calculator: &Calculator, budget: &Budget) -> Result<Answer, Error> {
        let mut answer = Answer { sections: Vec::new(), main: 0, derivation: None };
        match self.question {
            Question::Result => {
                for (left, relation, right) in self.formula.comparisons() {
                    let verdict = calculator.check(left, relation, right, budget)?;
                    let up_to = if matches!(relation, Relation::Equal | Relation::Unequal) {
                        ""
                    } else {
                        " up to a total derivative"
                    };
                    let word = if verdict.holds { "True" } else { "False" };
                    answer.sections.push(match verdict.difference.is_empty() {
                        true => {
                            Section::new(format!("{word}: the two sides are equal{up_to}."), Some(verdict.holds), None)
                        }
                        false => Section::new(
                            format!("{word}: left minus right is{up_to}"),
                            Some(verdict.holds),
                            Some(verdict.difference),
                        ),
                    });
                }
                answer.main = answer.sections.len();
                let heading = if answer.main > 0 { "The left side reduces to" } else { "" };
                if self.modulo == Modulo::Nothing {
                    answer.sections.push(Section::new(
                        heading,
                        None,
                        Some(calculator.reduce(expr, self.modulo, budget)?),
                    ));
                    return Ok(answer);
                }
                let split = calculator.divergence(expr, budget)?;
                answer.sections.push(Section::new("Up to a total derivative", None, Some(split.remainder.clone())));
                answer.sections.extend(
                    (!split.current.is_empty())
                        .then(|| Section::current("The rest is the divergence of the current", None, split)),
                );
            }
            Question::Steps => {
                let (derivation, result) = calculator.derive(expr, self.modulo, budget)?;
                answer.sections.push(Section::new("Altogether", None, Some(result)));
                answer.derivation = Some(derivation);
            }
            Question::Invariance => {
                let (_, split) = calculator.invariance(expr, budget)?;
                answer.sections.extend(split.gauge_caveat().map(|caveat| Section::new(caveat, None, None)));
                answer.main = answer.sections.len();
                answer.sections.push(match split.remainder.is_empty() {
                    true => {
                        Section::current("Invariant: its variation is the divergence of the current", Some(true), split)
                    }
                    false => Section::new(
                        "Not invariant: up to a total derivative, its variation leaves",
                        Some(false),
                        Some(split.remainder),
                    ),
                });
            }
            Question::Superfield => {
                let superfield = calculator.components(expr, budget)?;
                let mut heading =
                    format!("This superfield is {}. Its components, by what they multiply:", superfield.kind());
                for (structure, field) in superfield.components {
                    let lead = Some((Printer::new(calculator.scope()).expr(&structure), ":"));
                    answer
                        .sections
                        .push(Section { lead, ..Section::new(std::mem::take(&mut heading), None, Some(field)) });
                }
            }
        }
        Ok(answer)
    }

    /// Whatever is beyond the limits is left out.
    pub fn details(&self, answer: &Answer, calculator: &Calculator, budget: &Budget) -> Details {
        let mut bars: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (number, (theta, theta_bar, class)) in answer
            .result()
            .into_iter()
            .flat_map(|result| (0..result.len()).map(|number| result.class(number)))
            .enumerate()
        {
            bars.entry((theta + theta_bar, theta_bar, class.nsi, class.sig_gra_n())).or_default().push(number);
        }
        let is_own_result =
            matches!(self.question, Question::Result | Question::Steps) && self.formula.first.terms.len() > 1;
        Details {
            bars: bars
                .into_iter()
                .map(|((total, theta_bar, _, class), terms)| Bar {
                    theta: [total - theta_bar, theta_bar],
                    class,
                    terms,
                })
                .collect(),
            classified: calculator.classify(&self.formula.first, budget).unwrap_or_default(),
            origins: is_own_result.then(|| calculator.origins(&self.formula.first, budget).ok()).flatten(),
        }
    }
}
