//! Writes colour with T, f, d and δ again, once the traces have shown which terms are independent.
//!
//! Diagrams with f and d are proposed, and elimination decides exactly how much of the sum they account for.

use super::blocks::{Grouping, Key};
use super::eliminate::{Certainty, eliminate_preferring, pool};
use super::goal::Modulo;
use crate::error::{Error, Result};
use crate::reduce::{Budget, Sum, with_f_and_d};
use crate::rules::colour::{self, size_symbol};
use crate::term::{Head, Symbol, Term};
use rayon::prelude::*;
use std::collections::BTreeSet;

const MOST_PRODUCTS: usize = 6;

pub(super) fn has_colour(term: &Term) -> bool {
    term.has(Head::is_colour)
}

pub(super) fn refuse_unknown_sizes(terms: &[Term]) -> Result<()> {
    let is_trace = |term: &Term| term.positions(Head::Delta).any(|at| term.factors[at].indices[0].is_summed());
    if terms.iter().any(is_trace) {
        return Err(Error::unplaced(
            "a closed flavour line counts the flavours, and their number is not given",
            "declare it: i, j : flavour index, 3 values (or N_f values)",
        ));
    }
    Ok(())
}

/// `written` are the terms before they were turned into traces.
pub(super) fn with_textbook_colour(sum: Sum, written: &[Term], modulo: Modulo, budget: &Budget) -> Result<Sum> {
    // TᵃTᵇ = δᵃᵇ/2N + … relates different powers of N.
    let groups = written.iter().flat_map(Term::indices).filter_map(|index| index.space().group());
    let sizes: BTreeSet<Symbol> = groups.filter_map(|group| size_symbol(group.size)).collect();
    let grouping = Grouping::of(sum.terms().iter().chain(written)).absorbing(sizes);

    let written = grouping.blocks(written.iter().filter(|term| reads_well(term)).cloned().collect());
    let rewrite = |(key, block): (Key, Vec<Term>)| {
        let by_parts = if modulo == Modulo::TotalDerivatives { Some(&key) } else { None };
        best_form(block, written.get(&key).map_or(&[], Vec::as_slice), by_parts, budget)
    };
    let blocks: Vec<Vec<Term>> =
        grouping.blocks(sum.into_terms()).into_par_iter().map(rewrite).collect::<Result<_>>()?;
    Ok(Sum::collect(blocks.concat()))
}

/// (A*TᵃA)² is how a textbook writes a D-term for any N. For one group it uses completeness.
fn reads_well(term: &Term) -> bool {
    let is_numeric = |site: &[usize]| term.factors[site[0]].indices[0].space().values().is_some();
    has_colour(term) && !colour::COMPLETENESS.sites(term).iter().any(|site| is_numeric(site)) && !has_closed_loop(term)
}

fn best_form(block: Vec<Term>, written: &[Term], by_parts: Option<&Key>, budget: &Budget) -> Result<Vec<Term>> {
    let mut proposals = Vec::new();
    for term in &block {
        // Each product of two T's triples the proposals, and no one reads so long a product in f and d.
        for site in Some(colour::PRODUCT.sites(term)).filter(|sites| sites.len() <= MOST_PRODUCTS).into_iter().flatten()
        {
            proposals.append(&mut with_f_and_d(&colour::PRODUCT.apply(term.diagram(), &site), budget)?.into_terms());
        }
    }

    let mut best = block;
    if !proposals.is_empty() {
        let with_f = through(pool(&best, proposals), |_| false, by_parts, budget)?;
        let loops = |terms: &[Term]| terms.iter().filter(|term| has_closed_loop(term)).count();
        if let Some(found) = with_f
            && (found.len() <= best.len() || loops(&found) < loops(&best))
        {
            best = found;
        }
    }

    if !written.is_empty() && best.len() > 1 {
        let is_written = |term: &Term| written.iter().any(|own| own.is_same_diagram(term));
        let as_written = through(pool(&best, written.iter().cloned()), is_written, by_parts, budget)?;
        if let Some(found) = as_written
            && found.len() < best.len()
        {
            best = found;
        }
    }
    Ok(best)
}

fn through(
    mut pool: Vec<Term>,
    preferred: impl Fn(&Term) -> bool,
    by_parts: Option<&Key>,
    budget: &Budget,
) -> Result<Option<Vec<Term>>> {
    let certainty = eliminate_preferring(&mut pool, preferred, by_parts, budget)?;
    Ok(if certainty == Certainty::Independent { Some(Sum::sorted(pool).into_terms()) } else { None })
}

/// Whether its T's, f's, d's and ε's form a loop: a trace, a Casimir such as TᵃTᵃ, or f^{acd}f^{bcd}.
pub(super) fn has_closed_loop(term: &Term) -> bool {
    let is_vertex = |position: usize| {
        let head = term.factors[position].head;
        head.is_colour() || head == Head::InternalEpsilon
    };

    // Each vertex starts as a tree of its own. A line joins two trees, or closes a loop in one.
    let mut trees: Vec<usize> = (0..term.factors.len()).collect();
    for position in (0..term.factors.len()).filter(|&position| is_vertex(position)) {
        for slot in 0..term.factors[position].indices.len() {
            let Some((far, far_slot)) = term.partner(position, slot) else { continue };
            if !is_vertex(far) || (far, far_slot) > (position, slot) {
                continue;
            }

            let (own, other) = (trees[position], trees[far]);
            if own == other {
                return true;
            }
            for tree in trees.iter_mut().filter(|tree| **tree == other) {
                *tree = own;
            }
        }
    }
    false
}
