//! Calculating by hand: the moves that fit the selection, and the lines that they add.

use crate::editor::desk::Desk;
use crate::editor::offers::{Found, Gesture, Status, Wish};
use crate::sheet::{Changes, Content, Drawing, Link, Row, Summand};
use std::sync::Arc;
use susygraph_engine::Relation;

impl Desk {
    /// What is known so far of the moves in the current row.
    pub fn offers(&self, wish: Wish) -> Arc<Found> {
        self.search.borrow_mut().ask(self.sheet(), self.state().row, wish, self.chosen_form(), self.limits)
    }

    /// Takes the one with this number, of the offers that were shown last.
    pub fn take_offer(&mut self, number: usize) {
        let found = self.search.borrow().current(self.sheet(), self.state().row);
        if let (Some(found), Some(drawing)) = (found, self.drawing())
            && let Some(offer) = found.list.get(number)
        {
            self.add_line(Row::after(&offer.step, found.cited(offer), drawing));
        }
    }

    /// Makes the move now, or as soon as it is found. Returns false if it is known not to fit.
    pub fn take_gesture(&mut self, gesture: Gesture) -> bool {
        let found = self.offers(Wish::Moves(gesture.parts.clone()));
        match (found.for_gesture(&gesture), &found.status) {
            (Some(number), _) => self.take_offer(number),
            (None, Status::Searching) => {
                self.say("Looking for that move…");
                self.awaited = Some(gesture);
            }
            (None, Status::Complete | Status::Cut | Status::Failed(_)) => return false,
        }
        true
    }

    /// Once a frame. Returns whether a search still runs.
    pub fn watch_offers(&mut self) -> bool {
        let is_searching = self.search.borrow_mut().update(self.sheet(), self.state().row);
        if let Some(gesture) = self.awaited.take()
            && !self.take_gesture(gesture.clone())
        {
            let remark = self.offers(Wish::Moves(gesture.parts)).remark();
            self.warn(remark.unwrap_or("That move does not fit here.".into()));
        }
        is_searching
    }

    /// A copy of the current line, to be changed by hand.
    pub(super) fn next_line(&mut self) {
        let Some(drawing) = self.drawing().filter(|drawing| !drawing.is_blank()) else {
            return self.warn("Draw the first line of the calculation, and then continue it.");
        };
        let mut terms: Vec<Summand> = drawing.last_side().iter().map(Summand::duplicate).collect();
        terms[0].relation = None;
        let link = Some(Link::by_hand(Relation::Equal));
        self.add_line(Row { link, ..Row::new(Content::Drawing(Drawing::of_terms(terms))) });
    }

    /// Any lines that followed the current one stay, and the first of them now follows the new one.
    fn add_line(&mut self, line: Row) {
        let (later, drops_derivative) =
            (self.later_lines(), line.link.as_ref().is_some_and(|link| link.relation == Relation::Equivalent));
        // The view follows the caret, which goes to where the line has changed.
        let caret = self.drawing().zip(line.drawing()).and_then(|(old, new)| {
            let kept = Changes::between(old.last_side(), &new.terms).kept;
            new.terms.iter().find(|term| !kept.contains(&term.id)).map(Summand::end)
        });

        self.change(|state| {
            if let Some(next) = later.clone().next()
                && let Some(link) = &mut Arc::make_mut(&mut state.sheet.rows[next]).link
            {
                let is_weakened = drops_derivative && link.relation == Relation::Equal;
                *link = Link::by_hand(if is_weakened { Relation::Equivalent } else { link.relation });
            }
            state.sheet.rows.insert(later.start, Arc::new(line));
            (state.row, state.caret) = (later.start, caret);
        });
        if !later.is_empty() {
            self.say("The later lines stay below this one. Calculate, Cut the later lines removes them.");
        }
    }

    /// Makes this line and the one above a single step, or parts them again.
    pub(super) fn group_steps(&mut self) {
        let (sheet, row) = (self.sheet(), self.state().row);
        let Some(step) = sheet.step_to(row).filter(|step| sheet.continues(step.from)) else {
            return self.warn("There is no step above this line to group it with.");
        };
        self.set_grouped(step.from..step.from + 1, true);
    }

    pub(super) fn ungroup_steps(&mut self) {
        let row = self.state().row;
        let last = (row..).find(|&line| !self.sheet().is_grouped(line)).unwrap_or(row);
        match self.sheet().step_to(last).filter(|step| step.from + 1 < last) {
            Some(step) => self.set_grouped(step.from + 1..last, false),
            None => self.warn("This line is in no group of steps."),
        }
    }

    fn set_grouped(&mut self, rows: std::ops::Range<usize>, is_grouped: bool) {
        self.change(|state| {
            for link in state.sheet.rows[rows].iter_mut().filter_map(|row| Arc::make_mut(row).link.as_mut()) {
                link.is_grouped = is_grouped;
            }
        });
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
            self.change(|state| state.current_mut().link = Some(Link::by_hand(relation)));
        }
        is_at_start && has_line_above && is_line
    }
}
