//! A term in the words that all three systems share: names of letters and digits, each with its indices.

use crate::formula::{Atom, Function, FunctionForm, Item, Node, Product, Scope, Series, Wrap};
use crate::term::{Accent, Coefficient, Height, Index, Name, Size, Space, Symmetry, Tag};
use std::collections::{BTreeMap, BTreeSet};

pub(super) enum Part {
    Tensor(Tensor, i32),
    /// A function of a sum, to a power.
    Function(Outer, Vec<(Coefficient, Vec<Part>)>, i32),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outer {
    /// Of degree 1 for the sum itself.
    Root(u8),
    Exp,
    Log,
}

/// A factor with its derivatives.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tensor {
    pub name: String,
    pub indices: Vec<Slot>,
    pub derivatives: Vec<Slot>,
    /// Whether its derivatives are ∇'s.
    pub covariant: bool,
    pub class: Class,
    pub anticommutes: bool,
    pub varies: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub name: String,
    pub space: Space,
    pub height: Height,
}

/// What a system has to be told of a tensor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Plain,
    Metric,
    LeviCivita,
    SpinorDelta,
    InternalDelta,
    Symmetric,
    Antisymmetric,
    /// Antisymmetric in its first two indices, of more than two.
    Strength,
}

/// All that has to be declared.
#[derive(Default)]
pub(super) struct Census {
    /// One of each name, heights and number of derivatives.
    pub tensors: BTreeMap<(String, Vec<Height>, usize, bool), Tensor>,
    pub indices: BTreeSet<(Space, String)>,
    /// Those that are summed outside any function.
    pub summed: BTreeSet<String>,
    pub has_powers_of_sums: bool,
}

pub(super) struct Translator<'a> {
    pub scope: &'a Scope,
    /// The free indices of all results.
    pub free: &'a [Index],
    pub census: &'a mut Census,
}

impl Translator<'_> {
    /// `depth` counts the functions around the product.
    pub fn parts(&mut self, product: &Product, depth: usize) -> Vec<Part> {
        let free = product.free_indices();
        let mut taken = product.open_indices();
        let mut parts = Vec::new();

        for group in product.groups() {
            let [operators @ .., item] = group else { unreachable!("a group has an item") };
            let atom = match &item.node {
                Node::Atom(atom) => *atom,
                Node::Bracket(wrap, body) => {
                    let terms = body.terms.iter().map(|term| (term.coefficient.clone(), self.parts(term, depth + 1)));
                    parts.push(Part::Function(outer(*wrap), terms.collect(), item.power));
                    self.census.has_powers_of_sums = true;
                    continue;
                }
            };

            let mut derivatives = Vec::new();
            for operator in operators {
                derivatives.extend(&operator.indices);
                if operator.as_atom() == Some(Atom::Box) {
                    let index = self.scope.unused_index(Space::Vector, Height::Lower, &taken);
                    taken.push(index);
                    derivatives.extend([index, index.opposite()]);
                }
            }

            let (name, class) = self.describe(atom, item);
            let tensor = Tensor {
                name,
                indices: item.indices.iter().map(|&index| self.slot(index, &free, depth)).collect(),
                derivatives: derivatives.into_iter().map(|index| self.slot(index, &free, depth)).collect(),
                covariant: operators.iter().any(|operator| operator.as_atom() == Some(Atom::Nabla)),
                class,
                anticommutes: self.scope.anticommutes(item),
                varies: atom.name().is_some_and(|name| self.scope.field(name).is_none_or(|field| !field.constant)),
            };
            let heights = tensor.indices.iter().map(|slot| slot.height).collect();
            let key = (tensor.name.clone(), heights, tensor.derivatives.len(), tensor.covariant);
            self.census.tensors.entry(key).or_insert_with(|| tensor.clone());
            parts.push(Part::Tensor(tensor, item.power));
        }
        parts
    }

    /// The prefix keeps an index apart from a field of the same letter, and the suffix a summed one from a free one.
    fn slot(&mut self, index: Index, free: &[Index], depth: usize) -> Slot {
        let prefix = match index.space() {
            Space::Chiral => "s",
            Space::AntiChiral => "sd",
            Space::Vector => "i",
            Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) => "c",
        };
        let mut name = format!("{prefix}{}", index.letter().spelling());
        if let Some(number) = index.number() {
            name += &number.to_string();
        }

        let is_summed = !free.contains(&index);
        if is_summed && self.free.iter().any(|other| other.meets(index)) {
            name += "sum";
        }
        name += &"in".repeat(depth);
        if is_summed && depth == 0 {
            self.census.summed.insert(name.clone());
        }
        self.census.indices.insert((index.space(), name.clone()));
        Slot { name, space: index.space(), height: index.height() }
    }

    fn describe(&self, atom: Atom, item: &Item) -> (String, Class) {
        let is_dotted = item.indices.last().is_some_and(|index| index.space() == Space::AntiChiral);
        let (name, class) = match atom {
            Atom::Symbol { name, barred } => return self.describe_symbol(name, barred, &item.indices),
            Atom::Function(function) => return (function_name(function), Class::Plain),
            Atom::Sigma => ("sigma", Class::Plain),
            Atom::Generator => (if is_dotted { "sigmabarmn" } else { "sigmamn" }, Class::Strength),
            Atom::Eta => ("eta", Class::Metric),
            Atom::Epsilon if item.indices[0].height() != item.indices[1].height() => ("delta", Class::SpinorDelta),
            Atom::Epsilon => ("epsilon", Class::Antisymmetric),
            Atom::LeviCivita => ("levicivita", Class::LeviCivita),
            Atom::Colour => ("SUT", Class::Plain),
            Atom::Structure => ("SUF", Class::Antisymmetric),
            Atom::Anticommutator => ("SUD", Class::Symmetric),
            Atom::InternalEpsilon => ("SUEps", Class::Antisymmetric),
            Atom::Delta => ("kronecker", Class::InternalDelta),
            Atom::Partial
            | Atom::Box
            | Atom::Nabla
            | Atom::Covariant
            | Atom::Supercharge
            | Atom::Variation(_)
            | Atom::By { .. } => {
                unreachable!("every operator of a result acts on something")
            }
        };
        (name.into(), class)
    }

    fn describe_symbol(&self, name: Name, barred: bool, indices: &[Index]) -> (String, Class) {
        let mut spelling = spelled(name, barred);
        // A name that is declared without indices may be used with any number of them.
        let internal = indices.iter().filter(|index| index.is_internal()).count();
        let representation = self.scope.representation(name);
        if internal != representation.slots.len() {
            spelling += &format!("ix{internal}");
        }

        if indices.iter().filter(|index| index.is_vector()).count() == 2 {
            return (spelling + "strength", if internal == 0 { Class::Antisymmetric } else { Class::Strength });
        }
        let has_one_space = indices.iter().all(|index| index.space() == indices[0].space());
        let class = match representation.symmetry {
            Symmetry::Symmetric if has_one_space => Class::Symmetric,
            Symmetry::Antisymmetric if has_one_space => Class::Antisymmetric,
            Symmetry::None | Symmetry::Hermitian | Symmetry::Symmetric | Symmetry::Antisymmetric => Class::Plain,
        };
        (spelling, class)
    }
}

