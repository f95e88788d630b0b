//! Writes one letter with its scripts.

use super::latex::{Legs, Printer, is_raised};
use super::spelling::{separate, write_primes, write_scalar, write_scripts, write_superscript};
use crate::formula::has_row_and_column;
use crate::formula::{Atom, DeclaredFunction, Function, FunctionForm, Item, Kahler, Meaning};
use crate::term::{Accent, Height, Index, Letter, Name, Space};
use smallvec::SmallVec;
use std::borrow::Cow;

impl Printer<'_> {
    /// An atom as a diagram labels it: without the indices that are drawn as lines. Those are all, or with
    /// `internal_letters` only the Lorentz indices. Empty for a bracket.
    pub fn label(&self, item: &Item, internal_letters: bool) -> String {
        let shown: Vec<Index> =
            item.indices.iter().copied().filter(|index| internal_letters && index.is_internal()).collect();
        let mut out = String::new();
        match item.as_atom() {
            None => {}
            Some(Atom::Symbol { name, barred }) => self.write_symbol(&mut out, name, barred, &shown, item),
            Some(Atom::By { name, barred, variational }) => {
                self.write_by(&mut out, name, barred, variational, &shown, item)
            }
            Some(Atom::Function(function)) => {
                self.write_function(&mut out, function, &Item { indices: shown, ..item.clone() })
            }
            Some(atom) => {
                out = self.letter(atom, item, Legs::Shown).into();
                write_scripts(&mut out, None, "", &shown);
            }
        }
        out
    }

    pub(super) fn write_atom(&self, out: &mut String, item: &Item, atom: Atom, legs: Legs) {
        let is_shown = |index: &Index| legs == Legs::Shown || !index.is_spinor();
        let mut indices: SmallVec<[Index; 4]> = item.indices.iter().copied().filter(is_shown).collect();
        match atom {
            Atom::Symbol { name, barred } => self.write_symbol(out, name, barred, &indices, item),
            Atom::Function(function) => self.write_function(out, function, item),
            Atom::By { name, barred, variational } => {
                // The variable has its Lorentz indices at the other height, and ε^{αβ} ∂/∂ψ^β = −∂/∂ψ_α.
                let is_negative = indices.iter().any(|index| index.is_spinor() && index.height() == Height::Upper);
                for index in indices.iter_mut().filter(|index| !index.is_internal()) {
                    *index = index.opposite();
                }
                out.push_str(if is_negative { "(-" } else { "" });
                self.write_by(out, name, barred, variational, &indices, item);
                out.push_str(if is_negative { ")" } else { "" });
            }
            invariant_or_operator => {
                // σ̄^{α̇α} has its dotted index first.
                if atom == Atom::Sigma && indices.len() == 3 && is_raised(item) {
                    indices.swap(1, 2);
                }
                out.push_str(&self.letter(invariant_or_operator, item, legs));
                write_scripts(out, None, "", &indices);
            }
        }
    }

    /// Of an invariant or an operator.
    fn letter(&self, atom: Atom, item: &Item, legs: Legs) -> Cow<'static, str> {
        let is_dotted = item.indices.last().is_some_and(|index| index.space() == Space::AntiChiral);
        Cow::Borrowed(match atom {
            Atom::Symbol { .. } | Atom::Function(_) | Atom::By { .. } => {
                unreachable!("{atom:?} is written with its name")
            }
            Atom::Variation(name) if name == name.bare() => return format!(r"\delta_{name}").into(),
            Atom::Variation(name) => return format!(r"\delta_{{{name}}}").into(),

            Atom::Sigma if legs == Legs::Hidden(Some(Space::AntiChiral)) => r"\bar\sigma",
            Atom::Sigma if legs == Legs::Shown && is_raised(item) => r"\bar\sigma",

            Atom::Generator if is_dotted => r"\bar\sigma",

            Atom::Epsilon if matches!(item.indices[..], [a, b] if a.height() != b.height()) => r"\delta",
            Atom::Partial => r"\partial",
            Atom::Box => r"\Box",
            Atom::Nabla => r"\nabla",
            Atom::KahlerNabla if self.scope.is_gauged() => r"\hat\nabla",
            Atom::KahlerNabla => r"\mathcal{D}",
            Atom::SuperNabla if is_dotted => r"\bar\nabla",
            Atom::SuperNabla if item.indices.iter().any(|index| index.is_vector()) => r"\tilde\nabla",
            Atom::SuperNabla => r"\nabla",
            Atom::Covariant if is_dotted => r"\bar{\mathcal{D}}",
            Atom::Covariant => r"\mathcal{D}",
            Atom::Supercharge => self.supercharge(is_dotted),
            tensor => {
                let Some(own) = tensor.tensor() else { unreachable!("{tensor:?} is a tensor") };
                return Letter::of(own.letter).to_string().into();
            }
        })
    }

    /// Q, unless the user has a Q of their own.
    fn supercharge(&self, is_dotted: bool) -> &'static str {
        let is_free = |accent| !self.scope.declares(Name::new(Letter::of('Q'), accent, None));
        let [plain, barred] = if is_free(Accent::None) {
            ["Q", r"\bar Q"]
        } else if is_free(Accent::Hat) {
            [r"\hat{Q}", r"\bar{\hat{Q}}"]
        } else {
            [r"\mathcal{Q}", r"\bar{\mathcal{Q}}"]
        };
        if is_dotted { barred } else { plain }
    }

    /// A scalar is conjugated with a star and a superfield with a dagger. Anything else takes a bar, or in Martin's
    /// letters a dagger.
    fn write_symbol(&self, out: &mut String, name: Name, barred: bool, shown: &[Index], item: &Item) {
        let is_scalar = item.indices.iter().all(|index| index.is_internal());
        let is_composite = || self.scope.signature(name).is_some_and(|signature| signature.composite);
        let is_dotted_spinor = || {
            let has = |space| item.indices.iter().any(|index| index.space() == space);
            has(Space::AntiChiral) && !has(Space::Chiral) && !is_composite()
        };
        let is_matrix = || {
            let is_adjoint = |space: Space| matches!(space, Space::Adjoint(_));
            !item.indices.iter().any(|index| is_adjoint(index.space()))
                && self.scope.slots(name).iter().any(|slot| is_adjoint(slot.space))
        };
        let conjugation = match (barred, is_scalar) {
            // On a matrix with its indices, a dagger would look like a transposition.
            (true, true) if is_composite() && !has_row_and_column(&item.indices) => r"\dagger",
            (true, true) if is_matrix() => r"\dagger",
            (true, true) => "*",
            (true, false) if self.scope.writes_daggers() && is_dotted_spinor() => r"\dagger",
            (true, false) | (false, _) => "",
        };

        if item.indices.is_empty() {
            return write_scalar(out, name, conjugation, item.power);
        }
        write_base(out, name, barred && conjugation.is_empty());
        write_scripts(out, Some(name), conjugation, shown);
    }

    fn write_by(&self, out: &mut String, name: Name, barred: bool, variational: bool, shown: &[Index], item: &Item) {
        out.push_str(if variational { r"\frac{\delta}{\delta" } else { r"\frac{\partial}{\partial" });
        let start = out.len();
        self.write_symbol(out, name, barred, shown, item);
        separate(out, start);
        out.push('}');
    }

    fn write_function(&self, out: &mut String, function: Function, item: &Item) {
        if matches!(function.form, FunctionForm::Connection | FunctionForm::Curvature) {
            return write_geometry(out, function, &item.indices);
        }
        let Some(Meaning::Function(declared)) = self.scope.meaning(function.name) else {
            // A drawing can outlive its declaration. It is marked as wrong, but still has to be shown.
            write_base(out, function.name, function.barred);
            return write_scripts(out, Some(function.name), "", &item.indices);
        };
        let has_primes = matches!(&declared.arguments[..], [only] if only.space.is_none());
        let scripts =
            if has_primes { own_indices(&item.indices) } else { function_scripts(function, &declared, &item.indices) };

        if function.form == FunctionForm::InverseMetric {
            out.push('(');
            write_scalar(out, function.name, "", -1);
            out.push_str(&format!(")^{{{}}}", joined(&scripts)));
            return;
        }

        write_base(out, function.name, function.barred);
        let subscript = function.name.subscript() + &joined(&scripts);
        match subscript.len() {
            0 => {}
            1 => out.push_str(&format!("_{subscript}")),
            _ => out.push_str(&format!("_{{{subscript}}}")),
        }
        write_primes(out, function.name.primes);
        if has_primes {
            write_primes(out, function.orders[0]);
        }

        if function.form == FunctionForm::Superfield {
            let spelled = declared.arguments.iter().map(|argument| {
                let mut text = String::new();
                write_scalar(
                    &mut text,
                    argument.name,
                    if argument.barred != function.barred { r"\dagger" } else { "" },
                    1,
                );
                text
            });
            out.push_str(&format!("({})", spelled.collect::<Vec<_>>().join(", ")));
        }
        write_superscript(out, "", item.power);
    }
}

