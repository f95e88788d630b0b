//! The file, as data. Released sheets depend on every name here: add, but never rename or remove.
//!
//! Version 2 only adds to version 1, so one schema reads both.

use super::words::{DeclarationText, IndexText, NameText, NumberText};
use serde::{Deserialize, Serialize};
use susygraph_engine::{self as engine, Atom, Component, Series, Wrap};

pub const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sheet {
    pub version: u32,
    pub rows: Vec<Row>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Row {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub caption: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declare: Option<DeclarationText>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub draft: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<NameText>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub indices: Vec<IndexText>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub by_parts: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub terms: Vec<Term>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Term {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relation: Option<Relation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub times: Option<NumberText>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub blank: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Part>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub is: Shape,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub indices: Vec<IndexText>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power: Option<i32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<(f32, f32)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Relation {
    Equal,
    Unequal,
    Equivalent,
    Inequivalent,
}

pub const RELATIONS: [(Relation, engine::Relation); 4] = [
    (Relation::Equal, engine::Relation::Equal),
    (Relation::Unequal, engine::Relation::Unequal),
    (Relation::Equivalent, engine::Relation::Equivalent),
    (Relation::Inequivalent, engine::Relation::Inequivalent),
];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Symbol(NameText),
    Barred(NameText),
    Variation(NameText),
    Sigma,
    Generator,
    Eta,
    Epsilon,
    LeviCivita,
    Partial,
    Box,
    Covariant,
    Supercharge,
    Bracket,
    Conjugate,
    Lowest,
    FTerm,
    FBarTerm,
    DTerm,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Sinh,
    Cosh,
}

pub const ATOMS: [(Shape, Atom); 9] = [
    (Shape::Sigma, Atom::Sigma),
    (Shape::Generator, Atom::Generator),
    (Shape::Eta, Atom::Eta),
    (Shape::Epsilon, Atom::Epsilon),
    (Shape::LeviCivita, Atom::LeviCivita),
    (Shape::Partial, Atom::Partial),
    (Shape::Box, Atom::Box),
    (Shape::Covariant, Atom::Covariant),
    (Shape::Supercharge, Atom::Supercharge),
];

pub const WRAPS: [(Shape, Wrap); 13] = [
    (Shape::Bracket, Wrap::Plain),
    (Shape::Conjugate, Wrap::Conjugate),
    (Shape::Lowest, Wrap::Component(Component::Lowest)),
    (Shape::FTerm, Wrap::Component(Component::F)),
    (Shape::FBarTerm, Wrap::Component(Component::FBar)),
    (Shape::DTerm, Wrap::Component(Component::D)),
    (Shape::Exp, Wrap::Series(Series::Exp)),
    (Shape::Log, Wrap::Series(Series::Log)),
    (Shape::Sqrt, Wrap::Series(Series::Sqrt)),
    (Shape::Sin, Wrap::Series(Series::Sin)),
    (Shape::Cos, Wrap::Series(Series::Cos)),
    (Shape::Sinh, Wrap::Series(Series::Sinh)),
    (Shape::Cosh, Wrap::Series(Series::Cosh)),
];

pub fn meaning<A: PartialEq, B: Copy>(table: &[(A, B)], word: A) -> Option<B> {
    table.iter().find(|pair| pair.0 == word).map(|pair| pair.1)
}

pub fn word<A: Copy, B: PartialEq>(table: &[(A, B)], meaning: B) -> Option<A> {
    table.iter().find(|pair| pair.1 == meaning).map(|pair| pair.0)
}

/// Optional fields are written without `Some(…)`.
pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME).without_recursion_limit()
}
