//! The blocks of a compressed file, a frame at a time, as bytes or straight from their columns.

use std::io::{self, Read};
use std::sync::Arc;

use super::super::collector::Stretch;
use super::super::columns::{self, Slices};
use crate::base::ahead::Ahead;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::header::Header;
use crate::frame::source::Source;
use crate::mode::Layout;
use crate::xml::interest::Interest;
use crate::xml::open::Open;

/// What a worker has made of the columns of a regular XMill block.
pub struct Collected {
    pub block: Arc<Block>,
    /// Its first stretch, and the others.
    pub stretch: Stretch,
    rest: Option<Box<Slices>>,
    /// The elements open after it.
    pub open: Open,
    pub interest: Arc<Interest>,
}

impl Collected {
    /// All the values that are given.
    pub fn values(&self) -> &[u8] {
        self.rest.as_ref().map_or(&self.stretch.bytes, |rest| &rest.heap)
    }
}

pub enum Worked {
    Bytes(Arc<Block>, Vec<u8>),
    Columns(Box<Collected>),
}

impl Worked {
    fn block(&self) -> &Arc<Block> {
        match self {
            Worked::Bytes(block, _) => block,
            Worked::Columns(collected) => &collected.block,
        }
    }
}

/// With no `interest`, it gives bytes.
fn work(
    block: &Arc<Block>,
    interest: Option<&Arc<Interest>>,
    reading: &Reading,
    scratch: &mut Scratch,
) -> Result<Worked> {
    let header = &block.header;
    // The checksum of a short block covers its original bytes, so they must be built.
    let has_columns = header.layout == Layout::Xmill && !header.irregular && !header.is_short();
    let Some(interest) = interest.filter(|interest| has_columns && !interest.everything) else {
        return Ok(Worked::Bytes(Arc::clone(block), block.decode(reading, scratch)?));
    };
    let (stretch, rest, open) = block.open(reading, scratch, |setting, toolkit| {
        columns::collect(block.payload(), block.number, setting, toolkit, interest)
    })?;
    let (block, interest) = (Arc::clone(block), Arc::clone(interest));
    Ok(Worked::Columns(Box::new(Collected { block, stretch, rest, open, interest })))
}

enum Hand {
    Empty,
    /// A block's bytes, and how many of them have been read.
    Bytes(Vec<u8>, usize),
    Columns(Box<Collected>),
    /// The stretches of a block whose first has been taken.
    Slices(Ahead<(Stretch, bool), Slices>),
    /// The first block of the next frame.
    NextFrame(Worked),
    Ended,
}

pub struct Frames<R> {
    pub source: Source<R, Worked>,
    hand: Hand,
    /// The number and the header of the block at hand.
    pub block: Option<(u64, Header)>,
    /// Whether reading goes on into the next frame, as it must in the middle of a tar.
    pub runs_on: bool,
    /// Once all is read, the error for any breaks in the file.
    pub unfinished: Option<Error>,
}

impl<R: Read> Frames<R> {
    pub fn new(input: R, reading: &Reading) -> Self {
        Frames { source: Source::new(input, reading), hand: Hand::Empty, block: None, runs_on: false, unfinished: None }
    }

    /// Whether the block at hand has given all that it will.
    pub fn is_between_blocks(&self) -> bool {
        !matches!(self.hand, Hand::Bytes(..) | Hand::Columns(_) | Hand::Slices(_))
    }

    fn take_in_hand(&mut self, worked: Worked) {
        self.block = Some((worked.block().number, worked.block().header.clone()));
        self.hand = match worked {
            Worked::Bytes(_, bytes) if bytes.is_empty() => Hand::Empty,
            Worked::Bytes(_, bytes) => Hand::Bytes(bytes, 0),
            Worked::Columns(collected) => Hand::Columns(collected),
        };
    }

    fn fill_hand(&mut self, interest: Option<&Arc<Interest>>) -> Result<()> {
        loop {
            if self.runs_on {
                self.next_frame();
            }
            if !matches!(self.hand, Hand::Empty) {
                return Ok(());
            }
            if self.block.as_ref().map_or(0, |(number, _)| number + 1) >= self.source.range.end {
                self.source.extend();
            }
            let interest = interest.cloned();
            match self.source.next(move |block, reading, scratch| work(block, interest.as_ref(), reading, scratch)) {
                Err(error @ Error::Unfinished { .. }) => (self.hand, self.unfinished) = (Hand::Ended, Some(error)),
                Err(error) => return Err(error),
                Ok(None) => self.hand = Hand::Ended,
                Ok(Some(worked)) if worked.block().header.offset == 0 && self.block.is_some() => {
                    self.hand = Hand::NextFrame(worked)
                }
                Ok(Some(worked)) => self.take_in_hand(worked),
            }
        }
    }

    /// Goes on to the next frame, if this one has been read to its end and there is another.
    pub fn next_frame(&mut self) -> bool {
        match std::mem::replace(&mut self.hand, Hand::Empty) {
            Hand::NextFrame(worked) => {
                self.take_in_hand(worked);
                true
            }
            other => {
                self.hand = other;
                false
            }
        }
    }

    /// Takes the next block in hand, as columns if it has any that serve this `interest`.
    pub fn look_for_columns(&mut self, interest: &Arc<Interest>) -> Result<()> {
        self.fill_hand(Some(interest))?;
        match self.columns() {
            Some(collected) if !Arc::ptr_eq(&collected.interest, interest) => self.work_again(Some(interest)),
            _ => Ok(()),
        }
    }

    pub fn columns(&self) -> Option<&Collected> {
        if let Hand::Columns(collected) = &self.hand { Some(collected) } else { None }
    }

    /// Takes what `columns` has shown. Otherwise the block is read as bytes.
    pub fn take_columns(&mut self) -> Option<Box<Collected>> {
        let mut collected = self.empty_of_columns()?;
        if let Some(rest) = collected.rest.take() {
            self.hand = Hand::Slices(Ahead::new(rest, self.source.reading.threads_for(collected.block.memory()) > 1));
        }
        Some(collected)
    }

    /// The next stretch of a block whose columns were taken.
    pub fn next_slice(&mut self) -> Result<Option<Stretch>> {
        let Hand::Slices(slices) = &mut self.hand else { return Ok(None) };
        let slice = slices.next();
        if !matches!(slice, Ok(Some((_, false)))) {
            self.hand = Hand::Empty;
        }
        Ok(slice?.map(|(stretch, _)| stretch))
    }

    fn empty_of_columns(&mut self) -> Option<Box<Collected>> {
        match std::mem::replace(&mut self.hand, Hand::Empty) {
            Hand::Columns(collected) => Some(collected),
            other => {
                self.hand = other;
                None
            }
        }
    }

    fn work_again(&mut self, interest: Option<&Arc<Interest>>) -> Result<()> {
        if let Some(Collected { block, .. }) = self.empty_of_columns().map(|collected| *collected) {
            let worked = work(&block, interest, &self.source.reading, &mut self.source.scratch)?;
            self.take_in_hand(worked);
        }
        Ok(())
    }
}

/// No read spans two blocks.
impl<R: Read> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_hand(None)?;
        self.work_again(None)?;
        let Hand::Bytes(bytes, read) = &mut self.hand else { return Ok(0) };
        let count = (&bytes[*read..]).read(buffer)?;
        *read += count;
        if *read == bytes.len() {
            self.hand = Hand::Empty;
        }
        Ok(count)
    }
}
