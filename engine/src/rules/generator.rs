//! The Lorentz generators stay as they are, unless they touch a σ or a Levi-Civita tensor:
//!
//! ```text
//! σ^{mn} = ½ σ^m σ̄^n + ½ η^{mn}
//! σ^{mn} = (i/2) ε^{mnpq} σ_{pq}      (−i/2 for σ̄^{mn})
//! ```
//!
//! The second is used only where the new tensor then cancels against another.

use super::{Action, Identity, Rule, Visit};
use crate::term::{Chirality, Coefficient, Factor, Head, Index, Space, Term};
use std::ops::ControlFlow;

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\psi\sigma^{mn}\sigma_n\bar\psi"), r"-\frac{3}{2} \psi\sigma^m\bar\psi");
/// ```
pub(crate) const EXPAND: Rule = Rule {
    identity: Identity::GeneratorExpanded,
    possible: |census| census.generators > 0,
    search: |term, visit| touching(term, Head::is_sigma_or_generator, visit),
    action: Action::Branch(expand),
};

/// The same for a generator that touches nothing. Reducing would undo it, but a user may want it.
/// Its action is that of [`EXPAND`], whose example shows it.
pub(crate) const EXPAND_ANY: Rule =
    Rule { search: |term, visit| term.positions(Head::Generator).try_for_each(|at| visit(&[at])), ..EXPAND };

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\epsilon^{mnkl}\psi\sigma_{kl}\chi"), r"-2i \psi\sigma^{mn}\chi");
/// ```
pub(crate) const SELF_DUALITY: Rule = Rule {
    identity: Identity::SelfDuality,
    possible: |census| census.generators > 0 && census.levi_civitas == 1,
    search: |term, visit| touching(term, |head| head == Head::LeviCivita, visit),
    action: Action::Rewrite(dualise),
};

fn touching(term: &Term, wanted: fn(Head) -> bool, visit: Visit) -> ControlFlow<()> {
    for position in term.positions(Head::Generator) {
        let mut neighbours = (0..4).filter_map(|slot| term.partner(position, slot));
        if neighbours.any(|(far, _)| wanted(term.factors[far].head)) {
            visit(&[position])?;
        }
    }
    ControlFlow::Continue(())
}

fn expand(term: &Term, site: &[usize]) -> Vec<Term> {
    let [m, n, entry, exit] = [0, 1, 2, 3].map(|slot| term.factors[site[0]].indices[slot]);

    // The two σ's meet in a wedge of the other chirality, in standard order, so there is no sign.
    let wedge = term.fresh(entry.chirality().other().space()).leading();
    let half = Coefficient::ratio(1, 2);
    vec![
        term.replacing(site, &half, [Factor::sigma(m, entry, wedge), Factor::sigma(n, wedge.opposite(), exit)]),
        term.replacing(site, &half, [Factor::eta(m, n), Factor::unit_matrix(entry, exit)]),
    ]
}

fn dualise(term: &mut Term, site: &[usize]) {
    let [m, n, leg] = [0, 1, 2].map(|slot| term.factors[site[0]].indices[slot]);
    let [p, q] = [0, 1].map(|count| Index::summed(Space::Vector, term.next_serial() + count));
    term.factors[site[0]].indices[..2].copy_from_slice(&[p, q]);
    term.factors.push(Factor::new(Head::LeviCivita, &[m, n, p, q]));

    let half = match leg.chirality() {
        Chirality::Undotted => Coefficient::ratio(1, 2),
        Chirality::Dotted => Coefficient::ratio(-1, 2),
    };
    term.scale(&(&half * &Coefficient::I));
}
