//! From drawings to the one scene that the screen and every export show.
//!
//! Lengths are in units of a twentieth of the font size, with y downwards and the baseline at y = 0.

mod arrange;
mod compose;
mod diagram;
mod flow;
mod font;
mod glyphs;
mod outline;
mod route;
mod scene;
mod text;
mod typeset;

pub use arrange::pin_as_drawn;
pub use compose::{Composer, Show, group_heading};
pub use diagram::Pen;
pub use flow::Page;
pub use font::{FONT, Glyph};
pub use scene::{Counted, Form, Handle, Ink, Mark, Path, Scene, Segment};
pub use text::tex_escaped;
pub use typeset::typeset;

/// The font size.
pub const EM: f32 = 20.0;
/// Half the width of a wedge.
pub const REACH: f32 = 20.0;
/// Where a leg starts, just below its label.
pub const LEG_TOP: f32 = 8.0;
pub const FOOT: f32 = 36.0;
