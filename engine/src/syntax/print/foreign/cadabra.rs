//! Input for Cadabra2.

use super::system::System;
use super::tensor::{Census, Outer, Part, Run, Slot, Tensor, dimension, space_name};
use super::terms::{raised, write_arguments, write_sum};
use crate::term::{Height, Space};
use std::collections::{BTreeMap, BTreeSet};

const OPERATORS: &str = r"\partial{#}::PartialDerivative.
\nabla{#}::Derivative.
i::ImaginaryI.
";

/// With free positions, Cadabra2 takes any two heights for a contraction, as the metric makes them.
const LORENTZ: &str = "\
eta_{vector1 vector2}::Metric(signature=-1).
eta^{vector1 vector2}::InverseMetric.
eta^{vector1}_{vector2}::KroneckerDelta.
eta_{vector1}^{vector2}::KroneckerDelta.
kronecker{#}::KroneckerDelta.
levicivita^{vector1 vector2 vector3 vector4}::EpsilonTensor(delta=kronecker, metric=eta_{vector1 vector2}).
delta{#}::KroneckerDelta.
";

pub(super) fn head(title: &str, census: &Census) -> String {
    let mut by_space: BTreeMap<Space, Vec<String>> = BTreeMap::from([(Space::Vector, Vec::new())]);
    for (space, name) in &census.indices {
        by_space.entry(*space).or_default().push(name.clone());
    }

    let mut out = format!("# {title}\n");
    for (space, mut names) in by_space {
        // The numbered family gives Cadabra2 names for new dummies.
        let family = space_name(space);
        names.extend([format!("{family}1"), format!("{family}#")]);
        let list = names.join(", ");
        let position = if space.is_spinor() { "independent" } else { "free" };
        out += &format!("{{{list}}}::Indices({family}, position={position}).\n");
        if let Some(size) = dimension(space) {
            out += &format!("{{{list}}}::Integer(1..{}).\n", size.replace('^', "**"));
        }
    }
    out + OPERATORS + LORENTZ + &properties(census)
}

fn properties(census: &Census) -> String {
    let (mut lines, mut fermions) = (BTreeSet::new(), BTreeSet::new());
    for tensor in census.tensors.values() {
        let pattern = if tensor.indices.is_empty() { tensor.name.clone() } else { format!("{}{{#}}", tensor.name) };
        if let Some(symmetry) = symmetry(tensor) {
            lines.insert(format!("{}::{symmetry}.\n", underived(tensor)));
        }
        if tensor.varies {
            lines.insert(format!("{pattern}::Depends(\\partial{{#}}, \\nabla{{#}}).\n"));
        }
        if tensor.anticommutes {
            lines.insert(format!("{pattern}::SelfAntiCommuting.\n"));
            fermions.insert(pattern);
        }
    }

    if fermions.len() > 1 {
        lines.insert(format!("{{{}}}::AntiCommuting.\n", Vec::from_iter(fermions).join(", ")));
    }
    String::from_iter(lines)
}

fn symmetry(tensor: &Tensor) -> Option<String> {
    // A row of a Young tableau is symmetric, and a column antisymmetric.
    let tableau = |run: &Run| {
        let shape = if run.is_symmetric { run.slots.len().to_string() } else { vec!["1"; run.slots.len()].join(",") };
        let slots: Vec<String> = run.slots.iter().map(usize::to_string).collect();
        format!("shape={{{shape}}}, indices={{{}}}", slots.join(","))
    };

    match tensor.whole_run() {
        Some(run) => Some(if run.is_symmetric { "Symmetric" } else { "AntiSymmetric" }.into()),
        None if tensor.runs.is_empty() => None,
        None => Some(format!("TableauSymmetry({})", tensor.runs.iter().map(tableau).collect::<Vec<_>>().join(", "))),
    }
}

fn script(slot: &Slot) -> String {
    format!("{}{{{}}}", if slot.height == Height::Upper { '^' } else { '_' }, slot.name)
}

fn underived(tensor: &Tensor) -> String {
    tensor.name.clone() + &tensor.indices.iter().map(script).collect::<String>()
}

pub(super) fn factor(part: &Part) -> String {
    match part {
        Part::Tensor(tensor, power) => {
            let derivative = if tensor.covariant { r"\nabla" } else { r"\partial" };
            let derive = |inner, slot| format!("{derivative}{}{{{inner}}}", script(slot));
            raised(tensor.derivatives.iter().rev().fold(underived(tensor), derive), "**", *power)
        }
        Part::At(function, terms, power) => {
            raised(format!("at({})", write_arguments(System::Cadabra, underived(function), terms)), "**", *power)
        }
        Part::Function(outer, terms, power) => {
            let sum = write_sum(System::Cadabra, terms);
            match outer {
                Outer::Root(degree) => format!("({sum})**({power}/{degree})"),
                Outer::Exp => raised(format!(r"\exp({sum})"), "**", *power),
                Outer::Log => raised(format!(r"\log({sum})"), "**", *power),
            }
        }
    }
}
