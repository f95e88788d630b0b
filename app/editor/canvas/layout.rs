//! Where each row is on the canvas. A row is laid out again only when it, its names, its form or the width change.

use super::row_layout::{Form, RowLayout, Style};
use super::table::{table_around, table_rows};
use crate::editor::desk::Desk;
use crate::sheet::Id;
use egui::{Vec2, vec2};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use susygraph_engine::Scope;

#[derive(Default)]
pub struct Layout {
    /// Each row with the y of its top.
    pub rows: Vec<(f32, RowLayout)>,
    pub size: Vec2,
    style: Style,
    folds: Folds,
}

/// What decides how much of each row is shown. The current row is always shown whole.
#[derive(Default, PartialEq)]
struct Folds {
    current: usize,
    unchanged: bool,
    tables: HashSet<Id>,
}

fn line_form(row: usize, desk: &Desk) -> Form {
    let (sheet, is_current) = (desk.sheet(), row == desk.state().row);
    let Some(link) = sheet.rows[row].link.as_ref().filter(|_| sheet.continues(row)) else { return Form::Plain };
    if sheet.is_grouped(row) && !is_current {
        return Form::Grouped(format!("⋯ {}", sheet.reason(row)));
    }

    // A line is compared with the last one that can be seen.
    let is_seen = |&above: &usize| !sheet.is_grouped(above) || above == desk.state().row;
    let from = (0..row).rev().find(is_seen).unwrap_or(row - 1);
    let is_weakened = sheet.relation_between(from, row - 1) == Some(susygraph_engine::Relation::Equivalent);
    Form::Line {
        above: sheet.rows[from].clone(),
        relation: if is_weakened { susygraph_engine::Relation::Equivalent } else { link.relation },
        reason: sheet.reason(row),
        folds_unchanged: desk.folds_unchanged && !is_current && sheet.continues(row + 1),
    }
}

impl Layout {
    pub fn update(&mut self, desk: &Desk, width: f32) {
        let (sheet, style) = (desk.sheet(), Style { width, letters: desk.letters, limits: desk.limits });
        let folds =
            Folds { current: desk.state().row, unchanged: desk.folds_unchanged, tables: desk.folded_tables.clone() };
        let is_current = self.rows.len() == sheet.rows.len()
            && self.rows.iter().zip(&sheet.rows).all(|((_, laid), row)| Arc::ptr_eq(&laid.row, row));
        if is_current && self.style == style && self.folds == folds {
            return;
        }

        let mut old: HashMap<Id, RowLayout> =
            self.rows.drain(..).filter(|_| self.style == style).map(|(_, laid)| (laid.row.id, laid)).collect();
        let (mut scope, mut table) = (Scope::default(), Vec::new().into_iter());
        (self.size, self.style, self.folds) = (Vec2::ZERO, style, folds);

        for (number, row) in sheet.rows.iter().enumerate() {
            if table.len() == 0
                && let Some(rows) = table_around(sheet, number)
            {
                table = table_rows(rows, &scope, desk).into_iter();
            }
            let form = table
                .next()
                .map_or_else(|| line_form(number, desk), |own| own.map_or(Form::Hidden, |own| Form::Table(own.into())));

            let is_kept = |laid: &RowLayout| Arc::ptr_eq(&laid.row, row) && laid.scope == scope && laid.form == form;
            let laid =
                old.remove(&row.id).filter(is_kept).unwrap_or_else(|| RowLayout::new(row.clone(), scope, form, style));
            let top = self.size.y;
            (scope, self.size) = (laid.next_scope.clone(), vec2(self.size.x.max(laid.size.x), top + laid.size.y));
            self.rows.push((top, laid));
        }
    }

    /// The row at this height, or `None` below the last.
    pub fn row_at(&self, y: f32) -> Option<usize> {
        if y < self.size.y { Some(self.rows.partition_point(|(top, _)| *top <= y).saturating_sub(1)) } else { None }
    }
}
