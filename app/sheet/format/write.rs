//! Writes a sheet, one part a line.

use super::schema::{self, ATOMS, RELATIONS, VERSION, WRAPS, options, word};
use super::words::{DeclarationText, IndexText, NameText, NumberText};
use crate::message::Message;
use crate::sheet::{Content, Part, Row, Shape, Sheet, Term};
use susygraph_engine::{Atom, Coefficient};

pub fn to_ron(sheet: &Sheet) -> Result<String, Message> {
    let file = schema::Sheet { version: VERSION, rows: sheet.rows.iter().map(|held| row(held)).collect() };
    let one_line = ron::ser::PrettyConfig::new().depth_limit(0).struct_names(true);
    let flat = options()
        .to_string_pretty(&file, one_line)
        .map_err(|error| Message::input(format!("the sheet cannot be written: {error}"), "please report this"))?;
    Ok(format!("// A susygraph sheet\n{}\n", broken_into_lines(&flat)))
}

/// Gives each row, term and part a line. `ron` can only break by depth, and brackets nest to any depth.
fn broken_into_lines(flat: &str) -> String {
    let mut out = String::with_capacity(flat.len() * 2);
    // For each open `[`, whether it holds rows, terms or parts.
    let mut lists: Vec<bool> = Vec::new();
    let (mut quoted, mut escaped) = (false, false);
    let starts_record = |text: &str| ["Row(", "Term(", "Part("].iter().any(|name| text.starts_with(name));
    for (at, character) in flat.char_indices() {
        let rest = &flat[at + character.len_utf8()..];
        let new_line = |out: &mut String, lists: &[bool]| out.extend(["\n", &"    ".repeat(lists.len())]);
        match character {
            _ if quoted => {
                (quoted, escaped) = (escaped || character != '"', !escaped && character == '\\');
                out.push(character);
            }
            '[' => {
                lists.push(starts_record(rest));
                out.push('[');
                if starts_record(rest) {
                    new_line(&mut out, &lists);
                }
            }
            ']' => {
                if lists.pop() == Some(true) {
                    out.push(',');
                    new_line(&mut out, &lists);
                }
                out.push(']');
            }
            ' ' if starts_record(rest) => new_line(&mut out, &lists),
            _ => {
                quoted = character == '"';
                out.push(character);
            }
        }
    }
    out
}

fn row(row: &Row) -> schema::Row {
    let mut written = schema::Row { caption: row.caption.clone(), by_parts: row.by_parts, ..schema::Row::default() };
    match &row.content {
        Content::Declaration(declaration) => written.declare = Some(DeclarationText(declaration.clone())),
        Content::Draft(draft) => written.draft = Some(draft.text.clone()),
        Content::Drawing(_) => {}
    }
    if let Some(drawing) = row.last_drawing() {
        written.name = drawing.name.as_ref().map(|defined| NameText(defined.name));
        written.indices = drawing.name.iter().flat_map(|defined| &defined.indices).copied().map(IndexText).collect();
        written.terms = drawing.terms.iter().map(term).collect();
    }
    written
}

fn term(term: &Term) -> schema::Term {
    schema::Term {
        relation: term.relation.and_then(|relation| word(&RELATIONS, relation)),
        times: (term.coefficient != Coefficient::ONE || term.is_number).then(|| NumberText(term.coefficient.clone())),
        blank: term.is_blank(),
        parts: term.parts.iter().map(part).collect(),
    }
}

fn part(part: &Part) -> schema::Part {
    let is = match part.shape {
        Shape::Atom(Atom::Symbol { name, barred: false }) => Some(schema::Shape::Symbol(NameText(name))),
        Shape::Atom(Atom::Symbol { name, barred: true }) => Some(schema::Shape::Barred(NameText(name))),
        Shape::Atom(Atom::Variation(name)) => Some(schema::Shape::Variation(NameText(name))),
        Shape::Atom(atom) => word(&ATOMS, atom),
        Shape::Bracket(wrap, _) => word(&WRAPS, wrap),
    };
    schema::Part {
        is: is.unwrap_or(schema::Shape::Bracket),
        indices: part.indices.iter().copied().map(IndexText).collect(),
        power: (part.power != 1).then_some(part.power),
        at: part.at.map(Into::into),
        terms: part.inner().iter().map(term).collect(),
    }
}
