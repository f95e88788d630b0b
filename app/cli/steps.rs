//! `reduce --steps`: the engine's derivation, as comments or as JSON.

use super::arguments::Notation;
use super::json::Indices;
use super::style::{Style, indices_text};
use crate::figure::{is_folded, runs, step_relation};
use crate::words::commas;
use serde_json::{Value, json};
use std::io::{self, Write};
use susygraph_engine::{Derivation, Fate, Group, Scope, Step};

/// As comments, so that the output still reads back as the result.
pub fn write_steps(derivation: &Derivation, style: Style, scope: &Scope, out: &mut dyn Write) -> io::Result<()> {
    for run in runs(&derivation.groups) {
        for group in run.iter().filter(|group| !is_folded(group)) {
            write_group(group, style, scope, out)?;
        }

        for (fate, words) in [(Fate::Vanishes, "vanish"), (Fate::OtherOrder, "are of another order in theta")] {
            let folded = run.iter().filter(|group| is_folded(group) && group.fate == fate);
            let pairs: Vec<String> = folded.map(|group| format!("({})", commas(&group.pair))).collect();
            if !pairs.is_empty() {
                writeln!(out, "% {} products {words}: {}", pairs.len(), pairs.join(" "))?;
            }
        }
    }
    Ok(())
}

/// A product of terms is headed as in the paper's appendix B.
fn write_group(group: &Group, style: Style, scope: &Scope, out: &mut dyn Write) -> io::Result<()> {
    let mut indent = "";
    if !group.pair.is_empty() {
        let plural = if group.pair.len() > 1 { "s" } else { "" };
        let class = group.class.as_ref().map(|class| format!(", class {}", class.sig_gra_n())).unwrap_or_default();
        writeln!(out, "% Term{plural} ({}){class}: {}", commas(&group.pair), style.expr(&group.source, scope))?;
        indent = "  ";
    }

    for step in &group.steps {
        let mut name = step.cited().name.to_owned();
        if style.notation != Notation::Text {
            name = name.replace('θ', "theta").replace('σ', "sigma").replace('η', "eta").replace('ε', "epsilon");
        }
        let indices =
            step.indices.as_ref().map(|indices| format!(" [{}]", indices_text(&indices.sigma))).unwrap_or_default();
        writeln!(out, "% {indent}{name}{indices}")?;

        let relation = style.convert(step_relation(step).latex().into());
        writeln!(out, "% {indent}  {} {relation} {}", style.expr(&step.before, scope), style.expr(&step.after, scope))?;
    }
    Ok(())
}

pub fn steps_json(derivation: &Derivation, style: Style, scope: &Scope) -> Value {
    let step = |step: &Step| {
        json!({
            "identity": step.identity.name(),
            "before": style.expr(&step.before, scope),
            "after": style.expr(&step.after, scope),
            "indices": step.indices.as_ref().map(Indices::of),
        })
    };

    let fate = |fate| match fate {
        Fate::Kept => "kept",
        Fate::Vanishes => "vanishes",
        Fate::OtherOrder => "other order",
        other => unreachable!("the JSON format has no word for {other:?}"),
    };

    let group = |group: &Group| {
        json!({
            "pair": group.pair,
            "source": style.expr(&group.source, scope),
            "sig_gra_n": group.class.as_ref().map(|class| class.sig_gra_n()),
            "fate": fate(group.fate),
            "steps": group.steps.iter().map(step).collect::<Vec<_>>(),
            "value": style.expr(&group.value, scope),
        })
    };
    derivation.groups.iter().map(group).collect()
}
