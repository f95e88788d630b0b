//! How the engine's derivation is arranged, wherever it is shown.

use super::flow::Page;
use super::pen::Pen;
use super::scene::Scene;
use crate::sheet::{Summand, untangle};
use susygraph_engine::{Conventions, Fate, Group, Identity, Relation, Scope, Step};

/// The groups of one product of sums stand together, and any other group alone.
pub fn runs(groups: &[Group]) -> impl Iterator<Item = &[Group]> {
    groups.chunk_by(|a, b| !a.pair.is_empty() && !b.pair.is_empty())
}

/// Products of terms that give nothing are only counted.
pub fn is_folded(group: &Group) -> bool {
    group.fate != Fate::Kept && !group.pair.is_empty()
}

/// Which terms of the sums a group multiplies, counted from 1.
pub fn group_heading(group: &Group) -> Option<String> {
    let numbers: Vec<String> = group.pair.iter().map(|number| (number + 1).to_string()).collect();
    if numbers.is_empty() { None } else { Some(format!("Term {}", numbers.join(" times term "))) }
}

pub fn step_relation(step: &Step) -> Relation {
    if step.identity == Identity::ByParts { Relation::Equivalent } else { Relation::Equal }
}

/// The identity as a formula, where it has one that is true in the conventions in force.
pub fn identity_formula(step: &Step, scope: &Scope) -> Option<&'static str> {
    Some(step.cited().formula).filter(|formula| !formula.is_empty() && *scope.conventions() == Conventions::default())
}

impl Pen<'_> {
    /// "before = after", with the affected parts marked.
    pub fn step(&self, step: &Step, page: &Page) -> Scene {
        let mut before = Summand::sum(&step.before);
        let marked: Vec<_> = step.marked.iter().filter_map(|&at| Some(before.first()?.parts.get(at)?.id)).collect();
        if !self.formulas {
            for term in &mut before {
                term.visit_mut(&mut |term| untangle(term, self.scope));
            }
        }

        let mut equation = page.equation(Pen { marked: &marked, ..*self });
        let after = self.tidy(&step.after);
        equation
            .of(before.iter().chain(&after))
            .terms(&before)
            .relation(step_relation(step).latex())
            .terms(&after)
            .set()
    }
}
