//! Results as input for other algebra systems, with every index written and the declarations that they need.

use crate::formula::{Atom, Item, Meaning, Node, Product, Scope};
use crate::term::{Accent, Coefficient, Height, Index, IndexKind, Name};
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    Form,
    Cadabra,
    Mathematica,
}

/// How a tensor is declared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Constant,
    Boson,
    Fermion,
    Antisymmetric,
    Symmetric,
}

/// A factor with its derivatives, under a name made of letters and digits.
struct Tensor {
    name: String,
    indices: Vec<Index>,
    derivatives: Vec<Index>,
    power: i32,
    class: Class,
    varies: bool,
}

/// `results` are reduced sums, which hold no bracket and no operator but ∂ and □.
pub(crate) fn write_for(system: System, results: &[(impl Iterator<Item = Product> + Clone, &Scope)]) -> String {
    // Made anew for each pass: all the tensors of a long result would not fit the memory.
    let all = || results.iter().flat_map(|(terms, scope)| terms.clone().flat_map(|product| tensors(&product, scope)));
    let mut indices = BTreeSet::new();
    all().for_each(|t| indices.extend(t.indices.iter().chain(&t.derivatives).map(|index| index.at(Height::Upper))));
    let mut out = match system {
        System::Form => form_declarations(all(), &indices),
        System::Cadabra => cadabra_declarations(all(), &indices),
        System::Mathematica => "(* Wess-Bagger conventions. -a is a lower index, PD[-m] a derivative, and ** keeps the order of fermions. *)\n".into(),
    };
    for (number, (terms, scope)) in (1..).zip(results) {
        let terms: Vec<String> =
            terms.clone().map(|term| write_term(system, &term.coefficient, &tensors(&term, scope))).collect();
        let body = if terms.is_empty() { "0".into() } else { terms.join("\n  ") };
        let body = body.strip_prefix("+ ").unwrap_or(&body);
        out += &match system {
            System::Form => format!("Local result{number} =\n  {body};\n"),
            System::Cadabra => format!("result{number} := {body};\n"),
            System::Mathematica => format!("result{number} = (\n  {body});\n"),
        };
    }
    out + if system == System::Form { "id sqrt2^2 = 2;\nPrint +s;\n.end\n" } else { "" }
}

fn spelled(name: Name, barred: bool) -> String {
    let accent = match name.accent {
        Accent::None => "",
        Accent::Tilde => "tilde",
        Accent::Hat => "hat",
        Accent::Calligraphic => "cal",
    };
    format!(
        "{}{accent}{}{}",
        name.letter.spelling(),
        name.label.map(|l| l.to_string()).unwrap_or_default(),
        if barred { "bar" } else { "" }
    )
}

/// The prefix keeps an index apart from a field of the same letter.
fn index_name(index: Index) -> String {
    let prefix = ["s", "sd", "i"][index.kind() as usize];
    format!("{prefix}{}{}", index.letter().spelling(), index.number().map(|n| n.to_string()).unwrap_or_default())
}

fn tensors(product: &Product, scope: &Scope) -> Vec<Tensor> {
    let mut taken: Vec<Index> = product.items.iter().flat_map(Item::open_indices).collect();
    let mut tensors = Vec::new();
    for group in product.groups() {
        let Some((item @ Item { node: Node::Atom(atom), .. }, operators)) = group.split_last() else { continue };
        let mut derivatives = Vec::new();
        for operator in operators {
            derivatives.extend(&operator.indices);
            if operator.indices.is_empty() {
                let index = Index::unused(IndexKind::Vector, Height::Lower, &taken);
                taken.push(index);
                derivatives.extend([index, index.opposite()]);
            }
        }
        let dotted = item.indices.last().is_some_and(|index| index.kind() == IndexKind::AntiChiral);
        let (name, class) = match *atom {
            Atom::Symbol { name, barred } if item.indices.len() == 2 => {
                (spelled(name, barred) + "strength", Class::Antisymmetric)
            }
            Atom::Symbol { name, barred } => {
                (spelled(name, barred), if scope.anticommutes(item) { Class::Fermion } else { Class::Boson })
            }
            Atom::Sigma => ("sigma".into(), Class::Constant),
            Atom::Generator => (if dotted { "sigmabarmn" } else { "sigmamn" }.into(), Class::Constant),
            Atom::Eta => ("eta".into(), Class::Symmetric),
            Atom::Epsilon if item.indices[0].height() != item.indices[1].height() => ("delta".into(), Class::Constant),
            Atom::Epsilon => ("epsilon".into(), Class::Antisymmetric),
            _ => ("levicivita".into(), Class::Antisymmetric),
        };
        let varies = matches!(*atom, Atom::Symbol { name, .. } if !matches!(scope.meaning(name), Some(Meaning::Field(field, _)) if field.constant));
        tensors.push(Tensor { name, indices: item.indices.clone(), derivatives, power: item.power, class, varies });
    }
    tensors
}

