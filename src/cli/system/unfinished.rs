//! The files that must not outlive the command. A signal's handler removes them itself, so it needs no thread.

use std::ffi::CString;
use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError, TryLockError};
use std::time::Duration;

/// It is locked only while signals are held back, so a handler never interrupts its holder.
static FILES: Mutex<Vec<CString>> = Mutex::new(Vec::new());

/// Keeps a file on the list until it is dropped.
pub struct Listed(CString);

/// Calls `create`, which makes the file at `path`. No signal comes between that and listing it.
pub fn list<T>(path: &Path, create: impl FnOnce() -> io::Result<T>) -> io::Result<(T, Listed)> {
    let name = CString::new(path.as_os_str().as_encoded_bytes())?;
    signals::watch();
    with_files(|files| {
        files.push(name.clone());
        create().inspect_err(|_| _ = files.pop())
    })
    .map(|created| (created, Listed(name)))
}

impl Drop for Listed {
    fn drop(&mut self) {
        with_files(|files| files.retain(|name| *name != self.0));
    }
}

fn with_files<T>(work: impl FnOnce(&mut Vec<CString>) -> T) -> T {
    signals::held_back(|| work(&mut FILES.lock().unwrap_or_else(PoisonError::into_inner)))
}

/// Removes the files, and keeps the lock so that no more are made. It allocates nothing.
pub fn remove_all() {
    // The holder lets go soon, unless it is this thread and has run out of memory.
    for _ in 0..2000 {
        let files = match FILES.try_lock() {
            Ok(files) => files,
            Err(TryLockError::Poisoned(files)) => files.into_inner(),
            Err(TryLockError::WouldBlock) => {
                std::thread::sleep(Duration::from_millis(1));
                continue;
            }
        };
        files.iter().for_each(|name| signals::remove(name));
        return std::mem::forget(files);
    }
}

#[cfg(unix)]
mod signals {
    use std::ffi::{CStr, c_int};
    use std::ptr::{null, null_mut};

    use libc::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

    const FATAL: [c_int; 9] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGABRT, SIGALRM, SIGUSR1, SIGUSR2];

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
        super::remove_all();
        // SAFETY: both may be called in a handler. The signal arrives again when this returns, and ends the process.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }

    pub fn watch() {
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

    pub fn held_back<T>(work: impl FnOnce() -> T) -> T {
        let (fatal, mut before) = (fatal_set(), fatal_set());
        // SAFETY: both sets are live.
        unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, &raw const fatal, &raw mut before) };
        let result = work();
        // SAFETY: as above.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &raw const before, null_mut()) };
        result
    }

    pub fn remove(name: &CStr) {
        // SAFETY: `name` is a live C string.
        unsafe { libc::unlink(name.as_ptr()) };
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn watch() {}

    pub fn held_back<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    pub fn remove(name: &std::ffi::CStr) {
        let _ = name.to_str().map(std::fs::remove_file);
    }
}
