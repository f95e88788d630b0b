//! Each window keeps a copy of its unsaved sheet and holds a lock on it. The system frees the lock
//! when a process dies, so a copy whose lock can be taken is work that was lost.

use crate::files::{read_bytes, write_without_waiting};
use crate::message::Message;
use crate::sheet::{Sheet, from_ron, to_ron};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use susygraph_engine::Limits;

/// The first line of a copy names the file that it is of.
const ORIGIN: &str = "// Unsaved changes to ";

pub struct Recovery {
    /// The copy; its lock has the same name with `.lock`.
    path: PathBuf,
    _lock: File,
}

/// A copy that no window holds.
pub struct Orphan {
    path: PathBuf,
    pub origin: Option<PathBuf>,
}

fn lock(copy: &Path) -> Option<File> {
    let file = File::options().create(true).append(true).open(copy.with_extension("lock")).ok()?;
    file.try_lock().ok().map(|()| file)
}

impl Recovery {
    pub fn new(folder: &Path) -> Option<Recovery> {
        fs::create_dir_all(folder).ok()?;
        let names = (0..10_000).map(|number| folder.join(format!("unsaved-{number}.ron")));
        names.into_iter().find_map(|path| Some(Recovery { _lock: lock(&path).filter(|_| !path.exists())?, path }))
    }

    pub fn keep(&self, sheet: &Sheet, origin: Option<&Path>) -> Result<(), Message> {
        let origin = origin.and_then(Path::to_str).filter(|path| !path.contains(['\n', '\r'])).unwrap_or_default();
        write_without_waiting(&self.path, format!("{ORIGIN}{origin}\n{}", to_ron(sheet)?).as_bytes())
    }

    pub fn clear(&self) {
        // It may never have been written.
        let _ = fs::remove_file(&self.path);
    }
}

impl Orphan {
    /// Newest first.
    pub fn all(folder: &Path) -> Vec<Orphan> {
        let mut paths: Vec<PathBuf> =
            fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron") && lock(path).is_some());
        paths.sort_by_cached_key(|path| {
            std::cmp::Reverse(fs::metadata(path).and_then(|metadata| metadata.modified()).ok())
        });
        let orphan = |path: PathBuf| {
            let text = fs::read_to_string(&path).ok()?;
            let origin = text.lines().next()?.strip_prefix(ORIGIN)?;
            Some(Orphan { origin: (!origin.is_empty()).then(|| origin.into()), path })
        };
        paths.into_iter().filter_map(orphan).collect()
    }

    /// The copy becomes this window's own, so it stays on disk until the work is saved or given up.
    pub fn adopt(&self, limits: &Limits) -> Result<(Sheet, Recovery), Message> {
        let lock = lock(&self.path)
            .ok_or_else(|| Message::input("another window has restored this work", "carry on there"))?;
        let sheet = from_ron(&String::from_utf8_lossy(&read_bytes(&self.path, limits)?), limits)
            .map_err(|message| message.in_file(self.path.display()))?;
        Ok((sheet, Recovery { path: self.path.clone(), _lock: lock }))
    }
}
