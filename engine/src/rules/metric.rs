//! η, δ and the spinor ε pass an index on:
//!
//! ```text
//! η^{mn} X_n = X^m      ε_{αβ} X^β = X_α      η^m_m = 4      δ^α_α = 2
//! ```

use super::{Action, Identity, Rule};
use crate::term::{Coefficient, Head, Height, Term};
use smallvec::smallvec;

pub(crate) const CONTRACT: Rule = Rule {
    identity: Identity::Metric,
    possible: |census| census.contracted_metrics > 0,
    find: |term| {
        let contracted = term.factors.iter().position(|factor| {
            matches!(factor.head, Head::Eta | Head::Wire) && factor.indices.iter().any(|index| index.is_summed())
        });
        contracted.map(|position| smallvec![position])
    },
    action: Action::Rewrite(contract),
};

fn contract(term: &mut Term, site: &[usize]) {
    let metric = term.factors.remove(site[0]);
    let is_wire = metric.head == Head::Wire;
    let swapped = !metric.indices[1].is_summed();
    let (kept, summed) = (metric.indices[usize::from(swapped)], metric.indices[usize::from(!swapped)]);
    if kept.meets(summed) {
        term.scale(&Coefficient::integer(if is_wire { 2 } else { 4 }));
    } else if let Some(far) = term.indices_mut().find(|index| index.meets(summed)) {
        *far = kept;
    }
    term.coefficient.negate_if(is_wire && swapped != (summed.height() == Height::Upper));
}
