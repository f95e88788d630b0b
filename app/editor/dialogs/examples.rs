//! The examples as a gallery of thumbnails, by topic.

use super::widgets::{card, columns_in, large_modal, title_bar};
use crate::editor::command::{Command, FileAction};
use crate::editor::paint::Brush;
use crate::figure::{Page, Pen, Scene};
use crate::files::{EXAMPLES, Example};
use crate::sheet::{Shape, Summand};
use egui::{FontId, Rect, RichText, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;

const NARROWEST: f32 = 230.0;
const HEIGHT: f32 = 122.0;
const GAP: f32 = 8.0;

#[derive(Default)]
pub struct Examples {
    /// Of those that have been in view.
    thumbnails: HashMap<usize, Scene>,
}

/// The row that it opens on. Of a long one only the first terms.
fn thumbnail(example: &Example) -> Scene {
    const WIDTH: f32 = 400.0;
    let sheet = match example.sheet() {
        Ok(sheet) => sheet,
        Err(message) => unreachable!("an example is damaged: {message}"),
    };
    let (row, scope) = (&sheet.rows[example.best_row - 1], sheet.scope_at(example.best_row - 1));
    let Some(mut drawing) = row.drawing().cloned() else { unreachable!("an example opens on a drawing") };

    let mut is_cut = false;
    loop {
        let mut equation = Page::new(WIDTH).equation(Pen::new(&scope));
        equation.drawing(&drawing);
        if is_cut {
            equation.maths(r"\cdots");
        }
        let scene = equation.set();
        if scene.bounds.height() < 0.45 * WIDTH || !halve(&mut drawing.terms) {
            return scene;
        }
        is_cut = true;
    }
}

/// Drops the second half of a sum, or of the one in its bracket. Returns whether there was one.
fn halve(terms: &mut Vec<Summand>) -> bool {
    if terms.len() > 1 {
        terms.truncate(terms.len() / 2);
        return true;
    }
    terms.iter_mut().flat_map(|term| &mut term.parts).any(|part| match &mut part.shape {
        Shape::Bracket(_, inner) => halve(inner),
        Shape::Atom(_) => false,
    })
}

impl Examples {
    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, brush: &mut Brush, out: &mut Vec<Command>) -> bool {
        let (count, numbers) = (out.len(), Vec::from_iter(0..EXAMPLES.len()));
        let is_closed = large_modal("examples", context, |ui| {
            let is_closed = title_bar(ui, "Examples");
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing = vec2(GAP, GAP);
                let (columns, width) = columns_in(ui.available_width() - 10.0, NARROWEST, GAP);
                for topic in numbers.chunk_by(|&one, &next| EXAMPLES[one].topic == EXAMPLES[next].topic) {
                    ui.add_space(2.0);
                    ui.label(RichText::new(EXAMPLES[topic[0]].topic).size(15.0).color(brush.colours.accent));
                    for line in topic.chunks(columns) {
                        ui.horizontal(|ui| line.iter().for_each(|&number| self.example(ui, number, width, brush, out)));
                    }
                }
            });
            is_closed
        });
        !is_closed && out.len() == count
    }

    fn example(&mut self, ui: &mut Ui, number: usize, width: f32, brush: &mut Brush, out: &mut Vec<Command>) {
        let example = &EXAMPLES[number];
        let (rect, response) = ui.allocate_exact_size(vec2(width, HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, example.title));
        if response.clicked() {
            out.push(Command::File(FileAction::Example(number)));
        }
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return;
        }

        card(ui, rect, response.hovered() || response.has_focus(), brush.colours);
        let text = ui.visuals().text_color();
        let title = ui.painter().layout(example.title.into(), FontId::proportional(12.5), text, width - 16.0);
        let corner = rect.left_bottom() + vec2(8.0, -6.0 - title.size().y);
        ui.painter().galley(corner, title, text);

        let room = Rect::from_min_max(rect.min, egui::pos2(rect.right(), corner.y)).shrink(8.0);
        brush.centred(ui.painter(), self.thumbnails.entry(number).or_insert_with(|| thumbnail(example)), room, 0.8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_has_a_thumbnail() {
        for example in EXAMPLES {
            assert!(!thumbnail(example).marks.is_empty(), "{}", example.title);
        }
    }
}
