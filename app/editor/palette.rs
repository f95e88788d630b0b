//! The tiles on the left. A click puts a piece at the caret; a drag puts it where it is dropped.

use super::command::{Ask, Command, Edit};
use super::commands::{Group, group};
use super::desk::Desk;
use super::paint::Brush;
use crate::figure::{Scene, typeset};
use crate::sheet::Piece;
use egui::{Response, RichText, Role, Sense, Ui, WidgetInfo, vec2};

pub const WIDTH: f32 = 164.0;
const TILE: egui::Vec2 = vec2(35.0, 25.0);

pub fn tile(ui: &mut Ui, brush: &mut Brush, face: &str, label: &str, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(TILE, Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    let visuals = ui.style().interact_selectable(&response, selected);
    let fill =
        if selected || response.hovered() || response.has_focus() { visuals.weak_bg_fill } else { brush.colours.paper };
    ui.painter().rect(rect, 4.0, fill, ui.visuals().widgets.noninteractive.bg_stroke, egui::StrokeKind::Inside);
    // Centred on a common height rather than on its own ink, so that a row of letters shares a baseline.
    let mut scene = Scene::of(typeset(face));
    scene.bounds |= egui::Rect::from_x_y_ranges(scene.bounds.x_range(), -17.5..=6.0);
    brush.centred(ui.painter(), &scene, rect.shrink2(vec2(2.5, 1.0)), 0.85);
    response
}

fn section(ui: &mut Ui, title: &str, tiles: impl FnOnce(&mut Ui)) {
    ui.add_space(3.0);
    ui.label(RichText::new(title).size(11.0).weak());
    ui.horizontal_wrapped(tiles);
}

pub fn show(ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
    let mut offer = |ui: &mut Ui, brush: &mut Brush, face: &str, label: &str, keys: &str, command: Command| {
        let response = tile(ui, brush, face, label, false).on_hover_text(if keys.is_empty() {
            label.into()
        } else {
            format!("{label}   ({keys})")
        });
        // A click chooses the bar that the tile shows; only a key or a drop on a foot lets the chain decide.
        match command {
            Command::Edit(Edit::Insert(piece)) if response.drag_started() => {
                egui::DragAndDrop::set_payload(ui.ctx(), piece)
            }
            Command::Edit(Edit::Insert(Piece::Symbol(name, None))) if response.clicked() => {
                out.push(Command::Edit(Edit::Insert(Piece::Symbol(name, Some(false)))))
            }
            _ => out.extend(response.clicked().then_some(command)),
        }
    };
    for which in Group::PALETTE {
        section(ui, which.title(), |ui| {
            for entry in group(which).iter().filter(|entry| !entry.face.is_empty()) {
                offer(ui, brush, entry.face, entry.label, &entry.keys(ui.ctx()), entry.command);
            }
        });
    }
    section(ui, "This sheet", |ui| {
        for name in desk.scope().own_names().take(200) {
            offer(
                ui,
                brush,
                &name.to_string(),
                &format!("Insert {name}"),
                "",
                Command::Edit(Edit::Insert(Piece::Symbol(name, None))),
            );
        }
        offer(ui, brush, "X:=", "Give the row a name", ":", Command::Ask(Ask::RowName));
        offer(ui, brush, r"\text{new}", "Declare a new field", "@", Command::Ask(Ask::Declaration));
    });
    section(ui, "A stroke draws", |ui| {
        for name in ['θ', 'ψ', 'χ', 'λ'].map(Piece::name) {
            let label = format!("Draw {} with a stroke", name.letter.spelling());
            out.extend(
                tile(ui, brush, &name.to_string(), &label, desk.pen == name)
                    .on_hover_text(label)
                    .clicked()
                    .then_some(Command::Edit(Edit::Pen(name))),
            );
        }
    });
}
