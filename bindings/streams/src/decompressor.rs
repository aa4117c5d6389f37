use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, Read, Write};

use xmlsyl::{Decoder, Options, Result};

use crate::{Directive, Pause, Stream, input_after_end};

/// The most input that is copied at a time.
const PIECE: usize = 256 << 10;

/// The input that has arrived, and that the decoder has yet to take.
#[derive(Default)]
struct Arrived {
    bytes: VecDeque<u8>,
    has_ended: bool,
}

impl Read for Arrived {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.bytes.is_empty() && !self.has_ended {
            Err(ErrorKind::WouldBlock.into())
        } else {
            self.bytes.read(buffer)
        }
    }
}

pub struct Decompressor(Decoder<Arrived>);

impl Decompressor {
    pub fn new(options: &Options) -> Self {
        Decompressor(Decoder::with_options(Arrived::default(), options))
    }
}

impl Stream for Decompressor {
    fn run(&mut self, input: &mut &[u8], output: &mut &mut [u8], directive: Directive) -> Result<Pause> {
        if self.0.get_mut().has_ended && !input.is_empty() {
            return Err(input_after_end());
        }
        loop {
            match self.0.fill_buf() {
                Ok([]) => return Ok(Pause::Done),
                Ok(_) if output.is_empty() => return Ok(Pause::NeedsOutput),
                Ok(bytes) => {
                    let count = output.write(bytes)?;
                    self.0.consume(count);
                }
                Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error.into()),
                Err(_) if input.is_empty() && directive != Directive::End => return Ok(Pause::NeedsInput),
                Err(_) => {
                    let (piece, rest) = input.split_at(input.len().min(PIECE));
                    let arrived = self.0.get_mut();
                    arrived.bytes.extend(piece);
                    arrived.has_ended = rest.is_empty() && directive == Directive::End;
                    *input = rest;
                }
            }
        }
    }
}
