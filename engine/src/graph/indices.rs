//! The paper's graph indices, and the counts that describe a whole term.

use super::chains;
use crate::term::{Head, Index, IndexKind, Name, Symbol, Term};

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
        let is_sigma = |position: usize| term.factors[position].head.is_sigma_or_generator();
        if !(0..term.factors.len()).any(is_sigma) {
            return indices;
        }
        for (position, factor) in term.factors.iter().enumerate().filter(|&(at, _)| is_sigma(at)) {
            for (slot, index) in factor.indices.iter().enumerate() {
                if term.partner(position, slot).is_some_and(|far| far > (position, slot) && is_sigma(far.0)) {
                    *indices.lines(index.kind()) += 1;
                }
            }
            if factor.head == Head::Generator {
                *indices.lines(factor.legs()[0].kind().conjugate()) += 1;
            }
        }
        for chain in chains(term) {
            let size = |&(at, _): &(usize, _)| {
                usize::from(is_sigma(at)) + usize::from(term.factors[at].head == Head::Generator)
            };
            let size: usize = chain.links.iter().map(size).sum();
            if size > 0 {
                indices.nsi += size;
                indices.division.push(size);
                indices.closed_loops += usize::from(chain.closed);
            }
        }
        indices.division.sort_unstable_by(|a, b| b.cmp(a));
        indices
    }

    fn lines(&mut self, kind: IndexKind) -> &mut usize {
        match kind {
            IndexKind::Chiral => &mut self.ncpair_o,
            IndexKind::AntiChiral => &mut self.ncpair_e,
            IndexKind::Vector => &mut self.vpairno,
        }
    }
}

/// Everything that is counted of one term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphIndices {
    pub sigma: SigmaIndices,
    pub theta: usize,
    pub theta_bar: usize,
    /// Includes the derivative inside each v_{mn}.
    pub derivatives: usize,
    pub left_wedges: usize,
    pub right_wedges: usize,
    pub dotted_lines: usize,
    /// Each field, whether it is conjugated, and how often it appears.
    pub fields: Vec<(Name, bool, usize)>,
    /// Twice the mass dimension; θ counts −1 here.
    pub twice_dimension: i64,
}

impl GraphIndices {
    pub(crate) fn of(term: &Term, twice_dimension: impl Fn(Symbol) -> i64) -> Self {
        let order = term.order();
        let lines = |kind: IndexKind| {
            let ends = term.indices().filter(|index: &Index| index.is_summed() && index.kind() == kind).count();
            let inner =
                term.factors.iter().filter(|f| f.head == Head::Generator && f.legs()[0].kind().conjugate() == kind);
            ends / 2 + inner.count() + term.squares.get(kind as usize).map_or(0, |&square| usize::from(square))
        };
        let (_, derivatives, powers) = term.field_content();
        let squares = term.squares.iter().filter(|&&square| square).count();
        let own: i64 = powers.iter().map(|&(symbol, power)| twice_dimension(symbol) * i64::from(power)).sum();
        let fields = powers.iter().filter(|(symbol, _)| !symbol.is_constant());
        GraphIndices {
            sigma: SigmaIndices::of(term),
            theta: order.theta,
            theta_bar: order.theta_bar,
            derivatives,
            left_wedges: lines(IndexKind::Chiral),
            right_wedges: lines(IndexKind::AntiChiral),
            dotted_lines: lines(IndexKind::Vector),
            fields: fields
                .map(|(symbol, power)| (symbol.name(), symbol.is_barred(), power.unsigned_abs() as usize))
                .collect(),
            twice_dimension: own + 2 * (derivatives as i64 - squares as i64),
        }
    }
}
