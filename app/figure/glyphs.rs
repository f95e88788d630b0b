//! Boxes of glyphs, and TeX's rules for putting them together: scripts, accents, fractions and roots.

use super::EM;
use super::font::Glyph;
use egui::{Pos2, Rect, Vec2, pos2, vec2};

/// The maths axis, on which fraction bars and signs are centred.
pub const AXIS: f32 = 0.25;
const RULE: f32 = 0.04;
const X_HEIGHT: f32 = 0.45;

/// Set glyphs and rules, with the origin at the left end of the baseline.
#[derive(Clone, Debug, PartialEq)]
pub struct Glyphs {
    /// Each with its origin and font size.
    pub glyphs: Vec<(Glyph, Pos2, f32)>,
    pub rules: Vec<Rect>,
    pub width: f32,
    pub ink: Rect,
    /// For a single letter: how far it leans past its width, and where an accent sits on it.
    letter: Option<(f32, f32)>,
}

impl Default for Glyphs {
    fn default() -> Self {
        Glyphs { glyphs: Vec::new(), rules: Vec::new(), width: 0.0, ink: Rect::NOTHING, letter: None }
    }
}

/// The font size at a script level.
pub fn size(level: u8) -> f32 {
    EM * [1.0, 0.7, 0.5][usize::from(level.min(2))]
}

impl Glyphs {
    pub fn single(glyph: Glyph, level: u8) -> Self {
        let (glyph, size) = (glyph.for_script(level.min(2)), size(level));
        let letter = Some((glyph.italic_correction() * size, glyph.accent_position() * size));
        Glyphs {
            glyphs: vec![(glyph, Pos2::ZERO, size)],
            rules: Vec::new(),
            width: glyph.advance() * size,
            ink: glyph.ink() * size,
            letter,
        }
    }

    fn height(&self) -> f32 {
        (-self.ink.top()).max(0.0)
    }

    fn depth(&self) -> f32 {
        self.ink.bottom().max(0.0)
    }

    fn lean(&self) -> f32 {
        self.letter.map_or(0.0, |(lean, _)| lean)
    }

    fn place(&mut self, other: Glyphs, offset: Vec2) {
        self.glyphs.extend(other.glyphs.into_iter().map(|(glyph, at, size)| (glyph, at + offset, size)));
        self.rules.extend(other.rules.into_iter().map(|rule| rule.translate(offset)));
        if other.ink.is_finite() {
            self.ink |= other.ink.translate(offset);
        }
    }

    fn rule(&mut self, left: f32, right: f32, centre: f32, size: f32) {
        let rule = Rect::from_min_max(pos2(left, centre - RULE * size / 2.0), pos2(right, centre + RULE * size / 2.0));
        self.rules.push(rule);
        self.ink |= rule;
    }

    /// In maths a letter is followed by its italic correction; in `text` it is not.
    pub fn append(&mut self, other: Glyphs, text: bool) {
        let (offset, letter) =
            (vec2(self.width, 0.0), other.letter.filter(|_| self.glyphs.is_empty() && self.width == 0.0));
        self.width += other.width + if text { 0.0 } else { other.lean() };
        self.place(other, offset);
        self.letter = letter.map(|(_, accent)| (0.0, accent));
    }

    pub fn accented(mut self, accent: Glyph, level: u8) -> Self {
        let mark = Glyphs::single(accent, level);
        let seat = |glyphs: &Glyphs| glyphs.letter.map_or(glyphs.width / 2.0, |(_, accent)| accent);
        let offset = vec2(seat(&self) - seat(&mark), -(self.height() - X_HEIGHT * size(level)).max(0.0));
        self.place(mark, offset);
        self
    }

    /// With a small sign centred over it, as `\overset` puts one.
    pub fn with_above(mut self, above: Glyphs) -> Self {
        let offset = vec2((self.width - above.width) / 2.0, -(self.height() + above.depth() + 2.5));
        self.place(above, offset);
        self
    }

    pub fn with_scripts(mut self, above: Option<Glyphs>, below: Option<Glyphs>, level: u8) -> Self {
        if above.is_none() && below.is_none() {
            return self;
        }
        let (em, tall) = (size(level), self.letter.is_none());
        let mut rise = above.as_ref().map_or(0.0, |script| {
            (0.41 * em).max(script.depth() + 0.108 * em).max(if tall { self.height() - 0.27 * em } else { 0.0 })
        });

        let mut drop = below.as_ref().map_or(0.0, |script| {
            (0.15 * em).max(script.height() - 0.344 * em).max(if tall { self.depth() + 0.035 * em } else { 0.0 })
        });
        if let (Some(above), Some(below)) = (&above, &below) {
            drop = drop.max(0.247 * em);
            let shortfall = (4.0 * RULE * em - (rise - above.depth() + drop - below.height())).max(0.0);
            (rise, drop) = (rise + shortfall / 2.0, drop + shortfall / 2.0);
        }

        let (start, lean) = (self.width, self.lean());
        for (script, offset) in [(above, vec2(start + lean, -rise)), (below, vec2(start, drop))] {
            if let Some(script) = script {
                self.width = self.width.max(offset.x + script.width + 0.05 * em);
                self.place(script, offset);
            }
        }
        Glyphs { letter: None, ..self }
    }

    /// `display` is TeX's display style, with the two halves at full size.
    pub fn fraction(above: Glyphs, below: Glyphs, level: u8, display: bool) -> Self {
        let em = size(level);
        let (rise, drop, gap) = if display { (0.677, 0.686, 3.0 * RULE) } else { (0.394, 0.345, RULE) };
        let (inner, margin) = (above.width.max(below.width), 0.12 * em);
        let mut fraction = Glyphs { width: inner + 2.0 * margin, ..Glyphs::default() };
        fraction.rule(margin, margin + inner, -AXIS * em, em);
        let rise = (rise * em).max((AXIS + RULE / 2.0 + gap) * em + above.depth());
        let drop = (drop * em).max((gap + RULE / 2.0 - AXIS) * em + below.height());
        for (half, y) in [(above, -rise), (below, drop)] {
            let offset = vec2(margin + (inner - half.width) / 2.0, y);
            fraction.place(half, offset);
        }
        fraction
    }

    pub fn root(self, sign: Glyph, level: u8) -> Self {
        let (em, sign) = (size(level), Glyphs::single(sign, level));
        let spare = (sign.ink.height() - RULE * em - self.height() - self.depth() - 0.06 * em).max(0.0);
        let top = -(self.height() + 0.06 * em + spare / 2.0 + RULE * em);
        let (start, offset) = (sign.width, vec2(0.0, top - sign.ink.top()));
        let mut root = Glyphs { width: start + self.width, ..Glyphs::default() };
        root.rule(start, root.width, top + RULE * em / 2.0, em);
        root.place(sign, offset);
        root.place(self, vec2(start, 0.0));
        root
    }
}
