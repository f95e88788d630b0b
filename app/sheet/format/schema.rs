//! The file, as data. Released sheets depend on every name here: add, but never rename or remove.
//!
//! Each version only adds to the one before, so one schema reads all.

use super::words::{IndexText, NameText, NumberText};
use crate::sheet;
use serde::{Deserialize, Serialize};
use susygraph_engine::{self as engine, Atom, Component, Function, FunctionForm, Series, Wrap};

pub const VERSION: u32 = 5;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sheet {
    pub version: u32,
    pub rows: Vec<Row>,
}

/// What every version has in common.
#[derive(Deserialize)]
#[serde(rename = "Sheet")]
pub struct Versioned {
    pub version: u64,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Row {
    pub caption: String,
    pub continues: Option<Relation>,
    pub reason: String,
    pub cites: Option<usize>,
    pub grouped: bool,
    pub declare: Option<String>,
    pub draft: Option<String>,
    pub name: Option<NameText>,
    pub indices: Vec<IndexText>,
    pub parameters: Vec<Parameter>,
    pub by_parts: bool,

    pub terms: Vec<Term>,
}

#[derive(Serialize, Deserialize)]
pub enum Parameter {
    Symbol(NameText),
    Barred(NameText),
}

impl Parameter {
    pub fn of(own: &engine::Parameter) -> Parameter {
        if own.barred { Parameter::Barred(NameText(own.name)) } else { Parameter::Symbol(NameText(own.name)) }
    }

