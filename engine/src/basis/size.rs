//! About how many terms a content has, from the weights of SU(2) × SU(2). It takes no time, whatever the answer.

use super::letter::Shape;
use crate::term::{Chirality, Index, Space};
use std::collections::BTreeMap;

/// The multiplicity of each number of derivatives and pair of weights, which are twice the spins.
type Character = BTreeMap<(usize, i32, i32), i128>;

fn weights(space: Space) -> Vec<(i32, i32)> {
    match space {
        Space::Chiral => vec![(1, 0), (-1, 0)],
        Space::AntiChiral => vec![(0, 1), (0, -1)],
        Space::Vector => vec![(1, 1), (1, -1), (-1, 1), (-1, -1)],
        Space::Flavour(_) | Space::Fundamental(_) | Space::Adjoint(_) | Space::Carried => vec![(0, 0)],
    }
}

/// Twice the third components of the two Lorentz spins.
type Weights = Vec<(i32, i32)>;

/// The field, less its equations and identities, each with the number of derivatives in it.
fn numerator(shape: Shape, is_massless: bool) -> Vec<(usize, i128, Weights)> {
    let (scalar, vector) = (vec![(0, 0)], weights(Space::Vector));
    let equations = i128::from(is_massless);
    match shape {
        Shape::Scalar => vec![(0, 1, scalar.clone()), (2, -equations, scalar)],
        Shape::Spinor(own) => {
            vec![(0, 1, weights(own.space())), (1, -equations, weights(Chirality::other(own).space()))]
        }
        Shape::Vector => vec![(0, 1, vector.clone()), (2, -equations, vector), (3, equations, scalar)],
        Shape::Strength => {
            let two_form = vec![(2, 0), (0, 0), (-2, 0), (0, 2), (0, 0), (0, -2)];
            vec![(0, 1, two_form), (1, -1 - equations, vector), (2, 1 + equations, scalar)]
        }
    }
}

/// The Lorentz scalars of fields that are all different. `towers` of them can take any derivatives.
pub(super) fn scalars(fields: &[(Shape, bool)], towers: usize, derivatives: usize, free: &[Index]) -> u64 {
    let mut all = Character::from([((0, 0, 0), 1)]);
    let add = |character: &mut Character, key, count: i128| {
        let entry = character.entry(key).or_default();
        *entry = entry.saturating_add(count);
    };

    let of_free = free.iter().map(|index| vec![(0, 1, weights(index.space()))]);
    for factor in fields.iter().map(|&(shape, is_massless)| numerator(shape, is_massless)).chain(of_free) {
        let mut product = Character::new();
        for (&(order, a, b), &count) in &all {
            for (more, times, own) in
                factor.iter().filter(|(more, times, _)| order + more <= derivatives && *times != 0)
            {
                own.iter()
                    .for_each(|(c, d)| add(&mut product, (order + more, a + c, b + d), count.saturating_mul(*times)));
            }
        }
        all = product;
    }

    // Each component of ∂ on each field is a geometric series.
    for (c, d) in (0..towers).flat_map(|_| weights(Space::Vector)) {
        for order in 0..derivatives {
            let lower: Vec<_> = all
                .range((order, i32::MIN, i32::MIN)..(order + 1, i32::MIN, i32::MIN))
                .map(|(&key, &count)| (key, count))
                .collect();
            lower.into_iter().for_each(|((_, a, b), count)| add(&mut all, (order + 1, a + c, b + d), count));
        }
    }
    let at = |a, b| all.get(&(derivatives, a, b)).copied().unwrap_or(0);
    let singlets = at(0, 0).saturating_sub(at(2, 0)).saturating_sub(at(0, 2)).saturating_add(at(2, 2));
    if at(0, 0) == i128::MAX { u64::MAX } else { singlets.clamp(0, u64::MAX.into()) as u64 }
}
