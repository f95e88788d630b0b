//! Whatever opens over the window.

mod conventions;
mod declare;
mod export;
mod finder;
mod help;
mod prompt;
mod widgets;

pub use conventions::ConventionsDialog;
pub use declare::Declarer;
pub use export::{Delivery, ExportDialog, Exporter, show_for};
pub use finder::Finder;
pub use help::Help;
pub use prompt::Prompt;
pub use widgets::{choose, line, modal};
