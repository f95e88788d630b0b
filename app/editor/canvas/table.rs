//! Declarations that follow each other, laid out as one table.

use crate::editor::desk::Desk;
use crate::figure::{Scene, typeset};
use crate::sheet::{Content, Sheet};
use egui::{Rangef, vec2};
use std::ops::Range;
use susygraph_engine::{Cell, Printer, Scope};

pub const COLUMNS: usize = Cell::HEADINGS.len();
pub const HEADING_HEIGHT: f32 = 20.0;
/// The headings are in the interface's font, at this size.
pub const HEADING_SIZE: f32 = 10.5;
const GAP: f32 = 14.0;

#[derive(Clone, PartialEq)]
pub struct TableRow {
    pub cells: [Cell; COLUMNS],
    /// The x at which each column starts.
    pub starts: [f32; COLUMNS],
    /// On the first row: how many there are.
    pub heading: Option<usize>,
    /// On the first row of a folded table: the names of all rows.
    pub summary: Option<String>,
}

fn set(latex: &str) -> Scene {
    Scene::of(typeset(&format!(r"\scriptstyle {}", latex.replace(", ", r",\ "))))
}

impl TableRow {
    pub fn scene(&self) -> Scene {
        if let Some(summary) = &self.summary {
            return set(summary);
        }
        let mut scene = Scene::default();
        for (cell, start) in self.cells.iter().zip(self.starts) {
            scene.place(set(&cell.shown), vec2(start, 0.0));
        }
        scene
    }

    /// The column at this x. A long cell runs on over the empty ones after it.
    pub fn column_at(&self, x: f32) -> usize {
        let covers = |&column: &usize| x < self.starts[column] + set(&self.cells[column].shown).width();
        let own = self.starts.partition_point(|&start| start <= x).saturating_sub(1);
        (0..own).find(covers).unwrap_or(own)
    }

    /// Where a column is typed in.
    pub fn span(&self, column: usize) -> Rangef {
        Rangef::new(self.starts[column], self.starts[column] + 230.0)
    }
}

/// The rows of the table that this one is in. One declaration alone is no table.
pub fn table_around(sheet: &Sheet, row: usize) -> Option<Range<usize>> {
    let declares = |row: &usize| matches!(&sheet.rows[*row].content, Content::Declaration(own) if !own.is_convention());
    let start = (0..=row).rev().take_while(declares).last()?;
    let rows = start..start + (start..sheet.rows.len()).take_while(declares).count();
    if rows.len() > 1 { Some(rows) } else { None }
}

/// `scope` is that of the first row. A row that is folded away is `None`.
pub fn table_rows(rows: Range<usize>, scope: &Scope, desk: &Desk) -> Vec<Option<TableRow>> {
    let (mut scope, mut all) = (scope.clone(), Vec::new());
    for row in &desk.sheet().rows[rows.clone()] {
        let Content::Declaration(declaration) = &row.content else { unreachable!("a table is of declarations") };
        all.extend(Printer::new(&scope).cells(declaration));
        row.add_names_to(&mut scope);
    }

    let mut starts = [0.0; COLUMNS];
    for column in 1..COLUMNS {
        let goes_on = |cells: &&[Cell; COLUMNS]| cells[column..].iter().any(|cell| !cell.shown.is_empty());
        let widths = all.iter().filter(goes_on).map(|cells| set(&cells[column - 1].shown).width());
        let heading = Cell::HEADINGS[column - 1].len() as f32 * HEADING_SIZE * 0.5;
        starts[column] = starts[column - 1] + widths.fold(heading, f32::max) + GAP;
    }

    let is_folded = desk.folded_tables.contains(&desk.sheet().rows[rows.start].id) && !rows.contains(&desk.state().row);
    let mut names: Vec<&str> = all.iter().map(|cells| cells[0].shown.as_str()).collect();
    const MOST_NAMES: usize = 9;
    if names.len() > MOST_NAMES {
        names.splice(..names.len() - MOST_NAMES, [r"\cdots"]);
    }
    let summary = Some(names.join(r";\quad ")).filter(|_| is_folded);

    let row = |(number, cells): (usize, &[Cell; COLUMNS])| {
        let heading = Some(all.len()).filter(|_| number == 0);
        Some(TableRow { cells: cells.clone(), starts, heading, summary: summary.clone() })
            .filter(|_| number == 0 || !is_folded)
    };
    all.iter().enumerate().map(row).collect()
}

/// Folds or opens the table that this row is in, or else the nearest above it.
pub fn toggle_table(row: usize, desk: &mut Desk) {
    let Some(rows) = (0..=row).rev().find_map(|own| table_around(desk.sheet(), own)) else {
        return desk.warn("There is no table of declarations here.");
    };
    let (first, holds_caret) = (desk.sheet().rows[rows.start].id, rows.contains(&desk.state().row));
    if desk.folded_tables.remove(&first) && !holds_caret {
        return;
    }

    // The current row is always shown.
    desk.folded_tables.insert(first);
    if holds_caret {
        desk.go_to(rows.end, None);
    }
}
