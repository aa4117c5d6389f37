//! Where the earlier bytes of a frame lie. The writer and the reader each keep one, and it forgets alike in both.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::map::{Map, Place};
use crate::base::error::{Decoded, Fault, require};
use crate::format::limits::{MOST_KEPT_BLOCKS, MOST_KEPT_PIECES};

pub const TOO_MANY_PIECES: Fault = Fault::Damaged("its copies make too many pieces");

pub enum Content {
    /// A block that copies nothing is a store itself.
    Store(u32),
    Map(Arc<Map>),
    Forgotten,
}

pub struct Entry {
    pub bytes: Range<u64>,
    /// The offset of the first block that it rests on, by way of others too.
    pub rests_on: u64,
    pub content: Content,
}

#[derive(Default)]
pub struct Timeline {
    entries: VecDeque<Entry>,
    /// The offsets of those that have a map, and the pieces of all these.
    mapped: VecDeque<u64>,
    pieces: usize,
}

/// A map in the making.
pub struct Draft {
    pub map: Map,
    pub offset: u64,
    pub base_size: u64,
    pub rests_on: u64,
}

impl Timeline {
    pub fn pieces(&self) -> usize {
        self.pieces
    }

    pub fn blocks(&self) -> usize {
        self.entries.len()
    }

    /// The first entry that ends after this `offset`.
    fn index_at(&self, offset: u64) -> usize {
        self.entries.partition_point(|entry| entry.bytes.end <= offset)
    }

    pub fn at(&self, offset: u64) -> Option<&Entry> {
        self.entries.get(self.index_at(offset)).filter(|entry| entry.bytes.start <= offset)
    }

    /// Says whether there was one.
    pub fn forget_oldest_map(&mut self) -> bool {
        let Some(index) = self.mapped.pop_front().map(|offset| self.index_at(offset)) else { return false };
        if let Content::Map(map) = std::mem::replace(&mut self.entries[index].content, Content::Forgotten) {
            self.pieces -= map.count();
        }
        true
    }

    /// Says whether there was one.
    pub fn forget_oldest(&mut self) -> bool {
        if self.entries.front().is_some_and(|entry| matches!(entry.content, Content::Map(_))) {
            self.forget_oldest_map();
        }
        self.entries.pop_front().is_some()
    }

    /// `entry` lies after all the others, and is not empty.
    pub fn push(&mut self, entry: Entry) {
        if let Content::Map(map) = &entry.content {
            self.mapped.push_back(entry.bytes.start);
            self.pieces += map.count();
        }
        self.entries.push_back(entry);
        while self.entries.len() > MOST_KEPT_BLOCKS && self.forget_oldest() {}
        while self.pieces > MOST_KEPT_PIECES && self.forget_oldest_map() {}
    }

    /// Appends a copy to the `draft`, unless that would come to more than `most` pieces. `source` lies before its end.
    pub fn copy(&self, draft: &mut Draft, mut source: u64, length: usize, most: usize) -> Decoded<()> {
        let Draft { map, offset, base_size, rests_on } = draft;
        let end = map.size() + length;
        while let left @ 1.. = end - map.size() {
            let (before, up_to) = (map.size(), |end: u64, from: u64| (end - from).min(left as u64) as usize);
            let append = |map: &mut Map, other: Option<&Map>, range: Range<usize>| {
                let fits = map.count() + other.unwrap_or(map).count_in(&range) <= most;
                require(fits, TOO_MANY_PIECES).map(|()| map.append(other, range))
            };
            match source.checked_sub(*base_size) {
                None => map.push(up_to(*base_size, source), Place::in_base(source)),
                Some(from) if from >= *offset => {
                    let start = (from - *offset) as usize;
                    append(map, None, start..before.min(start + left))?;
                }
                Some(from) => match self.entries.get(self.index_at(from)) {
                    Some(entry) if entry.bytes.start <= from => {
                        let (start, length) = ((from - entry.bytes.start) as usize, up_to(entry.bytes.end, from));
                        *rests_on = entry.rests_on.min(*rests_on);
                        match &entry.content {
                            Content::Store(serial) => map.push(length, Place::in_store(*serial, start)),
                            Content::Map(other) => append(map, Some(other), start..start + length)?,
                            Content::Forgotten => map.push(length, Place::LOST),
                        }
                    }
                    next => map.push(up_to(next.map_or(*offset, |next| next.bytes.start), from), Place::LOST),
                },
            }
            require(map.count() <= most, TOO_MANY_PIECES)?;
            source += (map.size() - before) as u64;
        }
        Ok(())
    }
}
