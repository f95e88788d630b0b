//! Each window keeps a copy of its unsaved sheet and holds a lock on it. The system frees the lock
//! when a process dies, so a copy whose lock can be taken is work that was lost.

use crate::files::{read_bytes, write_without_waiting};
use crate::message::Message;
use crate::sheet::{Sheet, from_ron, to_ron};
use std::fs::{self, File, TryLockError};
use std::io;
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

type TryLock = fn(&File) -> Result<(), TryLockError>;

/// `None` if another window holds this copy.
fn lock(copy: &Path, try_lock: TryLock) -> io::Result<Option<File>> {
    // Windows locks only a file that is open for reading or writing; appending is not enough.
    let file = File::options().read(true).write(true).create(true).truncate(false).open(copy.with_extension("lock"))?;
    match try_lock(&file) {
        Ok(()) => Ok(Some(file)),
        Err(TryLockError::WouldBlock) => Ok(None),
        // This file system has no locks. A copy is kept all the same, and every copy is offered as lost work.
        Err(TryLockError::Error(_)) => Ok(Some(file)),
    }
}

impl Recovery {
    pub fn new(folder: &Path) -> io::Result<Recovery> {
        Self::locked_by(folder, File::try_lock)
    }

    fn locked_by(folder: &Path, try_lock: TryLock) -> io::Result<Recovery> {
        fs::create_dir_all(folder)?;
        for number in 0..u32::MAX {
            let path = folder.join(format!("unsaved-{number}.ron"));
            if let Some(lock) = lock(&path, try_lock)?
                && !path.exists()
            {
                return Ok(Recovery { path, _lock: lock });
            }
        }
        Err(io::Error::other("every name for a copy is taken"))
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
        let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
        let mut orphans: Vec<Orphan> = entries.flatten().filter_map(|entry| Orphan::at(entry.path())).collect();

        let modified = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
        orphans.sort_by_cached_key(|orphan| std::cmp::Reverse(modified(&orphan.path)));
        orphans
    }

    fn at(path: PathBuf) -> Option<Orphan> {
        let is_copy = path.extension().is_some_and(|extension| extension == "ron");
        if !is_copy || matches!(lock(&path, File::try_lock), Ok(None)) {
            return None;
        }

        let text = fs::read_to_string(&path).ok()?;
        let origin = match text.lines().next()?.strip_prefix(ORIGIN)? {
            "" => None,
            origin => Some(origin.into()),
        };
        Some(Orphan { origin, path })
    }

    /// The copy becomes this window's own, so it stays on disk until the work is saved or given up.
    pub fn adopt(&self, limits: &Limits) -> Result<(Sheet, Recovery), Message> {
        let lock = lock(&self.path, File::try_lock).map_err(|error| Message::io("lock", &self.path, &error))?;
        let lock = lock.ok_or_else(|| Message::input("another window has restored this work", "carry on there"))?;

        let sheet = from_ron(&String::from_utf8_lossy(&read_bytes(&self.path, limits)?), limits)
            .map_err(|message| message.in_file(self.path.display()))?;
        Ok((sheet, Recovery { path: self.path.clone(), _lock: lock }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_locks_each_window_still_keeps_one_copy() {
        let folder = tempfile::tempdir().unwrap();
        let no_locks: TryLock = |_| Err(TryLockError::Error(io::ErrorKind::Unsupported.into()));
        for _ in 0..2 {
            Recovery::locked_by(folder.path(), no_locks).unwrap().keep(&Sheet::default(), None).unwrap();
        }
        assert_eq!(Orphan::all(folder.path()).len(), 2);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
    }
}
