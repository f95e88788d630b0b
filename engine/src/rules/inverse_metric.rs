//! The inverse Kähler metric undoes the metric, from either side:
//!
//! ```text
//! (K⁻¹)^{i j̄} K_{k j̄} = δ_{ik}        (K⁻¹)^{i j̄} K_{i l̄} = δ_{jl}
//! ```

use super::{Action, Identity, Rule, Visit};
use crate::term::{Coefficient, Derivative, Factor, Term};
use std::ops::ControlFlow;

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k : flavour index; K : real function of \Phi_i, \bar\Phi_i; ";
/// assert_eq!(reduced(&(given.to_owned() + r"(K^{-1})^{i\bar j}K_{k\bar j}")), r"\delta_{ik}");
/// ```
pub(crate) const CANCEL: Rule = Rule {
    identity: Identity::InverseMetric,
    possible: |census| census.functions > 1,
    search: metric_and_inverse,
    action: Action::Rewrite(cancel),
};

fn metric_and_inverse(term: &Term, visit: Visit) -> ControlFlow<()> {
    let function = |position: usize| term.factors[position].head.symbol()?.function();
    for position in 0..term.factors.len() {
        let Some(inverse) = function(position).filter(|derivative| derivative.inverted) else { continue };
        let metric = Derivative { inverted: false, ..inverse.clone() };
        for slot in 0..2 {
            if let Some((far, far_slot)) = term.partner(position, slot)
                && far_slot == slot
                && function(far) == Some(&metric)
            {
                visit(&[position, far])?;
            }
        }
    }
    ControlFlow::Continue(())
}

fn cancel(term: &mut Term, site: &[usize]) {
    let (inverse, metric) = (&term.factors[site[0]].indices, &term.factors[site[1]].indices);
    let outer = if inverse[0] == metric[0] { 1 } else { 0 };
    *term = term.replacing(site, &Coefficient::ONE, [Factor::delta(inverse[outer], metric[outer])]);
}
