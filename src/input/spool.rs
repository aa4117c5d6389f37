//! Keeps what is read from a pipe, compressed, in a file with no name, so that it can be read again.

use std::fs::File;
use std::io::{self, BufReader, Chain, Read, Seek, Write};

use crate::work::memory::Budget;

const HAS_FILES: bool = !cfg!(target_os = "unknown");

pub struct Spool<R> {
    input: R,
    kept: zstd::Encoder<'static, File>,
    /// Why reading stopped. The second reading meets the same.
    failure: Option<io::Error>,
    has_ended: bool,
}

pub fn cannot_keep(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!("cannot keep a copy of it in {}: {error}", folder.display()))
}

pub fn nameless_file() -> io::Result<File> {
    if !HAS_FILES {
        return Err(io::Error::new(io::ErrorKind::OutOfMemory, "a copy of it does not fit in memory"));
    }
    tempfile::tempfile().map_err(cannot_keep)
}

/// The longest copy that stays in memory. It is the `usual` one, where a longer one can go to a file.
pub fn most_in_memory(usual: u64, budget: &Budget) -> u64 {
    if HAS_FILES { usual } else { budget.available() / 2 }
}

/// What follows the bytes that were kept.
pub struct Rest<R>(Option<R>, Option<io::Error>);

pub type Replay<R> = Chain<zstd::Decoder<'static, BufReader<File>>, Rest<R>>;

impl<R: Read> Read for Rest<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.take().map_or_else(|| self.0.as_mut().map_or(Ok(0), |input| input.read(buffer)), Err)
    }
}

impl<R: Read> Spool<R> {
    pub fn new(input: R) -> io::Result<Self> {
        let kept = zstd::Encoder::new(nameless_file()?, 1).map_err(cannot_keep)?;
        Ok(Spool { input, kept, failure: None, has_ended: false })
    }

    /// All of the input, from its start.
    pub fn again(self) -> io::Result<Replay<R>> {
        let mut file = self.kept.finish().map_err(cannot_keep)?;
        file.rewind()?;
        Ok(zstd::Decoder::new(file)?.chain(Rest((!self.has_ended).then_some(self.input), self.failure)))
    }
}

impl<R: Read> Read for Spool<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.input.read(buffer);
        match read.and_then(|count| self.kept.write_all(&buffer[..count]).map(|()| count).map_err(cannot_keep)) {
            Ok(count) => {
                self.has_ended |= count == 0 && !buffer.is_empty();
                Ok(count)
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Err(error),
            Err(error) => {
                let copy = io::Error::new(error.kind(), error.to_string());
                self.failure = Some(error);
                Err(copy)
            }
        }
    }
}
