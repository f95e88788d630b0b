//! The document: rows of drawings, the edits that change them, and their file format.

mod convert;
mod draft;
mod drawing;
mod edit;
mod format;
mod history;
mod joints;
mod mirror;
mod piece;
mod row;
mod untangle;

pub use convert::{carry_layout, id_at};
pub use draft::Draft;
pub use drawing::{Caret, Drawing, Id, Part, Shape, Slot, Term};
pub use format::{from_ron, to_ron};
pub use history::History;
pub use piece::Piece;
pub use row::{Content, Row, Sheet};
pub use untangle::untangle;
