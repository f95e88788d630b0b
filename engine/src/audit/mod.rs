//! Goes through every formula of a LaTeX document, and never stops at one.
//!
//! A paper declares nothing. So each relation is read in the ways that its letters suggest (`guess`), in the paper's
//! own conventions (`survey`). One that then fails is an error only if it is a near miss (`judge`).

mod accept;
mod evidence;
mod expansion;
mod guess;
mod judge;
mod lenient;
mod reading;
mod repair;
mod rewrite;
mod strict;
mod survey;
mod uses;
mod variants;

use crate::calculate::Calculator;
use crate::error::{Error, Place, Warning};
use crate::formula::{Conventions, Formula, Scope, Statement};
use crate::reduce::Budget;
use crate::results::Reduced;
use crate::syntax::{Document, Passage};
use crate::term::Name;

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Audit {
    pub findings: Vec<Finding>,
    /// The formulas that state no relation.
    pub bare: Vec<Place>,
    /// The readings that may not be the author's.
    pub warnings: Vec<Warning>,
    /// Unless the conventions were named.
    pub choices: Option<Choices>,
}

/// The conventions that were found, and the relations that tell them from Wess and Bagger's.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Choices {
    pub conventions: Conventions,
    pub grounds: Vec<Place>,
}

/// What is found of one relation.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Finding {
    /// Of its sign.
    pub place: Place,
    /// Of both its sides.
    pub span: Place,
    pub label: Option<String>,
    /// With its macros expanded.
    pub latex: String,
    pub judgement: Judgement,
    /// Whether a comment in the document accepts this error.
    pub is_accepted: bool,
    pub understood: Option<Understood>,
}

/// A relation as it was read.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Understood {
    /// The document's declarations, and those and the definitions that were supplied for it. Its conventions are the scope's.
    pub context: Vec<Statement>,
    pub formula: Formula,
    pub scope: Scope,
}

/// Formulas in any of its words stand between two `$`.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Judgement {
    True,
    /// In the reading that is named.
    TrueIf(String),
    /// With left minus right, and what may have gone wrong.
    False {
        difference: Box<Reduced>,
        hints: Vec<String>,
    },
    /// With what would mend it.
    IllFormed(Error, String),
    Definition,
    /// A field equation, a constraint, a redefinition or a gauge choice: no identity, and no error.
    Condition(String),
    Unread(Error),
}

impl Judgement {
    pub fn is_error(&self) -> bool {
        matches!(self, Judgement::False { .. } | Judgement::IllFormed(..))
    }
}

impl Finding {
    fn new(place: Place, passage: &Passage, judgement: Judgement) -> Self {
        let label = passage.label().map(Into::into);
        Finding {
            place,
            span: passage.place(),
            label,
            latex: passage.latex(),
            judgement,
            is_accepted: false,
            understood: None,
        }
    }

    /// Whether it fails the audit.
    pub fn is_alarm(&self) -> bool {
        self.judgement.is_error() && !self.is_accepted
    }
}

impl Audit {
    /// `calculator` holds the preamble. Its conventions are kept if `are_named`, or if the document sets any.
    pub fn of(document: &Document, calculator: &Calculator, are_named: bool, budget: &Budget) -> Audit {
        let mut audit = lenient::audit(document, calculator, are_named, budget);
        accept::mark(&mut audit.findings, document.text());
        audit
    }

    /// Nothing is supplied, and all that is no identity is false.
    pub fn strict(document: &Document, calculator: &Calculator, budget: &Budget) -> Audit {
        strict::Strict::audit(document, calculator.clone(), budget)
    }
}

/// The hint for a false relation that has names which the document was taken to define. `None` if it has none.
fn rests_on_definitions<'a>(names: impl Iterator<Item = &'a Name>) -> Option<String> {
    let names: Vec<String> = names.map(|name| format!("${name}$")).collect();
    if names.is_empty() {
        return None;
    }
    Some(format!("it rests on the earlier equations that were taken to define {}", names.join(", ")))
}
