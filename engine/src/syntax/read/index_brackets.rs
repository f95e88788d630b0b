//! Brackets round indices, with weight one: ∂_{[m}v_{n]} = ½(∂_m v_n − ∂_n v_m).

use super::chain::add;
use super::cursor::{Mark, Parser};
use super::open::{Open, Spanned};
use crate::error::{Error, Place, Result};
use crate::formula::{Item, Product, Wrap};
use crate::syntax::tex::Bracket;
use crate::term::{Coefficient, Index, is_odd_permutation, permutations};

const MOST_INDICES: usize = 6;
const HINT: &str = r"write \partial_{[m}v_{n]} or \psi_{(\alpha}\chi_{\beta)}, within one product";

/// The indices between an opening and a closing bracket.
struct Enclosed {
    is_antisymmetric: bool,
    indices: Vec<Index>,
    tokens: std::ops::Range<usize>,
}

impl Parser<'_> {
    /// The sum of these products of the factors at `tokens`, summed over the orders of any indices that they have in brackets.
    pub(super) fn symmetrise(
        &mut self,
        mut copies: Vec<(Coefficient, Vec<Spanned>)>,
        tokens: std::ops::Range<usize>,
        start: Place,
    ) -> Result<Open<Product>> {
        let (first, last) = (tokens.start, tokens.end);
        while let Some(enclosed) = self.take_enclosed(first, last)? {
            let count = (1..=enclosed.indices.len() as i64).product();
            self.charge(copies.len().saturating_mul(count as usize).saturating_mul(last - first))?;

            let mut permuted = Vec::new();
            for (weight, factors) in &copies {
                permutations(&mut (0..enclosed.indices.len()).collect::<Vec<_>>(), 0, &mut |order| {
                    let sign = if enclosed.is_antisymmetric && is_odd_permutation(order) { -1 } else { 1 };
                    permuted.push((weight * &Coefficient::ratio(sign, count), enclosed.permuted(factors, order)));
                });
            }
            copies = permuted;
        }

        let mut terms = Vec::new();
        for (weight, factors) in copies {
            let mut term = self.multiply(factors.into_iter().map(|(factor, _)| factor).collect(), self.since(start))?;
            term.value.coefficient = &term.value.coefficient * &weight;
            terms.push(term);
        }
        if terms.len() == 1 {
            return Ok(terms.swap_remove(0));
        }
        let place = self.since(start);
        Ok(self
            .wrap(Wrap::Plain, add(terms)?, start)?
            .map(|sum: Item| Product { place, ..Product::new(Coefficient::ONE, vec![sum]) }))
    }

    /// The first bracket that opens and closes among these tokens.
    fn take_enclosed(&mut self, first: usize, last: usize) -> Result<Option<Enclosed>> {
        let marks: Vec<(usize, Mark)> = self.marks.range(first..last).map(|(&at, &mark)| (at, mark)).collect();
        let opening = marks.iter().find_map(|&(at, mark)| {
            if let Mark::Opens(bracket, height) = mark { Some((at, bracket, height)) } else { None }
        });
        let Some((opens, bracket, height)) = opening else { return Ok(None) };
        let Some(&(closes, _)) = marks.iter().find(|&&(at, mark)| at > opens && mark == Mark::Closes(bracket, height))
        else {
            return Ok(None);
        };

        let mut indices: Vec<Index> = Vec::new();
        let (mut is_excluded, mut is_repeated) = (false, false);
        let mut others = Vec::new();
        for &(_, mark) in marks.iter().filter(|(at, _)| (opens..closes).contains(at)) {
            match mark {
                Mark::Bar => is_excluded = !is_excluded,
                Mark::Index(index)
                    if index.height() == height
                        && !is_excluded
                        && indices.first().is_none_or(|first| first.space() == index.space()) =>
                {
                    is_repeated |= indices.contains(&index);
                    indices.push(index);
                }
                Mark::Index(index) => others.push(index),
                Mark::Opens(..) | Mark::Closes(..) => {}
            }
        }
        is_repeated |= others.iter().any(|index| indices.contains(index));
        if is_repeated || !(2..=MOST_INDICES).contains(&indices.len()) {
            let cause = format!("a bracket in a script holds 2 to {MOST_INDICES} different indices of one kind");
            return Err(Error::input(self.tokens[opens].1.to(self.tokens[closes].1), cause, HINT));
        }

        self.marks.remove(&opens);
        self.marks.remove(&closes);
        Ok(Some(Enclosed { is_antisymmetric: bracket == Bracket::Square, indices, tokens: opens..closes }))
    }

    pub(super) fn refuse_open_index_bracket(&self) -> Result<()> {
        match self.marks.iter().find(|(_, mark)| matches!(mark, Mark::Opens(..) | Mark::Closes(..))) {
            Some((&at, _)) => Err(Error::input(self.tokens[at].1, "this bracket round indices has no partner", HINT)),
            None => Ok(()),
        }
    }
}

impl Enclosed {
    fn permuted(&self, factors: &[Spanned], order: &[usize]) -> Vec<Spanned> {
        let mut factors = factors.to_vec();
        for (factor, _) in
            factors.iter_mut().filter(|(_, span)| span.start < self.tokens.end && self.tokens.start < span.end)
        {
            factor.value.each_index(&mut |index| {
                if let Some(slot) = self.indices.iter().position(|own| own == index) {
                    *index = self.indices[order[slot]];
                }
            });
        }
        factors
    }
}
