//! The streaming decoder.

use std::io::{self, BufRead, Read, Write};

use crate::api::Options;
use crate::base::error::Result;
use crate::coder::Scratch;
use crate::frame::copied::stores::Bytes;
use crate::frame::source::Source;

/// Reads the original bytes from a compressed stream. Each block is checked before any of it is given out.
///
/// Concatenated files read as one. Large blocks are decoded ahead on other threads; small and flushed ones are given out
/// as they arrive. If the reader [would block](io::ErrorKind::WouldBlock), that error is passed on, and a later call goes on from
/// there.
///
/// ```
/// use std::io::Read;
///
/// let packed = xmlsyl::compress(b"<p>To be, or not to be</p>")?;
/// let mut text = String::new();
/// xmlsyl::Decoder::new(&packed[..]).read_to_string(&mut text)?;
/// assert_eq!(text, "<p>To be, or not to be</p>");
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct Decoder<R> {
    input: R,
    pub(crate) source: Source<Bytes>,
    block: Bytes,
    given: usize,
}

impl<R: Read> Decoder<R> {
    /// A decoder with the default options.
    pub fn new(input: R) -> Self {
        Self::with_options(input, &Options::new())
    }

    /// A decoder with the dictionary, codecs, threads and memory limit of `options`.
    pub fn with_options(input: R, options: &Options) -> Self {
        Decoder { input, source: Source::new(&options.reading.afresh()), block: Bytes::default(), given: 0 }
    }

    /// The reader, as for handing it more input.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.input
    }

    /// Gives the reader back. Bytes that were read ahead are lost.
    pub fn into_inner(self) -> R {
        self.input
    }

    pub(crate) fn scratch(&mut self) -> &mut Scratch {
        &mut self.source.scratch
    }

    /// Writes and flushes all that is left, a block at a time, and gives its length.
    pub(crate) fn copy_to(&mut self, out: &mut dyn Write) -> Result<u64> {
        let mut total = 0;
        while let block @ [_, ..] = self.fill_buf()? {
            out.write_all(block)?;
            out.flush()?;
            total += block.len() as u64;
            self.given = self.block.len();
        }
        Ok(total)
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.given == self.block.len() {
            self.source.history.recycle(std::mem::take(&mut self.block));
            self.given = 0;
            match self.source.next(&mut self.input, |block, reading, scratch| block.decode(reading, scratch))? {
                Some(block) => self.block = block,
                None => break,
            }
        }
        Ok(&self.block[self.given..])
    }

    fn consume(&mut self, count: usize) {
        self.given = self.given.saturating_add(count).min(self.block.len());
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R> std::fmt::Debug for Decoder<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Decoder").finish_non_exhaustive()
    }
}
