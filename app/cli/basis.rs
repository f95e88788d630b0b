//! `susygraph basis`

use super::arguments::{self, Notation, Origin, Source};
use super::json::{Json, Listing, Object};
use super::session::{Outcome, Session, note};
use super::style::{Style, indices_text};
use crate::export::{Figure, Format, Options};
use crate::files::{Manuscript, Prelude, write_atomically};
use crate::message::Message;
use crate::words::{reading_of, symmetries, terms_in};
use std::io::Write;
use susygraph_engine::{Basis, Budget, Content, Extent, Listed, Member, Printer, Request, Scope, sigma_classes};

pub fn run(arguments: &arguments::Basis, prelude: Prelude, budget: &Budget, out: &mut dyn Write) -> Outcome {
    let origin =
        Origin { input: arguments.input.clone(), formula: Some(arguments.formula.clone().unwrap_or_default()) };
    let session = Session::open(&Source { origin, row: None, component: None }, prelude, budget.clone())?;
    let calculator = session.calculator()?;
    let (scope, style) = (calculator.scope(), Style { notation: arguments.format, explicit: arguments.explicit });

    let (fields, extent) = match (&arguments.fields, arguments.derivatives, arguments.dimension, arguments.sigmas) {
        (_, _, _, Some(sigmas)) => return classes(sigmas, arguments.count, scope, style, out),
        (Some(fields), Some(derivatives), _, None) => (fields, Extent::Derivatives(derivatives)),
        (Some(fields), None, Some(twice), None) => (fields, Extent::TwiceDimension(twice)),
        (None, ..) | (_, None, None, None) => unreachable!("the arguments demand fields and their extent"),
    };
    let blame = |option: &str, text: &str, error| Manuscript::alone(option, text.into()).sources().message(error);
    let listed = Listed::parse(fields, scope, budget.limits()).map_err(|error| blame("--fields", fields, error))?;
    let mut request =
        Request { by_parts: arguments.by_parts, on_shell: arguments.on_shell, ..Request::new(listed, extent) };
    if let Some(free) = &arguments.free {
        request = request.with_free(free, scope, budget.limits()).map_err(|error| blame("--free", free, error))?;
    }

    if let Some(reading) = reading_of(&request, scope) {
        note("--fields", reading);
    }
    let basis = calculator.basis(&request, budget)?;
    if let Some(reason) = &basis.reason {
        note("--fields", &format!("there is no term: {reason}"));
    }
    if arguments.count {
        let count = basis.count().ok_or_else(|| {
            Message::input("the number of flavours is not given", "declare it: p, r : flavour index, 3 values")
        })?;
        writeln!(out, "{count}")?;
    } else if let Some(path) = &arguments.output {
        let refusal = || {
            Message::input("this extension names no format", "end the name in .svg, .pdf, .png or .tex")
                .in_file(path.display())
        };
        let format = Format::of(path).ok_or_else(refusal)?;
        let mut sheet = session.sheet();
        sheet.prepend(&session.prelude.statements);
        let figure = Figure::table(&basis, sheet, Options::default())?;
        super::export::note_pages(&figure, format, path);
        write_atomically(path, &figure.encode(format)?)?;
    } else if arguments.ansatz {
        ansatz(&basis, style, out)?;
    } else if style.notation == Notation::Json {
        Listing::write_all(basis.contents.iter().map(|content| json(content, scope, style)), out)?;
    } else {
        list(&basis, style, out)?;
    }
    Ok(true)
}

fn list(basis: &Basis, style: Style, out: &mut dyn Write) -> std::io::Result<()> {
    for content in &basis.contents {
        writeln!(out, "% {}: {}", style.convert(content.name.clone()), terms_in(content))?;
        for member in &content.members {
            let remark =
                if member.symmetries.is_empty() { String::new() } else { format!("  % {}", symmetries(member)) };
            writeln!(out, "{}{remark}", style.expr(&member.product.clone().into(), &basis.scope))?;
        }
    }
    Ok(())
}

fn json(content: &Content, scope: &Scope, style: Style) -> Object {
    let term = |member: &Member| {
        let object = Object::default().with("latex", style.expr(&member.product.clone().into(), scope));
        object
            .with("class", member.indices.sigma.sig_gra_n())
            .with("symmetry", symmetries(member))
            .with("count", member.count.map(|count| count as usize))
    };
    Object::default().with("content", content.name.as_str()).with("terms", Json::list(content.members.iter().map(term)))
}

fn ansatz(basis: &Basis, style: Style, out: &mut dyn Write) -> Outcome {
    let ((declarations, sum), mut scope) = (basis.ansatz()?, basis.scope.clone());
    for declaration in &declarations {
        scope.admit(declaration)?;
        writeln!(out, "{}", style.convert(Printer::new(&scope).statement(declaration)))?;
    }
    writeln!(out, "{}", style.expr(&sum, &scope))?;
    Ok(true)
}

fn classes(sigmas: usize, only_count: bool, scope: &Scope, style: Style, out: &mut dyn Write) -> Outcome {
    let classes = sigma_classes(sigmas, scope)?;
    if only_count {
        writeln!(out, "{}", classes.len())?;
        return Ok(true);
    }
    let mut objects = Vec::new();
    for (class, product) in classes {
        let term = Style { explicit: true, ..style }.expr(&product.into(), scope);
        if style.notation == Notation::Json {
            objects.push(Object::default().with("latex", term).with("indices", indices_text(&class)));
        } else {
            writeln!(out, "% {}\n{term}", indices_text(&class))?;
        }
    }
    if style.is_json() {
        Listing::write_all(objects, out)?;
    }
    Ok(true)
}
