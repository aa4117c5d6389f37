//! The calls of Windows. `unix.rs` has the same functions, and says what each is for.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle};
use std::path::{Component, Path, Prefix};
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION, FALSE, TRUE};
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, DeleteFileW, FILE_ATTRIBUTE_NORMAL, FILE_FLAG_BACKUP_SEMANTICS, FILE_TYPE_DISK,
    GetFileInformationByHandle, GetFileType, MoveFileExW, SetFileAttributesW,
};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::System::Pipes::PeekNamedPipe;
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};

use super::RegularFile;

static LAST_DEED: OnceLock<fn()> = OnceLock::new();

/// It runs on a new thread, for Ctrl-C, Ctrl-Break and a window that closes. The next handler ends the process.
extern "system" fn handle(_event: u32) -> i32 {
    LAST_DEED.get().inspect(|deed| deed());
    FALSE
}

pub fn when_interrupted(deed: fn()) {
    LAST_DEED.get_or_init(|| {
        // SAFETY: `handle` lives as long as the process.
        unsafe { SetConsoleCtrlHandler(Some(handle), TRUE) };
        deed
    });
}

pub fn obey_signals() {}

pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// `path` as the system takes it, also past 260 characters.
fn wide(path: &Path) -> io::Result<Vec<u16>> {
    let full = std::path::absolute(path)?;
    let (prefix, replaced) = match full.components().next() {
        Some(Component::Prefix(own)) if matches!(own.kind(), Prefix::Disk(_)) => (r"\\?\", 0),
        Some(Component::Prefix(own)) if matches!(own.kind(), Prefix::UNC(..)) => (r"\\?\UNC", 1),
        _ => ("", 0),
    };
    Ok(prefix.encode_utf16().chain(full.as_os_str().encode_wide().skip(replaced)).chain([0]).collect())
}

#[derive(Clone, PartialEq)]
pub struct Doomed(Vec<u16>);

impl Doomed {
    pub fn new(path: &Path) -> io::Result<Self> {
        wide(path).map(Doomed)
    }

    /// A file that is still open goes when the process ends.
    pub fn remove(&self) {
        // SAFETY: the name is live, and ends with a zero.
        unsafe {
            SetFileAttributesW(self.0.as_ptr(), FILE_ATTRIBUTE_NORMAL);
            DeleteFileW(self.0.as_ptr());
        }
    }
}

pub fn fail_at_once(line: &[u8]) -> ! {
    // SAFETY: the handle is only borrowed, since the process ends before the file is dropped.
    unsafe {
        let mut stderr = File::from_raw_handle(io::stderr().as_raw_handle());
        let _ = stderr.write_all(line);
        TerminateProcess(GetCurrentProcess(), 1);
        std::process::abort()
    }
}

/// The main thread has only 1 MiB here.
pub fn with_full_stack(work: impl Fn() -> u8 + Sync) -> u8 {
    thread::scope(|scope| match thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    })
}

/// A new file gets the access rights of its folder.
pub fn create_new(path: &Path, _private: bool) -> io::Result<File> {
    File::options().read(true).write(true).create_new(true).open(path)
}

pub fn copy_rights(source: &Metadata, file: &File) {
    // The source's permissions hold its other attributes too, such as that it is hidden or lies in the cloud.
    if source.permissions().readonly()
        && let Ok(mut permissions) = file.metadata().map(|own| own.permissions())
    {
        permissions.set_readonly(true);
        let _ = file.set_permissions(permissions);
    }
}

pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

/// Not every file system can, and nothing tells that from a failure.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    let opened = File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(folder);
    let _ = opened.and_then(|folder| folder.sync_all());
    Ok(())
}

pub fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

/// Does `change`, which replaces or removes the file at `path`, even if that is read-only.
fn overruling(path: &Path, change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    change().or_else(|error| {
        let found = path.symlink_metadata().map(|metadata| metadata.permissions());
        let before = found.ok().filter(fs::Permissions::readonly).ok_or(error)?;
        let mut writable = before.clone();
        #[allow(clippy::permissions_set_readonly_false)]
        writable.set_readonly(false);
        fs::set_permissions(path, writable)?;
        change().inspect_err(|_| _ = fs::set_permissions(path, before))
    })
}

/// A virus scanner or an indexer holds a new file for a moment.
fn patiently(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    let busy = [ERROR_SHARING_VIOLATION, ERROR_ACCESS_DENIED].map(|code| Some(code.cast_signed()));
    for milliseconds in [10, 40, 150, 400] {
        match change() {
            Err(error) if busy.contains(&error.raw_os_error()) => thread::sleep(Duration::from_millis(milliseconds)),
            other => return other,
        }
    }
    change()
}

pub fn rename(from: &Path, to: &Path, overwrite: bool) -> io::Result<()> {
    if overwrite {
        return patiently(|| overruling(to, || fs::rename(from, to)));
    }
    let (from, to) = (wide(from)?, wide(to)?);
    // SAFETY: both names are live, and end with a zero.
    patiently(|| match unsafe { MoveFileExW(from.as_ptr(), to.as_ptr(), 0) } {
        FALSE => Err(io::Error::last_os_error()),
        _ => Ok(()),
    })
}

pub fn remove(path: &Path) -> io::Result<()> {
    patiently(|| overruling(path, || fs::remove_file(path)))
}

pub fn standard_output() -> io::Result<File> {
    io::stdout().as_handle().try_clone_to_owned().map(File::from)
}

/// A pipe cannot be waited on. What cannot be peeked at is a file, or has ended.
pub fn has_more_within(input: &impl AsRawHandle, patience: Duration) -> bool {
    let start = Instant::now();
    for round in 0.. {
        thread::sleep(Duration::from_millis(u64::min(round, 10)));
        let mut waiting = 0;
        // SAFETY: it writes only to `waiting`.
        let is_pipe =
            unsafe { PeekNamedPipe(input.as_raw_handle(), null_mut(), 0, null_mut(), &raw mut waiting, null_mut()) };
        if is_pipe == FALSE || waiting > 0 {
            return true;
        }
        if start.elapsed() >= patience {
            break;
        }
    }
    false
}

pub fn regular_file(path: &Path) -> Option<RegularFile> {
    // With no access asked for, another program's hold on it is no obstacle.
    regular_stream(File::options().access_mode(0).open(path).ok()?)
}

pub fn regular_stream(stream: impl AsRawHandle) -> Option<RegularFile> {
    let (handle, mut facts) = (stream.as_raw_handle(), BY_HANDLE_FILE_INFORMATION::default());
    // SAFETY: the handle is live, and only `facts` is written to.
    let is_known =
        unsafe { GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, &raw mut facts) != FALSE };
    let joined = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    is_known.then(|| RegularFile {
        id: (facts.dwVolumeSerialNumber.into(), joined(facts.nFileIndexHigh, facts.nFileIndexLow)),
        size: joined(facts.nFileSizeHigh, facts.nFileSizeLow),
        links: facts.nNumberOfLinks.into(),
    })
}
