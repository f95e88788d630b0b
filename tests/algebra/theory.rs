//! Declarations, and formulas that are read below them.

use crate::oracle::Table;
use crate::{assert_true, read};
use susygraph_engine::{Budget, Calculator, Expr, Modulo, Printer, Reduced};

pub struct Theory {
    pub declarations: String,
    pub calculator: Calculator,
}

impl Theory {
    pub fn new(declarations: &str) -> Theory {
        let (calculator, _) = read(declarations).unwrap_or_else(|error| panic!("{declarations}: {error}"));
        Theory { calculator, declarations: declarations.into() }
    }

    pub fn expr(&self, text: &str) -> Expr {
        crate::expr(&format!("{}\n{text}", self.declarations))
    }

    pub fn reduce(&self, text: &str, modulo: Modulo) -> Reduced {
        let reduced = self.calculator.reduce(&self.expr(text), modulo, &Budget::default());
        reduced.unwrap_or_else(|error| panic!("{text}: {error}"))
    }

    pub fn printed(&self, text: &str) -> String {
        let result = self.reduce(text, Modulo::Nothing);
        Printer::new(result.scope()).expr(&result.expr())
    }

    pub fn assert_true(&self, relation: &str) {
        assert_true(&format!("{}\n{relation}", self.declarations));
    }

    /// Asserts that the printed result has the value of the formula, and tells whether that is other than zero.
    pub fn keeps_value(&self, text: &str, measure: fn(&Expr) -> Table) -> bool {
        let (printed, value) = (self.printed(text), measure(&self.expr(text)));
        assert!(measure(&self.expr(&printed)) == value, "{text}\n  differs from\n{printed}");
        !value.is_empty()
    }
}
