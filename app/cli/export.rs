//! `susygraph export`

use super::arguments::Export;
use super::session::{Contents, Outcome, Session, note, warn};
use crate::claims::Doubts;
use crate::export::{Failure, Figure, Format, Rows, lines_latex};
use crate::figure::pin_as_drawn;
use crate::files::write_atomically;
use crate::message::{Location, Message};
use crate::sheet::{Content, Drawing, Sheet, to_ron};
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

/// `susygraph latex`
pub fn latex(session: &Session, out: &mut dyn Write) -> Outcome {
    session.warn_of_all()?;
    let sheet = prepared_sheet(session, false, false);
    let skipped = session.prelude.statements.len();

    let shown = session.only.map_or(skipped..sheet.rows.len(), |row| sheet.lines_around(skipped + row));
    let doubts = Doubts::of(&sheet, shown, &session.budget);
    warn_of(&doubts, &sheet, session);

    let mut row = skipped + session.only.unwrap_or(0);
    while row < sheet.rows.len() {
        if let Some(draft) = sheet.rows[row].draft() {
            let fault = draft.fault(&sheet.scope_at(row), session.budget.limits());
            return Err(Message::draft(fault, row - skipped).in_file(&session.name).into());
        }
        let lines = sheet.lines_around(row);
        row = if session.only.is_some() { usize::MAX } else { lines.end };
        out.write_all(lines_latex(&sheet, lines, &doubts).as_bytes())?;
    }
    Ok(true)
}

pub fn run(arguments: &Export, session: &Session) -> Outcome {
    let path = &arguments.output;
    let is_sheet = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
    let format = Format::of(path);
    if format.is_none() && !is_sheet {
        return Err(Message::input("this extension names no format", "end the name in .svg, .pdf, .png, .tex or .ron")
            .in_file(path.display())
            .into());
    }
    let is_text = matches!(session.contents, Contents::Text(..));
    if is_text {
        let is_input = |input: &std::path::PathBuf| {
            input.canonicalize().is_ok_and(|input| path.canonicalize().is_ok_and(|output| input == output))
        };
        if arguments.source.origin.input.as_ref().is_some_and(is_input) {
            return Err(Message::input("the figure would replace its own input", "choose another name after -o")
                .in_file(path.display())
                .into());
        }
        // Faults are found in the text, where they have a line and a column.
        session.each("expression", |_| Ok(Some(true)))?;
    }

    let sheet = prepared_sheet(session, arguments.by_parts, is_sheet && is_text);
    let skipped = session.prelude.statements.len();
    let bytes = match format {
        None => to_ron(&sheet)?.into_bytes(),
        Some(format) => {
            let figure = Figure::new(
                &sheet,
                session.only.map_or(Rows::All, |row| Rows::One(skipped + row)),
                arguments.options,
                &session.budget,
            );
            let blame = |failure| match failure {
                Failure::InRow(row, mut error) => {
                    // The place is that of a part, which the text knows nothing of.
                    error.place = None;
                    session.blame(row.saturating_sub(skipped), error)
                }
                Failure::Whole(message) => message.in_file(&session.name),
            };
            let figure = figure.map_err(blame)?;
            warn_of(&figure.doubts, &sheet, session);
            note_pages(&figure, format, path);
            figure.encode(format)?
        }
    };
    write_atomically(path, &bytes)?;
    Ok(true)
}

pub fn note_pages(figure: &Figure, format: Format, path: &Path) {
    let pages = if format == Format::Pdf { figure.leaves().len() } else { 1 };
    if pages > 1 {
        let how = r"include each with \includegraphics[page=N], or all with \includepdf[pages=-]";
        note(&path.display().to_string(), &format!("it has {pages} pages; {how}"));
    }
}

fn warn_of(doubts: &Doubts, sheet: &Sheet, session: &Session) {
    for (row, words) in doubts.in_words(sheet) {
        let place = Location::Row(row.saturating_sub(session.prelude.statements.len()));
        warn(&Message::input(format!("this {words}"), "susygraph check says more").at(place).in_file(&session.name));
    }
}

/// The input as a sheet, with `--by-parts` and `--component` applied.
fn prepared_sheet(session: &Session, by_parts: bool, pins_parts: bool) -> Sheet {
    let (mut sheet, mut scope) = (session.sheet(), session.prelude.calculator.scope().clone());
    let last = session.only.or(sheet.rows.iter().rposition(|row| !row.is_blank()));
    for (number, row) in sheet.rows.iter_mut().map(Arc::make_mut).enumerate() {
        row.by_parts |= by_parts;
        if let Content::Drawing(drawing) = &mut row.content {
            // A definition that later rows build on stays whole.
            let is_asked_for = !drawing.is_blank() && (drawing.name.is_none() || Some(number) == last);
            if is_asked_for && let Some(formula) = session.projected(&drawing.formula()) {
                *drawing = Drawing::of(&formula);
            }
            if pins_parts {
                pin_as_drawn(drawing, &scope, |_| true);
            }
        }
        row.add_names_to(&mut scope);
    }

    sheet.prepend(&session.prelude.statements);
    sheet
}
