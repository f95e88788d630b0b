//! From a scene to each file format.

mod encode;
mod figure;
mod latex;
mod options;
mod pages;
mod pdf;
mod raster;
mod svg;
mod tex_text;
mod tikz;

pub use figure::{Failure, Figure, Rows};
pub use latex::{inclusion, lines_latex, steps_latex};
pub use options::{Arranging, Collect, Format, Options, Width};
pub use pages::Leaf;
pub use raster::skia_path;
