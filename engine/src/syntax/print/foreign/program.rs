//! An input file. Its body assigns the results, and its head declares what they turned out to hold.

use super::system::System;
use super::tensor::{Census, Outline, Translator};
use super::terms::Speller;
use super::{cadabra, form, mathematica};
use crate::formula::{Conventions, Scope};
use crate::term::Index;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The result and the stretch in which each tensor is first used.
type FirstUses = BTreeMap<Outline, (usize, usize)>;

/// An input file for another system, while its body is being written.
pub struct Program {
    system: System,
    conventions: Conventions,
    /// The names that no summed index may have.
    reserved: Vec<Index>,
    declared: Mutex<(Census, FirstUses)>,
    /// How many results have been begun.
    results: usize,
}

impl Program {
    /// `free` are the free indices of all results.
    pub(crate) fn new(system: System, conventions: Conventions, free: impl Iterator<Item = Index>) -> Program {
        // FORM's `sum` acts on all results at once, so there no summed index may have the name of a free one.
        let reserved = if system == System::Form { free.collect() } else { Vec::new() };

        Program { system, conventions, reserved, declared: Mutex::default(), results: 0 }
    }

    /// What stands before and after the terms of the next result.
    pub(crate) fn next_assignment(&mut self) -> [String; 2] {
        self.results += 1;

        let number = self.results;
        match self.system {
            System::Form => [format!("Local result{number} =\n  "), ";\n".into()],
            System::Cadabra => [format!("result{number} := "), ";\n".into()],
            System::Mathematica => [format!("result{number} = (\n  "), ");\n".into()],
        }
    }

    /// A comment in place of the next result.
    pub(crate) fn omission(&mut self, cause: &str) -> String {
        self.results += 1;

        let words = format!("result{} is left out: {cause}", self.results);
        match self.system {
            System::Form => format!("* {words}\n"),
            System::Cadabra => format!("# {words}\n"),
            System::Mathematica => format!("(* {words} *)\n"),
        }
    }

    /// For the terms of the current result.
    pub(crate) fn speller<'a>(&'a self, scope: &'a Scope) -> Speller<'a> {
        let census = Census::default();
        Speller::new(Translator { scope, free: &self.reserved, census, system: self.system, number: self.results })
    }

    /// Notes what a speller has met in this stretch of the current result.
    pub(crate) fn declare(&self, speller: &mut Speller, stretch: usize) {
        let mut met = speller.take_census();
        let (census, first_met) = &mut *self.declared.lock().unwrap_or_else(PoisonError::into_inner);

        // Stretches come in any order, and it is the first use of a tensor whose indices its declaration shows.
        let place = (self.results, stretch);
        for (outline, tensor) in met.tensors {
            if first_met.get(&outline).is_none_or(|&known| place < known) {
                first_met.insert(outline.clone(), place);
                census.tensors.insert(outline, tensor);
            }
        }

        census.indices.append(&mut met.indices);
        census.summed.append(&mut met.summed);
        census.has_functions |= met.has_functions;
    }

    /// What stands before the body, and what after it.
    pub fn around_body(&self) -> [String; 2] {
        let (census, _) = &*self.declared.lock().unwrap_or_else(PoisonError::into_inner);
        let title = match self.conventions.name() {
            Some(name) => format!("{name} conventions"),
            None => "The user's own conventions".into(),
        };

        match self.system {
            System::Form => form::around_body(&title, census),
            System::Cadabra => [cadabra::head(&title, census), String::new()],
            System::Mathematica => [mathematica::head(&title), String::new()],
        }
    }
}
