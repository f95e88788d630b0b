//! The tiles on the left. A click puts a piece at the caret; a drag puts it where it is dropped.

mod stock;

pub use stock::{Stock, Tile};

use super::command::Command;
use super::commands::entry_of;
use super::desk::Desk;
use super::paint::Brush;
use super::widgets::{Icon, TILE, icon_button, tile, tool};
use crate::message::readable;
use crate::sheet::Piece;
use egui::{Key, RichText, Role, ScrollArea, TextEdit, Ui, WidgetInfo, vec2};

const COLUMNS: f32 = 4.0;
const GAP: f32 = 4.0;
const SHELF_WIDTH: f32 = COLUMNS * TILE.x + (COLUMNS - 1.0) * GAP;
pub const MARGIN: i8 = 10;
pub const WIDTH: f32 = SHELF_WIDTH + 2.0 * MARGIN as f32 + 1.0;

#[derive(Default)]
pub struct Palette {
    is_unfolded: bool,
    query: String,
    /// What the sheet used when the pointer was last elsewhere. No tile moves from under it.
    used: Vec<Piece>,
}

impl Tile {
    /// Whether it has every word of the query, in its name or in its LaTeX.
    fn answers(&self, query: &str) -> bool {
        let words = format!("{} {} {}", self.label, self.face, readable(&self.face)).to_lowercase();
        query.to_lowercase().split_whitespace().all(|word| words.contains(word))
    }

    fn show(&self, ui: &mut Ui, brush: &mut Brush, out: &mut Vec<Command>) {
        let hint = match self.entry.map(|entry| entry.keys(ui.ctx())) {
            Some(keys) if !keys.is_empty() => format!("{}   ({keys})", self.label),
            Some(_) | None => self.label.clone(),
        };
        let response = tile(ui, brush, &self.face, &self.label, false).on_hover_text(hint);
        if response.clicked() {
            out.push(self.command);
        }
        if let Some(piece) = self.piece().filter(|_| response.drag_started()) {
            // On a foot, a spinor takes the bar that the chain needs.
            let dragged = if let Piece::Symbol(name, Some(false)) = piece { Piece::Symbol(name, None) } else { piece };
            egui::DragAndDrop::set_payload(ui.ctx(), dragged);
        }
    }
}

fn shelf<'a>(ui: &mut Ui, tiles: impl IntoIterator<Item = &'a Tile>, brush: &mut Brush, out: &mut Vec<Command>) {
    ui.horizontal_wrapped(|ui| {
        for own in tiles {
            own.show(ui, brush, out);
        }
    });
}

/// `beside` stands at the right end of the line.
fn heading(ui: &mut Ui, title: &str, beside: impl FnOnce(&mut Ui)) {
    ui.add_space(GAP);
    egui::Sides::new().height(18.0).show(ui, |ui| ui.label(RichText::new(title).size(11.5).weak()), beside);
}

impl Palette {
    pub fn show(&mut self, ui: &mut Ui, desk: &Desk, brush: &mut Brush, out: &mut Vec<Command>) {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        if !ui.rect_contains_pointer(ui.max_rect()) {
            self.used = stock::pieces_in_use(desk);
        }
        let stock = Stock::with(desk, &self.used);
        self.search(ui, &stock, out);

        // The bar of a scroll area floats, and has the margin to itself.
        ui.set_max_width(SHELF_WIDTH + f32::from(MARGIN) - 2.0);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.set_width(SHELF_WIDTH + 0.5);
            if self.query.trim().is_empty() {
                return self.shelves(ui, &stock, brush, out);
            }

            let found: Vec<&Tile> = stock.tiles().filter(|own| own.answers(&self.query)).collect();
            heading(ui, if found.is_empty() { "No piece has this name" } else { "Enter takes the first" }, |_| ());
            let count = out.len();
            shelf(ui, found, brush, out);
            if out.len() > count {
                self.query.clear();
            }
        });
    }

    fn search(&mut self, ui: &mut Ui, stock: &Stock, out: &mut Vec<Command>) {
        let field = TextEdit::singleline(&mut self.query).hint_text("Find a piece").margin(vec2(6.0, 4.0));
        let field = ui.add_sized(vec2(SHELF_WIDTH, 24.0), field);
        field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, "Find a piece"));

        let ends_with = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
        if ends_with(Key::Enter) && !self.query.trim().is_empty() {
            out.extend(stock.tiles().find(|own| own.answers(&self.query)).map(|own| own.command));
        }
        if ends_with(Key::Enter) || ends_with(Key::Escape) {
            self.query.clear();
        }
    }

    fn shelves(&mut self, ui: &mut Ui, stock: &Stock, brush: &mut Brush, out: &mut Vec<Command>) {
        let [fields, pieces] = &stock.in_view;
        heading(ui, fields.title, |ui| {
            let hint = entry_of(Command::Declare).hint(ui.ctx());
            if icon_button(ui, Icon::Plus, "Declare a new field", false).on_hover_text(hint).clicked() {
                out.push(Command::Declare);
            }
        });
        shelf(ui, &fields.tiles, brush, out);
        heading(ui, pieces.title, |_| ());
        shelf(ui, &pieces.tiles, brush, out);

        ui.add_space(GAP);
        let (icon, words) = if self.is_unfolded { (Icon::Open, "Fewer pieces") } else { (Icon::Folded, "More pieces") };
        let switch = tool(ui, icon, words);
        if switch.clicked() {
            self.is_unfolded ^= true;
        }
        for own in stock.folded.iter().filter(|_| self.is_unfolded) {
            heading(ui, own.title, |_| ());
            shelf(ui, &own.tiles, brush, out);
        }
    }
}