/// The letter and its accent, perhaps under a bar.
pub(super) fn write_base(out: &mut String, name: Name, has_bar: bool) {
    let is_one_command = name.letter.is_greek() && name.accent == Accent::None;
    if has_bar {
        out.push_str(if is_one_command { r"\bar" } else { r"\bar{" });
    }
    name.write_base(out);
    if has_bar && !is_one_command {
        out.push('}');
    }
}

fn own_indices(indices: &[Index]) -> Vec<String> {
    indices.iter().map(Index::to_string).collect()
}

/// Γ^i_{jk} or R_{i j̄ k l̄}. In a diagram they have no letters.
fn write_geometry(out: &mut String, function: Function, indices: &[Index]) {
    let letter = if function.form == FunctionForm::Connection { Kahler::CONNECTION } else { Kahler::CURVATURE };
    write_base(out, letter, function.barred);

    let barred = |name: &String| joined(&[r"\bar".into(), name.clone()]);
    match &own_indices(indices)[..] {
        [i, j, k] => out.push_str(&format!("^{{{i}}}_{{{}}}", joined(&[j.clone(), k.clone()]))),
        [i, k, j, l] => out.push_str(&format!("_{{{}}}", joined(&[i.clone(), barred(j), k.clone(), barred(l)]))),
        _ => {}
    }
}

/// Its own indices, then for each derivative an index, or the name of an argument that has none.
fn function_scripts(function: Function, declared: &DeclaredFunction, indices: &[Index]) -> Vec<String> {
    let (own, derivatives) = indices.split_at(declared.representation.slots.len().min(indices.len()));
    let mut scripts = own_indices(own);
    let mut derivatives = derivatives.iter();

    for (argument, order) in declared.arguments.iter().zip(function.orders) {
        for _ in 0..order {
            let index = if argument.space.is_some() { derivatives.next() } else { None };
            let script = index.map_or_else(|| argument.name.to_string(), Index::to_string);
            scripts.push(if argument.barred { joined(&[r"\bar".into(), script]) } else { script });
        }
    }
    scripts
}

/// With a space only where a command would run into a letter.
fn joined(parts: &[String]) -> String {
    let mut out = String::new();
    for part in parts {
        let follows_command = out.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
        if follows_command && part.starts_with(|c: char| c.is_ascii_alphabetic()) {
            out.push(' ');
        }
        out.push_str(part);
    }
    out
}
