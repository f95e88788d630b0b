//! Colours and fonts, for the light and the dark theme.

use crate::figure::{FONT, Ink};
use egui::style::ScrollStyle;
use egui::{Color32, FontData, FontDefinitions, Visuals};
use susygraph_engine::Space;

#[derive(Clone, Copy)]
pub struct Colours {
    pub paper: Color32,
    pub ink: Color32,
    pub faint: Color32,
    pub accent: Color32,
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
        let [paper, ink, faint, accent, glow, good, bad, caution, chiral, anti] = match visuals.dark_mode {
            false => {
                [0xffffff, 0x101014, 0x8a8f98, 0x2f6fde, 0xffd54a, 0x16794a, 0xc62828, 0x8f5b00, 0x0072b2, 0xc85400]
            }
            true => {
                [0x16171b, 0xf0f0ec, 0x7d838d, 0x6ea8ff, 0x8a7020, 0x5fd39a, 0xff7b72, 0xe8b95a, 0x56b4e9, 0xf0a040]
            }
        }
        .map(rgb);
        Colours { paper, ink, faint, accent, glow, good, bad, caution, lines: [chiral, anti] }
    }

    pub fn ink(&self, ink: Ink, by_chirality: bool) -> Color32 {
        match ink {
            Ink::Index(Space::Chiral) if by_chirality => self.lines[0],
            Ink::Index(Space::AntiChiral) if by_chirality => self.lines[1],
            Ink::Wash => self.paper.lerp_to_gamma(self.glow, 0.35),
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
        let text = if style.visuals.dark_mode { 215 } else { 35 };
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(text);
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(text);
        style.visuals.weak_text_alpha = 0.7;
        style.interaction.selectable_labels = false;
        style.spacing.button_padding = egui::vec2(6.0, 2.0);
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
