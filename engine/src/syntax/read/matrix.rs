//! Supplies the internal indices that a formula leaves unwritten: rows, columns and matrices multiply from left to right.

use super::cursor::Parser;
use super::open::{Line, Open, rename, rename_in};
use super::scripts::Sign;
use crate::error::{Error, Place, Result};
use crate::formula::{Atom, Item, Product, Slot};
use crate::formula::{Expr, Node, Wrap};
use crate::term::{Coefficient, Index};
use crate::term::{GaugeGroup, Space};

/// Contracts each factor's row index with the column index before it. Returns what stays open.
pub(super) fn link_lines(factors: &mut [Open<Item>]) -> Result<Vec<Line>> {
    let mut open: Vec<Line> = Vec::new();
    for Open { value: item, lines, .. } in factors {
        for line in lines.iter() {
            let Some(state) = open.iter_mut().find(|state| state.space == line.space) else {
                open.push(*line);
                continue;
            };
            match (line.row, state.column.take()) {
                (Some(row), Some(column)) => rename(item, row, column),
                (Some(row), None) if state.row.is_none() => state.row = Some(row),
                (None, None) => state.is_dyad = state.row.is_some(),
                (Some(_), None) => return Err(mismatch("column", line.space, item.place)),
                (None, Some(_)) => return Err(mismatch("row", line.space, item.place)),
            }
            state.column = line.column;
            state.is_dyad |= line.is_dyad;
        }
    }
    open.retain(|line| line.ends().next().is_some());
    Ok(open)
}

fn owner(space: Space) -> String {
    match space.group() {
        Some(group) => group.to_string(),
        None => "flavour".into(),
    }
}

