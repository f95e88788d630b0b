//! Reorders what commutes, so that the lines above a term nest rather than cross. The coefficient never changes.

use super::ports::port_orders;
use super::{Part, Shape, Summand};
use susygraph_engine::{Atom, Index, Scope, Space, Wrap};

/// Beyond this the search would cost more than the picture is worth.
const MOST_PARTS: usize = 24;

pub fn untangle(term: &mut Summand, scope: &Scope) {
    let is_well_formed = term.parts.last().is_none_or(|last| !last.is_operator());
    if term.parts.len() > MOST_PARTS || !is_well_formed {
        return;
    }

    let mut now = clutter(&term.parts, scope);
    while now > 0 {
        let rated = rearrangements(&term.parts, scope).into_iter().map(|parts| (clutter(&parts, scope), parts));
        match rated.min_by_key(|(clutter, _)| *clutter) {
            Some((less, parts)) if less < now => (now, term.parts) = (less, parts),
            Some(_) | None => break,
        }
    }
}

/// Also inside its brackets, but for a trace: its matrices do not commute.
pub fn untangle_throughout(term: &mut Summand, scope: &Scope) {
    untangle(term, scope);
    for part in term.parts.iter_mut().filter(|part| !matches!(part.shape, Shape::Bracket(Wrap::Trace, _))) {
        for inner in part.inner_mut() {
            untangle_throughout(inner, scope);
        }
    }
}

/// Crossings; for less, free ports that are shut in by a line from their own field; for least, a T far from its fields.
fn clutter(parts: &[Part], scope: &Scope) -> usize {
    const CROSSING: usize = 12;
    const SHUT_IN: usize = 4;

    // Each port with the factor that it belongs to, and whether that is a T.
    let mut ports: Vec<(usize, Index, bool)> = Vec::new();
    let mut owner = 0;
    for (part, order) in parts.iter().zip(port_orders(parts, |index| !index.is_spinor(), scope)) {
        ports.extend(order.into_iter().map(|slot| (owner, part.indices[slot], part.atom() == Some(Atom::Colour))));
        owner += usize::from(!part.is_operator());
    }

    let far_end = |start: usize| (start + 1..ports.len()).find(|&end| ports[end].1.meets(ports[start].1));
    let lines: Vec<(usize, usize)> = (0..ports.len()).filter_map(|start| Some((start, far_end(start)?))).collect();
    let is_free = |port: usize| lines.iter().all(|&(from, to)| from != port && to != port);

    // A flavour line that runs beside a line of T's passes under them, and is in nobody's way.
    let meets_generator = |owner: usize| {
        lines.iter().any(|&(from, to)| {
            [(from, to), (to, from)].iter().any(|&(near, far)| {
                ports[near].0 == owner && ports[far].2 && matches!(ports[near].1.space(), Space::Fundamental(_))
            })
        })
    };
    let is_beside = |&(from, to): &(usize, usize)| {
        let is_between_ends =
            (ports[from].0 + 1..ports[to].0).all(|owner| ports.iter().all(|port| port.0 != owner || port.2));
        matches!(ports[from].1.space(), Space::Flavour(_))
            && is_between_ends
            && meets_generator(ports[from].0)
            && meets_generator(ports[to].0)
    };
    let lines: Vec<(usize, usize)> = lines.iter().copied().filter(|line| !is_beside(line)).collect();

    let mut total = 0;
    for &(from, to) in &lines {
        let owners = [ports[from].0, ports[to].0];
        total += CROSSING * lines.iter().filter(|other| from < other.0 && other.0 < to && to < other.1).count();
        total += SHUT_IN * (from + 1..to).filter(|&port| owners.contains(&ports[port].0) && is_free(port)).count();
        if ports[from].2 || ports[to].2 {
            total += (owners[1] - owners[0]).saturating_sub(1);
        }
    }
    total
}

/// Runs of parts that no operator or solid line leaves.
fn blocks(parts: &[Part]) -> Vec<&[Part]> {
    let legs: Vec<Vec<Index>> =
        parts.iter().map(|part| part.open_indices().into_iter().filter(|index| index.is_spinor()).collect()).collect();

    let (mut blocks, mut start) = (Vec::new(), 0);
    for end in 1..=parts.len() {
        let is_tied =
            legs[start..end].iter().flatten().any(|leg| legs[end..].iter().flatten().any(|other| other.meets(*leg)));
        if !is_tied && !parts[end - 1].is_operator() {
            blocks.push(&parts[start..end]);
            start = end;
        }
    }
    blocks
}

fn rearrangements(parts: &[Part], scope: &Scope) -> Vec<Vec<Part>> {
    let mut found = exchanges(parts, scope);

    let blocks = blocks(parts);
    for (from, block) in blocks.iter().enumerate() {
        let commutes = block.iter().filter(|part| scope.anticommutes(&part.item())).count() % 2 == 0;
        let has_port = block.iter().flat_map(|part| &part.indices).any(|index| !index.is_spinor());
        for to in (0..blocks.len()).rev().filter(|&to| commutes && has_port && to != from) {
            let mut moved = blocks.clone();
            moved.remove(from);
            moved.insert(to, block);
            found.push(moved.concat());
        }
    }
    found
}

/// Derivatives on one field commute, and two exchanges of antisymmetric ports cancel.
fn exchanges(parts: &[Part], scope: &Scope) -> Vec<Vec<Part>> {
    let mut found = Vec::new();
    let mut antisymmetric = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        if part.atom() == Some(Atom::Partial) && parts.get(at + 1).and_then(Part::atom) == Some(Atom::Partial) {
            let mut changed = parts.to_vec();
            changed.swap(at, at + 1);
            found.push(changed);
        }
        if matches!(part.atom(), Some(Atom::LeviCivita | Atom::Generator)) || part.is_strength(scope) {
            let ports: Vec<usize> = (0..part.indices.len()).filter(|&slot| part.indices[slot].is_vector()).collect();
            for (count, &a) in ports.iter().enumerate() {
                antisymmetric.extend(ports[..count].iter().map(|&b| (at, a, b)));
            }
        }
    }

    for (count, &first) in antisymmetric.iter().enumerate() {
        for &second in &antisymmetric[..count] {
            let mut changed = parts.to_vec();
            for (at, a, b) in [first, second] {
                changed[at].indices.swap(a, b);
            }
            found.push(changed);
        }
    }
    found
}
