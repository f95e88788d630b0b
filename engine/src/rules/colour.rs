//! The algebra of SU(N), with tr TᵃTᵇ = ½ δᵃᵇ and [Tᵃ, Tᵇ] = i fᵃᵇᶜ Tᶜ. All of it holds for every N.
//!
//! ```text
//! δ_{ii} = N      δ^{aa} = N² − 1      tr Tᵃ = 0      tr TᵃTᵇ = ½ δᵃᵇ
//! Tᵃ_{ij} Tᵃ_{kl} = ½ δ_{il} δ_{kj} − δ_{ij} δ_{kl} / 2N
//! fᵃᵇᶜ = −2i (tr TᵃTᵇTᶜ − tr TᵇTᵃTᶜ)        dᵃᵇᶜ = 2 (tr TᵃTᵇTᶜ + tr TᵇTᵃTᶜ)
//! TᵃTᵇ = δᵃᵇ / 2N + ½ (dᵃᵇᶜ + i fᵃᵇᶜ) Tᶜ
//! ```
//!
//! The first three lines bring any colour factor to products of T's whose adjoint indices are free or on fields.
//! For symbolic N those are independent. The last line leads back to f and d.

use super::{Action, Identity, Rule, Visit};
use crate::term::{Coefficient, Factor, Field, GaugeGroup, Head, Index, Name, Size, Space, Symbol, Term};
use std::ops::ControlFlow;

// The slots of T.
pub(crate) const ADJOINT: usize = 0;
pub(crate) const ROW: usize = 1;
pub(crate) const COLUMN: usize = 2;

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); ";
/// assert_eq!(reduced(&(given.to_owned() + r"\delta_{ii}")), r"N");
/// ```
pub(crate) const DIMENSION: Rule = Rule {
    identity: Identity::Dimension,
    possible: |census| census.contracted_metrics > 0,
    search: |term, visit| {
        let is_trace = |&at: &usize| term.factors[at].indices[0] == term.factors[at].indices[1];
        let has_size = |&at: &usize| term.factors[at].indices[0].space() != Space::Flavour(None);
        term.positions(Head::Delta).filter(is_trace).filter(has_size).try_for_each(|at| visit(&[at]))
    },
    action: Action::Branch(dimension),
};

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); ";
/// assert_eq!(reduced(&(given.to_owned() + r"T^a_{ii}")), r"0");
/// ```
pub(crate) const TRACELESS: Rule = Rule {
    identity: Identity::Traceless,
    possible: |census| census.colours > 0,
    search: |term, visit| {
        let is_trace = |&at: &usize| term.factors[at].indices[ROW] == term.factors[at].indices[COLUMN];
        term.positions(Head::Colour).filter(is_trace).try_for_each(|at| visit(&[at]))
    },
    action: Action::Vanish,
};

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); ";
/// assert_eq!(reduced(&(given.to_owned() + r"\mathrm{tr}(T^aT^b)")), r"\frac{1}{2} \delta^{ab}");
/// ```
pub(crate) const NORMALISATION: Rule = Rule {
    identity: Identity::ColourTrace,
    possible: |census| census.colours > 1,
    search: |term, visit| pairs(term, |a, b| follows(a, b) && follows(b, a), visit),
    action: Action::Branch(trace_of_two),
};

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); ";
/// assert_eq!(reduced(&(given.to_owned() + r"T^a_{ij}T^a_{ji}")), r"-\frac{1}{2} + \frac{1}{2} N^2");
/// ```
pub(crate) const COMPLETENESS: Rule = Rule {
    identity: Identity::ColourCompleteness,
    possible: |census| census.colours > 1,
    search: |term, visit| pairs(term, |a, b| a.indices[ADJOINT] == b.indices[ADJOINT], visit),
    action: Action::Branch(complete),
};

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); ";
/// assert_eq!(reduced(&(given.to_owned() + r"f^{acd}f^{bcd}")), r"N \delta^{ab}");
/// ```
pub(crate) const AS_TRACES: Rule = Rule {
    identity: Identity::StructureConstant,
    possible: |census| census.colours > 0,
    search: |term, visit| {
        term.positions(Head::Structure).chain(term.positions(Head::Anticommutator)).try_for_each(|at| visit(&[at]))
    },
    action: Action::Branch(as_traces),
};

/// ```
/// # use susygraph_engine::reduced;
/// let given = r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); ";
/// assert_eq!(reduced(&(given.to_owned() + r"\mathrm{tr}(T^aT^bT^c - T^bT^aT^c)")), r"\frac{i}{2} f^{abc}");
/// ```
pub(crate) const PRODUCT: Rule = Rule {
    identity: Identity::ColourProduct,
    possible: |census| census.colours > 1,
    search: |term, visit| pairs(term, follows, visit),
    action: Action::Branch(product),
};

/// Whether the two are the matrix product TᵃTᵇ.
fn follows(left: &Factor, right: &Factor) -> bool {
    left.indices[COLUMN] == right.indices[ROW]
}