fn mismatch(what: &str, space: Space, place: Place) -> Error {
    let cause = format!("this cannot be multiplied with the {what} of {} before it", owner(space));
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
        match shared.iter_mut().find(|known| known.space == line.space) {
            Some(known) => known.is_dyad |= line.is_dyad,
            None => shared.push(*line),
        }
    }

    for Open { value: term, lines, .. } in terms {
        for line in &shared {
            let shape = |line: &Line| (line.row.is_some(), line.column.is_some());
            match lines.iter().find(|own| own.space == line.space) {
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
                    let cause = format!(
                        "this term leaves other indices of {} open than the rest of the sum",
                        owner(line.space)
                    );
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
        Line { space: Space::Fundamental(group), row, column, is_dyad: false }
    }

    /// Adds the internal indices that a name has but is written without.
    pub(super) fn supply_indices(
        &mut self,
        mut field: Open<Item>,
        slots: &[Slot],
        conjugation: Option<Sign>,
    ) -> Result<Open<Item>> {
        let place = field.value.place;
        let written: Vec<Space> = field.value.indices.iter().map(|index| index.space()).collect();
        let mut missing: Vec<Slot> = slots.iter().copied().filter(|slot| !written.contains(&slot.space)).collect();
        missing.sort_by_key(|slot| slot.space);

        let mut generators = Vec::new();
        for own in missing.chunk_by(|a, b| a.space == b.space) {
            let space = own[0].space;
            let shares_its_group = slots
                .iter()
                .any(|slot| slot.space != space && slot.space.group().is_some() && slot.space.group() == space.group());
            match (space, own) {
                (Space::Adjoint(group), [_]) if !shares_its_group => {
                    let (index, line) = (self.unwritten(space), self.new_matrix(group));
                    let generator = Item::atom(Atom::Colour, [index].into_iter().chain(line.ends()).collect());
                    field.value.indices.push(index);
                    field.lines.push(line);
                    generators.push(Open::closed(generator.at(place)));
                }
                (Space::Flavour(_) | Space::Fundamental(_), [_]) => {
                    self.supply_line(&mut field, own, conjugation.is_some())
                }
                (Space::Flavour(_) | Space::Fundamental(_), [first, second]) if first != second => {
                    let is_entrywise =
                        conjugation == Some(Sign::Star) || conjugation == Some(Sign::Bar) && space.group().is_none();
                    self.supply_line(&mut field, own, conjugation.is_some() && !is_entrywise);
                }
                (_, _) if self.in_rule => {
                    field.value.indices.extend((0..own.len()).map(|number| self.shared(space, number)))
                }
                (_, _) => {
                    let cause = format!("this is no row, column or matrix of {}", owner(space));
                    return Err(Error::input(place, cause, "write its indices"));
                }
            }
        }

        if generators.is_empty() {
            return Ok(field);
        }
        self.bracketed([vec![field], generators].concat(), place)
    }

    fn supply_line(&mut self, field: &mut Open<Item>, slots: &[Slot], is_transposed: bool) {
        let mut line = Line { space: slots[0].space, row: None, column: None, is_dyad: false };
        for slot in slots {
            let index = self.unwritten(slot.space);
            field.value.indices.push(index);
            let end = if slot.antifundamental != is_transposed { &mut line.column } else { &mut line.row };
            *end = Some(index);
        }
        field.lines.push(line);
    }

    /// Where some terms of a relation leave a row or a column unwritten and others name it, as a result does, all get those
    /// names. Of two, the row has the letter that is declared first.
    pub(super) fn adopt_names(&mut self, terms: &mut [Open<Product>]) {
        let mut spaces: Vec<Space> = terms.iter().flat_map(|term| &term.lines).map(|line| line.space).collect();
        spaces.sort_unstable();
        spaces.dedup();

        for space in spaces {
            let named = |term: &Open<Product>| -> Vec<Index> {
                term.value
                    .free_indices()
                    .into_iter()
                    .filter(|index| index.space() == space && !index.is_summed())
                    .collect()
            };
            let has_line = |term: &&Open<Product>| term.lines.iter().any(|line| line.space == space);
            let Some(open) = terms.iter().find(has_line).map(named) else { continue };
            let Some(mut names) =
                terms.iter().find(|term| !has_line(term) && named(term).len() > open.len()).map(named)
            else {
                continue;
            };
            names.retain(|name| !open.iter().any(|own| own.meets(*name)));
            names.sort_by_key(|&name| self.scope.alphabet().rank(name));

            for term in terms.iter_mut() {
                let fits = |line: &Line| line.space == space && line.ends().count() == names.len();
                let Some(position) = term.lines.iter().position(fits) else { continue };
                let ends: Vec<Index> = term.lines.remove(position).ends().collect();

                // The names may be summed in this term. Those pairs are unwritten from now on, and get others later.
                for (&end, &name) in ends.iter().zip(&names) {
                    rename_in(&mut term.value, name, self.unwritten(space));
                    rename_in(&mut term.value, end, name);
                }
            }
        }
    }

    /// Joins the row and the column of a matrix, giving both the name `summed`.
    pub(super) fn close_line(
        &mut self,
        mut factor: Open<Item>,
        [row, column]: [Index; 2],
        summed: Index,
    ) -> Result<Open<Item>> {
        rename(&mut factor.value, column, summed);
        if !holds_function_of(&factor.value, [row, summed]) {
            rename(&mut factor.value, row, summed);
            return Ok(factor);
        }

        // Joined inside its bracket, they would make it the function of the trace. So a δ joins them outside.
        let place = factor.value.place;
        let delta = Item::atom(Atom::Delta, vec![summed, row]).at(place);
        let closed = Product { place, ..Product::new(Coefficient::ONE, vec![factor.value, delta]) };
        self.wrap(Wrap::Plain, Open { value: closed.into(), ends: factor.ends, lines: factor.lines }, place)
    }

    /// A copy with open indices of its own.
    pub(super) fn copy(&mut self, factor: &Open<Item>) -> Result<Open<Item>> {
        self.charge(Expr::from(factor.value.clone()).size())?;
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

/// Whether both indices leave one function of a matrix in it.
fn holds_function_of(item: &Item, ends: [Index; 2]) -> bool {
    let is_such = |inner: &&Item| {
        let leaves = |end: &Index| inner.open_indices().iter().any(|index| index.meets(*end));
        matches!(inner.node, Node::Bracket(wrap, _) if wrap.is_function()) && ends.iter().all(leaves)
    };
    Expr::from(item.clone()).all_items().iter().any(is_such)
}
