//! A break is where a writer died before its end mark, and another went on with a new frame, as happens to logs.

use super::block::check_stored;
use super::header::{Header, MAGIC};
use crate::base::error::{Error, Fault};
use crate::format::ids::Version;
use crate::format::wire::Reader;

#[derive(Clone, Copy)]
pub struct Break {
    /// Where the last whole block before it ends, in the file and in the bytes that were read from that.
    pub offset: u64,
    pub original_offset: u64,
    pub follows_flush: bool,
}

/// The breaks that a reader has passed. They are reported once all else has been given.
#[derive(Default)]
pub struct Breaks {
    first: Option<Break>,
    later: u64,
}

impl Breaks {
    pub fn add(&mut self, found: Break) {
        self.later += u64::from(self.first.is_some());
        self.first.get_or_insert(found).follows_flush &= found.follows_flush;
    }

    pub fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    pub fn take_error(&mut self) -> Option<Error> {
        let Breaks { first, later } = std::mem::take(self);
        let Break { offset, original_offset, follows_flush } = first?;
        Some(Error::Unfinished { offset, original_offset, later, follows_flush })
    }
}

/// The header that `bytes` start with, and its length.
fn header_of(bytes: &[u8]) -> Result<(Header, usize), Fault> {
    const NO_BLOCK: Fault = Fault::Damaged("it is no block");
    let mut rest = Reader(bytes);
    for expected in MAGIC {
        if rest.byte()? != expected {
            return Err(NO_BLOCK);
        }
    }
    let version = Version::from_id(rest.byte()?).ok_or(NO_BLOCK)?;
    Header::read(&mut rest, version).map(|header| (header, bytes.len() - rest.0.len()))
}

/// Whether `bytes` are the start of a block that its writer never finished. One that is stored may hold files of ours, which
/// must not pass for a new frame, so past its header only a log's block counts.
pub fn is_torn_block(bytes: &[u8], follows_flush: bool) -> bool {
    match header_of(bytes) {
        Ok((header, length)) => {
            bytes.len() < length + header.payload_size + header.trailer_size() && (header.flushed || follows_flush)
        }
        Err(fault) => fault == Fault::ENDS_EARLY,
    }
}

/// The length of the block that `bytes` start with, if it would start a frame.
pub fn first_block_length(bytes: &[u8]) -> Option<usize> {
    let (header, length) = header_of(bytes).ok()?;
    (header.offset == 0).then(|| length + header.payload_size + header.trailer_size())
}

pub fn is_sound(block: &[u8]) -> bool {
    header_of(block).is_ok_and(|(header, _)| check_stored(&header, block, 0).is_ok())
}
