//! How a derivation is arranged, wherever it is shown.

use super::diagram::Pen;
use super::flow::Page;
use super::scene::Scene;
use crate::sheet::{Term, untangle};
use crate::words::commas;
use susygraph_engine::{Fate, Group, Identity, Relation, Step};

/// The groups of one product of sums stand together, and any other group alone.
pub fn runs(groups: &[Group]) -> impl Iterator<Item = &[Group]> {
    groups.chunk_by(|a, b| !a.pair.is_empty() && !b.pair.is_empty())
}

/// Products of terms that give nothing are only counted.
pub fn is_folded(group: &Group) -> bool {
    group.fate != Fate::Kept && !group.pair.is_empty()
}

/// What a group of steps is called.
pub fn group_heading(group: &Group) -> Option<String> {
    let numbers = &group.pair;
    let class = group.class.as_ref().map(|class| format!(", class {}", class.sig_gra_n())).unwrap_or_default();
    (!numbers.is_empty())
        .then(|| format!("Term{} ({}){class}", if numbers.len() > 1 { "s" } else { "" }, commas(numbers)))
}

impl Pen<'_> {
    /// "before = after", with the affected parts marked.
    pub fn step(&self, step: &Step, page: &Page) -> Scene {
        let mut before = Term::sum(&step.before);
        let marked: Vec<_> = step.marked.iter().filter_map(|&at| Some(before.first()?.parts.get(at)?.id)).collect();
        before.iter_mut().for_each(|term| term.visit_mut(&mut |term| untangle(term, self.scope)));
        let relation = if step.identity == Identity::ByParts { Relation::Equivalent } else { Relation::Equal };
        page.equation(Pen { marked: &marked, ..*self })
            .terms(&before)
            .relation(relation.latex())
            .expr(&step.after)
            .set()
    }
}
