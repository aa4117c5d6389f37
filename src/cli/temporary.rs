//! A file that appears under its name only once it is complete. An error or a signal removes it.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use tempfile::TempPath;

use super::naming::folder_of;
use super::system::{self, unfinished};

pub const PREFIX: &str = ".xmlsyl-";

pub struct Temporary {
    file: File,
    path: TempPath,
    _listed: unfinished::Listed,
}

impl Temporary {
    /// A file beside `target`. If it is `private`, only its owner can read it.
    pub fn beside(target: &Path, private: bool) -> io::Result<Self> {
        let create = |path: &Path| unfinished::list(path, || system::create_new(path, private));
        let ((file, listed), path) =
            tempfile::Builder::new().prefix(PREFIX).make_in(folder_of(target), create)?.into_parts();
        Ok(Temporary { file, path, _listed: listed })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Takes on the owner, permissions and modification time of `source`, as far as the file system has them.
    pub fn resemble(&self, source: &Metadata) {
        let _ = source.modified().and_then(|time| self.file().set_modified(time));
        system::copy_rights(source, self.file());
    }

    /// Gives it its name while it is still being written. From then on it stays, whatever happens.
    pub fn publish(mut self, target: &Path, overwrite: bool) -> io::Result<File> {
        system::rename(&self.path, target, overwrite)?;
        self.path.disable_cleanup(true);
        Ok(self.file)
    }

    pub fn rename(mut self, target: &Path, overwrite: bool) -> io::Result<()> {
        let renamed = system::close(self.file).and_then(|()| system::rename(&self.path, target, overwrite));
        self.path.disable_cleanup(true);
        renamed.inspect_err(|_| _ = system::remove(&self.path))
    }
}
