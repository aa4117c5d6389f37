//! What the command needs of the operating system beyond the standard library. All its unsafe code is here.
#![allow(unsafe_code)]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(target_os = "linux")]
mod huge_pages;
pub mod unfinished;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use heap::keep_spare_memory;
#[cfg(target_os = "linux")]
use huge_pages::Allocator as Inner;
#[cfg(not(target_os = "linux"))]
use std::alloc::System as Inner;
#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// What tells one file from all others, under whatever name: its volume, and its number there.
pub type FileId = (u64, u64);

#[derive(Clone, Copy)]
pub struct RegularFile {
    pub id: FileId,
    pub size: u64,
    /// How many names it has.
    pub links: u64,
}

/// The system's allocator, with a say in what happens when memory runs out.
pub struct Allocator {
    /// Is told of a size that the system has refused, and says whether to ask again.
    pub when_refused: fn(usize) -> bool,
}

impl Allocator {
    #[inline]
    fn granted(&self, size: usize, ask: impl Fn() -> *mut u8) -> *mut u8 {
        loop {
            let buffer = ask();
            if !buffer.is_null() || !(self.when_refused)(size) {
                return buffer;
            }
        }
    }
}

/// Ends the command with one line, and leaves no unfinished file.
#[cold]
pub fn exit_for_lack_of_memory(size: usize) -> bool {
    unfinished::remove_all();
    let mut line = io::Cursor::new([0; 128]);
    let _ = writeln!(line, "xmlsyl: out of memory: {size} more bytes were refused; try -T1 or a smaller --block-size");
    fail_at_once(&line.get_ref()[..line.position() as usize])
}

// SAFETY: each call goes to `Inner` unchanged. One that it refuses changes nothing, and so may be made again.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.granted(layout.size(), || unsafe { Inner.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.granted(layout.size(), || unsafe { Inner.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, buffer: *mut u8, layout: Layout) {
        unsafe { Inner.dealloc(buffer, layout) }
    }

    unsafe fn realloc(&self, buffer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.granted(size, || unsafe { Inner.realloc(buffer, layout, size) })
    }
}

/// Only glibc can be told.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn keep_spare_memory(_keeps: bool) {}

/// Asks the disk for room for the next `bytes` of `file` at once. On ext4 that halves the time to write them, since it else
/// finds room page by page. Elsewhere it gains nothing, and btrfs would stop compressing the file.
pub fn reserve(file: &std::fs::File, bytes: u64) {
    #[cfg(target_os = "linux")]
    if rustix::fs::fstatfs(file).is_ok_and(|system| system.f_type == 0xEF53)
        && let Ok(start) = rustix::fs::tell(file)
    {
        // If there is no room, the write says so.
        let _ = rustix::fs::fallocate(file, rustix::fs::FallocateFlags::KEEP_SIZE, start, bytes);
    }
    let _ = (file, bytes);
}
