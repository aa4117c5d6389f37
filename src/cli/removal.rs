//! `--rm`: removes the very file that was read, and only if it is as it was.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use same_file::Handle;

use super::naming::folder_of;
use super::system;
use super::temporary::PREFIX;

/// Removes `path` if it is still the `file`, with the length and the time of writing that its `metadata` had.
pub fn remove_unchanged(path: &Path, file: &File, metadata: &Metadata) -> io::Result<()> {
    let identity = || Handle::from_file(file.try_clone()?);
    let first = identity()?;
    let check = |path: &Path| {
        let now = path.metadata()?;
        let is_alike = now.is_file() && now.len() == metadata.len() && now.modified().ok() == metadata.modified().ok();
        // On FAT a file's identity changes with its name. Under Wine only that of the open file does.
        let is_own = |found: Handle| found == first || identity().is_ok_and(|own| found == own);
        match is_alike && is_own(Handle::from_path(path)?) {
            true => Ok(()),
            false => Err(io::Error::other("it has changed since it was opened")),
        }
    };
    check(path)?;
    // A file could be saved between a look and a removal. Under a name that nobody knows, it cannot.
    let aside = tempfile::Builder::new().prefix(PREFIX).disable_cleanup(true).make_in(folder_of(path), |aside| {
        // A rename that spares its target takes two steps on some file systems.
        if aside.symlink_metadata().is_ok() {
            Err(io::ErrorKind::AlreadyExists.into())
        } else {
            system::rename(path, aside, true)
        }
    })?;
    let aside = aside.path();
    check(aside).and_then(|()| system::remove(aside)).map_err(|error| match system::rename(aside, path, false) {
        Ok(()) => error,
        Err(_) => io::Error::other(format!("{error}, and is now {}", aside.display())),
    })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_that_was_replaced_or_added_to_stays() {
        let folder = tempfile::tempdir().unwrap();
        let [path, other] = ["a", "b"].map(|name| folder.path().join(name));
        let open = || (File::open(&path).unwrap(), path.metadata().unwrap());
        fs::write(&path, "old").unwrap();
        let (file, metadata) = open();
        fs::write(&path, "older").unwrap();
        assert!(remove_unchanged(&path, &file, &metadata).is_err());

        let (file, metadata) = open();
        fs::write(&other, "newer").unwrap();
        File::options().write(true).open(&other).unwrap().set_modified(metadata.modified().unwrap()).unwrap();
        fs::rename(&path, folder.path().join("old")).unwrap();
        fs::rename(&other, &path).unwrap();
        assert!(remove_unchanged(&path, &file, &metadata).is_err());
        assert_eq!(fs::read(&path).unwrap(), b"newer");

        let (file, metadata) = open();
        remove_unchanged(&path, &file, &metadata).unwrap();
        drop(file);
        let left = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(Vec::from_iter(left), ["old"]);
    }
}
