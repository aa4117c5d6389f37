//! A file that appears under its name only once it is complete. An error or a signal removes it.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use tempfile::TempPath;

use super::system::{self, unfinished};

pub const PREFIX: &str = ".xmlsyl-";

pub struct Temporary {
    file: File,
    path: TempPath,
    _listed: unfinished::Listed,
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Temporary {
    /// A file beside `target`. If it is `private`, only its owner can read it.
    pub fn beside(target: &Path, private: bool) -> io::Result<Self> {
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if private { 0o600 } else { 0o666 });
        let create = |path: &Path| unfinished::list(path, || options.open(path));
        let ((file, listed), path) =
            tempfile::Builder::new().prefix(PREFIX).make_in(folder_of(target), create)?.into_parts();
        Ok(Temporary { file, path, _listed: listed })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Takes on the owner, permissions and modification time of `source`, as far as the file system has them.
    pub fn resemble(&self, source: &Metadata) {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
            let has_group = fchown(self.file(), Some(source.uid()), Some(source.gid()))
                .or_else(|_| fchown(self.file(), None, Some(source.gid())))
                .is_ok();
            // Members of another group get no more than both the source's group and everyone else had.
            let shared = source.mode() >> 3 & source.mode() & 0o7;
            let mode = if has_group { source.mode() & 0o777 } else { source.mode() & 0o700 | shared << 3 | shared };
            let _ = self.file().set_permissions(PermissionsExt::from_mode(mode));
        }
        let _ = source.modified().and_then(|time| self.file().set_modified(time));
        #[cfg(not(unix))]
        let _ = self.file().set_permissions(source.permissions());
    }

    pub fn rename(self, target: &Path, overwrite: bool) -> io::Result<()> {
        system::close(self.file)?;
        let renamed = if overwrite { self.path.persist(target) } else { self.path.persist_noclobber(target) };
        renamed.map_err(|failure| failure.error)
    }
}

/// Makes the name of `path` survive a power cut.
pub fn sync_name(path: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(folder_of(path))?.sync_all() } else { Ok(()) }
}
