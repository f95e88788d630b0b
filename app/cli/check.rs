//! `susygraph check`

use super::arguments::Notation;
use super::json::Json;
use super::session::{Outcome, Session};
use super::style::Style;
use std::io::Write;

pub fn run(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    let mut objects = Vec::new();
    let all_hold = session.each("relation to check", |line| {
        let (claim, (unit, number)) = (line.claim(), line.position());
        let mut all_hold = None;

        for (left, relation, right) in claim.comparisons() {
            let verdict = line.calculator.check(left, relation, right, line.budget())?;
            all_hold = Some(verdict.holds && all_hold != Some(false));
            let hints = || -> susygraph_engine::Result<Vec<String>> {
                let slips = line.calculator.slips(left, relation, right, line.budget())?;
                Ok(slips.into_iter().map(|slip| style.convert(slip.words.replace('$', ""))).collect())
            };

            if style.notation == Notation::Json {
                let object =
                    Json::object().with(unit, number).with("relation", relation.latex()).with("holds", verdict.holds);
                let hints = if verdict.holds { Vec::new() } else { hints()? };
                let object = object.with("difference", style.json(verdict.difference));
                objects.push(if hints.is_empty() { object } else { object.with("hints", hints) });
            } else if verdict.holds {
                writeln!(out, "{unit} {number}: true")?;
            } else {
                writeln!(out, "{unit} {number}: false; left minus right is")?;
                style.result("  ", &verdict.difference, out)?;
                // On standard error, since scripts read the difference up to the next verdict.
                out.flush()?;
                for hint in hints()? {
                    line.note(&hint);
                }
            }
        }
        Ok(all_hold)
    })?;
    style.finish(objects, out)?;
    Ok(all_hold)
}
