//! Colours and fonts, for the light and the dark theme.

use crate::figure::{FONT, Ink};
use egui::style::ScrollStyle;
use egui::{Color32, FontData, FontDefinitions, Shadow, Stroke, Visuals};
use susygraph_engine::Space;

/// The radius of every corner.
pub const CORNER: u8 = 6;

#[derive(Clone, Copy)]
pub struct Colours {
    pub paper: Color32,
    pub ink: Color32,
    pub faint: Color32,
    /// The ground of the panels, and the lines between things.
    pub panel: Color32,
    pub rule: Color32,
    /// The one colour for what is chosen or can be acted on, and a wash of it.
    pub accent: Color32,
    pub tint: Color32,
    /// Lights what is hovered elsewhere.
    pub glow: Color32,
    pub good: Color32,
    pub bad: Color32,
    /// Of a warning.
    pub caution: Color32,
    /// Chiral and anti-chiral lines.
    pub lines: [Color32; 2],
}

impl Colours {
    pub fn of(visuals: &Visuals) -> Colours {
        let rgb = |hex: u32| Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8);
        let pick = |light: u32, dark: u32| rgb(if visuals.dark_mode { dark } else { light });
        let (paper, accent) = (pick(0xffffff, 0x16171b), pick(0x2f63d8, 0x7cabff));
        Colours {
            paper,
            ink: pick(0x101014, 0xf0f0ec),
            faint: pick(0x868c96, 0x858b96),
            panel: pick(0xf5f6f8, 0x1f2127),
            rule: pick(0xdfe2e8, 0x34373f),
            accent,
            tint: paper.lerp_to_gamma(accent, if visuals.dark_mode { 0.2 } else { 0.12 }),
            glow: paper.lerp_to_gamma(accent, 0.36),
            good: pick(0x16794a, 0x5fd39a),
            bad: pick(0xc62828, 0xff7b72),
            caution: pick(0x8f5b00, 0xe8b95a),
            lines: [pick(0x0072b2, 0x56b4e9), pick(0xc85400, 0xf0a040)],
        }
    }

    pub fn ink(&self, ink: Ink, by_chirality: bool) -> Color32 {
        match ink {
            Ink::Index(Space::Chiral) if by_chirality => self.lines[0],
            Ink::Index(Space::AntiChiral) if by_chirality => self.lines[1],
            Ink::Wash => self.tint,
            Ink::Faint => self.faint,
            Ink::Plain | Ink::Index(_) => self.ink,
        }
    }
}

pub fn install(context: &egui::Context) {
    // The maths font supplies the signs that the interface font lacks. Accents are never left to it.
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("maths".into(), FontData::from_static(FONT).into());
    for family in fonts.families.values_mut() {
        family.push("maths".into());
    }

    context.set_fonts(fonts);
    context.options_mut(|options| {
        options.fallback_theme = egui::Theme::Light;
        options.input_options.scroll_zoom_speed = 1.0 / 500.0;
    });

    context.all_styles_mut(|style| {
        paint_over(&mut style.visuals);
        style.interaction.selectable_labels = false;
        style.spacing.button_padding = egui::vec2(8.0, 3.0);
        style.spacing.item_spacing = egui::vec2(8.0, 4.0);
        style.spacing.scroll = ScrollStyle {
            foreground_color: true,
            dormant_handle_opacity: 0.3,
            active_handle_opacity: 0.45,
            floating_width: 4.0,
            ..ScrollStyle::thin()
        };
        // Zooming moves the view past the old end of the sheet, from where it would spring away.
        style.spacing.scroll.kinetic.rubber_band = false;
    });
}

/// Gives egui's own widgets our colours and corners.
fn paint_over(visuals: &mut Visuals) {
    let colours = Colours::of(visuals);
    let text = colours.ink.lerp_to_gamma(colours.paper, 0.12);
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (colours.panel, colours.panel, colours.paper);
    (visuals.window_stroke, visuals.weak_text_alpha) = (Stroke::new(1.0, colours.rule), 0.7);
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (10.into(), 8.into());
    (visuals.selection.bg_fill, visuals.selection.stroke) = (colours.glow, Stroke::new(1.0, colours.accent));
    (visuals.hyperlink_color, visuals.text_cursor.stroke.color) = (colours.accent, colours.accent);
    visuals.popup_shadow = Shadow { offset: [0, 3], blur: 14, spread: 0, color: Color32::from_black_alpha(40) };
    visuals.window_shadow = visuals.popup_shadow;

    let widgets = &mut visuals.widgets;
    let grey = |share: f32| colours.panel.lerp_to_gamma(colours.ink, share);
    for (widget, fill) in [
        (&mut widgets.noninteractive, colours.panel),
        (&mut widgets.inactive, grey(0.07)),
        (&mut widgets.hovered, grey(0.12)),
        (&mut widgets.active, grey(0.18)),
        (&mut widgets.open, grey(0.12)),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, text);
        (widget.corner_radius, widget.expansion, widget.bg_stroke) = (CORNER.into(), 0.0, Stroke::NONE);
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, colours.rule);
    widgets.inactive.bg_fill = grey(0.12);
}
