//! What a block that copies is made of: pieces of stores and of the base. A copy of a copy is followed at once, so no piece
//! points to another.

use std::ops::Range;

/// Where a byte lies. The next byte of a piece has the next place.
#[derive(Clone, Copy, PartialEq)]
pub struct Place(u64);

#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    Base(u64),
    /// The serial number of a store, and a place in its bytes.
    Store(u32, usize),
    /// In bytes that are damaged, or that have not been read.
    Lost,
}

const IN_STORE: u64 = 1 << 62;
const LOST: u64 = 1 << 63;
/// A store has at most 64 MiB, so the end of one is never the start of the next.
const STORE_BITS: u32 = 27;
/// The memory of a piece.
pub const PIECE_BYTES: usize = size_of::<u32>() + size_of::<Place>();

impl Place {
    pub const LOST: Place = Place(LOST);

    pub fn in_base(at: u64) -> Self {
        Place(at)
    }

    pub fn in_store(serial: u32, at: usize) -> Self {
        Place(IN_STORE | u64::from(serial) << STORE_BITS | at as u64)
    }

    pub fn after(self, bytes: usize) -> Self {
        Place((self.0 + bytes as u64).min(LOST))
    }

    pub fn home(self) -> Home {
        match self.0 {
            at @ ..IN_STORE => Home::Base(at),
            LOST.. => Home::Lost,
            place => Home::Store((place >> STORE_BITS) as u32, (place % (1 << STORE_BITS)) as usize),
        }
    }
}

#[derive(Default)]
pub struct Map {
    /// Where each piece ends in the block, and the place of its first byte.
    ends: Vec<u32>,
    places: Vec<Place>,
}

impl Map {
    /// The bytes that it stands for.
    pub fn size(&self) -> usize {
        self.start_of(self.count())
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    fn start_of(&self, piece: usize) -> usize {
        piece.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    fn piece_at(&self, at: usize) -> usize {
        self.ends.partition_point(|&end| end as usize <= at)
    }

    /// How many pieces have any of these bytes.
    pub fn count_in(&self, range: &Range<usize>) -> usize {
        self.piece_at(range.end - 1) + 1 - self.piece_at(range.start)
    }

    /// The piece that has the byte `at`.
    pub fn around(&self, at: usize) -> (Range<usize>, Place) {
        let piece = self.piece_at(at);
        (self.start_of(piece)..self.ends[piece] as usize, self.places[piece])
    }

    /// The pieces of a `range`, cut to it.
    pub fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = (Range<usize>, Place)> {
        let first = self.piece_at(range.start);
        let mut start = self.start_of(first);
        self.ends[first..].iter().zip(&self.places[first..]).map_while(move |(&end, place)| {
            let (own, from) = (start, start.max(range.start));
            start = end as usize;
            (from < range.end).then(|| (from..start.min(range.end), place.after(from - own)))
        })
    }

    /// Appends `length` bytes. A piece that goes on from the last is one with it.
    pub fn push(&mut self, length: usize, place: Place) {
        let end = (self.size() + length) as u32;
        match self.count().checked_sub(1) {
            _ if length == 0 => {}
            Some(last) if self.places[last].after(self.size() - self.start_of(last)) == place => self.ends[last] = end,
            _ => {
                self.ends.push(end);
                self.places.push(place);
            }
        }
    }

    /// Appends a `range` of an `other` map, or of this one.
    pub fn append(&mut self, other: Option<&Map>, range: Range<usize>) {
        let source = other.unwrap_or(self);
        let (first, last) = (source.piece_at(range.start), source.piece_at(range.end - 1));
        let head = (source.ends[first] as usize).min(range.end) - range.start;
        let place = source.places[first].after(range.start - source.start_of(first));
        let (rest, shift) = (first + 1..last + 1, self.size().wrapping_sub(range.start) as u32);
        self.push(head, place);
        let appended = self.count();
        match other {
            Some(other) => {
                self.ends.extend_from_slice(&other.ends[rest.clone()]);
                self.places.extend_from_slice(&other.places[rest]);
            }
            None => {
                self.ends.extend_from_within(rest.clone());
                self.places.extend_from_within(rest);
            }
        }
        self.ends[appended..].iter_mut().for_each(|end| *end = (*end).min(range.end as u32).wrapping_add(shift));
    }

    /// Drops all after the first `size` bytes.
    pub fn truncate(&mut self, size: usize) {
        let count = size.checked_sub(1).map_or(0, |last| self.piece_at(last) + 1);
        self.ends.truncate(count);
        self.places.truncate(count);
        self.ends.last_mut().into_iter().for_each(|end| *end = size as u32);
    }

    pub fn shrink_to_fit(&mut self) {
        self.ends.shrink_to_fit();
        self.places.shrink_to_fit();
    }
}
