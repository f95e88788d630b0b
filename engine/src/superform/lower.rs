//! The lowest components of the superfields whose F-terms and D-terms may hold a given term.
//!
//! Taking an F-term raises two fields by one order in θ, or one field by two. So they are lowered again in every way,
//! each time with a θ to take the open leg. The two θ's then make a square, which is dropped. Coefficients do not matter.

use crate::error::Result;
use crate::formula::{Meaning, Multiplet, MultipletKind, Scope};
use crate::functions::logarithm;
use crate::reduce::{Budget, reduce};
use crate::simplify::{pool, split};
use crate::superspace::each_field;
use crate::term::{Chirality, Composite, Factor, Head, Index, POWER_UNIT, Space, Spin, Symbol, Term};

/// A component by its position, whether it stands in its superfield with a bar, and its orders in θ and θ̄.
type Member = (usize, bool, [usize; 2]);

/// The field strength counts as of the highest order.
const STRENGTH: [usize; 2] = [2, 2];

/// `is_deep` says that a vector multiplet may be lowered past W.
fn members(kind: MultipletKind, is_deep: bool) -> &'static [Member] {
    const REAL: &[Member] = &[
        (1, false, [1, 2]),
        (1, true, [2, 1]),
        (2, false, [2, 2]),
        (0, false, [1, 1]),
        (3, false, [0, 0]),
        (4, false, [1, 0]),
        (4, true, [0, 1]),
        (5, false, [2, 0]),
        (5, false, [0, 2]),
        (6, false, [2, 0]),
        (6, false, [0, 2]),
    ];
    match kind {
        MultipletKind::Chiral => &[(0, false, [0, 0]), (1, false, [1, 0]), (2, false, [2, 0])],
        MultipletKind::Real if is_deep => REAL,
        MultipletKind::Real | MultipletKind::Vector => &REAL[..3],
        MultipletKind::Linear => &[(0, false, [0, 0]), (1, false, [1, 0]), (1, true, [0, 1]), (2, false, [1, 1])],
        MultipletKind::General => &[
            (0, false, [0, 0]),
            (1, false, [1, 0]),
            (2, true, [0, 1]),
            (3, false, [2, 0]),
            (4, false, [0, 2]),
            (5, false, [1, 1]),
            (6, true, [2, 1]),
            (7, false, [1, 2]),
            (8, false, [2, 2]),
        ],
        MultipletKind::Potential => &[],
    }
}

pub(super) struct Lowerer<'a> {
    pub scope: &'a Scope,
    pub is_deep: bool,
    pub budget: &'a Budget,
}

impl Lowerer<'_> {
    /// Diagrams, with two orders less in the θ of this chirality.
    pub fn twice(&self, terms: &[Term], chirality: Chirality) -> Result<Vec<Term>> {
        let lowered = self.once(&self.once(terms, chirality)?, chirality)?;
        Ok(diagrams(lowered.into_iter().map(|term| Term { squares: [false; 2], ..term })))
    }

    fn once(&self, terms: &[Term], chirality: Chirality) -> Result<Vec<Term>> {
        let mut lowered = Vec::new();
        for term in terms {
            for (term, position) in each_field(term, 0)? {
                for (symbol, spin) in self.below(&term.factors[position], chirality) {
                    let mut new = replaced(term.clone(), position, symbol, spin, chirality);
                    new.gather_scalars();
                    lowered.append(&mut reduce(&[new], self.budget)?.into_terms());
                }
            }
        }
        self.budget.record(lowered.len())?;
        Ok(diagrams(lowered))
    }

    /// The components that stand one order lower in its superfield, or in the conjugate of that.
    fn below(&self, field: &Factor, chirality: Chirality) -> Vec<(Symbol, Spin)> {
        let Some(symbol) = field.head.symbol() else { return Vec::new() };
        let Some(Meaning::Component(_, multiplet)) = self.scope.meaning(symbol.name()) else { return Vec::new() };
        let is_curl = matches!(field.head, Head::Curl(..));

        let mut found = Vec::new();
        for is_conjugate in [false, true] {
            let described = |&(position, barred, [theta, theta_bar]): &Member| {
                let own = multiplet.kind.components()[position].1;
                let order = if is_conjugate { [theta_bar, theta] } else { [theta, theta_bar] };
                (Symbol::new(multiplet.names[position], own).conjugate_if(barred != is_conjugate), own.spin, order)
            };
            let all: Vec<_> = members(multiplet.kind, self.is_deep).iter().map(described).collect();
            let of_field = all.iter().filter(|own| own.0 == symbol && !is_curl).map(|own| own.2);
            for order in of_field.chain(Some(STRENGTH).filter(|_| is_curl && has_strength(&multiplet))) {
                let is_below = |[theta, theta_bar]: [usize; 2]| {
                    if chirality == Chirality::Undotted {
                        [theta + 1, theta_bar] == order
                    } else {
                        [theta, theta_bar + 1] == order
                    }
                };
                found.extend(all.iter().filter(|own| is_below(own.2)).map(|&(symbol, spin, _)| (symbol, spin)));
            }
        }
        found.dedup();
        found
    }
}

