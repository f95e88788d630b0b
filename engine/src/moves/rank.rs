//! What a move achieves.

use super::{Move, Mover};
use crate::formula::{Expr, Product};
use crate::graph::canonical;
use crate::reduce::Sum;
use crate::rules::Identity;
use crate::syntax::Printer;
use crate::term::Index;

/// What a move achieves, the most first.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gain {
    /// What it acts on is zero.
    Zero,
    /// It leaves terms that cancel or add up.
    Cancellation,
    /// It leaves fewer factors, or fewer open indices on like spinors.
    Simplification,
    /// It writes out a bracket, a superfield or an operator.
    Expansion,
    /// It gives another form.
    Rearrangement,
    /// The engine does all the rest, which shows no reason.
    Reduction,
}

/// The engine's rules that only ever simplify.
pub(super) const SIMPLIFYING: &[Identity] = &[
    Identity::Symmetry,
    Identity::ThetaCubed,
    Identity::SpinorCubed,
    Identity::Traceless,
    Identity::ThetaPair,
    Identity::SpinorPair,
    Identity::Metric,
    Identity::Completeness,
    Identity::TraceOfTwo,
    Identity::LeviCivitaProduct,
    Identity::EpsilonProduct,
    Identity::Dimension,
    Identity::ColourTrace,
];

/// In the order in which a calculation by hand takes them. ∇ and a field strength are better left as they are.
pub(super) const EXPANDING: &[Identity] = &[
    Identity::Substitution,
    Identity::OnShell,
    Identity::Conjugation,
    Identity::Distribute,
    Identity::Leibniz,
    Identity::Expand,
    Identity::Component,
    Identity::Variation,
    Identity::CovariantDerivative,
    Identity::Supercharge,
    Identity::FieldDerivative,
];

impl Mover<'_> {
    /// Whether two sums differ on paper only in the order of their terms and the letters of their summed indices.
    pub(super) fn reads_alike(&self, one: &Expr, other: &Expr) -> bool {
        let spelled = |expr: &Expr| {
            let mut terms: Vec<String> = expr.nonzero_terms().map(|term| self.in_first_letters(term)).collect();
            terms.sort_unstable();
            terms
        };
        spelled(one) == spelled(other)
    }

    /// The term in LaTeX, with its summed indices lettered in the order in which they come.
    fn in_first_letters(&self, term: &Product) -> String {
        let (mut term, free) = (term.clone(), term.free_indices());
        let (mut taken, mut renamed) = (free.clone(), Vec::<(Index, Index)>::new());
        for item in &mut term.items {
            item.each_index(&mut |index: &mut Index| {
                if !free.iter().any(|own| own.meets(*index)) {
                    let known = renamed.iter().find(|(old, _)| old.meets(*index)).map(|&(_, new)| new);
                    let new = known.unwrap_or_else(|| self.scope.unused_index(index.space(), index.height(), &taken));
                    taken.push(new);
                    renamed.push((*index, new));
                    *index = new.at(index.height());
                }
                *index = index.levelled();
            });
        }
        Printer::new(self.scope).term(&term, true)
    }

    /// How many terms are left once equal diagrams are added up.
    pub(super) fn collected_length(&self, expr: &Expr) -> usize {
        let plain: Vec<_> = expr.nonzero_terms().map(|term| self.plain(term)).collect();
        let others = plain.iter().filter(|term| term.is_none()).count();
        others
            + Sum::total(plain.into_iter().flatten().filter_map(canonical).map(|term| Sum::sorted(vec![term])))
                .terms()
                .len()
    }

    /// `length` is the collected length of the line before.
    pub(super) fn gain(&self, step: &Move, before: &Expr, length: usize) -> Gain {
        if step.identity == Identity::Reduce {
            Gain::Reduction
        } else if step.identity == Identity::Collect {
            Gain::Cancellation
        } else if step.replacement.terms.is_empty() {
            Gain::Zero
        } else if self.collected_length(&step.after) < length {
            Gain::Cancellation
        } else if EXPANDING.contains(&step.identity) {
            Gain::Expansion
        } else if SIMPLIFYING.contains(&step.identity) || step.after.size() < before.size() {
            Gain::Simplification
        } else {
            Gain::Rearrangement
        }
    }
}