impl Tensor {
    /// FORM's indices have no height, so the name tells the heights of the spinor indices and counts the derivatives.
    fn form_name(&self) -> String {
        let heights = self
            .indices
            .iter()
            .filter(|index| index.is_spinor())
            .map(|leg| if leg.height() == Height::Upper { 'U' } else { 'L' });
        let derivatives =
            if self.derivatives.is_empty() { String::new() } else { format!("d{}x", self.derivatives.len()) };
        format!("{derivatives}{}{}", self.name, heights.collect::<String>())
    }

    fn is_form_symbol(&self) -> bool {
        self.indices.is_empty() && self.derivatives.is_empty() && self.class != Class::Fermion
    }

    fn form(&self) -> String {
        let arguments: Vec<String> =
            self.indices.iter().chain(&self.derivatives).map(|&index| index_name(index)).collect();
        match self.class {
            Class::Symmetric => format!("d_({})", arguments.join(",")),
            // FORM's e_ squares to +24 and the Lorentzian tensor to −24.
            Class::Antisymmetric if self.indices.len() == 4 => format!("i_*e_({})", arguments.join(",")),
            _ if arguments.is_empty() => self.form_name(),
            _ => format!("{}({})", self.form_name(), arguments.join(",")),
        }
    }

    fn cadabra(&self, indices: &[Index]) -> String {
        let script = |index: &Index| {
            format!("{}{{{}}}", if index.height() == Height::Upper { '^' } else { '_' }, index_name(*index))
        };
        let field = self.name.clone() + &indices.iter().map(script).collect::<String>();
        self.derivatives.iter().rev().fold(field, |inner, index| format!(r"\partial{}{{{inner}}}", script(index)))
    }

    fn mathematica(&self) -> String {
        let signed =
            |index: &Index| format!("{}{}", if index.height() == Height::Lower { "-" } else { "" }, index_name(*index));
        // C, D, E, I, K, N and O are taken in Mathematica, as are capitalised words.
        let taken = self.name.starts_with(char::is_uppercase)
            && (self.name.len() == 1 && "CDEIKNO".contains(&self.name)
                || ["Gamma", "Pi"].contains(&self.name.as_str()));
        let mut field = if taken { format!("{}field", self.name) } else { self.name.clone() };
        if !self.indices.is_empty() {
            field += &format!("[{}]", self.indices.iter().map(signed).collect::<Vec<_>>().join(", "));
        }
        self.derivatives.iter().rev().fold(field, |inner, index| format!("PD[{}][{inner}]", signed(index)))
    }
}

fn write_term(system: System, coefficient: &Coefficient, tensors: &[Tensor]) -> String {
    let (times, units) = match system {
        System::Form => ("*", ["", "i_", "sqrt2", "i_*sqrt2"]),
        System::Cadabra => (" ", ["", "i", r"\sqrt{2}", r"i \sqrt{2}"]),
        System::Mathematica => (" ", ["", "I", "Sqrt[2]", "I Sqrt[2]"]),
    };
    let power = |base: String, power: i32| match system {
        _ if power == 1 => base,
        System::Cadabra => format!("{base}**({power})"),
        _ => format!("{base}^({power})"),
    };
    let written = |tensor: &Tensor| match system {
        System::Form => power(tensor.form(), tensor.power),
        System::Cadabra => power(tensor.cadabra(&tensor.indices), tensor.power),
        System::Mathematica => power(tensor.mathematica(), tensor.power),
    };
    let (ordered, rest): (Vec<&Tensor>, Vec<&Tensor>) =
        tensors.iter().partition(|t| system == System::Mathematica && t.class == Class::Fermion);
    let mut factors: Vec<String> = rest.into_iter().map(written).collect();
    factors.extend(
        (!ordered.is_empty())
            .then(|| format!("({})", ordered.into_iter().map(written).collect::<Vec<_>>().join(" ** "))),
    );
    let parts = coefficient.parts().into_iter().zip(units).filter(|(part, _)| !part.is_zero());
    let parts = parts.map(|(part, unit)| {
        let number = (!part.abs().is_one() || unit.is_empty() && factors.is_empty()).then(|| part.abs().to_string());
        let all: Vec<&str> = number
            .as_deref()
            .into_iter()
            .chain((!unit.is_empty()).then_some(unit))
            .chain(factors.iter().map(String::as_str))
            .collect();
        format!("{} {}", if part.is_negative() { '-' } else { '+' }, all.join(times))
    });
    parts.collect::<Vec<_>>().join(" ")
}

