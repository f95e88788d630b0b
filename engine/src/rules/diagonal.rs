//! Diagonal sums. δ_{rs…} is 1 where all its indices are equal, so two that share an index are one:
//!
//! ```text
//! δ_{r… x} δ_{x s…} = δ_{r… s…}        δ_{r… x x} = δ_{r…}        δ_x δ_x = δ_{xx}, the number of flavours
//! ```

use super::{Action, Identity, Rule, Visit};
use crate::term::{Factor, Head, Index, Term};
use std::ops::ControlFlow;

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"r, s, t, u, w : flavour index; ";
/// assert_eq!(reduced(&(given.to_owned() + r"\delta_{ruw}\delta_{uws}")), r"\delta_{rs}");
/// ```
pub(crate) const JOIN: Rule = Rule {
    identity: Identity::Diagonal,
    possible: |census| census.diagonals > 0,
    search: joined,
    action: Action::Rewrite(join),
};

/// Visits each dot that has a line to itself, and each two that have a line between them.
fn joined(term: &Term, visit: Visit) -> ControlFlow<()> {
    for first in term.positions(Head::Diagonal) {
        for (far, _) in (0..term.factors[first].indices.len()).filter_map(|slot| term.partner(first, slot)) {
            if far == first {
                visit(&[first])?;
            } else if far > first && term.factors[far].head == Head::Diagonal {
                visit(&[first, far])?;
            }
        }
    }
    ControlFlow::Continue(())
}

fn join(term: &mut Term, site: &[usize]) {
    let all: Vec<Index> = site.iter().flat_map(|&at| term.factors[at].indices.iter().copied()).collect();

    // A line within the site says only that two indices are equal which are equal anyway.
    let is_outer = |index: &&Index| all.iter().filter(|other| other.meets(**index)).count() == 1;
    let outer: Vec<Index> = all.iter().filter(is_outer).copied().collect();

    term.factors[site[0]] = if outer.is_empty() { Factor::delta(all[0], all[0]) } else { Factor::diagonal(&outer) };
    if let [_, second] = *site {
        term.factors.remove(second);
    }
}
