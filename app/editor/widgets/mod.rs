//! The controls that the window is made of, all in one style: tiles, tools and tabs.

mod icons;

pub use icons::Icon;

use super::paint::Brush;
use super::theme::{CORNER, Colours};
use crate::figure::{Scene, typeset};
use egui::{Color32, FontId, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2, vec2};

pub const TILE: Vec2 = vec2(34.0, 28.0);
const TOOL_HEIGHT: f32 = 24.0;
const TEXT: f32 = 13.0;

/// A square with a piece of maths on it.
pub fn tile(ui: &mut Ui, brush: &mut Brush, face: &str, label: &str, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(TILE, Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    if !ui.is_rect_visible(rect) {
        return response;
    }
    let colours = brush.colours;
    let is_lit = selected || response.hovered() || response.has_focus();
    let (fill, edge) = if is_lit { (colours.tint, colours.accent) } else { (colours.paper, colours.rule) };
    ui.painter().rect(rect, CORNER, fill, Stroke::new(1.0, edge), StrokeKind::Inside);

    // Centred on a common height rather than on its own ink, so that a row of letters shares a baseline.
    let mut scene = Scene::of(typeset(face));
    scene.bounds |= Rect::from_x_y_ranges(scene.bounds.x_range(), -17.5..=6.0);
    brush.centred(ui.painter(), &scene, rect.shrink2(vec2(3.0, 1.0)), 0.85);
    response
}

#[derive(Clone, Copy, PartialEq)]
enum Emphasis {
    Plain,
    /// A switch that is on.
    On,
    /// The one thing to do next.
    Main,
}

/// `label` is what a screen reader says.
fn button(ui: &mut Ui, icon: Option<Icon>, words: &str, label: &str, emphasis: Emphasis) -> Response {
    const PADDING: f32 = 7.0;
    let text = ui.painter().layout_no_wrap(words.into(), FontId::proportional(TEXT), Color32::PLACEHOLDER);
    let before = if icon.is_some() { TOOL_HEIGHT + 1.0 } else { PADDING };
    let width = if words.is_empty() { TOOL_HEIGHT } else { before + text.size().x + PADDING };
    let (rect, response) = ui.allocate_exact_size(vec2(width.round(), TOOL_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), emphasis == Emphasis::On, label));

    let (colours, is_pointed) = (Colours::of(ui.visuals()), response.hovered() || response.has_focus());
    let (fill, ink) = match emphasis {
        Emphasis::Plain if is_pointed => (ui.visuals().widgets.hovered.weak_bg_fill, colours.ink),
        Emphasis::Plain => (Color32::TRANSPARENT, ui.visuals().text_color()),
        Emphasis::On => (colours.tint, colours.accent),
        Emphasis::Main if is_pointed => (colours.accent.lerp_to_gamma(colours.ink, 0.15), colours.paper),
        Emphasis::Main => (colours.accent, colours.paper),
    };
    ui.painter().rect_filled(rect, CORNER, fill);
    if let Some(icon) = icon {
        let nudge = if words.is_empty() { 0.0 } else { 1.0 };
        icon.paint(ui.painter(), pos2(rect.left() + TOOL_HEIGHT / 2.0 + nudge, rect.center().y), ink);
    }
    ui.painter().galley(pos2(rect.left() + before, rect.center().y - text.size().y / 2.0), text, ink);
    response
}

fn switched(is_on: bool) -> Emphasis {
    if is_on { Emphasis::On } else { Emphasis::Plain }
}

pub fn icon_button(ui: &mut Ui, icon: Icon, label: &str, is_on: bool) -> Response {
    button(ui, Some(icon), "", label, switched(is_on))
}

/// An icon with its words.
pub fn tool(ui: &mut Ui, icon: Icon, words: &str) -> Response {
    switch(ui, icon, words, false)
}

pub fn switch(ui: &mut Ui, icon: Icon, words: &str, is_on: bool) -> Response {
    button(ui, Some(icon), words, words, switched(is_on))
}

/// In the accent colour. There is at most one in a panel.
pub fn main_button(ui: &mut Ui, icon: Option<Icon>, words: &str) -> Response {
    button(ui, icon, words, words, Emphasis::Main)
}

/// Words that the accent colour underlines while they are chosen.
pub fn tab(ui: &mut Ui, words: &str, label: &str, is_chosen: bool) -> Response {
    let text = ui.painter().layout_no_wrap(words.into(), FontId::proportional(TEXT), Color32::PLACEHOLDER);
    let (rect, response) = ui.allocate_exact_size(vec2(text.size().x.round() + 12.0, TAB_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_chosen, label));

    let colours = Colours::of(ui.visuals());
    let is_pointed = response.hovered() || response.has_focus();
    if is_chosen || is_pointed {
        let underline = rect.with_min_y(rect.bottom() - 2.0).shrink2(vec2(2.0, 0.0));
        ui.painter().rect_filled(underline, 1.0, if is_chosen { colours.accent } else { colours.faint });
    }
    let ink = if is_chosen { colours.accent } else { ui.visuals().text_color() };
    ui.painter().galley(rect.center() - text.size() / 2.0, text, ink);
    response
}

pub const TAB_HEIGHT: f32 = 32.0;

/// A heading that folds what stands under it. Returns whether it was clicked.
pub fn fold(ui: &mut Ui, words: &str, is_open: bool, colour: Color32) -> bool {
    let shown = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let (arrow, response) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::CLICK);
        if is_open { Icon::Open } else { Icon::Folded }.paint(ui.painter(), arrow.center(), colour);
        response | ui.add(egui::Label::new(egui::RichText::new(words).color(colour)).sense(Sense::click()))
    });
    shown.inner.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
