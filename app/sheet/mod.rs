//! The document: rows of drawings, the edits that change them, and their file format.

mod alter;
mod arrows;
mod bars;
mod chains;
mod changes;
mod convert;
mod draft;
mod drawing;
mod edit;
mod format;
mod history;
mod joints;
mod letters;
mod lines;
mod mirror;
mod piece;
mod ports;
mod rework;
mod row;
mod untangle;

pub use alter::Alteration;
pub use changes::Changes;
pub use convert::{carry_layout, id_at, place};
pub use draft::Draft;
pub use drawing::{Caret, Drawing, Id, Part, Shape, Slot, Summand, Typed};
pub use format::{from_ron, to_ron};
pub use history::History;
pub use lines::{Link, Step};
pub use piece::{Piece, internal_spaces};
pub use ports::{ADJOINT, COLUMN, ROW, Spot, far_end, port_orders};
pub use row::{Content, Row, Sheet};
pub use untangle::{untangle, untangle_throughout};
