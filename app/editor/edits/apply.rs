//! Which edit does what.

use crate::editor::command::{Edit, Multiplier, Side};
use crate::editor::desk::Desk;
use crate::sheet::{Caret, Content, Drawing, History, Id, Row, Summand, untangle};
use susygraph_engine::{Coefficient, Scope};

impl Desk {
    pub fn apply(&mut self, edit: Edit) {
        let (chosen, targets) = (self.state().chosen.clone(), self.targets());
        match edit {
            Edit::Unknown => self.insert_unknown(),
            Edit::Undo => self.travel(History::undo),
            Edit::Redo => self.travel(History::redo),
            Edit::Insert(piece) => self.insert_piece(piece.localised(self.scope())),
            Edit::Put(piece) => self.insert_piece(piece),
            Edit::Alter(alteration) => self.each_target(|drawing, id, scope| _ = drawing.alter(id, alteration, scope)),
            Edit::Replace(name) => self.rename_symbols(&targets, |_| Some(name)),
            Edit::Pen(name) => self.pen = name,
            Edit::Digit(digit) => self.label(digit),
            Edit::Power(power) => {
                self.each_target(|drawing, id, _| drawing.part_mut(id).into_iter().for_each(|part| part.power = power))
            }
            Edit::Bracket(wrap) => {
                self.put_in_bracket(&chosen, wrap);
            }
            Edit::LeaveBracket => {
                _ = self.draw(|drawing, caret, _| drawing.after(drawing.bracket_around(caret.term)?.id))
            }
            Edit::Unwrap => self.unwrap_bracket(&targets),
            Edit::NewTerm { negative } => _ = self.draw(|drawing, caret, _| drawing.split_term(caret, negative, None)),
            Edit::Substitute => self.substitution(&chosen),
            Edit::Differentiate { variational } => self.differentiate_by(&targets, variational),
            Edit::Relation(relation) if self.continue_above(relation) => {}
            Edit::Relation(relation) => {
                _ = self.draw(|drawing, caret, _| drawing.split_term(caret, false, Some(relation)))
            }
            Edit::Times(factor) => self.set_coefficient(|old| old * &value(factor)),
            Edit::Bar => self.each_target(|drawing, id, scope| _ = drawing.toggle_bar(id, scope)),
            Edit::Move(height) => self.move_index(height),
            Edit::JoinLast { ports } => self.join_last(ports),
            Edit::NextSlot => self.next_slot(),
            Edit::HoldSlot => self.hold_slot(),
            Edit::CutLines => self.cut_lines(&targets),
            Edit::Delete { backwards } => self.delete(backwards),
            Edit::Duplicate => self.duplicate(&chosen),
            Edit::Conjugate => self.each_term(&chosen, Summand::conjugate),
            Edit::Tidy => self.each_term(&chosen, |term, scope| {
                term.visit_mut(&mut |term| {
                    term.unpin();
                    untangle(term, scope);
                });
            }),
            Edit::Exchange(side) => self.exchange(side),
            Edit::Nudge(x, y) => self.nudge(x, y),
            Edit::Step(_)
            | Edit::Select(_)
            | Edit::Jump(_)
            | Edit::SelectAll
            | Edit::Deselect
            | Edit::GoToRow(_)
            | Edit::MoveRow(_)
            | Edit::GoToEnd(_) => self.move_about(edit),
            Edit::NextLine => self.next_line(),
            Edit::GroupSteps => self.group_steps(),
            Edit::UngroupSteps => self.ungroup_steps(),
            Edit::CutLaterLines => self.cut_later_lines(),
            Edit::NewRow => _ = self.change(|state| state.add_rows([Row::blank()])),
            Edit::DuplicateRow => {
                self.duplicate_row();
            }
            Edit::DeleteRow => self.delete_row(false),
            Edit::ByParts => _ = self.change(|state| state.current_mut().by_parts ^= true),
        }
    }

    fn put_in_bracket(&mut self, chosen: &[Id], wrap: susygraph_engine::Wrap) {
        _ = self.draw(|drawing, caret, _| {
            drawing.bracket(chosen, caret, wrap).and_then(|inside| {
                if chosen.is_empty() { Some(inside) } else { drawing.after(drawing.bracket_around(inside.term)?.id) }
            })
        });
    }

    fn each_target(&mut self, change: impl Fn(&mut crate::sheet::Drawing, Id, &susygraph_engine::Scope)) {
        let targets = self.targets();
        self.amend(|drawing, scope| targets.iter().for_each(|&id| change(drawing, id, scope)));
    }

    fn duplicate_row(&mut self) {
        let mut copy = Row { id: Id::new(), ..Row::clone(self.row()) };
        if let Content::Drawing(drawing) = &mut copy.content {
            drawing.terms = drawing.terms.iter().map(Summand::duplicate).collect();
        }
        self.change(|state| state.add_rows([copy]));
    }

