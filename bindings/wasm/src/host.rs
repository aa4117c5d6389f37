//! The calls into JavaScript, whose side is `npm/src/engine.ts`. A module asks for its arguments by name, and gives its results
//! by name, so the host never allocates in it.

use std::io::{self, Read, Seek, SeekFrom};
use std::str::FromStr;

mod imports {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// The size of an argument, or -1 if there is none.
        pub fn size(name: *const u8, name_length: usize, index: usize) -> f64;
        /// Fills all of the buffer.
        pub fn read(name: *const u8, name_length: usize, index: usize, position: f64, buffer: *mut u8, length: usize);
        pub fn give(name: *const u8, name_length: usize, bytes: *const u8, length: usize);
        pub safe fn advance(bytes: f64);
    }
}

/// Bytes that the host holds, or can read from a file.
#[derive(Clone)]
pub struct Argument {
    name: String,
    index: usize,
    size: u64,
    position: u64,
}

impl Argument {
    pub fn find(name: &str, index: usize) -> Option<Self> {
        // SAFETY: the host reads only the name.
        let size = unsafe { imports::size(name.as_ptr(), name.len(), index) };
        (size >= 0.0).then(|| Argument { name: name.into(), index, size: size as u64, position: 0 })
    }

    /// Reads as much as there is, and gives its length.
    pub fn fill(&mut self, buffer: &mut [u8]) -> usize {
        let length = self.size.saturating_sub(self.position).min(buffer.len() as u64) as usize;
        let Argument { name, index, position, .. } = self;
        // SAFETY: the host reads only the name, and writes only `length` bytes.
        unsafe { imports::read(name.as_ptr(), name.len(), *index, *position as f64, buffer.as_mut_ptr(), length) };
        *position += length as u64;
        length
    }
}

impl Read for Argument {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(self.fill(buffer))
    }
}

impl Seek for Argument {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.size.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// Each argument of this name, whole.
pub fn all(name: &str) -> impl Iterator<Item = Vec<u8>> {
    (0..).map_while(|index| Argument::find(name, index)).map(|mut argument| {
        let mut bytes = vec![0; usize::try_from(argument.size).unwrap_or(usize::MAX)];
        argument.fill(&mut bytes);
        bytes
    })
}

pub fn texts(name: &str) -> impl Iterator<Item = String> {
    all(name).map(|bytes| String::from_utf8_lossy(&bytes).into())
}

pub fn number<T: FromStr>(name: &str) -> Option<T> {
    texts(name).next()?.parse().ok()
}

pub fn give(name: &str, value: impl AsRef<[u8]>) {
    let bytes = value.as_ref();
    // SAFETY: the host only reads these two.
    unsafe { imports::give(name.as_ptr(), name.len(), bytes.as_ptr(), bytes.len()) };
}

/// Tells of further plain `bytes` that have been worked through.
pub fn advance(bytes: u64) {
    if bytes > 0 {
        imports::advance(bytes as f64);
    }
}