pub(super) fn has_strength(multiplet: &Multiplet) -> bool {
    matches!(multiplet.kind, MultipletKind::Vector | MultipletKind::Real)
}

/// Lowering F e^A gives A e^A, which is A ∂/∂A of the e^A that is sought. So with a function of the scalars, these are
/// proposed too: the same function with fewer plain scalars, and with its powers raised by one or two.
pub(super) fn antiderivatives(terms: &[Term], budget: &Budget) -> Result<Vec<Term>> {
    let mut all = Vec::new();
    for term in terms {
        let (has_function, mut lower) =
            (term.has_compound_scalar(), vec![Term { scalars: Vec::new(), ..term.clone() }]);
        for &(symbol, power) in &term.scalars {
            let powers: Vec<i32> = match symbol.composite() {
                Some(Composite::Power(_)) => (0..=2)
                    .map(|more| power + more * POWER_UNIT)
                    .filter(|&own| own % POWER_UNIT != 0 || own <= 0)
                    .collect(),
                Some(Composite::Exp(_)) => vec![power],
                Some(Composite::Log(_)) => vec![power, power + 1],
                None if symbol.is_elementary() && has_function && power > 0 => (0..=power).collect(),
                None => vec![power],
            };
            let times = |known: &Term| {
                powers.iter().map(|&own| known.times_plain(&Term::power(symbol, own))).collect::<Vec<_>>()
            };
            lower = lower.iter().flat_map(times).collect();
            budget.record(lower.len())?;
        }

        if term.symbols().any(|symbol| symbol.composite().is_some()) {
            all.append(&mut lower);
        }
    }

    all.retain(|term| !term.symbols().all(Symbol::is_constant));
    Ok(all)
}

/// The logarithm of each sum of fields that these terms divide by.
pub(super) fn logarithms(terms: &[Term]) -> Result<Vec<Term>> {
    let mut all = Vec::new();
    for &(symbol, _) in
        terms.iter().flat_map(|term| &term.scalars).filter(|(own, power)| *power < 0 && !own.is_constant())
    {
        match symbol.composite() {
            Some(Composite::Power(body)) => all.append(&mut logarithm(body)?),
            None => all.append(&mut logarithm(&[Term::power(symbol, 1)])?),
            Some(Composite::Exp(_) | Composite::Log(_)) => {}
        }
    }
    Ok(all)
}

/// Each once, without its plain constants.
pub(super) fn diagrams(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    pool(&[], terms.into_iter().map(|term| split(&term).1)).iter().map(Term::diagram).collect()
}

/// With θ and another field in place of the one at this position, joined in the one way that there is.
fn replaced(mut term: Term, position: usize, symbol: Symbol, spin: Spin, chirality: Chirality) -> Term {
    let (serial, old) = (term.next_serial(), term.factors[position].head);
    let Some((_, slots)) = old.field() else { unreachable!("only a field is lowered") };
    let own: Vec<Index> = term.factors[position].indices.drain(..old.lorentz_slots()).collect();
    let (leg, port) = (Index::summed(chirality.space(), serial), Index::summed(Space::Vector, serial + 1));
    let (alike, other) = (leg.summed_as(serial + 2), Index::summed(chirality.other().space(), serial + 2));

    let (new, theta, matrix) = match (&own[..], spin) {
        ([], Spin::Spinor) => (Some(leg.opposite()), leg, None),
        (&[index], Spin::Scalar) => (None, index, None),
        (&[index], Spin::Vector) => (Some(port), leg, Some(Factor::sigma(port, leg.opposite(), index))),
        (&[index], Spin::Spinor) => (Some(other), leg, Some(Factor::sigma(index, leg.opposite(), other.opposite()))),
        (&[m, n], Spin::Spinor) => {
            (Some(alike), leg, Some(Factor::new(Head::Generator, &[m, n, leg.opposite(), alike.opposite()])))
        }
        _ => unreachable!("one θ changes the spin by a half"),
    };
    let field = &mut term.factors[position];
    field.head = match spin {
        Spin::Scalar => Head::Scalar(symbol, slots),
        Spin::Spinor => Head::Spinor(symbol, slots),
        Spin::Vector => Head::Vector(symbol, slots),
    };
    field.indices.insert_from_slice(0, new.as_slice());
    term.factors.extend(matrix.into_iter().chain([Factor::theta(theta)]));
    term
}
