//! The waves of one content, and random values for them.

use super::internal::{Tensor, dimension};
use super::lorentz::Vector;
use super::modular::Residue;
use crate::term::{Factor, Head, Index, Size, Space, Symmetry, Term};
use std::ops::Range;

/// What a point must supply.
#[derive(Clone, Default)]
pub(super) struct Layout {
    /// The waves of the field at each position. In canonical terms of one content, a position has one jet.
    pub waves: Vec<Range<usize>>,
    /// The spaces of each wave's internal indices.
    pub spaces: Vec<Vec<Space>>,
    /// The waves that some diagram may not be linear in. `None` if any may be.
    pub general: Option<Vec<usize>>,
    /// Whether bosons too take each wave once.
    pub deals_each_once: bool,
    pub free: Vec<Index>,
    /// The length of the vectors that stand for each internal space.
    dimensions: Vec<(Space, usize)>,
}

impl Layout {
    pub fn of(terms: &[&Term]) -> Layout {
        Layout::among(terms, terms)
    }

    /// Of these terms, with enough flavours to tell apart `all` that have their fields.
    pub fn among(terms: &[&Term], all: &[&Term]) -> Layout {
        let first = terms[0];
        let mut layout = Layout {
            waves: Vec::new(),
            spaces: Vec::new(),
            general: Some(Vec::new()),
            deals_each_once: false,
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
            if waves.len() < copies.len() || has_symmetric_slots(&copies[0]) {
                layout.general.iter_mut().for_each(|general| general.extend(waves.clone()));
            }
            layout.waves.resize(positions.end, waves);
        }

        // The ends of internal lines: those on fields, and the free ones.
        let on_fields = first.fields().iter().flat_map(Factor::internal).filter(|index| index.is_internal());
        let ends: Vec<Space> = on_fields.chain(&layout.free).map(|i| i.space()).filter(|s| s.is_internal()).collect();
        let has_diagonals = !ends.is_empty() && all.iter().any(|term| term.has(|head| head == Head::Diagonal));
        for &space in &ends {
            if layout.dimensions.iter().all(|(known, _)| *known != space) {
                layout.dimensions.push((space, dimension(space, &ends, has_diagonals)));
            }
        }
        layout
    }

    /// One for each term, of any content, such that one point serves them all and gives each jet one value.
    pub fn shared(terms: &[&Term]) -> Vec<Layout> {
        let own: Vec<Layout> = terms.iter().map(|&term| Layout::among(&[term], terms)).collect();

        // Each jet gets as many waves as any term wants, and each group the largest size.
        let mut jets: Vec<(&Factor, usize)> = Vec::new();
        let mut common = Layout::default();
        for (term, layout) in terms.iter().zip(&own) {
            for (field, waves) in term.fields().iter().zip(&layout.waves) {
                match jets.iter_mut().find(|(jet, _)| jet.cmp_jet(field).is_eq()) {
                    Some((_, count)) => *count = waves.len().max(*count),
                    None => jets.push((field, waves.len())),
                }
            }
            if common.free.is_empty() {
                common.free.clone_from(&layout.free);
            }
            common.dimensions.extend(&layout.dimensions);
        }
        let needed = common.dimensions.clone();
        for (space, dimension) in &mut common.dimensions {
            let is_related = |other: Space| other == *space || other.size().is_some() && other.size() == space.size();
            for &(_, wanted) in needed.iter().filter(|(other, _)| is_related(*other)) {
                *dimension = wanted.max(*dimension);
            }
        }

        let mut ranges = Vec::new();
        for &(jet, count) in &jets {
            ranges.push(common.spaces.len()..common.spaces.len() + count);
            common
                .spaces
                .extend(std::iter::repeat_n(jet.internal().iter().map(|index| index.space()).collect(), count));
        }

        // A boson is the sum of all its waves. k like fermions are dealt the first k.
        let waves_of = |(field, own): (&Factor, &Range<usize>)| {
            let Some(jet) = jets.iter().position(|(jet, _)| jet.cmp_jet(field).is_eq()) else {
                unreachable!("every jet is listed")
            };
            let Range { start, end } = ranges[jet];
            if field.anticommutes() { start..start + own.len() } else { start..end }
        };
        let with_waves = |(term, own): (&&Term, &Layout)| Layout {
            waves: term.fields().iter().zip(&own.waves).map(waves_of).collect(),
            ..common.clone()
        };
        terms.iter().zip(&own).map(with_waves).collect()
    }

    /// All that a diagram needs, if its fields have these waves and each is dealt once.
    pub fn dealing(&self, waves: Vec<Range<usize>>) -> Layout {
        Layout { waves, deals_each_once: true, free: self.free.clone(), ..Layout::default() }
    }

    /// The number that this size is taken to be, if a line ends in one of its spaces.
    pub fn value_of(&self, is_wanted: impl Fn(Size) -> bool) -> Option<usize> {
        let found = self.dimensions.iter().find(|(space, _)| space.size().is_some_and(&is_wanted));
        found.map(|&(_, dimension)| dimension)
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

/// Those all get one vector or matrix.
pub(super) fn has_symmetric_slots(field: &Factor) -> bool {
    field.head.field().is_some_and(|(_, slots)| slots.symmetry == Symmetry::Symmetric)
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
    /// `draw` gives its numbers.
    pub fn random(layout: &Layout, draw: &mut impl FnMut() -> Residue<C>) -> Self {
        let mut point = Point { waves: Vec::new(), free: Vec::new() };
        for (wave, spaces) in layout.spaces.iter().enumerate() {
            let is_linear = layout.general.as_ref().is_some_and(|general| !general.contains(&wave));
            point.waves.push(Wave {
                amplitude: std::array::from_fn(|_| draw()),
                momentum: std::array::from_fn(|_| draw()),
                internal: spaces
                    .iter()
                    .map(|&space| Tensor::random(space, layout.dimension(space), is_linear, draw))
                    .collect(),
            });
        }

        for index in &layout.free {
            point.free.push(if index.is_internal() {
                Free::Internal(Tensor::random(
                    index.space(),
                    layout.dimension(index.space()),
                    layout.general.is_some(),
                    draw,
                ))
            } else {
                Free::Lorentz(std::array::from_fn(|_| draw()))
            });
        }
        point
    }
}
