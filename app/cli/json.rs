//! `--format json`: a list of objects, each written as soon as it is known. The terms of a result are streamed, since
//! all together they might not fit the memory.

use super::session::Stop;
use serde::Serialize;
use serde_json::Value;
use serde_json::ser::{Formatter, PrettyFormatter};
use std::io::{self, Write};
use susygraph_engine::{GraphIndices, Interruption, Itemised, Name, Reduction, Stream};

pub enum Json {
    Plain(Value),
    Object(Object),
    List(Vec<Json>),
}

#[derive(Default)]
pub struct Object {
    /// It gives the first keys: `latex`, `minimal` and `terms`. With whether to write every index.
    result: Option<(Box<Reduction>, bool)>,
    entries: Vec<(&'static str, Json)>,
}

impl<T: Into<Value>> From<T> for Json {
    fn from(value: T) -> Json {
        Json::Plain(value.into())
    }
}

impl From<Object> for Json {
    fn from(object: Object) -> Json {
        Json::Object(object)
    }
}

impl Json {
    pub fn list(objects: impl IntoIterator<Item = Object>) -> Json {
        Json::List(objects.into_iter().map(Json::Object).collect())
    }

    /// `depth` counts the lists and objects around it.
    fn write(&self, depth: usize, out: &mut dyn Write) -> Result<(), Interruption> {
        match self {
            Json::Plain(value) => Ok(write_indented(value, depth, out)?),
            Json::Object(object) => object.write(depth, out).map(|_| ()),
            Json::List(items) => {
                let mut list = Members::new(LIST, depth);
                for item in items {
                    list.next(out)?;
                    item.write(depth + 1, out)?;
                }
                Ok(list.close(out)?)
            }
        }
    }
}

impl Object {
    pub fn of_result(result: Reduction, explicit: bool) -> Object {
        Object { result: Some((Box::new(result), explicit)), entries: Vec::new() }
    }

    /// With one more key.
    pub fn with(mut self, key: &'static str, value: impl Into<Json>) -> Object {
        self.entries.push((key, value.into()));
        self
    }

    /// Returns whether its result is minimal. One that cannot be finished still leaves a whole object.
    fn write(&self, depth: usize, out: &mut dyn Write) -> Result<bool, Interruption> {
        let mut members = Members::new(OBJECT, depth);
        let outcome = match &self.result {
            Some((result, explicit)) => write_result(result.stream(), *explicit, &mut members, out),
            None => Ok(true),
        };

        for (key, value) in &self.entries {
            members.key(key, out)?;
            value.write(depth + 1, out)?;
        }
        members.close(out)?;

        outcome
    }
}

/// The list that a subcommand prints.
pub struct Listing(Members);

impl Listing {
    /// Lets `fill` add to it, if JSON `is_wanted`. What was added before a failure stays, as a whole list.
    pub fn write<T>(
        is_wanted: bool,
        out: &mut dyn Write,
        fill: impl FnOnce(&mut Listing, &mut dyn Write) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut listing = Listing(Members::new(LIST, 0));
        let outcome = fill(&mut listing, out);

        if is_wanted && (outcome.is_ok() || listing.0.has_any) {
            listing.0.close(out)?;
            writeln!(out)?;
        }
        outcome
    }

    /// Of what is known already.
    pub fn write_all(items: impl IntoIterator<Item = impl Into<Json>>, out: &mut dyn Write) -> Result<(), Stop> {
        Json::List(items.into_iter().map(Into::into).collect()).write(0, out)?;
        Ok(writeln!(out)?)
    }

    /// Returns whether the result in it is minimal.
    pub fn add(&mut self, object: &Object, out: &mut dyn Write) -> Result<bool, Stop> {
        self.0.next(out)?;
        Ok(object.write(1, out)?)
    }
}

const LIST: [char; 2] = ['[', ']'];
const OBJECT: [char; 2] = ['{', '}'];

/// The brackets, commas and indentation of a list or an object.
struct Members {
    brackets: [char; 2],
    depth: usize,
    has_any: bool,
}

fn new_line(depth: usize) -> String {
    format!("\n{}", "  ".repeat(depth))
}

impl Members {
    fn new(brackets: [char; 2], depth: usize) -> Members {
        Members { brackets, depth, has_any: false }
    }

