//! The bar of menus and tools, and the menu items that context menus share with it.

use super::command::{Command, Edit, FileAction, View};
use super::commands::{Entry, Group, entry_of, group};
use super::desk::Desk;
use super::preferences::Preferences;
use super::widgets::{Icon, icon_button, main_button, tool};
use egui::{Align, Button, Layout, Ui};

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
    for &command in commands {
        item(ui, entry_of(command), true, None, out);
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
                Command::Edit(Edit::Pen(name)) => Some(desk.pen == name),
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
        if ui.button("Examples").clicked() {
            out.push(Command::Examples);
        }
        ui.menu_button(Group::Help.title(), |ui| whole_group(ui, Group::Help, out));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| tools(ui, desk, out));
    });
}

/// From right to left.
fn tools(ui: &mut Ui, desk: &Desk, out: &mut Vec<Command>) {
    let mut offer = |ui: &mut Ui, command: Command, enabled: bool, button: &dyn Fn(&mut Ui) -> egui::Response| {
        let response = ui.add_enabled_ui(enabled, button).inner;
        if response.on_hover_text(entry_of(command).hint(ui.ctx())).clicked() {
            out.push(command);
        }
    };
    let (is_drawn, history) = (desk.drawing().is_some_and(|drawing| !drawing.is_blank()), desk.history());

    ui.spacing_mut().item_spacing.x = 4.0;
    offer(ui, Command::Export, true, &|ui| main_button(ui, Some(Icon::Export), "Export…"));
    ui.add_space(4.0);
    offer(ui, Command::Suggest, is_drawn, &|ui| tool(ui, Icon::NextStep, "Next step"));
    offer(ui, Command::Search, true, &|ui| icon_button(ui, Icon::Search, "Search the commands", false));
    offer(ui, Command::Edit(Edit::Redo), history.can_redo(), &|ui| icon_button(ui, Icon::Redo, "Redo it", false));
    offer(ui, Command::Edit(Edit::Undo), history.can_undo(), &|ui| icon_button(ui, Icon::Undo, "Undo it", false));
}
