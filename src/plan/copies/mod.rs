//! Decides which blocks copy from earlier bytes.

mod anchors;
mod base_index;
mod gathering;
mod matcher;
mod past;
mod primer;
mod run;
mod survey;
mod worth;

use std::sync::Arc;

use super::request::Request;
use crate::base::error::Result;
use crate::coder::Scratch;
use crate::format::limits::WINDOW;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::copied::map::PIECE_BYTES;
use crate::frame::copied::steps::Step;
use crate::frame::copied::stores::CACHED_BYTES;
use crate::frame::copied::timeline::{Content, Entry};
use crate::frame::listing::Listing;
use crate::xml::encoding::is_utf16;
use anchors::{Anchor, Table, USUAL_SPARSENESS};
use base_index::BaseIndex;
pub use gathering::Arrival;
use gathering::Gathering;
use matcher::Matcher;
use past::Past;
use run::Run;
use survey::Survey;
use worth::Worth;

/// With less memory than this, copies reach less far.
pub const FULL_MEMORY: u64 = 400 << 20;
const MOST_TABLE_BITS: u32 = 22;
/// The percent of a block that must be known for it to copy. The blocks of ordinary dumps come to 15 or so, which gains them
/// nothing. It is less once independence has been given up, and more where the pool would have bytes that are still zipped.
const KNOWN: u64 = 25;
const KNOWN_IN_RUN: u64 = 5;
const KNOWN_IF_ZIPPED: u64 = 75;
/// A shorter block is not the first to copy, unless that is asked for. It would cost the file its older readers.
const LEAST_FIRST: usize = 1 << 20;

/// What is known of a block before any bytes are compared.
pub struct Prospect {
    anchors: Vec<Anchor>,
    survey: Survey,
    /// The percent of it that must be known for it to copy, unless it `repeats_itself`.
    least_known: u64,
    repeats_itself: bool,
}

impl Prospect {
    fn pays(&self, given: u64) -> bool {
        self.repeats_itself || self.survey.known(given) >= self.least_known
    }
}

pub struct Copier {
    past: Past,
    table: Option<Table>,
    gathering: Gathering,
    has_copied: bool,
    is_asked: bool,
    memory: u64,
    worth: Worth,
}

impl Copier {
    /// Whether a frame with this `first` block needs one.
    pub fn is_wanted(request: &Request, first: &Arrival) -> bool {
        request.copies() && (!first.alone || request.is_patch || request.long == Some(true))
    }

    /// A patch's base is read here.
    pub fn new(request: &Request, reading: &Reading) -> Result<Self> {
        let memory = request.memory.filter(|&memory| memory < FULL_MEMORY).unwrap_or(u64::MAX);
        let base = reading.bases.as_ref().map(|bases| bases.for_compressing(reading)).transpose()?;
        let base = base.map(|base| BaseIndex::new(base, table_bits(memory), &reading.progress)).transpose()?;
        Ok(Copier {
            is_asked: request.long == Some(true) || base.is_some(),
            past: Past::new(base, WINDOW.min(memory / 16), (CACHED_BYTES as u64).min(memory / 4) as usize),
            table: None,
            gathering: Gathering::new(request.block_bytes()),
            has_copied: false,
            memory,
            worth: Worth::of(&request.level(), request.is_patch),
        })
    }

    /// None if the block is sure to copy nothing.
    pub fn look_at(&mut self, block: &Arrival) -> Option<Prospect> {
        let (bytes, offset, is_patch) = (&block.bytes, block.offset, self.past.base.is_some());
        if offset == 0 {
            self.gathering.first_checksum = crc32fast::hash(bytes);
        }
        // Each piece of a log should outlast damage to the others.
        if bytes.is_empty() || block.flushed && !self.is_asked {
            return None;
        }
        let sparseness = self.past.base.as_ref().map_or(USUAL_SPARSENESS, |base| base.sparseness.min(USUAL_SPARSENESS));
        let anchors = anchors::find(bytes, sparseness);
        let needed = ((offset + bytes.len() as u64) >> (sparseness - 1)).next_power_of_two().ilog2();
        let bits = needed.max(if block.alone { 8 } else { 17 }).min(table_bits(self.memory));
        let table = self.table.get_or_insert_with(|| Table::new(bits));
        table.grow(bits);
        let survey = Survey::of(&anchors, bytes.len(), offset, table, &self.past);
        let least_known = match block.is_zipped {
            is_zipped if is_patch && offset == 0 && !(is_zipped && block.alone) => 0,
            true => KNOWN_IF_ZIPPED,
            false if self.is_asked || self.gathering.has_blocks() => KNOWN_IN_RUN,
            false => KNOWN,
        };
        let repeats_itself = !block.is_zipped && survey.shows_versions();
        let prospect = Prospect { least_known, repeats_itself, anchors, survey };
        let may_copy = self.is_asked || self.has_copied || bytes.len() >= LEAST_FIRST;
        if may_copy && prospect.pays(prospect.survey.votes.values().sum()) {
            return Some(prospect);
        }
        table.add(&prospect.anchors, offset);
        None
    }

