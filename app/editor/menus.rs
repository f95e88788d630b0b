//! The menu bar, and the menu items that context menus share with it.

use super::command::{Command, Edit, FileAction, View};
use super::commands::{Entry, Group, entries, group};
use super::desk::Desk;
use super::preferences::Preferences;
use crate::files::EXAMPLES;
use egui::{Button, Ui};

pub fn item(ui: &mut Ui, entry: &Entry, enabled: bool, checked: Option<bool>, out: &mut Vec<Command>) {
    let clicked = match checked {
        Some(mut checked) => ui.checkbox(&mut checked, entry.label).on_hover_text(entry.keys(ui.ctx())).clicked(),
        None => {
            let response = ui.add_enabled(enabled, Button::new(entry.label).shortcut_text(entry.keys(ui.ctx())));
            // A screen reader should not read the keys as part of the name.
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, enabled, entry.label));
            response.clicked()
        }
    };
    if clicked {
        out.push(entry.command);
        ui.close();
    }
}

pub fn items(ui: &mut Ui, commands: &[Command], out: &mut Vec<Command>) {
    for entry in commands.iter().filter_map(|command| entries().find(|entry| entry.command == *command)) {
        item(ui, entry, true, None, out);
    }
}

fn list(ui: &mut Ui, labels: impl Iterator<Item = String>, command: fn(usize) -> FileAction, out: &mut Vec<Command>) {
    for (number, label) in labels.enumerate() {
        if ui.button(label).clicked() {
            out.push(Command::File(command(number)));
        }
    }
}

pub fn bar(ui: &mut Ui, desk: &Desk, preferences: &Preferences, recoverable: &[String], out: &mut Vec<Command>) {
    let whole_group = |ui: &mut Ui, which: Group, out: &mut Vec<Command>| {
        for entry in group(which) {
            if entry.command == Command::File(FileAction::Save) {
                let recent = preferences.recent.iter().map(|path| path.display().to_string());
                ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
                    ui.menu_button("Open recent", |ui| list(ui, recent, FileAction::Recent, out))
                });
                if !recoverable.is_empty() {
                    ui.menu_button("Restore unsaved work", |ui| {
                        list(ui, recoverable.iter().cloned(), FileAction::Recover, out)
                    });
                }
            }
            let enabled = match entry.command {
                Command::Edit(Edit::Undo) => desk.history().can_undo(),
                Command::Edit(Edit::Redo) => desk.history().can_redo(),
                _ => true,
            };
            let checked = match entry.command {
                Command::Edit(Edit::ByParts) => Some(desk.row().by_parts),
                Command::View(View::Snap) => Some(preferences.snap),
                Command::View(View::Colour) => Some(preferences.colour),
                Command::View(View::OmitLines) => Some(preferences.export.omit_lines),
                Command::View(View::Letters) => Some(preferences.export.letters),
                Command::View(View::FoldUnchanged) => Some(preferences.export.fold_unchanged),
                Command::View(View::OwnFileDialog) => Some(preferences.own_file_dialog),
                Command::View(View::Theme(theme)) => {
                    Some(ui.ctx().options(|options| options.theme_preference) == theme)
                }
                _ => None,
            };
            item(ui, entry, enabled, checked, out);
        }
    };

    egui::MenuBar::new().ui(ui, |ui| {
        for which in [Group::File, Group::Edit, Group::Part, Group::Row, Group::Calculate, Group::View] {
            ui.menu_button(which.title(), |ui| whole_group(ui, which, out));
        }
        ui.menu_button("Examples", |ui| {
            list(ui, EXAMPLES.iter().map(|example| example.title.into()), FileAction::Example, out)
        });
        ui.menu_button(Group::Help.title(), |ui| whole_group(ui, Group::Help, out));
    });
}
