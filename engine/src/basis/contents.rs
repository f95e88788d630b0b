//! The field contents that are asked for and that can have a singlet.

use super::letter::Letter;
use super::request::{Extent, Request};
use crate::error::{Error, Result};
use crate::formula::Scope;
use crate::reduce::Budget;
use crate::term::{Coefficient, Height, Index, Name, Space};
use std::collections::BTreeMap;

/// With more, no content is within the limits.
const MOST_FIELDS: usize = 40;
const MOST_DERIVATIVES: usize = 40;

/// Like letters stand together.
#[derive(Clone)]
pub(super) struct Word {
    pub letters: Vec<Letter>,
    pub derivatives: usize,
}

impl Word {
    pub fn latex(&self, scope: &Scope) -> String {
        let raised = |base: String, power: usize| {
            let has_script = base.contains(['^', '_', '\'']);
            match power {
                1 => base,
                _ if has_script => format!("({base})^{{{power}}}"),
                _ => format!("{base}^{{{power}}}"),
            }
        };
        let mut parts: Vec<String> =
            self.letters.chunk_by(|a, b| a == b).map(|copies| raised(copies[0].latex(scope), copies.len())).collect();
        let sign = if self.letters.iter().any(|letter| letter.is_superfield) {
            r"\mathcal{D}"
        } else if scope.is_gauged() {
            r"\nabla"
        } else {
            r"\partial"
        };
        match self.derivatives {
            0 => {}
            1 => parts.push(sign.into()),
            count => parts.push(format!("{sign}^{{{count}}}")),
        }
        parts.join(r"\,")
    }
}

/// A free index takes part as an end of the other kind: a term with a lower one is a column.
pub(super) fn free_ends(free: &[Index]) -> impl Iterator<Item = (Space, bool)> + '_ {
    free.iter().filter(|index| index.is_internal()).map(|index| (index.space(), index.height() == Height::Lower))
}

/// Why these letters have no singlet, if their charges or their numbers of ends show that.
pub(super) fn obstacle(letters: &[&Letter], derivatives: usize, free: &[Index]) -> Option<String> {
    let mut charges: BTreeMap<(Name, Option<Name>), Coefficient> = BTreeMap::new();
    for letter in letters {
        for (under, charge) in &letter.representation.charges {
            let total = charges.entry((*under, charge.constant)).or_insert(Coefficient::ZERO);
            *total = &*total + &if letter.listed.barred { -&charge.number } else { charge.number.clone() };
        }
    }
    if let Some(((under, _), _)) = charges.iter().find(|(_, total)| !total.is_zero()) {
        return Some(format!("their charges under {under} do not add up to zero"));
    }

    let mut surplus: BTreeMap<Space, i64> = BTreeMap::new();
    for (space, is_row) in letters.iter().flat_map(|letter| letter.slots()).chain(free_ends(free)) {
        if let Space::Fundamental(_) = space {
            *surplus.entry(space).or_default() += if is_row { -1 } else { 1 };
        }
    }
    let is_open =
        |(space, count): &(&Space, &i64)| space.values().map_or(**count != 0, |values| **count % values as i64 != 0);
    if let Some(group) = surplus.iter().find(is_open).and_then(|(space, _)| space.group()) {
        return Some(format!("they have no singlet of {group}"));
    }

    // A vector index is one leg of each kind. A 𝒟 is one leg of either.
    let spaces: Vec<Space> =
        letters.iter().flat_map(|letter| letter.shape.spaces()).chain(free.iter().map(|index| index.space())).collect();
    let legs =
        |kind: Space| spaces.iter().filter(|&&space| space == kind || space == Space::Vector).count() + derivatives;
    let is_odd = if letters.iter().any(|letter| letter.is_superfield) {
        (legs(Space::Chiral) + legs(Space::AntiChiral) + derivatives) % 2 == 1
    } else {
        legs(Space::Chiral) % 2 == 1 || legs(Space::AntiChiral) % 2 == 1
    };
    is_odd.then(|| "one of their Lorentz indices is always left over".into())
}

/// The contents, and why there is none if so.
pub(super) fn contents(
    letters: &[Letter],
    request: &Request,
    scope: &Scope,
    budget: &Budget,
) -> Result<(Vec<Word>, Option<String>)> {
    let too_large = |fields: usize, derivatives: usize| {
        let cause = format!(
            "a term would have {fields} fields and {derivatives} derivatives, and the limit is {MOST_FIELDS} and {MOST_DERIVATIVES}"
        );
        Error::beyond(cause, "ask for fewer")
    };
    match request.extent {
        Extent::Derivatives(derivatives) if letters.len() > MOST_FIELDS || derivatives > MOST_DERIVATIVES => {
            Err(too_large(letters.len(), derivatives))
        }
        Extent::Derivatives(derivatives) => {
            match obstacle(&letters.iter().collect::<Vec<_>>(), derivatives, &request.free) {
                Some(reason) => Ok((Vec::new(), Some(reason))),
                None => Ok((vec![Word { letters: letters.to_vec(), derivatives }], None)),
            }
        }
        Extent::TwiceDimension(twice) => {
            if let Some(letter) = letters.iter().find(|letter| letter.twice_dimension <= 0) {
                let cause = format!("{} has no positive dimension, so any number of it would fit", letter.latex(scope));
                return Err(Error::unplaced(cause, "list the fields of one content, with a number of derivatives"));
            }
            let lightest = letters.iter().map(|letter| letter.twice_dimension as usize).min().unwrap_or(1);
            if twice / lightest > MOST_FIELDS || twice / 2 > MOST_DERIVATIVES {
                return Err(too_large(twice / lightest, twice / 2));
            }
            Ok((of_dimension(letters, twice, &request.free, budget)?, None))
        }
    }
}

pub(super) fn of_dimension(letters: &[Letter], twice: usize, free: &[Index], budget: &Budget) -> Result<Vec<Word>> {
    // ways[d] is the number of choices of fields with twice the dimension d.
    let mut ways = vec![0u64; twice + 1];
    ways[0] = 1;
    for own in letters.iter().map(|letter| letter.twice_dimension as usize) {
        for total in own..=twice {
            ways[total] = ways[total].saturating_add(ways[total - own]);
        }
    }
    let all = ways.iter().fold(0u64, |sum, &count| sum.saturating_add(count));
    if all > budget.limits.terms as u64 {
        return Err(Error::limit(format!("this has {all} field contents, and the limit is {}", budget.limits.terms)));
    }

    let step = if letters.iter().any(|letter| letter.is_superfield) { 1 } else { 2 };
    let (mut words, mut open) = (Vec::new(), vec![(0, Vec::<&Letter>::new(), twice)]);
    while let Some((first, chosen, left)) = open.pop() {
        budget.poll()?;
        if !chosen.is_empty() && left % step == 0 && obstacle(&chosen, left / step, free).is_none() {
            words.push(Word {
                letters: chosen.iter().map(|&letter| letter.clone()).collect(),
                derivatives: left / step,
            });
        }
        for (number, letter) in letters.iter().enumerate().skip(first).rev() {
            if let Some(left) = left.checked_sub(letter.twice_dimension as usize) {
                open.push((number, [&chosen[..], &[letter]].concat(), left));
            }
        }
    }
    words.sort_by_key(|word| {
        (word.letters.iter().filter(|letter| letter.symbol.anticommutes()).count(), word.letters.len())
    });
    Ok(words)
}
