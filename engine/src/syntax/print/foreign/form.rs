//! Input for FORM.

use super::tensor::{Census, Class, Outer, Part, Tensor, dimension, space_name};
use super::{System, raised, write_sum};
use crate::term::{Height, Space};
use std::collections::{BTreeMap, BTreeSet};

const LEGEND: &str = "\
* U and L give the heights of spinor indices; d1x, d2x, ... count the derivatives, whose indices come last, and
* D1x, D2x, ... the gauge-covariant ones. d_ is the metric and i_*e_ the Levi-Civita tensor.
* Fermions are Functions: FORM keeps their order, and does not know that they anticommute.
";

pub(super) fn file(title: &str, census: &Census, body: &str) -> String {
    let mut symbols = BTreeSet::from(["sqrt2".to_string()]);
    let mut lists: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();

    for (space, name) in &census.indices {
        // A dimension is a number or a symbol, and N² − 1 is neither.
        let size = dimension(*space).filter(|size| !size.contains('^')).unwrap_or_else(|| space_name(*space) + "size");
        if space.values().is_none() {
            symbols.insert(size.clone());
        }
        lists.entry("Indices").or_default().insert(if *space == Space::Vector {
            name.clone()
        } else {
            format!("{name}={size}")
        });
    }

    for tensor in census.tensors.values() {
        let is_underived = tensor.derivatives.is_empty();
        let property = match tensor.class {
            Class::Metric | Class::InternalDelta | Class::LeviCivita => continue,
            Class::Antisymmetric if is_underived => "(antisymmetric)",
            Class::Symmetric if is_underived => "(symmetric)",
            Class::Plain | Class::SpinorDelta | Class::Strength | Class::Antisymmetric | Class::Symmetric => "",
        };
        if tensor.indices.is_empty() && is_underived && !tensor.anticommutes {
            symbols.insert(name(tensor));
        } else {
            let list = if tensor.anticommutes { "Functions" } else { "CFunctions" };
            lists.entry(list).or_default().insert(name(tensor) + property);
        }
    }
    if census.has_powers_of_sums {
        lists.entry("CFunctions").or_default().insert("power".into());
    }

    let mut out = format!("* {title}.\n{LEGEND}Dimension 4;\nOff statistics;\n");
    for (list, names) in std::iter::once(("Symbols", symbols)).chain(lists) {
        out += &format!("{list} {};\n", Vec::from_iter(names).join(", "));
    }
    out += body;

    // Summed indices become FORM's own dummies, which it keeps apart when results are multiplied.
    if !census.summed.is_empty() {
        out += &format!("sum {};\n", Vec::from_iter(census.summed.iter().cloned()).join(", "));
    }
    out + "id sqrt2^2 = 2;\nPrint +s;\n.end\n"
}

/// FORM's indices have no height, so the name tells the heights of the spinor indices and counts the derivatives.
fn name(tensor: &Tensor) -> String {
    let mut name = match (tensor.derivatives.len(), tensor.covariant) {
        (0, _) => String::new(),
        (count, false) => format!("d{count}x"),
        (count, true) => format!("D{count}x"),
    };
    name += &tensor.name;
    for leg in tensor.indices.iter().filter(|slot| slot.space.is_spinor()) {
        name.push(if leg.height == Height::Upper { 'U' } else { 'L' });
    }
    name
}

pub(super) fn factors(parts: &[Part]) -> Vec<String> {
    parts.iter().map(factor).collect()
}

fn factor(part: &Part) -> String {
    let (tensor, power) = match part {
        Part::Tensor(tensor, power) => (tensor, *power),
        Part::Function(outer, terms, power) => {
            let sum = write_sum(System::Form, terms);
            return match outer {
                Outer::Root(degree) => format!("power({sum},{power}/{degree})"),
                Outer::Exp => raised(format!("exp_({sum})"), "^", *power),
                Outer::Log => raised(format!("ln_({sum})"), "^", *power),
            };
        }
    };

    let arguments: Vec<&str> =
        tensor.indices.iter().chain(&tensor.derivatives).map(|slot| slot.name.as_str()).collect();
    let arguments = arguments.join(",");
    if matches!(tensor.class, Class::Metric | Class::InternalDelta) {
        format!("d_({arguments})")
    } else if tensor.class == Class::LeviCivita {
        // FORM's e_ squares to +24 and the Lorentzian tensor to −24.
        format!("i_*e_({arguments})")
    } else if arguments.is_empty() {
        raised(name(tensor), "^", power)
    } else {
        format!("{}({arguments})", name(tensor))
    }
}
