//! The blocks of a file of ours in order, a frame at a time: as bytes, or as a parser has taken them from their columns.

use std::any::Any;
use std::io::Read;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::copied::stores::Bytes;
use crate::frame::header::Header;
use crate::frame::source::Source;
use crate::work::memory::Lease;

/// What a `Parser` has made of a block.
pub struct Parsed {
    /// Whether a document that starts with it is plainly XML.
    pub is_xml: bool,
    pub value: Box<dyn Any + Send + Sync>,
}

/// Reads a block without building its bytes, if it can. It runs on the worker threads.
pub type Parser = Arc<dyn Fn(&Arc<Block>, &Reading, &mut Scratch) -> Result<Option<Parsed>> + Send + Sync>;

enum Form {
    /// With how many of them have been read.
    Bytes(Bytes, usize),
    Parsed(Parsed, Parser),
}

pub struct Worked(Arc<Block>, Form);

fn work(block: &Arc<Block>, parser: Option<&Parser>, reading: &Reading, scratch: &mut Scratch) -> Result<Worked> {
    let parsed = parser.map(|parser| parser(block, reading, scratch)).transpose()?.flatten();
    let form = match parsed.zip(parser) {
        Some((parsed, parser)) => Form::Parsed(parsed, Arc::clone(parser)),
        None => Form::Bytes(block.decode(reading, scratch)?, 0),
    };
    Ok(Worked(Arc::clone(block), form))
}

pub struct Frames {
    pub source: Source<Worked>,
    /// What is left of the block at hand.
    hand: Option<Worked>,
    lease: Lease,
    /// The first block of the next frame, once this one has been read.
    waiting: Option<Worked>,
    has_ended: bool,
    /// The number and the header of the block at hand.
    pub block: Option<(u64, Header)>,
    /// Its offset, if it does not start where the bytes before it have ended.
    pub gap_end: Option<u64>,
    pub is_in_first_frame: bool,
    /// Whether reading goes on into the next frame, as it must in the middle of a tar.
    pub runs_on: bool,
    /// Once all is read, the error for any breaks in the file.
    pub unfinished: Option<Error>,
}

impl Frames {
    pub fn new(reading: &Reading) -> Self {
        Frames {
            source: Source::new(reading),
            hand: None,
            lease: reading.budget.lease("a decoded block"),
            waiting: None,
            has_ended: false,
            block: None,
            gap_end: None,
            is_in_first_frame: true,
            runs_on: false,
            unfinished: None,
        }
    }

    /// Whether the block at hand has given all that it will.
    pub fn is_between_blocks(&self) -> bool {
        self.hand.is_none()
    }

    fn take_in_hand(&mut self, worked: Worked) {
        let (offset, before) = (worked.0.header.offset, self.block.as_ref().map(|(_, header)| header.bytes().end));
        self.gap_end = (offset > 0 && before.is_some_and(|end| end != offset)).then_some(offset);
        self.block = Some((worked.0.number, worked.0.header.clone()));
        self.hand = Some(worked).filter(|worked| !matches!(&worked.1, Form::Bytes(bytes, _) if bytes.is_empty()));
    }

    fn fill_hand(&mut self, input: &mut dyn Read, parser: Option<&Parser>) -> Result<()> {
        while self.hand.is_none() && !self.has_ended && (self.waiting.is_none() || self.runs_on) {
            if self.next_frame() {
                continue;
            }
            self.lease.resize(0)?;
            self.source.extend_to(self.block.as_ref().map_or(0, |(number, _)| number + 1) + 1);
            let parser = parser.cloned();
            match self.source.next(input, move |block, reading, scratch| work(block, parser.as_ref(), reading, scratch))
            {
                Err(error @ Error::Unfinished { .. }) => (self.has_ended, self.unfinished) = (true, Some(error)),
                Err(error) => return Err(error),
                Ok(None) => self.has_ended = true,
                Ok(Some(worked)) => {
                    self.lease.resize(worked.0.header.size as u64)?;
                    match worked.0.header.offset == 0 && self.block.is_some() {
                        true => self.waiting = Some(worked),
                        false => self.take_in_hand(worked),
                    }
                }
            }
        }
        Ok(())
    }

    /// Goes on to the next frame, if this one has been read to its end and there is another.
    pub fn next_frame(&mut self) -> bool {
        self.is_in_first_frame &= self.waiting.is_none();
        self.waiting.take().map(|worked| self.take_in_hand(worked)).is_some()
    }

    /// Takes the next block in hand, as this `parser` would have it.
    pub fn look(&mut self, input: &mut dyn Read, parser: Option<&Parser>) -> Result<()> {
        self.fill_hand(input, parser)?;
        let is_wanted = |used: &Parser| parser.is_some_and(|parser| Arc::ptr_eq(parser, used));
        if let Some(Worked(block, form)) =
            self.hand.take_if(|hand| matches!(&hand.1, Form::Parsed(_, used) if !is_wanted(used)))
        {
            drop(form);
            self.lease.resize(0)?;
            self.hand = Some(work(&block, parser, &self.source.reading, &mut self.source.scratch)?);
            self.lease.resize(block.header.size as u64)?;
        }
        Ok(())
    }

    pub fn parsed(&self) -> Option<&Parsed> {
        if let Some(Worked(_, Form::Parsed(parsed, _))) = &self.hand { Some(parsed) } else { None }
    }

    /// Takes what `parsed` has shown. Otherwise the block is read as bytes.
    pub fn take_parsed(&mut self) -> Option<Parsed> {
        let hand = self.hand.take_if(|hand| matches!(hand.1, Form::Parsed(..)))?;
        if let Form::Parsed(parsed, _) = hand.1 { Some(parsed) } else { None }
    }

    /// No read spans two blocks.
    pub fn read(&mut self, input: &mut dyn Read, buffer: &mut [u8]) -> Result<usize> {
        self.look(input, None)?;
        let Some(Worked(_, Form::Bytes(bytes, read))) = &mut self.hand else { return Ok(0) };
        let count = (&bytes[*read..]).read(buffer)?;
        *read += count;
        if *read == bytes.len() {
            self.source.history.recycle(std::mem::take(bytes));
            self.hand = None;
        }
        Ok(count)
    }
}
