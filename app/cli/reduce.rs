//! `susygraph reduce`

use super::arguments::{Notation, Reduce, ResultFormat};
use super::json::Json;
use super::session::{Line, Outcome, Session, Stop};
use super::steps::{steps_json, write_steps};
use super::style::Style;
use crate::export::{Arranging, Collect};
use crate::files::Prelude;
use crate::message::Message;
use crate::words::arranged_latex;
use std::io::Write;
use susygraph_engine::{Derivation, Expr, Form, Modulo, Printer, Reduced, Reduction, Relation, Scope, System};

struct Reducer<'a> {
    arguments: &'a Reduce,
    style: Style,
    system: Option<System>,
    /// The conventions of `--to`.
    target: Option<Scope>,
    /// What is written at the end: for JSON, and for another system.
    objects: Vec<Json>,
    results: Vec<Reduced>,
}

pub fn run(arguments: &Reduce, session: &Session, out: &mut dyn Write) -> Outcome {
    let (notation, system) = match arguments.format {
        ResultFormat::Latex => (Notation::Latex, None),
        ResultFormat::Text => (Notation::Text, None),
        ResultFormat::Json => (Notation::Json, None),
        ResultFormat::Form => (Notation::Latex, Some(System::Form)),
        ResultFormat::Cadabra => (Notation::Latex, Some(System::Cadabra)),
        ResultFormat::Mathematica => (Notation::Latex, Some(System::Mathematica)),
    };
    if system.is_some() && (arguments.steps || arguments.superfields || arguments.arranging != Arranging::default()) {
        let cause = "steps, superfields, --collect and --fold cannot be written for another system";
        return Err(Message::input(cause, "use --format latex, text or json").into());
    }

    let target = match &arguments.to {
        Some(conventions) => Some(Prelude::new(Some(conventions), None, &session.budget)?.calculator.scope().clone()),
        None => None,
    };
    let style = Style { notation, explicit: arguments.explicit };
    let mut reducer = Reducer { arguments, style, system, target, objects: Vec::new(), results: Vec::new() };
    session.each("expression", |line| {
        if line.is_asked_for { reducer.line(line, out).map(|()| Some(true)) } else { Ok(None) }
    })?;

    if let Some(system) = system {
        out.write_all(Reduced::write_for(system, &reducer.results.iter().collect::<Vec<_>>()).as_bytes())?;
    }
    style.finish(reducer.objects, out)?;
    Ok(true)
}

impl Reducer<'_> {
    fn line(&mut self, line: &Line, out: &mut dyn Write) -> Result<(), Stop> {
        let mut modulo = if self.arguments.by_parts { Modulo::TotalDerivatives } else { line.modulo };
        let has_inequality = line.formula.relations.iter().any(|(relation, _)| *relation == Relation::Unequal);
        if has_inequality && modulo != Modulo::Nothing {
            line.note(r"total derivatives are kept here, since the sides of \neq may differ by nothing else");
            modulo = Modulo::Nothing;
        }

        let relations = std::iter::once(None).chain(line.formula.relations.iter().map(|(relation, _)| Some(*relation)));
        for (relation, side) in relations.zip(line.formula.sides()) {
            // Sides that were equal are only equivalent once total derivatives are dropped from each.
            let drops = line.calculator.modulo(side, modulo) != Modulo::Nothing;
            let written =
                if relation == Some(Relation::Equal) && drops { Some(Relation::Equivalent) } else { relation };
            let lead = written.map(|relation| format!("  {} ", relation.latex())).unwrap_or_default();
            if self.writes_plain_latex() {
                self.write_as_calculated(&lead, side, modulo, line, out)?;
                continue;
            }

            let (derivation, result) = self.calculate(side, modulo, line)?;
            if self.style.notation == Notation::Json {
                let object = self.json(line, relation, derivation, result);
                self.objects.push(object);
            } else if self.system.is_some() {
                self.results.push(result);
            } else {
                if let Some(derivation) = derivation {
                    write_steps(&derivation, self.style, line.calculator.scope(), out)?;
                }
                self.write(&lead, result, line, out)?;
            }
        }
        Ok(())
    }

    /// Whether nothing needs a result whole.
    fn writes_plain_latex(&self) -> bool {
        let Reduce { format, steps, superfields, arranging, .. } = self.arguments;
        *format == ResultFormat::Latex
            && !steps
            && !superfields
            && *arranging == Arranging::default()
            && self.target.is_none()
    }

    fn write_as_calculated(
        &self,
        lead: &str,
        side: &Expr,
        modulo: Modulo,
        line: &Line,
        out: &mut dyn Write,
    ) -> Result<(), Stop> {
        match line.calculator.reduce_for_writing(side, modulo, line.budget())? {
            Reduction::Whole(result) => {
                line.warn_unless_minimal(result.is_minimal());
                self.write(lead, result, line, out)
            }
            Reduction::Sliced(sliced) => {
                out.write_all(lead.as_bytes())?;
                let is_minimal = sliced.write_latex(self.style.explicit, line.budget(), out)?;
                writeln!(out)?;
                out.flush()?;
                line.warn_unless_minimal(is_minimal);
                Ok(())
            }
        }
    }

    fn calculate(&self, side: &Expr, modulo: Modulo, line: &Line) -> Result<(Option<Derivation>, Reduced), Stop> {
        let form = Form::superfields_if(self.arguments.superfields);
        let (derivation, mut result) = if self.arguments.steps {
            let (derivation, result) = form.derive(line.calculator, side, modulo, line.budget())?;
            (Some(derivation), result)
        } else {
            (None, form.reduce(line.calculator, side, modulo, line.budget())?)
        };
        if let Some(target) = &self.target {
            result = result.translated(target, line.budget())?;
        }
        line.warn_unless_minimal(result.is_minimal());
        Ok((derivation, result))
    }

    fn arranged(&self, result: &Reduced) -> Option<Expr> {
        let arranging = self.arguments.arranging;
        if arranging == Arranging::default() { None } else { Some(result.arranged(arranging.arrangement())) }
    }

    fn json(&self, line: &Line, relation: Option<Relation>, derivation: Option<Derivation>, result: Reduced) -> Json {
        let arranged = self.arranged(&result).map(|expr| self.style.expr(&expr, result.scope()));
        let (unit, number) = line.position();
        let mut object = self.style.json(result).with(unit, number);

        if let Some(relation) = relation {
            object = object.with("relation", relation.latex());
        }
        if let Some(derivation) = derivation {
            object = object.with("steps", steps_json(&derivation, self.style, line.calculator.scope()));
        }
        if let Some(arranged) = arranged {
            object = object.with("arranged", arranged);
        }
        object
    }

    fn write(&self, lead: &str, result: Reduced, line: &Line, out: &mut dyn Write) -> Result<(), Stop> {
        if self.arguments.arranging == Arranging::default() {
            self.style.result(lead, &result, out)?;
        } else {
            // In plain text, a/b c would leave the reader to guess where the denominator ends.
            let has_fractions =
                self.arguments.arranging.collect == Some(Collect::Kinds) && self.style.notation != Notation::Text;
            let printer = Printer::new(result.scope()).with_fractions(has_fractions);
            let latex = arranged_latex(
                &result,
                self.arguments.arranging.arrangement(),
                printer,
                self.style.explicit,
                line.budget(),
            );
            writeln!(out, "{}", self.style.convert(format!("{lead}{latex}")))?;
        }

        if result.len() > 10_000 {
            // Freeing it takes a while, and nothing need wait for that.
            drop(std::thread::Builder::new().spawn(move || drop(result)));
        }
        Ok(())
    }
}
