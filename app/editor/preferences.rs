//! What is remembered between runs. The window, the panels, the theme and the scale are remembered by eframe.

use super::results::View;
use crate::export::{Format, Options};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub snap: bool,
    pub colour: bool,
    pub own_file_dialog: bool,
    /// Whether the system's file dialog has ever given a file.
    pub system_dialog_works: bool,
    pub recent: Vec<PathBuf>,
    pub export: Options,
    pub format: Format,
    /// Of the width beside the palette.
    pub results_share: f32,
    pub results_view: View,
}

impl Default for Preferences {
    fn default() -> Self {
        Preferences {
            snap: true,
            colour: true,
            own_file_dialog: false,
            system_dialog_works: false,
            recent: Vec::new(),
            export: Options::default(),
            format: Format::Pdf,
            results_share: 0.41,
            results_view: View::default(),
        }
    }
}

impl Preferences {
    pub fn note_recent(&mut self, path: &Path) {
        // A path that is not Unicode cannot be stored, and would take the other preferences down with it.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|known| *known != path);
            self.recent.insert(0, path);
            self.recent.truncate(10);
        }
    }
}
