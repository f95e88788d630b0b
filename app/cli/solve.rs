//! `susygraph solve`

use super::arguments::Notation;
use super::json::{Json, Listing, Object};
use super::session::{Outcome, Session, Stop};
use super::style::Style;
use crate::message::Message;
use crate::words::remarks_on;
use std::io::Write;
use susygraph_engine::{Demands, ErrorKind, Expr, Name, Solution};

pub fn run(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    let mut demands = Demands::default();
    session.each("relation to solve", |line| {
        let claim = line.claim();
        for comparison in claim.comparisons() {
            line.calculator.demand(&mut demands, comparison, line.budget())?;
        }
        Ok(claim.comparisons().next().map(|_| true))
    })?;
    if !demands.has_unknowns() {
        return Err(Message::input("no relation has an unknown", "declare one on an earlier line: a : unknown")
            .in_file(&session.name)
            .into());
    }

    let solution = demands.solve(&session.budget)?;
    let (is_solvable, is_finished) = (solution.obstacles.is_empty(), solution.open.is_empty());
    if style.notation == Notation::Json {
        Listing::write_all([json(style, solution)], out)?;
    } else {
        write(style, &solution, out)?;
    }

    if is_solvable && !is_finished {
        let message = Message::input(
            "the equations that are left are not linear",
            "solve one by hand, and add its solution as a relation",
        );
        return Err(message.of_kind(ErrorKind::Limit).into());
    }
    Ok(is_solvable)
}

fn write(style: Style, solution: &Solution, out: &mut dyn Write) -> Result<(), Stop> {
    if !solution.obstacles.is_empty() {
        writeln!(out, "% there is no solution; these terms cannot cancel")?;
        return solution.obstacles.iter().try_for_each(|terms| style.result("", terms, out));
    }
    for (name, value) in &solution.values {
        writeln!(out, "{} = {}", style.convert(name.to_string()), style.expr(value, &solution.scope))?;
    }
    for equation in &solution.open {
        writeln!(out, "{} = 0", style.expr(equation, &solution.scope))?;
    }
    for remark in remarks_on(solution) {
        writeln!(out, "% {}", style.convert(remark.replace('$', "")))?;
    }
    Ok(())
}

fn json(style: Style, solution: Solution) -> Object {
    let shown = |all: &[Expr]| -> Vec<String> { all.iter().map(|expr| style.expr(expr, &solution.scope)).collect() };
    let value = |(name, value): &(Name, Expr)| {
        Object::default().with("unknown", name.to_string()).with("value", style.expr(value, &solution.scope))
    };
    let object = Object::default().with("solvable", solution.obstacles.is_empty());
    if !solution.obstacles.is_empty() {
        return object.with("obstacles", Json::list(solution.obstacles.into_iter().map(|terms| style.json(terms))));
    }
    object
        .with("values", Json::list(solution.values.iter().map(value)))
        .with("free", solution.free.iter().map(Name::to_string).collect::<Vec<_>>())
        .with("nonzero", shown(&solution.nonzero))
        .with("equations", shown(&solution.open))
}
