//! The tiles on the left. A click puts a piece at the caret; a drag puts it where it is dropped.

use super::command::{Ask, Command, Edit};
use super::commands::{Entry, Group, group};
use super::desk::Desk;
use super::paint::Brush;
use crate::figure::{Scene, typeset};
use crate::sheet::{Piece, internal_spaces};
use egui::{Response, RichText, Role, Sense, Ui, WidgetInfo, vec2};
use susygraph_engine::{Atom, Name, Printer, Scope, Size, Space, Tag};

/// Six tiles, or four in a narrow window.
pub fn width(of_window: f32) -> f32 {
    if of_window < 1100.0 { 149.0 } else { 201.0 }
}
const TILE: egui::Vec2 = vec2(30.0, 24.0);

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
    brush.centred(ui.painter(), &scene, rect.shrink2(vec2(2.0, 1.0)), 0.85);
    response
}

struct Tiles<'a> {
    ui: &'a mut Ui,
    brush: &'a mut Brush,
    scope: &'a Scope,
    out: &'a mut Vec<Command>,
}

impl Tiles<'_> {
    fn offer(&mut self, face: &str, label: &str, keys: &str, command: Command) {
        let hint = if keys.is_empty() { label.into() } else { format!("{label}   ({keys})") };
        let response = tile(self.ui, self.brush, face, label, false).on_hover_text(hint);
        match command {
            Command::Edit(Edit::Insert(piece)) if response.drag_started() => {
                egui::DragAndDrop::set_payload(self.ui.ctx(), piece.localised(self.scope));
            }
            // A click chooses the bar that the tile shows; only a key or a drop on a foot lets the chain decide.
            Command::Edit(Edit::Insert(Piece::Symbol(name, None))) if response.clicked() => {
                self.out.push(Command::Edit(Edit::Insert(Piece::Symbol(name, Some(false)))));
            }
            _ if response.clicked() => self.out.push(command),
            _ => {}
        }
    }

    /// A field shows the letter that the conventions give it.
    fn entry(&mut self, entry: &Entry) {
        let keys = entry.keys(self.ui.ctx());
        let face = match entry.command {
            Command::Edit(Edit::Insert(piece @ (Piece::Symbol(..) | Piece::Plain(Atom::Variation(_)))))
                if self.scope.writes_daggers() =>
            {
                self.label(piece.localised(self.scope))
            }
            Command::Edit(Edit::Insert(Piece::Strength(_))) if self.scope.writes_daggers() => r"F_{\mu\nu}".into(),
            _ => entry.face.into(),
        };
        self.offer(&face, entry.label, &keys, entry.command);
    }

    fn label(&self, piece: Piece) -> String {
        Printer::new(self.scope).label(&piece.part(None, &[], self.scope).item(), false)
    }

    fn piece(&mut self, piece: Piece, label: &str) {
        self.offer(&self.label(piece), label, "", Command::Edit(Edit::Insert(piece)));
    }

    /// A function has a tile for each of its usual forms.
    fn name(&mut self, name: Name) {
        for function in self.scope.function_forms(name) {
            let piece = Piece::Function(function);
            self.piece(piece, &format!("Insert {}", self.label(piece)));
        }
        if self.scope.signature(name).is_some_and(|signature| !signature.function) {
            self.piece(Piece::Symbol(name, None), &format!("Insert {name}"));
        }
    }

    /// T, f, d, δ and ε of each declared space. Where there are several groups, a subscript tells them apart.
    fn invariants(&mut self) {
        let spaces = self.scope.internal_spaces();
        let has_several = spaces.iter().filter(|space| matches!(space, Space::Adjoint(_))).count() > 1;
        for space in spaces {
            let atoms: &[(Atom, &str, &str)] = match space {
                Space::Adjoint(_) => &[
                    (Atom::Colour, "T", "Generator T"),
                    (Atom::Structure, "f", "Structure constant f"),
                    (Atom::Anticommutator, "d", "Symmetric d"),
                ],
                _ => &[(Atom::Delta, r"\delta", "Delta"), (Atom::InternalEpsilon, r"\epsilon", "Epsilon")],
            };

            let mark = match space.group().filter(|_| has_several).map(|group| (group.tag, group.size)) {
                Some((Some(Tag::Letter(letter)), _)) => format!("_{letter}"),
                Some((_, Size::Number(number))) => format!("_{{{number}}}"),
                Some(_) | None => String::new(),
            };

            for &(atom, face, words) in atoms.iter().filter(|(atom, ..)| internal_spaces(*atom, space).is_some()) {
                let label = format!("{words}, {}", space.group().map_or("flavour".into(), |group| group.to_string()));
                self.offer(
                    &format!("{face}{mark}"),
                    &label,
                    "",
                    Command::Edit(Edit::Insert(Piece::Internal(atom, Some(space)))),
                );
            }
        }
    }
}

/// The names that the sheet gives, each superfield with its components after it.
fn own_names(scope: &Scope) -> Vec<Name> {
    const MOST: usize = 200;
    let components: Vec<Name> = scope.own_names().take(MOST).flat_map(|name| scope.family(name)).collect();
    let heads = scope.own_names().take(MOST).filter(|name| !components.contains(name));
    heads.flat_map(|name| std::iter::once(name).chain(scope.family(name))).collect()
}

pub fn show(ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
    let scope = desk.scope();
    let mut section = |ui: &mut Ui, title: &str, fill: &dyn Fn(&mut Tiles)| {
        ui.add_space(2.0);
        ui.label(RichText::new(title).size(11.0).weak());
        ui.horizontal_wrapped(|ui| fill(&mut Tiles { ui, brush, scope, out }));
    };

    for which in Group::PALETTE {
        section(ui, which.title(), &|tiles| {
            for entry in group(which).iter().filter(|entry| !entry.face.is_empty()) {
                tiles.entry(entry);
            }
        });
    }
    section(ui, "A stroke draws", &|tiles| {
        for name in ['θ', 'ψ', 'χ', 'λ'].map(Piece::name) {
            let label = format!("Draw {} with a stroke", name.letter.spelling());
            if tile(tiles.ui, tiles.brush, &name.to_string(), &label, desk.pen == name).on_hover_text(label).clicked() {
                tiles.out.push(Command::Edit(Edit::Pen(name)));
            }
        }
    });

    // Only this last section grows with the sheet, so only it scrolls.
    let room = ui.clip_rect().bottom() - ui.cursor().top();
    egui::ScrollArea::vertical().id_salt("own names").max_height(room.max(100.0)).auto_shrink([false, true]).show(
        ui,
        |ui| {
            section(ui, "This sheet", &|tiles| {
                tiles.offer(r"\text{new}", "Declare a new field", "@", Command::Declare);
                tiles.offer("X:=", "Give the row a name", ":", Command::Ask(Ask::RowName));
                tiles.invariants();
                for name in own_names(scope) {
                    tiles.name(name);
                }
            });
        },
    );
}
