//! Random access over the block index.

use std::io::{self, Read, Seek, SeekFrom};

use crate::api::Options;
use crate::base::error::Result;
use crate::frame::index::{BlockRange, Index};
use crate::frame::seek::Seeker;

/// Reads any part of the original, decoding only the blocks that hold it.
///
/// ```
/// use std::io::{Cursor, Read, Seek, SeekFrom};
/// use xmlsyl::{Options, SeekDecoder};
///
/// let xml: String = (0..1000).map(|id| format!("<row id='{id:04}'/>")).collect();
/// let packed = Options::new().block_size(4096)?.compress(xml.as_bytes())?;
///
/// let mut decoder = SeekDecoder::new(Cursor::new(packed))?;
/// decoder.seek(SeekFrom::Start(16 * 750))?;
/// let mut row = [0; 16];
/// decoder.read_exact(&mut row)?;
/// assert_eq!(&row, b"<row id='0750'/>");
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct SeekDecoder<R> {
    input: R,
    seeker: Seeker,
    position: u64,
}

impl<R: Read + Seek> SeekDecoder<R> {
    /// Reads the index of `input`, with the default options.
    ///
    /// # Errors
    /// If `input` is not a whole compressed file.
    pub fn new(input: R) -> Result<Self> {
        Self::with_options(input, &Options::new())
    }

    /// Reads the index of `input`, with the dictionary, codecs and memory limit of `options`.
    ///
    /// # Errors
    /// If `input` is not a whole compressed file.
    pub fn with_options(mut input: R, options: &Options) -> Result<Self> {
        let reading = options.reading.afresh();
        let seeker = Seeker::new(Index::read(&mut input, &reading)?.into(), &reading);
        Ok(SeekDecoder { input, seeker, position: 0 })
    }

    /// Where each block lies. Reading from the start of one to the start of another wastes no work.
    pub fn blocks(&self) -> &[BlockRange] {
        &self.seeker.index.ranges
    }

    /// Gives the reader back.
    pub fn into_inner(self) -> R {
        self.input
    }
}

impl<R: Read + Seek> Read for SeekDecoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.seeker.read_at(&mut self.input, self.position, self.position, buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Read + Seek> Seek for SeekDecoder<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.seeker.index.size().checked_add_signed(step),
        };
        self.position =
            position.ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, "seek to before the start"))?;
        Ok(self.position)
    }
}

impl<R> std::fmt::Debug for SeekDecoder<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("SeekDecoder").field("position", &self.position).finish_non_exhaustive()
    }
}
