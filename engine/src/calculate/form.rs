//! Whether a result is written in components or in superfields.

use super::Calculator;
use crate::error::Result;
use crate::evaluate::Derivation;
use crate::formula::Expr;
use crate::reduce::Budget;
use crate::results::Reduced;
use crate::simplify::Modulo;

#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Form {
    #[default]
    Components,
    Superfields,
}

impl Form {
    pub fn superfields_if(is_chosen: bool) -> Form {
        if is_chosen { Form::Superfields } else { Form::Components }
    }
    pub fn reduce(self, calculator: &Calculator, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<Reduced> {
        match self {
            Form::Components => calculator.reduce(expr, modulo, budget),
            Form::Superfields => calculator.reduce_in_superfields(expr, modulo, budget),
        }
    }

    pub fn derive(
        self,
        calculator: &Calculator,
        expr: &Expr,
        modulo: Modulo,
        budget: &Budget,
    ) -> Result<(Derivation, Reduced)> {
        match self {
            Form::Components => calculator.derive(expr, modulo, budget),
            Form::Superfields => calculator.derive_in_superfields(expr, modulo, budget),
        }
    }
}
