//! Products of σ's (the paper's Figs. 8 to 10):
//!
//! ```text
//! σ^m_{αα̇} σ_{mββ̇} = −2 ε_{αβ} ε_{α̇β̇}
//! tr(σ^m σ̄^n) = −2 η^{mn}
//! σ^l σ̄^m σ^n = −σ^l η^{mn} + σ^m η^{nl} − σ^n η^{lm} + i ε^{lmns} σ_s      (−i for σ̄σσ̄)
//! σ^m σ̄^n = 2 σ^{mn} − η^{mn}
//! ```

use super::{Action, Identity, Rule, Visit};
use crate::graph::chains;
use crate::term::{Chirality, Coefficient, Factor, Head, Index, Space, Term};
use std::ops::ControlFlow;

// The slots of a σ.
const PORT: usize = 0;
const UNDOTTED: usize = 1;
const DOTTED: usize = 2;

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\psi\sigma^m\bar\psi\,\psi\sigma_m\bar\psi"), r"-2 \psi\psi\,\bar\psi\bar\psi");
/// ```
pub(crate) const COMPLETENESS: Rule = Rule {
    identity: Identity::Completeness,
    possible: |census| census.sigmas > 1,
    search: |term, visit| pairs(term, |first| neighbour(term, first, PORT), visit),
    action: Action::Rewrite(complete),
};

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\mathrm{tr}(\sigma^m\bar\sigma^n)"), r"-2 \eta^{mn}");
/// ```
pub(crate) const TRACE_OF_TWO: Rule = Rule {
    identity: Identity::TraceOfTwo,
    possible: |census| census.sigmas > 1,
    search: |term, visit| {
        let at_both_legs =
            |first| neighbour(term, first, UNDOTTED).filter(|&at| neighbour(term, first, DOTTED) == Some(at));
        pairs(term, at_both_legs, visit)
    },
    action: Action::Rewrite(trace),
};

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\psi\sigma^m\bar\sigma^n\sigma^k\bar\psi\,v_mv_nv_k"), r"-\psi\sigma^m\bar\psi\,v^n v_n v_m");
/// ```
pub(crate) const THREE: Rule = Rule {
    identity: Identity::ThreeSigmas,
    possible: |census| census.sigmas > 2,
    search: three_in_a_row,
    action: Action::Branch(reduce_three),
};

/// ```
/// # use susygraph_engine::reduced;
/// assert_eq!(reduced(r"\psi\sigma^m\bar\sigma^n\psi"), r"-\eta^{mn}\,\psi\psi");
/// ```
pub(crate) const TWO: Rule = Rule {
    identity: Identity::TwoSigmas,
    possible: |census| census.sigmas > 1,
    search: two_in_a_row,
    action: Action::Branch(split_two),
};

fn other_leg(slot: usize) -> usize {
    if slot == UNDOTTED { DOTTED } else { UNDOTTED }
}

/// The σ that this slot of a σ is contracted with.
fn neighbour(term: &Term, position: usize, slot: usize) -> Option<usize> {
    let index = term.factors[position].indices[slot];
    if !index.is_summed() {
        return None;
    }
    term.positions(Head::Sigma).find(|&other| other != position && term.factors[other].indices[slot].meets(index))
}

/// Visits each σ that has a partner, with it.
fn pairs(term: &Term, partner: impl Fn(usize) -> Option<usize>, visit: Visit) -> ControlFlow<()> {
    for first in term.positions(Head::Sigma) {
        if let Some(second) = partner(first) {
            visit(&[first, second])?;
        }
    }
    ControlFlow::Continue(())
}

fn two_in_a_row(term: &Term, visit: Visit) -> ControlFlow<()> {
    for first in term.positions(Head::Sigma) {
        for second in [UNDOTTED, DOTTED].into_iter().filter_map(|slot| neighbour(term, first, slot)) {
            visit(&[first, second])?;
        }
    }
    ControlFlow::Continue(())
}

/// A row that begins with a σ on a Levi-Civita tensor comes first: the new tensor then shares an index with the old,
/// and their product has 6 terms rather than 24.
fn three_in_a_row(term: &Term, visit: Visit) -> ControlFlow<()> {
    let on_tensor = |&position: &usize| {
        term.partner(position, PORT).is_some_and(|(far, _)| term.factors[far].head == Head::LeviCivita)
    };
    for first in term.positions(Head::Sigma).filter(on_tensor).chain(term.positions(Head::Sigma)) {
        for slot in [DOTTED, UNDOTTED] {
            if let Some(middle) = neighbour(term, first, slot)
                && let Some(last) = neighbour(term, middle, other_leg(slot))
                && last != first
            {
                visit(&[first, middle, last])?;
            }
        }
    }
    ControlFlow::Continue(())
}

