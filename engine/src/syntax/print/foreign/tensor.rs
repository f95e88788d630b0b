//! A term in the words that all three systems share: names of letters and digits, each with its indices.

use super::system::System;
use crate::formula::Meaning;
use crate::formula::{Atom, Expr, Function, FunctionForm, Item, Node, Product, Scope, Series, Wrap};
use crate::term::{Accent, Coefficient, Exchange, Height, Index, Name, Size, Space, Symmetry, Tag};
use std::collections::{BTreeMap, BTreeSet};

const TAKEN_IN_MATHEMATICA: [&str; 9] = ["C", "D", "E", "I", "K", "N", "O", "Gamma", "Pi"];

pub(super) enum Part {
    Tensor(Tensor, i32),
    /// A function of a sum, to a power.
    Function(Outer, Vec<(Coefficient, Vec<Part>)>, i32),
    /// A declared function, then each of its arguments with the value that it is taken at; and a power.
    At(Tensor, Vec<(Coefficient, Vec<Part>)>, i32),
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
    pub runs: Vec<Run>,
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
}

/// Two or more neighbouring indices that may be exchanged.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Run {
    /// Counted from 0.
    pub slots: Vec<usize>,
    pub is_symmetric: bool,
}

impl Tensor {
    /// Its run, if all its indices are in one.
    pub fn whole_run(&self) -> Option<&Run> {
        self.runs.first().filter(|run| run.slots.len() == self.indices.len())
    }
}

pub(super) type Outline = (String, Vec<(Space, Height)>, usize, bool);

/// All that has to be declared.
#[derive(Default)]
pub(super) struct Census {
    /// One of each name, spaces and heights, and number of derivatives.
    pub tensors: BTreeMap<Outline, Tensor>,
    pub indices: BTreeSet<(Space, String)>,
    /// The Lorentz indices that are summed outside any function.
    pub summed: BTreeSet<String>,
    pub has_functions: bool,
}

pub(super) struct Translator<'a> {
    pub scope: &'a Scope,
    /// The free indices of all results.
    pub free: &'a [Index],
    pub census: Census,
    pub system: System,
    /// Which result this is, counted from 1.
    pub number: usize,
}

