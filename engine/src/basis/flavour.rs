//! The symmetries that a term can have in the flavour indices of like fields.
//!
//! With k copies of a field, the terms are a module of the permutations of their flavours. A Young symmetriser picks one
//! vector from each irreducible part of its shape, and that part has as many components as the shape has tableaux.

use super::letter::Letter;
use crate::term::{Coefficient, Index, Symmetry, Term, is_odd_permutation, permutations};

/// The flavour indices of each copy of one field.
pub(super) struct Copies {
    pub indices: Vec<Vec<Index>>,
    /// How many values those of one copy take together.
    pub values: Option<u64>,
}

/// One Young diagram for each field.
pub(super) struct Pattern {
    /// The free indices, and the signed sum of their permutations.
    indices: Vec<Index>,
    symmetriser: Vec<(Vec<Index>, bool)>,
    /// Empty if no field repeats.
    pub words: String,
    pub count: Option<u64>,
}

/// `None` if a number of flavours is not given.
pub(super) fn values(letter: &Letter, indices: &[Index]) -> Option<u64> {
    let mut all = 1u64;
    for run in indices.chunk_by(|a, b| a.space() == b.space()) {
        let values = run[0].space().values()? as u64;
        let factor = |ways: u64, step: u64| match letter.representation.symmetry {
            Symmetry::Symmetric => ways * (values + step) / (step + 1),
            Symmetry::Antisymmetric => ways * values.saturating_sub(step) / (step + 1),
            Symmetry::None | Symmetry::Hermitian => ways.saturating_mul(values),
        };
        all = all.saturating_mul((0..run.len() as u64).fold(1, factor));
    }
    Some(all)
}

/// The lengths of the rows, with none longer than `longest`.
fn shapes(boxes: usize, longest: usize) -> Vec<Vec<usize>> {
    if boxes == 0 {
        return vec![Vec::new()];
    }
    let starting_with =
        |first: usize| shapes(boxes - first, first).into_iter().map(move |rest| [vec![first], rest].concat());
    (1..=longest.min(boxes)).rev().flat_map(starting_with).collect()
}

/// The hook-content formula.
fn tableaux(shape: &[usize], values: u64) -> u64 {
    let (mut above, mut below) = (1u128, 1u128);
    for (row, &length) in shape.iter().enumerate() {
        for column in 0..length {
            above = above.saturating_mul((u128::from(values) + column as u128).saturating_sub(row as u128));
            below *= (length - column + shape[row + 1..].iter().filter(|&&lower| lower > column).count()) as u128;
        }
    }
    u64::try_from(above / below).unwrap_or(u64::MAX)
}

/// Each permutation within a row, after each signed one within a column. The boxes are numbered row by row.
fn symmetriser(shape: &[usize]) -> Vec<(Vec<usize>, bool)> {
    let boxes: Vec<(usize, usize)> =
        shape.iter().enumerate().flat_map(|(row, &length)| (0..length).map(move |column| (row, column))).collect();
    let (mut of_rows, mut of_columns) = (Vec::new(), Vec::new());
    permutations(&mut Vec::from_iter(0..boxes.len()), 0, &mut |order| {
        if order.iter().zip(&boxes).all(|(&to, from)| boxes[to].0 == from.0) {
            of_rows.push(order.to_vec());
        }
        if order.iter().zip(&boxes).all(|(&to, from)| boxes[to].1 == from.1) {
            of_columns.push(order.to_vec());
        }
    });
    let composed = |row: &Vec<usize>, column: &Vec<usize>| {
        (column.iter().map(|&at| row[at]).collect(), is_odd_permutation(column))
    };
    of_rows.iter().flat_map(|row| of_columns.iter().map(move |column| composed(row, column))).collect()
}

fn in_words(shape: &[usize], copies: &Copies) -> Option<String> {
    let of_copy = |own: &Vec<Index>| own.iter().map(Index::to_string).collect::<Vec<_>>().join(" ");
    let indices = copies.indices.iter().map(of_copy).collect::<Vec<_>>().join(", ");
    match shape {
        [1] => None,
        [_] => Some(format!("symmetric in ${indices}$")),
        [1, ..] => Some(format!("antisymmetric in ${indices}$")),
        _ => Some(format!("of the mixed symmetry {shape:?} in ${indices}$")),
    }
}

/// Those that have any component.
pub(super) fn patterns(fields: &[Copies]) -> Vec<Pattern> {
    let mut all = vec![Pattern {
        indices: Vec::new(),
        symmetriser: vec![(Vec::new(), false)],
        words: String::new(),
        count: Some(1),
    }];
    for copies in fields {
        let mut longer = Vec::new();
        for (known, shape) in all
            .iter()
            .flat_map(|known| shapes(copies.indices.len(), usize::MAX).into_iter().map(move |shape| (known, shape)))
        {
            let mut moves = Vec::new();
            for (order, is_odd) in symmetriser(&shape) {
                let moved: Vec<Index> = order.into_iter().flat_map(|copy| copies.indices[copy].clone()).collect();
                moves.extend(
                    known
                        .symmetriser
                        .iter()
                        .map(|(earlier, was_odd)| ([&earlier[..], &moved].concat(), is_odd != *was_odd)),
                );
            }
            let words: Vec<String> = Some(known.words.clone())
                .filter(|words| !words.is_empty())
                .into_iter()
                .chain(in_words(&shape, copies))
                .collect();
            let count =
                known.count.zip(copies.values).map(|(count, values)| count.saturating_mul(tableaux(&shape, values)));
            longer.push(Pattern {
                indices: [known.indices.clone(), copies.indices.concat()].concat(),
                symmetriser: moves,
                words: words.join(" and "),
                count,
            });
        }
        longer.retain(|pattern| pattern.count != Some(0));
        all = longer;
    }
    all
}

impl Pattern {
    /// Whether it leaves every term as it is.
    pub fn is_trivial(&self) -> bool {
        self.symmetriser.len() == 1
    }

    /// Not reduced.
    pub fn project(&self, terms: &[Term]) -> Vec<Term> {
        let moved = |term: &Term, (to, is_odd): &(Vec<Index>, bool)| {
            term.clone().renamed(&self.indices, to).scaled(&Coefficient::integer(if *is_odd { -1 } else { 1 }))
        };
        terms.iter().flat_map(|term| self.symmetriser.iter().map(move |permutation| moved(term, permutation))).collect()
    }
}
