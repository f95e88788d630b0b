//! `susygraph reduce`

use super::arguments::{Notation, Reduce, ResultFormat};
use super::json::indices_json;
use super::session::{Outcome, Session};
use super::style::{Style, indices_text};
use crate::figure::{group_heading, is_folded, runs};
use crate::message::Message;
use crate::words::commas;
use serde_json::{Value, json};
use std::io::{self, Write};
use susygraph_engine::{Derivation, Fate, Group, Identity, Modulo, Reduced, Relation, Scope, Step, System};

pub fn run(arguments: &Reduce, session: &Session, out: &mut dyn Write) -> Outcome {
    let (notation, system) = match arguments.format {
        ResultFormat::Latex => (Notation::Latex, None),
        ResultFormat::Text => (Notation::Text, None),
        ResultFormat::Json => (Notation::Json, None),
        ResultFormat::Form => (Notation::Latex, Some(System::Form)),
        ResultFormat::Cadabra => (Notation::Latex, Some(System::Cadabra)),
        ResultFormat::Mathematica => (Notation::Latex, Some(System::Mathematica)),
    };
    if arguments.steps && system.is_some() {
        return Err(
            Message::input("steps cannot be written for another system", "use --format latex, text or json").into()
        );
    }
    let style = Style { notation, explicit: arguments.explicit };
    let (mut objects, mut results) = (Vec::new(), Vec::new());
    session.each("expression", |line| {
        if !line.is_asked_for {
            return Ok(None);
        }
        let mut modulo = if arguments.by_parts { Modulo::TotalDerivatives } else { line.modulo };
        let has_inequality = line.formula.relations.iter().any(|(relation, _)| *relation == Relation::Unequal);
        if has_inequality && modulo != Modulo::Nothing {
            line.note(r"total derivatives are kept here, since the sides of \neq may differ by nothing else");
            modulo = Modulo::Nothing;
        }
        let relations = std::iter::once(None).chain(line.formula.relations.iter().map(|(relation, _)| Some(*relation)));
        for (relation, side) in relations.zip(line.formula.sides()) {
            let (derivation, result) = match arguments.steps {
                true => line
                    .calculator
                    .derive(side, modulo, line.budget())
                    .map(|(derivation, result)| (Some(derivation), result))?,
                false => (None, line.calculator.reduce(side, modulo, line.budget())?),
            };
            line.warn_unless_minimal(&result);
            if notation == Notation::Json {
                let steps = derivation.map(|derivation| steps_json(&derivation, style, result.scope()));
                let object = style.json(result).with(line.position().0, line.position().1);
                let object =
                    relation.into_iter().fold(object, |object, relation| object.with("relation", relation.latex()));
                objects.push(steps.into_iter().fold(object, |object, steps| object.with("steps", steps)));
            } else if system.is_some() {
                results.push(result);
            } else {
                derivation.iter().try_for_each(|derivation| write_steps(derivation, style, result.scope(), out))?;
                // Sides that were equal are only equivalent once total derivatives are dropped from each.
                let relation = relation.map(|relation| {
                    if relation == Relation::Equal && modulo != Modulo::Nothing {
                        Relation::Equivalent
                    } else {
                        relation
                    }
                });
                style.result(
                    &relation.map(|relation| format!("  {} ", relation.latex())).unwrap_or_default(),
                    &result,
                    out,
                )?;
                if result.len() > 10_000 {
                    // Freeing it takes a while, and nothing need wait for that.
                    drop(std::thread::Builder::new().spawn(move || drop(result)));
                }
            }
        }
        Ok(Some(true))
    })?;
    if let Some(system) = system {
        out.write_all(Reduced::write_for(system, &results.iter().collect::<Vec<_>>()).as_bytes())?;
    }
    style.finish(objects, out)?;
    Ok(true)
}

/// As comments, so that the output still reads back as the result.
fn write_steps(derivation: &Derivation, style: Style, scope: &Scope, out: &mut dyn Write) -> io::Result<()> {
    for run in runs(&derivation.groups) {
        for group in run.iter().filter(|group| !is_folded(group)) {
            let heading = group_heading(group);
            heading
                .iter()
                .try_for_each(|heading| writeln!(out, "% {heading}: {}", style.expr(&group.source, scope)))?;
            let indent = if heading.is_some() { "  " } else { "" };
            for step in &group.steps {
                let name = if style.notation == Notation::Text {
                    step.identity.name().into()
                } else {
                    ascii(step.identity.name())
                };
                let indices =
                    step.indices.as_ref().map(|indices| format!(" [{}]", indices_text(indices))).unwrap_or_default();
                let relation = style.convert(
                    if step.identity == Identity::ByParts { Relation::Equivalent } else { Relation::Equal }
                        .latex()
                        .into(),
                );
                writeln!(out, "% {indent}{name}{indices}")?;
                writeln!(
                    out,
                    "% {indent}  {} {relation} {}",
                    style.expr(&step.before, scope),
                    style.expr(&step.after, scope)
                )?;
            }
        }
        for (fate, words) in [(Fate::Vanishes, "vanish"), (Fate::OtherOrder, "are of another order in theta")] {
            let pair = |group: &Group| format!("({})", commas(&group.pair));
            let pairs: Vec<String> =
                run.iter().filter(|group| is_folded(group) && group.fate == fate).map(pair).collect();
            if !pairs.is_empty() {
                writeln!(out, "% {} products {words}: {}", pairs.len(), pairs.join(" "))?;
            }
        }
    }
    Ok(())
}

fn ascii(name: &str) -> String {
    name.replace('θ', "theta").replace('σ', "sigma").replace('η', "eta")
}

fn steps_json(derivation: &Derivation, style: Style, scope: &Scope) -> Value {
    let step = |step: &Step| {
        json!({
            "identity": step.identity.name(),
            "before": style.expr(&step.before, scope),
            "after": style.expr(&step.after, scope),
            "indices": step.indices.as_ref().map(indices_json),
        })
    };
    let group = |group: &Group| {
        json!({
            "pair": group.pair,
            "source": style.expr(&group.source, scope),
            "sig_gra_n": group.class.as_ref().map(|class| class.sig_gra_n()),
            "fate": match group.fate { Fate::Kept => "kept", Fate::Vanishes => "vanishes", _ => "other order" },
            "steps": group.steps.iter().map(step).collect::<Vec<_>>(),
            "value": style.expr(&group.value, scope),
        })
    };
    derivation.groups.iter().map(group).collect()
}
