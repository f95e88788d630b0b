//! The diagrams of a basis as cards, which fill the width whatever their fields. Only those in view are laid out.

use super::widgets::{card, columns_in};
use crate::editor::paint::Brush;
use crate::editor::results::class_in_words;
use crate::figure::{Pen, Scene, diagram_of, typeset};
use crate::words::{symmetries, terms_in};
use egui::{Align2, FontId, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;
use susygraph_engine::{Basis, Printer, plain_text};

const HEIGHT: f32 = 140.0;
const NARROWEST: f32 = 250.0;
const GAP: f32 = 8.0;

/// A content's number in the basis, and a term's number in that.
type Key = (usize, usize);

/// It is made anew for each basis.
#[derive(Default)]
pub struct Gallery {
    /// By content, and then by graph indices.
    order: Vec<Key>,
    /// The fields, the diagram and the formula.
    scenes: HashMap<Key, [Scene; 3]>,
}

impl Gallery {
    pub fn show(&mut self, ui: &mut Ui, basis: &Basis, pen: Pen, brush: &mut Brush) {
        if self.order.is_empty() {
            let terms = |(number, content): (usize, &susygraph_engine::Content)| {
                (0..content.members.len()).map(move |term| (number, term))
            };
            self.order = basis.contents.iter().enumerate().flat_map(terms).collect();
            let class = |(content, term): Key| basis.contents[content].members[term].indices.sigma.sig_gra_n();
            self.order.sort_by_cached_key(|&key| (key.0, class(key)));
        }

        // A short list has wider cards.
        let available = ui.available_width() - 10.0;
        let (columns, width) = columns_in(available, NARROWEST.max(available / self.order.len() as f32 - GAP), GAP);
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            HEIGHT,
            self.order.len().div_ceil(columns),
            |ui, lines| {
                for first in lines.map(|line| line * columns) {
                    ui.horizontal(|ui| {
                        for place in first..self.order.len().min(first + columns) {
                            self.term(ui, place, width, basis, pen, brush);
                        }
                    });
                }
            },
        );
    }

    fn term(&mut self, ui: &mut Ui, place: usize, width: f32, basis: &Basis, pen: Pen, brush: &mut Brush) {
        let key = self.order[place];
        let (content, member) = (&basis.contents[key.0], &basis.contents[key.0].members[key.1]);
        let latex = Printer::new(pen.scope).term(&member.product, true);
        let [fields, diagram, formula] = self.scenes.entry(key).or_insert_with(|| {
            [Scene::of(typeset(&content.name)), diagram_of(member, pen), Scene::of(typeset(&latex))]
        });

        let (rect, response) = ui.allocate_exact_size(vec2(width, HEIGHT), Sense::hover());
        card(ui, rect, false, brush.colours);
        let (heading, rest) = rect.shrink(8.0).split_top_bottom_at_y(rect.top() + 24.0);
        let (above, below) = rest.split_top_bottom_at_y(rect.bottom() - 30.0);
        brush.centred(ui.painter(), diagram, above.shrink(2.0), 0.8);
        brush.centred(ui.painter(), formula, below, 0.66);

        // The first card of each content names it.
        if place == 0 || self.order[place - 1].0 != key.0 {
            let (font, accent) = (FontId::proportional(11.5), brush.colours.accent);
            let count =
                ui.painter().text(heading.right_center(), Align2::RIGHT_CENTER, terms_in(content), font, accent);
            brush.left_aligned(
                ui.painter(),
                fields,
                Rect { max: egui::pos2(count.left() - GAP, heading.max.y), ..heading },
                0.62,
            );
        }

        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, plain_text(&latex)));
        let class = class_in_words(&member.indices.sigma.sig_gra_n());
        response.on_hover_text(format!("{}\n{class}", plain_text(&symmetries(member))).trim_start());
    }
}
