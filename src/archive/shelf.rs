//! Bytes that can be read in any order: a file, or a copy of input that cannot seek.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use crate::base::paths::is_regular;

/// A longer copy goes to a file with no name.
const HELD_IN_MEMORY: u64 = 32 << 20;

trait Store: Read + Seek + Send {}

impl<T: Read + Seek + Send> Store for T {}

/// A stretch of the bytes. Each clone has a position of its own.
#[derive(Clone)]
pub struct Shelf {
    store: Arc<Mutex<dyn Store>>,
    at: u64,
    end: u64,
}

fn explained(error: io::Error) -> io::Error {
    io::Error::other(format!("cannot keep a copy of the archive in {}: {error}", std::env::temp_dir().display()))
}

/// The file at `path`, if it is one that can be read a second time.
pub fn reopened(path: Option<&Path>) -> Option<File> {
    File::open(path.filter(|path| is_regular(path))?).ok()
}

impl Shelf {
    pub fn new(mut store: impl Read + Seek + Send + 'static) -> io::Result<Self> {
        Ok(Shelf { end: store.seek(SeekFrom::End(0))?, store: Arc::new(Mutex::new(store)), at: 0 })
    }

    pub fn copy_of(input: &mut impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if (input.by_ref().take(HELD_IN_MEMORY).read_to_end(&mut bytes)? as u64) < HELD_IN_MEMORY {
            return Shelf::new(Cursor::new(bytes));
        }
        let mut file = tempfile::tempfile().map_err(explained)?;
        while !bytes.is_empty() {
            file.write_all(&bytes).map_err(explained)?;
            bytes.clear();
            input.by_ref().take(1 << 20).read_to_end(&mut bytes)?;
        }
        Shelf::new(file)
    }

    pub fn len(&self) -> u64 {
        self.end
    }

    /// At most `length` bytes from `at` on.
    pub fn stretch(&self, at: u64, length: u64) -> Self {
        Shelf { at, end: self.end.min(at.saturating_add(length)), ..self.clone() }
    }

    pub fn bytes_at(&self, at: u64, length: usize) -> io::Result<Vec<u8>> {
        let mut stretch = self.stretch(at, length as u64);
        let mut bytes = vec![0; stretch.end.saturating_sub(at) as usize];
        stretch.read_exact(&mut bytes).map(|()| bytes)
    }
}

impl Read for Shelf {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self.end.saturating_sub(self.at).min(buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        store.seek(SeekFrom::Start(self.at))?;
        store.read(&mut buffer[..wanted]).inspect(|&count| self.at += count as u64)
    }
}

impl Seek for Shelf {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let at = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::Current(step) => self.at.checked_add_signed(step),
            SeekFrom::End(step) => self.end.checked_add_signed(step),
        };
        self.at = at.ok_or_else(|| super::fault("it points to a place outside itself"))?;
        Ok(self.at)
    }
}
