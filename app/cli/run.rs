//! From the process's arguments to its exit status.

use super::arguments::{Arguments, Check, Command, Invariance};
use super::session::{Outcome, Session, Stop};
use super::{ask, audit, basis, check, classify, export, progress, reduce, solve};
use crate::editor::launch;
use crate::files::Prelude;
use crate::message::Message;
use clap::{CommandFactory, Parser};
use std::io::{self, BufWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::ExitCode;
use susygraph_engine::{Budget, ErrorKind, Limits};

/// Runs the program: a subcommand if one is given, and else the editor.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let (status, message) = ending(catch_unwind(AssertUnwindSafe(|| start(arguments))));

    let _hidden = progress::hide();
    if let Some(message) = message {
        let _ = writeln!(io::stderr(), "{}", message.report("error"));
    }
    ExitCode::from(status as u8)
}

#[derive(Debug, PartialEq)]
enum Status {
    Done = 0,
    False = 1,
    BadInput = 2,
    Limit = 3,
    OwnFault = 4,
}

fn start(Arguments { command, file, conventions, preamble, limits, .. }: Arguments) -> Outcome {
    let budget = Budget::new(Limits::scaled(limits));
    let (limits, prelude) =
        (*budget.limits(), move |budget: &Budget| Prelude::new(conventions.as_deref(), preamble.as_deref(), budget));

    match (command, file) {
        (None, file) => Ok(launch(file, &prelude(&budget)?, limits).map(|()| true)?),
        (Some(_), Some(file)) => {
            Err(Message::input("a file stands before the subcommand", "put it after").in_file(file.display()).into())
        }
        (Some(command), None) => {
            progress::follow(budget.clone());
            let thread = crate::task::thread(&limits).spawn(move || execute(&command, prelude(&budget)?, budget))?;
            thread.join().unwrap_or_else(|panic| resume_unwind(panic))
        }
    }
}

fn ending(outcome: std::thread::Result<Outcome>) -> (Status, Option<Message>) {
    let message = match outcome {
        Ok(Ok(true)) => return (Status::Done, None),
        Ok(Ok(false)) => return (Status::False, None),
        Err(panic) => return (Status::OwnFault, Some(Message::fault(&*panic))),
        Ok(Err(Stop::Output(error))) => {
            Message::input(format!("cannot write the output: {error}"), "check where it is sent")
        }
        Ok(Err(Stop::Engine(error))) => error.into(),
        Ok(Err(Stop::Failed(message))) => message,
    };

    (if message.kind == ErrorKind::Limit { Status::Limit } else { Status::BadInput }, Some(message))
}

/// Standard output that carries on when its reader has gone, so that the exit status is still the verdict.
struct Output(Option<io::Stdout>);

impl Output {
    fn attempt(&mut self, action: impl FnOnce(&mut io::Stdout) -> io::Result<()>) -> io::Result<()> {
        let _hidden = progress::hide();
        match self.0.as_mut().map_or(Ok(()), action) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.0 = None,
            other => other?,
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(Write::flush)
    }
}

fn execute(command: &Command, prelude: Prelude, budget: Budget) -> Outcome {
    let mut out = BufWriter::new(Output(Some(io::stdout())));
    let open = |source| Session::open(source, prelude.clone(), budget.clone());
    let outcome = match command {
        Command::Reduce(arguments) => {
            reduce::run(arguments, &open(&arguments.source)?.on_shell(arguments.on_shell), &mut out)
        }
        Command::Check(Check { question, on_shell }) => {
            check::run(question.into(), &open(&question.source)?.on_shell(*on_shell), &mut out)
        }
        Command::Solve(Check { question, on_shell }) => {
            solve::run(question.into(), &open(&question.source)?.on_shell(*on_shell), &mut out)
        }
        Command::Basis(arguments) => basis::run(arguments, prelude.clone(), &budget, &mut out),
        Command::Audit(arguments) => audit::run(arguments, &prelude, &budget, &mut out),
        Command::Classify(question) => classify::run(question.into(), &open(&question.source)?, &mut out),
        Command::Invariance(Invariance { question, complete }) => {
            let answer = if *complete { ask::completion } else { ask::invariance };
            answer(question.into(), &open(&question.source)?, &mut out)
        }
        Command::Gauge(question) => ask::gauge(question.into(), &open(&question.source)?, &mut out),
        Command::Current(question) => ask::current(question.into(), &open(&question.source)?, &mut out),
        Command::Components(question) => ask::components(question.into(), &open(&question.source)?, &mut out),
        Command::Export(arguments) => export::run(arguments, &open(&arguments.source)?),
        Command::Latex(source) => export::latex(&open(source)?, &mut out),
        Command::Conventions => {
            writeln!(out, "{}", prelude.calculator.scope().conventions().text()).map(|()| true).map_err(Stop::Output)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "susygraph", &mut script);
            out.write_all(&script).map(|()| true).map_err(Stop::Output)
        }
        Command::Man { folder } => clap_mangen::generate_to(Arguments::command(), folder)
            .map(|()| true)
            .map_err(|error| Message::io("write", folder, &error).into()),
    };
    out.flush()?;
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_has_its_own_status_and_takes_the_blame() {
        let (status, message) = ending(catch_unwind(|| panic!("on purpose")));

        assert_eq!(status, Status::OwnFault);
        assert!(message.unwrap().report("error").contains("a fault of its own (on purpose)"));
    }
}
