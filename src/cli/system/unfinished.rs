//! The files that must not outlive the command. A signal's handler removes them itself, so it needs no thread.

use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError, TryLockError};
use std::time::Duration;

use super::{Doomed, uninterrupted, when_interrupted};

/// It is locked only while signals are held back, so a handler never interrupts its holder.
static FILES: Mutex<Vec<Doomed>> = Mutex::new(Vec::new());

/// Keeps a file on the list until it is dropped.
pub struct Listed(Doomed);

/// Calls `create`, which makes the file at `path`. No signal comes between that and listing it.
pub fn list<T>(path: &Path, create: impl FnOnce() -> io::Result<T>) -> io::Result<(T, Listed)> {
    let name = Doomed::new(path)?;
    when_interrupted(remove_all);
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

fn with_files<T>(work: impl FnOnce(&mut Vec<Doomed>) -> T) -> T {
    uninterrupted(|| work(&mut FILES.lock().unwrap_or_else(PoisonError::into_inner)))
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
        files.iter().for_each(Doomed::remove);
        return std::mem::forget(files);
    }
}
