//! What every subcommand does: read the input and go through its statements.

use super::arguments::{Component, Source};
use crate::files::{self, Input, read_bytes};
use crate::message::{Location, Message};
use std::borrow::Cow;
use std::io::{self, Write};
use susygraph_engine::{self as engine, Budget, Calculator, Error, Formula, Modulo, Reduced, Statement, Wrap};

/// Why a subcommand ends early.
pub enum Stop {
    Failed(Message),
    /// An engine error that is yet to be given its place.
    Engine(Error),
    Output(io::Error),
}

impl From<Message> for Stop {
    fn from(message: Message) -> Stop {
        Stop::Failed(message)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Engine(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Output(error)
    }
}

/// Whether everything that was asked turned out true.
pub type Outcome = Result<bool, Stop>;

pub struct Session {
    pub input: Input,
    pub budget: Budget,
    pub only: Option<usize>,
    component: Option<engine::Component>,
}

/// One formula of the input, with all above it in force.
pub struct Line<'a> {
    pub session: &'a Session,
    pub number: usize,
    pub formula: &'a Formula,
    pub modulo: Modulo,
    pub calculator: &'a Calculator,
    /// False for a definition that later statements build on.
    pub is_asked_for: bool,
}

impl Session {
    pub fn open(source: &Source, budget: Budget) -> Result<Session, Message> {
        let input = match &source.origin.input {
            Some(path) => Input::from_bytes(path, &read_bytes(path, budget.limits())?, budget.limits())?,
            None => Input::formula(source.origin.formula.as_deref().unwrap_or_default(), budget.limits())?,
        };
        let rows = match &input.source {
            files::Source::Sheet { sheet, .. } => sheet.rows.len(),
            files::Source::Statements { statements, .. } => statements.len(),
        };
        if let Some(row) = source.row.filter(|row| row.get() > rows) {
            return Err(
                Message::input(format!("there is no row {row}"), format!("the input has {rows}")).in_file(&input.name)
            );
        }
        let component = source.component.map(|component| match component {
            Component::D => engine::Component::D,
            Component::F => engine::Component::F,
            Component::FBar => engine::Component::FBar,
            Component::Lowest => engine::Component::Lowest,
        });
        Ok(Session { input, budget, only: source.row.map(|row| row.get() - 1), component })
    }

    /// The formula with `--component` applied, if that was given. The component of a definition has no name.
    pub fn projected(&self, formula: &Formula) -> Option<Formula> {
        let wrap = Wrap::Component(self.component?);
        let mut formula = formula.clone();
        formula.defines = None;
        let place = formula.place;
        for side in std::iter::once(&mut formula.first).chain(formula.relations.iter_mut().map(|(_, side)| side)) {
            *side = std::mem::take(side).wrapped(wrap);
            (side.terms[0].place, side.terms[0].items[0].place) = (place, place);
        }
        Some(formula)
    }

    /// The statements up to the last that is asked about, with their numbers. A draft among them is an error.
    fn statements(&self) -> Result<Vec<(usize, Cow<'_, Statement>, Modulo)>, Message> {
        let count = self.only.map_or(usize::MAX, |only| only + 1);
        let mut all = Vec::new();
        match &self.input.source {
            files::Source::Statements { statements, .. } => {
                for (number, statement) in statements.iter().enumerate().take(count) {
                    all.push((number, Cow::Borrowed(statement), Modulo::Nothing));
                }
            }
            files::Source::Sheet { sheet, .. } => {
                for (number, row) in sheet.rows.iter().enumerate().take(count) {
                    if let Some(draft) = row.draft() {
                        let fault = draft.fault(&sheet.scope_at(number), self.budget.limits());
                        return Err(Message::draft(fault, number).in_file(&self.input.name));
                    }
                    if let Some(statement) = row.statement() {
                        all.push((number, Cow::Owned(statement), row.modulo()));
                    }
                }
            }
        }
        Ok(all)
    }

    /// Calls `visit` for each formula, and fails with `nothing` if it never returns an answer.
    pub fn each(&self, nothing: &str, mut visit: impl FnMut(&Line) -> Result<Option<bool>, Stop>) -> Outcome {
        let statements = self.statements()?;
        let last = self.only.or(statements.last().map(|(number, ..)| *number));
        let mut calculator = Calculator::default();
        let mut verdicts = Vec::new();

        for &(number, ref statement, modulo) in &statements {
            let blame = |stop| match stop {
                Stop::Engine(error) => Stop::Failed(self.input.blame(number, error)),
                Stop::Failed(_) | Stop::Output(_) => stop,
            };
            if let Statement::Formula(formula) = &**statement
                && self.only.is_none_or(|only| only == number)
            {
                if let Some(fault) = calculator.scope().faults(formula).into_iter().next() {
                    return Err(blame(fault.into()));
                }
                let projected = self.projected(formula);
                let line = Line {
                    session: self,
                    number,
                    formula: projected.as_ref().unwrap_or(formula),
                    modulo,
                    calculator: &calculator,
                    is_asked_for: formula.defines.is_none() || Some(number) == last,
                };
                if let Some(holds) = visit(&line).map_err(blame)? {
                    verdicts.push(holds);
                }
            }

            let gives_names = !matches!(&**statement, Statement::Formula(formula) if formula.defines.is_none());
            if gives_names {
                calculator.admit(statement, &self.budget).map_err(|error| blame(error.into()))?;
            }
        }

        if verdicts.is_empty() {
            let hint = "docs/language.md shows how statements are written";
            return Err(Message::input(format!("there is no {nothing} in the input"), hint)
                .in_file(&self.input.name)
                .into());
        }
        Ok(verdicts.into_iter().all(|holds| holds))
    }
}

impl Line<'_> {
    /// Where it stands: a line of text, or a row of a sheet. Counted from 1.
    pub fn position(&self) -> (&'static str, usize) {
        match &self.session.input.source {
            files::Source::Statements { text, .. } => match Location::of(self.formula.place, text) {
                Some(Location::Text { line, .. }) => ("line", line),
                _ => ("line", 1),
            },
            files::Source::Sheet { .. } => ("row", self.number + 1),
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.session.budget
    }

    /// Says something about this line on standard error.
    pub fn note(&self, words: &str) {
        let (unit, number) = self.position();
        let _hidden = super::progress::hide();
        // Nothing can be done about a standard error that is closed.
        let _ = writeln!(io::stderr(), "{}: {unit} {number}: note: {words}", self.session.input.name);
    }

    pub fn warn_unless_minimal(&self, result: &Reduced) {
        if !result.is_minimal() {
            self.note(
                "the result is correct, but may not be minimal: it is too large to search for all relations between \
                 its terms (--limits raises the size)",
            );
        }
    }
}
