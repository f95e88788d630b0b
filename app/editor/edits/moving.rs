//! Moving the caret, the selection and parts.

use crate::editor::command::Side;
use crate::editor::desk::Desk;
use crate::figure::pin_as_drawn;
use crate::sheet::{Caret, Drawing, Id, Part, Summand};
use egui::{Vec2, vec2};
use susygraph_engine::Scope;

pub const GRID: f32 = 10.0;

/// The anticommuting parts of a term, in the order that they multiply in.
pub fn ranks(term: &Summand, scope: &Scope) -> Vec<Id> {
    term.parts.iter().filter(|part| scope.anticommutes(&part.item())).map(|part| part.id).collect()
}

impl Drawing {
    /// Moves some parts of one term; the others stay where they are drawn.
    pub fn shift(&mut self, term: Id, parts: &[Id], by: Vec2, scope: &Scope) {
        pin_as_drawn(self, scope, |id| id == term);
        self.pin(term, |part| {
            Some(part.at? + by)
                .filter(|_| parts.contains(&part.id))
                .map(|at| at.clamp(egui::pos2(-5e4, -400.0), egui::pos2(5e4, 400.0)))
        });
    }
}

impl Desk {
    pub const SIGN_CHANGES: &str = "Anticommuting factors change places: the term changes sign.";

    /// Whether `after` has the anticommuting parts of this term in an odd permutation of their present order.
    pub fn changes_sign(&self, term: Id, after: &Drawing) -> bool {
        let order = |drawing: &Drawing| drawing.term(term).map(|term| ranks(term, self.scope())).unwrap_or_default();
        let (old, new) = (self.drawing().map(order).unwrap_or_default(), order(after));
        let positions: Vec<usize> = new.iter().filter_map(|id| old.iter().position(|held| held == id)).collect();
        let exchanges: usize =
            positions.iter().enumerate().map(|(at, a)| positions[..at].iter().filter(|b| *b > a).count()).sum();
        old.len() == new.len() && exchanges % 2 == 1
    }

    /// Takes a drawing in which parts of `term` were moved, and points out a change of sign.
    pub fn rearrange(&mut self, term: Id, after: Drawing) {
        let changes_sign = self.changes_sign(term, &after);
        self.amend(|drawing, _| *drawing = after);
        let caret = self.state().chosen.last().and_then(|&id| self.drawing()?.after(id));
        self.change(|state| state.caret = caret.or(state.caret));
        if changes_sign {
            self.warn(Self::SIGN_CHANGES);
        }
    }

    pub(super) fn exchange(&mut self, side: Side) {
        let (targets, Some(mut drawing)) = (self.targets(), self.drawing().cloned()) else { return };
        let Some(term) =
            targets.first().and_then(|&id| drawing.before(id)).and_then(|caret| drawing.term_mut(caret.term))
        else {
            return;
        };

        let is_target = |part: &Part| targets.contains(&part.id);
        let (Some(first), Some(last)) = (term.parts.iter().position(is_target), term.parts.iter().rposition(is_target))
        else {
            return;
        };

        match side {
            Side::Before if first > 0 => term.parts[first - 1..=last].rotate_left(1),
            Side::After if last + 1 < term.parts.len() => term.parts[first..=last + 1].rotate_right(1),
            _ => return,
        }

        term.unpin();
        let id = term.id;
        self.change(|state| state.chosen = targets);
        self.rearrange(id, drawing);
    }

    pub(super) fn nudge(&mut self, x: i8, y: i8) {
        let (targets, Some(mut drawing)) = (self.targets(), self.drawing().cloned()) else { return };
        if let Some(caret) = targets.first().and_then(|&id| drawing.before(id)) {
            drawing.shift(caret.term, &targets, vec2(x.into(), y.into()) * GRID, self.scope());
            self.rearrange(caret.term, drawing);
        }
    }

    pub(super) fn step(&mut self, side: Side) {
        let carets = self.drawing().map(Drawing::carets).unwrap_or_default();
        let next = carets
            .iter()
            .position(|&caret| Some(caret) == self.state().caret)
            .and_then(|at| carets.get(side.of(at)?).copied());
        self.go_to(self.state().row, next.or(self.state().caret));
    }

    /// Steps over one part, on into the next term if need be, and adds it to the selection or takes it out.
    pub(super) fn select(&mut self, side: Side) {
        let (Some(mut drawing), Some(caret)) = (self.drawing().cloned(), self.state().caret) else { return };
        let Some(sum) = drawing.sum_mut(caret.term) else { return };
        let gaps: Vec<(Caret, Id)> = sum
            .iter()
            .flat_map(|term| {
                term.parts.iter().enumerate().map(|(position, part)| (Caret { term: term.id, position }, part.id))
            })
            .collect();

        let passed = sum.iter().take_while(|term| term.id != caret.term).map(|term| term.parts.len()).sum::<usize>()
            + caret.position;
        let Some(&(gap, id)) =
            (if side == Side::Before { passed.checked_sub(1) } else { Some(passed) }).and_then(|at| gaps.get(at))
        else {
            return;
        };

        self.change(|state| {
            state.caret = Some(Caret { position: gap.position + usize::from(side == Side::After), ..gap });
            state.toggle(id);
        });
    }
}
