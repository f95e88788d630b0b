//! Which kind of term of a Lagrangian a term is, by the fields and derivatives that it has.

use crate::formula::{Multiplet, MultipletKind, Scope};
use crate::term::{Factor, Head, Spin, Term};

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    GaugeKinetic,
    MatterKinetic,
    Auxiliary,
    Yukawa,
    Mass,
    Potential,
    Rest,
}

impl Kind {
    pub fn title(self) -> &'static str {
        match self {
            Kind::GaugeKinetic => "Gauge kinetic terms",
            Kind::MatterKinetic => "Matter kinetic terms",
            Kind::Auxiliary => "Terms with auxiliary fields",
            Kind::Yukawa => "Yukawa couplings",
            Kind::Mass => "Mass terms",
            Kind::Potential => "Potential",
            Kind::Rest => "Other terms",
        }
    }
}

/// What a term is made of. A function of scalars counts as many of them.
#[derive(Default)]
pub(super) struct Census {
    scalars: usize,
    fermions: usize,
    vectors: usize,
    pub auxiliary: usize,
    derivatives: usize,
    has_matter: bool,
}

impl Census {
    pub fn of(term: &Term, scope: &Scope) -> Census {
        const MANY: usize = 3;
        let mut census = Census::default();
        for factor in &term.factors {
            census.derivatives += factor.derivatives().len() + usize::from(matches!(factor.head, Head::Curl(..)));
        }

        for (symbol, power) in term.powers().iter().copied().filter(|(symbol, _)| !symbol.is_constant()) {
            let Some(field) = Some(symbol).filter(|own| own.is_elementary()).and_then(|own| scope.field(own.name()))
            else {
                census.scalars += MANY;
                continue;
            };
            let (count, role) = (usize::try_from(power).unwrap_or(MANY), scope.role(symbol.name()));
            match (field.spin, role) {
                (_, Some((MultipletKind::Chiral | MultipletKind::Vector, Multiplet::AUXILIARY))) => {
                    census.auxiliary += count
                }
                (Spin::Scalar, _) => census.scalars += count,
                (Spin::Spinor, _) => census.fermions += count,
                (Spin::Vector, _) => census.vectors += count,
            }
            let is_of_gauge_multiplet = matches!(role, Some((MultipletKind::Vector, _))) || field.spin == Spin::Vector;
            // A scalar without a derivative may be the argument of a gauge kinetic function.
            let is_differentiated = |own: &Factor| own.head.symbol() == Some(symbol) && !own.derivatives().is_empty();
            let propagates = field.spin == Spin::Spinor || term.factors.iter().any(is_differentiated);
            census.has_matter |= propagates && !is_of_gauge_multiplet;
        }
        census
    }

    pub fn kind(&self) -> Kind {
        let is_kinetic = matches!((self.derivatives, self.fermions), (2, 0) | (1, 2)) && self.auxiliary == 0;
        if is_kinetic {
            return if self.has_matter { Kind::MatterKinetic } else { Kind::GaugeKinetic };
        }
        match (self.derivatives + self.vectors, self.auxiliary, self.fermions, self.scalars) {
            (1.., ..) => Kind::Rest,
            (0, 1.., ..) => Kind::Auxiliary,
            (0, 0, 2, 1..) => Kind::Yukawa,
            (0, 0, 2, 0) | (0, 0, 0, 2) => Kind::Mass,
            (0, 0, 0, _) => Kind::Potential,
            (0, 0, 1.., _) => Kind::Rest,
        }
    }
}

/// Whether it has nothing but scalar fields that are not auxiliary, and no derivative.
pub(super) fn is_potential(term: &Term, scope: &Scope) -> bool {
    let census = Census::of(term, scope);
    census.derivatives + census.vectors + census.auxiliary + census.fermions == 0
}
