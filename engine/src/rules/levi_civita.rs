//! Two ε tensors of one space are a determinant of its metric. With k shared indices in front,
//!
//! ```text
//! ε^{s… a…} ε_{s…}^{b…} = −k! det(η^{ab})         ε_{s… i…} ε_{s… j…} = +k! det(δ_{ij})
//! ```
//!
//! The minus is det η. For example ε^{klmn} ε_{kl}^{pq} = −2 (η^{mp} η^{nq} − η^{mq} η^{np}).

use super::{Action, Identity, Rule, Visit};
use crate::term::{Coefficient, Factor, Head, Term, is_odd_permutation, permutations};
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\epsilon^{klpm}\epsilon_{klp}{}^n"), r"-6 \eta^{mn}");
/// ```
pub(crate) const PRODUCT: Rule = Rule {
    identity: Identity::LeviCivitaProduct,
    possible: |census| census.levi_civitas > 1,
    search: |term, visit| pairs(term, Head::LeviCivita, |_| true, visit),
    action: Action::Branch(determinant),
};

/// Tensors that share no index give 24 terms, so they wait: the σ's may yet give one of them a closer partner.
/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\epsilon^{klmn}\epsilon_{klmn}"), r"-24");
/// ```
pub(crate) const CONTRACTED_PRODUCT: Rule =
    Rule { search: |term, visit| pairs(term, Head::LeviCivita, |shared| shared > 0, visit), ..PRODUCT };

/// Internal ε's that share no index read better as they are, as in |ε_{rs} H_r H'_s|².
/// ```
/// # use susygraph_engine::reduced;
/// let given = r"r, s, t : flavour index, 3 values; ";
/// assert_eq!(reduced(&(given.to_owned() + r"\epsilon_{rst}\epsilon_{rst}")), r"6");
/// ```
pub(crate) const INTERNAL_PRODUCT: Rule = Rule {
    identity: Identity::EpsilonProduct,
    possible: |census| census.internal_epsilons > 1,
    search: |term, visit| pairs(term, Head::InternalEpsilon, |shared| shared > 0, visit),
    action: Action::Branch(determinant),
};

type Slots = SmallVec<[usize; 4]>;

/// The slots of each tensor that are contracted with the other, in matching order.
fn shared(term: &Term, first: usize, second: usize) -> (Slots, Slots) {
    let (mut own, mut far) = (Slots::new(), Slots::new());
    for (slot, index) in term.factors[first].indices.iter().enumerate() {
        if let Some(far_slot) = term.factors[second].indices.iter().position(|other| other.meets(*index)) {
            own.push(slot);
            far.push(far_slot);
        }
    }
    (own, far)
}

/// The more indices two tensors share, the fewer terms they give, so those pairs come first.
fn pairs(term: &Term, head: Head, wanted: fn(usize) -> bool, visit: Visit) -> ControlFlow<()> {
    let mut pairs: SmallVec<[(usize, [usize; 2]); 4]> = SmallVec::new();
    for first in term.positions(head) {
        for second in term.positions(head).filter(|&second| second > first) {
            let count = shared(term, first, second).0.len();
            if wanted(count) {
                pairs.push((count, [first, second]));
            }
        }
    }

    pairs.sort_by_key(|&(count, _)| std::cmp::Reverse(count));
    pairs.iter().try_for_each(|(_, site)| visit(site))
}

/// How many terms the next product of internal ε's gives.
pub(crate) fn terms_of_product(term: &Term) -> usize {
    let Some(site) = INTERNAL_PRODUCT.first_site(term) else { return 0 };
    let open = term.factors[site[0]].indices.len() - shared(term, site[0], site[1]).0.len();
    (1..=open).fold(1, usize::saturating_mul)
}

fn determinant(term: &Term, site: &[usize]) -> Vec<Term> {
    let (first, second) = (&term.factors[site[0]], &term.factors[site[1]]);
    let rank = first.indices.len();

    // The slots of each tensor, with the shared ones moved to the front.
    let (mut rows, mut columns) = shared(term, site[0], site[1]);
    let common = rows.len();
    for slots in [&mut rows, &mut columns] {
        let rest: Slots = (0..rank).filter(|slot| !slots.contains(slot)).collect();
        slots.extend(rest);
    }

    let (metric, determinant_of_metric) =
        if first.head == Head::LeviCivita { (Head::Eta, -1) } else { (Head::Delta, 1) };
    let mut weight = Coefficient::integer(determinant_of_metric * (1..=common as i64).product::<i64>());
    weight.negate_if(is_odd_permutation(&rows));

    // The sign of `columns` is that of moving the shared slots, times that of the determinant's term.
    let mut terms = Vec::with_capacity((1..=rank - common).product());
    permutations(&mut columns, common, &mut |columns| {
        let mut weight = weight.clone();
        weight.negate_if(is_odd_permutation(columns));
        let metrics =
            (common..rank).map(|k| Factor::new(metric, &[first.indices[rows[k]], second.indices[columns[k]]]));
        terms.push(term.replacing(site, &weight, metrics));
    });
    terms
}
