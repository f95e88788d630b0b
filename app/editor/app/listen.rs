//! Input that is meant for the editor as a whole.

use super::Editor;
use crate::editor::command::{Command, Edit};
use crate::editor::commands::triggered;
use egui::Event;

impl Editor {
    /// Keys, pasted text and dropped files.
    pub(super) fn listen(&mut self) {
        let (events, dropped) = self
            .context
            .input(|input| (input.events.clone(), input.raw.dropped_files.first().map(|file| file.path().to_owned())));
        if self.is_asking() || self.canvas.is_dragging() || egui::Popup::is_any_open(&self.context) {
            return;
        }
        let is_canvas_hidden = self.document.paper.as_ref().is_some_and(|paper| paper.is_shown);
        let on_canvas =
            !is_canvas_hidden && !self.was_typing && self.context.memory(|memory| memory.focused().is_none());
        for (position, event) in events.iter().enumerate() {
            if ends_dead_key(event, events.get(position + 1)) {
                continue;
            }
            let commands = triggered(event, on_canvas);
            if let (Event::Paste(text), true) = (event, on_canvas) {
                self.clipboard.paste(text, &mut self.desk);
            } else if !commands.is_empty() {
                // The field that a key opens must not also receive that key.
                self.context.input_mut(|input| input.events.retain(|held| held != event));
                for command in commands {
                    self.execute(command);
                }
            }
        }

        if let Some(path) = dropped {
            self.with_document(|document, around| document.open(path, around));
        }
    }

    /// Lets a frame see typing only up to the first key that may move the keyboard elsewhere, so that fast typing
    /// goes where slow typing would.
    pub(super) fn defer_typing(&mut self, input: &mut egui::RawInput) {
        input.events.splice(0..0, std::mem::take(&mut self.deferred));
        let moves_keyboard = |event: &Event| {
            matches!(event, Event::Key { key: egui::Key::Enter | egui::Key::Escape, pressed: true, .. })
                || !self.is_asking()
                    && triggered(event, !self.was_typing)
                        .iter()
                        .any(|command| !matches!(command, Command::Edit(edit) if !matches!(edit, Edit::Digit(_))))
        };
        if let Some(at) = input.events.iter().position(moves_keyboard) {
            self.deferred = input.events.split_off(at + 1);
        }
    }
}

/// On a layout with dead keys, `^` is typed as that key and then Space. Such a Space is no command of its own.
fn ends_dead_key(event: &Event, next: Option<&Event>) -> bool {
    let is_space = matches!(event, Event::Key { key: egui::Key::Space, pressed: true, .. });
    is_space && matches!(next, Some(Event::Text(text)) if text != " ")
}
