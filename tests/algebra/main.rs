//! The engine against known answers, and against an evaluator in explicit components.
#![cfg(test)]

mod cliffs;
mod conventions;
mod edges;
mod equivalences;
mod kinds;
mod known_answers;
mod language;
mod mixed;
mod moves;
mod offers;
mod oracle;
mod properties;
mod random;
mod release_1;
mod rules;
mod slices;
mod superfields;
mod superspace;
mod theories;
mod theory;

use susygraph_engine::{
    Budget, Calculator, Expr, Formula, Limits, Modulo, Printer, Reduced, Result, Scope, Statement, parse,
};

/// The last statement, and a calculator that has taken in all of them.
fn read(text: &str) -> Result<(Calculator, Formula)> {
    let mut calculator = Calculator::default();
    let mut last = Formula::default();
    for statement in parse(text, &Scope::default(), &Limits::default())? {
        calculator.admit(&statement, &Budget::default())?;
        if let Statement::Formula(formula) = statement {
            last = formula;
        }
    }
    Ok((calculator, last))
}

fn expr(text: &str) -> Expr {
    read(text).unwrap_or_else(|error| panic!("{text}: {error}")).1.first
}

fn reduce(expr: &Expr) -> Reduced {
    Calculator::default()
        .reduce(expr, Modulo::Nothing, &Budget::default())
        .unwrap_or_else(|error| panic!("{}: {error}", latex(expr)))
}

fn latex(expr: &Expr) -> String {
    Printer::new(&Scope::default()).expr(expr)
}

/// The reduced form of the last statement, on one line.
fn reduced(text: &str) -> String {
    let (calculator, formula) = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let result = calculator
        .reduce(&formula.first, Modulo::Nothing, &Budget::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    Printer::new(result.scope()).expr(&result.expr())
}

/// Asserts every relation of the last statement.
fn assert_true(text: &str) {
    let (calculator, formula) = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert!(!formula.relations.is_empty(), "no relation in {text}");
    for (left, relation, right) in formula.comparisons() {
        let verdict = calculator
            .check(left, relation, right, &Budget::default())
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(
            verdict.holds,
            "{text}\ndifference: {}",
            Printer::new(calculator.scope()).expr(&verdict.difference.expr())
        );
    }
}
