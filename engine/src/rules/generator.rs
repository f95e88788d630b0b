//! The Lorentz generators stay as they are, unless they touch a σ or a Levi-Civita tensor:
//!
//! ```text
//! σ^{mn} = ½ σ^m σ̄^n + ½ η^{mn}
//! σ^{mn} = (i/2) ε^{mnpq} σ_{pq}      (−i/2 for σ̄^{mn})
//! ```
//!
//! The second is used only where the new tensor then cancels against another.

use super::{Action, Identity, Rule, Site};
use crate::term::{Coefficient, Factor, Head, Index, IndexKind, Term};
use smallvec::smallvec;

pub(crate) const EXPAND: Rule = Rule {
    identity: Identity::GeneratorExpanded,
    possible: |census| census.generators > 0,
    find: |term| touching(term, Head::is_sigma_or_generator),
    action: Action::Branch(expand),
};

pub(crate) const SELF_DUALITY: Rule = Rule {
    identity: Identity::SelfDuality,
    possible: |census| census.generators > 0 && census.levi_civitas == 1,
    find: |term| touching(term, |head| head == Head::LeviCivita),
    action: Action::Rewrite(dualise),
};

fn touching(term: &Term, wanted: fn(Head) -> bool) -> Option<Site> {
    let touches = |&position: &usize| {
        (0..4).filter_map(|slot| term.partner(position, slot)).any(|(far, _)| wanted(term.factors[far].head))
    };
    term.positions(Head::Generator).find(touches).map(|position| smallvec![position])
}

fn expand(term: &Term, site: &[usize]) -> Vec<Term> {
    let [m, n, entry, exit] = [0, 1, 2, 3].map(|slot| term.factors[site[0]].indices[slot]);
    let wedge = term.fresh(entry.kind().conjugate()).leading();
    let half = Coefficient::ratio(1, 2);
    vec![
        term.replacing(site, &half, [Factor::sigma(m, entry, wedge), Factor::sigma(n, wedge.opposite(), exit)]),
        term.replacing(site, &half, [Factor::eta(m, n), Factor::unit_matrix(entry, exit)]),
    ]
}

fn dualise(term: &mut Term, site: &[usize]) {
    let serial = term.next_serial();
    let [p, q] = [serial, serial + 1].map(|serial| Index::summed(IndexKind::Vector, serial));
    let indices = &mut term.factors[site[0]].indices;
    let tensor = Factor::new(Head::LeviCivita, &[indices[0], indices[1], p, q]);
    let weight = Coefficient::ratio(if indices[2].kind() == IndexKind::Chiral { 1 } else { -1 }, 2);
    indices[..2].copy_from_slice(&[p, q]);
    term.factors.push(tensor);
    term.scale(&(&weight * &Coefficient::I));
}
