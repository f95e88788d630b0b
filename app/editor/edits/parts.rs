//! Edits of single parts and of their feet and ports.

use crate::editor::desk::Desk;
use crate::sheet::{Caret, Drawing, Id, Part, Piece, Shape, Slot, Summand};
use susygraph_engine::{Atom, Height, Name, Wrap};

impl Desk {
    /// An operator goes in front of a chosen part, to act on it. Anything else takes the place of the selection, or
    /// goes at the caret.
    pub(super) fn insert_piece(&mut self, piece: Piece) {
        let chosen = self.state().chosen.clone();
        // A chosen foot is where the chain goes on, and not something to type over.
        let replaces = !piece.is_operator() && !chosen.is_empty() && self.state().slot.is_none();

        self.draw(|drawing, caret, scope| {
            let caret = match chosen.first() {
                Some(_) if replaces => return drawing.replace(&chosen, piece, scope),
                Some(&operand) if piece.is_operator() => drawing.before(operand).unwrap_or(caret),
                Some(_) | None => caret,
            };
            Some(drawing.extend(caret, piece, scope))
        });
    }

    /// The selection X becomes (X | field → value), with the caret on the field. With no selection, X is still to be drawn.
    pub(super) fn substitution(&mut self, chosen: &[Id]) {
        self.draw(|drawing, caret, _| {
            let mut inside = drawing.bracket(chosen, caret, Wrap::Plain)?;
            if drawing.sum_mut(inside.term)?.len() > 1 {
                let sum = drawing.bracket_around(inside.term)?.id;
                inside = drawing.bracket(&[sum], caret, Wrap::Plain)?;
            }

            let (field, bracket) = (Summand::blank(), drawing.bracket_around(inside.term)?.id);
            let start = if chosen.is_empty() { inside } else { field.end() };
            let Shape::Bracket(wrap, terms) = &mut drawing.part_mut(bracket)?.shape else { return None };
            *wrap = Wrap::Substitute;
            terms.extend([field, Summand::blank()]);
            Some(start)
        });
    }

    pub(super) fn differentiate_by(&mut self, targets: &[Id], variational: bool) {
        let changed = self.drawing().is_some()
            && self.draw(|drawing, _, _| {
                let part = drawing.part_mut(*targets.last()?)?;
                let (Atom::Symbol { name, barred } | Atom::By { name, barred, .. }) = part.atom()? else { return None };
                part.shape = Shape::Atom(Atom::By { name, barred, variational });
                // ∂/∂ψ^α has a lower index.
                for index in part.indices.iter_mut().filter(|index| index.is_spinor()) {
                    *index = index.at(Height::Lower);
                }
                None
            });
        if !changed {
            self.warn("Put the field in first; this then makes it the derivative by that field.");
        }
    }

    pub(super) fn rename_symbols(&mut self, targets: &[Id], new: impl Fn(Name) -> Option<Name>) {
        self.amend(|drawing, _| {
            for &id in targets {
                if let Some(Part { shape: Shape::Atom(Atom::Symbol { name, .. } | Atom::Variation(name)), .. }) =
                    drawing.part_mut(id)
                {
                    *name = new(*name).unwrap_or(*name);
                }
            }
        });
    }

    /// Whether a digit typed now would be a label, rather than the start of a coefficient.
    pub fn takes_label(&self) -> bool {
        let is_symbol = |part: &Part| matches!(part.atom(), Some(Atom::Symbol { .. })) && part.takes_subscript();
        let symbol = |id: &Id| self.drawing().and_then(|drawing| drawing.part(*id)).is_some_and(is_symbol);
        self.targets().iter().any(symbol)
    }

    pub(super) fn label(&mut self, digit: u8) {
        self.rename_symbols(&self.targets(), |mut name| {
            name.label = Some(name.label.unwrap_or(0).checked_mul(10)?.checked_add(digit.into())?);
            Some(name).filter(|name| name.letter.character() != 'θ')
        });
    }

    /// The chosen slot, or else those of the targets.
    pub fn target_slots(&self) -> Vec<Slot> {
        let of_targets = || {
            self.targets()
                .into_iter()
                .filter_map(|id| self.drawing()?.part(id))
                .flat_map(Part::slots)
                .map(|(slot, _)| slot)
                .collect()
        };
        self.state().slot.map_or_else(of_targets, |slot| vec![slot])
    }

    pub(super) fn move_index(&mut self, height: Height) {
        let (slots, exact) = (self.target_slots(), self.state().slot.is_some());
        self.amend(|drawing, _| {
            let mut legs: Vec<Slot> = slots
                .into_iter()
                .filter(|&slot| exact || drawing.index(slot).is_some_and(|index| index.is_spinor()))
                .collect();
            // Of a part with a free leg and a joined one, it is the free one that is meant.
            if legs.iter().any(|&slot| !drawing.is_joined(slot)) {
                legs.retain(|&slot| !drawing.is_joined(slot));
            }
            for slot in legs {
                if let Some(index) = drawing.index(slot) {
                    drawing.set_index(slot, index.at(height));
                }
            }
        });
    }

