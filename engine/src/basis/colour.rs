//! Every way to join the colour ends of some fields.
//!
//! An adjoint end is a T, with a row and a column. Then each row is joined to a column, and a surplus of N of one kind
//! ends in an ε.

use crate::error::Result;
use crate::reduce::{Budget, with_f_and_d, with_traces};
use crate::simplify::pool;
use crate::term::{Coefficient, Factor, GaugeGroup, Head, Index, Scratch, Space, Term};

/// An index of a field, and whether that is a row.
pub(super) type End = (Index, bool);

/// The ends of one group.
struct Lines {
    rows: Vec<Index>,
    columns: Vec<Index>,
    /// The T's and the ε's.
    vertices: Vec<Factor>,
}

fn groups(spaces: impl Iterator<Item = Space>) -> Vec<GaugeGroup> {
    let mut groups: Vec<GaugeGroup> = spaces.filter_map(Space::group).collect();
    groups.sort_unstable();
    groups.dedup();
    groups
}

impl Lines {
    fn of(group: GaugeGroup, ends: &[End]) -> Lines {
        let (space, mut scratch) = (Space::Fundamental(group), Scratch::avoiding(ends.iter().map(|&(index, _)| index)));
        let mut lines = Lines { rows: Vec::new(), columns: Vec::new(), vertices: Vec::new() };
        for &(index, is_row) in ends.iter().filter(|(index, _)| index.space().group() == Some(group)) {
            if index.space() == space {
                if is_row { &mut lines.rows } else { &mut lines.columns }.push(index);
                continue;
            }
            // In X_i T_ij Y_j the first index of T meets a row, and so is itself like a column.
            let (first, second) = (scratch.index(space), scratch.index(space));
            lines.vertices.push(Factor::colour(index, first, second));
            lines.columns.push(first);
            lines.rows.push(second);
        }

        while let Some(values) =
            space.values().filter(|&values| lines.rows.len().abs_diff(lines.columns.len()) >= values)
        {
            let slots = scratch.indices(&vec![space; values]);
            lines.vertices.push(Factor::new(Head::InternalEpsilon, &slots));
            if lines.rows.len() < lines.columns.len() { &mut lines.rows } else { &mut lines.columns }.extend(slots);
        }
        lines
    }

    fn vertex_of(&self, index: Index) -> Option<&Factor> {
        self.vertices.iter().find(|vertex| vertex.indices.contains(&index))
    }

    /// `chosen` has the column of each row so far.
    fn join(&self, chosen: &mut Vec<usize>, found: &mut Vec<Term>, budget: &Budget) -> Result<()> {
        budget.spend(1)?;
        let Some(&row) = self.rows.get(chosen.len()) else {
            let deltas =
                self.rows.iter().zip(chosen).map(|(&row, &mut column)| Factor::delta(row, self.columns[column]));
            found.push(Term::of(Coefficient::ONE, self.vertices.iter().cloned().chain(deltas)));
            return budget.hold(found.len());
        };

        // The slots of one ε are alike, so they are filled in order.
        let share_a_vertex = |a: Index, b: Index| self.vertex_of(a).is_some_and(|vertex| vertex.indices.contains(&b));
        let follows = chosen.last().filter(|_| share_a_vertex(row, self.rows[chosen.len() - 1]));
        for column in follows.map_or(0, |&last| last + 1)..self.columns.len() {
            let skips_a_slot = column > 0
                && !chosen.contains(&(column - 1))
                && share_a_vertex(self.columns[column], self.columns[column - 1]);
            if !chosen.contains(&column) && !skips_a_slot && !share_a_vertex(row, self.columns[column]) {
                chosen.push(column);
                self.join(chosen, found, budget)?;
                chosen.pop();
            }
        }
        Ok(())
    }
}

/// About how many structures there are.
pub(super) fn count(ends: &[End]) -> u64 {
    let factorial = |number: usize| (1..=number as u64).fold(1u64, u64::saturating_mul);
    let of_group = |group| {
        let lines = Lines::of(group, ends);
        let epsilons = lines.vertices.iter().filter(|vertex| vertex.head == Head::InternalEpsilon);
        epsilons.fold(factorial(lines.rows.len()), |ways, epsilon| ways / factorial(epsilon.indices.len())).max(1)
    };
    groups(ends.iter().map(|(index, _)| index.space())).into_iter().map(of_group).fold(1, u64::saturating_mul)
}

/// Invariant tensors with these free indices, which span all. None has a power of N in its traces.
pub(super) fn structures(ends: &[End], budget: &Budget) -> Result<Vec<Term>> {
    let mut all = vec![Term::one()];
    for group in groups(ends.iter().map(|(index, _)| index.space())) {
        let (lines, mut joined) = (Lines::of(group, ends), Vec::new());
        if lines.rows.len() == lines.columns.len() {
            lines.join(&mut Vec::new(), &mut joined, budget)?;
        }

        // The same with f reads better, and so it does with a d that has only fields on it.
        let has_inner_d = |term: &Term| {
            term.positions(Head::Anticommutator)
                .any(|at| term.factors[at].indices.iter().any(|index| index.is_summed()))
        };
        let mut own = Vec::new();
        for term in joined {
            let traces = with_traces(&[term], budget)?.into_terms();
            own.extend(
                with_f_and_d(&traces, budget)?.into_terms().into_iter().filter(|term| !has_inner_d(term)).chain(traces),
            );
        }
        let own = pool(&[], own.into_iter().map(|term| Term { scalars: Vec::new(), ..term }));

        budget.hold(all.len().saturating_mul(own.len()))?;
        all = all.iter().flat_map(|known| own.iter().map(|term| known.times_plain(&term.diagram()))).collect();
    }
    Ok(all)
}