impl Translator<'_> {
    /// `depth` counts the functions around the product.
    fn parts(&mut self, product: &Product, depth: usize) -> Vec<Part> {
        let (free, mut taken) = (product.free_indices(), product.open_indices());
        product.groups().map(|group| self.part(group, &free, &mut taken, depth)).collect()
    }

    /// An item with its operators, in a product with these `free` indices. A □ gets an index that is not `taken`.
    pub fn part(&mut self, group: &[Item], free: &[Index], taken: &mut Vec<Index>, depth: usize) -> Part {
        let [operators @ .., item] = group else { unreachable!("a group has an item") };
        if let Node::Bracket(wrap, body) = &item.node {
            return self.bracket(*wrap, body, item.power, free, depth);
        }

        let mut derivatives = Vec::new();
        for operator in operators {
            derivatives.extend(&operator.indices);
            if operator.as_atom() == Some(Atom::Box) {
                let index = self.scope.unused_index(Space::Vector, Height::Lower, taken);
                taken.push(index);
                derivatives.extend([index, index.opposite()]);
            }
        }

        Part::Tensor(self.tensor(item, operators, &derivatives, free, depth), item.power)
    }

    fn bracket(&mut self, wrap: Wrap, body: &Expr, power: i32, free: &[Index], depth: usize) -> Part {
        self.census.has_functions = true;
        let skipped = usize::from(wrap == Wrap::Substitute);
        let inner = body.terms[skipped..].iter().map(|term| (term.coefficient.clone(), self.parts(term, depth + 1)));
        let inner = inner.collect();

        // The indices of a function at other arguments belong to the product around it.
        if wrap == Wrap::Substitute {
            Part::At(self.tensor(&body.terms[0].items[0], &[], &[], free, depth), inner, power)
        } else {
            Part::Function(outer(wrap), inner, power)
        }
    }

    fn tensor(
        &mut self,
        item: &Item,
        operators: &[Item],
        derivatives: &[Index],
        free: &[Index],
        depth: usize,
    ) -> Tensor {
        let Some(atom) = item.as_atom() else { unreachable!("a tensor is an atom") };
        let (name, class) = self.describe(atom, item);
        let tensor = Tensor {
            name,
            indices: item.indices.iter().map(|&index| self.slot(index, free, depth)).collect(),
            derivatives: derivatives.iter().map(|&index| self.slot(index, free, depth)).collect(),
            covariant: operators.iter().any(|operator| operator.as_atom() == Some(Atom::Nabla)),
            class,
            runs: self.runs(atom, &item.indices, class),
            anticommutes: self.scope.anticommutes(item),
            varies: !self.scope.is_constant(item),
        };

        let slots = tensor.indices.iter().map(|slot| (slot.space, slot.height)).collect();
        let outline = (tensor.name.clone(), slots, tensor.derivatives.len(), tensor.covariant);
        self.census.tensors.entry(outline).or_insert_with(|| tensor.clone());
        tensor
    }

    /// The symmetries that the other system does not know by itself.
    fn runs(&self, atom: Atom, indices: &[Index], class: Class) -> Vec<Run> {
        let run = |slots: std::ops::Range<usize>, is_symmetric| Run { slots: slots.collect(), is_symmetric };
        let declared = |name: Name, own: &[Index]| -> Vec<Run> {
            let is_symmetric = match self.scope.representation(name).symmetry {
                Symmetry::Symmetric => true,
                Symmetry::Antisymmetric => false,
                Symmetry::None | Symmetry::Hermitian => return Vec::new(),
            };
            let internal: Vec<usize> = (0..own.len()).filter(|&slot| own[slot].is_internal()).collect();
            let alike = internal.chunk_by(|&a, &b| own[a].space() == own[b].space());
            alike.map(|slots| Run { slots: slots.into(), is_symmetric }).collect()
        };

        let mut runs = Vec::new();
        match atom {
            _ if class != Class::Plain => {}
            Atom::Symbol { name, .. } => {
                runs.push(run(0..indices.iter().filter(|index| index.is_vector()).count(), false));
                runs.append(&mut declared(name, indices));
            }
            Atom::Function(function) => {
                let Some(Meaning::Function(own)) = self.scope.meaning(function.name) else {
                    unreachable!("a function in a result is declared")
                };
                // Derivatives by one argument commute.
                let mut start = own.representation.slots.len();
                runs.append(&mut declared(function.name, &indices[..start]));
                for (_, &order) in
                    own.arguments.iter().zip(&function.orders).filter(|(argument, _)| argument.space.is_some())
                {
                    runs.push(run(start..start + usize::from(order), true));
                    start += usize::from(order);
                }
            }
            tensor => match tensor.tensor().map(|own| own.exchange) {
                Some(Exchange::Symmetric) => runs.push(run(0..indices.len(), true)),
                Some(Exchange::Antisymmetric) => runs.push(run(0..indices.len(), false)),
                Some(Exchange::PortsAndLegs) => runs.push(run(0..2, false)),
                Some(Exchange::Nothing) | None => {}
            },
        }
        runs.retain(|run| run.slots.len() > 1);
        runs
    }

    /// The prefix keeps an index apart from a field of the same letter, and the suffix a summed one from a free one.
    fn slot(&mut self, index: Index, free: &[Index], depth: usize) -> Slot {
        let prefix = match index.space() {
            Space::Chiral => "s",
            Space::AntiChiral => "sd",
            Space::Vector => "i",
            Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) => "c",
            Space::Carried => unreachable!("a carried index is never written"),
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
        // FORM's own dummies all have four values, so an internal index keeps its name, which no other result has.
        if is_summed && index.is_internal() && self.system == System::Form && self.number > 1 {
            name += &format!("of{}", self.number);
        }
        if is_summed && depth == 0 && !index.is_internal() {
            self.census.summed.insert(name.clone());
        }
        self.census.indices.insert((index.space(), name.clone()));
        Slot { name, space: index.space(), height: index.height() }
    }

    fn describe(&self, atom: Atom, item: &Item) -> (String, Class) {
        let is_dotted = item.indices.last().is_some_and(|index| index.space() == Space::AntiChiral);
        let (name, class) = match atom {
            Atom::Symbol { name, barred } => return (self.symbol_name(name, barred, &item.indices), Class::Plain),
            Atom::Function(function) => {
                let name = function_name(function);
                let is_taken = self.system == System::Mathematica && TAKEN_IN_MATHEMATICA.contains(&name.as_str());
                return (if is_taken { name + "field" } else { name }, Class::Plain);
            }
            Atom::Generator if is_dotted => ("sigmabarmn", Class::Plain),
            Atom::Epsilon if item.indices[0].height() != item.indices[1].height() => ("delta", Class::SpinorDelta),
            Atom::Delta if item.indices.len() != 2 => ("diagonal", Class::Plain),
            tensor => {
                let Some(own) = tensor.tensor() else { unreachable!("every operator of a result acts on something") };
                let known = [
                    (Atom::Eta, Class::Metric),
                    (Atom::LeviCivita, Class::LeviCivita),
                    (Atom::Delta, Class::InternalDelta),
                ];
                (own.foreign, known.iter().find(|(atom, _)| *atom == tensor).map_or(Class::Plain, |&(_, class)| class))
            }
        };
        (name.into(), class)
    }

    fn symbol_name(&self, name: Name, barred: bool, indices: &[Index]) -> String {
        let mut spelling = spelled(name, barred);
        // FORM's names tell the heights of spinor indices, which keeps a field apart from the invariant of its letter.
        if self.system != System::Form && ["sigma", "eta", "epsilon", "delta"].contains(&spelling.as_str()) {
            spelling += "field";
        }

        // A name that is declared without indices may be used with any number of them.
        let internal = indices.iter().filter(|index| index.is_internal()).count();
        if internal != self.scope.representation(name).slots.len() {
            spelling += &format!("ix{internal}");
        }
        if indices.iter().filter(|index| index.is_vector()).count() == 2 {
            spelling += "strength";
        }

        let is_pi = name == Name::of('π') && indices.is_empty() && !self.scope.declares(name);
        match self.system {
            System::Mathematica if is_pi => "Pi".into(),
            System::Mathematica if TAKEN_IN_MATHEMATICA.contains(&spelling.as_str()) => spelling + "field",
            System::Mathematica | System::Form | System::Cadabra => spelling,
        }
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
        text += &format!("of{word}").replace('+', "plus").replace('-', "minus");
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
        (None, Space::Carried) => None,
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
        Space::Carried => unreachable!("a carried index is never written"),
        Space::Flavour(None) => "flavour".into(),
        Space::Flavour(Some(size)) => format!("flavour{}x", sized(size)),
        Space::Fundamental(group) => format!("fundamental{}x{}x", sized(group.size), tagged(group.tag)),
        Space::Adjoint(group) => format!("adjoint{}x{}x", sized(group.size), tagged(group.tag)),
    }
}
