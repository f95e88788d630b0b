//! Finds any command by a few letters of its name. The moves that fit the selection come first.

use super::widgets::{light_modal, line};
use crate::editor::command::{Command, Edit, FileAction};
use crate::editor::commands::entries;
use crate::editor::desk::Desk;
use crate::editor::move_menu;
use crate::editor::offers::{Found, Status, Wish};
use crate::editor::paint::Brush;
use crate::files::EXAMPLES;
use crate::sheet::Piece;
use egui::{Align2, Button, Id, Key, Modal, Modifiers};

const SHOWN: usize = 9;

#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    Anything,
    Move,
    Suggestion,
}

pub struct Finder {
    sought: Sought,
    query: String,
    chosen: usize,
    /// The offer whose variants are listed.
    opened: Option<usize>,
    was_shown: bool,
    /// Enter was pressed while the moves were still being looked for.
    is_waiting: bool,
}

struct Match {
    label: String,
    keys: String,
    command: Command,
}

impl Finder {
    pub fn new(sought: Sought) -> Self {
        Finder { sought, query: String::new(), chosen: 0, opened: None, was_shown: false, is_waiting: false }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) -> bool {
        let (count, chosen) = (out.len(), desk.state().chosen.clone());
        let offers =
            desk.offers(if self.sought == Sought::Suggestion { Wish::Suggestion } else { Wish::Moves(chosen) });

        // It stands over the results, so that the selection stays in view.
        let area = Modal::default_area(Id::unique("finder")).anchor(Align2::RIGHT_TOP, [-8.0, 34.0]);
        let modal = light_modal("finder", context).area(area).show(context, |ui| {
            ui.set_width(move_menu::WIDTH);
            let pressed = |key| ui.input_mut(|input| usize::from(input.consume_key(Modifiers::NONE, key)));
            self.chosen = (self.chosen + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp));
            let opens = self.query.is_empty() && pressed(Key::ArrowRight) > 0;

            let label = ui.label(match self.sought {
                Sought::Anything => "Command or move",
                Sought::Move => "Move",
                Sought::Suggestion => "Suggested next step: Enter takes it",
            });
            let is_new = !std::mem::replace(&mut self.was_shown, true);
            let field = line(ui, &mut self.query, f32::INFINITY, is_new).labelled_by(label.id);
            let found = self.matches(context, &offers, desk);
            self.chosen = if field.changed() { 0 } else { self.chosen.min(found.len().saturating_sub(1)) };
            if let Some(&Match { command: Command::Take(number), .. }) = found.get(self.chosen).filter(|_| opens) {
                self.toggle(number, &offers);
            }

            let entered = self.is_waiting || field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            self.is_waiting = entered && found.is_empty() && offers.status == Status::Searching;
            match self.list(ui, &found, &offers, desk, brush) {
                Some(clicked) => out.push(clicked),
                None if entered && !found.is_empty() => out.push(found[self.chosen].command),
                None => {}
            }
            entered && !self.is_waiting
        });
        out.len() == count && !modal.inner && !modal.should_close()
    }

    fn toggle(&mut self, number: usize, offers: &Found) {
        if !offers.list[number].is_variant {
            self.opened = if self.opened == Some(number) { None } else { Some(number) };
            self.chosen = offers.list[..number].iter().filter(|own| !own.is_variant).count();
        }
    }

    /// Returns what was clicked.
    fn list(
        &mut self,
        ui: &mut egui::Ui,
        found: &[Match],
        offers: &Found,
        desk: &Desk,
        brush: &mut Brush,
    ) -> Option<Command> {
        let (mut clicked, mut pointed) = (None, found.get(self.chosen).map(|own| own.command));
        // The preview needs the lower half of a small window.
        let shown = (((ui.ctx().content_rect().height() - 400.0) / move_menu::HEIGHT) as usize).clamp(4, SHOWN);

        for (at, own) in found.iter().enumerate().skip((self.chosen + 1).saturating_sub(shown)).take(shown) {
            let response = match own.command {
                Command::Take(number) => self.offer(ui, (offers, number), at == self.chosen, desk, brush),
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

        if found.len() > shown {
            ui.weak(format!("{} more: type a word, or go down with the arrow key.", found.len() - shown));
        }
        // Among the commands, a row that has no moves is nothing to remark on.
        let remark =
            offers.remark().filter(|_| self.sought != Sought::Anything || !matches!(offers.status, Status::Failed(_)));
        if let Some(remark) = remark {
            ui.weak(remark);
        } else if found.is_empty() {
            ui.weak(match self.sought {
                Sought::Anything => "No command has these words.",
                Sought::Move => "No such move fits. Select other parts or terms.",
                Sought::Suggestion => "No move was found that shortens this line.",
            });
        }
        if let Some(Command::Take(number)) = pointed {
            move_menu::preview(ui, (offers, number), desk, brush);
        }
        clicked
    }

    /// With a button for its variants, which the right arrow key presses too.
    fn offer(
        &mut self,
        ui: &mut egui::Ui,
        which: (&Found, usize),
        is_chosen: bool,
        desk: &Desk,
        brush: &mut Brush,
    ) -> egui::Response {
        const BUTTON: f32 = 72.0;
        const INDENT: f32 = 16.0;
        let (offers, number) = which;
        let variants = if self.query.is_empty() { move_menu::variants(offers, number).len() } else { 0 };
        let indent = if self.query.is_empty() && offers.list[number].is_variant { INDENT } else { 0.0 };

        let row = ui.horizontal(|ui| {
            ui.add_space(indent);
            let width = move_menu::WIDTH - indent - if variants > 0 { BUTTON } else { 0.0 };
            let entry = move_menu::entry(ui, which, width, desk, brush, is_chosen);
            let arrow = if self.opened == Some(number) { '▼' } else { '▶' };
            if variants > 0 && ui.small_button(format!("{variants} more {arrow}")).clicked() {
                self.toggle(number, offers);
                self.was_shown = false;
            }
            entry
        });
        row.inner
    }

    /// Those that have every word of the query; the earlier and shorter the match, the higher.
    fn matches(&self, context: &egui::Context, offers: &Found, desk: &Desk) -> Vec<Match> {
        let without_keys = |label, command| Match { label, keys: String::new(), command };
        let opened =
            self.opened.filter(|&number| number < offers.list.len()).map(|number| move_menu::variants(offers, number));
        let mut all = Vec::new();
        for (number, offer) in offers.list.iter().enumerate() {
            if !offer.is_variant || !self.query.is_empty() || opened.as_ref().is_some_and(|own| own.contains(&number)) {
                all.push(without_keys(move_menu::title(offers, number, desk), Command::Take(number)));
            }
        }
        if self.sought == Sought::Anything {
            all.extend(entries().map(|entry| Match {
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