fn complete(term: &mut Term, site: &[usize]) {
    let [first, second] = [site[0], site[1]].map(|position| term.factors[position].clone());
    term.factors[site[0]] = Factor::wire(first.indices[UNDOTTED], second.indices[UNDOTTED]);
    term.factors[site[1]] = Factor::wire(first.indices[DOTTED], second.indices[DOTTED]);
    term.scale(&Coefficient::integer(-2));
}

fn trace(term: &mut Term, site: &[usize]) {
    let (first, second) = (&term.factors[site[0]].indices, &term.factors[site[1]].indices);

    // σ^m_{αα̇} σ^{n αα̇} = −2 η^{mn}. Turning both contractions over keeps that; turning one over gives +2.
    let is_one_turned_over = first[UNDOTTED].height() != first[DOTTED].height();
    let weight = Coefficient::integer(if is_one_turned_over { 2 } else { -2 });

    term.factors[site[0]] = Factor::eta(first[PORT], second[PORT]);
    term.factors.remove(site[1]);
    term.scale(&weight);
}

/// σ's that are joined one to the next, read as a product of matrices.
struct Row {
    /// The outer legs of the first and the last σ.
    entry: Index,
    exit: Index,
    /// The product of matrices has each wedge in standard order, ^α_α or _α̇^α̇. Each that is not costs a sign.
    sign: i64,
}

impl Row {
    fn at(term: &Term, site: &[usize]) -> Row {
        let leg = |position: usize, slot: usize| term.factors[position].indices[slot];
        let mut onward = if leg(site[0], DOTTED).meets(leg(site[1], DOTTED)) { DOTTED } else { UNDOTTED };
        let entry = leg(site[0], other_leg(onward));

        let mut sign = 1;
        for &position in &site[..site.len() - 1] {
            if !leg(position, onward).is_leading() {
                sign = -sign;
            }
            onward = other_leg(onward);
        }
        Row { entry, exit: leg(site[site.len() - 1], onward), sign }
    }
}

fn reduce_three(term: &Term, site: &[usize]) -> Vec<Term> {
    let Row { entry, exit, sign } = Row::at(term, site);
    let [l, m, n] = [0, 1, 2].map(|k| term.factors[site[k]].indices[PORT]);
    let s = term.fresh(Space::Vector);

    // A row that is entered by an undotted leg is σσ̄σ and has +i; the other is σ̄σσ̄ and has −i.
    let of_tensor = match entry.chirality() {
        Chirality::Undotted => &Coefficient::integer(sign) * &Coefficient::I,
        Chirality::Dotted => &Coefficient::integer(-sign) * &Coefficient::I,
    };

    let branch =
        |weight: Coefficient, port, tensor| term.replacing(site, &weight, [Factor::sigma(port, entry, exit), tensor]);
    vec![
        branch(Coefficient::integer(-sign), l, Factor::eta(m, n)),
        branch(Coefficient::integer(sign), m, Factor::eta(n, l)),
        branch(Coefficient::integer(-sign), n, Factor::eta(l, m)),
        branch(of_tensor, s, Factor::new(Head::LeviCivita, &[l, m, n, s])),
    ]
}

fn split_two(term: &Term, site: &[usize]) -> Vec<Term> {
    let Row { entry, exit, sign } = Row::at(term, site);
    let [m, n] = [0, 1].map(|k| term.factors[site[k]].indices[PORT]);
    vec![
        term.replacing(site, &Coefficient::integer(2 * sign), [Factor::new(Head::Generator, &[m, n, entry, exit])]),
        term.replacing(site, &Coefficient::integer(-sign), [Factor::eta(m, n), Factor::unit_matrix(entry, exit)]),
    ]
}

/// At least how many terms the longest row of σ's gives whose ports are independent: free, or each on a field of its own.
///
/// A loop of 4 such σ's has 4 terms, and each two more multiply that by over 6: 873 for 10, and 32,973 for 14.
pub(crate) fn terms_of_row(term: &Term) -> u128 {
    const SHORTEST: usize = 16;

    if term.factors.len() < SHORTEST {
        return 0;
    }

    let is_independent = |position: usize| {
        let Some((far, _)) = term.partner(position, PORT) else { return true };
        let field = &term.factors[far];
        let has_one_port = field.indices.iter().filter(|index| index.is_vector()).count() == 1;
        field.head.symbol().is_some() && has_one_port && term.positions(field.head).count() == 1
    };

    let mut longest: usize = 0;
    for chain in chains(term) {
        let rows = chain.links.split(|&(at, _)| term.factors[at].head != Head::Sigma || !is_independent(at));
        longest = rows.map(<[_]>::len).fold(longest, usize::max);
    }

    if longest < SHORTEST { 0 } else { 6u128.saturating_pow((longest as u32 - 4) / 2).saturating_mul(4) }
}
