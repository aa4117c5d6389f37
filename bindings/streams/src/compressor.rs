use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, BufRead, Write};

use xmlsyl::{Encoder, Options, Result};

use crate::{Directive, Pause, Stream, input_after_end};

/// What an encoder has written, and the caller has yet to take.
#[derive(Default)]
struct Pending(RefCell<VecDeque<u8>>);

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.get_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Pending {
    /// Says whether all has fitted.
    fn move_to(&self, output: &mut &mut [u8]) -> io::Result<bool> {
        let mut bytes = self.0.borrow_mut();
        while let count @ 1.. = output.write(bytes.fill_buf()?)? {
            bytes.consume(count);
        }
        Ok(bytes.is_empty())
    }
}

pub struct Compressor {
    /// It is gone once the input has ended, and has left the `rest`.
    encoder: Option<Encoder<Pending>>,
    rest: Pending,
}

impl Compressor {
    pub fn new(options: &Options) -> Self {
        Compressor { encoder: Some(Encoder::with_options(Pending::default(), options)), rest: Pending::default() }
    }
}

impl Stream for Compressor {
    fn run(&mut self, input: &mut &[u8], output: &mut &mut [u8], directive: Directive) -> Result<Pause> {
        let mut has_flushed = false;
        loop {
            if !self.encoder.as_ref().map_or(&self.rest, Encoder::get_ref).move_to(output)? {
                return Ok(Pause::NeedsOutput);
            }
            match (&mut self.encoder, directive) {
                (None, _) if input.is_empty() => return Ok(Pause::Done),
                (None, _) => return Err(input_after_end()),
                (Some(encoder), _) if !input.is_empty() => *input = &input[encoder.write(input)?..],
                (Some(_), Directive::Continue) => return Ok(Pause::NeedsInput),
                (Some(_), Directive::Flush) if has_flushed => return Ok(Pause::Done),
                (Some(encoder), Directive::Flush) => {
                    encoder.flush()?;
                    has_flushed = true;
                }
                (encoder, Directive::End) => {
                    self.rest = encoder.take().map(Encoder::finish).transpose()?.unwrap_or_default();
                }
            }
        }
    }
}
