//! Input for Mathematica.

use super::tensor::{Outer, Part, Slot, Tensor};
use super::{System, raised, write_arguments, write_sum};
use crate::term::Height;

pub(super) fn file(title: &str, body: &str) -> String {
    let legend =
        "-a is a lower index, PD[-m] a derivative, CD[-m] a gauge-covariant one, and ** keeps the order of fermions";
    format!("(* {title}. {legend}. *)\n{body}")
}

/// The bosons, and then the fermions as one factor.
pub(super) fn factors(parts: &[Part]) -> Vec<String> {
    let (mut bosons, mut fermions) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Tensor(tensor, _) if tensor.anticommutes => fermions.push(field(tensor)),
            Part::Tensor(tensor, power) => bosons.push(raised(field(tensor), "^", *power)),
            Part::At(function, terms, power) => {
                let arguments = write_arguments(System::Mathematica, field(function), terms);
                bosons.push(raised(format!("at[{arguments}]"), "^", *power));
            }
            Part::Function(outer, terms, power) => {
                let sum = write_sum(System::Mathematica, terms);
                bosons.push(match outer {
                    Outer::Root(degree) => format!("({sum})^({power}/{degree})"),
                    Outer::Exp => raised(format!("Exp[{sum}]"), "^", *power),
                    Outer::Log => raised(format!("Log[{sum}]"), "^", *power),
                });
            }
        }
    }

    if !fermions.is_empty() {
        bosons.push(format!("({})", fermions.join(" ** ")));
    }
    bosons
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
