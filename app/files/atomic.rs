//! A save either replaces the whole file or leaves the old one as it was.

use crate::message::Message;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

/// Whether a write returns only once the disk has it.
#[derive(Clone, Copy, PartialEq)]
enum Wait {
    ForTheDisk,
    No,
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Message> {
    replace(path, Wait::ForTheDisk, |file| file.write_all(bytes)).map_err(|error| Message::io("write", path, &error))
}

/// The same without waiting for the disk, which would make the window stutter at every autosave.
pub fn write_without_waiting(path: &Path, bytes: &[u8]) -> Result<(), Message> {
    replace(path, Wait::No, |file| file.write_all(bytes)).map_err(|error| Message::io("write", path, &error))
}

fn replace(path: &Path, wait: Wait, write: impl Fn(&mut File) -> io::Result<()>) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    if let Some(metadata) = &existing {
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if !metadata.is_file() {
            // A device or a pipe must not be replaced by a file.
            return write(&mut File::create(path)?);
        }
        if metadata.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // Renaming asks only the folder for leave, so the file itself is asked here.
        File::options().write(true).open(path)?;
    }

    // Made like any new file, so that it has the user's usual permissions rather than a temporary file's.
    let target = far_end(path)?;
    let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
    let mut temporary =
        tempfile::Builder::new().prefix(".susygraph-").make_in(folder, |path| File::create_new(path))?;
    let mut can_stand_in = true;
    if let Some(metadata) = &existing {
        can_stand_in = take_identity(temporary.as_file(), metadata);
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    write(temporary.as_file_mut())?;
    if wait == Wait::ForTheDisk {
        temporary.as_file().sync_all()?;
    }

    if !can_stand_in {
        return overwrite(&target, temporary, write);
    }
    temporary.persist(&target).map_err(|failure| failure.error)?;
    if wait == Wait::ForTheDisk {
        sync_folder(folder)?;
    }
    Ok(())
}

/// Where a chain of links ends, whether or not a file is there yet.
fn far_end(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() {
            return Ok(path);
        }
        // A relative link starts from the folder that it is in.
        path = path.with_file_name(fs::read_link(&path)?);
    }
    Err(io::Error::other("the links go round in a circle"))
}

/// Writes into the file itself, which keeps its owner and its other names. The finished `spare` has shown that
/// there is room, and is kept if the write fails all the same.
fn overwrite(
    target: &Path,
    spare: tempfile::NamedTempFile,
    write: impl Fn(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let attempt = || {
        let mut file = File::create(target)?;
        write(&mut file)?;
        file.sync_all()
    };
    let Err(error) = attempt() else { return Ok(()) };

    let (_, kept) = spare.keep().map_err(|failure| failure.error)?;
    Err(io::Error::new(error.kind(), format!("{error}; the new contents are in {}", kept.display())))
}

/// Gives a new file the owner and group of the old one. Returns whether it can then take its place unnoticed.
#[cfg(unix)]
fn take_identity(new: &File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_one_name = old.nlink() == 1;
    has_one_name && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &fs::Metadata) -> bool {
    true
}

/// A rename is on the disk only once its folder is. Not every system lets a folder be opened or synced.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => Ok(()),
        outcome => outcome,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn old_file() -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sheet.ron");
        write_atomically(&path, b"old").unwrap();
        (folder, path)
    }

    #[test]
    fn a_disk_that_fills_up_leaves_the_old_file_and_nothing_else() {
        let (folder, path) = old_file();
        let half = |file: &mut File| file.write_all(b"ne").and(Err(io::ErrorKind::StorageFull.into()));
        let failure = replace(&path, Wait::No, half).unwrap_err();
        assert!(Message::io("write", &path, &failure).hint.contains("space"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let (_folder, path) = old_file();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(write_atomically(&path, b"new").unwrap_err().cause.contains("read-only"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }

    #[test]
    #[cfg(unix)]
    fn a_link_is_written_through_even_if_it_dangles() {
        let (folder, _) = old_file();
        for target in ["sheet.ron", "missing.ron"] {
            let link = folder.path().join(format!("link-to-{target}"));
            std::os::unix::fs::symlink(target, &link).unwrap();
            write_atomically(&link, b"new").unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read(folder.path().join(target)).unwrap(), b"new");
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_file_keeps_its_owner_and_its_other_names() {
        use std::os::unix::fs::{MetadataExt, chown};
        let (folder, path) = old_file();
        // Only root may give a file away; anyone else keeps it.
        let _ = chown(&path, Some(4242), Some(4343));
        let owner = || fs::metadata(&path).map(|metadata| (metadata.uid(), metadata.gid())).unwrap();
        let before = owner();
        write_atomically(&path, b"new").unwrap();
        assert_eq!(owner(), before);

        let other_name = folder.path().join("other.ron");
        fs::hard_link(&path, &other_name).unwrap();
        write_atomically(&path, b"newer").unwrap();
        assert_eq!(fs::read(&other_name).unwrap(), b"newer");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
