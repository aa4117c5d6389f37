//! `compress --flush-timeout`: what a quiet pipe has given is written before long, so that a log survives a kill.

use std::cell::{Cell, RefCell};
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use super::input::Input;
use crate::api::{Encoder, Options};
use crate::base::error::Result;
use crate::input::peek::read_some;

pub struct LiveEncoder<W: Write> {
    encoder: RefCell<Encoder<W>>,
    timeout: Duration,
    /// When the oldest byte came that is not yet flushed.
    pending_since: Cell<Option<Instant>>,
}

/// Flushes the encoder when it would otherwise wait past the timeout. It lies beneath whatever unpacks the input.
pub struct Watched<'a, W: Write> {
    input: &'a mut Input,
    live: &'a LiveEncoder<W>,
}

impl<W: Write> LiveEncoder<W> {
    pub fn new(output: W, options: &Options, timeout: Duration) -> Self {
        let encoder = RefCell::new(Encoder::with_options(output, options));
        LiveEncoder { encoder, timeout, pending_since: Cell::new(None) }
    }

    pub fn watch<'a>(&'a self, input: &'a mut Input) -> Watched<'a, W> {
        Watched { input, live: self }
    }

    /// Gives the bytes read.
    pub fn compress(&self, input: &mut impl Read) -> Result<u64> {
        let (mut buffer, mut total) = (vec![0; 128 << 10], 0);
        while let count @ 1.. = read_some(input, &mut buffer)? {
            self.pending_since.set(self.pending_since.get().or_else(|| Some(Instant::now())));
            self.encoder.borrow_mut().write_all(&buffer[..count])?;
            total += count as u64;
        }
        self.encoder.borrow_mut().end()?;
        Ok(total)
    }
}

impl<W: Write> Read for Watched<'_, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let LiveEncoder { encoder, timeout, pending_since } = self.live;
        if pending_since.get().is_some_and(|since| !self.input.has_more_within(timeout.saturating_sub(since.elapsed())))
        {
            pending_since.set(None);
            encoder.borrow_mut().flush()?;
        }
        self.input.read(buffer)
    }
}
