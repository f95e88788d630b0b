//! The paper's graph indices, and the counts that describe a whole term.

use super::chains;
use crate::term::{Chirality, Head, Name, Space, Symbol, Term};

/// The paper's indices, which look at the σ's of a term alone. σ^{mn} counts as two σ's and their wedge.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SigmaIndices {
    /// σ vertices.
    pub nsi: usize,
    /// Dotted lines between two σ's.
    pub vpairno: usize,
    /// Left wedges between two σ's.
    pub ncpair_o: usize,
    /// Right wedges between two σ's.
    pub ncpair_e: usize,
    /// Closed chiral loops: chains of σ's that end where they began.
    pub closed_loops: usize,
    /// The sizes of the groups of σ's that solid lines connect, largest first. Its length is GrNum.
    pub division: Vec<usize>,
}

impl SigmaIndices {
    /// The class SigGraN: `0`, `1`, or a code such as `201199`.
    pub fn sig_gra_n(&self) -> String {
        match self.nsi {
            0 | 1 => self.nsi.to_string(),
            nsi => format!("{nsi}{}{}{}99", self.vpairno, self.ncpair_o, self.ncpair_e),
        }
    }

    /// Of a term whose η's, δ's and spinor ε's are absorbed.
    pub(crate) fn of(term: &Term) -> Self {
        let mut indices = SigmaIndices::default();
        if !term.has(Head::is_sigma_or_generator) {
            return indices;
        }

        let is_sigma = |position: usize| term.factors[position].head.is_sigma_or_generator();
        for position in (0..term.factors.len()).filter(|&position| is_sigma(position)) {
            for (slot, index) in term.factors[position].indices.iter().enumerate() {
                // Each line is counted at its earlier end.
                if term.partner(position, slot).is_some_and(|far| far > (position, slot) && is_sigma(far.0)) {
                    *indices.lines(index.space()) += 1;
                }
            }
        }
        indices.ncpair_o += wedges_inside_generators(term, Chirality::Undotted);
        indices.ncpair_e += wedges_inside_generators(term, Chirality::Dotted);

        for chain in chains(term) {
            let count = |head| chain.links.iter().filter(|&&(at, _)| term.factors[at].head == head).count();
            let sigmas = count(Head::Sigma) + 2 * count(Head::Generator);
            if sigmas > 0 {
                indices.nsi += sigmas;
                indices.division.push(sigmas);
                indices.closed_loops += usize::from(chain.closed);
            }
        }
        indices.division.sort_unstable_by(|a, b| b.cmp(a));
        indices
    }

    fn lines(&mut self, space: Space) -> &mut usize {
        match space {
            Space::Chiral => &mut self.ncpair_o,
            Space::AntiChiral => &mut self.ncpair_e,
            Space::Vector => &mut self.vpairno,
            Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) | Space::Carried => {
                unreachable!("σ has no internal index")
            }
        }
    }
}

/// The two σ's of σ^{mn} meet in a dotted wedge, and those of σ̄^{mn} in an undotted one.
fn wedges_inside_generators(term: &Term, chirality: Chirality) -> usize {
    let generators = term.factors.iter().filter(|factor| factor.head == Head::Generator);
    generators.filter(|generator| generator.legs()[0].chirality().other() == chirality).count()
}

/// Everything that is counted of one term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphIndices {
    /// The paper's indices.
    pub sigma: SigmaIndices,
    /// The power of θ.
    pub theta: usize,
    /// The power of θ̄.
    pub theta_bar: usize,
    /// Includes the derivative inside each v_{mn}.
    pub derivatives: usize,
    /// The 𝒟's and 𝒟̄'s of a term in superfields.
    pub spinor_derivatives: usize,
    /// Contractions of undotted indices.
    pub left_wedges: usize,
    /// Contractions of dotted indices.
    pub right_wedges: usize,
    /// Contractions of vector indices.
    pub dotted_lines: usize,
    /// Each field, whether it is conjugated, and how often it appears outside functions.
    pub fields: Vec<(Name, bool, usize)>,
    /// Twice the mass dimension; θ counts −1 here, and a function 0.
    pub twice_dimension: i64,
}

impl GraphIndices {
    pub(crate) fn of(term: &Term, twice_dimension: impl Fn(Symbol) -> i64) -> Self {
        let lines =
            |space: Space| term.indices().filter(|index| index.is_summed() && index.space() == space).count() / 2;
        let wedges = |chirality: Chirality| {
            lines(chirality.space())
                + wedges_inside_generators(term, chirality)
                + usize::from(term.has_square(chirality))
        };

        let mut powers = term.powers();
        powers.retain(|(symbol, _)| symbol.is_elementary());
        let fields = powers.iter().filter(|(symbol, _)| !symbol.is_constant());

        // A derivative has dimension 1, and θθ has −1.
        let derivatives = term.derivative_count();
        let squares = term.squares.iter().filter(|&&square| square).count();
        let of_symbols: i64 = powers.iter().map(|&(symbol, power)| twice_dimension(symbol) * i64::from(power)).sum();

        GraphIndices {
            sigma: SigmaIndices::of(term),
            theta: term.order().theta,
            theta_bar: term.order().theta_bar,
            derivatives,
            spinor_derivatives: 0,
            left_wedges: wedges(Chirality::Undotted),
            right_wedges: wedges(Chirality::Dotted),
            dotted_lines: lines(Space::Vector),
            fields: fields
                .map(|(symbol, power)| (symbol.name(), symbol.is_barred(), power.unsigned_abs() as usize))
                .collect(),
            twice_dimension: of_symbols + 2 * (derivatives as i64 - squares as i64),
        }
    }
}
