//! Finds any command by a few letters of its name. The moves that fit the selection come first.

use super::widgets::modal;
use crate::editor::canvas::Site;
use crate::editor::command::{Command, FileAction};
use crate::editor::commands::entries;
use crate::editor::desk::Desk;
use crate::editor::move_menu;
use crate::editor::offers::{Found, Status, Wish};
use crate::editor::paint::Brush;
use crate::editor::palette::Stock;
use crate::editor::widgets::{Icon, tool};
use crate::files::EXAMPLES;
use crate::sheet::{Drawing, Summand};
use egui::{
    Align2, Area, Button, Color32, Frame, Id, Key, Modal, Modifiers, Rect, Role, TextEdit, Vec2, WidgetInfo, pos2, vec2,
};

const SHOWN: usize = 7;
const MARGIN: f32 = 8.0;
/// The height of its text field with a line of remarks, and the least that a preview should have.
const WORDS: f32 = 50.0;
const PREVIEW: f32 = 110.0;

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
    /// How far the wheel has turned towards the next entry.
    scrolled: f32,
    /// What its contents may take up.
    room: Vec2,
}

struct Match {
    label: String,
    keys: String,
    command: Command,
}

/// Under the selection, or above it where there is more room, and never over the result. Returns that room too.
fn beside(Site { focus, canvas }: Site, window: Rect) -> (Area, Vec2) {
    const GAP: f32 = 6.0;
    const AMPLE: f32 = 340.0;
    let column = Rect::from_x_y_ranges(canvas.x_range(), window.y_range()).shrink(4.0);
    let [top, bottom] = [focus.top(), focus.bottom()].map(|y| canvas.y_range().clamp(y));
    let (above, below) = (top - GAP - column.top(), column.bottom() - bottom - GAP);

    let (pivot, y, height) = if below >= above.min(AMPLE) {
        (Align2::LEFT_TOP, bottom + GAP, below)
    } else {
        (Align2::LEFT_BOTTOM, top - GAP, above)
    };
    let area = Modal::default_area(Id::unique("finder")).movable(false).constrain_to(column);
    let corner = pos2(focus.left(), y);
    let offset = corner - pivot.pos_in_rect(&column);
    let room = vec2(column.width().min(move_menu::WIDTH + 2.0 * MARGIN), height) - Vec2::splat(2.0 * MARGIN + 2.0);
    (area.anchor(pivot, offset), room)
}

fn is_in_last_side(desk: &Desk) -> bool {
    let terms = desk.drawing().map_or(&[][..], Drawing::last_side).iter().flat_map(Summand::all_terms);
    let mut ids = terms.flat_map(|term| term.parts.iter().map(|part| part.id).chain([term.id]));
    desk.state().chosen.is_empty() || ids.any(|id| desk.state().chosen.contains(&id))
}

impl Finder {
    pub fn new(sought: Sought) -> Self {
        Finder {
            sought,
            query: String::new(),
            chosen: 0,
            opened: None,
            was_shown: false,
            is_waiting: false,
            scrolled: 0.0,
            room: Vec2::ZERO,
        }
    }

    /// Returns whether it stays open.
    pub fn show(
        &mut self,
        context: &egui::Context,
        site: Site,
        desk: &Desk,
        brush: &mut Brush,
        out: &mut Vec<Command>,
    ) -> bool {
        let (count, chosen) = (out.len(), desk.state().chosen.clone());
        let offers =
            desk.offers(if self.sought == Sought::Suggestion { Wish::Suggestion } else { Wish::Moves(chosen) });

        let (area, room) = beside(site, context.content_rect());
        self.room = room;
        let modal = modal("finder", context).area(area).backdrop_color(Color32::TRANSPARENT);
        let modal = modal.frame(Frame::popup(&context.global_style()).inner_margin(MARGIN)).show(context, |ui| {
            ui.set_width(room.x);
            let pressed = |key| ui.input_mut(|input| usize::from(input.consume_key(Modifiers::NONE, key)));
            self.chosen = (self.chosen + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp));
            self.scrolled += ui.input(|input| input.smooth_scroll_delta.y) / move_menu::HEIGHT;
            self.chosen = self.chosen.saturating_add_signed(-self.scrolled as isize);
            self.scrolled = self.scrolled.fract();
            let opens = self.query.is_empty() && pressed(Key::ArrowRight) > 0;

            let prompt = match self.sought {
                Sought::Anything => "Command or move",
                Sought::Move => "Find a move",
                Sought::Suggestion => "Suggested next step: click it, or press Enter",
            };
            let field = ui.add(TextEdit::singleline(&mut self.query).hint_text(prompt).desired_width(f32::INFINITY));
            field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, prompt));
            if !ui.is_sizing_pass() && !std::mem::replace(&mut self.was_shown, true) {
                field.request_focus();
            }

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
        // A preview has the first claim on the room that a few entries leave.
        let step = move_menu::HEIGHT + ui.spacing().item_spacing.y;
        let shown = (((self.room.y - WORDS - PREVIEW) / step) as usize).clamp(3, SHOWN);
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
            ui.weak(format!("{} more: scroll, or type a word.", found.len() - shown));
        }
        // Among the commands, a row that has no moves is nothing to remark on.
        let remark =
            offers.remark().filter(|_| self.sought != Sought::Anything || !matches!(offers.status, Status::Failed(_)));
        if let Some(remark) = remark {
            ui.weak(remark);
        } else if found.is_empty() {
            ui.weak(match self.sought {
                Sought::Anything => "No command has these words.",
                Sought::Move if !is_in_last_side(desk) => "Moves continue what stands after the last relation sign.",
                Sought::Move => "No such move fits. Select other parts or terms.",
                Sought::Suggestion => "No move was found that shortens this line.",
            });
        }
        if let Some(Command::Take(number)) = pointed {
            let left = self.room.y - WORDS - step * shown.min(found.len()) as f32;
            move_menu::preview(ui, (offers, number), vec2(self.room.x, left.clamp(70.0, 280.0)), desk, brush);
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
        const BUTTON: f32 = 88.0;
        const INDENT: f32 = 16.0;
        let (offers, number) = which;
        let variants = if self.query.is_empty() { move_menu::variants(offers, number).len() } else { 0 };
        let indent = if self.query.is_empty() && offers.list[number].is_variant { INDENT } else { 0.0 };

        let row = ui.horizontal(|ui| {
            ui.add_space(indent);
            let width = self.room.x - indent - if variants > 0 { BUTTON } else { 0.0 };
            let entry = move_menu::entry(ui, which, width, desk, brush, is_chosen);
            let arrow = if self.opened == Some(number) { Icon::Open } else { Icon::Folded };
            if variants > 0 && tool(ui, arrow, &format!("{variants} more")).clicked() {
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
            let stock = Stock::of(desk);
            let own_tiles = stock.tiles().filter(|tile| tile.entry.is_none_or(|entry| entry.label != tile.label));
            all.extend(own_tiles.map(|tile| without_keys(tile.label.clone(), tile.command)));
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
