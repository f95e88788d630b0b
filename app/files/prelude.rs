//! What is in force before the input begins: `--conventions` and `--preamble`.

use super::{Input, Manuscript, Reading, Source};
use crate::message::Message;
use std::path::Path;
use susygraph_engine::{Audit, Budget, Calculator, Conventions, Document, Statement};

#[derive(Clone, Default)]
pub struct Prelude {
    pub statements: Vec<Statement>,
    pub calculator: Calculator,
    /// The input may use their macros.
    pub texts: Vec<Manuscript>,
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

    pub fn audit(&self, document: &Document, budget: &Budget) -> Audit {
        let is_convention =
            |statement: &Statement| matches!(statement, Statement::Declaration(own) if own.is_convention());
        Audit::of(document, &self.calculator, self.statements.iter().any(is_convention), budget)
    }

    fn add(&mut self, input: &Input, budget: &Budget) -> Result<(), Message> {
        let Source::Latex(manuscript) = &input.source else {
            let hint = "write declarations and conventions in a .tex file, one on each line";
            return Err(Message::input("this is no text of statements", hint).in_file(&input.name));
        };
        let Reading { document, sources, .. } = manuscript.read(&self.texts, budget.limits())?;
        let blame = |error| sources.message(error);
        self.texts.push(manuscript.clone());

        // The main file of a paper serves as the preamble of one chapter, and its own formulas are left alone.
        for passage in document.passages.iter().filter(|passage| !document.has_prose || passage.is_declaration()) {
            let statement = passage.parse(self.calculator.scope(), budget.limits()).map_err(blame)?;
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
