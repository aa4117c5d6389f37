//! Bytes that can be read in any order: a file, what a file of ours decodes to, or a copy of input that cannot seek.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::paths::is_regular;
use super::peek::read_some;
use super::spool::{cannot_keep, most_in_memory, nameless_file};
use crate::work::memory::{Budget, Lease};
use crate::work::threads::lock;

/// A longer copy goes to a file with no name, as does one that would take over a quarter of the memory.
const HELD_IN_MEMORY: u64 = 32 << 20;

pub trait Store: Send {
    /// The caller is likely to read on up to `until`.
    fn read_at(&mut self, position: u64, until: u64, buffer: &mut [u8]) -> io::Result<usize>;
}

struct Opened<F>(F);

impl<F: Read + Seek + Send> Store for Opened<F> {
    fn read_at(&mut self, position: u64, _: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.seek(SeekFrom::Start(position))?;
        self.0.read(buffer)
    }
}

impl Store for (Vec<u8>, Lease) {
    fn read_at(&mut self, position: u64, _: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.get(position as usize..).unwrap_or_default().read(buffer)
    }
}

/// A slice of a store. Each clone has a position of its own.
#[derive(Clone)]
pub struct Seekable {
    store: Arc<Mutex<dyn Store>>,
    start: u64,
    length: u64,
    position: u64,
}

impl Seekable {
    pub fn new(store: impl Store + 'static, length: u64) -> Self {
        Seekable { store: Arc::new(Mutex::new(store)), start: 0, length, position: 0 }
    }

    pub fn of_file(mut file: impl Read + Seek + Send + 'static) -> io::Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        Ok(Seekable::new(Opened(file), length))
    }

    pub fn copy_of(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let (mut bytes, most) = (Vec::new(), most_in_memory(HELD_IN_MEMORY.min(budget.available() / 4), budget));
        let mut length = input.take(most).read_to_end(&mut bytes)? as u64;
        if length < most {
            bytes.shrink_to_fit();
            return Ok(Seekable::new((bytes, budget.lease("a copy of the archive").of(length)?), length));
        }
        let mut file = nameless_file()?;
        file.write_all(&bytes).map_err(cannot_keep)?;
        bytes = vec![0; 128 << 10];
        while let count @ 1.. = read_some(input, &mut bytes)? {
            file.write_all(&bytes[..count]).map_err(cannot_keep)?;
            length += count as u64;
        }
        Ok(Seekable::new(Opened(file), length))
    }

    pub fn len(&self) -> u64 {
        self.length
    }

    /// At most `length` bytes from `start` on.
    pub fn slice(&self, start: u64, length: u64) -> Self {
        let start = start.min(self.length);
        Seekable { start: self.start + start, length: length.min(self.length - start), position: 0, ..self.clone() }
    }

    pub fn bytes_at(&self, start: u64, length: usize) -> io::Result<Vec<u8>> {
        let mut slice = self.slice(start, length as u64);
        let mut bytes = vec![0; slice.length as usize];
        slice.read_exact(&mut bytes).map(|()| bytes)
    }
}

/// A second way to an input, which leads to all of it.
#[derive(Clone)]
pub enum WholeFile {
    Path(PathBuf),
    Opened(Seekable),
}

impl WholeFile {
    /// Unless it cannot be read a second time.
    pub fn open(&self) -> Option<Seekable> {
        match self {
            WholeFile::Path(path) => is_regular(path).then(|| File::open(path))?.and_then(Seekable::of_file).ok(),
            WholeFile::Opened(file) => Some(file.clone()),
        }
    }
}

impl Store for Seekable {
    fn read_at(&mut self, position: u64, until: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self.length.saturating_sub(position).min(buffer.len() as u64) as usize {
            0 => Ok(0),
            wanted => lock(&self.store).read_at(
                self.start + position,
                self.start.saturating_add(until),
                &mut buffer[..wanted],
            ),
        }
    }
}

impl Read for Seekable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_at(self.position, self.length, buffer).inspect(|&count| self.position += count as u64)
    }
}

impl Seek for Seekable {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.length.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
