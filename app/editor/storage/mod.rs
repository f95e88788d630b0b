//! The file behind the window: opening, saving, asking before anything is lost, and recovery after a crash.

mod autosave;
mod document;
mod picker;
mod recovery;

pub use document::{Around, Document, Opened};
