//! Whatever opens over the window.

mod export;
mod finder;
mod help;
mod prompt;
mod widgets;

pub use export::{Delivery, ExportDialog, Exporter};
pub use finder::Finder;
pub use help::Help;
pub use prompt::Prompt;
pub use widgets::{choose, line, modal};
