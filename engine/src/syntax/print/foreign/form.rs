//! Input for FORM.

use super::system::System;
use super::tensor::{Census, Class, Outer, Part, Run, Tensor, dimension, space_name};
use super::terms::{raised, write_arguments, write_sum};
use crate::term::{Height, Space};
use std::collections::{BTreeMap, BTreeSet};

const LEGEND: &str = "\
* U and L give the heights of spinor indices; d1x, d2x, ... count the derivatives, whose indices come last, and
* D1x, D2x, ... the gauge-covariant ones. d_ is the metric and i_*e_ the Levi-Civita tensor.
* Fermions are Functions: FORM keeps their order, and does not know that they anticommute.
* Flavour and colour indices keep their names, so that they keep their dimensions: rename them before a result is squared.
";

pub(super) fn around_body(title: &str, census: &Census) -> [String; 2] {
    let mut lists: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    let mut symbols = BTreeSet::from(["sqrt2".to_string()]);
    let mut rules = BTreeSet::from(["id sqrt2^2 = 2;\n".to_string()]);

    for (space, name) in &census.indices {
        // A dimension is a number or a symbol, and N² − 1 is neither.
        let size = dimension(*space).filter(|size| !size.contains('^')).unwrap_or_else(|| space_name(*space) + "size");
        if space.values().is_none() {
            symbols.insert(size.clone());
        }
        if let (Space::Adjoint(group), None) = (space, space.values()) {
            symbols.extend(dimension(Space::Fundamental(*group)));
            rules.extend(dimension(*space).map(|formula| format!("id {size} = {formula};\n")));
        }
        let declared = if *space == Space::Vector { name.clone() } else { format!("{name}={size}") };
        lists.entry("Indices").or_default().insert(declared);
    }

    let is_own = |tensor: &&Tensor| !matches!(tensor.class, Class::Metric | Class::InternalDelta | Class::LeviCivita);
    for tensor in census.tensors.values().filter(is_own) {
        if tensor.indices.is_empty() && tensor.derivatives.is_empty() && !tensor.anticommutes {
            symbols.insert(name(tensor));
            continue;
        }

        // A declaration can only say that all arguments may be exchanged.
        let mut declared = name(tensor);
        let prefix = |run: &Run| if run.is_symmetric { "" } else { "anti" };
        if let Some(run) = tensor.whole_run().filter(|_| tensor.derivatives.is_empty()) {
            declared += &format!("({}symmetric)", prefix(run));
        } else {
            for run in &tensor.runs {
                let positions: Vec<String> = run.slots.iter().map(|slot| (slot + 1).to_string()).collect();
                rules.insert(format!("{}symmetrize {declared} {};\n", prefix(run), positions.join(",")));
            }
        }
        lists.entry(if tensor.anticommutes { "Functions" } else { "CFunctions" }).or_default().insert(declared);
    }

    // FORM's own exp_(x, y) is the power x^y.
    if census.has_functions {
        lists.entry("CFunctions").or_default().extend(["at", "exp", "power"].map(String::from));
        symbols.extend(["exponent1", "exponent2"].map(String::from));
        rules.insert("repeat id exp(exponent1?)*exp(exponent2?) = exp(exponent1+exponent2);\nid exp(0) = 1;\n".into());
    }

    let mut out = format!("* {title}.\n{LEGEND}Dimension 4;\nOff statistics;\n");
    for (list, names) in std::iter::once(("Symbols", symbols)).chain(lists) {
        out += &format!("{list} {};\n", Vec::from_iter(names).join(", "));
    }

    // Summed indices become FORM's own dummies, which it keeps apart when results are multiplied.
    let mut tail = String::new();
    if !census.summed.is_empty() {
        tail += &format!("sum {};\n", Vec::from_iter(census.summed.iter().cloned()).join(", "));
    }

    [out, tail + &String::from_iter(rules) + "Print +s;\n.end\n"]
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

pub(super) fn factor(part: &Part) -> String {
    let (tensor, power) = match part {
        Part::Tensor(tensor, power) => (tensor, *power),
        Part::At(function, terms, power) => {
            let arguments = write_arguments(System::Form, factor(&Part::Tensor(function.clone(), 1)), terms);
            return raised(format!("at({arguments})"), "^", *power);
        }
        Part::Function(outer, terms, power) => {
            let sum = write_sum(System::Form, terms);
            return match outer {
                Outer::Root(degree) => format!("power({sum},{power}/{degree})"),
                Outer::Exp => raised(format!("exp({sum})"), "^", *power),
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
