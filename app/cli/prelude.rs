//! What is in force before the input begins: `--conventions` and `--preamble`.

use crate::files::{Input, Source};
use crate::message::Message;
use std::path::Path;
use susygraph_engine::{Budget, Calculator, Conventions, Statement, parse};

#[derive(Clone, Default)]
pub struct Prelude {
    pub statements: Vec<Statement>,
    pub calculator: Calculator,
}

impl Prelude {
    pub fn new(conventions: Option<&str>, preamble: Option<&Path>, budget: &Budget) -> Result<Self, Message> {
        let mut prelude = Prelude::default();
        if let Some(conventions) = conventions {
            prelude.add(&conventions_input(conventions, budget)?, budget)?;
        }
        if let Some(path) = preamble {
            prelude.add(&Input::read(path, budget.limits())?, budget)?;
        }
        Ok(prelude)
    }

    fn add(&mut self, input: &Input, budget: &Budget) -> Result<(), Message> {
        let Source::Latex(manuscript) = &input.source else {
            let hint = "write declarations and conventions in a .tex file, one on each line";
            return Err(Message::input("this is no text of statements", hint).in_file(&input.name));
        };
        let blame = |error| manuscript.message(error);
        for statement in parse(&manuscript.text, self.calculator.scope(), budget.limits()).map_err(blame)? {
            self.calculator.admit(&statement, budget).map_err(blame)?;
            self.statements.push(statement);
        }
        Ok(())
    }
}

/// A name comes before a file of that name.
fn conventions_input(name_or_file: &str, budget: &Budget) -> Result<Input, Message> {
    if let Some(name) = Conventions::called(name_or_file).and_then(|conventions| conventions.name()) {
        return Ok(Input::formula(&format!("conventions : {name}")));
    }
    if !Path::new(name_or_file).exists() {
        let names: Vec<String> = Conventions::named().into_iter().map(|(name, _)| format!("\"{name}\"")).collect();
        let cause = format!("\"{name_or_file}\" is neither a set of conventions nor a file");
        return Err(Message::input(cause, format!("the named sets are {}", names.join(", "))));
    }
    Input::read(Path::new(name_or_file), budget.limits())
}
