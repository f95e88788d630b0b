//! `susygraph reduce`

use super::arguments::{Notation, Reduce, ResultFormat};
use super::json::{Listing, Object};
use super::session::{Line, Outcome, Session, Stop, note_unless_minimal};
use super::steps::{steps_json, write_steps};
use super::style::Style;
use crate::export::{Arranging, Collect};
use crate::files::Prelude;
use crate::message::Message;
use crate::words::arranged_latex;
use std::io::{self, Seek, Write};
use susygraph_engine::{Derivation, Expr, Form, Modulo, Printer, Program, Reduced, Reduction, Relation, Scope, System};

struct Reducer<'a> {
    arguments: &'a Reduce,
    style: Style,
    /// The conventions of `--to`.
    target: Option<Scope>,
}

/// One side of a formula, reduced.
struct Side {
    /// To the side before it: as it was given, and as it holds between the results.
    relation: Option<[Relation; 2]>,
    derivation: Option<Derivation>,
    result: Reduction,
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
    let reducer = Reducer { arguments, style: Style { notation, explicit: arguments.explicit }, target };
    if let Some(system) = system {
        return reducer.write_program(system, session, out);
    }

    Listing::write(reducer.style.is_json(), out, |listing, out| {
        reducer.each_side(session, |line, side| {
            let is_minimal = if reducer.style.is_json() {
                listing.add(&reducer.json(line, side), out)?
            } else {
                reducer.write(line, side, out)?
            };
            out.flush()?;
            line.warn_unless_minimal(is_minimal);
            Ok(())
        })
    })
}

impl Reducer<'_> {
    fn each_side(&self, session: &Session, mut visit: impl FnMut(&Line, Side) -> Result<(), Stop>) -> Outcome {
        session.each("expression", |line| {
            if !line.is_asked_for {
                return Ok(None);
            }

            let mut modulo = if self.arguments.by_parts { Modulo::TotalDerivatives } else { line.modulo };
            let has_inequality = line.formula.relations.iter().any(|(relation, _)| *relation == Relation::Unequal);
            if has_inequality && modulo != Modulo::Nothing {
                line.note(r"total derivatives are kept here, since the sides of \neq may differ by nothing else");
                modulo = Modulo::Nothing;
            }

            let relations = line.formula.relations.iter().map(|(relation, _)| Some(*relation));
            for (relation, side) in std::iter::once(None).chain(relations).zip(line.formula.sides()) {
                // Sides that were equal are only equivalent once total derivatives are dropped from each.
                let drops = line.calculator.modulo(side, modulo) != Modulo::Nothing;
                let weakened = |given| if given == Relation::Equal && drops { Relation::Equivalent } else { given };

                let (derivation, result) = self.calculate(side, modulo, line)?;
                visit(line, Side { relation: relation.map(|given| [given, weakened(given)]), derivation, result })?;
            }
            Ok(Some(true))
        })
    }

    fn calculate(&self, side: &Expr, modulo: Modulo, line: &Line) -> Result<(Option<Derivation>, Reduction), Stop> {
        let Reduce { steps, superfields, arranging, .. } = *self.arguments;
        let needs_whole = steps || superfields || arranging != Arranging::default() || self.target.is_some();
        if !needs_whole {
            return Ok((None, line.calculator.reduce_for_writing(side, modulo, line.budget())?));
        }

        let form = Form::superfields_if(superfields);
        let (derivation, mut result) = if steps {
            let (derivation, result) = form.derive(line.calculator, side, modulo, line.budget())?;
            (Some(derivation), result)
        } else {
            (None, form.reduce(line.calculator, side, modulo, line.budget())?)
        };
        if let Some(target) = &self.target {
            result = result.translated(target, line.budget())?;
        }

        Ok((derivation, Reduction::Whole(result)))
    }

    /// The result, if it is to be arranged.
    fn to_arrange<'a>(&self, result: &'a Reduction) -> Option<&'a Reduced> {
        match result {
            _ if self.arguments.arranging == Arranging::default() => None,
            Reduction::Whole(whole) => Some(whole),
            Reduction::Sliced(_) => unreachable!("what is to be arranged is calculated whole"),
        }
    }

    fn json(&self, line: &Line, Side { relation, derivation, result }: Side) -> Object {
        let arranged = self.to_arrange(&result).map(|whole| {
            self.style
                .expr(&whole.arranged_within(self.arguments.arranging.arrangement(), line.budget()), whole.scope())
        });

        let (unit, number) = line.position();
        let mut object = Object::of_result(result, self.style.explicit).with(unit, number);
        if let Some([given, _]) = relation {
            object = object.with("relation", given.latex());
        }
        if let Some(derivation) = derivation {
            object = object.with("steps", steps_json(&derivation, self.style, line.calculator.scope()));
        }
        if let Some(arranged) = arranged {
            object = object.with("arranged", arranged);
        }
        object
    }

    /// Returns whether the result is minimal.
    fn write(
        &self,
        line: &Line,
        Side { relation, derivation, result }: Side,
        out: &mut dyn Write,
    ) -> Result<bool, Stop> {
        if let Some(derivation) = derivation {
            write_steps(&derivation, self.style, line.calculator.scope(), out)?;
        }

        let lead = relation.map(|[_, holding]| format!("  {} ", holding.latex())).unwrap_or_default();
        if let Some(whole) = self.to_arrange(&result) {
            // In plain text, a/b c would leave the reader to guess where the denominator ends.
            let arranging = self.arguments.arranging;
            let has_fractions = arranging.collect == Some(Collect::Kinds) && self.style.notation != Notation::Text;
            let printer = Printer::new(whole.scope()).with_fractions(has_fractions);
            let latex = arranged_latex(whole, arranging.arrangement(), printer, self.style.explicit, line.budget());
            writeln!(out, "{}", self.style.convert(format!("{lead}{latex}")))?;
            return Ok(whole.is_minimal());
        }

        let is_minimal = self.style.stream(&lead, result.stream(), out)?;
        if matches!(&result, Reduction::Whole(whole) if whole.len() > 10_000) {
            // Freeing it takes a while, and nothing need wait for that.
            drop(std::thread::Builder::new().spawn(move || drop(result)));
        }
        Ok(is_minimal)
    }

    /// Its declarations come first and are known last, so the body waits: in memory, or in a file once it is long.
    fn write_program(&self, system: System, session: &Session, out: &mut dyn Write) -> Outcome {
        const LONGEST_IN_MEMORY: usize = 64 << 20;

        let mut results = Vec::new();
        self.each_side(session, |line, side| {
            results.push((line.number, line.name(), side.result));
            Ok(())
        })?;

        let streams: Vec<_> = results.iter().map(|(.., result)| result.stream()).collect();
        let (mut program, mut body) = (Program::of(system, &streams), tempfile::spooled_tempfile(LONGEST_IN_MEMORY));
        for (number, name, result) in &results {
            let written =
                program.add(result.stream(), &mut body).map_err(|stop| session.placed(*number, stop.into()))?;
            note_unless_minimal(name, written.is_minimal);
        }

        let [head, tail] = program.around_body();
        out.write_all(head.as_bytes())?;
        body.rewind()?;
        io::copy(&mut io::BufReader::with_capacity(1 << 20, body), out)?;
        out.write_all(tail.as_bytes())?;

        Ok(true)
    }
}
