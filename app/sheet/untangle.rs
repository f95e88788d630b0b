//! Reorders what commutes, so that dotted lines nest rather than cross. The coefficient never changes.

use super::{Part, Term};
use susygraph_engine::{Atom, Index, IndexKind, Scope};

/// Beyond this the search would cost more than the picture is worth.
const MOST_PARTS: usize = 40;

pub fn untangle(term: &mut Term, scope: &Scope) {
    let is_well_formed = term.parts.last().is_none_or(|last| !last.is_operator());
    while term.parts.len() <= MOST_PARTS && is_well_formed {
        let now = clutter(&term.parts);
        let better = (now > 0)
            .then(|| rearrangements(&term.parts, scope).into_iter().min_by_key(|parts| clutter(parts)))
            .flatten();
        match better.filter(|parts| clutter(parts) < now) {
            Some(parts) => term.parts = parts,
            None => break,
        }
    }
}

/// Crossings, and for less, free ports that are shut in by a line from their own field.
fn clutter(parts: &[Part]) -> usize {
    let mut ports: Vec<(usize, Index)> = Vec::new();
    for (owner, group) in parts.split_inclusive(|part| !part.is_operator()).enumerate() {
        ports.extend(
            group.iter().flat_map(|part| &part.indices).filter(|index| !index.is_spinor()).map(|&index| (owner, index)),
        );
    }
    let end = |start: usize| {
        Some((start, start + 1 + ports[start + 1..].iter().position(|other| other.1.meets(ports[start].1))?))
    };
    let lines: Vec<(usize, usize)> = (0..ports.len()).filter_map(end).collect();
    let is_free = |port: usize| lines.iter().all(|&(from, to)| from != port && to != port);
    let cost = |&(from, to): &(usize, usize)| {
        let shut_in =
            (from + 1..to).filter(|&port| [ports[from].0, ports[to].0].contains(&ports[port].0) && is_free(port));
        3 * lines.iter().filter(|other| from < other.0 && other.0 < to && to < other.1).count() + shut_in.count()
    };
    lines.iter().map(cost).sum()
}

/// Runs of parts that no operator or solid line leaves.
fn blocks(parts: &[Part]) -> Vec<&[Part]> {
    let legs: Vec<Vec<Index>> =
        parts.iter().map(|part| part.open_indices().into_iter().filter(|index| index.is_spinor()).collect()).collect();
    let (mut blocks, mut start) = (Vec::new(), 0);
    for end in 1..=parts.len() {
        let tied =
            legs[start..end].iter().flatten().any(|leg| legs[end..].iter().flatten().any(|other| other.meets(*leg)));
        if !tied && !parts[end - 1].is_operator() {
            blocks.push(&parts[start..end]);
            start = end;
        }
    }
    blocks
}

fn rearrangements(parts: &[Part], scope: &Scope) -> Vec<Vec<Part>> {
    let mut found = Vec::new();
    let mut change = |edit: &dyn Fn(&mut [Part])| {
        let mut changed = parts.to_vec();
        edit(&mut changed);
        found.push(changed);
    };
    // Derivatives on one field commute, and two exchanges of antisymmetric ports cancel.
    let mut exchanges = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        let ports = part.indices.iter().take_while(|index| index.kind() == IndexKind::Vector).count();
        match part.atom() {
            Some(Atom::Partial) if parts.get(at + 1).and_then(Part::atom) == Some(Atom::Partial) => {
                change(&|parts| parts.swap(at, at + 1))
            }
            Some(Atom::Eta) if ports == 2 => change(&|parts| parts[at].indices.swap(0, 1)),
            Some(Atom::Symbol { name, .. }) if scope.signature(name).is_none_or(|signature| signature.composite) => {}
            _ => exchanges.extend((0..ports).flat_map(|a| (0..a).map(move |b| (at, a, b)))),
        }
    }
    for (count, &first) in exchanges.iter().enumerate() {
        for &second in &exchanges[..count] {
            change(&|parts| [first, second].into_iter().for_each(|(at, a, b)| parts[at].indices.swap(a, b)));
        }
    }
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
