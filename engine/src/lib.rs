//! Exact algebra of two-component spinors and N = 1 superspace, in Wess-Bagger conventions.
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

mod calculate;
mod error;
mod formula;
mod graph;
mod reduce;
mod rules;
mod superspace;
mod syntax;
mod term;

pub use calculate::{
    Calculator, Classified, Derivation, Divergence, Fate, Group, Origins, Reduced, Step, Superfield, Verdict,
};
pub use error::{Error, ErrorKind, Place, Result};
pub use formula::{
    Atom, Component, Declaration, Defined, Expr, Formula, Item, Node, Product, Relation, Scope, Series, Signature,
    Statement, Wrap,
};
pub use graph::{GraphIndices, SigmaIndices};
pub use reduce::{Budget, Limits, Modulo};
pub use rules::Identity;
pub use syntax::{Printer, System, parse, parse_dat, plain_text};
pub use term::{Accent, Coefficient, Height, Index, IndexKind, Letter, Name};
