//! Says from a file's statistics which blocks hold no part of a candidate. Where it is unsure, a block is read.

use std::collections::VecDeque;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::collector::Collector;
use super::doctypes::Doctypes;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::frame::index::{Index, ReadSeek};
use crate::frame::reader::{Address, BlockReader};
use crate::frame::skipping::Passed;
use crate::frame::statistics::{LONGEST_ENTRIES, Names, Section, Statistics};
use crate::parse::stream::PieceLexer;
use crate::xml::interest::Interest;
use crate::xml::sieve::{Bits, Sieve};

/// What a block that is passed over takes in the list, beside its stand-in.
const ENTRY_MEMORY: u64 = 64;

struct Shortlister<'a> {
    index: &'a Index,
    interest: &'a Interest,
    options: &'a Options,
    reading: &'a Reading,
    passed: Passed,
    /// The block that the next entry should be of.
    next: u64,
    /// Whether no document goes on into that block.
    is_between_documents: bool,
    /// The sieve under the DTD of the frame at hand, and its encoding, unless those are not known.
    document: Option<(Arc<Sieve>, &'static Encoding)>,
    /// The latest blocks, which one candidate may span: where they start in the list, and the clues that they may hold.
    run: Option<(usize, Bits)>,
}

impl Shortlister<'_> {
    /// For a document that starts with this `stand_in`.
    fn start_document(&self, stand_in: &[u8]) -> Option<(Arc<Sieve>, &'static Encoding)> {
        let mut doctypes = Doctypes::new(self.interest.clone(), self.options, &self.reading.budget);
        let (mut lexer, nothing) = (PieceLexer::guessing(), Interest::default());
        let stretch = lexer.feed_at_once(stand_in, false, true, |lexed, open| {
            Collector::new(&nothing, open).collect(lexed, &nothing)
        })?;
        doctypes.read(&stretch).ok().filter(|_| !stretch.roots.is_empty())?;
        Some((doctypes.interest.sieve.clone()?, lexer.charset().encoding))
    }

    /// Has all the blocks of the run be read.
    fn give_up_run(&mut self) {
        self.run.take().into_iter().for_each(|(start, _)| self.passed.blocks.truncate(start));
    }

    /// Whether a later block may copy from this one.
    fn may_be_copied(&self, number: u64) -> bool {
        let frame = self.index.frame_of(number);
        let followed = frame.first_block.saturating_add(frame.vouched.map_or(0, |vouched| vouched.followed));
        number + 1 >= followed && followed < self.index.block_at(self.index.frame_end(frame.start))
    }

    fn take(&mut self, number: u64, statistics: Option<Statistics>) -> Result<()> {
        let follows = std::mem::replace(&mut self.next, number + 1) == number;
        let was_between_documents = follows && self.is_between_documents;
        self.is_between_documents = false;
        if self.index.frame_of(number).first_block == number {
            let first = statistics.as_ref().filter(|_| was_between_documents);
            self.document = first.and_then(|first| self.start_document(&first.stand_in));
            self.give_up_run();
        } else if !follows {
            self.document = None;
        }
        let known = self
            .document
            .clone()
            .zip(statistics)
            .filter(|((_, encoding), own)| own.transcoding.encoding() == *encoding);
        let Some(((sieve, _), statistics)) = known else {
            self.give_up_run();
            return Ok(());
        };
        let may_span = |open: &Names| open.iter().any(|name| sieve.may_select(name, |_, _| true));
        self.is_between_documents = statistics.open[1].0.is_empty();
        if !may_span(&statistics.open[0]) {
            self.run = Some((self.passed.blocks.len(), 0));
        }
        let Some((_, clues)) = &mut self.run else { return Ok(()) };
        *clues |= statistics.possible_clues(&sieve);
        if sieve.selects(*clues) || self.may_be_copied(number) {
            self.give_up_run();
            return Ok(());
        }
        self.run.take_if(|_| !may_span(&statistics.open[1]));
        self.passed.lease.grow(ENTRY_MEMORY + statistics.stand_in.len() as u64)?;
        self.passed.blocks.push_back((number, statistics.stand_in));
        Ok(())
    }

    fn read_section(&mut self, input: &mut dyn ReadSeek, address: Address) -> Result<()> {
        let mut reader = BlockReader::frugal(self.reading);
        reader.jump(input, address)?;
        let block = reader.peek_block(input)?;
        let _lease = self.reading.budget.lease("its statistics").of((3 * block.bytes.len() + LONGEST_ENTRIES) as u64)?;
        let in_block = |fault: crate::base::error::Fault| fault.in_block(address.number);
        let Some(section) = Section::read(&block).map_err(in_block)?.filter(|_| block.header.offset == address.offset)
        else {
            return Ok(());
        };
        let first = self.index.frame_of(address.number).first_block.saturating_add(section.first).max(self.next);
        // It ends with the block before it. One that does not is of some other blocks.
        if first.saturating_add(section.blocks().count() as u64) == address.number + 1 {
            for (number, statistics) in (first..).zip(section.blocks()) {
                self.take(number, statistics.map_err(in_block)?)?;
            }
        }
        Ok(())
    }
}

/// The blocks that a reader with this `interest` need not read. Statistics that are damaged, or too large, count as none.
pub fn passed(
    input: &mut dyn ReadSeek,
    index: &Index,
    interest: &Interest,
    options: &Options,
    reading: &Reading,
) -> Result<Passed> {
    let passed = Passed { blocks: VecDeque::new(), lease: reading.budget.lease("its statistics") };
    let mut shortlister = Shortlister {
        index,
        interest,
        options,
        reading,
        passed,
        next: 0,
        is_between_documents: true,
        document: None,
        run: None,
    };
    for &address in index.sections.iter().filter(|_| interest.sieve.is_some()) {
        reading.progress.check()?;
        match shortlister.read_section(input, address) {
            Err(error @ (Error::Io(_) | Error::Cancelled)) => return Err(error),
            Err(_) => break,
            Ok(()) => {}
        }
    }
    shortlister.give_up_run();
    Ok(shortlister.passed)
}
