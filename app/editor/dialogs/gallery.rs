//! The diagrams of a basis as cards, by field content and graph indices. Only those in view are laid out.

use crate::editor::paint::Brush;
use crate::figure::{Pen, Scene, diagram_of, typeset};
use crate::words::{symmetries, terms_in};
use egui::{Align2, FontId, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;
use susygraph_engine::{Basis, Member, Printer, plain_text};

const HEADING: f32 = 34.0;
const CARD: f32 = 128.0;
const NARROWEST: f32 = 300.0;

/// It is made anew for each basis.
#[derive(Default)]
pub struct Gallery {
    /// The diagram and the formula, by content and term.
    scenes: HashMap<(usize, usize), [Scene; 2]>,
}

impl Gallery {
    pub fn show(&mut self, ui: &mut Ui, basis: &Basis, pen: Pen, brush: &mut Brush) {
        let width = ui.available_width() - 12.0;
        let columns = ((width / NARROWEST) as usize).max(1);
        let height = |terms: usize| HEADING + CARD * terms.div_ceil(columns) as f32;

        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let total = basis.contents.iter().map(|content| height(content.members.len())).sum();
            let mut corner = ui.allocate_space(vec2(width, total)).1.min;
            for (number, content) in basis.contents.iter().enumerate() {
                let heading = Rect::from_min_size(corner + vec2(4.0, 6.0), vec2(width, HEADING - 8.0));
                if ui.is_rect_visible(heading) {
                    let name = Scene::of(typeset(&content.name));
                    brush.left_aligned(ui.painter(), &name, heading, 0.8);
                    let after = heading.left_center() + vec2(0.8 * name.width() + 14.0, 0.0);
                    ui.painter().text(
                        after,
                        Align2::LEFT_CENTER,
                        terms_in(content),
                        FontId::proportional(13.0),
                        brush.colours.accent,
                    );
                }

                let mut order = Vec::from_iter(0..content.members.len());
                order.sort_by_cached_key(|&term| content.members[term].indices.sigma.sig_gra_n());
                for (place, term) in order.into_iter().enumerate() {
                    let size = vec2(width / columns as f32, CARD);
                    let card = Rect::from_min_size(
                        corner + vec2(0.0, HEADING) + size * vec2((place % columns) as f32, (place / columns) as f32),
                        size,
                    );
                    if ui.is_rect_visible(card) {
                        self.card(ui, card.shrink(3.0), ((number, term), &content.members[term]), pen, brush);
                    }
                }
                corner.y += height(content.members.len());
            }
        });
    }

    fn card(&mut self, ui: &Ui, card: Rect, (key, member): ((usize, usize), &Member), pen: Pen, brush: &mut Brush) {
        let latex = Printer::new(pen.scope).term(&member.product, true);
        let [diagram, formula] =
            self.scenes.entry(key).or_insert_with(|| [diagram_of(member, pen), Scene::of(typeset(&latex))]);
        ui.painter().rect(
            card,
            4.0,
            brush.colours.paper,
            ui.visuals().widgets.noninteractive.bg_stroke,
            egui::StrokeKind::Inside,
        );
        let (above, below) = card.shrink(5.0).split_top_bottom_at_y(card.bottom() - 28.0);
        brush.centred(ui.painter(), diagram, above, 0.8);
        brush.centred(ui.painter(), formula, below, 0.62);
        let class = format!("class {}", member.indices.sigma.sig_gra_n());
        ui.painter().text(
            card.min + vec2(5.0, 3.0),
            Align2::LEFT_TOP,
            class,
            FontId::proportional(10.5),
            brush.colours.faint,
        );

        let response = ui.interact(card, ui.unique_id().with(key), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, plain_text(&latex)));
        if !member.symmetries.is_empty() {
            response.on_hover_text(plain_text(&symmetries(member)));
        }
    }
}
