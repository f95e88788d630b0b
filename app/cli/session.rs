//! What the subcommands share: reading the input and going through its statements.

use super::arguments::{self, Component};
use crate::files::Prelude;
use crate::files::{Input, Manuscript, Reading, Source, Sources};
use crate::message::{Location, Message};
use crate::sheet::Sheet;
use std::borrow::Cow;
use std::io::{self, Write};
use susygraph_engine::{
    self as engine, Budget, Calculator, Error, Formula, Interruption, Modulo, Scope, Statement, Wrap,
};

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

impl From<Interruption> for Stop {
    fn from(interruption: Interruption) -> Stop {
        match interruption {
            Interruption::Calculation(error) => Stop::Engine(error),
            Interruption::Output(error) => Stop::Output(error),
        }
    }
}

/// Whether everything that was asked turned out true.
pub type Outcome = Result<bool, Stop>;

pub struct Session {
    pub name: String,
    pub contents: Contents,
    pub prelude: Prelude,
    pub budget: Budget,
    pub only: Option<usize>,
    component: Option<engine::Component>,
    is_on_shell: bool,
}

pub enum Contents {
    Sheet(Sheet),
    Text(Sources, Vec<Statement>),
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

/// Says something on standard error.
pub fn note(place: &str, words: &str) {
    let _hidden = super::progress::hide();
    // Nothing can be done about a standard error that is closed.
    let _ = writeln!(io::stderr(), "{place}: note: {words}");
}

/// Says on standard error how something is read, and how else it might have been meant.
pub fn warn(message: &Message) {
    let _hidden = super::progress::hide();
    let _ = writeln!(io::stderr(), "{}", message.report("warning"));
}

/// Names each file outside its folder that it reads.
pub fn read_manuscript(manuscript: &Manuscript, prelude: &Prelude, budget: &Budget) -> Result<Reading, Message> {
    let reading = manuscript.read(&prelude.texts, budget.limits())?;
    for file in &reading.outside {
        note(&manuscript.name, &format!("it reads {file}, which is outside its folder"));
    }
    Ok(reading)
}

fn read_latex(manuscript: &Manuscript, prelude: &Prelude, budget: &Budget) -> Result<Contents, Message> {
    let Reading { document, sources, .. } = read_manuscript(manuscript, prelude, budget)?;
    if let Some(file) = document.omitted.first() {
        let message =
            Message::input(format!("the file {} {}", file.path, file.reason), "put it beside this one, or use audit");
        return Err(sources.placed(Some(file.place), message));
    }
    if let Some(&first) = document.skipped.first() {
        let words =
            format!("relations in the text or in unknown environments are not read ({})", document.skipped.len());
        note(&sources.position(first), &words);
    }

    let blame = |error| sources.message(error);
    let mut scope = prelude.calculator.scope().clone();
    let mut statements = Vec::new();
    for passage in &document.passages {
        let statement = passage.parse(&scope, budget.limits()).map_err(blame)?;
        scope.admit(&statement).map_err(blame)?;
        statements.push(statement);
    }
    Ok(Contents::Text(sources, statements))
}

impl Session {
    pub fn open(source: &arguments::Source, prelude: Prelude, budget: Budget) -> Result<Session, Message> {
        let Input { name, source: read } = match (&source.origin.input, &source.origin.formula) {
            (Some(path), _) => Input::read(path, budget.limits())?,
            (None, Some(formula)) => Input::formula(formula),
            (None, None) => unreachable!("the arguments demand a file or a formula"),
        };
        let contents = match read {
            Source::Sheet { sheet, .. } => Contents::Sheet(sheet),
            Source::Data(manuscript, statement) => Contents::Text(manuscript.sources(), vec![*statement]),
            Source::Latex(manuscript) => read_latex(&manuscript, &prelude, &budget)?,
        };

        let rows = match &contents {
            Contents::Sheet(sheet) => sheet.rows.len(),
            Contents::Text(_, statements) => statements.len(),
        };
        if let Some(row) = source.row.filter(|row| row.get() > rows) {
            return Err(
                Message::input(format!("there is no row {row}"), format!("the input has {rows}")).in_file(&name)
            );
        }

        let component = source.component.map(|component| match component {
            Component::D => engine::Component::D,
            Component::F => engine::Component::F,
            Component::FBar => engine::Component::FBar,
            Component::Lowest => engine::Component::Lowest,
        });
        Ok(Session {
            name,
            contents,
            prelude,
            budget,
            only: source.row.map(|row| row.get() - 1),
            component,
            is_on_shell: false,
        })
    }

    pub fn on_shell(mut self, is_on_shell: bool) -> Self {
        self.prelude.calculator.set_on_shell(is_on_shell);
        self.is_on_shell = is_on_shell;
        self
    }

    /// With all that the input declares and defines.
    pub fn calculator(&self) -> Result<Calculator, Message> {
        let mut calculator = self.prelude.calculator.clone();
        for (number, statement, _) in self.statements()? {
            calculator.admit(&statement, &self.budget).map_err(|error| self.blame(number, error))?;
        }
        Ok(calculator)
    }

    /// The input alone, without the prelude.
    pub fn sheet(&self) -> Sheet {
        match &self.contents {
            Contents::Sheet(sheet) => sheet.clone(),
            Contents::Text(_, statements) => Sheet::of(statements),
        }
    }