fn outer(wrap: Wrap) -> Outer {
    match wrap {
        Wrap::Plain => Outer::Root(1),
        Wrap::Series(Series::Sqrt) => Outer::Root(2),
        Wrap::Root(degree) => Outer::Root(degree),
        Wrap::Series(Series::Exp) => Outer::Exp,
        Wrap::Series(Series::Log) => Outer::Log,
        other => unreachable!("reducing leaves no bracket of the kind {other:?}"),
    }
}

fn spelled(name: Name, barred: bool) -> String {
    let mut text = String::from(name.letter.spelling());
    text += match name.accent {
        Accent::None => "",
        Accent::Tilde => "tilde",
        Accent::Hat => "hat",
        Accent::Calligraphic => "cal",
    };
    if let Some(label) = name.label {
        text += &label.to_string();
    }
    if let Some(word) = name.word {
        text += &format!("of{word}");
    }
    text += &"prime".repeat(name.primes.into());
    text + if barred { "bar" } else { "" }
}

/// K_{i j̄} is `Kd1d1`: once by the first argument, once by the second.
fn function_name(function: Function) -> String {
    let name = spelled(function.name, function.barred);
    if function.form == FunctionForm::InverseMetric {
        return name + "inverse";
    }
    let used = function.orders.iter().rposition(|&order| order > 0).map_or(0, |last| last + 1);
    function.orders[..used].iter().fold(name, |name, order| format!("{name}d{order}"))
}

/// How many values an index of this space has, as a formula; `None` if that is not declared.
pub(super) fn dimension(space: Space) -> Option<String> {
    let spelled_size = |size| Name::of_size(size).map(|name| spelled(name, false));
    match (space.values(), space) {
        (Some(values), _) => Some(values.to_string()),
        (None, Space::Flavour(size)) => spelled_size(size?),
        (None, Space::Fundamental(group)) => spelled_size(group.size),
        (None, Space::Adjoint(group)) => Some(format!("{}^2-1", spelled_size(group.size)?)),
        (None, Space::Chiral | Space::AntiChiral | Space::Vector) => unreachable!("a Lorentz space has a size"),
    }
}

/// A word that tells the space from all others.
pub(super) fn space_name(space: Space) -> String {
    let tagged = |tag| match tag {
        None => String::new(),
        Some(Tag::Digit(digit)) => format!("of{digit}"),
        Some(Tag::Letter(letter)) => format!("of{}", letter.spelling()),
    };
    let sized = |size| match size {
        Size::Number(number) => number.to_string(),
        Size::Symbol(letter, tag) => format!("{}{}", letter.spelling(), tagged(tag)),
    };
    match space {
        Space::Chiral => "undotted".into(),
        Space::AntiChiral => "dotted".into(),
        Space::Vector => "vector".into(),
        Space::Flavour(None) => "flavour".into(),
        Space::Flavour(Some(size)) => format!("flavour{}x", sized(size)),
        Space::Fundamental(group) => format!("fundamental{}x{}x", sized(group.size), tagged(group.tag)),
        Space::Adjoint(group) => format!("adjoint{}x{}x", sized(group.size), tagged(group.tag)),
    }
}
