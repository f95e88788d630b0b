//! The sheet's rows, drawn and edited with the pointer.

mod cell;
mod context_menu;
mod describe;
mod drag;
mod gestures;
mod hit;
mod layout;
mod overlay;
mod pointer;
mod row_layout;
mod rows;
mod selection;
mod snap;
mod stroke;
mod table;
mod view;

pub use rows::{Findings, Spotlight};
pub use selection::Site;
pub use view::Canvas;

pub use table::toggle_table;
