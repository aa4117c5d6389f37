//! Moves one input through the encoder or the decoder.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::input::{Input, stdin_has_more};
use super::report::Watched;
use crate::error::{Error, Result};
use crate::frame::{Decoder, Encoder, SeekDecoder};
use crate::options::Options;

const READ_SIZE: usize = 128 << 10;

pub fn compress(input: &mut Watched<'_, Input>, output: &mut dyn Write, options: &Options) -> Result<()> {
    let (mut encoder, mut buffer) = (Encoder::with_options(output, options), vec![0; READ_SIZE]);
    loop {
        // Full blocks are not held back while a pipe is idle.
        if input.input.file.is_none() && encoder.is_busy() && !stdin_has_more() {
            encoder.drain()?;
        }
        match input.read(&mut buffer) {
            Ok(0) => return encoder.finish().map(drop),
            Ok(count) => encoder.write_all(&buffer[..count])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}

pub fn decompress(
    input: &mut Watched<'_, Input>,
    output: &mut dyn Write,
    options: &Options,
    blocks: Option<Range<u64>>,
) -> Result<()> {
    let (is_stdin, mut start) = (input.input.file.is_none(), None);
    if let (Some(wanted), Some(file), Some(_)) = (&blocks, &mut input.input.file, &input.input.metadata) {
        // Without an index, as in a file cut short, the blocks are reached by reading up to them.
        let indexed = SeekDecoder::new(&mut *file).ok();
        start = indexed.and_then(|indexed| {
            Some((wanted.start, indexed.blocks().get(usize::try_from(wanted.start).ok()?)?.compressed.start))
        });
        file.seek(SeekFrom::Start(start.map_or(0, |(_, at)| at)))?;
    }
    let mut decoder = Decoder::with_options(input, options);
    start.into_iter().for_each(|(number, at)| decoder.source.reader.resume(number, at));
    decoder.source.range = blocks.clone().unwrap_or(0..u64::MAX);
    if is_stdin {
        decoder.source.has_input = stdin_has_more;
    }
    decoder.copy_to(output)?;
    match (blocks, decoder.source.reader.number) {
        (Some(wanted), count) if wanted.start > count => {
            Err(Error::invalid(format!("it has {count} blocks, so there is no block {}", wanted.start)))
        }
        _ => Ok(()),
    }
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
