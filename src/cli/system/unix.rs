//! The calls of Linux and macOS. `windows.rs` has the same functions.

use std::ffi::{CString, c_int};
use std::fs::{self, File, Metadata};
use std::io;
use std::os::fd::{AsFd, AsRawFd, IntoRawFd};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::time::Duration;

use libc::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use tempfile::TempPath;

use super::RegularFile;

const FATAL: [c_int; 9] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGABRT, SIGALRM, SIGUSR1, SIGUSR2];

static LAST_DEED: OnceLock<fn()> = OnceLock::new();

fn fatal_set() -> libc::sigset_t {
    // SAFETY: a set is plain data, and these calls write only to it.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigemptyset(&raw mut set);
        FATAL.into_iter().for_each(|signal| _ = libc::sigaddset(&raw mut set, signal));
        set
    }
}

extern "C" fn handle(signal: c_int) {
    LAST_DEED.get().inspect(|deed| deed());
    // SAFETY: all of these may be called in a handler, and the set is live.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        let mut only = std::mem::zeroed();
        libc::sigemptyset(&raw mut only);
        libc::sigaddset(&raw mut only, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &raw const only, null_mut());
        libc::raise(signal);
        // The first process of a container outlives that.
        libc::_exit(128 + signal)
    }
}

/// Has `deed` done before a signal ends the process. It may do only what a handler may.
pub fn when_interrupted(deed: fn()) {
    LAST_DEED.get_or_init(|| deed);
    handle_signals();
}

/// The first process of a container gets only the signals that it handles.
pub fn obey_signals() {
    if std::process::id() == 1 {
        handle_signals();
    }
}

fn handle_signals() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    // SAFETY: an action is plain data, and `handle` does only what a handler may.
    ONCE.call_once(|| unsafe {
        // Past the limit on a file's size, the write then fails by itself and says why.
        libc::signal(SIGXFSZ, libc::SIG_IGN);
        for signal in FATAL {
            let mut action: libc::sigaction = std::mem::zeroed();
            // What `nohup` or a shell has set to be ignored stays so.
            if libc::sigaction(signal, null(), &raw mut action) == 0 && action.sa_sigaction != libc::SIG_IGN {
                action.sa_sigaction = handle as extern "C" fn(c_int) as libc::sighandler_t;
                (action.sa_mask, action.sa_flags) = (fatal_set(), 0);
                libc::sigaction(signal, &raw const action, null_mut());
            }
        }
    });
}

/// Does `work`, during which no handler runs on this thread.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let (fatal, mut before) = (fatal_set(), fatal_set());
    // SAFETY: both sets are live.
    unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, &raw const fatal, &raw mut before) };
    let result = work();
    // SAFETY: as above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &raw const before, null_mut()) };
    result
}

/// A file's name, in a form that can be removed with no allocation.
#[derive(Clone, PartialEq)]
pub struct Doomed(CString);

impl Doomed {
    pub fn new(path: &Path) -> io::Result<Self> {
        Ok(Doomed(CString::new(path.as_os_str().as_encoded_bytes())?))
    }

    pub fn remove(&self) {
        // SAFETY: it is a live C string.
        unsafe { libc::unlink(self.0.as_ptr()) };
    }
}

/// Prints `line` and exits with 1. It neither allocates nor locks.
pub fn fail_at_once(line: &[u8]) -> ! {
    // SAFETY: `line` is live for its length.
    unsafe {
        libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
        libc::_exit(1)
    }
}

/// Does `work` on a stack of the size that queries count on, which the main thread has.
pub fn with_full_stack(work: impl Fn() -> u8 + Sync) -> u8 {
    work()
}

/// If the file is `private`, only its owner can read it.
pub fn create_new(path: &Path, private: bool) -> io::Result<File> {
    File::options().read(true).write(true).create_new(true).mode(if private { 0o600 } else { 0o666 }).open(path)
}

/// Gives `file` the owner and the permissions of `source`, as far as that is allowed.
pub fn copy_rights(source: &Metadata, file: &File) {
    // A sandbox may kill for `fchown`, so it is called only where it would change something.
    let (owner, group) = file.metadata().map_or((source.uid(), source.gid()), |own| (own.uid(), own.gid()));
    let has_owner = owner != source.uid()
        && rustix::process::geteuid().is_root()
        && fchown(file, Some(source.uid()), Some(source.gid())).is_ok();
    let has_group = has_owner || group == source.gid() || fchown(file, None, Some(source.gid())).is_ok();
    // Members of another group get no more than both the source's group and everyone else had.
    let shared = source.mode() >> 3 & source.mode() & 0o7;
    let mode = if has_group { source.mode() & 0o777 } else { source.mode() & 0o700 | shared << 3 | shared };
    let _ = file.set_permissions(PermissionsExt::from_mode(mode));
}

fn is_unsupported(error: &io::Error) -> bool {
    [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOSYS, libc::ENOTTY, libc::EINVAL]
        .map(Some)
        .contains(&error.raw_os_error())
}

pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        // There it asks the drive to empty its cache, which a network volume cannot do.
        Err(error) if cfg!(target_os = "macos") && is_unsupported(&error) => {
            // SAFETY: the descriptor is live.
            if unsafe { libc::fsync(file.as_raw_fd()) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
        }
        other => other,
    }
}

/// Makes the names in `folder` survive a power cut.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    // Some network and virtual file systems cannot.
    sync(&File::open(folder)?).or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Closes `file`. A network file system may report only now that it is full.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is ours, and nothing uses it afterwards.
    if unsafe { libc::close(file.into_raw_fd()) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

pub fn rename(from: &Path, to: &Path, overwrite: bool) -> io::Result<()> {
    if overwrite {
        return fs::rename(from, to);
    }
    let mut source = TempPath::try_from_path(from)?;
    source.disable_cleanup(true);
    match source.persist_noclobber(to).map_err(|failure| failure.error) {
        // Some file systems, such as exFAT on macOS, have neither links nor a rename that spares its target.
        Err(error) if is_unsupported(&error) || error.raw_os_error() == Some(libc::EPERM) => {
            if to.symlink_metadata().is_ok() { Err(io::ErrorKind::AlreadyExists.into()) } else { fs::rename(from, to) }
        }
        other => other,
    }
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// Standard output, with no buffer, as a file that can be closed.
pub fn standard_output() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// Whether `input` gives more, or ends, within this time.
pub fn has_more_within(input: &impl AsFd, patience: Duration) -> bool {
    poll(&mut [PollFd::new(input, PollFlags::IN)], Timespec::try_from(patience).ok().as_ref()) != Ok(0)
}

fn regular(metadata: io::Result<Metadata>) -> Option<RegularFile> {
    let metadata = metadata.ok().filter(Metadata::is_file)?;
    Some(RegularFile { id: (metadata.dev(), metadata.ino()), size: metadata.len(), links: metadata.nlink() })
}

pub fn regular_file(path: &Path) -> Option<RegularFile> {
    regular(path.metadata())
}

/// The regular file that a standard stream is.
pub fn regular_stream(stream: impl AsFd) -> Option<RegularFile> {
    regular(stream.as_fd().try_clone_to_owned().and_then(|copy| File::from(copy).metadata()))
}