fn pairs(term: &Term, wanted: impl Fn(&Factor, &Factor) -> bool, visit: Visit) -> ControlFlow<()> {
    for first in term.positions(Head::Colour) {
        for second in term.positions(Head::Colour) {
            if first != second && wanted(&term.factors[first], &term.factors[second]) {
                visit(&[first, second])?;
            }
        }
    }
    ControlFlow::Continue(())
}

pub(crate) fn group_of(index: Index) -> GaugeGroup {
    let Some(group) = index.space().group() else { unreachable!("T, f and d have only indices of their group") };
    group
}

/// The constant N of a symbolic size.
pub(crate) fn size_symbol(size: Size) -> Option<Symbol> {
    Name::of_size(size).map(|name| Symbol::new(name, Field::COUPLING))
}

/// Multiplies by N to the power −1, 1 or 2.
fn times_size(mut term: Term, size: Size, power: i32) -> Term {
    match (size, size_symbol(size)) {
        (_, Some(symbol)) => term.raise(symbol, power),
        (Size::Number(n), None) if power < 0 => {
            term.scale(&Coefficient::ratio(1, i64::from(n).pow(power.unsigned_abs())))
        }
        (Size::Number(n), None) => term.scale(&Coefficient::integer(i64::from(n).pow(power.unsigned_abs()))),
        (Size::Symbol(..), None) => unreachable!("a symbolic size has a symbol"),
    }
    term
}

fn dimension(term: &Term, site: &[usize]) -> Vec<Term> {
    let rest = term.replacing(site, &Coefficient::ONE, []);
    match term.factors[site[0]].indices[0].space() {
        Space::Flavour(Some(size)) | Space::Fundamental(GaugeGroup { size, .. }) => vec![times_size(rest, size, 1)],
        Space::Adjoint(group) => vec![times_size(rest.clone(), group.size, 2), rest.negated()],
        space @ (Space::Chiral | Space::AntiChiral | Space::Vector | Space::Flavour(None) | Space::Carried) => {
            unreachable!("no trace of δ is sought for a {space}")
        }
    }
}

fn trace_of_two(term: &Term, site: &[usize]) -> Vec<Term> {
    let [a, b] = [site[0], site[1]].map(|at| term.factors[at].indices[ADJOINT]);
    vec![term.replacing(site, &Coefficient::ratio(1, 2), [Factor::delta(a, b)])]
}

fn complete(term: &Term, site: &[usize]) -> Vec<Term> {
    let [[i, j], [k, l]] = [site[0], site[1]].map(|at| [ROW, COLUMN].map(|slot| term.factors[at].indices[slot]));
    let exchanged = term.replacing(site, &Coefficient::ratio(1, 2), [Factor::delta(i, l), Factor::delta(k, j)]);
    let singlet = term.replacing(site, &Coefficient::ratio(-1, 2), [Factor::delta(i, j), Factor::delta(k, l)]);
    vec![exchanged, times_size(singlet, group_of(i).size, -1)]
}

fn as_traces(term: &Term, site: &[usize]) -> Vec<Term> {
    let [a, b, c] = [0, 1, 2].map(|slot| term.factors[site[0]].indices[slot]);
    let [i, j, k] = [0, 1, 2].map(|count| Index::summed(Space::Fundamental(group_of(a)), term.next_serial() + count));
    let trace = |a, b| [Factor::colour(a, i, j), Factor::colour(b, j, k), Factor::colour(c, k, i)];

    // tr([Tᵃ, Tᵇ] Tᶜ) = i fᵃᵇᵉ tr TᵉTᶜ = (i/2) fᵃᵇᶜ, and likewise tr({Tᵃ, Tᵇ} Tᶜ) = ½ dᵃᵇᶜ.
    let two = Coefficient::integer(2);
    let (of_abc, of_bac) = match term.factors[site[0]].head {
        Head::Structure => (&-&two * &Coefficient::I, &two * &Coefficient::I),
        Head::Anticommutator => (two.clone(), two),
        other => unreachable!("the site holds f or d, not {other:?}"),
    };
    vec![term.replacing(site, &of_abc, trace(a, b)), term.replacing(site, &of_bac, trace(b, a))]
}

fn product(term: &Term, site: &[usize]) -> Vec<Term> {
    let (left, right) = (&term.factors[site[0]].indices, &term.factors[site[1]].indices);
    let (a, b, row, column) = (left[ADJOINT], right[ADJOINT], left[ROW], right[COLUMN]);
    let c = term.fresh(a.space());

    let half = Coefficient::ratio(1, 2);
    let singlet = term.replacing(site, &half, [Factor::delta(a, b), Factor::delta(row, column)]);
    let through = |head| [Factor::new(head, &[a, b, c]), Factor::colour(c, row, column)];
    vec![
        times_size(singlet, group_of(a).size, -1),
        term.replacing(site, &half, through(Head::Anticommutator)),
        term.replacing(site, &(&half * &Coefficient::I), through(Head::Structure)),
    ]
}
