//! A save either replaces the whole file or leaves the old one as it was.

use crate::message::Message;
use std::io::{self, Write};
use std::path::Path;
use std::{fs, path};

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Message> {
    let write = |file: &mut fs::File| {
        file.write_all(bytes).and_then(|()| if file.metadata()?.is_file() { file.sync_all() } else { Ok(()) })
    };
    replace(path, write).map_err(|error| Message::io("write", path, &error))
}

/// The same without waiting for the disk, which would make the window stutter at every autosave.
pub fn write_without_waiting(path: &Path, bytes: &[u8]) -> Result<(), Message> {
    replace(path, |file| file.write_all(bytes)).map_err(|error| Message::io("write", path, &error))
}

fn replace(path: &Path, write: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<()> {
    // Through a link, it is the file at the far end that is replaced.
    let target = fs::canonicalize(path).or_else(|_| path::absolute(path))?;
    let existing = fs::metadata(&target).ok();
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // A device or a pipe must not be replaced by a file.
        Some(metadata) if !metadata.is_file() => return write(&mut fs::File::create(&target)?),
        _ => {}
    }
    // Made like any new file, so that it has the user's usual permissions rather than a temporary file's.
    let mut temporary = tempfile::Builder::new()
        .prefix(".susygraph-")
        .make_in(target.parent().unwrap_or(&target), |path| fs::File::create_new(path))?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    write(temporary.as_file_mut())?;

    temporary.persist(&target).map(drop).map_err(|failure| failure.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disk_that_fills_up_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sheet.ron");
        write_atomically(&path, b"old").unwrap();
        let failure =
            replace(&path, |file| file.write_all(b"ne").and(Err(io::ErrorKind::StorageFull.into()))).unwrap_err();
        assert!(Message::io("write", &path, &failure).hint.contains("space"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sheet.ron");
        write_atomically(&path, b"old").unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(write_atomically(&path, b"new").unwrap_err().cause.contains("read-only"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }
}
