//! Undo and redo, by keeping earlier states.

pub struct History<T> {
    past: Vec<T>,
    future: Vec<T>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        History { past: Vec::new(), future: Vec::new() }
    }
}

impl<T> History<T> {
    /// Notes the state before a change.
    pub fn record(&mut self, before: T) {
        self.past.push(before);
        self.future.clear();
    }

    pub fn undo(&mut self, present: &mut T) {
        self.future.extend(self.past.pop().map(|state| std::mem::replace(present, state)));
    }

    pub fn redo(&mut self, present: &mut T) {
        self.past.extend(self.future.pop().map(|state| std::mem::replace(present, state)));
    }

    /// Undoes the last change so that it cannot be redone.
    pub fn abort(&mut self, present: &mut T) {
        self.undo(present);
        self.future.pop();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}
