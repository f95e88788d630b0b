//! `susygraph check`

use super::arguments::Notation;
use super::json::Json;
use super::session::{Outcome, Session};
use super::style::Style;
use std::io::Write;

pub fn run(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    let mut objects = Vec::new();
    let all_hold = session.each("relation to check", |line| {
        let mut all_hold = None;
        for (left, relation, right) in line.formula.comparisons() {
            let verdict = line.calculator.check(left, relation, right, line.budget())?;
            let (unit, number) = line.position();
            all_hold = Some(verdict.holds && all_hold.unwrap_or(true));
            if style.notation == Notation::Json {
                let object = Json::object().with(unit, number).with("relation", relation.latex());
                objects.push(object.with("holds", verdict.holds).with("difference", style.json(verdict.difference)));
            } else if verdict.holds {
                writeln!(out, "{unit} {number}: true")?;
            } else {
                writeln!(out, "{unit} {number}: false; left minus right is")?;
                style.result("  ", &verdict.difference, out)?;
            }
        }
        Ok(all_hold)
    })?;
    style.finish(objects, out)?;
    Ok(all_hold)
}
