//! Reads a sheet, or says where and why it cannot.

use super::schema::{self, VERSION, options};
use crate::message::{Location, Message};
use crate::sheet::{Content, Draft, Drawing, Link, Part, Row, Shape, Sheet, Summand};
use susygraph_engine::{Coefficient, Defined, Limits, Scope, Statement, parse};

/// Far enough for any drawing, and near enough for exact arithmetic on coordinates.
const FARTHEST: f32 = 100_000.0;
const HINT: &str = "mend the file in a text editor; docs/file-format.md describes it";

pub fn from_ron(text: &str, limits: &Limits) -> Result<Sheet, Message> {
    // Text copied from a web page has no-break spaces. Those of a caption are written as escapes.
    let text = &text.replace('\u{a0}', " ");
    // Each bracket is a list of parts in a list of terms, and `ron` counts several levels for each.
    let options = options().with_recursion_limit(12 * limits.nesting);
    let read: Result<schema::Sheet, _> = options.from_str(text);

    // A newer file may hold words that are not known here. It is refused as newer, not as damaged.
    if read.is_err()
        && let Ok(schema::Versioned { version }) = options.from_str(text)
    {
        check_version(version)?;
    }
    let file = read.map_err(|error| {
        let location = Location::Text { line: error.span.start.line, column: error.span.start.col, excerpt: None };
        match error.code {
            ron::Error::ExceededRecursionLimit => too_deep(limits),
            cause => Message::input(format!("this sheet is damaged: {cause}"), HINT),
        }
        .at(location)
    })?;

    check_version(file.version.into())?;
    let citations: Vec<Option<usize>> = file.rows.iter().map(|row| row.cites).collect();
    let (mut rows, mut scope) = (Vec::new(), Scope::default());
    for (number, written) in file.rows.into_iter().enumerate() {
        let row = row(written, &scope, limits).map_err(|message| message.at(Location::Row(number)))?;
        row.add_names_to(&mut scope);
        rows.push(row);
    }
    for (number, cited) in citations.into_iter().enumerate() {
        let Some(cited) = cited else { continue };
        let Some(id) = cited.checked_sub(1).and_then(|position| rows.get(position)).map(|row| row.id) else {
            return Err(
                Message::input(format!("it cites row {cited}, which there is not"), HINT).at(Location::Row(number))
            );
        };
        if let Some(link) = &mut rows[number].link {
            link.cites = Some(id);
        }
    }

    let mut sheet = Sheet::new(rows);
    sheet.read_drafts(limits, |_| true);
    Ok(sheet)
}

fn check_version(version: u64) -> Result<(), Message> {
    match version {
        0 => Err(Message::input("there is no format version 0", HINT)),
        _ if version > VERSION.into() => Err(Message::input(
            format!(
                "this sheet was saved by a newer susygraph: it has format version {version}, and this program reads up to {VERSION}"
            ),
            "update susygraph to open it",
        )),
        _ => Ok(()),
    }
}

fn too_deep(limits: &Limits) -> Message {
    Message::limit(format!("brackets are nested more than {} deep", limits.nesting))
}

/// One that needs a row which is gone becomes a draft.
fn declaration(text: String, scope: &Scope, limits: &Limits) -> Result<Content, Message> {
    match parse(&text, scope, limits).as_deref() {
        Ok([Statement::Declaration(declaration)]) => Ok(Content::Declaration(declaration.clone())),
        Ok(_) => Err(Message::input(format!(r#"{text:?} is not a declaration such as "B : real scalar""#), HINT)),
        Err(_) => Ok(Content::Draft(Draft::new(text))),
    }
}

fn row(written: schema::Row, scope: &Scope, limits: &Limits) -> Result<Row, Message> {
    let is_drawn = written.name.is_some() || !written.terms.is_empty();
    let name = written.name.map(|name| {
        let mut defined = Defined::new(name.0, written.indices.iter().map(|index| index.0).collect());
        defined.parameters = written.parameters.iter().map(schema::Parameter::meaning).collect();
        defined
    });
    let drawing = Drawing { name, ..Drawing::of_terms(sum(written.terms, 0, limits)?) };

    let content = match (written.declare, written.draft) {
        (None, None) => Content::Drawing(drawing),
        (None, Some(text)) => {
            Content::Draft(Draft { last_drawing: if is_drawn { Some(drawing) } else { None }, ..Draft::new(text) })
        }
        (Some(text), None) if !is_drawn => declaration(text, scope, limits)?,
        (Some(_), _) => return Err(Message::input("a row that declares has no name, terms or draft", HINT)),
    };
    let link = written.continues.map(|relation| Link {
        reason: written.reason,
        is_grouped: written.grouped,
        ..Link::by_hand(relation.meaning())
    });
    Ok(Row { caption: written.caption, by_parts: written.by_parts, link, ..Row::new(content) })
}

fn sum(written: Vec<schema::Term>, depth: usize, limits: &Limits) -> Result<Vec<Summand>, Message> {
    if depth > limits.nesting {
        return Err(too_deep(limits));
    }
    let mut terms = Vec::new();
    for term in written {
        if term.relation.is_some() && (depth > 0 || terms.is_empty()) {
            return Err(Message::input("a relation stands in a bracket or before the first term", HINT));
        }
        if term.parts.len() > limits.factors {
            return Err(Message::limit(format!("a term has more than the limit of {} factors", limits.factors)));
        }
        let parts: Vec<Part> =
            term.parts.into_iter().map(|written| part(written, depth, limits)).collect::<Result<_, _>>()?;
        let (is_number, relation) = (parts.is_empty() && !term.blank, term.relation.map(schema::Relation::meaning));
        let mut term = Summand {
            relation,
            is_number,
            ..Summand::new(term.times.map_or(Coefficient::ONE, |number| number.0), parts)
        };
        term.sort_by_place();
        terms.push(term);
    }

    if terms.is_empty() {
        terms.push(Summand::blank());
    }
    Ok(terms)
}

fn part(written: schema::Part, depth: usize, limits: &Limits) -> Result<Part, Message> {
    let shape = match (written.is.atom(), written.is.wrap()) {
        (None, None) => {
            return Err(Message::input("a root has a degree from 3 to 10, and a function at most 8 arguments", HINT));
        }
        (Some(atom), _) if written.terms.is_empty() && written.indices.len() <= limits.factors => Shape::Atom(atom),
        (_, Some(wrap)) if written.indices.is_empty() => Shape::Bracket(wrap, sum(written.terms, depth + 1, limits)?),
        _ => return Err(Message::input("only a bracket holds terms, and a bracket has no indices of its own", HINT)),
    };

    let power = written.power.unwrap_or(1);
    if written.at.is_some_and(|(x, y)| !(x.abs() <= FARTHEST && y.abs() <= FARTHEST))
        || power.unsigned_abs() > 1_000_000
    {
        return Err(Message::input("a place is beyond 100,000 or a power beyond 1,000,000", HINT));
    }

    Ok(Part {
        at: written.at.map(Into::into),
        power,
        ..Part::new(shape, written.indices.iter().map(|index| index.0).collect())
    })
}
