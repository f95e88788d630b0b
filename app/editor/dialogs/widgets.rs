//! What several dialogs are made of.

use crate::editor::theme::{CORNER, Colours};
use crate::editor::widgets::{Icon, icon_button};
use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Id, Modal, Rect, Response, Stroke, StrokeKind, TextEdit, Ui};

/// A question with buttons. Esc answers with the last.
pub fn choose<T: Copy>(context: &egui::Context, title: &str, text: &str, buttons: &[(&str, T)]) -> Option<T> {
    let modal = modal("question", context).show(context, |ui| {
        ui.set_width(440.0);
        ui.heading(title);
        ui.add_space(4.0);
        ui.label(text);
        ui.add_space(8.0);
        let responses: Vec<Response> =
            ui.horizontal(|ui| buttons.iter().map(|(label, _)| ui.button(*label)).collect()).inner;
        // The first button is the one that loses nothing, so Enter may press it.
        if !responses.iter().any(Response::has_focus) && !ui.input(|input| input.key_down(egui::Key::Enter)) {
            responses.first()?.request_focus();
        }
        responses.iter().position(Response::clicked)
    });
    let pressed = if modal.should_close() { buttons.last() } else { buttons.get(modal.inner?) };
    pressed.map(|&(_, answer)| answer)
}

/// A text field. If it `is_new` it takes the keyboard, with its text selected.
pub fn line(ui: &mut Ui, text: &mut String, width: f32, is_new: bool) -> Response {
    let end = CCursor::new(text.chars().count());
    let mut output = TextEdit::singleline(text).desired_width(width).show(ui);
    if is_new {
        output.response.request_focus();
        output.state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
        output.state.store(ui.ctx(), output.response.id);
    }
    output.response.response
}

pub fn modal(name: &'static str, context: &egui::Context) -> Modal {
    Modal::new(Id::unique(name)).frame(egui::Frame::popup(&context.global_style()).inner_margin(12))
}

/// A dialog near the top that leaves the drawing in sight.
pub fn light_modal(name: &'static str, context: &egui::Context) -> Modal {
    let area = Modal::default_area(Id::unique(name)).anchor(Align2::CENTER_TOP, [0.0, 34.0]);
    modal(name, context).area(area).backdrop_color(egui::Color32::from_black_alpha(20))
}

/// A dialog that takes most of the window. `contents` returns whether it is to close, and so does this.
pub fn large_modal(name: &'static str, context: &egui::Context, contents: impl FnOnce(&mut Ui) -> bool) -> bool {
    let size = (context.content_rect().size() - egui::vec2(70.0, 70.0)).min(egui::vec2(1240.0, 900.0));
    let shown = modal(name, context).show(context, |ui| {
        ui.set_min_size(size);
        ui.set_max_size(size);
        contents(ui)
    });
    shown.inner || shown.should_close()
}

/// Returns whether its cross was clicked.
pub fn title_bar(ui: &mut Ui, title: &str) -> bool {
    egui::Sides::new().show(ui, |ui| ui.heading(title), |ui| icon_button(ui, Icon::Close, "Close", false).clicked()).1
}

/// How many cards fill this width, and how wide each is.
pub fn columns_in(width: f32, narrowest: f32, gap: f32) -> (usize, f32) {
    let columns = ((width + gap) / (narrowest + gap)).floor().max(1.0);
    (columns as usize, (width + gap) / columns - gap)
}

/// The ground of one picture in a gallery.
pub fn card(ui: &Ui, rect: Rect, is_lit: bool, colours: Colours) {
    let edge = Stroke::new(1.0, if is_lit { colours.accent } else { colours.rule });
    ui.painter().rect(rect, CORNER, colours.paper, edge, StrokeKind::Inside);
}
