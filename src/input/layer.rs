//! One layer of a stack of readers. It unwraps what the layer beneath gives, which it is lent for each call.

use std::io::{self, BufRead, Read};

use super::archive::Archive;
use super::compressors::Streams;
use super::frames::{Frames, Parser};
use super::indexed::{Indexed, Listed};
use super::names::Label;
use super::peek::{Lookahead, Peeked};
use super::tar::Tar;
use crate::base::error::Result;
use crate::frame::listing::Member;
use crate::work::progress::Progress;

pub enum Wrapper {
    /// The input itself.
    None,
    Compressor(Streams),
    Frames(Box<Frames>),
    /// These two have a way of their own to the bytes, and leave the layer beneath alone.
    Indexed(Box<Indexed>),
    Archive(Archive),
    Tar(Tar),
}

pub struct Layer {
    pub wrapper: Wrapper,
    pub ahead: Lookahead,
    pub label: Label,
    /// Whether it, or a layer beneath it, can be read no further.
    pub has_failed: bool,
}

impl Layer {
    pub fn new(wrapper: Wrapper, label: Label) -> Self {
        Layer { wrapper, ahead: Lookahead::default(), label, has_failed: false }
    }

    pub fn is_archive(&self) -> bool {
        matches!(self.wrapper, Wrapper::Tar(_) | Wrapper::Archive(_))
    }
}

/// A layer with all that lies beneath it, and without what it has looked ahead at.
pub struct Unwrapping<'a> {
    pub wrapper: &'a mut Wrapper,
    has_failed: &'a mut bool,
    lower: &'a mut [Layer],
    input: &'a mut dyn Read,
    progress: &'a Progress,
}

pub type Top<'a> = Peeked<Unwrapping<'a>, &'a mut Lookahead>;

/// What the last of the `layers` gives. The first gives the `input`.
pub fn top<'a>(layers: &'a mut [Layer], input: &'a mut dyn Read, progress: &'a Progress) -> Top<'a> {
    let (Layer { wrapper, ahead, has_failed, .. }, lower) =
        layers.split_last_mut().expect("the input is never taken off");
    Peeked { inner: Unwrapping { wrapper, has_failed, lower, input, progress }, ahead }
}

impl Top<'_> {
    /// The file of ours that it reads by its index, once nothing of that has been looked at and left unread.
    pub fn indexed(&mut self) -> Option<&mut Indexed> {
        match self.inner.wrapper {
            Wrapper::Indexed(indexed) if self.ahead.held().is_empty() => Some(indexed),
            _ => None,
        }
    }

    /// Passes over at most `count` bytes.
    pub fn skip(&mut self, count: u64) -> io::Result<()> {
        let held = count.min(self.held().len() as u64);
        self.consume(held as usize);
        match self.indexed() {
            Some(indexed) => indexed.position = indexed.position.saturating_add(count - held),
            None => _ = io::copy(&mut self.take(count - held), &mut io::sink())?,
        }
        Ok(())
    }
}

fn next_in_tar(tar: &mut Tar, beneath: &mut Top<'_>) -> io::Result<Option<Member>> {
    beneath.skip(tar.take_unread())?;
    match beneath.indexed().map_or(Listed::Unknown, Indexed::next_member) {
        Listed::Member(member) => {
            tar.start(member.size.unwrap_or(0));
            Ok(Some(member))
        }
        Listed::End => Ok(None),
        Listed::Unknown => tar.next(beneath),
    }
}

impl Unwrapping<'_> {
    /// There is none at the end of the archive, or if this is no archive.
    pub fn next_member(&mut self) -> Result<Option<Member>> {
        self.progress.check()?;
        let member = match self.wrapper {
            Wrapper::Archive(archive) => archive.next(),
            Wrapper::Tar(tar) => next_in_tar(tar, &mut top(self.lower, self.input, self.progress)).map_err(Into::into),
            _ => Ok(None),
        };
        member.inspect_err(|_| *self.has_failed = true)
    }

    /// Has frames take their next block in hand, as this `parser` would have it.
    pub fn look(&mut self, parser: &Parser) -> Result<()> {
        let Wrapper::Frames(frames) = self.wrapper else { return Ok(()) };
        frames
            .look(&mut top(self.lower, self.input, self.progress), Some(parser))
            .inspect_err(|_| *self.has_failed = true)
    }
}

impl Read for Unwrapping<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.progress.check()?;
        let is_on_index = matches!(self.lower.last(), Some(Layer { wrapper: Wrapper::Indexed(_), .. }));
        let read = match self.wrapper {
            Wrapper::None => self.input.read(buffer),
            Wrapper::Compressor(streams) => streams.read(&mut top(self.lower, self.input, self.progress), buffer),
            Wrapper::Frames(frames) => {
                frames.read(&mut top(self.lower, self.input, self.progress), buffer).map_err(Into::into)
            }
            Wrapper::Tar(tar) if !is_on_index => tar.read(&mut top(self.lower, self.input, self.progress), buffer),
            // After a fault in one of these, the next member can still be found.
            Wrapper::Tar(tar) => return tar.read(&mut top(self.lower, self.input, self.progress), buffer),
            Wrapper::Indexed(indexed) => return indexed.read(buffer),
            Wrapper::Archive(archive) => return archive.read(buffer),
        };
        read.inspect_err(|error| *self.has_failed |= error.kind() != io::ErrorKind::Interrupted)
    }
}