    /// Between two terms of a sum, a line says that its ends are the same free index.
    pub fn join(&mut self, a: Slot, b: Slot) {
        let mut outcome = Ok(());
        self.amend(|drawing, _| {
            if drawing.identify(a, b) || drawing.join(a, b).is_ok() {
                return;
            }
            // The end that is dragged leaves its old line, but only if it finds a new one.
            let mut loose = drawing.clone();
            loose.cut(a);
            outcome = if loose.identify(a, b) { Ok(()) } else { loose.join(a, b) }.map(|()| *drawing = loose);
        });
        outcome.unwrap_or_else(|refusal| self.warn(refusal));
    }

    /// The slots of the outermost term around the caret, in reading order.
    fn slots_around(drawing: &Drawing, caret: Caret) -> Vec<Slot> {
        let gaps = drawing.carets().into_iter().filter(|gap| {
            drawing.top_term(gap.term).map(|top| top.id) == drawing.top_term(caret.term).map(|top| top.id)
        });
        gaps.filter_map(|gap| drawing.term(gap.term)?.parts.get(gap.position))
            .flat_map(Part::slots)
            .map(|(slot, _)| slot)
            .collect()
    }

    pub(super) fn join_last(&mut self, ports: bool) {
        let (Some(drawing), Some(caret)) = (self.drawing(), self.state().caret) else { return };
        let wanted = |slot: &Slot| {
            drawing.index(*slot).is_some_and(|index| index.is_spinor() != ports) && !drawing.is_joined(*slot)
        };
        let is_behind = |slot: &Slot| {
            drawing.before(slot.part).is_none_or(|gap| gap.term != caret.term || gap.position < caret.position)
        };

        let free: Vec<Slot> =
            Self::slots_around(drawing, caret).into_iter().rev().filter(wanted).filter(is_behind).collect();
        // Two ports of one part are joined only if nothing else is left.
        let pairs = |apart: bool| {
            free.iter()
                .enumerate()
                .flat_map(|(at, &a)| free[at + 1..].iter().map(move |&b| (a, b)))
                .filter(|&(a, b)| (a.part != b.part) == apart && drawing.may_join(a, b).is_ok())
                .min_by_key(|&(a, b)| drawing.is_against_arrow(a, b, self.scope()))
        };

        match pairs(true).or_else(|| pairs(false)) {
            Some((a, b)) => self.join(a, b),
            None if ports => self.warn("There are no two free ports before the caret."),
            None => {
                self.warn("No two free feet before the caret fit: they need one chirality, one upper and one lower.")
            }
        }
    }

    pub(super) fn next_slot(&mut self) {
        let (Some(drawing), Some(caret)) = (self.drawing(), self.state().caret) else { return };
        let (slots, targets) = (Self::slots_around(drawing, caret), self.targets());
        let next = match self.state().slot {
            Some(slot) => slots.iter().position(|&held| held == slot).map(|at| (at + 1) % slots.len()),
            None => slots.iter().position(|slot| targets.contains(&slot.part)),
        };
        if let Some(&slot) = slots.get(next.unwrap_or(0)) {
            self.change(|state| (state.chosen, state.slot) = (vec![slot.part], Some(slot)));
        }
    }

    pub(super) fn hold_slot(&mut self) {
        match (self.held.take(), self.state().slot) {
            (Some(held), Some(slot)) if held != slot => self.join(held, slot),
            (None, Some(slot)) => {
                self.held = Some(slot);
                self.say("Choose the other end with Space, then press j again.");
            }
            _ => self.say("Choose a foot or port with Space first."),
        }
    }

    pub(super) fn cut_lines(&mut self, targets: &[Id]) {
        let slots: Vec<Slot> = self.target_slots().into_iter().filter(|slot| targets.contains(&slot.part)).collect();
        self.amend(|drawing, _| {
            for slot in slots {
                drawing.cut(slot);
            }
        });
    }

    /// Puts the terms of a bracket in its place, where that needs no multiplying out.
    pub(super) fn unwrap_bracket(&mut self, targets: &[Id]) {
        let changed = self.drawing().is_some()
            && self.draw(|drawing, caret, _| {
                let chosen = targets.iter().find_map(|&id| drawing.part(id).filter(|part| part.atom().is_none()));
                let bracket = chosen.or(drawing.bracket_around(caret.term))?.clone();
                drawing.unwrap(bracket)
            });
        if !changed {
            self.warn("Choose a bracket that holds one term, or one that is a whole term.");
        }
    }
}
