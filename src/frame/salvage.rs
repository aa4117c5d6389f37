//! Gets every intact block out of a damaged file. Each block starts with the magic number, so it can be found again.

use std::io::{Read, Write};

use super::Reading;
use super::header::MAGIC;
use super::reader::BlockReader;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;

/// So many bytes may be checked in vain, beside a multiple of those read. False headers would take quadratic time.
const WASTE_ALLOWED: u64 = 256 << 20;

/// Bytes of the original that are gone. With no end, the rest of a document is.
pub struct Loss {
    pub start: u64,
    pub end: Option<u64>,
}

pub struct Salvaged {
    pub losses: Vec<Loss>,
    pub first_fault: Option<Error>,
    /// The length of the input.
    pub read: u64,
}

/// Writes what can be read.
pub fn salvage(input: impl Read, out: &mut dyn Write, reading: &Reading) -> Result<Salvaged> {
    let (mut reader, mut scratch) = (BlockReader::within(input, reading.memory_bytes()), Scratch::default());
    let (mut losses, mut first_fault, mut waste) = (Vec::new(), None, 0);
    // Where the frame starts in the original, where its next block should, and whether one is due.
    let (mut base, mut expected, mut due) = (0u64, 0u64, true);
    let mut skipped = false;
    while !reader.peek(1)?.is_empty() {
        let claimed = reader.peek_header().map_or(0, |(_, length)| length);
        let decoded = reader.peek_block().and_then(|block| {
            Ok((if block.header.is_end_mark() { Vec::new() } else { block.decode(reading, &mut scratch)? }, block))
        });
        let (bytes, block) = match decoded {
            Ok(decoded) => decoded,
            Err(error @ Error::Io(_)) => return Err(error),

            Err(error) => {
                first_fault.get_or_insert(error);
                let held = reader.peek(1)?.len();
                waste += claimed.min(held) as u64;
                reader.skip(if waste > WASTE_ALLOWED + 8 * reader.at { claimed.clamp(1, held) } else { 1 });
                while let unread @ [_, _, ..] = reader.peek(MAGIC.len())?
                    && !unread.starts_with(&MAGIC)
                {
                    let distance = memchr::memmem::find(unread, &MAGIC).unwrap_or(unread.len() - 1);
                    reader.skip(distance);
                }
                skipped = true;
                continue;
            }
        };
        let offset = block.header.offset;
        if offset < expected || offset == 0 && skipped {
            losses.push(Loss { start: base.saturating_add(expected), end: None });
            (base, expected) = (base.saturating_add(expected), 0);
        }
        if offset > expected {
            losses.push(Loss { start: base.saturating_add(expected), end: Some(base.saturating_add(offset)) });
        }
        out.write_all(&bytes)?;
        reader.skip(block.bytes.len());
        reader.number += u64::from(!block.header.is_end_mark());
        (expected, due, skipped) = (offset + bytes.len() as u64, !block.header.last, false);
        if block.header.last {
            reader.skip_padding()?;
            (base, expected) = (base.saturating_add(expected), 0);
        }
    }
    if due || skipped {
        losses.push(Loss { start: base.saturating_add(expected), end: None });
        first_fault.get_or_insert(Error::Truncated { offset: reader.at });
    }
    Ok(Salvaged { losses, first_fault, read: reader.at })
}
