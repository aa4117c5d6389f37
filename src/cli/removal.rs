//! `--rm`: removes the very file that was read, and only if it is as it was.

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

use super::temporary::{PREFIX, folder_of};

/// Whether both are of one file, with the same length and time of writing.
fn is_same(before: &Metadata, now: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        if (before.dev(), before.ino()) != (now.dev(), now.ino()) {
            return false;
        }
    }
    before.len() == now.len() && before.modified().ok() == now.modified().ok()
}

/// Removes `path` if it is still the file that had `metadata`.
pub fn remove_unchanged(path: &Path, metadata: &Metadata) -> io::Result<()> {
    let changed = || io::Error::other("it has changed since it was opened");
    if !is_same(metadata, &path.metadata()?) {
        return Err(changed());
    }
    // A file could be saved between a look and a removal. Under a name that nobody knows, it cannot.
    let aside = tempfile::Builder::new().prefix(PREFIX).disable_cleanup(true).make_in(folder_of(path), |aside| {
        if aside.symlink_metadata().is_ok() {
            Err(io::ErrorKind::AlreadyExists.into())
        } else {
            fs::rename(path, aside)
        }
    })?;
    if aside.path().metadata().is_ok_and(|now| is_same(metadata, &now)) {
        return fs::remove_file(aside.path());
    }
    let kept_as = aside.path().display().to_string();
    aside.persist_noclobber(path).map_err(|_| io::Error::other(format!("{}, and is now {kept_as}", changed())))?;
    Err(changed())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_was_replaced_or_added_to_stays() {
        let folder = tempfile::tempdir().unwrap();
        let [path, other] = ["a", "b"].map(|name| folder.path().join(name));
        fs::write(&path, "old").unwrap();
        let opened = path.metadata().unwrap();
        fs::write(&path, "older").unwrap();
        assert!(remove_unchanged(&path, &opened).is_err());

        let opened = path.metadata().unwrap();
        fs::write(&other, "newer").unwrap();
        fs::File::open(&other).unwrap().set_modified(opened.modified().unwrap()).unwrap();
        fs::rename(&other, &path).unwrap();
        assert!(remove_unchanged(&path, &opened).is_err());
        assert_eq!(fs::read(&path).unwrap(), b"newer");

        remove_unchanged(&path, &path.metadata().unwrap()).unwrap();
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
