//! Finds any command by a few letters of its name.

use super::widgets::{light_modal, line};
use crate::editor::command::{Command, Edit, FileAction};
use crate::editor::commands::entries;
use crate::editor::desk::Desk;
use crate::files::EXAMPLES;
use crate::sheet::Piece;
use egui::{Button, Key, Modifiers};

const SHOWN: usize = 12;

#[derive(Default)]
pub struct Finder {
    query: String,
    chosen: usize,
    was_shown: bool,
}

impl Finder {
    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &Desk, out: &mut Vec<Command>) -> bool {
        let count = out.len();
        let modal = light_modal("finder", context).show(context, |ui| {
            ui.set_width(420.0);
            let pressed = |key| ui.input_mut(|input| usize::from(input.consume_key(Modifiers::NONE, key)));
            self.chosen = (self.chosen + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp));
            let label = ui.label("Command");
            let field = line(ui, &mut self.query, f32::INFINITY, !std::mem::replace(&mut self.was_shown, true))
                .labelled_by(label.id);
            let mut found = self.matches(context, desk);
            found.truncate(SHOWN);
            self.chosen = if field.changed() { 0 } else { self.chosen.min(found.len().saturating_sub(1)) };
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            for (at, (label, keys, command)) in found.iter().enumerate() {
                let button = Button::selectable(at == self.chosen, label)
                    .shortcut_text(keys)
                    .min_size(egui::vec2(ui.available_width(), 0.0));
                out.extend((ui.add(button).clicked() || entered && at == self.chosen).then_some(*command));
            }
            if found.is_empty() {
                ui.weak("No command has these words.");
            }
            entered
        });
        out.len() == count && !modal.inner && !modal.should_close()
    }

    /// Those that have every word of the query; the earlier and shorter the match, the higher.
    fn matches(&self, context: &egui::Context, desk: &Desk) -> Vec<(String, String, Command)> {
        let listed = entries().map(|entry| (entry.label.to_owned(), entry.keys(context), entry.command));
        let examples = EXAMPLES.iter().enumerate().map(|(at, example)| {
            (format!("Example: {}", example.title), String::new(), Command::File(FileAction::Example(at)))
        });
        let names = desk.scope().own_names().map(|name| {
            (format!("Insert {name}"), String::new(), Command::Edit(Edit::Insert(Piece::Symbol(name, None))))
        });
        let query = self.query.to_lowercase();
        let score = |label: &str| {
            query
                .split_whitespace()
                .map(|word| label.to_lowercase().find(word).map(|at| 100 * at + label.len()))
                .sum::<Option<usize>>()
        };
        let mut found: Vec<_> =
            listed.chain(examples).chain(names).filter_map(|item| Some((score(&item.0)?, item))).collect();
        found.sort_by_key(|(score, _)| *score);
        found.into_iter().map(|(_, item)| item).collect()
    }
}