    fn move_about(&mut self, edit: Edit) {
        match edit {
            Edit::Step(side) => self.step(side),
            Edit::Select(side) => self.select(side),
            Edit::Jump(side) => {
                let start = self.drawing().and_then(|drawing| drawing.carets().first().copied());
                self.go_to(self.state().row, start.filter(|_| side == Side::Before));
            }
            Edit::SelectAll => {
                let own = |term: &Summand| -> Vec<Id> {
                    if term.parts.is_empty() { vec![term.id] } else { term.parts.iter().map(|part| part.id).collect() }
                };
                let all = self.drawing().iter().flat_map(|drawing| &drawing.terms).flat_map(own).collect();
                self.change(|state| state.chosen = all);
            }
            Edit::Deselect => {
                self.held = None;
                self.go_to(self.state().row, self.state().caret);
            }
            Edit::GoToRow(side) => {
                if let Some(row) = side.of(self.state().row) {
                    self.go_to(row, None);
                }
            }
            Edit::MoveRow(side) => {
                if let Some(row) = side.of(self.state().row) {
                    self.move_row(row);
                }
            }
            Edit::GoToEnd(Side::Before) => self.go_to(0, None),
            Edit::GoToEnd(Side::After) => self.go_to(self.sheet().rows.len() - 1, None),
            other => unreachable!("{other:?} moves nothing"),
        }
    }

    /// Changes the drawing, and leaves the caret and the selection as they are.
    pub fn amend(&mut self, change: impl FnOnce(&mut Drawing, &Scope)) {
        if self.drawing().is_some() {
            self.draw(|drawing, _, scope| {
                change(drawing, scope);
                None
            });
        }
    }

    fn each_term(&mut self, chosen: &[Id], change: impl Fn(&mut Summand, &Scope)) {
        self.amend(|drawing, scope| {
            for id in drawing.terms_holding(chosen) {
                if let Some(term) = drawing.term_mut(id) {
                    change(term, scope);
                }
            }
        });
    }

    /// Of the terms that hold the selection, or else of the caret's.
    pub fn set_coefficient(&mut self, new: impl Fn(&Coefficient) -> Coefficient) {
        let chosen = self.state().chosen.clone();
        self.draw(|drawing, caret, _| {
            for id in if chosen.is_empty() { vec![caret.term] } else { drawing.terms_holding(&chosen) } {
                let term = drawing.term_mut(id)?;
                (term.coefficient, term.is_number) = (new(&term.coefficient), term.parts.is_empty());
            }
            None
        });
    }

    pub fn move_row(&mut self, to: usize) {
        self.change(|state| {
            let row = state.sheet.rows.remove(state.row);
            state.row = to.min(state.sheet.rows.len());
            state.sheet.rows.insert(state.row, row);
        });
    }

    /// Whole terms become new terms, and parts of one are multiplied in beside themselves.
    fn duplicate(&mut self, chosen: &[Id]) {
        self.draw(|drawing, caret, _| {
            let held = if chosen.is_empty() { vec![caret.term] } else { drawing.terms_holding(chosen) };
            let last = drawing.term(*held.last()?)?;
            if held.len() == 1 && !chosen.is_empty() && last.parts.iter().any(|part| !chosen.contains(&part.id)) {
                let position = 1 + last.parts.iter().rposition(|part| chosen.contains(&part.id))?;
                return drawing.paste(Caret { term: last.id, position }, drawing.copy(chosen));
            }
            let copies: Vec<Summand> = held
                .iter()
                .filter_map(|&id| Some(Summand { relation: None, ..drawing.term(id)?.duplicate() }))
                .collect();
            let (end, last) = (copies.last()?.end(), last.id);
            let sum = drawing.sum_mut(last)?;
            let position = 1 + sum.iter().position(|term| term.id == last)?;
            sum.splice(position..position, copies);
            Some(end)
        });
    }

    fn delete(&mut self, backwards: bool) {
        let (chosen, slot) = (self.state().chosen.clone(), self.state().slot);
        if slot.is_some_and(|slot| self.drawing().is_some_and(|drawing| drawing.is_joined(slot))) {
            return self.cut_lines(&chosen);
        }
        if self.drawing().is_none_or(|drawing| {
            drawing.is_blank() && drawing.terms.len() == 1 && drawing.terms[0].coefficient == Coefficient::ONE
        }) {
            if self.sheet().rows.len() > 1 || !self.row().is_blank() {
                self.delete_row(backwards);
            }
            return;
        }

        self.draw(|drawing, caret, _| {
            if !chosen.is_empty() {
                return drawing.remove(&chosen, true);
            }
            let term = drawing.term(caret.term)?;
            let neighbour = if backwards { caret.position.checked_sub(1) } else { Some(caret.position) };
            if let Some(part) = neighbour.and_then(|position| term.parts.get(position)) {
                return drawing.remove(&[part.id], false);
            }
            let emptied = drawing
                .bracket_around(term.id)
                .filter(|bracket| bracket.inner().len() == 1 && term.is_blank())
                .map(|bracket| bracket.id);
            match emptied {
                Some(bracket) => drawing.remove(&[bracket], false),
                None if term.parts.is_empty()
                    && drawing.terms.len() == 1
                    && drawing.terms[0].is_blank()
                    && term.coefficient == Coefficient::ONE =>
                {
                    drawing.name.take().and(None)
                }
                None if term.parts.is_empty() => drawing.remove_term(caret.term),
                None => drawing.term_mut(caret.term).filter(|_| backwards).and_then(|term| {
                    term.coefficient = Coefficient::ONE;
                    None
                }),
            }
        });
    }
}

fn value(factor: Multiplier) -> Coefficient {
    let two = &Coefficient::ONE + &Coefficient::ONE;
    match factor {
        Multiplier::MinusOne => -&Coefficient::ONE,
        Multiplier::I => Coefficient::I,
        Multiplier::Two => two,
        Multiplier::Half => match two.inverse() {
            Some(half) => half,
            None => unreachable!("two is not zero"),
        },
        Multiplier::RootTwo => Coefficient::ROOT_TWO,
    }
}