    /// Whether more of the earlier blocks must be written before this one can be matched.
    pub fn must_wait(&self, prospect: &Prospect) -> bool {
        self.past.is_unsettled() || prospect.survey.votes.keys().any(|&serial| self.past.awaits(serial))
    }

    /// The steps of the block, if it is to copy.
    pub fn steps(
        &mut self,
        block: &Arrival,
        prospect: Prospect,
        reading: &Reading,
        scratch: &mut Scratch,
    ) -> Result<Option<Vec<Step>>> {
        let (Some(table), (chosen, given)) = (&mut self.table, self.past.choose(&prospect.survey.votes)) else {
            return Ok(None);
        };
        if !prospect.pays(given) {
            table.add(&prospect.anchors, block.offset);
            return Ok(None);
        }
        self.past.load(&chosen, block.offset, reading, scratch)?;
        let is_wide = block.declared.is_some_and(is_utf16);
        let steps =
            Matcher::new(&block.bytes, block.offset, &prospect.anchors, table, &mut self.past, self.worth, is_wide)
                .steps();
        if let Some(error) = self.past.base.as_mut().and_then(|base| base.failure.take()) {
            return Err(error);
        }
        let copied = 100 * steps.iter().map(|step| step.length as u64).sum::<u64>() / block.bytes.len() as u64;
        // The first block of a patch names the base, so that its lack is known before any output.
        let names_base = prospect.least_known == 0 && (!block.alone || steps.iter().any(|step| step.length > 0));
        Ok((names_base || copied >= prospect.least_known.max(1)).then_some(steps))
    }

    /// Whether the run at hand must end before a block with these `steps`.
    pub fn is_full(&self, block: &Arrival, steps: &[Step]) -> bool {
        self.gathering.is_full(&self.past, block, steps)
    }

    /// Adds a block that copies to the run at hand. Gives how many of its bytes are copied.
    pub fn add_copying(&mut self, block: &Arrival, steps: Vec<Step>, listing: Option<Listing>) -> Result<usize> {
        let copied = self.gathering.add(&mut self.past, block, steps, listing)?;
        let (timeline, most) = (&mut self.past.timeline, self.memory / 16 / PIECE_BYTES as u64);
        while timeline.pieces() as u64 > most && timeline.forget_oldest_map() {}
        self.has_copied = true;
        Ok(copied)
    }

    /// Adds a block that copies nothing. No run is at hand.
    pub fn add_plain(&mut self, block: &Arrival) {
        let (bytes, serial) = (block.offset..block.offset + block.bytes.len() as u64, self.past.next_serial());
        if !bytes.is_empty() {
            self.past.timeline.push(Entry { bytes, rests_on: block.offset, content: Content::Store(serial) });
            self.past.add(Arc::clone(&block.bytes), 0, None);
            self.spare_memory();
        }
    }

    /// Under a limit, what is decoded makes way for the coders.
    fn spare_memory(&mut self) {
        if self.memory < FULL_MEMORY {
            self.past.evict_all();
        }
    }

    /// Ends the run at hand, if there is one.
    pub fn end_run(&mut self) -> Option<Run> {
        self.gathering.end(&mut self.past).inspect(|_| self.spare_memory())
    }

    /// Takes the first block that a job has given.
    pub fn note_written(&mut self, block: &Block) {
        self.past.note_written(block);
    }
}

fn table_bits(memory: u64) -> u32 {
    (memory / 128).max(1 << 17).ilog2().min(MOST_TABLE_BITS)
}
