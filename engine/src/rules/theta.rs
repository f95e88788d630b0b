//! Equal anticommuting spinors. A spinor has two components, so
//!
//! ```text
//! θ_α θ_β = ½ ε_{αβ} θθ      θ̄_α̇ θ̄_β̇ = −½ ε_{α̇β̇} θ̄θ̄      θθθ = 0
//! ```
//!
//! and likewise for ψ or ξ. For example (θψ)(θχ) = −½ θθ ψχ.

use super::{Action, Identity, Rule, Site, Visit};
use crate::term::{Chirality, Coefficient, Factor, Head, Slots, Term};
use std::ops::ControlFlow;

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\theta\theta\,\theta\psi"), r"0");
/// ```
pub(crate) const THETA_CUBED: Rule = Rule {
    identity: Identity::ThetaCubed,
    possible: |census| census.thetas > 0,
    search: three_thetas,
    action: Action::Vanish,
};

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\theta\psi\,\theta\chi"), r"-\frac{1}{2} \theta\theta\,\psi\chi");
/// ```
pub(crate) const THETA_PAIR: Rule = Rule {
    identity: Identity::ThetaPair,
    possible: |census| census.thetas > 1,
    search: |term, visit| equal_spinors(term, |site| is_theta(term, site) && site.len() == 2, visit),
    action: Action::Rewrite(fold_thetas),
};

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\psi\psi\,\psi\chi"), r"0");
/// ```
pub(crate) const SPINOR_CUBED: Rule = Rule {
    identity: Identity::SpinorCubed,
    possible: |census| census.spinors > 2,
    search: |term, visit| equal_spinors(term, |site| !is_theta(term, site) && site.len() > 2, visit),
    action: Action::Vanish,
};

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\psi\chi\,\psi\chi"), r"-\frac{1}{2} \psi\psi\,\chi\chi");
/// ```
pub(crate) const SPINOR_PAIR: Rule = Rule {
    identity: Identity::SpinorPair,
    possible: |census| census.spinors > 1,
    search: |term, visit| {
        equal_spinors(term, |site| !is_theta(term, site) && site.len() == 2 && !is_wedge(term, site), visit)
    },
    action: Action::Rewrite(fold_spinors),
};

/// Two of the three may be the θθ in front of the term.
fn three_thetas(term: &Term, visit: Visit) -> ControlFlow<()> {
    let order = term.order();
    for (chirality, power) in [(Chirality::Undotted, order.theta), (Chirality::Dotted, order.theta_bar)] {
        if power > 2 {
            let is_own =
                |&at: &usize| term.factors[at].is_theta() && term.factors[at].indices[0].chirality() == chirality;
            visit(&(0..term.factors.len()).filter(is_own).collect::<Site>())?;
        }
    }
    ControlFlow::Continue(())
}

/// Visits all copies of each anticommuting spinor that has no derivative and no internal index, if they are `wanted`.
fn equal_spinors(term: &Term, wanted: impl Fn(&[usize]) -> bool, visit: Visit) -> ControlFlow<()> {
    let factors = term.factors.as_slice();
    for (first, factor) in factors.iter().enumerate() {
        let is_plain_spinor = matches!(factor.head, Head::Spinor(..)) && factor.indices.len() == 1;
        if !is_plain_spinor || !factor.anticommutes() {
            continue;
        }

        let is_copy = |&at: &usize| factors[at].head == factor.head && factors[at].indices.len() == 1;
        if !(first + 1..factors.len()).any(|at| is_copy(&at)) {
            continue;
        }
        let site: Site = (0..factors.len()).filter(is_copy).collect();
        if site[0] == first && wanted(&site) {
            visit(&site)?;
        }
    }
    ControlFlow::Continue(())
}

fn is_theta(term: &Term, site: &[usize]) -> bool {
    term.factors[site[0]].is_theta()
}

fn is_wedge(term: &Term, site: &[usize]) -> bool {
    term.factors[site[0]].indices[0].meets(term.factors[site[1]].indices[0])
}

/// Takes the pair out, leaves what multiplies its θθ, and returns its chirality.
fn take_pair(term: &mut Term, site: &[usize]) -> Chirality {
    let [a, b] = [site[0], site[1]].map(|position| term.factors[position].indices[0]);

    // The second spinor moves left to the first, past whatever anticommutes between them. The pair then commutes.
    let passes_odd_number = term.is_odd(site[0] + 1..site[1]);
    term.coefficient.negate_if(passes_odd_number);
    term.factors.remove(site[1]);

    if a.meets(b) {
        // θ^α θ_α = θθ and θ̄_α̇ θ̄^α̇ = θ̄θ̄; with the heights the other way round each is the negative.
        term.factors.remove(site[0]);
        term.coefficient.negate_if(!a.is_leading());
    } else {
        // θ_α θ_β = +½ ε_{αβ} θθ, but θ̄_α̇ θ̄_β̇ = −½ ε_{α̇β̇} θ̄θ̄.
        term.factors[site[0]] = Factor::wire(a, b);
        term.scale(&Coefficient::ratio(1, 2));
        term.coefficient.negate_if(a.chirality() == Chirality::Dotted);
    }
    a.chirality()
}

fn fold_thetas(term: &mut Term, site: &[usize]) {
    let chirality = take_pair(term, site);
    // With θθ in front already there would be four θ's.
    if term.has_square(chirality) {
        term.coefficient = Coefficient::ZERO;
    }
    term.squares[chirality as usize] = true;
}

fn fold_spinors(term: &mut Term, site: &[usize]) {
    let Head::Spinor(symbol, _) = term.factors[site[0]].head else { unreachable!("the site holds two spinors") };
    let chirality = take_pair(term, site);

    let wedge = term.fresh(chirality.space()).leading();
    for leg in [wedge, wedge.opposite()] {
        term.factors.push(Factor::new(Head::Spinor(symbol, Slots::NONE), &[leg]));
    }
}
