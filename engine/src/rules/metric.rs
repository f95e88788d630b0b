//! η, δ and the spinor ε pass an index on:
//!
//! ```text
//! η^{mn} X_n = X^m      ε_{αβ} X^β = X_α      δ_{ij} X_j = X_i      η^m_m = 4      δ^α_α = 2
//! ```
//!
//! The trace of an internal δ depends on the group, and is in [`colour`](super::colour).

use super::{Action, Identity, Rule, Visit};
use crate::term::{Coefficient, Head, Height, Term};
use std::ops::ControlFlow;

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\eta^{mn}\eta_{mn}"), r"4");
/// ```
pub(crate) const CONTRACT: Rule = Rule {
    identity: Identity::Metric,
    possible: |census| census.contracted_metrics > 0,
    search: contracted_metrics,
    action: Action::Rewrite(contract),
};

fn contracted_metrics(term: &Term, visit: Visit) -> ControlFlow<()> {
    for (position, factor) in term.factors.iter().enumerate() {
        let is_metric = matches!(factor.head, Head::Eta | Head::Wire)
            || factor.head == Head::Delta && factor.indices[0] != factor.indices[1];
        if is_metric && factor.indices.iter().any(|index| index.is_summed()) {
            visit(&[position])?;
        }
    }
    ControlFlow::Continue(())
}

fn contract(term: &mut Term, site: &[usize]) {
    let metric = term.factors.remove(site[0]);
    let (first, second) = (metric.indices[0], metric.indices[1]);
    let sums_second = second.is_summed();
    let (kept, summed) = if sums_second { (first, second) } else { (second, first) };

    if kept.meets(summed) {
        term.scale(&Coefficient::integer(if metric.head == Head::Wire { 2 } else { 4 }));
    } else {
        let Some(far) = term.indices_mut().find(|index| index.meets(summed)) else {
            unreachable!("a summed index has two ends")
        };
        *far = kept;
    }

    // η and δ are symmetric. The wire is antisymmetric, and its summed index can be at either height:
    //
    //     ε_{ab} X^b = +X_a         second index, lower: the definition of lowering
    //     ε_a^b  X_b = −X_a         second index, upper: turning a contraction over costs a sign
    //     ε_{ba} X^b = −X_a         first index, lower: ε is antisymmetric
    //     ε^b_a  X_b = +X_a         first index, upper: both signs
    //
    // A trace is one of the first two lines: ε^a_a = +2 and ε_a^a = −2.
    if metric.head == Head::Wire {
        let is_turned_over = summed.height() == Height::Upper;
        term.coefficient.negate_if(is_turned_over);
        term.coefficient.negate_if(!sums_second);
    }
}
