//! Moves one input through the encoder or the decoder.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::time::Duration;

use super::input::Input;
use super::system;
use crate::api::Options;
use crate::api::{Decoder, Encoder};
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::frame::index::Index;
use crate::frame::reader::BlockReader;
use crate::frame::seek::Seeker;

const READ_SIZE: usize = 128 << 10;
/// What a larger file leaves would count against the next one's memory, and save it little.
const SMALL_FILE: u64 = 64 << 10;

/// What one small file leaves for the thread's next.
#[derive(Default)]
pub struct Spare {
    scratch: Scratch,
    buffer: Vec<u8>,
}

/// Whether standard input gives more, or ends, within a moment.
fn stdin_has_more() -> bool {
    system::has_more_within(&io::stdin(), Duration::from_millis(50))
}

/// Gives the bytes read, and the paths that could not be indexed.
pub fn compress(
    input: &mut dyn Read,
    is_stdin: bool,
    output: &mut dyn Write,
    options: &Options,
    spare: &mut Spare,
) -> Result<(u64, Vec<String>)> {
    let Spare { scratch, mut buffer } = std::mem::take(spare);
    let (mut encoder, mut total) = (Encoder::with_options(output, options), 0);
    *encoder.scratch() = scratch;
    buffer.resize(READ_SIZE, 0);
    loop {
        // Full blocks are not held back while a pipe is idle.
        if is_stdin && encoder.is_busy() && !stdin_has_more() {
            encoder.drain()?;
        }
        match input.read(&mut buffer) {
            Ok(0) => {
                encoder.end()?;
                if total <= SMALL_FILE {
                    *spare = Spare { scratch: std::mem::take(encoder.scratch()), buffer };
                }
                return Ok((total, encoder.unindexed()));
            }
            Ok(count) => {
                encoder.write_all(&buffer[..count])?;
                total += count as u64;
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}

fn check_start(wanted: &Range<u64>, count: u64) -> Result<()> {
    match wanted.start > count {
        true => Err(Error::invalid(format!("it has {count} blocks, so there is no block {}", wanted.start))),
        false => Ok(()),
    }
}

/// Writes the `wanted` blocks by the index, and gives their stored bytes. Without one, they are reached by reading up to them.
fn seek_blocks(
    input: &mut Input,
    output: &mut dyn Write,
    wanted: &Range<u64>,
    options: &Options,
) -> Result<Option<u64>> {
    let (Some(file), Some(_), reading) = (&mut input.file, &input.metadata, options.reading.afresh()) else {
        return Ok(None);
    };
    let Some(index) = Index::find(file, &reading)? else { return input.seek(0).map(|_| None).map_err(Into::into) };
    check_start(wanted, index.ranges.len() as u64)?;
    let (end, mut seeker, mut read) =
        (wanted.end.min(index.ranges.len() as u64), Seeker::new(index.into(), &reading), 0);
    for number in wanted.start..end {
        output.write_all(seeker.block(file, number, end - 1)?)?;
        output.flush()?;
        let stored = &seeker.index.ranges[number as usize].compressed;
        read += stored.end - stored.start;
    }
    Ok(Some(read))
}

/// Whether `input` is a compressed tar of several blocks. It stays unread.
pub fn starts_a_tar(input: &mut Input) -> Result<bool> {
    let mut wanted = 1;
    loop {
        let head = input.peek(wanted, None)?;
        match BlockReader::default().peek_header(&mut { head }) {
            Err(Error::Truncated { .. }) if head.len() >= wanted => wanted = head.len() + 1,
            header => return Ok(header.is_ok_and(|(header, _)| header.fields.roster.is_some())),
        }
    }
}

/// Gives the bytes read, and the error for any breaks in the file. All that it holds has been written in spite of those.
pub fn decompress(
    input: &mut Input,
    output: &mut dyn Write,
    options: &Options,
    blocks: Option<Range<u64>>,
    spare: &mut Spare,
) -> Result<(u64, Option<Error>)> {
    let is_stdin = input.file.is_none();
    if let Some(read) = blocks.as_ref().map(|wanted| seek_blocks(input, output, wanted, options)).transpose()?.flatten()
    {
        return Ok((read, None));
    }
    let mut decoder = Decoder::with_options(input, options);
    decoder.source.range = blocks.clone().unwrap_or(0..u64::MAX);
    if is_stdin {
        decoder.source.has_input = stdin_has_more;
    }
    *decoder.scratch() = std::mem::take(spare).scratch;
    let unfinished = match decoder.copy_to(output) {
        Err(error @ Error::Unfinished { .. }) => Some(error),
        copied => {
            if copied? <= SMALL_FILE {
                *spare = Spare { scratch: std::mem::take(decoder.scratch()), ..Spare::default() };
            }
            decoder.source.reader.breaks.take_error()
        }
    };
    blocks.map_or(Ok(()), |wanted| check_start(&wanted, decoder.source.reader.number))?;
    Ok((decoder.source.reader.at, unfinished))
}

/// Fails unless `compressed` decodes to exactly `plain`.
pub fn verify(compressed: impl Read, plain: impl Read, options: &Options) -> Result<()> {
    let (mut decoded, mut plain) =
        (Decoder::with_options(compressed, options), BufReader::with_capacity(READ_SIZE, plain));
    loop {
        let (ours, theirs) = (decoded.fill_buf()?, plain.fill_buf()?);
        let length = ours.len().min(theirs.len());
        if ours[..length] != theirs[..length] || ours.is_empty() != theirs.is_empty() {
            return Err(Error::invalid("the output does not match the source, which may have changed meanwhile"));
        }
        if length == 0 {
            return Ok(());
        }
        decoded.consume(length);
        plain.consume(length);
    }
}