    fn next(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.has_any, true) { ',' } else { self.brackets[0] };
        write!(out, "{before}{}", new_line(self.depth + 1))
    }

    fn key(&mut self, key: &str, out: &mut dyn Write) -> io::Result<()> {
        self.next(out)?;
        write!(out, "\"{key}\": ")
    }

    fn close(&self, out: &mut dyn Write) -> io::Result<()> {
        let [open, close] = self.brackets;
        if self.has_any { write!(out, "{}{close}", new_line(self.depth)) } else { write!(out, "{open}{close}") }
    }
}

fn write_indented(value: &impl Serialize, depth: usize, out: impl Write) -> io::Result<()> {
    // A formatter indents by the lists that it has begun.
    let mut formatter = PrettyFormatter::new();
    for _ in 0..depth {
        formatter.begin_array(&mut io::sink())?;
    }

    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, formatter))?)
}

/// The formula comes before the terms, so a sliced result is calculated twice. If it is cut short, it has no `terms`.
fn write_result(
    result: Stream,
    explicit: bool,
    members: &mut Members,
    out: &mut dyn Write,
) -> Result<bool, Interruption> {
    members.key("latex", out)?;
    write!(out, "\"")?;
    // The printer writes neither quotes nor control characters.
    let formula = result.write_formula(explicit, |latex| *latex = latex.replace('\\', r"\\").replace("\n  ", " "), out);
    write!(out, "\"")?;

    let is_minimal = formula?.is_minimal;
    members.key("minimal", out)?;
    write!(out, "{is_minimal}")?;

    members.key("terms", out)?;
    let (depth, indentation) = (members.depth + 1, new_line(members.depth + 2));
    let terms = result.write_list(explicit, out, |text, Itemised { is_first, latex, coefficient, indices }| {
        let mut bytes = Vec::with_capacity(1 << 13);
        // Writing to memory cannot fail.
        let _ = write_indented(&Term { latex, coefficient, indices: Indices::of(&indices) }, depth + 1, &mut bytes);
        let Ok(term) = str::from_utf8(&bytes) else { unreachable!("JSON is text") };
        text.extend([if is_first { "[" } else { "," }, &indentation, term]);
    })?;
    Members { has_any: !terms.is_zero, ..Members::new(LIST, depth) }.close(out)?;

    Ok(is_minimal)
}

#[derive(Serialize)]
struct Term<'a> {
    latex: &'a str,
    coefficient: &'a str,
    indices: Indices<'a>,
}

#[derive(Serialize)]
pub struct Indices<'a> {
    nsi: usize,
    vpairno: usize,
    ncpair_o: usize,
    ncpair_e: usize,
    closed_loops: usize,
    gr_num: usize,
    division: &'a [usize],
    sig_gra_n: String,
    theta: usize,
    theta_bar: usize,
    derivatives: usize,
    left_wedges: usize,
    right_wedges: usize,
    dotted_lines: usize,
    fields: Vec<Field>,
    dimension: f64,
}

#[derive(Serialize)]
struct Field {
    name: String,
    conjugate: bool,
    count: usize,
}

impl<'a> Indices<'a> {
    pub fn of(indices: &'a GraphIndices) -> Self {
        let sigma = &indices.sigma;
        let field =
            |&(name, conjugate, count): &(Name, bool, usize)| Field { name: name.to_string(), conjugate, count };

        Indices {
            nsi: sigma.nsi,
            vpairno: sigma.vpairno,
            ncpair_o: sigma.ncpair_o,
            ncpair_e: sigma.ncpair_e,
            closed_loops: sigma.closed_loops,
            gr_num: sigma.division.len(),
            division: &sigma.division,
            sig_gra_n: sigma.sig_gra_n(),
            theta: indices.theta,
            theta_bar: indices.theta_bar,
            derivatives: indices.derivatives,
            left_wedges: indices.left_wedges,
            right_wedges: indices.right_wedges,
            dotted_lines: indices.dotted_lines,
            fields: indices.fields.iter().map(field).collect(),
            dimension: indices.twice_dimension as f64 / 2.0,
        }
    }
}
