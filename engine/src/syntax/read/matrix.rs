//! Supplies the gauge indices that a formula leaves unwritten: rows, columns and matrices multiply from left to right.

use super::cursor::Parser;
use super::open::{Line, Open, rename, rename_in};
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Item, Product, Slot};
use crate::term::{GaugeGroup, Space};

/// Contracts each factor's row index with the column index before it. Returns what stays open.
pub(super) fn link_lines(factors: &mut [Open<Item>]) -> Result<Vec<Line>> {
    let mut open: Vec<Line> = Vec::new();
    for Open { value: item, lines, .. } in factors {
        for line in lines.iter() {
            let Some(state) = open.iter_mut().find(|state| state.group == line.group) else {
                open.push(*line);
                continue;
            };
            match (line.row, state.column.take()) {
                (Some(row), Some(column)) => rename(item, row, column),
                (Some(row), None) if state.row.is_none() => state.row = Some(row),
                (None, None) => state.is_dyad = state.row.is_some(),
                (Some(_), None) => return Err(mismatch("column", line.group, item.place)),
                (None, Some(_)) => return Err(mismatch("row", line.group, item.place)),
            }
            state.column = line.column;
            state.is_dyad |= line.is_dyad;
        }
    }
    open.retain(|line| line.ends().next().is_some());
    Ok(open)
}

fn mismatch(what: &str, group: GaugeGroup, place: Place) -> Error {
    let cause = format!("this cannot be multiplied with the {what} of {group} before it");
    Error::input(
        place,
        cause,
        "a row, then matrices, then a column multiply from left to right; otherwise write the indices",
    )
}

/// Gives all terms of a sum the same rows and columns. Among matrices, a closed term is a multiple of 1.
pub(super) fn share_lines(terms: &mut [Open<Product>]) -> Result<Vec<Line>> {
    let mut shared: Vec<Line> = Vec::new();
    for line in terms.iter().flat_map(|term| &term.lines) {
        match shared.iter_mut().find(|known| known.group == line.group) {
            Some(known) => known.is_dyad |= line.is_dyad,
            None => shared.push(*line),
        }
    }

    for Open { value: term, lines, .. } in terms {
        for line in &shared {
            let shape = |line: &Line| (line.row.is_some(), line.column.is_some());
            match lines.iter().find(|own| own.group == line.group) {
                Some(own) if shape(own) == shape(line) => {
                    for (from, to) in own.ends().zip(line.ends()) {
                        rename_in(term, from, to);
                    }
                }
                None if term.coefficient.is_zero() => {}
                None if line.is_matrix() && !line.is_dyad => {
                    term.items.insert(0, Item::atom(Atom::Delta, line.ends().collect()).at(term.place));
                }
                Some(_) | None => {
                    let cause =
                        format!("this term leaves other indices of {} open than the rest of the sum", line.group);
                    return Err(Error::input(
                        term.place,
                        cause,
                        r"a row comes before its column, as in A^* A; or write the indices",
                    ));
                }
            }
        }
    }
    Ok(shared)
}

impl Parser<'_> {
    /// A matrix of this group, with new indices.
    pub(super) fn new_matrix(&mut self, group: GaugeGroup) -> Line {
        let [row, column] = [(); 2].map(|()| Some(self.unwritten(Space::Fundamental(group))));
        Line { group, row, column, is_dyad: false }
    }

    /// Adds the gauge indices that a field is declared with but written without.
    pub(super) fn supply_gauge_indices(
        &mut self,
        mut field: Open<Item>,
        slots: &[Slot],
        barred: bool,
    ) -> Result<Open<Item>> {
        let place = field.value.place;
        let is_written = |group| field.value.indices.iter().any(|index| index.space().group() == Some(group));
        let mut groups: Vec<GaugeGroup> =
            slots.iter().filter_map(|slot| slot.space.group()).filter(|&group| !is_written(group)).collect();
        groups.sort_unstable();
        groups.dedup();

        let mut generators = Vec::new();
        for group in groups {
            let mut line = Line { group, row: None, column: None, is_dyad: false };
            let own: Vec<&Slot> = slots.iter().filter(|slot| slot.space.group() == Some(group)).collect();
            for slot in &own {
                let index = self.unwritten(slot.space);
                field.value.indices.push(index);
                let end = if slot.antifundamental != barred { &mut line.column } else { &mut line.row };

                if slot.space == Space::Adjoint(group) && own.len() == 1 {
                    line = self.new_matrix(group);
                    generators.push(Open::closed(
                        Item::atom(Atom::Colour, [index].into_iter().chain(line.ends()).collect()).at(place),
                    ));
                } else if slot.space == Space::Adjoint(group) || end.replace(index).is_some() {
                    return Err(Error::input(
                        place,
                        format!("this is no row, column or matrix of {group}"),
                        "write its indices",
                    ));
                }
            }
            field.lines.push(line);
        }

        if generators.is_empty() {
            return Ok(field);
        }
        self.bracketed([vec![field], generators].concat(), place)
    }

    /// A copy with open indices of its own.
    pub(super) fn copy(&mut self, factor: &Open<Item>) -> Result<Open<Item>> {
        self.charge(crate::formula::Expr::from(factor.value.clone()).size())?;
        let mut copy = factor.clone();
        let line_ends = copy.lines.iter_mut().flat_map(|line| line.row.iter_mut().chain(&mut line.column));
        for end in copy.ends.iter_mut().chain(line_ends) {
            let new = self.unwritten(end.space()).at(end.height());
            rename(&mut copy.value, *end, new);
            *end = new;
        }
        Ok(copy)
    }
}
