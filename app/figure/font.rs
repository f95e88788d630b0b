//! Latin Modern Math, built in: outlines and the measures that TeX uses.

use super::path::{Path, Segment};
use egui::{Pos2, Rect, pos2, vec2};
use std::sync::LazyLock;
use ttf_parser::gsub::SubstitutionSubtable;
use ttf_parser::{Face, GlyphId, OutlineBuilder, Tag};

pub static FONT: &[u8] = include_bytes!("../../assets/fonts/latinmodern-math.otf");
static FACE: LazyLock<Option<Face<'static>>> = LazyLock::new(|| Face::parse(FONT, 0).ok());
const UNITS_PER_EM: f32 = 1000.0;

/// Measures are in ems, with y downwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Glyph(pub u16);

impl Glyph {
    pub fn of(character: char) -> Option<Glyph> {
        FACE.as_ref()?.glyph_index(character).map(|id| Glyph(id.0))
    }

    /// The sturdier shape that is designed for scripts (level 1) or scripts of scripts (2).
    pub fn for_script(self, level: u8) -> Glyph {
        let variant = || {
            let substitutions = FACE.as_ref()?.tables().gsub?;
            let feature = substitutions.features.into_iter().find(|feature| feature.tag == Tag::from_bytes(b"ssty"))?;
            let lookup = substitutions.lookups.get(feature.lookup_indices.get(0)?)?;
            let SubstitutionSubtable::Alternate(table) = lookup.subtables.get(0)? else { return None };
            table
                .alternate_sets
                .get(table.coverage.get(GlyphId(self.0))?)?
                .alternates
                .get(u16::from(level.checked_sub(1)?))
        };
        if level == 0 { self } else { variant().map_or(self, |id| Glyph(id.0)) }
    }

    pub fn advance(self) -> f32 {
        FACE.as_ref()
            .and_then(|face| face.glyph_hor_advance(GlyphId(self.0)))
            .map_or(0.0, |units| f32::from(units) / UNITS_PER_EM)
    }

    pub fn italic_correction(self) -> f32 {
        let value = || FACE.as_ref()?.tables().math?.glyph_info?.italic_corrections?.get(GlyphId(self.0));
        value().map_or(0.0, |value| f32::from(value.value) / UNITS_PER_EM)
    }

    /// The x at which an accent sits on this glyph, or at which this accent is held.
    pub fn accent_position(self) -> f32 {
        let value = || FACE.as_ref()?.tables().math?.glyph_info?.top_accent_attachments?.get(GlyphId(self.0));
        value().map_or(self.advance() / 2.0, |value| f32::from(value.value) / UNITS_PER_EM)
    }

    pub fn ink(self) -> Rect {
        FACE.as_ref().and_then(|face| face.glyph_bounding_box(GlyphId(self.0))).map_or(Rect::NOTHING, |ink| {
            Rect::from_two_pos(point(ink.x_min.into(), ink.y_min.into()), point(ink.x_max.into(), ink.y_max.into()))
        })
    }

    pub fn outline(self) -> Path {
        let mut tracer = Tracer(Path::default(), Pos2::ZERO);
        FACE.as_ref().map(|face| face.outline_glyph(GlyphId(self.0), &mut tracer));
        tracer.0
    }
}

fn point(x: f32, y: f32) -> Pos2 {
    (vec2(x, -y) / UNITS_PER_EM).to_pos2()
}

struct Tracer(Path, Pos2);

impl Tracer {
    fn push(&mut self, segment: Segment, end: Pos2) {
        self.0.0.push(segment);
        self.1 = end;
    }
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.push(Segment::Move(point(x, y)), point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.push(Segment::Line(point(x, y)), point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (control, end) = (point(x1, y1), point(x, y));
        self.push(Segment::Curve([self.1.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end]), end);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.push(Segment::Curve([point(x1, y1), point(x2, y2), point(x, y)]), point(x, y));
    }

    fn close(&mut self) {
        self.push(Segment::Close, pos2(0.0, 0.0));
    }
}
