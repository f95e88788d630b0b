//! A result as a formula, as a list of terms, and as a program for another system. Each only says how a stretch of
//! the [stream](super::stream) is spelled.

use super::reduced::{Components, Reduced, Terms};
use super::stream::{Interruption, Stream, Stretch, Written};
use super::superfield_indices;
use crate::error::Error;
use crate::evaluate::graph_indices;
use crate::formula::{Presented, Product, Scope, Setting};
use crate::graph::GraphIndices;
use crate::reduce::Budget;
use crate::syntax::{Printer, Program, Spellings, System};
use crate::term::{Coefficient, Index, Term};
use std::io;
use std::sync::{Mutex, PoisonError};

/// What stands before each term but the first.
const NEW_LINE: &str = "\n  ";

/// One term in a list.
pub struct Itemised<'a> {
    /// Whether it opens the list.
    pub is_first: bool,
    /// With no plus before it.
    pub latex: &'a str,
    /// As LaTeX.
    pub coefficient: &'a str,
    /// All that is counted of it.
    pub indices: GraphIndices,
}

/// Shows `visit` each term with its position, as it is written.
fn each_presented(terms: &[Term], setting: Setting, mut visit: impl FnMut(usize, &Presented)) {
    let mut presented = Presented::new(&terms[0], setting);
    for (position, term) in terms.iter().enumerate() {
        presented.advance_to(term);
        visit(position, &presented);
    }
}

impl Stream<'_> {
    /// Writes LaTeX, one term a line, after `recode` has had each stretch of it. A sum that cannot be finished ends in
    /// `+ \cdots`, so that it is not taken for the whole.
    pub fn write_formula(
        self,
        explicit: bool,
        recode: fn(&mut String),
        out: &mut dyn io::Write,
    ) -> Result<Written, Interruption> {
        let printer = Printer::new(self.scope()).explicit(explicit);
        let written = self.write(out, |text, stretch, rank| {
            let start = |text: &mut String, position: usize| {
                let is_first = (rank, position) == (0, 0);
                text.push_str(if is_first { "" } else { NEW_LINE });
                is_first
            };

            match stretch {
                Stretch::Components(terms, setting) => {
                    let mut known = Spellings::default();
                    each_presented(terms, setting, |position, term| {
                        let is_first = start(text, position);
                        printer.write_presented(text, term, is_first, &mut known);
                    });
                }
                Stretch::Products(terms) => {
                    for (position, term) in terms.iter().enumerate() {
                        let is_first = start(text, position);
                        text.push_str(&printer.term(term, is_first));
                    }
                }
            }
            recode(text);
        });

        let mut ending = match &written {
            Ok(Written { is_zero: true, .. }) => "0".into(),
            Err(Interruption::Calculation(_)) => format!(r"{NEW_LINE}+ \cdots"),
            Ok(_) | Err(Interruption::Output(_)) => String::new(),
        };
        recode(&mut ending);
        out.write_all(ending.as_bytes())?;

        written
    }

    /// Writes what `spell` adds to a text for each term.
    pub fn write_list(
        self,
        explicit: bool,
        out: &mut dyn io::Write,
        spell: impl Fn(&mut String, Itemised) + Sync,
    ) -> Result<Written, Interruption> {
        let (scope, printer) = (self.scope(), Printer::new(self.scope()).explicit(explicit));

        self.write(out, |text, stretch, rank| {
            let mut add = |position: usize, latex: &str, coefficient: &Coefficient, indices: GraphIndices| {
                let coefficient = &printer.term(&Product::new(coefficient.clone(), Vec::new()), true);
                spell(text, Itemised { is_first: (rank, position) == (0, 0), latex, coefficient, indices });
            };

            match stretch {
                Stretch::Components(terms, setting) => {
                    let (mut latex, mut known) = (String::new(), Spellings::default());
                    each_presented(terms, setting, |position, term| {
                        latex.clear();
                        printer.write_presented(&mut latex, term, true, &mut known);
                        add(position, &latex, &term.coefficient, graph_indices(&terms[position], scope));
                    });
                }
                Stretch::Products(terms) => {
                    for (position, term) in terms.iter().enumerate() {
                        add(position, &printer.term(term, true), &term.coefficient, superfield_indices(term, scope));
                    }
                }
            }
        })
    }

    /// The free indices of its first term.
    fn free_indices(self) -> Result<Vec<Index>, Error> {
        let mut free = Vec::new();
        self.open(|stretch| {
            free = match stretch {
                Stretch::Components(terms, setting) => setting.product(&terms[0]).free_indices(),
                Stretch::Products(terms) => terms[0].free_indices(),
            }
        })?;

        Ok(free)
    }
}

