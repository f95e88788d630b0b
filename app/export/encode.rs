//! Which writer serves which format.

use super::figure::Figure;
use super::options::Format;
use super::{pdf, raster, svg, tikz};
use crate::message::Message;

/// TeX's lengths end at 16,384 points.
const LONGEST: f32 = 16_000.0;

impl Figure {
    /// Fails if the format is meant for TeX, and a page is more than TeX can measure.
    pub fn fits(&self, format: Format) -> Result<(), Message> {
        let is_too_long = |size: egui::Vec2| size.max_elem() * self.options.scale() > LONGEST;
        let is_for_tex = matches!(format, Format::Pdf | Format::Tikz);
        if is_for_tex && is_too_long(self.size) && self.leaves().iter().any(|leaf| is_too_long(leaf.size)) {
            let hint = "choose a smaller width or height, or export SVG";
            return Err(Message::input("this figure is larger than TeX can measure", hint));
        }
        Ok(())
    }

    pub fn encode(&self, format: Format) -> Result<Vec<u8>, Message> {
        self.fits(format)?;
        match format {
            Format::Svg => Ok(svg::write(self).into_bytes()),
            Format::Pdf => Ok(pdf::write(self)),
            Format::Png => raster::png(self),
            Format::Tikz => Ok(tikz::write(self).into_bytes()),
        }
    }

    /// Width, height, and red, green, blue and alpha for each pixel.
    pub fn pixels(&self) -> Result<([usize; 2], Vec<u8>), Message> {
        raster::pixels(self)
    }
}
