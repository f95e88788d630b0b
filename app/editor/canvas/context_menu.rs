//! The menu of the right button: for the selection if there is one, and else for the row.

use crate::editor::command::{Ask, Clip, Command, Edit, Question};
use crate::editor::commands::{Group, group};
use crate::editor::desk::Desk;
use crate::editor::menus::{item, items};
use crate::editor::paint::Brush;
use crate::editor::palette::tile;
use crate::sheet::Piece;
use egui::Ui;
use susygraph_engine::{Atom, Name};

pub fn show(ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    let chosen = &desk.state().chosen;
    if chosen.is_empty() {
        items(
            ui,
            &[
                Command::Paste,
                Command::Ask(Ask::Coefficient(None)),
                Command::Edit(Edit::Conjugate),
                Command::Edit(Edit::Tidy),
            ],
            out,
        );
        ui.separator();
        group(Group::Row).iter().for_each(|entry| item(ui, entry, true, None, out));
        ui.separator();
        return items(ui, &[Command::Show(Question::Invariance), Command::SendResult], out);
    }
    let part = desk.drawing().and_then(|drawing| drawing.part(chosen[0]));
    if let Some(Atom::Symbol { name, .. }) = part.and_then(|part| part.atom()).filter(|_| chosen.len() == 1) {
        let indices = |name: Name| desk.scope().signature(name).map(|signature| signature.indices);
        let known = "θψχλξζAFDϕΦVWv".chars().map(Piece::name).chain(desk.scope().own_names());
        let mut alike: Vec<Name> = known.filter(|&other| other != name && indices(other) == indices(name)).collect();
        alike.dedup();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for other in alike.into_iter().take(6) {
                if tile(ui, brush, &other.to_string(), &format!("Change to {}", other.letter.spelling()), false)
                    .clicked()
                {
                    out.push(Command::Edit(Edit::Replace(other)));
                    ui.close();
                }
            }
        });
    }
    let applies = |command: Command| match command {
        Command::Edit(Edit::Unwrap) => part.is_some_and(|part| part.atom().is_none()),
        Command::Ask(Ask::Power) => part.is_some_and(|part| part.indices.is_empty()),
        Command::Edit(Edit::Move(_) | Edit::CutLines) | Command::Ask(Ask::IndexName) => {
            part.is_some_and(|part| !part.indices.is_empty())
        }
        other => other == Command::Edit(Edit::Bar),
    };
    group(Group::Part).iter().filter(|entry| applies(entry.command)).for_each(|entry| item(ui, entry, true, None, out));
    ui.menu_button("Apply", |ui| {
        group(Group::Operators)
            .iter()
            .filter(|entry| entry.command != Command::Edit(Edit::LeaveBracket))
            .for_each(|entry| item(ui, entry, true, None, out))
    });
    ui.separator();
    let edits = [Edit::Duplicate, Edit::Conjugate, Edit::Tidy, Edit::Delete { backwards: false }].map(Command::Edit);
    items(ui, &[[Command::Cut, Command::Copy(Clip::Selection)].as_slice(), &edits].concat(), out);
}
