//! `susygraph invariance`, `current` and `components`: questions about each expression.

use super::json::{Json, Listing, Object};
use super::session::{Line, Outcome, Session, Stop};
use super::style::Style;
use crate::message::Message;
use crate::words::NO_COMPLETION;
use std::io::Write;
use susygraph_engine::Divergence;

/// Asks of each expression that is neither a relation nor a definition to build on.
fn ask(
    style: Style,
    session: &Session,
    out: &mut dyn Write,
    answer: impl Fn(&Line, &mut dyn Write) -> Result<(bool, Object), Stop>,
) -> Outcome {
    Listing::write(style.is_json(), out, |listing, out| {
        session.each("expression", |line| {
            if !line.is_asked_for || !line.formula.relations.is_empty() {
                return Ok(None);
            }
            if !style.is_json() {
                return Ok(Some(answer(line, out)?.0));
            }

            let (holds, object) = answer(line, &mut std::io::sink())?;
            listing.add(&object.with(line.position().0, line.position().1), out)?;
            Ok(Some(holds))
        })
    })
}

/// `verdicts` are the words for a total derivative and for anything else; `key` is their name in JSON.
fn report(
    split: Divergence,
    key: &'static str,
    verdicts: [String; 2],
    style: Style,
    line: &Line,
    out: &mut dyn Write,
) -> Result<(bool, Object), Stop> {
    let (is_total, (unit, number)) = (split.remainder.is_empty(), line.position());
    writeln!(out, "% {unit} {number}: {}", style.convert(verdicts[usize::from(!is_total)].clone()))?;
    let shown = if is_total { &split.current } else { &split.remainder };
    line.warn_unless_minimal(shown.is_minimal());
    style.result("", shown, out)?;
    let object = Object::default().with(key, is_total).with("current", style.json(split.current));
    Ok((is_total, object.with("index", split.index.to_string()).with("remainder", style.json(split.remainder))))
}

pub fn invariance(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    ask(style, session, out, |line, out| {
        let (parameter, split) = line.calculator.invariance(&line.formula.first, line.budget())?;
        let verdicts = [
            format!(
                r"invariant: \delta_{{{parameter}}} of it is \partial_{{{0}}} K^{{{0}}}, with the current K^{{{0}}} =",
                split.index
            ),
            format!(r"not invariant: up to a total derivative, \delta_{{{parameter}}} of it leaves"),
        ];
        let caveat = split.gauge_caveat();
        let (holds, mut object) = report(split, "invariant", verdicts, style, line, out)?;
        if let Some(caveat) = caveat {
            writeln!(out, "% {caveat}")?;
            object = object.with("caveat", caveat);
        }
        Ok((holds, object))
    })
}

pub fn completion(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    ask(style, session, out, |line, out| {
        let (unit, number) = line.position();
        let Some((added, whole)) = line.calculator.completed(&line.formula.first, line.budget())? else {
            writeln!(out, "% {unit} {number}: {NO_COMPLETION}")?;
            return Ok((false, Object::default().with("completed", false)));
        };

        writeln!(out, "% {unit} {number}: with the terms that make it invariant, it is")?;
        style.result("", &whole, out)?;
        let object = Object::default().with("completed", true).with("added", style.expr(&added, whole.scope()));
        Ok((true, object.with("lagrangian", style.json(whole))))
    })
}

pub fn gauge(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    ask(style, session, out, |line, out| {
        let expr = &line.formula.first;
        let Some(variation) = line.calculator.gauge_variation(expr, line.budget())? else {
            let hint = "declare one, as in V : gauge superfield, coupling g";
            return Err(Message::input("no gauge superfield is declared", hint).in_file(&session.name).into());
        };

        let (unit, number) = line.position();
        let verdict = if variation.invariant { "gauge invariant" } else { "not gauge invariant, because of" };
        writeln!(out, "% {unit} {number}: {verdict}")?;
        let spell = |&at: &usize| style.expr(&expr.terms[at].clone().into(), line.calculator.scope());
        let terms: Vec<String> = variation.terms.iter().map(spell).collect();
        for term in &terms {
            writeln!(out, "{term}")?;
        }
        Ok((variation.invariant, Object::default().with("invariant", variation.invariant).with("terms", terms)))
    })
}

pub fn current(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    ask(style, session, out, |line, out| {
        let split = line.calculator.divergence(&line.formula.first, line.budget())?;
        let verdicts = [
            format!(r"a total derivative \partial_{{{0}}} K^{{{0}}}, with the current K^{{{0}}} =", split.index),
            "not a total derivative: it leaves".into(),
        ];
        report(split, "total_derivative", verdicts, style, line, out)
    })
}

pub fn components(style: Style, session: &Session, out: &mut dyn Write) -> Outcome {
    ask(style, session, out, |line, out| {
        let superfield = line.calculator.components(&line.formula.first, line.budget())?;
        let (unit, number) = line.position();
        writeln!(out, "% {unit} {number}: {}", superfield.kind())?;
        let mut fields = Vec::new();
        for (structure, field) in superfield.components {
            let structure = style.expr(&structure, field.scope());
            writeln!(out, "% coefficient of {structure}")?;
            style.result("", &field, out)?;
            fields.push(Object::default().with("structure", structure).with("field", style.json(field)));
        }
        let object = Object::default()
            .with("chiral", superfield.chiral)
            .with("antichiral", superfield.antichiral)
            .with("real", superfield.real)
            .with("linear", superfield.linear)
            .with("complex_linear", superfield.complex_linear);
        Ok((true, object.with("components", Json::list(fields))))
    })
}
