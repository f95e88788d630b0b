//! Keeps a window's recovery copy up to date.

use super::recovery::{Orphan, Recovery};
use crate::message::Message;
use crate::sheet::Sheet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_secs(1);

pub struct Autosave {
    folder: Option<PathBuf>,
    pub recovery: Option<Recovery>,
    /// The copies that other windows had left when this one started.
    pub orphans: Vec<Orphan>,
    /// The sheet that the copy holds, and when it was written.
    kept: Option<(Sheet, Instant)>,
}

impl Autosave {
    /// With no folder, nothing is kept.
    pub fn new(folder: Option<PathBuf>) -> Self {
        Autosave { orphans: folder.as_deref().map(Orphan::all).unwrap_or_default(), folder, recovery: None, kept: None }
    }

    pub fn forget(&mut self) {
        if let Some(recovery) = &self.recovery {
            recovery.clear();
        }
        self.kept = None;
    }

    /// Once a frame. `origin` is the file that the sheet belongs in.
    pub fn update(
        &mut self,
        context: &egui::Context,
        unsaved: Option<&Sheet>,
        origin: Option<&Path>,
    ) -> Result<(), Message> {
        match (unsaved.zip(self.folder.as_deref()), &self.kept) {
            (None, None) => {}
            (None, Some(_)) => self.forget(),
            (Some((sheet, _)), Some((kept, _))) if kept.is_same(sheet) => {}
            (Some(_), Some((_, when))) if when.elapsed() < INTERVAL => {
                context.request_repaint_after(INTERVAL.saturating_sub(when.elapsed()))
            }
            (Some((sheet, folder)), _) => {
                self.kept = Some((sheet.clone(), Instant::now()));
                let recovery = match self.recovery.take() {
                    Some(recovery) => recovery,
                    None => Recovery::new(folder).map_err(|error| Message::io("write", folder, &error))?,
                };
                self.recovery.insert(recovery).keep(sheet, origin)?;
            }
        }
        Ok(())
    }
}
