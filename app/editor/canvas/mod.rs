//! The sheet's rows, drawn and edited with the pointer.

mod context_menu;
mod describe;
mod drag;
mod gestures;
mod layout;
mod overlay;
mod pointer;
mod rows;
mod snap;
mod stroke;
mod view;

pub use rows::{Findings, Spotlight};
pub use view::Canvas;
