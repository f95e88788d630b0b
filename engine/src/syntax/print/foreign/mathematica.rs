//! Input for Mathematica.

use super::system::System;
use super::tensor::{Outer, Part, Slot, Tensor};
use super::terms::{raised, write_arguments, write_sum};
use crate::term::Height;

pub(super) fn head(title: &str) -> String {
    let legend =
        "-a is a lower index, PD[-m] a derivative, CD[-m] a gauge-covariant one, and ** keeps the order of fermions";
    format!("(* {title}. {legend}. *)\n")
}

pub(super) fn factor(part: &Part) -> String {
    match part {
        Part::Tensor(tensor, power) => raised(field(tensor), "^", *power),
        Part::At(function, terms, power) => {
            raised(format!("at[{}]", write_arguments(System::Mathematica, field(function), terms)), "^", *power)
        }
        Part::Function(outer, terms, power) => {
            let sum = write_sum(System::Mathematica, terms);
            match outer {
                Outer::Root(degree) => format!("({sum})^({power}/{degree})"),
                Outer::Exp => raised(format!("Exp[{sum}]"), "^", *power),
                Outer::Log => raised(format!("Log[{sum}]"), "^", *power),
            }
        }
    }
}

fn field(tensor: &Tensor) -> String {
    let signed = |slot: &Slot| format!("{}{}", if slot.height == Height::Lower { "-" } else { "" }, slot.name);

    let mut field = tensor.name.clone();

    if !tensor.indices.is_empty() {
        field += &format!("[{}]", tensor.indices.iter().map(signed).collect::<Vec<_>>().join(", "));
    }

    let derivative = if tensor.covariant { "CD" } else { "PD" };
    tensor.derivatives.iter().rev().fold(field, |inner, slot| format!("{derivative}[{}][{inner}]", signed(slot)))
}
