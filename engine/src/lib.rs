//! Exact algebra of two-component spinors, N = 1 superspace and gauge groups.
//!
//! [`parse`] reads LaTeX into [`Statement`]s, a [`Calculator`] reduces them, and a [`Printer`] writes LaTeX again.
//!
//! ```
//! use susygraph_engine::{Budget, Calculator, Limits, Modulo, Printer, Statement, parse};
//!
//! # fn main() -> susygraph_engine::Result<()> {
//! let (mut calculator, budget) = (Calculator::default(), Budget::default());
//! let text = r"X := \Phi_1\Phi_2; [X]_F";
//! let mut printed = Vec::new();
//! for statement in parse(text, calculator.scope(), &Limits::default())? {
//!     calculator.admit(&statement, &budget)?;
//!     if let Statement::Formula(formula) = statement {
//!         let result = calculator.reduce(&formula.first, Modulo::Nothing, &budget)?;
//!         printed.push(Printer::new(result.scope()).expr(&result.expr()));
//!     }
//! }
//! assert_eq!(printed[1], r"A_1 F_2 + A_2 F_1 - \psi_1\psi_2");
//! # Ok(())
//! # }
//! ```
//!
//! Brackets are handled by recursion. The default [`Limits`] fit a stack of 2 MB; larger ones need more.

#![warn(missing_docs)]

mod audit;
mod basis;
mod calculate;
mod compatibility;
mod diagnose;
mod error;
mod evaluate;
mod formula;
mod functions;
mod gauge;
mod graph;
mod moves;
mod reduce;
mod results;
mod rework;
mod rules;
mod sample;
mod simplify;
mod superform;
mod superspace;
mod syntax;
mod term;

pub use calculate::{Calculator, Divergence, GaugeVariation, Origins, Superfield, Verdict};
pub use compatibility::IndexKind;
pub use diagnose::Slip;
pub use error::{Error, ErrorKind, Place, Result, Warning};
pub use evaluate::{Classified, Derivation, Fate, Group, Step};
pub use formula::{
    Atom, Choice, Component, Conventions, Declaration, Defined, Expr, Formula, Function, FunctionForm, Item, Node,
    Product, Relation, Scope, Series, Signature, Statement, Wrap,
};
pub use graph::{GraphIndices, SigmaIndices};
pub use moves::Move;
pub use reduce::{Budget, Limits};
pub use results::{Arrangement, Collect, Reduced};
pub use rules::Identity;
pub use simplify::Modulo;
pub use syntax::{Document, Passage, Printer, System, parse, parse_dat, plain_text};
pub use term::{Accent, Coefficient, GaugeGroup, Height, Index, Letter, Name, Size, Space, Tag, Word};

/// The last formula of a text, reduced and on one line, or else the error. The examples of the rules use it.
#[doc(hidden)]
pub fn reduced(text: &str) -> String {
    let (mut calculator, budget) = (Calculator::default(), Budget::default());
    let mut last = || {
        let mut printed = String::new();
        for statement in parse(text, calculator.scope(), budget.limits())? {
            calculator.admit(&statement, &budget)?;
            if let Statement::Formula(formula) = statement {
                let result = calculator.reduce(&formula.first, Modulo::Nothing, &budget)?;
                printed = Printer::new(result.scope()).expr(&result.expr());
            }
        }
        Ok(printed)
    };
    last().unwrap_or_else(|error: Error| error.to_string())
}

// What only the editor needs. It may change in any release.
#[doc(hidden)]
pub use audit::{Audit, Choices, Finding, Judgement, Understood};
#[doc(hidden)]
pub use basis::{Basis, Content, Expressed, Extent, Member, Request, sigma_classes};
#[doc(hidden)]
pub use calculate::{Demands, Form, Solution};
#[doc(hidden)]
pub use evaluate::Cited;
#[doc(hidden)]
pub use formula::{Listed, Parameter};
#[doc(hidden)]
pub use moves::{Gain, Offer, Offers, Reach};
#[doc(hidden)]
pub use results::{Block, Entry, Interruption, Itemised, Kind, Reduction, Sliced, Stream, Written};
#[doc(hidden)]
pub use rework::{Followed, SheetTranslation, follow};
#[doc(hidden)]
pub use syntax::{Cell, Files, Omitted, Opened, Part, Program};
#[doc(hidden)]
pub use term::{Exchange, Outline, Tensor};
