//! A file that appears under its name only once it is complete. An error or a signal removes it.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

pub const PREFIX: &str = ".xmlsyl-";

/// The files that a signal must remove. Whoever holds the lock cannot be stopped halfway.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Registration(PathBuf);

impl Drop for Registration {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

pub struct Temporary {
    file: NamedTempFile,
    _registration: Registration,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Temporary {
    /// A file beside `target`. If it is `private`, only its owner can read it.
    pub fn beside(target: &Path, private: bool) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        {
            static WATCHER: std::sync::Once = std::sync::Once::new();
            WATCHER.call_once(watch_signals);
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if private { 0o600 } else { 0o666 }));
        }
        let mut unfinished = unfinished();
        let file = builder.prefix(PREFIX).tempfile_in(folder_of(target))?;
        unfinished.push(file.path().into());
        Ok(Temporary { _registration: Registration(file.path().into()), file })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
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
        let renamed = if overwrite { self.file.persist(target) } else { self.file.persist_noclobber(target) };
        renamed.map(drop).map_err(|failure| failure.error)
    }
}

/// Makes the name of `path` survive a power cut.
pub fn sync_name(path: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(folder_of(path))?.sync_all() } else { Ok(()) }
}

#[cfg(unix)]
fn watch_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    // What `nohup` has set to be ignored stays so.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok()).unwrap_or(0);
    let wanted = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGXFSZ]
        .into_iter()
        .filter(|&signal| signal != SIGHUP || ignored >> (signal - 1) & 1 == 0);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    let _ = std::thread::Builder::new().spawn(move || {
        // Past the limit on a file's size, the write fails by itself and says why.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let unfinished = unfinished();
            unfinished.iter().for_each(|path| _ = std::fs::remove_file(path));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(1);
        }
    });
}