    pub fn meaning(&self) -> engine::Parameter {
        match self {
            Parameter::Symbol(name) => engine::Parameter { name: name.0, barred: false },
            Parameter::Barred(name) => engine::Parameter { name: name.0, barred: true },
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Term {
    pub relation: Option<Relation>,
    pub times: Option<NumberText>,
    pub blank: bool,
    pub parts: Vec<Part>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub is: Shape,
    #[serde(default)]
    pub indices: Vec<IndexText>,
    #[serde(default)]
    pub power: Option<i32>,
    #[serde(default)]
    pub at: Option<(f32, f32)>,
    #[serde(default)]
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Relation {
    Equal,
    Unequal,
    Equivalent,
    Inequivalent,
}

impl Relation {
    pub fn meaning(self) -> engine::Relation {
        match self {
            Relation::Equal => engine::Relation::Equal,
            Relation::Unequal => engine::Relation::Unequal,
            Relation::Equivalent => engine::Relation::Equivalent,
            Relation::Inequivalent => engine::Relation::Inequivalent,
        }
    }

    pub fn of(relation: engine::Relation) -> Relation {
        let all = [Relation::Equal, Relation::Unequal, Relation::Equivalent, Relation::Inequivalent];
        match all.into_iter().find(|word| word.meaning() == relation) {
            Some(word) => word,
            None => unreachable!("the file format has no word for {relation:?}"),
        }
    }
}

/// How often a function is differentiated by each argument, without the zeros at the end.
type Orders = Vec<u8>;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub enum Shape {
    /// By the word that its description gives it.
    #[serde(skip)]
    Tensor(Atom),
    Symbol(NameText),
    Barred(NameText),
    Variation(NameText),
    Function {
        name: NameText,
        barred: bool,
        of: Form,
        orders: Orders,
    },
    By {
        name: NameText,
        barred: bool,
        variational: bool,
    },
    Root(u8),
    Partial,
    Box,
    Nabla,
    KahlerNabla,
    SuperNabla,
    Covariant,
    Supercharge,
    Bracket,
    Conjugate,
    WithConjugate,
    Lowest,
    FTerm,
    FBarTerm,
    DTerm,
    ThetaZero,
    ThetaBarZero,
    AtY,
    AtYBar,
    Spacetime,
    OnShell,
    Substitute,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Sinh,
    Cosh,
    Inverse,
    Determinant,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Form {
    Lowest,
    Superfields,
    InverseMetric,
    Connection,
    Curvature,
}

const FORMS: [(Form, FunctionForm); 5] = [
    (Form::Lowest, FunctionForm::Lowest),
    (Form::Superfields, FunctionForm::Superfield),
    (Form::InverseMetric, FunctionForm::InverseMetric),
    (Form::Connection, FunctionForm::Connection),
    (Form::Curvature, FunctionForm::Curvature),
];

const OPERATORS: [(Shape, Atom); 7] = [
    (Shape::Partial, Atom::Partial),
    (Shape::Box, Atom::Box),
    (Shape::Nabla, Atom::Nabla),
    (Shape::KahlerNabla, Atom::KahlerNabla),
    (Shape::SuperNabla, Atom::SuperNabla),
    (Shape::Covariant, Atom::Covariant),
    (Shape::Supercharge, Atom::Supercharge),
];

const WRAPS: [(Shape, Wrap); 24] = [
    (Shape::Bracket, Wrap::Plain),
    (Shape::Conjugate, Wrap::Conjugate),
    (Shape::WithConjugate, Wrap::WithConjugate),
    (Shape::Lowest, Wrap::Component(Component::Lowest)),
    (Shape::FTerm, Wrap::Component(Component::F)),
    (Shape::FBarTerm, Wrap::Component(Component::FBar)),
    (Shape::DTerm, Wrap::Component(Component::D)),
    (Shape::ThetaZero, Wrap::ThetaZero),
    (Shape::ThetaBarZero, Wrap::ThetaBarZero),
    (Shape::AtY, Wrap::AtY),
    (Shape::AtYBar, Wrap::AtYBar),
    (Shape::Spacetime, Wrap::Spacetime),
    (Shape::OnShell, Wrap::OnShell),
    (Shape::Substitute, Wrap::Substitute),
    (Shape::Exp, Wrap::Series(Series::Exp)),
    (Shape::Log, Wrap::Series(Series::Log)),
    (Shape::Sqrt, Wrap::Series(Series::Sqrt)),
    (Shape::Sin, Wrap::Series(Series::Sin)),
    (Shape::Cos, Wrap::Series(Series::Cos)),
    (Shape::Sinh, Wrap::Series(Series::Sinh)),
    (Shape::Cosh, Wrap::Series(Series::Cosh)),
    (Shape::Inverse, Wrap::Inverse),
    (Shape::Determinant, Wrap::Determinant),
    (Shape::Remainder, Wrap::Remainder),
];

fn meaning<A: PartialEq, B: Copy>(table: &[(A, B)], word: &A) -> Option<B> {
    table.iter().find(|pair| pair.0 == *word).map(|pair| pair.1)
}

fn word<A: Clone, B: PartialEq + std::fmt::Debug>(table: &[(A, B)], meaning: B) -> A {
    match table.iter().find(|pair| pair.1 == meaning) {
        Some(pair) => pair.0.clone(),
        None => unreachable!("the file format has no word for {meaning:?}"),
    }
}

impl Shape {
    pub fn of(shape: &sheet::Shape) -> Shape {
        match *shape {
            sheet::Shape::Atom(Atom::Symbol { name, barred: false }) => Shape::Symbol(NameText(name)),
            sheet::Shape::Atom(Atom::Symbol { name, barred: true }) => Shape::Barred(NameText(name)),
            sheet::Shape::Atom(Atom::Variation(name)) => Shape::Variation(NameText(name)),
            sheet::Shape::Atom(Atom::By { name, barred, variational }) => {
                Shape::By { name: NameText(name), barred, variational }
            }
            sheet::Shape::Atom(Atom::Function(Function { name, barred, form, orders, .. })) => {
                let used = orders.iter().rposition(|&order| order > 0).map_or(0, |last| last + 1);
                Shape::Function { name: NameText(name), barred, of: word(&FORMS, form), orders: orders[..used].into() }
            }
            sheet::Shape::Atom(atom) if atom.tensor().is_some() => Shape::Tensor(atom),
            sheet::Shape::Atom(atom) => word(&OPERATORS, atom),
            sheet::Shape::Bracket(Wrap::Root(degree), _) => Shape::Root(degree),
            sheet::Shape::Bracket(wrap, _) => word(&WRAPS, wrap),
        }
    }

    /// `None` for a bracket, and for a function with too many arguments.
    pub fn atom(&self) -> Option<Atom> {
        match *self {
            Shape::Tensor(atom) => Some(atom),
            Shape::Symbol(name) => Some(Atom::Symbol { name: name.0, barred: false }),
            Shape::Barred(name) => Some(Atom::Symbol { name: name.0, barred: true }),
            Shape::Variation(name) => Some(Atom::Variation(name.0)),
            Shape::By { name, barred, variational } => Some(Atom::By { name: name.0, barred, variational }),
            Shape::Function { name, barred, of, ref orders } => {
                let mut function = Function::new(name.0, meaning(&FORMS, &of)?);
                function.barred = barred;
                function.orders.get_mut(..orders.len())?.copy_from_slice(orders);
                Some(Atom::Function(function))
            }
            ref word => meaning(&OPERATORS, word),
        }
    }

    /// `None` for an atom, and for a root of a degree that there is not.
    pub fn wrap(&self) -> Option<Wrap> {
        match self {
            Shape::Root(degree @ 3..=10) => Some(Wrap::Root(*degree)),
            word => meaning(&WRAPS, word),
        }
    }
}

/// Optional fields are written without `Some(…)`.
pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME).without_recursion_limit()
}
