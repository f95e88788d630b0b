//! Calculating by hand: the moves that fit the selection, and the lines that they add.

use crate::editor::desk::Desk;
use crate::sheet::{Content, Drawing, Id, Link, Row, Sheet, Summand, place};
use std::sync::Arc;
use susygraph_engine::{Budget, Calculator, Limits, Move, Place, Relation};

/// Moves are found while the window waits, so they get this share of the allowed work.
const SHARE_OF_WORK: u64 = 20;

/// The moves that were asked for last.
#[derive(Default)]
pub struct Offers {
    asked: Option<(Sheet, usize, Vec<Id>)>,
    moves: Arc<[Move]>,
    /// It remembers the values of definitions.
    calculator: Calculator,
}

impl Offers {
    fn find(&mut self, sheet: &Sheet, row: usize, chosen: &[Id], mut limits: Limits) -> Vec<Move> {
        let Some(drawing) = sheet.rows[row].drawing() else { return Vec::new() };
        limits.work /= SHARE_OF_WORK;
        limits.evaluations /= SHARE_OF_WORK;
        limits.steps = limits.steps.min(Desk::MOST_TERMS_IN_A_ROW);
        let budget = Budget::new(limits);

        // A row above that fails is marked on the canvas. If this one needs it, that is a fault here too.
        self.calculator.restart();
        for statement in
            sheet.rows[..row].iter().filter(|above| above.gives_names()).filter_map(|above| above.statement())
        {
            let _ = self.calculator.admit(&statement, &budget);
        }

        let all_terms = || drawing.last_side().iter().map(|term| term.id).collect();
        let ids: Vec<Id> = if chosen.is_empty() { all_terms() } else { chosen.into() };
        let places: Vec<Place> = ids.into_iter().map(place).collect();
        // A drawing with a fault has no moves.
        self.calculator.moves(&drawing.last_expr(), &places, &sheet.equations_above(row), &budget).unwrap_or_default()
    }
}

impl Desk {
    /// A longer sum is no use as a drawing, and would make every edit slow.
    pub const MOST_TERMS_IN_A_ROW: usize = 500;

    /// For these parts of the current row; with none, for all its terms.
    pub fn moves(&self, chosen: &[Id]) -> Arc<[Move]> {
        let mut offers = self.offers.borrow_mut();
        let (sheet, row) = (self.sheet(), self.state().row);
        let is_known =
            |(known, own, ids): &(Sheet, usize, Vec<Id>)| known.is_same(sheet) && *own == row && ids == chosen;
        if !offers.asked.as_ref().is_some_and(is_known) {
            offers.moves = offers.find(sheet, row, chosen, self.limits).into();
            offers.asked = Some((sheet.clone(), row, chosen.into()));
        }
        offers.moves.clone()
    }

    pub fn take_move(&mut self, step: &Move) {
        if let Some(drawing) = self.drawing() {
            self.add_line(Row::after(step, drawing));
        }
    }

    /// A copy of the current line, to be changed by hand.
    pub(super) fn next_line(&mut self) {
        let Some(drawing) = self.drawing().filter(|drawing| !drawing.is_blank()) else {
            return self.warn("Draw the first line of the calculation, and then continue it.");
        };
        let mut terms: Vec<Summand> = drawing.last_side().iter().map(Summand::duplicate).collect();
        terms[0].relation = None;
        let link = Some(Link { relation: Relation::Equal, reason: String::new() });
        self.add_line(Row { link, ..Row::new(Content::Drawing(Drawing::of_terms(terms))) });
    }

    /// Any lines that followed the current one are cut.
    fn add_line(&mut self, line: Row) {
        let later = self.later_lines();
        self.change(|state| {
            state.sheet.rows.splice(later.clone(), [Arc::new(line)]);
            state.row += 1;
        });
        if !later.is_empty() {
            self.say("The calculation now goes on from here. Undo brings the later lines back.");
        }
    }

    fn later_lines(&self) -> std::ops::Range<usize> {
        self.state().row + 1..self.sheet().lines_around(self.state().row).end
    }

    pub(super) fn cut_later_lines(&mut self) {
        let later = self.later_lines();
        self.change(|state| drop(state.sheet.rows.drain(later)));
    }

    /// At the very start of a row, a relation sign relates it to the row above. Returns whether it did.
    pub(super) fn continue_above(&mut self, relation: Relation) -> bool {
        let (row, caret) = (self.state().row, self.state().caret);
        let is_at_start = self.drawing().is_some_and(|drawing| drawing.carets().first().copied() == caret);
        let has_line_above = row > 0 && self.sheet().rows[row - 1].drawing().is_some_and(|above| !above.is_blank());
        let is_line = self.row().is_blank() || self.row().link.is_some();
        if is_at_start && has_line_above && is_line {
            self.change(|state| state.current_mut().link = Some(Link { relation, reason: String::new() }));
        }
        is_at_start && has_line_above && is_line
    }
}
