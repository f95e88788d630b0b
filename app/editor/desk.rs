//! The sheet being edited, with its caret, its selection and its history. Every change goes through here.

use super::offers::{Gesture, Search};
use crate::message::readable;
use crate::sheet::{Caret, Content, Drawing, History, Id, Piece, Row, Sheet, Slot, Summand};
use crate::words::{listed, rows};
use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::Arc;
use susygraph_engine::{Followed, Form, Limits, Name, Scope, Statement};

/// What undo restores.
#[derive(Clone)]
pub struct State {
    pub sheet: Sheet,
    pub row: usize,
    /// `None` in a row that declares.
    pub caret: Option<Caret>,
    /// Parts of the current row, and terms that are only a number.
    pub chosen: Vec<Id>,
    pub slot: Option<Slot>,
}

/// A line for the status bar.
#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_warning: bool,
}

pub struct Desk {
    state: State,
    history: History<State>,
    /// The names in force in the current row.
    scope: Scope,
    pub limits: Limits,
    pub notice: Option<Notice>,
    /// The spinor that a stroke draws.
    pub pen: Name,
    /// The foot or port that the keyboard has picked up.
    pub held: Option<Slot>,
    /// Set when the caret has moved, until the canvas has scrolled to it.
    pub reveal: bool,
    /// Whether flavour and colour indices are shown as letters.
    pub letters: bool,
    /// Whether a line other than the current one shows only the terms that it has changed.
    pub folds_unchanged: bool,
    /// The first row of each table of declarations that is folded.
    pub folded_tables: HashSet<Id>,
    /// What is to be asked before the current row is deleted.
    pub deletion: Option<String>,
    /// The first row of the derivation for which the user has chosen a form, and that form.
    form: Option<(Id, Form)>,
    pub(super) search: RefCell<Search>,
    /// A move that was dragged before it was found.
    pub(super) awaited: Option<Gesture>,
}

impl State {
    pub fn current(&self) -> &Arc<Row> {
        &self.sheet.rows[self.row]
    }

    pub fn current_mut(&mut self) -> &mut Row {
        Arc::make_mut(&mut self.sheet.rows[self.row])
    }

    /// Adds rows below the current one, or in its place if that is empty, and goes to the last.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        let rows: Vec<Arc<Row>> = rows.into_iter().map(Arc::new).collect();
        let start = self.row
            + usize::from(
                !self.current().is_blank()
                    || !self.current().caption.is_empty()
                    || rows.iter().all(|row| row.is_blank()),
            );
        let last = (start + rows.len()).saturating_sub(1);
        self.sheet.rows.splice(start..self.row + 1, rows);
        self.row = last;
    }

    /// Adds a part to the selection, or takes it out.
    pub fn toggle(&mut self, id: Id) {
        self.slot = None;
        match self.chosen.iter().position(|&held| held == id) {
            Some(at) => _ = self.chosen.remove(at),
            None => self.chosen.push(id),
        }
    }

    /// Drops whatever points at something that is gone.
    fn repair(&mut self) {
        if self.sheet.rows.is_empty() {
            self.sheet.rows.push(Arc::new(Row::blank()));
        }
        self.row = self.row.min(self.sheet.rows.len() - 1);
        let row = self.current().clone();
        let Some(drawing) = row.drawing() else {
            return (self.caret, self.chosen, self.slot) = (None, Vec::new(), None);
        };
        let kept = self.caret.and_then(|caret| {
            Some(Caret { position: caret.position.min(drawing.term(caret.term)?.parts.len()), ..caret })
        });
        self.caret = kept.or(drawing.terms.last().map(Summand::end));
        let present: HashSet<Id> =
            drawing.all_terms().flat_map(|term| term.parts.iter().map(|part| part.id).chain([term.id])).collect();
        self.chosen.retain(|id| present.contains(id));
        self.slot = self.slot.filter(|&slot| drawing.index(slot).is_some());
    }
}

