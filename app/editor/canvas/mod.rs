//! The sheet's rows, drawn and edited with the pointer.

mod context_menu;
mod describe;
mod drag;
mod layout;
mod overlay;
mod pointer;
mod view;

pub use view::{Canvas, Spotlight};
