//! Equal anticommuting spinors. A spinor has two components, so
//!
//! ```text
//! θ_α θ_β = ½ ε_{αβ} θθ      θ̄_α̇ θ̄_β̇ = −½ ε_{α̇β̇} θ̄θ̄      θθθ = 0
//! ```
//!
//! and likewise for ψ or ξ. For example (θψ)(θχ) = −½ θθ ψχ.

use super::{Action, Identity, Rule, Site};
use crate::term::{Coefficient, Factor, Head, IndexKind, Term};
use smallvec::smallvec;

pub(crate) const THETA_CUBED: Rule = Rule {
    identity: Identity::ThetaCubed,
    possible: |census| census.thetas > 0,
    find: find_theta_cubed,
    action: Action::Vanish,
};

pub(crate) const THETA_PAIR: Rule = Rule {
    identity: Identity::ThetaPair,
    possible: |census| census.thetas > 1,
    find: |term| equal_spinors(term, true).find(|site| site.len() == 2),
    action: Action::Rewrite(fold_thetas),
};

pub(crate) const SPINOR_CUBED: Rule = Rule {
    identity: Identity::SpinorCubed,
    possible: |census| census.spinors > 2,
    find: |term| equal_spinors(term, false).find(|site| site.len() > 2),
    action: Action::Vanish,
};

pub(crate) const SPINOR_PAIR: Rule = Rule {
    identity: Identity::SpinorPair,
    possible: |census| census.spinors > 1,
    find: |term| equal_spinors(term, false).find(|site| site.len() == 2 && !is_wedge(term, site)),
    action: Action::Rewrite(fold_spinors),
};

fn find_theta_cubed(term: &Term) -> Option<Site> {
    let order = term.order();
    let kind = IndexKind::barred_if(order.theta < 3);
    let thetas = term.factors.iter().enumerate().filter(|(_, f)| f.is_theta() && f.indices[0].kind() == kind);
    (order.theta > 2 || order.theta_bar > 2).then(|| thetas.map(|(position, _)| position).collect())
}

/// Each undifferentiated anticommuting spinor that has later copies, with them.
fn equal_spinors(term: &Term, theta: bool) -> impl Iterator<Item = Site> + '_ {
    let factors = term.factors.as_slice();
    factors.iter().enumerate().filter_map(move |(first, factor)| {
        let Head::Spinor(symbol) = factor.head else { return None };
        if symbol.is_theta() != theta || !symbol.anticommutes() || factor.indices.len() > 1 {
            return None;
        }
        let mut copies =
            (first + 1..factors.len()).filter(|&at| factors[at].head == factor.head && factors[at].indices.len() == 1);
        let mut site: Site = smallvec![first, copies.next()?];
        site.extend(copies);
        Some(site)
    })
}

fn is_wedge(term: &Term, site: &[usize]) -> bool {
    term.factors[site[0]].indices[0].meets(term.factors[site[1]].indices[0])
}

/// Takes the pair out, leaves its ε and weight behind, and returns its chirality.
fn take_pair(term: &mut Term, site: &[usize]) -> IndexKind {
    let [a, b] = [site[0], site[1]].map(|position| term.factors[position].indices[0]);
    let mut odd = term.is_odd(site[0] + 1..site[1]);
    term.factors.remove(site[1]);
    if a.meets(b) {
        term.factors.remove(site[0]);
        odd ^= !a.is_leading();
    } else {
        term.factors[site[0]] = Factor::wire(a, b);
        term.scale(&Coefficient::ratio(1, 2));
        odd ^= a.kind() == IndexKind::AntiChiral;
    }
    term.coefficient.negate_if(odd);
    a.kind()
}

fn fold_thetas(term: &mut Term, site: &[usize]) {
    let kind = take_pair(term, site);
    term.squares[kind as usize] = true;
}

fn fold_spinors(term: &mut Term, site: &[usize]) {
    let head = term.factors[site[0]].head;
    let kind = take_pair(term, site);
    let wedge = term.fresh(kind).leading();
    term.factors.extend([Factor::new(head, &[wedge]), Factor::new(head, &[wedge.opposite()])]);
}
