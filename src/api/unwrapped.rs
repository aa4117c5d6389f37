//! Takes every compressor off an input, ours too.

use std::io::{self, Read};

use super::{Decoder, Options};
use crate::base::peek::Peeked;
use crate::base::signature::Signature;
use crate::base::tar;
use crate::base::unpack::Unpacking;
use crate::frame::header::MAGIC;

/// As in `a.tar.gz.xsyl`, with one to spare.
const MOST_WRAPPINGS: usize = 3;

pub type Unwrapped<'a> = Peeked<Box<dyn Read + 'a>>;

/// What `input` holds inside our format and other compressors', and whether it was inside any.
pub fn unwrapped<'a>(input: impl Read + 'a, options: &Options) -> io::Result<(Unwrapped<'a>, bool)> {
    let mut input: Unwrapped<'a> = Peeked::new(Box::new(input));
    for wrappings in 0..MOST_WRAPPINGS {
        let head = input.peek(tar::RECORD)?;
        input = Peeked::new(match Signature::of(head).and_then(Signature::packing) {
            Some(packing) => Box::new(Unpacking::new(input, packing, options.reading.memory_bytes())),
            None if head.starts_with(&MAGIC) => Box::new(Decoder::with_options(input, options)),
            None => return Ok((input, wrappings > 0)),
        });
    }
    Ok((input, true))
}
