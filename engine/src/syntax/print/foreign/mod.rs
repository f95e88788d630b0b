//! Results as input for other algebra systems, with every index written and the declarations that they need.

mod cadabra;
mod form;
mod mathematica;
mod system;
mod tensor;

pub use system::System;

use crate::formula::{Product, Scope};
use crate::term::Coefficient;
use num_traits::{One, Signed, Zero};
use tensor::{Census, Part, Translator};

/// `results` are reduced sums: their only operators are ∂, □ and ∇, and their only brackets are functions of scalars.
pub(crate) fn write_for(system: System, results: &[(impl Iterator<Item = Product> + Clone, &Scope)]) -> String {
    // FORM's `sum` acts on all results at once, so there no summed index may have the name of a free one.
    let mut free = Vec::new();
    for (terms, _) in results.iter().filter(|_| system == System::Form) {
        free.extend(terms.clone().take(1).flat_map(|term| term.free_indices()));
    }

    let mut census = Census::default();
    let mut body = String::new();
    for (number, (terms, scope)) in (1..).zip(results) {
        let mut translator = Translator { scope, free: &free, census: &mut census, system, number };
        let terms = terms.clone().map(|term| write_term(system, &term.coefficient, &translator.parts(&term, 0)));
        let sum = joined(terms.collect(), "\n  ");
        body += &match system {
            System::Form => format!("Local result{number} =\n  {sum};\n"),
            System::Cadabra => format!("result{number} := {sum};\n"),
            System::Mathematica => format!("result{number} = (\n  {sum});\n"),
        };
    }

    let conventions = results.first().map(|(_, scope)| *scope.conventions()).unwrap_or_default();
    let title = match conventions.name() {
        Some(name) => format!("{name} conventions"),
        None => "The user's own conventions".into(),
    };
    match system {
        System::Form => form::file(&title, &census, &body),
        System::Cadabra => cadabra::file(&title, &census, &body),
        System::Mathematica => mathematica::file(&title, &body),
    }
}

fn joined(terms: Vec<String>, separator: &str) -> String {
    let sum = if terms.is_empty() { "0".into() } else { terms.join(separator) };
    sum.strip_prefix("+ ").unwrap_or(&sum).into()
}

/// The sum inside a function.
fn write_sum(system: System, terms: &[(Coefficient, Vec<Part>)]) -> String {
    joined(terms.iter().map(|(coefficient, parts)| write_term(system, coefficient, parts)).collect(), " ")
}

/// A function at other arguments: the function, then each argument and its value.
fn write_arguments(system: System, function: String, terms: &[(Coefficient, Vec<Part>)]) -> String {
    let arguments = terms.chunks(1).map(|term| write_sum(system, if term[0].0.is_zero() { &[] } else { term }));
    std::iter::once(function).chain(arguments).collect::<Vec<_>>().join(", ")
}

/// With its sign. A coefficient such as 1 + i gives a term for each of its parts.
fn write_term(system: System, coefficient: &Coefficient, parts: &[Part]) -> String {
    let (times, units, factors) = match system {
        System::Form => ("*", ["", "i_", "sqrt2", "i_*sqrt2"], form::factors(parts)),
        System::Cadabra => (" ", ["", "i", r"\sqrt{2}", r"i \sqrt{2}"], cadabra::factors(parts)),
        System::Mathematica => (" ", ["", "I", "Sqrt[2]", "I Sqrt[2]"], mathematica::factors(parts)),
    };

    let mut terms = Vec::new();
    for (number, unit) in coefficient.parts().into_iter().zip(units).filter(|(number, _)| !number.is_zero()) {
        let mut all = Vec::new();
        if !number.abs().is_one() || unit.is_empty() && factors.is_empty() {
            all.push(number.abs().to_string());
        }
        if !unit.is_empty() {
            all.push(unit.into());
        }
        all.extend_from_slice(&factors);
        terms.push(format!("{} {}", if number.is_negative() { '-' } else { '+' }, all.join(times)));
    }
    terms.join(" ")
}

fn raised(base: String, sign: &str, power: i32) -> String {
    if power == 1 { base } else { format!("{base}{sign}({power})") }
}
