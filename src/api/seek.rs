//! Random access over the block index.

use std::io::{self, Read, Seek, SeekFrom};

use crate::api::Options;
use crate::base::error::{Fault, Result};
use crate::coder::Scratch;
use crate::frame::index::{BlockRange, Index};
use crate::frame::reader::BlockReader;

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
    reader: BlockReader<R>,
    options: Options,
    scratch: Scratch,
    index: Index,
    position: u64,
    /// The last block decoded, with its number.
    held: Option<(usize, Vec<u8>)>,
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
        let index = Index::read(&mut input, options.reading.memory_bytes())?;
        Ok(SeekDecoder {
            reader: BlockReader::within(input, options.reading.memory_bytes()),
            options: options.clone(),
            scratch: Scratch::default(),
            index,
            position: 0,
            held: None,
        })
    }

    /// Where each block lies. Reading from the start of one to the start of another wastes no work.
    pub fn blocks(&self) -> &[BlockRange] {
        &self.index.ranges
    }

    /// Gives the reader back.
    pub fn into_inner(self) -> R {
        self.reader.input
    }

    fn decode(&mut self, number: usize) -> Result<Vec<u8>> {
        let BlockRange { original, compressed } = &self.index.ranges[number];
        self.reader.input.seek(SeekFrom::Start(compressed.start))?;
        let offset = self.index.offset_in_frame(number);
        self.reader.resume(number as u64, compressed.start, offset);
        let block = self.reader.peek_block()?;
        if block.header.offset != offset
            || block.header.size as u64 != original.end - original.start
            || block.bytes.len() as u64 != compressed.end - compressed.start
        {
            return Err(Fault::Damaged("it is not where the index has it").in_block(block.number));
        }
        self.scratch.crew = block.crew(&self.options.reading);
        block.decode(&self.options.reading, &mut self.scratch)
    }
}

impl<R: Read + Seek> Read for SeekDecoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let number = self.index.ranges.partition_point(|range| range.original.end <= self.position);
        if number == self.index.ranges.len() || buffer.is_empty() {
            return Ok(0);
        }
        let bytes = match self.held.take() {
            Some((held, bytes)) if held == number => bytes,
            _ => self.decode(number)?,
        };
        let count = (&bytes[(self.position - self.index.ranges[number].original.start) as usize..]).read(buffer)?;
        self.held = Some((number, bytes));
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Read + Seek> Seek for SeekDecoder<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => {
                self.index.ranges.last().map_or(0, |range| range.original.end).checked_add_signed(step)
            }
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
