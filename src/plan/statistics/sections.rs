//! Gathers the statistics of blocks into sections, and leaves out what costs too much.

use std::io;

use super::{Gathered, USUAL_BITS};
use crate::frame::statistics::Section;
use crate::frame::statistics::column::{Column, ColumnPath};
use crate::frame::statistics::filter::Filter;

/// What statistics that nobody has asked for may add to a file.
const MOST_PERMILLE: usize = 9;
/// A section ends at about so many bytes, so that neither its writer nor its reader holds much.
const FULL: usize = 1 << 20;
/// What a section takes beside its entries and its filters, and what a filter takes beside its bytes.
const OVERHEAD: usize = 24;
const FILTER_OVERHEAD: usize = 3;

#[derive(Default)]
pub struct Sections {
    /// The blocks that are in no section yet, and their section without the filters that nobody has asked for.
    waiting: Vec<Option<Gathered>>,
    lean: Section,
    key_count: usize,
    /// The stored bytes of the blocks so far, and of the sections.
    stored: usize,
    spent: usize,
    /// A reader has no use for any statistics after a gap, nor unless the first block has some.
    has_given_up: bool,
    /// Those of the paths that were asked for which have had a value.
    pub filtered: Vec<ColumnPath>,
}

/// The most bits with which the filters for the keys of these `blocks` fit in so much `room`. Where none do, the path with
/// the most keys goes without.
fn fitting_bits(blocks: &mut [Option<Gathered>], room: usize) -> Option<u8> {
    loop {
        let keys = || blocks.iter().flatten().flat_map(|block| &block.keys);
        let size = |bits: u8| keys().map(|(_, keys)| Filter::size(keys.len(), bits) + FILTER_OVERHEAD).sum::<usize>();
        let largest = keys().max_by_key(|(_, keys)| keys.len())?.0.clone();
        if let Some(bits) = USUAL_BITS.rev().find(|&bits| size(bits) <= room) {
            return Some(bits);
        }
        blocks.iter_mut().flatten().for_each(|block| block.keys.retain(|(path, _)| *path != largest));
    }
}

impl Sections {
    /// For the next block, of so many `stored` bytes. Says whether the section is full.
    pub fn add(&mut self, gathered: Option<Gathered>, stored: usize) -> bool {
        self.has_given_up |= self.stored == 0 && gathered.is_none();
        self.stored = self.stored.saturating_add(stored);
        if self.has_given_up {
            return false;
        }
        for Column { path, filter, .. } in gathered.iter().flat_map(|own| &own.statistics.columns) {
            let is_new = filter.as_ref().is_some_and(|filter| filter.count > 0) && !self.filtered.contains(path);
            self.filtered.extend(is_new.then(|| path.clone()));
        }
        self.lean.add(gathered.as_ref().map(|own| &own.statistics));
        self.key_count += gathered.iter().flat_map(|own| &own.keys).map(|(_, keys)| keys.len()).sum::<usize>();
        self.waiting.push(gathered);
        self.lean.entries.len() + self.lean.filters.len() + self.key_count + self.waiting.len() * OVERHEAD >= FULL
    }

    /// The payload of a section to follow the blocks so far. If it `is_asked_for`, it is written whatever it costs.
    pub fn take(&mut self, is_asked_for: bool) -> io::Result<Option<Vec<u8>>> {
        let (mut blocks, first) = (std::mem::take(&mut self.waiting), self.lean.first);
        let next = first + blocks.len() as u64;
        let lean = std::mem::replace(&mut self.lean, Section { first: next, ..Section::default() });
        if blocks.is_empty() {
            return Ok(None);
        }
        let mut payload = lean.payload()?;
        (self.spent, self.key_count) = (self.spent + payload.len() - lean.filters.len() + OVERHEAD, 0);
        let room = (self.stored / 1000 * MOST_PERMILLE).checked_sub(self.spent);
        if let Some(bits) = room.and_then(|room| fitting_bits(&mut blocks, room)) {
            let mut section = Section { first, ..Section::default() };
            blocks.into_iter().for_each(|block| section.add(block.map(|block| block.with_filters(bits)).as_ref()));
            let before = std::mem::replace(&mut payload, section.payload()?);
            self.spent += payload.len().saturating_sub(before.len());
        }
        self.has_given_up = (room.is_none() || next == 1) && !is_asked_for;
        Ok((!self.has_given_up).then_some(payload))
    }
}
