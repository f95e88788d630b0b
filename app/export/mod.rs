//! From a scene to each file format.

mod encode;
mod figure;
mod options;
mod pdf;
mod raster;
mod svg;
mod tikz;

pub use figure::{Failure, Figure, Rows};
pub use options::{Format, Options, Width};
pub use raster::skia_path;
