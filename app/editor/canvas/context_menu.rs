//! The menu of the right button: for the selection if there is one, and else for the row.

use super::selection::fits;
use crate::editor::command::{Ask, Clip, Command, Edit, Question};
use crate::editor::commands::{Group, group};
use crate::editor::desk::Desk;
use crate::editor::menus::{item, items};
use crate::editor::move_menu;
use crate::editor::offers::{Found, Wish};
use crate::editor::paint::Brush;
use crate::editor::widgets::tile;
use crate::sheet::{Part, Piece};
use egui::Ui;
use susygraph_engine::{Atom, Name};

/// The others are under "More moves".
const MOVES_SHOWN: usize = 4;

pub fn show(ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    moves(ui, desk, brush, out);
    if desk.state().chosen.is_empty() { for_row(ui, out) } else { for_selection(ui, desk, brush, out) }
}

fn moves(ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    const VARIANTS_WIDTH: f32 = 70.0;
    let found = desk.offers(Wish::Moves(desk.state().chosen.clone()));
    let entries: Vec<usize> = (0..found.list.len()).filter(|&number| !found.list[number].is_variant).collect();

    for &number in entries.iter().take(MOVES_SHOWN) {
        let variants = move_menu::variants(&found, number);
        ui.horizontal(|ui| {
            offer(ui, (&found, number), move_menu::WIDTH - VARIANTS_WIDTH, desk, brush, out);
            if !variants.is_empty() {
                ui.menu_button(format!("{} more", variants.len()), |ui| {
                    for variant in variants {
                        offer(ui, (&found, variant), move_menu::WIDTH, desk, brush, out);
                    }
                });
            }
        });
    }

    if let Some(remark) = found.remark() {
        ui.set_max_width(move_menu::WIDTH);
        ui.weak(remark);
    }
    if entries.len() > MOVES_SHOWN && ui.button("More moves…").clicked() {
        out.push(Command::Moves);
    }
    if !entries.is_empty() {
        ui.separator();
    }
}

fn offer(ui: &mut Ui, which: (&Found, usize), width: f32, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    let response = move_menu::entry(ui, which, width, desk, brush, false);
    if response.hovered() {
        // Over the rest of the menu, so that the result stays in view.
        let corner = egui::pos2(response.rect.left(), response.rect.bottom());
        let preview =
            egui::Tooltip::for_widget(&response).popup.at_position(corner).align(egui::RectAlign::BOTTOM_START);
        preview.show(|ui| move_menu::preview(ui, which, egui::vec2(move_menu::WIDTH - 16.0, 240.0), desk, brush));
    }
    if response.clicked() {
        out.push(Command::Take(which.1));
        ui.close();
    }
}

fn for_row(ui: &mut Ui, out: &mut Vec<Command>) {
    let edits = [
        Command::Paste,
        Command::Ask(Ask::Coefficient(None)),
        Command::Edit(Edit::Conjugate),
        Command::Edit(Edit::Tidy),
    ];
    items(ui, &edits, out);
    ui.separator();
    for entry in group(Group::Row) {
        item(ui, entry, true, None, out);
    }
    ui.separator();
    items(
        ui,
        &[
            Command::Suggest,
            Command::Edit(Edit::NextLine),
            Command::Edit(Edit::GroupSteps),
            Command::Show(Question::Invariance),
            Command::SendResult,
        ],
        out,
    );
}

fn for_selection(ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    let chosen = &desk.state().chosen;
    let part = desk.drawing().and_then(|drawing| drawing.part(chosen[0]));
    let symbol = part.and_then(Part::atom).filter(|atom| matches!(atom, Atom::Symbol { .. }) && chosen.len() == 1);
    if let Some(name) = symbol.and_then(Atom::name) {
        other_names(ui, name, desk, brush, out);
    }

    for entry in group(Group::Part).iter().filter(|entry| part.is_some_and(|part| fits(entry.command, part))) {
        item(ui, entry, true, None, out);
    }
    ui.menu_button("Apply", |ui| {
        for entry in group(Group::Operators) {
            item(ui, entry, true, None, out);
        }
    });
    ui.menu_button("Put in a bracket", |ui| {
        egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
            for entry in group(Group::Brackets).iter().filter(|own| own.command != Command::Edit(Edit::LeaveBracket)) {
                item(ui, entry, true, None, out);
            }
        });
    });

    ui.separator();
    let edits = [Edit::Duplicate, Edit::Conjugate, Edit::Tidy, Edit::Delete { backwards: false }].map(Command::Edit);
    items(ui, &[[Command::Cut, Command::Copy(Clip::Selection)].as_slice(), &edits].concat(), out);
}

/// Tiles of the fields that take the same indices.
fn other_names(ui: &mut Ui, name: Name, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    let spaces = |name: Name| desk.scope().signature(name).filter(|own| !own.function).map(|own| own.spaces);
    let built_in = "θψχλξζAFDϕΦVWv".chars().map(|letter| desk.scope().local_name(Piece::name(letter)));
    let mut alike: Vec<Name> = Vec::new();
    for other in built_in.chain(desk.scope().own_names()) {
        if other != name && spaces(other) == spaces(name) && !alike.contains(&other) {
            alike.push(other);
        }
    }

    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for other in alike.into_iter().take(6) {
            if tile(ui, brush, &other.to_string(), &format!("Change to {}", other.letter.spelling()), false).clicked() {
                out.push(Command::Edit(Edit::Replace(other)));
                ui.close();
            }
        }
    });
}