impl Program {
    /// For these results, each of which is then [added](Self::add).
    pub fn of(system: System, results: &[Stream]) -> Program {
        // One that fails here fails again when it is added.
        let free = results.iter().flat_map(|result| result.free_indices().unwrap_or_default());
        let conventions = *results.first().map_or(&Scope::default(), |first| first.scope()).conventions();

        Program::new(system, conventions, free)
    }

    /// Writes the next result into the body. No other system has superfields, so those are written in components,
    /// and a series is written without its O.
    pub fn add(&mut self, result: Stream, body: &mut dyn io::Write) -> Result<Written, Interruption> {
        if let Stream::Whole(Reduced(Terms::Series(known, _))) = result {
            return self.add(Stream::Whole(&known.clone().into()), body);
        }

        if let Stream::Whole(whole) = result
            && whole.is_in_superfields()
        {
            let components = Components::of(&whole.expr(), whole.scope(), &Budget::default())?;
            return self.add(Stream::Whole(&components.into()), body);
        }

        let [opening, closing] = self.next_assignment();
        body.write_all(opening.as_bytes())?;

        // A speller remembers what it has spelled, so it is used again, but only for a later stretch: it declares each
        // tensor where it first meets it.
        let idle: Mutex<Vec<(usize, _)>> = Mutex::default();
        let take_turn = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        let written = result.write(body, |text, stretch, rank| {
            let Stretch::Components(terms, setting) = stretch else { unreachable!("superfields were expanded") };
            let used = take_turn().extract_if(.., |(last, _)| *last < rank).next();
            let mut speller = used.map_or_else(|| self.speller(result.scope()), |(_, speller)| speller);

            each_presented(terms, setting, |position, term| {
                let is_first = (rank, position) == (0, 0);
                text.push_str(if is_first { "" } else { NEW_LINE });
                speller.write_presented(text, term, is_first);
            });
            self.declare(&mut speller, rank);
            take_turn().push((rank, speller));
        })?;

        write!(body, "{}{closing}", if written.is_zero { "0" } else { "" })?;

        Ok(written)
    }
}

impl Reduced {
    /// Writes LaTeX, one term a line with later terms indented, and no line end after the last.
    pub fn write_latex(&self, explicit: bool, out: &mut dyn io::Write) -> io::Result<()> {
        match Stream::Whole(self).write_formula(explicit, |_| {}, out) {
            Ok(_) => Ok(()),
            Err(Interruption::Output(error)) => Err(error),
            Err(Interruption::Calculation(error)) => unreachable!("a whole result needs no calculation: {error}"),
        }
    }

    /// These results as one input file for another algebra system. One in superfields is written in components; if
    /// that passes the default limits, a comment in its place says so.
    pub fn write_for(system: System, results: &[&Reduced]) -> String {
        let streams: Vec<Stream> = results.iter().copied().map(Stream::Whole).collect();
        let (mut program, mut body) = (Program::of(system, &streams), Vec::new());
        for stream in streams {
            match program.add(stream, &mut body) {
                Ok(_) => {}
                Err(Interruption::Calculation(error)) => body.extend(program.omission(&error.cause).bytes()),
                Err(Interruption::Output(error)) => unreachable!("writing to memory cannot fail: {error}"),
            }
        }

        let [head, tail] = program.around_body();
        head + &String::from_utf8_lossy(&body) + &tail
    }
}
