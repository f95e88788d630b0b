//! `susygraph check`

use super::json::{Listing, Object};
use super::session::{Line, Outcome, Session};
use super::style::Style;
use std::io::Write;
use susygraph_engine::{Expr, Relation};

pub fn run(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    Listing::write(style.is_json(), out, |listing, out| {
        session.each("relation to check", |line| {
            let mut all_hold = None;
            for comparison in line.claim().comparisons() {
                let holds = check(comparison, style, line, listing, out)?;
                all_hold = Some(holds && all_hold != Some(false));
            }
            Ok(all_hold)
        })
    })
}

fn check(
    (left, relation, right): (&Expr, Relation, &Expr),
    style: Style,
    line: &Line,
    listing: &mut Listing,
    out: &mut dyn Write,
) -> Outcome {
    let (unit, number) = line.position();
    let verdict = line.calculator.check(left, relation, right, line.budget())?;
    let hints = || -> susygraph_engine::Result<Vec<String>> {
        let slips = line.calculator.slips(left, relation, right, line.budget())?;
        Ok(slips.into_iter().map(|slip| style.convert(slip.words.replace('$', ""))).collect())
    };

    if style.is_json() {
        let hints = if verdict.holds { Vec::new() } else { hints()? };
        let object = Object::default().with(unit, number).with("relation", relation.latex());
        let object = object.with("holds", verdict.holds).with("difference", style.json(verdict.difference));
        listing.add(&if hints.is_empty() { object } else { object.with("hints", hints) }, out)?;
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

    Ok(verdict.holds)
}