impl Desk {
    pub fn new(sheet: Sheet, row: usize, limits: Limits) -> Self {
        let state = State { sheet, row, caret: None, chosen: Vec::new(), slot: None };
        let mut desk = Desk {
            state,
            history: History::default(),
            scope: Scope::default(),
            limits,
            notice: None,
            pen: Piece::name('θ'),
            held: None,
            reveal: true,
            letters: false,
            folds_unchanged: false,
            folded_tables: HashSet::new(),
            deletion: None,
            form: None,
            search: RefCell::default(),
            awaited: None,
        };
        desk.settle();
        desk
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn sheet(&self) -> &Sheet {
        &self.state.sheet
    }

    pub fn row(&self) -> &Arc<Row> {
        self.state.current()
    }

    pub fn drawing(&self) -> Option<&Drawing> {
        self.row().drawing()
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub fn history(&self) -> &History<State> {
        &self.history
    }

    fn first_line(&self) -> Id {
        self.sheet().rows[self.sheet().lines_around(self.state.row).start].id
    }

    /// It holds for all lines of the current derivation.
    pub fn choose_form(&mut self, form: Form) {
        self.form = Some((self.first_line(), form));
    }

    /// `None` leaves it to the first line.
    pub fn chosen_form(&self) -> Option<Form> {
        self.form.filter(|(row, _)| *row == self.first_line()).map(|(_, form)| form)
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_warning: false });
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: text.to_string(), is_warning: true });
    }

    fn settle(&mut self) {
        self.state.repair();
        self.scope = self.state.sheet.scope_at(self.state.row);
        self.held = self.held.filter(|&slot| self.drawing().is_some_and(|drawing| drawing.index(slot).is_some()));
    }

    /// One undo step, if the sheet changes at all. Returns whether it did.
    pub fn change(&mut self, change: impl FnOnce(&mut State)) -> bool {
        let before = self.state.clone();
        (self.notice, self.awaited) = (None, None);
        change(&mut self.state);
        self.state.repair();
        let terms = || self.drawing().into_iter().flat_map(Drawing::all_terms);
        // A sheet past the limits could be saved, but not opened again.
        let is_too_large = terms().any(|term| term.parts.len() > self.limits.factors)
            || terms().any(|term| term.depth() > self.limits.nesting);

        let changed = !before.sheet.is_same(self.sheet());
        if changed && is_too_large {
            self.state = before;
            self.warn("That would pass the limit on the size of a term.");
        } else if changed {
            self.forget_old_reason(&before);
            self.let_rows_follow(&before);
            self.read_old_drafts(&before.sheet);
            self.history.record(before);
        } else {
            self.state.sheet = before.sheet;
        }
        self.reveal = true;
        self.settle();
        changed && !is_too_large
    }

    /// The current row as it was, if no other row has changed.
    fn only_edited<'a>(&self, before: &'a State) -> Option<&'a Row> {
        let (old, new) = (&before.sheet.rows, &self.sheet().rows);
        let is_kept = |(at, (old, new)): (usize, (&Arc<Row>, &Arc<Row>))| {
            Arc::ptr_eq(old, new) || at == self.state.row && old.id == new.id
        };
        let is_only = old.len() == new.len() && old.iter().zip(new).enumerate().all(is_kept);
        if is_only { Some(&old[self.state.row]) } else { None }
    }

    /// A line that is changed by hand is no longer what its move gave.
    fn forget_old_reason(&mut self, before: &State) {
        let formula = |row: &Row| row.drawing().map(Drawing::formula);
        if self.row().link.is_some()
            && self.only_edited(before).is_some_and(|old| formula(old) != formula(self.row()))
            && let Some(link) = &mut self.state.current_mut().link
        {
            (link.reason, link.cites) = (String::new(), None);
        }
    }

    /// A new name or group is carried through the sheet, in the same undo step.
    fn let_rows_follow(&mut self, before: &State) {
        let Some(old) = self.only_edited(before) else { return };
        let followed = self.state.sheet.follow(self.state.row, old);

        if let Some(clash) = &followed.clash {
            self.warn(format!(
                "The sheet has another {} already, so the other rows stay as they were.",
                readable(clash)
            ));
        } else if !followed.users.is_empty() {
            self.warn(format!("{} This row gives that no longer.", uses(&followed)));
        } else if !followed.changed.is_empty() {
            let changed: Vec<usize> = followed.changed.iter().map(|(row, _)| *row).collect();
            self.say(format!("{} followed this change.", rows(&changed)));
        }
    }

    /// Asks first if other rows use it.
    pub fn delete_row(&mut self, goes_up: bool) {
        let followed = self.sheet().users_of(self.state.row);
        if followed.users.is_empty() {
            self.delete_row_anyway(goes_up);
        } else {
            self.deletion = Some(format!("{} Without this row that has another meaning, or none.", uses(&followed)));
        }
    }

    pub fn delete_row_anyway(&mut self, goes_up: bool) {
        self.change(|state| {
            state.sheet.rows.remove(state.row);
            state.row = state.row.saturating_sub(goes_up.into());
        });
    }

    /// The change may have declared what a draft was waiting for. A draft that is being typed is left alone.
    fn read_old_drafts(&mut self, before: &Sheet) {
        let current = self.row().id;
        self.state.sheet.read_drafts(&self.limits, |row| before.rows.iter().any(|old| Arc::ptr_eq(old, row)));
        if let Some(row) = self.sheet().rows.iter().position(|row| row.id == current) {
            self.state.row = row;
        }
    }

    /// Changes the current drawing. The change returns the new caret if it moves it, which also ends the selection.
    pub fn draw(&mut self, change: impl FnOnce(&mut Drawing, Caret, &Scope) -> Option<Caret>) -> bool {
        let mut is_transposed = false;
        let changed = self.draw_verbatim(|drawing, caret, scope| {
            let old = drawing.clone();
            let moved = change(drawing, caret, scope);
            drawing.respell(scope);
            drawing.spell_plainly(&old, scope);
            is_transposed = drawing.transposes(scope) > old.transposes(scope);
            moved
        });
        if is_transposed {
            self.warn(Self::TRANSPOSED);
        }
        changed
    }

    pub const TRANSPOSED: &str = "That line runs against its arrow, which is a transpose. It is marked with a cross.";

    /// The same for a change whose index names were chosen by the user.
    pub fn draw_verbatim(&mut self, change: impl FnOnce(&mut Drawing, Caret, &Scope) -> Option<Caret>) -> bool {
        let mut scope = self.scope.clone();
        self.change(|state| {
            if state.current().drawing().is_none() {
                state.add_rows([Row::blank()]);
                state.repair();
                scope = state.sheet.scope_at(state.row);
            }
            let (Some(caret), Content::Drawing(drawing)) = (state.caret, &mut state.current_mut().content) else {
                return;
            };
            let moved = change(drawing, caret, &scope);
            drawing.respell(&scope);
            drawing.follow_free_indices();
            if moved.is_some() {
                (state.caret, state.chosen, state.slot) = (moved, Vec::new(), None);
            }
        })
    }

    /// Goes to a row, and to a gap in it or else its end.
    pub fn go_to(&mut self, row: usize, caret: Option<Caret>) {
        self.change(|state| (state.row, state.caret, state.chosen, state.slot) = (row, caret, Vec::new(), None));
    }

    pub fn travel(&mut self, travel: impl FnOnce(&mut History<State>, &mut State)) {
        travel(&mut self.history, &mut self.state);
        (self.notice, self.reveal) = (None, true);
        self.settle();
    }

    /// What a command acts on: the selection, or else the part before the caret.
    pub fn targets(&self) -> Vec<Id> {
        let before_caret = || {
            let caret = self.state.caret?;
            Some(self.drawing()?.term(caret.term)?.parts.get(caret.position.checked_sub(1)?)?.id)
        };
        if self.state.chosen.is_empty() { before_caret().into_iter().collect() } else { self.state.chosen.clone() }
    }

    /// Draws statements that were read: a lone expression at the caret, and anything else as rows.
    pub fn insert(&mut self, statements: &[Statement]) {
        match statements {
            [] => {}
            [Statement::Formula(formula)] if formula.defines.is_none() && formula.relations.is_empty() => {
                self.insert_terms(Summand::sum(&formula.first))
            }
            _ => _ = self.change(|state| state.add_rows(statements.iter().map(|statement| Row::new(statement.into())))),
        }
    }

    pub fn insert_terms(&mut self, mut terms: Vec<Summand>) {
        self.draw_verbatim(|drawing, caret, _| {
            if drawing.bracket_around(caret.term).is_some() {
                for term in &mut terms {
                    term.relation = None;
                }
            }
            drawing.paste(caret, terms)
        });
    }
}

/// "Rows 7 and 9 use Φ and A."
fn uses(followed: &Followed) -> String {
    let lost: Vec<String> = followed.lost.iter().map(|latex| readable(latex)).collect();
    format!("{} use{} {}.", rows(&followed.users), if followed.users.len() == 1 { "s" } else { "" }, listed(&lost))
}
