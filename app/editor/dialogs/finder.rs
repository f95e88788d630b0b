//! Finds any command by a few letters of its name. The moves that fit the selection come first.

use super::widgets::{light_modal, line};
use crate::editor::command::{Command, Edit, FileAction};
use crate::editor::commands::entries;
use crate::editor::desk::Desk;
use crate::editor::move_menu;
use crate::editor::paint::Brush;
use crate::files::EXAMPLES;
use crate::sheet::Piece;
use egui::{Align2, Button, Id, Key, Modal, Modifiers};

const SHOWN: usize = 12;

pub struct Finder {
    only_moves: bool,
    query: String,
    chosen: usize,
    was_shown: bool,
}

struct Found {
    label: String,
    keys: String,
    command: Command,
}

impl Finder {
    pub fn new(only_moves: bool) -> Self {
        Finder { only_moves, query: String::new(), chosen: 0, was_shown: false }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) -> bool {
        let count = out.len();
        // It stands over the results, so that the selection stays in view.
        let area = Modal::default_area(Id::unique("finder")).anchor(Align2::RIGHT_TOP, [-8.0, 34.0]);
        let modal = light_modal("finder", context).area(area).show(context, |ui| {
            ui.set_width(move_menu::WIDTH);
            let pressed = |key| ui.input_mut(|input| usize::from(input.consume_key(Modifiers::NONE, key)));
            self.chosen = (self.chosen + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp));

            let label = ui.label(if self.only_moves { "Move" } else { "Command or move" });
            let is_new = !std::mem::replace(&mut self.was_shown, true);
            let field = line(ui, &mut self.query, f32::INFINITY, is_new).labelled_by(label.id);
            let found = self.matches(context, desk);
            self.chosen = if field.changed() { 0 } else { self.chosen.min(found.len().saturating_sub(1)) };

            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            match self.list(ui, &found, desk, brush) {
                Some(clicked) => out.push(clicked),
                None if entered && !found.is_empty() => out.push(found[self.chosen].command),
                None => {}
            }
            entered
        });
        out.len() == count && !modal.inner && !modal.should_close()
    }

    /// Returns what was clicked.
    fn list(&self, ui: &mut egui::Ui, found: &[Found], desk: &Desk, brush: &mut Brush) -> Option<Command> {
        let moves = desk.moves(&desk.state().chosen);
        let (mut clicked, mut pointed) = (None, found.get(self.chosen).map(|own| own.command));

        for (at, own) in found.iter().enumerate().skip((self.chosen + 1).saturating_sub(SHOWN)).take(SHOWN) {
            let response = match own.command {
                Command::Take(number) => move_menu::entry(ui, &moves[number], desk, brush, at == self.chosen),
                _ => {
                    let button = Button::selectable(at == self.chosen, &own.label).shortcut_text(&own.keys);
                    ui.add(button.min_size(egui::vec2(ui.available_width(), 0.0)))
                }
            };
            if response.hovered() {
                pointed = Some(own.command);
            }
            if response.clicked() {
                clicked = Some(own.command);
            }
        }

        if found.len() > SHOWN {
            ui.weak(format!("{} more: type a word, or go down with the arrow key.", found.len() - SHOWN));
        }

        if let Some(Command::Take(number)) = pointed {
            move_menu::preview(ui, &moves[number], desk, brush);
        } else if found.is_empty() {
            ui.weak(if self.only_moves {
                "No such move fits. Select other parts or terms."
            } else {
                "No command has these words."
            });
        }
        clicked
    }

    /// Those that have every word of the query; the earlier and shorter the match, the higher.
    fn matches(&self, context: &egui::Context, desk: &Desk) -> Vec<Found> {
        let without_keys = |label, command| Found { label, keys: String::new(), command };
        let mut all = Vec::new();
        for (number, step) in desk.moves(&desk.state().chosen).iter().enumerate() {
            all.push(without_keys(move_menu::title(step), Command::Take(number)));
        }
        if !self.only_moves {
            all.extend(entries().map(|entry| Found {
                label: entry.label.into(),
                keys: entry.keys(context),
                command: entry.command,
            }));
            for (number, example) in EXAMPLES.iter().enumerate() {
                all.push(without_keys(
                    format!("Example: {}", example.title),
                    Command::File(FileAction::Example(number)),
                ));
            }
            for name in desk.scope().own_names() {
                all.push(without_keys(
                    format!("Insert {name}"),
                    Command::Edit(Edit::Insert(Piece::named(name, desk.scope()))),
                ));
            }
        }

        let query = self.query.to_lowercase();
        let score = |label: &str| -> Option<usize> {
            query.split_whitespace().map(|word| label.to_lowercase().find(word).map(|at| 100 * at + label.len())).sum()
        };
        all.retain(|own| score(&own.label).is_some());
        all.sort_by_key(|own| score(&own.label));
        all
    }
}
