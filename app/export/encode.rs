//! Which writer serves which format.

use super::figure::Figure;
use super::options::Format;
use super::{pdf, raster, svg, tikz};
use crate::message::Message;

impl Figure {
    pub fn encode(&self, format: Format) -> Result<Vec<u8>, Message> {
        match format {
            Format::Svg => Ok(svg::write(self).into_bytes()),
            Format::Pdf => Ok(pdf::write(self)),
            Format::Png => raster::png(self),
            Format::Tikz => tikz::write(self).map(String::into_bytes),
        }
    }

    /// Width, height, and red, green, blue and alpha for each pixel.
    pub fn pixels(&self) -> Result<([usize; 2], Vec<u8>), Message> {
        raster::pixels(self)
    }
}
