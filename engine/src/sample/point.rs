//! The waves of one content, and random values for them.

use super::internal::{Tensor, dimension};
use super::lorentz::Vector;
use super::modular::Residue;
use crate::term::{Factor, Head, Index, Space, Term};
use std::ops::Range;

/// What a point must supply.
pub(super) struct Layout {
    /// The waves of the field at each position. In canonical terms of one content, a position has one jet.
    pub waves: Vec<Range<usize>>,
    /// The spaces of each wave's internal indices.
    spaces: Vec<Vec<Space>>,
    pub free: Vec<Index>,
    /// The length of the vectors that stand for each internal space.
    dimensions: Vec<(Space, usize)>,
}

impl Layout {
    pub fn of(terms: &[&Term]) -> Layout {
        let first = terms[0];
        let mut layout = Layout {
            waves: Vec::new(),
            spaces: Vec::new(),
            free: first.indices().filter(|index| !index.is_summed()).collect(),
            dimensions: Vec::new(),
        };

        for copies in first.fields().chunk_by(|a, b| a.cmp_jet(b).is_eq()) {
            let positions = layout.waves.len()..layout.waves.len() + copies.len();
            let is_always_curl = terms
                .iter()
                .all(|term| term.factors[positions.clone()].iter().all(|factor| matches!(factor.head, Head::Curl(..))));
            let waves = layout.spaces.len()..layout.spaces.len() + wave_count(copies, is_always_curl);
            layout.spaces.resize(waves.end, copies[0].internal().iter().map(|index| index.space()).collect());
            layout.waves.resize(positions.end, waves);
        }

        // The ends of internal lines: those on fields, and the free ones.
        let on_fields = first.fields().iter().flat_map(Factor::internal).filter(|index| index.is_internal());
        let ends: Vec<Space> = on_fields.chain(&layout.free).map(|i| i.space()).filter(|s| s.is_internal()).collect();
        for &space in &ends {
            if layout.dimensions.iter().all(|(known, _)| *known != space) {
                layout.dimensions.push((space, dimension(space, &ends)));
            }
        }
        layout
    }

    /// About how many steps making a point takes.
    pub fn size(&self) -> u64 {
        (self.spaces.len() + self.free.len()) as u64
    }

    /// Of a space that has an end of a line.
    pub fn dimension(&self, space: Space) -> usize {
        match (self.dimensions.iter().find(|(known, _)| *known == space), space.values()) {
            (Some(&(_, dimension)), _) | (None, Some(dimension)) => dimension,
            (None, None) => unreachable!("a {space} is sampled only where a line ends"),
        }
    }
}

/// A polynomial of degree k that vanishes on all sums of k waves is zero. Often fewer waves are as general.
fn wave_count(copies: &[Factor], is_always_curl: bool) -> usize {
    let field = &copies[0];
    let general = match (field.indices.len(), field.internal().len()) {
        _ if field.anticommutes() => copies.len(),
        // Any vector is one wave.
        (1, _) => 1,
        // Any antisymmetric 4 × 4 matrix is p∧e + p′∧e′, and any other is a sum of four products.
        (2, 0) if is_always_curl => 2,
        (2, 0) => 4,
        _ => copies.len(),
    };
    general.min(copies.len())
}

pub(super) struct Wave<const C: u64> {
    /// The polarisation of a vector field, or the two components of a spinor.
    pub amplitude: Vector<C>,
    pub momentum: Vector<C>,
    /// One for each internal index.
    pub internal: Vec<Tensor<C>>,
}

/// What a free index is contracted with.
pub(super) enum Free<const C: u64> {
    Lorentz(Vector<C>),
    Internal(Tensor<C>),
}

pub(super) struct Point<const C: u64> {
    pub waves: Vec<Wave<C>>,
    pub free: Vec<Free<C>>,
}

impl<const C: u64> Point<C> {
    pub fn random(layout: &Layout, generator: &mut fastrand::Rng) -> Self {
        let vector = |generator: &mut fastrand::Rng| std::array::from_fn(|_| Residue::random(generator));
        let tensor = |space, generator: &mut fastrand::Rng| Tensor::random(space, layout.dimension(space), generator);

        let mut point = Point { waves: Vec::new(), free: Vec::new() };
        for spaces in &layout.spaces {
            point.waves.push(Wave {
                amplitude: vector(generator),
                momentum: vector(generator),
                internal: spaces.iter().map(|&space| tensor(space, generator)).collect(),
            });
        }
        for index in &layout.free {
            let free = if index.is_internal() {
                Free::Internal(tensor(index.space(), generator))
            } else {
                Free::Lorentz(vector(generator))
            };
            point.free.push(free);
        }
        point
    }
}
