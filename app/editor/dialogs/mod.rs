//! Whatever opens over the window.

mod conventions;
mod declare;
mod examples;
mod export;
mod exporter;
mod finder;
mod gallery;
mod help;
mod prompt;
mod terms;
mod widgets;

pub use conventions::ConventionsDialog;
pub use declare::Declarer;
pub use examples::Examples;
pub use export::{ExportDialog, show_for};
pub use exporter::{Delivery, Exporter};
pub use finder::{Finder, Sought};
pub use help::Help;
pub use prompt::Prompt;
pub use widgets::{choose, line, modal};

pub use terms::TermsDialog;
