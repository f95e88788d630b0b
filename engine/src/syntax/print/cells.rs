//! A declaration as a row of a table.

use super::latex::Printer;
use crate::formula::{Declaration, Declared, Indexed, Slot, Weight};
use crate::term::{Size, Space};

/// One column of one declaration.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// As LaTeX.
    pub shown: String,
    /// As it is typed in the declaration.
    pub typed: String,
}

impl Cell {
    pub const HEADINGS: [&str; 5] = ["name", "kind", "components", "representation", "charge, coupling"];

    /// The declaration that the typed cells of a row make.
    pub fn joined([names, kind, components, representation, charges]: [&str; 5]) -> String {
        let components = if components.trim().is_empty() { String::new() } else { format!(" ({components})") };
        let attributes = [representation, charges].into_iter().filter(|own| !own.trim().is_empty());
        attributes.fold(format!("{names} : {kind}{components}"), |text, own| format!("{text}, {own}"))
    }

    fn of(latex: String) -> Cell {
        Cell { typed: without_text_commands(&latex), shown: latex }
    }
}

/// The words of a declaration are read with or without `\text`.
fn without_text_commands(latex: &str) -> String {
    let mut stretches = latex.split(r"\text{");
    let start = stretches.next().unwrap_or_default().to_string();
    let text = stretches.fold(start, |text, stretch| text + &stretch.replacen('}', "", 1));
    text.trim_start_matches([',', ' ']).into()
}

/// The dimension of a representation, with a bar on that of an antifundamental.
fn dimension(slot: &Slot) -> String {
    let size = |size: Size| if slot.antifundamental { format!(r"\bar{{{size}}}") } else { size.to_string() };
    match (slot.space, slot.space.values()) {
        (Space::Fundamental(group), _) => size(group.size),
        (Space::Adjoint(_), Some(values)) => values.to_string(),
        (Space::Adjoint(_), None) => r"\text{adjoint}".into(),
        (Space::Flavour(_), _) => r"\text{flavour}".into(),
        (Space::Chiral | Space::AntiChiral | Space::Vector | Space::Carried, _) => {
            unreachable!("a slot is of flavour or colour")
        }
    }
}

impl Printer<'_> {
    /// In the order of [`Cell::HEADINGS`]. `None` for conventions, which are formulas.
    #[doc(hidden)]
    pub fn cells(&self, declaration: &Declaration) -> Option<[Cell; 5]> {
        let declared = &declaration.declared;
        let (indexed, multiplet) = match declared {
            Declared::Indices(..) => (None, None),
            Declared::Fields(fields, _) => (fields.first(), None),
            Declared::Superfield(indexed, multiplet) => (Some(indexed), Some(multiplet)),
            Declared::Function(indexed, _) => (Some(indexed), None),
            Declared::Conventions(_) | Declared::Letters(_) | Declared::Convention(..) | Declared::Option(..) => {
                return None;
            }
        };

        let (names, kind) = self.names_and_kind(declared);
        let components: Vec<String> = multiplet
            .iter()
            .flat_map(|own| own.listed_names().into_iter().filter(|&name| name != own.superfield))
            .map(|name| name.to_string())
            .collect();
        let representation = indexed.map(representation).unwrap_or_default();
        let charges =
            indexed.map(|own| charges(own, multiplet.and_then(|own| own.coupling.as_ref()))).unwrap_or_default();
        Some([Cell::of(names), Cell::of(kind), Cell::of(components.join(", ")), representation, charges])
    }
}

fn representation(name: &Indexed) -> Cell {
    // Colour first, and the larger group before the smaller, as in (3, 2).
    let mut parts: Vec<String> = name.representation.slots.iter().rev().map(dimension).collect();
    let words = super::declaration::symmetry(name.representation.symmetry);
    if !words.is_empty() {
        parts.push(format!(r"\text{{{words}}}"));
    }
    Cell { shown: parts.join(r",\ "), ..Cell::of(super::declaration::transformation(name)) }
}

fn charges(name: &Indexed, coupling: Option<&Weight>) -> Cell {
    let weight = super::declaration::weight;
    let charges = &name.representation.charges;
    let mut shown: Vec<String> = coupling.into_iter().map(weight).collect();
    let mut typed: Vec<String> = shown.iter().map(|own| format!("coupling {own}")).collect();
    for (superfield, charge) in charges {
        let which = if charges.len() > 1 { format!(r"\ ({superfield})") } else { String::new() };
        shown.push(weight(charge) + &which);
        typed.push(format!("charge {} under {superfield}", weight(charge)));
    }
    Cell { shown: shown.join(r",\ "), typed: typed.join(", ") }
}
