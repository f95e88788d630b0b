//! The panel beside the canvas, and the background work that fills it.

mod answer;
mod blocks;
mod chart;
mod columns;
mod details;
mod indices;
mod list;
mod listing;
mod panel;
mod table;
mod worker;

pub use panel::{NARROWEST, Panel};

pub use columns::class_in_words;
pub use listing::View;