    /// An engine error in this row or statement, with its place in the input.
    pub fn blame(&self, row: usize, mut error: Error) -> Message {
        match &self.contents {
            Contents::Sheet(_) => Message::from(error).at(Location::Row(row)).in_file(&self.name),
            Contents::Text(sources, statements) => {
                error.place = error.place.or(statements.get(row).map(Statement::place));
                sources.message(error)
            }
        }
    }

    /// Gives an engine error the place of this row or statement.
    pub fn placed(&self, row: usize, stop: Stop) -> Stop {
        match stop {
            Stop::Engine(error) => Stop::Failed(self.blame(row, error)),
            Stop::Failed(_) | Stop::Output(_) => stop,
        }
    }

    fn warn_of(&self, row: usize, statement: &Statement, scope: &Scope) {
        for warning in scope.warnings(statement) {
            warn(&match &self.contents {
                Contents::Sheet(_) => Message::from(warning).at(Location::Row(row)).in_file(&self.name),
                Contents::Text(sources, _) => sources.warning(warning),
            });
        }
    }

    /// Gives the warnings of all that is asked about, for a subcommand that calculates nothing.
    pub fn warn_of_all(&self) -> Result<(), Message> {
        let mut scope = self.prelude.calculator.scope().clone();
        for (number, statement, _) in self.statements()? {
            let is_sound = !matches!(&*statement, Statement::Formula(formula) if !scope.faults(formula).is_empty());
            if is_sound && self.only.is_none_or(|only| only == number) {
                self.warn_of(number, &statement, &scope);
            }
            // A row that cannot be admitted gives no name.
            let _ = scope.admit(&statement);
        }
        Ok(())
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
        match &self.contents {
            Contents::Text(_, statements) => {
                for (number, statement) in statements.iter().enumerate().take(count) {
                    all.push((number, Cow::Borrowed(statement), Modulo::Nothing));
                }
            }
            Contents::Sheet(sheet) => {
                for (number, row) in sheet.rows.iter().enumerate().take(count) {
                    if let Some(draft) = row.draft() {
                        let fault = draft.fault(&sheet.scope_at(number), self.budget.limits());
                        return Err(Message::draft(fault, number).in_file(&self.name));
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
        let mut calculator = self.prelude.calculator.clone();
        let mut verdicts = Vec::new();

        for &(number, ref statement, modulo) in &statements {
            let blame = |stop| self.placed(number, stop);
            let is_wanted = self.only.is_none_or(|only| only == number);
            let gives_names = !matches!(&**statement, Statement::Formula(formula) if formula.defines.is_none());
            if let Statement::Formula(formula) = &**statement
                && (is_wanted || gives_names)
                && let Some(fault) = calculator.scope().faults(formula).into_iter().next()
            {
                return Err(blame(fault.into()));
            }
            if is_wanted || gives_names {
                self.warn_of(number, statement, calculator.scope());
            }

            if let Statement::Formula(formula) = &**statement
                && is_wanted
            {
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

            if gives_names {
                calculator.admit(statement, &self.budget).map_err(|error| blame(error.into()))?;
            }
        }

        for name in calculator.scope().left_off_shell().into_iter().filter(|_| self.is_on_shell) {
            note(
                &self.name,
                &format!("--on-shell uses no field equation of {name}: only chiral and vector superfields have one"),
            );
        }

        if verdicts.is_empty() {
            let hint = "docs/language.md shows how statements are written";
            return Err(Message::input(format!("there is no {nothing} in the input"), hint).in_file(&self.name).into());
        }
        Ok(verdicts.into_iter().all(|holds| holds))
    }
}

impl Line<'_> {
    /// Where it stands: a line of text, or a row of a sheet. Counted from 1.
    pub fn position(&self) -> (&'static str, usize) {
        match &self.session.contents {
            Contents::Text(sources, _) => ("line", sources.line(self.formula.place)),
            Contents::Sheet(_) => ("row", self.number + 1),
        }
    }

    /// Its relations. In a derivation by hand, the first is that to the line above.
    pub fn claim(&self) -> Cow<'_, Formula> {
        match &self.session.contents {
            Contents::Sheet(sheet) if let Some(claim) = sheet.claim(self.number) => {
                Cow::Owned(self.session.projected(&claim).unwrap_or(claim))
            }
            Contents::Sheet(_) | Contents::Text(..) => Cow::Borrowed(self.formula),
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.session.budget
    }

    /// Its file and its position, in words.
    pub fn name(&self) -> String {
        let (unit, number) = self.position();
        format!("{}: {unit} {number}", self.session.name)
    }

    /// Says something about this line on standard error.
    pub fn note(&self, words: &str) {
        note(&self.name(), words);
    }

    pub fn warn_unless_minimal(&self, is_minimal: bool) {
        note_unless_minimal(&self.name(), is_minimal);
    }
}

pub fn note_unless_minimal(place: &str, is_minimal: bool) {
    if !is_minimal {
        note(
            place,
            "the result is correct, but may not be minimal: it has nested roots, or is too large to search for all \
             relations between its terms (--limits raises the size)",
        );
    }
}
