//! Finds a zip's directory, and reads its entries one at a time.

use std::io::{self, BufReader, Read};

use memchr::memmem;

use super::records::Description;
use crate::base::error::Result;
use crate::format::zip::{END_MAGIC, END_SIZE, ENTRY_MAGIC, ENTRY_SIZE, LOCAL_MAGIC, number};
use crate::input::methods::too_many;
use crate::input::seekable::Seekable;
use crate::work::memory::{Budget, Lease};

const WIDE_END_MAGIC: [u8; 4] = *b"PK\x06\x06";
const WIDE_END_SIZE: usize = 56;
const LOCATOR_MAGIC: [u8; 4] = *b"PK\x06\x07";
const LOCATOR_SIZE: usize = 20;
/// The end record's comment, and as much padding again.
const LONGEST_TAIL: usize = 128 << 10;
const MOST_ENDS_TRIED: usize = 16;

/// What an end record says of the directory.
struct End {
    start: u64,
    size: u64,
    /// Places are stated without the bytes in front of the zip, unless its maker has added those.
    stated_start: u64,
    /// A count of 16 bits wraps round, or stands at its highest.
    least_entries: u64,
    is_of_volume: bool,
}

/// The end records in the last bytes of `zip` that no member follows, from the last.
fn ends(zip: &Seekable) -> io::Result<Vec<End>> {
    let tail_start = zip.len().saturating_sub(LONGEST_TAIL as u64);
    let tail = &zip.bytes_at(tail_start, LONGEST_TAIL)?[..];
    let read = |at: usize| {
        let after = at + END_SIZE + number::<2>(tail, at + END_SIZE - 2)? as usize;
        let is_wide = at.checked_sub(LOCATOR_SIZE).is_some_and(|locator| tail[locator..].starts_with(&LOCATOR_MAGIC));
        let (at, disk, count, size, stated_start) = if is_wide {
            let at = memmem::rfind(&tail[..at.checked_sub(LOCATOR_SIZE + WIDE_END_SIZE - 4)?], &WIDE_END_MAGIC)?;
            (
                at,
                number::<4>(tail, at + 16)?,
                number::<8>(tail, at + 32)?,
                number::<8>(tail, at + 40)?,
                number::<8>(tail, at + 48)?,
            )
        } else {
            let count = number::<2>(tail, at + 10)? % u64::from(u16::MAX);
            (at, number::<2>(tail, at + 4)?, count, number::<4>(tail, at + 12)?, number::<4>(tail, at + 16)?)
        };
        let start = (tail_start + at as u64).checked_sub(size).or((disk != 0).then_some(0))?;
        let is_last = memmem::find(tail.get(after..).unwrap_or_default(), &LOCAL_MAGIC).is_none();
        is_last.then_some(End { start, size, stated_start, least_entries: count, is_of_volume: disk != 0 })
    };
    Ok(memmem::rfind_iter(tail, &END_MAGIC).filter_map(read).take(MOST_ENDS_TRIED).collect())
}

pub fn has_end(zip: &Seekable) -> io::Result<bool> {
    Ok(!ends(zip)?.is_empty())
}

pub struct Directory {
    /// Where it lies in the zip.
    pub start: u64,
    pub end: u64,
    /// A copy, since the zip may be decoded a block at a time, and its members lie in other blocks.
    records: Seekable,
    unread: BufReader<Seekable>,
    record: Vec<u8>,
    shift: u64,
    /// Where each member starts, in order.
    pub places: Vec<u64>,
    _lease: Lease,
}

impl Directory {
    fn at(zip: &Seekable, end: &End, room: u64, budget: &Budget) -> Result<Option<Self>> {
        if end.is_of_volume || end.size > 0 && zip.bytes_at(end.start, 4)? != ENTRY_MAGIC {
            return Ok(None);
        }
        let records = Seekable::copy_of(&mut zip.slice(end.start, end.size), budget)?;
        let (mut places, mut lease) = (Vec::new(), budget.lease("the directory of the zip"));
        let mut directory = Directory {
            start: end.start,
            end: end.start + end.size,
            unread: BufReader::new(records.clone()),
            records,
            record: Vec::new(),
            shift: end.start.wrapping_sub(end.stated_start),
            places: Vec::new(),
            _lease: budget.lease(""),
        };
        let mut left = end.size;
        while let Some(entry) = directory.next()? {
            left = left.wrapping_sub(entry.length as u64);
            lease.push(&mut places, entry.place)?;
            if places.len() as u64 > room {
                return Err(too_many());
            }
        }
        places.sort_unstable();
        directory.rewind();
        Ok((left == 0 && places.len() as u64 >= end.least_entries).then_some(Directory {
            places,
            _lease: lease,
            ..directory
        }))
    }

    /// It may have no more entries than there is `room` for.
    pub fn find(zip: &Seekable, room: u64, budget: &Budget) -> Result<Option<Self>> {
        for end in ends(zip)? {
            let Some(directory) = Directory::at(zip, &end, room, budget)? else { continue };
            // The directory of a zip that lies in a cut one, or after another, would hide members.
            let first = directory.places.first().copied().unwrap_or(end.start);
            if first == 0 || directory.shift == 0 || zip.bytes_at(0, 4)? != LOCAL_MAGIC {
                return Ok((first == 0 || !directory.places.is_empty()).then_some(directory));
            }
        }
        Ok(None)
    }

    pub fn rewind(&mut self) {
        self.unread = BufReader::new(self.records.clone());
    }

    pub fn next(&mut self) -> io::Result<Option<Description<'_>>> {
        let Directory { record, unread, .. } = self;
        record.clear();
        unread.take(ENTRY_SIZE as u64).read_to_end(record)?;
        let varying: Option<u64> = [28, 30, 32].into_iter().map(|at| number::<2>(record, at)).sum();
        unread.take(varying.unwrap_or(0)).read_to_end(record)?;
        let mut entry = Description::entry(record).filter(|_| record.starts_with(&ENTRY_MAGIC));
        entry.iter_mut().for_each(|entry| entry.place = entry.place.wrapping_add(self.shift));
        Ok(entry)
    }

    /// Where the member after the one at `place` starts.
    pub fn bound(&self, place: u64) -> u64 {
        self.places.get(self.places.partition_point(|&other| other < place) + 1).copied().unwrap_or(u64::MAX)
    }

    /// Whether only the end records, with no comment, and zeros follow it.
    pub fn is_last_in(&self, zip: &Seekable) -> io::Result<bool> {
        let tail = zip.bytes_at(self.end, LONGEST_TAIL)?;
        let records = END_SIZE + if tail.starts_with(&WIDE_END_MAGIC) { WIDE_END_SIZE + LOCATOR_SIZE } else { 0 };
        Ok(tail.iter().skip(records).all(|&byte| byte == 0))
    }
}