fn form_declarations(tensors: impl Iterator<Item = Tensor>, indices: &BTreeSet<Index>) -> String {
    let mut lists: BTreeMap<&str, BTreeSet<String>> = BTreeMap::from([("Symbols", BTreeSet::from(["sqrt2".into()]))]);
    lists
        .entry("Indices")
        .or_default()
        .extend(indices.iter().map(|&index| index_name(index) + if index.is_spinor() { "=2" } else { "" }));
    for tensor in tensors {
        let (list, property) = match tensor.class {
            Class::Symmetric => continue,
            Class::Antisymmetric if tensor.indices.len() == 4 => continue,
            _ if tensor.is_form_symbol() => ("Symbols", ""),
            Class::Fermion => ("Functions", ""),
            Class::Antisymmetric if tensor.derivatives.is_empty() => ("CFunctions", "(antisymmetric)"),
            _ => ("CFunctions", ""),
        };
        lists.entry(list).or_default().insert(tensor.form_name() + property);
    }
    let mut out = String::from(
        "* Wess-Bagger conventions. U and L give the heights of spinor indices; d1x, d2x, ... count the derivatives,\n\
         * whose indices come last. Functions anticommute. d_ is the metric and i_*e_ the Levi-Civita tensor.\n\
         Dimension 4;\nOff statistics;\n",
    );
    for (list, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
        out += &format!("{list} {};\n", Vec::from_iter(names).join(", "));
    }
    out
}

fn cadabra_declarations(tensors: impl Iterator<Item = Tensor>, indices: &BTreeSet<Index>) -> String {
    let mut out = String::from("# Wess-Bagger conventions\n");
    for (kind, name, position) in [
        (IndexKind::Vector, "vector", "free"),
        (IndexKind::Chiral, "undotted", "independent"),
        (IndexKind::AntiChiral, "dotted", "independent"),
    ] {
        let names: Vec<String> =
            indices.iter().filter(|index| index.kind() == kind).map(|&index| index_name(index)).collect();
        if !names.is_empty() {
            // The numbered family gives Cadabra names for new dummies, and keeps a lone index a list.
            out += &format!("{{{}, {name}#}}::Indices({name}, position={position}).\n", names.join(", "));
        }
    }
    out += "\\partial{#}::PartialDerivative.\ni::ImaginaryI.\n";
    let (mut lines, mut fermions) = (BTreeSet::new(), BTreeSet::new());
    for tensor in tensors {
        let pattern = if tensor.indices.is_empty() { tensor.name.clone() } else { format!("{}{{#}}", tensor.name) };
        match tensor.class {
            Class::Fermion => _ = fermions.insert(pattern.clone()),
            Class::Antisymmetric | Class::Symmetric => {
                let bare = Tensor { name: tensor.name.clone(), indices: Vec::new(), derivatives: Vec::new(), ..tensor };
                lines.insert(format!(
                    "{}::{}.\n",
                    bare.cadabra(&tensor.indices),
                    if tensor.class == Class::Symmetric { "Symmetric" } else { "AntiSymmetric" }
                ));
            }
            _ => {}
        }
        lines.extend(tensor.varies.then(|| format!("{pattern}::Depends(\\partial{{#}}).\n")));
    }
    lines.extend(fermions.iter().map(|fermion| format!("{fermion}::SelfAntiCommuting.\n")));
    lines
        .extend((fermions.len() > 1).then(|| format!("{{{}}}::AntiCommuting.\n", Vec::from_iter(fermions).join(", "))));
    out + &String::from_iter(lines)
}
