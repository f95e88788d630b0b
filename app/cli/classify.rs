//! `susygraph classify`

use super::arguments::Notation;
use super::json::{Indices, Listing};
use super::session::{Outcome, Session};
use super::style::{Style, indices_text};
use crate::words::commas;
use serde_json::json;
use std::io::Write;

pub fn run(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    let mut objects = Vec::new();
    session.each("term", |line| {
        for side in line.formula.sides() {
            for term in line.calculator.classify(side, line.budget())? {
                let written = style.expr(&term.term.clone().into(), line.calculator.scope());
                if style.notation == Notation::Json {
                    let mut object = json!(Indices::of(&term.written));
                    object["term"] = json!(written);
                    object[line.position().0] = json!(line.position().1);
                    object["pair"] = json!(term.pair);
                    object["after_theta"] = json!(term.after_theta.as_ref().map(Indices::of));
                    objects.push(object);
                    continue;
                }
                let pair = commas(&term.pair);
                let whole = &term.written;
                writeln!(out, "{}{written}", if pair.is_empty() { String::new() } else { format!("({pair}) ") })?;
                writeln!(out, "  {}", indices_text(&whole.sigma))?;
                writeln!(
                    out,
                    "  theta {}, theta-bar {}, derivatives {}, left wedges {}, right wedges {}, dotted lines {}, dimension {}",
                    whole.theta, whole.theta_bar, whole.derivatives, whole.left_wedges, whole.right_wedges, whole.dotted_lines, whole.twice_dimension as f64 / 2.0,
                )?;
                match term.after_theta {
                    None => writeln!(out, "  after the theta step: vanishes")?,
                    Some(after) if after.sigma != whole.sigma => writeln!(out, "  after the theta step: {}", indices_text(&after.sigma))?,
                    Some(_) => {}
                }
            }
        }
        Ok(Some(true))
    })?;
    if style.is_json() {
        Listing::write_all(objects, out)?;
    }
    Ok(true)
}
