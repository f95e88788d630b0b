//! From drawings to the one scene that the screen and every export show.
//!
//! Lengths are in units of a twentieth of the font size, with y downwards and the baseline at y = 0.

mod arrange;
mod brackets;
mod canopy;
mod compose;
mod diagram;
mod flow;
mod font;
mod glyphs;
mod lines;
mod outline;
mod passage;
mod path;
mod pen;
mod pin;
mod route;
mod scene;
mod steps;
mod tables;
mod text;
mod typeset;
mod web;
mod wiring;

pub use compose::{Composer, Line, Setting, Show};
pub use diagram::CARET_ROOM;
pub use flow::{LINE_GAP, Page};
pub use font::{FONT, Glyph};
pub use path::{Path, Segment};
pub use pen::Pen;
pub use pin::pin_as_drawn;
pub use scene::{Counted, Form, Handle, Ink, Mark, Scene};
pub use steps::{group_heading, identity_formula, is_folded, runs, step_relation};
pub use tables::{basis_table, diagram_of};

#[cfg(test)]
pub use pen::Rim;
pub use typeset::{SYMBOLS, typeset};

/// The font size.
pub const EM: f32 = 20.0;
/// Half the width of a wedge.
pub const REACH: f32 = 20.0;
/// Where a leg starts, just below its label.
pub const LEG_TOP: f32 = 8.0;
pub const FOOT: f32 = 36.0;
/// On each side of a sign.
const SIGN_GAP: f32 = 7.5;
